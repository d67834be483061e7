//! What is kept from one step of saturation to the next, to spare work.
//!
//! The axioms do not change during one run of [`saturate`](super::saturate), so what a rule
//! concluded from some premises it would conclude again. All of this is dropped when the run ends.

use std::hash::Hash;
use std::sync::Arc;

use rdf_lsp_model::Term;
use rustc_hash::FxHashMap;

use crate::concept::{Concept, Labels, Role};
use crate::store::Edge;
use crate::table::IdSet;

/// A memo that holds more than this, some tens of megabytes, starts anew.
const MEMO_CAPACITY: usize = 1 << 22;
/// The room of a memo's entry, in concepts.
const ENTRY_SIZE: usize = 8;

#[derive(Clone, Default)]
pub struct Scratch {
    pub(super) edges: Vec<Edge>,
    pub(super) concepts: Vec<Concept>,
    pub(super) seen: IdSet,
    pub(super) type_sets: FxHashMap<Arc<[Concept]>, Concept>,
    pub(super) joins: JoinRound,
    /// What the chains make of a role followed by an existential restriction.
    pub(super) compositions: Memo<(Role, Concept)>,
    /// What follows from an edge by a role to an individual with some labels.
    pub(super) across_edges: Memo<(Role, SameLabels)>,
}

#[derive(Clone, Default)]
pub struct JoinRound {
    pub edges_left: usize,
    /// The values of a role for an individual, with or without those that transitivity gave.
    pub values: FxHashMap<(Term, Role, bool), Arc<[Term]>>,
}

/// The conclusions that were drawn from each key.
#[derive(Clone)]
pub struct Memo<Key> {
    places: FxHashMap<Key, (u32, u32)>,
    concepts: Vec<Concept>,
}

impl<Key> Default for Memo<Key> {
    fn default() -> Self {
        Self {
            places: FxHashMap::default(),
            concepts: Vec::new(),
        }
    }
}

impl<Key: Eq + Hash> Memo<Key> {
    #[inline]
    pub fn get(&self, key: &Key) -> Option<&[Concept]> {
        let &(start, end) = self.places.get(key)?;
        Some(&self.concepts[start as usize..end as usize])
    }

    pub fn insert(&mut self, key: Key, concepts: &[Concept]) {
        if self.concepts.len() + ENTRY_SIZE * self.places.len() > MEMO_CAPACITY {
            self.places.clear();
            self.concepts.clear();
        }
        let start = self.concepts.len() as u32;
        self.concepts.extend_from_slice(concepts);
        self.places.insert(key, (start, self.concepts.len() as u32));
    }
}

/// Labels that are compared by their address. Holding them keeps the address from being used again.
#[derive(Clone)]
pub struct SameLabels(pub Labels);

impl PartialEq for SameLabels {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_ptr() == other.0.as_ptr()
    }
}

impl Eq for SameLabels {}

impl Hash for SameLabels {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        self.0.as_ptr().hash(hasher);
    }
}
