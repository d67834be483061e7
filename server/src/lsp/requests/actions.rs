//! Code actions.

use std::sync::Arc;
use std::time::Duration;

use lsp_types::{
    CodeAction, CodeActionContext, CodeActionKind, CodeActionResponse, CodeActionTriggerKind,
    Command, Range, Url,
};
use rdf_lsp_ide::{self as ide, Action, ActionKind, Effect, FileEdits};
use rdf_lsp_model::{Finding, Span};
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

/// How long a quick fix that is asked for just after a key waits for the findings of the new text.
const PATIENCE: Duration = Duration::from_millis(300);

/// The findings that the client is showing.
#[derive(Default)]
pub struct Shown {
    findings: Arc<[Finding]>,
    /// Whether some are of an earlier text, and so have lost their fixes.
    has_moved: bool,
}

pub fn published_findings(session: &Arc<Session>, uri: &Url) -> Shown {
    let file = session
        .view(uri)
        .and_then(|view| session.open_file(view.snapshot.file()));
    let Some(file) = file else {
        return Shown::default();
    };
    let published = file.published.lock();
    Shown {
        findings: published.findings(),
        has_moved: published.has_moved,
    }
}

pub fn offered(
    view: &View,
    range: Range,
    shown: Shown,
    context: &CodeActionContext,
) -> Option<CodeActionResponse> {
    let is_wanted = |action_kind: ActionKind| match &context.only {
        Some(only) => only
            .iter()
            .any(|wanted| is_under(&kind(action_kind), wanted)),
        None => true,
    };
    let span = view.span(range);
    let findings = if is_wanted(ActionKind::QuickFix) {
        with_fixes(view, span, shown)
    } else {
        Arc::default()
    };
    let mut actions = Vec::new();
    if is_wanted(ActionKind::QuickFix) || is_wanted(ActionKind::Refactor) {
        actions = ide::code_actions(&view.snapshot, span, &findings);
        actions.retain(|action| is_wanted(action.kind));
    }
    // A client asks by itself at each move of the cursor, which must not cost a reading of the file.
    let is_idle_look =
        context.only.is_none() && context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
    for action_kind in [ActionKind::FixAll, ActionKind::OrganizePrefixes] {
        if is_wanted(action_kind) && !is_idle_look {
            actions.extend(ide::file_action(&view.snapshot, action_kind));
        }
    }
    Some(
        actions
            .into_iter()
            .filter_map(|action| convert(view, action, &findings))
            .map(Into::into)
            .collect(),
    )
}

/// The findings of the text as it is now, if those at `span` have been moved there and the new ones come soon.
fn with_fixes(view: &View, span: Span, shown: Shown) -> Arc<[Finding]> {
    if !shown.has_moved
        || !shown
            .findings
            .iter()
            .any(|finding| finding.span.meets(span) && finding.fixes.is_empty())
    {
        return shown.findings;
    }
    let Some(file) = view.session.open_file(view.snapshot.file()) else {
        return shown.findings;
    };
    match view.session.analysed_soon(view, PATIENCE) {
        Some(snapshot) => {
            ide::diagnostics::all_with(&snapshot, &mut file.lint_memory.lock()).into()
        }
        None => shown.findings,
    }
}

fn is_under(kind: &CodeActionKind, wanted: &CodeActionKind) -> bool {
    let rest = kind.as_str().strip_prefix(wanted.as_str());
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.') || wanted.as_str().is_empty())
}

fn kind(kind: ActionKind) -> CodeActionKind {
    match kind {
        ActionKind::QuickFix => CodeActionKind::QUICKFIX,
        ActionKind::FixAll => CodeActionKind::SOURCE_FIX_ALL,
        ActionKind::OrganizePrefixes => CodeActionKind::SOURCE_ORGANIZE_IMPORTS,
        ActionKind::Refactor => CodeActionKind::REFACTOR_REWRITE,
    }
}

fn convert(view: &View, action: Action, findings: &[Finding]) -> Option<CodeAction> {
    let file = view.snapshot.file();
    let kind = kind(action.kind);
    let uri = view.uri(file)?;
    let command = |name: &str, arguments| {
        Some(Command::new(
            action.title.clone(),
            name.into(),
            Some(arguments),
        ))
    };
    let (edit, command) = match action.effect {
        Effect::Edit(edits) => (
            Some(view.workspace_edit(vec![FileEdits { file, edits }])?),
            None,
        ),
        Effect::Explain { offset } => (
            None,
            command(
                commands::EXPLAIN,
                vec![json!(uri), json!(view.position(offset))],
            ),
        ),
        Effect::Fetch => (None, command(commands::FETCH, vec![json!(uri)])),
        Effect::Choose { iri, file } => {
            let arguments = vec![json!(uri), json!(iri), json!(view.uri(file)?)];
            (None, command(commands::CHOOSE, arguments))
        }
    };
    Some(CodeAction {
        title: action.title,
        kind: Some(kind),
        diagnostics: action
            .fixes
            .map(|index| vec![diagnostics::convert(view, &findings[index])]),
        is_preferred: action.is_preferred.then_some(true),
        edit,
        command,
        ..CodeAction::default()
    })
}
