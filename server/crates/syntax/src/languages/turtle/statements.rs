//! Edits inside a statement: its lists of predicates and of objects.

use rdf_lsp_model::vocab::{self, owl};
use rdf_lsp_model::{Span, Term, TextEdit};

use super::Family;
use crate::language::Editing;
use crate::{Document, NewValue, Spelling, Statement};

/// One more predicate after the last plain value of the subject's own statement.
pub(super) fn add_value(
    language: &Family,
    document: &Document,
    statements: &[Statement],
    predicate: Term,
    value: NewValue,
) -> Option<TextEdit> {
    // N-Triples and N-Quads have no `;`.
    if !language.0.has_prefixes() {
        return None;
    }
    let is_at_an_end = |it: &&Statement| {
        let after = document.slice(Span::new(
            it.object.span.end,
            it.object.span.end.saturating_add(64),
        ));
        it.object.spelling != Spelling::Implicit
            && it.predicate.span.end <= it.object.span.start
            && after.trim_start().starts_with([';', '.', ']', '}'])
    };
    let last = statements
        .iter()
        .filter(is_at_an_end)
        .max_by_key(|statement| statement.object.span)?;
    let terms = document.terms();
    let at = last.object.span.end;
    let environment = document.environment_at(at);
    let name = |term| language.name(terms.as_iri(term)?, environment);
    let object = match value {
        NewValue::Node(None) => "[]".into(),
        NewValue::Node(Some(class)) => format!("[ a {} ]", name(class)?),
        NewValue::Term(term) => {
            name(term).or_else(|| language.literal(term, terms, environment))?
        }
    };
    let line = document.line_span(document.line_of(last.predicate.span.start));
    let before = document.slice(Span::new(line.start, last.predicate.span.start));
    let indent = &before[..before.len() - before.trim_start().len()];
    let gap = match before.trim_start() {
        "" => format!("{}{indent}", document.line_end()),
        text if text.contains('[') => " ".into(),
        _ if indent.is_empty() => format!("{}    ", document.line_end()),
        _ => format!("{}{indent}", document.line_end()),
    };
    Some(TextEdit::insert(
        at,
        format!(" ;{gap}{} {object}", name(predicate)?),
    ))
}

/// Only where the text around the statement is plain: no comment or annotation is ever removed with it.
pub(super) fn remove(document: &Document, statement: Statement) -> Option<TextEdit> {
    let Statement {
        subject,
        predicate,
        object,
        ..
    } = statement;
    let is_plain = |spelling| !matches!(spelling, Spelling::Implicit);
    let is_space = |from, to| {
        from <= to && to - from < 256 && document.slice(Span::new(from, to)).trim().is_empty()
    };
    if !is_plain(object.spelling) || object.span.start < predicate.span.end {
        return None;
    }
    let after = document.text_after(object.span.end);
    let next = after.trim_start().chars().next()?;
    let next_end = object.span.end + (after.len() - after.trim_start().len()) as u32 + 1;
    // The offset of `sign`, with the space before it, if it stands right before `offset` and not in a comment.
    let sign_before = |offset: u32, sign: char| {
        let before = document.text_before(offset);
        let rest = before
            .trim_end()
            .strip_suffix(sign)?
            .trim_end_matches([' ', '\t']);
        let start = offset - (before.len() - rest.len()) as u32;
        let ends_a_term = document
            .mentions_in(Span::empty(start))
            .any(|it| it.span.end == start);
        ends_a_term.then_some(start)
    };
    let is_first_object = is_space(predicate.span.end, object.span.start);
    let span = match next {
        ',' | ';' | '.' | ']' if !is_first_object => {
            Span::new(sign_before(object.span.start, ',')?, object.span.end)
        }
        ',' => Span::new(object.span.start, next_end),
        '.' if is_plain(subject.spelling) && is_space(subject.span.end, predicate.span.start) => {
            return Some(document.deletion(Span::new(subject.span.start, next_end)));
        }
        ';' | '.' | ']' => Span::new(sign_before(predicate.span.start, ';')?, object.span.end),
        _ => return None,
    };
    Some(TextEdit::delete(span))
}

/// Only for objects that stand in one list.
pub(super) fn unite(language: &Family, document: &Document, objects: &[Span]) -> Option<TextEdit> {
    let is_comma =
        |pair: &[Span]| document.slice(Span::new(pair[0].end, pair[1].start)).trim() == ",";
    if !objects.windows(2).all(is_comma) {
        return None;
    }
    let whole = objects.first()?.cover(*objects.last()?);
    let name = |term| language.name(vocab::iri_of(term)?, document.environment_at(whole.start));
    let members: Vec<_> = objects.iter().map(|&span| document.slice(span)).collect();
    let text = format!(
        "[ a {} ; {} ( {} ) ]",
        name(owl::CLASS)?,
        name(owl::UNION_OF)?,
        members.join(" ")
    );
    Some(TextEdit::replace(whole, text))
}
