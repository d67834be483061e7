//! The commands, run as a script would.

use rdf_lsp_test_support::oracle::{self, PREFIXES};
use rdf_lsp_test_support::{Folder, Output, binary};
use serde_json::json;

const UNIVERSITY: &str = include_str!("../docs/examples/university.ttl");
const TIMETABLE: &str = include_str!("../docs/examples/timetable.ttl");
const UNTIDY: &str = "<a>   <b> <c> . # kept\n";
const TIDY: &str = "<a> <b> <c> . # kept\n";

fn university() -> Folder {
    Folder::with(&[("university.ttl", UNIVERSITY), ("timetable.ttl", TIMETABLE)])
}

fn on_input(arguments: &[&str], input: &str) -> Output {
    Output::of(binary().args(arguments), input.as_bytes())
}

#[test]
fn version_help_completions_and_manual_are_printed() {
    assert_eq!(
        on_input(&["--version"], "").stdout,
        format!("rdf-lsp {}\n", env!("CARGO_PKG_VERSION"))
    );
    for arguments in [&["--help"][..], &["completions", "bash"], &["man"]] {
        let output = on_input(arguments, "");
        assert!(
            output.code == 0 && output.stdout.contains("explain"),
            "{output:?}"
        );
    }
}

#[test]
fn what_cannot_run_says_why_and_exits_2() {
    let folder = Folder::with(&[
        ("notes.txt", "Some notes."),
        ("a.ttl", TIDY),
        ("bad.toml", "reasoning = "),
    ]);
    for (arguments, cause) in [
        (&["check", "missing.ttl"][..], "missing.ttl"),
        (&["infer", "missing.ttl"], "missing.ttl"),
        (&["check", "notes.txt"], "--syntax"),
        (&["convert", "notes.txt", "--to", "turtle"], "--syntax"),
        (&["convert", ".", "--to", "turtle"], "folder"),
        (&["convert", "a.ttl", "--to", "yaml"], "ntriples"),
        (
            &["check", "a.ttl", "--config", "missing.toml"],
            "missing.toml",
        ),
        (
            &["check", "a.ttl", "--shapes", "missing.ttl"],
            "missing.ttl",
        ),
        (&["check", "a.ttl", "--report", "-"], "name of a file"),
        (&["explain", "a.ttl", "no:a", "a", "<c>"], "no:"),
    ] {
        let output = folder.run(arguments);
        assert!(
            output.code == 2 && output.stderr.contains(cause),
            "{arguments:?}: {output:?}"
        );
    }
}

#[test]
fn check_shows_the_source_line_and_the_causes() {
    let output = university().run(&["check", "."]);
    assert_eq!(output.code, 1);
    insta::assert_snapshot!(output.stdout + &output.stderr);
}

#[test]
fn json_counts_columns_in_characters_from_1() {
    let output = Folder::with(&[("a.ttl", "\r\n<é🦉> <p> no:x .")])
        .run(&["check", "a.ttl", "--format", "json"]);
    let expected = json!({
        "path": "a.ttl", "line": 2, "column": 10, "end_line": 2, "end_column": 12, "severity": "error",
        "code": "undefined-prefix", "message": "prefix `no:` is not declared", "related": [],
        "cause": "a.ttl:2:10: prefix `no:` is not declared",
    });
    assert_eq!((output.code, output.findings()), (1, vec![expected]));
}

#[test]
fn concise_findings_come_in_the_order_of_paths_without_colour() {
    let folder = Folder::with(&[("b.ttl", "no:a <b> <c> ."), ("a/z.ttl", "\nno:a <b> <c> .")]);
    let finding = "error[undefined-prefix]: prefix `no:` is not declared";
    let expected = format!("a/z.ttl:2:1: {finding}\nb.ttl:1:1: {finding}\n");
    assert_eq!(
        folder
            .run(&["check", "b.ttl", ".", "--format", "concise"])
            .stdout,
        expected
    );
    assert!(!folder.run(&["check", "."]).stdout.contains('\u{1b}'));
}

#[test]
fn warnings_fail_only_when_denied() {
    let text = format!("{PREFIXES}:s :p \"x\"^^xsd:integer .");
    assert_eq!(on_input(&["check", "-"], &text).code, 0);
    assert_eq!(on_input(&["check", "-", "--deny-warnings"], &text).code, 1);
}

#[cfg(unix)]
#[test]
fn names_and_literals_stay_text_in_the_github_format() {
    let text = format!("{PREFIXES}:s :p \"\"\"1\n::error::x\"\"\"^^xsd:integer .");
    let output =
        Folder::with(&[("a\n::b,c.ttl", &text)]).run(&["check", ".", "--format", "github"]);
    let commands: Vec<&str> = output
        .stdout
        .lines()
        .filter(|line| !line.starts_with("::notice "))
        .collect();
    assert!(
        matches!(commands[..], [it] if it.starts_with("::warning file=a%0A%3A%3Ab%2Cc.ttl,line=2,")),
        "{output:?}"
    );
}

#[test]
fn fix_repairs_what_is_safe_and_keeps_the_encoding() {
    let utf16 =
        |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let folder = Folder::with(&[]);
    folder.write(
        "a.ttl",
        utf16("\u{feff}<é> <b> <c>\r\n\r\n<d> <e> <f> .\r\n"),
    );
    assert_eq!(folder.run(&["check", "--fix", "a.ttl"]).code, 0);
    assert_eq!(
        std::fs::read(folder.path("a.ttl")).unwrap(),
        utf16("\u{feff}<é> <b> <c> .\r\n\r\n<d> <e> <f> .\r\n")
    );
}

#[test]
fn convert_and_infer_print_what_was_recovered() {
    for command in [&["convert", "--to", "ntriples"][..], &["infer"]] {
        let output = on_input(
            &[command, &["-", "--base", "x:/"]].concat(),
            "<a> <b> .\n<c> <d> <e> .\n",
        );
        assert_eq!(output.code, 1);
        assert!(
            output.stdout.contains("<x:/c> <x:/d> <x:/e> .\n")
                && output.stderr.contains("error[syntax-error]")
        );
    }
}

#[test]
fn convert_names_what_the_target_cannot_hold() {
    let output = on_input(
        &["convert", "-", "--syntax", "trig", "--to", "turtle"],
        "\n<x:g> { <x:a> <x:b> <x:c> }",
    );
    assert!(output.code == 1 && output.stdout.is_empty(), "{output:?}");
    assert!(
        output.stderr.contains("named graph") && output.stderr.contains(":2:"),
        "{output:?}"
    );
}

#[test]
fn infer_prints_the_same_valid_triples_on_every_run() {
    let folder = Folder::with(&[(
        "a.ttl",
        &format!("{PREFIXES}:p rdfs:range :C . [] :p [], 1 ."),
    )]);
    let inferred = folder.run(&["infer", "a.ttl"]).stdout;
    assert!(oracle::parse(inferred.as_bytes(), "nt", "").unwrap().len() > 4);
    assert_eq!(folder.run(&["infer", "a.ttl"]).stdout, inferred);
    assert_eq!(
        folder
            .run(&["infer", "a.ttl", "--reasoning", "none"])
            .stdout
            .lines()
            .count(),
        3
    );
}

#[test]
fn explain_takes_terms_in_any_spelling() {
    let folder = university();
    for subject in [
        ":ann",
        "<http://example.org/university#ann>",
        "http://example.org/university#ann",
    ] {
        let output = folder.run(&["explain", "university.ttl", subject, "rdf:type", ":Person"]);
        assert!(
            output.code == 0 && output.stdout.contains("university.ttl:"),
            "{output:?}"
        );
    }
    assert_eq!(
        folder
            .run(&["explain", "university.ttl", ":ann", "a", ":Course"])
            .code,
        1
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[(
        "a.nt",
        &(0..20_000)
            .map(|it| format!("<x:a> <x:b> <x:{it}> .\n"))
            .collect::<String>(),
    )]);
    let mut command = std::process::Command::new("sh");
    command
        .args(["-c", "\"$0\" infer \"$1\" | head -n 1"])
        .arg(binary().get_program())
        .arg(folder.path("a.nt"));
    let output = Output::of(&mut command, &[]);
    assert_eq!((output.stdout.lines().count(), &*output.stderr), (1, ""));
}

#[test]
fn fmt_check_and_diff_change_nothing() {
    let folder = Folder::with(&[("a.ttl", UNTIDY), ("b.ttl", TIDY)]);
    let check = folder.run(&["fmt", "--check", "."]);
    let diff = folder.run(&["fmt", "--diff", "."]);
    assert_eq!((check.code, &*check.stdout), (1, "a.ttl\n"));
    assert_eq!(
        (diff.code, diff.stdout),
        (
            1,
            format!("--- a.ttl\n+++ a.ttl\n@@ -1 +1 @@\n-{UNTIDY}+{TIDY}")
        )
    );
    assert_eq!(folder.read("a.ttl"), UNTIDY);
    assert_eq!(folder.run(&["fmt", "."]).code, 0);
    assert_eq!(
        (
            folder.read("a.ttl"),
            folder.run(&["fmt", "--check", "."]).code
        ),
        (TIDY.into(), 0)
    );
    assert_eq!(on_input(&["fmt", "-"], UNTIDY).stdout, TIDY);
}

#[test]
fn fmt_leaves_a_file_with_an_error_alone() {
    let folder = Folder::with(&[("a.ttl", &format!("{UNTIDY}<d> <e> .")), ("b.ttl", UNTIDY)]);
    folder.write("c.ttl", [UNTIDY.as_bytes(), b"# \xe9"].concat());
    let output = folder.run(&["fmt", "."]);
    assert!(
        output.code == 1
            && output.stderr.contains("a.ttl:2")
            && output.stderr.contains("error[encoding]")
    );
    assert!(folder.read("a.ttl").starts_with(UNTIDY) && folder.read("b.ttl") == TIDY);
    assert!(
        std::fs::read(folder.path("c.ttl"))
            .unwrap()
            .ends_with(b"# \xe9")
    );
}

#[cfg(unix)]
#[test]
fn fmt_keeps_permissions_links_and_line_ends() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[
        ("real", &format!("\u{feff}{UNTIDY}").replace('\n', "\r\n")),
        ("b.ttl", UNTIDY),
    ]);
    std::fs::set_permissions(folder.path("real"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real", folder.path("a.ttl")).unwrap();
    std::fs::hard_link(folder.path("b.ttl"), folder.path("twin")).unwrap();
    assert_eq!(folder.run(&["fmt", "a.ttl", "b.ttl"]).code, 0);
    assert_eq!(
        folder.read("real"),
        format!("\u{feff}{TIDY}").replace('\n', "\r\n")
    );
    assert_eq!(
        folder.path("real").metadata().unwrap().permissions().mode() & 0o777,
        0o640
    );
    assert!(folder.path("a.ttl").is_symlink() && folder.read("twin") == TIDY);
}

#[cfg(unix)]
#[test]
fn a_failed_or_interrupted_write_leaves_the_original_whole() {
    let text = UNTIDY.repeat(2000);
    // Past the size limit a write kills the process, or fails if that signal is ignored.
    for (trap, code) in [("", -1), ("trap '' XFSZ;", 2)] {
        let folder = Folder::with(&[("a.ttl", &text)]);
        let mut command = std::process::Command::new("sh");
        command.args(["-c", &format!("{trap} ulimit -f 8; exec \"$0\" fmt \"$1\"")]);
        let output = Output::of(
            command
                .arg(binary().get_program())
                .arg(folder.path("a.ttl")),
            &[],
        );
        assert_eq!(output.code, code, "{output:?}");
        assert_eq!(folder.read("a.ttl"), text);
    }
}

#[test]
fn query_sees_inferred_triples_with_the_files_prefixes() {
    let folder = university();
    let run = |query: &str, format: &str| {
        folder.run(&[
            "query",
            "university.ttl",
            "--query",
            query,
            "--format",
            format,
        ])
    };
    let people = "SELECT ?who { ?who a :Person }";
    assert_eq!(
        run(people, "tsv").stdout,
        "?who\n<http://example.org/university#ann>\n"
    );
    assert_eq!(
        run(people, "csv").stdout,
        "who\r\nhttp://example.org/university#ann\r\n"
    );
    assert_eq!(run(people, "table").stdout, "?who\n----\n:ann\n\n1 row\n");
    assert_eq!(
        run("ASK { :logic a :Course }", "json").stdout,
        "{\"head\":{},\"boolean\":true}\n"
    );
    folder.write(
        "q.rq",
        "\u{feff}CONSTRUCT { ?who <x:p> 1 } { ?who a :Teacher }",
    );
    let built = folder.run(&[
        "query",
        "university.ttl",
        "--query-file",
        "q.rq",
        "--to",
        "turtle",
    ]);
    assert!(built.stdout.contains(":ann <x:p> 1 ."), "{built:?}");
}

#[test]
fn query_sees_named_graphs_and_joins_files() {
    let folder = Folder::with(&[
        ("a.trig", "<x:g> { <x:a> <x:p> <x:b> }"),
        ("b.ttl", "<x:b> <x:p> <x:c> ."),
    ]);
    let query = "SELECT ?g ?end { GRAPH ?g { ?s <x:p> ?o } ?o <x:p> ?end }";
    assert_eq!(
        folder.run(&["query", ".", "--query", query]).stdout,
        "?g\t?end\n<x:g>\t<x:c>\n"
    );
}

#[test]
fn a_bad_query_shows_its_place_and_service_is_refused() {
    let folder = university();
    for (query, cause) in [
        ("SELECT * {\n ?s no:p 'no:q' }", "query:2:5: prefix `no:`"),
        ("SELECT * {\n ?s ?p }", "query:2:"),
        (
            "SELECT * { FILTER EXISTS { service silent <x:nowhere> { ?s ?p ?o } } }",
            "SERVICE",
        ),
        ("DELETE WHERE { ?s ?p ?o }", "update"),
    ] {
        let output = folder.run(&["query", "university.ttl", "--query", query]);
        assert!(
            output.code == 2 && output.stderr.contains(cause),
            "{output:?}"
        );
    }
    assert_eq!(
        folder
            .run(&[
                "query",
                "university.ttl",
                "--query",
                "ASK { ?SERVICE ?p 'SERVICE' }"
            ])
            .stdout,
        "false\n"
    );
}

#[test]
fn check_says_when_the_tableau_leaves_a_question_undecided() {
    let ontology =
        "Prefix(:=<http://e.test/>) Ontology(<http://e.test/o> Declaration(ObjectProperty(:p))
        Declaration(NamedIndividual(:a)) ClassAssertion(ObjectMinCardinality(900 :p) :a))";
    let summary = |steps: u32| {
        let config = format!("limits.tableau-steps = {steps}");
        let folder = Folder::with(&[("a.ofn", ontology), ("rdf-lsp.toml", &config)]);
        folder.run(&["check", "a.ofn"]).stderr
    };
    let lines = [
        (
            1,
            "undecided, since it is too large for `limits.tableau-steps`",
        ),
        (
            5_000,
            "2 questions are undecided within `limits.tableau-steps`",
        ),
        (100_000_000, "consistent and fully classified"),
    ];
    for (steps, line) in lines {
        let expected = format!("Checked 1 file: no findings.\nReasoning: {line}.\n");
        assert_eq!(summary(steps), expected);
    }
}

#[test]
fn check_names_what_keeps_its_reasoning_incomplete() {
    let ontology =
        "Prefix(:=<http://e.test/>) Ontology(<http://e.test/o> Import(<http://e.test/gone>)
        Declaration(ObjectProperty(:p)) TransitiveObjectProperty(:p)
        SubClassOf(owl:Thing ObjectMaxCardinality(2 :p)))";
    let folder = Folder::with(&[("a.ofn", ontology)]);
    let reasoning = |level| {
        let summary = folder.run(&["check", "a.ofn", "--reasoning", level]).stderr;
        summary.lines().nth(1).unwrap().to_owned()
    };
    assert_eq!(
        reasoning("owl"),
        "Reasoning: incomplete, since 1 import is missing (`http://e.test/gone`), and 1 statement is outside OWL 2 DL or left out (`a.ofn:3`)."
    );
    assert_eq!(
        reasoning("owl-fast"),
        "Reasoning: incomplete, since some axioms need the level `owl`, and 1 import is missing (`http://e.test/gone`)."
    );
}

#[test]
fn explain_proves_what_infer_does_not_list() {
    let ontology =
        "Prefix(:=<http://e.test/>) Ontology(<http://e.test/o> Declaration(DataProperty(:v))
        DataPropertyRange(:v xsd:nonNegativeInteger) DataPropertyRange(:v xsd:nonPositiveInteger)
        ClassAssertion(DataMinCardinality(1 :v) :a))";
    let folder = Folder::with(&[("a.ofn", ontology)]);
    let code = |value| folder.run(&["explain", "a.ofn", ":a", ":v", value]).code;
    assert_eq!(["0", "1"].map(code), [0, 1]);
}
