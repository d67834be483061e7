//! Writers.

use rdf_lsp_model::{Literal, Terms};

pub(super) fn literal(literal: Literal<'_>, terms: &Terms, _name: &dyn Fn(&str) -> String) -> String {
    terms.show(match literal.language {
        Some(language) => terms.tagged(literal.lexical, language, literal.direction),
        None => terms.typed(literal.lexical, literal.datatype),
    })
}
