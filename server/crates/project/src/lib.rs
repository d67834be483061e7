//! Internal to rdf-lsp, with no stable interface: files, imports, configuration and the inference worker.
//!
//! A [`Workspace`] serves an editor and a [`Batch`] the command line. Both hand out [`Snapshot`]s, which are all that
//! features see.

mod analysis;
mod batch;
mod built_in;
mod catalog;
mod config;
mod deduction;
mod disk;
mod fetch;
mod file_graph;
mod file_iri;
pub mod fixture;
mod indexer;
mod inference;
mod library;
pub mod paths;
mod projects;
mod scope;
mod sharing;
mod snapshot;
mod store;
mod validation;
mod worker;
mod workspace;

pub use analysis::Analysis;
pub use batch::{Batch, OpenError};
pub use config::{CONFIG_FILE, Config, Settings};
pub use disk::confirm::{Uneditable, WhyUneditable};
pub use disk::left_out::{LeftOut, WhyLeftOut};
pub use fetch::{FetchError, FetchProgress, Fetched};
pub use file_graph::{FileGraph, namespace_of};
pub use scope::{Import, Missing, Scope, Target};
pub use snapshot::Snapshot;
pub use workspace::{Event, Location, Status, Workspace};
