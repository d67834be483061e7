//! Searches the project for an ontology, a vocabulary or a name, and reads only the files that may have it.

use std::mem::Discriminant;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rdf_lsp_analysis::{Sought, namespace_of};
use rdf_lsp_model::{FileId, Term};
use rdf_lsp_syntax::Role;
use rustc_hash::FxHashSet;

use super::Library;
use super::unread::{self, Listed, Summary};
use crate::paths;
use crate::store::{File, Origin};

/// With fewer files, a search takes less time than an analysis.
const MANY_FILES: usize = 32;
/// How many files are searched for a name before it is seen whether it has been found.
const FILES_AT_ONCE: usize = 64;

/// A search, in the workspace folders and in a guessed project.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Question {
    guessed: Option<PathBuf>,
    kind: Discriminant<Sought<'static>>,
    iri: String,
}

impl Question {
    fn new(guessed: Option<PathBuf>, sought: Sought<'_>) -> Self {
        let (kind, iri) = match sought {
            Sought::Ontology(iri) => (Sought::Ontology(""), iri),
            Sought::Owner(iri) => (Sought::Owner(""), iri),
            Sought::Definer(iri) => (Sought::Definer(""), iri),
            Sought::Original(iri) => (Sought::Original(""), iri),
        };
        Self {
            guessed,
            kind: std::mem::discriminant(&kind),
            iri: iri.into(),
        }
    }
}

impl Library {
    pub(super) fn search(&self, from: FileId, sought: Sought<'_>) -> Arc<[FileId]> {
        let guessed = self.guessed_project(from);
        let question = Question::new(guessed.clone(), sought);
        if let Some(files) = self.searches.get(&question) {
            return files.clone();
        }
        let is_open_elsewhere = |file: &File| {
            matches!(sought, Sought::Ontology(_))
                && file.version.is_some()
                && file.origin == Origin::Elsewhere
        };
        // An editor holds many files whose graphs nobody has needed yet. Their skims are cheaper.
        let is_at_hand = |file: &File| {
            (self.is_in_project(file, guessed.as_deref()) || is_open_elsewhere(file))
                && (!self.store.serves_editor()
                    || file.version.is_some()
                    || self.graphs.contains_key(&file.id()))
        };
        let at_hand = self.files_where(is_at_hand);
        let candidates = self.listed_where(guessed.as_deref(), &at_hand, |it| it.may_be(sought));
        let mut files = self.load_all(&candidates);
        files.extend(at_hand.iter().map(|file| file.id()));
        files.sort_unstable();
        files.dedup();
        files.retain(|&file| self.graph(file).is_some_and(|graph| sought.is(&graph)));
        let files: Arc<[FileId]> = files.into();
        self.searches.insert(question, files.clone());
        files
    }

    /// Those of `terms` of which another file of the project says something.
    pub(super) fn described(&self, from: FileId, terms: &[Term]) -> Vec<Term> {
        let guessed = self.guessed_project(from);
        let key = |term: Term| (guessed.clone(), term);
        let mut new = terms.to_vec();
        new.retain(|&term| !self.described.contains_key(&key(term)));
        if !new.is_empty() {
            let undescribed = self.undescribed_by_closed_files(guessed.as_deref(), new.clone());
            for term in new {
                self.described
                    .insert(key(term), !undescribed.contains(&term));
            }
        }
        let open = self.files_where(|it| {
            it.version.is_some() && it.id() != from && self.is_in_project(it, guessed.as_deref())
        });
        let is_described = |&term: &Term| {
            self.described.get(&key(term)).is_some_and(|it| *it)
                || open.iter().any(|file| self.describes(file, term))
        };
        terms.iter().copied().filter(is_described).collect()
    }

    /// Whether the first search from the file would take long.
    pub fn is_search_slow(&self, from: FileId) -> bool {
        let listed = || self.listings_of(self.guessed_project(from).as_deref());
        !self.listings.has_skimmed()
            && listed().iter().map(|it| it.len()).sum::<usize>() >= MANY_FILES
    }

    fn undescribed_by_closed_files(
        &self,
        guessed: Option<&Path>,
        mut terms: Vec<Term>,
    ) -> FxHashSet<Term> {
        let read = self.files_where(|file| self.is_in_project(file, guessed));
        let closed = || read.iter().filter(|file| file.version.is_none());
        terms.retain(|&term| !closed().any(|file| self.describes(file, term)));

        let table = self.store.state().terms;
        let iri = |term: Term| table.as_iri(term).unwrap_or_default();
        let namespaces: FxHashSet<&str> =
            terms.iter().map(|&term| namespace_of(iri(term))).collect();
        if namespaces.is_empty() {
            return FxHashSet::default();
        }
        let candidates = self.listed_where(guessed, &read, |summary| {
            namespaces
                .iter()
                .any(|namespace| summary.may_describe(namespace))
        });
        for paths in candidates.chunks(FILES_AT_ONCE) {
            let has_a_name = |path: &&PathBuf| {
                let limits = self.store.config_for(Some(path)).limits;
                let text = unread::text_of(path, u64::from(limits.file_megabytes) << 20);
                terms
                    .iter()
                    .any(|&term| text.contains(&iri(term)[namespace_of(iri(term)).len()..]))
            };
            let naming: Vec<PathBuf> = paths.par_iter().filter(has_a_name).cloned().collect();
            for path in naming {
                if let Some(file) = self.load(&path).and_then(|file| self.store.file(file)) {
                    terms.retain(|&term| !self.describes(&file, term));
                }
                if terms.is_empty() {
                    return FxHashSet::default();
                }
            }
        }
        terms.into_iter().collect()
    }

    fn describes(&self, file: &File, term: Term) -> bool {
        if self.graphs.contains_key(&file.id()) {
            return self.graph(file.id()).is_some_and(|it| it.describes(term));
        }
        let mut mentions = file.document.mentions_of(term);
        mentions.any(|mention| mention.is(Role::Subject))
    }

    fn files_where(&self, is_wanted: impl Fn(&File) -> bool) -> Vec<Arc<File>> {
        let state = self.store.state();
        state.files().filter(|it| is_wanted(it)).cloned().collect()
    }

    /// The listed files, `known` aside, whose summaries fit.
    fn listed_where(
        &self,
        guessed: Option<&Path>,
        known: &[Arc<File>],
        fits: impl Fn(&Summary) -> bool + Sync,
    ) -> Vec<PathBuf> {
        let known: FxHashSet<_> = known
            .iter()
            .filter_map(|it| Some(it.path.as_ref()?.as_os_str()))
            .collect();
        let is_candidate = |listed: &&Listed| {
            !known.contains(listed.path.as_os_str())
                && fits(&self.listings.summary(listed, &self.store))
        };
        let mut paths = Vec::new();
        for listing in self.listings_of(guessed) {
            let candidates = listing.par_iter().with_min_len(8).filter(is_candidate);
            paths.par_extend(candidates.map(|listed| listed.path.clone()));
        }
        paths
    }

    fn listings_of(&self, guessed: Option<&Path>) -> Vec<Arc<[Listed]>> {
        let setup = self.store.setup();
        let folders = setup.roots.iter().map(PathBuf::as_path).chain(guessed);
        folders
            .map(|folder| self.listings.of(folder, &self.store))
            .collect()
    }

    /// Reads the files and builds their graphs.
    fn load_all(&self, paths: &[PathBuf]) -> Vec<FileId> {
        // Ids then do not depend on which thread is first.
        for path in paths {
            self.store.id(path);
        }
        let load = |path: &PathBuf| Some(self.graph(self.load(path)?)?.id());
        paths.par_iter().filter_map(load).collect()
    }

    fn load(&self, path: &Path) -> Option<FileId> {
        self.store
            .load(path, Origin::Project)
            .inspect_err(|error| tracing::warn!("cannot search {}: {error}", path.display()))
            .ok()
    }

    /// An editor may have files of several guessed projects open, which know nothing of each other. The files that a
    /// command names belong together.
    fn is_in_project(&self, file: &File, guessed: Option<&Path>) -> bool {
        let is_inside = |path: &Path| {
            self.store.root_of(path).is_some() || guessed.is_some_and(|it| path.starts_with(it))
        };
        file.origin == Origin::Project
            && (!self.store.serves_editor() || file.path.as_deref().is_some_and(is_inside))
    }

    /// The folder to search for a file that lies in no workspace folder.
    fn guessed_project(&self, file: FileId) -> Option<PathBuf> {
        let path = self
            .store
            .file(file)
            .filter(|file| file.origin != Origin::Cache)?
            .path
            .clone()?;
        let folder = path
            .parent()
            .filter(|_| self.store.root_of(&path).is_none())?;
        Some(
            self.projects
                .entry(folder.into())
                .or_insert_with(|| paths::project_of(&path))
                .clone(),
        )
    }
}
