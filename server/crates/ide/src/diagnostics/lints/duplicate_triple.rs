use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Code, Finding, Fix, Severity, Span, TextEdit, Triple};
use rdf_lsp_syntax::{Document, Spelling, Statement, Syntax};
use rustc_hash::FxHashMap;

use super::{Context, Entry, Lint, Memory, Reads, Tag};
use crate::diagnostics::edits;

const CODE: Code = Code::new("duplicate-triple", Severity::Hint);

pub(super) const LINT: Lint = Lint {
    entries: &[Entry {
        text: "A graph has the same statement twice. The second says nothing, and is often a copy that was meant to be \
               changed. The fix removes it.",
        example: Some((":ann :teaches :logic, :logic .", ":ann :teaches :logic .")),
        tag: Some(Tag::Unnecessary),
        ..Entry::new(CODE)
    }],
    reads: Reads::Text,
    run,
};

fn run(context: &Context<'_>, _: &mut Memory) -> Vec<Finding> {
    let document = context.document;
    // In OWL's own syntaxes, different axioms may share a triple.
    if document.syntax().is_some_and(Syntax::has_axioms) {
        return Vec::new();
    }
    let has_annotations = context.graph.with_predicate(rdf::REIFIES).next().is_some();
    let is_annotated = |triple: Triple| {
        context
            .graph
            .subjects(rdf::REIFIES, context.terms.triple(triple))
            .next()
            .is_some()
    };
    let repeated = context
        .scope
        .own()
        .repeated()
        .filter(|&triple| !(has_annotations && is_annotated(triple)));
    let mut firsts = FxHashMap::default();
    let report = |statement: Statement| {
        let first = *firsts
            .entry(statement.quad())
            .or_insert(statement.object.span);
        // RDF/XML refers to a node by a typed element as often as it likes.
        let is_idiom = statement.predicate.spelling == Spelling::Implicit;
        if first == statement.object.span || is_idiom || document.is_damaged(first.start) {
            return None;
        }
        let message = format!(
            "`{}` is already stated",
            context.names.triple(statement.triple())
        );
        let finding = Finding::new(CODE, statement.object.span, message);
        let removal = context
            .may_search(statement.object.span.start)
            .then(|| removal(document, statement))
            .flatten();
        let fix = removal.map(|edit| Fix::safe("Remove the repeated statement", [edit]));
        Some(fix.into_iter().fold(
            finding.with_related(context.here(first), "first here"),
            Finding::with_fix,
        ))
    };
    context
        .statements_of(&repeated.collect())
        .into_iter()
        .filter_map(report)
        .collect()
}

/// Only where the text around the statement is plain: no comment or annotation is ever removed with it.
fn removal(document: &Document, statement: Statement) -> Option<TextEdit> {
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
    if !edits::is_turtle_like(document) {
        return xml_removal(document, statement);
    }
    let after = edits::text_after(document, object.span.end);
    let next = after.trim_start().chars().next()?;
    let next_end = object.span.end + (after.len() - after.trim_start().len()) as u32 + 1;
    // The offset of `sign`, with the space before it, if it stands right before `offset` and not in a comment.
    let sign_before = |offset: u32, sign: char| {
        let before = edits::text_before(document, offset);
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
            return Some(edits::delete(
                document,
                Span::new(subject.span.start, next_end),
            ));
        }
        ';' | '.' | ']' => Span::new(sign_before(predicate.span.start, ';')?, object.span.end),
        _ => return None,
    };
    Some(TextEdit::delete(span))
}

/// A property element that holds nothing but its value.
fn xml_removal(
    document: &Document,
    Statement {
        predicate, object, ..
    }: Statement,
) -> Option<TextEdit> {
    let start = predicate.span.start.checked_sub(1)?;
    let (opening, after) = (
        document.slice(Span::new(start, object.span.start)),
        edits::text_after(document, object.span.end),
    );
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
    Some(edits::delete(document, span))
}
