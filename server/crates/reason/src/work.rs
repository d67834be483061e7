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

/// The steps taken. The rules count through shared references, each on its own copy of the state.
#[derive(Default)]
pub struct Work(AtomicU64);

impl Work {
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
        Self(AtomicU64::new(self.steps()))
    }
}
