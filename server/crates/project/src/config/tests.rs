use rdf_lsp_model::{Code, Severity};
use rdf_lsp_reason::Level;
use serde_json::json;

use super::*;

const UNKNOWN_TERM: Code = Code::new("unknown-term", Severity::Warning);
const UNUSED_PREFIX: Code = Code::new("unused-prefix", Severity::Hint);

fn read(text: &str) -> (Configuration, Vec<(&str, String)>) {
    let (config, findings) = Configuration::read(
        text,
        &crate::paths::normalise(Path::new("/project")),
        Some(&[UNKNOWN_TERM, UNUSED_PREFIX]),
    );
    (
        config,
        findings
            .into_iter()
            .map(|finding| (&text[finding.span.range()], finding.message))
            .collect(),
    )
}

#[test]
fn the_manual_s_example_is_valid_and_has_every_key() {
    let manual = include_str!("../../../../../docs/configuration.md");
    let example = manual
        .split("```toml")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let (config, problems) = read(example);
    assert!(
        problems
            .iter()
            .all(|(_, message)| message.starts_with("there is no file")),
        "{problems:?}"
    );
    assert_eq!(
        (config.reasoning, config.format.indent.as_str()),
        (Level::Rdfs, "  ")
    );
    assert_eq!(
        keys::KEYS
            .into_iter()
            .find(|key| !manual.contains(&format!("`{key}`"))),
        None
    );
}

#[test]
fn a_bad_key_is_reported_where_it_stands_and_costs_only_itself() {
    let (config, problems) = read(
        "reasonning = 'rdfs'\nprofile = 'el'\n[severity]\nunused-prefx = 'off'\nunknown-term = 'error'\n\
         [limits]\nnesting = -1\nfindings = 5",
    );
    let expected = [
        (
            "reasonning",
            "there is no setting `reasonning`; did you mean `reasoning`?",
        ),
        (
            "unused-prefx",
            "there is no code `unused-prefx`; did you mean `unused-prefix`?",
        ),
        (
            "nesting",
            "`limits.nesting` must be a whole number from 1 to 20000",
        ),
    ];
    assert_eq!(
        problems,
        expected.map(|(key, message)| (key, message.to_owned()))
    );
    assert_eq!(
        (config.profile, config.findings_limit, config.limits.nesting),
        (Some("el"), 5, 2000)
    );
    assert_eq!(
        config.severity(UNKNOWN_TERM, Severity::Warning),
        Some(Severity::Error)
    );
}

#[test]
fn broken_toml_is_one_finding() {
    let (config, problems) = read("reasoning = 'none'\n[limits\nfindings = ");
    assert!(
        matches!(&problems[..], [(_, message)] if message.starts_with("this is not valid TOML")),
        "{problems:?}"
    );
    assert_eq!(config.reasoning, Level::None);
}

#[test]
fn an_import_can_be_mapped_only_to_a_local_file() {
    let (config, problems) = read("[imports]\n'urn:a' = 'https://e.test/a.ttl'");
    assert!(config.imports.is_empty());
    assert_eq!(
        problems[0].1,
        "`imports.urn:a` must be the path of a local file"
    );
}

#[test]
fn settings_override_the_file_in_an_editor_s_spelling() {
    let (mut config, _) =
        read("reasoning = 'rdfs'\nformat.line-width = 80\nlabels.languages = 'de'");
    let overrides = json!({
        "reasoning": null, "format": { "lineWidth": 120 }, "severity.unused-prefix": "off", "path": "rdf-lsp", "x": 1,
    });
    assert_eq!(
        config.override_with(&overrides, Path::new("")),
        ["there is no setting `x`"]
    );
    assert_eq!(
        (config.reasoning, config.format.line_width),
        (Level::Rdfs, 120)
    );
    assert_eq!(config.label_languages, ["de"]);
    assert!(!config.is_enabled(UNUSED_PREFIX));
}
