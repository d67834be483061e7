//! The formatter. It changes the white space between lexemes and comments, and nothing else.

mod layout;

use rdf_lsp_model::{Span, TextEdit};

use self::layout::{Gap, Layout};
use super::lexeme::Lexeme;
use super::lexer::comments_in;
use super::reader::Reader;
use crate::{Document, FormatOptions, Syntax};

const BYTE_ORDER_MARK: &str = "\u{feff}";

pub(super) fn format(
    document: &Document,
    syntax: Syntax,
    range: Span,
    options: &FormatOptions,
) -> Vec<TextEdit> {
    let has_errors = document.has_errors();
    let has_mark = document.slice(Span::new(0, BYTE_ORDER_MARK.len() as u32)) == BYTE_ORDER_MARK;
    let first = if has_mark {
        BYTE_ORDER_MARK.len() as u32
    } else {
        0
    };
    let mut spacer = Spacer::new(options, document.line_end());
    for (unit, environment) in document.units_in(range) {
        let text = document.slice(unit);
        let reader = Reader::all(&text, syntax, document.source(environment));
        if reader.is_repaired() || has_errors && document.is_damaged(unit.start) {
            continue;
        }
        spacer.offset = unit.start;
        let place = Place {
            is_first: unit.start == first,
            is_last: unit.end == document.len(),
            is_in_graph: environment.turtle().graph.is_some(),
            follows_error: has_errors && unit.start > first && document.is_damaged(unit.start - 1),
        };
        spacer.unit(&text, &reader.lexemes, place);
    }
    spacer.edits
}

/// The lexemes of `text`, laid out as a file of their own.
pub(super) fn laid_out(
    text: &str,
    lexemes: &[Lexeme],
    is_in_graph: bool,
    options: &FormatOptions,
) -> String {
    let mut spacer = Spacer::new(options, "\n");
    spacer.unit(
        text,
        lexemes,
        Place {
            is_first: true,
            is_last: true,
            is_in_graph,
            follows_error: false,
        },
    );
    TextEdit::apply_all(text, &spacer.edits)
}

#[derive(Clone, Copy)]
struct Place {
    is_first: bool,
    is_last: bool,
    is_in_graph: bool,
    /// Moving a unit to another line could change how the broken one before it reads.
    follows_error: bool,
}

/// Turns the gaps that the layout wants into edits.
struct Spacer<'a> {
    options: &'a FormatOptions,
    line_end: &'a str,
    /// That of the current unit.
    offset: u32,
    wanted: String,
    edits: Vec<TextEdit>,
}

impl<'a> Spacer<'a> {
    fn new(options: &'a FormatOptions, line_end: &'a str) -> Self {
        Self {
            options,
            line_end,
            offset: 0,
            wanted: String::new(),
            edits: Vec::new(),
        }
    }

    fn unit(&mut self, text: &str, lexemes: &[Lexeme], place: Place) {
        let mut layout = Layout::new(text, lexemes, place.is_in_graph, self.options);
        let mut end = 0;
        for (index, lexeme) in lexemes.iter().enumerate() {
            let gap = layout.gap_before(index);
            if index > 0 || !place.follows_error {
                self.gap(
                    text,
                    Span::new(end, lexeme.span.start),
                    gap,
                    index == 0 && place.is_first,
                    true,
                );
            }
            end = lexeme.span.end;
        }
        if place.is_last && !(place.follows_error && lexemes.is_empty()) {
            let gap = Gap::Line {
                indent: 0,
                comment_indent: 0,
                keeps_blank: true,
            };
            self.gap(
                text,
                Span::new(end, text.len() as u32),
                gap,
                lexemes.is_empty() && place.is_first,
                false,
            );
        }
    }

    /// A comment stays at the end of its line, or on a line of its own.
    fn gap(&mut self, text: &str, span: Span, gap: Gap, mut starts_file: bool, has_next: bool) {
        let Gap::Line {
            indent,
            comment_indent,
            keeps_blank,
        } = gap
        else {
            return self.space(text, span, 0, if gap == Gap::Space { " " } else { "" }, 1);
        };
        let options = self.options;
        let mut start = span.start;
        let breaks_in = |span: Span| {
            let between = &text[span.range()];
            between
                .matches('\n')
                .count()
                .max(between.matches('\r').count())
                .min(2)
        };
        for comment in comments_in(text, span) {
            let before = Span::new(start, comment.start);
            match breaks_in(before) {
                _ if starts_file => self.space(text, before, 0, "", 0),
                0 => self.space(text, before, 0, " ", 1),
                breaks => self.space(text, before, breaks, &options.indent, comment_indent),
            }
            start =
                comment.start + text[comment.range()].trim_end_matches([' ', '\t']).len() as u32;
            starts_file = false;
        }
        let rest = Span::new(start, span.end);
        let may_be_blank = has_next && (keeps_blank || start > span.start);
        let breaks = if may_be_blank {
            breaks_in(rest).max(1)
        } else {
            1
        };
        self.space(
            text,
            rest,
            if starts_file { 0 } else { breaks },
            &options.indent,
            indent,
        );
    }

    fn space(&mut self, text: &str, span: Span, breaks: usize, filler: &str, times: usize) {
        self.wanted.clear();
        self.wanted.extend(
            std::iter::repeat_n(self.line_end, breaks).chain(std::iter::repeat_n(filler, times)),
        );
        if text[span.range()] != self.wanted {
            self.edits
                .push(TextEdit::replace(span.shifted(self.offset), &self.wanted));
        }
    }
}
