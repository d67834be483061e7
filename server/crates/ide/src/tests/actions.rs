use rdf_lsp_model::Span;

use super::*;
use crate::{ActionKind, Effect, code_actions, diagnostics, explain_at, file_action};

#[track_caller]
fn effect(fixture: &Fixture, title: &str) -> Effect {
    let mut actions = code_actions(
        &fixture.snapshot,
        Span::empty(fixture.offset),
        &diagnostics::all(&fixture.snapshot),
    );
    actions.extend(file_action(&fixture.snapshot, ActionKind::OrganizePrefixes));
    let titles: Vec<&str> = actions.iter().map(|action| action.title.as_str()).collect();
    actions
        .iter()
        .find(|action| action.title == title)
        .unwrap_or_else(|| panic!("{titles:?}"))
        .effect
        .clone()
}

#[track_caller]
fn applied(fixture: &Fixture, title: &str) -> String {
    let Effect::Edit(edits) = effect(fixture, title) else {
        panic!("{title} makes no edit")
    };
    edited(&fixture.snapshot, &edits)
}

#[track_caller]
fn check(before: &str, title: &str, after: &str) {
    assert_eq!(applied(&Fixture::with_prefixes(before), title), after);
}

#[test]
fn prefixes_are_sorted_in_their_groups_with_their_comments() {
    let text = "PREFIX c: <urn:c> # sea\nPREFIX x: <urn:x>\nPREFIX b: <urn:b>\n\nPREFIX a: <urn:a>\na: b: c: .";
    let sorted = "PREFIX b: <urn:b>\nPREFIX c: <urn:c> # sea\n\nPREFIX a: <urn:a>\na: b: c: .";
    assert_eq!(
        applied(&Fixture::new(text), "Sort prefixes and remove unused ones"),
        sorted
    );
    let xml = applied(
        &Fixture::new(&rdf_xml("<owl:Class/>")),
        "Sort prefixes and remove unused ones",
    );
    let root = "<rdf:RDF xml:base='http://e.test/uni' xmlns:owl='http://www.w3.org/2002/07/owl#' \
                xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>";
    assert!(xml.contains(root), "{xml}");
}

#[test]
fn an_iri_is_shortened_and_expanded() {
    check(
        "<http://e.test/uni#$0a> :p 1 .",
        "Shorten to `:a`",
        ":a :p 1 .",
    );
    check(
        ":$0a :p 1 .",
        "Write the full IRI",
        "<http://e.test/uni#a> :p 1 .",
    );
    check(
        ":a :p <http://e.test/zoo/$0cat> .",
        "Shorten to `zoo:cat` and declare `zoo:`",
        "@prefix zoo: <http://e.test/zoo/> .\n:a :p zoo:cat .",
    );
    let xml = Fixture::new(&rdf_xml("<A rdf:about='http://e.test/uni#$0a'/>"));
    assert!(applied(&xml, "Shorten to `&uni;a`").contains("<A rdf:about='&uni;a'/>"));
}

#[test]
fn an_unknown_term_is_declared_as_it_is_used() {
    check(
        ":a a :De$0an .",
        "Declare `:Dean` as a class",
        ":a a :Dean .\n\n:Dean a owl:Class .",
    );
    check(
        ":a :a$0ge 3 .",
        "Declare `:age` as a data property",
        ":a :age 3 .\n\n:age a owl:DatatypeProperty .",
    );
}

#[test]
fn an_inferred_fact_is_stated_in_every_syntax() {
    for syntax in Syntax::ALL {
        let mut fixture = written_in(
            syntax,
            ":A a owl:Class . :p a owl:ObjectProperty ; rdfs:domain :A . :x :p :y .",
        );
        fixture.offset = offsets_of(&fixture.snapshot, "x")[0];
        let [x, a] = ["x", "A"].map(|local| {
            fixture
                .snapshot
                .terms()
                .iri(&format!("http://e.test/uni#{local}"))
        });
        let fact = rdf_lsp_model::Triple::new(x, rdf_lsp_model::vocab::rdf::TYPE, a);
        let title = format!(
            "State the inferred `{}`",
            Names::new(&fixture.snapshot).triple(fact)
        );
        let Effect::Edit(edits) = effect(&fixture, &title) else {
            panic!("{title} makes no edit")
        };
        fixture.batch.set_text(
            fixture.snapshot.file(),
            &TextEdit::apply_all(&text_of(&fixture.snapshot), &edits),
        );
        let after = fixture.batch.snapshot(fixture.snapshot.file());
        assert!(
            !after.document().has_errors() && after.document().triples().any(|it| it == fact),
            "{}",
            text_of(&after)
        );
    }
}

#[test]
fn inferences_and_contradictions_are_explained_with_places() {
    for (text, title) in [
        (
            ":p rdfs:domain :A .\n:$0x :p :y .",
            "Explain what is inferred of `:x`",
        ),
        (
            ":A owl:disjointWith :B .\n:x a :A, :$0B .",
            "Explain this contradiction",
        ),
    ] {
        let fixture = Fixture::with_prefixes(text);
        let Effect::Explain { offset } = effect(&fixture, title) else {
            panic!("{title} explains nothing")
        };
        let page = explain_at(&fixture.snapshot, offset).unwrap();
        assert!(
            page.contains("main.ttl:2") && page.contains("main.ttl:3"),
            "{page}"
        );
    }
}

#[test]
fn a_missing_import_offers_its_download() {
    let fixture = Fixture::with_prefixes("<urn:a> owl:imports <urn:$0b> .");
    assert_eq!(
        effect(&fixture, "Download the missing imports"),
        Effect::Fetch
    );
}
