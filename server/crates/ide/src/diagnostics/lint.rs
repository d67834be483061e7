//! What a lint declares about itself. The configuration, the reference, SARIF and the protocol all draw on it.

use rdf_lsp_model::{Code, Finding};

use super::context::{Context, Memory};

pub(super) struct Lint {
    /// One for each code that it reports.
    pub entries: &'static [Entry],
    pub reads: Reads,
    pub run: fn(&Context<'_>, &mut Memory) -> Vec<Finding>,
}

/// What a lint's findings depend on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reads {
    /// The file's own text. Fix-all waits for no inference, so it applies the safe fixes of these lints only.
    Text,
    /// The imports or the closure too.
    Scope,
}

/// A code's entry in the reference.
pub(super) struct Entry {
    pub code: Code,
    /// What is reported, and why it does harm, in Markdown.
    pub text: &'static str,
    /// Turtle or N3 that has the finding, and the same without it. The usual prefixes are taken as declared.
    pub example: Option<(&'static str, &'static str)>,
    pub tag: Option<Tag>,
    /// The codes that say less about the same mistake, and are dropped where they share a place with this one.
    pub supersedes: &'static [Code],
}

/// How an editor draws the text of a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    /// Struck through.
    Deprecated,
    /// Faded.
    Unnecessary,
}

impl Entry {
    pub const fn new(code: Code) -> Self {
        Self {
            code,
            text: "",
            example: None,
            tag: None,
            supersedes: &[],
        }
    }
}
