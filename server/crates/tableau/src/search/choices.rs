//! Disjunctions, and going back from a clash to the next alternative.

use super::{Choices, Mark, NodeId, Progress, Search, Stop};
use crate::program::Atom;

/// A choice that is put off until nothing else is left to do.
#[derive(Clone, Copy)]
pub(super) enum Disjunction {
    Clause {
        node: NodeId,
        index: u32,
        choices: Choices,
    },
    /// Some neighbours must be merged for this upper bound.
    Bound { node: NodeId, atom: Atom },
}

#[derive(Clone, Copy)]
pub(super) enum Alternative {
    Atom(NodeId, Atom),
    Merge(NodeId, NodeId),
}

pub(super) struct ChoicePoint {
    mark: Mark,
    /// The last is the one being tried.
    alternatives: Vec<Alternative>,
    /// What the need to choose rests on, and the clashes of the alternatives that have failed.
    choices: Choices,
    /// The pairs whose merges have failed, and which are therefore different.
    unmerged: Vec<(NodeId, NodeId, Choices)>,
}

impl Search<'_> {
    /// False if no disjunction is open.
    pub(super) fn choose(&mut self) -> Progress<bool> {
        while let Some(&disjunction) = self.disjunctions.get(self.next_disjunction) {
            self.next_disjunction += 1;
            self.spend(1)?;
            let open = match disjunction {
                Disjunction::Clause {
                    node,
                    index,
                    choices,
                } => self.open_atoms(node, index).map(|it| (it, choices)),
                Disjunction::Bound { node, atom } => self.open_merges(node, atom)?,
            };
            let Some((alternatives, choices)) = open else {
                continue;
            };
            // One merge may not be enough.
            if matches!(disjunction, Disjunction::Bound { .. }) {
                self.disjunctions.push(disjunction);
            }
            self.branch(ChoicePoint {
                mark: self.mark(),
                alternatives,
                choices,
                unmerged: Vec::new(),
            })?;
            return Ok(true);
        }
        Ok(false)
    }

    /// Takes back the choice of `level`, whose clash also rests on `others`.
    pub(super) fn try_next(&mut self, level: u32, others: Choices) -> Progress {
        self.points.truncate(level as usize + 1);
        let mut point = self
            .points
            .pop()
            .expect("a clash rests on choices that stand");
        self.spend(1 + (self.graph.moment() - point.mark.moment) / 4)?;
        self.go_back_to(point.mark);
        point.choices = self.dependencies.union(point.choices, others);
        match point.alternatives.pop() {
            Some(Alternative::Atom(_, atom)) => *self.failures.entry(atom).or_default() += 1,
            Some(Alternative::Merge(left, right)) => {
                point.unmerged.push((left, right, point.choices))
            }
            None => {}
        }
        self.branch(point)
    }

    fn branch(&mut self, point: ChoicePoint) -> Progress {
        let Some(&alternative) = point.alternatives.last() else {
            return Err(Stop::Clash(point.choices));
        };
        let mut choices = point.choices;
        let unmerged = point.unmerged.clone();
        // The last alternative is no choice: it follows from the failure of the others.
        if point.alternatives.len() > 1 {
            choices = self.dependencies.with(self.points.len() as u32, choices);
            self.points.push(point);
        }
        for (left, right, choices) in unmerged {
            self.separate(&[left, right], choices)?;
            if self.graph[left].is_data {
                self.with_new_data.extend(self.graph[left].parent);
            }
        }
        match alternative {
            Alternative::Atom(node, atom) => self.add(node, atom, choices),
            Alternative::Merge(left, right) => self.merge(left, right, choices)?,
        }
        Ok(())
    }

    /// `None` if the clause holds.
    fn open_atoms(&self, node: NodeId, index: u32) -> Option<Vec<Alternative>> {
        let head = &self.program.clauses[index as usize].head;
        if !self.graph.is_alive(node)
            || head
                .iter()
                .any(|it| self.graph[node].label.contains_key(it))
        {
            return None;
        }
        let mut atoms = head.clone();
        atoms.sort_by_key(|atom| self.failures.get(atom).copied().unwrap_or(0));
        Some(
            atoms
                .into_iter()
                .rev()
                .map(|atom| Alternative::Atom(node, atom))
                .collect(),
        )
    }
}
