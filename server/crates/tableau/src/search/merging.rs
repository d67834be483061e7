//! Nodes that are the same, and nodes that are different.

use std::cmp::Reverse;

use super::graph::{Edge, Fate, Membership};
use super::{Choices, NodeId, Progress, Search, Stop};

impl Search<'_> {
    /// A root stays before any other node, the larger of two roots, and else the older node. The tree below the other is dropped and grown anew.
    pub(super) fn merge(&mut self, left: NodeId, right: NodeId, choices: Choices) -> Progress {
        if left == right {
            return Ok(());
        }
        let rank = |id: NodeId| {
            let node = &self.graph[id];
            let size = if node.parent.is_none() {
                node.atoms.len() + node.edges.len()
            } else {
                0
            };
            (Reverse(size), id)
        };
        let (gone, kept) = if rank(left) > rank(right) {
            (left, right)
        } else {
            (right, left)
        };
        self.spend(self.graph[gone].label.len() + self.graph[gone].edges.len())?;
        let are_siblings = self.graph[gone].parent == self.graph[kept].parent;
        if !are_siblings || self.graph[gone].entangled_at.is_some() {
            self.entangle(gone);
            self.entangle(kept);
        }
        self.prune_below(gone);
        let edges: Vec<Edge> = self.graph.edges(gone).collect();
        self.graph.change(gone).fate = Fate::Merged(kept, choices);
        for membership in self.graph[gone].memberships.clone() {
            let choices = self.dependencies.union(choices, membership.choices);
            self.join_group(
                kept,
                Membership {
                    choices,
                    ..membership
                },
            )?;
        }
        for index in 0..self.graph[gone].atoms.len() {
            let atom = self.graph[gone].atoms[index];
            if !self.graph[kept].has(atom) {
                let own = self.graph[gone].label[&atom];
                let choices = self.dependencies.union(choices, own);
                self.give(kept, atom, choices);
            }
        }
        for edge in edges {
            let to = if edge.to == gone { kept } else { edge.to };
            let choices = self.dependencies.union(choices, edge.choices);
            self.link(kept, edge.role, to, choices);
        }
        if self.graph[kept].is_data {
            self.with_new_data.extend(self.graph[kept].parent);
        }
        Ok(())
    }

    fn prune_below(&mut self, top: NodeId) {
        let mut pending = vec![top];
        while let Some(node) = pending.pop() {
            for index in 0..self.graph[node].edges.len() {
                let child = self.graph[node].edges[index].to;
                if self.graph[child].parent == Some(node) && self.graph.is_alive(child) {
                    self.graph.change(child).fate = Fate::Pruned;
                    pending.push(child);
                }
            }
        }
    }

    /// Makes the nodes different from each other.
    pub(super) fn separate(&mut self, nodes: &[NodeId], choices: Choices) -> Progress {
        self.spend(nodes.len())?;
        self.groups += 1;
        let group = self.groups;
        for (place, &node) in nodes.iter().enumerate() {
            self.join_group(
                node,
                Membership {
                    group,
                    place,
                    choices,
                },
            )?;
        }
        Ok(())
    }

    fn join_group(&mut self, node: NodeId, new: Membership) -> Progress {
        self.spend(self.graph[node].memberships.len() / 4)?;
        match self.graph[node]
            .memberships
            .iter()
            .find(|it| it.group == new.group)
            .copied()
        {
            Some(old) if old.place == new.place => {}
            Some(old) => {
                return Err(Stop::Clash(
                    self.dependencies.union(old.choices, new.choices),
                ));
            }
            None => self.graph.change(node).memberships.push(new),
        }
        Ok(())
    }

    /// What it rests on that two nodes are different, if they are known to be.
    pub(super) fn difference(&mut self, left: NodeId, right: NodeId) -> Option<Choices> {
        let (a, b) = self.graph[left].memberships.iter().find_map(|a| {
            let mut others = self.graph[right].memberships.iter();
            Some((
                a.choices,
                others
                    .find(|b| b.group == a.group && b.place != a.place)?
                    .choices,
            ))
        })?;
        Some(self.dependencies.union(a, b))
    }
}
