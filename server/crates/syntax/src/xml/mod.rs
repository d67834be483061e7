//! XML, as RDF/XML and OWL/XML share it.

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct State {}
