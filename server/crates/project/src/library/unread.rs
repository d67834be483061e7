//! What is known of a project's files without reading them as RDF. Each is skimmed once, on the first search.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, OnceLock};

use dashmap::DashMap;
use memchr::memmem;
use parking_lot::Mutex;
use rdf_lsp_analysis::{FileGraph, Sought, bare, is_named_after};
use rdf_lsp_syntax::{Document, Options, Skim, SkimKey, encoding};
use rdf_lsp_vocabulary::{self as vocabulary, Vocabulary};
use rustc_hash::FxHashMap;

use crate::disk::listing::{self, Search};
use crate::disk::stamp::Stamp;
use crate::paths;
use crate::store::{LARGE_FILE_BYTES, Store};

/// A large file is judged by its start.
const HEAD_BYTES: usize = 256 << 10;

/// The vocabularies that a file may be a copy of.
static BUILT_IN: LazyLock<Vec<(SkimKey, &Vocabulary)>> = LazyLock::new(|| {
    let vocabularies = vocabulary::all().iter().filter(|it| !it.is_core());
    vocabularies
        .map(|it| (SkimKey::of(it.namespace), it))
        .collect()
});

#[derive(Default)]
pub(super) struct Listings {
    by_folder: Mutex<FxHashMap<PathBuf, Arc<[Listed]>>>,
    /// An editor lists its folders again after each change on disk, when nearly all files are as they were.
    earlier: DashMap<PathBuf, (Stamp, Arc<Summary>)>,
}

pub(super) struct Listed {
    pub path: PathBuf,
    summary: OnceLock<Arc<Summary>>,
}

pub(super) struct Summary {
    skim: Skim,
    /// The namespaces of the built-in vocabularies of which it has many names.
    resembles: Vec<&'static str>,
    /// The start of a large file, as a graph of its own terms.
    head: Option<FileGraph>,
}

impl Listings {
    pub fn forget(&self) {
        self.by_folder.lock().clear();
    }

    pub fn has_skimmed(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn of(&self, folder: &Path, store: &Store) -> Arc<[Listed]> {
        let list = || {
            let found = Search::GUESSED_PROJECT.run(folder, &store.observations);
            if found.is_cut {
                tracing::warn!(
                    "{} has too many entries to be searched whole for imports",
                    folder.display()
                );
            }
            let mut paths = store.without_excluded(found.files);
            if found.has_links {
                paths = listing::without_repeats(paths);
            }
            let listed = |path| Listed {
                path,
                summary: OnceLock::new(),
            };
            paths.into_iter().map(listed).collect()
        };
        self.by_folder
            .lock()
            .entry(folder.into())
            .or_insert_with(list)
            .clone()
    }

    pub fn summary(&self, listed: &Listed, store: &Store) -> Arc<Summary> {
        if let Some(summary) = listed.summary.get() {
            return summary.clone();
        }
        // No lock is held meanwhile: parsing a head may run other searches on this thread.
        let summary = self.current_summary(&listed.path, store);
        listed.summary.get_or_init(|| summary).clone()
    }

    fn current_summary(&self, path: &Path, store: &Store) -> Arc<Summary> {
        if !store.serves_editor() {
            return Arc::new(Summary::of(path));
        }
        store.observations.note(path);
        if let Some((mut stamp, summary)) = self.earlier.get(path).map(|it| it.clone())
            && stamp.still_holds(path)
        {
            return summary;
        }
        let stamp = Stamp::of(path);
        let summary = Arc::new(Summary::of(path));
        self.earlier.insert(path.into(), (stamp, summary.clone()));
        summary
    }
}

impl Summary {
    fn of(path: &Path) -> Self {
        let mut bytes = first_bytes(path, LARGE_FILE_BYTES + 1);
        let is_large = bytes.len() as u64 > LARGE_FILE_BYTES;
        if is_large {
            bytes.truncate(HEAD_BYTES);
        }
        let text = encoding::decode(bytes).text;
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let skim = Skim::of(&text, &extension.to_ascii_lowercase());
        let resembles = BUILT_IN
            .iter()
            .filter(|(key, vocabulary)| {
                skim.may_define_in(*key) && has_many_names_of(&text, vocabulary)
            })
            .map(|(_, vocabulary)| vocabulary.namespace)
            .collect();
        Self {
            skim,
            resembles,
            head: is_large.then(|| graph_of(path, &text)),
        }
    }

    /// False only if the file surely is not what is sought.
    pub fn may_be(&self, sought: Sought<'_>) -> bool {
        if let Some(head) = &self.head {
            return match sought {
                Sought::Owner(namespace) => head.owns(namespace),
                Sought::Original(namespace) => head.is_vocabulary_of(namespace),
                _ => sought.is(head),
            };
        }
        let skim = &self.skim;
        let may_define = |namespace| skim.may_define_in(SkimKey::of(namespace));
        let has_name = |fits: &dyn Fn(&str) -> bool| {
            let names = skim.ontology_names()?;
            Some(names.iter().any(|name| fits(name)))
        };
        match sought {
            Sought::Ontology(iri) => has_name(&|name| bare(name) == bare(iri))
                .unwrap_or_else(|| skim.may_use_host_of(iri)),
            Sought::Owner(namespace) => {
                may_define(namespace)
                    && has_name(&|name| is_named_after(name, namespace)).unwrap_or(true)
            }
            Sought::Definer(namespace) => may_define(namespace),
            Sought::Original(namespace) => {
                let is_its_name = |name: &str| {
                    vocabulary::for_namespace(namespace).is_some_and(|it| it.is_at(name))
                };
                self.resembles.contains(&namespace)
                    || may_define(namespace) && has_name(&is_its_name) == Some(true)
            }
        }
    }

    /// Whether the file may say something of a term in the namespace.
    pub fn may_describe(&self, namespace: &str) -> bool {
        match &self.head {
            Some(head) => head.owns(namespace) || head.defined_in(namespace) > 0,
            None => self.skim.may_describe_in(SkimKey::of(namespace)),
        }
    }
}

/// The text of a file that is searched and need not be kept.
pub(super) fn text_of(path: &Path, most_bytes: u64) -> String {
    encoding::decode(first_bytes(path, most_bytes)).text
}

/// A file that cannot be read is taken for empty, since it is then not the one.
fn first_bytes(path: &Path, most: u64) -> Vec<u8> {
    // Most files fit, and then cost no call for their size.
    let mut bytes = Vec::with_capacity(16 << 10);
    let read = std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
    if let Err(error) = read {
        tracing::warn!("cannot search {}: {error}", path.display());
    }
    bytes
}

/// Whether the text has enough of a sample of the vocabulary's names to define half of them all.
fn has_many_names_of(text: &str, vocabulary: &Vocabulary) -> bool {
    const SAMPLE: usize = 12;
    /// The least that a definition takes.
    const BYTES_OF_A_TERM: usize = 16;
    let entries = vocabulary.entries();
    if text.len() < BYTES_OF_A_TERM * entries.len() / 2 {
        return false;
    }
    let bytes = text.as_bytes();
    let is_written = |local: &str| {
        memmem::find_iter(bytes, local).any(|start| {
            let follows_namespace = start > 0 && b":#/;_\"".contains(&bytes[start - 1]);
            follows_namespace
                && !bytes
                    .get(start + local.len())
                    .is_some_and(u8::is_ascii_alphanumeric)
        })
    };
    let sample = entries
        .iter()
        .step_by(entries.len().div_ceil(SAMPLE).max(1));
    let wanted = sample.len().div_ceil(3).max(3);
    sample
        .filter(|entry| is_written(entry.local))
        .nth(wanted - 1)
        .is_some()
}

fn graph_of(path: &Path, text: &str) -> FileGraph {
    let options = Options {
        extension: path.extension().map(|it| it.to_string_lossy().into()),
        base: Some(paths::to_iri(path)),
        ..Options::default()
    };
    FileGraph::new(Document::new(Arc::default(), options, text))
}
