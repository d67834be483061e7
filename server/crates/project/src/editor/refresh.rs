//! Reads again what has changed on disk, and what was read under other limits.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rdf_lsp_syntax::Options;
use rustc_hash::FxHashSet;

use super::Event;
use super::shared::Shared;
use crate::CONFIG_FILE;
use crate::disk::observations::Change;
use crate::store::{File, Origin, Store};

/// `reported` has the files and folders that are read again whatever their stamps say. Returns whether an analysis may
/// be out of date.
pub(crate) fn follow(shared: &Shared, changes: &[Change], reported: &BTreeSet<PathBuf>) -> bool {
    let store = &shared.store;
    let changed_files = changes
        .iter()
        .filter(|change| !change.was_folder || change.has_come_or_gone);
    let changed: FxHashSet<&Path> = changed_files.map(|change| change.path.as_path()).collect();
    let is_changed = |file: &File| {
        let Some(path) = file.path.as_deref() else {
            return false;
        };
        changed.contains(path) || path.ancestors().any(|path| reported.contains(path))
    };
    let state = store.state();
    let open: FxHashSet<&Path> = state
        .open_files()
        .filter_map(|file| file.path.as_deref())
        .collect();
    let mut is_outdated = changed.iter().any(|path| !open.contains(path));

    let mut has_new_config = changes.iter().any(|change| affects_configs(store, change));
    for file in state
        .files()
        .filter(|file| file.is_setup() && is_changed(file))
    {
        store.remove_unless_open(file.id());
        has_new_config |= file
            .path
            .as_deref()
            .is_some_and(|path| store.is_config(path));
        is_outdated = true;
    }
    if has_new_config {
        store.forget_configs();
        store.reconfigure();
        is_outdated = true;
    }

    let _terms_stay = shared.terms_in_use.read();
    for file in store.state().files().filter(|file| !file.is_setup()) {
        let has_new_limits = file.document.options().limits != file.config.limits;
        if file.version.is_none() && (has_new_limits || is_changed(file)) {
            is_outdated |= reload(store, file);
        } else if has_new_limits {
            let reread = file.reread(file.document.terms(), file.config.clone());
            store.change(file.id(), |file| reread.catch_up_into(file));
            (shared.listener)(Event::Settled(file.id()));
            is_outdated = true;
        }
    }
    is_outdated
}

fn affects_configs(store: &Store, change: &Change) -> bool {
    change.path.ends_with(CONFIG_FILE)
        || change.has_come_or_gone && store.is_named_by_a_config(&change.path)
}

/// Whether the file is now another, or gone.
fn reload(store: &Store, file: &File) -> bool {
    // Whatever lies outside the project is read again if it is still needed.
    let Some(path) = file
        .path
        .as_deref()
        .filter(|_| file.origin == Origin::Project)
    else {
        store.remove_unless_open(file.id());
        return true;
    };
    store.observations.while_reading(path, || {
        match store.read(path, file.origin, Options::default()) {
            Ok(read) if is_same_reading(&read, file) => false,
            Ok(read) if read.id() == file.id() => {
                store.add(read, |known| known.version.is_none());
                true
            }
            // It is gone, or a link that now leads to another file. The next listing finds that one.
            _ => {
                store.remove_unless_open(file.id());
                true
            }
        }
    })
}

fn is_same_reading(read: &File, known: &File) -> bool {
    known.document.is_settled()
        && read.document.rope() == known.document.rope()
        && read.document.options() == known.document.options()
        && read.encoding == known.encoding
        && read.problems == known.problems
}
