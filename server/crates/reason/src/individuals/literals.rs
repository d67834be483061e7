//! Literals, which are compared by value. One that is ill-typed has no value, and nothing follows from it.

use std::hash::BuildHasher;

use rdf_lsp_model::Term;
use rdf_lsp_model::xsd::{self, Value};
use rustc_hash::FxBuildHasher;

use crate::concept::Concept;
use crate::fact::{Conclusions, Fact};
use crate::state::State;
use crate::work;

impl State {
    pub fn value(&self, literal: Term) -> Option<Value> {
        literal
            .is_literal()
            .then(|| xsd::value(&self.terms, literal).ok())
            .flatten()
    }

    /// Whether the two are known to be one individual or one value.
    pub fn is_same(&self, left: Term, right: Term) -> bool {
        if left != right && left.is_literal() && right.is_literal() {
            return self
                .value(left)
                .is_some_and(|value| Some(value) == self.value(right));
        }
        self.representative(left) == self.representative(right)
    }

    /// Equal for terms that are the same.
    pub(super) fn hash_of_value(&self, term: Term) -> u32 {
        self.value(term).map_or_else(
            || self.representative(term).id(),
            |value| FxBuildHasher.hash_one(value) as u32,
        )
    }

    /// The indexed literals with the value of this one.
    pub(super) fn twins(&self, literal: Term) -> impl Iterator<Item = Term> + use<'_> {
        self.individuals
            .by_value
            .of(self.hash_of_value(literal))
            .filter(move |&twin| self.is_same(literal, twin))
    }

    pub(super) fn infer_from_value(&self, literal: Term, out: &mut Conclusions) {
        let Some(datatype) = self
            .terms
            .as_literal(literal)
            .map(|literal| literal.datatype)
        else {
            return;
        };
        self.nominals(literal)
            .into_iter()
            .for_each(|one| out.add(one, "dt-eq", Vec::new));
        if !xsd::is_known(datatype) || xsd::fault(&self.terms, literal).is_some() {
            return;
        }
        out.add(Concept::named(datatype), "dt-type2", Vec::new);
        let ranges = &self.classes.data_ranges;
        self.work.add(work::EDGE * ranges.len());
        let Some(value) = ranges.first().and_then(|_| self.value(literal)) else {
            return;
        };
        for &range in ranges
            .iter()
            .filter(|&&range| self.admits(range, literal, &value) == Some(true))
        {
            out.add(range, "dt-type2", Vec::new);
        }
    }

    pub(super) fn check_value(&self, literal: Term, out: &mut Conclusions) {
        let Some(datatype) = self
            .terms
            .as_literal(literal)
            .map(|literal| literal.datatype)
        else {
            return;
        };
        let mut ranges = self.data_labels(self.labels_of(literal));
        ranges.retain(|range| {
            !range
                .term()
                .is_some_and(|wide| xsd::is_subtype(datatype, wide))
        });
        let Some(value) = ranges.first().and_then(|_| self.value(literal)) else {
            return;
        };
        for range in ranges
            .into_iter()
            .filter(|&range| self.admits(range, literal, &value) == Some(false))
        {
            out.add(Concept::NOTHING, "dt-not-type", || {
                vec![Fact::member(literal, range)]
            });
        }
    }
}
