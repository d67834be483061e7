//! `IRIREF`

use std::borrow::Cow;
use std::fmt::Write;

use oxiri::{Iri, IriRef};
use rdf_lsp_model::{Code, Finding, Fix, Span, TextEdit};

use super::Lowering;
use super::escapes::unescape;
use crate::languages::turtle::lexeme::{Lexeme, TokenError};
use crate::languages::turtle::{error, fix};
use crate::names::{describe, is_barred_from_iri, quote};

/// The bytes that are right anywhere in a path, a query or a fragment.
const IS_PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric()
            || matches!(
                byte,
                b'!' | b'$' | b'&'..=b'/' | b':' | b';' | b'=' | b'?' | b'@' | b'_' | b'~'
            );
        byte += 1;
    }
    table
};

/// The part of an IRI lexeme between its brackets.
pub(in crate::languages::turtle) fn inside(lexeme: Lexeme, text: &str) -> Span {
    let written = lexeme.text(text);
    let start = lexeme.span.start + u32::from(written.starts_with('<'));
    Span::new(
        start,
        (lexeme.span.end - u32::from(written.ends_with('>'))).max(start),
    )
}

impl<'t> Lowering<'t, '_, '_> {
    /// The absolute IRI, or the likeliest one if there is an error.
    pub(super) fn iri(&mut self, lexeme: Lexeme) -> Option<Cow<'t, str>> {
        let span = inside(lexeme, self.text);
        let written = &self.text[span.range()];
        if lexeme.token_error == TokenError::None && is_plain_and_absolute(written) {
            return Some(written.into());
        }
        let mut reference = String::new();
        let bad_escape = unescape(written, span.start, false, &mut reference);
        let finding = match lexeme.token_error {
            TokenError::None => bad_escape.or_else(|| bad_character(written, &reference, span)),
            TokenError::Unclosed => Some(
                error(lexeme.span, "this IRI is not closed: missing `>`").with_fix(fix(
                    "Add `>`",
                    Span::empty(span.end),
                    ">",
                )),
            ),
            _ => Some(
                error(lexeme.span, "an IRI is written between `<` and `>`").with_fix(fix(
                    "Put it between `<` and `>`",
                    lexeme.span,
                    format!("<{written}>"),
                )),
            ),
        };
        let is_sound = finding.is_none();
        if let Some(finding) = finding {
            self.report(finding);
            reference = percent_encoded(&reference);
        }
        if is_sound && let Err(cause) = IriRef::parse(&*reference) {
            let message = format!(
                "{} is not a valid IRI, so other tools may refuse it: {cause}",
                quote(written)
            );
            self.report(Finding::new(Code::SuspiciousSyntax, lexeme.span, message));
        }
        if has_scheme(&reference) {
            return Some(reference.into());
        }
        let base = self.environment().base.as_ref();
        let resolved = base.map(|base| base.resolve_unchecked(&reference).into_inner());
        if is_sound && !self.syntax.has_prefixes() {
            self.misplaced(
                lexeme,
                format!("{} has no relative IRIs; Turtle has them", self.syntax),
            );
        } else if is_sound && resolved.is_none() {
            self.misplaced(
                lexeme,
                "this IRI is relative, and there is no base to resolve it against",
            );
        }
        resolved.map(Cow::Owned)
    }

    pub(super) fn base(&mut self, lexeme: Lexeme) -> Option<Iri<std::sync::Arc<str>>> {
        self.iri(lexeme)
            .map(|iri| Iri::parse_unchecked((*iri).into()))
    }
}

/// Recognises the usual IRI at a fraction of the cost of parsing it.
fn is_plain_and_absolute(iri: &str) -> bool {
    let Some(rest) = iri
        .strip_prefix("http://")
        .or_else(|| iri.strip_prefix("https://"))
    else {
        return false;
    };
    let bytes = rest.as_bytes();
    let host = bytes
        .iter()
        .take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-'))
        .count();
    let others = bytes[host..]
        .iter()
        .filter(|&&byte| !IS_PLAIN[byte as usize])
        .count();
    matches!(bytes.get(host), None | Some(b'/' | b'#'))
        && (others == 0 || others == 1 && rest.contains('#'))
}

fn has_scheme(reference: &str) -> bool {
    let rest = reference.trim_start_matches(|next: char| {
        next.is_ascii_alphanumeric() || matches!(next, '+' | '-' | '.')
    });
    reference.starts_with(|first: char| first.is_ascii_alphabetic()) && rest.starts_with(':')
}

fn bad_character(written: &str, reference: &str, inside: Span) -> Option<Finding> {
    let character = reference.chars().find(|&next| is_barred_from_iri(next))?;
    let place = written.find(character).filter(|_| character != '\\');
    let span = place.map_or(inside, |offset| {
        Span::from(offset..offset + 1).shifted(inside.start)
    });
    let finding = error(span, format!("an IRI cannot hold {}", describe(character)));
    let trimmed = reference.trim();
    Some(finding.with_fix(if trimmed.contains(is_barred_from_iri) {
        let title = format!("Write it as `%{:02X}`", character as u32);
        Fix::suggested(
            title,
            [TextEdit::replace(inside, percent_encoded(reference))],
        )
    } else {
        fix("Remove the space", inside, trimmed)
    }))
}

fn percent_encoded(reference: &str) -> String {
    let mut encoded = String::new();
    for character in reference.trim().chars() {
        if is_barred_from_iri(character) {
            let _ = write!(encoded, "%{:02X}", character as u32);
        } else {
            encoded.push(character);
        }
    }
    encoded
}
