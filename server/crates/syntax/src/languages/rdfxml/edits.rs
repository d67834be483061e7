//! Edits of elements and attributes that are there already.

use rdf_lsp_model::{Span, TextEdit};

use crate::xml::edits::spell_value;
use crate::{Document, Mention, Spelling, Statement};

/// `rdf:ID` can only name a fragment of the base, so any other IRI needs `rdf:about`.
pub(super) fn id_as_about(document: &Document, mention: Mention, iri: &str) -> Option<TextEdit> {
    if mention.spelling != Spelling::XmlId {
        return None;
    }
    let value = spell_value(iri, document.environment_at(mention.span.start));
    let before = document.slice(Span::new(
        mention.span.start.saturating_sub(40),
        mention.span.start,
    ));
    let between = before.rsplit_once("ID")?.1;
    let span = Span::new(
        mention.span.start - between.len() as u32 - 2,
        mention.span.end,
    );
    Some(TextEdit::replace(span, format!("about{between}{value}")))
}

/// A property element that holds nothing but its value.
pub(super) fn remove_statement(document: &Document, statement: Statement) -> Option<TextEdit> {
    let Statement {
        predicate, object, ..
    } = statement;
    if object.spelling == Spelling::Implicit || object.span.start < predicate.span.end {
        return None;
    }
    let start = predicate.span.start.checked_sub(1)?;
    let opening = document.slice(Span::new(start, object.span.start));
    let after = document.text_after(object.span.end);
    let closing = &after[..=after.find('>')?];
    let is_closed = closing.starts_with("</") || closing[1..].trim_start() == "/>";
    let is_simple = opening.starts_with('<')
        && opening.matches(['<', '=']).count() <= 2
        && !opening[1..].contains('<');
    let span = Span::new(start, object.span.end + closing.len() as u32);
    // The number of an `rdf:li` is its place among its siblings.
    let is_numbered = document.slice(predicate.span).rsplit(':').next() == Some("li");
    let has_remark = ["<!--", "<?"]
        .iter()
        .any(|mark| document.slice(span).contains(mark));
    if !is_closed || !is_simple || is_numbered || has_remark || opening.contains("ID") {
        return None;
    }
    Some(document.deletion(span))
}
