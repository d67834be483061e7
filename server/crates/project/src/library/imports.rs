//! Resolves `owl:imports`: by configuration, by catalog, by IRI in the project, from the cache, as built in, and
//! last by its file name beside the importer.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use rdf_lsp_analysis::{Choice, FileGraph, Import, Sought, Target, bare};
use rdf_lsp_model::{FileId, Term};

use super::Library;
use crate::catalog::{Answer, Catalog};
use crate::disk::listing::has_rdf_extension;
use crate::paths::{CATALOG_FILE, may_refer};
use crate::store::{Origin, read_setup_file};
use crate::{cache, paths};
use rdf_lsp_vocabulary as vocabulary;

impl Library {
    pub fn imports(&self, importer: &FileGraph) -> Arc<[Import]> {
        if let Some(imports) = self.imports.get(&importer.id()) {
            return imports.clone();
        }
        let resolve = |&iri: &Term| self.resolve(importer, iri);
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

    fn resolve(&self, importer: &FileGraph, iri: Term) -> Import {
        let text = importer.document().terms().as_iri(iri).unwrap_or_default();
        let import = |target| Import {
            iri,
            target,
            is_mapped: false,
            rivals: Vec::new(),
        };
        let mapped = self.mapped(importer.id(), text);
        if let Some(Target::File(file)) = mapped {
            return Import {
                is_mapped: true,
                ..import(Target::File(file))
            };
        }
        if let Some(file) = self.on_disk(importer.id(), text) {
            return import(Target::File(file));
        }
        let named = self.search(importer.id(), Sought::Ontology(text));
        let candidates = named.iter().filter_map(|&it| self.graph(it)).collect();
        if let Some(choice) = Choice::of_import(self, importer.id(), text, candidates) {
            return Import {
                rivals: choice.rivals,
                ..import(Target::File(choice.file.id()))
            };
        }
        let target = (self.cached(text).map(Target::File))
            .or_else(|| vocabulary::for_address(text).map(Target::BuiltIn))
            .or(mapped)
            .or_else(|| self.beside(importer.id(), text));
        import(target.unwrap_or_else(|| Target::Missing {
            reason: None,
            address: text.into(),
        }))
    }

    /// The file that a `file:` IRI names.
    fn on_disk(&self, importer: FileId, iri: &str) -> Option<FileId> {
        let path = paths::from_iri(iri)?;
        let importer = self.store.file(importer)?;
        // A download must not read the user's files.
        if importer.origin == Origin::Cache || !may_refer(importer.path.as_deref(), &path) {
            return None;
        }
        self.load_rdf(&path).ok()
    }

    /// The file beside the importer that has the IRI's file name, unless it says that it is another ontology.
    fn beside(&self, importer: FileId, iri: &str) -> Option<Target> {
        let from = self
            .store
            .file(importer)
            .filter(|it| it.origin != Origin::Cache)?;
        let name = percent_decode_str(bare(iri).rsplit('/').next()?)
            .decode_utf8()
            .ok()?;
        let is_file_name = Path::new(&*name).file_name() == Some(name.as_ref().as_ref());
        let path = from.path.as_deref()?.with_file_name(&*name);
        if !is_file_name || !has_rdf_extension(&path) || !self.store.finds_file(&path) {
            return None;
        }
        let missing = |why: String| Target::Missing {
            reason: Some(format!("beside this file is `{name}`, {why}")),
            address: iri.into(),
        };
        let file = match self.load_rdf(&path) {
            Ok(file) if file == importer => return None,
            Ok(file) => self.graph(file)?,
            Err(why) => return Some(missing(why)),
        };
        Some(match &file.header().iri {
            Some(other) => missing(format!(
                "which calls itself `{other}`; to use it, map the import to it"
            )),
            None => Target::File(file.id()),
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
