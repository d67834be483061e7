//! Reads `rdf-lsp.toml`. A bad key costs only itself.

use std::path::Path;

use rdf_lsp_model::{Code, Finding, Span};
use serde_json::Value;
use toml::de::{DeTable, DeValue};

use super::{Configuration, keys};

impl Configuration {
    /// The defaults with what `text` sets, and what is wrong with it. Paths are relative to `folder`.
    pub(crate) fn read(
        text: &str,
        folder: &Path,
        codes: Option<&'static [Code]>,
    ) -> (Configuration, Vec<Finding>) {
        let (table, errors) = DeTable::parse_recoverable(text);
        let report = |span: Span, message: String| Finding::new(Code::InvalidConfig, span, message);
        let not_toml = |error: &toml::de::Error| {
            report(
                error.span().unwrap_or_default().into(),
                format!("this is not valid TOML: {}", error.message()),
            )
        };
        let mut findings: Vec<Finding> = errors.first().map(not_toml).into_iter().collect();

        let mut config = Configuration::new(codes);
        let mut entries: Vec<_> = table.get_ref().iter().collect();
        // Other keys may use the prefixes.
        entries.sort_by_key(|(key, _)| key.get_ref() != "prefixes");
        for (key, value) in entries {
            let settings = match value.get_ref() {
                DeValue::Table(table) if keys::is_table(key.get_ref()) => table
                    .iter()
                    .map(|(inner, value)| (Some(inner), value))
                    .collect(),
                _ => vec![(None, value)],
            };
            for (inner, value) in settings {
                let name = inner.map(|inner| &**inner.get_ref());
                let outcome = config.set(key.get_ref(), name, &json(value.get_ref()), folder);
                let missing = || config.missing_file(key.get_ref(), name);
                if let Some(message) = outcome.err().or_else(missing).filter(|_| errors.is_empty())
                {
                    findings.push(report(inner.unwrap_or(key).span().into(), message));
                }
            }
        }
        findings.sort_by_key(|finding| finding.span);
        (config, findings)
    }

    fn missing_file(&self, key: &str, inner: Option<&str>) -> Option<String> {
        let missing = match key {
            "shapes" => self.shapes.iter().find(|path| !path.is_file()),
            "imports" => self.imports.get(inner?).filter(|path| !path.exists()),
            _ => None,
        };
        Some(format!("there is no file `{}`", missing?.display()))
    }
}

/// The keys of `imports` that are `iri`, with their quotes.
pub(crate) fn imports_naming(text: &str, iri: &str) -> Vec<Span> {
    let (table, _) = DeTable::parse_recoverable(text);
    let Some(DeValue::Table(imports)) = table.get_ref().get("imports").map(|value| value.get_ref())
    else {
        return Vec::new();
    };
    imports
        .keys()
        .filter(|key| key.get_ref() == iri)
        .map(|key| key.span().into())
        .collect()
}

/// What no key takes becomes an empty object.
fn json(value: &DeValue<'_>) -> Value {
    let unfit = || Value::Object(Default::default());
    match value {
        DeValue::String(text) => Value::from(&**text),
        DeValue::Integer(number) => {
            i64::from_str_radix(number.as_str(), number.radix()).map_or(unfit(), Value::from)
        }
        DeValue::Boolean(truth) => Value::from(*truth),
        DeValue::Array(items) => items.iter().map(|item| json(item.get_ref())).collect(),
        _ => unfit(),
    }
}
