//! The files that have been read, at one moment.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rdf_lsp_analysis::Analysis;
use rdf_lsp_model::{FileId, Finding, Term, Terms};
use rdf_lsp_reason::Closure;
use rdf_lsp_syntax::encoding::Encoding;
use rdf_lsp_syntax::{Document, Options};
use rustc_hash::FxHashMap;

use super::built_in::BuiltInFiles;
use super::projects::Projects;
use crate::config::Configuration;

/// A clone costs nothing.
#[derive(Clone)]
pub(crate) struct State {
    pub terms: Arc<Terms>,
    pub analyses: Arc<FxHashMap<FileId, Arc<Analysis>>>,
    pub empty_closure: Arc<Closure>,
    pub built_in: Arc<BuiltInFiles>,
    /// As they were last listed.
    pub projects: Arc<Projects>,
    files: Arc<Vec<Option<Arc<File>>>>,
}

#[derive(Clone)]
pub(crate) struct File {
    /// As it was reached, which gives its base IRI and its configuration.
    pub path: Option<Arc<Path>>,
    pub real_path: Option<Arc<Path>>,
    pub origin: Origin,
    pub version: Option<i32>,
    pub document: Document,
    pub encoding: Encoding,
    pub problems: Vec<Finding>,
    pub holds_rdf: bool,
    pub config: Arc<Configuration>,
    /// The classes and properties that it defines, once they are asked for. [`State::put`] forgets them.
    pub definitions: Arc<OnceLock<Vec<Term>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// Found in a folder of the project, or named by a command.
    Project,
    Elsewhere,
    Cache,
    /// A configuration or a catalog.
    Setup,
    /// Open under a second name, through a link.
    Duplicate,
    /// Open as a text that cannot be saved, such as an older revision.
    ReadOnly,
}

impl Origin {
    /// Whether the text is a second view of some file, which other files take no notice of.
    pub fn is_view(self) -> bool {
        matches!(self, Self::Duplicate | Self::ReadOnly)
    }
}

impl File {
    pub fn id(&self) -> FileId {
        self.document.file()
    }

    /// The file read anew, for other terms or another configuration.
    pub fn reread(&self, terms: &Arc<Terms>, config: Arc<Configuration>) -> File {
        let options = Options {
            limits: config.limits,
            ..self.document.options().clone()
        };
        let document = Document::new(terms.clone(), options, &self.document.rope().to_string());
        File {
            document,
            config,
            ..self.clone()
        }
    }

    /// Gives `later`, which may have been edited since this file was reread from it, this reading of its text.
    pub fn catch_up_into(&self, later: &mut File) {
        let mut document = self.document.clone();
        if document.rope() != later.document.rope() {
            document.set_text(&later.document.rope().to_string());
        }
        later.document = document;
    }

    /// Whether it is a configuration or a catalog.
    pub fn is_setup(&self) -> bool {
        self.origin == Origin::Setup
    }
}

impl State {
    pub fn new(terms: Arc<Terms>, cache: Option<PathBuf>) -> Self {
        let empty_closure = Arc::new(Closure::empty(terms.clone()));
        let built_in = Arc::new(BuiltInFiles::new(terms.clone(), cache));
        Self {
            terms,
            analyses: Arc::default(),
            empty_closure,
            built_in,
            projects: Arc::default(),
            files: Arc::default(),
        }
    }

    pub fn without_files(&self) -> Self {
        Self {
            files: Arc::default(),
            ..self.clone()
        }
    }

    pub fn file(&self, file: FileId) -> Option<&Arc<File>> {
        self.files.get(file.0 as usize)?.as_ref()
    }

    pub fn files(&self) -> impl Iterator<Item = &Arc<File>> {
        self.files.iter().flatten()
    }

    pub fn open_files(&self) -> impl Iterator<Item = &Arc<File>> {
        self.files().filter(|file| file.version.is_some())
    }

    pub fn put(&mut self, mut file: File) {
        file.definitions = Arc::default();
        let files = Arc::make_mut(&mut self.files);
        let index = file.id().0 as usize;
        if files.len() <= index {
            files.resize(index + 1, None);
        }
        files[index] = Some(Arc::new(file));
    }

    pub fn remove(&mut self, file: FileId) {
        if let Some(entry) = Arc::make_mut(&mut self.files).get_mut(file.0 as usize) {
            *entry = None;
        }
    }
}
