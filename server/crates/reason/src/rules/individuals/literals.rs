//! The data ranges that a literal is in, and those that it must be in and is not.

use rdf_lsp_model::Term;
use rdf_lsp_model::xsd;

use super::IndividualRules;
use crate::concept::Concept;
use crate::fact::{Conclusions, Fact};
use crate::rule::Rule;
use crate::work;

impl IndividualRules<'_> {
    pub(super) fn infer_from_value(&self, literal: Term, out: &mut Conclusions) {
        let Some(datatype) = self
            .input
            .terms()
            .as_literal(literal)
            .map(|literal| literal.datatype)
        else {
            return;
        };
        self.individuals
            .nominals(literal)
            .into_iter()
            .for_each(|one| out.add(one, Rule::DtEq, Vec::new));
        if !xsd::is_known(datatype) || xsd::fault(self.input.terms(), literal).is_some() {
            return;
        }
        out.add(Concept::named(datatype), Rule::DtType2, Vec::new);
        let ranges = self.classes.tested_ranges();
        self.work.add(work::EDGE * ranges.len());
        let Some(value) = ranges.first().and_then(|_| self.individuals.value(literal)) else {
            return;
        };
        for &range in ranges
            .iter()
            .filter(|&&range| self.classes.admits(range, literal, &value) == Some(true))
        {
            out.add(range, Rule::DtType2, Vec::new);
        }
    }

    pub(super) fn check_value(&self, literal: Term, out: &mut Conclusions) {
        let Some(datatype) = self
            .input
            .terms()
            .as_literal(literal)
            .map(|literal| literal.datatype)
        else {
            return;
        };
        let mut ranges = self.classes.data_labels(self.labels_of(literal));
        ranges.retain(|range| {
            !range
                .term()
                .is_some_and(|wide| xsd::is_subtype(datatype, wide))
        });
        let Some(value) = ranges.first().and_then(|_| self.individuals.value(literal)) else {
            return;
        };
        for range in ranges
            .into_iter()
            .filter(|&range| self.classes.admits(range, literal, &value) == Some(false))
        {
            out.add(Concept::NOTHING, Rule::DtNotType, || {
                vec![Fact::member(literal, range)]
            });
        }
    }
}
