//! Internal to rdf-lsp, with no stable interface: files, imports, configuration and the inference worker.

pub mod vocabulary;
