//! W3C's mapping between OWL 2 axioms and RDF graphs, for functional syntax and OWL/XML alike.
//!
//! A reader builds a [`Call`] for each child of the ontology and hands it to [`lower`]. A writer prints an [`Outline`].

mod check;
mod expressions;
mod outline;
mod triples;

use rdf_lsp_model::vocab::{owl, rdf, rdfs, xsd};
use rdf_lsp_model::{Span, Term, Terms, Triple};
use rdf_lsp_owl::{Constructor, Sort};

pub(crate) use self::check::{check, nearest_constructor};
pub(crate) use self::outline::{Outline, axiom_of};
use self::triples::Mapper;
use crate::builder::{BlockBuilder, Node};
use crate::{Document, Mention, Spelling, TermSort};

pub(crate) const FACETS: [&str; 9] = [
    "xsd:minInclusive",
    "xsd:maxInclusive",
    "xsd:minExclusive",
    "xsd:maxExclusive",
    "xsd:length",
    "xsd:minLength",
    "xsd:maxLength",
    "xsd:pattern",
    "rdf:langRange",
];

/// A constructor as written, with its annotations as its first arguments.
pub(crate) struct Call {
    pub constructor: Constructor,
    /// The constructor's name, or the bracket of a key list.
    pub name: Span,
    pub span: Span,
    pub arguments: Vec<Argument>,
}

pub(crate) enum Argument {
    Call(Call),
    /// An IRI, an anonymous individual or a literal.
    Term(Node),
    /// An entity whose kind is written with it, as OWL/XML does everywhere: `<Class IRI="…"/>`. `name` is the element's.
    Entity {
        kind: Constructor,
        name: Span,
        node: Node,
    },
    /// A cardinality: the mention of an `xsd:nonNegativeInteger`, as [`Argument::number`] makes it.
    Number(Node),
    /// Something whose error has been reported. It fits anywhere, and keeps the axiom from being stated.
    Broken(Span),
}

impl Argument {
    /// `None` unless `text` is digits alone.
    pub fn number(text: &str, span: Span, out: &mut BlockBuilder<'_>) -> Option<Argument> {
        let digits = text.trim_start_matches('0');
        let digits = if digits.is_empty() { "0" } else { digits };
        (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| {
            let literal = out.terms.typed(digits, xsd::NON_NEGATIVE_INTEGER);
            Argument::Number(out.mention(literal, span, Spelling::Implicit))
        })
    }

    pub fn span(&self, out: &BlockBuilder<'_>) -> Span {
        match self {
            Self::Call(call) => call.span,
            Self::Term(node) | Self::Number(node) => out.get(*node).span,
            Self::Entity { name, node, .. } => name.cover(out.get(*node).span),
            Self::Broken(span) => *span,
        }
    }
}

impl Call {
    /// The annotations, and the arguments after them.
    fn parts(&self) -> (&[Argument], &[Argument]) {
        let is_annotation = |it: &&Argument| matches!(it, Argument::Call(it) if it.constructor == Constructor::Annotation);
        let annotations = self.arguments.iter().take_while(is_annotation).count();
        self.arguments
            .split_at(if self.constructor.takes_annotations() {
                annotations
            } else {
                0
            })
    }
}

/// States the triples of an axiom, a rule, an import or an annotation of the ontology whose IRI is `ontology`. If its
/// arguments do not fit, it reports that instead.
pub(crate) fn lower(call: &Call, ontology: Option<Term>, out: &mut BlockBuilder<'_>) {
    match check(call, out) {
        Ok(true) => {
            give_sorts(call, out);
            let ontology = ontology.unwrap_or_else(|| anonymous_ontology(out));
            Mapper { out }.child_of_ontology(call, ontology);
        }
        Ok(false) => {}
        Err(finding) => out.report(*finding),
    }
}

/// States the header of an ontology. `keyword` is the word `Ontology`.
pub(crate) fn lower_header(
    keyword: Span,
    iri: Option<Node>,
    version: Option<Node>,
    out: &mut BlockBuilder<'_>,
) {
    let ontology =
        iri.unwrap_or_else(|| out.mention(anonymous_ontology(out), keyword, Spelling::Implicit));
    let predicate = out.mention(rdf::TYPE, keyword, Spelling::Implicit);
    let class = out.mention(owl::ONTOLOGY, keyword, Spelling::Keyword);
    out.assert(ontology, predicate, class, None);
    if let Some(version) = version {
        let predicate = out.mention(owl::VERSION_IRI, out.get(version).span, Spelling::Implicit);
        out.assert(ontology, predicate, version, None);
    }
}

/// A literal with a written datatype. OWL spells plain and tagged strings as `"text@tag"^^rdf:PlainLiteral` too.
pub(crate) fn typed_literal(terms: &Terms, lexical: &str, datatype: Term) -> Term {
    match lexical
        .rsplit_once('@')
        .filter(|_| datatype == rdf::PLAIN_LITERAL)
    {
        Some((text, "")) => terms.string(text),
        Some((text, tag)) if oxilangtag::LanguageTag::parse(tag).is_ok() => {
            terms.tagged(text, tag, None)
        }
        _ => terms.typed(lexical, datatype),
    }
}

/// What to complete where `sort` is expected. `None` where no name fits, or any does.
pub(crate) fn term_sort(sort: Sort) -> Option<TermSort> {
    Some(match sort.of_iri()? {
        Sort::Class => TermSort::Class,
        Sort::Datatype => TermSort::Datatype,
        Sort::ObjectProperty => TermSort::ObjectProperty,
        Sort::DataProperty => TermSort::DataProperty,
        Sort::AnnotationProperty => TermSort::AnnotationProperty,
        Sort::NamedIndividual => TermSort::Individual,
        _ => return None,
    })
}

/// The kinds whose axioms differ though their triples are the same, each with the type that declares it.
const KINDS: [(TermSort, Term); 4] = [
    (TermSort::ObjectProperty, owl::OBJECT_PROPERTY),
    (TermSort::DataProperty, owl::DATATYPE_PROPERTY),
    (TermSort::AnnotationProperty, owl::ANNOTATION_PROPERTY),
    (TermSort::Datatype, rdfs::DATATYPE),
];

impl Document {
    /// The declarations of properties and datatypes that their use in OWL's own syntaxes implies.
    pub fn implied_declarations(&self) -> impl Iterator<Item = Triple> {
        self.mentions().filter_map(implied_declaration)
    }
}

fn implied_declaration(mention: Mention) -> Option<Triple> {
    let (_, class) = KINDS.into_iter().find(|row| Some(row.0) == mention.sort)?;
    Some(Triple::new(mention.term, rdf::TYPE, class))
}

fn give_sorts(call: &Call, out: &mut BlockBuilder<'_>) {
    let annotations = call.parts().0.len();
    for (index, argument) in call.arguments.iter().enumerate() {
        match argument {
            Argument::Call(inner) => give_sorts(inner, out),
            Argument::Term(node) | Argument::Entity { node, .. } => {
                let sort = call
                    .constructor
                    .sort_at(index - annotations, call.arguments.len() - annotations);
                out.give_sort(*node, sort.and_then(term_sort));
            }
            Argument::Number(_) | Argument::Broken(_) => {}
        }
    }
}

/// The same node in every block. No written label is empty.
fn anonymous_ontology(out: &BlockBuilder<'_>) -> Term {
    out.labelled("")
}
