//! The OWL profiles that an ontology is in.
