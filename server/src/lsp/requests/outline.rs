//! Folding and selection.

use lsp_types::{FoldingRange, FoldingRangeKind, Position, SelectionRange};
use rdf_lsp_ide::{self as ide, FoldKind};
use rdf_lsp_model::Span;

use crate::lsp::view::View;

/// A selection is nested JSON, which clients read to a limited depth.
const MOST_SELECTIONS: usize = 60;

pub fn folds(view: &View) -> Option<Vec<FoldingRange>> {
    let folds = ide::folds(&view.snapshot)
        .into_iter()
        .map(|fold| FoldingRange {
            start_line: fold.first_line,
            end_line: fold.last_line,
            kind: match fold.kind {
                FoldKind::Comment => Some(FoldingRangeKind::Comment),
                FoldKind::Prefixes => Some(FoldingRangeKind::Imports),
                FoldKind::Region => None,
            },
            ..FoldingRange::default()
        });
    Some(folds.collect())
}

pub fn selections(view: &View, positions: &[Position]) -> Option<Vec<SelectionRange>> {
    let selection = |&position: &Position| {
        let offset = view.offset(position);
        let outermost_first = ide::selection_ranges(&view.snapshot, offset)
            .into_iter()
            .take(MOST_SELECTIONS)
            .rev();
        let within = |parent: Option<_>, span| SelectionRange {
            range: view.range(span),
            parent: parent.map(Box::new),
        };
        let innermost = outermost_first.fold(None, |parent, span| Some(within(parent, span)));
        innermost.unwrap_or_else(|| within(None, Span::empty(offset)))
    };
    Some(positions.iter().map(selection).collect())
}
