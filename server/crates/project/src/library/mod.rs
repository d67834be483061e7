//! Finds the files that a document needs, and keeps their graphs.

mod imports;
mod log;
mod search;
mod unread;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dashmap::DashMap;
use rdf_lsp_analysis::{ConfiguredShapes, FileGraph, Import, Scope, Sought, Target};
use rdf_lsp_model::{FileId, Term};
use rustc_hash::FxBuildHasher;

use self::search::Question;
use self::unread::Listings;
use crate::catalog::Catalog;
use crate::store::{Origin, Store};

pub(crate) struct Library {
    pub store: Arc<Store>,
    graphs: DashMap<FileId, Arc<FileGraph>, FxBuildHasher>,
    /// What depends on the disk, the configuration and the files' headers.
    imports: DashMap<FileId, Arc<[Import]>, FxBuildHasher>,
    searches: DashMap<Question, Arc<[FileId]>>,
    /// What depends on the disk alone.
    catalogs: DashMap<PathBuf, Option<Arc<Catalog>>>,
    listings: Listings,
    projects: DashMap<PathBuf, PathBuf>,
    /// Whether a file that is not open describes the term, in the workspace folders and in a guessed project.
    described: DashMap<(Option<PathBuf>, Term), bool>,
}

impl Library {
    pub fn new(store: Arc<Store>) -> Self {
        Self {
            store,
            graphs: DashMap::default(),
            imports: DashMap::default(),
            searches: DashMap::default(),
            catalogs: DashMap::default(),
            listings: Listings::default(),
            projects: DashMap::default(),
            described: DashMap::default(),
        }
    }

    /// With all that findings need. `None` if the file holds no RDF.
    pub fn scope(&self, file: FileId) -> Option<Scope> {
        Some(Scope::of(file, self)?.with_unknown_names(self))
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
        self.listings.forget();
        self.projects.clear();
        self.described.clear();
        self.graphs
            .retain(|&file, _| self.store.file(file).is_some());
    }

    fn forget_links(&self) {
        self.imports.clear();
        self.searches.clear();
    }

    pub fn path_of(&self, file: FileId) -> Option<Arc<Path>> {
        self.store.file(file)?.path.clone()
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

    fn path_of(&self, file: FileId) -> Option<Arc<Path>> {
        self.path_of(file)
    }

    fn search(&self, from: FileId, sought: Sought<'_>) -> Arc<[FileId]> {
        self.search(from, sought)
    }

    fn described(&self, from: FileId, terms: &[Term]) -> Vec<Term> {
        self.described(from, terms)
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
}
