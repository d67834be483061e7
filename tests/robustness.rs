//! Bad input, large input and limits through the binary.

use rayon::prelude::*;
use rdf_lsp_fuzz::sample;
use rdf_lsp_syntax::Syntax;
use rdf_lsp_test_support::oracle::PREFIXES;
use rdf_lsp_test_support::{Client, Folder, Output, binary, uri_of};

const XML_ROOT: &str =
    r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://e.test/">"#;

/// The codes of the errors and warnings, with 2 GB of address space.
fn check_in_2_gb(name: &str, text: &str) -> Vec<String> {
    let folder = Folder::with(&[(name, text)]);
    let mut command = std::process::Command::new("sh");
    command.args([
        "-c",
        "ulimit -v 2000000 && exec \"$0\" check --format json \"$1\"",
    ]);
    let output = Output::of(
        command.arg(binary().get_program()).arg(folder.path(name)),
        &[],
    );
    output
        .problems()
        .into_iter()
        .map(|problem| problem.1)
        .collect()
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    [open.repeat(depth), inner.into(), close.repeat(depth)].concat()
}

#[test]
fn nesting_a_thousand_deep_is_clean() {
    let class = nested("ObjectComplementOf(", ":B", ")", 1000);
    for (name, text) in [
        (
            "a.ttl",
            format!("{PREFIXES}:s :p {} .", nested("[ :p ", "1", " ]", 1000)),
        ),
        (
            "b.ttl",
            format!("{PREFIXES}:s :p {} .", nested("( ", "1", " )", 1000)),
        ),
        (
            "a.n3",
            format!("{PREFIXES}:s :p {} .", nested("{ :s :p ", "1", " }", 1000)),
        ),
        (
            "a.rdf",
            format!(
                "{XML_ROOT}{}</rdf:RDF>",
                nested("<T><p>", "1", "</p></T>", 1000)
            ),
        ),
        (
            "a.ofn",
            format!("Prefix(:=<http://e.test/>) Ontology(SubClassOf(:A {class}))"),
        ),
    ] {
        assert_eq!(check_in_2_gb(name, &text), [""; 0], "{name}");
    }
}

#[test]
fn a_list_of_200_000_items_is_clean() {
    let items: String = (0..200_000).map(|number| format!(":i{number} ")).collect();
    assert_eq!(
        check_in_2_gb("a.ttl", &format!("{PREFIXES}:s :p ( {items}) .")),
        [""; 0]
    );
}

#[test]
fn a_chain_of_50_000_subclasses_is_clean() {
    let chain: String = (0..50_000)
        .map(|number| format!(":C{number} rdfs:subClassOf :C{} . ", number + 1))
        .collect();
    assert_eq!(
        check_in_2_gb("a.ttl", &format!("{PREFIXES}:x a :C0 . {chain}")),
        [""; 0]
    );
}

#[test]
fn a_million_open_brackets_meet_the_limit() {
    for (name, start, open) in [
        ("a.ttl", "<s> <p> ", "["),
        ("b.ttl", "<s> <p> ", "("),
        ("c.ttl", "<s> <p> ", "[ <p> "),
        ("d.ttl", "", "<< "),
        ("a.n3", "", "{"),
        ("a.rdf", XML_ROOT, "<p>"),
        ("a.ofn", "Ontology(SubClassOf(", "ObjectComplementOf("),
    ] {
        assert_eq!(
            check_in_2_gb(name, &format!("{start}{}", open.repeat(1_000_000))),
            ["limit-exceeded"],
            "{name}"
        );
    }
}

#[test]
fn an_entity_that_expands_exponentially_meets_the_limit() {
    let entity = |level: usize| {
        format!(
            "<!ENTITY e{level} \"{}\">",
            format!("&e{};", level - 1).repeat(10)
        )
    };
    let entities: String = (1..13).map(entity).collect();
    let text = format!(
        "<!DOCTYPE rdf:RDF [<!ENTITY e0 \"ha\">{entities}]>{XML_ROOT}<T><p>&e12;</p></T></rdf:RDF>"
    );
    assert_eq!(check_in_2_gb("a.rdf", &text), ["limit-exceeded"]);
}

#[test]
fn an_external_entity_is_not_read() {
    let folder = Folder::with(&[("private.txt", "marmalade")]);
    let entity = format!(
        "<!ENTITY e SYSTEM \"{}\">",
        uri_of(&folder.path("private.txt"))
    );
    folder.write(
        "a.rdf",
        format!("<!DOCTYPE rdf:RDF [{entity}]>{XML_ROOT}<T><p>&e;</p></T></rdf:RDF>"),
    );
    let output = folder.run(&["convert", "a.rdf", "--to", "ntriples"]);
    assert!(
        output.stderr.contains("external") && !format!("{output:?}").contains("marmalade"),
        "{output:?}"
    );
}

#[test]
fn a_file_past_the_size_limit_names_the_setting() {
    let folder = Folder::with(&[
        ("rdf-lsp.toml", "[limits]\nfile-megabytes = 1\n"),
        ("a.ttl", &"#".repeat(2 << 20)),
    ]);
    let findings = folder
        .run(&["check", "a.ttl", "--format", "json"])
        .findings();
    assert!(
        matches!(&findings[..], [it] if it["message"].as_str().unwrap().contains("limits.file-megabytes"))
    );
}

#[test]
fn typing_a_file_key_by_key_ends_clean_in_each_syntax() {
    Syntax::ALL.into_par_iter().for_each(|syntax| {
        let folder = Folder::with(&[]);
        let mut client = Client::start(folder.root());
        let uri = client.open_text(
            &uri_of(&folder.path(&format!("a.{}", syntax.extension()))),
            "",
        );
        for (offset, key) in sample(syntax).char_indices() {
            client.edit(&uri, offset..offset, &key.to_string());
            client.ask("hover", &uri, offset);
            client.ask("completion", &uri, offset + key.len_utf8());
        }
        let found = client.settle(&uri);
        assert!(
            found.iter().all(|it| it["severity"] != 1),
            "{syntax}: {found:?}"
        );
        assert!(
            !client.log().contains("panicked"),
            "{syntax}: {}",
            client.log()
        );
    });
}
