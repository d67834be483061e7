use std::collections::BTreeSet;

use rdf_lsp_model::{Finding, Span, TextEdit};

/// The edits of the safe fixes of `findings`, in the order of the text. Of two fixes that overlap, the second is left
/// for the next round.
pub fn fix_all(findings: &[Finding]) -> Vec<TextEdit> {
    let (mut edits, mut taken) = (Vec::<TextEdit>::new(), BTreeSet::<Span>::new());
    let mut insertions = BTreeSet::new();
    for fix in findings.iter().filter_map(|finding| finding.fixes.iter().find(|fix| fix.safe)) {
        let is_free = |edit: &TextEdit| {
            let before = taken.range(..Span::empty(edit.span.end)).next_back();
            before.is_none_or(|other| other.end <= edit.span.start) && !insertions.contains(edit)
        };
        if fix.edits.iter().all(is_free) {
            taken.extend(fix.edits.iter().map(|edit| edit.span));
            insertions.extend(fix.edits.iter().filter(|edit| edit.span.is_empty()).cloned());
            edits.extend(fix.edits.iter().cloned());
        }
    }
    edits.sort_by_key(|edit| edit.span);
    edits
}
