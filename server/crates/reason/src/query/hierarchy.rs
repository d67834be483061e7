//! Walks the hierarchy of classes for questions about it.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Queries, is_name};
use crate::concept::Concept;
use crate::table::reach;

/// An expression that is written more often than this is listed as an object only where a class in question states it.
/// Each class under it would otherwise be listed under every copy, which is quadratic and says nothing new.
const MOST_COPIES: usize = 8;

/// The predicates whose objects are listed in that way.
const CLASS_PREDICATES: [Term; 5] = [
    rdf::TYPE,
    rdfs::SUB_CLASS_OF,
    owl::EQUIVALENT_CLASS,
    rdfs::DOMAIN,
    rdfs::RANGE,
];

impl Queries<'_> {
    /// Every name of every member.
    pub fn members_of(&self, class: Concept) -> Vec<Term> {
        let type_sets = self
            .classes
            .descendants([class])
            .into_iter()
            .filter(|concept| concept.term().is_none());
        type_sets
            .flat_map(|type_set| self.individuals.members(type_set))
            .flat_map(|term| self.individuals.names(term))
            .collect()
    }

    pub(super) fn terms_above(&self, concepts: impl IntoIterator<Item = Concept>) -> Vec<Term> {
        self.terms_for(&self.classes.ancestors(concepts))
    }

    /// Whether a triple that holds is among those listed for its subject. Every pattern must agree with that list.
    pub fn is_listed(&self, triple: Triple) -> bool {
        if !triple.object.is_blank()
            || !CLASS_PREDICATES.contains(&triple.predicate)
            || self.input.asserted().contains(triple)
        {
            return true;
        }
        self.matching(Some(triple.subject), Some(triple.predicate), None)
            .any(|listed| listed == triple)
    }

    /// All the names and blank nodes that stand for the concepts, as subjects.
    pub(super) fn all_terms_for(&self, concepts: &[Concept]) -> Vec<Term> {
        let terms_of = |&concept: &Concept| {
            concept
                .term()
                .into_iter()
                .chain(self.classes.blank_nodes(concept))
        };
        concepts.iter().flat_map(terms_of).collect()
    }

    /// The names and blank nodes that stand for the concepts, as objects.
    pub(super) fn terms_for(&self, concepts: &[Concept]) -> Vec<Term> {
        let mut terms = Vec::new();
        let mut common = FxHashSet::default();
        for &concept in concepts {
            terms.extend(concept.term());
            let count = terms.len();
            terms.extend(self.classes.blank_nodes(concept).take(MOST_COPIES + 1));
            if terms.len() > count + MOST_COPIES {
                terms.truncate(count);
                common.insert(concept);
            }
        }
        for index in (0..terms.len()).filter(|_| !common.is_empty()) {
            let term = terms[index];
            let stated = [rdfs::SUB_CLASS_OF, owl::EQUIVALENT_CLASS]
                .map(|predicate| self.input.told().objects(term, predicate));
            terms.extend(
                stated
                    .into_iter()
                    .flatten()
                    .filter(|&copy| common.contains(&self.classes.concept_of(copy))),
            );
        }
        terms
    }

    /// The class and those on a cycle with it.
    pub(super) fn equivalent_classes(&self, class: Concept) -> Vec<Concept> {
        if !class.is_top() && self.classes.children(class).next().is_none() {
            return vec![class];
        }
        let mut below: FxHashMap<Concept, Vec<Concept>> = FxHashMap::default();
        let above = self.classes.ancestors([class]);
        if !above
            .iter()
            .any(|&concept| self.classes.above(concept).contains(&class))
        {
            return vec![class];
        }
        for concept in above {
            self.classes
                .above(concept)
                .into_iter()
                .for_each(|parent| below.entry(parent).or_default().push(concept));
        }
        reach([class], |concept| {
            below.remove(&concept).unwrap_or_default()
        })
    }

    /// The concepts directly below. Those that are below `top` without saying are looked for among all classes.
    pub(super) fn below(&self, concept: Concept, top: Concept) -> Vec<Concept> {
        let is_root = |&term: &Term| {
            let is_named = |&parent: &Concept| is_name(parent) && !parent.is_top();
            let class = self.classes.concept_of(term);
            self.classes.top_of(class) == Some(top)
                && !self.classes.stated_parents(class).iter().any(is_named)
        };
        let mut below: Vec<Concept> = self.classes.children(concept).collect();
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
