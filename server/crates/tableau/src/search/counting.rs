//! Upper bounds: a node with too many values has some of them merged, or a clash if none can be.

use rustc_hash::FxHashMap;

use super::choices::{Alternative, Disjunction};
use super::{Choices, NodeId, Progress, Search, Stop};
use crate::program::{Atom, Meaning};
use crate::theory::Role;

/// For the hashes of two labels, an atom of each that cannot hold together, if there are such.
type Conflicts = FxHashMap<(u64, u64), Option<(Atom, Atom)>>;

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
        for index in 0..self.graph[node].upper_bounds.len() {
            let atom = self.graph[node].upper_bounds[index];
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
                // Found only in its turn, a clash would take back all the choices in between.
                self.open_merges(node, atom)?;
                self.put_off(node, Disjunction::Bound(atom));
                continue;
            }
            let both = self.dependencies.union(values[0].1, values[1].1);
            let choices = self.dependencies.union(both, self.graph[node].label[&atom]);
            self.crowded.insert(node);
            return self.merge(values[0].0, values[1].0, choices);
        }
        Ok(())
    }

    /// The ways to bring a node nearer to an upper bound. `None` if it holds, and a clash if there is no way.
    pub(super) fn open_merges(
        &mut self,
        node: NodeId,
        atom: Atom,
    ) -> Progress<Option<(Vec<Alternative>, Choices)>> {
        let Meaning::Max(most, role, filler) = *self.program.meaning(atom) else {
            return Ok(None);
        };
        let values = self.values(node, role, filler)?;
        if values.len() <= most as usize {
            return Ok(None);
        }
        let mut conflicts = Conflicts::default();
        let too_many = self.most_distinct(values, most as usize + 1, &mut conflicts)?;
        let mut choices = self.graph[node].label[&atom];
        let mut merges = Vec::new();
        for (index, &(right, of_value)) in too_many.iter().enumerate() {
            choices = self.dependencies.union(choices, of_value);
            for &(left, _) in &too_many[..index] {
                match self.distinction(left, right, &mut conflicts)? {
                    Some(of_pair) => choices = self.dependencies.union(choices, of_pair),
                    None => merges.push(Alternative::Merge(left, right)),
                }
            }
        }
        if merges.is_empty() {
            return Err(Stop::Clash(choices));
        }
        Ok(Some((merges, choices)))
    }

    /// `count` of the values, among them as many distinct ones as a greedy search finds, so that few merges are left.
    fn most_distinct(
        &mut self,
        values: Vec<(NodeId, Choices)>,
        count: usize,
        conflicts: &mut Conflicts,
    ) -> Progress<Vec<(NodeId, Choices)>> {
        let mut distinct: Vec<(NodeId, Choices)> = Vec::new();
        let mut others = Vec::new();
        // The latest are those that a lower bound has made, and that differ.
        'values: for value in values.into_iter().rev() {
            if distinct.len() == count {
                break;
            }
            for &(other, _) in &distinct {
                if self.distinction(value.0, other, conflicts)?.is_none() {
                    others.push(value);
                    continue 'values;
                }
            }
            distinct.push(value);
        }
        distinct.extend(others);
        distinct.truncate(count);
        Ok(distinct)
    }

    /// What it rests on that two nodes cannot be merged: they are different, or their labels clash at once.
    fn distinction(
        &mut self,
        left: NodeId,
        right: NodeId,
        conflicts: &mut Conflicts,
    ) -> Progress<Option<Choices>> {
        let [a, b] = [left, right].map(|node| &self.graph[node]);
        let hashes = (a.label_hash, b.label_hash);
        self.spend(1 + a.memberships.len() * b.memberships.len() / 4)?;
        if let Some(choices) = self.difference(left, right) {
            return Ok(Some(choices));
        }
        let conflict = match conflicts.get(&hashes) {
            Some(&known) => known,
            None => self.conflict(left, right)?,
        };
        conflicts.insert(hashes, conflict);
        let Some((of_left, of_right)) = conflict else {
            return Ok(None);
        };
        let of_left = self.graph[left].label[&of_left];
        let of_right = self.graph[right].label[&of_right];
        Ok(Some(self.dependencies.union(of_left, of_right)))
    }

    fn conflict(&mut self, left: NodeId, right: NodeId) -> Progress<Option<(Atom, Atom)>> {
        let program = self.program;
        for index in 0..self.graph[left].atoms.len() {
            let atom = self.graph[left].atoms[index];
            if self.graph[right].has(atom) {
                continue;
            }
            let watchers = &program.watchers[atom.index()];
            self.spend(1 + watchers.len() / 4)?;
            for watcher in watchers {
                let clause = &program.clauses[watcher.clause as usize];
                if let Some(other) = watcher.other.filter(|&it| self.graph[right].has(it))
                    && clause.head.is_empty()
                    && clause.body.len() == 2
                {
                    self.used.insert(clause.source);
                    return Ok(Some((atom, other)));
                }
            }
        }
        Ok(None)
    }

    /// A model repeats the nodes of a tree. One that a root counts, and that is not its child, must not be repeated.
    /// This is the nominal introduction rule without its choice, which only serves termination; the budget does that.
    fn pin(&mut self, root: NodeId, values: &[(NodeId, Choices)]) {
        for &(value, _) in values {
            if self.graph[value].parent.is_none_or(|parent| parent == root) {
                continue;
            }
            let node = self.graph.change(value);
            node.parent = None;
            // Its parent may have met these, and may yet be pruned.
            node.lower_bounds.rewind();
            self.crowded.insert(value);
            self.agenda.push(value);
        }
    }
}
