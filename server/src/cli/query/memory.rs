//! The limit on a query's memory.
//!
//! spareval sorts, groups and joins in memory, counts none of it, and heeds cancellation only when it reads a triple. So
//! the process is measured from a second thread, which ends it. `query` writes no file that this could leave half done.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use anyhow::{Context, Result, anyhow};

/// Little can be allocated in this time.
const INTERVAL: Duration = Duration::from_millis(5);

/// The limit holds until this is dropped.
pub struct Limit {
    _is_alive: Sender<()>,
}

pub fn bytes(megabytes: u32) -> usize {
    (megabytes as usize).saturating_mul(1_000_000)
}

/// Ends the process with an error once it has grown by this much.
pub fn limit(megabytes: u32) -> Result<Limit> {
    let most = resident().saturating_add(bytes(megabytes));
    let (is_alive, has_ended) = mpsc::channel();
    let watch = move || {
        while has_ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if resident() > most {
                let status = crate::cli::fail(&exceeded(megabytes));
                std::process::exit(status as i32);
            }
        }
    };
    std::thread::Builder::new()
        .name("memory".into())
        .spawn(watch)
        .context("cannot start a thread")?;
    Ok(Limit {
        _is_alive: is_alive,
    })
}

pub fn exceeded(megabytes: u32) -> anyhow::Error {
    anyhow!(
        "the query needs more than {megabytes} MB of memory. ORDER BY, DISTINCT, GROUP BY, joins and CONSTRUCT keep \
         their rows: narrow the pattern, or raise --max-memory"
    )
}

fn resident() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}
