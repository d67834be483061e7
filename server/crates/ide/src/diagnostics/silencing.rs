//! Comments that silence codes: `rdf-lsp: ignore CODE…` for a statement, and `rdf-lsp: ignore-file CODE…` for a file.

use std::collections::BTreeSet;

use rdf_lsp_model::{Code, Finding, Span};
use rdf_lsp_syntax::{Document, TokenKind};
use rustc_hash::FxHashMap;

use super::reference::code_named;
use crate::structure::starts_line;

const MARK: &str = "rdf-lsp:";
/// A comment for the whole file stands this near its start, so that no key costs a search of all the text.
const HEAD_BYTES: u32 = 64 << 10;

pub(super) struct Silencing<'a> {
    document: &'a Document,
    of_file: Option<Vec<Code>>,
    of_units: FxHashMap<Span, Silenced>,
}

/// What is silenced in one statement.
#[derive(Default)]
struct Silenced {
    /// Each code from an offset on.
    onwards: FxHashMap<Code, u32>,
    lines: BTreeSet<(Code, u32)>,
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
        Self {
            document,
            of_file: None,
            of_units: FxHashMap::default(),
        }
    }

    pub fn silences(&mut self, finding: &Finding) -> bool {
        let document = self.document;
        let of_file = self.of_file.get_or_insert_with(|| {
            let comments = comments(document, Span::new(0, HEAD_BYTES)).into_iter();
            comments
                .filter(|comment| comment.is_for_file)
                .flat_map(|comment| comment.codes)
                .collect()
        });
        if of_file.contains(&finding.code) {
            return true;
        }
        let unit = document.unit_at(finding.span.start);
        let last_line = document.line_span(document.line_of(unit.end.saturating_sub(1)));
        // A comment after the statement's end belongs to the next unit. On a very long line it is not looked for.
        let reach = Span::new(
            unit.start,
            last_line.end.clamp(unit.end, unit.end.saturating_add(1024)),
        );
        let silenced = self
            .of_units
            .entry(unit)
            .or_insert_with(|| Silenced::of(document, unit, reach));
        let on_line = |offset| (finding.code, document.line_of(offset));
        silenced
            .onwards
            .get(&finding.code)
            .is_some_and(|&start| start <= finding.span.start)
            || !silenced.lines.is_empty()
                && silenced
                    .lines
                    .range(on_line(finding.span.start)..=on_line(finding.span.end))
                    .next()
                    .is_some()
    }
}

impl Silenced {
    fn of(document: &Document, unit: Span, reach: Span) -> Self {
        let mut silenced = Self::default();
        for Comment {
            span,
            is_trailing,
            codes,
            ..
        } in comments(document, reach)
            .into_iter()
            .filter(|it| !it.is_for_file)
        {
            for code in codes {
                match (is_trailing, span.start >= unit.end) {
                    (true, true) => _ = silenced.onwards.insert(code, 0),
                    (true, false) => {
                        _ = silenced.lines.insert((code, document.line_of(span.start)))
                    }
                    (false, _) => _ = silenced.onwards.entry(code).or_insert(span.end),
                }
            }
        }
        silenced
    }
}

fn comments(document: &Document, span: Span) -> Vec<Comment> {
    let text = document.slice(span);
    let mut marks = text
        .match_indices(MARK)
        .map(|(at, _)| span.start + at as u32)
        .peekable();
    let Some(&first) = marks.peek() else {
        return Vec::new();
    };
    let marks: Vec<u32> = marks.collect();
    let tokens = document.tokens(Span::new(first, marks[marks.len() - 1]));
    let is_marked = |span: Span| {
        marks
            .get(marks.partition_point(|&at| at < span.start))
            .is_some_and(|&at| at < span.end)
    };
    let marked = tokens
        .into_iter()
        .filter(|token| token.kind == TokenKind::Comment && is_marked(token.span));
    marked
        .filter_map(|token| read(document, token.span))
        .collect()
}

fn read(document: &Document, span: Span) -> Option<Comment> {
    let text = document.slice(span);
    let directive = text.split_once(MARK)?.1;
    let comment_end = document.syntax()?.notation().comment_end;
    let directive = directive.strip_suffix(comment_end).unwrap_or(directive);
    let mut words = directive
        .split(|c: char| c.is_whitespace() || c == ',')
        .filter(|word| !word.is_empty());
    let is_for_file = match words.next()? {
        "ignore" => false,
        "ignore-file" => true,
        _ => return None,
    };
    let is_trailing = !starts_line(document, span);
    Some(Comment {
        span,
        is_for_file,
        is_trailing,
        codes: words.map_while(code_named).collect(),
    })
}
