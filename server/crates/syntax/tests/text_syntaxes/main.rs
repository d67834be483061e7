//! The Turtle family and functional syntax, through the crate's public interface.

mod agreement;
mod cursor;
mod editing;
mod formatting;
mod functional_mistakes;
mod limits;
mod turtle_mistakes;
mod typos;
mod writing;

use std::fmt::Write;

use rdf_lsp_model::TextEdit;
use rdf_lsp_syntax::{Document, FormatOptions, Syntax};

const BASE: &str = "http://e.test/doc";

fn read(syntax: Syntax, text: &str) -> Document {
    Document::parse(&Default::default(), syntax, BASE, text)
}

/// Runs `work` on threads with the stack that the binary gives its own.
fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new()
        .stack_size(rdf_lsp_model::STACK_BYTES)
        .build()
        .unwrap()
        .install(work)
}

fn sample(syntax: Syntax) -> String {
    let path = format!(
        "{}/../../../tests/samples/library.{}",
        env!("CARGO_MANIFEST_DIR"),
        syntax.extension()
    );
    std::fs::read_to_string(path).unwrap()
}

fn formatted(document: &Document) -> String {
    TextEdit::apply_all(
        &document.rope().to_string(),
        &document.format(document.whole(), &FormatOptions::default()),
    )
}

/// The asserted quads in the order of reading, with blank nodes numbered as they come.
fn quads(document: &Document) -> Vec<String> {
    let mut numbers = std::collections::HashMap::new();
    let show = |quad: rdf_lsp_model::Quad| {
        let mut line = String::new();
        for term in quad.triple.terms().into_iter().chain(quad.graph) {
            document.terms().write(term, &mut line, &mut |blank, out| {
                let next = numbers.len();
                write!(out, "_:b{}", numbers.entry(blank).or_insert(next)).unwrap();
            });
            line.push(' ');
        }
        line
    };
    document.quads().into_iter().map(show).collect()
}

/// Puts each mistake between two statements that name `before` and `after`. `⟦wrong¦right⟧` marks what its first fix
/// changes, and a case without the mark has no fix. Returns the messages, for a snapshot.
fn check_mistakes(syntax: Syntax, (head, tail): (&str, &str), cases: &[&str]) -> String {
    let mark = regex::Regex::new("⟦([^¦]*)¦([^⟧]*)⟧").unwrap();
    let mut messages = String::new();
    let mut failures = String::new();
    for case in cases {
        let [wrong, right] =
            ["$1", "$2"].map(|side| [head, &mark.replace_all(case, side), tail].concat());
        let document = read(syntax, &wrong);
        let findings = document.findings();
        let mended = findings
            .iter()
            .flat_map(|it| &it.fixes)
            .map(|fix| TextEdit::apply_all(&wrong, &fix.edits));
        let mended: Vec<String> = mended.collect();
        let has = |name: &str| {
            quads(&document)
                .iter()
                .any(|quad| quad.contains(&format!("/{name}>")))
        };
        let faults = [
            (findings.len() != 1, "it has not one error"),
            (
                mended.first() != (wrong != right).then_some(&right),
                "its first fix is another",
            ),
            (
                mended
                    .iter()
                    .any(|text| !read(syntax, text).findings().is_empty()),
                "a fix leaves an error",
            ),
            (
                !has("before") || !has("after"),
                "a statement beside it is lost",
            ),
        ];
        if let Some((_, fault)) = faults.iter().find(|fault| fault.0) {
            let found: Vec<_> = findings.iter().map(|it| &it.message).collect();
            let mended: Vec<_> = mended
                .iter()
                .map(|it| it.trim_start_matches(head).trim_end_matches(tail))
                .collect();
            writeln!(failures, "{case:?}: {fault}\n  {found:?}\n  {mended:?}").unwrap();
            continue;
        }
        let finding = &findings[0];
        let shown = mark.replace_all(case, "$1");
        writeln!(
            messages,
            "{shown:?}\n  at {:?}: {}",
            document.slice(finding.span),
            finding.message
        )
        .unwrap();
        for fix in &finding.fixes {
            writeln!(
                messages,
                "  {}: {}",
                if fix.safe { "safe fix" } else { "fix" },
                fix.title
            )
            .unwrap();
        }
    }
    assert!(failures.is_empty(), "{failures}");
    messages
}
