//! Chooses among files that could each be an ontology or a vocabulary: old versions, editions, other syntaxes.
//!
//! Each step keeps the candidates that are best by one measure. The choice is evident if the file that is taken states
//! all that the remaining ones do.

use std::sync::Arc;

use rdf_lsp_model::{FileId, NaturalOrder, Term};

use super::Library;
use crate::{FileGraph, bare};

pub struct Choice {
    pub file: Arc<FileGraph>,
    /// The others that might be meant. It is empty if the choice is evident.
    pub rivals: Vec<FileId>,
}

type Candidates = Vec<Arc<FileGraph>>;

impl Choice {
    /// What an import of `iri` means, among the files that have it as their ontology or version IRI.
    pub fn of_import(
        library: &impl Library,
        importer: FileId,
        iri: &str,
        mut candidates: Candidates,
    ) -> Option<Self> {
        keep_best(&mut candidates, |it| {
            it.header()
                .versions
                .iter()
                .any(|version| version == bare(iri))
        });
        keep_current_versions(&mut candidates);
        keep_best(&mut candidates, |it| {
            shared_folders(library, importer, it.id())
        });
        Self::among(library, importer, candidates)
    }

    /// Which vocabulary `user` means by the `needed` terms.
    pub(super) fn of_vocabulary(
        library: &impl Library,
        user: FileId,
        needed: &[Term],
        mut candidates: Candidates,
    ) -> Option<Self> {
        let is_supplied = |&&term: &&Term| candidates.iter().any(|it| it.defines(term));
        let supplied: Vec<Term> = needed.iter().filter(is_supplied).copied().collect();
        keep_best(&mut candidates, |it| {
            let count = supplied.iter().filter(|&&term| it.defines(term)).count();
            (count > 0, count == supplied.len())
        });
        keep_best(&mut candidates, FileGraph::is_ontology);
        keep_best(&mut candidates, |it| shared_folders(library, user, it.id()));
        keep_current_versions(&mut candidates);
        keep_best(&mut candidates, |it| is_beside(library, user, it.id()));
        Self::among(library, user, candidates)
    }

    fn among(library: &impl Library, from: FileId, mut candidates: Candidates) -> Option<Self> {
        // The likeliest comes first: beside the file, the least deep, and the last by name, as versions sort.
        candidates.sort_by_cached_key(|it| {
            let path = library.path_of(it.id());
            let depth = path
                .as_ref()
                .map_or(usize::MAX, |it| it.components().count());
            let name = path.map(|it| NaturalOrder::of(&it.to_string_lossy()));
            (
                !is_beside(library, from, it.id()),
                depth,
                std::cmp::Reverse(name),
            )
        });
        let largest = candidates.iter().rev().max_by_key(|it| it.graph().len())?;
        let is_contained =
            |other: &Arc<FileGraph>| other.id() == largest.id() || largest.contains(other);
        if candidates.iter().all(is_contained) {
            return Some(Self {
                file: largest.clone(),
                rivals: Vec::new(),
            });
        }
        let file = candidates.remove(0);
        Some(Self {
            file,
            rivals: candidates.iter().map(|it| it.id()).collect(),
        })
    }
}

fn keep_best<K: Ord>(candidates: &mut Candidates, measure: impl Fn(&FileGraph) -> K) {
    if candidates.len() > 1 {
        let best = candidates.iter().map(|it| measure(it)).max();
        candidates.retain(|it| Some(measure(it)) == best);
    }
}

/// Of the files of one ontology, the current one has no version IRI, or else the highest.
fn keep_current_versions(candidates: &mut Candidates) {
    let age = |file: &FileGraph| {
        let version = file
            .header()
            .versions
            .iter()
            .map(|it| NaturalOrder::of(it))
            .max();
        (version.is_none(), version)
    };
    let mut newest = rustc_hash::FxHashMap::default();
    for file in candidates.iter() {
        let known = newest
            .entry(file.header().names.first().cloned())
            .or_insert_with(|| age(file));
        *known = age(file).max(known.clone());
    }
    candidates.retain(|file| newest[&file.header().names.first().cloned()] == age(file));
}

fn shared_folders(library: &impl Library, from: FileId, other: FileId) -> usize {
    let Some((from, other)) = library.path_of(from).zip(library.path_of(other)) else {
        return 0;
    };
    let steps = from.components().zip(other.components());
    steps.take_while(|(here, there)| here == there).count()
}

fn is_beside(library: &impl Library, from: FileId, other: FileId) -> bool {
    let paths = library.path_of(from).zip(library.path_of(other));
    paths.is_some_and(|(from, other)| from.parent() == other.parent())
}
