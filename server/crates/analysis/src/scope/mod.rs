//! What a document is reasoned with: its own graph, its imports, and the vocabularies that it borrows.

mod borrowing;
mod builder;
mod choice;
mod library;
mod unknown_names;

use std::path::PathBuf;
use std::sync::Arc;

use rdf_lsp_model::{FileId, Term};
use rdf_lsp_vocabulary::Vocabulary;
use rustc_hash::{FxHashMap, FxHashSet};

use self::builder::Builder;
pub use self::choice::Choice;
pub use self::library::{Library, Sought};
pub use self::unknown_names::{Lacking, UnknownName};
use crate::FileGraph;

#[derive(Clone)]
pub struct Scope {
    files: Vec<Arc<FileGraph>>,
    /// How many of `files` are the document and its imports.
    imported: usize,
    reasons: FxHashMap<FileId, Reason>,
    configured_shapes: Vec<ConfiguredShapes>,
    shape_files: Vec<Arc<FileGraph>>,
    vocabularies: Vec<&'static Vocabulary>,
    /// How many of `vocabularies` are imported.
    imported_vocabularies: usize,
    imports: Vec<Import>,
    missing: Vec<Missing>,
    rivals: Vec<Rivals>,
    undefined_namespaces: Vec<String>,
    unknown_names: Vec<UnknownName>,
}

/// Why a file is in a scope.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    Own,
    ImportedBy(FileId),
    /// It is the vocabulary of this namespace.
    BorrowedFor(String),
}

/// Files that could each be the vocabulary of a namespace, so that none is borrowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rivals {
    pub namespace: String,
    /// The likeliest first.
    pub files: Vec<FileId>,
}

#[derive(Clone)]
pub struct Import {
    pub iri: Term,
    pub target: Target,
    /// Whether the importer's own configuration or catalog gave the file.
    pub is_mapped: bool,
    /// The other files that might have been meant.
    pub rivals: Vec<FileId>,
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
    /// `None` if the file holds no RDF.
    pub fn of(file: FileId, library: &impl Library) -> Option<Scope> {
        let mut builder = Builder::new(library, library.graph(file)?);
        borrowing::borrow(&mut builder);
        Some(builder.scope)
    }

    /// As [`Self::of`], with nothing borrowed, and so without a search for vocabularies.
    pub fn of_imports(file: FileId, library: &impl Library) -> Option<Scope> {
        Some(Builder::new(library, library.graph(file)?).scope)
    }

    /// Looks for [`Self::unknown_names`], which only findings need.
    pub fn with_unknown_names(mut self, library: &impl Library) -> Scope {
        self.unknown_names = unknown_names::find(&self, library);
        self
    }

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

    /// The vocabularies that are borrowed from files, with their imports.
    pub fn borrowed_files(&self) -> &[Arc<FileGraph>] {
        &self.files[self.imported..]
    }

    /// Those of [`Self::vocabularies`] that nothing in the imports closure imports.
    pub fn borrowed_vocabularies(&self) -> &[&'static Vocabulary] {
        &self.vocabularies[self.imported_vocabularies..]
    }

    pub fn reason_for(&self, file: FileId) -> Option<&Reason> {
        self.reasons.get(&file)
    }

    pub fn rivals(&self) -> &[Rivals] {
        &self.rivals
    }

    /// It is empty until [`Self::with_unknown_names`].
    pub fn unknown_names(&self) -> &[UnknownName] {
        &self.unknown_names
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
        self.files.iter().any(|file| file.describes(term))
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
            ..Self::empty()
        }
    }

    /// `None` if nothing is borrowed.
    pub(crate) fn without_borrowed(&self) -> Option<Scope> {
        if self.borrowed_files().is_empty() && self.borrowed_vocabularies().is_empty() {
            return None;
        }
        let mut scope = self.clone();
        scope.files.truncate(self.imported);
        scope.vocabularies.truncate(self.imported_vocabularies);
        let is_in_closure = |file: FileId| self.imports_closure().iter().any(|it| it.id() == file);
        scope.missing.retain(|it| is_in_closure(it.importer));
        Some(scope)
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
    pub fn is_same(&self, other: &Scope) -> bool {
        let same = |these: &[Arc<FileGraph>], those: &[Arc<FileGraph>]| {
            these
                .iter()
                .map(Arc::as_ptr)
                .eq(those.iter().map(Arc::as_ptr))
        };
        let rivals_of_imports = |scope: &Scope| -> Vec<Vec<FileId>> {
            scope.imports.iter().map(|it| it.rivals.clone()).collect()
        };
        same(&self.files, &other.files)
            && same(&self.shape_files, &other.shape_files)
            && self.has_same_members(other)
            && rivals_of_imports(self) == rivals_of_imports(other)
            && self.unknown_names == other.unknown_names
    }

    /// Whether the two have the same files and vocabularies for the same reasons, whatever their texts.
    pub fn has_same_members(&self, other: &Scope) -> bool {
        let vocabularies =
            |scope: &Scope| -> Vec<&str> { scope.vocabularies.iter().map(|it| it.name).collect() };
        self.reasons == other.reasons
            && vocabularies(self) == vocabularies(other)
            && self.imported_vocabularies == other.imported_vocabularies
            && self.configured_shapes == other.configured_shapes
            && self.missing == other.missing
            && self.rivals == other.rivals
    }

    fn empty() -> Scope {
        Scope {
            files: Vec::new(),
            imported: 0,
            reasons: FxHashMap::default(),
            configured_shapes: Vec::new(),
            shape_files: Vec::new(),
            vocabularies: Vec::new(),
            imported_vocabularies: 0,
            imports: Vec::new(),
            missing: Vec::new(),
            rivals: Vec::new(),
            undefined_namespaces: Vec::new(),
            unknown_names: Vec::new(),
        }
    }

    fn add_vocabulary(&mut self, vocabulary: &'static Vocabulary) {
        let is_known = self
            .vocabularies
            .iter()
            .any(|known| known.name == vocabulary.name);
        if vocabulary.is_core() || is_known {
            return;
        }
        self.vocabularies.push(vocabulary);
        for imported in vocabulary.imports() {
            self.add_vocabulary(imported);
        }
    }
}
