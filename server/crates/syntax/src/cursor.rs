use rdf_lsp_model::{Span, Term};

use crate::Spelling;

/// What the text around the cursor expects, in terms that hold for every syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub slot: Slot,
    /// The word that a completion replaces. It is empty between words, and starts with `<` in a bracketed IRI.
    pub span: Span,
    /// How a term is written here: `Prefixed`, `Iri`, `XmlName` or `XmlIri`.
    pub spelling: Spelling,
    pub subject: Option<Term>,
    /// The types that the unfinished statement gives its subject, which the graph may not hold yet.
    pub subject_types: Vec<Term>,
    /// For an object. An RDF/XML node element is the object of `rdf:type`.
    pub predicate: Option<Term>,
    /// What the syntax itself offers here: keywords, attributes, end tags, constructors and snippets.
    pub proposals: Vec<Proposal>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slot {
    Subject,
    Predicate,
    Object,
    /// A datatype, or an argument in one of OWL's own syntaxes.
    Sorted(TermSort),
    /// The span leaves out `@`.
    LanguageTag,
    /// The name in a prefix declaration; [`Cursor::declaration`] gives the text to insert.
    PrefixName {
        before: &'static str,
        between: &'static str,
        after: &'static str,
    },
    /// The IRI in the declaration of this prefix. The span leaves out its brackets or quotes.
    Namespace {
        prefix: String,
    },
    /// The span starts with `&`, and ends with `;` if that is there.
    Entity,
    /// Only the proposals fit.
    Syntax,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermSort {
    Class,
    Datatype,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Individual,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proposal {
    pub label: String,
    pub detail: String,
    /// What replaces the cursor's span.
    pub text: String,
    /// Whether `text` has tab stops such as `${1:Name}`. Only text of our own may: a user's `$` is no tab stop.
    pub is_snippet: bool,
    /// Well-known prefixes that the text uses, to be declared with it.
    pub prefixes: &'static [&'static str],
}

impl Cursor {
    pub fn new(slot: Slot, span: Span, spelling: Spelling) -> Self {
        Self {
            slot,
            span,
            spelling,
            subject: None,
            subject_types: Vec::new(),
            predicate: None,
            proposals: Vec::new(),
        }
    }

    /// The text that finishes a prefix declaration whose name is being typed.
    pub fn declaration(&self, name: &str, namespace: &str) -> Option<String> {
        let Slot::PrefixName {
            before,
            between,
            after,
        } = self.slot
        else {
            return None;
        };
        Some([before, name, between, namespace, after].concat())
    }
}

impl Proposal {
    pub(crate) fn word(text: impl Into<String>, detail: impl Into<String>) -> Self {
        let text = text.into();
        Self {
            label: text.clone(),
            detail: detail.into(),
            text,
            is_snippet: false,
            prefixes: &[],
        }
    }

    pub(crate) fn snippet(
        label: impl Into<String>,
        detail: impl Into<String>,
        text: impl Into<String>,
    ) -> Self {
        Self {
            label: label.into(),
            detail: detail.into(),
            text: text.into(),
            is_snippet: true,
            prefixes: &[],
        }
    }
}
