//! A data range with the definitions of its datatypes put in, so that values are tested without the graph.

use rdf_lsp_model::vocab::{owl, rdfs};
use rdf_lsp_model::xsd::{self, Value};
use rdf_lsp_model::{Term, Terms};

use crate::read::MISSING;
use crate::{DataRange, Reader};

/// Definitions can refer to each other in a circle, or double at each level. Real ones have a few parts.
const MOST_PARTS: usize = 10_000;
const MOST_LEVELS: usize = 32;

/// The index of a part, or `None` for one of which nothing is known.
type Part = Option<usize>;

/// Two are equal if nothing that defines them has changed.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct UnfoldedRange {
    parts: Vec<DataRange<Part>>,
    root: Part,
    nodes_read: usize,
    is_cut: bool,
}

impl UnfoldedRange {
    pub fn read(reader: Reader<'_>, node: Term) -> Self {
        let mut range = Self::default();
        range.root = range.unfold(reader, node, 0);
        range
    }

    /// Whether the definitions are circular or too large, so that a part of them is taken as unknown.
    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    /// As [`DataRange::contains`].
    pub fn contains(&self, terms: &Terms, literal: Term, value: &Value) -> Option<bool> {
        let resolve = |part: Part| Some(self.parts[part?].clone());
        self.parts[self.root?].contains(terms, literal, value, &resolve)
    }

    fn unfold(&mut self, reader: Reader<'_>, node: Term, level: usize) -> Part {
        if node == MISSING {
            return None;
        }
        if node == rdfs::LITERAL || xsd::is_known(node) {
            return self.add(DataRange::Datatype(node));
        }
        if level > MOST_LEVELS || self.nodes_read == MOST_PARTS {
            self.is_cut = true;
            return None;
        }
        self.nodes_read += 1;
        let mut definitions = Vec::new();
        for other in reader.graph.objects(node, owl::EQUIVALENT_CLASS) {
            definitions.push(self.unfold(reader, other, level + 1));
        }
        for range in reader.data_ranges(node) {
            if !range.is_complete() {
                definitions.push(None);
            }
            // What there is of a half-written restriction still narrows it.
            if range.is_complete() || matches!(range.value, DataRange::DatatypeRestriction { .. }) {
                definitions.push(self.unfold_operands(reader, range.value, level + 1));
            }
        }
        match definitions[..] {
            [] => None,
            [only] => only,
            _ => self.add(DataRange::DataIntersectionOf(definitions.into())),
        }
    }

    fn unfold_operands(&mut self, reader: Reader<'_>, range: DataRange, level: usize) -> Part {
        let operands = range.subranges().iter();
        let parts: Vec<Part> = operands
            .map(|&node| self.unfold(reader, node, level))
            .collect();
        let unfolded = match range {
            // An empty list is one that the author has yet to fill.
            DataRange::DataIntersectionOf(_) | DataRange::DataUnionOf(_) if parts.is_empty() => {
                return None;
            }
            DataRange::DataOneOf(members) if members.is_empty() => return None,
            DataRange::Datatype(datatype) => DataRange::Datatype(datatype),
            DataRange::DataIntersectionOf(_) => DataRange::DataIntersectionOf(parts.into()),
            DataRange::DataUnionOf(_) => DataRange::DataUnionOf(parts.into()),
            DataRange::DataComplementOf(_) => DataRange::DataComplementOf(parts[0]),
            DataRange::DataOneOf(members) => DataRange::DataOneOf(members),
            DataRange::DatatypeRestriction { facets, .. } => DataRange::DatatypeRestriction {
                datatype: parts[0],
                facets: facets
                    .iter()
                    .copied()
                    .filter(|&(facet, _)| facet != MISSING)
                    .collect(),
            },
        };
        self.add(unfolded)
    }

    fn add(&mut self, range: DataRange<Part>) -> Part {
        self.parts.push(range);
        Some(self.parts.len() - 1)
    }
}
