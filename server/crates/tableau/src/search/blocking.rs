//! A node needs no work if an earlier one can stand in for it.
//!
//! It is blocked by any earlier node with the same label, also by one of an earlier model. Where its parent counts
//! towards one of its bounds, the edges to the parents and the parents' labels must be the same too, which is pairwise
//! blocking.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::graph::{Moment, hash};
use super::{NodeId, Progress, Search};
use crate::program::{Atom, Meaning};
use crate::theory::Role;

/// The hashes of a node's label, and if they matter, of its parent's label and of the roles between the two.
type Signature = [u64; 3];

#[derive(Default)]
pub(super) struct Blockers {
    /// The first node that was seen with each signature. It may have changed since.
    first: FxHashMap<Signature, NodeId>,
    /// The signatures in earlier models without individuals.
    of_models: FxHashSet<Signature>,
    base: Option<Base>,
}

/// A model that later questions build on.
struct Base {
    moment: Moment,
    signatures: Vec<Option<Signature>>,
    is_blocked: Vec<bool>,
    unblocked: FxHashSet<Signature>,
}

impl Search<'_> {
    /// A quick guess. [`Self::wake_unblocked`] puts a wrong one right.
    pub(super) fn seems_blocked(&mut self, node: NodeId) -> Progress<bool> {
        let mut path = Vec::new();
        let mut next = node;
        while let Some(parent) = self.graph[next].parent {
            path.push(next);
            next = parent;
        }
        self.spend(path.len() * (1 + self.graph[node].lower_bounds.items.len() / 8))?;
        for id in path.into_iter().rev() {
            let Some(signature) = self.signature(id) else {
                continue;
            };
            let first = self.blockers.first.get(&signature);
            if first.is_some_and(|&first| first < id && self.signature(first) == Some(signature))
                || self.blockers.of_models.contains(&signature)
            {
                return Ok(true);
            }
            self.blockers.first.insert(signature, id);
        }
        Ok(false)
    }

    /// Puts each node on the agenda that has work and is not blocked. False if there is none.
    pub(super) fn wake_unblocked(&mut self) -> Progress<bool> {
        let base = self.blockers.base.as_ref();
        let base = base.filter(|it| self.is_blocked_as_in(it));
        let start = base.map_or(0, |it| it.moment.nodes);
        let (is_blocked, unblocked) = self.blocked_nodes(base);
        if base.is_none() {
            self.blockers.first.clear();
        }
        self.blockers.first.extend(unblocked);
        self.spend(is_blocked.len())?;
        let mut has_woken = false;
        for id in (start..self.graph.nodes.len()).rev() {
            if !is_blocked[id - start] && self.graph[id].has_work() {
                self.agenda.push(id);
                has_woken = true;
            }
        }
        Ok(has_woken)
    }

    /// The model that was just found is to stay. Its nodes then need no second look unless a question changes them.
    pub fn build_on_model(&mut self) {
        let (is_blocked, unblocked) = self.blocked_nodes(None);
        self.blockers.base = Some(Base {
            moment: self.graph.moment(),
            signatures: (0..is_blocked.len()).map(|it| self.signature(it)).collect(),
            is_blocked,
            unblocked: unblocked.into_keys().collect(),
        });
    }

    /// For each node after those of `base`, whether it is blocked; and the others by their signatures.
    fn blocked_nodes(&self, base: Option<&Base>) -> (Vec<bool>, FxHashMap<Signature, NodeId>) {
        let earlier = base.map_or(&[][..], |it| &it.is_blocked);
        let mut is_blocked = Vec::new();
        let mut unblocked = FxHashMap::default();
        // A parent comes before its children.
        for (id, node) in self.graph.nodes.iter().enumerate().skip(earlier.len()) {
            let has_blocked_parent = node.parent.is_some_and(|parent| match earlier.get(parent) {
                Some(&known) => known,
                None => is_blocked[parent - earlier.len()],
            });
            let has_blocker = |signature| {
                self.blockers.of_models.contains(&signature)
                    || base.is_some_and(|it| it.unblocked.contains(&signature))
                    || *unblocked.entry(signature).or_insert(id) != id
            };
            is_blocked.push(has_blocked_parent || self.signature(id).is_some_and(has_blocker));
        }
        (is_blocked, unblocked)
    }

    fn is_blocked_as_in(&self, base: &Base) -> bool {
        let is_unchanged = |id: NodeId| self.signature(id) == base.signatures[id];
        self.graph.changed_since(base.moment).all(|id| {
            let neighbours = self.graph[id].edges.iter().map(|edge| edge.to);
            let mut children = neighbours
                .filter(|&it| it < base.moment.nodes && self.graph[it].parent == Some(id));
            is_unchanged(id)
                && (base.is_blocked[id] || !self.graph[id].has_work())
                && children.all(is_unchanged)
        })
    }

    /// Lets the nodes of the model that was just found block those of later ones. It must have no individuals.
    pub fn remember_model(&mut self) {
        let signatures = self.blockers.first.drain().map(|(signature, _)| signature);
        self.blockers.of_models.extend(signatures);
    }

    /// `None` for a node that neither blocks nor is blocked by itself.
    fn signature(&self, id: NodeId) -> Option<Signature> {
        let node = &self.graph[id];
        let parent = node.parent?;
        if node.is_data || !self.graph.is_alive(id) {
            return None;
        }
        let edges = node.edges.iter().filter(|edge| edge.to == parent);
        let upward: SmallVec<[Role; 4]> = edges.map(|edge| edge.role).collect();
        let counts_parent = |role, filler: Atom| {
            upward
                .iter()
                .any(|&it| self.program.roles.implies(it, role))
                && self.graph[parent].has(filler)
        };
        let mut bounds = node.upper_bounds.iter().chain(&node.lower_bounds.items);
        let is_pairwise = bounds.any(|&atom| match *self.program.meaning(atom) {
            Meaning::Min(_, role, filler) | Meaning::Max(_, role, filler) => {
                counts_parent(role, filler)
            }
            _ => false,
        });
        // The stand-in may have an edge to this very individual, and a role of that may exclude one of these.
        let may_double_edge = self.graph[parent].parent.is_none()
            && upward
                .iter()
                .any(|&it| self.program.roles.is_disjoint_with_any(it));
        if !is_pairwise && !may_double_edge {
            return Some([node.label_hash, 0, 0]);
        }
        let roles = upward
            .iter()
            .map(|it| hash(it.index()))
            .fold(0, u64::wrapping_add);
        Some([node.label_hash, self.graph[parent].label_hash, roles])
    }
}
