//! Brings one class up to date with its parents and fillers.
//!
//! The class takes the labels of its parents, and then the rules add parents until they find none. Whatever it depends on
//! is evaluated first, so that without cycles each class is evaluated once.

use super::{ClassRules, Scratch};
use crate::concept::{Concept, Constructor, Labels};
use crate::fact::{Conclusions, Context};
use crate::store::{Classes, Individuals, InferredEdges, Input, MOST_CASES, Roles, State, Status};
use crate::work::{self, Work};

/// Works off the agenda of classes.
pub struct Classifier<'a> {
    input: &'a Input,
    roles: &'a Roles,
    classes: &'a mut Classes,
    individuals: &'a mut Individuals,
    inferred: &'a InferredEdges,
    work: &'a Work,
    scratch: &'a mut Scratch,
}

impl<'a> Classifier<'a> {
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

    /// Takes one step, what a class depends on before the class. Whether there was one to take.
    pub fn evaluate_next_class(&mut self) -> bool {
        let Some(concept) = self.classes.next_on_agenda() else {
            return false;
        };
        if self.classes.status(concept) == Status::Dirty && self.open(concept) {
            return true;
        }
        self.classes.pop_agenda();
        if self.classes.status(concept) == Status::Open {
            self.evaluate_class(concept);
        }
        true
    }

    /// Puts the dirty classes that this one depends on before it. Whether there were any.
    fn open(&mut self, concept: Concept) -> bool {
        let height = self.classes.agenda_len();
        self.classes.open(concept);
        let used = match self.classes.constructor(concept).cloned() {
            Some(Constructor::SomeValuesFrom(role, filler)) => {
                let successor = self.classes.successor(self.roles, role, filler);
                self.classes.depend_on(concept, successor);
                vec![successor]
            }
            Some(Constructor::AllValuesFrom(_, filler)) => vec![filler],
            Some(Constructor::UnionOf(cases)) if cases.len() <= MOST_CASES => cases.to_vec(),
            _ => Vec::new(),
        };
        self.classes.push_dependencies(concept, &used);
        self.classes.agenda_len() > height
    }

    fn evaluate_class(&mut self, concept: Concept) {
        if self.class_rules().must_be_active(concept) {
            self.classes.activate(concept);
        }
        let mut found = Conclusions::default();
        self.class_rules().infer_from_parts(concept, &mut found);
        let (mut labels, mut shared) = self.inherit(concept);
        if self.add_parents(concept, &mut found, &mut labels) {
            shared = None;
        }
        // What the labels of a parent give together, that parent has already.
        if shared.is_none() {
            let mut settled = self.classes.settled_labels(concept).to_vec();
            loop {
                self.class_rules().combine(
                    Context::Concept(concept),
                    &labels,
                    &settled,
                    &mut found,
                );
                settled.clone_from(&labels);
                if !self.add_parents(concept, &mut found, &mut labels) {
                    break;
                }
            }
        }
        let is_changed = **self.classes.labels(concept) != *labels;
        if is_changed {
            let is_owner = shared.is_none();
            self.classes.replace_labels(
                concept,
                shared.unwrap_or_else(|| Labels::new(&labels)),
                is_owner,
            );
        }
        let must_notify = self.classes.close(concept) || is_changed;
        let lacks_itself =
            self.classes.is_active(concept) && !self.classes.labels(concept).has(concept);
        if must_notify {
            self.notify_dependents(concept, is_changed);
        }
        if lacks_itself {
            self.classes.enqueue(concept);
        }
    }

    /// The labels that come from the parents, and those of the parent that has them all, if it is up to date.
    fn inherit(&mut self, concept: Concept) -> (Vec<Concept>, Option<Labels>) {
        let mut seen = std::mem::take(&mut self.scratch.seen);
        let top = self.classes.top_of(concept);
        let own = self.classes.parents(concept)[self.classes.stated_parents(concept).len()..]
            .iter()
            .copied();
        let own = own.chain(self.classes.is_active(concept).then_some(concept));
        let mut labels = Vec::new();
        for parent in self.classes.parents(concept).iter().copied().chain(top) {
            let inherited = self.classes.labels(parent);
            self.work.add(1 + inherited.len() / 4);
            labels.extend(
                inherited
                    .iter()
                    .copied()
                    .filter(|&label| seen.insert(label)),
            );
        }
        labels.extend(own.filter(|&label| seen.insert(label)));
        seen.clear(&labels);
        self.scratch.seen = seen;
        // The parts are sorted runs, which this sort merges.
        labels.sort();
        let parents = || self.classes.parents(concept).iter().copied().chain(top);
        let donor = parents().find(|&parent| {
            self.classes.labels(parent).len() == labels.len() && self.classes.is_classified(parent)
        });
        (
            labels,
            donor.map(|parent| self.classes.labels(parent).clone()),
        )
    }

    /// Links the concept to those conclusions that are new, the most specific first. Whether there were any.
    fn add_parents(
        &mut self,
        concept: Concept,
        found: &mut Conclusions,
        labels: &mut Vec<Concept>,
    ) -> bool {
        let count = labels.len();
        self.work.add(found.concepts.len());
        self.scratch.seen.drop_repeats(&mut found.concepts);
        found.concepts.retain(|&parent| {
            parent != concept && !parent.is_top() && labels.binary_search(&parent).is_err()
        });
        found
            .concepts
            .sort_unstable_by_key(|&parent| std::cmp::Reverse(self.classes.labels(parent).len()));
        for index in 0..found.concepts.len() {
            let parent = found.concepts[index];
            if labels.binary_search(&parent).is_ok() {
                continue;
            }
            self.classes
                .add_inferred_parent(concept, parent, found.take_reason(parent));
            self.work.add(work::LOOKUP + labels.len() / 2);
            labels.push(parent);
            labels.extend_from_slice(self.classes.labels(parent));
            labels.sort();
            labels.dedup();
        }
        found.clear();
        labels.len() > count
    }

    fn notify_dependents(&mut self, concept: Concept, is_changed: bool) {
        let dependents: Vec<Concept> = if concept.is_top() && is_changed {
            self.classes
                .concepts()
                .filter(|&other| other != concept)
                .collect()
        } else {
            let linked = self
                .classes
                .children(concept)
                .chain(self.classes.users(concept));
            linked
                .filter(|&other| self.classes.is_classified(other))
                .collect()
        };
        self.work.add(work::EDGE * dependents.len());
        dependents
            .into_iter()
            .for_each(|dependent| self.classes.enqueue(dependent));
        if matches!(
            self.classes.constructor(concept),
            Some(Constructor::TypeSet(_))
        ) {
            self.individuals.invalidate_members(concept, self.work);
        }
    }
}
