//! Searches the project for an ontology or a vocabulary, and reads only the files that may be it.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use memchr::memmem;
use rdf_lsp_analysis::{FileGraph, bare};
use rdf_lsp_model::FileId;
use rdf_lsp_syntax::{Document, Options, encoding};

use super::Library;
use crate::disk::listing::{self, Search};
use crate::paths;
use crate::store::{File, LARGE_FILE_BYTES, Origin};

const HEAD_BYTES: u64 = 256 << 10;
/// By then, parsing each file once costs less than searching its text again and again.
const MOST_TEXT_SEARCHES: usize = 32;

/// What a file shows, or the start of a large one.
#[derive(Default)]
pub(super) struct Head {
    names: Vec<String>,
    namespaces: Vec<Box<str>>,
}

/// A file is read if its text has `needle` and one of the `signs`, or if it is large and its head fits.
struct Wanted<'a> {
    needle: &'a str,
    signs: &'a [&'a str],
    fits: &'a dyn Fn(&Head) -> bool,
}

impl Library {
    /// The files that have `iri` as their ontology or version IRI.
    pub(super) fn ontologies_named(&self, from: FileId, iri: &str) -> Arc<[FileId]> {
        let key = (self.guessed_project(from), iri.to_owned());
        if let Some(files) = self.ontologies.get(&key) {
            return files.clone();
        }
        let is_named = |names: &[String]| names.iter().any(|name| name == bare(iri));
        // Entities and bases may split the IRI anywhere after its host.
        let host = iri.split('/').nth(2).unwrap_or_default();
        self.read_wanted(
            from,
            &Wanted {
                needle: host,
                signs: &["Ontology"],
                fits: &|head| is_named(&head.names),
            },
        );
        let state = self.store.state();
        let is_open_elsewhere =
            |file: &File| file.version.is_some() && file.origin == Origin::Elsewhere;
        let files = state
            .files()
            .filter(|file| self.is_in_project(file, key.0.as_deref()) || is_open_elsewhere(file));
        let named = files
            .filter_map(|it| self.graph(it.id()))
            .filter(|it| is_named(&it.header().names));
        let files: Arc<[FileId]> = named.map(|it| it.id()).collect();
        self.ontologies.insert(key, files.clone());
        files
    }

    /// The files of the project that define terms in `namespace`.
    pub fn definers(&self, from: FileId, namespace: &str) -> Arc<[FileId]> {
        let key = (self.guessed_project(from), namespace.to_owned());
        if let Some(files) = self.definers.get(&key) {
            return files.clone();
        }
        let fits = |head: &Head| {
            head.namespaces
                .iter()
                .any(|defined| **defined == *namespace)
        };
        let needle = if namespace.ends_with('_') {
            "/obo/"
        } else {
            bare(namespace)
        };
        self.read_wanted(
            from,
            &Wanted {
                needle,
                signs: &["Class", "Property", "domain", "range"],
                fits: &fits,
            },
        );
        let state = self.store.state();
        let graphs = state
            .files()
            .filter(|file| self.is_in_project(file, key.0.as_deref()))
            .filter_map(|it| self.graph(it.id()));
        let files: Arc<[FileId]> = graphs
            .filter(|it| it.defined_in(namespace) > 0)
            .map(|it| it.id())
            .collect();
        self.definers.insert(key, files.clone());
        files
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

    fn read_wanted(&self, from: FileId, wanted: &Wanted<'_>) {
        let by_text = self.text_searches.fetch_add(1, Ordering::Relaxed) < MOST_TEXT_SEARCHES;
        for folder in self
            .store
            .setup()
            .roots
            .iter()
            .cloned()
            .chain(self.guessed_project(from))
        {
            let mut unread = Vec::new();
            for path in self.listing(&folder).iter() {
                if self.store.file_at(path).is_some() || self.may_be(path, wanted, by_text) {
                    if let Err(error) = self.store.load(path, Origin::Project) {
                        tracing::warn!("cannot search {}: {error}", path.display());
                    }
                } else {
                    unread.push(path.clone());
                }
            }
            self.listings.lock().insert(folder, unread.into());
        }
    }

    fn listing(&self, folder: &Path) -> Arc<[PathBuf]> {
        let list = || {
            let found = Search::GUESSED_PROJECT.run(folder, &self.store.observations);
            if found.is_cut {
                tracing::warn!(
                    "{} has too many entries to be searched whole for imports",
                    folder.display()
                );
            }
            listing::without_repeats(self.store.without_excluded(found.files)).into()
        };
        self.listings
            .lock()
            .entry(folder.into())
            .or_insert_with(list)
            .clone()
    }

    fn may_be(&self, path: &Path, wanted: &Wanted<'_>, by_text: bool) -> bool {
        self.store.observations.note(path);
        if !by_text || is_large(path) {
            return (wanted.fits)(&self.head(path));
        }
        let text = first_text(path, LARGE_FILE_BYTES);
        let has = |part: &str| memmem::find(text.as_bytes(), part.as_bytes()).is_some();
        has(wanted.needle) && wanted.signs.iter().any(|sign| has(sign))
    }

    fn head(&self, path: &Path) -> Arc<Head> {
        if let Some(head) = self.heads.get(path) {
            return head.clone();
        }
        let most = if is_large(path) {
            HEAD_BYTES
        } else {
            LARGE_FILE_BYTES
        };
        let extension = path
            .extension()
            .map(|extension| extension.to_string_lossy().into());
        let options = Options {
            extension,
            base: Some(paths::to_iri(path)),
            ..Options::default()
        };
        let graph = FileGraph::new(Document::new(
            Arc::default(),
            options,
            &first_text(path, most),
        ));
        let head = Arc::new(Head {
            names: graph.header().names.clone(),
            namespaces: graph.defined_namespaces().map(Box::from).collect(),
        });
        self.heads.insert(path.into(), head.clone());
        head
    }
}

/// A file that cannot be read is taken for empty, since it is then not the one.
fn first_text(path: &Path, most_bytes: u64) -> String {
    let mut bytes = Vec::new();
    if let Err(error) =
        std::fs::File::open(path).and_then(|file| file.take(most_bytes).read_to_end(&mut bytes))
    {
        tracing::warn!("cannot search {}: {error}", path.display());
    }
    encoding::decode(bytes).text
}

fn is_large(path: &Path) -> bool {
    path.metadata()
        .is_ok_and(|metadata| metadata.len() > LARGE_FILE_BYTES)
}
