//! The commands that code actions run.

use std::sync::Arc;

use lsp_types::{
    CodeAction, CodeActionOrCommand, CodeActionResponse, Command, ExecuteCommandParams,
    MessageType, Position, ShowDocumentParams, Url, WorkspaceEdit,
};
use rdf_lsp_project::FetchProgress;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use crate::lsp::progress::Progress;
use crate::lsp::session::{Session, path_of, show_message};
use crate::lsp::view::View;
use crate::lsp::{generated, plain_text, tasks};

pub const EXPLAIN: &str = "rdf-lsp.explain";
pub const FETCH: &str = "rdf-lsp.fetch";
pub const APPLY: &str = "rdf-lsp.apply";
pub const CHOOSE: &str = "rdf-lsp.choose";

/// Turns code actions into commands for a client that takes only those. An edit is kept only if the client can be asked to apply it, and
/// has the file open, so that its version tells whether the edit still fits.
pub fn for_client(view: &View, actions: CodeActionResponse) -> CodeActionResponse {
    if view.abilities.action_literals {
        return actions;
    }
    let as_command = |action: CodeActionOrCommand| match action {
        CodeActionOrCommand::Command(command) => Some(command),
        CodeActionOrCommand::CodeAction(CodeAction {
            title,
            edit: Some(edit),
            ..
        }) => {
            let version = view
                .snapshot
                .version()
                .filter(|_| view.abilities.applies_edits)?;
            let arguments = vec![
                json!(view.uri(view.snapshot.file())?),
                json!(version),
                json!(edit),
            ];
            Some(Command::new(title, APPLY.into(), Some(arguments)))
        }
        CodeActionOrCommand::CodeAction(action) => action.command,
    };
    actions
        .into_iter()
        .filter_map(as_command)
        .map(Into::into)
        .collect()
}

pub async fn execute(
    session: &Arc<Session>,
    params: ExecuteCommandParams,
) -> Result<Option<Value>> {
    let invalid = |error: serde_json::Error| Error::invalid_params(error.to_string());
    let view = |uri: Url| {
        session
            .view(&uri)
            .ok_or_else(|| tasks::refusal(format!("{uri} is not open")))
    };
    match &*params.command {
        EXPLAIN => {
            let (uri, position): (Url, Position) =
                serde_json::from_value(params.arguments.into()).map_err(invalid)?;
            let view = view(uri)?;
            tasks::answer(move || Ok(explain(&view, position).map(Value::String))).await
        }
        FETCH => {
            let (uri,): (Url,) =
                serde_json::from_value(params.arguments.into()).map_err(invalid)?;
            let view = view(uri)?;
            tasks::answer_slowly(move || {
                fetch(&view);
                Ok(None)
            })
            .await
        }
        CHOOSE => {
            let (uri, iri, chosen): (Url, String, Url) =
                serde_json::from_value(params.arguments.into()).map_err(invalid)?;
            let view = view(uri)?;
            tasks::answer_slowly(move || choose(&view, &iri, &chosen).map(|()| None)).await
        }
        APPLY => {
            let (uri, version, edit): (Url, i32, WorkspaceEdit) =
                serde_json::from_value(params.arguments.into()).map_err(invalid)?;
            if view(uri)?.snapshot.version() != Some(version) {
                return Err(tasks::refusal(
                    "the text has changed since this action was offered",
                ));
            }
            // tower-lsp panics if the answer to a request is no longer awaited, as after a cancellation.
            let client = session.client.clone();
            let applying = session
                .runtime
                .spawn(async move { client.apply_edit(edit).await });
            applying.await.map_err(|_| tasks::internal_error())??;
            Ok(None)
        }
        other => Err(Error::invalid_params(format!(
            "there is no command `{other}`"
        ))),
    }
}

fn explain(view: &View, position: Position) -> Option<String> {
    let Some(page) = rdf_lsp_ide::explain_at(&view.snapshot, view.offset(position)) else {
        show_message(MessageType::INFO, "Nothing is inferred here.");
        return None;
    };
    let session = &view.session;
    match view
        .abilities
        .show_document
        .then(|| generated::explanation(&session.flags, &page))
        .flatten()
    {
        Some(uri) => {
            let shown = ShowDocumentParams {
                uri,
                external: None,
                take_focus: Some(true),
                selection: None,
            };
            let client = session.client.clone();
            session
                .runtime
                .spawn(async move { client.show_document(shown).await });
        }
        None => show_message(MessageType::INFO, plain_text::from_markdown(&page)),
    }
    Some(page)
}

fn choose(view: &View, iri: &str, chosen: &Url) -> Result<()> {
    let path = path_of(chosen).filter(|path| path.is_file());
    let path = path.ok_or_else(|| tasks::refusal(format!("{chosen} is not a file")))?;
    let workspace = &view.session.workspace;
    let config = workspace
        .record_import(view.snapshot.file(), iri, &path)
        .map_err(tasks::refusal)?;
    show_message(
        MessageType::INFO,
        format!("Recorded in {}.", config.display()),
    );
    Ok(())
}

fn fetch(view: &View) {
    let progress = Progress::begin(&view.session, "Downloading");
    let mut report =
        |step: FetchProgress<'_>| progress.report(step.iri.into(), step.bytes, step.total_bytes);
    let fetched = view
        .session
        .workspace
        .fetch(view.snapshot.file(), &mut report);
    for download in fetched.iter().filter(|download| download.is_import) {
        if let Err(error) = &download.outcome {
            show_message(
                MessageType::ERROR,
                format!("Cannot download {}: {error}", download.iri),
            );
        }
    }
    let count = fetched
        .iter()
        .filter(|download| download.outcome.is_ok())
        .count();
    show_message(
        MessageType::INFO,
        format!("Downloaded {count} of {}.", fetched.len()),
    );
}
