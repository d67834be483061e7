//! What is left out of a list for its size is left out alike for each pattern, or is reported.

use std::sync::Arc;

use rdf_lsp_model::vocab::{is_built_in, owl};
use rdf_lsp_model::{Cancel, Change, Terms, Triple};
use rdf_lsp_test_support::oracle::turtle;

use super::{closure_of, reasoner_for};
use crate::Level;
use crate::table::sorted;

#[test]
fn the_copies_of_an_expression_are_listed_alike_for_each_pattern() {
    let some = "[ owl:onProperty :p ; owl:someValuesFrom :V ]";
    let mut text = format!(":D owl:equivalentClass {some} . :q rdfs:domain :C0 ; rdfs:range :C1 .");
    for number in 0..12 {
        text += &format!(":C{number} rdfs:subClassOf {some} . :x{number} a :C{number} .");
    }
    let terms = Arc::new(Terms::new());
    let closure = closure_of(&terms, &turtle(&terms, &text));
    let all = sorted(closure.matching(None, None, None));
    let objects = sorted(all.iter().map(|triple| triple.object));
    let subjects = sorted(all.iter().map(|triple| triple.subject));
    let mut unlisted = 0;
    for &object in objects.iter().filter(|&&object| !is_built_in(object)) {
        let expected: Vec<Triple> = all
            .iter()
            .copied()
            .filter(|it| it.object == object)
            .collect();
        assert_eq!(sorted(closure.matching(None, None, Some(object))), expected);
        for predicate in sorted(expected.iter().map(|triple| triple.predicate)) {
            let found = closure.matching(None, Some(predicate), Some(object));
            assert!(
                sorted(found)
                    .iter()
                    .eq(expected.iter().filter(|it| it.predicate == predicate))
            );
            for &subject in subjects.iter().filter(|&&subject| subject != object) {
                let triple = Triple::new(subject, predicate, object);
                if object.is_blank()
                    && !is_built_in(subject)
                    && closure.holds(triple)
                    && !all.contains(&triple)
                {
                    assert_eq!(
                        closure
                            .matching(Some(subject), Some(predicate), Some(object))
                            .count(),
                        0
                    );
                    unlisted += 1;
                }
            }
        }
    }
    assert!(unlisted > 100, "{unlisted}");
}

#[test]
fn a_key_with_too_many_combinations_of_values_is_reported_as_partly_used() {
    let values = (0..65)
        .map(|number| number.to_string())
        .collect::<Vec<_>>()
        .join(", ");
    let text = format!(":C owl:hasKey (:p :q) . :x a :C ; :p {values} ; :q {values} .");
    let terms = Arc::new(Terms::new());
    let mut reasoner = reasoner_for(&terms, Level::Owl, &turtle(&terms, &text));
    let [key] = reasoner.closure().partly_used_keys()[..] else {
        panic!("one axiom is partly used")
    };
    assert_eq!(key.predicate, owl::HAS_KEY);

    let change = Change {
        added: Vec::new(),
        removed: turtle(&terms, ":x :p 0, 1, 2 ."),
    };
    reasoner.apply(&change, &Cancel::default()).unwrap();
    assert_eq!(reasoner.closure().partly_used_keys(), []);
}
