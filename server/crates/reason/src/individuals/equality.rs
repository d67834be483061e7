//! `owl:sameAs`, as classes of names with one representative each.

use std::sync::Arc;

use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Term, Triple};

use crate::fact::{Fact, Inference, RESTATED};
use crate::state::State;
use crate::table::{Pairs, Table};

#[derive(Clone, Default)]
pub struct Equality {
    entries: Table<Term, Entry>,
    /// For a representative, the other names.
    others: Pairs<Term, Term>,
    /// The merges that were made, in both directions: one tree for each class.
    pub links: Pairs<Term, Term>,
    reasons: rpds::HashTrieMapSync<(Term, Term), Arc<Inference>>,
    /// The stated links that are still to be made.
    pub pending: Vec<Triple>,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    representative: Option<Term>,
    other_count: u32,
}

impl Equality {
    pub fn reason(&self, left: Term, right: Term) -> Option<&Inference> {
        self.reasons
            .get(&(left.min(right), left.max(right)))
            .map(|reason| &**reason)
    }

    /// Each name that is no representative, after its representative.
    pub fn merged(&self) -> impl Iterator<Item = (Term, Term)> {
        self.others.iter()
    }
}

impl State {
    #[inline]
    pub fn representative(&self, term: Term) -> Term {
        self.equality
            .entries
            .value(term)
            .representative
            .unwrap_or(term)
    }

    /// All the names of the individual, its representative first.
    pub fn names(&self, term: Term) -> impl Iterator<Item = Term> + use<'_> {
        let first = self.representative(term);
        let others = (self.equality.entries.value(first).other_count > 0)
            .then(|| self.equality.others.of(first));
        [first].into_iter().chain(others.into_iter().flatten())
    }

    pub fn merge_next_names(&mut self) -> bool {
        let Some(triple) = self.equality.pending.pop() else {
            return false;
        };
        if self.told.contains(triple) {
            self.merge(
                triple.subject,
                triple.object,
                Inference::new(RESTATED, [Fact::Stated(triple)]),
            );
        }
        true
    }

    pub(super) fn merge(&mut self, left: Term, right: Term, reason: Inference) {
        let mut pair = [left, right].map(|term| self.representative(term));
        if pair[0] == pair[1] || !left.is_resource() || !right.is_resource() {
            return;
        }
        self.equality.links.set(left, right, true);
        self.equality.links.set(right, left, true);
        self.equality
            .reasons
            .insert_mut((left.min(right), left.max(right)), Arc::new(reason));
        pair.sort_by_key(|&term| self.equality.entries.value(term).other_count);
        let [small, large] = pair;
        self.queue_joins_at(small);
        let profile = self.profile(small);
        self.set_profile(small, None);
        for name in self.names(small).collect::<Vec<_>>() {
            *self.equality.entries.entry(name) = Entry {
                representative: Some(large),
                other_count: 0,
            };
            self.equality.others.set(small, name, false);
            self.equality.others.set(large, name, true);
            self.equality.entries.entry(large).other_count += 1;
        }
        if let Some(profile) = profile {
            self.extend_profile(large, &mut vec![profile]);
        }
        self.set_leaning(large);
        self.refresh_individual(large);
    }

    /// Takes the names of an individual apart, and returns them. The stated links are made again later.
    pub fn dissolve(&mut self, term: Term) -> Vec<Term> {
        let names: Vec<Term> = self.names(term).collect();
        for &name in names.iter().filter(|_| names.len() > 1) {
            *self.equality.entries.entry(name) = Entry::default();
            self.equality.others.set(names[0], name, false);
            for other in self.equality.links.of(name).collect::<Vec<_>>() {
                self.equality.links.set(name, other, false);
                self.equality.reasons.remove_mut(&(name, other));
            }
            self.equality
                .pending
                .extend(self.told.matching(Some(name), Some(owl::SAME_AS), None));
        }
        names
    }
}
