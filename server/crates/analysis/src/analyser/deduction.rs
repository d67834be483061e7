//! Runs a scope's N3 rules in turn with the reasoner, and traces their conclusions back to statements.
//!
//! Rules can see what is absent, so an edit can undo any conclusion. They start anew each time, on a clone of the
//! reasoner.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::Arc;

use rdf_lsp_model::{Cancel, Cancelled, FileId, Graph, Term, Triple};
use rdf_lsp_reason::{Closure, Extension, Proof, Reasoner, Rule};
use rdf_lsp_rules::{Conclusions, Derivation, Facts, Run, rules_of};
use rdf_lsp_syntax::{Document, Options, Syntax};

use crate::Config;
use crate::joined::{Joined, given};

/// A step of the rules takes about as long as this many of the reasoner's.
const REASONER_STEPS_PER_RULE_STEP: u64 = 16;

pub(super) fn deduce(
    reasoner: &Reasoner,
    document: &Document,
    config: &Config,
    cancel: &Cancel,
) -> Result<(Closure, Arc<Conclusions>), Cancelled> {
    let start = reasoner.closure();
    if rules_of(start.asserted()).next().is_none() {
        return Ok((start, Arc::default()));
    }
    let parse = |text: &str| {
        let options = Options {
            file: FileId::NONE,
            syntax: Some(Syntax::N3),
            ..document.options().clone()
        };
        let parsed = Document::new(document.terms().clone(), options, text);
        (!parsed.has_errors()).then(|| parsed.triples().collect())
    };
    let run = Run {
        terms: document.terms(),
        stated: start.asserted(),
        parse: &parse,
        steps: config.rule_steps_limit,
        cancel,
    };
    let mut rounds = Rounds {
        reasoner: reasoner.clone(),
        latest: start.clone(),
        counted_steps: Cell::new(start.steps()),
        earlier: Vec::new(),
        cancel,
    };
    let conclusions = Arc::new(run.apply(&mut rounds)?);
    let reasons = Reasons {
        stated: start.asserted().clone(),
        conclusions: conclusions.clone(),
        rounds: rounds.earlier,
    };
    Ok((rounds.latest.extended(Arc::new(reasons)), conclusions))
}

struct Rounds<'a> {
    reasoner: Reasoner,
    latest: Closure,
    /// Those of `latest` that the rules have been charged for.
    counted_steps: Cell<u64>,
    earlier: Vec<Closure>,
    cancel: &'a Cancel,
}

impl Facts for Rounds<'_> {
    fn matching(
        &self,
        [subject, predicate, object]: [Option<Term>; 3],
    ) -> Box<dyn Iterator<Item = Triple> + '_> {
        self.latest.matching(subject, predicate, object)
    }

    fn assume(&mut self, added: Vec<Triple>) -> Result<(), Cancelled> {
        self.reasoner.assume(added, self.cancel)?;
        self.earlier
            .push(std::mem::replace(&mut self.latest, self.reasoner.closure()));
        self.counted_steps.set(self.latest.steps());
        Ok(())
    }

    fn take_steps(&self) -> usize {
        let counted = self.counted_steps.get();
        let steps = self.latest.steps().saturating_sub(counted) / REASONER_STEPS_PER_RULE_STEP;
        self.counted_steps
            .set(counted + steps * REASONER_STEPS_PER_RULE_STEP);
        steps as usize
    }
}

struct Reasons {
    stated: Graph,
    conclusions: Arc<Conclusions>,
    /// The closure that each round began with. A premise is explained there, or its proof could rest on itself.
    rounds: Vec<Closure>,
}

impl Extension for Reasons {
    fn stated(&self) -> &Graph {
        &self.stated
    }

    fn expand(&self, proof: Proof) -> Proof {
        let mut needed = BTreeMap::new();
        let mut pending = Vec::from_iter(proof.causes());
        while let Some(triple) = pending.pop() {
            let Some(derivation) = self.conclusions.derivations.get(&triple) else {
                continue;
            };
            needed.entry(derivation.order).or_insert_with(|| {
                let premises = [&derivation.rule].into_iter().chain(&derivation.premises);
                let proofs: Vec<Proof> = premises
                    .map(|&premise| self.proof_of(premise, derivation))
                    .collect();
                pending.extend(proofs.iter().flat_map(Proof::causes));
                (triple, proofs)
            });
        }
        let mut joined = Joined::default();
        for (triple, proofs) in needed.into_values() {
            joined.conclude(triple, Rule::N3, proofs);
        }
        joined.end_with(proof)
    }
}

impl Reasons {
    fn proof_of(&self, premise: Triple, derivation: &Derivation) -> Proof {
        let is_given =
            self.stated.contains(premise) || self.conclusions.derivations.contains_key(&premise);
        let inferred = self
            .rounds
            .get(derivation.round)
            .filter(|_| !is_given)
            .and_then(|it| it.explain(premise));
        inferred.unwrap_or_else(|| given(premise))
    }
}
