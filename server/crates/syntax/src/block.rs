use std::sync::{Arc, OnceLock};

use rdf_lsp_model::{Finding, Quad, Span, Term, Triple};

use crate::packed::Packed;
use crate::{Environment, TermSort};

/// One place where a term stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    pub term: Term,
    pub span: Span,
    pub spelling: Spelling,
    pub(crate) roles: u8,
    /// What its place in an axiom of OWL's own syntaxes makes it. Triples do not always show that.
    pub(crate) sort: Option<TermSort>,
}

/// How a mention is written, and so what its span covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    /// `ex:name`, also as the value of OWL/XML's `abbreviatedIRI`.
    Prefixed,
    /// `<iri>`, absolute or relative, with its brackets.
    Iri,
    /// A word or sign that stands for the term: `a`, `=>`, `SubClassOf`.
    Keyword,
    /// `_:label`.
    BlankLabel,
    /// With its quotes and its tag or datatype; in XML, the text alone. A written datatype is a mention of its own.
    Literal,
    /// `?name`.
    Variable,
    /// No text names the term. The span is what brings it about: an opening bracket, a tag's name, a list item.
    Implicit,
    /// The name of an XML element or attribute.
    XmlName,
    /// The name in an XML end tag.
    XmlEndTag,
    /// An IRI in an XML attribute or element, without quotes: absolute, relative or through entities.
    XmlIri,
    /// The value of `rdf:ID`, without quotes.
    XmlId,
    /// A blank node's label in an XML attribute, without quotes.
    XmlNodeId,
}

impl Spelling {
    /// Whether it is an IRI, absolute or not, and no name.
    pub fn is_iri(self) -> bool {
        matches!(self, Self::Iri | Self::XmlIri)
    }

    /// Whether it is a name that a prefix may start.
    pub fn takes_prefix(self) -> bool {
        matches!(self, Self::Prefixed | Self::XmlName | Self::XmlEndTag)
    }

    /// Whether it is an IRI that an entity may start.
    pub fn takes_entity(self) -> bool {
        self == Self::XmlIri
    }

    /// Whether the name, with no prefix and no colon, is in the namespace of the empty prefix.
    pub fn takes_default_namespace(self) -> bool {
        self == Self::XmlName
    }

    pub fn allows_leading_digit(self) -> bool {
        !matches!(self, Self::XmlName | Self::XmlEndTag | Self::XmlId)
    }

    /// Whether a later mention may repeat this one.
    pub fn may_be_repeated(self) -> bool {
        self == Self::XmlName
    }

    /// Whether it only repeats an earlier mention.
    pub fn is_repetition(self) -> bool {
        self == Self::XmlEndTag
    }

    /// The spelling of a whole IRI in the same place.
    pub fn in_full(self) -> Option<Spelling> {
        match self {
            Self::Prefixed | Self::Iri => Some(Self::Iri),
            Self::XmlIri => Some(Self::XmlIri),
            _ => None,
        }
    }

    /// What its span holds before and after the IRI, label or name.
    pub fn delimiters(self) -> (&'static str, &'static str) {
        match self {
            Self::Iri => ("<", ">"),
            Self::BlankLabel => ("_:", ""),
            Self::Variable => ("?", ""),
            _ => ("", ""),
        }
    }

    /// `text` between the [`delimiters`](Self::delimiters).
    pub fn enclose(self, text: &str) -> String {
        let (opening, closing) = self.delimiters();
        [opening, text, closing].concat()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Subject,
    Predicate,
    Object,
    Graph,
}

impl Mention {
    /// Whether some statement uses this mention so. Datatypes, end tags and terms of broken statements have no role.
    pub fn is(&self, role: Role) -> bool {
        self.roles & (1 << role as u8) != 0
    }
}

/// A triple where it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statement {
    pub subject: Mention,
    pub predicate: Mention,
    pub object: Mention,
    pub graph: Option<Term>,
    /// In an N3 formula or a triple term, and so not asserted.
    pub is_quoted: bool,
}

impl Statement {
    pub fn triple(&self) -> Triple {
        Triple::new(self.subject.term, self.predicate.term, self.object.term)
    }

    pub fn quad(&self) -> Quad {
        Quad {
            triple: self.triple(),
            graph: self.graph,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    pub kind: DeclarationKind,
    /// A prefix comes without its colon.
    pub name: String,
    /// The resolved IRI, or an entity's text.
    pub value: String,
    /// The whole directive or attribute: deleting it leaves valid text.
    pub span: Span,
    pub name_span: Span,
    /// Without brackets or quotes.
    pub value_span: Span,
    /// The inner XML element or N3 formula that it is confined to. Without one it holds until it is replaced.
    pub scope: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DeclarationKind {
    Prefix,
    Base,
    Entity,
    /// Where a construct that outlasts its block opens: a root element, a named graph, `Ontology(`.
    Opening,
}

impl DeclarationKind {
    /// How text uses the prefix or entity of this name.
    pub fn reference(self, name: &str) -> String {
        match self {
            Self::Entity => format!("&{name};"),
            _ => format!("{name}:"),
        }
    }
}

/// What a stretch of text yields. Spans are relative to its start.
#[derive(Default)]
pub(crate) struct Block {
    /// Tells this block's anonymous nodes from those of others. A block that is read again keeps it.
    pub serial: u32,
    pub len: u32,
    /// How many bytes from its start the cuts depend on.
    pub reach: u32,
    pub unit_ends: Box<[u32]>,
    /// The ends of the units that the scanner found not to be well-formed by themselves.
    pub ill_formed_ends: Box<[u32]>,
    /// The nested constructs of all units, once they have been asked for.
    pub regions: OnceLock<Box<[Span]>>,
    pub mentions: Mentions,
    /// Each a [`StoredStatement`]: its nodes, then its graph.
    pub statements: Packed<4>,
    pub findings: Box<[StoredFinding]>,
    pub declarations: Box<[Declaration]>,
    pub used_names: Box<[(DeclarationKind, Box<str>)]>,
    /// The `rdf:ID`s, each of which a file may give once.
    pub claims: Box<[(Term, Span)]>,
    pub environment_after: Option<Arc<Environment>>,
    pub terms: TermFilter,
}

/// In columns, which need no padding.
#[derive(Default)]
pub(crate) struct Mentions {
    terms: Box<[Term]>,
    spans: Packed<2>,
    details: Box<[(Spelling, u8, Option<TermSort>)]>,
}

impl Mentions {
    pub fn new(mentions: &[Mention]) -> Self {
        Self {
            terms: mentions.iter().map(|it| it.term).collect(),
            spans: Packed::new(mentions.iter().map(|it| [it.span.start, it.span.end])),
            details: mentions
                .iter()
                .map(|it| (it.spelling, it.roles, it.sort))
                .collect(),
        }
    }
}

/// Indexes of mentions.
#[derive(Clone, Copy)]
pub(crate) struct StoredStatement {
    pub nodes: [u32; 3],
    pub graph: u32,
}

impl StoredStatement {
    pub const DEFAULT_GRAPH: u32 = u32::MAX;
    pub const QUOTED: u32 = u32::MAX - 1;
}

pub(crate) struct StoredFinding {
    pub finding: Finding,
    /// Of the findings of a file that share a key, only the first is shown.
    pub key: Option<Box<str>>,
}

impl Block {
    pub fn mention(&self, index: u32, start: u32) -> Mention {
        let Mentions {
            terms,
            spans,
            details,
        } = &self.mentions;
        let index = index as usize;
        let [from, to] = spans.get(index);
        let (spelling, roles, sort) = details[index];
        Mention {
            term: terms[index],
            span: Span::new(from, to).shifted(start),
            spelling,
            roles,
            sort,
        }
    }

    pub fn mentions(&self, start: u32) -> impl Iterator<Item = Mention> {
        (0..self.mentions.terms.len() as u32).map(move |index| self.mention(index, start))
    }

    pub fn statements(&self, start: u32) -> impl Iterator<Item = Statement> {
        self.statements.iter().map(move |[nodes @ .., graph]| {
            let [subject, predicate, object] = nodes.map(|index| self.mention(index, start));
            let (graph, is_quoted) = (
                self.mentions.terms.get(graph as usize).copied(),
                graph == StoredStatement::QUOTED,
            );
            Statement {
                subject,
                predicate,
                object,
                graph,
                is_quoted,
            }
        })
    }

    pub fn triples(&self) -> impl Iterator<Item = Triple> {
        self.statements
            .iter()
            .filter(|&[.., graph]| graph != StoredStatement::QUOTED)
            .map(|[nodes @ .., _]| {
                let [subject, predicate, object] =
                    nodes.map(|index| self.mentions.terms[index as usize]);
                Triple {
                    subject,
                    predicate,
                    object,
                }
            })
    }

    pub fn units(&self, start: u32) -> impl Iterator<Item = Span> {
        let starts = std::iter::once(&0).chain(&self.unit_ends);
        starts
            .zip(&self.unit_ends)
            .map(move |(&from, &to)| Span::new(from, to).shifted(start))
    }

    pub fn well_formed_units(&self) -> impl Iterator<Item = Span> {
        self.units(0)
            .filter(|unit| self.ill_formed_ends.binary_search(&unit.end).is_err())
    }
}

/// A Bloom filter of a block's terms, which lets a search skip most blocks without an index to keep up.
#[derive(Default)]
pub(crate) struct TermFilter([u64; 16]);

impl TermFilter {
    pub fn insert(&mut self, term: Term) {
        let (word, bits) = Self::place(term);
        self.0[word] |= bits;
    }

    pub fn may_hold(&self, term: Term) -> bool {
        let (word, bits) = Self::place(term);
        self.0[word] & bits == bits
    }

    fn place(term: Term) -> (usize, u64) {
        let hash = u64::from(term.id()).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (
            (hash >> 60) as usize,
            1 << (hash >> 54 & 63) | 1 << (hash >> 48 & 63) | 1 << (hash >> 42 & 63),
        )
    }
}
