use std::borrow::Cow;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::xsd;
use regex::Captures;

use super::How::{Function, Test};
use crate::values::Values;

const IN_NAMES: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
const IN_FRAGMENTS: &AsciiSet = &IN_NAMES.remove(b'/');
const IN_URIS: &AsciiSet = &IN_NAMES
    .remove(b'#')
    .remove(b'!')
    .remove(b'~')
    .remove(b'*')
    .remove(b'\'')
    .remove(b'(')
    .remove(b')');

macro_rules! texts {
    (|$a:ident, $b:ident| $holds:expr) => {
        Test(|values, a, b| values.text(a).zip(values.text(b)).map(|($a, $b)| $holds))
    };
}

super::table! {
    "string#concatenation", "The object is the strings of a list, one after the other.",
        Function(|v, it| v.string(&v.items(it)?.into_iter().map(|item| v.text(item)).collect::<Option<String>>()?));
    "string#contains", "The object is a part of the subject.", texts!(|a, b| a.contains(&*b));
    "string#containsIgnoringCase", "The object is a part of the subject, in whatever case.",
        texts!(|a, b| a.to_lowercase().contains(&b.to_lowercase()));
    "string#containsRoughly", "The object is a part of the subject, whatever their case and spacing.",
        texts!(|a, b| rough(&a).contains(&rough(&b)));
    "string#startsWith", "The subject begins with the object.", texts!(|a, b| a.starts_with(&*b));
    "string#endsWith", "The subject ends with the object.", texts!(|a, b| a.ends_with(&*b));
    "string#equalIgnoringCase", "The two strings differ in case at most.",
        texts!(|a, b| a.to_lowercase() == b.to_lowercase());
    "string#notEqualIgnoringCase", "The two strings differ in more than case.",
        texts!(|a, b| a.to_lowercase() != b.to_lowercase());
    "string#greaterThan", "The subject comes after the object, by code points.", texts!(|a, b| a > b);
    "string#notGreaterThan", "The subject is the object or comes before it, by code points.", texts!(|a, b| a <= b);
    "string#lessThan", "The subject comes before the object, by code points.", texts!(|a, b| a < b);
    "string#notLessThan", "The subject is the object or comes after it, by code points.", texts!(|a, b| a >= b);
    "string#matches", "The object is a regular expression that matches somewhere in the subject.", Test(matches);
    "string#notMatches", "The object is a regular expression that matches nowhere in the subject.",
        Test(|v, a, b| matches(v, a, b).map(|it| !it));
    "string#replace", "For (text pattern replacement), the object is the text with each match replaced. $1 is the first group.",
        Function(replace);
    "string#scrape", "For (text pattern), the object is what the pattern's first group matches.", Function(scrape);
    "string#format", "For (template value…), the object is the template with values for %s, %d and %f, as in C.",
        Function(format);
    "string#length", "The object is the number of characters in the subject.",
        Function(|v, it| Some(v.integer(v.text(it)?.chars().count() as i64)));
    "string#lowerCase", "The object is the subject in small letters.", Function(|v, it| v.string(&v.text(it)?.to_lowercase()));
    "string#upperCase", "The object is the subject in capitals.", Function(|v, it| v.string(&v.text(it)?.to_uppercase()));
    "string#encodeForURI", "The object is the subject, percent-encoded for use in a URI.",
        Function(|v, it| v.string(&utf8_percent_encode(&v.text(it)?, IN_URIS).to_string()));
    "string#encodeForFragID", "The object is the subject, percent-encoded for use after the # of a URI.",
        Function(|v, it| v.string(&utf8_percent_encode(&v.text(it)?, IN_FRAGMENTS).to_string()));
}

impl<'a> Values<'a> {
    /// An IRI or a literal, cast to a string.
    pub fn text(&self, term: Term) -> Option<Cow<'a, str>> {
        let text = match self.terms.as_literal(term) {
            None => self.terms.as_iri(term)?.into(),
            Some(literal) => match (literal.datatype, literal.lexical) {
                (xsd::BOOLEAN, "0") => "false".into(),
                (xsd::BOOLEAN, "1") => "true".into(),
                (xsd::STRING, text) => text.into(),
                (_, text) => self
                    .number(term)
                    .map_or(Cow::Borrowed(text), |number| number.text().into()),
            },
        };
        self.spend(1 + text.len() / 8).map(|()| text)
    }

    pub fn string(&self, text: &str) -> Option<Term> {
        self.spend(2 * text.len()).map(|()| self.terms.string(text))
    }
}

fn rough(text: &str) -> String {
    text.split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .to_lowercase()
}

fn matches(values: &Values<'_>, text: Term, pattern: Term) -> Option<bool> {
    Some(values.regex(pattern)?.regex().is_match(&values.text(text)?))
}

fn scrape(values: &Values<'_>, arguments: Term) -> Option<Term> {
    let [text, pattern] = values.tuple(arguments)?;
    values.string(
        values
            .regex(pattern)?
            .regex()
            .captures(&values.text(text)?)?
            .get(1)?
            .as_str(),
    )
}

fn replace(values: &Values<'_>, arguments: Term) -> Option<Term> {
    let [text, pattern, replacement] = values.tuple(arguments)?;
    let text = values.text(text)?;
    let pattern = values.regex(pattern)?;
    let replacement = values.text(replacement)?;
    let mut out = String::new();
    let mut copied = 0;
    for groups in pattern.regex().captures_iter(&text) {
        out += &text[copied..groups.get(0)?.start()];
        expand(values, &replacement, &groups, &mut out)?;
        copied = groups.get(0)?.end();
    }
    values.string(&(out + &text[copied..]))
}

/// `$1` is a group, and a backslash takes the meaning from `$` and from itself.
fn expand(
    values: &Values<'_>,
    replacement: &str,
    groups: &Captures<'_>,
    out: &mut String,
) -> Option<()> {
    let mut characters = replacement.chars().peekable();
    values.spend(2 + replacement.len())?;
    while let Some(character) = characters.next() {
        if let Some(digit) = characters.next_if(|next| character == '$' && next.is_ascii_digit()) {
            let group = groups
                .get(digit.to_digit(10)? as usize)
                .map_or("", |group| group.as_str());
            values.spend(group.len())?;
            *out += group;
        } else {
            out.push(
                characters
                    .next_if(|next| character == '\\' && matches!(next, '$' | '\\'))
                    .unwrap_or(character),
            );
        }
    }
    Some(())
}

fn format(values: &Values<'_>, arguments: Term) -> Option<Term> {
    let mut arguments = values.items(arguments)?.into_iter();
    let template = values.text(arguments.next()?)?;
    let mut out = String::new();
    let mut rest = &*template;
    while let Some((before, after)) = rest.split_once('%') {
        let (options, after) =
            after.split_at(after.find(|it: char| !it.is_ascii_digit() && it != '.' && it != '-')?);
        let (width, precision) = options
            .split_once('.')
            .map_or((options, None), |it| (it.0, it.1.parse::<u8>().ok()));
        let mut number = || values.number(arguments.next()?);
        let value = match after.chars().next()? {
            '%' => "%".into(),
            'd' | 'i' => number()?.text().split('.').next()?.to_owned(),
            'f' => format!(
                "{:.*}",
                usize::from(precision.unwrap_or(6)),
                number()?.to_f64()
            ),
            's' => values
                .text(arguments.next()?)?
                .chars()
                .take(precision.map_or(usize::MAX, usize::from))
                .collect(),
            _ => return None,
        };
        let lacking = usize::from(width.trim_start_matches('-').parse::<u8>().unwrap_or(0))
            .saturating_sub(value.chars().count());
        let (sign, digits) = value.split_at(usize::from(value.starts_with('-')));
        out += &match width.chars().next() {
            Some('-') => [before, &value, &" ".repeat(lacking)].concat(),
            Some('0') => [before, sign, &"0".repeat(lacking), digits].concat(),
            _ => [before, &" ".repeat(lacking), &value].concat(),
        };
        rest = &after[1..];
    }
    values.string(&(out + rest))
}
