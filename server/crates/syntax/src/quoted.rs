//! Literals in quotes, as Turtle and OWL's text syntaxes share them.

use rdf_lsp_model::{TextEdit, write_quoted};

use crate::{Document, Mention};

/// `"lexical"^^datatype`, with Turtle's escapes.
pub(crate) fn typed(lexical: &str, datatype: &str) -> String {
    let mut text = String::new();
    write_quoted(lexical, &mut text);
    [&text, "^^", datatype].concat()
}

/// Only for text that needs no escapes, since those differ between syntaxes.
pub(crate) fn retype(document: &Document, literal: Mention, datatype: &str) -> Option<TextEdit> {
    let text = typed(document.terms().as_literal(literal.term)?.lexical, datatype);
    (!text.contains('\\')).then(|| TextEdit::replace(literal.span, text))
}
