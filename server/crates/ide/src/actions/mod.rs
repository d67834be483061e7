//! Code actions: the fixes that findings carry, and changes that need no finding.

mod prefixes;
mod spelling;
mod statements;

use rdf_lsp_model::{Code, Finding, Span, TextEdit};
use rdf_lsp_workspace::Snapshot;

use crate::focus::written_at;
use crate::{Names, diagnostics};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    /// The index of the finding that it answers.
    pub fixes: Option<usize>,
    pub is_preferred: bool,
    pub effect: Effect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    FixAll,
    OrganizePrefixes,
    Refactor,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Edits of the snapshot's own file.
    Edit(Vec<TextEdit>),
    /// Show what [`explain_at`](crate::explain_at) gives.
    Explain { offset: u32 },
    /// Download the file's missing imports.
    Fetch,
}

/// What can be done at `span`. `findings` are all those of the file, with the spans of its latest text.
pub fn code_actions(snapshot: &Snapshot, span: Span, findings: &[Finding]) -> Vec<Action> {
    let document = snapshot.document();
    let mut actions = Vec::new();
    for (index, finding) in findings.iter().enumerate().filter(|(_, finding)| finding.span.meets(span)) {
        let mut add = |title: &str, is_preferred, effect| {
            actions.push(Action {
                title: title.into(),
                kind: ActionKind::QuickFix,
                fixes: Some(index),
                is_preferred,
                effect,
            });
        };
        for fix in &finding.fixes {
            add(&fix.title, fix.safe, Effect::Edit(fix.edits.clone()));
        }
        match finding.code {
            Code::UnresolvedImport => add("Download the missing imports", false, Effect::Fetch),
            Code::Inconsistency | Code::UnsatisfiableClass => {
                add("Explain this contradiction", false, Effect::Explain { offset: finding.span.start });
            }
            _ => {}
        }
    }
    if let Some(mention) = written_at(document, span.start).filter(|mention| mention.term.is_resource()) {
        let names = Names::at(snapshot, span.start);
        actions.extend(statements::declarations(&names, &mention));
        actions.extend(spelling::actions(snapshot, &mention));
        let facts = names.inferred_facts(mention.term);
        if !facts.is_empty() && !actions.iter().any(|action| matches!(action.effect, Effect::Explain { .. })) {
            let title = format!("Explain what is inferred of `{}`", names.term(mention.term));
            actions.push(Action::new(title, ActionKind::Refactor, Effect::Explain { offset: span.start }));
        }
        actions.extend(statements::inferences(&names, &mention, &facts));
    }
    let edits = diagnostics::fix_all(findings);
    if !edits.is_empty() {
        actions.push(Action::new("Apply all safe fixes", ActionKind::FixAll, Effect::Edit(edits)));
    }
    actions.extend(prefixes::organize(document));
    let mut seen = rustc_hash::FxHashSet::default();
    actions.retain(|action| {
        let edits = if let Effect::Edit(edits) = &action.effect { edits.clone() } else { Vec::new() };
        seen.insert((action.title.clone(), edits))
    });
    actions
}

impl Action {
    fn new(title: impl Into<String>, kind: ActionKind, effect: Effect) -> Self {
        Self { title: title.into(), kind, fixes: None, is_preferred: false, effect }
    }

    fn refactor(title: impl Into<String>, edits: Vec<TextEdit>) -> Self {
        Self::new(title, ActionKind::Refactor, Effect::Edit(edits))
    }
}
