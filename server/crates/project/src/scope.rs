//! What a document is reasoned with: its own graph, its imports, and the vocabularies that it uses.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use rdf_lsp_model::{FileId, Term};
use rustc_hash::FxHashSet;

use crate::library::Library;
use crate::store::Origin;
use crate::{FileGraph, namespace_of};
use rdf_lsp_vocabulary::{self as vocabulary, Vocabulary};

/// A file that defines this many terms of a built-in vocabulary is taken to be that vocabulary.
const TERMS_OF_AN_AUTHOR: usize = 100;

#[derive(Clone)]
pub struct Scope {
    files: Vec<Arc<FileGraph>>,
    /// How many of `files` are the document and its imports.
    imported: usize,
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
    pub(crate) is_mapped: bool,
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
    pub(crate) address: String,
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

    pub(crate) fn undefined_namespaces(&self) -> &[String] {
        &self.undefined_namespaces
    }

    pub(crate) fn of(file: FileId, library: &Library) -> Option<Scope> {
        let own = library.graph(file)?;
        let mut builder = Builder::new(library, &own);
        builder.add_with_imports(own);
        builder.scope.imported = builder.scope.files.len();
        builder.add_vocabularies();
        let mut scope = builder.scope;

        let mut shapes = Builder::new(library, scope.own());
        shapes.seen = builder.seen;
        let config = library.store.file(file)?.config.clone();
        for graph in config
            .shapes
            .iter()
            .filter_map(|path| library.graph(library.load_rdf(path).ok()?))
        {
            shapes.add_with_imports(graph);
        }
        scope.shape_files = shapes.scope.files;
        Some(scope)
    }

    /// The document's own graph, with nothing that it imports or borrows.
    pub(crate) fn alone(own: FileGraph) -> Scope {
        Scope {
            files: vec![Arc::new(own)],
            imported: 1,
            shape_files: Vec::new(),
            vocabularies: Vec::new(),
            imports: Arc::default(),
            missing: Vec::new(),
            undefined_namespaces: Vec::new(),
        }
    }

    /// The scope of all of `scopes` at once, as seen from the first.
    pub(crate) fn union<'a>(scopes: impl IntoIterator<Item = &'a Scope>) -> Option<Scope> {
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

struct Builder<'a> {
    library: &'a Library,
    own: Arc<FileGraph>,
    scope: Scope,
    seen: FxHashSet<FileId>,
}

impl<'a> Builder<'a> {
    fn new(library: &'a Library, own: &Arc<FileGraph>) -> Self {
        let (files, imported, shape_files, vocabularies, missing, undefined_namespaces) =
            Default::default();
        let scope = Scope {
            files,
            imported,
            shape_files,
            vocabularies,
            imports: library.imports(own),
            missing,
            undefined_namespaces,
        };
        Self {
            library,
            own: own.clone(),
            scope,
            seen: FxHashSet::default(),
        }
    }

    fn add_with_imports(&mut self, first: Arc<FileGraph>) {
        let mut pending = std::collections::VecDeque::new();
        if self.seen.insert(first.id()) {
            pending.push_back((first, None));
        }
        let mut seen_iris = FxHashSet::default();
        while let Some((file, through)) = pending.pop_front() {
            let is_own = file.id() == self.own.id();
            for import in self
                .library
                .imports(&file)
                .iter()
                .filter(|import| seen_iris.insert(import.iri))
            {
                let through = if is_own { Some(import.iri) } else { through };
                // As in Protégé, the catalog of the file that was opened serves its imports too.
                let iri = file
                    .document()
                    .terms()
                    .as_iri(import.iri)
                    .filter(|_| !is_own && !import.is_mapped);
                let mapped = iri.and_then(|iri| self.library.mapped(self.own.id(), iri));
                match mapped
                    .as_ref()
                    .filter(|it| matches!(it, Target::File(_)))
                    .unwrap_or(&import.target)
                    .clone()
                {
                    Target::File(id) if self.seen.insert(id) => {
                        pending.extend(self.library.graph(id).map(|graph| (graph, through)));
                    }
                    Target::File(_) => {}
                    Target::BuiltIn(vocabulary) => self.scope.add_vocabulary(vocabulary),
                    Target::Missing { reason, address } => {
                        self.scope.missing.push(Missing {
                            iri: import.iri,
                            importer: file.id(),
                            through,
                            reason,
                            address,
                        });
                    }
                }
            }
            self.scope.files.push(file);
        }
    }

    fn add_vocabularies(&mut self) {
        let own = self.own.clone();
        let terms = own.document().terms();
        let mut borrowed = BTreeMap::<&str, Vec<Term>>::new();
        for term in own.borrowed() {
            borrowed
                .entry(namespace_of(terms.as_iri(term).unwrap_or_default()))
                .or_default()
                .push(term);
        }
        for (&namespace, used) in &mut borrowed {
            if vocabulary::for_namespace(namespace).is_some()
                || self.scope.files.iter().any(|it| it.owns(namespace))
            {
                continue;
            }
            let definers: Vec<_> = self
                .scope
                .files
                .iter()
                .filter(|file| file.defined_in(namespace) > 0)
                .collect();
            let is_undefined = definers.is_empty();
            used.retain(|&term| !definers.iter().any(|file| file.defines(term)));
            if used.is_empty() {
                continue;
            }
            let cached = || {
                self.library
                    .graph(self.library.cached(namespace).filter(|_| is_undefined)?)
            };
            match self.provider(namespace, used).or_else(cached) {
                Some(provider) => self.add_with_imports(provider),
                None if is_undefined => self.scope.undefined_namespaces.push(namespace.into()),
                None => {}
            }
        }
        let used = borrowed
            .keys()
            .copied()
            .chain(own.defined.keys().map(|namespace| &**namespace));
        for vocabulary in used.filter_map(vocabulary::for_namespace) {
            let namespace = vocabulary.namespace;
            let is_it = |file: &Arc<FileGraph>| {
                file.owns(namespace) || file.defined_in(namespace) >= TERMS_OF_AN_AUTHOR
            };
            if !self.scope.files.iter().any(is_it) {
                self.scope.add_vocabulary(vocabulary);
            }
        }
    }

    /// The one file of the project that is the vocabulary of the `needed` terms. Folders also hold old versions,
    /// copies and broken fixtures, so a file that is no ontology counts only if it has no rival.
    fn provider(&self, namespace: &str, needed: &[Term]) -> Option<Arc<FileGraph>> {
        let (library, own) = (self.library, &self.own);
        let is_download = library.store.file(own.id())?.origin == Origin::Cache;
        let definers = library.definers(own.id(), namespace);
        let others: Vec<_> = definers
            .iter()
            .filter(|&&id| id != own.id())
            .filter_map(|&id| library.graph(id))
            .collect();
        let is_version_of_known = |candidate: &FileGraph| {
            let shares_name = |file: &Arc<FileGraph>| {
                file.header
                    .names
                    .iter()
                    .any(|it| candidate.header.names.contains(it))
            };
            self.scope.files.iter().any(shares_name) || candidate.repeats_most_of(own)
        };
        let supplied = |candidate: &FileGraph| {
            needed
                .iter()
                .filter(|&&term| candidate.defines(term))
                .count()
        };
        // A vocabulary that supplies nothing is still the one in which to look for a misspelt name.
        let is_sole = others.len() == 1;
        (others.into_iter())
            .filter(|it| {
                !is_download && (it.is_ontology() || is_sole) && !self.seen.contains(&it.id())
            })
            .filter(|it| {
                (supplied(it) > 0 || is_sole && it.owns(namespace)) && !is_version_of_known(it)
            })
            .min_by_key(|it| {
                (
                    !it.owns(namespace),
                    Reverse(supplied(it)),
                    library.remoteness(own.id(), it.id()),
                )
            })
    }
}
