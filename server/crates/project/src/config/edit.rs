//! Writes lines of `rdf-lsp.toml`.

use std::path::Path;

use toml::{Table, Value};

/// A TOML string on one line.
pub(crate) fn quoted(text: &str) -> String {
    // Each of JSON's escapes is one of TOML's.
    serde_json::Value::from(text).to_string()
}

/// An entry of `[imports]`. `path` is from the folder of the configuration.
pub(crate) fn import_line(iri: &str, path: &Path) -> String {
    let path = path
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/");
    format!("{} = {}", quoted(iri), quoted(&path))
}

/// `text` with one more entry in `[imports]`. `None` if that would change or lose anything else.
pub(crate) fn with_import(text: &str, iri: &str, path: &Path) -> Option<String> {
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let mut lines: Vec<String> = text.split_inclusive('\n').map(String::from).collect();
    if let Some(last) = lines.last_mut().filter(|it| !it.ends_with('\n')) {
        *last += line_end;
    }
    let is_heading =
        |line: &String| line.split('#').next().unwrap_or_default().trim() == "[imports]";
    let heading = match lines.iter().position(is_heading) {
        Some(index) => index,
        None => {
            let gap = if lines.is_empty() { "" } else { line_end };
            lines.push(format!("{gap}[imports]{line_end}"));
            lines.len() - 1
        }
    };
    lines.insert(heading + 1, import_line(iri, path) + line_end);
    let new_text = lines.concat();

    let mut old: Table = text.parse().ok()?;
    let mut new: Table = new_text.parse().ok()?;
    old.entry("imports").or_insert(Value::Table(Table::new()));
    new.get_mut("imports")?.as_table_mut()?.remove(iri)?;
    (old == new).then_some(new_text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_import_is_added_and_all_else_is_kept() {
        let added = |text| with_import(text, "urn:a#", Path::new("v/a \"1\".ttl"));
        let line = r#""urn:a#" = "v/a \"1\".ttl""#;
        assert_eq!(added(""), Some(format!("[imports]\n{line}\n")));
        assert_eq!(
            added("# ours\r\n[imports] # too\r\n'urn:b' = 'b.ttl'"),
            Some(format!(
                "# ours\r\n[imports] # too\r\n{line}\r\n'urn:b' = 'b.ttl'\r\n"
            ))
        );
        for text in [
            "imports = { 'urn:b' = 'b.ttl' }",
            "[imports]\n'urn:a#' = 'x'",
            "broken =",
        ] {
            assert_eq!(added(text), None, "{text}");
        }
    }
}
