//! The facts about a term that follow but are not stated, and that an author would care to know.

use rdf_lsp_model::vocab::{self, owl, rdf, rdfs};
use rdf_lsp_model::{Term, Triple};
use rdf_lsp_reason::Depth;

use super::{Kind, MOST_VALUES, Meaning, is_top};
use crate::cuts::AtMost;

impl Meaning<'_> {
    /// The nearest inferred types, superclasses or superproperties, then equivalents, then other values.
    pub(crate) fn inferred_facts(&self, term: Term) -> Vec<Triple> {
        let closure = self.snapshot().closure();
        let mut facts = Vec::new();
        let mut add = |predicate, objects| facts.extend(self.unstated(term, predicate, objects));
        match self.kind(term) {
            Some(Kind::Class) if closure.is_unsatisfiable(term) => {
                add(rdfs::SUB_CLASS_OF, vec![owl::NOTHING])
            }
            Some(Kind::Class) => {
                add(
                    rdfs::SUB_CLASS_OF,
                    closure.superclasses(term, Depth::Direct),
                );
                add(owl::EQUIVALENT_CLASS, closure.equivalents(term));
            }
            Some(kind) if kind.is_property() => {
                add(
                    rdfs::SUB_PROPERTY_OF,
                    closure.superproperties(term, Depth::Direct),
                );
                add(owl::EQUIVALENT_PROPERTY, closure.equivalents(term));
            }
            Some(Kind::Datatype) => {}
            _ => {
                add(rdf::TYPE, self.inferred_types(term));
                add(owl::SAME_AS, closure.same_as(term));
                facts.extend(self.inferred_values(term));
            }
        }
        facts
    }

    /// The most specific types, without those that are stated.
    pub(crate) fn inferred_types(&self, individual: Term) -> Vec<Term> {
        let types = self.snapshot().closure().types(individual, Depth::Direct);
        self.unstated(individual, rdf::TYPE, types)
            .into_iter()
            .map(|triple| triple.object)
            .collect()
    }

    /// Inferred values of the author's own properties.
    pub(crate) fn inferred_values(&self, individual: Term) -> Vec<Triple> {
        /// A transitive property can give one individual a value for each other.
        const MOST_TRIPLES: usize = 300;
        let closure = self.snapshot().closure();
        // That a definition is also a `skos:note` is news to nobody.
        let is_remark = |it: &Triple| {
            it.object.is_literal()
                && (self.built_in(it.predicate).is_some()
                    || self.kind(it.predicate) == Some(Kind::AnnotationProperty))
        };
        let mut triples: Vec<Triple> = (closure
            .matching(Some(individual), None, None)
            .at_most(MOST_TRIPLES, "triples of an individual"))
        .filter(|triple| {
            !self.is_reserved(triple.predicate) && !self.is_stated(*triple) && !is_remark(triple)
        })
        .collect();
        triples.sort_by(|&a, &b| self.terms().compare_triples(a, b));
        triples
    }

    /// The triples with those of `objects` that are named, are not stated, and do not hold of everything.
    pub(crate) fn unstated(
        &self,
        subject: Term,
        predicate: Term,
        mut objects: Vec<Term>,
    ) -> Vec<Triple> {
        let is_symmetric = matches!(
            predicate,
            owl::EQUIVALENT_CLASS | owl::EQUIVALENT_PROPERTY | owl::SAME_AS
        );
        let is_trivial = |object| {
            is_top(object)
                || matches!(
                    object,
                    owl::TOP_OBJECT_PROPERTY | owl::TOP_DATA_PROPERTY | owl::NAMED_INDIVIDUAL
                )
                || predicate == rdf::TYPE && self.is_reserved(object)
        };
        objects.truncate(MOST_VALUES);
        objects.retain(|&object| {
            object.is_iri()
                && object != subject
                && !is_trivial(object)
                && !self.is_stated(Triple::new(subject, predicate, object))
                && !(is_symmetric && self.is_stated(Triple::new(object, predicate, subject)))
        });
        self.sorted(objects)
            .into_iter()
            .map(|object| Triple {
                subject,
                predicate,
                object,
            })
            .collect()
    }

    pub(crate) fn is_reserved(&self, term: Term) -> bool {
        self.terms().as_iri(term).is_some_and(vocab::is_reserved)
    }

    /// A statement that was just deleted is still in the closure, but it is no inference.
    fn is_stated(&self, triple: Triple) -> bool {
        self.graph().contains(triple) || self.snapshot().closure().asserted().contains(triple)
    }
}
