//! All that the reasoner knows, and the loop that completes it.
//!
//! Hierarchies are links, never their closures. Each class and individual pulls what follows for it from its
//! neighbours, and wakes those that depend on it when it changes. A removal first wipes what may rest on it.

use std::sync::Arc;

use rdf_lsp_model::{Cancel, Cancelled, Graph, Terms};

use crate::classes::Classes;
use crate::individuals::{Edges, Equality, Individuals};
use crate::read::Roles;
use crate::scratch::Scratch;
use crate::update::Lifted;
use crate::work::{self, Work};
use crate::{Level, Limit};

/// How many labels take the room of one stored triple.
const LABELS_PER_TRIPLE: usize = 4;
const TRIPLES_PER_SHAPE: usize = 4;
/// The steps of work that each fact of the budget allows. The default budget is then spent in some seconds.
const STEPS_PER_FACT: u64 = 10;
/// The steps that each triple of the graph allows beyond that, so that no graph is stopped for its size alone.
const STEPS_PER_TRIPLE: u64 = 1_000;
/// The expressions that the rules beyond EL and RL may build in any graph, and for each of its triples.
const SHAPES_TO_EXPLORE: (usize, usize) = (4_000, 1);

#[derive(Clone)]
pub struct State {
    pub terms: Arc<Terms>,
    pub level: Level,
    pub budget: usize,
    pub asserted: Graph,
    /// What the rules read: the asserted, the axiomatic and the lifted triples.
    pub told: Graph,
    pub lifted: Lifted,
    pub roles: Arc<Roles>,
    pub classes: Classes,
    pub individuals: Individuals,
    pub equality: Equality,
    pub edges: Edges,
    pub scratch: Scratch,
    pub work: Work,
    /// The limit at which inference stopped.
    pub exceeded: Option<Limit>,
}

impl State {
    pub fn blank(terms: Arc<Terms>, level: Level, budget: usize) -> Self {
        Self {
            terms,
            level,
            budget,
            asserted: Graph::default(),
            told: Graph::default(),
            lifted: Lifted::default(),
            roles: Arc::default(),
            classes: Classes::default(),
            individuals: Individuals::default(),
            equality: Equality::default(),
            edges: Edges::default(),
            scratch: Scratch::default(),
            work: Work::default(),
            exceeded: None,
        }
    }

    pub fn is_owl(&self) -> bool {
        self.level == Level::Owl
    }

    pub fn is_truncated(&self) -> bool {
        self.exceeded.is_some()
    }

    /// Applies the rules until nothing is new or the budget is spent. What is left to do stays queued.
    pub fn saturate(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        let outcome = self.apply_rules(cancel);
        self.scratch = Scratch::default();
        outcome
    }

    pub fn has_work_left(&self) -> bool {
        let triples = self.told.len().saturating_sub(self.lifted.size()) as u64;
        let allowed = STEPS_PER_FACT
            .saturating_mul(self.budget as u64)
            .saturating_add(STEPS_PER_TRIPLE * triples);
        self.work.steps() <= allowed
    }

    /// Whether the rules that can build exponentially many expressions may go on. They promise no completeness.
    pub fn has_room_to_explore(&self) -> bool {
        (self.classes.shape_count as usize)
            < SHAPES_TO_EXPLORE.0 + SHAPES_TO_EXPLORE.1 * self.asserted.len()
    }

    fn apply_rules(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        let mut is_joining = false;
        loop {
            cancel.check()?;
            self.exceeded = self.exceeded_limit();
            if self.is_truncated() {
                return Ok(());
            }
            self.work.add(work::LOOKUP);
            // All joins are made in one go. Each wakes two individuals, which would go over all their edges again.
            if is_joining {
                is_joining = self.join_next_edge();
                continue;
            }
            if self.evaluate_next_class()
                || self.merge_next_names()
                || self.evaluate_next_individual(false)
            {
                continue;
            }
            is_joining = self.join_next_edge();
            if !is_joining && !self.evaluate_next_individual(true) {
                return Ok(());
            }
        }
    }

    fn exceeded_limit(&self) -> Option<Limit> {
        if self.size() > self.budget {
            return Some(Limit::Facts);
        }
        (!self.has_work_left()).then_some(Limit::Work)
    }

    /// The room that inferences take, in triples.
    fn size(&self) -> usize {
        let labels = self.classes.label_count + self.roles.cached_count();
        self.edges.count()
            + self.lifted.size()
            + labels / LABELS_PER_TRIPLE
            + self.classes.shape_count as usize * TRIPLES_PER_SHAPE
    }
}
