//! How the counted work grows with the input, and what happens when the budget of it is spent.

use std::sync::Arc;

use rdf_lsp_model::{Cancel, Change, Terms};
use rdf_lsp_test_support::oracle::turtle;

use super::reasoner_for;
use crate::table::sorted;
use crate::{Level, Limit, Reasoner};

/// A statement for each number below `count`, in which `#` is the number and `+` the next.
fn numbered(count: usize, form: &str) -> String {
    let statement = |number: usize| {
        form.replace('#', &number.to_string())
            .replace('+', &(number + 1).to_string())
    };
    (0..count).map(statement).collect::<Vec<_>>().join("\n")
}

/// The steps that the text takes beyond those of an empty graph. `follows` must follow from it.
#[track_caller]
fn steps(text: &str, follows: &str) -> u64 {
    let terms = Arc::new(Terms::new());
    let reasoner = reasoner_for(&terms, Level::Owl, &turtle(&terms, text));
    let closure = reasoner.closure();
    assert_eq!(closure.exceeded_limit(), None);
    assert!(
        turtle(&terms, follows)
            .into_iter()
            .all(|triple| closure.holds(triple)),
        "{follows}"
    );
    reasoner.steps() - reasoner_for(&terms, Level::Owl, &[]).steps()
}

#[test]
fn a_chain_over_a_transitive_property_costs_what_it_concludes() {
    let forms = [
        (
            ":in owl:propertyChainAxiom (:in :partOf) .",
            ":x# :partOf :x+ . :y# :in :x# .",
            ":y0 :in :x40 .",
        ),
        (
            ":in owl:propertyChainAxiom (:partOf :in) .",
            ":x# :partOf :x+ . :x# :in :y# .",
            ":x0 :in :y39 .",
        ),
        (
            ":in owl:propertyChainAxiom (:in :partOf) . :pieceOf a owl:TransitiveProperty ; rdfs:subPropertyOf :partOf .",
            ":x# :pieceOf :x+ . :y# :in :x# .",
            ":y0 :in :x40 .",
        ),
    ];
    for (axioms, link, follows) in forms {
        let text = |count| {
            format!(
                ":partOf a owl:TransitiveProperty . {axioms} {}",
                numbered(count, link)
            )
        };
        let short = steps(&text(40), follows);
        let long = steps(&text(160), follows);
        // The conclusions grow 16 times, and the pairs of edges that meet 64 times.
        assert!(long < 20 * short, "{short} and {long} steps for {axioms}");
    }
}

#[test]
fn reflexive_properties_are_combined_once_and_not_for_each_class() {
    let ontology = |properties: usize, classes: usize| {
        let roles =
            ":r# a owl:ReflexiveProperty . :t# owl:propertyChainAxiom (:r# :s) ; rdfs:domain :D# .";
        let values = "owl:Thing rdfs:subClassOf [ owl:onProperty :s ; owl:someValuesFrom :V# ] .";
        let class = ":C# owl:disjointWith :E# .";
        [
            numbered(properties, roles),
            numbered(10, values),
            numbered(classes, class),
        ]
        .join("\n")
    };
    let follows = ":C0 rdfs:subClassOf :D0 .";
    let of_classes = |properties| {
        steps(&ontology(properties, 300), follows) - steps(&ontology(properties, 100), follows)
    };
    let few = of_classes(5);
    let many = of_classes(40);
    // Each class has 8 times the labels, and 64 times the pairs of a reflexive property and a label.
    assert!(many < 10 * few, "{few} and {many} steps");
}

#[test]
fn an_individual_is_not_evaluated_again_for_each_edge_that_it_gains() {
    let family = |children: usize| {
        let axioms = ":siblingOf owl:propertyChainAxiom (:hasParent [ owl:inverseOf :hasParent ]) .
            :Sibling owl:equivalentClass [ owl:onProperty :siblingOf ; owl:someValuesFrom :Child ] .
            :hasParent rdfs:domain :Child .";
        steps(
            &format!(
                "{axioms} {}",
                numbered(children, ":c# :hasParent :mother .")
            ),
            ":c0 a :Sibling .",
        )
    };
    let small = family(25);
    let large = family(100);
    assert!(large < 20 * small, "{small} and {large} steps");
}

/// Takes cubic work for a quadratic number of facts, which are fewer than the budget.
fn past_its_work(terms: &Arc<Terms>) -> Reasoner {
    let links = numbered(250, ":x# :p :x+ .");
    let text = format!(":p a owl:TransitiveProperty . :q owl:propertyChainAxiom (:p :p) . {links}");
    let mut reasoner = Reasoner::new(terms.clone(), Level::Owl, 100_000);
    let change = Change {
        added: sorted(turtle(terms, &text)),
        removed: Vec::new(),
    };
    reasoner.apply(&change, &Cancel::default()).unwrap();
    reasoner
}

#[test]
fn the_budget_stops_work_that_stores_little_and_a_removal_lifts_it() {
    let terms = Arc::new(Terms::new());
    let mut reasoner = past_its_work(&terms);
    assert_eq!(reasoner.closure().exceeded_limit(), Some(Limit::Work));
    let removed = turtle(&terms, ":p a owl:TransitiveProperty .");
    reasoner
        .apply(
            &Change {
                added: Vec::new(),
                removed,
            },
            &Cancel::default(),
        )
        .unwrap();
    assert_eq!(reasoner.closure().exceeded_limit(), None);
    assert!(reasoner.closure().holds(turtle(&terms, ":x0 :q :x2 .")[0]));
}

#[test]
fn an_addition_does_not_renew_a_spent_budget() {
    let terms = Arc::new(Terms::new());
    let mut reasoner = past_its_work(&terms);
    let spent = reasoner.steps();
    let added = turtle(&terms, ":a :b :c .");
    reasoner
        .apply(
            &Change {
                added,
                removed: Vec::new(),
            },
            &Cancel::default(),
        )
        .unwrap();
    assert_eq!(reasoner.closure().exceeded_limit(), Some(Limit::Work));
    assert!((spent..spent + spent / 100).contains(&reasoner.steps()));
}

#[test]
fn rounds_of_rules_share_one_budget_and_edits_do_not() {
    let terms = Arc::new(Terms::new());
    let mut edited = Reasoner::new(terms.clone(), Level::Owl, 10_000);
    let mut assuming = edited.clone();
    for number in 0..200 {
        let added = turtle(
            &terms,
            &format!(":p{number} rdfs:subPropertyOf :q{number} ."),
        );
        assuming.assume(added.clone(), &Cancel::default()).unwrap();
        edited
            .apply(
                &Change {
                    added,
                    removed: Vec::new(),
                },
                &Cancel::default(),
            )
            .unwrap();
    }
    assert_eq!(assuming.closure().exceeded_limit(), Some(Limit::Work));
    assert_eq!(edited.closure().exceeded_limit(), None);
}

#[test]
fn a_contradiction_in_a_dense_closure_gets_a_minimal_proof() {
    // Each of the 200 by 200 edges between siblings carries each of the 40 classes.
    let axioms = ":siblingOf owl:propertyChainAxiom (:hasParent [ owl:inverseOf :hasParent ]) .
        :hasParent rdfs:domain :Child . :c7 a :OnlyChild . :OnlyChild owl:disjointWith :Sibling0 .";
    let classes =
        ":Sibling# owl:equivalentClass [ owl:onProperty :siblingOf ; owl:someValuesFrom :Child# ] .
        :Child rdfs:subClassOf :Child# . :Sibling+ rdfs:subClassOf :Child# .";
    let text = format!(
        "{axioms} {} {}",
        numbered(40, classes),
        numbered(200, ":c# :hasParent :mother .")
    );
    let terms = Arc::new(Terms::new());
    let closure = reasoner_for(&terms, Level::Owl, &turtle(&terms, &text)).closure();
    let [found] = closure.contradictions() else {
        panic!("{:?}", closure.contradictions())
    };
    let assertions = turtle(&terms, ":c7 a :OnlyChild ; :hasParent :mother .");
    assert_eq!(found.subject, assertions[0].subject);
    let causes = sorted(found.proof.causes());
    assert!(
        assertions
            .iter()
            .all(|assertion| causes.contains(assertion))
    );
    // The chain, the domain, a subclass, the definition and the disjointness.
    assert_eq!(causes.len(), assertions.len() + 5);
}

#[test]
fn a_proof_follows_a_transitive_path_edge_by_edge() {
    let axioms = ":partOf a owl:TransitiveProperty . :in owl:propertyChainAxiom (:in :partOf) . :y :in :x0 .";
    let terms = Arc::new(Terms::new());
    let triples = turtle(
        &terms,
        &format!("{axioms} {}", numbered(250, ":x# :partOf :x+ .")),
    );
    let closure = reasoner_for(&terms, Level::Owl, &triples).closure();
    let proof = closure
        .explain(turtle(&terms, ":y :in :x250 .")[0])
        .unwrap();
    assert_eq!(proof.causes().count(), 252);
    assert!(
        proof
            .steps
            .iter()
            .all(|step| step.rule != Some(crate::Rule::PrpTrp))
    );
}
