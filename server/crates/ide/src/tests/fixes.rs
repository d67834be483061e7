use super::lints::findings;
use super::*;
use crate::diagnostics;

/// The first fix of the only finding turns `wrong` into `right`, and leaves no finding.
#[track_caller]
fn check_in(file: fn(&str) -> String, wrong: &str, right: &str) {
    let fixture = Fixture::with_prefixes(&file(wrong));
    let found = findings(&fixture.snapshot);
    assert!(found.len() == 1 && !found[0].fixes.is_empty(), "{found:#?}");
    let fixed = TextEdit::apply_all(&text_of(&fixture.snapshot), &found[0].fixes[0].edits);
    assert_eq!(
        fixed,
        text_of(&Fixture::with_prefixes(&file(right)).snapshot)
    );
    fixture.batch.set_text(fixture.snapshot.file(), &fixed);
    assert_eq!(
        findings(&fixture.batch.analysed(fixture.snapshot.file())),
        []
    );
}

#[track_caller]
fn check(wrong: &str, right: &str) {
    check_in(str::to_owned, wrong, right);
}

#[test]
fn undefined_prefix() {
    check(
        ":a skos:note 1 .",
        "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n:a skos:note 1 .",
    );
    check(":a rdsf:label 'a' .", ":a rdfs:label 'a' .");
}

#[test]
fn invalid_literal() {
    check(
        ":a :p '2024-01-02 10:00:00'^^xsd:dateTime .",
        ":a :p '2024-01-02T10:00:00'^^xsd:dateTime .",
    );
    check(":a :p '1.5'^^xsd:integer .", ":a :p \"1.5\"^^xsd:decimal .");
    let value = |datatype: &str| {
        rdf_xml(&format!(
            "<A><p rdf:datatype='http://www.w3.org/2001/XMLSchema#{datatype}'>1.5</p></A>"
        ))
    };
    check_in(value, "integer", "decimal");
}

#[test]
fn range_mismatch() {
    check(
        ":p rdfs:range xsd:date . :a :p '2024-01-02' .",
        ":p rdfs:range xsd:date . :a :p \"2024-01-02\"^^xsd:date .",
    );
    check(":a rdfs:subClassOf ':B' .", ":a rdfs:subClassOf :B .");
}

#[test]
fn unknown_term() {
    check(":p owl:domain :A .", ":p rdfs:domain :A .");
    check_in(
        rdf_xml,
        "<owl:Clas><p><A/></p></owl:Clas>",
        "<owl:Class><p><A/></p></owl:Class>",
    );
    let declared = |name: &str| {
        functional(&format!(
            "Declaration(Class(:Lecturer)) ClassAssertion({name} :ann)"
        ))
    };
    check_in(declared, ":Lecturor", ":Lecturer");
    let declared = |name: &str| {
        let assertion = format!(
            "<ClassAssertion><Class abbreviatedIRI='{name}'/><NamedIndividual IRI='#a'/></ClassAssertion>"
        );
        owl_xml(&format!(
            "<Declaration><Class IRI='#Lecturer'/></Declaration>{assertion}"
        ))
    };
    check_in(declared, ":Lecturor", ":Lecturer");
}

#[test]
fn deprecated_term() {
    let file =
        |name: &str| format!(":Old owl:deprecated true ; owl:equivalentClass :New . :a a {name} .");
    check_in(file, ":Old", ":New");
}

#[test]
fn suspicious_namespace() {
    let file = |namespace: &str| format!("@prefix x: <{namespace}> . :a x:note 1 .");
    check_in(
        file,
        "https://www.w3.org/2004/02/skos/core#",
        "http://www.w3.org/2004/02/skos/core#",
    );
    check_in(
        file,
        "http://www.w3.org/2004/02/skos/core",
        "http://www.w3.org/2004/02/skos/core#",
    );
    check_in(file, "http://e.test/own", "http://e.test/own#");
    check(
        ":a <https://xmlns.com/foaf/0.1/nick> 'a' .",
        ":a <http://xmlns.com/foaf/0.1/nick> 'a' .",
    );
}

#[test]
fn unused_and_duplicate_prefix() {
    check("@prefix x: <urn:x:> .\n:a :p 1 .", ":a :p 1 .");
    check(
        "PREFIX x: <urn:x:>\nPREFIX x: <urn:x:> # again\nx:a :p 1 .",
        "PREFIX x: <urn:x:>\n# again\nx:a :p 1 .",
    );
    check_in(rdf_xml, "<A xmlns:x='urn:x:'/>", "<A/>");
}

#[test]
fn duplicate_triple() {
    check(":a :p 1, 1, 2 .", ":a :p 1, 2 .");
    check(":a :p 1 ; :p 1 .", ":a :p 1 .");
    check(":a :p 1 .\n:a :p 1 .\n:b :p 1 .", ":a :p 1 .\n:b :p 1 .");
    check_in(
        rdf_xml,
        "<A>\n <p>1</p>\n <p>1</p>\n</A>",
        "<A>\n <p>1</p>\n</A>",
    );
}

#[test]
fn multiple_domains() {
    check(
        ":p rdfs:domain :A, :B .",
        ":p rdfs:domain [ a owl:Class ; owl:unionOf ( :A :B ) ] .",
    );
}

#[test]
fn safe_fixes_converge_and_keep_the_graph() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..200 {
        let mut text = String::new();
        for _ in 0..random.usize(1..4) {
            text += ["@prefix x: <urn:x:> .\n", "@prefix y: <urn:y:> . ", ""][random.usize(..3)];
            text += ":a :p 1";
            for _ in 0..random.usize(..6) {
                text += [
                    ", 1",
                    " ,2",
                    " ; :p 1",
                    ";\n:q 1",
                    " # note\n",
                    " ; :p [ :p 1, 1 ]",
                ][random.usize(..6)];
            }
            text += " .\n";
        }
        let fixture = Fixture::with_prefixes(&text);
        let file = fixture.snapshot.file();
        let mut snapshot = fixture.snapshot.clone();
        for round in 0.. {
            let edits = diagnostics::fix_all(&snapshot);
            if edits.is_empty() {
                break;
            }
            assert!(round < 10, "{text}");
            fixture
                .batch
                .set_text(file, &TextEdit::apply_all(&text_of(&snapshot), &edits));
            snapshot = fixture.batch.analysed(file);
        }
        let summary = |it: &Snapshot| {
            (
                it.document().has_errors(),
                it.document().quads().len(),
                text_of(it).matches("# note").count(),
            )
        };
        assert_eq!(
            summary(&snapshot),
            summary(&fixture.snapshot),
            "{text}\nbecame\n{}",
            text_of(&snapshot)
        );
    }
}
