//! XML, as RDF/XML and OWL/XML share it.
//!
//! `scan` cuts a file at the children of its root. A [`Dialect`] takes the triples from the elements of each, which
//! `parse` makes of its tree-sitter tree. For a unit that is broken or read in bulk, `recover` makes them of its tokens.

mod block;
pub(crate) mod cursor;
mod declarations;
mod doctype;
pub(crate) mod edits;
#[cfg(test)]
pub(crate) mod fixture;
mod format;
mod head;
mod iris;
mod lexer;
pub(crate) mod names;
mod namespaces;
mod nesting;
mod outline;
mod parse;
pub(crate) mod printer;
mod prolog;
mod reader;
mod recover;
mod references;
mod scan;
mod tag;
#[cfg(test)]
mod tests;
mod tree;
mod unread_names;
mod well_formed;

use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::sync::{Arc, LazyLock};

use rdf_lsp_model::{Code, Direction, Finding, Fix, Quad, Span, Term, TextEdit};
use tree_sitter::Node;

pub(crate) use self::head::Head;
pub(crate) use self::iris::Base;
pub(crate) use self::lexer::{Attribute, Kind};
pub(crate) use self::namespaces::{Meaning, XML_NAMESPACE};
pub(crate) use self::reader::Reader;
pub(crate) use self::tag::{Tag, local_name};
pub(crate) use self::tree::{Element, Part};
use crate::builder::BlockBuilder;
use crate::environment::LanguageState;
use crate::language::{Editing, Reading, Source, Unit, Writing};
use crate::{
    Cursor, Dataset, Declaration, Document, Environment, FormatOptions, Mention, Notation,
    Spelling, Statement, Token, WriteError,
};

/// What one vocabulary of XML adds. The functions on a [`Tag`] judge by its text alone.
pub(crate) trait Dialect: Sync {
    /// The local name of the element that holds the statements.
    const ROOT: &'static str;
    /// Whether one statement cannot stand in place of the root.
    const NEEDS_ROOT: bool;

    /// How deep elements may nest under this nesting limit.
    fn most_levels(nesting: u32) -> usize;

    /// What an element holds, given what its parent does. The root holds [`ContentModel::Nodes`].
    fn holds(parent: ContentModel, tag: Tag<'_>) -> ContentModel;

    /// Whether the element looks like a child of the root.
    fn is_statement(tag: Tag<'_>) -> bool;

    /// Whether no valid file has this element here, after so many siblings.
    fn is_misplaced(parent: ContentModel, siblings: u32, tag: Tag<'_>) -> bool;

    /// Whether this child of the root changes the environment.
    fn declares(tag: Tag<'_>) -> bool;

    /// Whether this attribute of this element, or else its name, is a word of the syntax and no term.
    fn is_keyword(name: &str, is_attribute: bool) -> bool;

    /// The length of the prefix that starts `value`, if the attribute or element named `holder` holds one.
    fn prefix_in(holder: &str, value: &str) -> Option<usize>;

    /// Reads the root's start tag into `after`.
    fn read_root(reader: &mut Reader<'_, '_>, root: Element<'_>, after: &mut Environment);

    /// Reads a child of the root, or an element in place of the root. Returns the environment after it, if that differs.
    fn read_statement(reader: &mut Reader<'_, '_>, element: Element<'_>) -> Option<Environment>;

    fn cursor(place: &cursor::Place<'_>) -> Option<Cursor>;

    fn spell(iri: &str, spelling: Spelling, environment: &Environment) -> Option<String>;

    fn declare_prefix(document: &Document, name: &str, namespace: &str) -> Option<TextEdit>;

    /// The edit that names `iri` by another attribute, where that of the mention cannot.
    fn change_attribute(_document: &Document, _mention: Mention, _iri: &str) -> Option<TextEdit> {
        None
    }

    fn remove_statement(_document: &Document, _statement: Statement) -> Option<TextEdit> {
        None
    }

    /// The fix for a mistake that only the whole file shows.
    fn distant_fix(_document: &Document, _finding: &Finding) -> Option<Fix> {
        None
    }

    /// Prints one child of the root.
    fn print_statement(
        quad: Quad,
        document: &Document,
        at: &Environment,
        printer: &mut printer::Printer<'_>,
    ) -> Option<()>;

    fn write(dataset: &Dataset<'_>) -> Result<String, WriteError>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ContentModel {
    /// Statements, or the items of a collection.
    Nodes,
    /// Properties, or the arguments of a constructor.
    Properties,
    /// Text, or one element.
    Value,
    Nothing,
    /// An XML literal.
    Anything,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct State {
    pub phase: Phase,
    /// The name in the root's start tag.
    pub root: Arc<str>,
    pub language: Option<Arc<str>>,
    pub direction: Option<Direction>,
    pub is_rdf_12: bool,
    /// The IRI of an OWL/XML ontology.
    pub ontology: Option<Term>,
    /// The `xmlns` prefixes of an OWL/XML root, which are not those of its `Prefix` elements.
    pub root_namespaces: Arc<BTreeMap<String, String>>,
    /// The root's name is misspelt, so that its end tag need not match.
    is_root_wrong: bool,
    is_xml_11: bool,
    external_entities: Arc<[Box<str>]>,
    is_standalone: bool,
    has_external_dtd: bool,
    /// A mistake may have cost a declaration, so that its uses are no further errors.
    may_lack_entities: bool,
    pub may_lack_prefixes: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Phase {
    #[default]
    Start,
    /// Before the root.
    Prolog,
    Inside,
    After,
}

impl State {
    fn is_root_end(&self, name: &str) -> bool {
        let is_slip = || {
            nesting::is_similar(name, &self.root)
                || local_name(name).is_empty()
                || (self.is_root_wrong && matches!(local_name(name), "RDF" | "Ontology"))
        };
        self.phase == Phase::Inside && (name == &*self.root || (!name.is_empty() && is_slip()))
    }
}

impl LanguageState for State {
    fn initial() -> &'static Self {
        static INITIAL: LazyLock<State> = LazyLock::new(State::default);
        &INITIAL
    }
}

impl Environment {
    pub(crate) fn xml(&self) -> &State {
        self.state()
    }

    pub(crate) fn xml_mut(&mut self) -> &mut State {
        self.state_mut()
    }
}

pub(crate) struct Xml<D>(PhantomData<D>);

impl<D> Xml<D> {
    pub const LANGUAGE: Self = Self(PhantomData);
}

impl<D: Dialect> Reading for Xml<D> {
    fn scan(&self, text: &str, source: Source<'_>) -> Unit {
        let cut = scan::cut::<D>(text, source.environment.xml());
        let environment = cut
            .may_change_environment
            .then(|| block::environment_after::<D>(&text[..cut.len], source))
            .flatten();
        Unit {
            len: cut.len,
            looked_at: cut.looked_at,
            is_well_formed: cut.is_well_formed,
            environment,
        }
    }

    fn grammar(&self) -> &'static tree_sitter::Language {
        parse::grammar()
    }

    fn lower(
        &self,
        text: &str,
        unit: Span,
        nodes: &[Node<'_>],
        out: &mut BlockBuilder<'_>,
    ) -> bool {
        block::lower::<D>(text, unit, nodes, out)
    }

    fn recover(&self, text: &str, unit: Span, out: &mut BlockBuilder<'_>) {
        block::read_unit::<D>(&mut Reader::new(text, out), unit, true);
    }

    fn lower_in_bulk(&self, text: &str, unit_ends: &[u32], out: &mut BlockBuilder<'_>) {
        block::lower_in_bulk::<D>(text, unit_ends, out);
    }

    fn finish(&self, document: &Document) -> Vec<Finding> {
        block::unfinished_root(document).into_iter().collect()
    }

    fn add_distant_fixes(&self, document: &Document, finding: &mut Finding) {
        if finding.code == Code::SyntaxError && finding.message.ends_with(references::UNDECLARED) {
            finding
                .fixes
                .splice(..0, edits::declare_entity(document, finding.span));
        }
        finding.fixes.extend(D::distant_fix(document, finding));
    }

    fn tokens(&self, unit: &str, _: Source<'_>) -> Vec<Token> {
        outline::tokens::<D>(unit)
    }

    fn regions(&self, text: &str, nodes: &[Node<'_>]) -> Option<Vec<Span>> {
        Some(parse::elements(text, nodes)?.element_spans().collect())
    }

    fn recover_regions(&self, unit: &str, source: Source<'_>) -> Vec<Span> {
        outline::regions::<D>(unit, source)
    }
}

impl<D: Dialect> Editing for Xml<D> {
    fn notation(&self) -> &'static Notation {
        &Notation {
            line_comment: None,
            comment_end: "-->",
            statement_end: ">",
            has_default_namespace: true,
            has_multiline_names: true,
            declares_in_statements: true,
            predefined_entities: &[
                ("amp", "&"),
                ("lt", "<"),
                ("gt", ">"),
                ("quot", "\""),
                ("apos", "'"),
            ],
        }
    }

    fn cursor(&self, document: &Document, offset: u32) -> Option<Cursor> {
        cursor::cursor::<D>(document, offset)
    }

    fn spell(&self, iri: &str, spelling: Spelling, environment: &Environment) -> Option<String> {
        D::spell(iri, spelling, environment)
    }

    fn escape_iri(&self, iri: &str) -> String {
        iri.replace('&', "&amp;").replace('\'', "&apos;")
    }

    fn is_prefix_name(&self, name: &str) -> bool {
        names::is_local_name(name) && !name.to_ascii_lowercase().starts_with("xml")
    }

    fn is_for_markup(&self, document: &Document, declaration: &Declaration) -> bool {
        document.slice(declaration.span).starts_with("xmlns")
    }

    fn respell(&self, document: &Document, mention: Mention, iri: &str) -> Option<TextEdit> {
        match D::spell(
            iri,
            mention.spelling,
            document.environment_at(mention.span.start),
        ) {
            Some(text) => Some(TextEdit::replace(mention.span, text)),
            None => D::change_attribute(document, mention, iri),
        }
    }

    fn repetition(&self, document: &Document, mention: Mention) -> Option<Mention> {
        edits::end_tag(document, mention)
    }

    /// Past the quote that closes an attribute.
    fn end_of(&self, document: &Document, mention: Mention) -> u32 {
        let next = document.rope().get_byte(mention.span.end as usize);
        mention.span.end + u32::from(matches!(next, Some(b'"' | b'\'')))
    }

    fn retype(
        &self,
        document: &Document,
        literal: Mention,
        datatype: &str,
        may_search: &dyn Fn() -> bool,
    ) -> Option<TextEdit> {
        if !may_search() {
            return None;
        }
        self.respell(document, edits::datatype_of(document, literal)?, datatype)
    }

    fn remove_statement(&self, document: &Document, statement: Statement) -> Option<TextEdit> {
        D::remove_statement(document, statement)
    }

    fn declare_prefix(
        &self,
        document: &Document,
        name: &str,
        namespace: &str,
        _: u32,
    ) -> Option<TextEdit> {
        D::declare_prefix(document, name, namespace)
    }

    fn add_statement(&self, document: &Document, quad: Quad, offset: u32) -> Option<TextEdit> {
        edits::add_statement::<D>(document, quad, offset)
    }

    fn format(&self, document: &Document, range: Span, options: &FormatOptions) -> Vec<TextEdit> {
        format::format::<D>(document, range, options)
    }
}

impl<D: Dialect> Writing for Xml<D> {
    fn write(&self, dataset: &Dataset<'_>) -> Result<String, WriteError> {
        D::write(dataset)
    }
}

pub(crate) fn error(span: impl Into<Span>, message: impl Into<String>) -> Finding {
    Finding::new(Code::SyntaxError, span.into(), message)
}

/// The fix that adds a forgotten sign.
fn insertion(at: u32, sign: &str) -> Fix {
    Fix::safe(
        format!("Add `{}`", sign.trim()),
        [TextEdit::insert(at, sign)],
    )
}

/// The fix that puts `text` in place of `span`.
pub(crate) fn rewrite(span: Span, text: &str) -> Fix {
    Fix::safe(format!("Write `{text}`"), [TextEdit::replace(span, text)])
}
