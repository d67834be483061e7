//! `RDFLiteral` and `NumericLiteral`

use oxilangtag::LanguageTag;
use rdf_lsp_model::vocab::{rdf, xsd};
use rdf_lsp_model::{Direction, Finding, Fix, Span, Term, TextEdit};

use super::escapes::unescape;
use super::{Input, Lowering};
use crate::builder::Node;
use crate::languages::turtle::lexeme::{Kind, Lexeme, TokenError};
use crate::languages::turtle::lexer::is_escaped;
use crate::languages::turtle::{error, fix};
use crate::names::{self, quote};
use crate::{Spelling, Syntax};

impl Lowering<'_, '_, '_> {
    /// `string` has been taken from `input`.
    pub(super) fn string_literal(&mut self, string: Lexeme, input: &mut Input<'_>) -> Option<Node> {
        let inside = inside(string, self.text);
        let terms = self.out.terms;
        let mut lexical = &self.text[inside.range()];
        let mut unescaped = String::new();
        let mut finding = misquoted(string, inside, self.text);
        if lexical.contains('\\') {
            finding = finding.or(unescape(lexical, inside.start, true, &mut unescaped));
            lexical = &unescaped;
        }
        finding.into_iter().for_each(|finding| self.report(finding));

        let sign = input.peek();
        let term = match sign.kind {
            Kind::LanguageTag => self.tagged(lexical, input.next()),
            Kind::Carets => terms.typed(lexical, self.datatype(input)?),
            Kind::Caret
                if self.syntax != Syntax::N3
                    && input
                        .all
                        .get(input.at + 1)
                        .is_some_and(|it| it.kind.is_name()) =>
            {
                if !sign.is_excused {
                    self.report(
                        error(sign.span, "a datatype follows `^^`, not `^`").with_fix(fix(
                            "Write `^^`",
                            sign.span,
                            "^^",
                        )),
                    );
                }
                terms.typed(lexical, self.datatype(input)?)
            }
            _ => terms.string(lexical),
        };
        Some(self.out.mention(
            term,
            Span::new(string.span.start, input.end()),
            Spelling::Literal,
        ))
    }

    pub(super) fn number(&mut self, lexeme: Lexeme) -> Term {
        let text = lexeme.text(self.text);
        let datatype = number_datatype(text);
        let Some(dash) = text.chars().next().filter(|&first| names::is_dash(first)) else {
            return self.out.terms.typed(text, datatype);
        };
        let meant = text.replace(dash, "-");
        let message = format!(
            "a negative number starts with `-`, not with {}",
            names::describe(dash)
        );
        self.report(error(lexeme.span, message).with_fix(fix("Write `-`", lexeme.span, &meant)));
        self.out.terms.typed(&meant, datatype)
    }

    fn datatype(&mut self, input: &mut Input<'_>) -> Option<Term> {
        input.next();
        let name = input.next();
        let node = self.atom(name, input)?;
        let datatype = self.out.get(node).term;
        if [rdf::LANG_STRING, rdf::DIR_LANG_STRING].contains(&datatype) {
            let message = format!(
                "{} is not written as a datatype; give a language tag such as `@en`",
                quote(name.text(self.text))
            );
            self.misplaced(name, message);
            return Some(xsd::STRING);
        }
        datatype.is_iri().then_some(datatype)
    }

    /// `LANG_DIR`
    fn tagged(&mut self, lexical: &str, tag: Lexeme) -> Term {
        let written = &tag.text(self.text)[1..];
        let (language, direction) = written
            .split_once("--")
            .map_or((written, None), |(tag, rest)| (tag, Some(rest)));
        let is_usual =
            language.len() == 2 && language.bytes().all(|byte| byte.is_ascii_alphabetic());
        if !is_usual && LanguageTag::parse(language).is_err() {
            let mut finding = error(
                tag.span,
                format!(
                    "{} is not a language tag, such as `@en` or `@en-GB`",
                    quote(tag.text(self.text))
                ),
            );
            let meant = language.replace('_', "-").trim_end_matches('-').to_owned();
            let span = Span::from(1..1 + language.len()).shifted(tag.span.start);
            finding.fixes.extend(
                LanguageTag::parse(&*meant)
                    .is_ok()
                    .then(|| fix(format!("Write `@{meant}`"), span, &meant)),
            );
            self.report(finding);
            return self.out.terms.string(lexical);
        }
        let known = direction.and_then(Direction::from_name);
        if let (Some(direction), None) = (direction, known) {
            let span = Span::new(tag.span.end - direction.len() as u32, tag.span.end);
            let mut finding = error(
                tag.span,
                format!(
                    "a base direction is `ltr` or `rtl`, not {}",
                    quote(direction)
                ),
            );
            let meant = Direction::from_name(&direction.to_lowercase()).map(Direction::name);
            finding
                .fixes
                .extend(meant.map(|name| fix(format!("Write `{name}`"), span, name)));
            self.report(finding);
        }
        self.out.terms.tagged(lexical, language, known)
    }
}

pub(in crate::languages::turtle) fn number_datatype(number: &str) -> Term {
    if number.contains(['e', 'E']) {
        xsd::DOUBLE
    } else if number.contains('.') {
        xsd::DECIMAL
    } else {
        xsd::INTEGER
    }
}

/// The part of a string between those of its quotes that are there.
fn inside(string: Lexeme, text: &str) -> Span {
    let written = string.text(text);
    let is_long = written.starts_with("\"\"\"") || written.starts_with("'''");
    let quotes = if is_long { 3 } else { 1 };
    let (before, after) = match string.token_error {
        TokenError::Unclosed if is_long => {
            let content = written.trim_end_matches(&written[..1]).len();
            (
                3,
                (written.len() - content)
                    .saturating_sub(usize::from(is_escaped(written.as_bytes(), content))),
            )
        }
        TokenError::Unclosed => (1, 0),
        TokenError::Unopened if written.ends_with("\"\"\"") => {
            (written.find(|next| next != '"').unwrap_or(0), 3)
        }
        TokenError::Unopened => (0, 1),
        TokenError::CurlyQuotes => {
            let len = |quote: Option<char>| {
                quote
                    .filter(|&it| it == '"' || names::is_curly_quote(it))
                    .map_or(0, char::len_utf8)
            };
            (
                written.chars().next().map_or(0, char::len_utf8),
                len(written.chars().next_back()),
            )
        }
        _ => (quotes, quotes),
    };
    Span::from(before..(written.len() - after).max(before)).shifted(string.span.start)
}

fn misquoted(string: Lexeme, inside: Span, text: &str) -> Option<Finding> {
    let span = string.span;
    let content = &text[inside.range()];
    let opening = Span::new(span.start, inside.start);
    let closing = Span::new(inside.end, span.end);
    let opening_text = &text[opening.range()];
    let closing_text = &text[closing.range()];
    let escape_quotes = |quote: char| {
        let mut is_escaped = false;
        let bare = content.char_indices().filter(move |&(_, next)| {
            let is_bare = next == quote && !is_escaped;
            is_escaped = next == '\\' && !is_escaped;
            is_bare
        });
        bare.map(|(offset, _)| TextEdit::insert(inside.start + offset as u32, "\\"))
    };
    let requote = |quotes: &str| {
        [
            TextEdit::replace(opening, quotes),
            TextEdit::replace(closing, quotes),
        ]
    };
    Some(match string.token_error {
        TokenError::Unclosed => {
            let first_line = content
                .find(['\n', '\r'])
                .map_or(span, |len| Span::new(span.start, inside.start + len as u32));
            let is_mixed = opening_text.len() == 1
                && content.ends_with(['"', '\''])
                && content.matches(['"', '\'']).count() == 1;
            let closing = Span::new(
                closing.start
                    - u32::from(is_mixed && !content[..content.len() - 1].ends_with('\\')),
                closing.end,
            );
            error(
                first_line,
                format!("this string is not closed: missing `{opening_text}`"),
            )
            .with_fix(Fix::suggested(
                format!("Add `{opening_text}`"),
                [TextEdit::replace(closing, opening_text)],
            ))
        }
        TokenError::Unopened => error(
            span,
            format!("missing `{closing_text}` at the start of this string"),
        )
        .with_fix(fix(format!("Add `{closing_text}`"), opening, closing_text)),
        TokenError::CurlyQuotes => {
            let mut edits: Vec<_> = escape_quotes('"').collect();
            edits.extend(requote("\""));
            error(
                span,
                "a string is written in straight quotes, `\"`, not in curly ones",
            )
            .with_fix(Fix::safe("Use straight quotes", edits))
        }
        TokenError::LineBreak => error(
            opening,
            "a string that goes on over lines needs triple quotes, `\"\"\"`",
        )
        .with_fix(Fix::suggested("Use triple quotes", requote("\"\"\""))),
        TokenError::InnerQuote => {
            let edits: Vec<_> = escape_quotes(opening_text.chars().next()?).collect();
            let at = edits.first().map_or(inside.end, |edit| edit.span.start);
            error(
                Span::new(at, at + 1),
                format!(
                    "a `{}` inside this string needs a backslash before it",
                    &opening_text[..1]
                ),
            )
            .with_fix(Fix::suggested("Escape the quotes", edits))
        }
        TokenError::None | TokenError::TooDeep => return None,
    })
}
