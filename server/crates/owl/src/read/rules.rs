//! SWRL rules.

use rdf_lsp_model::vocab::{rdf, swrl};
use rdf_lsp_model::{Term, Triple};
use rustc_hash::FxHashSet;

use super::{Axiom, Reader};
use crate::{Constructor, Expression};

/// What is said of a rule with an IRI annotates the rule, and is no assertion as well.
pub(super) fn drop_assertions_on_named_rules(axioms: &mut Vec<Axiom>) {
    let is_rule = |axiom: &Axiom| axiom.expression.constructor() == Some(Constructor::DLSafeRule);
    let mut annotations: FxHashSet<Triple> = FxHashSet::default();
    for rule in axioms.iter().filter(|axiom| is_rule(axiom)) {
        let node = rule.triples[0].subject;
        annotations.extend(
            rule.triples
                .iter()
                .filter(|triple| node.is_iri() && triple.subject == node),
        );
    }
    if !annotations.is_empty() {
        axioms.retain(|axiom| is_rule(axiom) || !annotations.contains(&axiom.triples[0]));
    }
}

impl Reader<'_> {
    pub(super) fn rule(&mut self, node: Term) -> Option<Expression> {
        let body = Expression::Call(Constructor::Body, self.atoms(node, swrl::BODY)?);
        let head = Expression::Call(Constructor::Head, self.atoms(node, swrl::HEAD)?);
        Some(Expression::Call(Constructor::DLSafeRule, vec![body, head]))
    }

    fn atoms(&mut self, rule: Term, predicate: Term) -> Option<Vec<Expression>> {
        let mut cell = self.take(rule, predicate)?;
        let atoms = self.list(cell)?;
        while cell != rdf::NIL {
            self.take_type(cell, swrl::ATOM_LIST);
            cell = self.graph.object(cell, rdf::REST)?;
        }
        atoms.into_iter().map(|atom| self.atom(atom)).collect()
    }

    fn atom(&mut self, node: Term) -> Option<Expression> {
        if self.take_type(node, swrl::BUILTIN_ATOM) {
            let terms = [
                vec![self.take(node, swrl::BUILTIN)?],
                self.take_list(node, swrl::ARGUMENTS)?,
            ]
            .concat();
            return self.call(Constructor::BuiltInAtom, &terms);
        }
        let (constructor, _, predicates) = Constructor::ATOMS
            .into_iter()
            .find(|row| self.take_type(node, row.1))?;
        let terms = predicates
            .iter()
            .map(|&predicate| self.take(node, predicate))
            .collect::<Option<Vec<_>>>()?;
        self.call(constructor, &terms)
    }
}
