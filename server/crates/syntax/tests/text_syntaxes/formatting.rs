//! Formatting keeps the graph and every comment, and a second run changes nothing.

use fastrand::Rng;
use insta::assert_snapshot;
use rayon::prelude::*;
use rdf_lsp_model::{Span, TextEdit};
use rdf_lsp_syntax::{Document, FormatOptions, Syntax, TokenKind};
use rdf_lsp_test_support::{files_under, shared};
use regex::{Captures, Regex};

use crate::{formatted, quads, read, sample, with_deep_stack};

/// The syntaxes in which a line may end between any two tokens.
const FREE_FORM: [Syntax; 4] = [Syntax::Turtle, Syntax::TriG, Syntax::N3, Syntax::Functional];

fn comments(document: &Document) -> Vec<String> {
    let comments = document
        .tokens(document.whole())
        .into_iter()
        .filter(|token| token.kind == TokenKind::Comment);
    comments
        .map(|token| document.slice(token.span).trim_end().to_owned())
        .collect()
}

fn assert_formats_safely(document: &Document, name: &str) {
    let before = document.rope().to_string();
    let text = formatted(document);
    let after = read(document.syntax().unwrap(), &text);
    let solid = |text: &str| text.replace([' ', '\t', '\r', '\n'], "");
    assert!(!after.has_errors(), "{name}: {:?}", after.findings());
    assert!(
        solid(&text) == solid(&before) && quads(&after) == quads(document),
        "{name}: more than layout changed"
    );
    assert_eq!(comments(&after), comments(document), "{name}");
    assert!(
        formatted(&after) == text,
        "{name}: a second run changes\n{text}"
    );
}

/// The sample without its comments and blank lines, and with `gap` after each token.
fn respaced(syntax: Syntax, mut gap: impl FnMut() -> String) -> String {
    let token = r#"(?s)(#[^\n]*|""".*?"""|"(?:[^"\\]|\\.)*"|'[^']*'|<[^<>\s]*>|<<\(|\)>>|\^\^|[()\[\],!^]|[^\s()\[\],!^<"]+|\S+)\s*"#;
    let respace = |found: &Captures<'_>| {
        if found[1].starts_with('#') {
            String::new()
        } else {
            found[1].to_owned() + &gap()
        }
    };
    Regex::new(token)
        .unwrap()
        .replace_all(&sample(syntax), respace)
        .into_owned()
}

#[test]
fn the_default_layout() {
    for syntax in FREE_FORM {
        assert_snapshot!(syntax.name(), formatted(&read(syntax, &sample(syntax))));
    }
}

#[test]
fn comments_may_stand_between_any_two_tokens() {
    for (syntax, seed) in FREE_FORM
        .into_iter()
        .flat_map(|syntax| (0..60).map(move |seed| (syntax, seed)))
    {
        let mut rng = Rng::with_seed(seed);
        let text = respaced(syntax, || match rng.u64(..3 + seed) {
            0 => format!(" # after {} \"(\n", rng.u16(..)),
            1 => format!("\n\n  # alone {} .\n#\n", rng.u16(..)),
            _ => [" ", "\n", "\t ", "\n\n"][rng.usize(..4)].into(),
        });
        let document = read(syntax, &text);
        assert_eq!(
            quads(&document),
            quads(&read(syntax, &sample(syntax))),
            "{text}"
        );
        assert_eq!(document.findings(), [], "{text}");
        assert_formats_safely(&document, &text);
    }
}

#[test]
fn spacing_does_not_change_the_result() {
    for syntax in [Syntax::Turtle, Syntax::TriG, Syntax::N3] {
        let expected = formatted(&read(syntax, &respaced(syntax, || " ".into())));
        for seed in 0..20 {
            let mut rng = Rng::with_seed(seed);
            let text = respaced(syntax, || {
                [" ", "\n", "\t ", "  \n    "][rng.usize(..4)].into()
            });
            assert_eq!(formatted(&read(syntax, &text)), expected);
        }
    }
}

#[test]
fn settings_line_ends_ranges_and_broken_statements_are_respected() {
    let text = "<a>  <p> 1;<q> <long>,<longer>.\r\n\r\n\r\n<b>  <p> .\r\n<c>  <p> 2.";
    let document = read(Syntax::Turtle, text);
    let options = FormatOptions {
        indent: "\t".into(),
        line_width: 20,
    };
    let format = |span| TextEdit::apply_all(text, &document.format(span, &options));
    let first =
        "<a>\r\n\t<p> 1 ;\r\n\t<q>\r\n\t\t<long>,\r\n\t\t<longer> .\r\n\r\n\r\n<b>  <p> .\r\n";
    assert_eq!(format(document.whole()), format!("{first}<c> <p> 2 .\r\n"));
    assert_eq!(format(Span::new(1, 2)), format!("{first}<c>  <p> 2."));
}

#[test]
fn every_valid_file_of_the_suites_and_the_corpus() {
    let (Some(suites), Some(corpus)) = (shared("suites"), shared("corpus")) else {
        return;
    };
    let extensions = ["ttl", "trig", "n3", "nt", "nq", "ofn", "owl", "rdf"];
    let files = [suites, corpus]
        .map(|folder| files_under(&folder, &extensions))
        .concat();
    let check = |path: &std::path::PathBuf| {
        let text = std::fs::read_to_string(path).ok()?;
        let syntax = Syntax::ALL
            .into_iter()
            .find(|syntax| path.extension().unwrap() == syntax.extension());
        let document = read(
            syntax.unwrap_or(if text.starts_with("Prefix(") {
                Syntax::Functional
            } else {
                Syntax::RdfXml
            }),
            &text,
        );
        (!document.has_errors())
            .then(|| assert_formats_safely(&document, &path.display().to_string()))
    };
    let count = with_deep_stack(|| files.par_iter().filter_map(check).count());
    println!("{count} files");
    assert!(count > 1500);
}
