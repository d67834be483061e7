//! Puts the proofs of two logics together.

use rdf_lsp_model::Triple;
use rdf_lsp_reason::{Claim, Proof, Rule, Step};
use rustc_hash::FxHashMap;

/// Several proofs as one, in which each statement and each conclusion stands once.
#[derive(Default)]
pub(crate) struct Joined {
    steps: Vec<Step>,
    places: FxHashMap<Triple, usize>,
}

impl Joined {
    /// The place of the proof's last step.
    pub fn append(&mut self, proof: Proof) -> Option<usize> {
        let mut moved = Vec::new();
        for mut step in proof.steps {
            let next = self.steps.len();
            let place = match (&step.claim, step.rule) {
                (&Claim::Triple(triple), None) => *self.places.entry(triple).or_insert(next),
                _ => next,
            };
            if place == next {
                step.premises
                    .iter_mut()
                    .for_each(|premise| *premise = moved[*premise]);
                self.steps.push(step);
            }
            moved.push(place);
        }
        moved.pop()
    }

    /// Adds a step by which `triple` follows from what `premises` prove. Later proofs may take it as given.
    pub fn conclude(&mut self, triple: Triple, rule: Rule, premises: Vec<Proof>) {
        let premises = premises
            .into_iter()
            .filter_map(|proof| self.append(proof))
            .collect();
        self.places.insert(triple, self.steps.len());
        self.steps.push(Step {
            claim: Claim::Triple(triple),
            rule: Some(rule),
            premises,
        });
    }

    pub fn end_with(mut self, proof: Proof) -> Proof {
        self.append(proof);
        Proof { steps: self.steps }
    }
}

/// The proof of a triple that is given.
pub(crate) fn given(triple: Triple) -> Proof {
    let step = Step {
        claim: Claim::Triple(triple),
        rule: None,
        premises: Vec::new(),
    };
    Proof { steps: vec![step] }
}
