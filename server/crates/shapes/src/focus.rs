//! The violations of one focus node, and the verdicts that they need.
//!
//! A check never recurses into another node. It takes an unknown verdict as open, and notes it as wanted. The wanted
//! verdicts are then worked out from a queue, where one that becomes certain puts its readers back, and the focus node
//! is checked again. What is still open at that fixed point stays so.

use std::collections::VecDeque;

use rdf_lsp_model::{Cancel, Cancelled, Term};
use rustc_hash::FxHashSet;

use crate::check::Checker;
use crate::verdicts::{Pair, Read, Task, Verdict};
use crate::{Check, Violation};

/// How many levels of shapes within shapes say why a value does not conform.
const CAUSE_LEVELS: usize = 2;
/// Of how many alternatives the cause is given: more than a message lists before its `…`. The verdict rests on all.
const MOST_ALTERNATIVES: usize = 8;

impl Checker<'_> {
    pub fn validate(
        &mut self,
        focus: Term,
        shapes: &[Term],
        cancel: &Cancel,
    ) -> Result<Vec<Violation>, Cancelled> {
        loop {
            let violations = shapes
                .iter()
                .flat_map(|&shape| self.violations((focus, shape), CAUSE_LEVELS))
                .collect();
            if self.wanted.is_empty() {
                // Any edit of the focus node's own triples has it validated again.
                self.reads.retain(|read| !matches!(read, Read::Edges(node, _) | Read::Node(node) if *node == focus));
                self.verdicts.record(Task::Focus(focus), &mut self.reads);
                return Ok(violations);
            }
            self.reads.clear();
            self.settle(cancel)?;
        }
    }

    /// Works out the wanted verdicts and those they rest on, without recursion: data can chain without limit.
    fn settle(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        let mut queue = VecDeque::new();
        let mut queued = FxHashSet::default();
        let mut begun = Vec::new();
        loop {
            // New pairs come first and waiting ones last, so that one with many parts is seldom checked again.
            for pair in self.wanted.drain(..) {
                if self.verdicts.known.insert(pair, Verdict::Open).is_none() {
                    begun.push(pair);
                    queued.insert(pair);
                    queue.push_front(pair);
                }
            }
            let Some(pair) = queue.pop_front() else {
                return Ok(());
            };
            if let Err(cancelled) = cancel.check() {
                for pair in &begun {
                    self.verdicts.known.remove(pair);
                }
                return Err(cancelled);
            }
            queued.remove(&pair);
            let verdict = self.evaluate(pair);
            self.verdicts.record(Task::Verdict(pair), &mut self.reads);
            if verdict == Verdict::Open {
                if !self.wanted.is_empty() && queued.insert(pair) {
                    queue.push_front(pair);
                }
                continue;
            }
            self.verdicts.known.insert(pair, verdict);
            for task in self.verdicts.readers(Read::Verdict(pair)) {
                if let Task::Verdict(reader) = task
                    && self.verdicts.known.get(&reader) == Some(&Verdict::Open)
                    && queued.insert(reader)
                {
                    queue.push_back(reader);
                }
            }
        }
    }

    /// The results of a shape and of the property shapes below it.
    fn violations(&mut self, start: Pair, cause_levels: usize) -> Vec<Violation> {
        let mut violations = Vec::new();
        let mut failures = Vec::new();
        let mut pending = vec![start];
        let mut followed = FxHashSet::default();
        while let Some((focus, node)) = pending.pop() {
            let shape = &self.shapes.by_node[&node];
            let values = self.values(focus, shape);
            for (index, constraint) in shape.constraints.iter().enumerate() {
                if constraint.check == Check::Property {
                    let property = constraint.source.object;
                    for &value in &values {
                        // A node shape is only ever the start, so its properties cannot come round again from it.
                        if shape.route.is_none()
                            || self.conforms(value, property) == Verdict::No
                                && followed.insert((value, node, property))
                        {
                            pending.push((value, property));
                        }
                    }
                    continue;
                }
                self.check(focus, &values, constraint, &mut failures);
                for failure in failures.drain(..) {
                    let mut causes = Vec::new();
                    if let Some(value) = failure.value
                        && cause_levels > 0
                        && matches!(
                            constraint.check,
                            Check::Node | Check::And(_) | Check::Or(_) | Check::Xone(_)
                        )
                    {
                        let parts = constraint.shapes().take(MOST_ALTERNATIVES);
                        causes.extend(
                            parts.map(|part| self.violations((value, part), cause_levels - 1)),
                        );
                    }
                    violations.push(Violation::new(focus, shape.clone(), index, failure, causes));
                }
            }
        }
        violations
    }
}
