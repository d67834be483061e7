//! Proves a claim, and shrinks the axioms from which it follows until none can be dropped.
//!
//! Runs of axioms are dropped, first long ones and then shorter ones, and after each proof only those that it used stay.
//! Those that are furthest from the claim go first, so that of several justifications a plain one is left.

use std::ops::Range;

use rdf_lsp_model::Terms;
use rdf_lsp_owl::Expression;
use rustc_hash::FxHashSet;

use crate::distance::furthest_first;
use crate::footprint::Footprint;
use crate::program::Program;
use crate::search::{Search, Stop};
use crate::theory::Theory;

/// What reading an axiom costs.
const STEPS_OF_AN_AXIOM: u64 = 20;

/// A part of `premises`, which are indexes of `axioms`, from which `claim` follows. It is minimal unless the steps ran
/// out. `None` if no proof was found.
pub fn justify(
    terms: &Terms,
    axioms: &[&Expression],
    premises: &[usize],
    claim: &Expression,
    steps: u64,
) -> Option<Vec<usize>> {
    /// So that one hard test leaves steps for the others.
    const SHARES: u64 = 16;
    const LEAST_STEPS_OF_A_TEST: u64 = 5_000;
    let mut shrinking = Shrinking {
        terms,
        axioms,
        claim,
        kept: furthest_first(axioms, premises, claim),
        steps_left: steps,
        steps_of_proof: 0,
    };
    if !shrinking.try_without(0..0, steps / 2) {
        return None;
    }
    // A model of many axioms can cost far more than the proof does, so it is not waited for until few are left.
    let mut length = shrinking.kept.len();
    while length > 1 {
        length = length.min(shrinking.kept.len()).div_ceil(2).max(1);
        let allowed = LEAST_STEPS_OF_A_TEST.max(2 * shrinking.steps_of_proof);
        shrinking.drop_runs(length, allowed);
    }
    shrinking.drop_runs(1, steps / SHARES);
    shrinking.kept.sort_unstable();
    Some(shrinking.kept)
}

struct Shrinking<'a> {
    terms: &'a Terms,
    axioms: &'a [&'a Expression],
    claim: &'a Expression,
    /// In the order in which they are to be dropped. The claim follows from them.
    kept: Vec<usize>,
    steps_left: u64,
    /// Those of the last proof.
    steps_of_proof: u64,
}

impl Shrinking<'_> {
    fn drop_runs(&mut self, length: usize, steps_of_a_test: u64) {
        let mut start = 0;
        while start < self.kept.len() && self.steps_left > 0 {
            let end = self.kept.len().min(start + length);
            let tried: FxHashSet<usize> = self.kept[..end].iter().copied().collect();
            self.try_without(start..end, steps_of_a_test);
            start = self.kept.partition_point(|index| tried.contains(index));
        }
    }

    /// Whether the claim follows without this run. If so, only what that proof used is kept.
    fn try_without(&mut self, run: Range<usize>, steps: u64) -> bool {
        let mut rest = [&self.kept[..run.start], &self.kept[run.end..]].concat();
        let mut theory = Theory::new(self.terms, rest.iter().map(|&it| (it, self.axioms[it])));
        if theory.deny(self.claim).is_none() {
            return false;
        }
        let program = Program::of(theory, false);
        let mut search = Search::new(&program);
        let allowed = self.steps_left.min(steps);
        search.steps_left = allowed;
        let used = refute(&program, &mut search);
        let spent = allowed - search.steps_left;
        let reading = STEPS_OF_AN_AXIOM * rest.len() as u64;
        self.steps_left = self.steps_left.saturating_sub(spent + reading);
        let Some(mut used) = used else {
            return false;
        };
        used.extend(search.used.members());
        let footprint = Footprint::of(&program, [&search].into_iter(), true);
        used.extend(footprint.background_in(&program));
        rest.retain(|index| used.contains(index));
        self.kept = rest;
        self.steps_of_proof = spent;
        true
    }
}

/// The axioms that the denials clash with, beyond those that the search is left with. `None` if one does not clash.
fn refute(program: &Program, search: &mut Search<'_>) -> Option<FxHashSet<usize>> {
    let mut used = FxHashSet::default();
    match search.load_individuals() {
        Ok(()) => {}
        Err(Stop::Clash(_)) => return Some(used),
        Err(_) => return None,
    }
    for &(individual, atom) in &program.denials {
        let start = search.mark();
        let root = match individual {
            Some(individual) => search.node_of(individual),
            None => search.new_root(),
        };
        search.assume(root, atom);
        if !matches!(search.solve(start), Err(Stop::Clash(_))) {
            return None;
        }
        used.extend(search.used_since(start));
        search.reset(start);
    }
    Some(used)
}
