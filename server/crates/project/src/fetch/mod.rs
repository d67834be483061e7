//! Downloads missing imports and vocabularies into the cache. Nothing else in the program touches the network.

mod certificates;
mod client;
mod download;
mod forwarding;
mod proxies;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rdf_lsp_analysis::{Scope, Target};
use rdf_lsp_model::FileId;
use rdf_lsp_syntax::Options;

use self::client::{Client, LONGEST_WAIT, MOST_REDIRECTS};
use self::proxies::Proxies;
use crate::cache;
use crate::library::Library;
use crate::store::Origin;

/// Imports can lead on without end.
const MOST_DOWNLOADS: usize = 1000;

/// The outcome of one download.
#[derive(Debug)]
pub struct Fetched {
    pub iri: String,
    /// False for the namespace of a vocabulary, at which there need not be a document.
    pub is_import: bool,
    /// Whether the cache had a copy before, which stays if the download fails.
    pub had_copy: bool,
    /// The file in the cache.
    pub outcome: Result<PathBuf, FetchError>,
}

#[derive(Clone, Copy, Debug)]
pub struct FetchProgress<'a> {
    pub iri: &'a str,
    pub bytes: u64,
    pub total_bytes: Option<u64>,
}

#[derive(Debug, thiserror::Error)]
pub enum FetchError {
    #[error("only http and https addresses can be downloaded")]
    NotOnTheWeb,
    #[error("the server answered with status {0}")]
    Status(u16),
    #[error(
        "the server answered with status {status} and asks to wait {seconds} s; the longest wait is {} s",
        LONGEST_WAIT.as_secs()
    )]
    Busy { status: u16, seconds: u64 },
    #[error("there are more than {MOST_REDIRECTS} redirects")]
    TooManyRedirects,
    #[error(
        "`{0}` names no proxy that can be used; write `SCHEME://[USER:PASSWORD@]HOST:PORT`, with `http`, `https`, \
         `socks4`, `socks4a`, `socks5` or `socks5h`"
    )]
    BadProxy(&'static str),
    #[error(
        "the proxy asks for a login (status 407); give it in `{0}`, as `http://USER:PASSWORD@HOST:PORT`"
    )]
    ProxyLogin(&'static str),
    #[error("the gzip file cannot be unpacked: {0}")]
    Gzip(std::io::Error),
    #[error("it is larger than {0} MB; the setting is `limits.file-megabytes`")]
    TooLarge(u32),
    #[error("the answer is not RDF that can be read: {0}")]
    NotRdf(String),
    #[error("{0}")]
    Network(String),
    #[error("the cache cannot be written: {0}")]
    Cache(#[from] std::io::Error),
    #[error("there is no cache folder; set RDF_LSP_CACHE")]
    NoCache,
    #[error("one run downloads at most {MOST_DOWNLOADS} files")]
    TooMany,
}

/// Downloads what `files` lack, and then what the downloads lack. A refresh also downloads again what they take from
/// the cache.
pub(crate) fn fetch(
    library: &Library,
    files: &[FileId],
    is_refresh: bool,
    progress: &mut dyn FnMut(FetchProgress<'_>),
) -> Vec<Fetched> {
    let client = &Client::new(Proxies::from_environment());
    let mut done: Vec<Fetched> = Vec::new();
    let cache = library.store.setup().cache.clone();
    let limits = files
        .first()
        .and_then(|&file| library.store.file(file))
        .map(|it| it.config.limits)
        .unwrap_or_default();
    loop {
        let mut wanted = wanted(library, files, is_refresh);
        wanted.retain(|it| {
            !done
                .iter()
                .any(|fetched| cache::address(&fetched.iri) == cache::address(&it.iri))
        });
        let Some(first) = wanted.first().map(|it| it.stage) else {
            return done;
        };
        for Wanted {
            stage,
            iri,
            had_copy,
        } in wanted.into_iter().filter(|it| it.stage == first)
        {
            let is_import = stage != Stage::Vocabulary;
            if done.len() == MOST_DOWNLOADS {
                done.push(Fetched {
                    iri,
                    is_import,
                    had_copy,
                    outcome: Err(FetchError::TooMany),
                });
                return done;
            }
            let outcome = cache
                .as_deref()
                .ok_or(FetchError::NoCache)
                .and_then(|cache| {
                    let download = download::download(client, &iri, limits, progress)?;
                    let path = cache::store(cache, &iri, &download)?;
                    if had_copy {
                        read_again(library, &path)?;
                    }
                    Ok(path)
                });
            done.push(Fetched {
                iri,
                is_import,
                had_copy,
                outcome,
            });
        }
        library.forget_disk();
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Wanted {
    stage: Stage,
    iri: String,
    had_copy: bool,
}

/// The order of downloading. Each stage may change what the later ones need.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    CachedImport,
    MissingImport,
    Vocabulary,
}

fn wanted(library: &Library, files: &[FileId], is_refresh: bool) -> BTreeSet<Wanted> {
    let mut wanted = BTreeSet::new();
    for scope in files.iter().filter_map(|&file| Scope::of(file, library)) {
        for missing in scope.missing() {
            wanted.insert(Wanted {
                stage: Stage::MissingImport,
                iri: missing.address.clone(),
                had_copy: false,
            });
        }
        for namespace in scope
            .undefined_namespaces()
            .iter()
            .filter(|namespace| may_be_published(namespace))
        {
            wanted.insert(Wanted {
                stage: Stage::Vocabulary,
                iri: namespace.clone(),
                had_copy: false,
            });
        }
        wanted.extend(summarised_in(&scope, library));
        if is_refresh {
            wanted.extend(cached_in(&scope, library));
        }
    }
    wanted
}

/// The imports for which a built-in table stands in, without their restrictions and shapes.
fn summarised_in(scope: &Scope, library: &Library) -> Vec<Wanted> {
    let mut summarised = Vec::new();
    for file in scope.imports_closure() {
        for import in library.imports(file).iter() {
            if matches!(import.target, Target::BuiltIn(vocabulary) if vocabulary.lacks_axioms) {
                summarised.extend(
                    file.document()
                        .terms()
                        .as_iri(import.iri)
                        .map(|iri| Wanted {
                            stage: Stage::Vocabulary,
                            iri: iri.into(),
                            had_copy: false,
                        }),
                );
            }
        }
    }
    summarised
}

fn cached_in(scope: &Scope, library: &Library) -> Vec<Wanted> {
    let mut cached = Vec::new();
    for graph in scope.files() {
        let file = library
            .store
            .file(graph.id())
            .filter(|file| file.origin == Origin::Cache);
        let Some(iri) = file.and_then(|file| cache::iri_of_cached(file.path.as_deref()?)) else {
            continue;
        };
        let is_import = scope
            .imports_closure()
            .iter()
            .any(|import| import.id() == graph.id());
        let stage = if is_import {
            Stage::CachedImport
        } else {
            Stage::Vocabulary
        };
        cached.push(Wanted {
            stage,
            iri,
            had_copy: true,
        });
    }
    cached
}

/// The new copy may import other things than the old one.
fn read_again(library: &Library, path: &Path) -> std::io::Result<()> {
    let file = library
        .store
        .read(path, Origin::Cache, Options::default())?;
    library.store.add(file, |_| true);
    Ok(())
}

/// The names that RFC 2606 keeps for examples lead nowhere, and neither does a part of OBO's namespace.
/// N3's built-ins are known already.
fn may_be_published(namespace: &str) -> bool {
    let Ok(iri) = oxiri::Iri::parse(namespace) else {
        return false;
    };
    let host = format!(".{}", iri.authority().unwrap_or_default());
    let reserved = [
        ".example.org",
        ".example.com",
        ".example.net",
        ".example",
        ".test",
        ".invalid",
    ];
    matches!(iri.scheme(), "http" | "https")
        && !namespace.ends_with('_')
        && !namespace.starts_with(rdf_lsp_rules::SWAP)
        && !reserved.iter().any(|end| host.ends_with(end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_namespace_that_may_tell_something_new_is_wanted() {
        assert!(may_be_published("http://www.w3.org/ns/org#"));
        for namespace in [
            "http://www.w3.org/2000/10/swap/log#",
            "http://example.org/a#",
            "urn:a:",
        ] {
            assert!(!may_be_published(namespace), "{namespace}");
        }
    }
}
