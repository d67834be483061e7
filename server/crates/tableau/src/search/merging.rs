//! Upper bounds, keys, and the merging of two nodes.

use super::choices::{Alternative, Disjunction};
use super::graph::{Edge, Fate, Membership};
use super::{Choices, NodeId, Progress, Search, Stop};
use crate::program::{Atom, Key, Meaning};
use crate::theory::Role;

impl Search<'_> {
    /// The values of `role` that have `filler`, each once, with what that rests on.
    pub(super) fn values(
        &mut self,
        node: NodeId,
        role: Role,
        filler: Atom,
    ) -> Progress<Vec<(NodeId, Choices)>> {
        self.spend(1 + self.graph[node].edges.len() / 4)?;
        let mut values = Vec::new();
        for edge in self.graph.edges(node) {
            if self.program.roles.implies(edge.role, role)
                && let Some(&choices) = self.graph[edge.to].label.get(&filler)
            {
                values.push((edge.to, self.dependencies.union(choices, edge.choices)));
            }
        }
        values.sort_by_key(|&(value, _)| value);
        values.dedup_by_key(|&mut (value, _)| value);
        Ok(values)
    }

    pub(super) fn limit_neighbours(&mut self, node: NodeId) -> Progress {
        if !self.graph.is_alive(node) {
            return Ok(());
        }
        self.spend(1 + self.graph[node].restrictions.len() / 4)?;
        for index in 0..self.graph[node].restrictions.len() {
            let atom = self.graph[node].restrictions[index];
            let Meaning::Max(most, role, filler) = *self.program.meaning(atom) else {
                continue;
            };
            let values = self.values(node, role, filler)?;
            if self.graph[node].parent.is_none() {
                self.pin(node, &values);
            }
            if values.len() <= most as usize {
                continue;
            }
            if most > 1 {
                // Found only in its turn, this clash would take back all the choices in between.
                if let Some((merges, choices)) = self.open_merges(node, atom)?
                    && merges.is_empty()
                {
                    return Err(Stop::Clash(choices));
                }
                self.disjunctions.push(Disjunction::Bound { node, atom });
                continue;
            }
            let both = self.dependencies.union(values[0].1, values[1].1);
            let choices = self.dependencies.union(both, self.graph[node].label[&atom]);
            self.crowded.push(node);
            return self.merge(values[0].0, values[1].0, choices);
        }
        Ok(())
    }

    /// The ways to bring a node nearer to an upper bound. `None` if it holds.
    pub(super) fn open_merges(
        &mut self,
        node: NodeId,
        atom: Atom,
    ) -> Progress<Option<(Vec<Alternative>, Choices)>> {
        let Meaning::Max(most, role, filler) = *self.program.meaning(atom) else {
            return Ok(None);
        };
        if !self.graph.is_alive(node) {
            return Ok(None);
        }
        let values = self.values(node, role, filler)?;
        let Some(too_many) = values.get(..=most as usize) else {
            return Ok(None);
        };
        self.spend(too_many.len() * too_many.len())?;
        let mut choices = self.graph[node].label[&atom];
        let mut merges = Vec::new();
        for (index, &(right, of_value)) in too_many.iter().enumerate() {
            choices = self.dependencies.union(choices, of_value);
            for &(left, _) in &too_many[..index] {
                match self.difference(left, right) {
                    Some(of_difference) => {
                        choices = self.dependencies.union(choices, of_difference)
                    }
                    None => merges.push(Alternative::Merge(left, right)),
                }
            }
        }
        Ok(Some((merges, choices)))
    }

    /// A model repeats the nodes of a tree. One that a root counts, and that is not its child, must not be repeated.
    /// This is the nominal introduction rule without its choice, which only serves termination; the budget does that.
    fn pin(&mut self, root: NodeId, values: &[(NodeId, Choices)]) {
        for &(value, _) in values {
            if self.graph[value].parent.is_none_or(|parent| parent == root) {
                continue;
            }
            self.graph.make_root(value);
            self.crowded.push(value);
            // Its parent may have met these, and may yet be pruned.
            for atom in self.graph[value].restrictions.clone() {
                if matches!(self.program.meaning(atom), Meaning::Min(..)) {
                    self.demand(value, atom);
                }
            }
        }
    }

    /// The older node stays, and a root before any other. The tree below the other is dropped and grown anew.
    pub(super) fn merge(&mut self, left: NodeId, right: NodeId, choices: Choices) -> Progress {
        if left == right {
            return Ok(());
        }
        let rank = |node: NodeId| (self.graph[node].parent.is_some(), node);
        let (gone, kept) = if rank(left) > rank(right) {
            (left, right)
        } else {
            (right, left)
        };
        self.spend(self.graph[gone].label.len() + self.graph[gone].edges.len())?;
        self.prune_below(gone);
        let edges: Vec<Edge> = self.graph.edges(gone).collect();
        self.graph.end(gone, Fate::Merged(kept, choices));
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
        let mut label: Vec<(Atom, Choices)> = self.graph[gone]
            .label
            .iter()
            .map(|(&atom, &it)| (atom, it))
            .collect();
        label.sort_unstable_by_key(|&(atom, _)| atom);
        for (atom, own) in label {
            if !self.graph[kept].label.contains_key(&atom) {
                let choices = self.dependencies.union(choices, own);
                self.add(kept, atom, choices);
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
                    self.graph.end(child, Fate::Pruned);
                    pending.push(child);
                }
            }
        }
    }

    /// Merges two named individuals that have the same key. False if there are none.
    pub(super) fn apply_keys(&mut self) -> Progress<bool> {
        let program = self.program;
        if program.keys.is_empty() || self.graph.individuals.is_empty() {
            return Ok(false);
        }
        let mut named = Vec::new();
        for individual in program.individuals.keys().filter(|it| it.is_iri()) {
            named.push(self.resolve(self.node_of(*individual)));
        }
        named.sort_by_key(|&(node, _)| node);
        named.dedup_by_key(|&mut (node, _)| node);
        for key in &program.keys {
            self.spend(named.len())?;
            let mut members = named.clone();
            members.retain(|(node, _)| self.graph[*node].label.contains_key(&key.class));
            for (index, &right) in members.iter().enumerate() {
                for &left in &members[..index] {
                    if let Some(choices) = self.shared_key(key, [left, right], &named)? {
                        self.used[key.source] = true;
                        self.merge(left.0, right.0, choices)?;
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    fn shared_key(
        &mut self,
        key: &Key,
        pair: [(NodeId, Choices); 2],
        named: &[(NodeId, Choices)],
    ) -> Progress<Option<Choices>> {
        let mut reasons = Vec::new();
        for (node, choices) in pair {
            reasons.extend([choices, self.graph[node].label[&key.class]]);
        }
        for &role in &key.roles {
            let of_left = self.values(pair[0].0, role, Atom::ANY)?;
            let of_right = self.values(pair[1].0, role, Atom::ANY)?;
            self.spend(of_left.len() * of_right.len())?;
            let mut pairs = of_left
                .iter()
                .flat_map(|a| of_right.iter().map(move |b| (a, b)));
            let Some(shared) = pairs.find_map(|(a, b)| {
                Some(
                    [a.1, b.1]
                        .into_iter()
                        .chain(self.sameness(a.0, b.0, named)?),
                )
            }) else {
                return Ok(None);
            };
            reasons.extend(shared);
        }
        let union = reasons
            .into_iter()
            .fold(Choices::NONE, |all, it| self.dependencies.union(all, it));
        Ok(Some(union))
    }

    /// What it rests on that two nodes are one named individual or one literal.
    fn sameness(
        &mut self,
        left: NodeId,
        right: NodeId,
        named: &[(NodeId, Choices)],
    ) -> Option<[Choices; 2]> {
        if !self.graph[left].is_data {
            let index = named
                .binary_search_by_key(&left, |it| it.0)
                .ok()
                .filter(|_| left == right)?;
            return Some([named[index].1; 2]);
        }
        let literals = self.literal_of(left).zip(self.literal_of(right));
        // Values that only their ranges make equal are not found.
        self.has_guessed |= literals.is_none();
        let ((a, of_left), (b, of_right)) = literals?;
        (a == b).then_some([of_left, of_right])
    }
}
