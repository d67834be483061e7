//! Searches a folder for RDF files.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder};
use parking_lot::Mutex;
use rdf_lsp_syntax::detect::{EXTENSIONS, UNREAD_EXTENSIONS};
use rustc_hash::{FxHashMap, FxHashSet};

use super::observations::Observations;
use super::tracked::Tracked;
use crate::paths;

/// A folder that nobody named may turn out to be a whole disk.
pub(crate) const MOST_ENTRIES_OF_A_GUESS: usize = 100_000;
pub(crate) const QUERY_EXTENSIONS: &[&str] = &["rq", "ru", "sparql"];
pub(crate) const IGNORE_FILES: [&str; 2] = [".gitignore", ".ignore"];

/// Hidden files and `node_modules` are always left out. A file that git tracks is never taken for ignored.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    pub is_guess: bool,
    pub enters_linked_folders: bool,
    pub includes_ignored: bool,
    pub wants: fn(&Path) -> bool,
}

pub(crate) struct Listing {
    /// Sorted.
    pub files: Vec<PathBuf>,
    /// Whether it met a link, so that two of its paths may lead to one file.
    pub has_links: bool,
    /// Whether the search stopped at [`MOST_ENTRIES_OF_A_GUESS`].
    pub is_cut: bool,
}

impl Search {
    /// A command may write to what it finds, and so stays in the folder that it was given.
    pub const ARGUMENT: Self = Self {
        enters_linked_folders: false,
        ..Self::WORKSPACE_FOLDER
    };
    pub const WORKSPACE_FOLDER: Self = Self {
        is_guess: false,
        enters_linked_folders: true,
        includes_ignored: false,
        wants: has_rdf_extension,
    };
    pub const GUESSED_PROJECT: Self = Self {
        is_guess: true,
        ..Self::WORKSPACE_FOLDER
    };

    pub fn run(self, folder: &Path, observations: &Observations) -> Listing {
        observations.note(folder);
        let most_entries = if self.is_guess {
            MOST_ENTRIES_OF_A_GUESS
        } else {
            usize::MAX
        };
        let greatest_depth = (self.is_guess && paths::is_catch_all(folder)).then_some(1);
        let is_deep = !self.includes_ignored && greatest_depth.is_none();
        let tracked = is_deep.then(|| Tracked::ask(folder)).flatten();
        let mut has_links = false;
        let mut walk = self.walker(folder).max_depth(greatest_depth).build();
        let mut files = Vec::new();
        for entry in walk.by_ref().take(most_entries) {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    tracing::info!("the search of {} passes over: {error}", folder.display());
                    continue;
                }
            };
            has_links |= entry.path_is_symlink();
            if !is_folder(&entry) {
                if (self.wants)(entry.path()) && is_file(&entry) {
                    files.push(entry.into_path());
                }
            } else if Some(entry.depth()) != greatest_depth {
                note_folder(entry.path(), observations);
            }
        }
        for path in tracked.into_iter().flat_map(Tracked::ignored_files) {
            let is_left_out =
                |step: &OsStr| step == "node_modules" || step.as_encoded_bytes().starts_with(b".");
            if (self.wants)(&path) && !path.iter().any(is_left_out) {
                let path = folder.join(path);
                observations.note(&path);
                if path.is_file() {
                    has_links |= path.is_symlink();
                    files.push(path);
                }
            }
        }
        files.sort_by_cached_key(|path| sort_key(path));
        files.dedup_by(|a, b| a.as_os_str() == b.as_os_str());
        Listing {
            files,
            has_links,
            is_cut: walk.next().is_some(),
        }
    }

    fn walker(self, folder: &Path) -> WalkBuilder {
        let real_folder = paths::real(folder);
        let linked_folders = Mutex::new(FxHashSet::default());
        let is_entered = move |entry: &DirEntry| {
            if entry.file_name() == "node_modules" {
                return false;
            }
            if !entry.path_is_symlink() || !is_folder(entry) {
                return true;
            }
            let target = paths::real(entry.path());
            let leads_up = real_folder.starts_with(&target) || paths::is_catch_all(&target);
            !leads_up && linked_folders.lock().insert(target)
        };
        let mut builder = WalkBuilder::new(folder);
        builder
            .standard_filters(!self.includes_ignored)
            .hidden(true)
            .require_git(false);
        builder
            .follow_links(self.enters_linked_folders)
            .filter_entry(is_entered);
        builder
    }
}

/// Of the paths that lead to one file, keeps the one with the fewest links, and of those the first.
pub(crate) fn without_repeats(files: Vec<PathBuf>) -> Vec<PathBuf> {
    let links = |path: &Path| path.ancestors().filter(|step| step.is_symlink()).count();
    let mut places: FxHashMap<PathBuf, usize> = FxHashMap::default();
    let mut kept: Vec<PathBuf> = Vec::new();
    for file in files {
        let place = *places.entry(paths::real(&file)).or_insert(kept.len());
        if place == kept.len() {
            kept.push(file);
        } else if links(&file) < links(&kept[place]) {
            kept[place] = file;
        }
    }
    kept
}

pub(crate) fn has_rdf_extension(path: &Path) -> bool {
    has_extension(path, &EXTENSIONS)
}

/// Whether it is of a syntax that names terms and is not read.
pub(crate) fn has_unread_extension(path: &Path) -> bool {
    has_extension(path, UNREAD_EXTENSIONS) || has_extension(path, QUERY_EXTENSIONS)
}

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let extension = path.extension().unwrap_or_default();
    extensions
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
}

/// Protégé writes `catalog-v001.xml`; those that it leads to are usually named alike.
pub(crate) fn has_catalog_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with("catalog") && name.ends_with(".xml")
}

/// It sorts as the path does, and is far cheaper to compare.
fn sort_key(path: &Path) -> Vec<u8> {
    let bytes = path.as_os_str().as_encoded_bytes().iter();
    let is_separator = |byte: u8| std::path::is_separator(byte.into());
    bytes
        .map(|&byte| if is_separator(byte) { 0 } else { byte })
        .collect()
}

fn is_file(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_file()) || entry.path().is_file()
}

fn is_folder(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_dir())
}

fn note_folder(folder: &Path, observations: &Observations) {
    observations.note(folder);
    // A new one changes the folder's own stamp.
    for ignore_file in IGNORE_FILES.map(|name| folder.join(name)) {
        if ignore_file.is_file() {
            observations.note(&ignore_file);
        }
    }
}
