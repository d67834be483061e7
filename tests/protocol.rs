//! The language server over standard input and output: life cycle, synchronisation and survival.

use rdf_lsp_test_support::oracle::PREFIXES;
use rdf_lsp_test_support::{Client, Folder, uri_of};
use serde_json::{Value, json};

const CLASH: &str = ":A owl:disjointWith :B .\n:x a :A .\n:x a :B .\n";

fn open(text: &str) -> (Folder, Client, String) {
    let folder = Folder::with(&[("a.ttl", &format!("{PREFIXES}{text}"))]);
    let mut client = Client::start(folder.root());
    let uri = client.open(&folder.path("a.ttl"));
    (folder, client, uri)
}

fn errors(diagnostics: &[Value]) -> Vec<(&str, u64)> {
    let errors = diagnostics.iter().filter(|it| it["severity"] == 1);
    errors
        .map(|it| {
            (
                it["code"].as_str().unwrap(),
                it["range"]["start"]["line"].as_u64().unwrap(),
            )
        })
        .collect()
}

#[test]
fn exit_ends_the_server_while_its_input_is_open() {
    for (is_shut_down, code) in [(true, 0), (false, 1)] {
        let (_folder, mut client, _) = open("");
        if is_shut_down {
            assert_eq!(client.request("shutdown", Value::Null), Value::Null);
        }
        client.notify("exit", Value::Null);
        assert_eq!(client.exit_code(), Some(code));
    }
}

#[test]
fn the_server_ends_with_its_input() {
    let (_folder, mut client, _) = open(CLASH);
    client.close_input();
    assert_eq!(client.exit_code(), Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn the_server_ends_with_the_editors_process() {
    let mut editor = std::process::Command::new("sleep")
        .arg("600")
        .spawn()
        .unwrap();
    let folder = Folder::with(&[]);
    let mut client = Client::start_with(folder.root(), |it| it["processId"] = editor.id().into());
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn a_request_before_initialize_is_refused() {
    let error = Client::spawn()
        .try_request("workspace/symbol", json!({ "query": "" }))
        .unwrap_err();
    assert_eq!(error["code"], -32002);
}

#[test]
fn positions_are_in_the_agreed_encoding() {
    for (offered, column) in [
        (json!(["utf-8", "utf-16"]), 16),
        (json!(["utf-16"]), 13),
        (Value::Null, 13),
    ] {
        let folder = Folder::with(&[]);
        let offer = |it: &mut Value| {
            it["capabilities"]["general"] = json!({ "positionEncodings": offered })
        };
        let mut client = Client::start_with(folder.root(), offer);
        let uri = client.open_text(
            &uri_of(&folder.path("a.ttl")),
            "# \u{2028}\r\n<é🦉> <p> 1 , .\r\n",
        );
        let at = client.find(&uri, " .") + 1;
        client.edit(&uri, at..at, "no:x ");
        let found = client.settle(&uri);
        assert_eq!(errors(&found), [("undefined-prefix", 1)]);
        assert_eq!(found[0]["range"]["start"]["character"], column + 1);
    }
}

#[test]
fn an_unsaved_buffer_with_no_file_is_read_by_its_language() {
    let mut client = Client::start_with(std::path::Path::new("/"), |it| {
        (it["rootUri"], it["workspaceFolders"]) = (Value::Null, Value::Null);
    });
    let uri = client.open_text("untitled:Untitled-1", &format!("{PREFIXES}{CLASH}"));
    assert_eq!(errors(&client.settle(&uri)), [("inconsistency", 3)]);
}

#[test]
fn a_document_is_answered_in_the_clients_spelling() {
    let folder = Folder::with(&[]);
    let mut client = Client::start(folder.root());
    let uri = client.open_text(&(uri_of(folder.root()) + "/%61%3a.ttl"), "<a> <b> .");
    assert_eq!(errors(&client.settle(&uri)), [("syntax-error", 0)]);
}

#[test]
fn a_semantic_finding_moves_with_the_edit_until_it_is_replaced() {
    let (_folder, mut client, uri) = open(CLASH);
    assert_eq!(errors(&client.settle(&uri)), [("inconsistency", 3)]);
    client.edit(&uri, PREFIXES.len()..PREFIXES.len(), ":y :p .\n\n");
    assert_eq!(
        errors(&client.published(&uri, |_| true)),
        [("syntax-error", 1), ("inconsistency", 5)]
    );
    let at = client.find(&uri, ":x a :B");
    client.edit(&uri, at..at + 2, ":z");
    assert_eq!(errors(&client.settle(&uri)), [("syntax-error", 1)]);
}

#[test]
fn a_key_publishes_the_same_diagnostics_once() {
    let (_folder, mut client, uri) = open(CLASH);
    client.settle(&uri);
    client.received.clear();
    client.edit(&uri, PREFIXES.len()..PREFIXES.len(), " ");
    client.settle(&uri);
    let published = client
        .received
        .iter()
        .filter(|it| it["method"] == "textDocument/publishDiagnostics");
    assert_eq!(
        published
            .map(|it| &it["params"]["version"])
            .collect::<Vec<_>>(),
        [2]
    );
}

#[test]
fn closing_clears_the_diagnostics() {
    let (_folder, mut client, uri) = open(CLASH);
    client.settle(&uri);
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": uri } }),
    );
    assert_eq!(client.published(&uri, |_| true), [] as [Value; 0]);
}

#[test]
fn malformed_messages_are_answered_and_leave_the_server_right() {
    let (_folder, mut client, uri) = open(CLASH);
    for (body, code) in [
        ("{oops", -32700),
        ("[]", -32600),
        ("7", -32600),
        ("{\"id\":\"x\"}", -32600),
    ] {
        client.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
        assert_eq!(
            client.wait_for(|it| it["error"].is_object())["error"]["code"],
            code
        );
    }
    assert_eq!(
        client.try_request("no/such", json!({})).unwrap_err()["code"],
        -32601
    );
    assert_eq!(
        client
            .try_request("textDocument/hover", json!({ "position": "x" }))
            .unwrap_err()["code"],
        -32602
    );
    client.notify("textDocument/didChange", json!({ "textDocument": 3 }));
    client.notify("$/cancelRequest", json!({ "id": 12345 }));
    client.send(json!({ "id": 999, "result": null }));
    assert_eq!(errors(&client.settle(&uri)), [("inconsistency", 3)]);
}

#[test]
fn positions_out_of_range_and_unknown_documents_get_answers() {
    let (folder, mut client, uri) = open(CLASH);
    let far = json!({ "line": u32::MAX, "character": u32::MAX });
    let range = json!({ "start": far, "end": { "line": 1, "character": 900 } });
    let methods = "hover completion definition typeDefinition implementation references documentHighlight \
        documentSymbol documentLink foldingRange selectionRange semanticTokens/full semanticTokens/range inlayHint \
        codeAction formatting rangeFormatting onTypeFormatting prepareTypeHierarchy";
    for uri in [
        &uri,
        &uri_of(&folder.path("never opened.ttl")),
        "https://e.test/a",
    ] {
        let parameters = json!({
            "textDocument": { "uri": uri }, "position": far, "positions": [far], "range": range, "ch": ".",
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
            "options": { "tabSize": 4, "insertSpaces": true },
        });
        for method in methods.split_whitespace() {
            client.request(&format!("textDocument/{method}"), parameters.clone());
        }
        let refusal = client
            .try_request("textDocument/prepareRename", parameters)
            .err();
        assert!(refusal.is_none_or(|error| error["code"] == -32803));
        let change = json!([{ "range": { "start": far, "end": far }, "text": ":y :p .\n" }]);
        let document = json!({ "uri": uri, "version": 2 });
        client.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": change }),
        );
    }
    assert_eq!(
        errors(&client.settle(&uri)),
        [("inconsistency", 3), ("syntax-error", 4)]
    );
}

#[test]
fn a_burst_of_edits_and_cancelled_requests_ends_right() {
    let (_folder, mut client, uri) = open("");
    let text: String = (0..30)
        .map(|number| format!(":s{number} a :A .\n"))
        .chain([CLASH.into()])
        .collect();
    for (id, key) in (1000..).zip(text.chars()) {
        let end = client.text(&uri).len();
        client.edit(&uri, end..end, &key.to_string());
        client.send(json!({ "id": id, "method": "textDocument/completion", "params": client.at(&uri, end) }));
        client.notify("$/cancelRequest", json!({ "id": id }));
    }
    assert_eq!(errors(&client.settle(&uri)), [("inconsistency", 33)]);
}

#[test]
fn a_change_without_a_range_replaces_the_text() {
    let (_folder, mut client, uri) = open(CLASH);
    let change = json!({ "textDocument": { "uri": uri, "version": 2 }, "contentChanges": [{ "text": "<a> <b> ." }] });
    client.notify("textDocument/didChange", change);
    assert_eq!(errors(&client.settle(&uri)), [("syntax-error", 0)]);
}

#[test]
fn an_editor_gets_a_thousand_findings_and_a_count_of_the_rest() {
    let (_folder, mut client, uri) = open(&":s :p .\n".repeat(1500));
    let found = client.settle(&uri);
    assert_eq!(
        found
            .iter()
            .filter(|it| it["code"] == "syntax-error")
            .count(),
        1000
    );
    let rest: Vec<_> = found
        .iter()
        .filter(|it| it["code"] != "syntax-error")
        .collect();
    assert!(
        matches!(rest[..], [it] if it["message"].as_str().unwrap().contains("limits.findings")),
        "{rest:?}"
    );
}

#[test]
fn formatting_gives_small_edits() {
    let (_folder, mut client, uri) = open("");
    client.edit(
        &uri,
        0..PREFIXES.len(),
        "<a>   <b> <c> .\n<d> <e>   <f> .\n",
    );
    let options = json!({ "tabSize": 4, "insertSpaces": true });
    let range = client.range(&uri, 20..22);
    let parameters = json!({ "textDocument": { "uri": uri }, "options": options, "range": range });
    let edits = client.request("textDocument/rangeFormatting", parameters.clone());
    client.apply(&uri, &edits);
    assert_eq!(client.text(&uri), "<a>   <b> <c> .\n<d> <e> <f> .\n");
    let edits = client.request("textDocument/formatting", parameters);
    assert!(
        edits
            .as_array()
            .unwrap()
            .iter()
            .all(|edit| client.covered(&uri, &edit["range"]).trim().is_empty())
    );
    client.apply(&uri, &edits);
    assert_eq!(client.text(&uri), "<a> <b> <c> .\n<d> <e> <f> .\n");
}

#[test]
fn a_statement_is_laid_out_when_its_dot_is_typed() {
    let (_folder, mut client, uri) = open("");
    client.edit(&uri, 0..PREFIXES.len(), "<a>   <b> <c> ;\n<d>   <e> .");
    let mut parameters = client.at(&uri, client.text(&uri).len());
    (parameters["ch"], parameters["options"]) =
        (".".into(), json!({ "tabSize": 4, "insertSpaces": true }));
    let edits = client.request("textDocument/onTypeFormatting", parameters);
    client.apply(&uri, &edits);
    assert!(
        client.text(&uri).ends_with(";\n    <d> <e> ."),
        "{}",
        client.text(&uri)
    );
}

#[test]
fn changes_that_overtake_each_other_are_put_in_order() {
    let folder = Folder::with(&[("a.ttl", "<s:> <p:>  .")]);
    let mut client = Client::start(folder.root());
    let uri = client.open(&folder.path("a.ttl"));
    // As Helix sent the keys of `<o:x>`.
    for (version, key) in [(1, "<"), (4, "x"), (2, "o"), (3, ":"), (5, ">")] {
        let at = json!({ "line": 0, "character": 9 + version });
        let changes = json!([{ "range": { "start": at, "end": at }, "text": key }]);
        let document = json!({ "uri": uri, "version": 100 + version });
        client.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }
    let at = json!({ "textDocument": { "uri": uri }, "position": { "line": 0, "character": 12 } });
    assert!(
        client
            .request("textDocument/hover", at)
            .to_string()
            .contains("<o:x>")
    );
}
