//! A syntax as the rest of the program sees it. The table in `languages` describes each.

use std::fmt;
use std::hash::{Hash, Hasher};

use memchr::memmem;
use rdf_lsp_model::Finding;

use crate::language::{Editing, Reading, Writing};

/// How much of the start of a file decides its syntax.
pub(crate) const HEAD_BYTES: usize = 64 << 10;

#[derive(Clone, Copy)]
pub struct Syntax(pub(crate) &'static Description);

/// A row of the table of languages.
pub(crate) struct Description {
    pub name: &'static str,
    pub title: &'static str,
    /// In lower case, the usual one first.
    pub extensions: &'static [&'static str],
    /// Whether other syntaxes are saved under these extensions too, so that the content decides.
    pub shares_extensions: bool,
    /// The registered one first.
    pub media_types: &'static [&'static str],
    /// How much a download prefers it, in tenths: the `q` of HTTP's `Accept`.
    pub preference: u8,
    /// Whether the start of a file, after its comments, is unmistakably in this syntax, whatever the extension says.
    /// It runs at every key. Of two rows that match, the later wins.
    pub signature: Option<fn(&str) -> bool>,
    /// What the start of a file looks like, where neither extension nor signature tells. The earlier row wins.
    pub guess: Option<fn(&str) -> Option<Syntax>>,
    /// If so, its extension does not stop the other rows from guessing at text that is not XML.
    pub is_xml: bool,
    pub has_prefixes: bool,
    pub has_graphs: bool,
    pub has_rules: bool,
    pub has_axioms: bool,
    pub reading: &'static dyn Reading,
    pub editing: &'static dyn Editing,
    pub writing: Option<&'static dyn Writing>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Detected {
    Syntax(Syntax),
    /// A syntax that we know and do not read, with the finding that names it.
    Unsupported(Finding),
    Unknown,
}

/// Tells a syntax from a file's extension and its first [`HEAD_BYTES`].
pub(crate) type Detector = fn(Option<&str>, &str) -> Detected;

impl Syntax {
    /// The name on the command line, which is also the editors' id for the language.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The name in prose.
    pub fn title(self) -> &'static str {
        self.0.title
    }

    /// The usual file extension.
    pub fn extension(self) -> &'static str {
        self.0.extensions[0]
    }

    pub fn extensions(self) -> &'static [&'static str] {
        self.0.extensions
    }

    /// Whether its content alone tells it from every other syntax.
    pub fn has_signature(self) -> bool {
        self.0.signature.is_some()
    }

    pub fn has_prefixes(self) -> bool {
        self.0.has_prefixes
    }

    /// Whether it has named graphs.
    pub fn has_graphs(self) -> bool {
        self.0.has_graphs
    }

    /// Whether it has formulas and variables, and so rules.
    pub fn has_rules(self) -> bool {
        self.0.has_rules
    }

    /// Whether its statements are OWL's axioms, which map to triples.
    pub fn has_axioms(self) -> bool {
        self.0.has_axioms
    }

    pub fn can_be_written(self) -> bool {
        self.0.writing.is_some()
    }

    pub(crate) fn reading(self) -> &'static dyn Reading {
        self.0.reading
    }

    pub(crate) fn editing(self) -> &'static dyn Editing {
        self.0.editing
    }
}

impl PartialEq for Syntax {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Syntax {}

impl Hash for Syntax {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Debug for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.title())
    }
}

/// Whether `part` occurs in `text`. On the head of a file this is much faster than `str::contains`.
pub(crate) fn has(text: &str, part: &str) -> bool {
    memmem::find(text.as_bytes(), part.as_bytes()).is_some()
}

/// Whether `text` starts with `word(`.
pub(crate) fn calls(text: &str, word: &str) -> bool {
    text.strip_prefix(word)
        .is_some_and(|rest| rest.trim_start().starts_with('('))
}
