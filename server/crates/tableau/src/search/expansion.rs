//! Makes the nodes that lower bounds ask for, unless an earlier node can stand in.
//!
//! A node is blocked by any earlier one with the same label. Where its parent counts towards one of its bounds, the
//! edges to the parents and the parents' labels must be the same too, which is pairwise blocking.

use rustc_hash::FxHashSet;

use super::graph::hash;
use super::{NodeId, Progress, Search};
use crate::program::{Atom, Meaning};

impl Search<'_> {
    pub(super) fn demand(&mut self, node: NodeId, atom: Atom) {
        self.demands.push((node, atom));
        self.is_met.push(false);
    }

    /// A root is never blocked, so its demands can be met before the next choice. A clash is then found close to the
    /// choice that causes it, and less is taken back. False if none was open.
    pub(super) fn expand_root(&mut self) -> Progress<bool> {
        while let Some(&(node, atom)) = self.demands.get(self.next_demand) {
            let index = self.next_demand;
            self.next_demand += 1;
            if self.is_met[index] || self.graph[node].parent.is_some() || !self.graph.is_alive(node)
            {
                continue;
            }
            self.is_met[index] = true;
            self.met_demands.push(index);
            if self.meet(node, atom)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// False if no node was to be made.
    pub(super) fn expand(&mut self) -> Progress<bool> {
        self.spend(self.graph.nodes.len() + self.demands.len() / 8)?;
        let is_blocked = self.blocked_nodes();
        let mut has_grown = false;
        for index in 0..self.demands.len() {
            let (node, atom) = self.demands[index];
            if self.is_met[index] || is_blocked[node] || !self.graph.is_alive(node) {
                continue;
            }
            self.is_met[index] = true;
            self.met_demands.push(index);
            if self.meet(node, atom)? {
                has_grown = true;
                // What the new node gets may meet the next demand.
                self.propagate()?;
            }
        }
        Ok(has_grown)
    }

    /// False if the node has enough values already.
    fn meet(&mut self, node: NodeId, atom: Atom) -> Progress<bool> {
        let Meaning::Min(least, role, filler) = *self.program.meaning(atom) else {
            return Ok(false);
        };
        let mut different: Vec<NodeId> = Vec::new();
        for (value, _) in self.values(node, role, filler)? {
            // A node of another tree may be blocked, and then is not in the model.
            let is_lasting = self.graph[value].parent.is_none_or(|it| it == node)
                || self.graph[node].parent == Some(value)
                || value == node;
            self.spend(different.len())?;
            if is_lasting
                && different
                    .iter()
                    .all(|&other| self.difference(value, other).is_some())
            {
                different.push(value);
            }
            if different.len() == least as usize {
                return Ok(false);
            }
        }
        self.spend(4 * least as usize)?;
        let choices = self.graph[node].label[&atom];
        if let (1, Meaning::Nominal(individual)) = (least, self.program.meaning(filler))
            && let Some(&own) = self.graph.individuals.get(individual)
        {
            let (value, merging) = self.resolve(own);
            let choices = self.dependencies.union(choices, merging);
            self.link(node, role, value, choices);
            return Ok(true);
        }
        let is_data = self.program.roles.is_data(role);
        let children: Vec<NodeId> = (0..least)
            .map(|_| self.new_node(Some(node), is_data, choices))
            .collect();
        for &child in &children {
            self.link(node, role, child, choices);
            self.add(child, filler, choices);
        }
        if least > 1 {
            self.separate(&children, choices)?;
        }
        Ok(true)
    }

    /// A parent comes before its children.
    fn blocked_nodes(&self) -> Vec<bool> {
        let mut is_blocked = vec![false; self.graph.nodes.len()];
        let mut signatures = FxHashSet::default();
        for (id, node) in self.graph.nodes.iter().enumerate() {
            if let Some(parent) = node
                .parent
                .filter(|_| self.graph.is_alive(id) && !node.is_data)
            {
                is_blocked[id] =
                    is_blocked[parent] || !signatures.insert(self.signature(id, parent));
            }
        }
        is_blocked
    }

    fn signature(&self, id: NodeId, parent: NodeId) -> [u64; 3] {
        let node = &self.graph[id];
        let upward = || node.edges.iter().filter(|edge| edge.to == parent);
        let counts_parent = |&atom: &Atom| match *self.program.meaning(atom) {
            Meaning::Min(_, role, filler) | Meaning::Max(_, role, filler) => {
                upward().any(|edge| self.program.roles.implies(edge.role, role))
                    && self.graph[parent].label.contains_key(&filler)
            }
            _ => false,
        };
        if !node.restrictions.iter().any(counts_parent) {
            return [node.label_hash, 0, 0];
        }
        let roles = upward().fold(0, |sum: u64, edge| {
            sum.wrapping_add(hash(edge.role.index()))
        });
        [node.label_hash, self.graph[parent].label_hash, roles]
    }
}
