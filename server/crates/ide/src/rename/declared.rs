//! Renaming a prefix or an XML entity, within its file.

use rdf_lsp_model::TextEdit;
use rdf_lsp_syntax::{DeclarationKind, Document};

use super::{RenameError, illegal, is_plain_name};
use crate::focus::DeclaredName;

pub(super) fn check(document: &Document, name: &DeclaredName) -> Result<(), RenameError> {
    let is_declared = document
        .declarations()
        .any(|it| it.kind == name.kind && it.name == name.name);
    if is_declared {
        return Ok(());
    }
    Err(RenameError(format!(
        "{} is not declared in this file",
        shown(name, &name.name)
    )))
}

pub(super) fn rename(
    document: &Document,
    name: &DeclaredName,
    new_name: &str,
) -> Result<Vec<TextEdit>, RenameError> {
    check(document, name)?;
    let new = new_name
        .trim_start_matches('&')
        .trim_end_matches([':', ';']);
    let is_legal = (new_name == ":" || is_plain_name(new))
        && document.syntax().is_some_and(|it| it.is_prefix_name(new));
    if !is_legal {
        return Err(illegal(new_name));
    }
    let is_declared = || {
        document
            .declarations()
            .any(|it| it.kind == name.kind && it.name == new)
    };
    if new != name.name && (is_declared() || document.used_names(name.kind).contains(new)) {
        return Err(RenameError(format!(
            "{} is in use already in this file",
            shown(name, new)
        )));
    }
    Ok(name
        .occurrences(document, document.whole())
        .into_iter()
        .map(|span| TextEdit::replace(span, new))
        .collect())
}

fn shown(name: &DeclaredName, text: &str) -> String {
    if name.kind == DeclarationKind::Entity {
        format!("entity `&{text};`")
    } else {
        format!("prefix `{text}:`")
    }
}
