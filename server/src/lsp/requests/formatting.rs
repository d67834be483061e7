//! Formatting. The layout comes from the configuration and not from the editor's tab size, so that `fmt` agrees.

use lsp_types::{Range, TextEdit};
use rdf_lsp_ide::formatting;

use crate::lsp::view::View;

pub fn whole(view: &View) -> Option<Vec<TextEdit>> {
    let formatted = formatting::whole(&view.snapshot)
        .inspect_err(|error| tracing::error!("{error}"))
        .ok()?;
    Some(view.edits(formatted.edits))
}

pub fn within(view: &View, range: Range) -> Option<Vec<TextEdit>> {
    Some(view.edits(formatting::within(&view.snapshot, view.span(range))))
}

pub fn on_type(view: &View, offset: u32, typed: &str) -> Option<Vec<TextEdit>> {
    Some(view.edits(formatting::on_type(&view.snapshot, offset, typed)))
}
