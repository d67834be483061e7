//! What an editor does with the edits that it is given.

use std::path::PathBuf;

use percent_encoding::percent_decode_str;
use rdf_lsp_test_support::Client;
use serde_json::Value;

/// Renames the term at `needle` and applies the edits. Returns the names of the changed files, or the refusal.
pub fn rename(
    client: &mut Client,
    uri: &str,
    needle: &str,
    new_name: &str,
) -> Result<Vec<String>, String> {
    let mut parameters = client.at(uri, client.find(uri, needle) + 1);
    parameters["newName"] = new_name.into();
    match client.try_request("textDocument/rename", parameters) {
        Ok(edit) => Ok(apply(client, &edit)),
        Err(error) => Err(error["message"].as_str().unwrap().into()),
    }
}

/// An open file is changed in its buffer, and any other on disk, once for each time that it is listed.
pub fn apply(client: &mut Client, edit: &Value) -> Vec<String> {
    let mut names = Vec::new();
    for change in edit["documentChanges"].as_array().unwrap() {
        let uri = change["textDocument"]["uri"].as_str().unwrap();
        if change["textDocument"]["version"].is_null() {
            apply_on_disk(uri, change["edits"].as_array().unwrap());
        } else {
            client.apply(uri, &change["edits"]);
        }
        names.push(uri.rsplit('/').next().unwrap().to_owned());
    }
    names.sort();
    names
}

/// The files of these tests are in ASCII, and no edit of a rename spans lines.
fn apply_on_disk(uri: &str, edits: &[Value]) {
    let path = PathBuf::from(
        &*percent_decode_str(uri.strip_prefix("file://").unwrap()).decode_utf8_lossy(),
    );
    let text = std::fs::read_to_string(&path).unwrap();
    let mut lines: Vec<String> = text.split_inclusive('\n').map(String::from).collect();
    for edit in edits.iter().rev() {
        let number = |pointer| edit.pointer(pointer).unwrap().as_u64().unwrap() as usize;
        let columns = number("/range/start/character")..number("/range/end/character");
        lines[number("/range/start/line")]
            .replace_range(columns, edit["newText"].as_str().unwrap());
    }
    std::fs::write(path, lines.concat()).unwrap();
}
