//! The answers that one prover gave. They are kept or dropped together after an edit.

use std::ptr::from_ref;
use std::sync::Arc;

use rdf_lsp_model::Term;
use rdf_lsp_owl::Expression;
use rustc_hash::FxHashMap;

use crate::Entailment;
use crate::footprint::Footprint;
use crate::theory::{Property, Source};

/// What a question is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Consistency,
    Class(Term),
    Property(Property),
    /// Their types, and which are the same.
    Individuals,
}

#[derive(Clone, Default)]
pub(super) struct Answers {
    pub decided: Vec<Subject>,
    /// A subject stands once for each question that the steps did not last for.
    pub undecided: Vec<Subject>,
    /// Each with the premises that are not common to all.
    pub conclusions: Vec<(Entailment, Arc<[Source]>)>,
    /// The classes that a model was seen of.
    pub satisfiable: Vec<Term>,
}

pub(super) struct Part {
    pub answers: Answers,
    pub common_premises: Arc<[Source]>,
    pub footprint: Arc<Footprint>,
    pub has_guessed: bool,
}

/// How one list of axioms became another.
pub(super) struct Edit<'a> {
    /// For each old axiom, its index among the new ones.
    new_indexes: Vec<Option<Source>>,
    /// Those that were added or removed.
    pub changed: Vec<&'a Expression>,
}

impl<'a> Edit<'a> {
    pub fn between(old: &[&'a Expression], new: &[&'a Expression]) -> Self {
        // Most are the very same, and need not be compared.
        let by_address: FxHashMap<*const Expression, Source> = new
            .iter()
            .enumerate()
            .map(|(index, &it)| (from_ref(it), index))
            .collect();
        let find = |&axiom: &&Expression| by_address.get(&from_ref(axiom)).copied();
        let mut new_indexes: Vec<Option<Source>> = old.iter().map(find).collect();
        let mut is_kept = vec![false; new.len()];
        new_indexes
            .iter()
            .flatten()
            .for_each(|&it| is_kept[it] = true);

        let others = (0..new.len()).filter(|&it| !is_kept[it]);
        let by_value: FxHashMap<&Expression, Source> = others.map(|it| (new[it], it)).collect();
        let mut changed = Vec::new();
        for (&axiom, index) in old.iter().zip(&mut new_indexes) {
            *index = index.or_else(|| by_value.get(axiom).copied());
            match *index {
                Some(index) => is_kept[index] = true,
                None => changed.push(axiom),
            }
        }
        let added = by_value.into_iter().filter(|&(_, index)| !is_kept[index]);
        changed.extend(added.map(|(axiom, _)| axiom));
        Self {
            new_indexes,
            changed,
        }
    }

    /// `None` if one of the axioms is gone.
    pub fn renumber(&self, sources: &[Source]) -> Option<Arc<[Source]>> {
        sources.iter().map(|&it| self.new_indexes[it]).collect()
    }
}

impl Part {
    /// The part with the new indexes of its premises. `None` if one of them is gone.
    pub fn after(&self, edit: &Edit<'_>) -> Option<Self> {
        let mut answers = self.answers.clone();
        // Neighbours share their premises, and are to go on sharing them.
        for run in answers
            .conclusions
            .chunk_by_mut(|a, b| Arc::ptr_eq(&a.1, &b.1))
        {
            let premises = edit.renumber(&run[0].1)?;
            run.iter_mut().for_each(|it| it.1 = premises.clone());
        }
        Some(Self {
            answers,
            common_premises: edit.renumber(&self.common_premises)?,
            footprint: self.footprint.clone(),
            has_guessed: self.has_guessed,
        })
    }
}
