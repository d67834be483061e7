//! The editor's settings, folders and file watchers.

use std::sync::Arc;

use lsp_types::notification::{DidChangeWatchedFiles, Notification};
use lsp_types::{ConfigurationItem, MessageType, Registration, Url};
use rdf_lsp_syntax::detect::EXTENSIONS;
use rdf_lsp_workspace::CONFIG_FILE;
use serde_json::{Value, json};

use super::session::{Session, path_of, show_message};

const SECTION: &str = "rdf-lsp";

/// Takes the settings, bare or under our section. False if there are none.
pub fn apply(session: &Session, settings: &Value) -> bool {
    let is_given = |settings: &&Value| settings.as_object().is_some_and(|keys| !keys.is_empty());
    let Some(settings) = settings.get(SECTION).or(Some(settings).filter(is_given)) else { return false };
    let flags = session.flags.overrides.as_object().into_iter().flatten();
    let merged = settings.as_object().into_iter().flatten().chain(flags).map(|(key, it)| (key.clone(), it.clone()));
    for problem in session.workspace.set_settings(merged.collect()) {
        show_message(MessageType::WARNING, format!("rdf-lsp settings: {problem}"));
    }
    true
}

pub fn ask_for(session: Arc<Session>) {
    if session.abilities().configuration {
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.into()) };
            let answers = session.client.configuration(vec![item]).await.unwrap_or_default();
            answers.first().is_some_and(|settings| apply(&session, settings))
        });
    }
}

pub fn change_folders(session: &Session, added: &[Url], removed: &[Url]) {
    let mut roots = session.roots.lock();
    roots.retain(|root| !removed.iter().chain(added).filter_map(path_of).any(|path| path == *root));
    roots.extend(added.iter().filter_map(path_of));
    session.workspace.set_roots(&roots);
}

pub fn watch_files(session: &Session) {
    let extensions = EXTENSIONS.iter().flat_map(|it| [it.to_string(), it.to_uppercase()]).collect::<Vec<_>>().join(",");
    let patterns = [&format!("*.{{{extensions}}}"), CONFIG_FILE, "catalog*.xml", ".gitignore"];
    let mut watchers = Vec::from(patterns.map(|pattern| json!({ "globPattern": format!("**/{pattern}") })));
    // A folder that is moved or deleted is reported as itself, not as its files. Kind 5 is created and deleted.
    watchers.push(json!({ "globPattern": "**/*", "kind": 5 }));
    let registration = Registration {
        id: SECTION.into(),
        method: DidChangeWatchedFiles::METHOD.into(),
        register_options: Some(json!({ "watchers": watchers })),
    };
    if session.abilities().watches_files {
        let client = session.client.clone();
        tokio::spawn(async move { client.register_capability(vec![registration]).await });
    }
}
