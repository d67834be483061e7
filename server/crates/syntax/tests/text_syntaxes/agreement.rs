//! Recovery hides no mistake, and the two ways of reading valid text agree.

use fastrand::Rng;
use rdf_lsp_model::Code;
use rdf_lsp_syntax::Syntax;
use rdf_lsp_test_support::oracle;

use crate::{BASE, quads, read, sample};

const KEYS: &str = " \n.;,:#\\\"'<>[](){}|~^@_-%?=!1aé“\u{a0}";
const TURNS: usize = 1500;

/// The text with one or two slips near `place`.
fn damaged(text: &str, place: usize, rng: &mut Rng) -> String {
    let mut text = text.to_owned();
    let keys = KEYS.chars().collect::<Vec<_>>();
    for _ in 0..rng.usize(1..3) {
        let start = text.floor_char_boundary(place + rng.usize(..12));
        let end = text.floor_char_boundary(start + rng.usize(..3));
        let key = rng.choice(&keys).filter(|_| rng.u8(..4) > 0);
        text.replace_range(start..end, &key.map(char::to_string).unwrap_or_default());
    }
    text
}

#[test]
fn a_large_file_reads_as_a_small_one() {
    let padding = format!("#{}\nVERSION \"1.2\"\n", "-".repeat(600 << 10));
    let mut rng = Rng::with_seed(5);
    for syntax in [Syntax::Turtle, Syntax::TriG, Syntax::N3, Syntax::NQuads] {
        let sample = sample(syntax);
        for _ in 0..TURNS / 30 {
            let text = damaged(&sample, rng.usize(..sample.len()), &mut rng);
            let [small, large] =
                [padding[600 << 10..].trim_start_matches('-'), &*padding].map(|head| {
                    let document = read(syntax, &format!("{head}{text}"));
                    (
                        quads(&document),
                        document
                            .findings()
                            .into_iter()
                            .map(|it| it.message)
                            .collect::<Vec<_>>(),
                    )
                });
            assert_eq!(small, large, "{text}");
        }
    }
}

#[test]
fn a_damaged_sample_has_an_error_just_when_oxigraph_refuses_it() {
    let mut rng = Rng::with_seed(5);
    let mut disagreements = Vec::new();
    for syntax in [
        Syntax::Turtle,
        Syntax::TriG,
        Syntax::NTriples,
        Syntax::NQuads,
    ] {
        let sample = sample(syntax);
        for _ in 0..TURNS {
            let place = rng.usize(..sample.len());
            let text = damaged(&sample, place, &mut rng);
            let findings = read(syntax, &text).findings();
            let verdict = oracle::parse(text.as_bytes(), syntax.extension(), BASE);
            // Oxigraph also refuses IRIs that the grammar allows and RFC 3987 does not.
            let is_about_iri = findings.iter().any(|it| it.code == Code::SuspiciousSyntax)
                || verdict
                    .as_ref()
                    .is_err_and(|it| it.contains("prefixed name") && it.contains("IRI"));
            if findings.iter().any(|it| it.is_error()) == verdict.is_ok()
                && (verdict.is_ok() || !is_about_iri)
            {
                let near = &text[text.floor_char_boundary(place.saturating_sub(30))
                    ..text.floor_char_boundary(place + 40)];
                disagreements.push(format!(
                    "{syntax} {near:?}: {:?}, {:?}",
                    findings.first().map(|it| &it.message),
                    verdict.err()
                ));
            }
        }
    }
    assert!(disagreements.is_empty(), "{}", disagreements.join("\n"));
}
