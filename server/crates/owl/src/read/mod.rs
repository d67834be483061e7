//! The one reader of OWL from a graph: W3C's "Mapping to RDF Graphs", section 3, with OWL 1's spellings.
//!
//! It reads one subject at a time: the triples of that node and of its lists. An operand stays a node, for the caller
//! to read in turn. So a change of a triple touches only the nodes that lead to it, and blank nodes that are circular,
//! deep or shared cost nothing here; each caller that unfolds them sets its own limit.
//!
//! It is tolerant. No name need be declared, nor an expression typed. Of what is half written it reads what there is,
//! which only this crate can see: to others, [`Sourced::complete`] gives nothing.

mod axioms;
mod expressions;
#[cfg(test)]
mod tests;

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Graph, Term, Terms, Triple};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

pub(crate) use self::axioms::is_axiom_node;
pub use self::expressions::{Definition, cardinality_digits, is_facet};
use crate::Operands;

/// Stands for an operand that an incomplete expression lacks. No graph holds it.
pub(crate) const MISSING: Term = Term::from_id(u32::MAX);

#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) terms: &'a Terms,
    longest_list: usize,
}

/// An axiom or an expression, with the triples that spell it.
#[derive(Clone, Debug)]
pub struct Sourced<T> {
    pub(crate) value: T,
    pub(crate) source: Source,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    /// The main triple is the first.
    pub triples: SmallVec<[Triple; 4]>,
    /// How the triples depart from the specification's pattern, though their meaning is clear.
    pub deviation: Option<&'static str>,
    /// Whether a part is missing, repeated or of no use.
    pub is_incomplete: bool,
}

impl<T> Sourced<T> {
    /// The axiom or expression, unless a part of it is missing, repeated or of no use.
    pub fn complete(&self) -> Option<&T> {
        self.is_complete().then_some(&self.value)
    }

    /// The main triple, then the others of its node and its lists. Each operand has its own.
    pub fn triples(&self) -> &[Triple] {
        &self.source.triples
    }

    pub(crate) fn is_complete(&self) -> bool {
        !self.source.is_incomplete
    }
}

impl Source {
    fn of(main: Triple) -> Self {
        Self {
            triples: smallvec![main],
            ..Self::default()
        }
    }

    fn missing(&mut self) -> Term {
        self.is_incomplete = true;
        MISSING
    }
}

impl<'a> Reader<'a> {
    pub fn new(graph: &'a Graph, terms: &'a Terms) -> Self {
        Self {
            graph,
            terms,
            longest_list: usize::MAX,
        }
    }

    /// A reader to which a longer list breaks off, for a caller that shows only the start.
    pub(crate) fn with_longest_list(self, longest_list: usize) -> Self {
        Self {
            longest_list,
            ..self
        }
    }

    /// Of several values, the same one on every run.
    pub(crate) fn least(self, node: Term, predicate: Term) -> Option<Term> {
        self.graph
            .objects(node, predicate)
            .min_by(|&a, &b| self.terms.compare(a, b))
    }

    /// Takes the triple of `node` that has one of `predicates`. There should be no second.
    pub(crate) fn optional(
        self,
        node: Term,
        predicates: &[Term],
        source: &mut Source,
    ) -> Option<Triple> {
        let mut found = None;
        for &predicate in predicates {
            let mut values = self.graph.objects(node, predicate);
            let Some(mut value) = values.next() else {
                continue;
            };
            if values.next().is_some() {
                source.is_incomplete = true;
                value = self.least(node, predicate)?;
            }
            if found.is_some() {
                source.is_incomplete = true;
            } else {
                found = Some(Triple::new(node, predicate, value));
            }
        }
        source.triples.extend(found);
        found
    }

    /// Takes the one value of `predicates`.
    pub(crate) fn required(self, node: Term, predicates: &[Term], source: &mut Source) -> Term {
        match self.optional(node, predicates, source) {
            Some(triple) => triple.object,
            None => source.missing(),
        }
    }

    /// Takes the triple that gives `node` this type, if there is one.
    pub(crate) fn has_type(self, node: Term, class: Term, source: &mut Source) -> bool {
        let triple = Triple::new(node, rdf::TYPE, class);
        let is_stated = self.graph.contains(triple);
        if is_stated {
            source.triples.push(triple);
        }
        is_stated
    }

    /// Takes a list. One that breaks off or runs in a circle ends with [`MISSING`].
    pub(crate) fn list(self, head: Term, source: &mut Source) -> Operands {
        let mut items = Operands::new();
        let mut seen = FxHashSet::default();
        let mut cell = head;
        while cell != rdf::NIL {
            if cell == MISSING || items.len() == self.longest_list || !seen.insert(cell) {
                items.push(source.missing());
                break;
            }
            if !cell.is_blank() {
                source.deviation = Some("the cells of a list must be blank nodes");
            }
            let item = self.required(cell, &[rdf::FIRST], source);
            items.push(item);
            if item == MISSING {
                break;
            }
            cell = self.required(cell, &[rdf::REST], source);
        }
        items
    }

    /// Takes the list that is the one value of `predicate`.
    fn required_list(self, node: Term, predicate: Term, source: &mut Source) -> Operands {
        let head = self.required(node, &[predicate], source);
        self.list(head, source)
    }
}
