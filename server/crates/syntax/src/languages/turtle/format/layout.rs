//! Where lines break. The choice depends on the lexemes and on where comments are, never on the old spacing.
//!
//! Each predicate after the first has a line. A bracket or a list of objects stays on its line if it fits and holds no
//! such break; otherwise each of its parts has a line.

use unicode_width::UnicodeWidthStr;

use crate::FormatOptions;
use crate::language::DEEPEST_INDENT;
use crate::languages::turtle::lexeme::{Bracket, Kind, Lexeme, Role};

const TAB_COLUMNS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    None,
    Space,
    /// Indents count levels. `keeps_blank` if a blank line here sets off a group.
    Line {
        indent: usize,
        comment_indent: usize,
        keeps_blank: bool,
    },
}

pub(super) struct Layout<'a> {
    lexemes: &'a [Lexeme],
    measures: Vec<Measure>,
    indent_columns: usize,
    line_width: usize,
    column: usize,
    line_indent: usize,
    level: Level,
    outer: Vec<Level>,
}

#[derive(Clone, Copy)]
struct Measure {
    width: usize,
    /// The columns from the first lexeme to the end of this one, if all were on one line.
    flat_end: usize,
    /// The line breaks up to here that no layout can avoid.
    breaks: u32,
    has_comment_before: bool,
    /// The index of an opening bracket's partner; of other lexemes, their own.
    last: usize,
}

/// A bracket, or the top level.
#[derive(Clone, Copy)]
struct Level {
    bracket: Option<Bracket>,
    is_broken: bool,
    /// That of the line on which it opens.
    outside: usize,
    /// That of its statements, predicates or items.
    inside: usize,
    /// Whether a subject has been placed, and no verb yet.
    awaits_verb: bool,
    /// That of the current objects, if each has a line.
    objects: Option<usize>,
}

impl Level {
    fn verb_indent(self) -> usize {
        self.inside + usize::from(matches!(self.bracket, None | Some(Bracket::Curly)))
    }

    fn has_objects(self) -> bool {
        !matches!(
            self.bracket,
            Some(Bracket::Round | Bracket::Reified | Bracket::TripleTerm)
        )
    }
}

impl<'a> Layout<'a> {
    pub fn new(
        text: &str,
        lexemes: &'a [Lexeme],
        is_in_graph: bool,
        options: &FormatOptions,
    ) -> Self {
        let inside = usize::from(is_in_graph);
        Self {
            lexemes,
            measures: measure(text, lexemes),
            indent_columns: options
                .indent
                .chars()
                .map(|it| if it == '\t' { TAB_COLUMNS } else { 1 })
                .sum(),
            line_width: options.line_width,
            column: 0,
            line_indent: 0,
            level: Level {
                bracket: None,
                is_broken: true,
                outside: 0,
                inside,
                awaits_verb: false,
                objects: None,
            },
            outer: Vec::new(),
        }
    }

    /// To be called for each lexeme in turn.
    pub fn gap_before(&mut self, index: usize) -> Gap {
        let lexeme = self.lexemes[index];
        let measure = self.measures[index];
        let mut gap = self.choose(index);
        if measure.has_comment_before && matches!(gap, Gap::None | Gap::Space) {
            gap = line(
                self.level.verb_indent() + usize::from(lexeme.role == Role::Object),
                false,
            );
        }
        match gap {
            Gap::Line { indent, .. } => {
                (self.line_indent, self.column) = (indent, indent * self.indent_columns)
            }
            _ => self.column += usize::from(gap == Gap::Space),
        }
        self.level.awaits_verb |= lexeme.role == Role::Subject && self.level.has_objects();
        match lexeme.kind {
            Kind::Open(bracket) if measure.last > index => {
                let is_quoted = matches!(bracket, Bracket::Reified | Bracket::TripleTerm);
                let is_empty =
                    measure.last == index + 1 && !self.measures[measure.last].has_comment_before;
                let is_broken =
                    !is_quoted && !is_empty && !self.fits(index, measure.last, self.column);
                let bracket = Some(bracket);
                let outside = self.line_indent;
                let level = Level {
                    bracket,
                    is_broken,
                    outside,
                    inside: outside + 1,
                    awaits_verb: false,
                    objects: None,
                };
                self.outer.push(std::mem::replace(&mut self.level, level));
            }
            Kind::Close(_) => self.level = self.outer.pop().unwrap_or(self.level),
            _ => {}
        }
        self.column += measure.width;
        gap
    }

    fn choose(&mut self, index: usize) -> Gap {
        let lexeme = self.lexemes[index];
        let level = self.level;
        if let Kind::Close(_) = lexeme.kind
            && level.is_broken
        {
            let [indent, comment_indent] =
                [level.outside, level.inside].map(|it| it.min(DEEPEST_INDENT));
            return Gap::Line {
                indent,
                comment_indent,
                keeps_blank: false,
            };
        }
        let Some(previous) = index.checked_sub(1).map(|before| self.lexemes[before]) else {
            return line(level.inside, true);
        };
        let starts_statement =
            lexeme.role == Role::Subject || matches!(lexeme.kind, Kind::Directive(..));
        let starts_verb = lexeme.role == Role::Verb
            || matches!(lexeme.kind, Kind::Has | Kind::Is | Kind::Inverse);
        match (previous.kind, lexeme.kind) {
            (Kind::Open(_), _) if level.is_broken => line(level.inside, false),
            _ if starts_statement && level.is_broken => line(level.inside, true),
            (Kind::Semicolon, Kind::Semicolon) => Gap::Space,
            (Kind::Semicolon, next) => {
                self.level.awaits_verb = false;
                line(level.verb_indent(), next != Kind::Dot)
            }
            (Kind::Comma, _) if lexeme.role == Role::Object => {
                level.objects.map_or(Gap::Space, |it| line(it, true))
            }
            _ if starts_verb && level.awaits_verb => self.first_verb(index),
            _ if lexeme.role == Role::Object && level.has_objects() => self.first_object(index),
            _ if lexeme.role == Role::Object && level.is_broken => line(level.inside, true),
            _ => flat_gap(previous, lexeme),
        }
    }

    /// A subject with several predicates has a line to itself, which only its types may share.
    fn first_verb(&mut self, index: usize) -> Gap {
        self.level.awaits_verb = false;
        let end = self.pair_end(index);
        let has_more = self
            .lexemes
            .get(end)
            .is_some_and(|next| next.kind == Kind::Semicolon);
        let shares_line =
            self.lexemes[index].kind == Kind::A && self.fits(index, end - 1, self.column + 1);
        if has_more && !shares_line {
            line(self.level.verb_indent(), false)
        } else {
            Gap::Space
        }
    }

    fn first_object(&mut self, index: usize) -> Gap {
        let end = self.pair_end(index);
        let commas = || {
            self.beside(index)
                .take_while(|&at| at < end)
                .filter(|&at| self.lexemes[at].kind == Kind::Comma)
        };
        let is_tall = |at: usize| {
            let last = self.measures[at].last;
            self.lexemes[at].kind == Kind::Open(Bracket::Square)
                && self.measures[last].breaks > self.measures[at].breaks
        };
        // Blank nodes that take several lines each follow one another as `], [`.
        let is_chain = is_tall(index)
            && commas().all(|at| is_tall(at + 1) && !self.measures[at + 1].has_comment_before);
        let is_broken =
            commas().next().is_some() && !is_chain && !self.fits(index, end - 1, self.column + 1);
        self.level.objects = is_broken.then_some(self.line_indent + 1);
        self.level
            .objects
            .map_or(Gap::Space, |indent| line(indent, false))
    }

    /// The indexes from `index` on, but for those inside brackets.
    fn beside(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&at| {
            Some(self.measures[at].last + 1).filter(|&next| next < self.lexemes.len())
        })
    }

    /// The index after the last object of the predicate at `index`.
    fn pair_end(&self, index: usize) -> usize {
        let is_end = |&at: &usize| {
            matches!(
                self.lexemes[at].kind,
                Kind::Semicolon | Kind::Dot | Kind::Close(_)
            )
        };
        self.beside(index)
            .find(is_end)
            .unwrap_or(self.lexemes.len())
    }

    /// Whether `first..=last` and the punctuation after them can stand on one line from `column`.
    fn fits(&self, first: usize, last: usize, column: usize) -> bool {
        let is_followed = self
            .lexemes
            .get(last + 1)
            .is_some_and(|next| next.kind.is_separator());
        let start = self.measures[first];
        let end = self.measures[last + usize::from(is_followed)];
        self.measures[last].breaks == start.breaks
            && column + start.width + end.flat_end - start.flat_end <= self.line_width
    }
}

fn line(indent: usize, keeps_blank: bool) -> Gap {
    let indent = indent.min(DEEPEST_INDENT);
    Gap::Line {
        indent,
        comment_indent: indent,
        keeps_blank,
    }
}

fn flat_gap(previous: Lexeme, next: Lexeme) -> Gap {
    match (previous.kind, next.kind) {
        (_, Kind::Comma | Kind::LanguageTag | Kind::Carets | Kind::Caret | Kind::Bang)
        | (Kind::Carets | Kind::Caret | Kind::Bang, _)
        | (Kind::Open(_), Kind::Close(_)) => Gap::None,
        _ => Gap::Space,
    }
}

fn measure(text: &str, lexemes: &[Lexeme]) -> Vec<Measure> {
    let mut measures = Vec::<Measure>::with_capacity(lexemes.len());
    let mut open = Vec::new();
    let mut flat_end = 0;
    let mut breaks = 0;
    let mut was_tall = false;
    for (index, &lexeme) in lexemes.iter().enumerate() {
        let written = lexeme.text(text);
        let line_len = (lexeme.kind == Kind::String)
            .then(|| memchr::memchr2(b'\n', b'\r', written.as_bytes()))
            .flatten();
        let first_line = &written[..line_len.unwrap_or(written.len())];
        let width = if first_line.is_ascii() {
            first_line.len()
        } else {
            first_line.width()
        };
        let previous = index.checked_sub(1).map(|before| lexemes[before]);
        let gap = &text[previous.map_or(0, |it| it.span.end as usize)..lexeme.span.start as usize];
        let has_comment_before = gap.len() > 1 && gap.contains('#');
        if let Some(previous) = previous {
            let is_statement =
                lexeme.role == Role::Subject || matches!(lexeme.kind, Kind::Directive(..));
            let is_later_statement = is_statement && !matches!(previous.kind, Kind::Open(_));
            let is_forced =
                has_comment_before || previous.kind == Kind::Semicolon || is_later_statement;
            breaks += u32::from(is_forced || was_tall);
            flat_end += usize::from(flat_gap(previous, lexeme) == Gap::Space);
        }
        was_tall = line_len.is_some();
        flat_end += width;
        measures.push(Measure {
            width,
            flat_end,
            breaks,
            has_comment_before,
            last: index,
        });
        match lexeme.kind {
            Kind::Open(_) => open.push(index),
            Kind::Close(_) => open
                .pop()
                .into_iter()
                .for_each(|opening| measures[opening].last = index),
            _ => {}
        }
    }
    measures
}
