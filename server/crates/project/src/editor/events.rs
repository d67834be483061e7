//! What the workspace announces.

use std::path::PathBuf;

use rdf_lsp_model::FileId;

/// What the background threads tell the listener, on those threads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// An open file has been read to its end after a far-reaching edit, or anew: its syntax errors may have changed.
    Settled(FileId),
    /// An open file has a new analysis.
    Analysed(FileId),
    /// The problems of a configuration or catalog have changed. If it has no snapshot, it is gone.
    SetupProblems {
        file: FileId,
        path: PathBuf,
    },
    /// The first of a run has `done` 0, and the last has `done` equal to `total`.
    Indexing {
        done: usize,
        total: usize,
    },
    Status(Status),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    Busy,
    Idle,
    /// Inference panicked with this message. The next edit starts it anew.
    Failed(String),
}
