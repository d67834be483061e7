//! Changes on disk show by themselves. These tests never send `rdf-lsp/wait` after a change, since that looks at the disk.

use std::os::unix::fs::symlink;

use rdf_lsp_test_support::{Client, Folder};
use serde_json::json;

use crate::{turtle, with_watcher, without_folders};

const MAIN: &str = "<urn:main> a owl:Ontology ; owl:imports <urn:base> . :eve a :Person .";
const BASE: &str = "<urn:base> a owl:Ontology . :Person a owl:Class .";
const DEPRECATED: &str = "<urn:base> a owl:Ontology . :Person a owl:Class ; owl:deprecated true .";

fn await_codes(client: &mut Client, uri: &str, codes: &[&str]) {
    client.published(uri, |found| {
        found
            .iter()
            .map(|it| it["code"].as_str().unwrap())
            .eq(codes.iter().copied())
    });
}

fn open_main(client: &mut Client, folder: &Folder) -> String {
    let uri = client.open(&folder.path("main.ttl"));
    assert_eq!(client.settle(&uri)[0]["code"], "unresolved-import");
    uri
}

#[test]
fn an_import_a_catalog_and_the_configuration_are_followed_with_and_without_a_workspace_folder() {
    for adjust in [|_: &mut _| {}, without_folders] {
        let folder = Folder::with(&[
            ("main.ttl", &turtle(MAIN)),
            (".hidden/base.ttl", &turtle(DEPRECATED)),
        ]);
        let mut client = Client::start_with(folder.root(), adjust);
        let uri = open_main(&mut client, &folder);
        // The second time, the folder is a new one with the old name.
        for _ in 0..2 {
            folder.write("lib/deep/base.ttl", turtle(BASE));
            await_codes(&mut client, &uri, &[]);
            folder.write("lib/deep/base.ttl", turtle(DEPRECATED));
            await_codes(&mut client, &uri, &["deprecated-term"]);
            std::fs::remove_dir_all(folder.path("lib")).unwrap();
            await_codes(&mut client, &uri, &["unresolved-import"]);
        }
        folder.write(
            "catalog-v001.xml",
            r#"<catalog><uri name="urn:base" uri=".hidden/base.ttl"/></catalog>"#,
        );
        await_codes(&mut client, &uri, &["deprecated-term"]);
        folder.write("rdf-lsp.toml", "severity.deprecated-term = 'off'");
        await_codes(&mut client, &uri, &[]);
        std::fs::remove_file(folder.path("rdf-lsp.toml")).unwrap();
        await_codes(&mut client, &uri, &["deprecated-term"]);
    }
}

#[test]
fn a_mapped_import_outside_the_folder_is_watched_although_the_editor_watches() {
    let outside = Folder::with(&[("old.ttl", &turtle(DEPRECATED))]);
    let mapping = format!(
        "imports.'urn:base' = '{}'",
        outside.path("later/base.ttl").display()
    );
    let folder = Folder::with(&[("main.ttl", &turtle(MAIN)), ("rdf-lsp.toml", &mapping)]);
    let mut client = Client::start_with(folder.root(), with_watcher);
    let uri = open_main(&mut client, &folder);
    outside.write("later/base.ttl", turtle(BASE));
    await_codes(&mut client, &uri, &[]);
    symlink("../old.ttl", outside.path("later/link")).unwrap();
    std::fs::rename(outside.path("later/link"), outside.path("later/base.ttl")).unwrap();
    await_codes(&mut client, &uri, &["deprecated-term"]);
    outside.write("old.ttl", turtle(BASE));
    await_codes(&mut client, &uri, &[]);
}

#[test]
fn a_download_by_another_process_is_noticed() {
    let cache = Folder::with(&[]);
    let folder = Folder::with(&[("main.ttl", &turtle(MAIN))]);
    let mut command = rdf_lsp_test_support::binary();
    command.env("RDF_LSP_CACHE", cache.path("new"));
    let mut client = Client::spawn_as(command).initialize(folder.root(), with_watcher);
    let uri = open_main(&mut client, &folder);
    // The key of `urn:base`.
    let entry = "new/v1/59c882d9d9ded421a2d1d2b7c7d00bf7";
    cache.write(&format!("{entry}.ttl"), turtle(DEPRECATED));
    cache.write(
        &format!("{entry}.json"),
        r#"{ "iri": "urn:base", "url": "urn:base", "extension": "ttl" }"#,
    );
    await_codes(&mut client, &uri, &["deprecated-term"]);
    cache.write(&format!("{entry}.ttl"), turtle(BASE));
    await_codes(&mut client, &uri, &[]);
}

#[test]
fn where_nothing_is_reported_opening_and_saving_look_at_the_disk() {
    let folder = Folder::with(&[("main.ttl", &turtle(MAIN))]);
    let mut client = Client::start_with(folder.root(), with_watcher);
    let uri = open_main(&mut client, &folder);
    folder.write("base.ttl", turtle(BASE));
    client.notify(
        "textDocument/didSave",
        json!({ "textDocument": { "uri": uri } }),
    );
    await_codes(&mut client, &uri, &[]);
    folder.write("base.ttl", turtle(DEPRECATED));
    client.open_text("untitled:new.ttl", "");
    await_codes(&mut client, &uri, &["deprecated-term"]);
}
