//! Shrinks the axioms from which something follows until none can be dropped.
//!
//! Runs of axioms are dropped, first long ones and then shorter ones, and after each proof only those that it used stay.

use std::ops::Range;

use rdf_lsp_model::Terms;
use rdf_lsp_owl::Expression;
use rustc_hash::FxHashSet;

use crate::Entailment;
use crate::classify::prover::used;
use crate::program::{Atom, Program};
use crate::search::{Search, Stop};
use crate::theory::Theory;

/// What reading an axiom costs.
const STEPS_OF_AN_AXIOM: u64 = 20;

/// A part of `premises`, which are indexes of `axioms`. It is minimal unless the steps ran out.
pub fn justify(
    terms: &Terms,
    axioms: &[&Expression],
    premises: &[usize],
    entailment: Entailment,
    steps: u64,
) -> Vec<usize> {
    /// So that one hard test leaves steps for the others.
    const SHARES: u64 = 16;
    const LEAST_STEPS_OF_A_TEST: u64 = 5_000;
    let mut shrinking = Shrinking {
        terms,
        axioms,
        entailment,
        kept: premises.to_vec(),
        steps_left: steps,
        steps_of_proof: 0,
    };
    shrinking.kept.sort_unstable();
    shrinking.kept.dedup();
    shrinking.try_without(0..0, steps / SHARES);
    // A model of many axioms can cost far more than the proof does, so it is not waited for until few are left.
    let mut length = shrinking.kept.len();
    while length > 1 {
        length = length.min(shrinking.kept.len()).div_ceil(2).max(1);
        let allowed = LEAST_STEPS_OF_A_TEST.max(2 * shrinking.steps_of_proof);
        shrinking.drop_runs(length, allowed);
    }
    shrinking.drop_runs(1, steps / SHARES);
    shrinking.kept
}

struct Shrinking<'a> {
    terms: &'a Terms,
    axioms: &'a [&'a Expression],
    entailment: Entailment,
    /// Sorted. The entailment follows from them.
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
            let last = self.kept[end - 1];
            self.try_without(start..end, steps_of_a_test);
            start = self.kept.partition_point(|&index| index <= last);
        }
    }

    /// If the entailment follows without this run, keeps only what that proof used.
    fn try_without(&mut self, run: Range<usize>, steps: u64) {
        let mut rest = [&self.kept[..run.start], &self.kept[run.end..]].concat();
        let axioms = rest.iter().map(|&index| (index, self.axioms[index]));
        let program = Program::of(Theory::new(self.terms, axioms));
        let mut search = Search::new(&program);
        let allowed = self.steps_left.min(steps);
        search.steps_left = allowed;
        let outcome = refute(&program, &mut search, self.entailment);
        let spent = allowed - search.steps_left;
        let reading = STEPS_OF_AN_AXIOM * rest.len() as u64;
        self.steps_left = self.steps_left.saturating_sub(spent + reading);
        if matches!(outcome, Err(Stop::Clash(_))) {
            let used: FxHashSet<usize> = used(&program, &search).into_iter().collect();
            rest.retain(|index| used.contains(index));
            self.kept = rest;
            self.steps_of_proof = spent;
        }
    }
}

/// Searches for a model in which the entailment fails.
fn refute(program: &Program, search: &mut Search<'_>, entailment: Entailment) -> Result<(), Stop> {
    search.load_individuals()?;
    let mut root = search.new_root();
    match entailment {
        Entailment::Inconsistent => {}
        // A name that no axiom has is under just what everything is under.
        Entailment::Subclass(narrow, _) => search.assume(
            root,
            program
                .classes
                .get(&narrow)
                .map_or(Atom::THING, |it| it.atom),
        ),
        Entailment::Member(individual, _) | Entailment::Same(individual, _) => {
            if program.individuals.contains_key(&individual) {
                root = search.node_of(individual);
            }
        }
    }
    if let Some(name) = program.name_in(entailment) {
        search.assume(root, name.complement);
    }
    search.solve()
}
