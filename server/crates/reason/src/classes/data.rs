//! Data ranges: which values they hold, and when several have none in common.

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::rdfs;
use rdf_lsp_model::xsd::{self, Value};
use smallvec::SmallVec;

use super::intern::MOST_CASES;
use crate::concept::{Concept, Shape};
use crate::fact::{Conclusions, Fact, Holder};
use crate::state::State;

impl State {
    /// Whether the concept is a class of literals.
    pub fn is_data(&self, concept: Concept) -> bool {
        match (concept.term(), self.shape(concept)) {
            (Some(term), _) => {
                self.classes
                    .nodes
                    .get(concept)
                    .is_some_and(|node| node.is_datatype)
                    || is_built_in_range(term)
            }
            (_, Some(Shape::And(parts) | Shape::Or(parts))) => {
                parts.first().is_some_and(|&part| self.is_data(part))
            }
            (_, Some(Shape::Not(inner))) => self.is_data(*inner),
            (_, Some(Shape::One(term))) => term.is_literal(),
            (_, shape) => matches!(shape, Some(Shape::Facets(..))),
        }
    }

    /// Whether the literal, which has this value, is in the data range; `None` if that cannot be told.
    pub fn admits(&self, range: Concept, literal: Term, value: &Value) -> Option<bool> {
        let admits = |&part: &Concept| self.admits(part, literal, value);
        if let Some(datatype) = range.term() {
            return xsd::contains(datatype, value);
        }
        match self.shape(range)? {
            Shape::And(parts) => all(parts.iter().map(admits)),
            Shape::Or(parts)
                if self
                    .find(&Shape::One(literal))
                    .is_some_and(|one| parts.binary_search(&one).is_ok()) =>
            {
                Some(true)
            }
            Shape::Or(parts) => {
                all(parts.iter().map(|part| admits(part).map(|is_in| !is_in))).map(|is_out| !is_out)
            }
            Shape::Not(inner) => admits(inner).map(|is_in| !is_in),
            Shape::One(other) => {
                let other = xsd::value(&self.terms, *other).ok()?;
                if other == *value {
                    Some(true)
                } else {
                    other.differs_from(value).then_some(false)
                }
            }
            Shape::Facets(datatype, facets) => {
                let meets = |&(facet, limit)| {
                    xsd::satisfies(value, facet, &xsd::value(&self.terms, limit).ok()?)
                };
                all([admits(datatype)]
                    .into_iter()
                    .chain(facets.iter().map(meets)))
            }
            _ => None,
        }
    }

    /// The labels that say which values something can have.
    pub fn data_labels(&self, labels: &[Concept]) -> SmallVec<[Concept; 8]> {
        let is_range = |&label: &Concept| match label.term() {
            Some(term) => xsd::is_known(term),
            None => {
                !matches!(self.shape(label), Some(Shape::And(_) | Shape::Profile(_)))
                    && self.is_data(label)
            }
        };
        labels.iter().copied().filter(is_range).collect()
    }

    pub(super) fn check_data(&self, holder: Holder, labels: &[Concept], out: &mut Conclusions) {
        let ranges = self.data_labels(labels);
        if ranges.is_empty() || !self.have_no_value(&ranges) {
            return;
        }
        let mut needed = ranges.to_vec();
        // Dropping what is not needed spares the reader `xsd:decimal` beside `xsd:integer`.
        for index in (0..needed.len()).rev() {
            let dropped = needed.remove(index);
            let is_implied = |other: &Concept| self.labels(*other).has(dropped);
            if !needed.iter().any(is_implied) || !self.have_no_value(&needed) {
                needed.insert(index, dropped);
            }
        }
        out.keep(
            Concept::NOTHING,
            "dt-empty",
            needed
                .iter()
                .map(|&range| Fact::Has(holder, range))
                .collect(),
        );
    }

    fn have_no_value(&self, ranges: &[Concept]) -> bool {
        let datatypes: Vec<Term> = ranges.iter().filter_map(|range| range.term()).collect();
        let mut facets = Vec::new();
        let is_refused = |&one: &Concept| match self.shape(one) {
            Some(&Shape::One(literal)) => xsd::value(&self.terms, literal).is_ok_and(|value| {
                ranges
                    .iter()
                    .any(|&range| self.admits(range, literal, &value) == Some(false))
            }),
            _ => false,
        };
        for range in ranges {
            match self.shape(*range) {
                Some(Shape::Facets(_, stated)) => {
                    let limit =
                        |&(facet, limit)| Some((facet, xsd::value(&self.terms, limit).ok()?));
                    facets.extend(stated.iter().filter_map(limit));
                }
                Some(Shape::One(_)) if is_refused(range) => return true,
                Some(Shape::Or(ones))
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

/// Conjunction, where `None` is unknown.
fn all(answers: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(true);
    for answer in answers {
        match answer {
            Some(false) => return Some(false),
            None => result = None,
            Some(true) => {}
        }
    }
    result
}
