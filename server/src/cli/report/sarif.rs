//! SARIF 2.1.0.

use std::collections::BTreeSet;
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rdf_lsp_model::Severity;
use serde_json::{Value, json};

use super::{Place, Row};

pub fn log(rows: &[Row]) -> Value {
    let codes: BTreeSet<&str> = rows.iter().map(|row| row.code).collect();
    let rules: Vec<Value> = codes.into_iter().map(|code| json!({ "id": code })).collect();
    json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "rdf-lsp", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "results": rows.iter().map(result).collect::<Vec<_>>(),
        }],
    })
}

fn result(row: &Row) -> Value {
    let level = match row.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "note",
    };
    let mut place = location(&row.place);
    place["region"]["endLine"] = row.end_line.into();
    place["region"]["endColumn"] = row.end_column.into();
    let related = row.related.iter().enumerate().map(|(id, related)| {
        json!({ "id": id, "physicalLocation": location(&related.place), "message": message(&related.message) })
    });
    json!({
        "ruleId": row.code,
        "level": level,
        "message": message(&row.message),
        "locations": [{ "physicalLocation": place }],
        "relatedLocations": related.collect::<Vec<_>>(),
    })
}

/// `[text](target)` is a link even in a plain message, so a user's text must not form one.
fn message(text: &str) -> Value {
    let text = if text.contains("](") { text.replace('[', "\\[").replace(']', "\\]") } else { text.into() };
    json!({ "text": text })
}

fn location(place: &Place) -> Value {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    let uri = match Path::new(&place.path) {
        path if path.is_absolute() => rdf_lsp_workspace::paths::to_iri(path),
        _ => utf8_percent_encode(&place.path.replace(std::path::MAIN_SEPARATOR, "/"), ESCAPED).to_string(),
    };
    json!({ "artifactLocation": { "uri": uri }, "region": { "startLine": place.line, "startColumn": place.column } })
}
