//! Comments that silence codes: `rdf-lsp: ignore CODE…` for a statement, and `rdf-lsp: ignore-file CODE…` for a file.

use rdf_lsp_model::{Code, Finding, Span};
use rdf_lsp_syntax::{Document, TokenKind};
use rustc_hash::FxHashMap;

const MARK: &str = "rdf-lsp:";
/// A comment for the whole file stands this near its start, so that no key costs a search of all the text.
const HEAD_BYTES: u32 = 64 << 10;

pub(super) struct Silencing<'a> {
    document: &'a Document,
    of_file: Option<Vec<Code>>,
    of_units: FxHashMap<Span, Vec<Comment>>,
}

struct Comment {
    span: Span,
    is_for_file: bool,
    /// Whether it follows something else on its line, to which line it then applies.
    is_trailing: bool,
    codes: Vec<Code>,
}

impl<'a> Silencing<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self { document, of_file: None, of_units: FxHashMap::default() }
    }

    pub fn silences(&mut self, finding: &Finding) -> bool {
        let document = self.document;
        let of_file = self.of_file.get_or_insert_with(|| {
            let comments = comments(document, Span::new(0, HEAD_BYTES)).into_iter();
            comments.filter(|comment| comment.is_for_file).flat_map(|comment| comment.codes).collect()
        });
        if of_file.contains(&finding.code) {
            return true;
        }
        let unit = document.unit_at(finding.span.start);
        let last_line = document.line_span(document.line_of(unit.end.saturating_sub(1)));
        // A comment after the statement's end belongs to the next unit. On a very long line it is not looked for.
        let reach = Span::new(unit.start, last_line.end.clamp(unit.end, unit.end.saturating_add(1024)));
        let comments = self.of_units.entry(unit).or_insert_with(|| comments(document, reach));
        comments.iter().filter(|comment| !comment.is_for_file && comment.codes.contains(&finding.code)).any(|comment| {
            let line = document.line_of(comment.span.start);
            if comment.is_trailing {
                let is_at_end = comment.span.start >= unit.end;
                is_at_end || (document.line_of(finding.span.start)..=document.line_of(finding.span.end)).contains(&line)
            } else {
                comment.span.end <= finding.span.start
            }
        })
    }
}

fn comments(document: &Document, span: Span) -> Vec<Comment> {
    let text = document.slice(span);
    let mut marks = text.match_indices(MARK).map(|(at, _)| span.start + at as u32).peekable();
    let Some(&first) = marks.peek() else { return Vec::new() };
    let marks: Vec<u32> = marks.collect();
    let tokens = document.tokens(Span::new(first, marks[marks.len() - 1]));
    let is_marked =
        |span: Span| marks.get(marks.partition_point(|&at| at < span.start)).is_some_and(|&at| at < span.end);
    let marked = tokens.into_iter().filter(|token| token.kind == TokenKind::Comment && is_marked(token.span));
    marked.filter_map(|token| read(document, token.span)).collect()
}

fn read(document: &Document, span: Span) -> Option<Comment> {
    let text = document.slice(span);
    let directive = text.split_once(MARK)?.1.trim_end_matches("-->");
    let mut words = directive.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
    let is_for_file = match words.next()? {
        "ignore" => false,
        "ignore-file" => true,
        _ => return None,
    };
    let line = document.line_span(document.line_of(span.start));
    let is_trailing = !document.slice(Span::new(line.start, span.start)).trim().is_empty();
    Some(Comment { span, is_for_file, is_trailing, codes: words.map_while(Code::from_name).collect() })
}
