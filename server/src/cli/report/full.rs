//! A finding with its source line, in the manner of a compiler.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use rdf_lsp_model::{Severity, Span};
use rdf_lsp_syntax::Document;

use super::{Row, on_one_line};

/// How much of a long line is kept on each side of a finding's start.
const CONTEXT_BYTES: u32 = 400;

/// The line on which a finding starts.
#[derive(Debug)]
pub struct Excerpt {
    text: String,
    marked: Range<usize>,
    is_cut_at_start: bool,
}

impl Excerpt {
    pub fn new(document: &Document, span: Span) -> Self {
        let line = document.line_span(document.line_of(span.start));
        let start = line.start.max(span.start.saturating_sub(CONTEXT_BYTES));
        let shown = document.clamp(Span::new(start, line.end.min(span.start + CONTEXT_BYTES)));
        let marked = document.clamp(span);
        let within = |offset: u32| (offset.clamp(shown.start, shown.end) - shown.start) as usize;
        let text = document.slice(shown).into_owned();
        Self {
            text,
            marked: within(marked.start)..within(marked.end),
            is_cut_at_start: start > line.start,
        }
    }

    pub fn line(&self) -> &str {
        &self.text
    }

    /// The part of the line that the finding covers.
    pub fn marked(&self) -> &str {
        &self.text[self.marked.clone()]
    }
}

/// `count` says how many places the row stands for.
pub fn render(row: &Row, count: Option<String>, has_colour: bool) -> String {
    let level = match row.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let path = on_one_line(&row.place.path);
    let line = row.place.line as usize;
    let mark = AnnotationKind::Primary.span(row.excerpt.marked.clone());
    let snippet = Snippet::source(&row.excerpt.text)
        .line_start(line)
        .annotation(mark);
    let title = level.primary_title(on_one_line(&row.message)).id(row.code);
    // A snippet counts the column from its own start, which is wrong once the line is cut.
    let group = if row.excerpt.is_cut_at_start {
        title
            .element(
                Origin::path(path)
                    .line(line)
                    .char_column(row.place.column as usize),
            )
            .element(snippet)
    } else {
        title.element(snippet.path(path))
    };
    let causes = row.related.iter().map(|related| {
        Level::NOTE.no_name().message(format!(
            "{}: {}",
            related.place,
            on_one_line(&related.message)
        ))
    });
    let fixes = row
        .fixes
        .iter()
        .map(|title| Level::HELP.with_name("fix").message(on_one_line(title)));
    let renderer = if has_colour {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    let count = count.map(|text| Level::NOTE.message(text));
    renderer.render(&[group.elements(causes).elements(fixes).elements(count)])
}
