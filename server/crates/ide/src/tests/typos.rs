//! Near misses, where knowledge is partial.

use super::lints::{check, reported};

/// Each suggestion, as `written meant`.
fn suggestions(text: &str) -> Vec<String> {
    let suggestion = |line: &String| {
        let written = line.strip_prefix("unknown-term [")?.split(']').next()?;
        let meant = line.split("did you mean `").nth(1).unwrap_or("nothing");
        Some(format!("{written} {}", meant.trim_end_matches(['`', '?'])))
    };
    reported(text).iter().filter_map(suggestion).collect()
}

const SCHEMA: &str = "@prefix schema: <https://schema.org/> .";

#[test]
fn a_vocabulary_that_grows_has_near_misses_and_new_terms() {
    assert_eq!(
        suggestions(&format!(
            "{SCHEMA} :a a schema:Persn, schema:Hovercraft ; schema:nme 'A' ; schema:availability schema:InStok .
             :S sh:property [ sh:path :p ; sh:mincount 1 ; sh:values :v ] ."
        )),
        ["schema:Persn schema:Person", "schema:nme schema:name", "schema:InStok schema:InStock", "sh:mincount sh:minCount"]
    );
}

#[test]
fn a_suggestion_fits_its_place() {
    assert_eq!(
        suggestions(&format!(
            "{SCHEMA} :a a schema:reviw ; schema:Reviw :b ; rdfs:resource :c ."
        )),
        [
            "schema:reviw schema:Review",
            "schema:Reviw schema:review",
            "rdfs:resource nothing"
        ]
    );
}

#[test]
fn a_name_of_another_vocabulary_is_suggested_from_there() {
    let skos = "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .";
    assert_eq!(
        suggestions(&format!(
            "{skos} skos:comment a owl:AnnotationProperty . skos:ourOwnAddition a owl:AnnotationProperty ."
        )),
        ["skos:comment rdfs:comment"]
    );
}

#[test]
fn a_name_that_any_file_describes_is_known() {
    let module = "<http://e.test/uni> a owl:Ontology . :Lecturer a owl:Class . :ann a :Lecturers .";
    assert_eq!(suggestions(module), [":Lecturers :Lecturer"]);
    check(
        &format!("{module}\n//- old/draft.ttl\n:Lecturers rdfs:label 'all of them' ."),
        &[],
    );
}

#[test]
fn a_sibling_module_gives_the_suggestion() {
    let classes = String::from_iter((0..20).map(|it| format!(":C{it} a owl:Class . ")));
    assert_eq!(
        suggestions(&format!(
            "<http://e.test/uni> a owl:Ontology . {classes} :C1 rdfs:subClassOf :Lecturor, :Course .
             //- core.ttl\n:Lecturer a owl:Class . :Course a owl:Class ."
        )),
        [":Lecturor :Lecturer"]
    );
}

#[test]
fn a_name_that_reads_as_its_own_is_no_slip() {
    check(
        ":weight a rdf:Property . :Room_A a rdfs:Class . :x :height 1 ; a :Room_B .",
        &[],
    );
    assert_eq!(
        suggestions(":weight a rdf:Property . :x :wieght 1 ."),
        [":wieght :weight"]
    );
}

#[test]
fn an_individual_is_a_slip_only_where_nearly_all_are_described() {
    let people = String::from_iter((0..10).map(|it| format!(":person{it} :age {it} . ")));
    let text = ":alice :age 1 . :bob :knows :alcie .";
    assert_eq!(suggestions(text), [""; 0]);
    assert_eq!(suggestions(&format!("{people} {text}")), [":alcie :alice"]);
    let units = format!(
        "@prefix : <http://qudt.org/vocab/unit/> . {people} :KiloGM a :Unit . :x :in :KiloM ."
    );
    assert_eq!(suggestions(&units), [""; 0]);
}

#[test]
fn the_names_of_a_missing_import_are_compared_with_each_other() {
    assert_eq!(
        suggestions(
            "@prefix m: <http://e.test/missing/> . <urn:a> a owl:Ontology ; owl:imports m: .
             :a m:hasEndDate 1 ; m:actsOn :x . :b m:hasEndDate 2 ; m:actsOn :x . :c m:hasWndDate 3 ; m:actsIn :x ."
        ),
        ["m:hasWndDate m:hasEndDate"]
    );
}

#[test]
fn a_property_that_its_vocabulary_has_a_shape_for_is_known() {
    check(
        ":room :feeds :hall .\n//- uni.ttl
         <http://e.test/uni> a owl:Ontology . :Room a rdfs:Class, sh:NodeShape ; sh:property [ sh:path :feeds ] .",
        &[],
    );
}
