//! Finds the few statements that a goal rests on by reasoning on parts of the graph, without tracing any rule.
//!
//! Where a closure is dense, each fact follows in thousands of ways, and tracing them back takes far longer than
//! inferring them did. This is Junker's QuickXplain, which needs a number of closures that is logarithmic in the
//! statements for each cause. The schema is taken first and then the assertions nearest to the goal, so most are small.

use std::collections::VecDeque;

use rdf_lsp_model::vocab::{is_built_in, rdf};
use rdf_lsp_model::{Change, Graph, Term, Triple};
use rustc_hash::FxHashMap;

use super::{Goal, completed};
use crate::read::{is_spelling, spelling_of};
use crate::store::State;
use crate::table::sorted;
use crate::update::Update;

/// How many assertions are tried first. The number doubles until the goal follows.
const FIRST_ASSERTIONS: usize = 8;

pub struct Narrowing<'a> {
    whole: &'a State,
    goal: Goal,
    /// The steps of work that all closures took.
    pub steps: u64,
    /// Past so many steps, the statements that have not been ruled out all stay.
    allowance: u64,
}

impl<'a> Narrowing<'a> {
    pub fn new(whole: &'a State, goal: Goal, allowance: u64) -> Self {
        Self {
            whole,
            goal,
            steps: 0,
            allowance,
        }
    }

    /// The closure of a small part of the graph, in which the goal is met. `empty` is that of no triples.
    pub fn closure(&mut self, empty: &State) -> Option<State> {
        let base = match self.goal {
            Goal::Triple(triple) => {
                self.with_triples(empty, spelling_of(self.whole.input().asserted(), triple))
            }
            _ => empty.clone(),
        };
        let (statements, schema_count) = self.statements();
        let mut count = schema_count;
        let mut enough = self.with_statements(&base, &statements[..count]);
        while !self.goal.is_met(&enough) {
            if count == statements.len() {
                return None;
            }
            let next = statements
                .len()
                .min(count + FIRST_ASSERTIONS.max(count - schema_count));
            enough = self.with_statements(&enough, &statements[count..next]);
            count = next;
        }
        let needed = self.needed(&base, &statements[..count]);
        let narrow = self.with_statements(&base, &needed);
        Some(if self.goal.is_met(&narrow) {
            narrow
        } else {
            enough
        })
    }

    /// Those of the candidates that the goal needs beside what `known` holds. With all of them it is met.
    fn needed(&mut self, known: &State, candidates: &[Triple]) -> Vec<Triple> {
        if self.goal.is_met(known) {
            return Vec::new();
        }
        if candidates.len() <= 1 || self.steps > self.allowance {
            return candidates.to_vec();
        }
        let (first, second) = candidates.split_at(candidates.len() / 2);
        let with_first = self.with_statements(known, first);
        let mut needed = self.needed(&with_first, second);
        drop(with_first);
        let with_second = self.with_statements(known, &needed);
        needed.extend(self.needed(&with_second, first));
        needed
    }

    /// The main triples, in an order that is the same in every run, and how many of the first are of the schema.
    fn statements(&self) -> (Vec<Triple>, usize) {
        let graph = self.whole.input().asserted();
        let is_part = |it: &Triple| {
            it.subject.is_blank()
                && is_spelling(*it)
                && graph.with_object(it.subject).next().is_some()
        };
        let mut statements: Vec<Triple> = graph.iter().filter(|triple| !is_part(triple)).collect();
        statements.sort_by(|&left, &right| self.whole.input().terms().compare_triples(left, right));
        let distances = distances_from(graph, self.goal.subject());
        let distance = |term| distances.get(&term).copied().unwrap_or(usize::MAX);
        statements.sort_by_cached_key(|&it| {
            is_assertion(it).then(|| distance(it.subject).min(distance(it.object)))
        });
        let schema_count = statements.partition_point(|&triple| !is_assertion(triple));
        (statements, schema_count)
    }

    fn with_statements(&mut self, state: &State, statements: &[Triple]) -> State {
        let spelling = statements
            .iter()
            .flat_map(|&main| spelling_of(self.whole.input().asserted(), main));
        let triples = spelling.chain(statements.iter().copied()).collect();
        self.with_triples(state, triples)
    }

    fn with_triples(&mut self, state: &State, mut triples: Vec<Triple>) -> State {
        let mut state = state.clone();
        triples.retain(|&triple| !state.input().asserted().contains(triple));
        if triples.is_empty() {
            return state;
        }
        state.set_steps(0);
        Update::new(&mut state).apply(&Change {
            added: sorted(triples),
            removed: Vec::new(),
        });
        let state = completed(state);
        self.steps += state.steps();
        state
    }
}

fn is_assertion(triple: Triple) -> bool {
    !is_built_in(triple.predicate) || triple.predicate == rdf::TYPE && !is_built_in(triple.object)
}

/// How many property assertions lie between `start` and each individual that they lead to.
fn distances_from(graph: &Graph, start: Term) -> FxHashMap<Term, usize> {
    let mut distances = FxHashMap::from_iter([(start, 0)]);
    let mut queue = VecDeque::from([start]);
    while let Some(term) = queue.pop_front() {
        let next = distances[&term] + 1;
        let triples = graph.with_subject(term).chain(graph.with_object(term));
        for triple in triples.filter(|triple| !is_built_in(triple.predicate)) {
            let other = if triple.subject == term {
                triple.object
            } else {
                triple.subject
            };
            if other.is_resource() && !distances.contains_key(&other) {
                distances.insert(other, next);
                queue.push_back(other);
            }
        }
    }
    distances
}
