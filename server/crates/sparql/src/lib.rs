//! Internal to rdf-lsp, with no stable interface: SPARQL queries, and a closure as the dataset that they ask.

mod algebra;
mod dataset;
mod parse;

pub use algebra::is_ordered;
pub use dataset::Queried;
pub use parse::{QueryError, parse};
