//! Tells a file's syntax from its extension, then its content.

use rdf_lsp_model::Finding;

use crate::Syntax;

/// How much of the start of a file decides its syntax.
pub const HEAD_BYTES: usize = 64 << 10;

/// The extensions, in lower case, of the files that a folder is searched for.
pub const EXTENSIONS: &[&str] = &["ttl", "trig", "n3", "nt", "nq", "rdf", "rdfs", "owl", "ofn", "owx"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Detected {
    Syntax(Syntax),
    /// A syntax that we know and do not read, with the finding that names it.
    Unsupported(Finding),
    Unknown,
}

pub fn detect(extension: Option<&str>, head: &str) -> Detected {
    let extension = extension.unwrap_or_default().to_ascii_lowercase();
    match Syntax::ALL.into_iter().find(|syntax| syntax.extension() == extension) {
        Some(syntax) => Detected::Syntax(syntax),
        None if head.starts_with("<?xml") => Detected::Syntax(Syntax::RdfXml),
        None => Detected::Unknown,
    }
}
