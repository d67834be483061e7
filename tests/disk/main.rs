//! The server and a disk that changes under it, through the real binary.

#![cfg(unix)]

mod editor;
mod random;
mod rename;
mod watching;

use serde_json::{Value, json};

const PREFIXES: &str =
    "@prefix : <http://e.test/uni#> .\n@prefix owl: <http://www.w3.org/2002/07/owl#> .\n";

fn turtle(statements: &str) -> String {
    format!("{PREFIXES}{statements}\n")
}

fn with_watcher(parameters: &mut Value) {
    parameters["capabilities"]["workspace"]["didChangeWatchedFiles"] =
        json!({ "dynamicRegistration": true });
}

fn without_folders(parameters: &mut Value) {
    parameters["rootUri"] = Value::Null;
    parameters["workspaceFolders"] = Value::Null;
}
