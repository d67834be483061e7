//! SWRL rules.

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::{rdf, swrl};

use super::Reader;
use crate::{Constructor, Expression};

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
            let terms = [vec![self.take(node, swrl::BUILTIN)?], self.take_list(node, swrl::ARGUMENTS)?].concat();
            return self.call(Constructor::BuiltInAtom, &terms);
        }
        let (constructor, _, predicates) = Constructor::ATOMS.into_iter().find(|row| self.take_type(node, row.1))?;
        let terms = predicates.iter().map(|&predicate| self.take(node, predicate)).collect::<Option<Vec<_>>>()?;
        self.call(constructor, &terms)
    }
}
