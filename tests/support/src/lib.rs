//! Internal to rdf-lsp, with no stable interface: helpers for its tests.

pub mod oracle;
mod shared;

pub use shared::{files_under, shared, skip, tool};
