//! Inputs that are extreme in one way.

use rdf_lsp_model::{Code, Span};
use rdf_lsp_syntax::Syntax;

use crate::{formatted, read, with_deep_stack};

const OFN: &str = "Prefix(:=<e:>)\nOntology(\n";

fn codes_and_triples(syntax: Syntax, text: String) -> (Vec<Code>, usize) {
    with_deep_stack(|| {
        let document = read(syntax, &text);
        assert!(formatted(&document).len() < 200 * text.len());
        (
            document
                .findings()
                .iter()
                .map(|finding| finding.code)
                .collect(),
            document.triples().count(),
        )
    })
}

#[test]
fn nesting_below_the_limit_is_read() {
    let nest = |open: &str, inner: &str, close: &str| {
        [&open.repeat(1000), inner, &close.repeat(1000)].concat()
    };
    for (syntax, text, triples) in [
        (
            Syntax::Turtle,
            format!("<a> <p> {} .", nest("[ <p> ", "1", " ]")),
            1001,
        ),
        (
            Syntax::Turtle,
            format!("<a> <p> {} .", nest("( ", "1", " )")),
            2001,
        ),
        (
            Syntax::N3,
            format!("<a> <p> {} .", nest("{ <a> <p> ", "1", " }")),
            1,
        ),
        (
            Syntax::Functional,
            format!(
                "{OFN}SubClassOf(:A {})\n)",
                nest("ObjectComplementOf(", ":B", ")")
            ),
            2002,
        ),
    ] {
        assert_eq!(codes_and_triples(syntax, text), (vec![], triples));
    }
}

#[test]
fn endless_brackets_are_one_finding() {
    for (syntax, head, open, tail) in [
        (Syntax::Turtle, "<a> <p> ", "[", ""),
        (Syntax::Turtle, "<a> <p> ", "[ <p> ", ""),
        (Syntax::Turtle, "", "(", ""),
        (Syntax::Turtle, "", "<< ", ""),
        (Syntax::TriG, "", "{", ""),
        (Syntax::N3, "", "{", ""),
        (Syntax::NTriples, "<e:a> <e:p> ", "<<( <e:a> <e:p> ", ""),
        (Syntax::Functional, "Ontology(\nSubClassOf(", "(", "\n)"),
        (Syntax::Functional, OFN, "ObjectComplementOf(", "\n)"),
    ] {
        let (codes, _) = codes_and_triples(syntax, [head, &open.repeat(50_000), tail].concat());
        assert_eq!(codes, [Code::LimitExceeded], "{syntax} {open}");
    }
}

#[test]
fn an_opened_quote_or_bracket_leaves_distant_statements_alone() {
    let original = read(
        Syntax::Turtle,
        &"<a> <p> <b> ;\n  <q> \"x\" .\n".repeat(4000),
    );
    for (opening, offset) in ["\"", "'", "<", "[", "(", "{", "<<", "{|"]
        .into_iter()
        .flat_map(|it| [(it, 8), (it, 12)])
    {
        let mut document = original.clone();
        document.edit(Span::empty(offset), opening);
        assert!(document.is_settled() && document.has_errors(), "{opening}");
        assert!(
            document.changes_since(&original).removed.len() < 2000,
            "{opening}"
        );
    }
}

#[test]
fn endless_nonsense_is_read_to_its_end() {
    for (syntax, text) in [
        (Syntax::Turtle, "a.".repeat(200_000)),
        (
            Syntax::Functional,
            format!(
                "{OFN}SubClassOf({}",
                "Words, and more words.\n".repeat(20_000)
            ),
        ),
        (Syntax::NTriples, "GRAPH <e:g>".into()),
    ] {
        assert!(read(syntax, &text).has_errors());
    }
}

#[test]
fn long_things_are_read() {
    for (text, triples) in [
        (format!("<a> <p> ({}) .", " 1".repeat(50_000)), 100_001),
        (
            format!("<a> <p> 1{} .", ", 1 ; <p> 2".repeat(20_000)),
            40_001,
        ),
        ("<a> <p> 1 . ".repeat(20_000), 20_000),
    ] {
        assert_eq!(codes_and_triples(Syntax::Turtle, text), (vec![], triples));
    }
}
