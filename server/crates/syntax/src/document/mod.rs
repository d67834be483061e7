mod blocks;
pub(crate) mod builder;
mod compare;
mod edit;
mod editing;
mod findings;
mod graph;
pub(crate) mod language;
mod reread;
pub(crate) mod syntax;
mod text;
mod trees;

use std::sync::Arc;

use rdf_lsp_model::{Code, FileId, Finding, Span, Terms};
use ropey::Rope;

use self::blocks::Blocks;
use self::findings::Claims;
pub use self::graph::StatementChanges;
use self::trees::KeptTrees;
use crate::language::{Reading, Source};
use crate::syntax::{Detected, Detector, HEAD_BYTES};
use crate::{Environment, Syntax};

/// A file's text with what it says. A clone costs nothing and is a snapshot.
#[derive(Clone)]
pub struct Document {
    terms: Arc<Terms>,
    options: Arc<Options>,
    detector: Detector,
    text: Rope,
    reading: Arc<Detected>,
    first_environment: Arc<Environment>,
    blocks: Blocks,
    claims: Claims,
    trees: KeptTrees,
    next_serial: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub file: FileId,
    /// Overrides detection.
    pub syntax: Option<Syntax>,
    pub extension: Option<String>,
    pub base: Option<String>,
    pub limits: Limits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub file_megabytes: u32,
    pub nesting: u32,
    /// As a multiple of the file's size.
    pub entity_expansion: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_megabytes: 512,
            nesting: 2000,
            entity_expansion: 100,
        }
    }
}

impl Limits {
    /// Offsets have 32 bits.
    const MOST_MEGABYTES: u32 = 2000;

    /// The finding for a file of this many bytes, if it is too large.
    pub fn check_size(self, bytes: u64) -> Option<Finding> {
        let limit = self.file_megabytes.min(Self::MOST_MEGABYTES);
        (bytes > u64::from(limit) << 20).then(|| {
            let message = format!(
                "a file of over {limit} MB is not read; the setting is `limits.file-megabytes`"
            );
            Finding::new(Code::LimitExceeded, Span::empty(0), message)
        })
    }
}

impl Document {
    pub(crate) fn with_detector(
        detector: Detector,
        terms: Arc<Terms>,
        options: Options,
        text: &str,
    ) -> Self {
        let mut document = Self {
            terms,
            detector,
            first_environment: Arc::new(Environment::new(options.base.as_deref())),
            options: Arc::new(options),
            text: Rope::from_str(text),
            reading: Arc::new(Detected::Unknown),
            blocks: Blocks::default(),
            claims: Claims::default(),
            trees: KeptTrees::default(),
            next_serial: 1,
        };
        document.read_all(text);
        document
    }

    pub fn terms(&self) -> &Arc<Terms> {
        &self.terms
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn file(&self) -> FileId {
        self.options.file
    }

    /// `None` if the file is not read; [`Self::findings`] then says why.
    pub fn syntax(&self) -> Option<Syntax> {
        match *self.reading {
            Detected::Syntax(syntax) => Some(syntax),
            _ => None,
        }
    }

    /// Whether neither extension nor content tells what the file is.
    pub fn is_of_unknown_syntax(&self) -> bool {
        *self.reading == Detected::Unknown
    }

    /// Whether the two are clones with no edit between them.
    pub fn is_same(&self, other: &Document) -> bool {
        self.blocks.is_same(&other.blocks) && (self.syntax().is_some() || self.text == other.text)
    }

    fn language(&self) -> Option<&'static dyn Reading> {
        self.syntax().map(Syntax::reading)
    }

    pub(crate) fn source<'a>(&'a self, environment: &'a Environment) -> Source<'a> {
        Source {
            environment,
            terms: &self.terms,
            options: &self.options,
        }
    }

    fn detect(&self) -> Detected {
        if let Some(finding) = self.options.limits.check_size(self.text.len_bytes() as u64) {
            return Detected::Unsupported(finding);
        }
        self.options
            .syntax
            .map(Detected::Syntax)
            .unwrap_or_else(|| {
                let head = self.slice(Span::new(0, HEAD_BYTES as u32));
                (self.detector)(self.options.extension.as_deref(), &head)
            })
    }
}
