//! Reasoning by cases, one union at a time.

use rustc_hash::FxHashSet;

use super::intern::MOST_CASES;
use crate::concept::{Concept, Shape};
use crate::fact::{Conclusions, Fact, Holder};
use crate::state::State;

impl State {
    /// What is in `B or C` is itself and `B`, or itself and `C`, and each of these can be followed alone.
    pub(super) fn split_into_cases(
        &mut self,
        holder: Holder,
        union: Concept,
        labels: &[Concept],
        out: &mut Conclusions,
    ) {
        let (Holder::Concept(whole), Some(Shape::Or(cases))) = (holder, self.shape(union).cloned())
        else {
            return;
        };
        let is_open = |case: &Concept| {
            labels.binary_search(case).is_err()
                && !matches!(self.shape(*case), Some(Shape::One(_) | Shape::Case(..)))
        };
        let is_whole =
            !whole.is_top() && !matches!(self.shape(whole), Some(Shape::Case(..) | Shape::Or(_)));
        let is_empty = labels.binary_search(&Concept::NOTHING).is_ok();
        if !is_whole
            || is_empty
            || cases.len() > MOST_CASES
            || !cases.iter().all(is_open)
            || self.is_data(union)
        {
            return;
        }
        let cases = cases
            .iter()
            .map(|&case| self.intern(Shape::Case(whole, case)))
            .collect();
        out.keep(
            self.or(cases),
            "split",
            vec![Fact::Has(holder, union), Fact::Has(holder, whole)],
        );
    }

    /// A union is under whatever each of its cases that can have members is under.
    pub(super) fn infer_from_cases(
        &self,
        union: Concept,
        cases: &[Concept],
        out: &mut Conclusions,
    ) {
        let mut possible = cases
            .iter()
            .copied()
            .filter(|&case| !self.is_empty_class(case));
        let mut common = possible
            .next()
            .map_or_else(|| vec![Concept::NOTHING], |case| self.ancestors([case]));
        for case in possible {
            let above: FxHashSet<Concept> = self.ancestors([case]).into_iter().collect();
            common.retain(|concept| above.contains(concept));
        }
        let mut known: FxHashSet<Concept> = self.ancestors([union]).into_iter().collect();
        for wide in common {
            if known.contains(&wide) {
                continue;
            }
            let end = |case| {
                if self.is_empty_class(case) {
                    Concept::NOTHING
                } else {
                    wide
                }
            };
            out.keep(
                wide,
                "cases",
                cases
                    .iter()
                    .map(|&case| Fact::Has(Holder::Concept(case), end(case)))
                    .collect(),
            );
            known.extend(self.ancestors([wide]));
        }
    }
}
