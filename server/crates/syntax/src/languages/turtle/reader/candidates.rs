//! The repairs worth trying at an error, each with a cost that line starts and indentation suggest.

use smallvec::SmallVec;

use super::repair::Repair;
use super::{Expect, Position, Reader, TermState};
use crate::Syntax;
use crate::languages::turtle::lexeme::{Bracket, Directive, Ending, Kind, Lexeme, Role};

/// How many lexemes before an error the mistake may lie, brackets aside.
const WINDOW: usize = 6;
/// How far back the subject or verb of a lexeme is looked for.
const CONTEXT_LEXEMES: usize = 200;
/// How many places that look like the end of a bracket are tried.
const BRACKET_HINTS: usize = 8;
/// A longer line is never dropped whole.
const LONGEST_LINE: usize = 60;
/// How far the end of a graph that lacks its `{` is looked for.
const UNOPENED_GRAPH_BYTES: usize = 256 << 10;

impl Reader<'_> {
    /// One of them always gets past the lexeme at `error`.
    pub(super) fn candidates(&mut self, error: usize) -> Vec<Repair> {
        let mut repairs = Vec::new();
        for at in error.saturating_sub(WINDOW).max(self.floor)..=error {
            self.insertions(at, &mut repairs);
            self.endings(at, &mut repairs);
            if self.lexeme(at).kind != Kind::End {
                self.replacements(at, error, &mut repairs);
            }
        }
        self.distant_separators(error, &mut repairs);
        self.bracket_ends(error, &mut repairs);
        self.line_drops(error, &mut repairs);
        if !self.syntax.has_prefixes() {
            let is_turtle = |kind: &Kind| {
                matches!(
                    kind,
                    Kind::Semicolon | Kind::Comma | Kind::Open(Bracket::Square | Bracket::Round)
                )
            };
            repairs.retain(|repair| !repair.inserted.iter().any(is_turtle));
        }
        repairs
    }

    fn insertions(&mut self, at: usize, repairs: &mut Vec<Repair>) {
        let next = self.lexeme(at);
        let position = self.position_before(at);
        let starts_line = next.starts_line();
        let is_outdented = self.looks_like_new_statement(at);
        let previous = at
            .checked_sub(1)
            .map_or(Kind::End, |index| self.lexemes[index].kind);
        let is_class_next = self.would_make_class_a_verb(at);
        let may_open_graph =
            position.expect == Expect::VerbOrGraph && self.unopened_graph_end(at).is_some();
        let mut insert = |kinds: &[Kind], cost| {
            repairs.push(Repair {
                at,
                dropped: 0,
                inserted: kinds.into(),
                cost,
            })
        };
        let by_layout = |outdented, indented, same_line| match (is_outdented, starts_line) {
            (true, _) => outdented,
            (_, true) => indented,
            _ => same_line,
        };
        let dot_cost = if previous == Kind::Semicolon {
            by_layout(1, 8, 8)
        } else {
            by_layout(0, 4, 6)
        };
        insert(&[Kind::Dot], if is_class_next { 8 } else { dot_cost });
        if position.expect == Expect::Separator {
            insert(&[Kind::Semicolon], by_layout(4, 2, 5));
            insert(&[Kind::Comma], by_layout(7, 3, 5));
        }
        let ends_phrase = next.kind.is_separator() || matches!(next.kind, Kind::Close(_));
        let is_leading = position.expect == Expect::Statement && next.indent > 0 && starts_line;
        insert(
            &[Kind::Missing],
            if ends_phrase
                && matches!(
                    position.term_state,
                    TermState::Datatype | TermState::PathStep
                )
            {
                3
            } else if is_leading {
                5
            } else if ends_phrase {
                6
            } else {
                8
            },
        );
        if position.expect == Expect::Object
            && previous != Kind::Comma
            && starts_line
            && self.indent_of(Role::Verb, at) >= Some(next.indent)
        {
            insert(&[Kind::Missing, Kind::Semicolon], 3);
        }
        if ends_phrase {
            insert(&[Kind::Missing, Kind::Missing], 8);
        }
        if let kind @ (Kind::Close(_) | Kind::Of | Kind::Open(_)) =
            self.automaton.toward_end(position)
        {
            insert(&[kind], if kind == Kind::Of { 3 } else { 6 });
        }
        if may_open_graph {
            insert(&[Kind::Open(Bracket::Curly)], 2);
        } else if self.syntax == Syntax::N3
            && matches!(position.expect, Expect::Object | Expect::Statement)
        {
            insert(
                &[Kind::Open(Bracket::Curly)],
                if previous == Kind::Operator { 4 } else { 8 },
            );
        }
        if matches!(position.expect, Expect::Object | Expect::Item) {
            insert(&[Kind::Open(Bracket::Square)], 10);
            insert(&[Kind::Open(Bracket::Round)], 10);
        }
        if position.expect == Expect::Statement
            && next.kind == Kind::Name
            && next.text(self.text).ends_with(':')
        {
            insert(&[Kind::Directive(Directive::Prefix, Ending::Dot)], 4);
        }
    }

    /// Ends the statement before `at`, however much it lacks.
    fn endings(&mut self, at: usize, repairs: &mut Vec<Repair>) {
        let next = self.lexeme(at);
        let cost = match next.kind {
            Kind::End | Kind::Dot | Kind::Close(Bracket::Curly) => 7,
            _ if !self.looks_like_new_statement(at) => return,
            _ if next.breaks > 1 => 1,
            _ if self.would_make_class_a_verb(at) => 8,
            _ => 3,
        };
        let frames = self.automaton.frames.len();
        let mut position = self.position_before(at);
        let mut inserted = SmallVec::new();
        let mut is_innermost = true;
        while !position.is_between_statements() {
            let kind = self.automaton.toward_end(position);
            if is_innermost && matches!(kind, Kind::Dot | Kind::Close(Bracket::Curly)) {
                // In a formula, or before a dot that is there, less is enough.
                let mut inserted: SmallVec<_> = inserted.clone();
                inserted.extend((next.kind != Kind::Dot).then_some(Kind::Dot));
                repairs.push(Repair {
                    at,
                    dropped: 0,
                    inserted,
                    cost,
                });
                is_innermost = false;
            }
            let Some((after, _)) = self.automaton.step(position, kind, at) else {
                break;
            };
            inserted.push(kind);
            position = after;
        }
        self.automaton.frames.truncate(frames);
        repairs.push(Repair {
            at,
            dropped: 0,
            inserted,
            cost,
        });
    }

    fn replacements(&mut self, at: usize, error: usize, repairs: &mut Vec<Repair>) {
        let lexeme = self.lexeme(at);
        let next = self.lexeme(at + 1);
        let position = self.position_before(at);
        let is_repeated = next.text(self.text) == lexeme.text(self.text);
        let ends_statement = self.looks_like_new_statement(at + 1);
        let is_deeper = next.starts_line() && self.indent_of(Role::Verb, at) < Some(next.indent);
        let is_unindented = next.breaks == 1 && self.indent_of(Role::Verb, at) == Some(next.indent);
        let is_class_next = self.would_make_class_a_verb(at + 1);
        let is_verb_like =
            next.kind == Kind::A || next.kind.is_name() && !self.is_capitalised(next);
        let mut put = |kinds: &[Kind], cost| {
            repairs.push(Repair {
                at,
                dropped: 1,
                inserted: kinds.into(),
                cost,
            })
        };
        let is_term = lexeme.kind.is_atom() || matches!(lexeme.kind, Kind::A | Kind::Open(_));
        put(
            &[],
            if is_repeated {
                3
            } else if is_term {
                9
            } else {
                5
            },
        );
        match lexeme.kind {
            Kind::Dot | Kind::Semicolon | Kind::Comma => {
                put(
                    &[Kind::Dot],
                    if ends_statement && !is_class_next {
                        2 * u8::from(is_unindented)
                    } else {
                        7
                    },
                );
                put(
                    &[Kind::Semicolon],
                    if is_verb_like && !is_deeper { 3 } else { 6 },
                );
                put(
                    &[Kind::Comma],
                    if is_deeper || !is_verb_like && !next.starts_line() {
                        3
                    } else {
                        7
                    },
                );
            }
            Kind::Close(_)
                if position.is_in_graph
                    && position.is_between_statements()
                    && lexeme.indent == 0 =>
            {
                put(
                    &[Kind::Close(Bracket::Curly)],
                    if lexeme.starts_line() { 3 } else { 7 },
                );
            }
            Kind::Close(_) => put(&[self.automaton.toward_end(position)], 3),
            Kind::Word | Kind::LanguageTag if position.expect == Expect::Statement => {
                let word = lexeme
                    .text(self.text)
                    .trim_start_matches('@')
                    .to_ascii_lowercase();
                for (directive, name) in [(Directive::Prefix, "prefix"), (Directive::Base, "base")]
                {
                    if strsim::damerau_levenshtein(&word[..word.floor_char_boundary(12)], name) <= 2
                    {
                        put(&[Kind::Directive(directive, Ending::Dot)], 0);
                        put(&[Kind::Directive(directive, Ending::Bare)], 1);
                    }
                }
            }
            _ if at == error
                && position.expect == Expect::Separator
                && lexeme.span.len() == 1
                && !next.kind.is_separator() =>
            {
                put(&[Kind::Semicolon], 4);
                put(&[Kind::Dot], if ends_statement { 3 } else { 10 });
            }
            _ => {}
        }
        if at == error && !lexeme.kind.is_separator() {
            put(&[Kind::Missing], 7);
        }
    }

    /// In N3 a bracket can be a predicate, so a wrong separator may show only after a long one.
    fn distant_separators(&mut self, error: usize, repairs: &mut Vec<Repair>) {
        let first = error.saturating_sub(CONTEXT_LEXEMES).max(self.floor);
        for at in (first..error.saturating_sub(WINDOW))
            .filter(|_| self.syntax == Syntax::N3)
            .collect::<Vec<_>>()
        {
            let kind = self.lexemes[at].kind;
            if kind.is_separator() && self.lexemes[at + 1].starts_line() {
                let meant = if self.looks_like_new_statement(at + 1) {
                    Kind::Dot
                } else {
                    Kind::Semicolon
                };
                let is_suspect = (kind == Kind::Dot) != (meant == Kind::Dot);
                repairs.extend(is_suspect.then(|| Repair {
                    at,
                    dropped: 1,
                    inserted: [meant][..].into(),
                    cost: 3,
                }));
            }
        }
    }

    /// A missing closing bracket shows only at the end of the statement, but the layout tells where it belongs.
    fn bracket_ends(&mut self, error: usize, repairs: &mut Vec<Repair>) {
        let mut hints = 0;
        for at in self.floor.max(1)..=error {
            let lexeme = self.lexeme(at);
            let previous = self.lexemes[at - 1];
            let frame = self
                .automaton
                .frame(self.position_before(at))
                .filter(|_| lexeme.starts_line());
            let Some(frame) = frame else { continue };
            let closing = Kind::Close(frame.bracket);
            let opening = self.lexemes[frame.opened_at as usize];
            let first = self.lexeme(frame.opened_at as usize + 1);
            let inside = if first.starts_line() { first.indent } else { 0 }
                .max(opening.indent.saturating_add(1));
            let is_outside = lexeme.indent
                < if lexeme.kind == closing {
                    opening.indent
                } else {
                    inside
                };
            let is_stranded = lexeme.kind.is_separator()
                || lexeme.breaks > 1 && matches!(lexeme.kind, Kind::Close(_));
            if is_outside || is_stranded {
                let needs_separator =
                    previous.kind.is_separator() && !lexeme.kind.is_separator() && at > self.floor;
                let cost = 2 + u8::from(hints > 0);
                let places = [Some(at), needs_separator.then(|| at - 1)]
                    .into_iter()
                    .flatten();
                repairs.extend(places.map(|at| Repair {
                    at,
                    dropped: 0,
                    inserted: [closing][..].into(),
                    cost,
                }));
                hints += 1;
                if hints == BRACKET_HINTS {
                    return;
                }
            }
        }
    }

    /// For text that is no statement at all, such as a comment of another language.
    fn line_drops(&mut self, error: usize, repairs: &mut Vec<Repair>) {
        let is_last = |lexeme: Lexeme| lexeme.starts_line() || lexeme.kind == Kind::End;
        if self.lexeme(error).kind == Kind::End {
            return;
        }
        let Some(end) =
            (error + 1..error + LONGEST_LINE).find(|&index| is_last(self.lexeme(index)))
        else {
            return;
        };
        let first = (self.floor.max(error.saturating_sub(LONGEST_LINE))..=error)
            .rfind(|&index| index == 0 || self.lexeme(index).starts_line());
        // A line that starts well has several mistakes, and the first is to be named.
        let is_prose = |lexeme: &Lexeme| matches!(lexeme.kind, Kind::Word | Kind::Junk);
        let first = first
            .filter(|&first| error - first < WINDOW || self.lexemes[first..].iter().any(is_prose));
        let is_comment = self.lexeme(error).text(self.text) == "//";
        let kept = usize::from(self.lexeme(end - 1).kind.is_separator());
        let ranges = [
            Some((error, end, if is_comment { 0 } else { 12 })),
            Some((error, end - kept, 11)),
        ];
        for (at, end, cost) in ranges
            .into_iter()
            .chain([first.map(|first| (first, end, 13))])
            .flatten()
        {
            if end > at + 1 {
                repairs.push(Repair {
                    at,
                    dropped: end - at,
                    inserted: SmallVec::new(),
                    cost,
                });
            }
        }
    }

    /// The end of a `}` ahead that no `{` comes before, if a TriG graph could start at `at`.
    pub(super) fn unopened_graph_end(&mut self, at: usize) -> Option<u32> {
        if self.syntax != Syntax::TriG || self.position_before(at).is_in_graph {
            return None;
        }
        let start = self.lexeme(at).span.start as usize;
        let ahead = &self.text.as_bytes()[start..self.text.len().min(start + UNOPENED_GRAPH_BYTES)];
        let brace = memchr::memchr2(b'{', b'}', ahead);
        self.lexer.note_search(start + brace.unwrap_or(ahead.len()));
        brace
            .filter(|&len| ahead[len] == b'}')
            .map(|len| (start + len + 1) as u32)
    }

    fn looks_like_new_statement(&mut self, at: usize) -> bool {
        let lexeme = self.lexeme(at);
        let outer = self
            .indent_of(Role::Subject, at)
            .or(self.lexemes.first().map(|first| first.indent));
        matches!(lexeme.kind, Kind::End | Kind::Directive(..))
            || lexeme.starts_line() && (lexeme.indent == 0 || outer >= Some(lexeme.indent))
    }

    /// The column at which the last subject or verb beside `at` starts, as far as indentation tells.
    fn indent_of(&self, role: Role, at: usize) -> Option<u16> {
        let position: Position = self.position_before(at);
        let at = at.min(self.lexemes.len());
        let index = (at.saturating_sub(CONTEXT_LEXEMES)..at).rfind(|&index| {
            self.lexemes[index].role == role && self.positions[index].is_beside(position)
        })?;
        let lexeme = self.lexemes[index];
        // A verb on its subject's line says nothing of where the next ones stand.
        Some(if role == Role::Verb && !lexeme.starts_line() {
            u16::MAX
        } else {
            lexeme.indent
        })
    }

    /// Whether a statement that started at `at`, with no blank line before it, would have such a predicate.
    fn would_make_class_a_verb(&mut self, at: usize) -> bool {
        let subject = self.lexeme(at);
        let verb = self.lexeme(at + 1);
        let is_opaque = verb
            .text(self.text)
            .ends_with(|last: char| last.is_ascii_digit());
        subject.breaks < 2
            && subject.kind == Kind::Name
            && verb.kind == Kind::Name
            && self.is_capitalised(verb)
            && !is_opaque
    }

    fn is_capitalised(&self, name: Lexeme) -> bool {
        name.text(self.text)
            .rsplit([':', '/', '#'])
            .next()
            .is_some_and(|local| local.starts_with(char::is_uppercase))
    }
}
