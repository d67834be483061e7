//! The data of the ontology tree and the diagram.
