//! Walks the hierarchy of classes for questions about it.

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::{owl, rdfs};
use rustc_hash::{FxHashMap, FxHashSet};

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
        !(self.is_active(wide) && self.is_classified(narrow)) && self.ancestors([narrow]).contains(&wide)
    }

    /// Every name of every member.
    pub fn members_of(&self, class: Concept) -> Vec<Term> {
        let profiles = self.descendants([class]).into_iter().filter(|concept| concept.term().is_none());
        profiles.flat_map(|profile| self.individuals.members.of(profile)).flat_map(|term| self.names(term)).collect()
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
            let stated =
                [rdfs::SUB_CLASS_OF, owl::EQUIVALENT_CLASS].map(|predicate| self.told.objects(term, predicate));
            terms.extend(stated.into_iter().flatten().filter(|&copy| common.contains(&self.concept_of(copy))));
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
        if !above.iter().any(|&concept| self.above(concept).any(|parent| parent == class)) {
            return vec![class];
        }
        for concept in above {
            self.above(concept).for_each(|parent| below.entry(parent).or_default().push(concept));
        }
        reach([class], |concept| below.remove(&concept).unwrap_or_default())
    }

    /// The named classes above `start` that are above no other, its equivalents aside.
    pub(super) fn nearest_above(&self, start: Concept, equivalents: &[Concept]) -> Vec<Term> {
        let found = self.first_names(start, equivalents, |concept| self.above(concept).collect());
        self.without(found, |_, wide| wide)
    }

    pub(super) fn nearest_below(&self, start: Concept) -> Vec<Term> {
        let is_root = |&term: &Term| {
            let is_named = |parent: &Concept| parent.term().is_some_and(Term::is_iri) && !parent.is_top();
            let class = self.concept_of(term);
            self.top_of(class) == Some(start) && !self.stated_parents(class).iter().any(is_named)
        };
        let found = self.first_names(start, &self.equivalent_classes(start), |concept| {
            let roots = concept.is_top().then(|| self.members_of(Concept::CLASS)).into_iter().flatten().filter(is_root);
            self.classes.children.of(concept).chain(roots.map(Concept::named)).collect()
        });
        self.without(found, |narrow, _| narrow)
    }

    fn above(&self, concept: Concept) -> impl Iterator<Item = Concept> + use<'_> {
        self.parents(concept).iter().copied().chain(self.top_of(concept))
    }

    fn first_names(&self, start: Concept, skipped: &[Concept], next: impl Fn(Concept) -> Vec<Concept>) -> Vec<Concept> {
        let skipped: FxHashSet<&Concept> = skipped.iter().collect();
        let is_name = |concept: &Concept| concept.term().is_some_and(Term::is_iri) && !skipped.contains(concept);
        let mut found = reach([start], |concept| if is_name(&concept) { Vec::new() } else { next(concept) });
        found.retain(is_name);
        found
    }

    /// Of each two classes of which one is strictly under the other, drops the one that `farther` picks.
    fn without(&self, classes: Vec<Concept>, farther: impl Fn(Concept, Concept) -> Concept) -> Vec<Term> {
        let mut kept: FxHashSet<Concept> = classes.iter().copied().collect();
        let mut pairs = FxHashSet::default();
        for &narrow in classes.iter().filter(|_| classes.len() > 1) {
            pairs
                .extend(self.ancestors([narrow]).into_iter().filter(|it| kept.contains(it)).map(|wide| (narrow, wide)));
        }
        for &(narrow, wide) in pairs.iter().filter(|&&(narrow, wide)| !pairs.contains(&(wide, narrow))) {
            kept.remove(&farther(narrow, wide));
        }
        classes.into_iter().filter(|class| kept.contains(class)).filter_map(Concept::term).collect()
    }
}
