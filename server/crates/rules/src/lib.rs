//! Internal to rdf-lsp, with no stable interface: N3 rules and their built-ins.
