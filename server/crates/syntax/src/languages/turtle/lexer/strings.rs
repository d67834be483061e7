//! Where strings end, and where they would if their quotes were right.

use memchr::{memchr2, memchr3};

use super::space::{line_end, next_line};
use super::{GUESS_BYTES, Lexer};
use crate::languages::turtle::lexeme::{Kind, TokenError};
use crate::names;

/// Over how many lines a string in single quotes is taken to go on.
const MOST_BROKEN_LINES: usize = 30;
/// How many lexemes show that statements have resumed after an unclosed string.
const RESUMING_LEXEMES: usize = 24;

impl Lexer<'_> {
    pub(super) fn string(&mut self, start: usize) -> (Kind, TokenError, usize) {
        let bytes = self.text.as_bytes();
        let quote = self.byte(start);
        if self.byte(start + 1) == quote && self.byte(start + 2) == quote {
            return self.long_string(start, quote);
        }
        let mut at = start + 1;
        while let Some(len) =
            memchr3(quote, b'\n', b'\r', &bytes[at..]).filter(|len| bytes[at + len] == quote)
        {
            at += len + 1;
            if !is_escaped(bytes, at - 1) {
                return (Kind::String, TokenError::None, at);
            }
        }
        let line = &self.text[start..line_end(self.text, at)];
        self.note_search(start + line.len());
        let len = split_suffix(line).max(1);
        if quote == b'"'
            && !ends_like_statement(line)
            && let Some(end) = self.end_on_later_line(start)
        {
            return (Kind::String, TokenError::LineBreak, end);
        }
        let token_error = if line[..len].ends_with(['”', '“']) {
            TokenError::CurlyQuotes
        } else {
            TokenError::Unclosed
        };
        (Kind::String, token_error, start + len)
    }

    /// `inside` is just after the opening quote.
    pub(super) fn curly_string(&mut self, inside: usize) -> (Kind, TokenError, usize) {
        let line = first_line(&self.text[inside..]);
        self.note_search(inside + line.len());
        let mut quotes = line.match_indices(|next| next == '"' || names::is_curly_quote(next));
        let closing =
            quotes.find(|(offset, quote)| may_follow_string(&line[offset + quote.len()..]));
        let len = closing.map_or_else(
            || split_suffix(line),
            |(offset, quote)| offset + quote.len(),
        );
        (Kind::String, TokenError::CurlyQuotes, inside + len)
    }

    /// Where a long string that is never closed should end: before the text looks like statements again.
    pub(in crate::languages::turtle) fn unclosed_long_end(&mut self, start: usize) -> usize {
        let limit = self.text.floor_char_boundary(start + GUESS_BYTES);
        self.note_search(limit);
        let near = self.text[start + 3..limit]
            .split(&self.text[start..start + 3])
            .next()
            .unwrap_or_default();
        if let Some((len, _)) = near
            .match_indices(&self.text[start..start + 2])
            .find(|it| must_follow_string(&near[it.0 + 2..]))
        {
            return start + 3 + len + 2;
        }
        let mut end = self.statements_resume(start + 3);
        // A query in a string looks like statements in places.
        while let Some(len) = near
            .get(..end - start - 3)
            .and_then(|inside| foreign_text_end(inside, &near[inside.len()..]))
        {
            end = self.statements_resume(end + len);
        }
        end
    }

    fn statements_resume(&mut self, from: usize) -> usize {
        let mut line = from;
        let mut end = from;
        loop {
            let text = &self.text[line..line_end(self.text, line)];
            self.note_search(line + text.len());
            if line > from && starts_like_statement(text) {
                return end;
            }
            if ends_like_statement(text) {
                return line + split_suffix(text);
            }
            if !text.trim().is_empty() {
                end = line + text.trim_end().len();
            }
            line = next_line(self.text, line);
            if line == self.text.len() {
                return end;
            }
        }
    }

    fn long_string(&mut self, start: usize, quote: u8) -> (Kind, TokenError, usize) {
        let bytes = self.text.as_bytes();
        let mut at = start + 3;
        while let Some(len) = bytes.get(at..).and_then(|rest| memchr2(quote, b'\\', rest)) {
            at += len;
            if bytes[at..].starts_with(&[quote; 3]) {
                return (Kind::String, TokenError::None, at + 3);
            }
            at += if bytes[at] == b'\\' { 2 } else { 1 };
        }
        self.note_search(bytes.len());
        (
            Kind::String,
            TokenError::Unclosed,
            self.unclosed_long_end(start),
        )
    }

    fn end_on_later_line(&mut self, start: usize) -> Option<usize> {
        let mut line = start;
        for _ in 0..MOST_BROKEN_LINES {
            line = next_line(self.text, line);
            let text = first_line(&self.text[line..]);
            self.note_search(line + text.len());
            if starts_like_statement(text) {
                return None;
            }
            if text.contains('"') {
                return closing_quote_ahead(text).map(|len| line + len);
            }
        }
        None
    }
}

/// How far into `rest` the string that holds `inside` must go on, since what comes next cannot be statements.
fn foreign_text_end(inside: &str, rest: &str) -> Option<usize> {
    if inside.matches('{').count() > inside.matches('}').count() {
        return rest.find('}').map(|brace| brace + 1);
    }
    // Without quotes, the lexer cannot come back here.
    let mut lexer = Lexer::new(rest.split(['"', '\'']).next()?);
    let mut lexemes = std::iter::repeat_with(|| lexer.next()).take(RESUMING_LEXEMES);
    lexemes
        .find(|it| matches!(it.kind, Kind::Word | Kind::Junk))
        .map(|it| it.span.end as usize)
}

/// The length of the start of `text` up to and with three quotes that can only close a string.
pub(in crate::languages::turtle) fn closing_quotes_ahead(text: &str) -> Option<usize> {
    let near = &text[..text.floor_char_boundary(GUESS_BYTES / 2)];
    let end = near.find("\"\"\"")? + 3;
    must_follow_string(&near[end..]).then_some(end)
}

/// The length of the start of `text` up to and with a quote on its first line that can only close a string.
pub(in crate::languages::turtle) fn closing_quote_ahead(text: &str) -> Option<usize> {
    let line = first_line(text);
    let mut quotes = line
        .match_indices('"')
        .map(|it| it.0)
        .filter(|&offset| !is_escaped(line.as_bytes(), offset));
    let first = quotes.next()?;
    // In the rest of a long line, the quotes cannot be counted.
    let is_unpaired = if line.len() + 4 < GUESS_BYTES {
        quotes.count() % 2 == 0
    } else {
        !line[..first].ends_with(' ')
    };
    (is_unpaired && may_follow_string(&line[first + 1..])).then_some(first + 1)
}

/// The length of an unclosed string without what should come after its quote: a tag or a datatype, and punctuation.
pub(in crate::languages::turtle) fn split_suffix(line: &str) -> usize {
    let mut text = line.trim_end();
    if let Some(rest) = text.strip_suffix(['.', ';', ',']) {
        text = rest.trim_end();
    }
    while let Some(rest) = text
        .strip_suffix([']', ')', '}'])
        .filter(|rest| rest.ends_with(' '))
    {
        text = rest.trim_end();
    }
    let word = text.rfind(' ').map_or(0, |space| space + 1);
    let is_tag = |tag: &str| {
        let mut parts = tag.split('-');
        parts
            .next()
            .is_some_and(|first| (2..=3).contains(&first.len()))
            && tag
                .chars()
                .all(|next| next == '-' || next.is_ascii_alphanumeric())
    };
    let suffix = text[word..].find("^^").or_else(|| {
        text[word..]
            .rfind('@')
            .filter(|at| is_tag(&text[word + at + 1..]))
    });
    suffix.map_or(text.len(), |offset| word + offset)
}

fn first_line(text: &str) -> &str {
    let text = &text[..text.floor_char_boundary(GUESS_BYTES)];
    &text[..line_end(text, 0)]
}

pub(in crate::languages::turtle) fn is_escaped(bytes: &[u8], at: usize) -> bool {
    bytes[..at]
        .iter()
        .rev()
        .take_while(|&&byte| byte == b'\\')
        .count()
        % 2
        == 1
}

fn may_follow_string(rest: &str) -> bool {
    let next = rest.trim_start();
    next.is_empty()
        || rest.starts_with(['@', '^'])
        || rest.starts_with(" <")
        || next.starts_with([';', ',', '.', ']', ')', '}', '#'])
}

/// Whether `rest` is what comes after a string, and not what one starts with.
fn must_follow_string(rest: &str) -> bool {
    let line = first_line(rest.trim_start());
    let is_tagged =
        rest.starts_with('@') && !rest.starts_with("@prefix") && !rest.starts_with("@base");
    let after = line.strip_prefix([';', ',', '.', ']', ')']);
    is_tagged
        || rest.starts_with("^^")
        || after.is_some_and(|after| after.chars().next().is_none_or(char::is_whitespace))
}

fn ends_like_statement(line: &str) -> bool {
    let line = line.trim_end();
    line.ends_with(';')
        || line
            .strip_suffix(['.', ','])
            .is_some_and(|rest| rest.ends_with([' ', '"']))
}

fn starts_like_statement(line: &str) -> bool {
    let word = line.split_whitespace().next().unwrap_or_default();
    let is_name =
        |(prefix, local): (&str, &str)| names::is_prefix(prefix) && names::is_label(local);
    word.split_once(':').is_some_and(is_name)
        || word.starts_with("<http")
        || matches!(word, "@prefix" | "]" | "}")
}
