//! The commands that code actions run.

use std::sync::Arc;

use lsp_types::{ExecuteCommandParams, MessageType, Position, ShowDocumentParams, Url};
use rdf_lsp_workspace::FetchProgress;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};

use crate::lsp::progress::Progress;
use crate::lsp::session::{Session, show_message};
use crate::lsp::view::View;
use crate::lsp::{generated, tasks};

pub const EXPLAIN: &str = "rdf-lsp.explain";
pub const FETCH: &str = "rdf-lsp.fetch";

pub async fn execute(session: &Arc<Session>, params: ExecuteCommandParams) -> Result<Option<Value>> {
    let invalid = |error: serde_json::Error| Error::invalid_params(error.to_string());
    let view = |uri: Url| session.view(&uri).ok_or_else(|| tasks::refusal(format!("{uri} is not open")));
    match &*params.command {
        EXPLAIN => {
            let (uri, position): (Url, Position) = serde_json::from_value(params.arguments.into()).map_err(invalid)?;
            let view = view(uri)?;
            tasks::answer(move || Ok(explain(&view, position).map(Value::String))).await
        }
        FETCH => {
            let (uri,): (Url,) = serde_json::from_value(params.arguments.into()).map_err(invalid)?;
            let view = view(uri)?;
            tasks::answer_slowly(move || {
                fetch(&view);
                Ok(None)
            })
            .await
        }
        other => Err(Error::invalid_params(format!("there is no command `{other}`"))),
    }
}

fn explain(view: &View, position: Position) -> Option<String> {
    let Some(page) = rdf_lsp_ide::explain_at(&view.snapshot, view.offset(position)) else {
        show_message(MessageType::INFO, "Nothing is inferred here.");
        return None;
    };
    let session = &view.session;
    match view.abilities.show_document.then(|| generated::explanation(&session.flags, &page)).flatten() {
        Some(uri) => {
            let shown = ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None };
            let client = session.client.clone();
            session.runtime.spawn(async move { client.show_document(shown).await });
        }
        None => show_message(MessageType::INFO, &page),
    }
    Some(page)
}

fn fetch(view: &View) {
    let progress = Progress::begin(&view.session, "Downloading");
    let mut report = |step: FetchProgress<'_>| progress.report(step.iri.into(), step.bytes, step.total_bytes);
    let fetched = view.session.workspace.fetch(view.snapshot.file(), &mut report);
    for download in fetched.iter().filter(|download| download.is_import) {
        if let Err(error) = &download.outcome {
            show_message(MessageType::ERROR, format!("Cannot download {}: {error}", download.iri));
        }
    }
    let count = fetched.iter().filter(|download| download.outcome.is_ok()).count();
    show_message(MessageType::INFO, format!("Downloaded {count} of {}.", fetched.len()));
}
