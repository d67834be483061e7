//! What the commands write, and what they never write over.

use rdf_lsp_test_support::Folder;
use rdf_lsp_test_support::oracle::PREFIXES;
use serde_json::Value;

const REPEATED: &str = "<a>   <b> 1, 1 .\n";
const SHAPES: &str = ":S sh:targetClass :C ; sh:property [ sh:path :p ; sh:minCount 1 ] . :R a sh:ValidationReport .";

/// `a.ttl` reads each of the other files.
fn project() -> Folder {
    let catalog = |entry: &str| {
        format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entry}</catalog>")
    };
    Folder::with(&[
        (
            "a.ttl",
            &format!("{PREFIXES}:o a owl:Ontology ; owl:imports <urn:b> . :a a :C ."),
        ),
        (
            "lib/b.ttl",
            &format!("{PREFIXES}<urn:b> a owl:Ontology ; owl:imports <c.ttl> ."),
        ),
        ("lib/c.ttl", &format!("{PREFIXES}:C a owl:Class .")),
        (
            "catalog-v001.xml",
            &catalog("<nextCatalog catalog='lib/next.xml'/>"),
        ),
        ("lib/next.xml", &catalog("<uri name='urn:b' uri='b.ttl'/>")),
        ("shapes.ttl", &format!("{PREFIXES}{SHAPES}")),
        ("rdf-lsp.toml", "shapes = ['shapes.ttl']"),
        (".gitignore", "build"),
    ])
}

#[track_caller]
fn assert_refused(folder: &Folder, arguments: &[&str], report: &str) {
    let before = folder.read(report);
    let output = folder.run(&[&["check", "--report", report], arguments].concat());
    assert!(
        output.code == 2 && output.stderr.contains("would overwrite"),
        "{report}: {output:?}"
    );
    assert_eq!(folder.read(report), before);
}

#[test]
fn a_report_overwrites_nothing_that_is_read() {
    let folder = project();
    let read = "a.ttl lib/../a.ttl lib/b.ttl lib/c.ttl catalog-v001.xml lib/next.xml shapes.ttl rdf-lsp.toml .gitignore";
    for report in read.split(' ') {
        assert_refused(&folder, &["a.ttl", "--fix"], report);
    }
    assert_refused(&folder, &["."], "shapes.ttl");
    assert!(
        folder.read("a.ttl").starts_with(PREFIXES),
        "a refused run fixes nothing"
    );
}

#[cfg(unix)]
#[test]
fn a_report_overwrites_no_input_through_a_link() {
    let folder = project();
    std::os::unix::fs::symlink("lib/c.ttl", folder.path("soft")).unwrap();
    std::os::unix::fs::symlink("lib", folder.path("linked")).unwrap();
    std::fs::hard_link(folder.path("shapes.ttl"), folder.path("hard")).unwrap();
    for report in ["soft", "linked/b.ttl", "hard"] {
        assert_refused(&folder, &["a.ttl"], report);
    }
}

#[test]
fn a_report_replaces_that_of_the_last_run() {
    let folder = project();
    assert_eq!(
        folder.run(&["check", ".", "--report", "report.ttl"]).code,
        1
    );
    assert!(folder.read("report.ttl").contains("sh:conforms false"));
    folder.write("a.ttl", format!("{PREFIXES}:a a :C ; :p 1 ."));
    assert_eq!(
        folder.run(&["check", ".", "--report", "report.ttl"]).code,
        0
    );
    assert!(folder.read("report.ttl").contains("sh:conforms true"));
    assert_refused(&folder, &["report.ttl"], "report.ttl");
}

#[test]
fn an_unwritable_file_does_not_end_the_run() {
    for (command, result) in [
        (&["check", "--fix", "--all", "."][..], "<a>   <b> 1 .\n"),
        (&["fmt", "."], "<a> <b> 1, 1 .\n"),
    ] {
        let folder = Folder::with(&[("a.ttl", REPEATED), ("b.ttl", REPEATED)]);
        let mut permissions = folder.path("a.ttl").metadata().unwrap().permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(folder.path("a.ttl"), permissions).unwrap();
        let output = folder.run(command);
        assert!(
            output.code == 2 && output.stderr.contains("a.ttl: it is read-only"),
            "{output:?}"
        );
        assert_eq!(
            [folder.read("a.ttl"), folder.read("b.ttl")],
            [REPEATED, result]
        );
        assert_eq!(
            output.stdout.contains("a.ttl:1:14"),
            command[0] == "check",
            "{output:?}"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_file_with_several_names_is_fixed_once_and_keeps_them() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("b.ttl", "\u{feff}<a> <b> 1, 1 .\r\n<a> skos:note 2 .\r\n")]);
    std::fs::set_permissions(folder.path("b.ttl"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("b.ttl", folder.path("a.ttl")).unwrap();
    std::fs::hard_link(folder.path("b.ttl"), folder.path("c.ttl")).unwrap();
    let output = folder.run(&["check", "--fix", "."]);
    assert_eq!(
        (output.code, &*output.stderr),
        (
            0,
            "Checked 1 file: no findings. Fixed 1 file.\nReasoning: consistent and fully classified.\n"
        )
    );
    let fixed = "\u{feff}@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\r\n<a> <b> 1 .\r\n<a> skos:note 2 .\r\n";
    assert_eq!(
        ["a.ttl", "b.ttl", "c.ttl"].map(|name| folder.read(name)),
        [fixed; 3]
    );
    assert!(folder.path("a.ttl").is_symlink());
    assert_eq!(
        folder
            .path("b.ttl")
            .metadata()
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o640
    );
}

#[test]
fn the_hooks_leave_excluded_files_alone() {
    let hooks = include_str!("../.pre-commit-hooks.yaml").lines();
    let commands: Vec<&str> = hooks
        .filter_map(|line| line.strip_prefix("  entry: rdf-lsp "))
        .collect();
    assert_eq!(commands.len(), 2);
    let folder = Folder::with(&[
        ("rdf-lsp.toml", "exclude = ['old/', '*.made.ttl']"),
        ("old/deep/a.ttl", REPEATED),
        ("b.made.ttl", "broken"),
        ("c.ttl", REPEATED),
    ]);
    for command in commands {
        for files in ["old/deep/a.ttl b.made.ttl c.ttl", "old/deep/a.ttl"] {
            let output = folder.run(
                &command
                    .split(' ')
                    .chain(files.split(' '))
                    .collect::<Vec<_>>(),
            );
            assert!(
                output.code == 0 && !output.stdout.contains("a.ttl"),
                "{output:?}"
            );
        }
    }
    assert_eq!(
        [folder.read("old/deep/a.ttl"), folder.read("c.ttl")],
        [REPEATED, "<a> <b> 1, 1 .\n"]
    );
    assert_eq!(folder.run(&["check", "b.made.ttl"]).code, 1);
}

fn sarif_run(text: &str) -> Value {
    let output = Folder::with(&[("a.ttl", text)]).run(&["check", "a.ttl", "--format", "sarif"]);
    serde_json::from_str::<Value>(&output.stdout).unwrap()["runs"][0].take()
}

#[test]
fn sarif_describes_each_rule() {
    let run = sarif_run(REPEATED);
    let rules = run["tool"]["driver"]["rules"].as_array().unwrap();
    for rule in rules {
        for part in ["shortDescription", "fullDescription", "help"] {
            let text = rule[part]["text"].as_str().unwrap();
            assert!(
                (1..=1024).contains(&text.len()) && !text.contains(".md"),
                "{rule}"
            );
        }
    }
    let rule = &rules[run["results"][0]["ruleIndex"].as_u64().unwrap() as usize];
    assert_eq!(rule["id"], "duplicate-triple");
    assert_eq!(
        rule["shortDescription"]["text"],
        "A graph has the same statement twice."
    );
}

#[test]
fn sarif_fingerprints_differ_and_outlast_a_move() {
    let fingerprints = |text: &str| -> Vec<String> {
        let run = sarif_run(text);
        let results = run["results"].as_array().unwrap().iter();
        results
            .map(|it| {
                it["partialFingerprints"]["primaryLocationLineHash"]
                    .as_str()
                    .unwrap()
                    .into()
            })
            .collect()
    };
    let before = fingerprints("<a> <b> 1, 1, 1 .\n<a> <b> 2, 2 .\n");
    assert!(before[0] != before[1] && before[1] != before[2] && before[0] != before[2]);
    let after = fingerprints("<a> <b> 3, 3 .\r\n\r\n  <a> <b> 1,1, 1 .\r\n<a> <b> 2, 2 .\r\n");
    assert_eq!(after[1..], before);
}

#[test]
fn sarif_links_related_places_and_nothing_that_a_user_wrote() {
    let run = sarif_run("PREFIX : <x:>\n:a :b '[x](1) {0}', '[x](1) {0}' .");
    let result = &run["results"][0];
    let message = "`:a :b \"\\[x\\](1) {{0}}\"` is already stated\n[a.ttl:2:7](1): first here";
    assert_eq!(result["message"]["text"], message);
    assert_eq!(result["relatedLocations"][0]["id"], 1);
}
