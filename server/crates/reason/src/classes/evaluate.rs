//! Brings one class up to date with its parents and fillers.

use std::sync::Arc;

use super::Status;
use super::intern::MOST_CASES;
use crate::concept::{Concept, Labels, Shape};
use crate::fact::{Conclusions, Holder};
use crate::state::State;
use crate::work;

impl State {
    /// Takes one step, what a class depends on before the class. Whether there was one to take.
    pub fn evaluate_next_class(&mut self) -> bool {
        let Some(&concept) = self.classes.stack.last() else {
            return false;
        };
        if self.status(concept) == Status::Dirty && self.open(concept) {
            return true;
        }
        self.classes.stack.pop();
        if self.status(concept) == Status::Open {
            self.evaluate_class(concept);
        }
        true
    }

    /// Puts the dirty classes that this one depends on before it. Whether there were any.
    fn open(&mut self, concept: Concept) -> bool {
        self.classes.nodes.entry(concept).status = Status::Open;
        let height = self.classes.stack.len();
        let top = self.top_of(concept).inspect(|&top| self.mention(top));
        let used = match self.shape(concept).cloned() {
            Some(Shape::Some(role, filler)) => {
                let successor = self.successor(role, filler);
                self.depend_on(concept, successor);
                vec![successor]
            }
            Some(Shape::All(_, filler)) => vec![filler],
            Some(Shape::Or(cases)) if cases.len() <= MOST_CASES => cases.to_vec(),
            _ => Vec::new(),
        };
        let mut stack = std::mem::take(&mut self.classes.stack);
        let needed = self.parents(concept).iter().copied().chain(used).chain(top);
        stack.extend(needed.filter(|&other| self.status(other) == Status::Dirty));
        self.classes.stack = stack;
        self.classes.stack.len() > height
    }

    fn evaluate_class(&mut self, concept: Concept) {
        if self.must_be_active(concept) {
            self.activate(concept);
        }
        let mut found = Conclusions::default();
        self.infer_from_parts(concept, &mut found);
        let (mut labels, mut shared) = self.inherit(concept);
        if self.adopt(concept, &mut found, &mut labels) {
            shared = None;
        }
        // What the labels of a parent give together, that parent has already.
        if shared.is_none() {
            let mut settled = self.settled_labels(concept).to_vec();
            loop {
                self.combine(Holder::Concept(concept), &labels, &settled, &mut found);
                settled.clone_from(&labels);
                if !self.adopt(concept, &mut found, &mut labels) {
                    break;
                }
            }
        }
        let is_changed = **self.labels(concept) != *labels;
        if is_changed {
            let is_owner = shared.is_none();
            self.replace_labels(
                concept,
                shared.unwrap_or_else(|| Labels::new(&labels)),
                is_owner,
            );
        }
        let node = self.classes.nodes.entry(concept);
        node.status = Status::Clean;
        let must_notify = std::mem::take(&mut node.is_fresh) || is_changed;
        let lacks_itself = node.is_active && !node.labels.has(concept);
        if must_notify {
            self.notify_dependents(concept, is_changed);
        }
        if lacks_itself {
            self.wake(concept);
        }
    }

    /// The labels that come from the parents, and those of the parent that has them all, if it is up to date.
    fn inherit(&mut self, concept: Concept) -> (Vec<Concept>, Option<Labels>) {
        let mut seen = std::mem::take(&mut self.scratch.seen);
        let top = self.top_of(concept);
        let own = self.parents(concept)[self.stated_parents(concept).len()..]
            .iter()
            .copied();
        let own = own.chain(self.is_active(concept).then_some(concept));
        let mut labels = Vec::new();
        for parent in self.parents(concept).iter().copied().chain(top) {
            let inherited = self.labels(parent);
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
        let parents = || self.parents(concept).iter().copied().chain(top);
        let donor = parents().find(|&parent| {
            self.labels(parent).len() == labels.len() && self.is_classified(parent)
        });
        (labels, donor.map(|parent| self.labels(parent).clone()))
    }

    /// The most labels that the rules have already combined, for the concept or a parent, under the present axioms.
    fn settled_labels(&self, concept: Concept) -> &[Concept] {
        let holders = self
            .parents(concept)
            .iter()
            .copied()
            .chain(self.top_of(concept))
            .chain([concept]);
        let nodes = holders
            .filter_map(|holder| self.classes.nodes.get(holder))
            .filter(|node| !node.is_fresh);
        nodes
            .map(|node| &node.labels[..])
            .max_by_key(|labels| labels.len())
            .unwrap_or_default()
    }

    /// Links the concept to those conclusions that are new, the most specific first. Whether there were any.
    fn adopt(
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
            .sort_unstable_by_key(|&parent| std::cmp::Reverse(self.labels(parent).len()));
        for parent in found.concepts.drain(..) {
            if labels.binary_search(&parent).is_ok() {
                continue;
            }
            self.activate(parent);
            if let Some(index) = found.kept.iter().position(|(kept, _)| *kept == parent) {
                let reasons = self.classes.reasons.entry(concept).get_or_insert_default();
                Arc::make_mut(reasons).push(found.kept.swap_remove(index));
            }
            self.classes.nodes.entry(concept).parents.push(parent);
            self.classes.children.set(parent, concept, true);
            self.work.add(work::LOOKUP + labels.len() / 2);
            labels.push(parent);
            labels.extend_from_slice(self.labels(parent));
            labels.sort();
            labels.dedup();
        }
        found.kept.clear();
        labels.len() > count
    }

    fn notify_dependents(&mut self, concept: Concept, is_changed: bool) {
        let dependents: Vec<Concept> = if concept.is_top() && is_changed {
            self.concepts().filter(|&other| other != concept).collect()
        } else {
            let linked = self
                .classes
                .children
                .of(concept)
                .chain(self.classes.users.of(concept));
            linked.filter(|&other| self.is_classified(other)).collect()
        };
        self.work.add(work::EDGE * dependents.len());
        dependents
            .into_iter()
            .for_each(|dependent| self.wake(dependent));
        if matches!(self.shape(concept), Some(Shape::Profile(_))) {
            self.wake_members(concept);
        }
    }
}
