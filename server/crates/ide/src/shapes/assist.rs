//! What shapes tell completion and hover.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::Term;
use rdf_lsp_shapes::{Check, Shape};

use super::words::Words;
use crate::markdown::{message, shorten};
use crate::{Kind, Names};

const MOST_LINES: usize = 6;
const LONGEST_LINE: usize = 300;

/// The properties of the shapes that apply to a node, or with `predicate` the values that they list for it, which may
/// be literals. Each comes with whether it is asked for.
pub(crate) fn offers(
    snapshot: &Snapshot,
    subject: Option<Term>,
    types: &[Term],
    predicate: Option<Term>,
) -> Vec<(Term, bool)> {
    let Some(validation) = super::validation(snapshot) else {
        return Vec::new();
    };
    let shapes = validation.property_shapes(subject, types);
    let mut offers = Vec::new();
    for (shape, property) in shapes
        .into_iter()
        .filter_map(|shape| Some((shape, shape.predicate()?)))
    {
        let checks = || {
            shape
                .constraints
                .iter()
                .map(|constraint| (&constraint.check, constraint.source.object))
        };
        if predicate.is_none() && !checks().any(|(check, _)| *check == Check::MaxCount(0)) {
            let is_present = subject
                .is_some_and(|subject| validation.data().object(subject, property).is_some());
            offers.push((property, is_required(shape) && !is_present));
        }
        for (check, argument) in checks().filter(|_| predicate == Some(property)) {
            match check {
                Check::In(members, _) => {
                    offers.extend(members.iter().map(|&member| (member, true)))
                }
                Check::HasValue => offers.push((argument, true)),
                _ => {}
            }
        }
    }
    let required: rustc_hash::FxHashSet<Term> =
        offers.iter().filter(|it| it.1).map(|it| it.0).collect();
    let mut seen = rustc_hash::FxHashSet::default();
    offers
        .into_iter()
        .filter(|it| seen.insert(it.0))
        .map(|(term, _)| (term, required.contains(&term)))
        .collect()
}

/// In Markdown, what shapes demand of a node, of a class's instances or of a property; the required first.
pub(crate) fn hover_lines(names: &Names<'_>, term: Term) -> Vec<String> {
    let Some(words) = Words::of(names.snapshot()).filter(|words| words.validation.has_shapes())
    else {
        return Vec::new();
    };
    let kind = names.meaning.kind(term);
    let mut shapes = match kind {
        Some(Kind::Class) => words.validation.property_shapes(None, &[term]),
        Some(Kind::Shape) => words.validation.parts_of(term),
        Some(kind) if kind.is_property() => words.validation.shapes_with_path(term),
        _ => words.validation.property_shapes(Some(term), &[]),
    };
    shapes.retain(|shape| !shape.constraints.is_empty());
    // A property's shapes hold for different nodes, so a long list of them would mislead.
    if kind.is_some_and(Kind::is_property) && shapes.len() > MOST_LINES {
        return vec![format!("Constrained by {} shapes", shapes.len())];
    }
    let line = |shape: &Shape| {
        let text = format!(
            "Shape: `{}` takes {}",
            words.path(&shape.route.as_ref()?.path),
            words.demands(shape)
        );
        Some((!is_required(shape), message(&shorten(&text, LONGEST_LINE))))
    };
    let mut lines: Vec<(bool, String)> = shapes.into_iter().filter_map(line).collect();
    lines.sort();
    lines.dedup();
    let more =
        (lines.len() > MOST_LINES).then(|| format!("and {} more shapes", lines.len() - MOST_LINES));
    lines
        .into_iter()
        .take(MOST_LINES)
        .map(|line| line.1)
        .chain(more)
        .collect()
}

fn is_required(shape: &Shape) -> bool {
    shape
        .constraints
        .iter()
        .any(|constraint| matches!(constraint.check, Check::MinCount(1..) | Check::HasValue))
}
