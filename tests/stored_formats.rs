//! What users have on their disks keeps opening: `samples/stored-v1` has a version 1 `rdf-lsp.toml`, and a `v1` cache
//! that release 0.1.0 wrote. The expectations are that release's answers.

use std::path::Path;

use rdf_lsp_test_support::{Output, binary};

fn run(arguments: &[&str]) -> Output {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../tests/samples/stored-v1")
        .canonicalize()
        .unwrap();
    Output::of(
        binary()
            .current_dir(&project)
            .env("RDF_LSP_CACHE", project.join("cache"))
            .args(arguments),
        &[],
    )
}

#[test]
fn a_v1_cache_supplies_an_import_under_the_address_that_it_came_from() {
    let output = run(&[
        "query",
        "main.ttl",
        "--query",
        "SELECT ?class { ?individual a ?class }",
    ]);
    assert!(
        output
            .stdout
            .contains("<http://example.org/files/v2.rdf#Agent>"),
        "{output:?}"
    );
}

#[test]
fn a_version_1_configuration_applies_whole() {
    // The violation needs both mapped imports, the cache, the shapes and `validate-inferred`.
    let output = run(&["check", ".", "--format", "json"]);
    assert_eq!(
        output.problems(),
        [(3, "unused-prefix".into()), (11, "shacl-violation".into())],
        "{output:?}"
    );
    assert_eq!(run(&["fmt", "--check", "main.ttl", "shapes"]).code, 0);
}
