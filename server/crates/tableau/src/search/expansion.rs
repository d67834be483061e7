//! Makes the nodes that lower bounds ask for.

use super::graph::Edge;
use super::{NodeId, Progress, Search};
use crate::program::{Atom, Meaning};
use crate::theory::Role;

/// Steps for each new node, so that the budget bounds memory too.
const STEPS_OF_A_NODE: usize = 64;

impl Search<'_> {
    /// False if no node was to be made.
    pub(super) fn expand(&mut self, node: NodeId) -> Progress<bool> {
        let mut has_grown = false;
        while self.graph.is_alive(node)
            && let Some(atom) = self.graph.change(node).lower_bounds.take()
        {
            if self.meet(node, atom)? {
                has_grown = true;
                // What the new node gets may meet the next bound.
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
            self.spend(different.len())?;
            if self.is_lasting_neighbour(node, value)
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
        if least == 1 && self.recognise_value(node, role, filler) {
            return Ok(true);
        }
        self.spend(STEPS_OF_A_NODE * least as usize)?;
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
            self.give(child, filler, choices);
        }
        if least > 1 {
            self.separate(&children, choices)?;
        }
        Ok(true)
    }

    /// Gives `filler` to a value that is evidently in it. A class that its definition gave then makes no new nodes.
    fn recognise_value(&mut self, node: NodeId, role: Role, filler: Atom) -> bool {
        let Some(evidence) = self.program.evidence.get(&filler) else {
            return false;
        };
        let found = self.graph.edges(node).find(|edge| {
            self.program.roles.implies(edge.role, role)
                && self.is_lasting_neighbour(node, edge.to)
                && evidence.iter().all(|&it| self.graph[edge.to].has(it))
        });
        let Some(Edge { to: value, .. }) = found else {
            return false;
        };
        let label = &self.graph[value].label;
        let reasons = evidence.iter().chain([&Atom::ANY]).map(|it| label[it]);
        let choices = self.dependencies.union_of(reasons);
        self.add(value, filler, choices);
        true
    }

    /// A node of another tree may be blocked, and then is not in the model.
    fn is_lasting_neighbour(&self, node: NodeId, neighbour: NodeId) -> bool {
        self.graph[neighbour].parent.is_none_or(|it| it == node)
            || self.graph[node].parent == Some(neighbour)
            || neighbour == node
    }
}
