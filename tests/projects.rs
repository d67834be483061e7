//! Projects of many files, through the real binary.

use std::collections::BTreeSet;
use std::path::Path;

use rdf_lsp_test_support::{
    Client, Folder, Output, WebServer, binary, files_under, run_in, shared, uri_of,
};
use serde_json::{Value, json};

const OWL: &str = "PREFIX : <http://e.test/uni#>\nPREFIX owl: <http://www.w3.org/2002/07/owl#>\n";

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics
        .iter()
        .filter(|it| it["severity"].as_u64() <= Some(2))
        .map(|it| it["code"].as_str().unwrap())
        .collect()
}

fn hover(client: &mut Client, uri: &str, offset: usize) -> String {
    client.ask("hover", uri, offset)["contents"]["value"]
        .as_str()
        .unwrap()
        .into()
}

/// Renames the term at `offset`, whose local name is `old`, and checks each file of the project against its text with
/// each of `spellings` replaced. Returns how many files changed.
fn check_rename(
    client: &mut Client,
    (uri, offset): (&str, usize),
    root: &Path,
    old: &str,
    spellings: &[&str],
) -> usize {
    let mut parameters = client.at(uri, offset);
    parameters["newName"] = "Renamed".into();
    let changes = client.request("textDocument/rename", parameters)["documentChanges"].take();
    let changes = changes.as_array().unwrap();
    for path in files_under(root, &["rdf", "ttl", "owl"]) {
        let text = std::fs::read_to_string(&path).unwrap();
        let expected = outside_prose(&text, |part| {
            spellings.iter().fold(part.to_owned(), |part, it| {
                part.replace(it, &it.replace(old, "Renamed"))
            })
        });
        let mut lines: Vec<String> = text.split_inclusive('\n').map(String::from).collect();
        let change = changes
            .iter()
            .find(|change| change["textDocument"]["uri"] == uri_of(&path));
        for edit in change
            .iter()
            .flat_map(|change| change["edits"].as_array().unwrap())
            .rev()
        {
            let number = |pointer: &str| edit.pointer(pointer).unwrap().as_u64().unwrap() as usize;
            let columns = number("/range/start/character")..number("/range/end/character");
            lines[number("/range/start/line")]
                .replace_range(columns, edit["newText"].as_str().unwrap());
        }
        let differing = lines
            .iter()
            .zip(expected.split_inclusive('\n'))
            .find(|(found, expected)| found != expected);
        assert_eq!(differing, None, "{}", path.display());
    }
    changes.len()
}

/// Changes all of an XML text, and of another what is neither in a string nor on a line of comment.
fn outside_prose(text: &str, change: impl Fn(&str) -> String) -> String {
    if text.starts_with('<') {
        return change(text);
    }
    let mut result = String::new();
    let mut is_in_string = false;
    for line in text.split_inclusive('\n') {
        let is_comment = !is_in_string && line.starts_with('#');
        for part in line.split_inclusive('"') {
            result += &if is_in_string || is_comment {
                part.into()
            } else {
                change(part)
            };
            is_in_string ^= !is_comment && part.ends_with('"') && !part.ends_with("\\\"");
        }
    }
    result
}

fn in_utf8(parameters: &mut Value) {
    parameters["capabilities"]["general"] = json!({ "positionEncodings": ["utf-8"] });
}

#[test]
fn fibo_works_across_imports_and_reports_syntax_errors_while_it_is_indexed() {
    let Some(root) = shared("corpus/fibo") else {
        return;
    };
    let mut client = Client::start_with(&root, |parameters| {
        in_utf8(parameters);
        parameters["capabilities"]["window"]["workDoneProgress"] = true.into();
    });
    let is_indexing = |message: &Value| {
        message["params"]["value"]["title"]
            .as_str()
            .is_some_and(|it| it.contains("Index"))
    };
    let token = client.wait_for(is_indexing)["params"]["token"].take();
    let broken = client.open_text(&uri_of(&root.join("new.ttl")), "<urn:a> <urn:b> .");
    client.published(&broken, |found| codes(found) == ["syntax-error"]);
    let ends_indexing =
        |it: &Value| it["params"]["token"] == token && it["params"]["value"]["kind"] == "end";
    assert!(!client.received.iter().any(ends_indexing));

    let uri = client.open(&root.join("FBC/DebtAndEquities/Guaranty.rdf"));
    assert!(
        codes(&client.settle(&uri))
            .iter()
            .all(|code| *code == "unresolved-import")
    );
    let offset = client.find(&uri, "-ctr;ContractThirdParty\"") + 10;
    assert!(hover(&mut client, &uri, offset).starts_with("**contract third party** · class"));
    let home = uri_of(&root.join("FND/Agreements/Contracts.rdf"));
    assert_eq!(client.ask("definition", &uri, offset)[0]["uri"], home);

    let mut parameters = client.at(&uri, offset);
    parameters["context"] = json!({ "includeDeclaration": true });
    let places = client.request("textDocument/references", parameters);
    let files: BTreeSet<&str> = places
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["uri"].as_str().unwrap())
        .collect();
    assert!(
        files.len() > 2 && files.contains(&*home) && files.contains(&*uri),
        "{files:?}"
    );
    let spellings = ["-ctr;ContractThirdParty\""];
    assert_eq!(
        check_rename(
            &mut client,
            (&uri, offset),
            &root,
            "ContractThirdParty",
            &spellings
        ),
        files.len()
    );
}

#[test]
fn ro_s_source_opens_through_its_catalog_and_is_renamed_in_every_file() {
    let Some(root) = shared("corpus/ro/edit") else {
        return;
    };
    let mut client = Client::start_with(&root, in_utf8);
    let uri = client.open(&root.join("ro-edit.owl"));
    let found = client.settle(&uri);
    assert_eq!(
        found
            .iter()
            .find(|it| it["severity"] == 1 || it["code"] == "unresolved-import"),
        None
    );

    let offset = client.find(&uri, "obo:BFO_0000050") + 6;
    let hover = hover(&mut client, &uri, offset);
    assert!(
        hover.starts_with("**part of**") && hover.contains("holds between a part and its whole"),
        "{hover}"
    );
    let spellings = [
        "obo:BFO_0000050 ",
        "obo:BFO_0000050)",
        "/BFO_0000050>",
        "BFO_0000050\"/>",
        "BFO_0000050\">",
    ];
    let changed = check_rename(
        &mut client,
        (&uri, offset),
        &root,
        "BFO_0000050",
        &spellings,
    );
    assert!(changed > 3, "{changed}");
}

#[test]
fn a_catalog_resolves_an_import_in_a_percent_encoded_folder() {
    let Some(root) = shared("cases/catalog") else {
        return;
    };
    assert_eq!(
        run_in(&root, &["check", "a.ttl", "--format", "json"]).problems(),
        []
    );
    let mut client = Client::start(&root);
    let uri = client.open(&root.join("a.ttl"));
    client.settle(&uri);
    let links = client.request(
        "textDocument/documentLink",
        json!({ "textDocument": { "uri": uri } }),
    );
    assert_eq!(links[0]["target"], uri_of(&root.join("my lib/b.ttl")));
}

#[test]
fn modelling_mistakes_give_exactly_the_marked_findings() {
    let Some(root) = shared("cases/meaning") else {
        return;
    };
    for path in files_under(&root, &["ttl"]) {
        let text = std::fs::read_to_string(&path).unwrap();
        let marked = text
            .lines()
            .zip(1..)
            .filter_map(|(it, line)| Some((line, it.split_once("# expect: ")?.1.into())));
        let output = run_in(
            &root,
            &["check", path.to_str().unwrap(), "--format", "json"],
        );
        assert_eq!(
            output.problems(),
            marked.collect::<Vec<_>>(),
            "{}",
            path.display()
        );
    }
}

#[test]
fn findings_follow_edits_of_an_import_and_of_the_configuration() {
    let folder = Folder::with(&[
        (
            "data.ttl",
            &format!("{OWL}<urn:data> owl:imports <http://e.test/uni> .\n:ann a :Reader ."),
        ),
        (
            "lib/uni.ttl",
            &format!("{OWL}<http://e.test/uni> a owl:Ontology .\n:Reader a owl:Class ."),
        ),
    ]);
    let mut client = Client::start(folder.root());
    let data = client.open(&folder.path("data.ttl"));
    let schema = client.open(&folder.path("lib/uni.ttl"));
    assert_eq!(codes(&client.settle(&data)), [""; 0]);
    let end = client.text(&schema).len();
    client.edit(&schema, end..end, "\n:Reader owl:deprecated true .");
    client.published(&data, |found| codes(found) == ["deprecated-term"]);

    folder.write(
        "rdf-lsp.toml",
        "severity.deprecated-term = 'error'\ncolour = 1",
    );
    let config = uri_of(&folder.path("rdf-lsp.toml"));
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({ "changes": [{ "uri": config, "type": 1 }] }),
    );
    assert_eq!(client.settle(&data)[0]["severity"], 1);
    let is_on_its_line = |it: &Value| it["params"]["diagnostics"][0]["range"]["start"]["line"] == 1;
    assert!(
        client
            .received
            .iter()
            .any(|it| it["params"]["uri"] == config && is_on_its_line(it))
    );
}

#[test]
fn check_of_one_file_finds_its_project_and_leaves_old_versions_out() {
    let folder = Folder::with(&[
        ("rdf-lsp.toml", ""),
        ("data/ann.ttl", &format!("{OWL}:ann a :Reader, :Lecturor .")),
        (
            "uni.ttl",
            &format!(
                "{OWL}<http://e.test/uni> a owl:Ontology .\n:Reader a owl:Class . :Lecturer a owl:Class ."
            ),
        ),
        (
            "old/1/uni.ttl",
            &format!("{OWL}<http://e.test/uni> a owl:Ontology .\n:Reader a owl:DeprecatedClass ."),
        ),
    ]);
    let output = run_in(
        &folder.path("data"),
        &["check", "ann.ttl", "--format", "json"],
    );
    assert_eq!(output.problems(), [(3, "unknown-term".into())]);
}

fn ontology_server() -> WebServer {
    WebServer::start(|_, _| {
        WebServer::response(
            "200 OK",
            "Content-Type: text/turtle",
            &format!("{OWL}:Reader a owl:DeprecatedClass ."),
        )
    })
}

fn importing(address: &str) -> Folder {
    Folder::with(&[(
        "a.ttl",
        &format!("{OWL}<urn:a> owl:imports <{address}/uni> .\n:ann a :Reader ."),
    )])
}

#[test]
fn only_fetch_downloads_and_it_uses_the_proxy() {
    // A loopback address that is not taken for this machine, so that the proxy applies.
    let Ok(origin) = std::net::TcpListener::bind("127.0.0.2:0") else {
        return rdf_lsp_test_support::skip("127.0.0.2 is not a loopback address here");
    };
    let proxy = ontology_server();
    let origin = origin.local_addr().unwrap();
    let folder = importing(&format!("http://{origin}"));
    let run = |arguments: &[&str]| {
        let mut command = binary();
        command
            .current_dir(folder.root())
            .args(arguments)
            .env_clear();
        Output::of(
            command
                .env("RDF_LSP_CACHE", folder.path(".cache"))
                .env("HTTP_PROXY", &proxy.address),
            &[],
        )
    };
    let check = || run(&["check", "a.ttl", "--format", "json"]).problems();
    assert_eq!(
        (check(), proxy.requests().len()),
        (vec![(3, "unresolved-import".into())], 0)
    );
    assert_eq!(run(&["fetch", "a.ttl"]).code, 0);
    assert!(proxy.requests()[0].starts_with(&format!("GET http://{origin}/")));
    assert_eq!(check(), [(4, "deprecated-term".into())]);
}

#[test]
fn the_code_action_downloads_an_import_whose_terms_are_then_not_renamed() {
    let server = ontology_server();
    // The cache outlasts the test, and a port may come again.
    let folder = importing(&format!("{}/{}", server.address, fastrand::u64(..)));
    let mut client = Client::start(folder.root());
    let uri = client.open(&folder.path("a.ttl"));
    let found = client.settle(&uri);
    let parameters = json!({ "textDocument": { "uri": uri }, "range": found[0]["range"], "context": { "diagnostics": found } });
    let command = client.request("textDocument/codeAction", parameters)[0]["command"].take();
    assert_eq!(server.requests().len(), 0);
    client.request("workspace/executeCommand", command);
    assert_eq!(codes(&client.settle(&uri)), ["deprecated-term"]);
    let refusal = client.try_request(
        "textDocument/prepareRename",
        client.at(&uri, client.find(&uri, "Reader")),
    );
    assert!(
        refusal.unwrap_err()["message"]
            .as_str()
            .unwrap()
            .contains("defined outside the workspace")
    );
}
