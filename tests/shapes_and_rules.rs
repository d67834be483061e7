//! The W3C's SHACL Core and N3 reasoner cases, through the command line.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rdf_lsp_model::vocab::{log, rdf, sh};
use rdf_lsp_model::{FileId, Graph, Term, TermData, Terms, Triple};
use rdf_lsp_syntax::{Document, Syntax};
use rdf_lsp_test_support::{Folder, files_under, manifest, oracle, shared};

const SHACL_TEST: &str = "http://www.w3.org/ns/shacl-test#";
const N3_BASE: &str = "https://w3c.github.io/N3/tests/N3Tests/";
const NEEDS_INPUT_OR_OUTPUT: [&str; 5] = [
    "cwm_includes_conclusion",
    "cwm_includes_t10",
    "cwm_includes_t11",
    "cwm_includes_xsd",
    "log_content",
];
const EXCLUDED: [(&str, &str); 1] = [(
    "cwm_unify_unify1",
    "the rule concludes `:a`, and the reference has `a`",
)];

#[test]
fn shacl_core_cases_give_the_expected_results() {
    let Some(suite) = shared("suites/shacl") else {
        return;
    };
    let folder = Folder::with(&[]);
    let mut count = 0;
    let mut failures = Vec::new();
    for path in files_under(&suite, &["ttl"]) {
        let terms = Terms::new();
        let read = |path: &Path| -> Graph {
            let quads = oracle::parse_file(path, &rdf_lsp_project::paths::to_iri(path)).unwrap();
            oracle::intern(&terms, FileId(0), &quads)
                .into_iter()
                .collect()
        };
        let case = read(&path);
        let file = |role: &str| {
            let iri = terms.as_iri(
                case.with_predicate(terms.iri(&[SHACL_TEST, role].concat()))
                    .next()?
                    .object,
            )?;
            Some(
                path.with_file_name(iri.rsplit('/').next()?)
                    .to_str()?
                    .to_owned(),
            )
        };
        let Some((data, shapes)) = file("dataGraph").zip(file("shapesGraph")) else {
            continue;
        };
        let output = folder.run(&[
            "check",
            &data,
            "--shapes",
            &shapes,
            "--report",
            "report.ttl",
            "--format",
            "json",
        ]);
        let found = results(&terms, &read(&folder.path("report.ttl")));
        let expected = results(&terms, &case);
        let findings = output
            .findings()
            .iter()
            .filter(|finding| finding["code"] == "shacl-violation")
            .count();
        if found != expected || findings != expected.len() {
            failures.push(format!(
                "{}: {findings} findings, {found:#?}, expected {expected:#?}",
                path.display()
            ));
        }
        count += 1;
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert_eq!(count, 98);
}

fn results(terms: &Terms, report: &Graph) -> Vec<String> {
    let line = |result: Triple| {
        let value = |predicate| report.object(result.object, predicate);
        let parts = [
            sh::FOCUS_NODE,
            sh::VALUE,
            sh::SOURCE_CONSTRAINT_COMPONENT,
            sh::RESULT_SEVERITY,
            sh::SOURCE_SHAPE,
        ];
        let parts = parts.map(|part| {
            value(part).map(|it| {
                if it.is_blank() {
                    "[]".into()
                } else {
                    terms.show(it)
                }
            })
        });
        format!(
            "{parts:?} {:?}",
            value(sh::RESULT_PATH).map(|path| path_text(terms, report, path))
        )
    };
    let mut lines: Vec<String> = report.with_predicate(sh::RESULT).map(line).collect();
    lines.sort();
    lines
}

fn path_text(terms: &Terms, graph: &Graph, path: Term) -> String {
    if !path.is_blank() {
        return terms.show(path);
    }
    let part = |triple: Triple| {
        format!(
            "{} {}",
            terms.show(triple.predicate),
            path_text(terms, graph, triple.object)
        )
    };
    let mut parts: Vec<String> = graph.with_subject(path).map(part).collect();
    parts.sort();
    format!("{parts:?}")
}

#[test]
fn n3_reasoner_cases_give_the_expected_conclusions() {
    let Some(manifest) = shared("suites/n3/manifest-reasoner.ttl") else {
        return;
    };
    let folder = Folder::with(&[]);
    let mut passed = 0;
    let mut failures = Vec::new();
    for case in manifest::cases(&manifest, N3_BASE) {
        let action = case.action.to_str().unwrap();
        let output = folder.run(&["infer", action, "--reasoning", "none", "--base", &case.base]);
        if NEEDS_INPUT_OR_OUTPUT.contains(&&*case.name) {
            assert_eq!(output.code, 0, "{}: {output:?}", case.name);
            continue;
        }
        let read = |path: &Path| statements(&std::fs::read_to_string(path).unwrap(), &case.base);
        // References hold all or none of what was stated, as their options ask, so what is new is compared.
        let stated = read(&case.action);
        let new = |mut all: BTreeMap<String, usize>| {
            all.retain(|line, count| *count > stated.get(line).copied().unwrap_or(0));
            all
        };
        let found = new(statements(&output.stdout, &case.base));
        let expected = new(read(&case.result.unwrap()));
        match (
            found == expected && output.code == 0,
            EXCLUDED.iter().any(|(name, _)| *name == case.name),
        ) {
            (true, false) => passed += 1,
            (false, true) => {}
            (true, true) => failures.push(format!("{} passes, and is still excluded", case.name)),
            (false, false) => failures.push(format!(
                "{}: {found:#?}, expected {expected:#?} {}",
                case.name, output.stderr
            )),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert_eq!(passed, 79);
}

/// How often each statement stands, with lists and formulae spelt out and blank nodes unnamed.
fn statements(text: &str, base: &str) -> BTreeMap<String, usize> {
    let terms = Arc::new(Terms::new());
    // One reference uses this prefix without declaring it.
    let text = format!("@prefix log: <{}> .\n{text}", log::NAMESPACE);
    let document = Document::parse(&terms, Syntax::N3, base, &text);
    assert!(!document.has_errors(), "{base}: {:?}", document.findings());
    lines(&terms, &document.triples().collect())
}

fn lines(terms: &Terms, graph: &Graph) -> BTreeMap<String, usize> {
    fn spell(terms: &Terms, graph: &Graph, term: Term) -> String {
        match (terms.get(term), graph.list(term)) {
            (_, Some(items)) => {
                format!(
                    "({})",
                    Vec::from_iter(items.iter().map(|&it| spell(terms, graph, it))).join(" ")
                )
            }
            (TermData::Formula(triples), _) => {
                format!("{:?}", lines(terms, &triples.iter().copied().collect()))
            }
            (TermData::Blank(_), _) => "[]".into(),
            _ => terms.show(term),
        }
    }
    let mut counts = BTreeMap::new();
    for triple in graph
        .iter()
        .filter(|triple| !matches!(triple.predicate, rdf::FIRST | rdf::REST))
    {
        *counts
            .entry(
                triple
                    .terms()
                    .map(|term| spell(terms, graph, term))
                    .join(" "),
            )
            .or_default() += 1;
    }
    counts
}
