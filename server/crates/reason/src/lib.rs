//! Internal to rdf-lsp, with no stable interface: RDFS and OWL closure, with explanations.

mod classes;
mod closure;
mod concept;
mod explain;
mod fact;
mod individuals;
mod proof;
mod read;
mod scratch;
mod state;
mod table;
#[cfg(test)]
mod tests;
mod update;
mod work;

use std::sync::Arc;

use rdf_lsp_model::{Cancel, Cancelled, Change, Graph, Terms, Triple};

pub use closure::{Closure, Depth, Extension};
pub use proof::{Claim, Contradiction, ContradictionKind, Expression, Proof, Step};
use state::State;
use work::Work;

/// The default for the number of inferred facts that a reasoner may store.
pub const DEFAULT_BUDGET: usize = 50_000_000;
/// How many expressions that nothing uses any more are put up with in any graph.
const SPARE_SHAPES: u32 = 2_000;

/// What the budget bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The facts that are stored.
    Facts,
    /// The work done, of which each fact of the budget and each triple of the graph allow a fixed amount.
    Work,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    None,
    Rdfs,
    #[default]
    Owl,
}

impl Level {
    pub const ALL: [Level; 3] = [Self::None, Self::Rdfs, Self::Owl];

    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Rdfs => "rdfs",
            Self::Owl => "owl",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|level| level.name() == name)
    }
}

/// Keeps the closure of a changing graph. A clone is cheap, and shares all that neither side changes.
#[derive(Clone)]
pub struct Reasoner {
    state: State,
    /// The number of expressions after the last start from nothing, once that is complete.
    fresh_shape_count: Option<u32>,
}

impl Reasoner {
    pub fn new(terms: Arc<Terms>, level: Level, budget: usize) -> Self {
        Self {
            state: State::blank(terms, level, budget),
            fresh_shape_count: None,
        }
    }

    /// Takes the change in and infers what follows.
    ///
    /// The change is taken in even if the work is cancelled; the next call, with any change, goes on from there.
    pub fn apply(&mut self, change: &Change, cancel: &Cancel) -> Result<(), Cancelled> {
        // A graph that has spent its budget is not given another for each statement that is added to it.
        if !self.state.is_truncated() || !change.removed.is_empty() {
            self.state.work = Work::default();
        }
        self.take_in(change, cancel)
    }

    /// Adds what another logic has concluded. The work counts towards the budget of the last change, however many
    /// rounds there are.
    pub fn assume(&mut self, added: Vec<Triple>, cancel: &Cancel) -> Result<(), Cancelled> {
        self.take_in(
            &Change {
                added,
                removed: Vec::new(),
            },
            cancel,
        )
    }

    /// Starts anew from `graph`, and shares its memory. Cancelled work goes on with the next [`apply`](Self::apply).
    pub fn restart(&mut self, graph: Graph, cancel: &Cancel) -> Result<(), Cancelled> {
        self.state.work = Work::default();
        self.start_from(graph, cancel)
    }

    /// A snapshot. After a cancelled [`apply`](Self::apply) it is sound, but may lack inferences.
    pub fn closure(&self) -> Closure {
        Closure::new(self.state.clone(), None)
    }

    /// The steps of work that count towards the budget so far.
    pub fn steps(&self) -> u64 {
        self.state.work.steps()
    }

    fn take_in(&mut self, change: &Change, cancel: &Cancel) -> Result<(), Cancelled> {
        let state = &mut self.state;
        let is_large = change.added.len() + 4 * change.removed.len() > state.told.len();
        let is_cluttered = self
            .fresh_shape_count
            .is_some_and(|count| state.classes.shape_count > 2 * count + SPARE_SHAPES);
        // What was inferred up to the budget may be of no use to a smaller graph, and would still fill it.
        if is_large
            || is_cluttered
            || state.told.is_empty()
            || state.is_truncated() && !change.removed.is_empty()
        {
            let mut graph = std::mem::take(&mut state.asserted);
            graph.apply(change);
            return self.start_from(graph, cancel);
        }
        state.update(change);
        self.complete(cancel)
    }

    fn start_from(&mut self, graph: Graph, cancel: &Cancel) -> Result<(), Cancelled> {
        let work = self.state.work.clone();
        // The old state goes first, so that the two are never held together.
        self.state = State::blank(
            self.state.terms.clone(),
            self.state.level,
            self.state.budget,
        );
        self.state = self.state.for_graph(graph);
        self.state.work = work;
        self.fresh_shape_count = None;
        self.complete(cancel)
    }

    fn complete(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        self.state.complete(cancel)?;
        self.fresh_shape_count
            .get_or_insert(self.state.classes.shape_count);
        Ok(())
    }
}
