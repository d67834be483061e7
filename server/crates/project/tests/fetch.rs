//! Downloads from servers on loopback, which is never reached through a proxy.

use rdf_lsp_fixture::Fixture;
use rdf_lsp_project::{FetchError, FetchProgress, Fetched};
use rdf_lsp_test_support::WebServer;

const IMPORTS: &str = "<http://www.w3.org/2002/07/owl#imports>";

fn turtle(body: &str) -> String {
    WebServer::response("200 OK", "Content-Type: text/turtle", body)
}

fn importing(iri: &str) -> Fixture {
    Fixture::new(&format!(
        "//- main.ttl\n<urn:main> {IMPORTS} <{iri}> .\n//- rdf-lsp.toml\nlimits.file-megabytes = 1"
    ))
}

fn fetched(fixture: &Fixture) -> Vec<Fetched> {
    fetched_with_progress(fixture, &mut |_| {})
}

fn fetched_with_progress(
    fixture: &Fixture,
    progress: &mut dyn FnMut(FetchProgress<'_>),
) -> Vec<Fetched> {
    fixture.batch.fetch(&[fixture.snapshot.file()], progress)
}

fn missing(fixture: &Fixture) -> usize {
    fixture
        .snapshot_of("main.ttl")
        .analysis()
        .unwrap()
        .scope()
        .missing()
        .len()
}

#[test]
fn follows_redirects_and_the_imports_of_downloads_and_asks_only_once() {
    let server = WebServer::start(|_, path| match path {
        "/a" => WebServer::response("303 See Other", "Location: /files/a", ""),
        "/files/a" => turtle(&format!("<> {IMPORTS} <b> .")),
        _ => turtle(&format!("<> {IMPORTS} </a> . <#B> a <urn:Class> .")),
    });
    let fixture = importing(&format!("{}/a", server.address));
    assert_eq!((missing(&fixture), server.requests().len()), (1, 0));

    let mut received = 0;
    let outcomes = fetched_with_progress(&fixture, &mut |progress| received += progress.bytes);
    let iris: Vec<_> = outcomes
        .iter()
        .map(|it| (it.iri.strip_prefix(&server.address), it.outcome.is_ok()))
        .collect();
    assert_eq!(iris, [(Some("/a"), true), (Some("/files/b"), true)]);
    assert!(received > 0);
    assert!(
        server
            .requests()
            .iter()
            .all(|head| head.to_lowercase().contains("accept: text/turtle"))
    );

    let snapshot = fixture.snapshot_of("main.ttl");
    let class = snapshot
        .terms()
        .iri(&format!("{}/files/b#B", server.address));
    assert!(snapshot.analysis().unwrap().scope().describes(class));
    assert_eq!(
        (
            missing(&fixture),
            fetched(&fixture).len(),
            server.requests().len()
        ),
        (0, 0, 3)
    );
}

#[test]
fn the_content_decides_the_syntax() {
    let server = WebServer::start(|_, _| {
        turtle(
            r#"<rdf:Bag xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" rdf:about="urn:bag"/>"#,
        )
    });
    let outcomes = fetched(&importing(&server.address));
    assert_eq!(
        outcomes[0].outcome.as_ref().unwrap().extension().unwrap(),
        "rdf"
    );
}

#[test]
fn a_vocabulary_that_is_only_used_is_downloaded_too() {
    let server = WebServer::start(|_, _| {
        turtle("<#knows> <http://www.w3.org/2000/01/rdf-schema#range> <#Person> .")
    });
    let fixture = Fixture::new(&format!(
        "<urn:ann> <{}/v#knows> <urn:bob> .",
        server.address
    ));
    assert!(matches!(
        fetched(&fixture)[..],
        [Fetched {
            is_import: false,
            outcome: Ok(_),
            ..
        }]
    ));
    assert_eq!(fixture.snapshot_of("main.ttl").scope().count(), 2);
}

#[test]
fn a_failure_names_its_cause_and_leaves_nothing_in_the_cache() {
    let server = WebServer::start(|_, path| match path {
        "/page" => WebServer::response(
            "200 OK",
            "Content-Type: text/html",
            "<!DOCTYPE html><html>Hello</html>",
        ),
        "/loop" => WebServer::response("302 Found", "Location: /loop", ""),
        "/large" => turtle(&"<a> <b> <c> .\n".repeat(100_000)),
        "/unannounced" => format!(
            "HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n{}",
            "<a> <b> <c> .\n".repeat(100_000)
        ),
        "/cut" => "HTTP/1.1 200 OK\r\nContent-Length: 500\r\n\r\n<a> <b> <c> .".into(),
        _ => WebServer::response("404 Not Found", "Content-Type: text/plain", ""),
    });
    let causes = [
        ("/page", "not RDF"),
        ("/loop", "redirects"),
        ("/large", "larger than 1 MB"),
        ("/unannounced", "larger than 1 MB"),
        ("/cut", "broke off"),
        ("/gone", "status 404"),
    ];
    for (path, cause) in causes {
        let fixture = importing(&format!("{}{path}", server.address));
        let error = fetched(&fixture).remove(0).outcome.unwrap_err().to_string();
        assert!(error.contains(cause), "{path}: {error}");
        assert!(!fixture.path(".cache/v1").exists(), "{path}");
        assert_eq!(missing(&fixture), 1);
    }
    assert!(matches!(
        fetched(&importing("urn:other"))[0].outcome,
        Err(FetchError::NotOnTheWeb)
    ));
}

#[test]
fn a_download_cannot_import_a_local_file() {
    let local = Fixture::new("<urn:private> a <urn:Class> .");
    let local_iri = rdf_lsp_project::paths::to_iri(&local.path("main.ttl"));
    let server = WebServer::start(move |_, _| turtle(&format!("<> {IMPORTS} <{local_iri}> .")));
    let fixture = importing(&server.address);
    fetched(&fixture);
    assert_eq!(
        (
            fixture.snapshot_of("main.ttl").scope().count(),
            missing(&fixture)
        ),
        (2, 1)
    );
}
