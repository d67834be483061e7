//! The triples of axioms and annotations: tables 1 and 2 of the mapping. The arguments have been checked.

use rdf_lsp_model::vocab::{owl, rdf, rdfs, swrl};
use rdf_lsp_model::{Span, Term};
use rdf_lsp_owl::Constructor as C;

use super::{Argument, Call};
use crate::Spelling;
use crate::builder::{BlockBuilder, Node};

pub(super) struct Mapper<'a, 'b> {
    pub out: &'a mut BlockBuilder<'b>,
}

impl Mapper<'_, '_> {
    pub fn child_of_ontology(&mut self, call: &Call, ontology: Term) {
        match call.constructor {
            C::Annotation => {
                let subject = self.implicit(ontology, call.name);
                self.annotation(subject, call);
            }
            C::Import => {
                let subject = self.implicit(ontology, call.name);
                let [predicate, object] = [
                    self.keyword(owl::IMPORTS, call.name),
                    self.node(&call.arguments[0]),
                ];
                self.out.assert(subject, predicate, object, None);
            }
            _ => self.axiom(call),
        }
    }

    pub fn keyword(&mut self, term: Term, span: Span) -> Node {
        self.out.mention(term, span, Spelling::Keyword)
    }

    pub fn implicit(&mut self, term: Term, span: Span) -> Node {
        self.out.mention(term, span, Spelling::Implicit)
    }

    pub fn blank(&mut self, span: Span) -> Node {
        let term = self.out.anonymous();
        self.implicit(term, span)
    }

    /// A triple whose predicate no text names.
    pub fn state(&mut self, subject: Node, predicate: Term, object: Node) {
        let predicate = self.implicit(predicate, self.out.get(object).span);
        self.out.assert(subject, predicate, object, None);
    }

    /// A new blank node of a class.
    pub fn instance(&mut self, class: Term, span: Span) -> Node {
        let [node, class] = [self.blank(span), self.implicit(class, span)];
        self.state(node, rdf::TYPE, class);
        node
    }

    fn axiom(&mut self, call: &Call) {
        let (annotations, arguments) = call.parts();
        match self.as_triples(call, arguments) {
            Some(triples) => triples
                .into_iter()
                .for_each(|triple| self.annotated(triple, owl::AXIOM, annotations)),
            None => {
                let node = self.as_node(call, arguments);
                self.annotations(node, annotations);
            }
        }
    }

    /// The main triples of an axiom that has some.
    fn as_triples(&mut self, call: &Call, arguments: &[Argument]) -> Option<Vec<[Node; 3]>> {
        let constructor = call.constructor;
        let name = call.name;
        let predicate = match (constructor, arguments) {
            (C::Declaration, [entity]) => {
                return self.declaration(entity, name).map(|triple| vec![triple]);
            }
            (C::ClassAssertion, [class, individual]) => {
                let [class, individual] = [self.node(class), self.node(individual)];
                return Some(vec![[individual, self.keyword(rdf::TYPE, name), class]]);
            }
            (C::ObjectPropertyAssertion, [Argument::Call(inverse), source, target]) => {
                return Some(vec![
                    [target, &inverse.arguments[0], source].map(|it| self.node(it)),
                ]);
            }
            (
                C::ObjectPropertyAssertion | C::DataPropertyAssertion | C::AnnotationAssertion,
                [property, from, to],
            ) => {
                return Some(vec![[from, property, to].map(|it| self.node(it))]);
            }
            (C::SubObjectPropertyOf, [Argument::Call(chain), property])
                if chain.constructor == C::ObjectPropertyChain =>
            {
                let predicate = self.keyword(owl::PROPERTY_CHAIN_AXIOM, chain.name);
                return Some(vec![[
                    self.node(property),
                    predicate,
                    self.list(&chain.arguments, chain.name),
                ]]);
            }
            (C::DisjointUnion, [class, parts @ ..]) => {
                return Some(vec![[
                    self.node(class),
                    self.keyword(owl::DISJOINT_UNION_OF, name),
                    self.list(parts, name),
                ]]);
            }
            (C::HasKey, [class, Argument::Call(objects), Argument::Call(data)]) => {
                let keys = self.list(objects.arguments.iter().chain(&data.arguments), name);
                return Some(vec![[
                    self.node(class),
                    self.keyword(owl::HAS_KEY, name),
                    keys,
                ]]);
            }
            (_, [property]) => {
                let row = C::CHARACTERISTICS.iter().find(|row| row.0 == constructor);
                let class = self.keyword(row.map_or(owl::FUNCTIONAL_PROPERTY, |row| row.1), name);
                return Some(vec![[
                    self.node(property),
                    self.implicit(rdf::TYPE, name),
                    class,
                ]]);
            }
            (C::SubClassOf, _) => rdfs::SUB_CLASS_OF,
            (C::EquivalentClasses | C::DatatypeDefinition, _) => owl::EQUIVALENT_CLASS,
            (C::SubObjectPropertyOf | C::SubDataPropertyOf | C::SubAnnotationPropertyOf, _) => {
                rdfs::SUB_PROPERTY_OF
            }
            (C::EquivalentObjectProperties | C::EquivalentDataProperties, _) => {
                owl::EQUIVALENT_PROPERTY
            }
            (C::ObjectPropertyDomain | C::DataPropertyDomain | C::AnnotationPropertyDomain, _) => {
                rdfs::DOMAIN
            }
            (C::ObjectPropertyRange | C::DataPropertyRange | C::AnnotationPropertyRange, _) => {
                rdfs::RANGE
            }
            (C::InverseObjectProperties, _) => owl::INVERSE_OF,
            (C::SameIndividual, _) => owl::SAME_AS,
            (C::DisjointClasses, [_, _]) => owl::DISJOINT_WITH,
            (C::DisjointObjectProperties | C::DisjointDataProperties, [_, _]) => {
                owl::PROPERTY_DISJOINT_WITH
            }
            (C::DifferentIndividuals, [_, _]) => owl::DIFFERENT_FROM,
            _ => return None,
        };
        let predicate = self.keyword(predicate, name);
        let nodes: Vec<Node> = arguments
            .iter()
            .map(|argument| self.node(argument))
            .collect();
        Some(
            nodes
                .windows(2)
                .map(|pair| [pair[0], predicate, pair[1]])
                .collect(),
        )
    }

    fn declaration(&mut self, entity: &Argument, keyword: Span) -> Option<[Node; 3]> {
        let (kind, name, node) = match entity {
            Argument::Call(call) => (call.constructor, call.name, self.node(&call.arguments[0])),
            Argument::Entity { kind, name, node } => (*kind, *name, *node),
            _ => return None,
        };
        let (_, class) = C::ENTITIES.into_iter().find(|row| row.0 == kind)?;
        Some([
            node,
            self.keyword(rdf::TYPE, keyword),
            self.keyword(class, name),
        ])
    }

    /// The blank node of an axiom that has no main triple.
    fn as_node(&mut self, call: &Call, arguments: &[Argument]) -> Node {
        let (class, parts): (Term, &[Term]) = match call.constructor {
            C::DisjointClasses => (owl::ALL_DISJOINT_CLASSES, &[]),
            C::DifferentIndividuals => (owl::ALL_DIFFERENT, &[]),
            C::NegativeObjectPropertyAssertion => (
                owl::NEGATIVE_PROPERTY_ASSERTION,
                &[
                    owl::ASSERTION_PROPERTY,
                    owl::SOURCE_INDIVIDUAL,
                    owl::TARGET_INDIVIDUAL,
                ],
            ),
            C::NegativeDataPropertyAssertion => (
                owl::NEGATIVE_PROPERTY_ASSERTION,
                &[
                    owl::ASSERTION_PROPERTY,
                    owl::SOURCE_INDIVIDUAL,
                    owl::TARGET_VALUE,
                ],
            ),
            C::DLSafeRule => (swrl::IMP, &[swrl::BODY, swrl::HEAD]),
            _ => (owl::ALL_DISJOINT_PROPERTIES, &[]),
        };
        let [node, class] = [self.blank(call.name), self.keyword(class, call.name)];
        self.state(node, rdf::TYPE, class);
        if parts.is_empty() {
            let members = self.list(arguments, call.name);
            self.state(node, owl::MEMBERS, members);
        }
        self.parts(node, parts, arguments);
        node
    }

    /// States `triple`, and reifies it as a `class` if it has annotations.
    fn annotated(&mut self, triple: [Node; 3], class: Term, annotations: &[Argument]) {
        self.out.assert(triple[0], triple[1], triple[2], None);
        let Some(Argument::Call(first)) = annotations.first() else {
            return;
        };
        let node = self.instance(class, first.name);
        let predicates = [
            owl::ANNOTATED_SOURCE,
            owl::ANNOTATED_PROPERTY,
            owl::ANNOTATED_TARGET,
        ];
        for (predicate, part) in predicates.into_iter().zip(triple) {
            self.state(node, predicate, part);
        }
        self.annotations(node, annotations);
    }

    fn annotations(&mut self, subject: Node, annotations: &[Argument]) {
        for annotation in annotations {
            if let Argument::Call(annotation) = annotation {
                self.annotation(subject, annotation);
            }
        }
    }

    fn annotation(&mut self, subject: Node, call: &Call) {
        let (annotations, arguments) = call.parts();
        let triple = [subject, self.node(&arguments[0]), self.node(&arguments[1])];
        self.annotated(triple, owl::ANNOTATION, annotations);
    }
}
