//! The rules of the calculus, and the loop that applies them until nothing is new.
//!
//! Each class and individual pulls what follows for it from its neighbours, and puts those that depend on it on the agenda
//! when it changes. Classes go first, then merges, individuals, joins, and last the individuals with many edges.

mod classes;
mod classify;
mod individuals;
mod joins;
mod scratch;

use rdf_lsp_model::{Cancel, Cancelled};

pub use classes::ClassRules;
pub use individuals::IndividualRules;
pub use scratch::Scratch;

use self::classify::Classifier;
use self::joins::Joins;
use crate::store::State;
use crate::work;

/// Applies the rules until nothing is new or the budget is spent. What is left to do stays queued.
pub fn saturate(state: &mut State, cancel: &Cancel) -> Result<(), Cancelled> {
    let scratch = &mut Scratch::default();
    let mut is_joining = false;
    loop {
        cancel.check()?;
        if !state.check_budget() {
            return Ok(());
        }
        state.work().add(work::LOOKUP);
        // All joins are made in one go. Each queues two individuals, which would go over all their edges again.
        if is_joining {
            is_joining = Joins::new(state, scratch).join_next_edge();
            continue;
        }
        if Classifier::new(state, scratch).evaluate_next_class() {
            continue;
        }
        let mut individuals = IndividualRules::new(state, scratch);
        if individuals.merge_next_names() || individuals.evaluate_next_individual(false) {
            continue;
        }
        is_joining = Joins::new(state, scratch).join_next_edge();
        if !is_joining && !IndividualRules::new(state, scratch).evaluate_next_individual(true) {
            return Ok(());
        }
    }
}
