//! Internal to rdf-lsp, with no stable interface: OWL 2 axioms as a graph states them, their faults and profiles.

mod constructor;
mod expression;
mod faults;
#[cfg(test)]
mod fixture;
mod kinds;
mod profiles;
mod read;
mod sort;
mod words;

pub use constructor::{Constructor, Count, Parameter};
pub use expression::Expression;
pub use faults::{Fault, faults};
pub use kinds::Kinds;
pub use profiles::{Profile, Profiles, Violation};
pub use read::{Axiom, Ontology};
pub use sort::Sort;
pub use words::{definition_words, words};
