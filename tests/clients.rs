//! Clients that are not VS Code: what they send, and what they say that they can take.

use rdf_lsp_test_support::{Client, Folder};
use serde_json::{Value, json};

const UNUSED_PREFIX: &str =
    "@prefix unused: <http://e.test/unused#> .\n<urn:a> <urn:b> <urn:c> .\n";

fn silencing() -> Value {
    json!({ "severity": { "unused-prefix": "off" } })
}

fn start(adjust: impl FnOnce(&mut Value), text: &str) -> (Folder, Client, String) {
    let folder = Folder::with(&[("a.ttl", text)]);
    let mut client = Client::start_with(folder.root(), adjust);
    let uri = client.open(&folder.path("a.ttl"));
    (folder, client, uri)
}

/// Sends settings, and returns whether `unused-prefix` is then reported.
fn reports_after(client: &mut Client, uri: &str, settings: Value) -> bool {
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": settings }),
    );
    // The first wait lets the client answer, if it is asked.
    client.settle(uri);
    !client.settle(uri).is_empty()
}

#[test]
fn another_server_s_settings_leave_ours_alone_and_removed_ones_go() {
    let (_folder, mut client, uri) = start(
        |it| it["initializationOptions"] = silencing(),
        UNUSED_PREFIX,
    );
    let foreign = json!({ "pylsp": { "plugins": {} } });
    assert!(!reports_after(&mut client, &uri, json!({})));
    assert!(!reports_after(&mut client, &uri, foreign.clone()));
    assert!(reports_after(&mut client, &uri, json!({ "rdf-lsp": {} })));
    assert!(!reports_after(
        &mut client,
        &uri,
        json!({ "severity": silencing()["severity"], "gopls": {} })
    ));
    assert!(!reports_after(&mut client, &uri, foreign));
    assert!(reports_after(&mut client, &uri, json!({})));
    assert!(
        !client
            .received
            .iter()
            .any(|message| message["method"] == "window/showMessage")
    );
}

#[test]
fn a_setting_that_is_no_longer_in_the_answer_goes() {
    for absence in [Value::Null, json!({})] {
        let adjust = |parameters: &mut Value| {
            parameters["capabilities"]["workspace"]["configuration"] = true.into();
            parameters["initializationOptions"] = silencing();
        };
        let (_folder, mut client, uri) = start(adjust, UNUSED_PREFIX);
        // Helix has given its settings at the start, and knows no section `rdf-lsp`.
        assert!(!reports_after(&mut client, &uri, Value::Null));
        client.settings = silencing();
        assert!(!reports_after(&mut client, &uri, Value::Null));
        client.settings = absence;
        assert!(reports_after(&mut client, &uri, Value::Null));
    }
}

#[test]
fn each_text_comes_in_the_format_that_the_client_prefers_for_it() {
    let text = "@prefix : <http://e.test/#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n\
        :Star a rdfs:Class ; rdfs:label 'a *star*' ; rdfs:comment 'see [1]' .\n:sun a :Star .";
    for (hover, documentation) in [("plaintext", "markdown"), ("markdown", "plaintext")] {
        let adjust = |parameters: &mut Value| {
            let document = &mut parameters["capabilities"]["textDocument"];
            document["hover"]["contentFormat"] = json!([hover, documentation]);
            document["completion"]["completionItem"]["documentationFormat"] =
                json!([documentation]);
        };
        let (_folder, mut client, uri) = start(adjust, text);
        client.settle(&uri);
        let offset = text.len() - 3;
        let hovered = client.ask("hover", &uri, offset)["contents"].take();
        let documented = client.ask("completion", &uri, offset)["items"][0]["documentation"].take();
        for (content, kind) in [(hovered, hover), (documented, documentation)] {
            let value = content["value"].as_str().unwrap();
            assert_eq!(content["kind"], kind);
            if kind == "plaintext" {
                assert!(
                    value.contains("see [1]")
                        && !value.contains(['\\', '`'])
                        && !value.contains("**"),
                    "{value}"
                );
            } else {
                assert!(value.contains(r"see \[1\]"), "{value}");
            }
        }
    }
}

#[test]
fn a_client_without_action_literals_gets_commands_that_apply_the_edit_once() {
    let adjust = |parameters: &mut Value| {
        parameters["capabilities"]["textDocument"]["codeAction"] = json!({});
        parameters["capabilities"]["workspace"]["applyEdit"] = true.into();
    };
    let (_folder, mut client, uri) = start(adjust, UNUSED_PREFIX);
    client.settle(&uri);
    let range = client.range(&uri, 9..9);
    let parameters =
        json!({ "textDocument": { "uri": uri }, "range": range, "context": { "diagnostics": [] } });
    let commands = client.request("textDocument/codeAction", parameters);
    assert!(
        commands
            .as_array()
            .unwrap()
            .iter()
            .all(|command| command["command"].is_string()),
        "{commands}"
    );
    client.request("workspace/executeCommand", commands[0].clone());
    let asked = client
        .received
        .iter()
        .find(|message| message["method"] == "workspace/applyEdit")
        .unwrap()
        .clone();
    client.apply(
        &uri,
        &asked["params"]["edit"]["documentChanges"][0]["edits"],
    );
    assert_eq!(client.text(&uri), "<urn:a> <urn:b> <urn:c> .\n");
    assert!(
        client
            .try_request("workspace/executeCommand", commands[0].clone())
            .is_err()
    );
}

#[test]
fn kinds_of_a_later_protocol_are_passed_over() {
    let adjust = |parameters: &mut Value| {
        parameters["trace"] = "compact".into();
        let capabilities = &mut parameters["capabilities"];
        capabilities["general"] = json!({ "positionEncodings": ["utf-7", "utf-8"] });
        capabilities["workspace"]["workspaceEdit"]["resourceOperations"] =
            json!(["create", "copy"]);
        capabilities["workspace"]["workspaceEdit"]["failureHandling"] = "retry".into();
        capabilities["textDocument"]["hover"]["contentFormat"] = json!(["asciidoc", "markdown"]);
        capabilities["textDocument"]["foldingRange"] =
            json!({ "foldingRangeKind": { "valueSet": ["block"] } });
    };
    let (_folder, mut client, uri) = start(adjust, UNUSED_PREFIX);
    assert_eq!(client.capabilities["positionEncoding"], "utf-8");
    assert_eq!(client.ask("hover", &uri, 9)["contents"]["kind"], "markdown");
}
