//! W3C's tests of RDF semantics, and the modelling mistakes that the reasoner reports.

use rdf_lsp_test_support::entailment::{Premise, assert_outcomes, rows};
use rdf_lsp_test_support::{files_under, oracle, run_in, shared};

const MANIFEST: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
const BASE: &str = "http://manifest.test/";
/// An ill-typed literal and a value outside its range make a graph inconsistent, and have codes of their own.
const INCONSISTENT: &[&str] = &["inconsistency", "invalid-literal", "range-mismatch"];

#[test]
fn rdf_semantics() {
    let Some(folder) = shared("suites/rdf/rdf11/rdf-mt") else {
        return;
    };
    let manifest = rows(oracle::parse_file(&folder.join("manifest.ttl"), BASE).unwrap());
    let value = |subject: &str, name: &str| {
        let row = manifest
            .iter()
            .find(|row| row[0] == subject && row[1].ends_with(&format!("#{name}>")))?;
        Some(row[2].as_str())
    };
    let first = manifest
        .iter()
        .find(|row| row[1] == format!("<{MANIFEST}entries>"))
        .map(|row| row[2].as_str());
    let cases = std::iter::successors(first, |cell| value(cell, "rest"))
        .filter_map(|cell| value(cell, "first"));
    let outcome = |case: &str| {
        let file = |name| {
            Some(
                folder.join(
                    value(case, name)?
                        .strip_prefix('<')?
                        .strip_prefix(BASE)?
                        .strip_suffix('>')?,
                ),
            )
        };
        let is_simple = value(case, "entailmentRegime") == Some("\"simple\"");
        let flags = [
            "--base",
            BASE,
            "--reasoning",
            if is_simple { "none" } else { "rdfs" },
        ];
        let premise = Premise {
            path: &file("action").unwrap(),
            flags: &flags,
        };
        let is_positive = value(case, "type").unwrap().contains("Positive");
        // We know every datatype. A case that asks us to know none is about the reasoner alone, without the lints.
        let knows_datatypes =
            value(case, "recognizedDatatypes").is_some_and(|list| !list.ends_with("#nil>"));
        let follows = match file("result") {
            Some(result) => premise.entails(&rows(oracle::parse_file(&result, BASE).unwrap())),
            None => premise.has_finding(if is_positive || knows_datatypes {
                INCONSISTENT
            } else {
                &INCONSISTENT[..1]
            }),
        };
        (
            case.trim_end_matches('>')
                .rsplit('#')
                .next()
                .unwrap()
                .to_owned(),
            follows == is_positive,
        )
    };
    assert_outcomes(&cases.map(outcome).collect::<Vec<_>>(), &[]);
}

#[test]
fn marked_contradictions_are_found_on_their_lines_and_no_others() {
    let Some(folder) = shared("cases/meaning") else {
        return;
    };
    let mut marked = 0;
    for path in files_under(&folder, &["ttl"]) {
        let text = std::fs::read_to_string(&path).unwrap();
        let mark = |(line, text): (u64, &str)| {
            Some((line, text.split_once("# expect: ")?.1.trim().to_owned()))
        };
        let expected: Vec<_> = (1..).zip(text.lines()).filter_map(mark).collect();
        let mut found = run_in(
            &folder,
            &["check", path.to_str().unwrap(), "--format", "json"],
        )
        .problems();
        let is_contradiction =
            |(_, code): &(u64, String)| code == "inconsistency" || code == "unsatisfiable-class";
        if expected.iter().all(is_contradiction) {
            marked += expected.len();
            assert_eq!(found, expected, "{}", path.display());
        } else {
            found.retain(is_contradiction);
            assert_eq!(found, [], "{}", path.display());
        }
    }
    assert!(marked >= 3);
}

#[test]
fn pizza_has_two_empty_classes() {
    let Some(folder) = shared("corpus/pizza") else {
        return;
    };
    let findings = run_in(&folder, &["check", "pizza.owl", "--format", "json"]).findings();
    let errors = findings
        .iter()
        .filter(|finding| finding["severity"] == "error");
    let shown = |error: &serde_json::Value| {
        let causes = error["related"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| format!("  {} {}\n", it["line"], it["message"]));
        format!(
            "{} {} {}\n{}",
            error["line"],
            error["code"],
            error["message"],
            causes.collect::<String>()
        )
    };
    let proof = run_in(
        &folder,
        &[
            "explain",
            "pizza.owl",
            ":IceCream",
            "rdfs:subClassOf",
            "owl:Nothing",
        ],
    )
    .stdout;
    insta::assert_snapshot!(errors.map(shown).collect::<String>() + &proof);
}
