//! The editor's workspace folders, and its watching of them.

use std::sync::Arc;

use lsp_types::notification::{DidChangeWatchedFiles, Notification};
use lsp_types::{Registration, Url};
use rdf_lsp_project::CONFIG_FILE;
use rdf_lsp_syntax::detect::EXTENSIONS;
use serde_json::json;

use super::session::{Session, path_of};
use super::settings::SECTION;

/// The protocol's `WatchKind`: created and deleted.
const CREATED_OR_DELETED: u8 = 1 | 4;

pub fn change(session: &Session, added: &[Url], removed: &[Url]) {
    let mut roots = session.roots.lock();
    roots.retain(|root| {
        !removed
            .iter()
            .chain(added)
            .filter_map(path_of)
            .any(|path| path == *root)
    });
    roots.extend(added.iter().filter_map(path_of));
    session.workspace.set_roots(&roots);
}

/// Asks the editor to watch the folders. If it cannot, the workspace does.
pub fn watch(session: &Arc<Session>) {
    if !session.abilities().watches_files {
        return;
    }
    let spellings = EXTENSIONS
        .iter()
        .flat_map(|extension| [extension.to_string(), extension.to_uppercase()]);
    let rdf_files = format!("*.{{{}}}", spellings.collect::<Vec<_>>().join(","));
    let patterns = [
        &rdf_files,
        CONFIG_FILE,
        "catalog*.xml",
        ".gitignore",
        ".ignore",
    ];
    let mut watchers =
        Vec::from(patterns.map(|pattern| json!({ "globPattern": format!("**/{pattern}") })));
    // A folder that is moved or deleted is reported as itself, not as its files.
    watchers.push(json!({ "globPattern": "**/*", "kind": CREATED_OR_DELETED }));
    let registration = Registration {
        id: SECTION.into(),
        method: DidChangeWatchedFiles::METHOD.into(),
        register_options: Some(json!({ "watchers": watchers })),
    };
    let session = session.clone();
    tokio::spawn(async move {
        let outcome = session.client.register_capability(vec![registration]).await;
        session.workspace.set_watched_by_editor(outcome.is_ok());
    });
}
