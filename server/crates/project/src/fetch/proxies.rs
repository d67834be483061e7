//! Which proxy an address is reached through, by the environment variables that curl reads.

use std::net::IpAddr;

use ureq::Proxy;
use ureq::http::Uri;

use super::FetchError;

pub(super) struct Proxies {
    http: Option<Variable>,
    https: Option<Variable>,
    no_proxy: String,
}

struct Variable {
    name: &'static str,
    value: String,
}

/// A proxy, and the variable that names it.
pub(super) struct Route {
    pub proxy: Proxy,
    pub variable: &'static str,
}

impl Proxies {
    pub fn from_environment() -> Self {
        Self::from_variables(|name| Some(std::env::var_os(name)?.to_string_lossy().into_owned()))
    }

    /// Unlike curl, it reads `HTTP_PROXY` too. Curl's reason is CGI, under which this program does not run.
    fn from_variables(lookup: impl Fn(&str) -> Option<String>) -> Self {
        let first = |names: &[&'static str]| {
            let mut variables = names.iter().filter_map(|&name| {
                Some(Variable {
                    name,
                    value: lookup(name)?,
                })
            });
            variables.find(|variable| !variable.value.trim().is_empty())
        };
        Self {
            http: first(&["http_proxy", "HTTP_PROXY", "all_proxy", "ALL_PROXY"]),
            https: first(&["https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"]),
            no_proxy: first(&["no_proxy", "NO_PROXY"])
                .map(|variable| variable.value)
                .unwrap_or_default(),
        }
    }

    /// `None` for a direct connection. A proxy that cannot be used is an error, never a reason to go without it.
    pub fn route(&self, address: &Uri) -> Result<Option<Route>, FetchError> {
        let is_https = address.scheme_str() == Some("https");
        let Some(variable) = (if is_https { &self.https } else { &self.http }) else {
            return Ok(None);
        };
        let host = plain_host(address.host().unwrap_or_default());
        let port = address
            .port_u16()
            .unwrap_or(if is_https { 443 } else { 80 });
        // A proxy would take these for its own machine.
        let is_this_machine = ["localhost", "127.0.0.1", "::1"].contains(&host.as_str());
        let mut entries = self
            .no_proxy
            .split([',', ' ', '\t', '\n'])
            .filter(|entry| !entry.is_empty());
        if is_this_machine || entries.any(|entry| exempts(entry, &host, port)) {
            return Ok(None);
        }
        let proxy =
            Proxy::new(variable.value.trim()).map_err(|_| FetchError::BadProxy(variable.name))?;
        Ok(Some(Route {
            proxy,
            variable: variable.name,
        }))
    }
}

/// Whether one entry of `no_proxy` covers the host.
fn exempts(entry: &str, host: &str, port: u16) -> bool {
    if let Some((network, bits)) = entry.split_once('/') {
        return match (plain_host(network).parse(), bits.parse(), host.parse()) {
            (Ok(network), Ok(bits), Ok(address)) => is_in_network(address, network, bits),
            _ => false,
        };
    }
    let name = match entry.rsplit_once(':') {
        // The colons of an IPv6 address without brackets announce no port.
        Some((name, only_port)) if name.ends_with(']') || !name.contains(':') => {
            if only_port.parse() != Ok(port) {
                return false;
            }
            name
        }
        _ => entry,
    };
    if let Some(start) = name.strip_suffix('*') {
        return host.starts_with(&start.to_ascii_lowercase());
    }
    if let Ok(address) = host.parse::<IpAddr>() {
        let is_start = name.ends_with('.') && host.starts_with(name);
        return is_start || plain_host(name).parse() == Ok(address);
    }
    let domain = plain_host(name.trim_start_matches(['*', '.']));
    host.strip_suffix(&domain)
        .is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
}

fn is_in_network(address: IpAddr, network: IpAddr, bits: u32) -> bool {
    let same_bits = match (address, network) {
        (IpAddr::V4(address), IpAddr::V4(network)) => {
            (address.to_bits() ^ network.to_bits()).leading_zeros()
        }
        (IpAddr::V6(address), IpAddr::V6(network)) => {
            (address.to_bits() ^ network.to_bits()).leading_zeros()
        }
        _ => return false,
    };
    same_bits >= bits
}

/// In lower case, without brackets and without the final dot of a full name.
fn plain_host(host: &str) -> String {
    host.trim_matches(['[', ']'])
        .trim_end_matches('.')
        .to_ascii_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The variable that names the proxy of `address`. Nothing is connected to.
    fn chosen(
        variables: &[(&str, &str)],
        address: &str,
    ) -> Result<Option<&'static str>, FetchError> {
        let lookup = |name: &str| {
            variables
                .iter()
                .find(|it| it.0 == name)
                .map(|it| it.1.to_owned())
        };
        Ok(Proxies::from_variables(lookup)
            .route(&address.parse().unwrap())?
            .map(|route| route.variable))
    }

    #[test]
    fn the_scheme_chooses_the_variable() {
        for (names, http, https) in [
            (&["http_proxy"][..], Some("http_proxy"), None),
            (&["HTTPS_PROXY"], None, Some("HTTPS_PROXY")),
            (
                &["ALL_PROXY", "HTTPS_PROXY", "https_proxy"],
                Some("ALL_PROXY"),
                Some("https_proxy"),
            ),
            (
                &["ALL_PROXY", "all_proxy", "HTTP_PROXY", "http_proxy"],
                Some("http_proxy"),
                Some("all_proxy"),
            ),
        ] {
            let variables: Vec<_> = names
                .iter()
                .map(|&name| (name, "proxy.test:3128"))
                .collect();
            assert_eq!(
                chosen(&variables, "http://e.test/").unwrap(),
                http,
                "{names:?}"
            );
            assert_eq!(
                chosen(&variables, "https://e.test/").unwrap(),
                https,
                "{names:?}"
            );
            assert_eq!(
                chosen(&variables, "http://localhost:8080/").unwrap(),
                None,
                "{names:?}"
            );
        }
        assert_eq!(
            chosen(&[("http_proxy", "")], "http://e.test/").unwrap(),
            None
        );
    }

    #[test]
    fn no_proxy_has_domains_ports_addresses_and_ranges() {
        for (no_proxy, direct, proxied) in [
            ("a.test, b.test c.test", "http://b.test/", "http://ab.test/"),
            (
                "a.test, b.test c.test",
                "http://www.C.test./",
                "http://test/",
            ),
            (".E.test", "http://e.test/", "http://e.test.other.test/"),
            ("*.e.test", "http://a.b.e.test/", "http://the.test/"),
            ("e.test:443", "https://e.test/", "http://e.test/"),
            ("192.0.2.1:81", "http://192.0.2.1:81/", "http://192.0.2.1/"),
            ("2.1, 192.0.2.2", "http://192.0.2.2/", "http://192.0.2.1/"),
            ("192.0.2.0/25", "http://192.0.2.127/", "http://192.0.2.128/"),
            ("0.0.0.0/0", "http://192.0.2.1/", "http://e.test/"),
            (
                "192.0.2.1/33, 192.0.2.2/32",
                "http://192.0.2.2/",
                "http://192.0.2.1/",
            ),
            ("192.0.*", "http://192.0.2.1/", "http://198.51.100.1/"),
            (
                "2001:db8::/32",
                "http://[2001:db8::7]/",
                "http://[2001:db9::7]/",
            ),
            (
                "2001:db8:0::1",
                "http://[2001:db8::1]/",
                "http://[2001:db8::2]/",
            ),
            (
                "[2001:db8::1]:81",
                "http://[2001:db8::1]:81/",
                "http://[2001:db8::1]/",
            ),
        ] {
            let variables = [("all_proxy", "proxy.test"), ("NO_PROXY", no_proxy)];
            assert_eq!(chosen(&variables, direct).unwrap(), None, "{no_proxy}");
            assert_eq!(
                chosen(&variables, proxied).unwrap(),
                Some("all_proxy"),
                "{no_proxy}"
            );
        }
        assert_eq!(
            chosen(
                &[("all_proxy", "proxy.test"), ("no_proxy", " * ")],
                "http://e.test/"
            )
            .unwrap(),
            None
        );
    }
}
