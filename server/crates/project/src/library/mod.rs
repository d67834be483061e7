//! Finds the files that a document needs, and keeps their graphs.

mod imports;
mod search;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use dashmap::DashMap;
use parking_lot::Mutex;
use rdf_lsp_analysis::{ConfiguredShapes, FileGraph, Import, Target};
use rdf_lsp_model::FileId;
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::search::Head;
use crate::catalog::Catalog;
use crate::store::{Origin, Store};

/// The files that were found for an IRI, in the workspace folders and in a guessed project.
type Searches = DashMap<(Option<PathBuf>, String), Arc<[FileId]>>;

pub(crate) struct Library {
    pub store: Arc<Store>,
    graphs: DashMap<FileId, Arc<FileGraph>, FxBuildHasher>,
    /// What depends on the disk, the configuration and the files' headers.
    imports: DashMap<FileId, Arc<[Import]>, FxBuildHasher>,
    definers: Searches,
    ontologies: Searches,
    /// What depends on the disk alone.
    catalogs: DashMap<PathBuf, Option<Arc<Catalog>>>,
    /// The files of each folder that no search has read yet.
    listings: Mutex<FxHashMap<PathBuf, Arc<[PathBuf]>>>,
    projects: DashMap<PathBuf, PathBuf>,
    heads: DashMap<PathBuf, Arc<Head>>,
    text_searches: AtomicUsize,
}

impl Library {
    pub fn new(store: Arc<Store>) -> Self {
        Self {
            store,
            graphs: DashMap::default(),
            imports: DashMap::default(),
            definers: DashMap::default(),
            ontologies: DashMap::default(),
            catalogs: DashMap::default(),
            listings: Mutex::default(),
            projects: DashMap::default(),
            heads: DashMap::default(),
            text_searches: AtomicUsize::default(),
        }
    }

    /// The graph of the file's latest text that has been read to its end.
    pub fn graph(&self, id: FileId) -> Option<Arc<FileGraph>> {
        let file = self.store.file(id).filter(|file| file.holds_rdf)?;
        let known = self.graphs.get(&id).map(|graph| graph.clone());
        if known.as_ref().is_some_and(|known| {
            known.document().is_same(&file.document) || !file.document.is_settled()
        }) {
            return known;
        }
        let mut document = file.document.clone();
        document.settle();
        let graph = Arc::new(match known {
            Some(known) => {
                let graph = known.updated(document);
                if graph.header() != known.header()
                    || !graph.defined_namespaces().eq(known.defined_namespaces())
                {
                    self.forget_links();
                }
                graph
            }
            None => FileGraph::new(document),
        });
        self.graphs.insert(id, graph.clone());
        Some(graph)
    }

    /// Brings every known graph up to date, so that what was found through an old header is forgotten.
    pub fn refresh(&self, files: impl Iterator<Item = FileId>) {
        for file in files {
            self.graph(file);
        }
    }

    /// To be called when files have come or gone, or the configuration has changed.
    pub fn forget_disk(&self) {
        self.forget_links();
        self.catalogs.clear();
        self.listings.lock().clear();
        self.projects.clear();
        self.heads.clear();
        self.text_searches.store(0, Ordering::Relaxed);
        self.graphs
            .retain(|&file, _| self.store.file(file).is_some());
    }

    fn forget_links(&self) {
        self.imports.clear();
        self.definers.clear();
        self.ontologies.clear();
    }

    fn path_of(&self, file: FileId) -> Option<Arc<Path>> {
        self.store.file(file)?.path.clone()
    }

    /// Orders candidates: the nearest to `from` first, then the least deep, then the last by name, as versions sort.
    pub fn remoteness(&self, from: FileId, candidate: FileId) -> impl Ord + use<> {
        let from = self.path_of(from);
        let path = self.path_of(candidate);
        let shared = from.as_ref().zip(path.as_ref()).map_or(0, |(from, path)| {
            from.components()
                .zip(path.components())
                .take_while(|(here, there)| here == there)
                .count()
        });
        let depth = path
            .as_ref()
            .map_or(usize::MAX, |path| path.components().count());
        (std::cmp::Reverse(shared), depth, std::cmp::Reverse(path))
    }
}

impl rdf_lsp_analysis::Library for Library {
    fn graph(&self, file: FileId) -> Option<Arc<FileGraph>> {
        self.graph(file)
    }

    fn imports(&self, importer: &FileGraph) -> Arc<[Import]> {
        self.imports(importer)
    }

    fn mapped(&self, file: FileId, iri: &str) -> Option<Target> {
        self.mapped(file, iri)
    }

    fn cached(&self, iri: &str) -> Option<FileId> {
        self.cached(iri)
    }

    fn is_download(&self, file: FileId) -> bool {
        self.store
            .file(file)
            .is_some_and(|file| file.origin == Origin::Cache)
    }

    fn definers(&self, from: FileId, namespace: &str) -> Arc<[FileId]> {
        self.definers(from, namespace)
    }

    fn configured_shapes(&self, file: FileId) -> Vec<ConfiguredShapes> {
        let Some(file) = self.store.file(file) else {
            return Vec::new();
        };
        let read = |path: &PathBuf| ConfiguredShapes {
            path: path.clone(),
            exists: path.exists(),
            file: self.load_rdf(path).ok(),
        };
        file.config.shapes.iter().map(read).collect()
    }

    fn remoteness(&self, from: FileId, candidate: FileId) -> impl Ord {
        self.remoteness(from, candidate)
    }
}
