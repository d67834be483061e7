//! Data ranges: which values they hold, and when several have none in common.

use std::sync::Arc;

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::rdfs;
use rdf_lsp_model::xsd::{self, Value};
use rdf_lsp_owl::DataRange;
use smallvec::{SmallVec, smallvec};

use super::{Classes, MOST_CASES};
use crate::concept::{Concept, Constructor};

impl Classes {
    pub fn set_datatype(&mut self, concept: Concept, is_datatype: bool) {
        self.mention(concept);
        self.nodes.entry(concept).is_datatype = is_datatype;
    }

    /// The data ranges that each literal is tested against.
    pub fn tested_ranges(&self) -> &[Concept] {
        &self.tested_ranges
    }

    /// Whether that changed anything.
    pub fn set_tested_range(&mut self, range: Concept, is_tested: bool) -> bool {
        let ranges = Arc::make_mut(&mut self.tested_ranges);
        let count = ranges.len();
        if is_tested {
            ranges.push(range);
        } else {
            ranges.retain(|&other| other != range);
        }
        ranges.len() != count
    }

    /// Whether the concept is a class of literals.
    pub fn is_data(&self, concept: Concept) -> bool {
        match (concept.term(), self.constructor(concept)) {
            (Some(term), _) => {
                self.nodes.get(concept).is_some_and(|node| node.is_datatype)
                    || is_built_in_range(term)
            }
            (_, Some(Constructor::IntersectionOf(parts) | Constructor::UnionOf(parts))) => {
                parts.first().is_some_and(|&part| self.is_data(part))
            }
            (_, Some(Constructor::ComplementOf(inner))) => self.is_data(*inner),
            (_, Some(Constructor::Nominal(term))) => term.is_literal(),
            (_, constructor) => matches!(constructor, Some(Constructor::DatatypeRestriction(..))),
        }
    }

    /// Whether the literal, which has this value, is in the data range; `None` if that cannot be told.
    pub fn admits(&self, range: Concept, literal: Term, value: &Value) -> Option<bool> {
        let resolve = |concept| self.data_range(concept, literal);
        resolve(range)?.contains(&self.terms, literal, value, &resolve)
    }

    /// The concept as a data range in which to look for `literal`.
    fn data_range(&self, concept: Concept, literal: Term) -> Option<DataRange<Concept>> {
        if let Some(datatype) = concept.term() {
            return Some(DataRange::Datatype(datatype));
        }
        let is_listed = |parts: &[Concept]| {
            self.find(&Constructor::Nominal(literal))
                .is_some_and(|one| parts.binary_search(&one).is_ok())
        };
        Some(match self.constructor(concept)? {
            Constructor::IntersectionOf(parts) => DataRange::DataIntersectionOf(parts.clone()),
            // A long enumeration is not walked for a literal that it names.
            Constructor::UnionOf(parts) if is_listed(parts) => {
                DataRange::DataOneOf(smallvec![literal])
            }
            Constructor::UnionOf(parts) => DataRange::DataUnionOf(parts.clone()),
            Constructor::ComplementOf(inner) => DataRange::DataComplementOf(*inner),
            Constructor::Nominal(member) => DataRange::DataOneOf(smallvec![*member]),
            Constructor::DatatypeRestriction(datatype, facets) => DataRange::DatatypeRestriction {
                datatype: *datatype,
                facets: facets.clone(),
            },
            _ => return None,
        })
    }

    /// The labels that say which values something can have.
    pub fn data_labels(&self, labels: &[Concept]) -> SmallVec<[Concept; 8]> {
        let is_range = |&label: &Concept| match label.term() {
            Some(term) => xsd::is_known(term),
            None => {
                !matches!(
                    self.constructor(label),
                    Some(Constructor::IntersectionOf(_) | Constructor::TypeSet(_))
                ) && self.is_data(label)
            }
        };
        labels.iter().copied().filter(is_range).collect()
    }

    pub fn have_no_value(&self, ranges: &[Concept]) -> bool {
        let datatypes: Vec<Term> = ranges.iter().filter_map(|range| range.term()).collect();
        let mut facets = Vec::new();
        let is_refused = |&one: &Concept| match self.constructor(one) {
            Some(&Constructor::Nominal(literal)) => {
                xsd::value(&self.terms, literal).is_ok_and(|value| {
                    ranges
                        .iter()
                        .any(|&range| self.admits(range, literal, &value) == Some(false))
                })
            }
            _ => false,
        };
        for range in ranges {
            match self.constructor(*range) {
                Some(Constructor::DatatypeRestriction(_, stated)) => {
                    let limit =
                        |&(facet, limit)| Some((facet, xsd::value(&self.terms, limit).ok()?));
                    facets.extend(stated.iter().filter_map(limit));
                }
                Some(Constructor::Nominal(_)) if is_refused(range) => return true,
                Some(Constructor::UnionOf(ones))
                    if ones.len() <= MOST_CASES && ones.iter().all(is_refused) =>
                {
                    return true;
                }
                _ => {}
            }
        }
        xsd::is_empty(&datatypes, &facets)
    }
}

fn is_built_in_range(term: Term) -> bool {
    term == rdfs::LITERAL || xsd::is_known(term)
}
