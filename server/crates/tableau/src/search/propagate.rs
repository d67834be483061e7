//! The rules that need no choice: clauses with at most one head atom, universals, nominals and disjoint roles.

use super::choices::Disjunction;
use super::graph::Edge;
use super::{Choices, NodeId, Progress, Search, Stop};
use crate::program::{Atom, Clause, Meaning};
use crate::theory::Role;

/// Something new in the graph, to which the rules are still to be applied.
pub(super) enum Task {
    Atom(NodeId, Atom, Choices),
    Edge(NodeId, Edge),
}

impl Search<'_> {
    pub(super) fn add(&mut self, node: NodeId, atom: Atom, choices: Choices) {
        if self.graph.add_atom(node, atom, choices) {
            self.seen_atoms.insert(atom.index());
            self.tasks.push(Task::Atom(node, atom, choices));
        }
    }

    pub(super) fn link(&mut self, from: NodeId, role: Role, to: NodeId, choices: Choices) {
        // The list of a much used individual is long, and that of the other end seldom is.
        let (near, role_from_near, far) =
            if self.graph[from].edges.len() <= self.graph[to].edges.len() {
                (from, role, to)
            } else {
                (to, role.inverse(), from)
            };
        if self.graph[near]
            .edges
            .iter()
            .any(|it| it.role == role_from_near && it.to == far)
        {
            return;
        }
        let is_child_of = |child: NodeId, parent| self.graph[child].parent == Some(parent);
        if from != to && !is_child_of(from, to) && !is_child_of(to, from) {
            self.entangle(from);
            self.entangle(to);
        }
        for (from, role, to) in [(from, role, to), (to, role.inverse(), from)] {
            let edge = Edge { role, to, choices };
            self.graph.change(from).edges.push(edge);
            self.seen_roles.insert(role.index());
            self.tasks.push(Task::Edge(from, edge));
        }
    }

    pub(super) fn propagate(&mut self) -> Progress {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Atom(node, atom, choices) if self.graph.is_alive(node) => {
                    self.follow_atom(node, atom, choices)?
                }
                Task::Edge(node, edge)
                    if self.graph.is_alive(node) && self.graph.is_alive(edge.to) =>
                {
                    self.follow_edge(node, edge)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn follow_atom(&mut self, node: NodeId, atom: Atom, choices: Choices) -> Progress {
        let program = self.program;
        let watchers = &program.watchers[atom.index()];
        self.spend(1 + watchers.len() / 4)?;
        for watcher in watchers {
            let own = &self.graph[node];
            if watcher.other.is_some_and(|other| !own.has(other)) {
                continue;
            }
            let clause = &program.clauses[watcher.clause as usize];
            if clause.body.len() <= 2 || clause.body.iter().all(|&it| own.has(it)) {
                self.apply_clause(node, watcher.clause, clause)?;
            }
        }
        if program.is_counted[atom.index()] {
            self.spend(self.graph[node].edges.len() / 4)?;
            for edge in self.graph.edges(node) {
                if !self.graph[edge.to].upper_bounds.is_empty() {
                    self.crowded.insert(edge.to);
                }
            }
        }
        match *program.meaning(atom) {
            Meaning::Auxiliary | Meaning::Class(_) | Meaning::Property(_) => {}
            Meaning::Nominal(individual) => {
                let own = *self
                    .graph
                    .individuals
                    .get(&individual)
                    .ok_or(Stop::NeedsIndividuals)?;
                let (own, merging) = self.resolve(own);
                let choices = self.dependencies.union(choices, merging);
                self.merge(node, own, choices)?;
            }
            Meaning::HasSelf(role) => self.link(node, role, node, choices),
            Meaning::Data { .. } => self.with_new_data.extend(self.graph[node].parent),
            Meaning::Min(_, role, _) => {
                self.graph.change(node).lower_bounds.items.push(atom);
                self.agenda.push(node);
                // With the domains in its label before it has the value, the node may be blocked without it.
                self.seen_roles.insert(role.index());
                for &domain in &program.on_edge[role.index()] {
                    self.add(node, domain, choices);
                }
            }
            Meaning::Max(..) => {
                self.graph.change(node).upper_bounds.push(atom);
                self.crowded.insert(node);
            }
            Meaning::All(role, filler) => {
                self.graph.change(node).universals.push((role, atom));
                self.spend(self.graph[node].edges.len() / 4)?;
                for index in 0..self.graph[node].edges.len() {
                    let edge = self.graph[node].edges[index];
                    if program.roles.implies(edge.role, role) && self.graph.is_alive(edge.to) {
                        self.pass_on(node, edge, filler, choices);
                    }
                }
            }
        }
        Ok(())
    }

    fn apply_clause(&mut self, node: NodeId, index: u32, clause: &Clause) -> Progress {
        // Also if it holds already, so that an explanation has every way to choose from.
        self.used.insert(clause.source);
        if clause
            .head
            .iter()
            .any(|atom| self.graph[node].label.contains_key(atom))
        {
            return Ok(());
        }
        let mut choices = Choices::NONE;
        for atom in &clause.body {
            choices = self
                .dependencies
                .union(choices, self.graph[node].label[atom]);
        }
        match clause.head[..] {
            [] => return Err(Stop::Clash(choices)),
            [only] => self.add(node, only, choices),
            _ => self.put_off(node, Disjunction::Clause(index, choices)),
        }
        Ok(())
    }

    fn follow_edge(&mut self, node: NodeId, edge: Edge) -> Progress {
        let program = self.program;
        self.spend(1 + self.graph[node].universals.len() / 16)?;
        let is_upward = self.graph[node].parent == Some(edge.to);
        for &atom in &program.on_edge[edge.role.index()] {
            if is_upward {
                self.give(node, atom, edge.choices);
            } else {
                self.add(node, atom, edge.choices);
            }
        }
        if edge.to == node {
            for &atom in &program.on_loop[edge.role.index()] {
                self.add(node, atom, edge.choices);
            }
        }
        for index in 0..self.graph[node].universals.len() {
            let (role, atom) = self.graph[node].universals[index];
            if program.roles.implies(edge.role, role)
                && let Meaning::All(_, filler) = *program.meaning(atom)
            {
                self.pass_on(node, edge, filler, self.graph[node].label[&atom]);
            }
        }
        let counts_edge = |&atom: &Atom| match *program.meaning(atom) {
            Meaning::Max(_, role, _) => program.roles.implies(edge.role, role),
            _ => false,
        };
        if self.graph[node].upper_bounds.iter().any(counts_edge) {
            self.crowded.insert(node);
        }
        if !program.roles.is_disjoint_with_any(edge.role) {
            return Ok(());
        }
        if self.graph[edge.to].is_data {
            self.with_new_data.insert(node);
        }
        self.spend(self.graph[node].edges.len() / 4)?;
        let clashes =
            |other: &Edge| other.to == edge.to && program.roles.are_disjoint(edge.role, other.role);
        match self.graph[node].edges.iter().copied().find(clashes) {
            Some(other) => Err(Stop::Clash(
                self.dependencies.union(edge.choices, other.choices),
            )),
            None => Ok(()),
        }
    }

    fn pass_on(&mut self, from: NodeId, edge: Edge, filler: Atom, choices: Choices) {
        if self.graph[edge.to].has(filler) {
            return;
        }
        let choices = self.dependencies.union(choices, edge.choices);
        if self.graph[edge.to].parent == Some(from) {
            self.give(edge.to, filler, choices);
        } else {
            self.add(edge.to, filler, choices);
        }
    }
}
