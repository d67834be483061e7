//! Tells functional syntax by its content.

use crate::Syntax;
use crate::syntax::{calls, has};

pub(crate) fn signature(text: &str) -> bool {
    calls(text, "Prefix") || calls(text, "Ontology")
}

pub(crate) fn guess(text: &str) -> Option<Syntax> {
    has(text, "\nOntology(").then_some(Syntax::Functional)
}
