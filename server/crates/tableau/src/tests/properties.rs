use rdf_lsp_model::Terms;
use rdf_lsp_owl::{Constructor, Expression};
use rdf_lsp_test_support::random_owl::RandomOwl;

use super::{STEPS, entailments, implies, read, request, run};
use crate::{Entailment, Request, justify};

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("RDF_LSP_SEEDS").map_or(300, |it| it.parse().unwrap())
}

/// Classifies these axioms with the declarations, which is another way than `justify` takes.
fn follows_from(
    terms: &Terms,
    axioms: &[&Expression],
    indexes: &[usize],
    wanted: Entailment,
) -> bool {
    let is_declaration =
        |axiom: &&Expression| axiom.constructor() == Some(Constructor::Declaration);
    let mut some: Vec<_> = axioms.iter().copied().filter(is_declaration).collect();
    some.extend(indexes.iter().map(|&it| axioms[it]));
    let found = run(request(terms, &some));
    assert_eq!(found.undecided, 0);
    let is_told = |it: &&Expression| {
        matches!(wanted, Entailment::Subproperty(..)) && **it == wanted.to_axiom()
    };
    implies(&entailments(&found, &some), wanted) || some.iter().any(is_told)
}

#[test]
fn each_justification_is_enough_and_minimal() {
    let mut checked = 0;
    for seed in seeds() {
        let mut random = RandomOwl::new(seed, 4);
        let mut text = random.declarations();
        text.extend((0..7).map(|_| format!("\n{}", random.axiom())));
        let terms = Terms::new();
        let axioms = read(&terms, &text);
        let axioms: Vec<_> = axioms.iter().collect();
        for conclusion in run(request(&terms, &axioms)).conclusions {
            let entailment = conclusion.entailment;
            let premises = conclusion.premises.concat();
            let found = justify(&terms, &axioms, &premises, &entailment.to_axiom(), STEPS);
            let found = found.unwrap_or_else(|| panic!("no proof of {entailment:?}:\n{text}"));
            let follows = |indexes: &[usize]| follows_from(&terms, &axioms, indexes, entailment);
            assert!(follows(&found), "not enough for {entailment:?}:\n{text}");
            for index in 0..found.len() {
                let fewer = [&found[..index], &found[index + 1..]].concat();
                assert!(!follows(&fewer), "not minimal for {entailment:?}:\n{text}");
            }
            checked += 1;
        }
    }
    assert!(checked > 500, "only {checked} conclusions");
}

#[test]
fn results_after_edits_equal_fresh_ones_and_take_fewer_steps() {
    let mut steps_after_edits = 0;
    let mut fresh_steps = 0;
    for seed in seeds() {
        let mut random = RandomOwl::new(seed, 40);
        let mut lines: Vec<String> = (0..14).map(|_| random.axiom()).collect();
        let terms = Terms::new();
        let mut earlier = None;
        for _ in 0..8 {
            let text = format!("{}\n{}", random.declarations(), lines.join("\n"));
            let owned = read(&terms, &text);
            let axioms: Vec<_> = owned.iter().collect();
            let fresh = run(request(&terms, &axioms));
            let (old, classification) = earlier
                .take()
                .unwrap_or((Vec::new(), run(request(&terms, &[]))));
            let old: Vec<&Expression> = old.iter().collect();
            let edited = run(Request {
                earlier: Some((&old, &classification)),
                ..request(&terms, &axioms)
            });
            if fresh.undecided + edited.undecided == 0 {
                let [left, right] = [&edited, &fresh].map(|it| entailments(it, &axioms));
                assert_eq!(left, right, "seed {seed}:\n{text}");
                assert_eq!(edited.partly_used, fresh.partly_used);
                steps_after_edits += edited.steps;
                fresh_steps += fresh.steps;
            }
            if let Some(conclusion) = edited.conclusions.get(seed as usize % 8) {
                let claim = conclusion.entailment.to_axiom();
                let proof = justify(
                    &terms,
                    &axioms,
                    &conclusion.premises.concat(),
                    &claim,
                    STEPS,
                );
                assert!(
                    proof.is_some(),
                    "seed {seed}: too few premises of {claim:?}:\n{text}"
                );
            }
            earlier = Some((owned, edited));
            let place = random.rng.usize(..lines.len());
            if random.rng.bool() {
                lines.remove(place);
            } else {
                lines.insert(place, random.axiom());
            }
        }
    }
    assert!(
        steps_after_edits < fresh_steps,
        "{steps_after_edits} of {fresh_steps}"
    );
}

#[test]
fn an_edit_to_one_class_redoes_one_batch() {
    let union = "[ a owl:Class ; owl:unionOf ( :A :B ) ]";
    let text: String = (0..400)
        .map(|it| format!(":C{it} rdfs:subClassOf {union} .\n"))
        .collect();
    let terms = Terms::new();
    let old = read(&terms, &text);
    let new = read(&terms, &format!("{text}:C7 owl:disjointWith :A ."));
    let [old, new] = [&old, &new].map(Vec::from_iter);
    let fresh = run(request(&terms, &old));
    let edited = run(Request {
        earlier: Some((&old, &fresh)),
        ..request(&terms, &new)
    });
    let [class, wide] = ["C7", "B"].map(|it| terms.iri(&format!("http://e.test/{it}")));
    assert!(entailments(&edited, &new).contains(&Entailment::Subclass(class, wide)));
    assert!(
        edited.steps < fresh.steps / 4,
        "{} of {}",
        edited.steps,
        fresh.steps
    );
}
