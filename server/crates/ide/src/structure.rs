//! Folding and selection, from the nesting of the text.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::Span;
use rdf_lsp_syntax::{DeclarationKind, Document, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fold {
    pub first_line: u32,
    pub last_line: u32,
    pub kind: FoldKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FoldKind {
    Comment,
    Prefixes,
    Region,
}

/// Editors ask after every edit, and keep no more than some thousands.
const MOST_FOLDS: usize = 10_000;
const MOST_BYTES: u32 = 4 << 20;
const STEP_BYTES: u32 = 64 << 10;

/// At most one fold for each first line, the longest, in order.
pub fn folds(snapshot: &Snapshot) -> Vec<Fold> {
    let document = snapshot.document();
    let fold = |span: Span, kind| {
        let first_line = document.line_of(span.start);
        let last_line = document.line_of(span.end.saturating_sub(1));
        Fold {
            first_line,
            last_line,
            kind,
        }
    };
    let declarations = document
        .declarations()
        .take(MOST_FOLDS)
        .filter(|it| it.kind != DeclarationKind::Opening);
    let trimmed = |span: Span| {
        let text = document.slice(span);
        Span::new(
            span.end - text.trim_start().len() as u32,
            span.start + text.trim_end().len() as u32,
        )
    };
    let mut folds = runs(declarations.map(|it| fold(trimmed(it.span), FoldKind::Prefixes)));
    let mut comments = Vec::new();
    let mut start = 0;
    while start < document.len().min(MOST_BYTES) && folds.len() < MOST_FOLDS {
        let end = document.unit_at(start + STEP_BYTES).end.max(start + 1);
        // Spans that only touch count as meeting, so the step is kept inside its units.
        let step = Span::new(start + u32::from(start > 0), end - 1).cover(Span::empty(end - 1));
        let regions = document
            .regions(step)
            .into_iter()
            .map(|region| fold(region, FoldKind::Region));
        folds.extend(regions.filter(|fold| fold.last_line > fold.first_line));
        let tokens = document.tokens(Span::new(start, end - 1)).into_iter();
        let alone = tokens.filter(|it| {
            it.kind == TokenKind::Comment
                && it.span.start >= start
                && starts_line(document, it.span)
        });
        comments.extend(alone.map(|token| fold(token.span, FoldKind::Comment)));
        start = end;
    }
    if start < document.len() {
        tracing::info!("folds are given for the first {start} bytes only");
    }
    folds.extend(runs(comments.into_iter()));
    folds.retain(|fold| fold.last_line > fold.first_line);
    folds.sort_by_key(|fold| {
        (
            fold.first_line,
            std::cmp::Reverse(fold.last_line),
            fold.kind,
        )
    });
    folds.dedup_by_key(|fold| fold.first_line);
    folds
}

/// The spans around `offset`, each inside the next, up to the whole text.
pub fn selection_ranges(snapshot: &Snapshot, offset: u32) -> Vec<Span> {
    let document = snapshot.document();
    let here = Span::empty(offset.min(document.len()));
    let mut spans = document.regions(here);
    spans.extend(document.tokens(here).into_iter().map(|token| token.span));
    spans.extend(
        document
            .mentions_in(here)
            .filter(crate::focus::is_written)
            .map(|mention| mention.span),
    );
    spans.retain(|span| span.contains(here) && !span.is_empty());
    spans.sort_by_key(|span| (span.end == here.end, span.len()));
    let innermost = spans.first().copied().unwrap_or(here);
    spans.sort_by_key(|span| span.len());
    let mut nested: Vec<Span> = Vec::new();
    for span in spans
        .into_iter()
        .chain([document.whole()])
        .filter(|span| span.contains(innermost))
    {
        if nested
            .last()
            .is_none_or(|&inner| span.contains(inner) && span != inner)
        {
            nested.push(span);
        }
    }
    nested
}

/// Joins the folds that are on adjacent lines.
fn runs(folds: impl Iterator<Item = Fold>) -> Vec<Fold> {
    let mut runs: Vec<Fold> = Vec::new();
    for fold in folds {
        match runs.last_mut() {
            Some(run) if fold.first_line <= run.last_line + 1 => {
                run.last_line = run.last_line.max(fold.last_line)
            }
            _ => runs.push(fold),
        }
    }
    runs
}

pub(crate) fn starts_line(document: &Document, span: Span) -> bool {
    let before = document
        .rope()
        .bytes_at(span.start as usize)
        .reversed()
        .find(|byte| !matches!(byte, b' ' | b'\t'));
    before.is_none_or(|byte| matches!(byte, b'\n' | b'\r'))
}
