//! Internal to rdf-lsp, with no stable interface: terms, triples, graphs, spans and XSD values.

mod cancel;
mod finding;
mod graph;
mod interner;
mod lexicon;
mod natural_order;
mod ntriples;
mod sorted_set;
mod span;
mod term;
mod terms;
pub mod vocab;
pub mod xsd;

pub use cancel::{Cancel, Cancelled, checkpoint};
pub use finding::{Code, Finding, Fix, Related, Severity};
pub use graph::{Change, Graph};
pub use lexicon::{letters, split_iri};
pub use natural_order::NaturalOrder;
pub use ntriples::write_quoted;
pub use sorted_set::SortedSet;
pub use span::{FileId, FileSpan, Span, TextEdit};
pub use term::{Blank, Direction, Literal, Quad, Term, TermData, TermKey, TermKind, Triple};
pub use terms::Terms;

/// The stack of every thread that reads or reasons: room for the nesting limit, reserved but mostly untouched.
pub const STACK_BYTES: usize = 64 << 20;
