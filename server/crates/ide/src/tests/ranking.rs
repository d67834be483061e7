//! How often completion finds a property of a published ontology from its prefix and first two letters.

use std::collections::BTreeMap;

use rdf_lsp_model::Span;
use rdf_lsp_project::{Location, Settings, Workspace};
use rdf_lsp_syntax::{Role, Spelling};

use super::*;

/// Each property counts alike, so that a few common ones cannot hide the others.
const PLACES_OF_EACH: usize = 2;

fn check_share_in_first_five(name: &str) {
    let Some(path) = rdf_lsp_test_support::shared(name) else {
        return;
    };
    let workspace = Workspace::new(Settings::default(), |_| {});
    let file = workspace.open(
        Location::Buffer,
        Some("ttl"),
        0,
        &std::fs::read_to_string(path).unwrap(),
    );
    let replace = |span: Span, text: &str| {
        workspace.edit(file, 1, |document| document.edit(span, text));
        workspace.snapshot(file).unwrap()
    };
    workspace.wait();
    let original = workspace.snapshot(file).unwrap();
    let document = original.document();
    let names = Names::new(&original);
    let mut places = BTreeMap::<String, Vec<Span>>::new();
    for mention in document
        .mentions()
        .filter(|it| it.spelling == Spelling::Prefixed && it.is(Role::Predicate))
    {
        if names.meaning.label(mention.term).is_some() {
            places
                .entry(document.slice(mention.span).into())
                .or_default()
                .push(mention.span);
        }
    }
    let mut tried = 0;
    let mut missed = Vec::new();
    for (name, spans) in &places {
        let typed: String = name.chars().take(name.find(':').unwrap() + 3).collect();
        for &span in spans.iter().step_by(spans.len().div_ceil(PLACES_OF_EACH)) {
            let end = span.start + typed.len() as u32;
            replace(span, &typed);
            workspace.wait();
            let items = crate::complete(&workspace.snapshot(file).unwrap(), end)
                .unwrap()
                .items;
            let rank = items.iter().position(|item| item.text == *name);
            missed.extend(
                rank.is_none_or(|rank| rank >= 5)
                    .then(|| (name, document.line_of(end) + 1, rank)),
            );
            tried += 1;
            replace(Span::new(span.start, end), name);
        }
    }
    println!(
        "{name}: {} of {tried}, over {} properties; missed {missed:?}",
        tried - missed.len(),
        places.len()
    );
    assert!(tried > 0 && missed.len() * 10 <= tried);
}

#[test]
fn gist_s_predicates() {
    check_share_in_first_five("corpus/gist/gistCore.ttl");
}

#[test]
fn brick_s_predicates() {
    check_share_in_first_five("corpus/brick/Brick.ttl");
}
