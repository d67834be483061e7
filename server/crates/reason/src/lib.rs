//! Internal to rdf-lsp, with no stable interface: RDFS and OWL closure, with explanations.

mod closure;
mod proof;

use std::sync::Arc;

use rdf_lsp_model::{Cancel, Cancelled, Change, Graph, Terms};

pub use closure::{Closure, Depth, Extension};
pub use proof::{Claim, Contradiction, ContradictionKind, Expression, Proof, Step};

/// The default for the number of inferred facts that a reasoner may store.
pub const DEFAULT_BUDGET: usize = 50_000_000;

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
    terms: Arc<Terms>,
    level: Level,
    budget: usize,
    asserted: Graph,
}

impl Reasoner {
    pub fn new(terms: Arc<Terms>, level: Level, budget: usize) -> Self {
        Self { terms, level, budget, asserted: Graph::default() }
    }

    /// Takes the change in and infers what follows.
    ///
    /// The change is taken in even if the work is cancelled; the next call, with any change, goes on from there.
    pub fn apply(&mut self, change: &Change, cancel: &Cancel) -> Result<(), Cancelled> {
        self.asserted.apply(change);
        cancel.check()
    }

    /// A snapshot. After a cancelled [`apply`](Self::apply) it is sound, but may lack inferences.
    pub fn closure(&self) -> Closure {
        Closure::new(self.clone())
    }
}
