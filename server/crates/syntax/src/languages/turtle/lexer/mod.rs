//! Lexemes from any text. On valid text they are the grammar's tokens; elsewhere they are the likeliest reading.

mod space;
mod strings;

use memchr::memchr3;

pub(super) use self::space::{TriviaError, comments_in};
pub(super) use self::strings::{
    closing_quote_ahead, closing_quotes_ahead, is_escaped, split_suffix,
};
use super::lexeme::{Bracket, Kind, Lexeme, TokenError};
use crate::names;

/// How far past a lexeme its kind and end can depend on the text, searches aside.
const LOOKAHEAD_BYTES: usize = 12;
/// A longer run of words and dots is one bad word, so that it is searched for a colon once.
const JOINED_WORDS_BYTES: usize = 256;
/// How far a guess about broken text looks.
pub(super) const GUESS_BYTES: usize = 8 << 10;

pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    searched_to: usize,
    indent: u16,
    previous: Kind,
    /// The part of a merge conflict that is passed over, once the text before it has been read.
    other_side: Option<(usize, usize)>,
    pub trivia_errors: Vec<TriviaError>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            searched_to: 0,
            indent: 0,
            previous: Kind::End,
            other_side: None,
            trivia_errors: Vec::new(),
        }
    }

    pub fn next(&mut self) -> Lexeme {
        let breaks = self.skip_space();
        let start = self.at;
        let (kind, token_error, end) = self.lexeme_at(start);
        self.at = end;
        self.previous = kind;
        Lexeme {
            token_error,
            breaks,
            indent: self.indent,
            ..Lexeme::new(kind, (start..end).into())
        }
    }

    /// Goes on after `lexeme`, which replaces what was read from its start.
    pub fn resume_after(&mut self, lexeme: Lexeme) {
        self.note_search(self.at);
        self.at = lexeme.span.end as usize;
        self.previous = lexeme.kind;
        self.indent = lexeme.indent;
        let kept = self
            .trivia_errors
            .partition_point(|trivia| trivia.span().start < lexeme.span.start);
        self.trivia_errors.truncate(kept);
        self.other_side = self.open_conflict(self.at);
    }

    /// How many bytes the lexemes so far depend on.
    pub fn looked_at(&self) -> usize {
        (self.at.max(self.searched_to) + LOOKAHEAD_BYTES).min(self.text.len() + 1)
    }

    pub fn note_search(&mut self, to: usize) {
        self.searched_to = self.searched_to.max(to);
    }

    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    fn lexeme_at(&mut self, start: usize) -> (Kind, TokenError, usize) {
        let sign = |kind, len: usize| (kind, TokenError::None, start + len);
        let Some(&first) = self.text.as_bytes().get(start) else {
            return sign(Kind::End, 0);
        };
        match (first, self.byte(start + 1)) {
            (b'_', b':') => (Kind::BlankLabel, TokenError::None, self.name_end(start + 2)),
            (b'a'..=b'z' | b'A'..=b'Z' | b':' | b'_', _) => self.name(start),
            (b';', _) => sign(Kind::Semicolon, 1),
            (b',', _) => sign(Kind::Comma, 1),
            (b'"' | b'\'', _) => self.string(start),
            (b'<', b'<') if self.byte(start + 2) == b'(' => {
                sign(Kind::Open(Bracket::TripleTerm), 3)
            }
            (b'<', b'<') => sign(Kind::Open(Bracket::Reified), 2),
            (b'<', _) => self.iri(start),
            (b'0'..=b'9', _) | (b'.' | b'+' | b'-', b'0'..=b'9') => self.number(start),
            (b'+' | b'-', b'.') if self.byte(start + 2).is_ascii_digit() => self.number(start),
            (b'.', _) => sign(Kind::Dot, 1),
            (b'[', _) => sign(Kind::Open(Bracket::Square), 1),
            (b']', _) => sign(Kind::Close(Bracket::Square), 1),
            (b'(', _) => sign(Kind::Open(Bracket::Round), 1),
            (b')', b'>') if self.byte(start + 2) == b'>' => {
                sign(Kind::Close(Bracket::TripleTerm), 3)
            }
            (b')', _) => sign(Kind::Close(Bracket::Round), 1),
            (b'{', b'|') => sign(Kind::Open(Bracket::Annotation), 2),
            (b'|', b'}') => sign(Kind::Close(Bracket::Annotation), 2),
            (b'{', _) => sign(Kind::Open(Bracket::Curly), 1),
            (b'}', _) => sign(Kind::Close(Bracket::Curly), 1),
            (b'>', b'>') => sign(Kind::Close(Bracket::Reified), 2),
            (b'^', b'^') => sign(Kind::Carets, 2),
            (b'^', _) => sign(Kind::Caret, 1),
            (b'!', _) => sign(Kind::Bang, 1),
            (b'~', _) => sign(Kind::Tilde, 1),
            (b'=', b'>') => sign(Kind::Operator, 2),
            (b'=', _) => sign(Kind::Operator, 1),
            (b'@', _) => self.at_word(start),
            (b'?', _) if self.text[start + 1..].starts_with(names::starts_label) => (
                Kind::Variable,
                TokenError::None,
                self.run_end(start + 1, names::continues_name),
            ),
            _ => self.unusual(start),
        }
    }

    fn unusual(&mut self, start: usize) -> (Kind, TokenError, usize) {
        let character = self.text[start..].chars().next().unwrap_or_default();
        let after = start + character.len_utf8();
        if names::is_letter(character) {
            self.name(start)
        } else if names::is_curly_quote(character) {
            self.curly_string(after)
        } else if names::is_dash(character) && self.byte(after).is_ascii_digit() {
            self.number(after)
        } else {
            (
                Kind::Junk,
                TokenError::None,
                self.run_end(start, |next| next == character),
            )
        }
    }

    fn run_end(&self, start: usize, belongs: impl Fn(char) -> bool) -> usize {
        self.text[start..]
            .find(|character| !belongs(character))
            .map_or(self.text.len(), |len| start + len)
    }

    fn name(&mut self, start: usize) -> (Kind, TokenError, usize) {
        let colon = self.name_end(start);
        if self.byte(colon) == b':' {
            return (Kind::Name, TokenError::None, self.local_end(colon + 1));
        }
        // `true.false` is two words.
        let end = self.run_end(start, names::continues_name);
        Kind::of_word(&self.text[start..end])
            .filter(|_| colon - start < JOINED_WORDS_BYTES)
            .map_or((Kind::Word, TokenError::None, colon), |kind| {
                (kind, TokenError::None, end)
            })
    }

    /// The end of name characters with dots between them.
    fn name_end(&mut self, start: usize) -> usize {
        let mut at = start;
        let mut end = start;
        loop {
            match self.byte(at) {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' => {
                    (at, end) = (at + 1, at + 1)
                }
                b'.' => at += 1,
                0x80.. => match self.text[at..]
                    .chars()
                    .next()
                    .filter(|&next| names::continues_name(next))
                {
                    Some(next) => (at, end) = (at + next.len_utf8(), at + next.len_utf8()),
                    None => break,
                },
                _ => break,
            }
        }
        self.note_search(at);
        end
    }

    fn local_end(&mut self, start: usize) -> usize {
        if matches!(self.byte(start), b'.' | b'-') {
            return start;
        }
        let mut at = start;
        loop {
            let end = self.name_end(at);
            at = end;
            while self.byte(at) == b'.' {
                at += 1;
            }
            at += match (self.byte(at), self.byte(at + 1)) {
                (b'\\', b'!'..=b'~') => 2,
                (b':' | b'%', _) => 1,
                _ => return end,
            };
        }
    }

    fn number(&mut self, start: usize) -> (Kind, TokenError, usize) {
        let digits = |from: usize| self.run_end(from, |character| character.is_ascii_digit());
        let signed = |at: usize| at + usize::from(matches!(self.byte(at), b'+' | b'-'));
        let exponent = |at: usize| {
            let has_one =
                matches!(self.byte(at), b'e' | b'E') && self.byte(signed(at + 1)).is_ascii_digit();
            if has_one { digits(signed(at + 1)) } else { at }
        };
        let whole = digits(signed(start));
        let end = if self.byte(whole) == b'.' {
            exponent(digits(whole + 1))
        } else {
            exponent(whole)
        };
        (
            Kind::Number,
            TokenError::None,
            if end == whole + 1 { whole } else { end },
        )
    }

    fn at_word(&mut self, start: usize) -> (Kind, TokenError, usize) {
        let end = self.run_end(start + 1, |next| {
            next.is_ascii_alphanumeric() || matches!(next, '-' | '_')
        });
        let kind = match Kind::of_word(&self.text[start..end]) {
            // `@is` is Icelandic.
            Some(kind @ Kind::Directive(..))
                if self.text[..start].ends_with(char::is_whitespace) =>
            {
                kind
            }
            Some(kind) if self.previous != Kind::String => kind,
            _ => Kind::LanguageTag,
        };
        (kind, TokenError::None, end)
    }

    fn iri(&mut self, start: usize) -> (Kind, TokenError, usize) {
        let bytes = self.text.as_bytes();
        let rest = &bytes[start + 1..];
        let stop = start + 1 + memchr3(b'>', b' ', b'\n', rest).unwrap_or(rest.len());
        let is_one_word = || {
            bytes[start + 1..stop]
                .iter()
                .fold(true, |all, &byte| all & (byte > b' ') & (byte != b'<'))
        };
        if self.byte(stop) == b'>' && is_one_word() {
            return (Kind::Iri, TokenError::None, stop + 1);
        }
        self.note_search(stop);
        match self.byte(start + 1) {
            b'=' => return (Kind::Operator, TokenError::None, start + 2),
            b'-' => return (Kind::Inverse, TokenError::None, start + 2),
            _ => {}
        }
        let spaced = self.run_end(start + 1, |next| {
            !matches!(next, '>' | '<' | '"' | '\n' | '\r')
        });
        self.note_search(spaced);
        if self.byte(spaced) == b'>'
            && self.byte(spaced - 1) != b'='
            && self.byte(spaced + 1) != b'>'
        {
            return (Kind::Iri, TokenError::None, spaced + 1);
        }
        let word = &self.text
            [start..self.run_end(start + 1, |next| next > ' ' && !matches!(next, '<' | '"'))];
        (
            Kind::Iri,
            TokenError::Unclosed,
            start + word.trim_end_matches(['.', ';', ',', ']']).len(),
        )
    }
}
