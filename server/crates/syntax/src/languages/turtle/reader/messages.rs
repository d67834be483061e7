//! Words a repair as the mistake that it undoes.

use rdf_lsp_model::{Code, Finding, Fix, Span, TextEdit};

use super::repair::Repair;
use super::{Expect, Reader, TermState};
use crate::languages::turtle::lexeme::{Bracket, Ending, Kind, Lexeme, Role};
use crate::languages::turtle::lexer::TriviaError;
use crate::languages::turtle::{error, fix};
use crate::names::{describe, quote};

impl Reader<'_> {
    /// `is_certain` if no other repair is about as likely.
    pub(super) fn word(&mut self, repair: &Repair, is_certain: bool) -> Finding {
        let next = self.lexeme(repair.at);
        let previous = repair
            .at
            .checked_sub(1)
            .map_or(next, |index| self.lexemes[index]);
        let mut finding = match (repair.dropped, &repair.inserted[..]) {
            (0, inserted) if inserted.contains(&Kind::Missing) => {
                self.missing_term(repair.at, previous, next)
            }
            (0, _) => self.missing_sign(repair, previous, next),
            (1, []) => self.surplus(repair.at, previous, next),
            (1, &[kind]) if kind != Kind::Missing => self.wrong_sign(kind, next),
            _ => self.unexpected(repair.at, next),
        };
        finding
            .fixes
            .iter_mut()
            .for_each(|fix| fix.safe &= is_certain);
        finding
    }

    fn missing_term(&self, at: usize, previous: Lexeme, next: Lexeme) -> Finding {
        let position = self.position_before(at);
        let after = quote(previous.text(self.text));
        let message = match (position.term_state, position.expect) {
            (TermState::Datatype, _) => "missing datatype after `^^`".into(),
            (TermState::PathStep, _) => format!("missing property after {after}"),
            (_, Expect::Statement | Expect::QuotedSubject) => {
                return error(
                    next.span,
                    format!("missing subject before {}", quote(next.text(self.text))),
                );
            }
            (_, Expect::Object | Expect::QuotedObject) => format!("missing object after {after}"),
            (_, Expect::PrefixName(_)) => {
                format!("missing prefix name, such as `ex:`, after {after}")
            }
            (_, Expect::Value(_))
                if previous
                    .text(self.text)
                    .to_ascii_lowercase()
                    .ends_with("version") =>
            {
                format!("missing version, such as `\"1.2\"`, after {after}")
            }
            (_, Expect::Value(_)) => format!("missing IRI in `<` and `>` after {after}"),
            (_, Expect::Identifier | Expect::ListedName | Expect::GraphName) => {
                format!("missing name after {after}")
            }
            _ if next.kind.is_literal()
                || matches!(next.kind, Kind::Open(_)) && !next.starts_line() =>
            {
                return error(
                    next.span,
                    format!("missing predicate before {}", quote(next.text(self.text))),
                );
            }
            _ => format!("missing predicate and object after {after}"),
        };
        error(previous.span, message)
    }

    fn missing_sign(&self, repair: &Repair, previous: Lexeme, next: Lexeme) -> Finding {
        let kind = repair.inserted.first().copied().unwrap_or(Kind::Dot);
        let sign = kind.sign();
        let signs: Vec<_> = repair.inserted.iter().map(|kind| kind.sign()).collect();
        let is_tight = kind == Kind::Comma && repair.inserted.len() == 1;
        let addition = format!("{}{}", if is_tight { "" } else { " " }, signs.join(" "));
        let add = fix(
            format!("Add {}", quote(addition.trim())),
            Span::empty(previous.span.end),
            addition,
        );
        let before = quote(next.text(self.text));
        let position = self.position_before(repair.at);
        match (kind, self.automaton.frame(position)) {
            (Kind::Close(bracket), Some(frame)) => {
                let opening = self.lexemes[frame.opened_at as usize].span;
                // Where it closes decides what the statement means.
                let add = Fix { safe: false, ..add };
                error(
                    opening,
                    format!(
                        "this `{}` is not closed: missing `{sign}`",
                        bracket.signs().0
                    ),
                )
                .with_fix(add)
            }
            (Kind::Dot, _) => {
                let is_directive = position.expect == Expect::Dot && self.syntax.has_prefixes();
                let what = if is_directive {
                    "declaration"
                } else {
                    "statement"
                };
                error(
                    self.last_term(repair.at),
                    format!("missing `.` at the end of this {what}"),
                )
                .with_fix(add)
            }
            (Kind::Semicolon, _) => error(
                self.last_term(repair.at),
                format!("missing `;` before the next predicate, {before}"),
            )
            .with_fix(add),
            (Kind::Comma, _) => error(
                self.last_term(repair.at),
                format!("missing `,` before the next object, {before}"),
            )
            .with_fix(add),
            (Kind::Open(Bracket::Curly) | Kind::Of, _) if position.expect != Expect::Statement => {
                error(
                    previous.span,
                    format!("missing `{sign}` after {}", quote(previous.text(self.text))),
                )
                .with_fix(add)
            }
            _ => {
                let add = fix(
                    format!("Add `{sign}`"),
                    Span::empty(next.span.start),
                    format!("{sign} "),
                );
                error(next.span, format!("missing `{sign}` before {before}"))
                    .with_fix(Fix { safe: false, ..add })
            }
        }
    }

    /// The lexeme before `at`, or only its end if it takes more than a line.
    fn last_term(&self, at: usize) -> Span {
        let span = self.lexemes[at - 1].span;
        let last_line = self.text[span.range()]
            .rfind(['\n', '\r'])
            .map_or(0, |offset| offset as u32 + 1);
        Span::new(span.start + last_line, span.end)
    }

    fn wrong_sign(&self, wanted: Kind, found: Lexeme) -> Finding {
        let sign = wanted.sign();
        let text = quote(found.text(self.text));
        let message = match wanted {
            Kind::Dot => format!("this statement ends with {text}; it needs `.`"),
            Kind::Semicolon => {
                format!("{text} should be `;`, since another predicate of the same subject follows")
            }
            Kind::Comma => {
                format!("{text} should be `,`, since another object of the same predicate follows")
            }
            Kind::Close(bracket) => format!(
                "{text} does not close `{}`; it should be `{sign}`",
                bracket.signs().0
            ),
            _ => format!("{text} is no directive; did you mean `{sign}`?"),
        };
        // A dot right after a name could become part of it.
        let is_glued = wanted == Kind::Dot
            && self.text[found.span.end as usize..].starts_with(|next: char| next > ' ');
        let replacement = if is_glued { ". " } else { sign };
        error(found.span, message).with_fix(fix(
            format!("Replace {text} with `{sign}`"),
            found.span,
            replacement,
        ))
    }

    fn surplus(&mut self, at: usize, previous: Lexeme, found: Lexeme) -> Finding {
        let text = quote(found.text(self.text));
        let position = self.position_before(at);
        let after = self.lexeme(at + 1);
        let directive = self.lexemes[at.saturating_sub(3)..at]
            .iter()
            .rfind(|it| matches!(it.kind, Kind::Directive(..)));
        let finding = match (found.kind, directive) {
            (
                Kind::Dot,
                Some(
                    &directive @ Lexeme {
                        kind: Kind::Directive(_, Ending::Bare),
                        ..
                    },
                ),
            ) => {
                let name = directive.text(self.text);
                error(
                    found.span,
                    format!(
                        "`{name}` takes no `.` at its end; only `@{}` does",
                        name.to_lowercase()
                    ),
                )
            }
            (Kind::Close(bracket), _)
                if self
                    .automaton
                    .frame(position)
                    .is_none_or(|it| it.bracket != bracket) =>
            {
                error(
                    found.span,
                    format!("{text} has no `{}` to close", bracket.signs().0),
                )
            }
            (Kind::Comma | Kind::Semicolon, _) if position.expect == Expect::Item => error(
                found.span,
                format!("the items of a list are separated by spaces, not by {text}"),
            ),
            _ if after.text(self.text) == found.text(self.text)
                || at > 0 && previous.kind == found.kind && found.kind.is_separator() =>
            {
                error(found.span, format!("{text} is written twice"))
            }
            (Kind::Dot | Kind::Comma | Kind::Semicolon, _) => {
                error(found.span, format!("{text} does not belong here"))
            }
            (Kind::Iri | Kind::BlankLabel, _)
                if position.expect == Expect::Separator && !self.syntax.has_prefixes() =>
            {
                error(
                    found.span,
                    format!("{} has no graph names; N-Quads has them", self.syntax),
                )
            }
            _ => self.unexpected(at, found),
        };
        let gap = &self.text[if at == 0 {
            0
        } else {
            previous.span.end.min(found.span.start) as usize
        }..found.span.start as usize];
        let is_spaced = after.span.start > found.span.end || after.kind == Kind::End;
        let start = found.span.start - if is_spaced && gap == " " { 1 } else { 0 };
        let keeps_apart = gap.is_empty() && !is_spaced && at > 0 && !after.kind.is_separator();
        let remove = fix(
            format!("Remove {text}"),
            Span::new(start, found.span.end),
            if keeps_apart { " " } else { "" },
        );
        let is_offered = finding.fixes.is_empty();
        if is_offered {
            finding.with_fix(Fix {
                safe: found.kind.is_separator(),
                ..remove
            })
        } else {
            finding
        }
    }

    fn unexpected(&self, at: usize, found: Lexeme) -> Finding {
        let text = found.text(self.text);
        let position = self.position_before(at);
        if text == "//" {
            return error(found.span, "a comment starts with `#`, not `//`")
                .with_fix(fix("Use `#`", found.span, "#"));
        }
        let closing = self.automaton.toward_end(position).sign();
        let wanted = match (position.term_state, position.expect) {
            (TermState::Datatype, _) => "a datatype".into(),
            (TermState::PathStep, _) => "a property".into(),
            (_, Expect::Statement | Expect::QuotedSubject) => "a subject".into(),
            (_, Expect::Object | Expect::QuotedObject) => "an object".into(),
            (_, Expect::Separator) if self.syntax.has_prefixes() => {
                format!("`;`, `,` or `{closing}`")
            }
            (_, Expect::Item) => "an item or `)`".into(),
            (_, Expect::PrefixName(_)) => "a prefix name such as `ex:`".into(),
            (_, Expect::Value(_)) if found.kind == Kind::Number => "a version in quotes".into(),
            (_, Expect::Value(_)) => "an IRI in `<` and `>`".into(),
            (_, Expect::Identifier | Expect::ListedName | Expect::GraphName) => "a name".into(),
            (
                _,
                Expect::Separator
                | Expect::Dot
                | Expect::Of
                | Expect::QuotedEnd
                | Expect::ListedComma,
            )
            | (_, Expect::GraphBrace) => format!("`{closing}`"),
            _ if found.kind.is_literal() => {
                return error(found.span, "a literal cannot be a predicate");
            }
            _ if found.kind == Kind::BlankLabel => {
                return error(found.span, "a blank node cannot be a predicate");
            }
            _ => "a predicate".into(),
        };
        let follows_literal = at > 0
            && self.lexemes[at - 1].role == Role::Object
            && position.term_state == TermState::AfterPathItem;
        let found_words = match found.kind {
            Kind::LanguageTag | Kind::Carets if follows_literal => {
                return error(
                    found.span,
                    format!("{} can only follow a string in quotes", quote(text)),
                );
            }
            Kind::Junk => describe(text.chars().next().unwrap_or_default()),
            _ => quote(text),
        };
        error(
            found.span,
            format!("expected {wanted}, but found {found_words}"),
        )
    }
}

pub(super) fn of_trivia_error(text: &str, trivia: TriviaError) -> Finding {
    match trivia {
        TriviaError::OddSpace(span) => {
            let name = describe(text[span.range()].chars().next().unwrap_or_default());
            error(span, format!("{name} cannot stand here; use a plain space")).with_fix(fix(
                "Use a plain space",
                span,
                " ",
            ))
        }
        TriviaError::Marker(span) => error(span, "a marker of a merge conflict is left here")
            .with_fix(Fix::suggested(
                "Remove the marker",
                [TextEdit::delete(span)],
            )),
        TriviaError::Conflict {
            marker,
            ours,
            theirs,
            ..
        } => {
            let keep = |title: &str, side: Span| {
                let kept = text[side.range()].trim_end_matches(['\n', '\r']);
                Fix::suggested(title, [TextEdit::replace(trivia.span(), kept)])
            };
            Finding::new(
                Code::SyntaxError,
                marker,
                "unresolved merge conflict; only its first side is read",
            )
            .with_fix(keep("Keep the first side", ours))
            .with_fix(keep("Keep the second side", theirs))
        }
    }
}
