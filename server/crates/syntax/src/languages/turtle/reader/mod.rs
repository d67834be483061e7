//! Reads statements from lexemes, to cut text into units and to recover where the text has no tree.
//!
//! Valid text is read by the grammar alone, whatever its layout. At an error, [`relex`] asks whether a quote or an
//! escape is to blame, and [`repair`] tries small changes and keeps the one that reads on furthest.

mod automaton;
mod candidates;
mod messages;
mod relex;
mod repair;
mod slips;

use std::collections::VecDeque;

use rdf_lsp_model::{Finding, Span};

use self::automaton::Automaton;
pub(super) use self::automaton::{Expect, Position, TermState};
use super::lexeme::{Bracket, Ending, Kind, Lexeme, Role, TokenError};
use super::lexer::{GUESS_BYTES, Lexer};
use crate::Syntax;
use crate::language::Source;

/// How many lexemes of a statement show whether it really goes on with the one before.
const OPENING_LEXEMES: usize = 6;

pub(super) struct Reader<'a> {
    text: &'a str,
    syntax: Syntax,
    lexer: Lexer<'a>,
    automaton: Automaton,
    /// What has been read, with repairs made.
    pub lexemes: Vec<Lexeme>,
    /// The position before each of `lexemes`.
    positions: Vec<Position>,
    pub position: Position,
    ahead: VecDeque<Lexeme>,
    /// Where the text that has been read or dropped ends.
    pub end: u32,
    /// The unit goes on to here, since a repair relied on the text so far.
    least_end: u32,
    /// Lexemes before this index are not changed again.
    floor: usize,
    /// Where the last repair was made.
    repaired_at: Option<u32>,
    /// Whether there was a repair on the current line.
    is_line_excused: bool,
    findings: Vec<Finding>,
    /// The first error that was put down to another mistake.
    excused: Option<Finding>,
    open_brackets: u32,
    nesting_limit: u32,
    keywords: Option<&'a [&'static str]>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, syntax: Syntax, source: Source<'a>) -> Self {
        let state = source.environment.turtle();
        Self {
            text,
            syntax,
            lexer: Lexer::new(text),
            automaton: Automaton::new(syntax),
            lexemes: Vec::with_capacity(32),
            positions: Vec::with_capacity(32),
            position: Position::start(state.graph.is_some()),
            ahead: VecDeque::new(),
            end: 0,
            least_end: 0,
            floor: 0,
            repaired_at: None,
            is_line_excused: false,
            findings: Vec::new(),
            excused: None,
            open_brackets: 0,
            nesting_limit: source.options.limits.nesting,
            keywords: state.keywords.as_deref(),
        }
    }

    /// Reads all of `text`, and finishes its last statement if need be.
    pub fn all(text: &'a str, syntax: Syntax, source: Source<'a>) -> Self {
        let mut reader = Self::new(text, syntax, source);
        while reader.advance() {}
        reader
    }

    /// The lexemes of `text`, if it is whole statements that need no repair.
    pub fn valid(text: &'a str, syntax: Syntax, source: Source<'a>) -> Option<Vec<Lexeme>> {
        let mut reader = Self::new(text, syntax, source);
        reader.lexemes.reserve(text.len().min(GUESS_BYTES) / 8);
        loop {
            let mut lexeme = reader.lex();
            (reader.position, lexeme.role) =
                reader
                    .automaton
                    .step(reader.position, lexeme.kind, reader.lexemes.len())?;
            match (lexeme.kind, lexeme.token_error) {
                (Kind::End, _) => {
                    return reader
                        .lexer
                        .trivia_errors
                        .is_empty()
                        .then_some(reader.lexemes);
                }
                (Kind::Word, _) if reader.keywords.is_none() => return None,
                (_, TokenError::None) => reader.lexemes.push(lexeme),
                _ => return None,
            }
        }
    }

    /// Reads all of `text` as the start of something longer.
    pub fn unfinished(text: &'a str, syntax: Syntax, source: Source<'a>) -> Self {
        let mut reader = Self::new(text, syntax, source);
        while reader.peek(0).kind != Kind::End {
            reader.advance();
        }
        reader
    }

    /// Reads one statement, and more only where a mistake joins them.
    pub fn read_unit(&mut self) {
        while self.advance() {
            if self.position.is_between_statements() && self.end > 0 && self.ends_unit()
                || self.is_lost_in_formula()
            {
                return;
            }
        }
        self.end = self.text.len() as u32;
    }

    pub fn looked_at(&self) -> usize {
        self.lexer.looked_at()
    }

    pub fn is_repaired(&self) -> bool {
        self.repaired_at.is_some() || !self.lexer.trivia_errors.is_empty()
    }

    /// Whether N3's `@keywords` has changed what the tokens are, which the grammar cannot follow.
    pub fn has_keywords(&self) -> bool {
        self.keywords.is_some()
    }

    /// The errors of structure. Lowering finds those inside terms.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        if self
            .lexemes
            .iter()
            .any(|lexeme| lexeme.token_error == TokenError::TooDeep)
        {
            self.excused = None;
            return Vec::new();
        }
        let mut findings = std::mem::take(&mut self.findings);
        findings.extend(
            self.lexer
                .trivia_errors
                .iter()
                .map(|&trivia| messages::of_trivia_error(self.text, trivia)),
        );
        findings
    }

    /// The error to report if the mistake that it was put down to has none, as when a repair dropped that one.
    pub fn take_excused(&mut self) -> Option<Finding> {
        self.excused.take()
    }

    /// Takes one lexeme or makes one repair. At the end of the text it is false.
    fn advance(&mut self) -> bool {
        let lexeme = self.ahead.pop_front().unwrap_or_else(|| self.lex());
        let step = self
            .automaton
            .step(self.position, lexeme.kind, self.lexemes.len());
        if step.is_none()
            || lexeme.token_error != TokenError::None
            || lexeme.kind == Kind::Word && self.keywords.is_none()
        {
            self.ahead.push_front(lexeme);
            if self.relex() {
                return true;
            }
            if step.is_none() {
                self.repair();
                return true;
            }
            self.ahead.pop_front();
        }
        if let Some((next, role)) = step.filter(|_| lexeme.kind != Kind::End) {
            self.push(lexeme, next, role);
        }
        lexeme.kind != Kind::End
    }

    fn push(&mut self, lexeme: Lexeme, next: Position, role: Role) {
        self.is_line_excused &= !lexeme.starts_line();
        self.lexemes.push(Lexeme {
            role,
            is_excused: self.is_line_excused,
            ..lexeme
        });
        self.positions
            .push(std::mem::replace(&mut self.position, next));
        self.end = self.end.max(lexeme.span.end);
    }

    /// Takes back the lexemes from `index` on.
    fn rewind(&mut self, index: usize) {
        if let Some(&position) = self.positions.get(index) {
            self.position = position;
            self.positions.truncate(index);
            self.lexemes
                .drain(index..)
                .rev()
                .for_each(|lexeme| self.ahead.push_front(lexeme));
            self.end = self.lexemes.last().map_or(0, |last| last.span.end);
        }
    }

    fn peek(&mut self, distance: usize) -> Lexeme {
        while self.ahead.len() <= distance {
            let lexeme = self.lex();
            self.ahead.push_back(lexeme);
        }
        self.ahead[distance]
    }

    /// A lexeme that has been read or lies ahead.
    fn lexeme(&mut self, index: usize) -> Lexeme {
        self.lexemes
            .get(index)
            .copied()
            .unwrap_or_else(|| self.peek(index - self.lexemes.len()))
    }

    fn position_before(&self, index: usize) -> Position {
        self.positions.get(index).copied().unwrap_or(self.position)
    }

    fn lex(&mut self) -> Lexeme {
        let mut lexeme = self.lexer.next();
        if let Some(keywords) = self.keywords {
            let word = lexeme.text(self.text);
            if word.starts_with(char::is_alphabetic)
                && lexeme.kind != Kind::Name
                && !keywords.contains(&word)
            {
                lexeme.kind = Kind::Word;
            }
        }
        match lexeme.kind {
            Kind::Open(_) if self.open_brackets >= self.nesting_limit => {
                return self.skip_nested(lexeme);
            }
            Kind::Open(Bracket::Curly) if self.opens_too_many_graphs(lexeme) => {
                return self.skip_nested(lexeme);
            }
            Kind::Open(_) => self.open_brackets += 1,
            Kind::Close(_) => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
        lexeme
    }

    /// Each brace of a graph ends a unit, so no reader would count them.
    fn opens_too_many_graphs(&mut self, brace: Lexeme) -> bool {
        let start = brace.span.start as usize;
        let limit = self.nesting_limit as usize;
        let rest = self.text.as_bytes()[start..].iter().take(4 * limit);
        let run = rest.take_while(|&&byte| {
            self.syntax == Syntax::TriG && (byte == b'{' || byte.is_ascii_whitespace())
        });
        let (len, braces) = run.fold((0, 0), |(len, braces), &byte| {
            (len + 1, braces + usize::from(byte == b'{'))
        });
        self.lexer.note_search(start + len);
        braces > limit
    }

    /// One lexeme for a bracket past the limit with all that it holds, or with the rest of its statement.
    fn skip_nested(&mut self, opening: Lexeme) -> Lexeme {
        let mut depth = 1usize;
        let mut last = opening;
        while depth > 0 {
            let lexeme = self.lexer.next();
            let starts_statement =
                lexeme.starts_line() && lexeme.indent == 0 && lexeme.kind.is_name();
            if lexeme.kind == Kind::End
                || starts_statement && (last.kind == Kind::Dot || lexeme.breaks > 1)
            {
                break;
            }
            match lexeme.kind {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth -= 1,
                _ => {}
            }
            last = lexeme;
        }
        self.lexer.resume_after(Lexeme {
            span: Span::empty(last.span.end),
            ..last
        });
        Lexeme {
            kind: Kind::Missing,
            token_error: TokenError::TooDeep,
            span: opening.span.cover(last.span),
            ..opening
        }
    }

    /// Only in N3 may a brace take in the rest of the file.
    fn is_lost_in_formula(&self) -> bool {
        self.position.expect == Expect::Statement
            && self.syntax != Syntax::N3
            && self.automaton.frame(self.position).is_some_and(|frame| {
                self.end > self.lexemes[frame.opened_at as usize].span.end + GUESS_BYTES as u32
            })
    }

    fn ends_unit(&mut self) -> bool {
        if self.end < self.least_end || self.lexer.open_conflict(self.end as usize).is_some() {
            return false;
        }
        let first = self.lexemes.first().copied();
        let last = self
            .lexemes
            .last()
            .filter(|last| last.span.end == self.end && !last.span.is_empty())
            .copied();
        let (Some(first), Some(last)) = (first, last) else {
            return true;
        };
        let rest = &self.text.as_bytes()[self.end as usize..];
        let gap = rest
            .iter()
            .take_while(|byte| byte.is_ascii_whitespace())
            .count();
        self.lexer.note_search(self.end as usize + gap);
        let ends_line = matches!(rest[..gap].last(), Some(b'\n' | b'\r')) || gap == rest.len();
        if ends_line && rest.get(gap) != Some(&b'#') {
            return true;
        }
        let next = self.peek(0);
        match first.kind {
            _ if next.kind == Kind::End => true,
            Kind::Directive(_, Ending::Bare) => next.kind != Kind::Dot,
            // The second of two triples on a line is an error that needs the first to be seen.
            _ if !self.syntax.has_prefixes() => {
                next.starts_line() || self.lexemes.len() > 2 * OPENING_LEXEMES
            }
            Kind::Directive(..) => true,
            _ if last.kind != Kind::Dot || next.starts_line() && next.indent <= first.indent => {
                true
            }
            // The rest of a statement reads as a subject and a verb for as long as its bracket lasts.
            _ if self.syntax == Syntax::N3
                && next.starts_line()
                && matches!(self.peek(1).kind, Kind::Open(_)) =>
            {
                false
            }
            _ => !self.goes_on_after_dot(),
        }
    }

    /// Whether what follows the dot just read cannot start a statement, but could follow `;` or `,`.
    fn goes_on_after_dot(&mut self) -> bool {
        let index = self.lexemes.len();
        let alone = self.run(self.position, &[], index, index + OPENING_LEXEMES);
        let before = self.positions[index - 1];
        alone < index + OPENING_LEXEMES
            && [Kind::Semicolon, Kind::Comma]
                .iter()
                .any(|&kind| self.run(before, &[kind], index, alone + 1) > alone)
    }
}
