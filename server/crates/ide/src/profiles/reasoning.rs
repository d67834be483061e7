//! Says how much of what follows from an ontology is known.

use rdf_lsp_analysis::{Completeness, Snapshot, Verdict};
use rdf_lsp_reason::{Closure, Level};

use super::axioms;

const CAVEAT: &str = "so a contradiction may go unnoticed";

pub(super) fn in_words(snapshot: &Snapshot) -> String {
    let closure = snapshot.closure();
    let Some(analysis) = snapshot.analysis() else {
        return "still working".into();
    };
    match analysis.completeness() {
        _ if closure.level() != Level::Owl => format!("OWL's axioms are not used, {CAVEAT}"),
        _ if closure.is_truncated() => format!("stopped at its limit, {CAVEAT}"),
        Completeness::NotTried | Completeness::NotNeeded => of_saturation(closure),
        Completeness::TooLarge => format!(
            "too large for `limits.tableau-steps`; {}",
            of_saturation(closure)
        ),
        Completeness::Working(_) => "still working".into(),
        Completeness::Done(verdict) => of_tableau(verdict, closure, analysis.scope().is_complete()),
    }
}

fn of_saturation(closure: &Closure) -> String {
    match closure.partly_used_axioms().len() {
        0 => "every axiom is fully used".into(),
        count => format!("{} not fully used, {CAVEAT}", axioms(count)),
    }
}

fn of_tableau(verdict: &Verdict, closure: &Closure, has_all_imports: bool) -> String {
    if verdict.undecided > 0 {
        let plural = if verdict.undecided == 1 { "" } else { "s" };
        format!(
            "{} question{plural} undecided within `limits.tableau-steps`, {CAVEAT}",
            verdict.undecided
        )
    } else if verdict.left_out > 0 {
        format!("{} not fully used, {CAVEAT}", axioms(verdict.left_out))
    } else if !verdict.is_exact {
        format!("a data range or a property's axioms are beyond what can be decided, {CAVEAT}")
    } else if !has_all_imports {
        format!("imports are missing, {CAVEAT}")
    } else if closure.contradictions().is_empty() {
        "consistent and fully classified".into()
    } else {
        "every axiom is fully used".into()
    }
}
