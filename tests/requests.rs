//! Requests and queries end: a cancelled request frees its thread, and a huge result streams or is refused.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use rdf_lsp_test_support::oracle::PREFIXES;
use rdf_lsp_test_support::{Client, Folder, binary};
use serde_json::json;

/// As many as the server has.
const REQUEST_THREADS: usize = 4;
const REQUEST_CANCELLED: i64 = -32800;
const CROSS_PRODUCT: &str = "{ ?a :p ?b . ?c :p ?d . ?e :p ?f }";

fn numbered(count: usize, line: impl Fn(usize) -> String) -> Folder {
    let lines: String = (1..=count).map(|number| line(number) + "\n").collect();
    Folder::with(&[("a.ttl", &format!("{PREFIXES}{lines}"))])
}

fn pairs(count: usize) -> Folder {
    numbered(count, |number| format!(":s{number} :p :o{number} ."))
}

#[test]
fn cancelled_requests_leave_their_threads_to_the_next() {
    // Each position has the one long statement read again, so such a request would run for hours.
    let objects: String = (0..50_000).map(|number| format!(":o{number},\n")).collect();
    let folder = Folder::with(&[("a.ttl", &format!("{PREFIXES}:s :p {objects} :last ."))]);
    let mut client = Client::start(folder.root());
    let uri = client.open(&folder.path("a.ttl"));
    let last = client.find(&uri, ":last") + 1;
    let positions = vec![client.position(&uri, last); 20_000];
    let parameters = json!({ "textDocument": { "uri": uri }, "positions": positions });
    let ids: Vec<String> = (0..REQUEST_THREADS)
        .map(|number| format!("long {number}"))
        .collect();
    for id in &ids {
        client.send(
            json!({ "id": id, "method": "textDocument/selectionRange", "params": parameters }),
        );
    }
    // This needs no request thread, and lets those begin.
    client.settle(&uri);
    for id in &ids {
        client.notify("$/cancelRequest", json!({ "id": id }));
        assert_eq!(
            client.wait_for(|message| message["id"] == *id)["error"]["code"],
            REQUEST_CANCELLED
        );
    }
    let hover = client.request("textDocument/hover", client.at(&uri, last));
    assert!(
        hover["contents"]["value"]
            .as_str()
            .unwrap()
            .contains(":last")
    );
    assert_eq!(client.log(), "");
}

#[test]
fn the_subtypes_of_a_wide_class_are_all_listed() {
    let folder = numbered(2500, |number| format!(":C{number} rdfs:subClassOf :Top ."));
    let mut client = Client::start(folder.root());
    let uri = client.open(&folder.path("a.ttl"));
    client.settle(&uri);
    let items = client.request(
        "textDocument/prepareTypeHierarchy",
        client.at(&uri, client.find(&uri, ":Top") + 1),
    );
    assert_eq!(
        client
            .request("typeHierarchy/subtypes", json!({ "item": items[0] }))
            .as_array()
            .unwrap()
            .len(),
        2500
    );
}

#[test]
fn a_result_that_no_memory_could_hold_streams_in_every_format() {
    let folder = pairs(5000);
    for format in ["tsv", "csv", "json", "table"] {
        let query = "SELECT * { ?a :p ?b . ?c :p ?d }";
        let mut command = binary();
        command.current_dir(folder.root()).stdout(Stdio::piped());
        command.args([
            "query",
            "a.ttl",
            "--max-memory",
            "30",
            "--format",
            format,
            "--query",
            query,
        ]);
        let mut child = command.spawn().unwrap();
        // Each row has two of these letters, and the limit has room for a fifth of these rows.
        let read = BufReader::new(child.stdout.take().unwrap())
            .split(b'o')
            .take(200_000)
            .count();
        assert_eq!(
            (read, child.wait().unwrap().code()),
            (200_000, Some(0)),
            "{format}"
        );
    }
}

#[test]
fn a_streamed_result_has_every_row() {
    let folder = pairs(200);
    let query = "SELECT * { ?a :p ?b . ?c :p ?d }";
    let held = folder.run(&["query", "a.ttl", "--query", query]).stdout;
    let streamed = folder
        .run(&["query", "a.ttl", "--max-memory", "30", "--query", query])
        .stdout;
    let mut rows: Vec<&str> = streamed.lines().skip(1).collect();
    rows.sort_unstable();
    assert_eq!(rows.len(), 200 * 200);
    assert!(rows.into_iter().eq(held.lines().skip(1)));
}

#[test]
fn a_query_that_must_hold_too_much_is_refused_with_its_limit() {
    let folder = pairs(500);
    for query in [
        format!("SELECT * {CROSS_PRODUCT} ORDER BY ?a"),
        format!("SELECT (COUNT(*) AS ?n) {{ SELECT DISTINCT * {CROSS_PRODUCT} }}"),
        format!("SELECT ?a (COUNT(*) AS ?n) {CROSS_PRODUCT} GROUP BY ?a ?c ?e"),
        format!("SELECT (GROUP_CONCAT(STR(?a)) AS ?all) {CROSS_PRODUCT}"),
        format!("CONSTRUCT {{ ?a ?c ?e }} {CROSS_PRODUCT}"),
    ] {
        let output = folder.run(&["query", "a.ttl", "--max-memory", "20", "--query", &query]);
        assert_eq!((output.code, output.stdout.as_str()), (2, ""), "{query}");
        assert!(
            output.stderr.contains("more than 20 MB") && output.stderr.contains("--max-memory"),
            "{query}"
        );
    }
}
