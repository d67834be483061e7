//! Counts the work of inference, so that what stores little cannot run on for ever.
//!
//! The unit is a *step*: one look at one label. The other costs are set by the time that they take beside it. Counted
//! work, unlike time, gives the same result on every machine.

use std::sync::atomic::{AtomicU64, Ordering};

/// Looking a triple up in an index, or taking a class or an individual from a queue.
pub const LOOKUP: usize = 16;
/// Reading an edge from an index, and the rules' look at it.
pub const EDGE: usize = 4;
/// Reading a triple as an axiom, with what it has the rules forget.
pub const AXIOM: usize = 400;

/// What the budget bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The facts that are stored.
    Facts,
    /// The work done, of which each fact of the budget and each triple of the graph allow a fixed amount.
    Work,
}

/// The steps taken. The rules count through shared references, each on its own copy of the state.
#[derive(Default)]
pub struct Work(AtomicU64);

impl Work {
    pub fn starting_at(steps: u64) -> Self {
        Self(AtomicU64::new(steps))
    }

    pub fn steps(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }

    /// Not an atomic addition, which is slow: threads meet only on a snapshot, whose count limits nothing.
    #[inline]
    pub fn add(&self, steps: usize) {
        self.0.store(self.steps() + steps as u64, Ordering::Relaxed);
    }
}

impl Clone for Work {
    fn clone(&self) -> Self {
        Self::starting_at(self.steps())
    }
}
