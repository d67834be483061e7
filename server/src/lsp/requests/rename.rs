//! Rename. A refusal reaches the user as the request's error.

use lsp_types::{PrepareRenameResponse, WorkspaceEdit};
use rdf_lsp_ide as ide;
use tower_lsp::jsonrpc::Result;

use crate::lsp::tasks::refusal;
use crate::lsp::view::View;

pub fn prepare(view: &View, offset: u32) -> Result<Option<PrepareRenameResponse>> {
    let name = ide::prepare_rename(&view.snapshot, offset).map_err(refusal)?;
    Ok(Some(PrepareRenameResponse::RangeWithPlaceholder {
        range: view.range(name.span),
        placeholder: name.placeholder,
    }))
}

pub fn rename(view: &View, offset: u32, new_name: &str) -> Result<Option<WorkspaceEdit>> {
    Ok(view.workspace_edit(ide::rename(&view.snapshot, offset, new_name).map_err(refusal)?))
}
