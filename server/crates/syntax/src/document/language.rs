//! What a language does: read, edit and write.
//!
//! Spans are relative to the text given, or absolute where a method takes the whole [`Document`].

use rdf_lsp_model::{Finding, Quad, Span, Term, Terms, TextEdit, Triple};
use tree_sitter::Node;

use crate::builder::BlockBuilder;
use crate::{
    Cursor, Declaration, Document, Environment, Mention, Spelling, Statement, Syntax, names,
};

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
///
/// A method that gives `None` has no such edit here, and the fix or action that asked for it is not offered.
pub(crate) trait Editing: Sync {
    fn notation(&self) -> &'static Notation;

    /// What can be typed at `offset`. It works from tokens, since the statement is usually unfinished.
    fn cursor(&self, document: &Document, offset: u32) -> Option<Cursor>;

    /// The text that names `iri` where a mention of this spelling stands, if there is one.
    fn spell(&self, iri: &str, spelling: Spelling, environment: &Environment) -> Option<String>;

    /// The text that names `iri` as an argument or value: with a prefix if one fits.
    fn name(&self, iri: &str, environment: &Environment) -> Option<String> {
        self.spell(iri, Spelling::Prefixed, environment)
            .or_else(|| self.spell(iri, Spelling::Iri, environment))
    }

    /// The text of a literal, if one piece of text can be a literal.
    fn literal(
        &self,
        _literal: Term,
        _terms: &Terms,
        _environment: &Environment,
    ) -> Option<String> {
        None
    }

    /// All or part of an IRI, as it stands between its brackets or quotes.
    fn escape_iri(&self, iri: &str) -> String {
        iri.into()
    }

    fn is_prefix_name(&self, name: &str) -> bool {
        names::is_prefix(name)
    }

    /// Whether a prefix is declared for the names of markup, which may be apart from the prefixes of terms.
    fn is_for_markup(&self, _document: &Document, _declaration: &Declaration) -> bool {
        false
    }

    /// The edit that makes a mention name `iri`, in another spelling if need be.
    fn respell(&self, document: &Document, mention: Mention, iri: &str) -> Option<TextEdit> {
        let environment = document.environment_at(mention.span.start);
        let text = match mention.spelling {
            Spelling::Prefixed | Spelling::Keyword => self.name(iri, environment),
            spelling => self.spell(iri, spelling, environment),
        };
        Some(TextEdit::replace(mention.span, text?))
    }

    /// The mention that repeats this one and must change with it, as an end tag does.
    fn repetition(&self, _document: &Document, _mention: Mention) -> Option<Mention> {
        None
    }

    /// The offset after a mention and whatever closes it.
    fn end_of(&self, _document: &Document, mention: Mention) -> u32 {
        mention.span.end
    }

    /// The edit that gives a literal another datatype and keeps its text. It asks `may_search` before it does work
    /// that grows with the statement.
    fn retype(
        &self,
        _document: &Document,
        _literal: Mention,
        _datatype: &str,
        _may_search: &dyn Fn() -> bool,
    ) -> Option<TextEdit> {
        None
    }

    /// The edit that puts an IRI in the place of a literal.
    fn literal_to_iri(
        &self,
        _document: &Document,
        _literal: Mention,
        _iri: &str,
    ) -> Option<TextEdit> {
        None
    }

    /// The edit that puts their `owl:unionOf` in the place of these objects of one subject and predicate.
    fn unite(&self, _document: &Document, _objects: &[Span]) -> Option<TextEdit> {
        None
    }

    /// The edit that gives one more value to the subject of `statements`, in the place where it has them.
    fn add_value(
        &self,
        _document: &Document,
        _statements: &[Statement],
        _predicate: Term,
        _value: NewValue,
    ) -> Option<TextEdit> {
        None
    }

    /// The edit that removes one triple, only where no comment or annotation would go with it.
    fn remove_statement(&self, _document: &Document, _statement: Statement) -> Option<TextEdit> {
        None
    }

    /// Whether [`Notation::statement_end`], typed after this text of a unit, can be nothing else.
    fn is_sure_end(&self, _before: &str) -> bool {
        true
    }

    /// Whether the line after this one is to be indented by one level.
    fn indents_after(&self, _line: &str) -> bool {
        false
    }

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

/// The signs and habits of a language that an editor's features must know.
pub struct Notation {
    /// What starts a comment that runs to the end of its line.
    pub line_comment: Option<&'static str>,
    /// What ends a comment, if its line does not.
    pub comment_end: &'static str,
    /// The last character of a statement. Typing it lays the statement out.
    pub statement_end: &'static str,
    /// Whether a name without a prefix is in the namespace of the empty prefix, which is itself never written.
    pub has_default_namespace: bool,
    /// Whether the text that names a term may have line ends.
    pub has_multiline_names: bool,
    /// Whether a declaration can be part of the statement that uses it, as an attribute is.
    pub declares_in_statements: bool,
    /// The entities that need no declaration, with their text.
    pub predefined_entities: &'static [(&'static str, &'static str)],
}

impl Notation {
    /// `#` comments, and prefixes that are declared before their use.
    pub(crate) const fn plain(statement_end: &'static str) -> Self {
        Self {
            line_comment: Some("#"),
            comment_end: "",
            statement_end,
            has_default_namespace: false,
            has_multiline_names: false,
            declares_in_statements: false,
            predefined_entities: &[],
        }
    }
}

#[derive(Clone, Copy)]
pub enum NewValue {
    Term(Term),
    /// A new blank node, of this class.
    Node(Option<Term>),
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

    pub fn notation(self) -> &'static Notation {
        self.editing().notation()
    }

    /// All or part of an IRI, as it stands between its brackets or quotes.
    pub fn escape_iri(self, iri: &str) -> String {
        self.editing().escape_iri(iri)
    }

    pub fn is_prefix_name(self, name: &str) -> bool {
        self.editing().is_prefix_name(name)
    }
}
