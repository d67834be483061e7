//! The settings that analysis and features heed. The manual's page on configuration describes each.

use std::collections::BTreeMap;

use rdf_lsp_model::vocab::{rdfs, skos};
use rdf_lsp_model::{Code, Severity};
use rdf_lsp_reason::Level;
use rdf_lsp_syntax::{FormatOptions, Limits};

#[derive(Clone, Debug)]
pub struct Config {
    pub reasoning: Level,
    /// Whether the tableau completes [`Level::Owl`]. Without it, the level is called `owl-fast`.
    pub uses_tableau: bool,
    /// `el`, `ql`, `rl`, `dl` or `lite`.
    pub profile: Option<&'static str>,
    /// Whether shapes see inferred triples too.
    pub validate_inferred: bool,
    /// Prefixes to offer beside the well-known ones, with their namespaces.
    pub prefixes: BTreeMap<String, String>,
    /// In lower case, the most wanted first.
    pub label_languages: Vec<String>,
    /// Full IRIs, the most wanted first.
    pub label_properties: Vec<String>,
    pub format: FormatOptions,
    pub limits: Limits,
    pub inferred_triples_limit: usize,
    pub rule_steps_limit: u64,
    pub tableau_steps_limit: u64,
    /// The most findings that an editor is sent for one file.
    pub findings_limit: usize,
    pub project_findings: ProjectFindings,
    /// By the name of the code. `None` turns a code off.
    pub severities: BTreeMap<String, Option<Severity>>,
}

/// Which of the files that are not open an editor is sent findings for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProjectFindings {
    Off,
    /// Those that have an open file in their scope.
    Dependents,
    All,
}

impl Default for Config {
    fn default() -> Self {
        let label_properties = [
            format!("{}label", rdfs::NAMESPACE),
            format!("{}prefLabel", skos::NAMESPACE),
        ];
        let titles = [
            "http://purl.org/dc/terms/title",
            "http://purl.org/dc/elements/1.1/title",
        ]
        .map(String::from);
        Self {
            reasoning: Level::Owl,
            uses_tableau: true,
            profile: None,
            validate_inferred: false,
            prefixes: BTreeMap::new(),
            label_languages: vec!["en".into()],
            label_properties: label_properties.into_iter().chain(titles).collect(),
            format: FormatOptions::default(),
            limits: Limits::default(),
            inferred_triples_limit: rdf_lsp_reason::DEFAULT_BUDGET,
            rule_steps_limit: rdf_lsp_rules::DEFAULT_STEPS,
            tableau_steps_limit: 100_000_000,
            findings_limit: 1000,
            project_findings: ProjectFindings::Dependents,
            severities: BTreeMap::new(),
        }
    }
}

impl Config {
    /// The severity to report for a finding that has `own`; `None` if its code is turned off.
    pub fn severity(&self, code: Code, own: Severity) -> Option<Severity> {
        self.severities
            .get(code.name())
            .copied()
            .unwrap_or(Some(own))
    }

    pub fn is_enabled(&self, code: Code) -> bool {
        self.severity(code, code.default_severity()).is_some()
    }
}
