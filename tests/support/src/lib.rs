//! Internal to rdf-lsp, with no stable interface: helpers for its tests.

mod client;
mod command;
pub mod entailment;
pub mod manifest;
pub mod oracle;
pub mod random_owl;
mod shared;
mod web;

pub use client::{Client, uri_of};
pub use command::{Folder, Output, binary, run_in};
pub use shared::{files_under, shared, skip, tool};
pub use web::WebServer;
