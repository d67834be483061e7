//! The edits that several lints' fixes are made of.

use rdf_lsp_model::{Fix, Span, Term, TextEdit};
use rdf_lsp_syntax::{Document, Mention, Spelling};
use rdf_lsp_vocabulary as vocabulary;

use super::context::Context;

/// How much white space is looked through. One very long line must not cost its length for each finding.
const REACH: u32 = 256;

/// Deletes `span`, with its line if nothing else is on it, or else with the spaces before it.
pub(super) fn delete(document: &Document, span: Span) -> TextEdit {
    let (before, after) = (
        text_before(document, span.start),
        text_after(document, span.end),
    );
    let (kept_before, kept_after) = (
        before.trim_end_matches([' ', '\t']),
        after.trim_start_matches([' ', '\t']),
    );
    let start = span.start - (before.len() - kept_before.len()) as u32;
    let spaces_end = span.end + (after.len() - kept_after.len()) as u32;
    let line_end = ["\r\n", "\n", "\r"]
        .into_iter()
        .find(|end| kept_after.starts_with(end));
    let starts_line = start == 0 || kept_before.ends_with(['\n', '\r']);
    TextEdit::delete(match line_end {
        Some(line_end) if starts_line => Span::new(start, spaces_end + line_end.len() as u32),
        None if starts_line => Span::new(span.start, spaces_end),
        _ => Span::new(start, span.end),
    })
}

pub(super) fn text_before(document: &Document, offset: u32) -> String {
    document
        .slice(Span::new(offset.saturating_sub(REACH), offset))
        .into()
}

pub(super) fn text_after(document: &Document, offset: u32) -> String {
    document
        .slice(Span::new(offset, offset.saturating_add(REACH)))
        .into()
}

pub(super) fn is_turtle_like(document: &Document) -> bool {
    matches!(
        document.syntax(),
        Some(syntax) if !syntax.is_xml() && !syntax.has_axioms()
    )
}

/// How to write `iri` at `offset` outside XML: with a prefix if one fits.
pub(super) fn spell(document: &Document, iri: &str, offset: u32) -> Option<String> {
    let (syntax, environment) = (document.syntax()?, document.environment_at(offset));
    syntax
        .spell(iri, Spelling::Prefixed, environment)
        .or_else(|| syntax.spell(iri, Spelling::Iri, environment))
}

/// Puts `iri` for a mention, in an XML end tag too, and declares its well-known prefix if that is needed.
pub(super) fn replace_term(context: &Context<'_>, mention: Mention, iri: &str) -> Option<Fix> {
    let document = context.document;
    let (syntax, environment) = (
        document.syntax()?,
        document.environment_at(mention.span.start),
    );
    if mention.spelling == Spelling::XmlName && !context.may_search(mention.span.start) {
        return None;
    }
    let mut edits = Vec::new();
    let text = syntax
        .spell(iri, mention.spelling, environment)
        .or_else(|| {
            let namespace = rdf_lsp_analysis::namespace_of(iri);
            let prefix = vocabulary::prefix_of(namespace)
                .filter(|prefix| environment.prefix(prefix).is_none())?;
            let mut extended = environment.clone();
            extended.set_prefix(prefix, namespace);
            let text = syntax.spell(iri, mention.spelling, &extended)?;
            edits.push(context.declare_prefix(prefix, namespace, mention.span.start)?);
            Some(text)
        });
    let in_full = || {
        syntax
            .spell(iri, Spelling::Iri, environment)
            .filter(|_| !syntax.is_xml())
    };
    let text = text.or_else(in_full)?;
    edits.extend(end_tag(document, mention).map(|end| TextEdit::replace(end.span, text.clone())));
    edits.push(TextEdit::replace(mention.span, text));
    Some(Fix::suggested(
        format!("Change to `{}`", context.names.iri(iri)),
        edits,
    ))
}

/// Gives a literal another datatype, and keeps its text.
pub(super) fn retype(context: &Context<'_>, literal: Mention, datatype: Term) -> Option<Fix> {
    let (document, terms) = (context.document, context.terms);
    let (old, iri) = (terms.as_literal(literal.term)?, terms.as_iri(datatype)?);
    let title = format!("Change the datatype to `{}`", context.names.iri(iri));
    if !document.syntax()?.is_xml() {
        let mut text = String::new();
        rdf_lsp_model::write_quoted(old.lexical, &mut text);
        let text = format!("{text}^^{}", spell(document, iri, literal.span.start)?);
        // Escapes differ between syntaxes.
        return (!text.contains('\\'))
            .then(|| Fix::suggested(title, [TextEdit::replace(literal.span, text)]));
    }
    let before = context
        .may_search(literal.span.start)
        .then(|| text_before(document, literal.span.start))?;
    let tag = Span::new(
        literal.span.start - (before.len() - before.rfind('<')?) as u32,
        literal.span.start,
    );
    match document
        .mentions_in(tag)
        .find(|it| it.term == old.datatype && tag.contains(it.span) && !it.span.is_empty())
    {
        Some(written) if written.spelling != Spelling::Implicit => Some(Fix {
            title,
            ..replace_term(context, written, iri)?
        }),
        _ => None,
    }
}

/// The end tag of the element that `start` names, if it has one.
fn end_tag(document: &Document, start: Mention) -> Option<Mention> {
    let is_element = |mention: &Mention| {
        document.slice(Span::new(
            mention.span.start.saturating_sub(1),
            mention.span.start,
        )) == "<"
    };
    if start.spelling != Spelling::XmlName || !is_element(&start) {
        return None;
    }
    let opening = start.span.start - 1;
    let element = document
        .regions(start.span)
        .into_iter()
        .filter(|region| region.start == opening)
        .max()?;
    let tail = document.mentions_in(Span::new(
        element.end.saturating_sub(REACH).max(opening),
        element.end,
    ));
    let is_last = |mention: &Mention| {
        document
            .slice(Span::new(mention.span.end, element.end))
            .trim_start()
            == ">"
    };
    tail.filter(|it| it.term == start.term && it.spelling == Spelling::XmlEndTag)
        .find(is_last)
}
