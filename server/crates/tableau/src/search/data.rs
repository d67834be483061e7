//! Checks that the data values of a node can be given literals, different ones where they must be.

use rdf_lsp_model::xsd::Value;

use super::values::{Constraints, Values};
use super::{Choices, NodeId, Progress, Search, Stop};
use crate::program::Meaning;
use crate::theory::DataLeaf;

impl<'a> Search<'a> {
    /// The literal that a data node is known to be.
    pub(super) fn literal_of(&self, node: NodeId) -> Option<(&'a Value, Choices)> {
        let program = self.program;
        let mut label = self.graph[node].label.iter();
        label.find_map(|(&atom, &choices)| match program.meaning(atom) {
            Meaning::Data {
                leaf,
                is_member: true,
            } => match &**leaf {
                DataLeaf::Value(value) => Some((value, choices)),
                DataLeaf::Range { .. } => None,
            },
            _ => None,
        })
    }

    pub(super) fn check_values(&mut self, owner: NodeId) -> Progress {
        if !self.graph.is_alive(owner) {
            return Ok(());
        }
        let mut nodes: Vec<NodeId> = self.graph.edges(owner).map(|edge| edge.to).collect();
        nodes.retain(|&node| self.graph[node].is_data);
        nodes.sort_unstable();
        nodes.dedup();
        // A node with more literals to choose from than there are nodes always finds one.
        let mut scarce: Vec<(NodeId, Vec<Value>, Choices)> = Vec::new();
        for &node in &nodes {
            let (constraints, choices) = self.constraints_of(node);
            self.spend(4 + nodes.len() / 4)?;
            match constraints.values(nodes.len()) {
                Values::Only(values) if values.is_empty() => return Err(Stop::Clash(choices)),
                Values::Only(values) => scarce.push((node, values, choices)),
                Values::Enough => {}
                Values::Unknown => self.has_guessed = true,
            }
        }
        let mut reasons = Choices::NONE;
        let mut rivals: Vec<Vec<usize>> = Vec::new();
        for (index, (node, _, choices)) in scarce.iter().enumerate() {
            self.spend(index)?;
            let mut earlier = Vec::new();
            for (other, (other_node, _, other_choices)) in scarce[..index].iter().enumerate() {
                if let Some(of_difference) = self.must_differ(*node, *other_node) {
                    earlier.push(other);
                    for choices in [of_difference, *choices, *other_choices] {
                        reasons = self.dependencies.union(reasons, choices);
                    }
                }
            }
            rivals.push(earlier);
        }
        let candidates: Vec<&[Value]> = scarce.iter().map(|it| &it.1[..]).collect();
        if are_too_few(&candidates, &rivals)
            || !self.can_assign(&candidates, &rivals, &mut Vec::new())?
        {
            return Err(Stop::Clash(reasons));
        }
        Ok(())
    }

    fn constraints_of(&mut self, node: NodeId) -> (Constraints<'a>, Choices) {
        let program = self.program;
        let mut constraints = Constraints::default();
        let mut all = Choices::NONE;
        for (&atom, &choices) in &self.graph[node].label {
            if let Meaning::Data { leaf, is_member } = program.meaning(atom) {
                let list = if *is_member {
                    &mut constraints.inside
                } else {
                    &mut constraints.outside
                };
                list.push(leaf);
                all = self.dependencies.union(all, choices);
            }
        }
        (constraints, all)
    }

    fn must_differ(&mut self, left: NodeId, right: NodeId) -> Option<Choices> {
        if let Some(choices) = self.difference(left, right) {
            return Some(choices);
        }
        let (a, b) = self.graph[left].edges.iter().find_map(|a| {
            let mut others = self.graph[right].edges.iter();
            Some((
                a.choices,
                others
                    .find(|b| self.program.roles.are_disjoint(a.role, b.role))?
                    .choices,
            ))
        })?;
        Some(self.dependencies.union(a, b))
    }

    /// `rivals` has, for each node, the earlier ones that it must differ from.
    fn can_assign<'v>(
        &mut self,
        candidates: &[&'v [Value]],
        rivals: &[Vec<usize>],
        assigned: &mut Vec<&'v Value>,
    ) -> Progress<bool> {
        let index = assigned.len();
        let Some(values) = candidates.get(index) else {
            return Ok(true);
        };
        for value in *values {
            self.spend(1 + rivals[index].len())?;
            if rivals[index].iter().all(|&rival| assigned[rival] != value) {
                assigned.push(value);
                if self.can_assign(candidates, rivals, assigned)? {
                    return Ok(true);
                }
                assigned.pop();
            }
        }
        Ok(false)
    }
}

/// Whether the nodes all differ and have fewer literals between them, which trying each way would take long to find.
fn are_too_few(candidates: &[&[Value]], rivals: &[Vec<usize>]) -> bool {
    let all_differ = rivals
        .iter()
        .enumerate()
        .all(|(index, it)| it.len() == index);
    let literals: rustc_hash::FxHashSet<&Value> = candidates.iter().copied().flatten().collect();
    all_differ && literals.len() < candidates.len()
}
