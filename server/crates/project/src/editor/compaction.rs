//! The table of terms only grows, and every key makes a term. From time to time all files move to a new table.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use rdf_lsp_model::Terms;

use super::shared::Shared;
use crate::store::State;

const TOLERATED_BYTES: usize = 1 << 20;
/// Rules make terms too, which a new table would soon hold again.
const LEAST_PASSES: u64 = 200;

/// Whether it did. All analyses are then gone.
pub(super) fn compact_if_due(shared: &Shared, passes: u64) -> bool {
    let store = &shared.store;
    let old = store.state();
    let needed = store.bytes_of_read_terms.load(Ordering::Relaxed);
    if passes < LEAST_PASSES || old.terms.bytes() < needed + needed / 2 + TOLERATED_BYTES {
        return false;
    }
    let Some(_alone) = shared.terms_in_use.try_write() else {
        return false;
    };
    let terms = Arc::new(Terms::new());
    let mut new = State::new(terms.clone(), store.setup().cache.clone());
    old.files()
        .for_each(|file| new.put(file.reread(&terms, file.config.clone())));
    store
        .bytes_of_read_terms
        .store(terms.bytes(), Ordering::Relaxed);

    // What happened meanwhile is little, and is caught up with under the lock.
    let _freed_outside_the_lock = store.update(|state| {
        let mut caught_up = new.without_files();
        caught_up.projects = state.projects.clone();
        for file in state.files() {
            let mut file = crate::store::File::clone(file);
            match (new.file(file.id()), old.file(file.id())) {
                (Some(reread), Some(before)) if before.document.is_same(&file.document) => {
                    file.document = reread.document.clone();
                }
                (Some(reread), _) => reread.catch_up_into(&mut file),
                (None, _) => file = file.reread(&terms, file.config.clone()),
            }
            caught_up.put(file);
        }
        std::mem::replace(state, caught_up)
    });
    true
}
