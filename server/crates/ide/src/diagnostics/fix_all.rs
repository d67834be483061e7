//! All safe fixes at once, for the editor and for `check --fix`.

use std::collections::BTreeSet;

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{Finding, Span, TextEdit};
use rdf_lsp_syntax::{Document, TokenKind};

use super::safety::{Candidate, Checker, Verdict};

/// One fix can uncover another mistake, and overlapping fixes wait their turn. What is left after this many rounds is
/// reported like any other finding.
const ROUNDS: usize = 10;

/// The text once no safe fix is left, or `None` if there was none.
pub fn fixed_text(snapshot: &Snapshot) -> Option<String> {
    let mut latest = snapshot.clone();
    let mut fixed = None;
    for _ in 0..ROUNDS {
        let edits = fix_all(&latest);
        if edits.is_empty() {
            break;
        }
        let mut document = latest.document().clone();
        let text = TextEdit::apply_all(&document.rope().to_string(), &edits);
        document.set_text(&text);
        latest = latest.with_document(document);
        fixed = Some(text);
    }
    fixed
}

/// The edits of the safe fixes of the snapshot's text, in its order. They have been tried together, and the result
/// read. Of two fixes that overlap, the second is left for the next round.
///
/// It takes no findings from its caller and waits for no analysis, since either may be of an earlier text.
pub fn fix_all(snapshot: &Snapshot) -> Vec<TextEdit> {
    if !snapshot.holds_rdf() {
        return Vec::new();
    }
    let snapshot = snapshot.alone();
    let findings = super::of_text(&snapshot);
    let mut checker = Checker::new(snapshot.document());
    let mut candidates = without_overlaps(&findings);
    let mut accepted = Vec::new();
    if candidates.is_empty() || checker.check(&candidates) == Verdict::Safe {
        accepted = candidates;
    } else {
        drop_those_over_comments(snapshot.document(), &mut candidates);
        accept(&mut checker, &candidates, &mut accepted);
    }
    let mut edits: Vec<TextEdit> = accepted
        .iter()
        .flat_map(|candidate| candidate.fix.edits.clone())
        .collect();
    edits.sort_by_key(|edit| edit.span);
    edits
}

/// Adds those of `candidates` that pass the check together with `accepted`. Halving finds the few that do not.
fn accept<'a>(
    checker: &mut Checker,
    candidates: &[Candidate<'a>],
    accepted: &mut Vec<Candidate<'a>>,
) {
    if candidates.is_empty() {
        return;
    }
    match checker.check(&[accepted, candidates].concat()) {
        Verdict::Safe => accepted.extend(candidates),
        Verdict::Harmful if candidates.len() > 1 => {
            let (first, second) = candidates.split_at(candidates.len() / 2);
            accept(checker, first, accepted);
            accept(checker, second, accepted);
        }
        Verdict::Harmful | Verdict::Unchecked => {}
    }
}

/// These can be told without a trial, so that any number of them does not use up the checker's budget.
fn drop_those_over_comments(document: &Document, candidates: &mut Vec<Candidate<'_>>) {
    let mut comments = document.tokens(document.whole());
    comments.retain(|token| token.kind == TokenKind::Comment);
    let deletes_comment = |edit: &TextEdit| {
        let next =
            comments.get(comments.partition_point(|comment| comment.span.start < edit.span.start));
        edit.text.is_empty() && next.is_some_and(|comment| edit.span.contains(comment.span))
    };
    candidates.retain(|candidate| !candidate.fix.edits.iter().any(deletes_comment));
}

fn without_overlaps(findings: &[Finding]) -> Vec<Candidate<'_>> {
    let mut candidates = Vec::new();
    let mut taken = BTreeSet::<Span>::new();
    let mut insertions = BTreeSet::new();
    for finding in findings {
        let Some(fix) = finding.fixes.iter().find(|fix| fix.safe) else {
            continue;
        };
        let is_free = |edit: &TextEdit| {
            let before = taken.range(..Span::empty(edit.span.end)).next_back();
            before.is_none_or(|other| other.end <= edit.span.start) && !insertions.contains(edit)
        };
        if fix.edits.iter().all(is_free) {
            taken.extend(fix.edits.iter().map(|edit| edit.span));
            insertions.extend(fix.edits.iter().filter(|edit| edit.span.is_empty()));
            candidates.push(Candidate { finding, fix });
        }
    }
    candidates
}
