//! The thread that follows the disk, and reads the workspace folders so that references, rename and symbols know every
//! file.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::shared::Shared;
use super::worker::guarded;
use super::{Event, links, refresh};
use crate::disk::listing::{self, Search};
use crate::disk::watcher::Watcher;
use crate::store::{LARGE_FILE_BYTES, Origin, Projects, Store};
use crate::{CONFIG_FILE, paths};

/// Past this much text, files are read only when they are opened or needed.
const BUDGET_BYTES: u64 = 128 << 20;
/// An editor opens its first file just after it starts. That file goes first, and is then not read twice.
const HEAD_START: Duration = Duration::from_millis(100);
/// A `git pull` or a build changes many files in a row, which one check then covers.
const PAUSE_AFTER_EVENT: Duration = Duration::from_millis(40);
/// A path may change between being read and being watched, so new watches call for another check.
const MOST_CHECKS_IN_A_ROW: usize = 3;

struct Indexer<'a> {
    shared: &'a Shared,
    watcher: Watcher,
    /// The RDF files of the last listing.
    listed: Vec<PathBuf>,
}

pub(crate) fn run(shared: &Arc<Shared>) {
    let disturbed = Arc::downgrade(shared);
    let watcher = Watcher::new(move || {
        if let Some(shared) = disturbed.upgrade() {
            shared.work.lock().is_disturbed = true;
            shared.indexer_wakes.notify_one();
        }
    });
    let mut indexer = Indexer {
        shared,
        watcher,
        listed: Vec::new(),
    };
    std::thread::sleep(HEAD_START);
    loop {
        let mut work = shared.work.lock();
        shared
            .indexer_wakes
            .wait_while(&mut work, |work| !work.awaits_check() && !work.is_disturbed);
        shared.indexer_wakes.wait_while_for(
            &mut work,
            |work| !work.awaits_check(),
            PAUSE_AFTER_EVENT,
        );
        if work.is_stopped {
            return;
        }
        work.is_disturbed = false;
        let asked = work.checks_asked;
        drop(work);
        if guarded(|| indexer.check_and_watch()).is_err() {
            shared.request(|work| work.has_disk_changed = true);
        }
        shared.work.lock().checks_done = asked;
        shared.progressed.notify_all();
    }
}

pub(crate) fn read_everything(shared: &Shared) {
    shared.wait_for_check();
    let left = shared.work.lock().left_unread.clone();
    for path in left {
        load(&shared.store, &path);
    }
    for file in shared
        .store
        .state()
        .files()
        .filter(|file| !file.document.is_settled())
    {
        while shared.store.settle_step(file.id()) {}
    }
}

impl Indexer<'_> {
    fn check_and_watch(&mut self) {
        let store = &self.shared.store;
        for _ in 0..MOST_CHECKS_IN_A_ROW {
            let has_listed = self.check();
            if !has_listed && !store.observations.has_news() && !self.watcher.has_lost_watches() {
                return;
            }
            let setup = store.setup();
            let watched_by_editor = if setup.is_watched_by_editor {
                &setup.roots[..]
            } else {
                &[]
            };
            self.watcher
                .update(&store.observations.take_paths(), watched_by_editor);
        }
        self.shared.work.lock().is_disturbed = true;
    }

    /// Returns whether the folders were listed anew.
    fn check(&mut self) -> bool {
        let store = &self.shared.store;
        let mut work = self.shared.work.lock();
        let reported = std::mem::take(&mut work.reported_paths);
        let must_list = std::mem::take(&mut work.must_list) || !reported.is_empty();
        drop(work);

        let changes = store.observations.take_changes();
        let has_moved = links::follow(store);
        let projects = projects(store);
        let mut is_outdated = refresh::follow(self.shared, &changes, &reported) || has_moved;
        // Such a folder was searched for an import, and no listing here would show what has changed in it.
        is_outdated |= changes
            .iter()
            .any(|change| change.was_folder && !projects.contains(&change.path));
        let has_other_projects = projects != *store.state().projects;
        let is_listing_due = must_list || is_outdated || has_other_projects || !changes.is_empty();
        if !is_listing_due {
            return false;
        }
        is_outdated |= self.list(&projects);
        store.update(|state| state.projects = Arc::new(projects));
        if is_outdated {
            self.shared.request(|work| work.has_disk_changed = true);
        }
        self.read_listed();
        true
    }

    /// Returns whether the project has other files than it had.
    fn list(&mut self, projects: &Projects) -> bool {
        let store = &self.shared.store;
        for root in &projects.roots {
            // Its problems are to be shown even if no file is open.
            store.config_for(Some(&root.join(CONFIG_FILE)));
        }
        let mut found = Vec::new();
        for (folder, search) in projects.folders() {
            let wants =
                |path: &Path| listing::has_rdf_extension(path) || listing::has_catalog_name(path);
            found.extend(
                Search { wants, ..search }
                    .run(folder, &store.observations)
                    .files,
            );
        }
        let found = listing::without_repeats(store.without_excluded(found));
        let (listed, catalogs) = found
            .into_iter()
            .partition(|path| listing::has_rdf_extension(path));
        self.shared.work.lock().catalogs = catalogs;
        let before = std::mem::replace(&mut self.listed, listed);
        let has_moved_files = self.match_listing(projects, &before);
        has_moved_files || before != self.listed
    }

    /// Makes the files that were read agree with the listing on what belongs to the project, and under which path.
    /// Returns whether any did not.
    fn match_listing(&self, projects: &Projects, before: &[PathBuf]) -> bool {
        let store = &self.shared.store;
        let listed: FxHashMap<PathBuf, &Path> = self
            .listed
            .iter()
            .map(|path| (paths::real(path), &**path))
            .collect();
        let before: FxHashSet<&Path> = before.iter().map(PathBuf::as_path).collect();
        let mut has_moved = false;
        for file in store
            .state()
            .files()
            .filter(|file| matches!(file.origin, Origin::Project | Origin::Elsewhere))
        {
            let Some((path, real)) = file.path.as_deref().zip(file.real_path.as_deref()) else {
                continue;
            };
            let origin = match listed.get(real) {
                Some(&listed_path) if listed_path != path && file.version.is_none() => {
                    store.remove_unless_open(file.id());
                    has_moved = true;
                    continue;
                }
                Some(_) => Origin::Project,
                None if projects.contains(path) || before.contains(path) => Origin::Elsewhere,
                // It was found in the project of an imported file.
                None => file.origin,
            };
            if origin != file.origin {
                store.change(file.id(), |file| file.origin = origin);
                has_moved = true;
                if origin == Origin::Elsewhere {
                    store.remove_unless_open(file.id());
                }
            }
        }
        has_moved
    }

    fn read_listed(&self) {
        let shared = self.shared;
        let store = &shared.store;
        let mut wanted = Vec::new();
        let mut left = Vec::new();
        let mut budget = BUDGET_BYTES;
        for path in &self.listed {
            let size = path.metadata().map_or(0, |metadata| metadata.len());
            let is_read = store.file_at(path).is_some();
            // A guessed project may be a folder of downloads, which nobody has asked us to hold in memory.
            let is_wanted =
                !is_read && size <= LARGE_FILE_BYTES.min(budget) && store.root_of(path).is_some();
            if is_wanted {
                wanted.push(path);
            } else {
                store.observations.note(path);
                left.push(path.clone());
            }
            if is_wanted || is_read {
                budget = budget.saturating_sub(size);
            }
        }
        shared.work.lock().left_unread = left;

        let total = wanted.len();
        for (done, path) in wanted.into_iter().enumerate() {
            if shared.work.lock().is_stopped {
                break;
            }
            (shared.listener)(Event::Indexing { done, total });
            load(store, path);
        }
        if total > 0 {
            (shared.listener)(Event::Indexing { done: total, total });
            shared.request_survey();
        }
    }
}

fn load(store: &Store, path: &Path) {
    if let Ok(Err(error)) = guarded(|| store.load(path, Origin::Project)) {
        tracing::warn!("cannot read {}: {error}", path.display());
    }
}

fn projects(store: &Store) -> Projects {
    let state = store.state();
    let users_files = state
        .open_files()
        .filter(|file| file.origin != Origin::Cache);
    let outside = users_files
        .filter_map(|file| file.path.as_deref())
        .filter(|path| store.root_of(path).is_none());
    let mut guessed: Vec<PathBuf> = outside.map(paths::project_of).collect();
    guessed.sort();
    guessed.dedup();
    Projects {
        roots: store.setup().roots.clone(),
        guessed,
    }
}
