//! Work that is cancelled goes on where it was left, and nothing false is seen meanwhile.

use std::sync::Arc;

use rdf_lsp_model::{Cancel, Change, Terms, Triple};
use rdf_lsp_test_support::oracle::turtle;

use super::reasoner_for;
use crate::table::sorted;
use crate::{DEFAULT_BUDGET, Level, Reasoner};

fn cancelled() -> Cancel {
    let cancel = Cancel::default();
    cancel.cancel();
    cancel
}

/// `:x` is in each class of a chain that ends in `:C1000`.
fn chain(terms: &Arc<Terms>) -> Vec<Triple> {
    let links: String = (0..1000)
        .map(|number| format!(":C{number} rdfs:subClassOf :C{} .\n", number + 1))
        .collect();
    sorted(turtle(terms, &format!(":x a :C0 . {links}")))
}

fn change(terms: &Arc<Terms>, added: &str, removed: &str) -> Change {
    Change {
        added: turtle(terms, added),
        removed: turtle(terms, removed),
    }
}

#[test]
fn the_first_reading_stops_when_cancelled_and_takes_later_changes_in() {
    let terms = Arc::new(Terms::new());
    let holds = |reasoner: &Reasoner, text| reasoner.closure().holds(turtle(&terms, text)[0]);
    let mut reasoner = Reasoner::new(terms.clone(), Level::Owl, DEFAULT_BUDGET);
    let graph = chain(&terms).into_iter().collect();
    assert!(reasoner.restart(graph, &cancelled()).is_err());
    // The stated links would show this, had they been read.
    assert!(!holds(&reasoner, ":C0 rdfs:subClassOf :C1000 ."));

    let edit = change(&terms, ":y a :C7 .", ":x a :C0 .");
    assert!(reasoner.apply(&edit, &cancelled()).is_err());
    assert!(holds(&reasoner, ":y a :C7 ."));
    assert!(!holds(&reasoner, ":x a :C0 ."));

    reasoner
        .apply(&Change::default(), &Cancel::default())
        .unwrap();
    assert!(holds(&reasoner, ":y a :C1000 ."));
    assert!(!holds(&reasoner, ":x a :C1000 ."));
}

#[test]
fn over_deletion_stops_when_cancelled_and_shows_nothing_stale() {
    let terms = Arc::new(Terms::new());
    let holds = |reasoner: &Reasoner, text| reasoner.closure().holds(turtle(&terms, text)[0]);
    let mut triples = chain(&terms);
    triples.extend(turtle(&terms, ":C1000 owl:disjointWith :D ."));
    let mut reasoner = reasoner_for(&terms, Level::Owl, &triples);
    assert!(holds(&reasoner, ":x a :C1000 ."));

    let cut = change(&terms, "", ":C999 rdfs:subClassOf :C1000 .");
    assert!(reasoner.apply(&cut, &cancelled()).is_err());
    // Deleting the thousand classes below would take 64,000.
    assert!(reasoner.steps() < 5_000, "{} steps", reasoner.steps());
    assert!(!holds(&reasoner, ":x a :C1000 ."));

    let edit = change(&terms, ":C5 rdfs:subClassOf :D .", "");
    reasoner.apply(&edit, &Cancel::default()).unwrap();
    assert!(holds(&reasoner, ":x a :C999 ."));
    assert!(holds(&reasoner, ":x a :D ."));
    assert!(!holds(&reasoner, ":x a :C1000 ."));
    assert_eq!(reasoner.closure().contradictions(), []);
}
