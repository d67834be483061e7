//! Internal to rdf-lsp, with no stable interface: SHACL Core validation.
