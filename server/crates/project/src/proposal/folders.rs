//! Finds the folders that hold releases and snippets.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rdf_lsp_model::{Code, NaturalOrder};
use rdf_lsp_vocabulary::words_of;

use super::Found;

const WORDS_FOR_COPIES: [&str; 12] = [
    "archive",
    "archived",
    "archives",
    "backup",
    "deprecated",
    "dist",
    "legacy",
    "old",
    "previous",
    "release",
    "releases",
    "versions",
];

/// Each folder with the reason.
pub(super) fn to_exclude(files: &[Found]) -> BTreeMap<PathBuf, &'static str> {
    let folders: BTreeSet<&Path> = files
        .iter()
        .flat_map(|file| file.path.ancestors().skip(1))
        .filter(|folder| !folder.as_os_str().is_empty())
        .collect();
    let mut excluded = BTreeMap::<PathBuf, &'static str>::new();
    // A folder comes before those in it.
    for &folder in &folders {
        let is_kept = |path: &Path| !excluded.keys().any(|it| path.starts_with(it));
        if !is_kept(folder) {
            continue;
        }
        let kept = files.iter().filter(|file| is_kept(&file.path));
        let (inside, outside): (Vec<&Found>, Vec<&Found>) =
            kept.partition(|it| it.path.starts_with(folder));
        let reason = if has_later_sibling(folder, &folders) {
            "an earlier release"
        } else if is_named_for_copies(folder) && repeats(&inside, &outside) {
            "copies of ontologies that are elsewhere too"
        } else if holds_snippets(&inside) {
            "snippets that do not declare their prefixes"
        } else {
            continue;
        };
        excluded.insert(folder.into(), reason);
    }
    excluded
}

fn name_of(folder: &Path) -> &str {
    folder
        .file_name()
        .and_then(|it| it.to_str())
        .unwrap_or_default()
}

/// Of a folder named like `2.1`, `v3` or `2024-05-01`.
fn version_of(folder: &Path) -> Option<NaturalOrder> {
    let name = name_of(folder);
    let number = name.strip_prefix(['v', 'V']).unwrap_or(name);
    let rest = number.trim_start_matches(|it: char| it.is_ascii_digit());
    let has_parts = rest
        .strip_prefix(['.', '-', '_'])
        .is_some_and(|it| it.starts_with(|it: char| it.is_ascii_digit()));
    let is_version =
        rest.len() < number.len() && (has_parts || rest.is_empty() && number.len() < name.len());
    is_version.then(|| NaturalOrder::of(number))
}

fn has_later_sibling(folder: &Path, folders: &BTreeSet<&Path>) -> bool {
    let Some(version) = version_of(folder) else {
        return false;
    };
    let siblings = folders.iter().filter(|it| it.parent() == folder.parent());
    siblings
        .filter_map(|it| version_of(it))
        .any(|other| other > version)
}

fn is_named_for_copies(folder: &Path) -> bool {
    words_of(name_of(folder))
        .iter()
        .any(|word| WORDS_FOR_COPIES.contains(&word.as_str()))
}

/// Whether at least half of the ontologies inside are outside too.
fn repeats(inside: &[&Found], outside: &[&Found]) -> bool {
    let ontologies = |files: &[&Found]| -> BTreeSet<String> {
        files
            .iter()
            .filter_map(|it| it.graph.header().names.first().cloned())
            .collect()
    };
    let inside = ontologies(inside);
    let repeated = inside.intersection(&ontologies(outside)).count();
    repeated > 0 && 2 * repeated >= inside.len()
}

fn holds_snippets(files: &[&Found]) -> bool {
    let is_snippet = |file: &&&Found| {
        let findings = file.graph.document().findings();
        findings.iter().any(|it| it.code == Code::UndefinedPrefix)
    };
    let snippets = files.iter().filter(is_snippet).count();
    snippets > 1 && 2 * snippets > files.len() && !files.iter().any(|it| it.graph.is_ontology())
}
