use std::any::Any;
use std::path::Path;
use std::sync::Arc;

use parking_lot::MutexGuard;
use rdf_lsp_model::{FileId, FileSpan, Finding, Span, Terms, TextEdit, Triple};
use rdf_lsp_reason::Closure;
use rdf_lsp_syntax::Document;
use rdf_lsp_syntax::encoding::Encoding;

use crate::projects::Projects;
use crate::store::{File, Origin, State};
use crate::{Analysis, Config, FileGraph, Scope, built_in, catalog, config};
use rdf_lsp_vocabulary::Vocabulary;

/// One file and the workspace around it, at one moment. It is cheap to take and to clone, and never changes.
#[derive(Clone)]
pub struct Snapshot {
    state: State,
    file: Arc<File>,
    analysis: Option<Arc<Analysis>>,
}

impl Snapshot {
    pub fn terms(&self) -> &Arc<Terms> {
        &self.state.terms
    }

    pub fn file(&self) -> FileId {
        self.file.id()
    }

    /// `None` for an untitled buffer and for standard input.
    pub fn path(&self) -> Option<&Path> {
        self.file.path.as_deref()
    }

    /// The editor's version of the text, if an editor has the file open.
    pub fn version(&self) -> Option<i32> {
        self.file.version
    }

    /// The latest text.
    pub fn document(&self) -> &Document {
        &self.file.document
    }

    /// How the file was saved, if it was read from disk.
    pub fn encoding(&self) -> Encoding {
        self.file.encoding
    }

    /// What is wrong with the file apart from its statements: its size or encoding, or a bad key of a configuration.
    pub fn problems(&self) -> &[Finding] {
        &self.file.problems
    }

    /// False for a configuration, a catalog and a file that is too large to read: they have only [`Self::problems`].
    pub fn holds_rdf(&self) -> bool {
        self.file.holds_rdf
    }

    pub fn config(&self) -> &Arc<Config> {
        &self.file.config
    }

    /// What inference last published for the file. It may be of an earlier text.
    pub fn analysis(&self) -> Option<&Arc<Analysis>> {
        self.analysis.as_ref()
    }

    /// Whether the analysis is of the latest text of every file in scope.
    pub fn is_current(&self) -> bool {
        self.analysis.as_ref().is_some_and(|analysis| {
            let is_latest = |analysed: &Document| {
                self.document_of(analysed.file())
                    .is_some_and(|it| it.is_same(analysed))
            };
            Arc::ptr_eq(&analysis.config, &self.file.config)
                && analysis
                    .scope()
                    .files()
                    .iter()
                    .all(|file| is_latest(file.document()))
        })
    }

    /// What follows from the scope. It is empty until the first analysis.
    pub fn closure(&self) -> &Closure {
        self.analysis
            .as_ref()
            .map_or(&self.state.empty_closure, |analysis| analysis.closure())
    }

    /// The latest text of the files that the document is reasoned with, itself first.
    pub fn scope(&self) -> impl Iterator<Item = &Document> {
        let files = self
            .analysis
            .iter()
            .flat_map(|analysis| analysis.scope().files());
        let others = files
            .map(|file| file.id())
            .filter(|&file| file != self.file());
        std::iter::once(self.document()).chain(others.filter_map(|file| self.document_of(file)))
    }

    /// Every RDF document that has been read, in scope or not, in the order of their paths.
    pub fn documents(&self) -> impl Iterator<Item = &Document> {
        let mut files: Vec<_> = self
            .entries()
            .filter(|file| file.holds_rdf && self.stands_for_itself(file))
            .collect();
        files.sort_by_key(|file| &file.path);
        files.into_iter().map(|file| &file.document)
    }

    pub fn document_of(&self, file: FileId) -> Option<&Document> {
        self.entry(file)
            .map(|file| &file.document)
            .or_else(|| self.state.built_in.document(file))
    }

    pub fn path_of(&self, file: FileId) -> Option<&Path> {
        self.entry(file).map_or_else(
            || self.state.built_in.path(file),
            |file| file.path.as_deref(),
        )
    }

    /// A built-in vocabulary as a read-only file, which [`Self::document_of`] reads and [`Self::path_of`] writes.
    pub fn built_in_file(&self, vocabulary: &Vocabulary) -> FileId {
        built_in::id_of(vocabulary)
    }

    pub fn version_of(&self, file: FileId) -> Option<i32> {
        self.entry(file)?.version
    }

    /// Whether the file is the user's to change from here: open or in this file's project, and not a download.
    pub fn is_editable(&self, file: FileId) -> bool {
        let Some(file) = self.entry(file).filter(|file| self.stands_for_itself(file)) else {
            return false;
        };
        let is_of_another_project = |path: &Path| {
            let projects = self.projects();
            !projects.is_empty() && !projects.shares_project(self.path(), path)
        };
        match file.origin {
            Origin::Project => {
                file.version.is_some() || !file.path.as_deref().is_some_and(is_of_another_project)
            }
            Origin::Elsewhere | Origin::Duplicate => file.version.is_some(),
            Origin::Cache | Origin::Setup | Origin::ReadOnly => false,
        }
    }

    /// Whether an editor shows the text and cannot save it, as with an older revision.
    pub fn is_read_only(&self) -> bool {
        self.file.origin == Origin::ReadOnly
    }

    /// Whether the file is in the cache.
    pub fn is_download(&self, file: FileId) -> bool {
        self.entry(file)
            .is_some_and(|file| file.origin == Origin::Cache)
    }

    /// The same moment, seen from another file.
    pub fn for_file(&self, file: FileId) -> Option<Snapshot> {
        Snapshot::new(self.state.clone(), file)
    }

    /// The latest text, read to its end, with an analysis of its own graph in which nothing is inferred. It is for
    /// answers that depend on the text alone, and must neither wait for inference nor use an earlier text.
    pub fn alone(&self) -> Snapshot {
        let mut document = self.document().clone();
        document.settle();
        let earlier = self
            .analysis
            .as_ref()
            .map(|analysis| analysis.scope().own());
        let graph =
            match earlier.filter(|own| Arc::ptr_eq(own.document().terms(), document.terms())) {
                Some(own) => own.updated(document.clone()),
                None => FileGraph::new(document.clone()),
            };
        let analysis = Analysis {
            scope: Scope::alone(graph),
            config: self.file.config.clone(),
            closure: Closure::clone(&self.state.empty_closure),
            conclusions: Arc::default(),
            validation: Default::default(),
            is_shared: false,
        };
        let file = File {
            document,
            memory: Arc::default(),
            ..File::clone(&self.file)
        };
        Snapshot {
            state: self.state.clone(),
            file: Arc::new(file),
            analysis: Some(Arc::new(analysis)),
        }
    }

    /// Where the files in scope assert `triple`: the span of each object, this file's first. If none does,
    /// where a built-in vocabulary in scope does.
    pub fn places_of(&self, triple: Triple) -> Vec<FileSpan> {
        let places = |document: &Document| -> Vec<FileSpan> {
            let spans = document
                .statements_of(triple)
                .map(|statement| statement.object.span);
            spans
                .map(|span| FileSpan {
                    file: document.file(),
                    span,
                })
                .collect()
        };
        let in_files: Vec<_> = self.scope().flat_map(places).collect();
        if !in_files.is_empty() {
            return in_files;
        }
        let subject = self.terms().as_iri(triple.subject).unwrap_or_default();
        let vocabularies = self
            .analysis
            .iter()
            .flat_map(|analysis| analysis.scope().vocabularies());
        let of_subject =
            vocabularies.filter(|vocabulary| subject.starts_with(vocabulary.namespace));
        of_subject
            .filter_map(|vocabulary| self.document_of(built_in::id_of(vocabulary)))
            .flat_map(places)
            .collect()
    }

    /// A place that outlives the snapshot, where lints keep what lets them skip the unchanged part of the file.
    pub fn memory(&self) -> MutexGuard<'_, Option<Box<dyn Any + Send>>> {
        self.file.memory.lock()
    }

    /// The edits that make the project's catalogs and configurations map `new` to the file that they give for `old`.
    pub fn edits_of_mappings(&self, old: &str, new: &str) -> Vec<(FileId, Vec<TextEdit>)> {
        let mut all = Vec::new();
        for file in self.entries().filter(|file| file.is_setup()) {
            let Some(path) = file.path.as_deref() else {
                continue;
            };
            let is_above = self
                .path()
                .zip(path.parent())
                .is_some_and(|(own, folder)| own.starts_with(folder));
            if !is_above && !self.projects().shares_project(self.path(), path) {
                continue;
            }
            let text = file.document.rope().to_string();
            let mut edits = Vec::new();
            for range in catalog::entries_naming(&text, old) {
                edits.push(TextEdit::replace(
                    Span::from(range),
                    new.replace('&', "&amp;").replace('\'', "&apos;"),
                ));
            }
            for span in config::imports_naming(&text, old) {
                edits.push(TextEdit::replace(span, format!("\"{new}\"")));
            }
            if !edits.is_empty() {
                all.push((file.id(), edits));
            }
        }
        all
    }

    pub(crate) fn projects(&self) -> &Projects {
        &self.state.projects
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &File> {
        self.state.files().map(|file| &**file)
    }

    /// Of several texts of one file, the one that this snapshot is of counts, and else the first that was opened.
    fn stands_for_itself(&self, file: &File) -> bool {
        let is_own_file = file.real_path.is_some() && file.real_path == self.file.real_path;
        file.id() == self.file() || !file.origin.is_view() && !is_own_file
    }

    pub(crate) fn new(state: State, file: FileId) -> Option<Self> {
        let analysis = state.analyses.get(&file).cloned();
        Some(Self {
            file: state.file(file)?.clone(),
            analysis,
            state,
        })
    }

    pub(crate) fn with_analysis(self, analysis: Arc<Analysis>) -> Self {
        Self {
            analysis: Some(analysis),
            ..self
        }
    }

    pub(crate) fn entry(&self, file: FileId) -> Option<&File> {
        self.state.file(file).map(|file| &**file)
    }
}
