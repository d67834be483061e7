//! Configuration: `rdf-lsp.toml`, under the editor's settings or the command's flags.
//!
//! The file is a stored format. Keys may be added; none is ever removed or given another meaning.

mod edit;
mod file;
mod keys;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::Gitignore;
use rdf_lsp_analysis::Config;
use rdf_lsp_model::Code;
use rdf_lsp_syntax::Syntax;
use serde_json::Value;

pub(crate) use self::edit::{import_line, quoted, with_import};
pub(crate) use self::file::imports_naming;

/// All that applies to a file: the settings of its analysis, to which this dereferences, and those that name files.
#[derive(Clone, Debug, Default)]
pub(crate) struct Configuration {
    pub analysis: Arc<Config>,
    /// Files of SHACL shapes that apply to every document.
    pub shapes: Vec<PathBuf>,
    /// Files for imported IRIs. A key that ends in `/` may stand for a folder.
    pub imports: BTreeMap<String, PathBuf>,
    /// See [`Settings::codes`].
    codes: Option<&'static [Code]>,
    exclusions: Vec<Gitignore>,
    format_exclusions: Vec<Gitignore>,
}

/// What the user, rather than the workspace, decides: the editor's settings or the command's flags.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// An object with the keys of `rdf-lsp.toml`, which it overrides. A null leaves a key alone.
    pub overrides: Value,
    /// Stands in for the nearest `rdf-lsp.toml`.
    pub config_file: Option<PathBuf>,
    /// The syntax of the files that a command names.
    pub syntax: Option<Syntax>,
    /// The base IRI of the files that a command names.
    pub base: Option<String>,
    /// Stands in for the user's cache folder.
    pub cache: Option<PathBuf>,
    /// The codes that `severity` may name, which only the features know. Without them it takes any name.
    pub codes: Option<&'static [Code]>,
}

impl Deref for Configuration {
    type Target = Config;

    fn deref(&self) -> &Config {
        &self.analysis
    }
}

impl DerefMut for Configuration {
    fn deref_mut(&mut self) -> &mut Config {
        Arc::make_mut(&mut self.analysis)
    }
}

impl Configuration {
    /// The defaults. `codes` is [`Settings::codes`].
    pub fn new(codes: Option<&'static [Code]>) -> Self {
        Self {
            codes,
            ..Self::default()
        }
    }

    /// Whether a search of a folder leaves the file out.
    pub fn excludes(&self, path: &Path) -> bool {
        any_matches(&self.exclusions, path)
    }

    /// Whether `format.exclude` names the file.
    pub fn keeps_layout_of(&self, path: &Path) -> bool {
        any_matches(&self.format_exclusions, path)
    }

    /// The files and folders whose absence is a problem of the configuration.
    pub(crate) fn named_paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.shapes.iter().chain(self.imports.values())
    }

    /// Sets the keys of `overrides`, whose paths are relative to `folder`. Returns what is wrong with them.
    pub(crate) fn override_with(&mut self, overrides: &Value, folder: &Path) -> Vec<String> {
        let entries = overrides
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(key, _)| !is_for_client(key));
        let mut problems = Vec::new();
        for (key, value) in entries {
            let (table, inner) = key
                .split_once('.')
                .map_or((&**key, None), |(table, inner)| (table, Some(inner)));
            match value.as_object().filter(|_| keys::is_table(key)) {
                Some(entries) => {
                    let results = entries
                        .iter()
                        .map(|(inner, value)| self.set(key, Some(inner), value, folder));
                    problems.extend(results.filter_map(Result::err));
                }
                None => problems.extend(self.set(table, inner, value, folder).err()),
            }
        }
        problems
    }
}

fn any_matches(lists: &[Gitignore], path: &Path) -> bool {
    lists.iter().any(|patterns| {
        path.starts_with(patterns.path())
            && patterns
                .matched_path_or_any_parents(path, false)
                .is_ignore()
    })
}

/// The editors keep these beside our settings.
fn is_for_client(key: &str) -> bool {
    ["path", "server", "trace"].contains(&key)
}

impl Settings {
    /// Whether `key`, at the top of an editor's settings, is one of ours or a misspelling of one.
    pub fn is_key(key: &str) -> bool {
        keys::resembles_key(key)
    }

    /// What is wrong with [`Self::overrides`]. Such keys are left out.
    pub fn problems(&self) -> Vec<String> {
        Configuration::new(self.codes).override_with(&self.overrides, Path::new(""))
    }

    /// Where downloads and generated files are kept: `RDF_LSP_CACHE`, or `rdf-lsp` in the user's cache folder.
    pub fn cache_folder(&self) -> Option<PathBuf> {
        use etcetera::BaseStrategy;
        let from_environment = || {
            std::env::var_os("RDF_LSP_CACHE")
                .filter(|it| !it.is_empty())
                .map(PathBuf::from)
        };
        let of_user = || {
            Some(
                etcetera::choose_base_strategy()
                    .ok()?
                    .cache_dir()
                    .join("rdf-lsp"),
            )
        };
        self.cache
            .clone()
            .or_else(from_environment)
            .or_else(of_user)
            .map(|folder| crate::paths::normalise(&folder))
    }
}
