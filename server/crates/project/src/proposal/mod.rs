//! Looks at a repository and proposes an `rdf-lsp.toml` for it.

mod folders;
mod layout;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rdf_lsp_analysis::{FileGraph, Scope, Target};
use rdf_lsp_model::FileId;
use serde_json::json;

use crate::config::{import_line, quoted};
use crate::{Batch, OpenError, Settings, paths};

/// A file of the repository.
struct Found {
    /// From the repository's folder.
    path: PathBuf,
    graph: Arc<FileGraph>,
}

/// The text of the configuration, with a comment on each choice.
pub fn propose_configuration(settings: Settings, folder: &Path) -> Result<String, OpenError> {
    let folder = paths::normalise(folder);
    let excluded = folders::to_exclude(&read(&Batch::new(settings.clone()), &folder)?);
    let patterns: Vec<String> = excluded.keys().map(|it| pattern(it) + "/").collect();

    // What is excluded is no rival any more.
    let mut settings = settings;
    settings.overrides["exclude"] = json!(patterns);
    let batch = Batch::new(settings);
    batch.add_project(&folder);
    let files = read(&batch, &folder)?;

    let mut sections = Vec::new();
    if !excluded.is_empty() {
        let items = patterns.iter().zip(excluded.values());
        let lines = items.map(|(pattern, reason)| format!("{}, # {reason}", quoted(pattern)));
        sections.push(format!(
            "# Left out when a folder is checked or searched.\nexclude = {}",
            list(lines)
        ));
    }
    sections.extend(imports_section(&batch, &files));
    sections.extend(format_section(&folder, &files));
    if sections.is_empty() {
        sections.push("# The defaults suit this project.\n".into());
    }
    Ok(sections.join("\n"))
}

fn read(batch: &Batch, folder: &Path) -> Result<Vec<Found>, OpenError> {
    let paths = batch.files_of(folder);
    let opened: Result<Vec<FileId>, OpenError> = batch.open_all(&paths).into_iter().collect();
    let found = |(file, path): (FileId, PathBuf)| {
        Some(Found {
            path: path.strip_prefix(folder).ok()?.into(),
            graph: batch.library.graph(file)?,
        })
    };
    Ok(opened?
        .into_par_iter()
        .zip(paths)
        .filter_map(found)
        .collect())
}

fn imports_section(batch: &Batch, files: &[Found]) -> Option<String> {
    let mut choices = BTreeMap::<String, Vec<FileId>>::new();
    for scope in files
        .iter()
        .filter_map(|it| Scope::of(it.graph.id(), &batch.library))
    {
        for rivals in scope.rivals() {
            choices
                .entry(rivals.namespace.clone())
                .or_insert_with(|| rivals.files.clone());
        }
        for import in scope.imports().iter().filter(|it| !it.rivals.is_empty()) {
            let iri = scope.own().document().terms().as_iri(import.iri);
            if let (Some(iri), Target::File(taken)) = (iri, &import.target) {
                choices
                    .entry(iri.into())
                    .or_insert_with(|| [&[*taken], &import.rivals[..]].concat());
            }
        }
    }
    let mut lines = String::new();
    for (iri, rivals) in choices {
        let paths = rivals
            .iter()
            .filter_map(|&rival| files.iter().find(|it| it.graph.id() == rival));
        for (index, file) in paths.enumerate() {
            let mark = if index == 0 { "" } else { "# " };
            lines += &format!("{mark}{}\n", import_line(&iri, &file.path));
        }
    }
    (!lines.is_empty()).then(|| {
        format!(
            "# Several files could be each of these. The likeliest is taken.\n[imports]\n{lines}"
        )
    })
}

fn format_section(folder: &Path, files: &[Found]) -> Option<String> {
    let (generated, by_hand): (Vec<&Found>, Vec<&Found>) =
        files.iter().partition(|it| layout::is_generated(it));
    let mut lines = String::new();
    if let Some((indent, source)) = layout::indent(folder, &by_hand) {
        lines += &format!("indent = {indent} # {source}\n");
    }
    if !generated.is_empty() {
        let mut patterns: Vec<String> = generated
            .iter()
            .map(|file| widest_pattern(&file.path, &by_hand))
            .collect();
        patterns.dedup();
        lines += "# Protégé or the OWL API wrote these, and would undo their formatting at the next save.\n";
        lines += &format!(
            "exclude = {}",
            list(patterns.iter().map(|it| quoted(it) + ","))
        );
    }
    (!lines.is_empty()).then(|| format!("[format]\n{lines}"))
}

/// The pattern of the highest folder above `path` that has none of `others`, or else of the file itself.
fn widest_pattern(path: &Path, others: &[&Found]) -> String {
    let folders = path
        .ancestors()
        .skip(1)
        .filter(|it| !it.as_os_str().is_empty());
    let widest = folders
        .filter(|folder| !others.iter().any(|it| it.path.starts_with(folder)))
        .last();
    widest.map_or_else(|| pattern(path), |folder| pattern(folder) + "/")
}

/// A pattern as in `.gitignore` that matches just this path.
fn pattern(path: &Path) -> String {
    let mut pattern = String::new();
    for step in path {
        pattern.push('/');
        for letter in step.to_string_lossy().chars() {
            if "\\*?[]{}".contains(letter) {
                pattern.push('\\');
            }
            pattern.push(letter);
        }
    }
    pattern
}

fn list(items: impl Iterator<Item = String>) -> String {
    let lines: String = items.map(|item| format!("    {item}\n")).collect();
    format!("[\n{lines}]\n")
}
