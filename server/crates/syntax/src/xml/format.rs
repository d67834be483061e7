//! The formatter. It changes only white space between attributes, and between elements where that is no text.

use rdf_lsp_model::{Span, TextEdit};
use unicode_width::UnicodeWidthStr;

use super::block::{Frame, frame};
use super::doctype::{self, Entry};
use super::lexer::{Kind, Lexer};
use super::names::{is_blank, is_space};
use super::printer::{CONTINUATION_LEVELS, MOST_LEVELS, fits_line};
use super::recover::recover;
use super::tree::{Element, Part, Parts, Tree};
use super::{ContentModel, Dialect, Phase};
use crate::{Document, Environment, FormatOptions};

pub(super) fn format<D: Dialect>(
    document: &Document,
    range: Span,
    options: &FormatOptions,
) -> Vec<TextEdit> {
    let mut edits = Vec::new();
    let line_end = document.line_end();
    for (unit, environment) in document.units_in(range) {
        let is_only_touched =
            !range.is_empty() && (unit.end == range.start || unit.start == range.end);
        if !is_only_touched && !document.is_damaged(unit.start) {
            let text = &*document.slice(unit);
            let wanted = String::new();
            let mut formatter = Formatter {
                text,
                start: unit.start,
                options,
                line_end,
                edits: &mut edits,
                wanted,
            };
            formatter.unit::<D>(document, environment, unit.end == document.len());
        }
    }
    edits
}

struct Formatter<'a> {
    text: &'a str,
    /// Of the unit in the file.
    start: u32,
    options: &'a FormatOptions,
    line_end: &'a str,
    edits: &'a mut Vec<TextEdit>,
    wanted: String,
}

impl Formatter<'_> {
    fn unit<D: Dialect>(&mut self, document: &Document, environment: &Environment, is_last: bool) {
        let whole = Span::from(0..self.text.len());
        let frame = frame::<D>(self.text, whole, environment);
        let body = match &frame {
            Some(Frame::Doctype(it) | Frame::RootStart(it) | Frame::RootEnd(it)) => {
                Span::new(0, it.span.start)
            }
            None => whole,
        };
        let tree = recover::<D>(self.text, body, document.options());
        if !tree.problems.is_empty() || !self.has_no_text(tree.parts(body)) {
            return;
        }
        let depth = usize::from(environment.xml().phase == Phase::Inside);
        let is_first = environment.xml().phase == Phase::Start;
        let gap = self.parts::<D>(tree.parts(body), body, depth, ContentModel::Nodes, is_first);
        let is_first = is_first && gap.start == 0;
        if frame.is_none() {
            if is_last {
                self.set(gap, if is_first { "" } else { self.line_end });
            }
            return;
        } else if is_first {
            self.set(gap, "");
        } else {
            self.break_line(gap, 0, true);
        }
        let mut lexer = Lexer::new(self.text, body.end as usize);
        match lexer.next() {
            Some(piece) if piece.kind == Kind::Doctype => {
                self.doctype(doctype::read(&mut lexer, piece).entries, piece.span)
            }
            Some(piece) if piece.kind == Kind::End => {
                self.set(Span::new(piece.name.end, piece.span.end - 1), "")
            }
            Some(piece) => {
                let mut root = Tree::empty(self.text);
                root.push(piece.kind, piece.span, piece.name, &lexer.attributes);
                self.start_tag(root.element(0), 0);
            }
            None => {}
        }
        if is_last {
            self.set(Span::empty(whole.end), self.line_end);
        }
    }

    fn has_no_text(&self, mut parts: Parts<'_>) -> bool {
        parts.all(|part| match part {
            Part::Text(span) => is_blank(&self.text[span.range()]),
            Part::Other(item) => item.kind != Kind::CData,
            Part::Element(_) => true,
        })
    }

    /// Lays out siblings that fill `within`, and returns the space after the last.
    fn parts<D: Dialect>(
        &mut self,
        parts: Parts<'_>,
        within: Span,
        depth: usize,
        holds: ContentModel,
        is_first: bool,
    ) -> Span {
        let mut done = within.start;
        for part in parts {
            let item = match part {
                Part::Text(_) => continue,
                Part::Element(element) => element.item(),
                Part::Other(item) => item,
            };
            let gap = Span::new(done, item.span.start);
            if is_first && done == 0 {
                self.set(gap, "");
            } else {
                self.before(
                    gap,
                    item.kind,
                    depth,
                    done > within.start || within.start == 0,
                );
            }
            if let Part::Element(element) = part {
                self.element::<D>(element, depth, D::holds(holds, element.tag()));
            }
            done = item.span.end;
        }
        Span::new(done, within.end)
    }

    fn element<D: Dialect>(&mut self, element: Element<'_>, depth: usize, holds: ContentModel) {
        self.start_tag(element, depth);
        let item = element.item();
        let holds_elements = match holds {
            ContentModel::Nodes | ContentModel::Properties => true,
            ContentModel::Value => element.children().next().is_some(),
            ContentModel::Nothing | ContentModel::Anything => false,
        };
        if holds_elements && self.has_no_text(element.parts()) {
            let gap = self.parts::<D>(element.parts(), item.content, depth + 1, holds, false);
            if element.is_leaf() {
                self.set(gap, "")
            } else {
                self.break_line(gap, depth, false)
            }
        }
        if let Some(name) = item.end_name {
            self.set(Span::new(name.end, item.span.end - 1), "");
        }
    }

    fn start_tag(&mut self, element: Element<'_>, depth: usize) {
        let tag = element.tag();
        let item = element.item();
        let width = |span: Span| tag.text[span.range()].width();
        let widths = tag
            .attributes
            .iter()
            .map(|attribute| width(attribute.name) + width(attribute.value));
        let is_broken = !fits_line(self.options, depth, tag.name, widths);
        let mut done = item.name.end;
        for attribute in tag.attributes {
            let gap = Span::new(done, attribute.span.start);
            if is_broken && done > item.name.end {
                self.break_line(gap, depth + CONTINUATION_LEVELS, false);
            } else {
                self.set(gap, " ");
            }
            self.set(
                Span::new(attribute.name.end, attribute.value.start - 1),
                "=",
            );
            done = attribute.span.end;
        }
        self.set(
            Span::new(
                done,
                item.content.start - if item.kind == Kind::Empty { 2 } else { 1 },
            ),
            "",
        );
    }

    fn doctype(&mut self, entries: Vec<Entry>, keyword: Span) {
        let spans = entries.iter().map(|entry| match entry {
            Entry::Entity(entity) => (Kind::Junk, entity.span),
            Entry::Reference(name) => (Kind::Junk, Span::new(name.start - 1, name.end + 1)),
            Entry::Other(kind, span) => (*kind, *span),
        });
        let spans: Vec<(Kind, Span)> = spans.collect();
        let end = self.text.len() as u32;
        let Some(first) = spans.first() else {
            return self.words(Span::new(keyword.start, end));
        };
        let mut done = self.text[..first.1.start as usize].trim_end().len() as u32;
        self.words(Span::new(keyword.start, done));
        for &(kind, span) in &spans {
            self.before(Span::new(done, span.start), kind, 1, span != first.1);
            if kind == Kind::Junk {
                self.words(span);
            }
            done = span.end;
        }
        let closing = end - self.text[done as usize..].trim_start().len() as u32;
        self.break_line(Span::new(done, closing), 0, false);
        self.words(Span::new(closing, end));
    }

    /// Puts one space between the words of a declaration, and none before its `>`.
    fn words(&mut self, span: Span) {
        let bytes = self.text.as_bytes();
        let mut at = span.start;
        let mut quote = None;
        while at < span.end {
            let byte = bytes[at as usize];
            let spaces = bytes[at as usize..span.end as usize]
                .iter()
                .take_while(|&&it| quote.is_none() && is_space(it));
            let gap = Span::new(at, at + spaces.count() as u32);
            match byte {
                _ if !gap.is_empty() => self.set(
                    gap,
                    if bytes.get(gap.end as usize) == Some(&b'>') {
                        ""
                    } else {
                        " "
                    },
                ),
                b'[' if quote.is_none() && !is_space(bytes[at as usize - 1]) => self.set(gap, " "),
                b'"' | b'\'' if quote.is_none_or(|open| open == byte) => {
                    quote = quote.xor(Some(byte))
                }
                _ => {}
            }
            at = gap.end.max(at + 1);
        }
    }

    /// A comment at the end of a line stays there.
    fn before(&mut self, gap: Span, kind: Kind, depth: usize, may_be_blank: bool) {
        if kind == Kind::Comment && !self.text[gap.range()].contains(['\n', '\r']) {
            self.set(gap, " ");
        } else {
            self.break_line(gap, depth, may_be_blank);
        }
    }

    fn break_line(&mut self, gap: Span, depth: usize, may_be_blank: bool) {
        let space = &self.text[gap.range()];
        let count = |sign: u8| space.bytes().filter(|&byte| byte == sign).count();
        let is_blank_line = may_be_blank && count(b'\n').max(count(b'\r')) > 1;
        let mut wanted = std::mem::take(&mut self.wanted);
        wanted.clear();
        wanted.extend(std::iter::repeat_n(
            self.line_end,
            1 + usize::from(is_blank_line),
        ));
        wanted.extend(std::iter::repeat_n(
            &*self.options.indent,
            depth.min(MOST_LEVELS),
        ));
        self.set(gap, &wanted);
        self.wanted = wanted;
    }

    fn set(&mut self, gap: Span, wanted: &str) {
        if &self.text[gap.range()] != wanted {
            self.edits
                .push(TextEdit::replace(gap.shifted(self.start), wanted));
        }
    }
}
