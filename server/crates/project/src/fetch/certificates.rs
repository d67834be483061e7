//! The authorities whose certificates are trusted.

use ureq::tls::{Certificate, RootCerts, TlsConfig};

pub(super) struct Trust {
    pub config: TlsConfig,
    /// Why some could not be read, which is told when a server is not trusted.
    pub problem: Option<String>,
}

impl Trust {
    /// Those of `SSL_CERT_FILE` and `SSL_CERT_DIR`, or else the system's. Mozilla's are added, since a container may
    /// have none, and a company's file may hold only its own.
    pub fn load() -> Self {
        let found = rustls_native_certs::load_native_certs();
        let all = found
            .certs
            .iter()
            .chain(webpki_root_certs::TLS_SERVER_ROOT_CERTS);
        let roots =
            RootCerts::from(all.map(|certificate| Certificate::from_der(certificate).to_owned()));
        let problem = match found.errors.first() {
            Some(error) => Some(error.to_string()),
            None if found.certs.is_empty() => Some("no certificate was found there".into()),
            None => None,
        };
        Self {
            config: TlsConfig::builder().root_certs(roots).build(),
            problem,
        }
    }
}
