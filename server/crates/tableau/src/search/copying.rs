//! Gives a node what an earlier one like it has got back from its tree, so that it is blocked without growing its own.
//!
//! Until its tree makes a choice or is joined to another, each atom of a node either came from outside the tree, or follows
//! from the atoms before it. So another node that has the first kind has the second kind too.

use rustc_hash::FxHashMap;

use super::{Choices, NodeId, Progress, Search};
use crate::program::Atom;

/// Only hints: a node may have been taken back since, and its id given to another.
#[derive(Default)]
pub(super) struct Originals {
    /// A node that was worked on while its label had this hash.
    by_label: FxHashMap<u64, NodeId>,
    /// The node that each last copied from.
    by_copy: FxHashMap<NodeId, NodeId>,
}

impl Search<'_> {
    /// Adds an atom that does not follow from the node's own.
    pub(super) fn give(&mut self, node: NodeId, atom: Atom, choices: Choices) {
        let place = self.graph[node].atoms.len();
        self.add(node, atom, choices);
        if self.graph[node].atoms.len() > place && self.graph[node].parent.is_some() {
            self.graph.change(node).given.push(place);
        }
    }

    /// Notes that what the node and its ancestors get from now on may not follow from their labels.
    pub(super) fn entangle(&mut self, mut node: NodeId) {
        while let Some(parent) = self.graph[node].parent
            && self.graph[node].entangled_at.is_none()
        {
            let own = self.graph.change(node);
            own.entangled_at = Some(own.atoms.len());
            node = parent;
        }
    }

    /// False if there was nothing to copy.
    pub(super) fn copy_consequences(&mut self, node: NodeId) -> Progress<bool> {
        let label_hash = self.graph[node].label_hash;
        let originals = [
            self.originals.by_copy.get(&node).copied(),
            self.originals.by_label.get(&label_hash).copied(),
        ];
        for original in originals.into_iter().flatten() {
            if self.copy(original, node)? {
                self.originals.by_copy.insert(node, original);
                return Ok(true);
            }
        }
        self.originals.by_label.insert(label_hash, node);
        Ok(false)
    }

    fn copy(&mut self, from: NodeId, to: NodeId) -> Progress<bool> {
        let original = self.graph.nodes.get(from);
        let Some(original) = original.filter(|it| it.parent.is_some() && from != to) else {
            return Ok(false);
        };
        let end = original.entangled_at.unwrap_or(original.atoms.len());
        let before = self.graph[to].atoms.len();
        let mut next_given = 0;
        let mut choices = Choices::NONE;
        for place in 0..end {
            let atom = self.graph[from].atoms[place];
            if self.graph[from].given.get(next_given) != Some(&place) {
                self.add(to, atom, choices);
                continue;
            }
            let Some(&own) = self.graph[to].label.get(&atom) else {
                break;
            };
            choices = self.dependencies.union(choices, own);
            next_given += 1;
        }
        self.spend(1 + end / 4)?;
        Ok(self.graph[to].atoms.len() > before)
    }
}
