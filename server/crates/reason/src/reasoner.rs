//! Keeps the closure of a changing graph: decides between an update and a new start, and shares out the budget.

use std::sync::Arc;

use rdf_lsp_model::{Cancel, Cancelled, Change, Graph, Terms, Triple};

use crate::closure::Closure;
use crate::level::Level;
use crate::store::State;
use crate::table::sorted;
use crate::update::{Unfinished, Update};

/// How many expressions that nothing uses any more are put up with in any graph.
const SPARE_EXPRESSIONS: usize = 2_000;

/// Keeps the closure of a changing graph. A clone is cheap, and shares all that neither side changes.
#[derive(Clone)]
pub struct Reasoner {
    state: State,
    /// The number of expressions after the last start from nothing, once that is complete.
    fresh_expression_count: Option<usize>,
    backlog: Option<Backlog>,
}

/// An update that was cancelled half way, and the changes that wait for it to end.
#[derive(Clone)]
struct Backlog {
    unfinished: Unfinished,
    /// The graph with all changes.
    asserted: Graph,
    /// The triples that the waiting changes add or remove.
    touched: Vec<Triple>,
}

impl Backlog {
    /// The waiting changes as one.
    fn change_from(self, old: &Graph) -> Change {
        let mut change = Change::default();
        for triple in sorted(self.touched) {
            match (old.contains(triple), self.asserted.contains(triple)) {
                (false, true) => change.added.push(triple),
                (true, false) => change.removed.push(triple),
                _ => {}
            }
        }
        change
    }
}

impl Reasoner {
    pub fn new(terms: Arc<Terms>, level: Level, budget: usize) -> Self {
        Self {
            state: State::new(terms, level, budget, Graph::default()),
            fresh_expression_count: None,
            backlog: None,
        }
    }

    /// Takes the change in and infers what follows.
    ///
    /// The change is taken in even if the work is cancelled; the next call, with any change, goes on from there.
    pub fn apply(&mut self, change: &Change, cancel: &Cancel) -> Result<(), Cancelled> {
        // A graph that has spent its budget is not given another for each statement that is added to it.
        if !self.state.is_truncated() || !change.removed.is_empty() {
            self.state.set_steps(0);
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
        self.state.set_steps(0);
        self.start_from(graph, cancel)
    }

    /// A snapshot. After a cancelled [`apply`](Self::apply) it is sound, but may lack inferences.
    pub fn closure(&self) -> Closure {
        let state = match &self.backlog {
            Some(backlog) => self.state.for_graph(backlog.asserted.clone()),
            None => self.state.clone(),
        };
        Closure::new(state, None)
    }

    /// The steps of work that count towards the budget so far.
    pub fn steps(&self) -> u64 {
        self.state.steps()
    }

    fn take_in(&mut self, change: &Change, cancel: &Cancel) -> Result<(), Cancelled> {
        let Some(mut backlog) = self.backlog.take() else {
            return self.update(change, cancel);
        };
        backlog.asserted.apply(change);
        backlog
            .touched
            .extend(change.added.iter().chain(&change.removed));
        // Little of the unfinished work would be of use to so different a graph.
        if backlog.touched.len() > backlog.asserted.len() {
            return self.start_from(backlog.asserted, cancel);
        }
        if let Err(cancelled) = backlog.unfinished.finish(&mut self.state, cancel) {
            self.backlog = Some(backlog);
            return Err(cancelled);
        }
        let waiting = backlog.change_from(self.state.input().asserted());
        self.update(&waiting, cancel)
    }

    fn update(&mut self, change: &Change, cancel: &Cancel) -> Result<(), Cancelled> {
        let state = &mut self.state;
        let is_large = change.added.len() + 4 * change.removed.len() > state.input().told().len();
        let is_cluttered = self.fresh_expression_count.is_some_and(|count| {
            state.classes().expression_count() > 2 * count + SPARE_EXPRESSIONS
        });
        // What was inferred up to the budget may be of no use to a smaller graph, and would still fill it.
        if is_large
            || is_cluttered
            || state.input().told().is_empty()
            || state.is_truncated() && !change.removed.is_empty()
        {
            let mut graph = state.input_mut().take_asserted();
            graph.apply(change);
            return self.start_from(graph, cancel);
        }
        let unfinished = Update::new(state).begin_change(change);
        self.complete(unfinished, cancel)
    }

    fn start_from(&mut self, graph: Graph, cancel: &Cancel) -> Result<(), Cancelled> {
        let steps = self.state.steps();
        // The old state goes before the graph is read, so that the two are never held together.
        self.state = self.state.for_graph(graph);
        self.state.set_steps(steps);
        self.fresh_expression_count = None;
        self.backlog = None;
        let unfinished = Update::new(&mut self.state).begin_reading();
        self.complete(unfinished, cancel)
    }

    fn complete(&mut self, mut unfinished: Unfinished, cancel: &Cancel) -> Result<(), Cancelled> {
        if let Err(cancelled) = unfinished.finish(&mut self.state, cancel) {
            self.backlog = Some(Backlog {
                unfinished,
                asserted: self.state.input().asserted().clone(),
                touched: Vec::new(),
            });
            return Err(cancelled);
        }
        Update::new(&mut self.state).complete(cancel)?;
        self.fresh_expression_count
            .get_or_insert(self.state.classes().expression_count());
        Ok(())
    }
}
