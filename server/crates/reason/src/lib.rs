//! Internal to rdf-lsp, with no stable interface: RDFS and OWL closure, with explanations.
//!
//! `CALCULUS.md`, in the folder of this crate, tells how it works and what must stay true. [`Rule`] lists the rules.

mod closure;
mod concept;
mod explain;
mod fact;
mod inferred;
mod level;
mod proof;
mod query;
mod read;
mod reasoner;
mod rule;
mod rules;
mod store;
mod table;
#[cfg(test)]
mod tests;
mod update;
mod work;

pub use closure::{Closure, Depth, Extension};
pub use inferred::Inferred;
pub use level::Level;
pub use proof::{Claim, Contradiction, ContradictionKind, Expression, Proof, Step};
pub use reasoner::Reasoner;
pub use rule::Rule;
pub use work::Limit;

/// The default for the number of inferred facts that a reasoner may store.
pub const DEFAULT_BUDGET: usize = 50_000_000;
