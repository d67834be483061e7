//! Formatting, with the proof that it changed layout alone.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{Span, TextEdit};
use rdf_lsp_syntax::{Document, Syntax};

use crate::trial::Trial;

pub struct Formatted {
    pub edits: Vec<TextEdit>,
    pub text: String,
}

#[derive(Debug, thiserror::Error)]
#[error(
    "formatting would change more than layout, so nothing was changed; this is a fault of rdf-lsp"
)]
pub struct WouldChangeMeaning;

/// The whole file. The result is read again and compared before it is handed out.
pub fn whole(snapshot: &Snapshot) -> Result<Formatted, WouldChangeMeaning> {
    let mut document = snapshot.document().clone();
    document.settle();
    let edits = document.format(document.whole(), &snapshot.config().format);
    let old = document.rope().to_string();
    let text = TextEdit::apply_all(&old, &edits);
    let visible = |text: &str| text.split_ascii_whitespace().collect::<String>();
    let is_layout = edits
        .iter()
        .all(|edit| visible(&old[edit.span.range()]) == visible(&edit.text));
    let reread = || Document::new(document.terms().clone(), document.options().clone(), &text);
    if edits.is_empty() || is_layout && document.says_the_same_as(&reread()) {
        Ok(Formatted { edits, text })
    } else {
        Err(WouldChangeMeaning)
    }
}

/// The statements that meet `range`.
pub fn within(snapshot: &Snapshot, range: Span) -> Vec<TextEdit> {
    let document = snapshot.document();
    // Until then, text that an opened string has swallowed may still look like statements.
    if !document.is_settled() {
        return Vec::new();
    }
    checked(document, document.format(range, &snapshot.config().format))
}

/// `edits`, or none if their result says something else.
fn checked(document: &Document, edits: Vec<TextEdit>) -> Vec<TextEdit> {
    if Trial::new(document, &edits).is_some_and(|trial| trial.only_respells()) {
        edits
    } else {
        Vec::new()
    }
}

/// The keys that [`on_type`] answers, in any syntax.
pub fn triggers() -> Vec<&'static str> {
    let mut keys = vec!["\n"];
    for syntax in Syntax::ALL {
        let key = syntax.notation().statement_end;
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    keys
}

/// Lays out a statement when its last character is typed, and indents a line that continues one. Text past the cursor stays.
pub fn on_type(snapshot: &Snapshot, offset: u32, typed: &str) -> Vec<TextEdit> {
    let document = snapshot.document();
    if typed == "\n" {
        return indent(snapshot, offset).into_iter().collect();
    }
    let Some(last) = offset.checked_sub(1) else {
        return Vec::new();
    };
    let unit = document.unit_at(last);
    if !document.ends_statement(last, typed)
        || !document
            .slice(Span::new(offset, unit.end))
            .trim()
            .is_empty()
    {
        return Vec::new();
    }
    let mut edits = within(snapshot, Span::empty(last));
    edits.retain(|edit| edit.span.start >= unit.start && edit.span.end < offset);
    checked(document, edits)
}

fn indent(snapshot: &Snapshot, offset: u32) -> Option<TextEdit> {
    let document = snapshot.document();
    let line = document.line_of(offset);
    let starts_line = document.line_span(line).start == offset;
    let is_in_code = || document.cursor(offset).is_some();
    (starts_line && document.indents_after(line.checked_sub(1)?) && is_in_code())
        .then(|| TextEdit::insert(offset, &snapshot.config().format.indent))
}

#[cfg(test)]
mod tests {
    use rdf_lsp_fixture::Fixture;

    use super::*;

    fn typed(text: &str, key: &str) -> String {
        let fixture = Fixture::new(text);
        let edits = on_type(&fixture.snapshot, fixture.offset, key);
        TextEdit::apply_all(&fixture.snapshot.document().rope().to_string(), &edits)
    }

    #[test]
    fn a_dot_lays_out_only_a_statement_that_it_surely_ends() {
        assert_eq!(
            typed("<a>  <b> 1 .$0\n<c>  <d> 2 .\n", "."),
            "<a> <b> 1 .\n<c>  <d> 2 .\n"
        );
        assert_eq!(typed("<a>  <b> 1.$0\n", "."), "<a>  <b> 1.\n");
        assert_eq!(typed("<a>  <b> 'x .$0' .\n", "."), "<a>  <b> 'x .' .\n");
    }

    #[test]
    fn the_line_after_a_semicolon_is_indented_outside_strings() {
        assert_eq!(typed("<a> <b> 1 ;\n$0", "\n"), "<a> <b> 1 ;\n    ");
        assert_eq!(
            typed("<a> <b> '''1 ;\n$0''' .", "\n"),
            "<a> <b> '''1 ;\n''' ."
        );
    }
}
