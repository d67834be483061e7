//! Axioms and rules: tables 7, 16 and 18 of the mapping, and SWRL's RDF syntax.

use rdf_lsp_model::vocab::{owl, rdf, rdfs, swrl, xsd};
use rdf_lsp_model::{Term, Triple};
use smallvec::smallvec;

use super::{MISSING, Reader, Source, Sourced};
use crate::{Assertion, Atom, Axiom, Constructor, Entity, Operands, PropertyExpression};

/// The types of the nodes that have `owl:members`. Of several, the first counts.
const GROUPS: [Term; 3] = [
    owl::ALL_DISJOINT_PROPERTIES,
    owl::ALL_DISJOINT_CLASSES,
    owl::ALL_DIFFERENT,
];

impl Reader<'_> {
    /// The axiom that `main` states, without its annotations. As in OWL Full, a triple that states no other is an
    /// assertion; only one that spells an inverse property is none.
    ///
    /// An axiom that is a node is read from its type, and also from its `owl:members`, `owl:distinctMembers` or
    /// `owl:sourceIndividual`.
    pub fn axiom(self, main: Triple) -> Option<Sourced<Axiom>> {
        let Triple {
            subject,
            predicate,
            object,
        } = main;
        let mut source = Source::of(main);
        let assertion = Axiom::PropertyAssertion(Assertion {
            property: predicate,
            source: subject,
            target: object,
        });
        let value = match predicate {
            rdf::TYPE => self.typing(subject, object, &mut source),
            rdfs::SUB_CLASS_OF => Axiom::SubClassOf {
                subclass: subject,
                superclass: object,
            },
            owl::EQUIVALENT_CLASS => Axiom::EquivalentClasses(subject, object),
            owl::DISJOINT_WITH => Axiom::DisjointClasses(smallvec![subject, object]),
            owl::DISJOINT_UNION_OF => Axiom::DisjointUnion {
                class: subject,
                parts: self.list(object, &mut source),
            },
            owl::HAS_KEY => Axiom::HasKey {
                class: subject,
                properties: self.list(object, &mut source),
            },
            owl::INTERSECTION_OF | owl::UNION_OF | owl::COMPLEMENT_OF | owl::ONE_OF
                if subject.is_iri() =>
            {
                Axiom::ClassDefinition {
                    class: subject,
                    expression: self.class_expression(main, &mut source)?,
                }
            }
            rdfs::SUB_PROPERTY_OF => Axiom::SubPropertyOf {
                subproperty: subject,
                superproperty: object,
            },
            owl::PROPERTY_CHAIN_AXIOM => Axiom::SubPropertyChainOf {
                chain: self.list(object, &mut source),
                superproperty: subject,
            },
            owl::EQUIVALENT_PROPERTY => Axiom::EquivalentProperties(subject, object),
            owl::PROPERTY_DISJOINT_WITH => Axiom::DisjointProperties(smallvec![subject, object]),
            owl::INVERSE_OF => {
                if self.property_expression(subject).value
                    == PropertyExpression::ObjectInverseOf(object)
                {
                    return None;
                }
                Axiom::InverseObjectProperties(subject, object)
            }
            rdfs::DOMAIN => Axiom::PropertyDomain {
                property: subject,
                domain: object,
            },
            rdfs::RANGE => Axiom::PropertyRange {
                property: subject,
                range: object,
            },
            owl::SAME_AS => Axiom::SameIndividual(subject, object),
            owl::DIFFERENT_FROM => Axiom::DifferentIndividuals(smallvec![subject, object]),
            owl::MEMBERS | owl::DISTINCT_MEMBERS => {
                let classes = if predicate == owl::MEMBERS {
                    &GROUPS[..]
                } else {
                    &[owl::ALL_DIFFERENT]
                };
                match classes
                    .iter()
                    .find(|&&class| self.has_type(subject, class, &mut source))
                {
                    Some(&class) => group(class, self.list(object, &mut source)),
                    None => assertion,
                }
            }
            owl::SOURCE_INDIVIDUAL => {
                self.has_type(subject, owl::NEGATIVE_PROPERTY_ASSERTION, &mut source);
                self.negative_assertion(subject, &mut source)
            }
            _ => assertion,
        };
        Some(Sourced { value, source })
    }

    fn typing(self, subject: Term, class: Term, source: &mut Source) -> Axiom {
        match class {
            owl::CLASS => Axiom::Declaration(Entity::Class, subject),
            rdfs::DATATYPE => Axiom::Declaration(Entity::Datatype, subject),
            owl::OBJECT_PROPERTY => Axiom::Declaration(Entity::ObjectProperty, subject),
            owl::DATATYPE_PROPERTY => Axiom::Declaration(Entity::DataProperty, subject),
            owl::ANNOTATION_PROPERTY | owl::ONTOLOGY_PROPERTY => {
                Axiom::Declaration(Entity::AnnotationProperty, subject)
            }
            owl::NAMED_INDIVIDUAL if subject.is_blank() => {
                source.deviation =
                    Some("an anonymous individual cannot be an `owl:NamedIndividual`");
                Axiom::ClassAssertion {
                    class: owl::THING,
                    individual: subject,
                }
            }
            owl::NAMED_INDIVIDUAL => Axiom::Declaration(Entity::NamedIndividual, subject),
            owl::FUNCTIONAL_PROPERTY => Axiom::FunctionalProperty(subject),
            owl::INVERSE_FUNCTIONAL_PROPERTY => Axiom::InverseFunctionalObjectProperty(subject),
            owl::REFLEXIVE_PROPERTY => Axiom::ReflexiveObjectProperty(subject),
            owl::IRREFLEXIVE_PROPERTY => Axiom::IrreflexiveObjectProperty(subject),
            owl::SYMMETRIC_PROPERTY => Axiom::SymmetricObjectProperty(subject),
            owl::ASYMMETRIC_PROPERTY => Axiom::AsymmetricObjectProperty(subject),
            owl::TRANSITIVE_PROPERTY => Axiom::TransitiveObjectProperty(subject),
            owl::DEPRECATED_CLASS | owl::DEPRECATED_PROPERTY => {
                Axiom::PropertyAssertion(Assertion {
                    property: owl::DEPRECATED,
                    source: subject,
                    target: self.terms.typed("true", xsd::BOOLEAN),
                })
            }
            owl::ALL_DIFFERENT if self.graph.object(subject, owl::MEMBERS).is_none() => group(
                class,
                self.required_list(subject, owl::DISTINCT_MEMBERS, source),
            ),
            _ if GROUPS.contains(&class) => {
                group(class, self.required_list(subject, owl::MEMBERS, source))
            }
            owl::NEGATIVE_PROPERTY_ASSERTION => self.negative_assertion(subject, source),
            swrl::IMP => Axiom::DLSafeRule {
                body: self.atoms(subject, swrl::BODY, source),
                head: self.atoms(subject, swrl::HEAD, source),
            },
            _ => Axiom::ClassAssertion {
                class,
                individual: subject,
            },
        }
    }

    fn negative_assertion(self, node: Term, source: &mut Source) -> Axiom {
        Axiom::NegativePropertyAssertion(Assertion {
            property: self.required(node, &[owl::ASSERTION_PROPERTY], source),
            source: self.required(node, &[owl::SOURCE_INDIVIDUAL], source),
            target: self.required(node, &[owl::TARGET_INDIVIDUAL, owl::TARGET_VALUE], source),
        })
    }

    fn atoms(self, rule: Term, predicate: Term, source: &mut Source) -> Vec<Atom> {
        let start = source.triples.len();
        let nodes = self.required_list(rule, predicate, source);
        for index in start..source.triples.len() {
            let triple = source.triples[index];
            if triple.predicate == rdf::FIRST {
                self.has_type(triple.subject, swrl::ATOM_LIST, source);
            }
        }
        let nodes = nodes.into_iter().filter(|&node| node != MISSING);
        nodes.filter_map(|node| self.atom(node, source)).collect()
    }

    fn atom(self, node: Term, source: &mut Source) -> Option<Atom> {
        if self.has_type(node, swrl::BUILTIN_ATOM, source) {
            let mut arguments = self.required_list(node, swrl::ARGUMENTS, source);
            arguments.insert(0, self.required(node, &[swrl::BUILTIN], source));
            return Some(Atom {
                constructor: Constructor::BuiltInAtom,
                arguments,
            });
        }
        for (constructor, class, predicates) in Constructor::ATOMS {
            if self.has_type(node, class, source) {
                let arguments = predicates
                    .iter()
                    .map(|&it| self.required(node, &[it], source))
                    .collect();
                return Some(Atom {
                    constructor,
                    arguments,
                });
            }
        }
        source.is_incomplete = true;
        None
    }
}

/// Whether an axiom of this type is a node, which holds its own annotations.
pub(crate) fn is_axiom_node(class: Term) -> bool {
    GROUPS.contains(&class) || matches!(class, owl::NEGATIVE_PROPERTY_ASSERTION | swrl::IMP)
}

fn group(class: Term, members: Operands) -> Axiom {
    match class {
        owl::ALL_DISJOINT_CLASSES => Axiom::DisjointClasses(members),
        owl::ALL_DISJOINT_PROPERTIES => Axiom::DisjointProperties(members),
        _ => Axiom::DifferentIndividuals(members),
    }
}
