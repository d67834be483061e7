//! The constructor and arguments of each axiom.

use rdf_lsp_model::vocab::{self, owl, rdf, swrl};
use rdf_lsp_model::{Term, Triple};

use super::Builder;
use crate::read::is_axiom_node;
use crate::{Assertion, Atom, Axiom, Constructor as C, Entity, Expression, Sort};

impl Builder<'_> {
    /// The axiom or import of which `main` is the main triple, without its annotations. It takes its triples.
    pub(super) fn axiom(&mut self, main: Triple) -> Option<Expression> {
        let is_misnamed = match main.predicate {
            owl::IMPORTS if Some(main.subject) == self.ontology => {
                self.used.push(main);
                return self.call(C::Import, &[main.object]);
            }
            // An axiom that is a node is read once, from its type.
            owl::MEMBERS | owl::DISTINCT_MEMBERS | owl::SOURCE_INDIVIDUAL => return None,
            // Older editors give a rule an IRI. The axiom has no place for it.
            rdf::TYPE => {
                is_axiom_node(main.object) && main.object != swrl::IMP && !main.subject.is_blank()
            }
            _ => false,
        };
        if is_misnamed || self.parts_left == 0 {
            return None;
        }
        let axiom = self.reader.axiom(main)?;
        let axiom = self.take(&axiom)?;
        self.axiom_expression(axiom, main)
    }

    fn axiom_expression(&mut self, axiom: &Axiom, main: Triple) -> Option<Expression> {
        match *axiom {
            Axiom::Declaration(entity, name) => {
                let entity = self.call(entity_constructor(entity), &[name])?;
                Some(Expression::Call(C::Declaration, vec![entity]))
            }
            Axiom::SubClassOf {
                subclass,
                superclass,
            } => self.call(C::SubClassOf, &[subclass, superclass]),
            Axiom::EquivalentClasses(left, right) => self.any_call(
                &[C::EquivalentClasses, C::DatatypeDefinition],
                &[left, right],
            ),
            Axiom::ClassDefinition {
                class,
                ref expression,
            } => {
                let parts = vec![
                    self.argument(Sort::Class, class)?,
                    self.class_expression(expression)?,
                ];
                Some(Expression::Call(C::EquivalentClasses, parts))
            }
            Axiom::DisjointClasses(ref classes) => self.call(C::DisjointClasses, classes),
            Axiom::DisjointUnion { class, ref parts } => {
                self.call(C::DisjointUnion, &[&[class], &parts[..]].concat())
            }
            Axiom::HasKey {
                class,
                ref properties,
            } => self.key(class, properties),
            Axiom::SubPropertyOf {
                subproperty,
                superproperty,
            } => self.any_call(
                &[
                    C::SubObjectPropertyOf,
                    C::SubDataPropertyOf,
                    C::SubAnnotationPropertyOf,
                ],
                &[subproperty, superproperty],
            ),
            Axiom::SubPropertyChainOf {
                ref chain,
                superproperty,
            } => {
                let chain = self.call(C::ObjectPropertyChain, chain)?;
                let superproperty = self.argument(Sort::ObjectPropertyExpression, superproperty)?;
                Some(Expression::Call(
                    C::SubObjectPropertyOf,
                    vec![chain, superproperty],
                ))
            }
            Axiom::EquivalentProperties(left, right) => self.any_call(
                &[C::EquivalentObjectProperties, C::EquivalentDataProperties],
                &[left, right],
            ),
            Axiom::DisjointProperties(ref properties) => self.any_call(
                &[C::DisjointObjectProperties, C::DisjointDataProperties],
                properties,
            ),
            Axiom::InverseObjectProperties(left, right) => {
                self.call(C::InverseObjectProperties, &[left, right])
            }
            Axiom::PropertyDomain { property, domain } => self.any_call(
                &[
                    C::ObjectPropertyDomain,
                    C::DataPropertyDomain,
                    C::AnnotationPropertyDomain,
                ],
                &[property, domain],
            ),
            Axiom::PropertyRange { property, range } => self.any_call(
                &[
                    C::ObjectPropertyRange,
                    C::DataPropertyRange,
                    C::AnnotationPropertyRange,
                ],
                &[property, range],
            ),
            Axiom::FunctionalProperty(it) => self.any_call(
                &[C::FunctionalObjectProperty, C::FunctionalDataProperty],
                &[it],
            ),
            Axiom::InverseFunctionalObjectProperty(it) => {
                self.call(C::InverseFunctionalObjectProperty, &[it])
            }
            Axiom::ReflexiveObjectProperty(it) => self.call(C::ReflexiveObjectProperty, &[it]),
            Axiom::IrreflexiveObjectProperty(it) => self.call(C::IrreflexiveObjectProperty, &[it]),
            Axiom::SymmetricObjectProperty(it) => self.call(C::SymmetricObjectProperty, &[it]),
            Axiom::AsymmetricObjectProperty(it) => self.call(C::AsymmetricObjectProperty, &[it]),
            Axiom::TransitiveObjectProperty(it) => self.call(C::TransitiveObjectProperty, &[it]),
            Axiom::SameIndividual(left, right) => self.call(C::SameIndividual, &[left, right]),
            Axiom::DifferentIndividuals(ref individuals) => {
                self.call(C::DifferentIndividuals, individuals)
            }
            Axiom::ClassAssertion { class, .. } if self.is_reserved(class, Sort::Class) => None,
            Axiom::ClassAssertion { class, individual } => {
                self.call(C::ClassAssertion, &[class, individual])
            }
            // OWL 1's types for what is deprecated.
            Axiom::PropertyAssertion(it) if main.predicate == rdf::TYPE => {
                self.call(C::AnnotationAssertion, &[it.property, it.source, it.target])
            }
            Axiom::PropertyAssertion(assertion) => self.assertion(assertion),
            Axiom::NegativePropertyAssertion(it) => self.any_call(
                &[
                    C::NegativeObjectPropertyAssertion,
                    C::NegativeDataPropertyAssertion,
                ],
                &[it.property, it.source, it.target],
            ),
            Axiom::DLSafeRule { ref body, ref head } => {
                let parts = vec![self.atoms(C::Body, body)?, self.atoms(C::Head, head)?];
                Some(Expression::Call(C::DLSafeRule, parts))
            }
        }
    }

    /// Whether `name` belongs to RDF, OWL or SWRL, and nothing makes it an entity of this sort.
    pub(super) fn is_reserved(&self, name: Term, sort: Sort) -> bool {
        match self.terms.as_iri(name) {
            Some(iri) if iri.starts_with(swrl::NAMESPACE) => vocab::iri_of(name).is_some(),
            Some(iri) => vocab::is_reserved(iri) && !self.kinds.is_declared(name, sort),
            None => false,
        }
    }

    fn assertion(&mut self, assertion: Assertion) -> Option<Expression> {
        let Assertion {
            property,
            source,
            target,
        } = assertion;
        let sorts = [
            Sort::AnnotationProperty,
            Sort::ObjectProperty,
            Sort::DataProperty,
        ];
        if sorts
            .into_iter()
            .all(|sort| self.is_reserved(property, sort))
        {
            return None;
        }
        if Some(source) == self.ontology && self.kinds.may_be(property, Sort::AnnotationProperty) {
            return self.call(C::Annotation, &[property, target]);
        }
        let constructors = [
            C::ObjectPropertyAssertion,
            C::DataPropertyAssertion,
            C::AnnotationAssertion,
        ];
        self.any_call(&constructors, &[property, source, target])
    }

    fn key(&mut self, class: Term, properties: &[Term]) -> Option<Expression> {
        let is_object = |&property: &Term| {
            property.is_blank() || self.kinds.may_be(property, Sort::ObjectProperty)
        };
        let (objects, data): (Vec<Term>, Vec<Term>) =
            properties.iter().copied().partition(is_object);
        let class = self.argument(Sort::ClassExpression, class)?;
        let objects = self.call(C::ObjectKeys, &objects)?;
        let data = self.call(C::DataKeys, &data)?;
        Some(Expression::Call(C::HasKey, vec![class, objects, data]))
    }

    fn atoms(&mut self, side: C, atoms: &[Atom]) -> Option<Expression> {
        let atoms = atoms
            .iter()
            .map(|atom| self.call(atom.constructor, &atom.arguments));
        Some(Expression::Call(side, atoms.collect::<Option<_>>()?))
    }
}

fn entity_constructor(entity: Entity) -> C {
    match entity {
        Entity::Class => C::Class,
        Entity::Datatype => C::Datatype,
        Entity::ObjectProperty => C::ObjectProperty,
        Entity::DataProperty => C::DataProperty,
        Entity::AnnotationProperty => C::AnnotationProperty,
        Entity::NamedIndividual => C::NamedIndividual,
    }
}
