//! Keeps the values that are outside their property's range from the search.

use rdf_lsp_model::xsd::Value;
use rustc_hash::FxHashMap;

use super::{Assertion, Concept, DataLeaf, Form, Leaf, Role, Source, Theory};

impl Theory<'_> {
    /// A value outside the range of its property has a warning of its own, and would leave nothing else to find.
    pub(super) fn drop_mismatched_values(&mut self) {
        let mut ranges = FxHashMap::<Role, Vec<Concept>>::default();
        for &(concept, _) in &self.universal {
            if let Form::All(role, range) = *self.concepts.form(concept) {
                ranges.entry(role).or_default().push(range);
            }
        }
        let mut assertions = std::mem::take(&mut self.assertions);
        let is_mismatch = |(assertion, _): &mut (Assertion, Source)| {
            let Assertion::Member(_, concept) = assertion else {
                return false;
            };
            let Form::Min(1, role, filler) = *self.concepts.form(*concept) else {
                return false;
            };
            let Form::Is(Leaf::Data(leaf)) = self.concepts.form(filler) else {
                return false;
            };
            let DataLeaf::Value(value) = &**leaf else {
                return false;
            };
            let mut applying = self
                .roles
                .ancestors(role)
                .iter()
                .filter_map(|it| ranges.get(it))
                .flatten();
            applying.any(|&range| self.admits(range, value) == Some(false))
        };
        let dropped: Vec<_> = assertions.extract_if(.., is_mismatch).collect();
        self.has_mismatches = !dropped.is_empty();
        self.unused
            .extend(dropped.into_iter().map(|(_, source)| source));
        self.assertions = assertions;
    }

    fn admits(&self, range: Concept, value: &Value) -> Option<bool> {
        let has_answer = |operands: &[Concept], answer| {
            operands
                .iter()
                .any(|&it| self.admits(it, value) == Some(answer))
        };
        match self.concepts.form(range) {
            Form::Is(Leaf::Data(leaf)) => leaf.contains(value),
            Form::IsNot(Leaf::Data(leaf)) => leaf.contains(value).map(|it| !it),
            Form::And(operands) => has_answer(operands, false).then_some(false),
            Form::Or(operands) => operands
                .iter()
                .all(|&it| self.admits(it, value) == Some(false))
                .then_some(false),
            _ => None,
        }
    }
}
