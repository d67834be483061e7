//! IRIs in attributes and text.

use std::borrow::Cow;

use oxiri::{Iri, IriRef};
use rdf_lsp_model::{Fix, Span, Term, TextEdit};

use super::lexer::Attribute;
use super::{Reader, error};
use crate::{Declaration, DeclarationKind};

pub(crate) type Base<'a> = Option<Iri<&'a str>>;

/// What a path, query or fragment may hold with no further check.
static PLAIN_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        let is_special =
            matches!(byte, b'"' | b'#' | b'%' | b'<' | b'>' | b'['..=b'^' | b'`' | b'{'..=b'}');
        table[byte as usize] = !is_special;
        byte += 1;
    }
    table
};

impl Reader<'_, '_> {
    /// The IRI that an attribute's value names.
    pub fn iri_of(&mut self, attribute: Attribute, base: Base<'_>) -> Option<Term> {
        let value = self.value(attribute)?;
        self.resolve(&value, attribute.value, base)
            .map(|iri| self.out.terms.iri(&iri))
    }

    /// The value of `xml:base`. `scope` is `None` for the root.
    pub fn base_of(
        &mut self,
        attribute: Attribute,
        scope: Option<Span>,
        outer: Base<'_>,
    ) -> Option<Iri<String>> {
        let value = self.value(attribute)?;
        let base = Iri::parse(self.resolve(&value, attribute.value, outer)?.into_owned()).ok()?;
        self.out.declare(Declaration {
            kind: DeclarationKind::Base,
            name: String::new(),
            value: base.to_string(),
            span: attribute.span,
            name_span: attribute.name,
            value_span: attribute.value,
            scope,
        });
        Some(base)
    }

    /// The full IRI for `reference`, which is written at `span`. After a mistake it is a guess, or `None`.
    pub fn resolve<'r>(
        &mut self,
        reference: &'r str,
        span: Span,
        base: Base<'_>,
    ) -> Option<Cow<'r, str>> {
        if is_plain_web_iri(reference) {
            return Some(reference.into());
        }
        if let (Some(base), Some(fragment)) = (base, reference.strip_prefix('#'))
            && is_plain(fragment)
        {
            return Some([base.split('#').next()?, reference].concat().into());
        }
        let resolve = |reference: &str| match (Iri::parse(reference), base) {
            (Err(_), Some(base)) => base.resolve(reference).map(Iri::into_inner),
            (parsed, _) => parsed.map(|iri| iri.into_inner().to_owned()),
        };
        let fault = match resolve(reference) {
            Ok(iri) => return Some(iri.into()),
            Err(fault) => fault,
        };
        if IriRef::parse(reference).is_ok() {
            let message = format!(
                "`{reference}` is a relative IRI, and there is no base; add `xml:base` to the root"
            );
            self.report_once("base", error(span, message));
            return None;
        }
        let written = self.slice(span);
        if self.out.environment.xml().may_lack_entities && written.contains('&') {
            return None;
        }
        let mended = resolve(&percent_encoded(reference.trim())).ok();
        let message = match reference.chars().find(|&letter| must_be_encoded(letter)) {
            Some(letter) if letter.is_whitespace() => "an IRI cannot hold a space".into(),
            Some(letter) => format!(
                "an IRI cannot hold `{}`",
                letter.escape_debug().last().unwrap_or(letter)
            ),
            None if reference.matches('#').count() > 1 => "an IRI has at most one `#`".into(),
            None => format!("this is no valid IRI: {}", fault.to_string().to_lowercase()),
        };
        let mut problem = error(span, message);
        if mended.is_some() && percent_encoded(written.trim()) != written {
            let edit = TextEdit::replace(span, percent_encoded(written.trim()));
            problem.fixes.push(match edit.text == written.trim() {
                true => Fix::safe("Remove the space", [edit]),
                false => Fix::suggested("Percent-encode it", [edit]),
            });
        }
        self.report(problem);
        mended.map(Cow::Owned)
    }
}

/// Whether `iri` is valid at a glance, as nearly all are.
fn is_plain_web_iri(iri: &str) -> bool {
    let Some(rest) = iri
        .strip_prefix("http://")
        .or_else(|| iri.strip_prefix("https://"))
    else {
        return false;
    };
    let host = rest
        .bytes()
        .take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-'))
        .count();
    let rest = &rest[host..];
    let path = rest
        .bytes()
        .take_while(|&byte| PLAIN_BYTES[usize::from(byte)])
        .count();
    (path == 0 || rest.starts_with('/'))
        && (path == rest.len() || rest[path..].strip_prefix('#').is_some_and(is_plain))
}

fn is_plain(text: &str) -> bool {
    text.bytes().all(|byte| PLAIN_BYTES[usize::from(byte)])
}

fn must_be_encoded(letter: char) -> bool {
    letter <= ' ' || matches!(letter, '"' | '<' | '>' | '['..='^' | '`' | '{'..='}')
}

fn percent_encoded(text: &str) -> String {
    let mut encoded = String::new();
    for (index, letter) in text.char_indices() {
        let is_escape = || {
            text.as_bytes()[index + 1..]
                .iter()
                .take(2)
                .filter(|it| it.is_ascii_hexdigit())
                .count()
                == 2
        };
        if must_be_encoded(letter) || (letter == '%' && !is_escape()) {
            encoded.push_str(&format!("%{:02X}", u32::from(letter)));
        } else {
            encoded.push(letter);
        }
    }
    encoded
}
