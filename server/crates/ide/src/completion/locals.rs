//! The names that hold only in one file or rule: blank node labels and variables.

use std::collections::BTreeSet;

use rdf_lsp_model::Span;
use rdf_lsp_syntax::{Spelling, Syntax};

use super::{Completion, CompletionKind, Completions, Place};

const NEARBY_BYTES: u32 = 64 << 10;
const MOST_NAMES: usize = 100;

/// `None` unless such a name is begun.
pub(super) fn locals(place: &Place<'_>) -> Option<Completions> {
    let document = place.names.snapshot().document();
    let mut span = place.cursor.span;
    let has_variables = document.syntax().is_some_and(Syntax::has_rules);
    // A question mark alone is no word yet.
    if has_variables
        && span.start > 0
        && document.slice(Span::new(span.start - 1, span.start)) == "?"
    {
        span.start -= 1;
    }
    let typed = document.slice(Span::new(span.start, place.offset.max(span.start)));
    let (spelling, detail, within) =
        if has_variables && typed.starts_with(Spelling::Variable.delimiters().0) {
            (Spelling::Variable, "variable", document.unit_at(span.start))
        } else if typed.starts_with(Spelling::BlankLabel.delimiters().0) {
            let nearby = Span::new(
                span.start.saturating_sub(NEARBY_BYTES),
                span.end.saturating_add(NEARBY_BYTES),
            );
            (Spelling::BlankLabel, "blank node", nearby)
        } else {
            return None;
        };
    let others = document
        .mentions_in(within)
        .filter(|it| it.spelling == spelling && it.span.start != span.start);
    let names: BTreeSet<_> = others
        .map(|it| document.slice(it.span))
        .filter(|it| it.starts_with(&*typed))
        .collect();
    let item = |name: &str| Completion {
        filter_text: name.into(),
        ..Completion::new(CompletionKind::Value, name, detail)
    };
    Some(Completions {
        span,
        items: names
            .iter()
            .take(MOST_NAMES)
            .map(|name| item(name))
            .collect(),
    })
}
