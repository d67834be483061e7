//! Internal to rdf-lsp, with no stable interface: SHACL Core validation.

mod check;
mod constraints;
mod focus;
mod graphs;
mod path;
mod read;
mod report;
mod shape;
mod shapes;
mod validation;
mod validator;
mod verdicts;

pub use graphs::Graphs;
pub use path::{Path, Route};
pub use read::has_shapes;
pub use report::report;
pub use shape::{Check, Constraint, Note, NoteKind, Shape};
pub use validation::{Validation, Violation};
pub use validator::Validator;
