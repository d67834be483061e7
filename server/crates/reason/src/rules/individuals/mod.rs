//! The rules for individuals and literals: their classes, their edges, and which of them are equal.

mod evaluate;
mod identity;
mod literals;

use std::sync::Arc;

use rdf_lsp_model::{Term, Triple};

use super::joins::Joins;
use super::{ClassRules, Scratch};
use crate::concept::{Concept, Constructor, Labels};
use crate::fact::{Fact, Inference};
use crate::rule::Rule;
use crate::store::{Classes, Edges, Individuals, InferredEdges, Input, Origin, Roles, State};
use crate::work::Work;

/// What the rules for individuals need of the state.
pub struct IndividualRules<'a> {
    input: &'a Input,
    roles: &'a Roles,
    classes: &'a mut Classes,
    individuals: &'a mut Individuals,
    inferred: &'a mut InferredEdges,
    work: &'a Work,
    scratch: &'a mut Scratch,
}

impl<'a> IndividualRules<'a> {
    #[inline]
    pub fn new(state: &'a mut State, scratch: &'a mut Scratch) -> Self {
        let parts = state.parts();
        Self {
            input: parts.input,
            roles: parts.roles,
            classes: parts.classes,
            individuals: parts.individuals,
            inferred: parts.inferred,
            work: parts.work,
            scratch,
        }
    }

    #[inline]
    fn edges(&self) -> Edges<'_> {
        Edges::new(
            self.input,
            self.inferred,
            self.roles,
            self.individuals,
            self.work,
        )
    }

    fn labels_of(&self, term: Term) -> &Labels {
        self.individuals.labels(self.classes, term)
    }

    #[inline]
    fn class_rules(&mut self) -> ClassRules<'_> {
        ClassRules {
            input: self.input,
            roles: self.roles,
            classes: self.classes,
            individuals: self.individuals,
            inferred: self.inferred,
            work: self.work,
            compositions: &mut self.scratch.compositions,
        }
    }

    fn derive(&mut self, triple: Triple) {
        let mut joins = Joins {
            input: self.input,
            roles: self.roles,
            individuals: self.individuals,
            inferred: self.inferred,
            work: self.work,
            round: &mut self.scratch.joins,
        };
        joins.derive(triple, Origin::Derived);
    }

    pub fn merge_next_names(&mut self) -> bool {
        let Some(triple) = self.individuals.equality_mut().next_pending() else {
            return false;
        };
        if self.input.told().contains(triple) {
            self.merge(
                triple.subject,
                triple.object,
                Inference::new(Rule::Restatement, [Fact::Stated(triple)]),
            );
        }
        true
    }

    /// Adds `parts` to what is known of a representative. Whether any was new.
    fn extend_type_set(&mut self, term: Term, parts: &mut Vec<Concept>) -> bool {
        self.work.add(parts.len() / 4);
        self.scratch.seen.drop_repeats(parts);
        parts.retain(|&part| part != Concept::RESOURCE);
        if let Some(old) = self.individuals.type_set(term)
            && let Some(Constructor::TypeSet(known)) = self.classes.constructor(old)
        {
            let labels = self.classes.labels(old);
            parts.retain(|part| {
                *part != old && !labels.has(*part) && known.binary_search(part).is_err()
            });
            if parts.is_empty() {
                return false;
            }
            // With the old type set as a part, no label is lost that a neighbour has drawn on.
            parts.extend(known.iter().chain([&old]));
        }
        parts.sort_unstable();
        parts.dedup();
        let type_set = self
            .scratch
            .type_sets
            .get(&parts[..])
            .copied()
            .unwrap_or_else(|| {
                let shared: Arc<[Concept]> = parts[..].into();
                let type_set = self.classes.intern(Constructor::TypeSet(shared.clone()));
                self.scratch.type_sets.insert(shared, type_set);
                type_set
            });
        self.individuals.set_type_set(term, Some(type_set));
        true
    }

    fn merge(&mut self, left: Term, right: Term, reason: Inference) {
        let Some([small, large]) = self.individuals.equality_mut().link(left, right, reason) else {
            return;
        };
        for edge in self.edges().at(small) {
            self.inferred
                .queue_join(self.roles, edge.triple(), edge.origin);
        }
        let type_set = self.individuals.type_set(small);
        self.individuals.set_type_set(small, None);
        self.individuals.equality_mut().unite(small, large);
        if let Some(type_set) = type_set {
            self.extend_type_set(large, &mut vec![type_set]);
        }
        self.individuals.set_depends_on_neighbours(large);
        self.individuals.invalidate(large);
    }
}
