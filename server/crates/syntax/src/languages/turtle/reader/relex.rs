//! Mistakes that change where lexemes start and end: a missing or surplus quote, a character that needs an escape.

use super::{Expect, Reader, TermState};
use crate::languages::turtle::lexeme::{Kind, Lexeme, Role, TokenError};
use crate::languages::turtle::lexer::{
    GUESS_BYTES, closing_quote_ahead, closing_quotes_ahead, split_suffix,
};
use crate::names;

/// How many lexemes before a sign of trouble the misread one may start.
const WINDOW: usize = 8;

/// A lexeme to be read in place of those from an index on.
type Reading = (usize, Kind, TokenError, usize);

impl Reader<'_> {
    /// Reads the text around the next lexeme in another way, if that explains the trouble.
    pub(super) fn relex(&mut self) -> bool {
        let here = self.lexemes.len();
        let next = self.peek(0);
        if next.token_error == TokenError::TooDeep {
            return false;
        }
        self.lexer
            .note_search(next.span.start as usize + GUESS_BYTES);
        let first = here.saturating_sub(WINDOW).max(self.floor);
        let reading = (self.runaway_long_string(first, here))
            .or_else(|| self.unopened_long_string(first, here))
            .or_else(|| self.misquoted_string(first, here))
            .or_else(|| self.unopened_string(first, here))
            .or_else(|| self.unescaped_name(first, here));
        let Some((index, kind, token_error, end)) = reading else {
            return false;
        };
        let old = self.lexeme(index);
        let Some((position, role)) = self
            .automaton
            .step(self.position_before(index), kind, index)
        else {
            return false;
        };
        let lexeme = Lexeme {
            kind,
            token_error,
            span: (old.span.start as usize..end).into(),
            ..old
        };
        self.rewind(index);
        self.ahead.clear();
        self.lexer.resume_after(lexeme);
        self.push(lexeme, position, role);
        self.floor = self.lexemes.len();
        self.repaired_at = Some(self.end);
        self.is_line_excused = true;
        true
    }

    /// A long string that ended at the quotes which open another.
    fn runaway_long_string(&mut self, first: usize, here: usize) -> Option<Reading> {
        let index = (first..here).rfind(|&index| self.lexemes[index].kind == Kind::String)?;
        let string = self.lexemes[index];
        let text = string.text(self.text);
        let inside = text
            .strip_suffix("\"\"\"")
            .or(text.strip_suffix("'''"))
            .filter(|inside| inside.len() > 3)?;
        let after = self.lexeme(index + 1);
        let start = string.span.start as usize;
        let end = string.span.end as usize;
        let is_quote = |quote: &str| after.text(self.text).starts_with(quote);
        if after.span.start == string.span.end && text.get(..1).is_some_and(is_quote) {
            let quotes = self.text[end..]
                .bytes()
                .take_while(|&byte| byte == text.as_bytes()[0])
                .count();
            return Some((index, Kind::String, TokenError::InnerQuote, end + quotes));
        }
        let before = inside.split_whitespace().next_back().unwrap_or_default();
        let follows_verb = inside.ends_with(char::is_whitespace)
            && (before.contains(':') || before.ends_with(','));
        let goes_on =
            after.kind.is_separator() || matches!(after.kind, Kind::LanguageTag | Kind::Carets);
        let guess = (follows_verb && !goes_on).then(|| self.lexer.unclosed_long_end(start))?;
        (guess < end - 3).then_some((index, Kind::String, TokenError::Unclosed, guess))
    }

    /// Text where an object belongs, perhaps after too few quotes, up to three that close it.
    fn unopened_long_string(&mut self, first: usize, here: usize) -> Option<Reading> {
        let index =
            (first..=here).rfind(|&index| self.position_before(index).expect == Expect::Object)?;
        let start = self.lexeme(index).span.start as usize;
        let rest = Some(&self.text[start..]).filter(|rest| !rest.starts_with("\"\"\""))?;
        Some((
            index,
            Kind::String,
            TokenError::Unopened,
            start + closing_quotes_ahead(rest)?,
        ))
    }

    /// A string with text right after it: its last quote opens another string, or is part of its text.
    fn misquoted_string(&mut self, first: usize, here: usize) -> Option<Reading> {
        let index = (first..here).rfind(|&index| self.lexemes[index].kind == Kind::String)?;
        let string = self.lexemes[index];
        let after = self.lexeme(index + 1);
        let text = string.text(self.text);
        let is_text = after.kind.is_atom()
            || matches!(after.kind, Kind::A | Kind::Is | Kind::Has | Kind::Junk);
        let is_long = text.starts_with("\"\"\"") || text.starts_with("'''");
        let is_glued = after.span.start == string.span.end;
        if string.token_error != TokenError::None
            || is_long
            || !is_text
            || !is_glued && after.kind != Kind::Word
        {
            return None;
        }
        let start = string.span.start as usize;
        let quote = text.chars().next()?;
        let inside = text[..text.len() - 1].trim_end();
        let separator = inside
            .rfind([';', ','])
            .or(inside.rfind(" . ").map(|space| space + 1))
            .filter(|&at| {
                let between = inside[at + 1..].split_whitespace();
                between.clone().count() <= 2
                    && between
                        .into_iter()
                        .all(|word| word.contains(':') || word == "[")
            });
        let rest = &self.text[string.span.end as usize..];
        let line = rest[..rest.floor_char_boundary(GUESS_BYTES)]
            .split(['\n', '\r'])
            .next()?;
        match separator {
            Some(at) if is_glued => Some((
                index,
                Kind::String,
                TokenError::Unclosed,
                start + split_suffix(&inside[..=at]).max(1),
            )),
            _ => {
                let is_whole = line.len() + 4 < GUESS_BYTES;
                let last = if is_whole {
                    line.rfind(quote)
                } else {
                    line.find(quote)
                }?;
                Some((
                    index,
                    Kind::String,
                    TokenError::InnerQuote,
                    string.span.end as usize + last + 1,
                ))
            }
        }
    }

    /// Text where an object belongs, up to a quote that closes it.
    fn unopened_string(&mut self, first: usize, here: usize) -> Option<Reading> {
        let line = (first..=here)
            .rfind(|&index| self.lexeme(index).starts_line())
            .unwrap_or(first);
        let index = (line..=here).rfind(|&index| {
            let position = self.position_before(index);
            matches!(position.expect, Expect::Object | Expect::Item)
                && position.term_state != TermState::AfterString
        })?;
        let lexeme = self.lexeme(index);
        let start = lexeme.span.start as usize;
        let is_text = !matches!(lexeme.kind, Kind::String | Kind::Iri | Kind::End);
        let len = closing_quote_ahead(&self.text[start..]).filter(|_| is_text)?;
        let quotes = if self.text[start + len..].starts_with("\"\"") {
            2
        } else {
            0
        };
        Some((
            index,
            Kind::String,
            TokenError::Unopened,
            start + len + quotes,
        ))
    }

    /// A name or bare IRI that stopped at a character which it cannot hold as it is.
    fn unescaped_name(&mut self, first: usize, here: usize) -> Option<Reading> {
        let mut index = here;
        while index > first && self.lexemes[index - 1].span.end == self.lexeme(index).span.start {
            index -= 1;
        }
        let is_name =
            |lexeme: Lexeme| matches!(lexeme.kind, Kind::Name | Kind::BlankLabel | Kind::Word);
        // What follows `#` was taken for a comment.
        let is_cut = |lexeme: Lexeme| {
            let rest = self.text[lexeme.span.end as usize..].strip_prefix('#');
            is_name(lexeme) && rest.is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
        };
        let index = (first..here)
            .rfind(|&index| is_cut(self.lexemes[index]))
            .or_else(|| (index..=here).find(|&index| is_name(self.lexeme(index))))?;
        let name = self.lexeme(index);
        let start = name.span.start as usize;
        let ends_word =
            |next: char| next <= ' ' || "\"<[]{}".contains(next) || names::is_odd_space(next);
        let rest = &self.text[start..];
        let mut word = rest[..rest.floor_char_boundary(GUESS_BYTES)]
            .split(ends_word)
            .next()?;
        word = word.trim_end_matches(['.', ';', ',']);
        while word.ends_with(')') && word.matches(')').count() > word.matches('(').count() {
            word = &word[..word.len() - 1];
        }
        let added = word
            .get(name.span.len() as usize..)
            .filter(|added| !added.is_empty())?;
        let is_value = matches!(self.position_before(index).expect, Expect::Value(_));
        let is_url = word.contains("://");
        if is_url || word.ends_with('>') && !word.ends_with(">>") {
            return Some((index, Kind::Iri, TokenError::Unopened, start + word.len()));
        }
        let is_structure =
            added.contains([';', ':', '^']) || name.role == Role::Verb && added.starts_with('(');
        // After a local name, a dot is more likely the end of the statement.
        let is_end = added.starts_with('.') && !name.text(self.text).ends_with(':');
        (!is_structure && !is_value && !is_end).then_some((
            index,
            name.kind,
            TokenError::None,
            start + word.len(),
        ))
    }
}
