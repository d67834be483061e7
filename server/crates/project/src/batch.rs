//! The workspace of one command: no worker, and each call does its work before it returns.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rdf_lsp_analysis::{Analyser, Analysis, Job, Outcome, Scope, Snapshot};
use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Cancel, FileId, Triple};
use rdf_lsp_syntax::{Options, encoding};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::disk::listing::{self, Search};
use crate::disk::observations::Observations;
use crate::library::Library;
use crate::store::{Origin, Store};
use crate::{FetchProgress, Fetched, Settings, fetch, paths};

/// Its methods may be called from many threads.
pub struct Batch {
    store: Arc<Store>,
    pub(crate) library: Library,
    analyser: Analyser,
}

#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {source}", path.display())]
pub struct OpenError {
    pub path: PathBuf,
    pub source: std::io::Error,
}

impl Batch {
    pub fn new(settings: Settings) -> Self {
        let store = Arc::new(Store::new(settings, Observations::default()));
        Self {
            library: Library::new(store.clone()),
            store,
            analyser: Analyser::default(),
        }
    }

    /// Has imports and vocabularies looked for in `folder`.
    pub fn add_project(&self, folder: &Path) {
        let root = paths::normalise(folder);
        if self.store.root_of(&root).is_none() {
            self.store.change_setup(|setup| setup.roots.push(root));
        }
    }

    /// The file that has been read from `path`.
    pub fn file_at(&self, path: &Path) -> Option<FileId> {
        self.store
            .file_at(&paths::normalise(path))
            .map(|file| file.id())
    }

    /// The files that a command's argument stands for, spelt as it is: itself, or the RDF files of a folder that are
    /// not hidden, ignored by git or excluded.
    pub fn files_of(&self, argument: &Path) -> Vec<PathBuf> {
        if !argument.is_dir() {
            return vec![argument.into()];
        }
        self.add_project(&paths::project_of(&paths::normalise(argument).join("file")));
        self.search(argument, Search::ARGUMENT)
    }

    /// The files of a folder that would be among [`Self::files_of`], were their syntax read.
    pub fn unread_files_of(&self, folder: &Path) -> Vec<PathBuf> {
        let search = Search {
            wants: listing::has_unread_extension,
            ..Search::ARGUMENT
        };
        self.search(folder, search)
    }

    fn search(&self, argument: &Path, search: Search) -> Vec<PathBuf> {
        let folder = paths::normalise(argument);
        let found = search.run(&folder, &self.store.observations).files;
        let files = listing::without_repeats(self.store.without_excluded(found));
        files
            .iter()
            .map(|file| argument.join(file.strip_prefix(&folder).unwrap_or(file)))
            .collect()
    }

    /// Whether the configuration that applies to `path` excludes it.
    pub fn excludes(&self, path: &Path) -> bool {
        self.store
            .without_excluded(vec![paths::normalise(path)])
            .is_empty()
    }

    /// Every file that has been read so far, with imports, shapes, configurations and catalogs.
    pub fn files_read(&self) -> Vec<Snapshot> {
        self.store
            .state()
            .files()
            .map(|file| self.snapshot(file.id()))
            .collect()
    }

    /// `files` with their imports, vocabularies and shapes, which are read if they have not been.
    pub fn files_in_scope(&self, files: &[FileId]) -> FxHashSet<FileId> {
        let mut found = FxHashSet::default();
        for scope in files
            .iter()
            .filter_map(|&file| Scope::of(file, &self.library))
        {
            found.extend(
                scope
                    .files()
                    .iter()
                    .chain(scope.shape_files())
                    .map(|file| file.id()),
            );
        }
        found
    }

    /// Reads files in parallel, with the syntax and base of the settings. Open all files before analysing any.
    pub fn open_all(&self, files: &[PathBuf]) -> Vec<Result<FileId, OpenError>> {
        // Ids then do not depend on which thread is first.
        files
            .iter()
            .for_each(|path| _ = self.store.id(&paths::normalise(path)));
        files.par_iter().map(|path| self.open(path)).collect()
    }

    /// Reads a file, or reads it again after it was written.
    pub fn open(&self, path: &Path) -> Result<FileId, OpenError> {
        let read = || {
            let normal = paths::normalise(path);
            // A pipe, as of a shell's `<(…)`, may be named on the command line and nowhere else.
            if path
                .metadata()
                .is_ok_and(|it| !it.is_file() && !it.is_dir())
            {
                return Ok(self.open_bytes(
                    Some(&normal),
                    self.read_within_limit(std::fs::File::open(path)?)?,
                ));
            }
            Ok(self.store.add(
                self.store.read(&normal, Origin::Project, self.given())?,
                |_| true,
            ))
        };
        read().map_err(|source| OpenError {
            path: path.into(),
            source,
        })
    }

    /// Reads standard input, or the like.
    pub fn open_stream(&self, stream: impl std::io::Read) -> std::io::Result<FileId> {
        Ok(self.open_bytes(None, self.read_within_limit(stream)?))
    }

    /// Gives an opened file the text that it has been saved with.
    pub fn set_text(&self, file: FileId, text: &str) {
        let Some(mut document) = self.store.file(file).map(|file| file.document.clone()) else {
            return;
        };
        document.set_text(text);
        document.settle();
        self.store.change(file, |file| file.document = document);
    }

    /// The file without an analysis, which is all that converting and formatting need.
    pub fn snapshot(&self, file: FileId) -> Snapshot {
        self.store
            .snapshot(file)
            .expect("a batch keeps every file that it has opened")
    }

    /// The `rdf:type` triples of what the file imports, the nearer imports first.
    pub fn imported_types(&self, file: FileId) -> Vec<Triple> {
        let Some(scope) = Scope::of(file, &self.library) else {
            return Vec::new();
        };
        let imports = scope.imports_closure()[1..].iter();
        imports
            .flat_map(|import| import.graph().with_predicate(rdf::TYPE))
            .collect()
    }

    /// The file with the analysis of its scope, and all that findings need.
    pub fn analysed(&self, file: FileId) -> Snapshot {
        self.with_analysis(file, self.library.scope(file))
    }

    /// The first file, with an analysis of the union of all their scopes.
    pub fn analysed_together(&self, files: &[FileId]) -> Snapshot {
        let scopes: Vec<Scope> = files
            .iter()
            .filter_map(|&file| Scope::of(file, &self.library))
            .collect();
        self.with_analysis(files[0], Scope::union(&scopes))
    }

    fn with_analysis(&self, file: FileId, scope: Option<Scope>) -> Snapshot {
        let snapshot = self.snapshot(file);
        let Some(scope) = scope else {
            return snapshot;
        };
        self.library.log(&scope);
        let config = self.snapshot(scope.own().id()).config().clone();
        let analysis = self.analyser.analyse(scope, &config, &Cancel::default());
        snapshot.with_analysis(analysis.expect("nobody can cancel it"))
    }

    /// Calls `visit` with each of the distinct `files` analysed, in parallel, and returns the results in their order.
    ///
    /// An analysis may be shared, which is enough to find faults but not to list inferences.
    pub fn map_analysed<T: Send>(
        &self,
        files: &[FileId],
        visit: impl Fn(Snapshot) -> T + Sync,
    ) -> Vec<T> {
        files
            .par_iter()
            .for_each(|&file| _ = self.library.graph(file));
        let subject = |&file: &FileId| {
            let scope = self.library.scope(file)?;
            self.library.log(&scope);
            Some((scope, self.snapshot(file).config().clone()))
        };
        let subjects: Vec<_> = files.par_iter().filter_map(subject).collect();
        let jobs = Job::plan(subjects);
        let mut results: FxHashMap<FileId, T> = self.run(jobs, &visit).into_iter().collect();
        let result = |file| {
            results
                .remove(file)
                .unwrap_or_else(|| visit(self.snapshot(*file)))
        };
        files.iter().map(result).collect()
    }

    fn run<T: Send>(
        &self,
        jobs: Vec<Job>,
        visit: &(dyn Fn(Snapshot) -> T + Sync),
    ) -> Vec<(FileId, T)> {
        let visit_file = |analysis: Analysis| {
            let file = analysis.document().file();
            (file, visit(self.snapshot(file).with_analysis(analysis)))
        };
        let run_job = |job| match self
            .analyser
            .run(job, &Cancel::default())
            .expect("nobody can cancel it")
        {
            Outcome::Analysed(analyses) => analyses.into_par_iter().map(visit_file).collect(),
            Outcome::Divided(jobs) => self.run(jobs, visit),
        };
        jobs.into_par_iter()
            .with_max_len(1)
            .flat_map_iter(run_job)
            .collect()
    }

    /// The configurations and catalogs that have been read and have problems.
    pub fn faulty_setup_files(&self) -> Vec<Snapshot> {
        let state = self.store.state();
        let mut files: Vec<_> = state
            .files()
            .filter(|file| file.is_setup() && !file.problems.is_empty())
            .collect();
        files.sort_by_key(|file| &file.path);
        files
            .into_iter()
            .map(|file| self.snapshot(file.id()))
            .collect()
    }

    /// Downloads the imports and vocabularies that `files` lack.
    pub fn fetch(
        &self,
        files: &[FileId],
        progress: &mut dyn FnMut(FetchProgress<'_>),
    ) -> Vec<Fetched> {
        fetch::fetch(&self.library, files, false, progress)
    }

    /// As [`Self::fetch`], and downloads again what `files` take from the cache.
    pub fn refresh_downloads(
        &self,
        files: &[FileId],
        progress: &mut dyn FnMut(FetchProgress<'_>),
    ) -> Vec<Fetched> {
        fetch::fetch(&self.library, files, true, progress)
    }

    fn open_bytes(&self, path: Option<&Path>, bytes: Vec<u8>) -> FileId {
        let file =
            self.store
                .parse_decoded(path, Origin::Project, self.given(), encoding::decode(bytes));
        self.store.add(file, |_| true)
    }

    /// It stops just past the size limit, which the document then reports.
    fn read_within_limit(&self, stream: impl std::io::Read) -> std::io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let limit = u64::from(self.store.config_for(None).limits.file_megabytes) << 20;
        std::io::Read::read_to_end(&mut stream.take(limit + 16), &mut bytes)?;
        Ok(bytes)
    }

    fn given(&self) -> Options {
        let setup = self.store.setup();
        Options {
            syntax: setup.settings.syntax,
            base: setup.settings.base.clone(),
            ..Options::default()
        }
    }
}
