//! Which nodes of a graph are written inside others, and which lists as collections.

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Term, TermData, Terms, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Plan {
    /// In the order in which the source first speaks of them.
    pub subjects: Vec<Term>,
    statements: FxHashMap<Term, Vec<Triple>>,
    /// How often each blank node is an object. One in a triple term counts double, since it needs a label.
    uses: FxHashMap<Term, u32>,
    written: FxHashSet<Term>,
    /// Cells from which no collection can be written.
    broken_cells: FxHashSet<Term>,
}

impl Plan {
    pub fn new(terms: &Terms, triples: impl Iterator<Item = Triple>) -> Self {
        let (statements, uses, written, broken_cells) = Default::default();
        let mut plan = Self {
            subjects: Vec::new(),
            statements,
            uses,
            written,
            broken_cells,
        };
        for triple in triples {
            let statements = plan.statements.entry(triple.subject).or_default();
            plan.subjects
                .extend(statements.is_empty().then_some(triple.subject));
            statements.push(triple);
            if triple.object.is_blank() {
                *plan.uses.entry(triple.object).or_default() += 1;
            }
            let quoted = with_quoted(terms, triple).skip(1).flat_map(Triple::terms);
            quoted
                .filter(|term| term.is_blank())
                .for_each(|blank| *plan.uses.entry(blank).or_default() += 2);
        }
        plan
    }

    pub fn uses(&self, blank: Term) -> u32 {
        self.uses.get(&blank).copied().unwrap_or(0)
    }

    /// Whether `term` is a blank node that can still be written at its one use.
    pub fn can_nest(&self, term: Term) -> bool {
        term.is_blank() && self.uses(term) == 1 && !self.is_written(term)
    }

    pub fn is_written(&self, subject: Term) -> bool {
        self.written.contains(&subject)
    }

    /// Hands out the statements about `subject`, once.
    pub fn take(&mut self, subject: Term) -> Vec<Triple> {
        self.written.insert(subject);
        self.statements.remove(&subject).unwrap_or_default()
    }

    /// Hands out the items of the list at `head`, if a collection says all that there is to say of its cells.
    pub fn take_collection(&mut self, head: Term) -> Option<Vec<Term>> {
        let mut cells = Vec::new();
        let mut items = Vec::new();
        let mut cell = head;
        while cell != rdf::NIL {
            // A cell has one use, so a list can only run in a circle through its head.
            let Some((item, rest)) = self.cell(cell).filter(|_| cells.is_empty() || cell != head)
            else {
                self.broken_cells.extend(cells);
                return None;
            };
            cells.push(cell);
            items.push(item);
            cell = rest;
        }
        cells.into_iter().for_each(|cell| _ = self.take(cell));
        (!items.is_empty()).then_some(items)
    }

    fn cell(&self, cell: Term) -> Option<(Term, Term)> {
        if !self.can_nest(cell) || self.broken_cells.contains(&cell) {
            return None;
        }
        let pair: &[Triple; 2] = self.statements.get(&cell)?.as_slice().try_into().ok()?;
        let value = |property| {
            pair.iter()
                .find(|triple| triple.predicate == property)
                .map(|triple| triple.object)
        };
        value(rdf::FIRST)
            .filter(|item| item.is_resource())
            .zip(value(rdf::REST))
    }
}

/// `triple`, the triple term that is its object, and so on.
pub(super) fn with_quoted(terms: &Terms, triple: Triple) -> impl Iterator<Item = Triple> {
    std::iter::successors(Some(triple), |outer| match terms.get(outer.object) {
        TermData::Triple(inner) => Some(inner),
        _ => None,
    })
}
