//! `owl:sameAs`, as classes of names with one representative each.
//!
//! This is union-find by size, in which each name points straight at its representative. The merges are kept as a forest,
//! for proofs, and so that a class can be taken apart.

use std::sync::Arc;

use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Graph, Term, Triple};

use crate::fact::Inference;
use crate::table::{Pairs, Table};

#[derive(Clone, Default)]
pub struct Equality {
    entries: Table<Term, Entry>,
    /// For a representative, the other names.
    others: Pairs<Term, Term>,
    /// The merges that were made, in both directions: one tree for each class.
    links: Pairs<Term, Term>,
    reasons: rpds::HashTrieMapSync<(Term, Term), Arc<Inference>>,
    /// The stated links that are still to be made.
    pending: Vec<Triple>,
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

    #[inline]
    pub fn representative(&self, term: Term) -> Term {
        self.entries.value(term).representative.unwrap_or(term)
    }

    /// All the names of the individual, its representative first.
    pub fn names(&self, term: Term) -> impl Iterator<Item = Term> + use<'_> {
        let first = self.representative(term);
        let others = (self.entries.value(first).other_count > 0).then(|| self.others.of(first));
        [first].into_iter().chain(others.into_iter().flatten())
    }

    /// The names that this one was itself merged with.
    pub fn links(&self, name: Term) -> impl Iterator<Item = Term> + use<'_> {
        self.links.of(name)
    }

    pub fn queue(&mut self, same_as: Triple) {
        self.pending.push(same_as);
    }

    pub fn next_pending(&mut self) -> Option<Triple> {
        self.pending.pop()
    }

    /// Records why two names are equal, and returns their representatives, that of fewer names first, for
    /// [`unite`](Self::unite). `None` if they are equal already, or one is a literal.
    pub fn link(&mut self, left: Term, right: Term, reason: Inference) -> Option<[Term; 2]> {
        let mut pair = [left, right].map(|term| self.representative(term));
        if pair[0] == pair[1] || !left.is_resource() || !right.is_resource() {
            return None;
        }
        self.links.set(left, right, true);
        self.links.set(right, left, true);
        self.reasons
            .insert_mut((left.min(right), left.max(right)), Arc::new(reason));
        pair.sort_by_key(|&term| self.entries.value(term).other_count);
        Some(pair)
    }

    /// Makes `large` the representative of all the names of `small`.
    pub fn unite(&mut self, small: Term, large: Term) {
        for name in self.names(small).collect::<Vec<_>>() {
            *self.entries.entry(name) = Entry {
                representative: Some(large),
                other_count: 0,
            };
            self.others.set(small, name, false);
            self.others.set(large, name, true);
            self.entries.entry(large).other_count += 1;
        }
    }

    /// Takes the names of an individual apart, and returns them. The stated links are made again later.
    pub fn dissolve(&mut self, term: Term, told: &Graph) -> Vec<Term> {
        let names: Vec<Term> = self.names(term).collect();
        for &name in names.iter().filter(|_| names.len() > 1) {
            *self.entries.entry(name) = Entry::default();
            self.others.set(names[0], name, false);
            for other in self.links.of(name).collect::<Vec<_>>() {
                self.links.set(name, other, false);
                self.reasons.remove_mut(&(name, other));
            }
            self.pending
                .extend(told.matching(Some(name), Some(owl::SAME_AS), None));
        }
        names
    }
}
