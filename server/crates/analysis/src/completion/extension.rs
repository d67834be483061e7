//! Gives the tableau's conclusions to saturation, which lists them and infers from them like any others.

use std::sync::Arc;

use rdf_lsp_model::vocab::{owl, rdfs};
use rdf_lsp_model::{Cancel, Cancelled, Graph, Triple};
use rdf_lsp_reason::{Closure, Reasoner};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Completion;
use super::reasons::Reasons;

/// A second reasoner, which is given the conclusions beside the statements.
pub(super) struct Assuming {
    reasoner: Reasoner,
    stated: Graph,
    assumed: FxHashSet<Triple>,
    /// What it took to add the conclusions to the first reasoner.
    steps_to_start: u64,
}

impl Completion {
    /// `saturated` with the conclusions whose premises it still states, and all that follows from them.
    pub(super) fn extend(
        self: &Arc<Self>,
        assuming: &mut Option<Assuming>,
        reasoner: &Reasoner,
        saturated: Closure,
        cancel: &Cancel,
    ) -> Result<Closure, Cancelled> {
        let stated = saturated.asserted();
        let standing = self.standing_in(stated);
        let reasons = Arc::new(Reasons {
            stated: stated.clone(),
            completion: self.clone(),
            standing: standing.iter().copied().collect(),
        });
        if standing.is_empty() || self.inconsistency().is_some() {
            *assuming = None;
            return Ok(saturated.extended(reasons));
        }
        let triples = standing.into_iter().map(|(triple, _)| triple);
        let (empty_properties, others): (Vec<Triple>, Vec<Triple>) = triples.partition(|it| {
            matches!(
                it.object,
                owl::BOTTOM_OBJECT_PROPERTY | owl::BOTTOM_DATA_PROPERTY
            )
        });
        let mut extended = assume(assuming, reasoner, stated, others, cancel)?;
        let without_empty_properties = extended.closure();
        if empty_properties.is_empty() {
            return Ok(without_empty_properties.extended(reasons));
        }
        // A property is mostly empty because a class is, and is not to be given as the cause of that.
        extended.assume(empty_properties, cancel)?;
        let closure = extended.closure().extended(reasons);
        Ok(closure.with_contradictions_of(&without_empty_properties))
    }

    /// The news that `stated` has the premises of, and does not state itself.
    fn standing_in(&self, stated: &Graph) -> Vec<(Triple, usize)> {
        let mut standing = self.news.clone();
        standing.retain(|&(triple, _)| !stated.contains(triple));
        if standing.is_empty() {
            return standing;
        }
        let removed: FxHashSet<Triple> =
            self.axioms.change_to(stated).removed.into_iter().collect();
        if removed.is_empty() {
            return standing;
        }
        let is_gone = |&axiom: &usize| {
            self.axioms.all[axiom]
                .triples
                .iter()
                .any(|it| removed.contains(it))
        };
        // Many conclusions share one list.
        let mut verdicts = FxHashMap::default();
        let mut is_whole = |premises: &Arc<[usize]>| {
            let verdict = verdicts.entry(premises.as_ptr());
            *verdict.or_insert_with(|| !premises.iter().any(is_gone))
        };
        let justifications = self.justifications.lock();
        standing.retain(|&(_, index)| {
            let conclusion = &self.classification.conclusions[index];
            match justifications.get(&conclusion.entailment) {
                Some(justification) => !justification.iter().any(is_gone),
                None => conclusion.premises.iter().all(&mut is_whole),
            }
        });
        standing
    }
}

fn assume(
    kept: &mut Option<Assuming>,
    reasoner: &Reasoner,
    stated: &Graph,
    conclusions: Vec<Triple>,
    cancel: &Cancel,
) -> Result<Reasoner, Cancelled> {
    let is_emptiness =
        |it: &Triple| (it.predicate, it.object) == (rdfs::SUB_CLASS_OF, owl::NOTHING);
    let (empty, others): (Vec<Triple>, Vec<Triple>) =
        conclusions.into_iter().partition(is_emptiness);
    // The first reasoner's steps tell what the edit would cost the second.
    kept.take_if(|it| {
        it.steps_to_start < reasoner.steps() && !it.stated.changes_since(stated).is_empty()
    });
    let assuming = match kept {
        Some(assuming) => {
            assuming.follow(stated, others, cancel)?;
            assuming
        }
        None => kept.insert(Assuming::start(reasoner, stated, others, cancel)?),
    };
    // Each that is assumed is a finding, so one that follows from an earlier or a later one is left to saturation.
    let (_, mut roots) = assume_unknown(&assuming.reasoner, empty, cancel)?;
    roots.reverse();
    Ok(assume_unknown(&assuming.reasoner, roots, cancel)?.0)
}

impl Assuming {
    fn start(
        first: &Reasoner,
        stated: &Graph,
        conclusions: Vec<Triple>,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let mut reasoner = first.clone();
        let assumed = conclusions.iter().copied().collect();
        reasoner.assume(conclusions, cancel)?;
        Ok(Self {
            steps_to_start: reasoner.steps().saturating_sub(first.steps()),
            reasoner,
            stated: stated.clone(),
            assumed,
        })
    }

    /// None of `conclusions` is in `stated`. The change is taken in even if the work is cancelled.
    fn follow(
        &mut self,
        stated: &Graph,
        conclusions: Vec<Triple>,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let assumed: FxHashSet<Triple> = conclusions.iter().copied().collect();
        let mut change = stated.changes_since(&self.stated);
        change.added.extend(conclusions);
        change
            .added
            .retain(|&it| !self.assumed.contains(&it) && !self.stated.contains(it));
        change.removed.extend(&self.assumed);
        change
            .removed
            .retain(|&it| !assumed.contains(&it) && !stated.contains(it));
        self.stated = stated.clone();
        self.assumed = assumed;
        self.reasoner.apply(&change, cancel)
    }
}

/// Assumes that each class is empty, unless that already follows. Gives those that did not.
fn assume_unknown(
    reasoner: &Reasoner,
    empty: Vec<Triple>,
    cancel: &Cancel,
) -> Result<(Reasoner, Vec<Triple>), Cancelled> {
    let mut reasoner = reasoner.clone();
    let mut assumed = Vec::new();
    for triple in empty {
        if !reasoner.closure().is_unsatisfiable(triple.subject) {
            reasoner.assume(vec![triple], cancel)?;
            assumed.push(triple);
        }
    }
    Ok((reasoner, assumed))
}
