//! What holds of each term as an individual.
//!
//! Its classes are one shared *type set*, which is classified like any class. Literals are individuals too, and are
//! compared by value. One that is ill-typed has no value, and nothing follows from it.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::sync::Arc;

use rdf_lsp_model::xsd::{self, Value};
use rdf_lsp_model::{Term, Terms, Triple};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::Classes;
use super::equality::Equality;
use crate::concept::{Concept, Labels};
use crate::table::{Pairs, Table, short_list};
use crate::work::{self, Work};

#[derive(Clone)]
pub struct Individuals {
    terms: Arc<Terms>,
    equality: Equality,
    /// Only the representative of several equal names has a type set.
    records: Table<Term, Record>,
    members: Pairs<Concept, Term>,
    assertions: Table<Term, Option<Arc<Assertions>>>,
    /// Literals and the holders of keys, by the hash of their values. An entry may be outdated, and is checked on use.
    by_value: Pairs<u32, Term>,
    /// For an individual, a key for which it has more combinations of values than were indexed.
    cut_keys: rpds::HashTrieMapSync<Term, Triple>,
    has_literal_nominals: bool,
    /// Those with many edges wait for the others, so that they are gone over less often.
    queues: [VecDeque<Term>; 2],
}

/// Each assertion, and how many axioms make it.
type Assertions = Vec<(Assertion, u32)>;

#[derive(Clone, Copy, Default)]
struct Record {
    type_set: Option<Concept>,
    is_queued: bool,
    /// Whether its neighbours must look at it again.
    is_fresh: bool,
    /// Whether something known of it rests on its neighbours.
    depends_on_neighbours: bool,
    is_hub: bool,
}

/// What an axiom with another subject says of an individual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Assertion {
    Member(Concept, Triple),
    /// The position among the individuals that one triple makes different.
    Different(Triple, u32),
    /// The class of only this individual.
    Nominal(Concept),
    /// An expression uses it as a class.
    Class,
}

impl Individuals {
    pub(super) fn new(terms: Arc<Terms>) -> Self {
        Self {
            terms,
            equality: Equality::default(),
            records: Table::default(),
            members: Pairs::default(),
            assertions: Table::default(),
            by_value: Pairs::default(),
            cut_keys: Default::default(),
            has_literal_nominals: false,
            queues: Default::default(),
        }
    }

    pub fn equality(&self) -> &Equality {
        &self.equality
    }

    pub fn equality_mut(&mut self) -> &mut Equality {
        &mut self.equality
    }

    #[inline]
    pub fn representative(&self, term: Term) -> Term {
        self.equality.representative(term)
    }

    /// All the names of the individual, its representative first.
    pub fn names(&self, term: Term) -> impl Iterator<Item = Term> + use<'_> {
        self.equality.names(term)
    }

    pub fn type_set(&self, term: Term) -> Option<Concept> {
        self.records.value(self.representative(term)).type_set
    }

    pub fn labels<'a>(&self, classes: &'a Classes, term: Term) -> &'a Labels {
        const NONE: &Labels = &Labels::NONE;
        self.type_set(term)
            .map_or(NONE, |type_set| classes.labels(type_set))
    }

    /// The representatives that have this type set.
    pub fn members(&self, type_set: Concept) -> impl Iterator<Item = Term> + use<'_> {
        self.members.of(type_set)
    }

    pub fn set_type_set(&mut self, term: Term, type_set: Option<Concept>) {
        let record = self.records.entry(term);
        record.is_fresh = true;
        if let Some(old) = std::mem::replace(&mut record.type_set, type_set) {
            self.members.set(old, term, false);
        }
        if let Some(type_set) = type_set {
            self.members.set(type_set, term, true);
        }
    }

    /// One name of each individual.
    pub fn representatives(&self) -> impl Iterator<Item = Term> + use<'_> {
        self.records
            .iter()
            .filter(|(_, record)| record.type_set.is_some())
            .map(|(term, _)| term)
    }

    /// What axioms say of this one name.
    pub fn assertions(&self, name: Term) -> impl Iterator<Item = Assertion> + use<'_> {
        let assertions = self.assertions.get(name).and_then(Option::as_deref);
        assertions
            .into_iter()
            .flatten()
            .map(|&(assertion, _)| assertion)
    }

    /// Counts an axiom that makes the assertion, or one less. Whether it was the first or the last.
    pub fn count_assertion(&mut self, name: Term, assertion: Assertion, is_added: bool) -> bool {
        if name.is_literal() && matches!(assertion, Assertion::Nominal(_)) {
            self.has_literal_nominals = true;
            self.by_value.set(self.hash_of_value(name), name, true);
        }
        let assertions = Arc::make_mut(self.assertions.entry(name).get_or_insert_with(short_list));
        let Some(index) = assertions.iter().position(|&(known, _)| known == assertion) else {
            assertions.push((assertion, 1));
            return true;
        };
        assertions[index].1 = if is_added {
            assertions[index].1 + 1
        } else {
            assertions[index].1 - 1
        };
        let is_gone = assertions[index].1 == 0;
        if is_gone {
            assertions.swap_remove(index);
        }
        is_gone
    }

    /// The classes that hold only this individual or value.
    pub fn nominals(&self, term: Term) -> SmallVec<[Concept; 2]> {
        let of = |name| {
            self.assertions(name).filter_map(|assertion| {
                if let Assertion::Nominal(one) = assertion {
                    Some(one)
                } else {
                    None
                }
            })
        };
        match term.is_literal() {
            true if self.has_literal_nominals => self.equal_literals(term).flat_map(of).collect(),
            true => SmallVec::new(),
            false => self.names(term).flat_map(of).collect(),
        }
    }

    pub fn value(&self, literal: Term) -> Option<Value> {
        literal
            .is_literal()
            .then(|| xsd::value(&self.terms, literal).ok())
            .flatten()
    }

    /// Whether the two are known to be one individual or one value.
    pub fn is_same(&self, left: Term, right: Term) -> bool {
        if left != right && left.is_literal() && right.is_literal() {
            return self
                .value(left)
                .is_some_and(|value| Some(value) == self.value(right));
        }
        self.representative(left) == self.representative(right)
    }

    /// Equal for terms that are the same.
    pub fn hash_of_value(&self, term: Term) -> u32 {
        self.value(term).map_or_else(
            || self.representative(term).id(),
            |value| FxBuildHasher.hash_one(value) as u32,
        )
    }

    /// The indexed literals with the value of this one.
    pub fn equal_literals(&self, literal: Term) -> impl Iterator<Item = Term> + use<'_> {
        self.by_value
            .of(self.hash_of_value(literal))
            .filter(move |&literal| self.is_same(literal, literal))
    }

    /// Files a literal, or the holder of a key, under a hash of its values.
    pub fn index(&mut self, hash: u32, term: Term) {
        self.by_value.set(hash, term, true);
    }

    pub fn set_cut_key(&mut self, term: Term, key: Triple) {
        self.cut_keys.insert_mut(term, key);
    }

    /// The keys that were not applied to all the values of some individual.
    pub fn cut_keys(&self) -> impl Iterator<Item = Triple> + use<'_> {
        self.cut_keys.values().copied()
    }

    /// What was filed under the hash. Some of it may no longer have those values.
    pub fn indexed(&self, hash: u32) -> impl Iterator<Item = Term> + use<'_> {
        self.by_value.of(hash)
    }

    pub fn depends_on_neighbours(&self, term: Term) -> bool {
        let term = self.representative(term);
        self.records.value(term).depends_on_neighbours
    }

    pub fn set_depends_on_neighbours(&mut self, term: Term) {
        if !self.depends_on_neighbours(term) {
            let term = self.representative(term);
            self.records.entry(term).depends_on_neighbours = true;
        }
    }

    pub fn enqueue(&mut self, term: Term) {
        let term = self.representative(term);
        let record = self.records.value(term);
        if !record.is_queued {
            self.records.entry(term).is_queued = true;
            self.queues[usize::from(record.is_hub)].push_back(term);
        }
    }

    /// Has the individual evaluated again, and then its neighbours.
    pub fn invalidate(&mut self, term: Term) {
        self.enqueue(term);
        let term = self.representative(term);
        self.records.entry(term).is_fresh = true;
    }

    pub fn invalidate_members(&mut self, type_set: Concept, work: &Work) {
        let members: Vec<Term> = self.members.of(type_set).collect();
        work.add(work::EDGE * members.len());
        members
            .into_iter()
            .for_each(|member| self.invalidate(member));
    }

    /// Takes the next individual from the queue of the hubs, or from that of the others.
    pub fn dequeue(&mut self, among_hubs: bool) -> Option<Term> {
        let queue = &mut self.queues[usize::from(among_hubs)];
        let Some(term) = queue.pop_front() else {
            queue.shrink_to_fit();
            return None;
        };
        self.records.entry(term).is_queued = false;
        Some(term)
    }

    pub fn mark_as_hub(&mut self, representative: Term) {
        self.records.entry(representative).is_hub = true;
    }

    /// Whether the neighbours must look at the individual again, which the caller must then see to.
    pub fn take_freshness(&mut self, representative: Term) -> bool {
        std::mem::take(&mut self.records.entry(representative).is_fresh)
    }

    /// Forgets the classes of a name, which must by now be equal to no other.
    pub fn over_delete(&mut self, name: Term) {
        if !self.cut_keys.is_empty() {
            self.cut_keys.remove_mut(&name);
        }
        self.set_type_set(name, None);
        self.records.entry(name).depends_on_neighbours = false;
        self.invalidate(name);
    }
}
