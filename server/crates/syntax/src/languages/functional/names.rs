//! Names and literals: from text to terms, and from IRIs to text.

use std::borrow::Cow;

use oxiri::Iri;
use rdf_lsp_model::{Finding, Fix, Span, Term, TextEdit};

use super::error;
use crate::builder::{BlockBuilder, Node};
use crate::language::Source;
use crate::names::{
    ESCAPABLE, continues_name, describe, is_barred_from_iri, is_label, is_prefix, quote,
};
use crate::standard_prefixes::standard;
use crate::{Environment, Spelling, mapping};

/// What follows a string.
#[derive(Clone, Copy)]
pub(super) enum Suffix {
    None,
    LanguageTag(Span),
    Datatype(Span),
}

/// `Ok(None)` is a name whose prefix is not declared.
type Read = Result<Option<Node>, Box<Finding>>;

/// Mentions the IRI, prefixed name or anonymous individual at `span`.
pub(super) fn name(
    text: &str,
    span: Span,
    reports_prefix: bool,
    out: &mut BlockBuilder<'_>,
) -> Read {
    let written = &text[span.range()];
    if written.starts_with('<') {
        let term = out.terms.iri(&full_iri(text, span, out.environment)?);
        return Ok(Some(out.mention(term, span, Spelling::Iri)));
    }
    if written.ends_with('>') && Iri::parse(written.trim_end_matches('>')).is_ok() {
        let fix = Fix::safe("Add `<`", [TextEdit::insert(span.start, "<")]);
        return Err(Box::new(
            error(span, "missing `<` at the start of this IRI").with_fix(fix),
        ));
    }
    let (prefix, local) = written.split_once(':').unwrap_or_default();
    if prefix == "_" && is_label(local) {
        return Ok(Some(out.mention(
            out.labelled(local),
            span,
            Spelling::BlankLabel,
        )));
    }
    let namespace = out.prefix(prefix).or_else(|| standard(prefix));
    if namespace.is_none() && !is_prefix(prefix) {
        return Err(Box::new(error(
            span,
            format!("{} is not a valid name", quote(written)),
        )));
    }
    let local = unescaped(local)
        .map_err(|(offset, character)| bad_character(span, written, local, offset, character))?;
    let Some(namespace) = namespace else {
        if reports_prefix {
            out.report_undefined_prefix(
                prefix,
                Span::new(span.start, span.start + prefix.len() as u32),
            );
        }
        return Ok(None);
    };
    Ok(Some(out.mention(
        out.terms.iri(&[namespace, &local].concat()),
        span,
        Spelling::Prefixed,
    )))
}

/// The IRI that a token names, if it is free of mistakes.
pub(super) fn peek(written: &str, source: Source<'_>) -> Option<Term> {
    if let Some(iri) = written.strip_prefix('<') {
        return Some(
            source
                .terms
                .iri(&resolve(iri.strip_suffix('>')?, source.environment).ok()?),
        );
    }
    let (prefix, local) = written.split_once(':')?;
    let namespace = source
        .environment
        .prefix(prefix)
        .or_else(|| standard(prefix))?;
    Some(
        source
            .terms
            .iri(&[namespace, &unescaped(local).ok()?].concat()),
    )
}

/// `span` has the angle brackets.
pub(super) fn full_iri<'a>(
    text: &'a str,
    span: Span,
    environment: &Environment,
) -> Result<Cow<'a, str>, Box<Finding>> {
    let iri = &text[span.start as usize + 1..span.end as usize - 1];
    resolve(iri, environment).map_err(|fault| {
        let Some((offset, character)) = iri.char_indices().find(|it| is_barred_from_iri(it.1))
        else {
            return Box::new(error(span, format!("this is not a valid IRI: {fault}")));
        };
        let place = Span::new(offset as u32, offset as u32 + 1).shifted(span.start + 1);
        let encoded = format!("%{:02X}", character as u32);
        let fix = Fix::suggested(
            format!("Write it as `{encoded}`"),
            [TextEdit::replace(place, &encoded)],
        );
        Box::new(error(span, format!("an IRI cannot hold {}", describe(character))).with_fix(fix))
    })
}

/// The specification has only absolute IRIs. Other readers resolve relative ones, so files have them.
pub(super) fn resolve<'a>(
    iri: &'a str,
    environment: &Environment,
) -> Result<Cow<'a, str>, oxiri::IriParseError> {
    match (Iri::parse(iri), &environment.base) {
        (Ok(_), _) => Ok(iri.into()),
        (Err(_), Some(base)) => Ok(base.resolve(iri)?.into_inner().into()),
        (Err(fault), None) => Err(fault),
    }
}

/// Mentions a literal. `string` has the quotes.
pub(super) fn literal(
    text: &str,
    string: Span,
    suffix: Suffix,
    reports_prefix: bool,
    out: &mut BlockBuilder<'_>,
) -> Read {
    let lexical = string_value(text, string)?;
    let (term, end) = match suffix {
        Suffix::None => (out.terms.string(&lexical), string.end),
        Suffix::LanguageTag(span) => {
            let tag = &text[span.range()][1..];
            if oxilangtag::LanguageTag::parse(tag).is_err() {
                return Err(Box::new(bad_tag(span, tag)));
            }
            (out.terms.tagged(&lexical, tag, None), span.end)
        }
        Suffix::Datatype(span) => {
            let Some(node) = name(text, span, reports_prefix, out)? else {
                return Ok(None);
            };
            let datatype = out.get(node).term;
            if !datatype.is_iri() {
                return Err(Box::new(error(
                    span,
                    "expected the name of a datatype after `^^`",
                )));
            }
            (
                mapping::typed_literal(out.terms, &lexical, datatype),
                span.end,
            )
        }
    };
    Ok(Some(out.mention(
        term,
        Span::new(string.start, end),
        Spelling::Literal,
    )))
}

/// A local name without its escapes, or the first character that it cannot hold. The OWL API writes some that the
/// grammar would escape.
fn unescaped(local: &str) -> Result<Cow<'_, str>, (usize, char)> {
    let is_allowed = |character| {
        continues_name(character) || matches!(character, '.' | ':' | '%' | '/' | '+' | '~')
    };
    if local.chars().all(is_allowed) {
        return Ok(local.into());
    }
    let mut value = String::new();
    let mut characters = local.char_indices();
    while let Some((offset, character)) = characters.next() {
        value.push(
            match character {
                '\\' => characters
                    .next()
                    .map(|next| next.1)
                    .filter(|&next| ESCAPABLE.contains(next)),
                _ => Some(character).filter(|&character| is_allowed(character)),
            }
            .ok_or((offset, character))?,
        );
    }
    Ok(value.into())
}

fn bad_character(
    span: Span,
    written: &str,
    local: &str,
    offset: usize,
    character: char,
) -> Box<Finding> {
    let start = span.start as usize + written.len() - local.len() + offset;
    let place = Span::from(start..start + character.len_utf8());
    Box::new(if matches!(character, ',' | ';') && place.end == span.end {
        let fix = Fix::safe(format!("Remove `{character}`"), [TextEdit::delete(place)]);
        error(
            place,
            format!("arguments are separated by spaces alone, not by `{character}`"),
        )
        .with_fix(fix)
    } else {
        error(span, format!("a name cannot hold {}", describe(character)))
    })
}

fn bad_tag(span: Span, tag: &str) -> Finding {
    let finding = error(
        span,
        format!(
            "{} is not a language tag, such as `@en` or `@pt-BR`",
            quote(&format!("@{tag}"))
        ),
    );
    let mended = format!("@{}", tag.replace('_', "-"));
    match oxilangtag::LanguageTag::parse(&mended[1..]) {
        Ok(_) => finding.with_fix(Fix::safe(
            format!("Change to `{mended}`"),
            [TextEdit::replace(span, &mended)],
        )),
        Err(_) => finding,
    }
}

fn string_value(text: &str, string: Span) -> Result<Cow<'_, str>, Box<Finding>> {
    let mut at = string.start as usize + 1;
    let end = string.end as usize - 1;
    if !text[at..end].contains('\\') {
        return Ok(text[at..end].into());
    }
    let mut value = String::with_capacity(end - at);
    while let Some(backslash) = text[at..end].find('\\').map(|found| at + found) {
        let Some(escaped @ ('"' | '\\')) = text[backslash + 1..end].chars().next() else {
            let place = Span::from(backslash..backslash + 1);
            let fix = Fix::suggested("Double the backslash", [TextEdit::insert(place.end, "\\")]);
            let message = "the only escapes in a string are `\\\"` and `\\\\`; any other character is written as it is";
            return Err(Box::new(error(place, message).with_fix(fix)));
        };
        value.push_str(&text[at..backslash]);
        value.push(escaped);
        at = backslash + 2;
    }
    Ok((value + &text[at..end]).into())
}
