//! One file and the others around it, at one moment. This is all that a feature sees.

use std::path::Path;
use std::sync::Arc;

use rdf_lsp_model::{FileId, FileSpan, Finding, Term, Terms, TextEdit, Triple};
use rdf_lsp_reason::{Closure, Inferred};
use rdf_lsp_syntax::Document;
use rdf_lsp_syntax::encoding::Encoding;
use rdf_lsp_vocabulary::Vocabulary;
use rustc_hash::FxHashSet;

use crate::{Analysis, Config, FileGraph, Scope};

/// It is cheap to take and to clone, and never changes.
#[derive(Clone)]
pub struct Snapshot {
    files: Arc<dyn Files>,
    source: Arc<Source>,
    analysis: Option<Arc<Analysis>>,
}

/// A file as it was read. [`Snapshot`] has a method for each field.
#[derive(Clone)]
pub struct Source {
    pub document: Document,
    pub encoding: Encoding,
    pub problems: Vec<Finding>,
    pub holds_rdf: bool,
    pub is_read_only: bool,
    pub keeps_layout: bool,
    pub config: Arc<Config>,
}

/// The files of a project at one moment. Each method serves the like-named one of [`Snapshot`], whose file is `from`.
pub trait Files: Send + Sync {
    fn terms(&self) -> &Arc<Terms>;
    fn empty_closure(&self) -> &Closure;
    fn source_of(&self, file: FileId) -> Option<Source>;
    fn analysis_of(&self, file: FileId) -> Option<Arc<Analysis>>;
    fn document_of(&self, file: FileId) -> Option<&Document>;
    fn path_of(&self, file: FileId) -> Option<&Path>;
    fn address_of(&self, file: FileId) -> Option<String>;
    fn version_of(&self, file: FileId) -> Option<i32>;
    fn built_in_file(&self, vocabulary: &Vocabulary) -> FileId;
    fn is_download(&self, file: FileId) -> bool;
    fn documents(&self, from: FileId) -> Vec<&Document>;
    fn definitions_of(&self, file: FileId) -> &[Term];
    fn is_editable(&self, from: FileId, file: FileId) -> bool;
    fn edits_of_mappings(&self, from: FileId, old: &str, new: &str)
    -> Vec<(FileId, Vec<TextEdit>)>;
}

impl Snapshot {
    pub fn new(files: Arc<dyn Files>, file: FileId) -> Option<Self> {
        Some(Self {
            source: Arc::new(files.source_of(file)?),
            analysis: files.analysis_of(file),
            files,
        })
    }

    pub fn with_analysis(self, analysis: Analysis) -> Self {
        Self {
            analysis: Some(Arc::new(analysis)),
            ..self
        }
    }

    /// The same moment, had the file this text.
    pub fn with_document(&self, document: Document) -> Self {
        Self {
            source: Arc::new(Source {
                document,
                ..Source::clone(&self.source)
            }),
            ..self.clone()
        }
    }

    /// The same moment, seen from another file.
    pub fn for_file(&self, file: FileId) -> Option<Snapshot> {
        Self::new(self.files.clone(), file)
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
        self.with_document(document).with_analysis(Analysis {
            completeness: crate::Completeness::NotTried,
            scope: Scope::alone(Arc::new(graph)),
            config: self.config().clone(),
            closure: self.files.empty_closure().clone(),
            conclusions: Arc::default(),
            validation: Default::default(),
            is_shared: false,
            without_borrowed: None,
        })
    }

    pub fn terms(&self) -> &Arc<Terms> {
        self.files.terms()
    }

    pub fn file(&self) -> FileId {
        self.document().file()
    }

    /// `None` for an untitled buffer and for standard input.
    pub fn path(&self) -> Option<&Path> {
        self.path_of(self.file())
    }

    /// The editor's version of the text, if an editor has the file open.
    pub fn version(&self) -> Option<i32> {
        self.version_of(self.file())
    }

    /// The latest text.
    pub fn document(&self) -> &Document {
        &self.source.document
    }

    /// How the file was saved, if it was read from disk.
    pub fn encoding(&self) -> Encoding {
        self.source.encoding
    }

    /// What is wrong with the file apart from its statements: its size or encoding, or a bad key of a configuration.
    pub fn problems(&self) -> &[Finding] {
        &self.source.problems
    }

    /// False for a configuration, a catalog and a file that is too large to read: they have only [`Self::problems`].
    pub fn holds_rdf(&self) -> bool {
        self.source.holds_rdf
    }

    /// Whether an editor shows the text and cannot save it, as with an older revision.
    pub fn is_read_only(&self) -> bool {
        self.source.is_read_only
    }

    /// Whether `format.exclude` names the file.
    pub fn keeps_layout(&self) -> bool {
        self.source.keeps_layout
    }

    pub fn config(&self) -> &Arc<Config> {
        &self.source.config
    }

    /// What inference last published for the file. It may be of an earlier text.
    pub fn analysis(&self) -> Option<&Arc<Analysis>> {
        self.analysis.as_ref()
    }

    /// Whether the analysis is of the latest text of every file in scope.
    pub fn is_current(&self) -> bool {
        let Some(analysis) = &self.analysis else {
            return false;
        };
        let is_latest = |file: &Arc<FileGraph>| {
            self.document_of(file.id())
                .is_some_and(|it| it.is_same(file.document()))
        };
        Arc::ptr_eq(&analysis.config, self.config())
            && analysis.scope().files().iter().all(is_latest)
    }

    /// What follows from the scope. It is empty until the first analysis.
    pub fn closure(&self) -> &Closure {
        match &self.analysis {
            Some(analysis) => analysis.closure(),
            None => self.files.empty_closure(),
        }
    }

    /// The closure, without what borrowed vocabularies say of terms that the file and its imports never use.
    pub fn inferred(&self) -> Inferred<'_> {
        let borrows = |scope: &&Scope| {
            !scope.vocabularies().is_empty() || scope.files().len() > scope.imports_closure().len()
        };
        let scope = self
            .analysis
            .as_deref()
            .map(Analysis::scope)
            .filter(borrows);
        let own = scope.map(|scope| {
            scope
                .imports_closure()
                .iter()
                .map(|file| file.graph())
                .collect()
        });
        Inferred::new(self.closure(), own)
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
        let mut documents = self.files.documents(self.file());
        documents.sort_by_cached_key(|document| self.path_of(document.file()));
        documents.into_iter()
    }

    /// Those of [`Self::documents`] that are neither this file nor among its imports, in no order.
    pub fn documents_not_imported(&self) -> Vec<&Document> {
        let closure = self
            .analysis
            .iter()
            .flat_map(|it| it.scope().imports_closure());
        let imported: FxHashSet<FileId> = closure.map(|file| file.id()).collect();
        let mut documents = self.files.documents(self.file());
        documents.retain(|it| it.file() != self.file() && !imported.contains(&it.file()));
        documents
    }

    /// The classes and properties that a file defines.
    pub fn definitions_of(&self, file: FileId) -> &[Term] {
        self.files.definitions_of(file)
    }

    pub fn document_of(&self, file: FileId) -> Option<&Document> {
        if file == self.file() {
            Some(self.document())
        } else {
            self.files.document_of(file)
        }
    }

    pub fn path_of(&self, file: FileId) -> Option<&Path> {
        self.files.path_of(file)
    }

    /// The `file:` IRI of its path.
    pub fn address_of(&self, file: FileId) -> Option<String> {
        self.files.address_of(file)
    }

    pub fn version_of(&self, file: FileId) -> Option<i32> {
        self.files.version_of(file)
    }

    /// A built-in vocabulary as a read-only file, with a text and a path like any other.
    pub fn built_in_file(&self, vocabulary: &Vocabulary) -> FileId {
        self.files.built_in_file(vocabulary)
    }

    /// Whether the file is the user's to change from here: open or in this file's project, and not a download.
    pub fn is_editable(&self, file: FileId) -> bool {
        self.files.is_editable(self.file(), file)
    }

    /// Whether the file is in the cache.
    pub fn is_download(&self, file: FileId) -> bool {
        self.files.is_download(file)
    }

    /// The edits that make the project's catalogs and configurations map `new` to the file that they give for `old`.
    pub fn edits_of_mappings(&self, old: &str, new: &str) -> Vec<(FileId, Vec<TextEdit>)> {
        self.files.edits_of_mappings(self.file(), old, new)
    }

    /// Where the files in scope assert `triple`: the span of each object, this file's first. If none does, where a
    /// built-in vocabulary in scope does.
    pub fn places_of(&self, triple: Triple) -> Vec<FileSpan> {
        let places = |document: &Document| -> Vec<FileSpan> {
            let file = document.file();
            document
                .statements_of(triple)
                .map(|statement| FileSpan {
                    file,
                    span: statement.object.span,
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
            .filter_map(|vocabulary| self.document_of(self.built_in_file(vocabulary)))
            .flat_map(places)
            .collect()
    }
}
