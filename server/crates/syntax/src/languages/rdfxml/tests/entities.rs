use rdf_lsp_model::Code;

use super::{ROOT, read};
use crate::Document;
use crate::xml::fixture::triples;

fn with_entities(declarations: &str, value: &str) -> Document {
    read(&format!(
        "<!DOCTYPE rdf:RDF [{declarations}]>{ROOT}<e:A><e:p>{value}</e:p></e:A></rdf:RDF>"
    ))
}

#[test]
fn entities_nest_and_the_first_declaration_holds() {
    let document = with_entities(
        "<!ENTITY b '&a;&#33;'><!ENTITY a \"it's\"><!ENTITY a 'not'>",
        "&b;&amp;",
    );
    assert_eq!(
        (document.findings(), triples(&document)),
        (vec![], vec!["_ type A".into(), "_ p \"it's!&\"".into()])
    );
}

#[test]
fn an_exponential_entity_exceeds_the_limit() {
    let level = |level: u32| {
        format!(
            "<!ENTITY e{level} '{}'>",
            format!("&e{};", level - 1).repeat(10)
        )
    };
    for leaf in ["ha", ""] {
        let declarations =
            format!("<!ENTITY e0 '{leaf}'>") + &(1..30).map(level).collect::<String>();
        let findings = with_entities(&declarations, "&e29;&e28;").findings();
        assert_eq!(
            findings
                .iter()
                .map(|finding| finding.code)
                .collect::<Vec<_>>(),
            [Code::LimitExceeded]
        );
        assert!(findings[0].message.contains("limits.entity-expansion"));
    }
}

#[test]
fn a_large_entity_used_often_exceeds_the_limit() {
    let findings = with_entities(
        &format!("<!ENTITY a '{}'>", "a".repeat(10_000)),
        &"&a;".repeat(1000),
    )
    .findings();
    assert_eq!(
        findings
            .iter()
            .map(|finding| finding.code)
            .collect::<Vec<_>>(),
        [Code::LimitExceeded]
    );
}

#[test]
fn a_circular_entity_is_one_error() {
    let findings = with_entities("<!ENTITY a '&b;'><!ENTITY b '&a;'>", "&a;&a;").findings();
    assert_eq!(
        findings.iter().map(|it| &it.message).collect::<Vec<_>>(),
        ["entity `&a;` is defined through itself"]
    );
}

#[test]
fn an_external_entity_is_not_read() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    let document = with_entities(&format!("<!ENTITY a SYSTEM 'file://{path}'>"), "&a;");
    assert_eq!(triples(&document), ["_ type A"]);
    assert_eq!(
        document.findings()[0].message,
        "entity `&a;` is external, and nothing outside the file is read"
    );
}
