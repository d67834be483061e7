//! The files that have been read, and the configuration of each.

mod built_in;
mod files;
mod projects;
mod state;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering};

use dashmap::DashMap;
use parking_lot::{Mutex, RwLock};
use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{FileId, Finding};
use rdf_lsp_syntax::encoding::{self, Decoded, Encoding};
use rdf_lsp_syntax::{Document, Limits, Options};

pub(crate) use self::projects::Projects;
pub(crate) use self::state::{File, Origin, State};
use crate::config::Configuration;
use crate::disk::observations::Observations;
use crate::{CONFIG_FILE, Settings, cache, paths};

/// A larger file of the project is read only when it is opened or needed.
pub(crate) const LARGE_FILE_BYTES: u64 = 8 << 20;

/// A text with no path has the base of a file with this name in the current folder.
const UNNAMED: &str = "untitled";

/// No lock here is held while a file is read.
pub(crate) struct Store {
    state: Mutex<State>,
    pub observations: Observations,
    /// By real path.
    ids: DashMap<PathBuf, FileId>,
    next_id: AtomicU32,
    /// How much the table of terms has grown by reading whole files, as against edits.
    pub bytes_of_read_terms: AtomicUsize,
    setup: RwLock<Arc<Setup>>,
    /// By folder; and by configuration file, what that file alone sets.
    configs: DashMap<PathBuf, Arc<Configuration>>,
}

#[derive(Clone)]
pub(crate) struct Setup {
    pub settings: Settings,
    pub roots: Vec<PathBuf>,
    pub cache: Option<PathBuf>,
    /// Whether the editor reports changes in the roots.
    pub is_watched_by_editor: bool,
}

impl Store {
    pub fn new(settings: Settings, observations: Observations) -> Self {
        let setup = Setup {
            cache: settings.cache_folder(),
            settings,
            roots: Vec::new(),
            is_watched_by_editor: false,
        };
        Self {
            state: Mutex::new(State::new(Arc::default(), setup.cache.clone())),
            observations,
            ids: DashMap::new(),
            next_id: AtomicU32::new(0),
            bytes_of_read_terms: AtomicUsize::new(0),
            setup: RwLock::new(Arc::new(setup)),
            configs: DashMap::new(),
        }
    }

    pub fn serves_editor(&self) -> bool {
        self.observations.is_recording()
    }

    pub fn state(&self) -> State {
        self.state.lock().clone()
    }

    pub fn update<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        change(&mut self.state.lock())
    }

    pub fn file(&self, file: FileId) -> Option<Arc<File>> {
        self.state.lock().file(file).cloned()
    }

    pub fn snapshot(&self, file: FileId) -> Option<Snapshot> {
        Snapshot::new(Arc::new(self.state()), file)
    }

    pub fn setup(&self) -> Arc<Setup> {
        self.setup.read().clone()
    }

    pub fn change_setup(&self, change: impl FnOnce(&mut Setup)) {
        change(Arc::make_mut(&mut self.setup.write()));
        self.forget_configs();
    }

    pub fn set_watched_by_editor(&self, is_watched: bool) {
        Arc::make_mut(&mut self.setup.write()).is_watched_by_editor = is_watched;
    }

    /// Whether `path` has been read as a configuration.
    pub fn is_config(&self, path: &Path) -> bool {
        self.configs.contains_key(path)
    }

    pub fn is_named_by_a_config(&self, path: &Path) -> bool {
        self.configs
            .iter()
            .any(|config| config.named_paths().any(|named| named == path))
    }

    pub fn forget_configs(&self) {
        self.configs.clear();
    }

    /// The id of the file that a normalised path leads to.
    pub fn id(&self, path: &Path) -> FileId {
        self.id_at_real_path(Some(&paths::real(path)))
    }

    /// A new id for no path.
    fn id_at_real_path(&self, real_path: Option<&Path>) -> FileId {
        let new_id = || FileId(self.next_id.fetch_add(1, Ordering::Relaxed));
        real_path.map_or_else(new_id, |path| {
            *self.ids.entry(path.into()).or_insert_with(new_id)
        })
    }

    pub fn file_at(&self, path: &Path) -> Option<Arc<File>> {
        self.file_at_real_path(&paths::real(path))
    }

    pub fn file_at_real_path(&self, real_path: &Path) -> Option<Arc<File>> {
        let file = *self.ids.get(real_path)?;
        self.file(file)
    }

    /// From now on `file` is what the path leads to.
    pub fn claim_path(&self, real_path: &Path, file: FileId) {
        self.ids.insert(real_path.into(), file);
    }

    pub fn release_path(&self, file: &File) {
        if let Some(real_path) = file.real_path.as_deref() {
            self.ids
                .remove_if(real_path, |_, &holder| holder == file.id());
        }
    }

    /// The file at `path`, which is read if it has not been.
    pub fn load(&self, path: &Path, origin: Origin) -> io::Result<FileId> {
        let read =
            || io::Result::Ok(self.add(self.read(path, origin, Options::default())?, |_| false));
        let file = match self.file_at(path) {
            Some(known) => {
                self.observations.note(path);
                known.id()
            }
            None => self.observations.while_reading(path, read)?,
        };
        // Another thread may have added it meanwhile, as an import.
        if origin == Origin::Project
            && self
                .file(file)
                .is_some_and(|known| known.origin == Origin::Elsewhere)
        {
            self.change(file, |file| file.origin = origin);
        }
        Ok(file)
    }

    /// Reads a file from disk without adding it. `given` may set its syntax and base.
    pub fn read(&self, path: &Path, origin: Origin, given: Options) -> io::Result<File> {
        let metadata = std::fs::metadata(path)?;
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let too_large = self
            .config_for(Some(path))
            .limits
            .check_size(metadata.len());
        let holds_rdf = too_large.is_none();
        let mut decoded = encoding::decode(if holds_rdf {
            std::fs::read(path)?
        } else {
            Vec::new()
        });
        decoded.error = too_large.or(decoded.error);
        Ok(File {
            holds_rdf,
            ..self.parse_decoded(Some(path), origin, given, decoded)
        })
    }

    pub fn parse_decoded(
        &self,
        path: Option<&Path>,
        origin: Origin,
        given: Options,
        decoded: Decoded,
    ) -> File {
        let file = self.parse(path, origin, given, &decoded.text);
        File {
            encoding: decoded.encoding,
            problems: decoded.error.into_iter().collect(),
            ..file
        }
    }

    /// Reads a text without adding it.
    pub fn parse(&self, path: Option<&Path>, origin: Origin, given: Options, text: &str) -> File {
        let is_cached = self.is_cached(path);
        let origin = self.origin_at(path, origin);
        let base = given
            .base
            .or_else(|| cache::base_of_cached(path.filter(|_| is_cached)?));
        self.parse_with(
            self.config_for(path),
            path,
            origin,
            Options { base, ..given },
            text,
        )
    }

    /// `origin`, unless the path is in the cache.
    pub fn origin_at(&self, path: Option<&Path>, origin: Origin) -> Origin {
        if self.is_cached(path) && !origin.is_view() {
            Origin::Cache
        } else {
            origin
        }
    }

    fn is_cached(&self, path: Option<&Path>) -> bool {
        path.zip(self.setup().cache.as_ref())
            .is_some_and(|(path, cache)| path.starts_with(cache))
    }

    /// Adds `file`, unless its id has an entry that `replaces` wants to keep.
    pub fn add(&self, mut file: File, replaces: impl Fn(&File) -> bool) -> FileId {
        let id = file.id();
        loop {
            let mut state = self.state.lock();
            if state.file(id).is_some_and(|known| !replaces(known)) {
                return id;
            }
            if Arc::ptr_eq(&state.terms, file.document.terms()) {
                state.put(file);
                return id;
            }
            let terms = state.terms.clone();
            drop(state);
            file = file.reread(&terms, file.config.clone());
        }
    }

    /// `change` runs under the lock, and so must be quick.
    pub fn change(&self, file: FileId, change: impl FnOnce(&mut File)) {
        self.update(|state| {
            if let Some(mut file) = state.file(file).map(|file| File::clone(file)) {
                change(&mut file);
                state.put(file);
            }
        });
    }

    pub fn remove_unless_open(&self, file: FileId) {
        self.update(|state| {
            if state.file(file).is_some_and(|file| file.version.is_none()) {
                state.remove(file);
            }
        });
    }

    /// Does a step of what edits have left, outside the lock. False if there was nothing to do.
    pub fn settle_step(&self, file: FileId) -> bool {
        let Some(before) = self.file(file).filter(|file| !file.document.is_settled()) else {
            return false;
        };
        let mut document = before.document.clone();
        document.settle_step();
        self.change(file, |file| {
            if file.document.is_same(&before.document) {
                file.document = document;
            }
        });
        true
    }

    /// Gives every file the configuration that now applies to it.
    pub fn reconfigure(&self) {
        let state = self.state();
        let files = state.files().filter(|file| !file.is_setup());
        let configs: Vec<_> = files
            .map(|file| (file.id(), self.config_for(file.path.as_deref())))
            .collect();
        drop(state);
        for (file, config) in configs {
            self.change(file, |file| file.config = config);
        }
    }

    /// Keeps a configuration or catalog with what is wrong in it, so that it can be shown like any other file.
    pub fn add_setup_file(&self, path: &Path, text: &str, problems: Vec<Finding>) {
        let file = self.parse_with(
            Arc::default(),
            Some(path),
            Origin::Setup,
            Options::default(),
            text,
        );
        self.add(
            File {
                problems,
                holds_rdf: false,
                ..file
            },
            |known| known.version.is_none(),
        );
    }

    /// The workspace folder that holds `path`.
    pub fn root_of(&self, path: &Path) -> Option<PathBuf> {
        let setup = self.setup();
        setup
            .roots
            .iter()
            .filter(|root| path.starts_with(root))
            .max_by_key(|root| root.as_os_str().len())
            .cloned()
    }

    pub fn without_excluded(&self, mut files: Vec<PathBuf>) -> Vec<PathBuf> {
        files.retain(|file| !self.config_for(Some(file)).excludes(file));
        files
    }

    pub fn config_for(&self, path: Option<&Path>) -> Arc<Configuration> {
        let setup = self.setup();
        let current = || paths::normalise(Path::new("."));
        let default_folder = || setup.roots.first().cloned().unwrap_or_else(current);
        let folder = path
            .and_then(Path::parent)
            .map_or_else(default_folder, Path::to_path_buf);
        if let Some(config) = self.configs.get(&folder) {
            return config.clone();
        }
        let codes = setup.settings.codes;
        let mut config = match self.config_file_for(&folder) {
            Some(file) => self.read_config(&file, codes),
            None => Configuration::new(codes),
        };
        config.override_with(
            &setup.settings.overrides,
            &self.root_of(&folder).unwrap_or_else(default_folder),
        );
        self.configs
            .entry(folder)
            .or_insert(Arc::new(config))
            .clone()
    }

    /// The file that configures those of a folder.
    pub fn config_file_for(&self, folder: &Path) -> Option<PathBuf> {
        if let Some(given) = &self.setup().settings.config_file {
            return Some(paths::normalise(given));
        }
        let mut nearest_first = folder.ancestors().map(|it| it.join(CONFIG_FILE));
        nearest_first.find(|file| self.finds_file(file))
    }

    /// Whether there is a file at `path`. From now on it is noticed if that changes.
    pub fn finds_file(&self, path: &Path) -> bool {
        self.observations.note(path);
        path.is_file()
    }

    fn read_config(
        &self,
        file: &Path,
        codes: Option<&'static [rdf_lsp_model::Code]>,
    ) -> Configuration {
        if let Some(config) = self.configs.get(file) {
            return Configuration::clone(&config);
        }
        self.observations.note(file);
        let (text, unreadable) = read_setup_file(file);
        let (config, mut problems) =
            Configuration::read(&text, file.parent().unwrap_or(file), codes);
        for path in config.named_paths() {
            self.observations.note(path);
        }
        problems.extend(unreadable);
        self.add_setup_file(file, &text, problems);
        self.configs.insert(file.into(), Arc::new(config.clone()));
        config
    }

    fn parse_with(
        &self,
        config: Arc<Configuration>,
        path: Option<&Path>,
        origin: Origin,
        given: Options,
        text: &str,
    ) -> File {
        let real_path = path.map(paths::real);
        let options = Options {
            file: self.id_at_real_path(real_path.as_deref().filter(|_| !origin.is_view())),
            syntax: given.syntax,
            extension: path
                .and_then(Path::extension)
                .map(|it| it.to_string_lossy().into())
                .or(given.extension),
            base: given.base.or_else(|| {
                Some(paths::to_iri(
                    path.unwrap_or(&paths::normalise(Path::new(UNNAMED))),
                ))
            }),
            limits: config.limits,
        };
        let terms = self.state.lock().terms.clone();
        let bytes_before = terms.bytes();
        let document = Document::new(terms.clone(), options, text);
        self.bytes_of_read_terms
            .fetch_add(terms.bytes() - bytes_before, Ordering::Relaxed);
        File {
            path: path.map(Arc::from),
            real_path: real_path.map(Arc::from),
            origin,
            version: None,
            document,
            encoding: Encoding::default(),
            problems: Vec::new(),
            holds_rdf: true,
            config,
            definitions: Arc::default(),
        }
    }
}

/// The text of a configuration or catalog, and why it could not be read.
pub(crate) fn read_setup_file(path: &Path) -> (String, Option<Finding>) {
    let read = || {
        let metadata = std::fs::metadata(path)?;
        let limits = Limits {
            file_megabytes: 64,
            ..Limits::default()
        };
        if !metadata.is_file() || limits.check_size(metadata.len()).is_some() {
            return Err(io::Error::other(
                "it is not a regular file of at most 64 MB",
            ));
        }
        std::fs::read(path)
    };
    match read().map(encoding::decode) {
        Ok(decoded) => (decoded.text, decoded.error),
        Err(error) => {
            let message = format!("this file cannot be read: {error}");
            (
                String::new(),
                Some(Finding::new(
                    rdf_lsp_model::Code::InvalidConfig,
                    Default::default(),
                    message,
                )),
            )
        }
    }
}
