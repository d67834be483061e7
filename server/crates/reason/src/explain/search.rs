//! Finds a cheap derivation in which no fact rests on itself: Knuth's form of Dijkstra's algorithm, on the facts
//! nearest to the goal first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::reasons::Reasons;
use crate::fact::Fact;
use crate::rule::Rule;

const FIRST_FACTS: usize = 512;
/// A search among more facts would take minutes, and find a proof too long to read.
const MOST_FACTS: usize = 1 << 21;
const ASSERTION_COST: u64 = 1 << 24;
const STEP_COST: u64 = 1 << 16;

/// A fact with the rule that gives it. The premises are indexes of earlier ones.
pub struct Derived {
    pub fact: Fact,
    pub rule: Rule,
    pub premises: Vec<usize>,
}

struct Way {
    conclusion: usize,
    rule: Rule,
    premises: Vec<usize>,
    cost: u64,
}

#[derive(Default)]
struct Search {
    facts: Vec<Fact>,
    indexes: FxHashMap<Fact, usize>,
    ways: Vec<Way>,
    /// For each fact, the ways that need it.
    uses: Vec<Vec<usize>>,
}

/// The goal is last. The search ends once `reasons` has traced more inferences than are `allowed`.
pub fn derive(reasons: &mut Reasons, goal: Fact, allowed: usize) -> Option<Vec<Derived>> {
    let mut search = Search::default();
    search.index(goal);
    let mut expanded = 0;
    let mut limit = FIRST_FACTS;
    loop {
        while expanded < limit.min(search.facts.len()) && reasons.traced <= allowed {
            search.expand(reasons, expanded);
            expanded += 1;
        }
        if let Some(derivation) = search.cheapest() {
            return Some(derivation);
        }
        if expanded == search.facts.len() || reasons.traced > allowed {
            return None;
        }
        if limit >= MOST_FACTS {
            tracing::warn!(
                "no proof was found among {MOST_FACTS} facts, so a contradiction may go unreported"
            );
            return None;
        }
        limit *= 4;
    }
}

impl Search {
    fn index(&mut self, fact: Fact) -> usize {
        *self.indexes.entry(fact).or_insert_with(|| {
            self.facts.push(fact);
            self.uses.push(Vec::new());
            self.facts.len() - 1
        })
    }

    fn expand(&mut self, reasons: &mut Reasons, conclusion: usize) {
        rdf_lsp_model::checkpoint();
        let fact = self.facts[conclusion];
        let inferences = reasons.of(fact);
        reasons.traced += inferences.len();
        for inference in inferences {
            let premises: Vec<usize> = inference
                .premises
                .iter()
                .map(|&premise| self.index(premise))
                .collect();
            premises
                .iter()
                .for_each(|&premise| self.uses[premise].push(self.ways.len()));
            let cost = match fact {
                // Ties are broken by the text, which is the same in every run. The order of terms is not.
                Fact::Stated(triple) if inference.rule == Rule::Asserted => {
                    let names = triple
                        .terms()
                        .map(|term| reasons.state.input().terms().as_iri(term));
                    ASSERTION_COST + FxBuildHasher.hash_one(names) % 1021
                }
                _ => STEP_COST,
            };
            self.ways.push(Way {
                conclusion,
                rule: inference.rule,
                premises,
                cost,
            });
        }
    }

    fn cheapest(&self) -> Option<Vec<Derived>> {
        let mut waiting: Vec<(usize, u64)> = self
            .ways
            .iter()
            .map(|way| (way.premises.len(), way.cost))
            .collect();
        let ready = waiting
            .iter()
            .enumerate()
            .filter(|(_, (count, _))| *count == 0);
        let mut heap: BinaryHeap<_> = ready
            .map(|(way, &(_, cost))| Reverse((cost, way)))
            .collect();
        let mut chosen: Vec<Option<&Way>> = vec![None; self.facts.len()];
        while chosen[0].is_none() {
            let Reverse((cost, way)) = heap.pop()?;
            let way = &self.ways[way];
            if chosen[way.conclusion].is_some() {
                continue;
            }
            chosen[way.conclusion] = Some(way);
            for &user in &self.uses[way.conclusion] {
                waiting[user] = (waiting[user].0 - 1, waiting[user].1.saturating_add(cost));
                if waiting[user].0 == 0 {
                    heap.push(Reverse((waiting[user].1, user)));
                }
            }
        }
        let mut derivation = Vec::new();
        let mut places = vec![None; self.facts.len()];
        let mut stack = vec![(0, false)];
        while let Some((fact, is_ready)) = stack.pop() {
            let way = chosen[fact]?;
            if places[fact].is_none() && is_ready {
                let premises = way
                    .premises
                    .iter()
                    .filter_map(|&premise| places[premise])
                    .collect();
                places[fact] = Some(derivation.len());
                derivation.push(Derived {
                    fact: self.facts[fact],
                    rule: way.rule,
                    premises,
                });
            } else if places[fact].is_none() {
                stack.push((fact, true));
                stack.extend(way.premises.iter().rev().map(|&premise| (premise, false)));
            }
        }
        Some(derivation)
    }
}
