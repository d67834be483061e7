//! The axiom of which a triple is the main one: tables 7 and 16 to 18 of the mapping.

use rdf_lsp_model::vocab::{self, owl, rdf, rdfs, swrl, xsd};
use rdf_lsp_model::{Term, Triple};

use super::Reader;
use crate::{Constructor as C, Expression, Sort};

impl Reader<'_> {
    /// Without its annotations. It takes every triple but the main one.
    pub(super) fn axiom(&mut self, triple: Triple) -> Option<Expression> {
        let Triple {
            subject,
            predicate,
            object,
        } = triple;
        let constructors: &[C] = match predicate {
            rdf::TYPE => return self.typing(subject, object),
            rdfs::SUB_CLASS_OF => &[C::SubClassOf],
            owl::EQUIVALENT_CLASS => &[C::EquivalentClasses, C::DatatypeDefinition],
            owl::DISJOINT_WITH => &[C::DisjointClasses],
            rdfs::SUB_PROPERTY_OF => &[
                C::SubObjectPropertyOf,
                C::SubDataPropertyOf,
                C::SubAnnotationPropertyOf,
            ],
            owl::EQUIVALENT_PROPERTY => {
                &[C::EquivalentObjectProperties, C::EquivalentDataProperties]
            }
            owl::PROPERTY_DISJOINT_WITH => {
                &[C::DisjointObjectProperties, C::DisjointDataProperties]
            }
            rdfs::DOMAIN => &[
                C::ObjectPropertyDomain,
                C::DataPropertyDomain,
                C::AnnotationPropertyDomain,
            ],
            rdfs::RANGE => &[
                C::ObjectPropertyRange,
                C::DataPropertyRange,
                C::AnnotationPropertyRange,
            ],
            owl::SAME_AS => &[C::SameIndividual],
            owl::DIFFERENT_FROM => &[C::DifferentIndividuals],
            owl::INVERSE_OF
                if subject.is_blank() && self.inverted_property(subject) == Some(object) =>
            {
                return None;
            }
            owl::INVERSE_OF => &[C::InverseObjectProperties],
            owl::IMPORTS if Some(subject) == self.ontology => {
                return self.call(C::Import, &[object]);
            }
            owl::DISJOINT_UNION_OF => {
                let terms = [vec![subject], self.list(object)?].concat();
                return self.call(C::DisjointUnion, &terms);
            }
            owl::PROPERTY_CHAIN_AXIOM => return self.chain(subject, object),
            owl::HAS_KEY => return self.key(subject, object),
            owl::INTERSECTION_OF | owl::UNION_OF | owl::COMPLEMENT_OF | owl::ONE_OF
                if subject.is_iri() =>
            {
                let parts = vec![
                    self.read(Sort::Class, subject)?,
                    self.class_operation(predicate, object)?,
                ];
                return Some(Expression::Call(C::EquivalentClasses, parts));
            }
            _ => return self.assertion(triple),
        };
        self.any_call(constructors, &[subject, object])
    }

    /// Whether `name` belongs to RDF, OWL or SWRL, and nothing makes it an entity of this sort.
    pub(super) fn is_reserved(&self, name: Term, sort: Sort) -> bool {
        match self.terms.as_iri(name) {
            Some(iri) if iri.starts_with(swrl::NAMESPACE) => vocab::iri_of(name).is_some(),
            Some(iri) => vocab::is_reserved(iri) && !self.kinds.is_declared(name, sort),
            None => false,
        }
    }

    fn assertion(
        &mut self,
        Triple {
            subject,
            predicate,
            object,
        }: Triple,
    ) -> Option<Expression> {
        let sorts = [
            Sort::AnnotationProperty,
            Sort::ObjectProperty,
            Sort::DataProperty,
        ];
        if sorts
            .into_iter()
            .all(|sort| self.is_reserved(predicate, sort))
        {
            return None;
        }
        if Some(subject) == self.ontology && self.kinds.may_be(predicate, Sort::AnnotationProperty)
        {
            return self.call(C::Annotation, &[predicate, object]);
        }
        let constructors = [
            C::ObjectPropertyAssertion,
            C::DataPropertyAssertion,
            C::AnnotationAssertion,
        ];
        self.any_call(&constructors, &[predicate, subject, object])
    }

    fn typing(&mut self, subject: Term, class: Term) -> Option<Expression> {
        let declared = if class == owl::ONTOLOGY_PROPERTY {
            owl::ANNOTATION_PROPERTY
        } else {
            class
        };
        if let Some((entity, _)) = C::ENTITIES.into_iter().find(|row| row.1 == declared) {
            if entity == C::NamedIndividual && subject.is_blank() {
                self.laxity = Some("an anonymous individual cannot be an `owl:NamedIndividual`");
                return self.call(C::ClassAssertion, &[owl::THING, subject]);
            }
            return Some(Expression::Call(
                C::Declaration,
                vec![self.call(entity, &[subject])?],
            ));
        }
        if let Some((constructor, _)) = C::CHARACTERISTICS.into_iter().find(|row| row.1 == class) {
            let forms = [constructor, C::FunctionalDataProperty];
            return self.any_call(
                &forms[..if class == owl::FUNCTIONAL_PROPERTY {
                    2
                } else {
                    1
                }],
                &[subject],
            );
        }
        match class {
            owl::DEPRECATED_CLASS | owl::DEPRECATED_PROPERTY => self.call(
                C::AnnotationAssertion,
                &[
                    owl::DEPRECATED,
                    subject,
                    self.terms.typed("true", xsd::BOOLEAN),
                ],
            ),
            // Older editors give a rule an IRI. The axiom has no place for it.
            swrl::IMP => self.rule(subject),
            _ if is_axiom_node(class) => self
                .axiom_node(subject, class)
                .filter(|_| subject.is_blank()),
            _ if self.is_reserved(class, Sort::Class) => None,
            _ => self.call(C::ClassAssertion, &[class, subject]),
        }
    }

    fn axiom_node(&mut self, node: Term, class: Term) -> Option<Expression> {
        let constructors: &[C] = match class {
            owl::NEGATIVE_PROPERTY_ASSERTION => {
                let [property, source] =
                    [owl::ASSERTION_PROPERTY, owl::SOURCE_INDIVIDUAL].map(|it| self.take(node, it));
                let target = self
                    .take(node, owl::TARGET_INDIVIDUAL)
                    .or_else(|| self.take(node, owl::TARGET_VALUE));
                let forms = [
                    C::NegativeObjectPropertyAssertion,
                    C::NegativeDataPropertyAssertion,
                ];
                return self.any_call(&forms, &[property?, source?, target?]);
            }
            owl::ALL_DISJOINT_CLASSES => &[C::DisjointClasses],
            owl::ALL_DISJOINT_PROPERTIES => {
                &[C::DisjointObjectProperties, C::DisjointDataProperties]
            }
            _ => &[C::DifferentIndividuals],
        };
        let is_old = class == owl::ALL_DIFFERENT && self.graph.object(node, owl::MEMBERS).is_none();
        let members = self.take_list(
            node,
            if is_old {
                owl::DISTINCT_MEMBERS
            } else {
                owl::MEMBERS
            },
        )?;
        self.any_call(constructors, &members)
    }

    fn chain(&mut self, property: Term, list: Term) -> Option<Expression> {
        let links = self.list(list)?;
        let chain = self.call(C::ObjectPropertyChain, &links)?;
        Some(Expression::Call(
            C::SubObjectPropertyOf,
            vec![chain, self.read(Sort::ObjectPropertyExpression, property)?],
        ))
    }

    fn key(&mut self, class: Term, list: Term) -> Option<Expression> {
        let properties = self.list(list)?;
        let is_object = |&property: &Term| {
            property.is_blank() || self.kinds.may_be(property, Sort::ObjectProperty)
        };
        let (objects, data): (Vec<Term>, Vec<Term>) = properties.into_iter().partition(is_object);
        let class = self.read(Sort::ClassExpression, class)?;
        Some(Expression::Call(
            C::HasKey,
            vec![
                class,
                self.call(C::ObjectKeys, &objects)?,
                self.call(C::DataKeys, &data)?,
            ],
        ))
    }
}

/// Whether an axiom of this type is a node, which holds its own annotations.
pub(super) fn is_axiom_node(class: Term) -> bool {
    matches!(
        class,
        owl::ALL_DISJOINT_CLASSES
            | owl::ALL_DISJOINT_PROPERTIES
            | owl::ALL_DIFFERENT
            | owl::NEGATIVE_PROPERTY_ASSERTION
            | swrl::IMP
    )
}
