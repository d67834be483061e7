//! The literals that a shape lists.

use super::fit::Expectation;
use super::{Completion, CompletionKind, Place};

const MOST_VALUES: usize = 100;

pub(super) fn literals(place: &Place<'_>, expected: &Expectation<'_>) -> Vec<Completion> {
    let document = place.names.snapshot().document();
    let listed = place
        .names
        .meaning
        .sorted(expected.from_shapes.keys().copied().collect());
    let typed = place.typed.to_lowercase();
    let is_begun = |text: &String| {
        text.trim_start_matches('"')
            .to_lowercase()
            .starts_with(&typed)
    };
    let texts = listed
        .into_iter()
        .filter_map(|term| document.literal(term, place.offset))
        .filter(is_begun)
        .take(MOST_VALUES);
    texts
        .map(|text| Completion::new(CompletionKind::Value, text, "listed by a shape"))
        .collect()
}
