//! Formatting. The layout comes from the configuration and not from the editor's tab size, so that `fmt` agrees.
//! A file that `format.exclude` names gets no edits.

use lsp_types::{Range, TextEdit};
use rdf_lsp_ide::formatting;

use crate::lsp::view::View;

pub fn whole(view: &View) -> Option<Vec<TextEdit>> {
    if view.snapshot.keeps_layout() {
        return None;
    }
    let formatted = formatting::whole(&view.snapshot)
        .inspect_err(|error| tracing::error!("{error}"))
        .ok()?;
    Some(view.edits(formatted.edits))
}

pub fn within(view: &View, range: Range) -> Option<Vec<TextEdit>> {
    if view.snapshot.keeps_layout() {
        return None;
    }
    Some(view.edits(formatting::within(&view.snapshot, view.span(range))))
}

pub fn on_type(view: &View, offset: u32, typed: &str) -> Option<Vec<TextEdit>> {
    if view.snapshot.keeps_layout() {
        return None;
    }
    Some(view.edits(formatting::on_type(&view.snapshot, offset, typed)))
}
