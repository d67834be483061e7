//! Internal to rdf-lsp, with no stable interface: a hypertableau reasoner for OWL 2 DL under the Direct Semantics.
//!
//! After Motik, Shearer and Horrocks, *Hypertableau Reasoning for Description Logics*. Axioms become a `theory` in
//! negation normal form, and that a `program` of clauses in which negation is absorbed wherever it can be, so that what
//! is Horn needs no choice. A `search` builds a model or refutes every way to one. [`classify`] reads subsumptions and
//! types off models and tests only the uncertain ones, and [`justify`] shrinks the axioms that a refutation used.
//! [`reach`] tells which facts need not be given to it.
//!
//! What it concludes always holds. Where it is not complete, it says so: see [`Classification`].

mod classify;
mod distance;
mod entailment;
mod footprint;
mod justify;
mod program;
mod reach;
mod search;
#[cfg(test)]
mod tests;
mod theory;

pub use classify::{Classification, Conclusion, Depth, Request, classify};
pub use entailment::Entailment;
pub use justify::justify;
pub use reach::{Reach, reach};
pub use theory::Property;
