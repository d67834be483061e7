//! Internal to rdf-lsp, with no stable interface: editor features, offsets in and plain data out.

pub mod contradictions;
pub mod diagnostics;
pub mod explain;
pub mod markdown;
mod names;
pub mod profiles;
pub mod rules;
pub mod shapes;
pub mod views;

pub use names::Names;
