//! Internal to rdf-lsp, with no stable interface: what a file means, as immutable snapshots.
//!
//! A [`Scope`] is what a file is reasoned with, an [`Analyser`] turns it into an [`Analysis`], and a [`Snapshot`] holds
//! that beside the latest text. Other files come in through the traits [`Library`] and [`Files`]. Nothing here touches
//! the disk or the network, or starts a thread.

mod analyser;
mod analysis;
mod config;
mod file_graph;
mod scope;
mod snapshot;

pub use analyser::{Analyser, Job, Outcome};
pub use analysis::Analysis;
pub use config::Config;
pub use file_graph::{FileGraph, Header, bare, namespace_of};
pub use scope::{ConfiguredShapes, Import, Library, Missing, Scope, Target};
pub use snapshot::{Files, Snapshot, Source};
