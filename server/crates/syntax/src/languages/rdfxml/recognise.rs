//! Tells RDF/XML by its content.

use rdf_lsp_model::vocab::rdf;

use crate::syntax::has;
use crate::xml::{Head, local_name};

pub(crate) fn signature(text: &str) -> bool {
    Head::of(text).is_some_and(|head| local_name(head.root) == "RDF" || has(text, rdf::NAMESPACE))
}
