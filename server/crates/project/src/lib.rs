//! Internal to rdf-lsp, with no stable interface: the disk, configuration, catalogs, downloads and threads.
//!
//! A [`Workspace`] serves an editor and a [`Batch`] the command line. Both keep their files in a `store`, find imports
//! through a `library`, and hand out the snapshots of the crate `analysis`.

mod batch;
mod cache;
mod catalog;
mod config;
mod disk;
mod editor;
mod fetch;
mod library;
pub mod paths;
mod proposal;
mod store;

pub use batch::{Batch, OpenError};
pub use config::Settings;
pub use editor::{
    Event, LeftOut, Location, RecordError, Status, Surveyor, Uneditable, WhyLeftOut, WhyUneditable,
    Workspace,
};
pub use fetch::{FetchError, FetchProgress, Fetched};
pub use paths::CONFIG_FILE;
pub use proposal::propose_configuration;
