//! All that the reasoner knows, and the loop that completes it.
//!
//! Hierarchies are links, never their closures. Each class and individual pulls what follows for it from its
//! neighbours, and wakes those that depend on it when it changes. A removal first wipes what may rest on it.

use std::sync::Arc;

use rdf_lsp_model::{Cancel, Cancelled, Graph, Terms};

use crate::Level;
use crate::classes::Classes;
use crate::individuals::{Edges, Equality, Individuals};
use crate::read::Roles;
use crate::update::Lifted;

/// How many labels take the room of one stored triple.
const LABELS_PER_TRIPLE: usize = 4;
const TRIPLES_PER_SHAPE: usize = 4;
/// Joins that conclude nothing new take time but no room, so they have a bound of their own.
const JOINS_PER_TRIPLE: usize = 4;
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
    pub is_truncated: bool,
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
            is_truncated: false,
        }
    }

    pub fn is_owl(&self) -> bool {
        self.level == Level::Owl
    }

    /// Applies the rules until nothing is new or the budget is spent. What is left to do stays queued.
    pub fn saturate(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        let mut scratch = crate::individuals::Scratch::default();
        let mut joins = 0;
        loop {
            cancel.check()?;
            self.is_truncated = self.size() > self.budget || joins / JOINS_PER_TRIPLE > self.budget;
            if self.is_truncated {
                return Ok(());
            }
            let has_worked = self.evaluate_next_class()
                || self.merge_next_names()
                || self.evaluate_next_individual(false, &mut scratch)
                || self.join_next_edge(&mut joins)
                || self.evaluate_next_individual(true, &mut scratch);
            if !has_worked {
                return Ok(());
            }
        }
    }

    /// Whether the rules that can build exponentially many expressions may go on. They promise no completeness.
    pub fn has_room_to_explore(&self) -> bool {
        (self.classes.shape_count as usize) < SHAPES_TO_EXPLORE.0 + SHAPES_TO_EXPLORE.1 * self.asserted.len()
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
