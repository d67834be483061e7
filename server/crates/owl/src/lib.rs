//! Internal to rdf-lsp, with no stable interface: OWL 2 axioms and their mapping to triples.
