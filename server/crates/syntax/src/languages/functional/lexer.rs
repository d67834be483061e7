//! The tokens of any text. Those of valid text end where the grammar's do.

use rdf_lsp_model::Span;
use rdf_lsp_owl::{Constructor, Sort};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Open,
    Close,
    /// A run of characters without a colon, such as a constructor's name.
    Word,
    Number,
    /// A prefixed name or an anonymous individual.
    Name,
    Iri,
    UnclosedIri,
    String,
    UnclosedString,
    LanguageTag,
    Carets,
    Equals,
    Comment,
    /// A line that git left from a merge.
    Conflict,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme {
    pub kind: Kind,
    pub span: Span,
    /// Its column, if it is the first on a line that starts within the text.
    pub indent: Option<u32>,
}

impl Lexeme {
    pub fn text(self, text: &str) -> &str {
        &text[self.span.range()]
    }
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// How many bytes the tokens so far depend on. Meeting the end counts as one more.
    pub looked_at: usize,
}

/// The tokens of `span`, without comments.
pub(super) fn lexemes(text: &str, span: Span) -> Vec<Lexeme> {
    let mut lexer = Lexer {
        text: &text[..span.end as usize],
        at: span.start as usize,
        looked_at: 0,
    };
    std::iter::from_fn(|| lexer.next_code()).collect()
}

/// Whether a constructor of this name only ever starts a unit.
pub(super) fn is_top_level(name: &str) -> bool {
    matches!(name, "Prefix" | "Ontology")
        || Constructor::from_name(name).is_some_and(|it| it.sort() == Sort::Axiom)
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            looked_at: 0,
        }
    }

    pub fn next_code(&mut self) -> Option<Lexeme> {
        self.find(|lexeme| lexeme.kind != Kind::Comment)
    }

    fn byte(&mut self, at: usize) -> Option<u8> {
        self.looked_at = self.looked_at.max(at.min(self.text.len()) + 1);
        self.text.as_bytes().get(at).copied()
    }

    fn skip(&mut self, from: usize, goes_on: impl Fn(u8) -> bool) -> usize {
        let end = from
            + self.text.as_bytes()[from..]
                .iter()
                .take_while(|&&byte| goes_on(byte))
                .count();
        self.looked_at = self.looked_at.max(end + 1);
        end
    }

    fn line_end(&mut self, from: usize) -> usize {
        self.skip(from, |byte| !is_line_end(byte))
    }

    fn word(&mut self, start: usize) -> (Kind, usize) {
        let mut end = start;
        loop {
            end = self.skip(end, |byte| !is_space(byte) && !ends_word(byte));
            if self.byte(end) != Some(b'\\') {
                break;
            }
            end += 1 + usize::from(self.byte(end + 1).is_some_and(|escaped| !is_space(escaped)));
        }
        // The fragment of an IRI that lacks its `<` is no comment.
        if self.byte(end) == Some(b'#') && self.text[start..end].contains("://") {
            let fragment = self.skip(end, |byte| !is_space(byte) && !b"()<>".contains(&byte));
            end = if self.byte(fragment) == Some(b'>') {
                fragment + 1
            } else {
                end
            };
        }
        let word = &self.text.as_bytes()[start..end];
        let kind = match word {
            _ if word.contains(&b':') => Kind::Name,
            _ if word.iter().all(u8::is_ascii_digit) => Kind::Number,
            _ => Kind::Word,
        };
        (kind, end)
    }

    fn iri(&mut self, start: usize) -> (Kind, usize) {
        let end = self.skip(start + 1, |byte| {
            !is_space(byte) && !b"<>\"".contains(&byte)
        });
        if self.byte(end) == Some(b'>') {
            return (Kind::Iri, end + 1);
        }
        // With a space in it, it is still one mistake.
        let later = self.skip(end, |byte| !is_line_end(byte) && !b"<>\"()".contains(&byte));
        if self.byte(later) == Some(b'>') {
            return (Kind::Iri, later + 1);
        }
        (
            Kind::UnclosedIri,
            start + self.text[start..end].trim_end_matches(')').len(),
        )
    }

    /// A string may hold line ends, so one that lacks its quote runs on to the next string. That shows in what follows
    /// the quote that seems to close it; it then ends before the first line that starts an axiom.
    fn string(&mut self, start: usize) -> (Kind, usize) {
        let bytes = self.text.as_bytes();
        let mut at = start + 1;
        let quote = loop {
            match bytes
                .get(at..)
                .and_then(|rest| memchr::memchr2(b'"', b'\\', rest))
            {
                Some(found) if bytes[at + found] == b'\\' => at += found + 2,
                found => break found.map(|found| at + found),
            }
        };
        let end = quote.map_or(bytes.len(), |quote| quote + 1);
        let after = self.skip(end, is_space);
        if quote.is_some() && matches!(self.byte(after), Some(b')' | b'@' | b'^' | b'"')) {
            return (Kind::String, end);
        }
        let mut line_starts =
            memchr::memchr2_iter(b'\n', b'\r', &bytes[start..end]).map(|found| start + found + 1);
        let mut last_code = start;
        let axiom = line_starts.find(|&line| {
            let first = self.skip(line, |byte| byte == b' ' || byte == b'\t');
            let name_end = self.skip(first, |byte| byte.is_ascii_alphabetic());
            let name = &self.text[first..name_end];
            let starts_axiom =
                (name == "Annotation" || is_top_level(name)) && self.byte(name_end) == Some(b'(');
            if !starts_axiom
                && !matches!(bytes.get(first), None | Some(b'#' | b')' | b'\n' | b'\r'))
            {
                last_code = first;
            }
            starts_axiom
        });
        match (axiom, quote) {
            (None, Some(_)) => (Kind::String, end),
            _ => (Kind::UnclosedString, self.line_end(last_code)),
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Lexeme;

    fn next(&mut self) -> Option<Lexeme> {
        let start = self.skip(self.at, is_space);
        let gap = &self.text.as_bytes()[self.at..start];
        let indent = gap
            .iter()
            .rev()
            .position(|&byte| is_line_end(byte))
            .map(|column| column as u32);
        let (kind, end) = match self.byte(start)? {
            mark @ (b'<' | b'=' | b'>' | b'|')
                if indent == Some(0) && self.skip(start, |it| it == mark) == start + 7 =>
            {
                (Kind::Conflict, self.line_end(start))
            }
            b'(' => (Kind::Open, start + 1),
            b')' => (Kind::Close, start + 1),
            b'=' => (Kind::Equals, start + 1),
            b'#' => (Kind::Comment, self.line_end(start)),
            b'^' => (Kind::Carets, self.skip(start, |byte| byte == b'^')),
            b'@' => (
                Kind::LanguageTag,
                self.skip(start + 1, |it| {
                    it.is_ascii_alphanumeric() || b"-_".contains(&it)
                }),
            ),
            b'<' => self.iri(start),
            b'"' => self.string(start),
            _ => self.word(start),
        };
        self.at = end;
        Some(Lexeme {
            kind,
            span: (start..end).into(),
            indent,
        })
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

fn ends_word(byte: u8) -> bool {
    matches!(
        byte,
        b'(' | b')' | b'<' | b'"' | b'#' | b'=' | b'@' | b'^' | b'\\'
    )
}

fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}
