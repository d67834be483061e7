//! The annotations of axioms, and of annotations: tables 10 and 17 of the mapping.

use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{Term, Triple};

use super::{Builder, DocumentAxiom};
use crate::read::{Source, is_axiom_node};
use crate::{Constructor, Expression, Sort};

const PARTS: [Term; 3] = [
    owl::ANNOTATED_SOURCE,
    owl::ANNOTATED_PROPERTY,
    owl::ANNOTATED_TARGET,
];

impl Builder<'_> {
    pub(super) fn index_reifications(&mut self, triples: &[Triple]) {
        for stated in triples
            .iter()
            .filter(|it| it.predicate == owl::ANNOTATED_SOURCE && it.subject.is_blank())
        {
            let node = stated.subject;
            let Some(triple) = self.reified(node) else {
                continue;
            };
            self.used.clear();
            if self.graph.contains(triple) {
                self.reifications.entry(triple).or_default().push(node);
            } else if let Some(axiom) = self.axiom(triple) {
                // The main triple of the copy is not stated.
                self.used.retain(|&used| used != triple);
                self.copies
                    .entry(axiom)
                    .or_default()
                    .push((node, std::mem::take(&mut self.used)));
            }
        }
    }

    /// Adds the axiom of which `triple` is the main one, once for each set of annotations that it has.
    pub(super) fn read_axioms(&mut self, triple: Triple, axioms: &mut Vec<DocumentAxiom>) {
        self.used.clear();
        self.deviation = None;
        let Some(plain) = self.axiom(triple) else {
            return;
        };
        let mut holders: Vec<_> = self
            .reifications_of(triple)
            .into_iter()
            .map(|node| (node, Vec::new()))
            .collect();
        if !self.copies.is_empty() {
            holders.extend(self.copies.remove(&plain).into_iter().flatten());
        }
        let shared = self.used.len();
        let before = axioms.len();
        for (node, copy) in holders {
            self.used.truncate(shared);
            self.used.extend(copy);
            self.parts_left = self.parts_left.saturating_sub(shared);
            if let Some(expression) = self.with_annotations_of(node, &plain) {
                axioms.push(DocumentAxiom {
                    expression,
                    triples: self.used.clone(),
                    deviation: self.deviation,
                });
            }
        }
        if axioms.len() == before {
            self.used.truncate(shared);
            let is_node = triple.predicate == rdf::TYPE && is_axiom_node(triple.object);
            let expression = if is_node {
                annotated(self.annotations(triple.subject), plain)
            } else {
                plain
            };
            axioms.push(DocumentAxiom {
                expression,
                triples: self.used.clone(),
                deviation: self.deviation,
            });
        }
    }

    fn reifications_of(&self, triple: Triple) -> Vec<Term> {
        self.reifications.get(&triple).cloned().unwrap_or_default()
    }

    /// Takes the triples that make `node` stand for another.
    fn reified(&mut self, node: Term) -> Option<Triple> {
        let mut source = Source::default();
        let is_axiom = self.reader.has_type(node, owl::AXIOM, &mut source);
        let is_annotation = self.reader.has_type(node, owl::ANNOTATION, &mut source);
        let [subject, predicate, object] =
            PARTS.map(|part| self.reader.required(node, &[part], &mut source));
        if source.is_incomplete || !(is_axiom || is_annotation) {
            return None;
        }
        self.used.extend(source.triples);
        Some(Triple::new(subject, predicate, object))
    }

    fn with_annotations_of(&mut self, reification: Term, plain: &Expression) -> Option<Expression> {
        self.parts_left = self.parts_left.checked_sub(1)?;
        plain
            .constructor()
            .filter(|constructor| constructor.takes_annotations())?;
        self.nested(reification, |builder, node| {
            builder.reified(node)?;
            Some(annotated(builder.annotations(node), plain.clone()))
        })
    }

    fn annotations(&mut self, node: Term) -> Vec<Expression> {
        let is_annotation =
            |triple: &Triple| !self.is_reserved(triple.predicate, Sort::AnnotationProperty);
        let mut triples: Vec<Triple> = self
            .graph
            .with_subject(node)
            .filter(is_annotation)
            .collect();
        triples.sort_by(|&a, &b| self.terms.compare_triples(a, b));
        let mut annotations = Vec::new();
        for triple in triples {
            let Some(plain) =
                self.call(Constructor::Annotation, &[triple.predicate, triple.object])
            else {
                continue;
            };
            self.used.push(triple);
            let before = annotations.len();
            for reification in self.reifications_of(triple) {
                annotations.extend(self.with_annotations_of(reification, &plain));
            }
            if annotations.len() == before {
                annotations.push(plain);
            }
        }
        annotations
    }
}

fn annotated(mut annotations: Vec<Expression>, plain: Expression) -> Expression {
    let Expression::Call(constructor, arguments) = plain else {
        return plain;
    };
    annotations.extend(arguments);
    Expression::Call(constructor, annotations)
}
