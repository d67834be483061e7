//! `fetch` behind a company's network. Every address in these tests is that of a server which the test has started.

mod servers;

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use flate2::write::GzEncoder;
use rdf_lsp_test_support::{Folder, Output, binary};

use self::servers::{Authority, Server, response};

const IMPORTS: &str = "<http://www.w3.org/2002/07/owl#imports>";
/// `ann` and `p@ss:1`, as they stand in an address and in a header.
const LOGIN: (&str, &str) = ("ann:p%40ss%3A1", "Basic YW5uOnBAc3M6MQ==");

fn turtle(body: &str) -> Vec<u8> {
    response("200 OK", "Content-Type: text/turtle", body)
}

fn ontology(_target: &str) -> Vec<u8> {
    turtle("<urn:a> <urn:says> 'hello' .")
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn importing(iri: &str) -> Folder {
    let text = format!("<urn:main> {IMPORTS} <{iri}> .");
    Folder::with(&[
        ("a.ttl", &text),
        ("rdf-lsp.toml", "limits.file-megabytes = 1"),
    ])
}

/// The binary sees no variables but these.
fn run(folder: &Folder, arguments: &[&str], variables: &[(&str, &str)]) -> Output {
    let mut command = binary();
    command
        .current_dir(folder.root())
        .args(arguments)
        .env_clear()
        .envs(variables.iter().copied());
    Output::of(command.env("RDF_LSP_CACHE", folder.path(".cache")), &[])
}

/// What the project's imports say.
fn said(folder: &Folder) -> Vec<String> {
    let query = "SELECT ?text { ?s <urn:says> ?text } ORDER BY ?text";
    let output = run(folder, &["query", "a.ttl", "--query", query], &[]);
    output
        .stdout
        .lines()
        .skip(1)
        .map(|line| line.trim_matches('"').to_owned())
        .collect()
}

#[track_caller]
fn assert_fetches(iri: &str, variables: &[(&str, &str)]) {
    let folder = importing(iri);
    let output = run(&folder, &["fetch", "a.ttl"], variables);
    assert_eq!(output.code, 0, "{output:?}");
    assert_eq!(said(&folder), ["hello"]);
}

#[track_caller]
fn assert_fails(iri: &str, variables: &[(&str, &str)], cause: &str) -> Output {
    let folder = importing(iri);
    let output = run(&folder, &["fetch", "a.ttl"], variables);
    assert!(
        output.code == 1 && output.stderr.contains(cause),
        "{output:?}"
    );
    assert!(!folder.path(".cache/v1").exists());
    output
}

#[test]
fn a_companys_authority_is_trusted_once_it_is_named() {
    let Some(authority) = Authority::new() else {
        return;
    };
    let Some(origin) = Server::https(&authority, ontology) else {
        return;
    };
    let iri = origin.url("https", "/o");
    assert_fails(&iri, &[], "`SSL_CERT_FILE`");
    assert_fails(&iri, &[("SSL_CERT_FILE", "misspelt.pem")], "misspelt.pem");
    assert_fails(
        &iri,
        &[("SSL_CERT_FILE", &Authority::new().unwrap().file())],
        "certificate",
    );
    assert_eq!(origin.requests().len(), 0);
    assert_fetches(&iri, &[("SSL_CERT_FILE", &authority.file())]);
    assert_fetches(
        &iri,
        &[("SSL_CERT_DIR", authority.folder().to_str().unwrap())],
    );
}

#[test]
fn http_is_a_plain_request_to_its_proxy() {
    let Some(origin) = Server::http(ontology) else {
        return;
    };
    let proxy = Server::http(ontology).unwrap();
    let other = Server::http(ontology).unwrap();
    let with_login = format!("http://{}@{}", LOGIN.0, proxy.address);
    let unused = other.url("http", "");
    let iri = origin.url("http", "/o?v=1");
    assert_fetches(
        &iri,
        &[
            ("http_proxy", &with_login),
            ("HTTPS_PROXY", &unused),
            ("ALL_PROXY", &unused),
        ],
    );
    assert_eq!(proxy.requests(), [format!("GET {iri}")]);
    assert_eq!(proxy.headers("Host"), [origin.address.to_string()]);
    assert_eq!(proxy.headers("Proxy-Authorization"), [LOGIN.1]);
    assert_eq!(origin.requests().len(), 0);

    assert_fetches(&iri, &[("HTTPS_PROXY", &unused)]);
    assert_eq!(origin.requests(), ["GET /o?v=1"]);
    assert_eq!(other.requests().len(), 0);
}

#[test]
fn a_proxy_may_itself_speak_tls() {
    let Some(authority) = Authority::new() else {
        return;
    };
    let Some(origin) = Server::http(ontology) else {
        return;
    };
    let proxy = Server::https(&authority, ontology).unwrap();
    let iri = origin.url("http", "/o");
    assert_fetches(
        &iri,
        &[
            ("http_proxy", &proxy.url("https", "")),
            ("SSL_CERT_FILE", &authority.file()),
        ],
    );
    assert_eq!(proxy.requests(), [format!("GET {iri}")]);
}

#[test]
fn a_redirect_to_https_goes_through_the_tunnel_of_the_other_proxy() {
    let Some(authority) = Authority::new() else {
        return;
    };
    let Some(secure) = Server::https(&authority, ontology) else {
        return;
    };
    let plain = Server::http(ontology).unwrap();
    let location = format!("Location: {}", secure.url("https", "/o"));
    let http_proxy =
        Server::http(move |_| response("301 Moved Permanently", &location, "")).unwrap();
    let https_proxy = Server::tunnel(&secure).unwrap();
    let variables: [(&str, &str); 3] = [
        ("http_proxy", &http_proxy.address.to_string()),
        (
            "https_proxy",
            &format!("http://{}@{}", LOGIN.0, https_proxy.address),
        ),
        ("SSL_CERT_FILE", &authority.file()),
    ];
    assert_fetches(&plain.url("http", "/o"), &variables);
    assert_eq!(http_proxy.requests().len(), 1);
    assert_eq!(
        https_proxy.requests(),
        [format!("CONNECT {}", secure.address)]
    );
    assert_eq!(https_proxy.headers("Proxy-Authorization"), [LOGIN.1]);
    assert_eq!(secure.requests(), ["GET /o"]);
    assert_eq!(secure.headers("Proxy-Authorization").len(), 0);
}

#[test]
fn no_proxy_is_asked_again_after_a_redirect() {
    let Some(outside) = Server::http(ontology) else {
        return;
    };
    let location = format!("Location: {}", outside.url("http", "/o"));
    let inside = Server::http(move |_| response("302 Found", &location, "")).unwrap();
    let proxy = Server::http(ontology).unwrap();
    let through = proxy.url("http", "");
    let iri = inside.url("http", "/o");
    assert_fetches(
        &iri,
        &[
            ("http_proxy", &through),
            ("NO_PROXY", &format!("localhost, {}", inside.address)),
        ],
    );
    assert_eq!(
        proxy.requests(),
        [format!("GET {}", outside.url("http", "/o"))]
    );
    assert_eq!(outside.requests().len(), 0);

    assert_fetches(
        &iri,
        &[
            ("http_proxy", &through),
            ("NO_PROXY", "localhost , 127.0.0.0/8"),
        ],
    );
    assert_eq!(proxy.requests().len(), 1);
    assert_eq!(outside.requests().len(), 1);
}

#[test]
fn a_socks_proxy_is_used() {
    let Some(origin) = Server::http(ontology) else {
        return;
    };
    let proxy = Server::socks(&origin).unwrap();
    assert_fetches(
        &origin.url("http", "/o"),
        &[("ALL_PROXY", &proxy.url("socks5", ""))],
    );
    assert_eq!(proxy.requests(), [origin.address.to_string()]);
    assert_eq!(origin.requests(), ["GET /o"]);
}

#[test]
fn a_proxy_that_cannot_be_used_is_not_bypassed_and_its_password_is_not_shown() {
    let Some(origin) = Server::http(ontology) else {
        return;
    };
    let proxy = Server::http(|_| response("407 Login", "Proxy-Authenticate: Basic", "")).unwrap();
    let silent = Server::hanging_up().unwrap();
    for (scheme, proxy_scheme, proxy, cause) in [
        ("http", "http", &proxy, "asks for a login"),
        ("https", "http", &proxy, "asks for a login"),
        ("http", "socks6", &proxy, "`all_proxy` names no proxy"),
        (
            "http",
            "socks5h",
            &silent,
            "through the proxy in `all_proxy`",
        ),
        (
            "http",
            "socks4",
            &silent,
            "through the proxy in `all_proxy`",
        ),
        ("http", "http", &silent, "through the proxy in `all_proxy`"),
    ] {
        let address = format!("{proxy_scheme}://ann:secret@{}", proxy.address);
        let output = assert_fails(&origin.url(scheme, "/o"), &[("all_proxy", &address)], cause);
        assert!(!output.stderr.contains("secret"), "{output:?}");
    }
    assert_eq!(origin.requests().len(), 0);
}

#[test]
fn a_busy_server_is_asked_again_when_it_says() {
    let count = AtomicUsize::new(0);
    let dates = "Date: Sun, 01 Mar 2020 12:00:00 GMT\r\nRetry-After: Sun, 01 Mar 2020 12:00:00 GMT";
    let answer = move |target: &str| match (target, count.fetch_add(1, Ordering::Relaxed)) {
        ("/never", _) => response("503 Busy", "Retry-After: 0", ""),
        ("/tomorrow", _) => response("429 Slow Down", "Retry-After: 86400", ""),
        (_, 0) => response("429 Slow Down", "Retry-After: 2", ""),
        (_, 1) => response("503 Busy", dates, ""),
        _ => ontology(target),
    };
    let Some(origin) = Server::http(answer) else {
        return;
    };
    let start = Instant::now();
    assert_fetches(&origin.url("http", "/o"), &[]);
    assert!(start.elapsed() >= Duration::from_secs(2));
    assert_eq!(origin.requests().len(), 3);
    assert_fails(&origin.url("http", "/never"), &[], "status 503");
    assert_eq!(origin.requests().len(), 3 + 4);
    assert_fails(
        &origin.url("http", "/tomorrow"),
        &[],
        "asks to wait 86400 s",
    );
    assert_eq!(origin.requests().len(), 3 + 4 + 1);
}

#[test]
fn gzip_is_unpacked_within_the_limit_of_size() {
    let answer = |target: &str| {
        let packed = [gzip(b"<urn:a> <urn:says> "), gzip(b"'hello' .")].concat();
        let header = "Content-Type: application/gzip";
        match target {
            "/o.ttl.gz" => response("200 OK", header, packed),
            "/twice.ttl.gz" => response("200 OK", "Content-Encoding: gzip", gzip(&packed)),
            "/cut.ttl.gz" => response("200 OK", header, &packed[..packed.len() - 6]),
            _ => response("200 OK", header, gzip(&vec![b' '; 2 << 20])),
        }
    };
    let Some(origin) = Server::http(answer) else {
        return;
    };
    assert_fetches(&origin.url("http", "/o.ttl.gz"), &[]);
    assert_fetches(&origin.url("http", "/twice.ttl.gz"), &[]);
    assert_fails(
        &origin.url("http", "/cut.ttl.gz"),
        &[],
        "cannot be unpacked",
    );
    assert_fails(
        &origin.url("http", "/large.ttl.gz"),
        &[],
        "larger than 1 MB",
    );
}

#[test]
fn refresh_follows_the_new_copy_and_keeps_the_old_one_if_it_fails() {
    let edition = Arc::new(AtomicUsize::new(1));
    let served = edition.clone();
    let answer = move |target: &str| match (served.load(Ordering::Relaxed), target) {
        (1, _) => turtle("<urn:a> <urn:says> 'first' ."),
        (2, "/o") => turtle(&format!("<urn:a> <urn:says> 'second' ; {IMPORTS} <more> .")),
        (2, _) => turtle("<urn:b> <urn:says> 'more' ."),
        (_, "/o") => response(
            "200 OK",
            "Content-Type: text/html",
            "<!DOCTYPE html><html>Log in</html>",
        ),
        _ => response("404 Not Found", "Content-Type: text/plain", ""),
    };
    let Some(origin) = Server::http(answer) else {
        return;
    };
    let folder = importing(&origin.url("http", "/o"));
    assert_eq!(run(&folder, &["fetch", "a.ttl"], &[]).code, 0);

    edition.store(2, Ordering::Relaxed);
    assert_eq!(run(&folder, &["fetch", "a.ttl"], &[]).code, 0);
    assert_eq!(said(&folder), ["first"]);
    assert_eq!(run(&folder, &["fetch", "--refresh", "a.ttl"], &[]).code, 0);
    assert_eq!(said(&folder), ["more", "second"]);
    assert_eq!(origin.requests(), ["GET /o", "GET /o", "GET /more"]);

    edition.store(3, Ordering::Relaxed);
    let failed = run(&folder, &["fetch", "--refresh", "a.ttl"], &[]);
    assert_eq!(failed.code, 1);
    assert_eq!(
        failed.stderr.matches("the old copy is kept").count(),
        2,
        "{failed:?}"
    );
    assert_eq!(said(&folder), ["more", "second"]);
}
