//! W3C's syntax suites and the corpus through the binary.

use std::path::Path;

use rayon::prelude::*;
use rdf_lsp_test_support::manifest::{self, Case};
use rdf_lsp_test_support::{Folder, Output, files_under, oracle, run_in, shared};

const RDF_SUITES: [(&str, &str); 12] = [
    ("rdf11/rdf-turtle", "turtle"),
    ("rdf11/rdf-trig", "trig"),
    ("rdf11/rdf-n-triples", "ntriples"),
    ("rdf11/rdf-n-quads", "nquads"),
    ("rdf11/rdf-xml", "rdfxml"),
    ("rdf12/rdf-turtle/syntax", "turtle"),
    ("rdf12/rdf-turtle/eval", "turtle"),
    ("rdf12/rdf-trig/syntax", "trig"),
    ("rdf12/rdf-trig/eval", "trig"),
    ("rdf12/rdf-n-triples/syntax", "ntriples"),
    ("rdf12/rdf-n-quads/syntax", "nquads"),
    ("rdf12/rdf-xml/eval", "rdfxml"),
];
const N3_BASE: &str = "https://w3c.github.io/N3/tests/N3Tests/";

/// N3 parser cases that do not pass, and why.
const N3_EXCLUSIONS: &[(&str, &str)] = &[(
    "cwm_syntax_numbers.n3",
    "it expects numbers to be respelt, such as `00002` as `2`; we keep lexical forms, as Turtle does",
)];

fn convert(path: &Path, base: &str, arguments: &[&str]) -> Output {
    run_in(
        Path::new("."),
        &[
            &["convert", path.to_str().unwrap(), "--base", base],
            arguments,
        ]
        .concat(),
    )
}

fn quads_of(output: &Output) -> Result<Vec<oxrdf::Quad>, String> {
    if output.code == 0 {
        oracle::parse(output.stdout.as_bytes(), "nq", "")
    } else {
        Err(output.stderr.clone())
    }
}

fn same(found: &[oxrdf::Quad], expected: &[oxrdf::Quad]) -> Result<(), String> {
    oracle::difference(found, expected).map_or(Ok(()), Err)
}

fn rejected(output: &Output) -> Result<(), String> {
    if output.code == 1 && output.stderr.contains("error[") {
        Ok(())
    } else {
        Err(format!("not rejected: {output:?}"))
    }
}

fn assert_all_pass<T: Sync + std::fmt::Debug>(
    cases: &[T],
    run: impl Fn(&T) -> Result<(), String> + Sync,
) {
    assert!(!cases.is_empty());
    let failures: Vec<_> = cases
        .par_iter()
        .filter_map(|case| Some(format!("{case:?}\n{}", run(case).err()?)))
        .collect();
    assert!(
        failures.is_empty(),
        "{} of {} failed:\n\n{}",
        failures.len(),
        cases.len(),
        failures.join("\n")
    );
}

#[test]
fn rdf_syntax_and_evaluation_cases() {
    let Some(suites) = shared("suites/rdf") else {
        return;
    };
    let of_suite = |(folder, syntax): (&str, &'static str)| {
        let cases = manifest::cases(&suites.join(folder).join("manifest.ttl"), "http://e.test/");
        cases.into_iter().map(move |case| (case, syntax))
    };
    let cases: Vec<_> = RDF_SUITES.into_iter().flat_map(of_suite).collect();
    assert_eq!(cases.len(), 1242);
    assert_all_pass(&cases, |(case, syntax)| {
        let output = convert(
            &case.action,
            &case.base,
            &["--syntax", syntax, "--to", "nquads"],
        );
        match &case.result {
            _ if case.kind.contains("Negative") => rejected(&output),
            Some(result) => same(
                &quads_of(&output)?,
                &oracle::parse_file(result, &case.base)?,
            ),
            None if output.code == 0 => Ok(()),
            None => Err(output.stderr),
        }
    });
}

/// The graph of an N3 file, with each formula as a blank node that names the graph of its triples.
fn n3_quads(text: &[u8], base: &str) -> Result<Vec<oxrdf::Quad>, String> {
    // N3 allows any term anywhere, so each statement becomes a node with three properties.
    let name = |text: &str| oxrdf::NamedNode::new_unchecked(format!("n3:{text}"));
    let mut quads = Vec::new();
    for quad in oxttl::N3Parser::new()
        .with_base_iri(base)
        .unwrap()
        .for_slice(text)
    {
        let quad = quad.map_err(|error| error.to_string())?;
        let statement = oxrdf::BlankNode::default();
        for (role, term) in [
            ("s", quad.subject),
            ("p", quad.predicate),
            ("o", quad.object),
        ] {
            let term: oxrdf::Term = match term {
                oxttl::n3::N3Term::NamedNode(node) => node.into(),
                oxttl::n3::N3Term::BlankNode(node) => node.into(),
                oxttl::n3::N3Term::Literal(literal) => literal.into(),
                other => name(&other.to_string()).into(),
            };
            quads.push(oxrdf::Quad::new(
                statement.clone(),
                name(role),
                term,
                quad.graph_name.clone(),
            ));
        }
    }
    Ok(quads)
}

fn run_n3_case(case: &Case) -> Result<(), String> {
    let output = convert(&case.action, &case.base, &["--syntax", "n3", "--to", "n3"]);
    match &case.result {
        _ if case.kind.contains("Negative") => rejected(&output),
        _ if output.code != 0 => Err(output.stderr),
        Some(result) if case.kind.ends_with("Eval") => {
            let expected = n3_quads(&std::fs::read(result).unwrap(), &case.base)?;
            same(&n3_quads(output.stdout.as_bytes(), &case.base)?, &expected)
        }
        _ => Ok(()),
    }
}

#[test]
fn n3_parser_cases() {
    let Some(path) = shared("suites/n3/manifest-parser.ttl") else {
        return;
    };
    let cases = manifest::cases(&path, N3_BASE);
    assert_eq!(cases.len(), 208);
    assert!(N3_EXCLUSIONS.len() <= 4);
    assert_all_pass(&cases, |case| {
        match (
            N3_EXCLUSIONS.iter().any(|it| it.0 == case.name),
            run_n3_case(case),
        ) {
            (true, Ok(())) => Err("it passes, so its exclusion is out of date".into()),
            (true, Err(_)) => Ok(()),
            (false, outcome) => outcome,
        }
    });
}

/// The corpus files that Oxigraph has a parser for.
fn corpus() -> Option<Vec<std::path::PathBuf>> {
    let mut files = files_under(&shared("corpus")?, &["ttl", "nt", "nq", "rdf", "owl"]);
    files.retain(|path| !std::fs::read(path).unwrap().starts_with(b"Prefix("));
    Some(files)
}

#[test]
fn corpus_files_give_oxigraphs_graph_in_every_syntax() {
    let Some(files) = corpus() else { return };
    let base = "http://e.test/doc";
    assert_all_pass(&files, |path| {
        let expected = oracle::parse_file(path, base)?;
        let has_named_graphs = expected
            .iter()
            .any(|quad| !quad.graph_name.is_default_graph());
        let of_datasets = [("nquads", "nq"), ("trig", "trig")];
        let of_graphs = [
            ("ntriples", "nt"),
            ("turtle", "ttl"),
            ("n3", "ttl"),
            ("rdfxml", "rdf"),
        ];
        let expected = oracle::Canonical::of(&expected);
        for (syntax, extension) in of_datasets
            .into_iter()
            .chain(of_graphs.into_iter().filter(|_| !has_named_graphs))
        {
            let output = convert(path, base, &["--to", syntax]);
            if output.code != 0 {
                return Err(format!("to {syntax}: {}", output.stderr));
            }
            let found = oracle::parse(
                output.stdout.as_bytes(),
                extension,
                "http://elsewhere.test/",
            )?;
            oracle::Canonical::of(&found)
                .difference(&expected)
                .map_or(Ok(()), |it| Err(format!("to {syntax}: {it}")))?;
        }
        Ok(())
    });
}

#[test]
fn input_cases_give_their_graph_or_their_one_error() {
    let Some(folder) = shared("cases/input") else {
        return;
    };
    assert_all_pass(&files_under(&folder, &["expected", "error"]), |answer| {
        let input = answer.with_extension("");
        let expected = std::fs::read_to_string(answer).unwrap();
        if answer.extension().unwrap() == "expected" {
            let output = convert(&input, "http://e.test/doc", &["--to", "nquads"]);
            return same(
                &quads_of(&output)?,
                &oracle::parse(expected.as_bytes(), "nq", "")?,
            );
        }
        let alone = Folder::with(&[]);
        let name = input.file_name().unwrap().to_str().unwrap();
        alone.write(name, std::fs::read(&input).unwrap());
        let problems = alone.run(&["check", name, "--format", "json"]).problems();
        let lines: Vec<u64> = problems.iter().map(|problem| problem.0).collect();
        if lines == [expected.trim().parse::<u64>().unwrap()] {
            Ok(())
        } else {
            Err(format!("{problems:?}"))
        }
    });
}
