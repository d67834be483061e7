//! RDF and RDFS entailment through the binary.
