//! How a scope finds other files.

use std::path::Path;
use std::sync::Arc;

use rdf_lsp_model::{FileId, Term};
use rdf_lsp_vocabulary as vocabulary;

use super::{ConfiguredShapes, Import, Target};
use crate::FileGraph;

/// A file with fewer definitions may be a fragment or a test case, and not the vocabulary.
pub(super) const TERMS_OF_A_VOCABULARY: usize = 20;

pub trait Library {
    /// The graph of the file's latest text that has been read to its end.
    fn graph(&self, file: FileId) -> Option<Arc<FileGraph>>;

    fn path_of(&self, file: FileId) -> Option<Arc<Path>>;

    fn imports(&self, importer: &FileGraph) -> Arc<[Import]>;

    /// What the configuration or the catalogs of `file` put for `iri`.
    fn mapped(&self, file: FileId, iri: &str) -> Option<Target>;

    /// The download of `iri`, if there is one.
    fn cached(&self, iri: &str) -> Option<FileId>;

    fn is_download(&self, file: FileId) -> bool;

    /// The files of the project of `from` that are what is sought.
    fn search(&self, from: FileId, sought: Sought<'_>) -> Arc<[FileId]>;

    /// Those of `terms` of which another file of the project of `from` says something.
    fn described(&self, from: FileId, terms: &[Term]) -> Vec<Term>;

    fn configured_shapes(&self, file: FileId) -> Vec<ConfiguredShapes>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sought<'a> {
    /// A file with this ontology or version IRI.
    Ontology(&'a str),
    /// An ontology that owns this namespace and defines terms in it.
    Owner(&'a str),
    /// A file that defines terms in this namespace.
    Definer(&'a str),
    /// The published file of the built-in vocabulary with this namespace.
    Original(&'a str),
}

impl Sought<'_> {
    pub fn is(self, file: &FileGraph) -> bool {
        match self {
            Self::Ontology(iri) => file.header().is_named(iri),
            Self::Owner(namespace) => file.defined_in(namespace) > 0 && file.owns(namespace),
            Self::Definer(namespace) => file.defined_in(namespace) > 0,
            Self::Original(namespace) => is_original(file, namespace),
        }
    }
}

/// Many files declare the few terms of a standard vocabulary that they use, and are no copy of it for that.
fn is_original(file: &FileGraph, namespace: &str) -> bool {
    /// A few declarations would be half of a smaller one.
    const LEAST_TERMS: usize = 12;
    let defined = file.defined_in(namespace);
    let Some(vocabulary) = vocabulary::for_namespace(namespace).filter(|_| defined > 0) else {
        return false;
    };
    if file.owns(namespace) || file.header().names.iter().any(|it| vocabulary.is_at(it)) {
        return true;
    }
    !is_of_obo(namespace)
        && file.is_vocabulary_of(namespace)
        && defined >= LEAST_TERMS.max(vocabulary.entries().len() / 2)
}

/// OBO projects keep extracts of many ontologies, so there only the owner of a namespace is its vocabulary.
pub(super) fn is_of_obo(namespace: &str) -> bool {
    namespace.ends_with('_')
}

/// The files of the project other than `own` that are what is sought. A download has no project.
pub(super) fn others(
    library: &impl Library,
    own: FileId,
    sought: Sought<'_>,
) -> Vec<Arc<FileGraph>> {
    if library.is_download(own) {
        return Vec::new();
    }
    let found = library.search(own, sought);
    let others = found.iter().filter(|&&file| file != own);
    others.filter_map(|&file| library.graph(file)).collect()
}
