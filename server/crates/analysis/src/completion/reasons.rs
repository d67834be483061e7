//! Traces the tableau's conclusions back to statements. A justification is costly, and is found on first use.

use std::sync::Arc;

use rdf_lsp_model::{Graph, Term, Triple};
use rdf_lsp_owl::{Constructor, Expression, Sort};
use rdf_lsp_reason::{Contradiction, ContradictionKind, Extension, Proof, Rule};
use rdf_lsp_tableau::justify;
use rustc_hash::FxHashMap;

use super::{Completion, expressions};
use crate::joined::{Joined, given};

pub(super) struct Reasons {
    pub stated: Graph,
    pub completion: Arc<Completion>,
    /// The index of each conclusion that the closure was given.
    pub standing: FxHashMap<Triple, usize>,
}

impl Extension for Reasons {
    fn stated(&self) -> &Graph {
        &self.stated
    }

    fn expand(&self, proof: Proof) -> Proof {
        let mut joined = Joined::default();
        for cause in proof.causes() {
            let Some(&index) = self.standing.get(&cause) else {
                continue;
            };
            let axioms = self.completion.justification(index).into_iter();
            let premises = axioms.map(|axiom| given(self.completion.axioms[axiom].triples[0]));
            joined.conclude(cause, Rule::Tableau, premises.collect());
        }
        joined.end_with(proof)
    }

    fn inconsistency(&self) -> Option<Contradiction> {
        let triple = self.completion.inconsistency()?;
        Some(Contradiction {
            kind: ContradictionKind::Inconsistency,
            subject: triple.subject,
            proof: given(triple),
            dependents: Vec::new(),
        })
    }
}

impl Completion {
    fn justification(&self, index: usize) -> Vec<usize> {
        if let Some(known) = self.justifications.lock().get(&index) {
            return known.clone();
        }
        let (_, conclusion) = &self.conclusions[index];
        let axioms = expressions(&self.axioms);
        // So that many hard ones together cost only a few budgets.
        let steps = self.steps / (1 + self.justifications.lock().len() as u64);
        let found = justify(
            &self.terms,
            &axioms,
            &conclusion.premises,
            conclusion.entailment,
            steps,
        );
        self.justifications.lock().insert(index, found.clone());
        found
    }

    /// An individual that an inconsistency needs a fact about: if possible, a named one with a type.
    pub(super) fn individual_to_blame(&self) -> Option<Term> {
        let mut candidates = Vec::new();
        for index in self.justification(0) {
            let axiom = &self.axioms[index].expression;
            let is_typed = axiom.constructor() == Some(Constructor::ClassAssertion);
            let first = axiom
                .arguments()
                .iter()
                .find_map(|argument| match argument {
                    Expression::Term(Sort::Individual, individual) => Some(*individual),
                    _ => None,
                });
            candidates.extend(first.map(|individual| (individual.is_iri(), is_typed, individual)));
        }
        let best = candidates
            .into_iter()
            .max_by_key(|&(is_named, is_typed, _)| (is_named, is_typed));
        best.map(|(.., individual)| individual)
    }
}
