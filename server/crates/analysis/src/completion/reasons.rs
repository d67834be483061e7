//! Traces the tableau's conclusions back to statements. A justification is costly, and is found on first use.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use parking_lot::Mutex;
use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Graph, Term, Triple};
use rdf_lsp_owl::{Constructor, Expression, Sort};
use rdf_lsp_reason::{Claim, Contradiction, ContradictionKind, Extension, Proof, Rule};
use rdf_lsp_tableau::{Entailment, justify};
use rustc_hash::FxHashMap;

use super::Completion;
use super::axioms::Axioms;
use crate::joined::{Joined, given};

/// There is a proof already, and there may be hundreds of them.
const SHARES_OF_A_SECOND_LOOK: u64 = 256;

/// For each entailment that has been explained, the indexes of the axioms that it needs.
pub(super) type Justifications = Mutex<FxHashMap<Entailment, Vec<usize>>>;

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
        let completion = &self.completion;
        let mut joined = Joined::default();
        let mut has_conclusion = false;
        for cause in proof.causes() {
            if let Some(&index) = self.standing.get(&cause) {
                has_conclusion = true;
                let premises = completion.axioms.as_given(&completion.justification(index));
                joined.conclude(cause, Rule::Tableau, premises);
            }
        }
        let is_mixed = has_conclusion && proof.causes().count() > 1;
        let proof = joined.end_with(proof);
        let Some(&Claim::Triple(claim)) = proof.steps.last().map(|step| &step.claim) else {
            return proof;
        };
        let is_saturations_finding = !has_conclusion && claim.object == owl::NOTHING;
        if (is_mixed || is_saturations_finding)
            && let Some(shorter) = self.with_fewer_causes(claim, &proof)
        {
            return shorter;
        }
        proof
    }

    fn inconsistency(&self) -> Option<Contradiction> {
        let triple = self.completion.inconsistency();
        let triple = triple.filter(|it| self.standing.contains_key(it))?;
        Some(Contradiction {
            kind: ContradictionKind::Inconsistency,
            subject: triple.subject,
            proof: given(triple),
            dependents: Vec::new(),
        })
    }
}

impl Reasons {
    /// Each logic's part of a proof is minimal for that logic, but the tableau may need less than both together.
    fn with_fewer_causes(&self, claim: Triple, proof: &Proof) -> Option<Proof> {
        let axioms = &self.completion.axioms;
        let is_stated = |&index: &usize| {
            axioms.all[index]
                .triples
                .iter()
                .all(|&it| self.stated.contains(it))
        };
        let premises = proof
            .causes()
            .map(|it| axioms.index_of(it).filter(is_stated));
        let mut premises = Vec::from_iter(premises.collect::<Option<BTreeSet<usize>>>()?);
        premises.retain(|&it| {
            axioms.all[it].expression.constructor() != Some(Constructor::Declaration)
        });
        let steps = self.completion.steps_of_a_proof() / SHARES_OF_A_SECOND_LOOK;
        let shorter = axioms.prove(claim, &premises, steps)?;
        (shorter.causes().count() < premises.len()).then_some(shorter)
    }
}

impl Axioms {
    /// A proof of `triple` in one step, from as few of `premises` as it needs.
    pub(super) fn prove(&self, triple: Triple, premises: &[usize], steps: u64) -> Option<Proof> {
        let claim = self.axiom_of(triple)?;
        let needed = justify(&self.terms, &self.expressions(), premises, &claim, steps)?;
        let mut joined = Joined::default();
        joined.conclude(triple, Rule::Tableau, self.as_given(&needed));
        Some(joined.end_with(Proof::default()))
    }

    fn as_given(&self, indexes: &[usize]) -> Vec<Proof> {
        indexes
            .iter()
            .map(|&it| given(self.main_triple(it)))
            .collect()
    }
}

impl Completion {
    fn justification(&self, index: usize) -> Vec<usize> {
        let conclusion = &self.classification.conclusions[index];
        if let Some(known) = self.justifications.lock().get(&conclusion.entailment) {
            return known.clone();
        }
        let premises = conclusion.premises.concat();
        let axioms = self.axioms.expressions();
        let claim = conclusion.entailment.to_axiom();
        let found = justify(
            &self.axioms.terms,
            &axioms,
            &premises,
            &claim,
            self.steps_of_a_proof(),
        );
        let found = found.unwrap_or(premises);
        let mut justifications = self.justifications.lock();
        justifications.insert(conclusion.entailment, found.clone());
        found
    }

    /// So that many hard ones together cost only a few budgets.
    fn steps_of_a_proof(&self) -> u64 {
        self.steps / (1 + self.justifications.lock().len() as u64)
    }

    /// Those whose axioms are all among `axioms`. A finding then stays on its line while other things are edited.
    pub(super) fn justifications_in(&self, axioms: &Axioms) -> Justifications {
        let new_index = |&old: &usize| {
            let new = axioms.index_of(self.axioms.main_triple(old))?;
            (axioms.all[new].expression == self.axioms.all[old].expression).then_some(new)
        };
        let known = self.justifications.lock().clone();
        let kept = known.into_iter().filter_map(|(entailment, old)| {
            Some((
                entailment,
                old.iter().map(new_index).collect::<Option<_>>()?,
            ))
        });
        Mutex::new(kept.collect())
    }

    /// An individual that an inconsistency needs a fact about: if possible, a named one with a type.
    pub(super) fn individual_to_blame(&self) -> Option<Term> {
        let mut candidates = Vec::new();
        for index in self.justification(0) {
            let axiom = &self.axioms.all[index].expression;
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
        let name = |individual| Reverse(self.axioms.terms.as_iri(individual));
        let best = candidates
            .into_iter()
            .max_by_key(|&(is_named, is_typed, it)| (is_named, is_typed, name(it)));
        best.map(|(.., individual)| individual)
    }
}
