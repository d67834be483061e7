//! Prints elements in the layout that the formatter gives them.

use std::borrow::Cow;

use rdf_lsp_model::{Quad, Term, Triple};
use unicode_width::UnicodeWidthStr;

use super::names::is_character;
use crate::{Dataset, FormatOptions, WriteError};

pub(crate) struct Printer<'a> {
    pub text: String,
    layout: &'a FormatOptions,
    line_end: &'a str,
    depth: usize,
}

impl<'a> Printer<'a> {
    pub fn new(layout: &'a FormatOptions, line_end: &'a str, depth: usize) -> Self {
        Self {
            text: String::new(),
            layout,
            line_end,
            depth,
        }
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn blank_line(&mut self) {
        self.text.push_str(self.line_end);
    }

    /// Each method starts a line. Values are XML already: see [`escaped`].
    pub fn start(&mut self, name: &str, attributes: &[(&str, Cow<'_, str>)]) {
        self.tag(name, attributes, ">");
        self.depth += 1;
    }

    pub fn end(&mut self, name: &str) {
        self.depth -= 1;
        self.line(self.depth);
        self.text.extend(["</", name, ">"]);
    }

    pub fn empty(&mut self, name: &str, attributes: &[(&str, Cow<'_, str>)]) {
        self.tag(name, attributes, "/>");
    }

    /// `text` is plain text.
    pub fn leaf(&mut self, name: &str, attributes: &[(&str, Cow<'_, str>)], text: &str) {
        self.tag(name, attributes, ">");
        self.text.extend([&escaped(text, false), "</", name, ">"]);
    }

    /// A file whose root holds what has been printed.
    pub fn into_file(self, root: &str, attributes: &[(&str, Cow<'_, str>)]) -> String {
        let mut file = Printer {
            text: r#"<?xml version="1.0" encoding="UTF-8"?>"#.into(),
            depth: 0,
            ..self
        };
        if self.text.is_empty() {
            file.empty(root, attributes);
        } else {
            file.start(root, attributes);
            file.text.push_str(&self.text);
            file.end(root);
        }
        file.text + self.line_end
    }

    fn tag(&mut self, name: &str, attributes: &[(&str, Cow<'_, str>)], closing: &str) {
        self.line(self.depth);
        self.text.extend(["<", name]);
        let widths = attributes
            .iter()
            .map(|(name, value)| name.width() + value.width());
        let is_broken = !fits_line(self.layout, self.depth, name, widths);
        for (index, (name, value)) in attributes.iter().enumerate() {
            if is_broken && index > 0 {
                self.line(self.depth + CONTINUATION_LEVELS);
            } else {
                self.text.push(' ');
            }
            self.text.extend([name, "=\"", value, "\""]);
        }
        self.text.push_str(closing);
    }

    fn line(&mut self, depth: usize) {
        self.text.push_str(self.line_end);
        self.text.extend(std::iter::repeat_n(
            &*self.layout.indent,
            depth.min(MOST_LEVELS),
        ));
    }
}

/// How much further than its tag an attribute on its own line is indented, which sets it apart from the children.
pub(super) const CONTINUATION_LEVELS: usize = 2;
/// Indentation stops growing here, so that the text grows in step with the nesting.
pub(super) const MOST_LEVELS: usize = 64;

/// Whether a start tag stays on one line. `widths` are those of each attribute's name and value together.
pub(super) fn fits_line(
    layout: &FormatOptions,
    depth: usize,
    name: &str,
    widths: impl ExactSizeIterator<Item = usize>,
) -> bool {
    const TAB_WIDTH: usize = 4;
    let level = if layout.indent == "\t" {
        TAB_WIDTH
    } else {
        layout.indent.len()
    };
    let signs = "<>".len() + " =\"\"".len() * widths.len();
    widths.len() < 2
        || depth * level + name.width() + signs + widths.sum::<usize>() <= layout.line_width
}

/// `text` as the content of an element or, if `is_value`, between double quotes.
pub(crate) fn escaped(text: &str, is_value: bool) -> Cow<'_, str> {
    let escape = |letter: char| match letter {
        '&' => Some("&amp;"),
        '<' => Some("&lt;"),
        '\r' => Some("&#xD;"),
        '>' if !is_value => Some("&gt;"),
        '"' if is_value => Some("&quot;"),
        '\t' if is_value => Some("&#x9;"),
        '\n' if is_value => Some("&#xA;"),
        _ => None,
    };
    if text.bytes().all(|byte| escape(char::from(byte)).is_none()) {
        return text.into();
    }
    let mut result = String::with_capacity(text.len() + 16);
    for letter in text.chars() {
        match escape(letter) {
            Some(reference) => result.push_str(reference),
            None => result.push(letter),
        }
    }
    result.into()
}

pub(crate) fn refuse(
    dataset: &Dataset<'_>,
    message: &str,
    is_at_fault: impl Fn(&Quad) -> bool,
) -> Result<(), WriteError> {
    let quads: Vec<Quad> = dataset.quads.iter().copied().filter(is_at_fault).collect();
    if quads.is_empty() {
        Ok(())
    } else {
        Err(WriteError {
            message: message.into(),
            quads,
        })
    }
}

/// `value` gives the term of a triple that may be a literal.
pub(crate) fn refuse_forbidden_characters(
    dataset: &Dataset<'_>,
    value: impl Fn(Triple) -> Term,
) -> Result<(), WriteError> {
    refuse(dataset, "XML cannot hold control characters", |quad| {
        dataset
            .terms
            .as_literal(value(quad.triple))
            .is_some_and(|it| !it.lexical.chars().all(is_character))
    })
}
