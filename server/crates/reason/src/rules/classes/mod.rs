//! The rules that conclude a class. They serve classes and individuals alike, and store nothing but new expressions.
//!
//! Each rule is written once: it adds to [`Conclusions`], and names its premises only when those are traced for a proof.

mod cases;
mod combine;
mod restrictions;

pub use restrictions::Link;

use super::scratch::{Memo, Scratch};
use crate::concept::{Concept, Role};
use crate::fact::{Conclusions, Context, Fact};
use crate::rule::Rule;
use crate::store::{Classes, Edges, Individuals, InferredEdges, Input, Roles, State};
use crate::work::Work;

/// The expressions that the rules beyond EL and RL may build in any graph, and for each of its triples.
const EXPRESSIONS_TO_EXPLORE: (usize, usize) = (4_000, 1);

/// What the rules for classes need of the state.
pub struct ClassRules<'a> {
    pub(super) input: &'a Input,
    pub(super) roles: &'a Roles,
    pub(super) classes: &'a mut Classes,
    pub(super) individuals: &'a Individuals,
    pub(super) inferred: &'a InferredEdges,
    pub(super) work: &'a Work,
    pub(super) compositions: &'a mut Memo<(Role, Concept)>,
}

impl<'a> ClassRules<'a> {
    #[inline]
    pub fn new(state: &'a mut State, scratch: &'a mut Scratch) -> Self {
        let parts = state.parts();
        Self {
            input: parts.input,
            roles: parts.roles,
            classes: parts.classes,
            individuals: parts.individuals,
            inferred: parts.inferred,
            work: parts.work,
            compositions: &mut scratch.compositions,
        }
    }

    #[inline]
    fn edges(&self) -> Edges<'_> {
        Edges::new(
            self.input,
            self.inferred,
            self.roles,
            self.individuals,
            self.work,
        )
    }

    /// Whether the rules that can build exponentially many expressions may go on. They promise no completeness.
    fn has_room_to_explore(&self) -> bool {
        self.classes.expression_count()
            < EXPRESSIONS_TO_EXPLORE.0 + EXPRESSIONS_TO_EXPLORE.1 * self.input.asserted().len()
    }

    fn check_data(&self, context: Context, labels: &[Concept], out: &mut Conclusions) {
        let ranges = self.classes.data_labels(labels);
        if ranges.is_empty() || !self.classes.have_no_value(&ranges) {
            return;
        }
        let mut needed = ranges.to_vec();
        // Dropping what is not needed spares the reader `xsd:decimal` beside `xsd:integer`.
        for index in (0..needed.len()).rev() {
            let dropped = needed.remove(index);
            let is_implied = |other: &Concept| self.classes.labels(*other).has(dropped);
            if !needed.iter().any(is_implied) || !self.classes.have_no_value(&needed) {
                needed.insert(index, dropped);
            }
        }
        out.record(
            Concept::NOTHING,
            Rule::EmptyDataRange,
            needed
                .iter()
                .map(|&range| Fact::Has(context, range))
                .collect(),
        );
    }
}
