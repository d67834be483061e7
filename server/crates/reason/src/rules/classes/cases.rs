//! Reasoning by cases, one union at a time.

use rustc_hash::FxHashSet;

use super::ClassRules;
use crate::concept::{Concept, Constructor};
use crate::fact::{Conclusions, Context, Fact};
use crate::rule::Rule;
use crate::store::MOST_CASES;

impl ClassRules<'_> {
    /// What is in `B or C` is itself and `B`, or itself and `C`, and each of these can be followed alone.
    pub(super) fn split_into_cases(
        &mut self,
        context: Context,
        union: Concept,
        labels: &[Concept],
        out: &mut Conclusions,
    ) {
        let (Context::Concept(whole), Some(Constructor::UnionOf(cases))) =
            (context, self.classes.constructor(union).cloned())
        else {
            return;
        };
        let is_open = |case: &Concept| {
            labels.binary_search(case).is_err()
                && !matches!(
                    self.classes.constructor(*case),
                    Some(Constructor::Nominal(_) | Constructor::Case(..))
                )
        };
        let is_whole = !whole.is_top()
            && !matches!(
                self.classes.constructor(whole),
                Some(Constructor::Case(..) | Constructor::UnionOf(_))
            );
        let is_empty = labels.binary_search(&Concept::NOTHING).is_ok();
        if !is_whole
            || is_empty
            || cases.len() > MOST_CASES
            || !cases.iter().all(is_open)
            || self.classes.is_data(union)
        {
            return;
        }
        let cases = cases
            .iter()
            .map(|&case| self.classes.intern(Constructor::Case(whole, case)))
            .collect();
        out.record(
            self.classes.or(cases),
            Rule::CaseSplit,
            vec![Fact::Has(context, union), Fact::Has(context, whole)],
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
            .filter(|&case| !self.classes.is_empty_class(case));
        let mut common = possible.next().map_or_else(
            || vec![Concept::NOTHING],
            |case| self.classes.ancestors([case]),
        );
        for case in possible {
            let above: FxHashSet<Concept> = self.classes.ancestors([case]).into_iter().collect();
            common.retain(|concept| above.contains(concept));
        }
        let mut known: FxHashSet<Concept> = self.classes.ancestors([union]).into_iter().collect();
        for wide in common {
            if known.contains(&wide) {
                continue;
            }
            let end = |case| {
                if self.classes.is_empty_class(case) {
                    Concept::NOTHING
                } else {
                    wide
                }
            };
            out.record(
                wide,
                Rule::UnionElimination,
                cases
                    .iter()
                    .map(|&case| Fact::Has(Context::Concept(case), end(case)))
                    .collect(),
            );
            known.extend(self.classes.ancestors([wide]));
        }
    }
}
