//! Code actions: the fixes that findings carry, and changes that need no finding.

mod prefixes;
mod spelling;
mod statements;

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{Code, FileId, Finding, Span, TextEdit};

use crate::cuts::AtMost;
use crate::diagnostics::lints::ambiguous_file;
use crate::diagnostics::safety::{Candidate, Checker, Verdict};
use crate::focus::written_at;
use crate::meaning::Meaning;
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
    /// Record in the configuration that `iri` means `file`.
    Choose { iri: String, file: FileId },
}

/// What can be done at `span`. `findings` are all those of the file, with the spans and fixes of its latest text.
pub fn code_actions(snapshot: &Snapshot, span: Span, findings: &[Finding]) -> Vec<Action> {
    let document = snapshot.document();
    let mut checker = Checker::new(document);
    let mut actions = Vec::new();
    for (index, finding) in findings
        .iter()
        .enumerate()
        .filter(|(_, finding)| finding.span.meets(span))
    {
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
            let candidate = Candidate { finding, fix };
            let verdict = if fix.safe {
                checker.check(&[candidate])
            } else {
                Verdict::Unchecked
            };
            if verdict == Verdict::Harmful && candidate.claims_exact_result() {
                continue;
            }
            add(
                &fix.title,
                verdict == Verdict::Safe,
                Effect::Edit(fix.edits.clone()),
            );
        }
        match finding.code {
            crate::diagnostics::UNRESOLVED_IMPORT => {
                add("Download the missing imports", false, Effect::Fetch)
            }
            ambiguous_file::IMPORT | ambiguous_file::VOCABULARY => {
                for (title, effect) in choices(snapshot, finding) {
                    add(&title, false, effect);
                }
            }
            Code::Inconsistency | Code::UnsatisfiableClass => {
                add(
                    "Explain this contradiction",
                    false,
                    Effect::Explain {
                        offset: finding.span.start,
                    },
                );
            }
            _ => {}
        }
    }
    if let Some(mention) =
        written_at(document, span.start).filter(|mention| mention.term.is_resource())
    {
        let names = Names::of(Meaning::at(snapshot, span.start));
        actions.extend(statements::declarations(&names, &mention));
        actions.extend(spelling::actions(snapshot, &mention));
        let facts = names.meaning.inferred_facts(mention.term);
        if !facts.is_empty()
            && !actions
                .iter()
                .any(|action| matches!(action.effect, Effect::Explain { .. }))
        {
            let title = format!("Explain what is inferred of `{}`", names.term(mention.term));
            actions.push(Action::new(
                title,
                ActionKind::Refactor,
                Effect::Explain { offset: span.start },
            ));
        }
        actions.extend(statements::inferences(&names, &mention, &facts));
    }
    let mut seen = rustc_hash::FxHashSet::default();
    actions.retain(|action| {
        let edits = if let Effect::Edit(edits) = &action.effect {
            edits.clone()
        } else {
            Vec::new()
        };
        seen.insert((action.title.clone(), edits))
    });
    actions
}

fn choices(snapshot: &Snapshot, finding: &Finding) -> Vec<(String, Effect)> {
    /// A longer menu would bury the other actions.
    const MOST_CHOICES: usize = 10;
    let choices = snapshot
        .analysis()
        .and_then(|it| ambiguous_file::choices(it.scope(), finding));
    let Some((iri, files)) = choices else {
        return Vec::new();
    };
    let names = Names::new(snapshot);
    let choice = |file| {
        let title = format!(
            "Use {}, and record that in rdf-lsp.toml",
            names.relative_path(file)
        );
        (
            title,
            Effect::Choose {
                iri: iri.into(),
                file,
            },
        )
    };
    files
        .into_iter()
        .at_most(MOST_CHOICES, "files to choose from")
        .map(choice)
        .collect()
}

/// The action of this kind on the whole file, if it has something to do. It may cost a reading of the file.
pub fn file_action(snapshot: &Snapshot, kind: ActionKind) -> Option<Action> {
    match kind {
        ActionKind::FixAll => {
            let edits = diagnostics::fix_all(snapshot);
            (!edits.is_empty())
                .then(|| Action::new("Apply all safe fixes", kind, Effect::Edit(edits)))
        }
        ActionKind::OrganizePrefixes => prefixes::organize(snapshot.document()),
        ActionKind::QuickFix | ActionKind::Refactor => None,
    }
}

impl Action {
    fn new(title: impl Into<String>, kind: ActionKind, effect: Effect) -> Self {
        Self {
            title: title.into(),
            kind,
            fixes: None,
            is_preferred: false,
            effect,
        }
    }

    fn refactor(title: impl Into<String>, edits: Vec<TextEdit>) -> Self {
        Self::new(title, ActionKind::Refactor, Effect::Edit(edits))
    }
}
