mod cancellation;
mod listing;
mod properties;
mod random;
mod rules;
mod sizes;
mod work;

use std::sync::Arc;

use rdf_lsp_model::{Cancel, Change, Terms, Triple};

use crate::table::sorted;
use crate::{Closure, DEFAULT_BUDGET, Level, Reasoner};

fn reasoner_for(terms: &Arc<Terms>, level: Level, triples: &[Triple]) -> Reasoner {
    let mut reasoner = Reasoner::new(terms.clone(), level, DEFAULT_BUDGET);
    let change = Change {
        added: sorted(triples.iter().copied()),
        removed: Vec::new(),
    };
    reasoner.apply(&change, &Cancel::default()).unwrap();
    reasoner
}

fn closure_of(terms: &Arc<Terms>, triples: &[Triple]) -> Closure {
    reasoner_for(terms, Level::Owl, triples).closure()
}
