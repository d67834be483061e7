//! Disjunctions, and going back from a clash to the next alternative.
//!
//! The clauses whose choices failed last are decided first, so that a choice that dooms them is found out at once.

use super::{Choices, Mark, NodeId, Progress, Search, Stop};
use crate::program::{Atom, Meaning};

/// Each is looked at before every choice.
const MOST_RECENT_FAILURES: usize = 48;

/// A choice that is put off until nothing else is left to do.
#[derive(Clone, Copy)]
pub(super) enum Disjunction {
    /// The clause with this index, whose body holds.
    Clause(u32, Choices),
    /// Some neighbours must be merged for this upper bound.
    Bound(Atom),
}

#[derive(Clone, Copy)]
pub(super) enum Alternative {
    Atom(NodeId, Atom),
    Merge(NodeId, NodeId),
    Nothing,
}

pub(super) struct ChoicePoint {
    mark: Mark,
    /// The last is the one being tried.
    alternatives: Vec<Alternative>,
    /// What the need to choose rests on, and the clashes of the alternatives that have failed.
    choices: Choices,
    /// The alternatives that have failed, each with what that rests on. Their opposites hold.
    failed: Vec<(Alternative, Choices)>,
    /// The node and the clause that it decides, if any.
    clause: Option<(NodeId, u32)>,
}

impl Search<'_> {
    /// Has the model give an atom to a root, unless that clashes with what is chosen before.
    pub fn wish(&mut self, root: NodeId, atom: Atom) {
        let (node, _) = self.resolve(root);
        self.graph.change(node).wishes.items.push(atom);
        self.agenda.push(node);
    }

    pub(super) fn put_off(&mut self, node: NodeId, disjunction: Disjunction) {
        self.graph.change(node).disjunctions.items.push(disjunction);
        self.agenda.push(node);
    }

    /// False if the node has no open disjunction.
    pub(super) fn choose(&mut self, node: NodeId) -> Progress<bool> {
        if let Some(atom) = self.graph.change(node).wishes.take() {
            let alternatives = vec![Alternative::Nothing, Alternative::Atom(node, atom)];
            self.choose_among(alternatives, Choices::NONE, None)?;
            return Ok(true);
        }
        while let Some(disjunction) = self.graph.change(node).disjunctions.take() {
            self.spend(1)?;
            let has_chosen = match disjunction {
                Disjunction::Clause(index, choices) => self.choose_atom(node, index, choices)?,
                Disjunction::Bound(atom) => self.choose_merge(node, atom)?,
            };
            if has_chosen {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// False if none of the clauses that failed last is open.
    pub(super) fn choose_where_failed(&mut self) -> Progress<bool> {
        self.spend(self.recent_failures.len() / 4)?;
        for place in (0..self.recent_failures.len()).rev() {
            let (node, index) = self.recent_failures[place];
            let clause = &self.program.clauses[index as usize];
            // The node may have been taken back, and its id given to another.
            let Some(own) = self.graph.nodes.get(node) else {
                continue;
            };
            let is_open = !clause.head.iter().any(|&it| own.has(it))
                && clause.body.iter().all(|&it| own.has(it));
            if is_open && self.graph.is_alive(node) && own.wishes.is_done() {
                let choices = self
                    .dependencies
                    .union_of(clause.body.iter().map(|it| own.label[it]));
                self.used.insert(clause.source);
                return self.choose_atom(node, index, choices);
            }
        }
        Ok(false)
    }

    /// False if the clause holds.
    fn choose_atom(&mut self, node: NodeId, index: u32, choices: Choices) -> Progress<bool> {
        let mut atoms = self.program.clauses[index as usize].head.clone();
        if atoms.iter().any(|&it| self.graph[node].has(it)) {
            return Ok(false);
        }
        atoms.sort_by_key(|atom| self.failures.get(atom).copied().unwrap_or(0));
        let alternatives = atoms
            .into_iter()
            .rev()
            .map(|it| Alternative::Atom(node, it));
        self.entangle(node);
        self.choose_among(alternatives.collect(), choices, Some((node, index)))?;
        Ok(true)
    }

    /// False if the upper bound holds.
    fn choose_merge(&mut self, node: NodeId, bound: Atom) -> Progress<bool> {
        let Some((merges, choices)) = self.open_merges(node, bound)? else {
            return Ok(false);
        };
        // One merge may not be enough.
        self.put_off(node, Disjunction::Bound(bound));
        self.entangle(node);
        self.choose_among(merges, choices, None)?;
        Ok(true)
    }

    /// Takes back the choice of `level`, whose clash also rests on `others`.
    pub(super) fn try_next(&mut self, level: u32, others: Choices) -> Progress {
        self.points.truncate(level as usize + 1);
        let mut point = self
            .points
            .pop()
            .expect("a clash rests on choices that stand");
        self.spend(1)?;
        self.go_back_to(point.mark);
        point.choices = self.dependencies.union(point.choices, others);
        if let Some(alternative) = point.alternatives.pop() {
            if let Alternative::Atom(_, atom) = alternative {
                *self.failures.entry(atom).or_default() += 1;
            }
            point.failed.push((alternative, point.choices));
        }
        if let Some(clause) = point.clause {
            self.recent_failures.retain(|&it| it != clause);
            self.recent_failures.push(clause);
            if self.recent_failures.len() > MOST_RECENT_FAILURES {
                self.recent_failures.remove(0);
            }
        }
        self.branch(point)
    }

    /// The last is tried first.
    fn choose_among(
        &mut self,
        alternatives: Vec<Alternative>,
        choices: Choices,
        clause: Option<(NodeId, u32)>,
    ) -> Progress {
        let mark = self.mark();
        self.branch(ChoicePoint {
            mark,
            alternatives,
            choices,
            failed: Vec::new(),
            clause,
        })
    }

    fn branch(&mut self, point: ChoicePoint) -> Progress {
        let Some(&alternative) = point.alternatives.last() else {
            return Err(Stop::Clash(point.choices));
        };
        for &(failed, choices) in &point.failed {
            self.deny(failed, choices)?;
        }
        let mut choices = point.choices;
        // The last alternative is no choice: it follows from the failure of the others.
        if point.alternatives.len() > 1 {
            choices = self.dependencies.with(self.points.len() as u32, choices);
            self.points.push(point);
        }
        match alternative {
            Alternative::Atom(node, atom) => self.add(node, atom, choices),
            Alternative::Merge(left, right) => self.merge(left, right, choices)?,
            Alternative::Nothing => {}
        }
        Ok(())
    }

    /// Adds the opposite of an alternative, where that is cheap, so that it is not tried again by another way.
    fn deny(&mut self, alternative: Alternative, choices: Choices) -> Progress {
        self.spend(1)?;
        match alternative {
            Alternative::Atom(node, atom) => {
                let name = match self.program.meaning(atom) {
                    Meaning::Class(class) => self.program.classes.get(class),
                    Meaning::Nominal(individual) => self.program.individuals.get(individual),
                    _ => None,
                };
                if let Some(name) = name {
                    self.add(node, name.complement, choices);
                }
            }
            Alternative::Merge(left, right) => {
                self.separate(&[left, right], choices)?;
                if self.graph[left].is_data {
                    self.with_new_data.extend(self.graph[left].parent);
                }
            }
            Alternative::Nothing => {}
        }
        Ok(())
    }
}
