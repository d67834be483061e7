//! Text that a language gives for a file under edit.

use std::sync::Arc;

use rdf_lsp_model::Terms;
use rdf_lsp_model::vocab::xsd;
use rdf_lsp_syntax::{Document, Syntax};

#[test]
fn a_literal_is_written_as_its_syntax_reads_it() {
    let terms = Arc::new(Terms::default());
    let number = terms.typed("5", xsd::INTEGER);
    let lines = terms.string("a\nb");
    let written = |syntax, literal| Document::parse(&terms, syntax, "x:/", "").literal(literal, 0);
    let cases = [
        (Syntax::Turtle, number, "5"),
        (Syntax::Turtle, lines, r#""a\nb""#),
        (
            Syntax::NTriples,
            number,
            r#""5"^^<http://www.w3.org/2001/XMLSchema#integer>"#,
        ),
        (Syntax::Functional, number, r#""5"^^xsd:integer"#),
        (Syntax::Functional, lines, "\"a\nb\""),
    ];
    for (syntax, literal, text) in cases {
        assert_eq!(written(syntax, literal).as_deref(), Some(text), "{syntax}");
    }
    assert_eq!(written(Syntax::RdfXml, number), None);
}
