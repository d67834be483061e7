//! Sorting prefix declarations and dropping the unused ones.

use rdf_lsp_model::{Span, TextEdit};
use rdf_lsp_syntax::{Declaration, DeclarationKind, Document};
use rustc_hash::FxHashSet;

use super::{Action, ActionKind, Effect};
use crate::prefixes::prefixes_in_use;
use crate::trial::Trial;

/// A file with more declares them as it goes, and has no list to keep in order.
const MOST_DECLARATIONS: usize = 5000;

pub(super) fn organize(document: &Document) -> Option<Action> {
    let mut document = document.clone();
    document.settle();
    let document = &document;
    let mut declarations: Vec<Declaration> = document
        .declarations()
        .take(MOST_DECLARATIONS + 1)
        .collect();
    // Text that could not be read may use any prefix.
    if declarations.len() > MOST_DECLARATIONS || document.has_errors() {
        return None;
    }
    declarations.retain(|it| it.kind == DeclarationKind::Prefix && it.scope.is_none());
    declarations.sort_by_key(|declaration| declaration.span);
    let used = prefixes_in_use(document);
    let mut edits = Vec::new();
    for run in declarations.chunk_by(|a, b| are_neighbours(document, a, b)) {
        let places: Vec<Span> = run
            .iter()
            .map(|declaration| place_of(document, declaration))
            .collect();
        let mut kept: Vec<usize> = (0..run.len())
            .filter(|&index| used.contains(run[index].name.as_str()))
            .collect();
        let slots = kept.clone();
        // What a name that is declared twice stands for depends on the order.
        let mut names = FxHashSet::default();
        if run.iter().all(|it| names.insert(&it.name)) {
            kept.sort_by_key(|&index| (run[index].name.to_lowercase(), &run[index].name));
        }
        for (&slot, &index) in slots
            .iter()
            .zip(&kept)
            .filter(|(slot, index)| slot != index)
        {
            edits.push(TextEdit::replace(
                places[slot],
                document.slice(places[index]),
            ));
        }
        let unused = run
            .iter()
            .filter(|declaration| !used.contains(declaration.name.as_str()));
        edits.extend(unused.map(|declaration| {
            TextEdit::delete(with_its_space(document, trimmed(document, declaration)))
        }));
    }
    edits.sort();
    for index in 1..edits.len() {
        edits[index].span.start = edits[index].span.start.max(edits[index - 1].span.end);
    }
    if edits.is_empty() {
        return None;
    }
    let trial = Trial::new(document, &edits)?;
    if !trial.adds_no_error() || !trial.keeps_comments() || !trial.keeps_graph() {
        return None;
    }
    Some(Action::new(
        "Sort prefixes and remove unused ones",
        ActionKind::OrganizePrefixes,
        Effect::Edit(edits),
    ))
}

/// Whether only space and a comment on the first one's line stand between. A blank line or a heading starts a group.
fn are_neighbours(document: &Document, a: &Declaration, b: &Declaration) -> bool {
    let end = place_of(document, a).end;
    let start = trimmed(document, b).start;
    let is_near =
        end <= start && start - end < 200 && document.line_of(start) <= document.line_of(end) + 1;
    is_near
        && document.slice(Span::new(end, start)).trim().is_empty()
        && is_alone(document, a) == is_alone(document, b)
}

/// The declaration, with the comment after it.
fn place_of(document: &Document, declaration: &Declaration) -> Span {
    let span = trimmed(document, declaration);
    if is_alone(document, declaration) {
        Span::new(span.start, rest_of_line(document, span).end)
    } else {
        span
    }
}

/// Whether it has the rest of its line to itself, in a syntax where a comment may follow there.
fn is_alone(document: &Document, declaration: &Declaration) -> bool {
    let rest = rest_of_line(document, trimmed(document, declaration));
    let Some(comment) = document.syntax().and_then(|it| it.notation().line_comment) else {
        return false;
    };
    let is_empty = |text: &str| text.trim().is_empty() || text.trim_start().starts_with(comment);
    rest.len() < 500 && is_empty(&document.slice(rest))
}

fn rest_of_line(document: &Document, span: Span) -> Span {
    Span::new(
        span.end,
        document
            .line_span(document.line_of(span.end))
            .end
            .max(span.end),
    )
}

fn trimmed(document: &Document, declaration: &Declaration) -> Span {
    let span = declaration.span;
    let text = document.slice(declaration.span);
    Span::new(
        span.end - text.trim_start().len() as u32,
        span.start + text.trim_end().len() as u32,
    )
}

/// The whole line if nothing else is on it, else the span with the space before it.
fn with_its_space(document: &Document, span: Span) -> Span {
    let line = document.line_of(span.end);
    let is_space = |byte: &u8| byte.is_ascii_whitespace();
    let indent = document
        .rope()
        .bytes_at(span.start as usize)
        .reversed()
        .take_while(|it| b" \t".contains(it))
        .count() as u32;
    let rest = rest_of_line(document, span);
    let starts_line = document.line_span(document.line_of(span.start)).start == span.start - indent;
    if starts_line
        && document
            .rope()
            .bytes_at(span.end as usize)
            .take(rest.len() as usize)
            .all(|it| is_space(&it))
    {
        return Span::new(span.start - indent, document.line_span(line + 1).start);
    }
    if document
        .syntax()
        .is_some_and(|syntax| syntax.notation().declares_in_statements)
    {
        let space = document
            .rope()
            .bytes_at(span.start as usize)
            .reversed()
            .take_while(is_space)
            .count() as u32;
        return Span::new(span.start - space, span.end);
    }
    let space = document
        .rope()
        .bytes_at(span.end as usize)
        .take_while(|it| b" \t".contains(it))
        .count() as u32;
    Span::new(span.start, span.end + space)
}
