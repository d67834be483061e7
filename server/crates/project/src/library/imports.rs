//! Resolves `owl:imports`: by configuration, by catalog, by IRI in the project, from the cache, and as built in.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rdf_lsp_analysis::{FileGraph, Import, Target, bare};
use rdf_lsp_model::{FileId, Term};

use super::Library;
use crate::catalog::{Answer, Catalog};
use crate::paths::{CATALOG_FILE, may_refer};
use crate::store::{Origin, read_setup_file};
use crate::{cache, paths};
use rdf_lsp_vocabulary as vocabulary;

impl Library {
    pub fn imports(&self, importer: &FileGraph) -> Arc<[Import]> {
        if let Some(imports) = self.imports.get(&importer.id()) {
            return imports.clone();
        }
        let resolve = |&iri: &Term| {
            let text = importer.document().terms().as_iri(iri).unwrap_or_default();
            let mapped = self.mapped(importer.id(), text);
            let is_mapped = matches!(mapped, Some(Target::File(_)));
            let found = if is_mapped {
                None
            } else {
                self.found(importer.id(), text)
            };
            let unknown = || Target::Missing {
                reason: None,
                address: text.into(),
            };
            Import {
                iri,
                target: found.or(mapped).unwrap_or_else(unknown),
                is_mapped,
            }
        };
        let imports: Arc<[Import]> = importer.header().imports.iter().map(resolve).collect();
        self.imports.insert(importer.id(), imports.clone());
        imports
    }

    /// What the configuration or the catalogs of `file` put for `iri`.
    pub fn mapped(&self, file: FileId, iri: &str) -> Option<Target> {
        let file = self.store.file(file)?;
        let below = |(start, folder): (&String, &PathBuf)| {
            Some(paths::normalise(&folder.join(
                iri.strip_prefix(start).filter(|_| start.ends_with('/'))?,
            )))
        };
        let alike = file
            .config
            .imports
            .iter()
            .filter(|(key, path)| bare(key) == bare(iri) && !path.is_dir());
        let exact = alike.min_by_key(|(key, _)| *key != iri);
        if let Some(path) = exact
            .map(|it| it.1.clone())
            .or_else(|| file.config.imports.iter().rev().find_map(below))
        {
            return Some(self.local(&path, iri, "the configuration"));
        }
        let folders = file
            .path
            .as_deref()
            .filter(|_| file.origin != Origin::Cache)?
            .ancestors()
            .skip(1);
        let target = self.catalog_target(
            folders.map(|folder| folder.join(CATALOG_FILE)).collect(),
            iri,
        )?;
        Some(match paths::from_iri(&target) {
            Some(path) if may_refer(file.path.as_deref(), &path) => {
                self.local(&path, iri, "the catalog")
            }
            Some(path) => {
                let reason = format!(
                    "the catalog names `{}`, which is on another machine",
                    path.display()
                );
                Target::Missing {
                    reason: Some(reason),
                    address: iri.into(),
                }
            }
            None => self.cached(&target).map_or(
                Target::Missing {
                    reason: None,
                    address: target,
                },
                Target::File,
            ),
        })
    }

    /// The download of `iri`, if there is one.
    pub fn cached(&self, iri: &str) -> Option<FileId> {
        let cache = self.store.setup().cache.clone()?;
        self.store
            .observations
            .note(&cache::record_path(&cache, iri));
        let path = cache::cached_file(&cache, iri)?;
        self.store
            .load(&path, Origin::Cache)
            .inspect_err(|error| tracing::warn!("cannot read {}: {error}", path.display()))
            .ok()
    }

    fn found(&self, importer: FileId, iri: &str) -> Option<Target> {
        // A download must not read the user's files.
        let may_name_file = self.store.file(importer)?.origin != Origin::Cache;
        let is_allowed =
            |path: &PathBuf| may_name_file && may_refer(self.path_of(importer).as_deref(), path);
        let on_disk = || {
            self.load_rdf(&paths::from_iri(iri).filter(is_allowed)?)
                .ok()
        };
        let in_project = || {
            self.ontologies_named(importer, iri)
                .iter()
                .copied()
                .min_by_key(|&it| self.remoteness(importer, it))
        };
        let built_in = || {
            vocabulary::all()
                .iter()
                .find(|it| without_scheme(it.namespace) == without_scheme(iri))
        };
        let file = on_disk().or_else(in_project).or_else(|| self.cached(iri));
        file.map(Target::File).or_else(|| {
            Some(Target::BuiltIn(
                vocabulary::for_namespace(iri).or_else(built_in)?,
            ))
        })
    }

    fn local(&self, path: &Path, iri: &str, source: &str) -> Target {
        // A folder of the web is often mapped to files that have an extension.
        let with_extension = |extension| self.load_rdf(&path.with_added_extension(extension)).ok();
        match self.load_rdf(path).or_else(|error| {
            ["ttl", "rdf", "owl"]
                .into_iter()
                .find_map(with_extension)
                .ok_or(error)
        }) {
            Ok(file) => Target::File(file),
            Err(error) => {
                let reason = format!("{source} names `{}`, {error}", path.display());
                Target::Missing {
                    reason: Some(reason),
                    address: iri.into(),
                }
            }
        }
    }

    /// The error continues a sentence that has named the file.
    pub fn load_rdf(&self, path: &Path) -> Result<FileId, String> {
        let id = self
            .store
            .load(path, Origin::Elsewhere)
            .map_err(|error| match error.kind() {
                std::io::ErrorKind::NotFound => "which does not exist".into(),
                _ => format!("which cannot be read: {error}"),
            })?;
        match self.store.file(id) {
            Some(file) if file.holds_rdf && file.document.syntax().is_some() => Ok(id),
            file => {
                let problem = file.and_then(|it| {
                    it.problems
                        .iter()
                        .cloned()
                        .chain(it.document.findings())
                        .next()
                });
                Err(format!(
                    "which is not read: {}",
                    problem.map(|it| it.message).unwrap_or_default()
                ))
            }
        }
    }

    /// `pending` is in the order of asking.
    fn catalog_target(&self, mut pending: Vec<PathBuf>, iri: &str) -> Option<String> {
        pending.reverse();
        let mut asked = Vec::new();
        while let Some(path) = pending.pop() {
            let Some(catalog) = self.catalog(&path).filter(|_| !asked.contains(&path)) else {
                continue;
            };
            let further = match catalog.answer(iri) {
                Answer::Target(target) => return Some(target),
                Answer::Delegates(delegates) => {
                    pending.clear();
                    delegates
                }
                Answer::Next(next) => next,
            };
            pending.extend(
                further
                    .into_iter()
                    .rev()
                    .filter(|next| may_refer(Some(&path), next)),
            );
            asked.push(path);
        }
        None
    }

    fn catalog(&self, path: &Path) -> Option<Arc<Catalog>> {
        if let Some(catalog) = self.catalogs.get(path) {
            return catalog.clone();
        }
        let catalog = self.store.finds_file(path).then(|| {
            let (text, unreadable) = read_setup_file(path);
            let catalog = Catalog::read(&text, path);
            self.store.add_setup_file(
                path,
                &text,
                unreadable
                    .or(catalog.as_ref().err().cloned())
                    .into_iter()
                    .collect(),
            );
            Arc::new(catalog.unwrap_or_default())
        });
        self.catalogs.insert(path.into(), catalog.clone());
        catalog
    }
}

fn without_scheme(iri: &str) -> &str {
    bare(iri.split_once(':').map_or(iri, |(_, rest)| rest))
}
