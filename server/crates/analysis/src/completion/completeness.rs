use std::sync::Arc;

use rdf_lsp_model::{Term, Triple};
use rdf_lsp_reason::{Contradiction, ContradictionKind};
use rustc_hash::FxHashSet;

use super::axioms::Axioms;

/// What is known about the conclusions that a closure may lack.
#[derive(Clone)]
pub enum Completeness {
    /// The level is below OWL's, or saturation stopped at its limit.
    NotTried,
    /// No axiom needs a proof by cases or by refutation.
    NotNeeded,
    /// Some axiom does, and the level is `owl-fast`.
    TurnedOff,
    /// Some axiom does, and there are N3 rules.
    BesideRules,
    /// Only to read the axioms would use up the budget.
    TooLarge,
    /// With the verdict on an earlier text, if there is one.
    Working(Option<Arc<Verdict>>),
    Done(Arc<Verdict>),
}

pub struct Verdict {
    /// The questions that the budget did not last for.
    pub undecided: usize,
    /// The main triples of the axioms that are outside OWL 2 DL or were left out, and the statements that are no axiom.
    pub partly_used: Vec<Triple>,
    /// Whether a data range was only taken to have values.
    pub has_guessed: bool,
    /// Whether more was looked for than contradictions.
    pub is_classified: bool,
    pub(super) axioms: Arc<Axioms>,
    pub(super) has_model: bool,
    pub(super) satisfiable: FxHashSet<Term>,
}

impl Completeness {
    /// Whether the Direct Semantics is proved to have no such contradiction.
    pub fn denies(&self, contradiction: &Contradiction) -> bool {
        let (Self::Done(verdict) | Self::Working(Some(verdict))) = self else {
            return false;
        };
        let has_model = match contradiction.kind {
            ContradictionKind::Inconsistency => verdict.has_model,
            ContradictionKind::UnsatisfiableClass => {
                verdict.has_model && verdict.satisfiable.contains(&contradiction.subject)
            }
        };
        has_model
            && !verdict.has_guessed
            && verdict.partly_used.is_empty()
            && verdict.axioms.covers(contradiction.proof.causes())
    }
}
