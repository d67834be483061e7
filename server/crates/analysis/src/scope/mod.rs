//! What a document is reasoned with: its own graph, its imports, and the vocabularies that it uses.

mod builder;

use std::path::PathBuf;
use std::sync::Arc;

use rdf_lsp_model::{FileId, Term};
use rdf_lsp_vocabulary::Vocabulary;
use rustc_hash::FxHashSet;

pub use self::builder::Library;
use crate::FileGraph;

#[derive(Clone)]
pub struct Scope {
    files: Vec<Arc<FileGraph>>,
    /// How many of `files` are the document and its imports.
    imported: usize,
    configured_shapes: Vec<ConfiguredShapes>,
    shape_files: Vec<Arc<FileGraph>>,
    vocabularies: Vec<&'static Vocabulary>,
    imports: Arc<[Import]>,
    missing: Vec<Missing>,
    undefined_namespaces: Vec<String>,
}

#[derive(Clone)]
pub struct Import {
    pub iri: Term,
    pub target: Target,
    /// Whether the importer's own configuration or catalog gave the file.
    pub is_mapped: bool,
}

#[derive(Clone)]
pub enum Target {
    File(FileId),
    BuiltIn(&'static Vocabulary),
    /// `address` is where it could be downloaded.
    Missing {
        reason: Option<String>,
        address: String,
    },
}

/// An import, direct or not, that was not found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Missing {
    pub iri: Term,
    pub importer: FileId,
    /// The document's own import that leads to it, unless a vocabulary does.
    pub through: Option<Term>,
    /// What was wrong with the file that a catalog or the configuration names.
    pub reason: Option<String>,
    /// Where it could be downloaded.
    pub address: String,
}

/// A file of shapes that the configuration names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfiguredShapes {
    pub path: PathBuf,
    pub exists: bool,
    /// `None` if it is not read as RDF.
    pub file: Option<FileId>,
}

impl Scope {
    /// The document's own graph.
    pub fn own(&self) -> &Arc<FileGraph> {
        &self.files[0]
    }

    /// The document first, then its imports and vocabularies, the nearer ones first.
    pub fn files(&self) -> &[Arc<FileGraph>] {
        &self.files
    }

    /// The document and its `owl:imports` closure alone.
    pub fn imports_closure(&self) -> &[Arc<FileGraph>] {
        &self.files[..self.imported]
    }

    pub fn configured_shapes(&self) -> &[ConfiguredShapes] {
        &self.configured_shapes
    }

    /// The files of shapes that the configuration names, with their imports. They are not reasoned with.
    pub fn shape_files(&self) -> &[Arc<FileGraph>] {
        &self.shape_files
    }

    /// The built-in vocabularies whose triples are in scope. RDF, RDFS, OWL and XSD are never among them.
    pub fn vocabularies(&self) -> &[&'static Vocabulary] {
        &self.vocabularies
    }

    /// The document's own imports.
    pub fn imports(&self) -> &[Import] {
        &self.imports
    }

    pub fn missing(&self) -> &[Missing] {
        &self.missing
    }

    /// Whether every import was found and read without an error, so that what is not stated is really absent.
    pub fn is_complete(&self) -> bool {
        self.missing.is_empty()
            && !self.files[1..]
                .iter()
                .any(|file| file.document().has_errors())
    }

    /// Whether some file in scope has a statement about `term`.
    pub fn describes(&self, term: Term) -> bool {
        self.files
            .iter()
            .any(|file| file.graph().with_subject(term).next().is_some())
    }

    /// The namespaces whose terms the document uses, and for which no vocabulary was found.
    pub fn undefined_namespaces(&self) -> &[String] {
        &self.undefined_namespaces
    }

    /// The document's own graph, with nothing that it imports or borrows.
    pub(crate) fn alone(own: Arc<FileGraph>) -> Scope {
        Scope {
            files: vec![own],
            imported: 1,
            configured_shapes: Vec::new(),
            shape_files: Vec::new(),
            vocabularies: Vec::new(),
            imports: Arc::default(),
            missing: Vec::new(),
            undefined_namespaces: Vec::new(),
        }
    }

    /// The scope of all of `scopes` at once, as seen from the first.
    pub fn union<'a>(scopes: impl IntoIterator<Item = &'a Scope>) -> Option<Scope> {
        let scopes: Vec<&Scope> = scopes.into_iter().collect();
        let mut union = Scope::clone(scopes.first()?);
        let mut seen = FxHashSet::default();
        let imported = scopes.iter().flat_map(|scope| scope.imports_closure());
        union.files = imported
            .filter(|file| seen.insert(file.id()))
            .cloned()
            .collect();
        union.imported = union.files.len();
        for scope in scopes {
            union.files.extend(
                scope
                    .files
                    .iter()
                    .filter(|file| seen.insert(file.id()))
                    .cloned(),
            );
            scope
                .vocabularies
                .iter()
                .for_each(|vocabulary| union.add_vocabulary(vocabulary));
        }
        Some(union)
    }

    /// Whether the two would be analysed and reported alike.
    pub(crate) fn is_same(&self, other: &Scope) -> bool {
        let same = |these: &[Arc<FileGraph>], those: &[Arc<FileGraph>]| {
            these
                .iter()
                .map(Arc::as_ptr)
                .eq(those.iter().map(Arc::as_ptr))
        };
        same(&self.files, &other.files)
            && same(&self.shape_files, &other.shape_files)
            && self.configured_shapes == other.configured_shapes
            && self.missing == other.missing
    }

    fn add_vocabulary(&mut self, vocabulary: &'static Vocabulary) {
        if !vocabulary.is_core()
            && !self
                .vocabularies
                .iter()
                .any(|known| known.name == vocabulary.name)
        {
            self.vocabularies.push(vocabulary);
        }
    }
}
