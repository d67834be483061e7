//! Translates what the `owl` crate reads of the told triples into the reasoner's concepts and axioms. What is
//! incomplete is passed over.

mod axiomatic;
mod axioms;
mod expression;
mod roles;

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Graph, Term, Triple};
use rdf_lsp_owl::is_facet;

pub use axiomatic::{axiomatic_triples, is_membership_property, membership_triple};
pub use axioms::Axiom;

pub use roles::{CHARACTERISTICS, is_role_axiom, read_roles};

use crate::store::{Classes, Input, State};
use crate::table::reach;

/// Translates the told triples into concepts and axioms. It changes nothing but the table of concepts.
pub struct Reader<'a> {
    owl: rdf_lsp_owl::Reader<'a>,
    input: &'a Input,
    classes: &'a mut Classes,
}

impl<'a> Reader<'a> {
    pub fn new(state: &'a mut State) -> Self {
        let parts = state.parts();
        Self {
            owl: rdf_lsp_owl::Reader::new(parts.input.told(), parts.input.terms()),
            input: parts.input,
            classes: parts.classes,
        }
    }
}

/// Whether triples with this predicate spell out an expression or a list.
pub fn is_structural(predicate: Term) -> bool {
    is_facet(predicate)
        || matches!(
            predicate,
            rdf::FIRST
                | rdf::REST
                | owl::INTERSECTION_OF
                | owl::UNION_OF
                | owl::ONE_OF
                | owl::COMPLEMENT_OF
                | owl::DATATYPE_COMPLEMENT_OF
                | owl::ON_DATATYPE
                | owl::WITH_RESTRICTIONS
                | owl::ON_PROPERTY
                | owl::ON_CLASS
                | owl::ON_DATA_RANGE
                | owl::SOME_VALUES_FROM
                | owl::ALL_VALUES_FROM
                | owl::HAS_VALUE
                | owl::HAS_SELF
                | owl::CARDINALITY
                | owl::MIN_CARDINALITY
                | owl::MAX_CARDINALITY
                | owl::QUALIFIED_CARDINALITY
                | owl::MIN_QUALIFIED_CARDINALITY
                | owl::MAX_QUALIFIED_CARDINALITY
                | owl::SOURCE_INDIVIDUAL
                | owl::ASSERTION_PROPERTY
                | owl::TARGET_INDIVIDUAL
                | owl::TARGET_VALUE
        )
}

/// Whether the triple is part of an expression or a list.
pub fn is_spelling(triple: Triple) -> bool {
    is_structural(triple.predicate)
        || (triple.predicate == owl::INVERSE_OF && triple.subject.is_blank())
}

/// Whether the triple may be, or complete, an [`Axiom`] of its subject.
pub fn is_class_axiom(triple: Triple) -> bool {
    match triple.predicate {
        rdfs::SUB_CLASS_OF
        | owl::EQUIVALENT_CLASS
        | owl::DISJOINT_WITH
        | owl::DISJOINT_UNION_OF => true,
        owl::HAS_KEY | owl::MEMBERS | owl::DISTINCT_MEMBERS => true,
        rdf::TYPE => matches!(
            triple.object,
            rdfs::DATATYPE
                | owl::REFLEXIVE_PROPERTY
                | owl::ALL_DISJOINT_CLASSES
                | owl::ALL_DISJOINT_PROPERTIES
                | owl::ALL_DIFFERENT
        ),
        _ => false,
    }
}

/// The triples that the rules read with an axiom's main triple: those of its lists and expressions.
pub fn spelling_of(graph: &Graph, main: Triple) -> Vec<Triple> {
    let is_typing = main.predicate == rdf::TYPE;
    if !(is_typing || is_class_axiom(main) || is_spelling(main) || is_role_axiom(graph, main)) {
        return Vec::new();
    }
    let is_cell = |triple: Triple| {
        matches!(triple.predicate, rdf::FIRST | rdf::REST) || is_facet(triple.predicate)
    };
    let is_part = move |triple: &Triple| {
        is_spelling(*triple) && (triple.subject.is_blank() || is_cell(*triple))
    };
    let is_sibling = |triple: &Triple| match triple.predicate {
        rdf::TYPE => matches!(main.predicate, owl::MEMBERS | owl::DISTINCT_MEMBERS),
        owl::ON_PROPERTY | owl::ON_CLASS | owl::ON_DATA_RANGE | owl::ON_DATATYPE => {
            is_spelling(main)
        }
        owl::ASSERTION_PROPERTY | owl::TARGET_INDIVIDUAL | owl::TARGET_VALUE => is_spelling(main),
        _ => false,
    };
    let beside = graph
        .with_subject(main.subject)
        .filter(|triple| is_sibling(triple) || is_part(triple));
    let mut found = reach([main].into_iter().chain(beside), |triple| {
        graph.with_subject(triple.object).filter(is_part)
    });
    found.swap_remove(0);
    found
}
