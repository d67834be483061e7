//! One real file has one id, by whatever links it is reached.
//!
//! An editor may still open it under two names, as two texts. The first then stands for the file, and the other is a
//! [`Origin::Duplicate`], which no other file sees.

use crate::paths;
use crate::store::{Origin, Store};

/// Gives each open file the place that its path now leads to: a link may have been changed, or the first of two
/// documents closed. Returns whether anything moved.
pub(crate) fn follow(store: &Store) -> bool {
    let mut has_moved = false;
    for file in store.state().open_files() {
        let Some(real) = file.path.as_deref().map(paths::real) else {
            continue;
        };
        if file.real_path.as_deref() != Some(&real) {
            store.release_path(file);
            store.change(file.id(), |file| file.real_path = Some(real.into()));
            has_moved = true;
        }
    }
    for file in store.state().open_files() {
        let Some(real) = file.real_path.as_deref() else {
            continue;
        };
        let origin = match store.file_at_real_path(real) {
            Some(holder) if holder.id() == file.id() => continue,
            Some(holder) if holder.version.is_some() => Origin::Duplicate,
            _ => {
                store.claim_path(real, file.id());
                // The next listing tells whether it belongs to the project.
                store.origin_at(file.path.as_deref(), Origin::Elsewhere)
            }
        };
        has_moved |= origin != Origin::Duplicate || file.origin != Origin::Duplicate;
        store.change(file.id(), |file| file.origin = origin);
    }
    for file in store.state().files().filter(|file| file.version.is_none()) {
        let holder = file
            .real_path
            .as_deref()
            .and_then(|real| store.file_at_real_path(real));
        if holder.is_none_or(|holder| holder.id() != file.id()) {
            store.remove_unless_open(file.id());
            has_moved = true;
        }
    }
    has_moved
}
