//! Stopping work that is no longer wanted.
//!
//! Work that changes something polls [`Cancel::check`], and stops where it can be taken up again. Work that only reads a
//! snapshot runs under [`Cancel::interrupting`]: each look-up in a graph or a document is a [`checkpoint`], which unwinds
//! the stack. So a feature needs no code of its own to be cancelled.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Asks long work to stop. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

thread_local! {
    static INTERRUPTING: RefCell<Option<Cancel>> = const { RefCell::new(None) };
}

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    #[inline]
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.0.load(Ordering::Relaxed) {
            Err(Cancelled)
        } else {
            Ok(())
        }
    }

    /// Runs `work` until it ends, or meets a [`checkpoint`] after it is cancelled. It must leave nothing that is shared
    /// half changed at a checkpoint.
    pub fn interrupting<T>(&self, work: impl FnOnce() -> T) -> Result<T, Cancelled> {
        let outer = INTERRUPTING.replace(Some(self.clone()));
        let outcome = catch_unwind(AssertUnwindSafe(work));
        INTERRUPTING.set(outer);
        match outcome {
            Ok(value) => Ok(value),
            Err(payload) if payload.is::<Cancelled>() => Err(Cancelled),
            Err(panic) => resume_unwind(panic),
        }
    }
}

/// Leaves the enclosing [`Cancel::interrupting`] if that is cancelled. Outside one it does nothing.
#[inline]
pub fn checkpoint() {
    if INTERRUPTING.with_borrow(|cancel| {
        cancel
            .as_ref()
            .is_some_and(|cancel| cancel.check().is_err())
    }) {
        unwind();
    }
}

/// Unlike a panic, this does not run the panic hook.
#[cold]
fn unwind() -> ! {
    resume_unwind(Box::new(Cancelled))
}

impl std::fmt::Display for Cancelled {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("cancelled")
    }
}

impl std::error::Error for Cancelled {}
