//! Code actions.

use std::sync::Arc;

use lsp_types::{CodeAction, CodeActionKind, CodeActionResponse, Command, Range, Url};
use rdf_lsp_ide::{self as ide, Action, ActionKind, Effect, FileEdits};
use rdf_lsp_model::Finding;
use serde_json::json;

use super::commands;
use crate::lsp::diagnostics;
use crate::lsp::session::Session;
use crate::lsp::view::View;

pub const KINDS: [CodeActionKind; 4] = [
    CodeActionKind::QUICKFIX,
    CodeActionKind::SOURCE_FIX_ALL,
    CodeActionKind::SOURCE_ORGANIZE_IMPORTS,
    CodeActionKind::REFACTOR_REWRITE,
];

pub fn published_findings(session: &Arc<Session>, uri: &Url) -> Arc<[Finding]> {
    let file = session.view(uri).and_then(|view| session.open_file(view.snapshot.file()));
    file.map(|file| file.published.lock().findings()).unwrap_or_default()
}

pub fn offered(
    view: &View,
    range: Range,
    findings: &[Finding],
    only: Option<&[CodeActionKind]>,
) -> Option<CodeActionResponse> {
    let is_under = |kind: &CodeActionKind, wanted: &CodeActionKind| {
        let rest = kind.as_str().strip_prefix(wanted.as_str());
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.') || wanted.as_str().is_empty())
    };
    let actions = ide::code_actions(&view.snapshot, view.span(range), findings).into_iter();
    let wanted = actions.filter(|it| only.is_none_or(|only| only.iter().any(|wanted| is_under(&kind(it), wanted))));
    Some(wanted.filter_map(|action| convert(view, action, findings)).map(Into::into).collect())
}

fn kind(action: &Action) -> CodeActionKind {
    match action.kind {
        ActionKind::QuickFix => CodeActionKind::QUICKFIX,
        ActionKind::FixAll => CodeActionKind::SOURCE_FIX_ALL,
        ActionKind::OrganizePrefixes => CodeActionKind::SOURCE_ORGANIZE_IMPORTS,
        ActionKind::Refactor => CodeActionKind::REFACTOR_REWRITE,
    }
}

fn convert(view: &View, action: Action, findings: &[Finding]) -> Option<CodeAction> {
    let (file, kind) = (view.snapshot.file(), kind(&action));
    let uri = view.uri(file)?;
    let command = |name: &str, arguments| Some(Command::new(action.title.clone(), name.into(), Some(arguments)));
    let (edit, command) = match action.effect {
        Effect::Edit(edits) => (Some(view.workspace_edit(vec![FileEdits { file, edits }])?), None),
        Effect::Explain { offset } => {
            (None, command(commands::EXPLAIN, vec![json!(uri), json!(view.position(offset))]))
        }
        Effect::Fetch => (None, command(commands::FETCH, vec![json!(uri)])),
    };
    Some(CodeAction {
        title: action.title,
        kind: Some(kind),
        diagnostics: action.fixes.map(|index| vec![diagnostics::convert(view, &findings[index])]),
        is_preferred: action.is_preferred.then_some(true),
        edit,
        command,
        ..CodeAction::default()
    })
}
