//! What a language does: read, edit and write.
//!
//! Spans are relative to the text given, or absolute where a method takes the whole [`Document`].

use rdf_lsp_model::{Finding, Quad, Span, Terms, TextEdit, Triple};
use tree_sitter::Node;

use crate::builder::BlockBuilder;
use crate::{Cursor, Document, Environment, Spelling, Syntax};

/// Formatters indent deeper levels no further, so that their output grows in step with the input.
pub(crate) const DEEPEST_INDENT: usize = 40;

/// From text to triples and outlines.
pub(crate) trait Reading: Sync {
    /// Finds the end of the unit at the start of `text`, which is not empty: a top-level statement or directive with
    /// the comments and space before it.
    ///
    /// The end of `text` is to be taken for the end of the file. If it is not, and [`Unit::looked_at`] shows that it
    /// mattered, the call is repeated with more text. The cut must not depend on prefixes or entities.
    fn scan(&self, text: &str, source: Source<'_>) -> Unit;

    /// The tree-sitter grammar. Any run of well-formed units is a document of it.
    fn grammar(&self) -> &'static tree_sitter::Language;

    /// Lowers a unit of the block `text` from its `nodes`, which are children of the tree's root. If it has a mistake
    /// that takes its tokens to word, this is false: what was lowered is dropped, and [`Self::recover`] is called.
    fn lower(&self, text: &str, unit: Span, nodes: &[Node<'_>], out: &mut BlockBuilder<'_>)
    -> bool;

    /// Lowers a unit of the block `text` from its tokens, and words its mistakes.
    fn recover(&self, text: &str, unit: Span, out: &mut BlockBuilder<'_>);

    /// Lowers a block that has no tree: consecutive units, which end at `unit_ends`. Only the last can change the
    /// environment. What a unit yields must not depend on which others share its block, nor on which way it is read.
    fn lower_in_bulk(&self, text: &str, unit_ends: &[u32], out: &mut BlockBuilder<'_>) {
        let mut start = 0;
        for &end in unit_ends {
            self.recover(text, Span::new(start, end), out);
            start = end;
        }
    }

    /// Errors that only the whole file shows, such as a root element left open. It runs at every key, so it may look
    /// at the last environment and at declarations, but not at all the text.
    fn finish(&self, _document: &Document) -> Vec<Finding> {
        Vec::new()
    }

    /// Gives a finding the fixes that reach outside its block.
    fn add_distant_fixes(&self, _document: &Document, _finding: &mut Finding) {}

    /// The tokens of one unit that are more than punctuation or a term's own name, in order.
    fn tokens(&self, unit: &str, source: Source<'_>) -> Vec<Token>;

    /// The nested constructs of a unit of the block `text`, the statement itself among them, for folding and selection.
    /// `None` leaves them to [`Self::recover_regions`].
    fn regions(&self, text: &str, nodes: &[Node<'_>]) -> Option<Vec<Span>>;

    /// The nested constructs of a unit that is in no tree, as recovery mends it.
    fn recover_regions(&self, unit: &str, source: Source<'_>) -> Vec<Span>;
}

/// Text for a file that someone is editing, in that file's style.
pub(crate) trait Editing: Sync {
    /// What can be typed at `offset`. It works from tokens, since the statement is usually unfinished.
    fn cursor(&self, document: &Document, offset: u32) -> Option<Cursor>;

    /// The text that names `iri` where a mention of this spelling stands, if there is one.
    fn spell(&self, iri: &str, spelling: Spelling, environment: &Environment) -> Option<String>;

    /// The edit that declares a prefix for use at `offset`, in the file's own style and line ends.
    fn declare_prefix(
        &self,
        document: &Document,
        name: &str,
        namespace: &str,
        offset: u32,
    ) -> Option<TextEdit>;

    /// The edit that states one more triple of IRIs or literals, after the unit at `offset`.
    fn add_statement(&self, document: &Document, quad: Quad, offset: u32) -> Option<TextEdit>;

    /// Small edits of white space that lay out the units which meet `range`. Units with an error stay as they are.
    fn format(&self, document: &Document, range: Span, options: &FormatOptions) -> Vec<TextEdit>;
}

/// From triples to a new file.
pub(crate) trait Writing: Sync {
    /// The dataset as a file that a person would want to edit.
    fn write(&self, dataset: &Dataset<'_>) -> Result<String, WriteError>;
}

/// What is known of a piece of text from outside it.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub environment: &'a Environment,
    pub terms: &'a Terms,
    pub options: &'a crate::Options,
}

pub(crate) struct Unit {
    /// At least one character.
    pub len: usize,
    /// How many bytes the cut and `environment` depend on. Meeting the end of the text counts as one byte more.
    pub looked_at: usize,
    /// Whether it is whole and the scanner met no mistake in it. Other units are kept from the parser: broken ones, and
    /// those that only open or close a construct.
    pub is_well_formed: bool,
    /// The environment after the unit, if the unit changes it.
    pub environment: Option<Environment>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// With its delimiters.
    Comment,
    Keyword,
    /// A prefix where it is used or declared, without the colon. It may be empty.
    Prefix,
    /// An entity's name where it is used or declared, without `&` and `;`.
    Entity,
    String,
    Number,
    LanguageTag,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatOptions {
    /// One level: spaces or a tab.
    pub indent: String,
    pub line_width: usize,
}

impl Default for FormatOptions {
    fn default() -> Self {
        Self {
            indent: "    ".into(),
            line_width: 100,
        }
    }
}

/// What a writer is given. Its output follows the order of `quads`, never that of term ids.
pub struct Dataset<'a> {
    pub terms: &'a Terms,
    /// Each quad once.
    pub quads: &'a [Quad],
    /// Prefixes with their namespaces, each prefix once.
    pub prefixes: &'a [(String, String)],
    /// Types that are not written. The first of a name tells OWL's syntaxes its kind, if `quads` do not declare it.
    pub declarations: &'a [Triple],
    pub layout: &'a FormatOptions,
}

/// Names what the target syntax cannot hold.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct WriteError {
    pub message: String,
    /// The statements at fault.
    pub quads: Vec<Quad>,
}

impl Dataset<'_> {
    pub fn write(&self, syntax: Syntax) -> Result<String, WriteError> {
        match syntax.0.writing {
            Some(writing) => writing.write(self),
            None => Err(WriteError {
                message: format!("{syntax} is read, but not written"),
                quads: Vec::new(),
            }),
        }
    }
}

impl Syntax {
    /// The text that names `iri` where a mention of this spelling stands, if there is one.
    pub fn spell(self, iri: &str, spelling: Spelling, environment: &Environment) -> Option<String> {
        self.editing().spell(iri, spelling, environment)
    }
}
