//! Gathers a file with its `owl:imports` closure, breadth first.

use std::collections::VecDeque;
use std::sync::Arc;

use rdf_lsp_model::{FileId, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Import, Library, Missing, Reason, Scope, Target};
use crate::{FileGraph, bare};

pub(super) struct Builder<'a, L> {
    pub library: &'a L,
    pub own: Arc<FileGraph>,
    pub scope: Scope,
    seen: FxHashSet<FileId>,
    /// The ontology and version IRIs of the files so far.
    names: FxHashMap<String, FileId>,
}

impl<'a, L: Library> Builder<'a, L> {
    /// With the file, its imports and its configured shapes.
    pub fn new(library: &'a L, own: Arc<FileGraph>) -> Self {
        let mut builder = Self {
            library,
            scope: Scope::empty(),
            own: own.clone(),
            seen: FxHashSet::default(),
            names: FxHashMap::default(),
        };
        builder.add_with_imports(own.clone(), Reason::Own);
        let resolve = |import: &Import| builder.resolve(&own, import);
        builder.scope.imports = library.imports(&own).iter().map(resolve).collect();
        builder.scope.imported = builder.scope.files.len();
        builder.scope.imported_vocabularies = builder.scope.vocabularies.len();
        builder.add_shape_files();
        builder
    }

    pub fn add_with_imports(&mut self, first: Arc<FileGraph>, reason: Reason) {
        let mut pending = VecDeque::new();
        if self.admit(&first, reason) {
            pending.push_back((first, None));
        }
        let mut seen_iris = FxHashSet::<Term>::default();
        while let Some((file, through)) = pending.pop_front() {
            for import in self.library.imports(&file).iter() {
                if !seen_iris.insert(import.iri) {
                    continue;
                }
                let through = if file.id() == self.own.id() {
                    Some(import.iri)
                } else {
                    through
                };
                match self.resolve(&file, import).target {
                    Target::File(id) => {
                        if let Some(graph) = self.library.graph(id)
                            && self.admit(&graph, Reason::ImportedBy(file.id()))
                        {
                            pending.push_back((graph, through));
                        }
                    }
                    Target::BuiltIn(vocabulary) => self.scope.add_vocabulary(vocabulary),
                    Target::Missing { reason, address } => self.scope.missing.push(Missing {
                        iri: import.iri,
                        importer: file.id(),
                        through,
                        reason,
                        address,
                    }),
                }
            }
            self.scope.files.push(file);
        }
    }

    /// False if the file is in the scope already.
    fn admit(&mut self, file: &FileGraph, reason: Reason) -> bool {
        if !self.seen.insert(file.id()) {
            return false;
        }
        for name in &file.header().names {
            self.names.entry(name.clone()).or_insert(file.id());
        }
        self.scope.reasons.insert(file.id(), reason);
        true
    }

    /// What an import means in this scope, which may not be what it means to the importer alone.
    fn resolve(&self, importer: &FileGraph, import: &Import) -> Import {
        let iri = importer
            .document()
            .terms()
            .as_iri(import.iri)
            .unwrap_or_default();
        let to = |file| Import {
            target: Target::File(file),
            rivals: Vec::new(),
            ..import.clone()
        };
        if self.own.header().is_named(iri) {
            return to(self.own.id());
        }
        if import.is_mapped || importer.id() == self.own.id() {
            return import.clone();
        }
        // As in Protégé, the catalog of the file that was opened serves its imports too.
        if let Some(Target::File(file)) = self.library.mapped(self.own.id(), iri) {
            return to(file);
        }
        match self.names.get(bare(iri)) {
            Some(&file) => to(file),
            None => import.clone(),
        }
    }

    fn add_shape_files(&mut self) {
        self.scope.configured_shapes = self.library.configured_shapes(self.own.id());
        if self.scope.configured_shapes.is_empty() {
            return;
        }
        let mut shapes = Self {
            library: self.library,
            own: self.own.clone(),
            scope: Scope::empty(),
            seen: self.seen.clone(),
            names: self.names.clone(),
        };
        for configured in &self.scope.configured_shapes {
            if let Some(graph) = configured.file.and_then(|file| self.library.graph(file)) {
                shapes.add_with_imports(graph, Reason::Own);
            }
        }
        self.scope.shape_files = shapes.scope.files;
    }
}
