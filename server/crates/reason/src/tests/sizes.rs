//! Graphs whose closures are quadratic or worse, under a budget that only a linear form can meet.

use std::sync::Arc;

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Cancel, Change, Term, Terms, Triple};

use crate::{Closure, Depth, Level, Reasoner};

const COUNT: usize = 10_000;

fn chain(predicate: Term, more: impl Fn(&[Term]) -> Vec<Triple>) -> (Reasoner, Vec<Term>) {
    let terms = Arc::new(Terms::new());
    let names: Vec<Term> = (0..COUNT)
        .map(|number| terms.iri(&format!("http://e.test/{number}")))
        .collect();
    let mut added: Vec<Triple> = names
        .windows(2)
        .map(|pair| Triple::new(pair[0], predicate, pair[1]))
        .collect();
    added.extend(more(&names));
    let mut reasoner = Reasoner::new(terms, Level::Owl, 2 * COUNT);
    reasoner
        .apply(
            &Change {
                added,
                removed: Vec::new(),
            },
            &Cancel::default(),
        )
        .unwrap();
    (reasoner, names)
}

fn cause_count(closure: &Closure, triple: Triple) -> usize {
    closure.explain(triple).unwrap().causes().count()
}

#[test]
fn a_long_hierarchy() {
    let (reasoner, names) = chain(rdfs::SUB_CLASS_OF, |names| {
        vec![Triple::new(rdf::VALUE, rdf::TYPE, names[0])]
    });
    let closure = reasoner.closure();
    assert!(!closure.is_truncated());
    assert_eq!(closure.superclasses(names[0], Depth::Direct), [names[1]]);
    assert_eq!(
        cause_count(
            &closure,
            Triple::new(rdf::VALUE, rdf::TYPE, names[COUNT - 1])
        ),
        COUNT
    );
}

#[test]
fn many_names_of_one_thing() {
    let (mut reasoner, names) = chain(owl::SAME_AS, |_| Vec::new());
    assert!(!reasoner.closure().is_truncated());
    assert_eq!(
        cause_count(
            &reasoner.closure(),
            Triple::new(names[0], owl::SAME_AS, names[COUNT - 1])
        ),
        COUNT - 1
    );
    let removed = vec![Triple::new(names[9], owl::SAME_AS, names[10])];
    reasoner
        .apply(
            &Change {
                added: Vec::new(),
                removed,
            },
            &Cancel::default(),
        )
        .unwrap();
    assert_eq!(reasoner.closure().same_as(names[0]).len(), 9);
}

#[test]
fn a_long_transitive_path() {
    let transitive = Triple::new(rdfs::SEE_ALSO, rdf::TYPE, owl::TRANSITIVE_PROPERTY);
    let (reasoner, names) = chain(rdfs::SEE_ALSO, |_| vec![transitive]);
    assert!(!reasoner.closure().is_truncated());
    assert_eq!(
        cause_count(
            &reasoner.closure(),
            Triple::new(names[0], rdfs::SEE_ALSO, names[COUNT - 1])
        ),
        COUNT
    );
}

#[test]
fn the_budget_stops_what_must_be_stored_and_a_removal_lifts_it() {
    let kinds = [owl::TRANSITIVE_PROPERTY, owl::ASYMMETRIC_PROPERTY]
        .map(|it| Triple::new(rdfs::SEE_ALSO, rdf::TYPE, it));
    let (mut reasoner, _) = chain(rdfs::SEE_ALSO, |_| kinds.to_vec());
    assert!(reasoner.closure().is_truncated());
    reasoner
        .apply(
            &Change {
                added: Vec::new(),
                removed: vec![kinds[1]],
            },
            &Cancel::default(),
        )
        .unwrap();
    assert!(!reasoner.closure().is_truncated());
}
