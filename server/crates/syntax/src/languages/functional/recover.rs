//! Reads a child of the ontology from its tokens, and finds the one mistake that best explains it.

use rdf_lsp_model::{Finding, Fix, Span, TextEdit};
use rdf_lsp_owl::Constructor;

use super::assemble::Assembler;
use super::error;
use super::lexer::{Kind, Lexeme};
use super::names::Suffix;
use crate::builder::BlockBuilder;
use crate::mapping::{self, Argument};
use crate::names::{describe, is_curly_quote, is_odd_space, quote};

pub(super) fn lower_child(text: &str, unit: &[Lexeme], out: &mut BlockBuilder<'_>) {
    if let Some(marker) = unit.iter().find(|it| it.kind == Kind::Conflict) {
        return out.report_once("conflict", error(marker.span, "unresolved merge conflict"));
    }
    let count = |kind| unit.iter().filter(|it| it.kind == kind).count() as i64;
    let unclosed = count(Kind::Open) - count(Kind::Close);
    let damage = token_mistake(text, unit, unclosed);
    let mut assembler = Assembler::new(text, out);
    assembler.reports_prefixes = damage.is_none() && unclosed >= 0;
    let Assembled { closings, end } = assemble(unit, text, unclosed, &mut assembler);
    if assembler.is_cut_off {
        return;
    }
    let Assembler {
        call, mistake, out, ..
    } = &mut assembler;
    let is_sound = mistake.is_none()
        && call
            .as_ref()
            .is_some_and(|call| mapping::check(call, out) == Ok(true));
    let rest = unit.get(end).filter(|_| closings.is_empty());
    let finding = match (damage, rest) {
        (Some(damage), _) => damage,
        (None, Some(_)) if !is_sound && unclosed < 0 && end > 1 => early_close(unit[end - 1].span),
        (None, Some(extra)) => unexpected(*extra, text),
        (None, None) if closings.is_empty() => return assembler.finish(),
        (None, None) => mistake
            .take()
            .unwrap_or_else(|| missing_close(text, &closings, is_sound)),
    };
    // An axiom that is whole but for a bracket still counts, so that what depends on it has no false findings.
    let is_before_damage =
        closings.is_empty() && end < unit.len() && unit[end].span.start <= finding.span.start;
    let is_kept = is_sound && (is_before_damage || assembler.reports_prefixes);
    assembler.out.report(finding);
    if is_kept {
        assembler.finish();
    }
}

/// The longest name of a constructor that `word` starts with.
pub(super) fn leading_constructor(word: &str) -> Option<&'static str> {
    let names = Constructor::ALL.iter().map(|it| it.name());
    names
        .filter(|name| !name.is_empty() && word.starts_with(name))
        .max_by_key(|name| name.len())
}

pub(super) fn missing_open(start: u32, name: &str) -> Finding {
    let span = Span::new(start, start + name.len() as u32);
    error(span, format!("missing `(` after `{name}`"))
        .with_fix(Fix::suggested("Add `(`", [TextEdit::insert(span.end, "(")]))
}

pub(super) fn misspelt(span: Span, word: &str, meant: Option<&str>) -> Finding {
    let message = format!("OWL has no {}", quote(word));
    let Some(meant) = meant else {
        return error(span, message);
    };
    let make = if word.eq_ignore_ascii_case(meant) {
        Fix::safe
    } else {
        Fix::suggested
    };
    let fix = make(
        format!("Change to `{meant}`"),
        [TextEdit::replace(span, meant)],
    );
    error(span, format!("{message}; did you mean `{meant}`?")).with_fix(fix)
}

pub(super) fn unclosed_iri(iri: Lexeme) -> Finding {
    let fix = Fix::suggested("Add `>`", [TextEdit::insert(iri.span.end, ">")]);
    error(iri.span, "missing `>` at the end of this IRI").with_fix(fix)
}

/// A token after the end of what the unit holds.
pub(super) fn unexpected(extra: Lexeme, text: &str) -> Finding {
    if extra.kind == Kind::Close {
        return error(extra.span, "one `)` too many")
            .with_fix(Fix::suggested("Remove `)`", [TextEdit::delete(extra.span)]));
    }
    error(
        extra.span,
        format!("expected an axiom, found {}", quote(extra.text(text))),
    )
}

struct Assembled {
    /// Each `)` that had to be supplied: the name of its constructor, and the token that it follows.
    closings: Vec<(Span, Span)>,
    /// The index of the token after the first call, or of the first token if that starts none.
    end: usize,
}

/// Gives every token to the assembler, so that names are known even where the unit is broken.
fn assemble(
    unit: &[Lexeme],
    text: &str,
    mut unclosed: i64,
    assembler: &mut Assembler<'_, '_>,
) -> Assembled {
    let mut closings = Vec::new();
    let mut names = Vec::new();
    let mut end = None;
    let mut index = 0;
    let kind_at = |index: usize| unit.get(index).map(|it| it.kind);
    while let Some(&Lexeme { kind, span, .. }) = unit.get(index) {
        while unclosed > 0
            && kind != Kind::Close
            && names.len() > 1
            && assembler.full_call().is_some()
        {
            closings.extend(names.pop().map(|name| (name, unit[index - 1].span)));
            assembler.close(unit[index - 1].span.end);
            unclosed -= 1;
        }
        let is_call = kind == Kind::Word && kind_at(index + 1) == Some(Kind::Open);
        if index == 0 && !is_call && &text[span.range()] != "(" {
            end = Some(0);
        }
        index += 1;
        match (kind, kind_at(index), kind_at(index + 1)) {
            _ if is_call || kind == Kind::Open => {
                assembler.open(span);
                names.push(span);
                index += usize::from(is_call);
            }
            (Kind::Close, ..) => {
                assembler.close(span.end);
                if names.pop().is_some() && names.is_empty() {
                    end.get_or_insert(index);
                }
            }
            (Kind::String, Some(Kind::LanguageTag), _) => {
                assembler.literal(span, Suffix::LanguageTag(unit[index].span));
                index += 1;
            }
            (Kind::String, Some(Kind::Carets), Some(Kind::Name | Kind::Iri)) => {
                assembler.literal(span, Suffix::Datatype(unit[index + 1].span));
                index += 2;
            }
            (Kind::String, ..) => assembler.literal(span, Suffix::None),
            (Kind::Name | Kind::Iri, ..) => assembler.name(span),
            (Kind::Number, ..) => assembler.number(span),
            _ => assembler.push(Argument::Broken(span)),
        }
    }
    let last = unit[unit.len() - 1].span;
    for name in names.into_iter().rev() {
        assembler.close(last.end);
        closings.push((name, last));
    }
    Assembled {
        closings,
        end: end.unwrap_or(unit.len()),
    }
}

/// The first token that can stand in no axiom, whatever the brackets are.
fn token_mistake(text: &str, unit: &[Lexeme], unclosed: i64) -> Option<Finding> {
    let kind_at = |index: usize| unit.get(index).map(|it| it.kind);
    let unclosed_string = unit.iter().position(|it| it.kind == Kind::UnclosedString);
    unit.iter().enumerate().find_map(|(index, &lexeme)| {
        let span = lexeme.span;
        let word = lexeme.text(text);
        let before = index.checked_sub(1).and_then(kind_at);
        let after = kind_at(index + 1);
        let lost_bracket = || {
            (unclosed < 0)
                .then(|| leading_constructor(word))
                .flatten()
                .map(|name| missing_open(span.start, name))
        };
        Some(match lexeme.kind {
            Kind::UnclosedString => missing_quote(text, span),
            Kind::UnclosedIri => unclosed_iri(lexeme),
            Kind::Word if after == Some(Kind::Open) && Constructor::from_name(word).is_some() => {
                return None;
            }
            Kind::Word if after == Some(Kind::Open) => {
                glued_constructors(lexeme, text).filter(|_| unclosed < 0)?
            }
            Kind::Word if unclosed_string.is_some() && index > 0 => {
                stray_text(text, &unit[index - 1..])
            }
            Kind::Word
                if before == Some(Kind::String) && unit[index - 1].span.end == span.start =>
            {
                inner_quotes(&unit[index - 1..]).unwrap_or_else(|| stray_word(lexeme, text, false))
            }
            Kind::Word => lost_bracket().unwrap_or_else(|| stray_word(lexeme, text, index == 0)),
            Kind::Name if unclosed_string.is_none() => lost_bracket()?,
            Kind::LanguageTag | Kind::Carets if before != Some(Kind::String) => {
                error(span, format!("{} can only follow a string", quote(word)))
            }
            Kind::Carets if word != "^^" => {
                let fix = Fix::safe("Change to `^^`", [TextEdit::replace(span, "^^")]);
                error(span, "a datatype is introduced by `^^`").with_fix(fix)
            }
            Kind::Carets if !matches!(after, Some(Kind::Name | Kind::Iri | Kind::UnclosedIri)) => {
                error(span, "expected the name of a datatype after `^^`")
            }
            Kind::Equals => error(span, "unexpected `=`"),
            _ => return None,
        })
    })
}

/// `DeclarationClass(`
fn glued_constructors(lexeme: Lexeme, text: &str) -> Option<Finding> {
    let word = lexeme.text(text);
    let first = leading_constructor(word)?;
    Constructor::from_name(&word[first.len()..]).map(|_| missing_open(lexeme.span.start, first))
}

fn stray_word(lexeme: Lexeme, text: &str, is_first: bool) -> Finding {
    let span = lexeme.span;
    let word = lexeme.text(text);
    let found = quote(word);
    let message = match word
        .chars()
        .find(|&it| is_odd_space(it) || is_curly_quote(it) || it.is_control())
    {
        Some(quote) if is_curly_quote(quote) => return curly_string(span, quote, text),
        Some(character) => {
            format!(
                "unexpected {}",
                describe(character)
                    .trim_start_matches("a ")
                    .trim_start_matches("the ")
            )
        }
        None if Constructor::from_name(word).is_some() => return missing_open(span.start, word),
        None if is_first => format!("expected an axiom, found {found}"),
        None if matches!(word, "," | ";") => {
            let fix = Fix::safe(format!("Remove {found}"), [TextEdit::replace(span, " ")]);
            return error(
                span,
                format!("arguments are separated by spaces alone, not by {found}"),
            )
            .with_fix(fix);
        }
        None if word.starts_with('\'') => "a string is written between double quotes".into(),
        None if word.parse::<f64>().is_ok() || matches!(word, "true" | "false") => {
            format!(
                "unexpected {found}: a cardinality is digits alone, and a value is written as `\"1\"^^xsd:integer`"
            )
        }
        None => {
            format!("unexpected {found}: a name has a prefix and a colon, and a text is in quotes")
        }
    };
    error(span, message)
}

fn curly_string(word: Span, quote: char, text: &str) -> Finding {
    let line = text[word.start as usize..]
        .split(['\n', '\r'])
        .next()
        .unwrap_or_default();
    let mut quotes = line
        .match_indices(is_curly_quote)
        .map(|(at, it)| Span::from(at..at + it.len()).shifted(word.start));
    let pair = quotes
        .next()
        .zip(quotes.next_back())
        .filter(|_| !line.contains('"'));
    let mut finding = error(
        word,
        format!("a string is written between straight quotes, not `{quote}`"),
    );
    let straighten = |(first, last)| {
        Fix::suggested(
            "Use straight quotes",
            [first, last].map(|it| TextEdit::replace(it, "\"")),
        )
    };
    finding.fixes.extend(pair.map(straighten));
    finding
}

/// Words between two strings that are meant to be one. `from` starts at the first string.
fn inner_quotes(from: &[Lexeme]) -> Option<Finding> {
    let is_text = |it: &&Lexeme| {
        matches!(
            it.kind,
            Kind::String | Kind::Word | Kind::Name | Kind::Number
        )
    };
    let strings: Vec<Span> = from
        .iter()
        .take_while(is_text)
        .filter(|it| it.kind == Kind::String)
        .map(|it| it.span)
        .collect();
    let quotes: Vec<u32> = strings
        .windows(2)
        .flat_map(|pair| [pair[0].end - 1, pair[1].start])
        .collect();
    let first = *quotes.first()?;
    let fix = Fix::suggested(
        "Escape the quotes",
        quotes.iter().map(|&at| TextEdit::insert(at, "\\")),
    );
    Some(
        error(
            Span::new(first, first + 1),
            "a `\"` inside this string needs a backslash before it",
        )
        .with_fix(fix),
    )
}

/// Words before a quote that opens nothing. `from` starts at the token before the first word.
fn stray_text(text: &str, from: &[Lexeme]) -> Finding {
    let before = from[0];
    let word = from[1].span;
    let quote = from
        .iter()
        .find(|it| it.kind == Kind::UnclosedString)
        .map_or(word, |it| it.span);
    let span = Span::new(word.start, word.end.max(quote.start + 1));
    if before.kind == Kind::String {
        let message =
            "this text follows the end of a string; a quote inside a string is written `\\\"`";
        return error(Span::new(before.span.end - 1, span.end), message);
    }
    let is_glued = text[..word.start as usize].ends_with(|it: char| !it.is_whitespace());
    let finding = error(span, "missing `\"` at the start of this text");
    if is_glued {
        finding
    } else {
        finding.with_fix(Fix::suggested(
            "Add `\"`",
            [TextEdit::insert(word.start, "\"")],
        ))
    }
}

fn missing_quote(text: &str, string: Span) -> Finding {
    let body = text[string.range()].trim_end().trim_end_matches(')');
    let is_suffix = |at: &usize| *at > 0 && !body[*at..].contains(char::is_whitespace);
    let end = body.rfind("^^").filter(is_suffix).or(body
        .rfind('@')
        .filter(is_suffix)
        .filter(|&at| !body[at..].contains('.')));
    let fix = Fix::suggested(
        "Add `\"`",
        [TextEdit::insert(
            string.start + end.unwrap_or(body.len()) as u32,
            "\"",
        )],
    );
    error(string, "missing `\"` at the end of this string").with_fix(fix)
}

fn missing_close(text: &str, closings: &[(Span, Span)], is_sound: bool) -> Finding {
    let (name, after) = closings[0];
    let what = match &text[name.range()] {
        "(" => "this list".into(),
        name => quote(name),
    };
    let edits = closings
        .iter()
        .map(|(_, after)| TextEdit::insert(after.end, ")"));
    // With several constructors open, the bracket may belong earlier than where it first has to be.
    let is_certain = is_sound
        && text[name.start as usize..after.end as usize]
            .matches('(')
            .nth(1)
            .is_none();
    let fix = if is_certain {
        Fix::safe("Add `)`", edits)
    } else {
        Fix::suggested("Add `)`", edits)
    };
    error(after, format!("missing `)` to close {what}")).with_fix(fix)
}

fn early_close(bracket: Span) -> Finding {
    error(
        bracket,
        "this `)` ends the axiom too early: one `)` too many comes before its last argument",
    )
}
