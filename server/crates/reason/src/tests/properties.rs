//! What must hold for any graph, tried on seeded random ones. `RDF_LSP_SEEDS` asks for more of them.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;
use rdf_lsp_model::vocab::{is_built_in, owl, rdf, rdfs};
use rdf_lsp_model::{Cancel, Change, Terms, Triple};
use rdf_lsp_test_support::oracle::turtle;

use super::{closure_of, random, reasoner_for};
use crate::{Claim, Closure, ContradictionKind, Level, Proof, Rule};

type Axioms = Vec<(String, Vec<Triple>)>;

fn seeds(count: u64) -> std::ops::Range<u64> {
    let wanted = std::env::var("RDF_LSP_SEEDS").map_or(0, |wanted| wanted.parse().unwrap());
    0..count.max(wanted)
}

fn triples(axioms: &Axioms) -> BTreeSet<Triple> {
    axioms
        .iter()
        .flat_map(|(_, triples)| triples.iter().copied())
        .collect()
}

fn text(axioms: &Axioms) -> String {
    axioms.iter().map(|(text, _)| format!("{text}\n")).collect()
}

fn show(terms: &Terms, triple: &Triple) -> String {
    triple.terms().map(|term| terms.show(term)).join(" ")
}

fn is_inconsistent(closure: &Closure) -> bool {
    closure
        .matching(None, Some(rdf::TYPE), Some(owl::NOTHING))
        .next()
        .is_some()
        || closure
            .contradictions()
            .iter()
            .any(|found| found.kind == ContradictionKind::Inconsistency)
        || closure
            .asserted()
            .all_objects()
            .any(|term| closure.holds(Triple::new(term, rdf::TYPE, owl::NOTHING)))
}

/// What is empty is under every class, and the rules stop at some of them.
fn facts(closure: &Closure) -> BTreeSet<Triple> {
    let is_telling =
        |it: &Triple| !closure.is_unsatisfiable(it.subject) || it.object == owl::NOTHING;
    closure
        .matching(None, None, None)
        .filter(is_telling)
        .collect()
}

#[test]
fn incremental_results_equal_fresh_ones() {
    let cancelled = Cancel::default();
    cancelled.cancel();
    let mut comparisons = 0;
    let mut inferences = 0;
    let mut retractions = 0;
    for seed in seeds(40) {
        let terms = Arc::new(Terms::new());
        let mut random = Rng::with_seed(seed);
        let level = if seed % 8 == 0 {
            Level::Rdfs
        } else {
            Level::Owl
        };
        let mut reasoner = reasoner_for(&terms, level, &[]);
        let mut axioms = Axioms::new();
        for step in 0..30 {
            let before = triples(&axioms);
            let earlier = text(&axioms);
            for edit in 0..random.u32(1..4) {
                match random.usize(..24) < axioms.len() {
                    true => drop(axioms.swap_remove(random.usize(..axioms.len()))),
                    false => axioms.push(random::axiom(&mut random, &terms, step * 4 + edit)),
                }
            }
            let mut now = triples(&axioms);
            // A triple goes missing from an axiom, as while it is typed.
            if let Some((_, last)) = axioms
                .last_mut()
                .filter(|(_, last)| last.len() > 1 && step % 7 == 0)
            {
                last.remove(random.usize(..last.len()));
                now = triples(&axioms);
            }
            let change = Change {
                added: Vec::from_iter(&now - &before),
                removed: Vec::from_iter(&before - &now),
            };
            if random.usize(..5) == 0 {
                assert!(reasoner.apply(&change, &cancelled).is_err());
                // Each of these gets a little further, so that the next change meets the work at any point.
                for _ in 0..step % 4 * 3 {
                    assert!(reasoner.apply(&Change::default(), &cancelled).is_err());
                }
                assert_eq!(
                    BTreeSet::from_iter(reasoner.closure().asserted().iter()),
                    now
                );
                continue;
            }
            let previous = facts(&reasoner.closure());
            reasoner.apply(&change, &Cancel::default()).unwrap();
            let closure = reasoner.closure();
            let fresh = reasoner_for(&terms, level, &Vec::from_iter(now)).closure();
            let context = format!(
                "seed {seed}, step {step}, from\n{earlier}to\n{}",
                text(&axioms)
            );
            assert_eq!(
                is_inconsistent(&closure),
                is_inconsistent(&fresh),
                "{context}"
            );
            if !is_inconsistent(&fresh) {
                let found = facts(&closure);
                let expected = facts(&fresh);
                let listed =
                    |set: BTreeSet<Triple>| Vec::from_iter(set.iter().map(|it| show(&terms, it)));
                let extra = listed(&found - &expected);
                let missing = listed(&expected - &found);
                assert!(
                    found == expected,
                    "extra {extra:#?}, missing {missing:#?}: {context}"
                );
                comparisons += 1;
                let is_inferred = |it: &&Triple| {
                    !is_built_in(it.subject)
                        && !is_built_in(it.object)
                        && it.subject != it.object
                        && !before.contains(it)
                        && !fresh.asserted().contains(**it)
                };
                inferences += expected.iter().filter(is_inferred).count() as u64;
                retractions += previous.difference(&expected).filter(is_inferred).count() as u64;
            }
        }
    }
    // Inconsistent graphs are not compared, so a generator that made only those would prove nothing.
    let count = seeds(40).end;
    assert!(comparisons >= 10 * count, "{comparisons} comparisons");
    assert!(inferences >= 50 * count, "{inferences} inferences");
    assert!(retractions >= 5 * count, "{retractions} retractions");
}

#[test]
fn every_pattern_gives_the_same_triples() {
    let mut probes = 0;
    for seed in seeds(30) {
        let terms = Arc::new(Terms::new());
        let mut random = Rng::with_seed(seed);
        let axioms: Axioms = (0..14)
            .map(|number| random::axiom(&mut random, &terms, number))
            .collect();
        let closure = closure_of(&terms, &Vec::from_iter(triples(&axioms)));
        let all: Vec<Triple> = closure.matching(None, None, None).collect();
        let own: Vec<Triple> = all
            .iter()
            .copied()
            .filter(|triple| !is_built_in(triple.subject))
            .collect();
        for probe in random.choose_multiple(own, 8) {
            probes += 1;
            for mask in 1..8 {
                let [s, p, o] = std::array::from_fn(|index| {
                    (mask >> index & 1 == 1).then_some(probe.terms()[index])
                });
                let fits = |it: &&Triple| {
                    (0..3).all(|i| [s, p, o][i].is_none_or(|term| term == it.terms()[i]))
                };
                let expected = crate::table::sorted(all.iter().filter(fits).copied());
                let mut found: Vec<Triple> = closure.matching(s, p, o).collect();
                found.sort_unstable();
                let differing = found
                    .iter()
                    .chain(&expected)
                    .find(|it| !found.contains(it) || !expected.contains(it));
                let differing = differing.map(|it| (show(&terms, it), found.contains(it)));
                assert!(
                    found == expected,
                    "seed {seed}, mask {mask}: {differing:?}\n{}",
                    text(&axioms)
                );
            }
        }
    }
    assert!(probes >= 7 * seeds(30).end, "{probes} probes");
}

/// Whether the goal follows from `causes`, the closure of the causes of its proof.
///
/// A proof may go from an empty class through a union that it is a case of, and on to the other case. That is valid
/// without the axiom that has the union, but the reasoner would not think of it. It shows in a contradiction.
fn suffice(proof: &Proof, causes: &Closure, goal: Triple) -> bool {
    let is_by_cases = proof
        .steps
        .iter()
        .any(|step| step.rule == Some(Rule::UnionElimination));
    causes.holds(goal) || is_by_cases && goal.object != owl::NOTHING && is_inconsistent(causes)
}

#[test]
fn a_type_that_follows_from_an_empty_class_is_proved_from_the_contradiction() {
    let terms = Arc::new(Terms::new());
    let contradiction = turtle(&terms, ":D owl:disjointWith :D . :b a :D .");
    let union = turtle(&terms, ":A owl:equivalentClass [ owl:unionOf (:D :B) ] .");
    let goal = turtle(&terms, ":b a :B .")[0];
    let closure = closure_of(&terms, &[&contradiction[..], &union[..]].concat());
    let proof = closure.explain(goal).unwrap();
    assert_eq!(
        BTreeSet::from_iter(proof.causes()),
        BTreeSet::from_iter(contradiction.iter().copied())
    );
    let causes = closure_of(&terms, &contradiction);
    assert!(!causes.holds(goal));
    assert!(suffice(&proof, &causes, goal));
}

#[test]
fn the_causes_of_a_proof_suffice_and_none_can_be_dropped() {
    let mut contradictions = 0;
    let mut proofs = 0;
    for seed in seeds(60) {
        let terms = Arc::new(Terms::new());
        let mut random = Rng::with_seed(seed);
        let axioms: Axioms = (0..18)
            .map(|number| random::axiom(&mut random, &terms, number))
            .collect();
        let closure = closure_of(&terms, &Vec::from_iter(triples(&axioms)));
        let check = |goal: Triple, proof: Option<&Proof>| {
            let context = format!("seed {seed}: {} in\n{}", show(&terms, &goal), text(&axioms));
            let proof = proof.unwrap_or_else(|| panic!("no proof, {context}"));
            assert!(
                proof
                    .steps
                    .iter()
                    .enumerate()
                    .all(|(index, step)| step.premises.iter().all(|&it| it < index))
            );
            let closure_without = |dropped: Option<Triple>| {
                let kept = proof.causes().filter(|&cause| Some(cause) != dropped);
                let kept: Vec<Triple> = kept
                    .flat_map(|it| [vec![it], closure.spelling_of(it)].concat())
                    .collect();
                closure_of(&terms, &kept)
            };
            let causes = || Vec::from_iter(proof.causes().map(|it| show(&terms, &it)));
            assert!(
                suffice(proof, &closure_without(None), goal),
                "too few causes {:#?}, {context}",
                causes()
            );
            assert!(
                proof
                    .causes()
                    .all(|it| !closure_without(Some(it)).holds(goal)),
                "too many causes {:#?}, {context}",
                causes()
            );
        };
        let is_own = |it: &Triple| {
            it.subject.is_iri() && !is_built_in(it.subject) && !is_built_in(it.object)
        };
        let inferred = closure
            .matching(None, None, None)
            .filter(|it| is_own(it) && !it.object.is_blank());
        let inferred: Vec<Triple> = inferred
            .filter(|it| it.subject != it.object && !closure.asserted().contains(*it))
            .collect();
        for goal in random.choose_multiple(inferred, 5) {
            check(goal, closure.explain(goal).as_ref());
            proofs += 1;
        }
        let is_wrong = |it: &Triple| {
            it.object == owl::NOTHING && matches!(it.predicate, rdf::TYPE | rdfs::SUB_CLASS_OF)
        };
        for goal in closure
            .matching(None, None, Some(owl::NOTHING))
            .filter(|it| is_wrong(it) && it.subject.is_iri())
        {
            assert!(
                closure.explain(goal).is_some(),
                "seed {seed}: {}\n{}",
                show(&terms, &goal),
                text(&axioms)
            );
        }
        for found in closure.contradictions() {
            let Some(Claim::Triple(goal)) = found.proof.steps.last().map(|step| &step.claim) else {
                panic!("{found:?}")
            };
            assert!(
                is_wrong(goal) && goal.subject == found.subject,
                "seed {seed}: {found:?}"
            );
            check(*goal, Some(&found.proof));
            contradictions += 1;
        }
    }
    let count = seeds(60).end;
    assert!(proofs >= 2 * count, "{proofs} proofs");
    assert!(
        contradictions >= count / 2,
        "{contradictions} contradictions"
    );
}
