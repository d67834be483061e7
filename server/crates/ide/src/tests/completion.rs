use super::*;
use crate::complete;

const SCHEMA: &str = "//- schema.ttl
    <http://e.test/schema> a owl:Ontology . :Lecturer a owl:Class ; rdfs:subClassOf :Person . :Person a owl:Class .
    :Course a owl:Class . :teaches a owl:ObjectProperty ; rdfs:domain :Lecturer ; rdfs:range :Course .
    :title a owl:DatatypeProperty ; rdfs:domain :Course . :telephone a owl:DatatypeProperty ; rdfs:domain :Person .
    :telex a owl:DatatypeProperty ; rdfs:domain :Lecturer ; owl:deprecated true .
    :R_00001 a owl:ObjectProperty ; rdfs:label 'overlaps' . :logic a :Course . :lea a :Person .";

fn fixture(text: &str) -> Fixture {
    Fixture::with_prefixes(&format!("{text}\n{SCHEMA}"))
}

fn offered(text: &str) -> Vec<String> {
    let Fixture {
        snapshot, offset, ..
    } = fixture(text);
    complete(&snapshot, offset).map_or_else(Vec::new, |it| {
        it.items.into_iter().map(|item| item.text).collect()
    })
}

#[track_caller]
fn check_first(text: &str, expected: &[&str]) {
    let offered = offered(text);
    assert_eq!(
        offered[..expected.len().min(offered.len())],
        *expected,
        "{offered:?}"
    );
}

/// The text once the item with this label is taken.
#[track_caller]
fn accepted(text: &str, label: &str) -> String {
    let Fixture {
        snapshot, offset, ..
    } = fixture(text);
    let completions = complete(&snapshot, offset).unwrap();
    let item = completions
        .items
        .iter()
        .find(|item| item.label == label)
        .unwrap_or_else(|| panic!("{:?}", offered(text)));
    edited(
        &snapshot,
        &[
            &item.extra_edits[..],
            &[TextEdit::replace(completions.span, &item.text)],
        ]
        .concat(),
    )
}

const IMPORT: &str = "<urn:main> owl:imports <http://e.test/schema> .\n";

#[test]
fn predicates_whose_domain_fits_come_first_and_deprecated_ones_last() {
    let names = [":teaches", ":telephone", ":title", ":telex"];
    let mut found = offered(&format!("{IMPORT}:ann a :Lecturer ; :t$0"));
    found.retain(|text| text != ":t");
    assert_eq!(found, names);
    check_first(
        &format!("{IMPORT}:ann :teaches :maths .\n:maths :t$0"),
        &[":title"],
    );
}

#[test]
fn domain_includes_ranks_and_infers_nothing() {
    let text = "@prefix s: <https://schema.org/> .\n:a s:birthDate 1 .\n:b a s:Book ; s:b$0";
    check_first(text, &["s:bookFormat"]);
    check_first(
        &text.replace("s:b$0", "s:author [ a s:$0 ] ."),
        &["s:Organization", "s:Person"],
    );
    check_first(
        &text.replace("s:b$0", "s:author [ s:bi$0"),
        &["s:birthDate", "s:birthPlace"],
    );
    let snapshot = fixture(text).snapshot;
    assert_eq!(
        crate::Names::new(&snapshot)
            .meaning
            .inferred_types(snapshot.terms().iri("http://e.test/uni#a")),
        []
    );
}

#[test]
fn objects_fit_the_predicate() {
    check_first(
        &format!("{IMPORT}:ann a :$0"),
        &[":Course", ":Person", ":Lecturer"],
    );
    check_first(&format!("{IMPORT}:ann :teaches :l$0"), &[":logic", ":lea"]);
    check_first(
        &format!("{IMPORT}:ann :age '3'^^xsd:in$0"),
        &["xsd:integer", "xsd:int"],
    );
    check_first(":ann rdfs:label 'Anna'@de, 'Ann'@$0", &["de", "en"]);
}

#[test]
fn the_author_s_own_terms_and_habits_come_before_owl_s() {
    check_first(
        &format!("{IMPORT}:A rdfs:subClassOf [ owl:onProperty $0"),
        &[":R_00001", ":teaches"],
    );
    check_first(
        ":A a owl:Class ; :note 1 . [] a owl:Class ; owl:unionOf () .\n:B a owl:Class ; $0",
        &[":note"],
    );
    check_first(
        &format!("{IMPORT}:Teacher rdfs:subClassOf [ owl:onProperty :$0"),
        &[":teaches"],
    );
    check_first(":ann :age '3'^^$0", &["xsd:string"]);
}

#[test]
fn shapes_put_required_properties_and_listed_values_first() {
    let shape = ":S sh:targetClass :Exam ; sh:property [ sh:path :zone ; sh:minCount 1 ],
        [ sh:path :grade ; sh:in ( 'pass' 1 '2'^^xsd:byte :open ) ] .\n";
    check_first(&format!("{shape}:e a :Exam ; $0"), &[":zone", ":grade"]);
    check_first(
        &format!("{shape}:e a :Exam ; :grade $0"),
        &["1", "\"2\"^^xsd:byte", "\"pass\"", ":open"],
    );
}

#[test]
fn a_label_finds_an_opaque_name() {
    check_first(&format!("{IMPORT}:ann :overl$0"), &[":R_00001"]);
    check_first(&format!("{IMPORT}:ann overl$0"), &[":R_00001"]);
}

#[test]
fn a_well_known_prefix_brings_its_declaration() {
    let declaration = "@prefix foaf: <http://xmlns.com/foaf/0.1/> .";
    assert_eq!(
        accepted(":ann fo$0", "foaf:"),
        format!("{declaration}\n:ann foaf:")
    );
    assert_eq!(
        accepted(":ann foaf:kn$0 :bob .", "foaf:knows"),
        format!("{declaration}\n:ann foaf:knows :bob .")
    );
    assert_eq!(accepted("@prefix foa$0", "foaf"), declaration);
    check_first("@prefix foaf: <$0> .", &["http://xmlns.com/foaf/0.1/"]);
    let xml = accepted(&rdf_xml("<Person><foaf:kn$0</Person>"), "foaf:knows");
    assert!(
        xml.contains("xmlns:foaf=") && xml.contains("<Person><foaf:knows"),
        "{xml}"
    );
}

#[test]
fn labels_come_from_the_file_and_variables_from_the_rule() {
    assert_eq!(offered("_:one :p _:two .\n:a :p _:t$0"), ["_:two"]);
    let rules = "//- main.n3\n{ ?other :p 1 } => { ?other :q 1 } .\n{ ?who :age ?years } => { ";
    assert_eq!(offered(&format!("{rules}?$0")), ["?who", "?years"]);
    assert!(
        accepted(&format!("{rules}?who :is ?y$0 }} ."), "?years")
            .ends_with("{ ?who :is ?years } .")
    );
}

#[test]
fn comments_and_strings_get_nothing() {
    assert_eq!(
        [offered("# rdfs:$0"), offered(":a :p 'rdfs:$0' .")].concat(),
        [""; 0]
    );
}

#[test]
fn there_are_snippets_for_a_class_a_property_and_a_restriction() {
    let has = |text: &str, part: &str| {
        offered(text)
            .iter()
            .any(|it| it.contains(part) && it.contains('$'))
    };
    for (turtle, xml, part) in [
        ("$0", "<$0", "owl:Class"),
        ("$0", "<$0", "owl:ObjectProperty"),
        (
            ":A rdfs:subClassOf $0",
            "<owl:Class><rdfs:subClassOf><$0",
            "owl:Restriction",
        ),
    ] {
        assert!(has(turtle, part) && has(&rdf_xml(xml), part), "{part}");
    }
}

#[test]
fn line_based_syntaxes_complete_full_iris() {
    let text = "//- main.nt\n<urn:a> <http://www.w3.org/2000/01/rdf-schema#subC$0";
    check_first(text, &["<http://www.w3.org/2000/01/rdf-schema#subClassOf>"]);
}

#[test]
fn rdf_xml_completes_elements_attributes_values_entities_and_end_tags() {
    let file = |body: &str| {
        rdf_xml(&format!(
            "<owl:Ontology><owl:imports rdf:resource='schema'/></owl:Ontology>\n{body}"
        ))
    };
    for (body, first) in [
        ("<Lec$0", "Lecturer"),
        ("<Lecturer rdf:ID='ann'>\n<tea$0\n</Lecturer>", "teaches"),
        ("<Lecturer rdf:ab$0>", "rdf:about"),
        (
            "<Lecturer><teaches rdf:resource='#l$0'/></Lecturer>",
            "#logic",
        ),
        (
            "<Lecturer><teaches rdf:resource='&uni;l$0'/></Lecturer>",
            "&uni;logic",
        ),
        ("<Lecturer rdf:about='&u$0'/>", "&uni;"),
        ("<Lecturer><title>Dr</$0", "title"),
    ] {
        let offered = offered(&file(body));
        assert!(
            offered
                .first()
                .is_some_and(|it| it.trim_start_matches(['<', '/']).starts_with(first)),
            "{body}: {offered:?}"
        );
    }
}

#[test]
fn owl_s_syntaxes_offer_constructors_and_the_kind_that_fits_the_argument() {
    let file = |body: &str| functional(&format!("Import(<http://e.test/schema>)\n{body}"));
    check_first(&file("SubClassOf(:Dean :L$0)"), &[":Lecturer"]);
    check_first(&file("ObjectPropertyDomain(:t$0"), &[":teaches"]);
    check_first(&file("DataPropertyDomain(:te$0"), &[":telephone"]);
    check_first(
        &file("SubClassOf(:Dean ObjectSomeValuesFrom(overl$0"),
        &[":R_00001"],
    );
    assert!(offered(&file("SubClassOf(:Dean ObjectSo$0"))[0].starts_with("ObjectSomeValuesFrom("));

    let file = |body: &str| owl_xml(&format!("<Import>http://e.test/schema</Import>\n{body}"));
    check_first(
        &file("<SubClassOf><Class IRI='#L$0'/></SubClassOf>"),
        &["#Lecturer"],
    );
    check_first(
        &file("<Declaration><DataProperty abbreviatedIRI=':te$0'/></Declaration>"),
        &[":telephone"],
    );
    assert!(offered(&file("<SubCl$0"))[0].contains("SubClassOf"));
}
