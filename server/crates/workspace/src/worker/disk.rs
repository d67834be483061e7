//! Follows changes on disk and in the limits.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rdf_lsp_syntax::Options;

use super::{Shared, Work};
use crate::store::{File, Origin, Store};
use crate::{CONFIG_FILE, Event};

pub(super) fn follow(shared: &Shared, changed: &BTreeSet<PathBuf>) {
    let store = &shared.store;
    let is_changed = |file: &File| file.path.as_deref().is_some_and(|it| it.ancestors().any(|it| changed.contains(it)));
    let state = store.state();
    let stale_setup: Vec<_> = state.files().filter(|file| file.is_setup() && is_changed(file)).collect();
    store.update(|state| stale_setup.iter().for_each(|file| state.remove(file.id())));
    let is_config = |path: &Path| path.ends_with(CONFIG_FILE) || path.is_dir();
    if !stale_setup.is_empty() || changed.iter().any(|path| is_config(path)) {
        store.forget_configs();
        store.reconfigure();
    }

    for file in store.state().files().filter(|file| !file.is_setup()) {
        let has_new_limits = file.document.options().limits != file.config.limits;
        if file.version.is_none() && (has_new_limits || is_changed(file)) {
            reload(store, file);
        } else if has_new_limits {
            let reread = file.reread(file.document.terms(), file.config.clone());
            store.change(file.id(), |file| reread.catch_up_into(file));
            (shared.listener)(Event::Settled(file.id()));
        }
    }
    let may_bring_files =
        |path: &PathBuf| path.exists() && store.file_at(path).is_none_or(|it| it.origin != Origin::Project);
    if !stale_setup.is_empty() || changed.iter().any(|path| may_bring_files(path) || path.ends_with(".gitignore")) {
        shared.request(Work::rescan);
    }
}

fn reload(store: &Store, file: &File) {
    let Some(path) = file.path.as_deref() else { return };
    // Whatever lies outside the project is read again if it is still needed.
    let read = (file.origin == Origin::Project).then(|| store.read(path, file.origin, Options::default()).ok());
    let is_unchanged = |read: &File| {
        (read.document.rope(), read.document.options(), &read.problems)
            == (file.document.rope(), file.document.options(), &file.problems)
    };
    match read.flatten() {
        Some(read) if is_unchanged(&read) && file.document.is_settled() => {}
        Some(read) => _ = store.add(read, |known| known.version.is_none()),
        None => store.remove_unless_open(file.id()),
    }
}
