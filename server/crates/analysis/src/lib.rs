//! Internal to rdf-lsp, with no stable interface: what a file means, as immutable snapshots.
//!
//! A [`Scope`] is what a file is reasoned with, an [`Analyser`] turns it into an [`Analysis`], and a [`Snapshot`] holds
//! that beside the latest text. Other files come in through the traits [`Library`] and [`Files`]. Nothing here touches
//! the disk or the network, or starts a thread.

mod analyser;
mod analysis;
mod completion;
mod config;
mod file_graph;
mod header;
mod joined;
mod near_miss;
mod scope;
mod snapshot;

pub use analyser::{Analyser, Job, Outcome};
pub use analysis::Analysis;
pub use completion::{Completeness, Effort, Verdict};
pub use config::{Config, ProjectFindings};
pub use file_graph::{FileGraph, namespace_of};
pub use header::{Header, bare, is_named_after};
pub use near_miss::{Sort, slips};
pub use scope::{
    Choice, ConfiguredShapes, Import, Lacking, Library, Missing, Reason, Rivals, Scope, Sought,
    Target, UnknownName,
};
pub use snapshot::{Files, Snapshot, Source};
