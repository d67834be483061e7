//! One download, within limits of time and size.

use std::io::Read;
use std::time::Duration;

use percent_encoding::{CONTROLS, utf8_percent_encode};
use rdf_lsp_syntax::{Document, Limits, Options, encoding};
use ureq::ResponseExt;

use super::{FetchError, FetchProgress, cache};

const ACCEPT: &str = "text/turtle, application/rdf+xml;q=0.9, application/n-triples;q=0.8, application/owl+xml;q=0.7, \
                      text/owl-functional;q=0.7, text/n3;q=0.6, application/trig;q=0.5, application/n-quads;q=0.5, \
                      */*;q=0.1";
const ANSWER_TIMEOUT: Duration = Duration::from_secs(30);
const WHOLE_TIMEOUT: Duration = Duration::from_secs(600);
const MOST_REDIRECTS: u32 = 10;

pub(super) struct Download {
    pub bytes: Vec<u8>,
    pub url: String,
    /// That of the syntax which the bytes are in.
    pub extension: &'static str,
}

/// Proxies are taken from `HTTPS_PROXY`, `HTTP_PROXY`, `ALL_PROXY` and `NO_PROXY`.
pub(super) fn download(
    iri: &str,
    limits: Limits,
    progress: &mut dyn FnMut(FetchProgress<'_>),
) -> Result<Download, FetchError> {
    if !iri.starts_with("http://") && !iri.starts_with("https://") {
        return Err(FetchError::NotOnTheWeb);
    }
    progress(FetchProgress { iri, bytes: 0, total_bytes: None });
    let address = utf8_percent_encode(cache::address(iri), CONTROLS).to_string();
    let mut response = agent(&address).get(&address).header("Accept", ACCEPT).call().map_err(|error| match error {
        ureq::Error::StatusCode(status) => FetchError::Status(status),
        other => FetchError::Network(other.to_string()),
    })?;
    let url = response.get_uri().to_string();
    let (total_bytes, media_type) = (response.body().content_length(), response.body().mime_type().map(String::from));
    let check_size =
        |bytes| limits.check_size(bytes).map_or(Ok(()), |_| Err(FetchError::TooLarge(limits.file_megabytes)));
    check_size(total_bytes.unwrap_or(0))?;

    let (mut bytes, mut reader) = (Vec::new(), response.body_mut().as_reader());
    let broken_off = |error| FetchError::Network(format!("the download broke off: {error}"));
    while reader.by_ref().take(64 << 10).read_to_end(&mut bytes).map_err(broken_off)? > 0 {
        check_size(bytes.len() as u64)?;
        progress(FetchProgress { iri, bytes: bytes.len() as u64, total_bytes });
    }
    let extension = extension_of(&bytes, media_type.as_deref(), &url, limits)?;
    Ok(Download { bytes, url, extension })
}

fn agent(address: &str) -> ureq::Agent {
    let host = address.parse::<ureq::http::Uri>().ok().and_then(|uri| uri.host().map(String::from));
    let is_this_machine = host.is_some_and(|host| ["localhost", "127.0.0.1", "[::1]"].contains(&&*host));
    ureq::Agent::config_builder()
        .proxy(ureq::Proxy::try_from_env().filter(|_| !is_this_machine))
        .user_agent(concat!("rdf-lsp/", env!("CARGO_PKG_VERSION")))
        .max_redirects(MOST_REDIRECTS)
        .timeout_connect(Some(ANSWER_TIMEOUT))
        .timeout_recv_response(Some(ANSWER_TIMEOUT))
        .timeout_recv_body(Some(WHOLE_TIMEOUT))
        .timeout_global(Some(WHOLE_TIMEOUT))
        .build()
        .into()
}

/// Servers often give a wrong media type, so it is only the first guess, and the content has the last word.
fn extension_of(bytes: &[u8], media_type: Option<&str>, url: &str, limits: Limits) -> Result<&'static str, FetchError> {
    let by_type = match media_type {
        Some("text/turtle" | "application/x-turtle") => Some("ttl"),
        Some("text/n3" | "text/rdf+n3") => Some("n3"),
        Some("application/trig") => Some("trig"),
        Some("application/n-quads") => Some("nq"),
        _ => url.rsplit('.').next().filter(|extension| ["ttl", "n3", "trig", "nq"].contains(extension)),
    };
    let text = encoding::decode(bytes.to_vec()).text;
    let mut fault = String::from("it states nothing");
    for extension in by_type.into_iter().chain(["owl"]) {
        let options =
            Options { extension: Some(extension.into()), base: Some(url.into()), limits, ..Options::default() };
        let document = Document::new(Default::default(), options, &text);
        let errors: Vec<_> = document.findings().into_iter().filter(|finding| finding.is_error()).collect();
        match document.syntax().filter(|_| document.triples().count() > errors.len()) {
            Some(syntax) => return Ok(syntax.extension()),
            None => fault = errors.into_iter().next().map_or(fault, |error| error.message),
        }
    }
    Err(FetchError::NotRdf(fault))
}
