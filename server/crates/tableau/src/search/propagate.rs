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
        if self.graph.add_atom(self.program, node, atom, choices) {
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
        for (from, role, to) in [(from, role, to), (to, role.inverse(), from)] {
            let edge = Edge { role, to, choices };
            self.graph.add_edge(from, edge);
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
        for &index in watchers {
            let clause = &program.clauses[index as usize];
            let label = &self.graph[node].label;
            if clause
                .body
                .iter()
                .all(|other| *other == atom || label.contains_key(other))
            {
                self.apply_clause(node, index, clause)?;
            }
        }
        if program.is_counted[atom.index()] {
            let neighbours = self.graph.edges(node).map(|edge| edge.to);
            self.crowded.extend(neighbours);
        }
        match *program.meaning(atom) {
            Meaning::Auxiliary | Meaning::Class(_) => {}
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
            Meaning::Min(..) => self.demand(node, atom),
            Meaning::Max(..) => self.crowded.push(node),
            Meaning::All(role, filler) => {
                self.spend(self.graph[node].edges.len() / 4)?;
                for index in 0..self.graph[node].edges.len() {
                    let edge = self.graph[node].edges[index];
                    if program.roles.implies(edge.role, role) && self.graph.is_alive(edge.to) {
                        self.pass_on(edge, filler, choices);
                    }
                }
            }
        }
        Ok(())
    }

    fn apply_clause(&mut self, node: NodeId, index: u32, clause: &Clause) -> Progress {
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
        if let Some(is_used) = self.used.get_mut(clause.source) {
            *is_used = true;
        }
        match clause.head[..] {
            [] => return Err(Stop::Clash(choices)),
            [only] => self.add(node, only, choices),
            _ => self.disjunctions.push(Disjunction::Clause {
                node,
                index,
                choices,
            }),
        }
        Ok(())
    }

    fn follow_edge(&mut self, node: NodeId, edge: Edge) -> Progress {
        let program = self.program;
        self.spend(1 + self.graph[node].restrictions.len() / 4)?;
        for &atom in &program.on_edge[edge.role.index()] {
            self.add(node, atom, edge.choices);
        }
        if edge.to == node {
            for &atom in &program.on_loop[edge.role.index()] {
                self.add(node, atom, edge.choices);
            }
        }
        for index in 0..self.graph[node].restrictions.len() {
            let atom = self.graph[node].restrictions[index];
            match *program.meaning(atom) {
                Meaning::All(role, filler) if program.roles.implies(edge.role, role) => {
                    self.pass_on(edge, filler, self.graph[node].label[&atom]);
                }
                Meaning::Max(_, role, _) if program.roles.implies(edge.role, role) => {
                    self.crowded.push(node)
                }
                _ => {}
            }
        }
        if program.roles.disjoint.is_empty() {
            return Ok(());
        }
        if self.graph[edge.to].is_data {
            self.with_new_data.push(node);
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

    fn pass_on(&mut self, edge: Edge, filler: Atom, choices: Choices) {
        if !self.graph[edge.to].label.contains_key(&filler) {
            let choices = self.dependencies.union(choices, edge.choices);
            self.add(edge.to, filler, choices);
        }
    }
}
