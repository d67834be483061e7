//! Internal to rdf-lsp, with no stable interface: RDFS and OWL closure, with explanations.
