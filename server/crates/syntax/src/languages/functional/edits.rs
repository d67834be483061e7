//! Edits that add a prefix or an axiom to a file.

use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Quad, Span, TextEdit};

use super::Phase;
use super::lexer::{Kind, Lexer};
use super::write::Printer;
use crate::mapping::axiom_of;
use crate::{DeclarationKind, Document, standard_prefixes};

pub(super) fn declare_prefix(document: &Document, name: &str, namespace: &str) -> TextEdit {
    let text = format!("Prefix({name}:=<{namespace}>)");
    let line_end = document.line_end();
    let opening = document
        .declarations()
        .find(|it| it.kind == DeclarationKind::Opening)
        .map(|it| it.span.start);
    let prefixes = document
        .declarations()
        .take_while(|it| it.kind == DeclarationKind::Prefix);
    let Some(last) = prefixes.last() else {
        let start = if document.slice(Span::new(0, 3)) == "\u{feff}" {
            3
        } else {
            0
        };
        return TextEdit::insert(opening.unwrap_or(start), text + line_end);
    };
    TextEdit::insert(
        after_comment(document, last.span.end),
        [line_end, &text].concat(),
    )
}

pub(super) fn add_statement(document: &Document, quad: Quad, offset: u32) -> Option<TextEdit> {
    let terms = document.terms();
    let axiom = axiom_of(document, quad.graph.is_none().then_some(quad.triple)?)?;

    // Imports stand before all else in the ontology.
    let end = if quad.triple.predicate == owl::IMPORTS {
        document.unit_at(offset).end
    } else {
        end_of_child(document, offset)?
    };
    let prefixes: Vec<_> = standard_prefixes::prefixes(document.environment_at(end)).collect();
    let mut printer = Printer::new(terms, prefixes, &|_| String::new());
    printer.expression(&axiom);
    Some(TextEdit::insert(
        after_comment(document, end),
        [document.line_end(), &printer.text].concat(),
    ))
}

/// The end of the axiom at `offset` or, where there is none, of the last thing in the ontology.
fn end_of_child(document: &Document, offset: u32) -> Option<u32> {
    let is_followed_by_inside =
        |unit: Span| document.environment_at(unit.end).functional().phase == Phase::Inside;
    let is_axiom = |unit: Span| {
        let text = document.slice(unit);
        Lexer::new(&text)
            .next_code()
            .is_some_and(|it| !matches!(it.text(&text), "Ontology" | "Import" | "Annotation"))
    };
    let here = document.unit_at(offset);
    if is_followed_by_inside(here) && is_axiom(here) {
        return Some(here.end);
    }
    let before = |unit: &Span| Some(document.unit_at(unit.start.checked_sub(1)?));
    let mut backwards = std::iter::successors(Some(document.unit_at(document.len())), before);
    backwards
        .find(|&unit| is_followed_by_inside(unit))
        .map(|unit| unit.end)
}

/// `end`, or the end of the comment that follows it on its line.
fn after_comment(document: &Document, end: u32) -> u32 {
    let rest = document.slice(Span::new(
        end,
        document.line_span(document.line_of(end)).end,
    ));
    Lexer::new(&rest)
        .next()
        .filter(|it| it.kind == Kind::Comment)
        .map_or(end, |comment| end + comment.span.end)
}
