//! A rename changes every file once, or is refused.

use std::os::unix::fs::symlink;

use rdf_lsp_test_support::{Client, Folder, uri_of};

use crate::editor::rename;
use crate::{turtle, with_watcher, without_folders};

const USE: &str = ":eve a :Person .";

fn project() -> Folder {
    Folder::with(&[
        ("a.ttl", &turtle(":Person a owl:Class .")),
        ("v2/b.ttl", &turtle(USE)),
    ])
}

/// The editor offers a watcher, and never reports anything.
fn start(folder: &Folder) -> (Client, String) {
    let mut client = Client::start_with(folder.root(), with_watcher);
    let uri = client.open(&folder.path("a.ttl"));
    client.settle(&uri);
    (client, uri)
}

fn rename_person(folder: &Folder) -> Result<Vec<String>, String> {
    let (mut client, uri) = start(folder);
    rename(&mut client, &uri, ":Person", "Human")
}

#[test]
fn files_that_were_changed_made_or_deleted_unnoticed_are_taken_as_they_are() {
    let folder = project();
    folder.write("gone.ttl", turtle(USE));
    let (mut client, uri) = start(&folder);
    folder.write("v2/b.ttl", turtle(":eve :n 1234567890 .\n:eve a :Person ."));
    folder.write("new/c.ttl", turtle(USE));
    std::fs::remove_file(folder.path("gone.ttl")).unwrap();
    assert_eq!(
        rename(&mut client, &uri, ":Person", "Human").unwrap(),
        ["a.ttl", "b.ttl", "c.ttl"]
    );
    assert_eq!(
        folder.read("v2/b.ttl"),
        turtle(":eve :n 1234567890 .\n:eve a :Human .")
    );
}

#[test]
fn a_change_that_keeps_size_and_time_is_noticed() {
    let folder = project();
    folder.write("v2/b.ttl", turtle(":eve a :Person . #"));
    let (mut client, uri) = start(&folder);
    let time = folder
        .path("v2/b.ttl")
        .metadata()
        .unwrap()
        .modified()
        .unwrap();
    folder.write("v2/b.ttl", turtle(":evelyn a :Person."));
    std::fs::File::open(folder.path("v2/b.ttl"))
        .unwrap()
        .set_modified(time)
        .unwrap();
    rename(&mut client, &uri, ":Person", "Human").unwrap();
    assert_eq!(folder.read("v2/b.ttl"), turtle(":evelyn a :Human."));
}

#[test]
fn a_file_is_edited_once_whatever_links_lead_to_it() {
    let folder = project();
    let outside = Folder::with(&[("c.ttl", &turtle(USE))]);
    symlink("v2/b.ttl", folder.path("latest.ttl")).unwrap();
    symlink("v2", folder.path("current")).unwrap();
    symlink("..", folder.path("v2/up")).unwrap();
    symlink(outside.root(), folder.path("vendor")).unwrap();
    std::fs::hard_link(folder.path("v2/b.ttl"), folder.path("z.ttl")).unwrap();
    assert_eq!(rename_person(&folder).unwrap(), ["a.ttl", "b.ttl", "c.ttl"]);
    assert_eq!(folder.read("z.ttl"), turtle(":eve a :Human ."));
    assert_eq!(outside.read("c.ttl"), turtle(":eve a :Human ."));
}

#[test]
fn a_file_that_is_open_under_two_names_keeps_both_texts_and_is_edited_in_one() {
    let folder = project();
    symlink("v2/b.ttl", folder.path("latest.ttl")).unwrap();
    let (mut client, _) = start(&folder);
    let first = client.open(&folder.path("v2/b.ttl"));
    let second = client.open(&folder.path("latest.ttl"));
    assert_eq!(
        rename(&mut client, &second, ":Person", "Human").unwrap(),
        ["a.ttl", "latest.ttl"]
    );
    let refusal = rename(&mut client, &second, ":Human", "Being").unwrap_err();
    assert!(refusal.contains("open under two names"), "{refusal}");
    client.close(&first);
    let main = uri_of(&folder.path("a.ttl"));
    assert_eq!(
        rename(&mut client, &main, ":Human", "Being").unwrap(),
        ["a.ttl", "latest.ttl"]
    );
    assert_eq!(client.text(&second), turtle(":eve a :Being ."));
}

#[test]
fn with_no_workspace_folder_the_file_s_own_project_is_renamed_and_no_other() {
    let folder = project();
    let other = project();
    folder.write("rdf-lsp.toml", "");
    other.write("rdf-lsp.toml", "");
    other.write("unrelated.ttl", turtle(":x :y :z ."));
    let mut client = Client::start_with(folder.root(), without_folders);
    client.open(&other.path("unrelated.ttl"));
    let uri = client.open(&folder.path("v2/b.ttl"));
    assert_eq!(
        rename(&mut client, &uri, ":Person", "Human").unwrap(),
        ["a.ttl", "b.ttl"]
    );
    assert_eq!(folder.read("a.ttl"), turtle(":Human a owl:Class ."));
    assert_eq!(other.read("a.ttl"), turtle(":Person a owl:Class ."));
}

#[test]
fn an_older_revision_is_never_edited_and_stands_in_no_one_s_way() {
    let folder = project();
    let (mut client, uri) = start(&folder);
    let old = turtle(":Person a owl:Class . :Human a owl:Class .");
    let revision = client.open_text("git:/project/a.ttl?HEAD", &old);
    client.open_text("fugitive:///project/.git//0/a.ttl", &old);
    client.open_text("untitled:new.ttl", &turtle(USE));
    assert!(
        rename(&mut client, &revision, ":Person", "Being")
            .unwrap_err()
            .contains("read-only")
    );
    assert_eq!(
        rename(&mut client, &uri, ":Person", "Human").unwrap(),
        ["a.ttl", "b.ttl", "untitled:new.ttl"]
    );
}

#[test]
fn a_file_that_may_hold_the_term_and_cannot_be_edited_is_named() {
    let large = turtle(&format!("{}\n{USE}", "# padding\n".repeat(120_000)));
    let latin_xml = b"<?xml version='1.0' encoding='ISO-8859-1'?><!-- \xe9 -->\
        <r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><Person xmlns='http://e.test/uni#'/></r:RDF>";
    let cases: [(&str, Vec<u8>, &str); 8] = [
        ("build/c.ttl", turtle(USE).into(), "ignored by git"),
        ("large.ttl", large.into(), "limits.file-megabytes"),
        (
            "latin.ttl",
            [turtle(USE).as_bytes(), b"# caf\xe9\n"].concat(),
            "encoding error",
        ),
        ("latin.rdf", latin_xml.into(), "may misread"),
        (
            "c.omn",
            "Prefix: : <http://e.test/uni#>\nOntology:\nClass: Person\n".into(),
            "Manchester",
        ),
        (
            "c.jsonld",
            r#"{ "@type": "http://e.test/uni#Person" }"#.into(),
            "JSON-LD",
        ),
        ("packed.owl", b"\x1f\x8b\x08\0".into(), "gzip"),
        (
            "deep.ttl",
            turtle(&format!(
                ":a :p {} :Person {} .",
                "(".repeat(30),
                ")".repeat(30)
            ))
            .into(),
            "line 3",
        ),
    ];
    for (name, bytes, cause) in cases {
        let folder = project();
        folder.write(".gitignore", "build/");
        folder.write(
            "rdf-lsp.toml",
            "limits = { file-megabytes = 1, nesting = 10 }",
        );
        folder.write(name, bytes);
        let refusal = rename_person(&folder).expect_err(name);
        assert!(
            refusal.contains(&format!("`{name}`")) && refusal.contains(cause),
            "{refusal}"
        );
    }
}

#[test]
fn a_file_that_cannot_hold_the_term_is_no_obstacle_and_an_excluded_one_is_reported() {
    let folder = project();
    folder.write(".gitignore", "build/");
    folder.write(
        "rdf-lsp.toml",
        "exclude = ['releases/']\nlimits.file-megabytes = 1",
    );
    folder.write(
        "build/other.ttl",
        "<urn:eve> a <http://other.test/Person> .",
    );
    folder.write("large.ttl", "# padding\n".repeat(120_000));
    folder.write("c.omn", "Ontology:\nClass: PersonalData\n");
    folder.write(
        "broken.ttl",
        turtle(":eve a :Person\n:ann :says 'a Person' ."),
    );
    folder.write("releases/old.ttl", turtle(USE));
    let (mut client, uri) = start(&folder);
    assert_eq!(
        rename(&mut client, &uri, ":Person", "Human").unwrap(),
        ["a.ttl", "b.ttl", "broken.ttl"]
    );
    let warning = client
        .received
        .iter()
        .find(|message| message["method"] == "window/showMessage")
        .unwrap();
    assert!(
        warning["params"]["message"]
            .as_str()
            .unwrap()
            .ends_with("keep the old name: `releases/old.ttl`")
    );
}

#[test]
fn renaming_an_ontology_updates_the_catalogs_and_the_configuration() {
    let entries = |name| {
        format!(
            r#"<catalog><uri name="{name}" uri="a.ttl"/><uri name="http://e.test/core2" uri="x"/></catalog>"#
        )
    };
    let folder = Folder::with(&[
        ("a.ttl", &turtle("<http://e.test/core> a owl:Ontology .")),
        (
            "v2/b.ttl",
            &turtle("<urn:b> owl:imports <http://e.test/core> ."),
        ),
        ("v2/catalog-v001.xml", &entries("http://e.test/core")),
        (
            "rdf-lsp.toml",
            "[imports]\n'http://e.test/core' = 'a.ttl'\n",
        ),
    ]);
    let (mut client, uri) = start(&folder);
    let changed = rename(
        &mut client,
        &uri,
        "<http://e.test/core",
        "<http://e.test/base?a&b>",
    )
    .unwrap();
    assert_eq!(
        changed,
        ["a.ttl", "b.ttl", "catalog-v001.xml", "rdf-lsp.toml"]
    );
    assert_eq!(
        folder.read("v2/catalog-v001.xml"),
        entries("http://e.test/base?a&amp;b")
    );
    assert_eq!(
        folder.read("rdf-lsp.toml"),
        "[imports]\n\"http://e.test/base?a&b\" = 'a.ttl'\n"
    );
}

#[test]
fn check_reads_a_file_once_and_names_it_by_its_own_path() {
    let folder = Folder::with(&[("v2/b.ttl", "<urn:a> <urn:b> .")]);
    symlink("v2/b.ttl", folder.path("latest.ttl")).unwrap();
    for arguments in [&["."][..], &["v2/b.ttl", "latest.ttl"]] {
        let output = folder.run(&[&["check", "--format", "concise"], arguments].concat());
        let errors: Vec<&str> = output
            .stdout
            .lines()
            .filter(|line| line.contains("error["))
            .collect();
        assert!(
            errors.len() == 1 && errors[0].starts_with("v2/b.ttl:1"),
            "{output:?}"
        );
    }
}

#[test]
fn a_file_of_shapes_may_be_named_through_a_link() {
    let shapes = "PREFIX sh: <http://www.w3.org/ns/shacl#>\n[] sh:targetNode <urn:a> ; sh:nodeKind sh:Literal .";
    let folder = Folder::with(&[
        ("a.ttl", "<urn:a> <urn:b> <urn:c> ."),
        ("v2/shapes.ttl", shapes),
    ]);
    symlink("v2/shapes.ttl", folder.path("latest.ttl")).unwrap();
    let output = folder.run(&[
        "check",
        ".",
        "--shapes",
        "latest.ttl",
        "--format",
        "concise",
    ]);
    assert!(
        output.stdout.contains("a.ttl:1") && !output.stdout.contains("cannot be read"),
        "{output:?}"
    );
}
