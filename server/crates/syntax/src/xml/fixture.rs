//! What the tests of both dialects ask of a text.

use rdf_lsp_model::{Span, TextEdit};

use crate::{Cursor, Document, FormatOptions, Syntax};

pub fn read(syntax: Syntax, text: &str) -> Document {
    Document::parse(&Default::default(), syntax, "http://e.test/doc", text)
}

pub fn formatted(document: &Document) -> String {
    TextEdit::apply_all(
        &document.slice(document.whole()),
        &document.format(document.whole(), &FormatOptions::default()),
    )
}

/// The triples in the order of reading, each IRI cut down to its last word and each blank node to `_`.
pub fn triples(document: &Document) -> Vec<String> {
    let word = |term| match document.terms().as_iri(term) {
        Some(iri) => iri.rsplit(['#', '/']).next().unwrap().into(),
        None if term.is_blank() => "_".into(),
        None => document.terms().show(term),
    };
    document
        .triples()
        .map(|triple| triple.terms().map(word).join(" "))
        .collect()
}

/// The cursor at `|`, and the document without that mark.
pub fn cursor(syntax: Syntax, marked: &str) -> (Option<Cursor>, Document) {
    let document = read(syntax, &marked.replace('|', ""));
    (document.cursor(marked.find('|').unwrap() as u32), document)
}

/// Checks each mistake, given as its text with the place to report between `«` and `»`, and a part of its message.
/// It must give that one finding, cost `file` none of its own triples, and be mended by each of its fixes.
pub fn assert_mistakes(
    syntax: Syntax,
    file: fn(&str) -> String,
    needs_fix: bool,
    mistakes: &[(&str, &str)],
) {
    let kept = triples(&read(syntax, &file("")));
    let fault = |&(marked, message): &(&str, &str)| {
        let marked = file(marked);
        let span =
            Span::from(marked.find('«').unwrap()..marked.find('»').unwrap() - '«'.len_utf8());
        let text = marked.replace(['«', '»'], "");
        let document = read(syntax, &text);
        let findings = document.findings();
        let found = triples(&document);
        let shown: Vec<_> = findings
            .iter()
            .map(|it| format!("«{}» {}", &text[it.span.range()], it.message))
            .collect();
        let [finding] = &findings[..] else {
            return Some(format!("{shown:?}"));
        };
        if finding.span != span
            || !finding.message.contains(message)
            || (needs_fix && finding.fixes.is_empty())
        {
            return Some(format!("{shown:?} with {} fixes", finding.fixes.len()));
        } else if let Some(lost) = kept.iter().find(|triple| !found.contains(triple)) {
            return Some(format!("`{lost}` is lost"));
        }
        finding.fixes.iter().find_map(|fix| {
            let left = read(syntax, &TextEdit::apply_all(&text, &fix.edits)).findings();
            left.first()
                .map(|left| format!("`{}` leaves: {}", fix.title, left.message))
        })
    };
    let faults: Vec<_> = mistakes
        .iter()
        .filter_map(|it| Some(format!("{}\n    {}", it.0, fault(it)?)))
        .collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
