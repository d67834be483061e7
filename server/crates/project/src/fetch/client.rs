//! Asks for an address until a server gives the document: through proxies, redirects and retries.

use std::cell::OnceCell;
use std::time::{Duration, SystemTime};

use oxiri::Iri;
use percent_encoding::{AsciiSet, CONTROLS, percent_encode};
use ureq::http::{HeaderMap, Response, Uri, header};
use ureq::{Agent, Body, ProxyProtocol};

use super::certificates::Trust;
use super::proxies::{Proxies, Route};
use super::{FetchError, forwarding};
use crate::cache;

const ANSWER_TIMEOUT: Duration = Duration::from_secs(30);
const WHOLE_TIMEOUT: Duration = Duration::from_secs(600);
pub(super) const MOST_REDIRECTS: u32 = 10;
const MOST_RETRIES: u32 = 3;
/// Rate limits are mostly by the minute. Whoever must wait longer would rather be told.
pub(super) const LONGEST_WAIT: Duration = Duration::from_secs(60);
/// For a server that does not say how long to wait.
const USUAL_WAIT: Duration = Duration::from_secs(1);
/// Servers put these in `Location` unescaped.
const NOT_IN_URI: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`');

pub(super) struct Client {
    proxies: Proxies,
    /// Loaded when the first connection needs it.
    trust: OnceCell<Trust>,
}

impl Client {
    pub fn new(proxies: Proxies) -> Self {
        Self {
            proxies,
            trust: OnceCell::new(),
        }
    }

    /// A successful response, and the address that gave it.
    pub fn get(&self, iri: &str) -> Result<(Uri, Response<Body>), FetchError> {
        let mut address = web_address(iri)?;
        let mut redirects = 0;
        let mut retries = 0;
        loop {
            let route = self.proxies.route(&address)?;
            let response = self
                .send(&address, route.as_ref())
                .map_err(|error| self.explain(&error, route.as_ref()))?;
            match (
                response.status().as_u16(),
                response.headers().get(header::LOCATION),
                route,
            ) {
                (200..300, ..) => return Ok((address, response)),
                (300..400, Some(_), _) if redirects == MOST_REDIRECTS => {
                    return Err(FetchError::TooManyRedirects);
                }
                (300..400, Some(location), _) => {
                    redirects += 1;
                    address = redirected(&address, location.as_bytes())?;
                }
                (status @ (429 | 503), ..) if retries < MOST_RETRIES => {
                    retries += 1;
                    let wait =
                        retry_after(response.headers(), SystemTime::now()).unwrap_or(USUAL_WAIT);
                    if wait > LONGEST_WAIT {
                        return Err(FetchError::Busy {
                            status,
                            seconds: wait.as_secs(),
                        });
                    }
                    drop(response);
                    std::thread::sleep(wait);
                }
                (407, _, Some(route)) => return Err(FetchError::ProxyLogin(route.variable)),
                (status, ..) => return Err(FetchError::Status(status)),
            }
        }
    }

    fn send(&self, address: &Uri, route: Option<&Route>) -> Result<Response<Body>, ureq::Error> {
        let proxy = route.map(|route| &route.proxy);
        let protocol = proxy.map(ureq::Proxy::protocol);
        let is_https = address.scheme_str() == Some("https");
        let mut config = Agent::config_builder()
            .user_agent(concat!("rdf-lsp/", env!("CARGO_PKG_VERSION")))
            .accept(rdf_lsp_syntax::Syntax::accept_header())
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_connect(Some(ANSWER_TIMEOUT))
            .timeout_recv_response(Some(ANSWER_TIMEOUT))
            .timeout_recv_body(Some(WHOLE_TIMEOUT))
            .timeout_global(Some(WHOLE_TIMEOUT));
        if is_https || protocol == Some(ProxyProtocol::Https) {
            config = config.tls_config(self.trust.get_or_init(Trust::load).config.clone());
        }
        match proxy {
            Some(proxy)
                if !is_https
                    && matches!(protocol, Some(ProxyProtocol::Http | ProxyProtocol::Https)) =>
            {
                forwarding::get(config.proxy(None).build(), proxy, address)
            }
            _ => config
                .proxy(proxy.cloned())
                .build()
                .new_agent()
                .get(address)
                .call(),
        }
    }

    /// The proxy is named by its variable, since its address may hold a password.
    fn explain(&self, error: &ureq::Error, route: Option<&Route>) -> FetchError {
        let mut message = error.to_string();
        if let Some(route) = route {
            if matches!(error, ureq::Error::ConnectProxyFailed(reason) if reason.contains("407")) {
                return FetchError::ProxyLogin(route.variable);
            }
            message += &format!(" (through the proxy in `{}`)", route.variable);
        }
        if message.contains("UnknownIssuer") {
            message += "; add its authority to the system's certificates, or name a file with it in `SSL_CERT_FILE`";
            if let Some(problem) = self.trust.get().and_then(|trust| trust.problem.as_ref()) {
                message += &format!(" ({problem})");
            }
        }
        FetchError::Network(message)
    }
}

fn web_address(iri: &str) -> Result<Uri, FetchError> {
    let scheme = iri
        .split_once("://")
        .map(|(scheme, _)| scheme.to_ascii_lowercase());
    if !matches!(scheme.as_deref(), Some("http" | "https")) {
        return Err(FetchError::NotOnTheWeb);
    }
    let escaped = percent_encode(cache::address(iri).as_bytes(), NOT_IN_URI).to_string();
    escaped
        .parse()
        .map_err(|error| FetchError::Network(format!("`{escaped}` is no web address: {error}")))
}

fn redirected(from: &Uri, location: &[u8]) -> Result<Uri, FetchError> {
    let location = percent_encode(location, NOT_IN_URI).to_string();
    let target = Iri::parse_unchecked(from.to_string()).resolve_unchecked(&location);
    web_address(&target)
        .map_err(|error| FetchError::Network(format!("it is redirected to `{location}`: {error}")))
}

/// `Retry-After` has seconds or a date. A date is by the server's clock, which ours may be far from.
fn retry_after(headers: &HeaderMap, now: SystemTime) -> Option<Duration> {
    let text = |name| Some(headers.get(name)?.to_str().ok()?.trim());
    let date = |name| httpdate::parse_http_date(text(name)?).ok();
    if let Ok(seconds) = text(header::RETRY_AFTER)?.parse() {
        return Some(Duration::from_secs(seconds));
    }
    let now = date(header::DATE).unwrap_or(now);
    Some(
        date(header::RETRY_AFTER)?
            .duration_since(now)
            .unwrap_or_default(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_wait_is_given_in_seconds_or_as_a_date() {
        let now = httpdate::parse_http_date("Sun, 01 Mar 2020 12:00:00 GMT").unwrap();
        for (retry, date, seconds) in [
            ("7", "", Some(7)),
            ("Sun, 01 Mar 2020 12:00:30 GMT", "", Some(30)),
            (
                "Sun, 01 Mar 2020 15:00:05 GMT",
                "Sun, 01 Mar 2020 15:00:00 GMT",
                Some(5),
            ),
            ("Sun, 01 Mar 2020 11:00:00 GMT", "", Some(0)),
            ("soon", "", None),
        ] {
            let pairs = [
                (header::RETRY_AFTER, retry.parse().unwrap()),
                (header::DATE, date.parse().unwrap()),
            ];
            assert_eq!(
                retry_after(&HeaderMap::from_iter(pairs), now),
                seconds.map(Duration::from_secs),
                "{retry}"
            );
        }
    }

    #[test]
    fn a_location_is_read_against_the_address_that_gave_it() {
        let from: Uri = "http://e.test/a/b?q".parse().unwrap();
        assert_eq!(
            redirected(&from, "../é 1.ttl#top".as_bytes()).unwrap(),
            "http://e.test/%C3%A9%201.ttl"
        );
        assert_eq!(
            redirected(&from, b"//other.test/c").unwrap(),
            "http://other.test/c"
        );
        assert!(
            redirected(&from, b"file:///a.ttl")
                .unwrap_err()
                .to_string()
                .contains("only http and https")
        );
    }
}
