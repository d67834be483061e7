//! Reads the workspace folders in the background, so that references, rename and symbols know every file.

use std::path::PathBuf;
use std::time::Duration;

use rustc_hash::FxHashSet;

use crate::store::{LARGE_FILE_BYTES, Origin, Store};
use crate::worker::{Shared, guarded};
use crate::{Event, paths};

/// Past this much text, files are read only when they are opened or needed.
const BUDGET_BYTES: u64 = 128 << 20;
/// An editor opens its first file just after it starts. That file goes first, and is then not read twice.
const HEAD_START: Duration = Duration::from_millis(100);

pub(crate) fn run(shared: &Shared) {
    loop {
        let mut work = shared.work.lock();
        shared.indexer_wakes.wait_while(&mut work, |work| work.scans_done == work.scans_asked && !work.is_stopped);
        if work.is_stopped {
            return;
        }
        let is_first = work.scans_done == 0;
        drop(work);
        if is_first {
            std::thread::sleep(HEAD_START);
        }
        let asked = shared.work.lock().scans_asked;
        let has_dropped_files = guarded(|| scan(shared)).unwrap_or(true);
        shared.request(|work| work.has_disk_changed |= has_dropped_files);
        shared.work.lock().scans_done = asked;
        shared.progressed.notify_all();
    }
}

pub(crate) fn read_everything(shared: &Shared) {
    let mut work = shared.work.lock();
    let asked = work.scans_asked;
    shared.progressed.wait_while(&mut work, |work| work.scans_done < asked);
    let left = std::mem::take(&mut work.left_unread);
    drop(work);
    for path in left {
        _ = shared.store.load(&path, Origin::Project);
    }
    for file in shared.store.state().files().filter(|file| !file.document.is_settled()) {
        while shared.store.settle_step(file.id()) {}
    }
}

/// Whether files have left the project.
fn scan(shared: &Shared) -> bool {
    let store = &shared.store;
    let listed = listing(store);
    let has_dropped = drop_unlisted(store, &listed);
    let (mut wanted, mut left, mut budget) = (Vec::new(), Vec::new(), BUDGET_BYTES);
    for path in listed {
        let size = path.metadata().map_or(0, |metadata| metadata.len());
        if store.file_at(&path).is_some() {
            _ = store.load(&path, Origin::Project);
        } else if size <= LARGE_FILE_BYTES.min(budget) {
            wanted.push(path);
        } else {
            left.push(path);
            continue;
        }
        budget = budget.saturating_sub(size);
    }
    shared.work.lock().left_unread = left;

    let total = wanted.len();
    for (done, path) in wanted.iter().enumerate() {
        if shared.work.lock().is_stopped {
            break;
        }
        (shared.listener)(Event::Indexing { done, total });
        if let Ok(Err(error)) = guarded(|| store.load(path, Origin::Project)) {
            tracing::warn!("cannot read {}: {error}", path.display());
        }
    }
    if total > 0 {
        (shared.listener)(Event::Indexing { done: total, total });
    }
    has_dropped
}

fn listing(store: &Store) -> Vec<PathBuf> {
    let roots = store.setup().roots.clone();
    for root in &roots {
        // Its problems are to be shown even if no file is open.
        store.config_for(Some(&root.join(crate::CONFIG_FILE)));
    }
    let mut files: Vec<PathBuf> = roots.iter().flat_map(|root| paths::rdf_files_under(root)).collect();
    files.sort();
    files.dedup();
    store.without_excluded(files)
}

/// Files that are now ignored or excluded, or whose folder has left the workspace, are forgotten.
fn drop_unlisted(store: &Store, listed: &[PathBuf]) -> bool {
    let listed: FxHashSet<_> = listed.iter().map(PathBuf::as_path).collect();
    let state = store.state();
    let in_project = state.files().filter(|file| file.origin == Origin::Project);
    let unlisted: Vec<_> = in_project.filter(|it| it.path.as_deref().is_some_and(|it| !listed.contains(it))).collect();
    for file in &unlisted {
        store.change(file.id(), |file| file.origin = Origin::Elsewhere);
        store.remove_unless_open(file.id());
    }
    !unlisted.is_empty()
}
