//! SARIF 2.1.0, with what GitHub's code scanning asks of it.

use std::path::Path;
use std::sync::LazyLock;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rdf_lsp_ide::diagnostics;
use rdf_lsp_model::{Code, Severity};
use regex::Regex;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::{Place, Row, on_one_line};

/// Every rule is listed, whatever was found, so that the rules of two runs are the same.
pub fn log(rows: &[Row]) -> Value {
    let rules: Vec<Value> = diagnostics::codes().iter().copied().map(rule).collect();
    let mut occurrences = FxHashMap::<String, usize>::default();
    let mut results = Vec::new();
    for row in rows {
        let hash = line_hash(row);
        let occurrence = occurrences.entry(hash.clone()).or_default();
        *occurrence += 1;
        results.push(result(row, &format!("{hash}:{occurrence}")));
    }
    json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "rdf-lsp", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}

/// A `reportingDescriptor`.
fn rule(code: Code) -> Value {
    // These lead to other pages of the manual, which a viewer does not have.
    static LINK: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\[([^\]]+)\]\([^)]+\)").expect("a constant pattern"));
    let description = LINK.replace_all(diagnostics::description(code), "$1");
    let first_sentence = description
        .split_inclusive(". ")
        .next()
        .unwrap_or_default()
        .trim_end();
    let mut text = description.to_string();
    let mut markdown = description.to_string();
    if let Some((wrong, right)) = diagnostics::example(code) {
        let example = format!("# Reported\n{wrong}\n\n# Not reported\n{right}");
        text += &format!("\n\n{example}");
        markdown += &format!("\n\n```turtle\n{example}\n```");
    }
    json!({
        "id": code.name(),
        "shortDescription": { "text": first_sentence },
        "fullDescription": { "text": description },
        "help": { "text": text, "markdown": markdown },
        "defaultConfiguration": { "level": level(code.default_severity()) },
    })
}

fn result(row: &Row, fingerprint: &str) -> Value {
    let mut place = location(&row.place);
    place["region"]["endLine"] = row.end_line.into();
    place["region"]["endColumn"] = row.end_column.into();
    // GitHub shows a related location only where the message links to its id.
    let mut message = escaped(&row.message);
    let mut related_locations = Vec::new();
    for (related, id) in row.related.iter().zip(1..) {
        let text = escaped(&related.message);
        message += &format!("\n[{}]({id}): {text}", escaped(&related.place.to_string()));
        related_locations
            .push(json!({ "id": id, "physicalLocation": location(&related.place), "message": { "text": text } }));
    }
    json!({
        "ruleId": row.code,
        "ruleIndex": diagnostics::codes().iter().position(|code| code.name() == row.code),
        "level": level(row.severity),
        "message": { "text": message },
        "locations": [{ "physicalLocation": place }],
        "relatedLocations": related_locations,
        "properties": { "cause": row.cause },
        "partialFingerprints": { "primaryLocationLineHash": fingerprint },
    })
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "note",
    }
}

/// What a finding is known by from run to run. It leaves out line numbers and white space, and the message, which may
/// name a line.
fn line_hash(row: &Row) -> String {
    let mut hasher = Sha256::new();
    for part in [
        &uri(&row.place),
        row.code,
        row.excerpt.line(),
        row.excerpt.marked(),
    ] {
        part.split_whitespace().for_each(|word| hasher.update(word));
        hasher.update("\n");
    }
    hasher.finalize()[..8]
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

/// Even in a plain message `[text](target)` is a link and `{0}` a placeholder, and a user's text must form neither.
fn escaped(text: &str) -> String {
    let mut text = on_one_line(text).replace('{', "{{").replace('}', "}}");
    if text.contains(['[', ']']) {
        text = text
            .replace('\\', "\\\\")
            .replace('[', "\\[")
            .replace(']', "\\]");
    }
    text
}

fn location(place: &Place) -> Value {
    let region = json!({ "startLine": place.line, "startColumn": place.column });
    json!({ "artifactLocation": { "uri": uri(place) }, "region": region })
}

fn uri(place: &Place) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_')
        .remove(b'~');
    match Path::new(&place.path) {
        path if path.is_absolute() => rdf_lsp_project::paths::to_iri(path),
        _ => utf8_percent_encode(&place.path.replace(std::path::MAIN_SEPARATOR, "/"), ESCAPED)
            .to_string(),
    }
}
