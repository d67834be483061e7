//! Downloads missing imports and vocabularies into the cache. Nothing else in the program touches the network.

mod cache;
mod download;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::path::PathBuf;

use rdf_lsp_model::FileId;

pub(crate) use self::cache::{base_of_cached, cached_file};
use crate::Scope;
use crate::library::Library;

/// Imports can lead on without end.
const MOST_DOWNLOADS: usize = 1000;

/// The outcome of one download.
#[derive(Debug)]
pub struct Fetched {
    pub iri: String,
    /// False for the namespace of a vocabulary, at which there need not be a document.
    pub is_import: bool,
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

/// Downloads what `files` lack, and then what the downloads lack.
pub(crate) fn fetch(library: &Library, files: &[FileId], progress: &mut dyn FnMut(FetchProgress<'_>)) -> Vec<Fetched> {
    let mut done: Vec<Fetched> = Vec::new();
    let cache = library.store.setup().cache.clone();
    let limits =
        files.first().and_then(|&file| library.store.file(file)).map(|it| it.config.limits).unwrap_or_default();
    loop {
        let mut wanted = wanted(library, files);
        wanted.retain(|(_, iri)| !done.iter().any(|fetched| cache::address(&fetched.iri) == cache::address(iri)));
        // Imports come first, and may supply the vocabularies.
        let Some(&(is_vocabulary, _)) = wanted.first() else { return done };
        for (_, iri) in wanted.into_iter().filter(|&(kind, _)| kind == is_vocabulary) {
            if done.len() == MOST_DOWNLOADS {
                done.push(Fetched { iri, is_import: !is_vocabulary, outcome: Err(FetchError::TooMany) });
                return done;
            }
            let outcome = cache.as_deref().ok_or(FetchError::NoCache).and_then(|cache| {
                let download = download::download(&iri, limits, progress)?;
                Ok(cache::store(cache, &iri, &download)?)
            });
            done.push(Fetched { iri, is_import: !is_vocabulary, outcome });
        }
        library.forget_disk();
    }
}

/// Each IRI with whether it is only a vocabulary's.
fn wanted(library: &Library, files: &[FileId]) -> BTreeSet<(bool, String)> {
    let mut wanted = BTreeSet::new();
    for scope in files.iter().filter_map(|&file| Scope::of(file, library)) {
        wanted.extend(scope.missing().iter().map(|missing| (false, missing.address.clone())));
        let namespaces = scope.undefined_namespaces().iter().filter(|namespace| may_be_published(namespace));
        wanted.extend(namespaces.map(|namespace| (true, namespace.clone())));
    }
    wanted
}

/// The names that RFC 2606 keeps for examples lead nowhere, and neither does a part of OBO's namespace.
/// N3's built-ins are known already.
fn may_be_published(namespace: &str) -> bool {
    let Ok(iri) = oxiri::Iri::parse(namespace) else { return false };
    let host = format!(".{}", iri.authority().unwrap_or_default());
    let reserved = [".example.org", ".example.com", ".example.net", ".example", ".test", ".invalid"];
    matches!(iri.scheme(), "http" | "https")
        && !namespace.ends_with('_')
        && !namespace.starts_with(rdf_lsp_rules::SWAP)
        && !reserved.iter().any(|end| host.ends_with(end))
}
