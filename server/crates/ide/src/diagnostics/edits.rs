//! The fixes that several lints share.

use rdf_lsp_model::{Fix, Term, TextEdit};
use rdf_lsp_syntax::{Mention, Spelling};
use rdf_lsp_vocabulary as vocabulary;

use super::context::Context;

/// Puts `iri` for a mention and its repetition, and declares its well-known prefix if that is needed.
pub(super) fn replace_term(context: &Context<'_>, mention: Mention, iri: &str) -> Option<Fix> {
    let document = context.document;
    let syntax = document.syntax()?;
    let environment = document.environment_at(mention.span.start);
    if mention.spelling.may_be_repeated() && !context.may_search(mention.span.start) {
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
    let text = text.or_else(|| syntax.spell(iri, Spelling::Iri, environment))?;
    if let Some(repetition) = document.repetition(mention) {
        edits.push(TextEdit::replace(repetition.span, text.clone()));
    }
    edits.push(TextEdit::replace(mention.span, text));
    Some(Fix::suggested(
        format!("Change to `{}`", context.names.iri(iri)),
        edits,
    ))
}

/// Gives a literal another datatype, and keeps its text.
pub(super) fn retype(context: &Context<'_>, literal: Mention, datatype: Term) -> Option<Fix> {
    let iri = context.terms.as_iri(datatype)?;
    let may_search = || context.may_search(literal.span.start);
    let edit = context.document.retype(literal, iri, &may_search)?;
    let title = format!("Change the datatype to `{}`", context.names.iri(iri));
    Some(Fix::suggested(title, [edit]))
}
