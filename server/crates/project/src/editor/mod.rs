//! The workspace of an editor. No method waits for inference unless it says so.

mod compaction;
mod confirm;
mod events;
mod indexer;
mod left_out;
mod links;
mod record;
mod refresh;
mod shared;
mod survey;
#[cfg(test)]
mod tests;
mod worker;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::FileId;
use rdf_lsp_syntax::{Document, Options};
use serde_json::Value;

pub use self::confirm::{Uneditable, WhyUneditable};
pub use self::events::{Event, Status};
pub use self::left_out::{LeftOut, WhyLeftOut};
pub use self::record::RecordError;
use self::shared::Shared;
pub use self::survey::Surveyor;
use crate::disk::observations::Observations;
use crate::library::Library;
use crate::store::{File, Origin, Store, read_setup_file};
use crate::{FetchProgress, Fetched, Settings, fetch, paths};

/// Dropping it stops its threads.
pub struct Workspace(Arc<Shared>);

/// Where an editor's text comes from.
#[derive(Clone, Copy)]
pub enum Location<'a> {
    File(&'a Path),
    /// A text that can be edited and is not on this disk, such as a new one.
    Buffer,
    /// A text that cannot be saved, such as an older revision of a file.
    ReadOnly,
}

impl Workspace {
    pub fn new(settings: Settings, listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        let store = Store::new(settings, Observations::recording());
        let shared = Arc::new(Shared::new(Arc::new(store), Box::new(listener)));
        worker::spawn("inference", &shared, worker::run);
        worker::spawn("indexer", &shared, indexer::run);
        Self(shared)
    }

    /// From now on it is told of the files that are not open, as `project-findings` asks.
    pub fn set_surveyor(&self, surveyor: impl Surveyor + 'static) {
        self.0.surveyor.get_or_init(|| Box::new(surveyor));
    }

    /// Sets the workspace folders, which are then indexed.
    pub fn set_roots(&self, roots: &[PathBuf]) {
        self.0.store.change_setup(|setup| {
            setup.roots = roots.iter().map(|root| paths::normalise(root)).collect()
        });
        self.reconfigure();
    }

    /// Says whether the editor reports changes in the workspace folders. All else is watched here.
    pub fn set_watched_by_editor(&self, is_watched: bool) {
        self.0.store.set_watched_by_editor(is_watched);
        self.0.request_check(|work| work.must_list = true);
    }

    /// Replaces the editor's settings, and returns what is wrong with them.
    pub fn set_settings(&self, overrides: Value) -> Vec<String> {
        if self.0.store.setup().settings.overrides != overrides {
            self.0
                .store
                .change_setup(|setup| setup.settings.overrides = overrides);
            self.reconfigure();
        }
        self.0.store.setup().settings.problems()
    }

    /// Reads an editor's text, in time that grows with its size. `extension` is a hint for a file with no path.
    pub fn open(
        &self,
        location: Location<'_>,
        extension: Option<&str>,
        version: i32,
        text: &str,
    ) -> FileId {
        let store = &self.0.store;
        let path = match location {
            Location::File(path) => Some(paths::normalise(path)),
            Location::Buffer | Location::ReadOnly => None,
        };
        let known = path.as_deref().and_then(|path| store.file_at(path));
        let origin = match known.as_deref() {
            Some(known) if known.version.is_some() => Origin::Duplicate,
            Some(known) => known.origin,
            None if matches!(location, Location::ReadOnly) => Origin::ReadOnly,
            None => Origin::Elsewhere,
        };
        let is_reusable = |known: &&File| {
            let is_same_file = known.version.is_none() && known.path.as_deref() == path.as_deref();
            is_same_file && known.holds_rdf && known.document.rope() == text
        };
        let file = match known.as_deref().filter(is_reusable) {
            Some(known) => File {
                problems: Vec::new(),
                ..known.clone()
            },
            None => {
                let given = Options {
                    extension: extension.map(String::from),
                    ..Options::default()
                };
                store.parse(path.as_deref(), origin, given, text)
            }
        };
        let file = store.add(
            File {
                version: Some(version),
                ..file
            },
            |_| true,
        );
        self.0.request(|work| {
            work.touch(file);
            work.has_disk_changed = true;
        });
        self.0.request_check(|_| {});
        file
    }

    /// Changes an open file. Snapshots wait for `change`, so it should do nothing but edit.
    pub fn edit(&self, file: FileId, version: i32, change: impl FnOnce(&mut Document)) {
        self.0.store.change(file, |file| {
            change(&mut file.document);
            file.version = Some(version);
        });
        self.0.request(|work| work.touch(file));
    }

    /// From now on the file is what the disk has.
    pub fn close(&self, id: FileId) {
        let store = &self.0.store;
        let Some(file) = store.file(id) else {
            return;
        };
        store.change(id, |file| file.version = None);
        store.update(|state| {
            Arc::make_mut(&mut state.analyses).remove(&id);
            if file.path.is_none() || file.origin.is_view() {
                state.remove(id);
            }
        });
        self.0.request(|work| {
            work.open.retain(|&open| open != id);
            work.closed.push(id);
            work.has_disk_changed = true;
        });
        self.0.request_check(|work| {
            work.reported_paths
                .extend(file.path.as_deref().map(Path::to_path_buf))
        });
    }

    /// A file or folder was made, changed or deleted.
    pub fn file_changed(&self, path: &Path) {
        self.0
            .request_check(|work| _ = work.reported_paths.insert(paths::normalise(path)));
    }

    pub fn file_at(&self, path: &Path) -> Option<FileId> {
        self.0
            .store
            .file_at(&paths::normalise(path))
            .map(|file| file.id())
    }

    pub fn snapshot(&self, file: FileId) -> Option<Snapshot> {
        self.0.store.snapshot(file)
    }

    /// A snapshot of some file, for requests that name none.
    pub fn any_snapshot(&self) -> Option<Snapshot> {
        let state = self.0.store.state();
        let file = state
            .files()
            .max_by_key(|file| (file.holds_rdf, file.version.is_some()))?
            .id();
        Snapshot::new(Arc::new(state), file)
    }

    /// Blocks until indexing and inference have caught up with the disk and all calls so far, and the listener has been told.
    pub fn wait(&self) {
        self.0.wait_until_caught_up();
    }

    /// Blocks until what has been read equals the disk.
    pub fn catch_up_with_disk(&self) {
        self.0.wait_for_check();
    }

    /// Blocks until every file that the projects now have has been read to its end, the large ones too.
    pub fn read_everything(&self) {
        indexer::read_everything(&self.0);
    }

    /// As [`Self::read_everything`], but it trusts no folder's time, and also reads every catalog.
    pub fn prepare_edits(&self) {
        self.0.work.lock().must_list = true;
        self.read_everything();
        let store = &self.0.store;
        let catalogs = self.0.work.lock().catalogs.clone();
        for path in catalogs {
            if store.file_at(&path).is_none() {
                store.observations.while_reading(&path, || {
                    // Its problems are shown once an import is looked up in it.
                    store.add_setup_file(&path, &read_setup_file(&path).0, Vec::new());
                });
            }
        }
    }

    /// The files that may name `iri`, and that a rename from `snapshot` does not reach.
    pub fn files_left_out(&self, snapshot: &Snapshot, iri: &str) -> Vec<LeftOut> {
        left_out::files_left_out(&self.0.store, snapshot, iri)
    }

    /// Those of `files` that an editor may be asked to change as `snapshot` has them: of hard links, only one.
    pub fn confirm_edits(
        &self,
        snapshot: &Snapshot,
        files: &[FileId],
    ) -> Result<Vec<FileId>, Uneditable> {
        confirm::confirm(&self.0.store.state(), snapshot, files)
    }

    /// Writes into the configuration of `from` that `iri` means the file at `chosen`, and returns its path.
    pub fn record_import(
        &self,
        from: FileId,
        iri: &str,
        chosen: &Path,
    ) -> Result<PathBuf, RecordError> {
        let path = record::record_import(&self.0.store, from, iri, chosen)?;
        self.file_changed(&path);
        Ok(path)
    }

    /// Downloads what `file` lacks, and blocks until that is done.
    pub fn fetch(&self, file: FileId, progress: &mut dyn FnMut(FetchProgress<'_>)) -> Vec<Fetched> {
        let _terms_stay = self.0.terms_in_use.read();
        let fetched = fetch::fetch(
            &Library::new(self.0.store.clone()),
            &[file],
            false,
            progress,
        );
        self.0.request(|work| work.has_disk_changed = true);
        self.0.request_check(|_| {});
        fetched
    }

    fn reconfigure(&self) {
        self.0.store.reconfigure();
        self.0.request(|work| work.has_disk_changed = true);
        self.0.request_check(|work| work.must_list = true);
    }
}

impl Drop for Workspace {
    fn drop(&mut self) {
        self.0.request(|work| work.is_stopped = true);
        self.0.indexer_wakes.notify_one();
    }
}
