//! Gathers a scope: the imports breadth first, then a vocabulary for each namespace that is used and not defined.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use rdf_lsp_model::{FileId, Term};
use rdf_lsp_vocabulary as vocabulary;
use rustc_hash::FxHashSet;

use super::{ConfiguredShapes, Import, Missing, Scope, Target};
use crate::{FileGraph, namespace_of};

/// A file that defines this many terms of a built-in vocabulary is taken to be that vocabulary.
const TERMS_OF_AN_AUTHOR: usize = 100;

/// Finds the files that a document needs.
pub trait Library {
    /// The graph of the file's latest text that has been read to its end.
    fn graph(&self, file: FileId) -> Option<Arc<FileGraph>>;

    fn imports(&self, importer: &FileGraph) -> Arc<[Import]>;

    /// What the configuration or the catalogs of `file` put for `iri`.
    fn mapped(&self, file: FileId, iri: &str) -> Option<Target>;

    /// The download of `iri`, if there is one.
    fn cached(&self, iri: &str) -> Option<FileId>;

    fn is_download(&self, file: FileId) -> bool;

    /// The files of the project that define terms in `namespace`.
    fn definers(&self, from: FileId, namespace: &str) -> Arc<[FileId]>;

    fn configured_shapes(&self, file: FileId) -> Vec<ConfiguredShapes>;

    /// Orders candidates that are otherwise equal, the best first.
    fn remoteness(&self, from: FileId, candidate: FileId) -> impl Ord;
}

impl Scope {
    /// `None` if the file holds no RDF.
    pub fn of(file: FileId, library: &impl Library) -> Option<Scope> {
        let own = library.graph(file)?;
        let mut builder = Builder::new(library, &own, FxHashSet::default());
        builder.add_with_imports(own);
        builder.scope.imported = builder.scope.files.len();
        builder.add_vocabularies();
        let mut scope = builder.scope;

        scope.configured_shapes = library.configured_shapes(file);
        let mut shapes = Builder::new(library, scope.own(), builder.seen);
        for configured in &scope.configured_shapes {
            if let Some(graph) = configured.file.and_then(|file| library.graph(file)) {
                shapes.add_with_imports(graph);
            }
        }
        scope.shape_files = shapes.scope.files;
        Some(scope)
    }
}

struct Builder<'a, L> {
    library: &'a L,
    own: Arc<FileGraph>,
    scope: Scope,
    seen: FxHashSet<FileId>,
}

impl<'a, L: Library> Builder<'a, L> {
    fn new(library: &'a L, own: &Arc<FileGraph>, seen: FxHashSet<FileId>) -> Self {
        let scope = Scope {
            files: Vec::new(),
            imports: library.imports(own),
            ..Scope::alone(own.clone())
        };
        Self {
            library,
            own: own.clone(),
            scope,
            seen,
        }
    }

    fn add_with_imports(&mut self, first: Arc<FileGraph>) {
        let mut pending = VecDeque::new();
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
        let used = borrowed.keys().copied().chain(own.defined_namespaces());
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
        let library = self.library;
        let own = &self.own;
        let is_download = library.is_download(own.id());
        let definers = library.definers(own.id(), namespace);
        let others: Vec<_> = definers
            .iter()
            .filter(|&&id| id != own.id())
            .filter_map(|&id| library.graph(id))
            .collect();
        let is_version_of_known = |candidate: &FileGraph| {
            let shares_name = |file: &Arc<FileGraph>| {
                file.header()
                    .names
                    .iter()
                    .any(|it| candidate.header().names.contains(it))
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
