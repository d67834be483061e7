//! Single typos in real files: nearly each is one error, on its line or the next.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;
use rdf_lsp_model::{Fix, Span, TextEdit};
use rdf_lsp_syntax::{Document, Syntax, Token, TokenKind};
use rdf_lsp_test_support::{oracle, shared};
use regex::Regex;

use crate::{BASE, formatted, read};

/// A pattern whose group is replaced, and what replaces it.
type Typo = (&'static str, &'static str);

const OF_ANY_SYNTAX: &[Typo] = &[
    (r#"[\w>] "\w[^"\n]*(")"#, ""),
    (r#"[\w>] (")\w[^"\n]*""#, ""),
    (r"<http[^>\s]*(>)", ""),
    (r"[ \n(](<)http", ""),
    (r"<http://\w+()", " "),
    (r#""(\^\^)"#, "^"),
];
const OF_LINES: &[Typo] = &[
    (r"( \.)\n", ""),
    (r" (\.)\n", ";"),
    (r"\n<\S+ (<\S+ )", ""),
    (r" (<\S+ )\.\n", ""),
];
const OF_TURTLE: &[Typo] = &[
    (r"( \.)\n", ""),
    (r" (\.)\n", ";"),
    (r" (\.)\n", ","),
    (r"( ;)\s", ""),
    (r" (;)\s", "."),
    (r" (;)\s", ","),
    (r"\w(,)\s+\w+:", ""),
    (r"\s\w+:\w+ (\w+:\w+) ;", ""),
    (r"\s\w+(:)\w+ \w+:", ""),
    (r"\s(\])", ""),
    (r"\s(\[)\s", ""),
    (r"\s(\))", ""),
];
const OF_GRAPHS: &[Typo] = &[(r"( \{)\n", ""), (r"\n(\}\n)", ""), (r"\n(\})\n", "]")];
const OF_RULES: &[Typo] = &[
    (r"(\}) =>", ""),
    (r"=> (\{)", ""),
    (r"(=>)", "->"),
    (r"(\?)x", ""),
    (r"(\}) \.\n", ""),
];
const OF_AXIOMS: &[Typo] = &[
    (r"(\))\n[A-Z]", ""),
    (r"\w(\)) [A-Za-z]+[:(]", ""),
    (r"\)()\n[A-Z]", ")"),
    (r"\n[A-Z]\w+(\()", ""),
    (r"[ (]Object\w+(\()", ""),
    (r"\n[A-Z][a-z]+([A-Z])\w*\(", ""),
    (r"\nSub\w+\(\S+( [\w:]+)\)\n", ""),
    (r"\nSub\w+\(\w+(:)", ""),
    (r"\nSub\w+\(\w+:\w+()", ","),
];
const TURNS_OF_EACH: usize = 16;

/// Whether Oxigraph accepts the text. Nothing is valid to it in functional syntax, whose typos are all errors.
fn is_valid(syntax: Syntax, text: &str) -> bool {
    match syntax {
        _ if syntax == Syntax::Functional => false,
        _ if syntax == Syntax::N3 => oxttl::N3Parser::new()
            .with_base_iri(BASE)
            .unwrap()
            .for_slice(text)
            .all(|it| it.is_ok()),
        _ => oracle::parse(text.as_bytes(), syntax.extension(), BASE).is_ok(),
    }
}

/// Whether the fix brings back the triples of the original, blank nodes aside.
fn restores(broken: &Document, fix: &Fix, original: &Document) -> bool {
    let mut mended = broken.clone();
    mended.set_text(&TextEdit::apply_all(&broken.rope().to_string(), &fix.edits));
    mended.settle();
    let changes = mended.changes_since(original);
    let [added, removed] = [changes.added, changes.removed].map(|triples| {
        let named = triples.iter().map(|triple| {
            triple
                .terms()
                .map(|it| (it.is_iri() || it.is_literal()).then_some(it))
        });
        named.collect::<BTreeSet<_>>()
    });
    added == removed && !mended.has_errors()
}

fn assert_exact(syntax: Syntax, text: &str, typos: &[&[Typo]], percent: usize) {
    let original = read(syntax, text);
    let mut rng = Rng::with_seed(3);
    assert!(!original.has_errors(), "{:?}", original.findings());
    let prefixes: String = original
        .prefixes()
        .iter()
        .map(|it| format!("@prefix {}: <{}> .\n", it.0, it.1))
        .collect();
    let mut count = 0;
    let mut misses = String::new();
    let mut harms = String::new();
    for (pattern, new) in typos.concat() {
        let places: Vec<_> = Regex::new(pattern)
            .unwrap()
            .captures_iter(text)
            .map(|it| it.get(1).unwrap())
            .collect();
        for _ in 0..TURNS_OF_EACH.min(places.len()) {
            let span = Span::from(rng.choice(&places).unwrap().range());
            let unit = original.unit_at(span.start);
            let near = if syntax == Syntax::TriG {
                original.whole()
            } else {
                unit.cover(original.unit_at(unit.end))
            };
            let before = Span::new(near.start, span.start);
            let after = Span::new(span.end, near.end);
            let is_in_string = |it: &Token| {
                it.kind == TokenKind::String && it.span.start < span.start && span.end < it.span.end
            };
            if original.tokens(span).iter().any(is_in_string)
                || is_valid(
                    syntax,
                    &[&prefixes, &text[before.range()], new, &text[after.range()]].concat(),
                )
            {
                continue;
            }
            let mut document = original.clone();
            document.edit(span, new);
            document.settle();
            let errors: Vec<_> = document
                .findings()
                .into_iter()
                .filter(|it| it.is_error())
                .collect();
            let line = document.line_of(span.start);
            let is_bracket = text[span.range()].contains(['[', ']', ')', '{', '}']);
            let distance = |start| document.line_of(start).abs_diff(line);
            count += 1;
            for fix in errors
                .iter()
                .flat_map(|error| &error.fixes)
                .filter(|fix| fix.safe)
            {
                if !restores(&document, fix, &original) {
                    writeln!(
                        harms,
                        "{}: {pattern} in {:.200?}",
                        fix.title,
                        document.slice(document.line_span(line))
                    )
                    .unwrap();
                }
            }
            if !matches!(&errors[..], [only] if distance(only.span.start) <= if is_bracket { 40 } else { 1 })
            {
                let found: Vec<_> = errors
                    .iter()
                    .take(3)
                    .map(|it| (distance(it.span.start), &it.message))
                    .collect();
                writeln!(
                    misses,
                    "{pattern} in {:.200?}: {found:?}",
                    document.slice(document.line_span(line))
                )
                .unwrap();
            }
        }
    }
    println!(
        "{syntax}: {} of {count} are exact\n{misses}",
        count - misses.lines().count()
    );
    assert!(harms.is_empty(), "safe fixes change the meaning:\n{harms}");
    assert!(count > 50 && misses.lines().count() * 100 <= count * (100 - percent));
}

/// The first statements of gist, as we write them.
fn gist_as(syntax: Syntax) -> Option<String> {
    let text = std::fs::read_to_string(shared("corpus/gist/gistCore.ttl")?).unwrap();
    let document = read(Syntax::Turtle, &text);
    let start = &text[..document.unit_at(30_000).end as usize];
    Some(read(Syntax::Turtle, start).write(syntax).unwrap())
}

#[test]
fn in_turtle_of_several_layouts() {
    let Some(text) = gist_as(Syntax::Turtle) else {
        return;
    };
    let indent = Regex::new(r"\n +").unwrap();
    for layout in [
        indent.replace_all(&text, "\n"),
        indent.replace_all(&text, " "),
        (&text).into(),
    ] {
        assert_exact(Syntax::Turtle, &layout, &[OF_ANY_SYNTAX, OF_TURTLE], 97);
    }
}

#[test]
fn in_n_triples_and_n_quads() {
    let Some(text) = gist_as(Syntax::NTriples) else {
        return;
    };
    assert_exact(Syntax::NTriples, &text, &[OF_ANY_SYNTAX, OF_LINES], 97);
    assert_exact(
        Syntax::NQuads,
        &text.replace(" .\n", " <http://e.test/g> .\n"),
        &[OF_ANY_SYNTAX, OF_LINES],
        97,
    );
}

#[test]
fn in_trig() {
    let Some(text) = gist_as(Syntax::Turtle) else {
        return;
    };
    let (prefixes, statements) = text.split_once("\n\n").unwrap();
    let graphs = Regex::new(r"(?s)(.*? \.\n)\n")
        .unwrap()
        .replace_all(statements, "gist:graph {\n$1}\n\n");
    let text = formatted(&read(Syntax::TriG, &format!("{prefixes}\n\n{graphs}")));
    assert_exact(
        Syntax::TriG,
        &text,
        &[OF_ANY_SYNTAX, OF_TURTLE, OF_GRAPHS],
        97,
    );
}

#[test]
fn in_n3() {
    let Some(mut text) = gist_as(Syntax::N3) else {
        return;
    };
    let rules = "{ ?x a gist:Event } => { ?x gist:isAbout [ a gist:Place ] } .\n\
        {\n    ?x gist:isPartOf ?y .\n    ?y gist:isPartOf ?z .\n} => {\n    ?x gist:isPartOf ?z .\n} .\n\n";
    text += &rules.repeat(8);
    assert_exact(Syntax::N3, &text, &[OF_ANY_SYNTAX, OF_TURTLE, OF_RULES], 97);
}

#[test]
fn in_the_source_of_the_relation_ontology() {
    let Some(path) = shared("corpus/ro/edit/ro-edit.owl") else {
        return;
    };
    let text = Regex::new(r"(?m)^#.*")
        .unwrap()
        .replace_all(&std::fs::read_to_string(path).unwrap(), "")
        .into_owned();
    assert_exact(Syntax::Functional, &text, &[OF_ANY_SYNTAX, OF_AXIOMS], 95);
}
