//! The workspace of an editor. No method waits for inference unless it says so.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rdf_lsp_model::FileId;
use rdf_lsp_syntax::{Document, Options};
use serde_json::Value;

use crate::library::Library;
use crate::store::{File, Origin, Store};
use crate::worker::{Shared, Work};
use crate::{FetchProgress, Fetched, Settings, Snapshot, fetch, indexer, paths, worker};

/// Dropping it stops its threads.
pub struct Workspace(Arc<Shared>);

/// What the background threads tell the listener, on those threads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// An open file has been read to its end after a far-reaching edit, or anew: its syntax errors may have changed.
    Settled(FileId),
    /// An open file has a new analysis.
    Analysed(FileId),
    /// The problems of a configuration or catalog have changed. If it has no snapshot, it is gone.
    SetupProblems {
        file: FileId,
        path: PathBuf,
    },
    /// The first of a run has `done` 0, and the last has `done` equal to `total`.
    Indexing {
        done: usize,
        total: usize,
    },
    Status(Status),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    Busy,
    Idle,
    /// Inference panicked with this message. The next edit starts it anew.
    Failed(String),
}

impl Workspace {
    pub fn new(settings: Settings, listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        let shared = Arc::new(Shared::new(Arc::new(Store::new(settings)), Box::new(listener)));
        worker::spawn("inference", &shared, worker::run);
        worker::spawn("indexer", &shared, indexer::run);
        Self(shared)
    }

    /// Sets the workspace folders, which are then indexed.
    pub fn set_roots(&self, roots: &[PathBuf]) {
        self.0.store.change_setup(|setup| setup.roots = roots.iter().map(|root| paths::normalise(root)).collect());
        self.reconfigure();
    }

    /// Replaces the editor's settings, and returns what is wrong with them.
    pub fn set_settings(&self, overrides: Value) -> Vec<String> {
        if self.0.store.setup().settings.overrides != overrides {
            self.0.store.change_setup(|setup| setup.settings.overrides = overrides);
            self.reconfigure();
        }
        self.0.store.setup().settings.problems()
    }

    /// Reads an editor's text, in time that grows with its size. `extension` is a hint for a file with no path.
    pub fn open(&self, path: Option<&Path>, extension: Option<&str>, version: i32, text: &str) -> FileId {
        let (store, path) = (&self.0.store, path.map(paths::normalise));
        let known = path.as_deref().and_then(|path| store.file_at(path));
        let file = match known.as_deref().filter(|it| it.holds_rdf && it.document.rope() == text) {
            Some(known) => File { problems: Vec::new(), ..known.clone() },
            None => {
                let origin = known.as_ref().map_or(Origin::Elsewhere, |known| known.origin);
                let given = Options { extension: extension.map(String::from), ..Options::default() };
                store.parse(path.as_deref(), origin, given, text)
            }
        };
        let file = store.add(File { version: Some(version), ..file }, |_| true);
        self.0.request(|work| {
            work.touch(file);
            work.has_disk_changed = true;
        });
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
    pub fn close(&self, file: FileId) {
        let store = &self.0.store;
        let path = store.file(file).and_then(|file| file.path.clone());
        store.change(file, |file| file.version = None);
        store.update(|state| {
            Arc::make_mut(&mut state.analyses).remove(&file);
            if path.is_none() {
                state.remove(file);
            }
        });
        self.0.request(|work| {
            work.open.retain(|&open| open != file);
            work.changed_paths.extend(path.map(|path| path.to_path_buf()));
            work.has_disk_changed = true;
        });
    }

    /// A file or folder was made, changed or deleted: RDF, `rdf-lsp.toml`, a catalog or `.gitignore`.
    pub fn file_changed(&self, path: &Path) {
        self.0.request(|work| {
            work.changed_paths.insert(paths::normalise(path));
            work.has_disk_changed = true;
        });
    }

    pub fn file_at(&self, path: &Path) -> Option<FileId> {
        self.0.store.file_at(&paths::normalise(path)).map(|file| file.id())
    }

    pub fn snapshot(&self, file: FileId) -> Option<Snapshot> {
        self.0.store.snapshot(file)
    }

    /// A snapshot of some file, for requests that name none.
    pub fn any_snapshot(&self) -> Option<Snapshot> {
        let state = self.0.store.state();
        let file = state.files().max_by_key(|file| (file.holds_rdf, file.version.is_some()))?.id();
        Snapshot::new(state, file)
    }

    /// Blocks until indexing and inference have caught up with all calls so far, and the listener has been told.
    pub fn wait(&self) {
        self.0.wait_until_caught_up();
    }

    /// Blocks until every file of the workspace folders has been read to its end, the large ones too. Rename and
    /// references call it before they take their snapshot.
    pub fn read_everything(&self) {
        indexer::read_everything(&self.0);
    }

    /// Downloads what `file` lacks, and blocks until that is done.
    pub fn fetch(&self, file: FileId, progress: &mut dyn FnMut(FetchProgress<'_>)) -> Vec<Fetched> {
        let _terms_stay = self.0.terms_in_use.read();
        let fetched = fetch::fetch(&Library::new(self.0.store.clone()), &[file], progress);
        self.0.request(|work| work.has_disk_changed = true);
        fetched
    }

    fn reconfigure(&self) {
        self.0.store.reconfigure();
        self.0.request(Work::rescan);
    }
}

impl Drop for Workspace {
    fn drop(&mut self) {
        self.0.request(|work| work.is_stopped = true);
    }
}
