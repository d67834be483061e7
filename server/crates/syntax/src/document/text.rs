//! A document's text, and the services of its syntax on that text.

use std::borrow::Cow;

use rdf_lsp_model::{Quad, Span, TextEdit};
use ropey::Rope;

use super::Document;
use crate::{Cursor, Environment, FormatOptions, Token};

impl Document {
    pub fn rope(&self) -> &Rope {
        &self.text
    }

    pub fn len(&self) -> u32 {
        self.text.len_bytes() as u32
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn whole(&self) -> Span {
        Span::new(0, self.len())
    }

    /// The text of `span`, as far as it lies in the document.
    pub fn slice(&self, span: Span) -> Cow<'_, str> {
        self.text.byte_slice(self.clamp(span).range()).into()
    }

    /// `span` moved into the text and back onto character boundaries.
    pub fn clamp(&self, span: Span) -> Span {
        let floor = |offset: u32| {
            let offset = offset.min(self.len()) as usize;
            let (chunk, start, ..) = self.text.chunk_at_byte(offset);
            (start + chunk.floor_char_boundary(offset - start)) as u32
        };
        let start = floor(span.start);
        Span::new(start, floor(span.end).max(start))
    }

    /// The line of `offset`, from 0. Lines end at LF, CRLF and CR.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.text.byte_to_line(offset.min(self.len()) as usize) as u32
    }

    /// A line without its line end. Past the last line it is empty.
    pub fn line_span(&self, line: u32) -> Span {
        let start_of = |line: usize| self.text.line_to_byte(line.min(self.text.len_lines()));
        let start = start_of(line as usize);
        let mut end = start_of(line as usize + 1);
        while end > start && matches!(self.text.byte(end - 1), b'\n' | b'\r') {
            end -= 1;
        }
        (start..end).into()
    }

    /// The line end that the file uses first.
    pub fn line_end(&self) -> &'static str {
        let end = self.line_span(0).end as usize;
        match (self.text.get_byte(end), self.text.get_byte(end + 1)) {
            (Some(b'\r'), Some(b'\n')) => "\r\n",
            (Some(b'\r'), _) => "\r",
            _ => "\n",
        }
    }

    /// The top-level statement at `offset`, with the comments and space before it. At the end of the text, the last.
    pub fn unit_at(&self, offset: u32) -> Span {
        let inside = offset.saturating_add(1).min(self.len());
        let Some(placed) = self.blocks.ending_from(inside).next() else {
            return Span::empty(offset);
        };
        let ends = &placed.block().unit_ends;
        let index = ends.partition_point(|end| placed.start + end < inside);
        let start = index.checked_sub(1).map_or(0, |before| ends[before]);
        Span::new(
            start,
            ends.get(index).copied().unwrap_or(placed.block().len),
        )
        .shifted(placed.start)
    }

    /// The units that meet `span`, each with what holds for it.
    pub fn units_in(&self, span: Span) -> impl Iterator<Item = (Span, &Environment)> {
        self.blocks_meeting(span).flat_map(move |placed| {
            let units = placed
                .block()
                .units(placed.start)
                .filter(move |unit| unit.meets(span));
            units.map(move |unit| (unit, &*placed.entry.environment))
        })
    }

    /// The comments, keywords, prefixes and the like that meet `span`.
    pub fn tokens(&self, span: Span) -> Vec<Token> {
        let Some(language) = self.language() else {
            return Vec::new();
        };
        let mut tokens = Vec::new();
        for (unit, environment) in self.units_in(span) {
            for mut token in language.tokens(&self.slice(unit), self.source(environment)) {
                token.span = token.span.shifted(unit.start);
                if token.span.meets(span) {
                    tokens.push(token);
                }
            }
        }
        tokens
    }

    /// What can be typed at `offset`; `None` in a comment or a string.
    pub fn cursor(&self, offset: u32) -> Option<Cursor> {
        self.syntax()?
            .editing()
            .cursor(self, self.clamp(Span::empty(offset)).start)
    }

    /// The edit that declares a prefix for use at `offset`, in the file's own style.
    pub fn declare_prefix(&self, name: &str, namespace: &str, offset: u32) -> Option<TextEdit> {
        self.syntax()?
            .editing()
            .declare_prefix(self, name, namespace, offset)
    }

    /// The edit that states one more triple of IRIs or literals, after the unit at `offset`.
    pub fn add_statement(&self, quad: Quad, offset: u32) -> Option<TextEdit> {
        self.syntax()?.editing().add_statement(self, quad, offset)
    }

    /// Small edits of white space that lay out the units which meet `range`. Units with an error stay as they are.
    pub fn format(&self, range: Span, options: &FormatOptions) -> Vec<TextEdit> {
        self.syntax().map_or_else(Vec::new, |syntax| {
            syntax.editing().format(self, range, options)
        })
    }
}
