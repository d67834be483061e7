//! Keeps findings on their text while it is edited, until inference replaces them.

use rdf_lsp_model::{FileId, Finding, Span, TextEdit};

/// A finding goes with its text. Its fixes are dropped: an edit anywhere can make them wrong, as deleting the first
/// copy of a triple does to the fix that removes the second.
pub fn follow(findings: &mut Vec<Finding>, file: FileId, edit: &TextEdit) {
    findings.retain_mut(|finding| {
        let is_deleted = !finding.span.is_empty() && edit.span.contains(finding.span);
        finding.fixes.clear();
        let related = finding
            .related
            .iter_mut()
            .filter(|it| it.place.file == file)
            .map(|it| &mut it.place.span);
        for span in related.chain([&mut finding.span]) {
            *span = moved(*span, edit);
        }
        !is_deleted
    });
}

/// Text that is typed at either end stays outside.
fn moved(span: Span, edit: &TextEdit) -> Span {
    let new_end = edit.span.start + edit.text.len() as u32;
    let shifted = |offset: u32| offset.max(edit.span.end) - edit.span.end + new_end;
    let start = if span.start < edit.span.start {
        span.start
    } else {
        shifted(span.start)
    };
    let end = if span.end <= edit.span.end {
        span.end.min(edit.span.start)
    } else {
        shifted(span.end)
    };
    Span::new(start, end.max(start))
}

#[cfg(test)]
mod tests {
    use rdf_lsp_model::{Code, Fix};

    use super::*;

    #[test]
    fn a_finding_stays_on_its_text() {
        let span = Span::new(10, 20);
        let finding = Finding::new(Code::Inconsistency, span, "")
            .with_fix(Fix::safe("", [TextEdit::delete(span)]));
        for (replaced, text, expected) in [
            (0..5, "x", Some(6..16)),
            (25..26, "", Some(10..20)),
            (10..10, "xx", Some(12..22)),
            (20..20, "xx", Some(10..20)),
            (12..14, "x", Some(10..19)),
            (5..15, "x", Some(6..11)),
            (15..25, "x", Some(10..15)),
            (10..20, "x", None),
        ] {
            let mut findings = vec![finding.clone()];
            follow(
                &mut findings,
                FileId(0),
                &TextEdit::replace(replaced.into(), text),
            );
            assert_eq!(findings.first().map(|it| it.span.range()), expected);
            assert!(findings.iter().all(|it| it.fixes.is_empty()));
        }
    }
}
