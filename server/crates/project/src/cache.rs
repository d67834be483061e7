//! The cache of downloads, a stored format that every later release must open.
//!
//! `v1/KEY.json` is a [`Record`], and `v1/KEY.EXTENSION` the document as it came, but unpacked. `KEY` is the first 32
//! hexadecimal digits of the SHA-256 of the IRI without its fragment. A record may gain fields; any other change takes
//! a new folder.

use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::paths::write_atomically;

const VERSION_FOLDER: &str = "v1";

/// A document as a server gave it.
pub(crate) struct Download {
    /// Where redirects led.
    pub url: String,
    pub extension: &'static str,
    pub bytes: Vec<u8>,
}

#[derive(Serialize, Deserialize)]
struct Record {
    iri: String,
    /// Where redirects led, which is the document's base.
    url: String,
    extension: String,
}

pub(crate) fn cached_file(cache: &Path, iri: &str) -> Option<PathBuf> {
    let path = record_path(cache, iri);
    let extension = read_record(&path)?.extension;
    extension
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric())
        .then(|| path.with_extension(extension))
}

pub(crate) fn base_of_cached(file: &Path) -> Option<String> {
    Some(read_record(&file.with_extension("json"))?.url)
}

/// The IRI that a file of the cache was downloaded for.
pub(crate) fn iri_of_cached(file: &Path) -> Option<String> {
    Some(read_record(&file.with_extension("json"))?.iri)
}

/// The record is written last, so that a reader finds a whole download or none.
pub(crate) fn store(cache: &Path, iri: &str, download: &Download) -> io::Result<PathBuf> {
    let path = record_path(cache, iri);
    let record = Record {
        iri: address(iri).into(),
        url: download.url.clone(),
        extension: download.extension.into(),
    };
    let file = path.with_extension(download.extension);
    let older = cached_file(cache, iri);
    write_atomically(&file, &download.bytes)?;
    write_atomically(&path, &serde_json::to_vec_pretty(&record)?)?;
    if let Some(older) = older.filter(|older| *older != file) {
        // No record names it now, so it does no harm if it stays.
        _ = std::fs::remove_file(older);
    }
    Ok(file)
}

/// What is asked of a server for `iri`.
pub(crate) fn address(iri: &str) -> &str {
    iri.split('#').next().unwrap_or(iri)
}

pub(crate) fn record_path(cache: &Path, iri: &str) -> PathBuf {
    let key: String = Sha256::digest(address(iri))[..16]
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect();
    cache.join(VERSION_FOLDER).join(key).with_extension("json")
}

fn read_record(path: &Path) -> Option<Record> {
    let read = || io::Result::Ok(serde_json::from_slice(&std::fs::read(path)?)?);
    match read() {
        Ok(record) => Some(record),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => {
            tracing::warn!("cannot read {}: {error}", path.display());
            None
        }
    }
}
