//! Each key of the configuration, and the values that it takes.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use oxiri::Iri;
use rdf_lsp_analysis::ProjectFindings;
use rdf_lsp_model::Severity;
use rdf_lsp_reason::Level;
use serde_json::Value;

use super::Configuration;
use crate::paths;
use rdf_lsp_vocabulary as vocabulary;

pub(super) const KEYS: [&str; 18] = [
    "reasoning",
    "profile",
    "shapes",
    "validate-inferred",
    "exclude",
    "project-findings",
    "labels.languages",
    "labels.properties",
    "format.indent",
    "format.line-width",
    "format.exclude",
    "limits.file-megabytes",
    "limits.nesting",
    "limits.entity-expansion",
    "limits.inferred-triples",
    "limits.rule-steps",
    "limits.tableau-steps",
    "limits.findings",
];
const TABLES: [&str; 6] = [
    "severity", "prefixes", "imports", "labels", "format", "limits",
];
/// Deeper nesting than this could overflow the stack.
const MOST_NESTING: u64 = 20_000;

pub(super) fn is_table(key: &str) -> bool {
    TABLES.contains(&key)
}

pub(super) fn resembles_key(key: &str) -> bool {
    let name = kebab_case(key.split('.').next().unwrap_or(key));
    KEYS.into_iter()
        .chain(TABLES)
        .any(|known| strsim::damerau_levenshtein(&name, known) <= 1)
}

impl Configuration {
    /// Sets `key`, or `inner` in the table `key`. The error is a whole message.
    pub(super) fn set(
        &mut self,
        key: &str,
        inner: Option<&str>,
        value: &Value,
        folder: &Path,
    ) -> Result<(), String> {
        if value.is_null() {
            return Ok(());
        }
        let name = inner.map_or(key.into(), |inner| format!("{key}.{inner}"));
        let outcome = match (key, inner) {
            ("severity", Some(code)) => {
                if let Some(codes) = self.codes
                    && !codes.iter().any(|known| known.name() == code)
                {
                    return Err(unknown("code", code, codes.iter().map(|it| it.name())));
                }
                severity(value).map(|severity| _ = self.severities.insert(code.into(), severity))
            }
            ("prefixes", Some(prefix)) => {
                iri(value).map(|iri| _ = self.prefixes.insert(prefix.into(), iri))
            }
            ("imports", Some(iri)) => {
                path(value, folder).map(|path| _ = self.imports.insert(iri.into(), path))
            }
            (_, None) if is_table(key) => Err("a table".into()),
            _ => {
                let known = KEYS.into_iter().chain(TABLES);
                self.set_plain(&kebab_case(&name), value, folder)
                    .ok_or_else(|| unknown("setting", &name, known))?
            }
        };
        outcome.map_err(|wanted| format!("`{name}` must be {wanted}"))
    }

    /// `None` if there is no such key. The error says what the value must be.
    fn set_plain(
        &mut self,
        name: &str,
        value: &Value,
        folder: &Path,
    ) -> Option<Result<(), String>> {
        let limit = |most: u64| number(value, 1, most);
        let count = || limit(u32::MAX.into());
        Some(match name {
            "reasoning" => choice(value, &LEVELS).map(|(level, uses_tableau)| {
                self.reasoning = level;
                self.uses_tableau = uses_tableau;
            }),
            "profile" => {
                let profiles = ["el", "ql", "rl", "dl", "lite"]
                    .into_iter()
                    .map(|profile| (profile, Some(profile)));
                choice(value, &profiles.chain([("none", None)]).collect::<Vec<_>>())
                    .map(|it| self.profile = it)
            }
            "shapes" => list(value, |item| path(item, folder)).map(|paths| self.shapes = paths),
            "validate-inferred" => value
                .as_bool()
                .ok_or("true or false".into())
                .map(|it| self.validate_inferred = it),
            "exclude" => exclusions(value, folder).map(|patterns| self.exclusions.push(patterns)),
            "project-findings" => {
                let choices = [
                    ("off", ProjectFindings::Off),
                    ("dependents", ProjectFindings::Dependents),
                    ("all", ProjectFindings::All),
                ];
                choice(value, &choices).map(|it| self.project_findings = it)
            }
            "format.exclude" => {
                exclusions(value, folder).map(|patterns| self.format_exclusions.push(patterns))
            }
            "labels.languages" => {
                list(value, language).map(|languages| self.label_languages = languages)
            }
            "labels.properties" => {
                list(value, |item| self.property(item)).map(|iris| self.label_properties = iris)
            }
            "format.indent" => indent(value).map(|indent| self.format.indent = indent),
            "format.line-width" => {
                number(value, 20, 100_000).map(|width| self.format.line_width = width as usize)
            }
            "limits.file-megabytes" => limit(2000).map(|limit| self.limits.file_megabytes = limit),
            "limits.nesting" => limit(MOST_NESTING).map(|limit| self.limits.nesting = limit),
            "limits.entity-expansion" => {
                limit(100_000).map(|limit| self.limits.entity_expansion = limit)
            }
            "limits.tableau-steps" => count().map(|limit| self.tableau_steps_limit = limit.into()),
            "limits.rule-steps" => count().map(|limit| self.rule_steps_limit = limit.into()),
            "limits.inferred-triples" => {
                count().map(|limit| self.inferred_triples_limit = limit as usize)
            }
            "limits.findings" => count().map(|limit| self.findings_limit = limit as usize),
            _ => return None,
        })
    }

    fn property(&self, value: &Value) -> Result<String, String> {
        let wanted = "a full IRI, or a name with a well-known or configured prefix";
        let (prefix, local) = value
            .as_str()
            .and_then(|name| name.split_once(':'))
            .ok_or(wanted)?;
        match self
            .prefixes
            .get(prefix)
            .map(String::as_str)
            .or_else(|| vocabulary::namespace_of(prefix))
        {
            Some(namespace) if !local.starts_with("//") => Ok(format!("{namespace}{local}")),
            _ if local.starts_with("//") || prefix == "urn" => iri(value),
            _ => Err(wanted.into()),
        }
    }
}

fn unknown<'a>(kind: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let distance = |known: &str| {
        let last_part = known.rsplit('.').next().unwrap_or(known);
        strsim::damerau_levenshtein(name, known).min(strsim::damerau_levenshtein(name, last_part))
    };
    match known
        .map(|known| (distance(known), known))
        .min()
        .filter(|&(distance, _)| distance <= 1 + name.len() / 5)
    {
        Some((_, nearest)) => format!("there is no {kind} `{name}`; did you mean `{nearest}`?"),
        None => format!("there is no {kind} `{name}`"),
    }
}

/// Editors spell settings as `lineWidth` or `line_width`.
fn kebab_case(name: &str) -> String {
    let mut result = String::new();
    for character in name.chars() {
        if character.is_ascii_uppercase() {
            result.push('-');
        }
        result.push(if character == '_' {
            '-'
        } else {
            character.to_ascii_lowercase()
        });
    }
    result
}

fn choice<T: Copy>(value: &Value, choices: &[(&str, T)]) -> Result<T, String> {
    let chosen = choices.iter().find(|(name, _)| {
        value
            .as_str()
            .is_some_and(|it| it.eq_ignore_ascii_case(name))
    });
    chosen.map(|&(_, it)| it).ok_or_else(|| {
        let names: Vec<_> = choices
            .iter()
            .map(|(name, _)| format!("\"{name}\""))
            .collect();
        format!("one of {}", names.join(", "))
    })
}

fn severity(value: &Value) -> Result<Option<Severity>, String> {
    let severities = Severity::ALL
        .into_iter()
        .map(|severity| (severity.name(), Some(severity)));
    choice(
        value,
        &severities.chain([("off", None)]).collect::<Vec<_>>(),
    )
}

fn number(value: &Value, least: u64, most: u64) -> Result<u32, String> {
    let number = value
        .as_u64()
        .filter(|number| (least..=most).contains(number));
    number
        .map(|number| number as u32)
        .ok_or_else(|| format!("a whole number from {least} to {most}"))
}

fn indent(value: &Value) -> Result<String, String> {
    if value == "tab" {
        return Ok("\t".into());
    }
    number(value, 1, 16)
        .map(|spaces| " ".repeat(spaces as usize))
        .map_err(|wanted| format!("\"tab\" or {wanted}"))
}

fn iri(value: &Value) -> Result<String, String> {
    value
        .as_str()
        .filter(|text| Iri::parse(*text).is_ok())
        .map(String::from)
        .ok_or("an absolute IRI".into())
}

fn language(value: &Value) -> Result<String, String> {
    let is_tag = |tag: &&str| {
        tag.bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
    };
    value
        .as_str()
        .filter(is_tag)
        .map(str::to_ascii_lowercase)
        .ok_or("a language tag, such as \"en\"".into())
}

fn path(value: &Value, folder: &Path) -> Result<PathBuf, String> {
    let path = value
        .as_str()
        .filter(|path| !path.is_empty() && !path.contains("://"));
    path.map(|path| paths::normalise(&folder.join(path)))
        .ok_or("the path of a local file".into())
}

fn exclusions(value: &Value, folder: &Path) -> Result<Gitignore, String> {
    let mut builder = GitignoreBuilder::new(folder);
    list(value, |item| {
        let added = item
            .as_str()
            .and_then(|pattern| builder.add_line(None, pattern).ok());
        added
            .map(|_| ())
            .ok_or("a pattern as in `.gitignore`".into())
    })?;
    builder
        .build()
        .map_err(|_| "a list of patterns as in `.gitignore`".into())
}

/// One item may stand for a list of it.
fn list<T>(value: &Value, item: impl FnMut(&Value) -> Result<T, String>) -> Result<Vec<T>, String> {
    let items = value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice);
    items
        .iter()
        .map(item)
        .collect::<Result<_, _>>()
        .map_err(|wanted| format!("a list, each item {wanted}"))
}

/// Each name, with whether the tableau completes its level.
const LEVELS: [(&str, (Level, bool)); 4] = [
    ("none", (Level::None, false)),
    ("rdfs", (Level::Rdfs, false)),
    ("owl-fast", (Level::Owl, false)),
    ("owl", (Level::Owl, true)),
];
