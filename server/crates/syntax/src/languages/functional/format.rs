//! Lays out white space as the OWL API writes it, so that Protégé and the formatter do not undo each other: each axiom
//! starts a line, unindented, and no long line is broken. Lines that an author broke stay so, indented by depth.

use rdf_lsp_model::{Span, TextEdit};

use super::lexer::{Kind, Lexeme, Lexer};
use crate::language::DEEPEST_INDENT;
use crate::{Document, FormatOptions};

/// The OWL API leaves three empty lines between its sections.
const MOST_LINE_ENDS: usize = 4;

pub(super) fn format(document: &Document, range: Span, options: &FormatOptions) -> Vec<TextEdit> {
    let line_end = document.line_end();
    let mut edits = Vec::new();
    for (unit, _) in document
        .units_in(range)
        .filter(|(unit, _)| !document.is_damaged(unit.start))
    {
        let text = document.slice(unit);
        let is_first =
            unit.start == 0 || unit.start == 3 && document.slice(Span::new(0, 3)) == "\u{feff}";
        let mut layout = Layout {
            text: &text,
            line_end,
            indent: &options.indent,
            is_first,
            open: Vec::new(),
            level: 0,
        };
        let mut set = |gap: Span, wanted: String| {
            if text[gap.range()] != wanted {
                edits.push(TextEdit::replace(gap.shifted(unit.start), wanted));
            }
        };
        let mut previous = None::<Lexeme>;
        let mut has_code = false;
        for lexeme in Lexer::new(&text) {
            let gap = Span::new(previous.map_or(0, |it| it.span.end), lexeme.span.start);
            set(gap, layout.space_before(lexeme, previous, gap, has_code));
            has_code |= lexeme.kind != Kind::Comment;
            previous = Some(lexeme);
        }
        if unit.end == document.len() && (previous.is_some() || !is_first) {
            set(
                Span::new(previous.map_or(0, |it| it.span.end), unit.len()),
                line_end.into(),
            );
        }
    }
    edits
}

struct Layout<'a> {
    text: &'a str,
    line_end: &'a str,
    indent: &'a str,
    /// Whether the unit starts the file.
    is_first: bool,
    /// For each open bracket, the level of its line, and whether it holds the ontology or a prefix.
    open: Vec<(usize, bool)>,
    /// The level of the current line.
    level: usize,
}

impl Layout<'_> {
    fn space_before(
        &mut self,
        lexeme: Lexeme,
        previous: Option<Lexeme>,
        gap: Span,
        has_code: bool,
    ) -> String {
        let written = &self.text[gap.range()];
        let line_ends = written.matches(['\n', '\r']).count() - written.matches("\r\n").count();
        let enclosing = if lexeme.kind == Kind::Close {
            self.open.pop()
        } else {
            self.open.last().copied()
        };
        let is_joined = match (previous.map(|it| it.kind), lexeme.kind) {
            (Some(Kind::Comment), _) | (_, Kind::Comment) => false,
            (Some(Kind::Word), Kind::Open) => true,
            (Some(Kind::Equals | Kind::Carets), _)
            | (_, Kind::Equals | Kind::Carets | Kind::LanguageTag) => true,
            _ => false,
        };
        let space = if is_joined || previous.is_none() && self.is_first {
            String::new()
        } else if line_ends > 0 || !has_code && lexeme.kind != Kind::Comment {
            self.level = enclosing.map_or(0, |(level, is_flat)| {
                level + usize::from(!is_flat && lexeme.kind != Kind::Close)
            });
            let most = if has_code { 2 } else { MOST_LINE_ENDS };
            self.line_end.repeat(line_ends.clamp(1, most))
                + &self.indent.repeat(self.level.min(DEEPEST_INDENT))
        } else {
            match (previous.map(|it| it.kind), lexeme.kind) {
                (_, Kind::Comment) => " ".into(),
                (Some(Kind::Open), _) | (_, Kind::Close) => String::new(),
                // The OWL API writes no space between a rule's body and its head.
                _ if written.is_empty() && lexeme.text(self.text) == "Head" => String::new(),
                _ => " ".into(),
            }
        };
        if lexeme.kind == Kind::Open {
            self.open.push((
                self.level,
                previous.is_some_and(|it| matches!(it.text(self.text), "Ontology" | "Prefix")),
            ));
        }
        space
    }
}
