//! One download, within the limit of size, and the syntax that it is in.

use std::io::Read;

use flate2::read::MultiGzDecoder;
use rdf_lsp_syntax::{Document, Limits, Options, Syntax, encoding};

use super::client::Client;
use super::{FetchError, FetchProgress};
use crate::cache::Download;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

pub(super) fn download(
    client: &Client,
    iri: &str,
    limits: Limits,
    progress: &mut dyn FnMut(FetchProgress<'_>),
) -> Result<Download, FetchError> {
    progress(FetchProgress {
        iri,
        bytes: 0,
        total_bytes: None,
    });
    let (address, mut response) = client.get(iri)?;
    let total_bytes = response.body().content_length();
    let media_type = response.body().mime_type().map(String::from);
    check_size(total_bytes.unwrap_or(0), limits)?;

    let mut report = |bytes| {
        progress(FetchProgress {
            iri,
            bytes,
            total_bytes,
        })
    };
    let broken_off = |error| FetchError::Network(format!("the download broke off: {error}"));
    let mut bytes = read_within(
        response.body_mut().as_reader(),
        limits,
        &mut report,
        broken_off,
    )?;
    if bytes.starts_with(&GZIP_MAGIC) {
        bytes = read_within(
            MultiGzDecoder::new(bytes.as_slice()),
            limits,
            &mut |_| {},
            FetchError::Gzip,
        )?;
    }
    let url = address.to_string();
    let extension = extension_of(&bytes, media_type.as_deref(), &url, limits)?;
    Ok(Download {
        bytes,
        url,
        extension,
    })
}

fn read_within(
    mut reader: impl Read,
    limits: Limits,
    progress: &mut dyn FnMut(u64),
    failure: fn(std::io::Error) -> FetchError,
) -> Result<Vec<u8>, FetchError> {
    let mut bytes = Vec::new();
    while reader
        .by_ref()
        .take(64 << 10)
        .read_to_end(&mut bytes)
        .map_err(failure)?
        > 0
    {
        check_size(bytes.len() as u64, limits)?;
        progress(bytes.len() as u64);
    }
    Ok(bytes)
}

fn check_size(bytes: u64, limits: Limits) -> Result<(), FetchError> {
    match limits.check_size(bytes) {
        Some(_) => Err(FetchError::TooLarge(limits.file_megabytes)),
        None => Ok(()),
    }
}

/// Servers often give a wrong media type, so it is only the first guess, and the content has the last word.
fn extension_of(
    bytes: &[u8],
    media_type: Option<&str>,
    url: &str,
    limits: Limits,
) -> Result<&'static str, FetchError> {
    let name = url.split('?').next().unwrap_or(url).trim_end_matches(".gz");
    // Turtle is often served as N-Triples, which it includes.
    let needs_label = |syntax: &Syntax| !syntax.has_signature() && *syntax != Syntax::NTriples;
    let by_name = name.rsplit('.').next().and_then(Syntax::from_extension);
    let labels = [media_type.and_then(Syntax::from_media_type), by_name];
    let by_type = labels
        .into_iter()
        .flatten()
        .find(needs_label)
        .map(Syntax::extension);
    let text = encoding::decode(bytes.to_vec()).text;
    let mut fault = String::from("it states nothing");
    for extension in by_type.into_iter().chain(["owl"]) {
        let options = Options {
            extension: Some(extension.into()),
            base: Some(url.into()),
            limits,
            ..Options::default()
        };
        let document = Document::new(Default::default(), options, &text);
        let errors: Vec<_> = document
            .findings()
            .into_iter()
            .filter(|finding| finding.is_error())
            .collect();
        match document
            .syntax()
            .filter(|_| document.triples().count() > errors.len())
        {
            Some(syntax) => return Ok(syntax.extension()),
            None => {
                fault = errors
                    .into_iter()
                    .next()
                    .map_or(fault, |error| error.message)
            }
        }
    }
    Err(FetchError::NotRdf(fault))
}
