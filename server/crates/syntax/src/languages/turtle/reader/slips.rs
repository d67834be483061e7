//! Slips of the hand that split one term into several lexemes. Each has its own words.

use rdf_lsp_model::{Finding, Fix, Span, TextEdit};

use super::repair::{Repair, SUCCESS};
use super::{Expect, Reader};
use crate::Syntax;
use crate::languages::turtle::lexeme::{Kind, Lexeme, TokenError};
use crate::languages::turtle::{error, fix};
use crate::names::quote;

/// How many lexemes before an error a slip may start.
const WINDOW: usize = 3;
/// Of how many lexemes a text without quotes may consist.
const LONGEST_TEXT: usize = 60;

type Slip = (Repair, Finding);

impl Reader<'_> {
    /// A slip without which the statement reads to its end.
    pub(super) fn slip(&mut self, error: usize) -> Option<Slip> {
        (error.saturating_sub(WINDOW).max(self.floor)..=error).find_map(|at| {
            let (repair, finding) = self.unquoted_text(at).or_else(|| self.split_term(at))?;
            let reach = self.run(
                self.position_before(at),
                &repair.inserted,
                at + repair.dropped,
                SUCCESS,
            );
            (reach == SUCCESS).then_some((repair, finding))
        })
    }

    /// Words, a date or a quantity where an object belongs.
    fn unquoted_text(&mut self, at: usize) -> Option<Slip> {
        let first = self.lexeme(at);
        if self.position_before(at).expect != Expect::Object
            || !matches!(first.kind, Kind::Word | Kind::Number)
        {
            return None;
        }
        let mut count = 1;
        let mut span = first.span;
        let next = loop {
            let next = self.lexeme(at + count);
            let is_word = matches!(
                next.kind,
                Kind::Word | Kind::A | Kind::Is | Kind::Of | Kind::Has
            );
            let is_glued = next.span.start == span.end
                && matches!(next.kind, Kind::Number | Kind::Name | Kind::Junk);
            if next.starts_line() || !is_word && !is_glued || count == LONGEST_TEXT {
                break next;
            }
            count += 1;
            span = span.cover(next.span);
        };
        let text = &self.text[span.range()];
        if count == 1 && !matches!(next.kind, Kind::Carets | Kind::LanguageTag)
            || text.contains('\\')
        {
            return None;
        }
        let suffix = usize::from(next.kind == Kind::LanguageTag)
            + 2 * usize::from(next.kind == Kind::Carets);
        let edits = [
            TextEdit::insert(span.start, "\""),
            TextEdit::insert(span.end, "\""),
        ];
        let finding = error(span, format!("{} needs quotes around it", quote(text)));
        Some((
            replace(at, count + suffix, &[Kind::Missing]),
            finding.with_fix(Fix::suggested("Add quotes", edits)),
        ))
    }

    fn split_term(&mut self, at: usize) -> Option<Slip> {
        let previous = at
            .checked_sub(1)
            .map_or(Lexeme::new(Kind::End, Span::default()), |index| {
                self.lexeme(index)
            });
        let [this, next, third] = [0, 1, 2].map(|distance| self.lexeme(at + distance));
        let text = this.text(self.text);
        let gap = Span::new(previous.span.end.min(this.span.start), this.span.start);
        let is_after_string = previous.kind == Kind::String
            && previous.token_error == TokenError::None
            && gap.is_empty();
        let is_after_space = !this.starts_line() && !gap.is_empty() && !previous.span.is_empty();
        let is_one_word = this.span.end == next.span.start;
        let add = |sign: &str, what: &str| {
            let finding = error(
                this.span,
                format!("missing `{sign}` before the {what} {}", quote(text)),
            );
            finding.with_fix(Fix::suggested(
                format!("Add `{sign}`"),
                [TextEdit::insert(this.span.start, sign)],
            ))
        };
        let join = |gap: Span, what: &str| {
            let remove = Fix::suggested("Remove the space", [TextEdit::delete(gap)]);
            error(gap, format!("{what} cannot hold a space")).with_fix(remove)
        };
        Some(match (this.kind, next.kind) {
            (Kind::Word, _) if is_after_string && is_tag(text) => {
                (replace(at, 1, &[]), add("@", "language tag"))
            }
            (Kind::Name | Kind::Iri, _) if is_after_string => {
                (replace(at, 0, &[Kind::Carets]), add("^^", "datatype"))
            }
            (Kind::String, _)
                if text.len() == 1 && self.position_before(at).expect == Expect::Separator =>
            {
                let remove = Fix::suggested("Remove the quote", [TextEdit::delete(this.span)]);
                (
                    replace(at, 1, &[]),
                    error(this.span, "this quote belongs to no string").with_fix(remove),
                )
            }
            (Kind::LanguageTag, Kind::Word)
                if text == "@" && !is_one_word && !next.starts_line() =>
            {
                (
                    replace(at, 2, &[]),
                    join(Span::new(this.span.end, next.span.start), "a language tag"),
                )
            }
            (Kind::Carets, Kind::Name | Kind::Iri) if previous.kind == Kind::LanguageTag => {
                let span = this.span.cover(next.span);
                let remove = Fix::suggested("Remove the datatype", [TextEdit::delete(span)]);
                (
                    replace(at, 2, &[]),
                    error(span, "a string has a language tag or a datatype, not both")
                        .with_fix(remove),
                )
            }
            (Kind::Word, Kind::Semicolon)
                if is_one_word && third.kind == Kind::Word && third.span.start == next.span.end =>
            {
                let finding = error(next.span, "a prefix is followed by `:`, not `;`");
                (
                    replace(at, 3, &[Kind::Missing]),
                    finding.with_fix(fix("Write `:`", next.span, ":")),
                )
            }
            (Kind::Word, _)
                if previous.kind == Kind::Name
                    && is_after_space
                    && self.continues_name(at, previous) =>
            {
                (replace(at, 1, &[]), join(gap, "a name"))
            }
            (Kind::Name, _)
                if previous.kind == Kind::Word && is_after_space && text.starts_with(':') =>
            {
                let is_declared_here = matches!(self.position_before(at).expect, Expect::Value(_));
                is_declared_here.then(|| (replace(at, 1, &[]), join(gap, "a prefix")))?
            }
            (Kind::Junk, Kind::Junk)
                if self.syntax == Syntax::N3 && is_one_word && next.text(self.text) == ">" =>
            {
                let span = this.span.cover(next.span);
                let finding = error(
                    span,
                    format!(
                        "a rule is written with `=>`, not {}",
                        quote(&self.text[span.range()])
                    ),
                );
                (
                    replace(at, 2, &[Kind::Missing]),
                    finding.with_fix(fix("Write `=>`", span, "=>")),
                )
            }
            _ => return None,
        })
    }

    /// After a whole predicate, a word is more likely to be its object.
    fn continues_name(&self, at: usize, name: Lexeme) -> bool {
        self.position_before(at).expect != Expect::Object || name.text(self.text).ends_with(':')
    }
}

fn replace(at: usize, dropped: usize, inserted: &[Kind]) -> Repair {
    Repair {
        at,
        dropped,
        inserted: inserted.into(),
        cost: 0,
    }
}

fn is_tag(word: &str) -> bool {
    oxilangtag::LanguageTag::parse(word).is_ok_and(|tag| tag.primary_language().len() <= 3)
}
