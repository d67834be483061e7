//! Walks the hierarchy of classes for questions about it.

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::{owl, rdfs};
use rustc_hash::{FxHashMap, FxHashSet};

use super::taxonomy::is_name;
use crate::concept::Concept;
use crate::state::State;
use crate::table::reach;

/// An expression that is written more often than this is listed only where a class in question states it.
const MOST_COPIES: usize = 8;

impl State {
    pub fn is_under(&self, narrow: Concept, wide: Concept) -> bool {
        if narrow == wide || wide == Concept::RESOURCE || self.labels(narrow).has(wide) {
            return true;
        }
        !(self.is_active(wide) && self.is_classified(narrow))
            && self.ancestors([narrow]).contains(&wide)
    }

    /// Every name of every member.
    pub fn members_of(&self, class: Concept) -> Vec<Term> {
        let profiles = self
            .descendants([class])
            .into_iter()
            .filter(|concept| concept.term().is_none());
        profiles
            .flat_map(|profile| self.individuals.members.of(profile))
            .flat_map(|term| self.names(term))
            .collect()
    }

    pub(super) fn terms_above(&self, concepts: impl IntoIterator<Item = Concept>) -> Vec<Term> {
        self.terms_for(&self.ancestors(concepts))
    }

    /// The names and blank nodes that stand for the concepts.
    pub(super) fn terms_for(&self, concepts: &[Concept]) -> Vec<Term> {
        let (mut terms, mut common) = (Vec::new(), FxHashSet::default());
        for &concept in concepts {
            terms.extend(concept.term());
            let count = terms.len();
            terms.extend(self.classes.written.of(concept).take(MOST_COPIES + 1));
            if terms.len() > count + MOST_COPIES {
                terms.truncate(count);
                common.insert(concept);
            }
        }
        for index in (0..terms.len()).filter(|_| !common.is_empty()) {
            let term = terms[index];
            let stated = [rdfs::SUB_CLASS_OF, owl::EQUIVALENT_CLASS]
                .map(|predicate| self.told.objects(term, predicate));
            terms.extend(
                stated
                    .into_iter()
                    .flatten()
                    .filter(|&copy| common.contains(&self.concept_of(copy))),
            );
        }
        terms
    }

    /// The class and those on a cycle with it.
    pub(super) fn equivalent_classes(&self, class: Concept) -> Vec<Concept> {
        if !class.is_top() && self.classes.children.of(class).next().is_none() {
            return vec![class];
        }
        let mut below: FxHashMap<Concept, Vec<Concept>> = FxHashMap::default();
        let above = self.ancestors([class]);
        if !above
            .iter()
            .any(|&concept| self.above(concept).contains(&class))
        {
            return vec![class];
        }
        for concept in above {
            self.above(concept)
                .into_iter()
                .for_each(|parent| below.entry(parent).or_default().push(concept));
        }
        reach([class], |concept| {
            below.remove(&concept).unwrap_or_default()
        })
    }

    pub(super) fn above(&self, concept: Concept) -> Vec<Concept> {
        self.parents(concept)
            .iter()
            .copied()
            .chain(self.top_of(concept))
            .collect()
    }

    /// The concepts directly below. Those that are below `top` without saying are looked for among all classes.
    pub(super) fn below(&self, concept: Concept, top: Concept) -> Vec<Concept> {
        let is_root = |&term: &Term| {
            let is_named = |&parent: &Concept| is_name(parent) && !parent.is_top();
            let class = self.concept_of(term);
            self.top_of(class) == Some(top) && !self.stated_parents(class).iter().any(is_named)
        };
        let mut below: Vec<Concept> = self.classes.children.of(concept).collect();
        if concept.is_top() {
            below.extend(
                self.members_of(Concept::CLASS)
                    .into_iter()
                    .filter(is_root)
                    .map(Concept::named),
            );
        }
        below
    }
}
