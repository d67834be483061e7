//! Internal to rdf-lsp, with no stable interface: OWL 2 axioms as a graph states them, their faults and profiles.

mod axiom;
mod class_expression;
mod constructor;
mod data_range;
mod expression;
mod faults;
#[cfg(test)]
mod fixture;
mod kinds;
mod ontology;
mod profiles;
mod read;
mod render;
mod sort;
mod unfolded_range;

pub use axiom::{Assertion, Atom, Axiom, Entity, Operands};
pub use class_expression::{Cardinality, ClassExpression, PropertyExpression, Qualifier};
pub use constructor::{Constructor, Count, Parameter};
pub use data_range::DataRange;
pub use expression::Expression;
pub use faults::{Fault, faults};
pub use kinds::Kinds;
pub use ontology::{DocumentAxiom, Ontology};
pub use profiles::{Profile, Profiles, Violation};
pub use read::{Definition, Reader, Sourced, cardinality_digits, is_facet};
pub use render::{definition_words, words};
pub use sort::Sort;
pub use unfolded_range::UnfoldedRange;
