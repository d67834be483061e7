//! Rename. A refusal reaches the user as the request's error.

use std::path::Path;

use lsp_types::{MessageType, PrepareRenameResponse, WorkspaceEdit};
use rdf_lsp_ide as ide;
use rdf_lsp_model::FileId;
use rdf_lsp_project::LeftOut;
use tower_lsp::jsonrpc::Result;

use crate::lsp::session::show_message;
use crate::lsp::tasks::refusal;
use crate::lsp::view::View;

/// Helix shows a message on one line. The rest are counted.
const MOST_NAMED_FILES: usize = 3;

pub fn prepare(view: &View, offset: u32) -> Result<Option<PrepareRenameResponse>> {
    let name = ide::prepare_rename(&view.snapshot, offset).map_err(refusal)?;
    Ok(Some(PrepareRenameResponse::RangeWithPlaceholder {
        range: view.range(name.span),
        placeholder: name.placeholder,
    }))
}

pub fn rename(view: &View, offset: u32, new_name: &str) -> Result<Option<WorkspaceEdit>> {
    let snapshot = &view.snapshot;
    let workspace = &view.session.workspace;
    let mut files = ide::rename(snapshot, offset, new_name).map_err(refusal)?;

    let left_out = match ide::renamed_iri(snapshot, offset) {
        Some(iri) if !files.is_empty() => workspace.files_left_out(snapshot, iri),
        _ => Vec::new(),
    };
    let (harmless, obstacles): (Vec<_>, Vec<_>) = left_out
        .into_iter()
        .partition(|file| file.reason.is_harmless());
    if let Some((first, others)) = obstacles.split_first() {
        let mut message = format!(
            "`{}` may use this term, and {}",
            name_of(view, &first.path),
            first.reason
        );
        if !others.is_empty() {
            message += &format!(
                ". These cannot be changed either: {}",
                names_of(view, others)
            );
        }
        return Err(refusal(message));
    }

    let changed: Vec<FileId> = files.iter().map(|edits| edits.file).collect();
    let confirmed = workspace
        .confirm_edits(snapshot, &changed)
        .map_err(|obstacle| {
            let path = snapshot.path_of(obstacle.file).unwrap_or(Path::new(""));
            refusal(format!("`{}` {}", name_of(view, path), obstacle.reason))
        })?;
    files.retain(|edits| confirmed.contains(&edits.file));

    if !harmless.is_empty() {
        let names = names_of(view, &harmless);
        show_message(
            MessageType::WARNING,
            format!("Excluded files and queries keep the old name: {names}"),
        );
    }
    Ok(view.workspace_edit(files))
}

fn names_of(view: &View, files: &[LeftOut]) -> String {
    let named = files.iter().take(MOST_NAMED_FILES);
    let names: Vec<String> = named
        .map(|file| format!("`{}`", name_of(view, &file.path)))
        .collect();
    match files.len() - names.len() {
        0 => names.join(", "),
        more => format!("{} and {more} more", names.join(", ")),
    }
}

/// From its workspace folder, if it is in one.
fn name_of(view: &View, path: &Path) -> String {
    let roots = view.session.roots.lock();
    let relative = roots.iter().find_map(|root| path.strip_prefix(root).ok());
    relative.unwrap_or(path).display().to_string()
}
