//! Says how much of what follows from a file is known, for its status, its ontology's hover and `check`'s summary.

use rdf_lsp_analysis::{Analysis, Completeness, Snapshot};
use rdf_lsp_model::Triple;
use rdf_lsp_model::vocab::{rdf, swrl};
use rdf_lsp_reason::{ContradictionKind, Level};

use crate::Names;

/// Of missing imports and of axioms. The rest are counted.
const MOST_NAMED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum VerdictKind {
    Inconsistent,
    Undecided,
    Incomplete,
    Working,
    /// Only contradictions were looked for.
    Consistent,
    Classified,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    pub kind: VerdictKind,
    /// A sentence without its capital and stop. Users' text is in backticks.
    pub text: String,
}

pub fn verdict(snapshot: &Snapshot) -> Verdict {
    let (kind, text) = match snapshot.analysis().filter(|_| snapshot.is_current()) {
        Some(analysis) => judge(snapshot, analysis),
        None => (VerdictKind::Working, "still working".into()),
    };
    Verdict { kind, text }
}

fn judge(snapshot: &Snapshot, analysis: &Analysis) -> (VerdictKind, String) {
    let completeness = analysis.completeness();
    let mut contradictions = analysis.closure().contradictions().iter();
    let is_inconsistent = contradictions
        .any(|it| it.kind == ContradictionKind::Inconsistency && !completeness.denies(it));
    let is_classified = match completeness {
        Completeness::Working(_) => return (VerdictKind::Working, "still working".into()),
        _ if is_inconsistent => return (VerdictKind::Inconsistent, "inconsistent".into()),
        Completeness::TooLarge => {
            let text = "undecided, since it is too large for `limits.tableau-steps`";
            return (VerdictKind::Undecided, text.into());
        }
        Completeness::Done(verdict) if verdict.undecided > 0 => {
            let questions = counted(verdict.undecided, "question is", "questions are");
            let text = format!("{questions} undecided within `limits.tableau-steps`");
            return (VerdictKind::Undecided, text);
        }
        Completeness::Done(verdict) => verdict.is_classified,
        _ => true,
    };
    let gaps = gaps(&Names::new(snapshot), analysis);
    if !gaps.is_empty() {
        let text = format!("incomplete, since {}", gaps.join(", and "));
        (VerdictKind::Incomplete, text)
    } else if is_classified {
        (
            VerdictKind::Classified,
            "consistent and fully classified".into(),
        )
    } else {
        (VerdictKind::Consistent, "consistent".into())
    }
}

/// The reasons that more may follow.
fn gaps(names: &Names<'_>, analysis: &Analysis) -> Vec<String> {
    let closure = analysis.closure();
    let scope = analysis.scope();
    let mut gaps = Vec::new();
    let reason = match analysis.completeness() {
        _ if closure.level() != Level::Owl => Some("OWL's axioms are not used at this level"),
        _ if closure.is_truncated() => Some("inference stopped at `limits.inferred-triples`"),
        Completeness::TurnedOff => Some("some axioms need the level `owl`"),
        Completeness::BesideRules => Some("the tableau does not run beside N3 rules"),
        Completeness::Done(verdict) if verdict.has_guessed => {
            Some("a data range, such as one with a pattern, is only taken to have values")
        }
        _ => None,
    };
    gaps.extend(reason.map(String::from));

    let mut missing: Vec<_> = scope.missing().iter().map(|it| it.iri).collect();
    missing.dedup();
    if !missing.is_empty() {
        let imports = counted(missing.len(), "import is", "imports are");
        let named = first_of(&missing, |iri| {
            format!("`{}`", closure.terms().as_iri(iri).unwrap_or_default())
        });
        gaps.push(format!("{imports} missing ({named})"));
    }
    if scope.files().iter().any(|it| it.document().has_errors()) {
        gaps.push("some statements have syntax errors".into());
    }

    let mut partly_used: Vec<Triple> = match analysis.completeness() {
        Completeness::Done(verdict) => verdict.partly_used.clone(),
        _ => closure
            .asserted()
            .matching(None, Some(rdf::TYPE), Some(swrl::IMP))
            .collect(),
    };
    // The closure also has those of built-in vocabularies, and of other files if it is shared.
    partly_used.retain(|&it| scope.files().iter().any(|file| file.graph().contains(it)));
    if !partly_used.is_empty() {
        let axioms = counted(partly_used.len(), "statement is", "statements are");
        let place_of = |triple| match names.snapshot().places_of(triple).first() {
            Some(&place) => format!("`{}`", names.place(place)),
            None => format!("`{}`", names.triple(triple)),
        };
        let places = first_of(&partly_used, place_of);
        gaps.push(format!("{axioms} outside OWL 2 DL or left out ({places})"));
    }
    gaps
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

fn first_of<T: Copy>(all: &[T], name: impl Fn(T) -> String) -> String {
    let mut named: Vec<String> = all.iter().take(MOST_NAMED).map(|&it| name(it)).collect();
    if all.len() > MOST_NAMED {
        named.push("…".into());
    }
    named.join(", ")
}
