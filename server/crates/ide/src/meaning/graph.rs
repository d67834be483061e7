//! The asserted triples as of the latest text, without waiting for the analysis.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{Graph, Span, Triple};
use rdf_lsp_syntax::{Document, Role};
use rustc_hash::FxHashSet;

/// How far around the cursor a file is read while it has no analysis.
const REACH_BYTES: u32 = 128 << 10;
const MOST_TRIPLES: usize = 20_000;
/// Each removal is checked against all files in scope.
const MOST_CHECKED_REMOVALS: usize = 32;

pub(super) fn latest(snapshot: &Snapshot, focus: u32) -> Graph {
    let document = snapshot.document();
    let Some(analysis) = snapshot.analysis() else {
        return nearby(document, focus);
    };
    let mut graph = analysis.closure().asserted().clone();
    if document.is_same(analysis.document()) {
        return graph;
    }
    let changes = document.changes_since(analysis.document());
    if changes.added.len() + changes.removed.len() > MOST_TRIPLES {
        graph.extend(nearby(document, focus).iter());
        return graph;
    }
    let added: FxHashSet<Triple> = changes.added.into_iter().collect();
    let is_gone = |triple: &Triple| !triple.subject.is_blank() && !added.contains(triple);
    let removed: Vec<Triple> = changes.removed.iter().copied().filter(is_gone).collect();
    for &triple in &removed {
        if removed.len() > MOST_CHECKED_REMOVALS || snapshot.places_of(triple).is_empty() {
            graph.remove(triple);
        }
    }
    for triple in changes
        .removed
        .into_iter()
        .filter(|it| it.subject.is_blank() && !added.contains(it))
    {
        graph.remove(triple);
    }
    graph.extend(added);
    graph
}

/// The statements around `focus`, and those that describe the term there.
fn nearby(document: &Document, focus: u32) -> Graph {
    let mut spans = vec![Span::new(
        focus.saturating_sub(REACH_BYTES),
        focus.saturating_add(REACH_BYTES),
    )];
    if let Some(mention) = document.mention_at(focus) {
        let uses = document.mentions_of(mention.term).take(MOST_TRIPLES);
        spans.extend(
            uses.filter(|it| it.is(Role::Subject))
                .take(50)
                .map(|it| it.span),
        );
    }
    let statements = spans
        .into_iter()
        .flat_map(|span| document.statements_near(span).take(MOST_TRIPLES));
    statements
        .filter(|it| !it.is_quoted)
        .map(|it| it.triple())
        .take(2 * MOST_TRIPLES)
        .collect()
}
