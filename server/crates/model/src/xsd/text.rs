//! Strings, and the kinds of token and name derived from them.

use super::{Value, local_name, shown};
use crate::Term;
use crate::vocab::{rdf, xsd};

/// Basic filtering of RFC 4647, as in SPARQL's `langMatches`.
pub fn language_matches(tag: &str, range: &str) -> bool {
    let starts_with_range = tag
        .get(..range.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(range));
    !tag.is_empty()
        && (range == "*"
            || starts_with_range && matches!(tag.as_bytes().get(range.len()), None | Some(b'-')))
}

pub(super) fn check(text: &str, datatype: Term) -> Result<(), String> {
    // Both noncharacters start with this byte.
    if text.as_bytes().contains(&0) || text.as_bytes().contains(&0xEF) {
        refuse(text, |character| {
            matches!(character, '\0' | '\u{fffe}' | '\u{ffff}')
        })?;
    }
    match datatype {
        xsd::STRING | rdf::PLAIN_LITERAL => Ok(()),
        xsd::TOKEN if text.starts_with(' ') || text.ends_with(' ') => {
            Err("it has white space around it".into())
        }
        xsd::TOKEN if text.contains("  ") => Err("it has two spaces in a row".into()),
        xsd::NORMALIZED_STRING | xsd::TOKEN => {
            refuse(text, |character| matches!(character, '\t' | '\n' | '\r'))
        }
        xsd::LANGUAGE => check_language(text),
        _ => {
            let first = text.chars().next().ok_or("it is empty")?;
            let takes_colons = matches!(datatype, xsd::NMTOKEN | xsd::NAME);
            refuse(text, |character| {
                !is_name_character(character) || character == ':' && !takes_colons
            })?;
            if datatype == xsd::NMTOKEN || is_name_start(first) {
                return Ok(());
            }
            Err(format!("a name cannot start with {}", shown(first)))
        }
    }
}

pub(super) fn check_opaque(text: &str, datatype: Term) -> Result<(), String> {
    match datatype {
        xsd::QNAME | xsd::NOTATION => text
            .splitn(2, ':')
            .try_for_each(|part| check(part, xsd::NC_NAME)),
        xsd::NMTOKENS | xsd::IDREFS | xsd::ENTITIES => {
            let item = if datatype == xsd::NMTOKENS {
                xsd::NMTOKEN
            } else {
                xsd::NC_NAME
            };
            let checked = text.split(' ').try_for_each(|part| check(part, item));
            checked.map_err(|reason| format!("an item is no `xsd:{}`: {reason}", local_name(item)))
        }
        rdf::JSON => match serde_json::from_str::<serde::de::IgnoredAny>(text) {
            Ok(_) => Ok(()),
            Err(error) => Err(error.to_string()),
        },
        _ => Ok(()),
    }
}

pub(super) fn plain_literal(lexical: &str) -> Result<Value, String> {
    let (text, language) = lexical
        .rsplit_once('@')
        .ok_or("it must end in `@` or in `@` and a language tag")?;
    if language.is_empty() {
        return Ok(Value::String(text.into()));
    }
    check_language(language)?;
    Ok(Value::Tagged {
        text: text.into(),
        language: language.to_ascii_lowercase().into(),
        direction: None,
    })
}

/// XML's `NameStartChar`.
pub(super) const NAME_START: &[(char, char)] = &[
    ('a', 'z'),
    ('A', 'Z'),
    ('_', '_'),
    (':', ':'),
    ('\u{c0}', '\u{d6}'),
    ('\u{d8}', '\u{f6}'),
    ('\u{f8}', '\u{2ff}'),
    ('\u{370}', '\u{37d}'),
    ('\u{37f}', '\u{1fff}'),
    ('\u{200c}', '\u{200d}'),
    ('\u{2070}', '\u{218f}'),
    ('\u{2c00}', '\u{2fef}'),
    ('\u{3001}', '\u{d7ff}'),
    ('\u{f900}', '\u{fdcf}'),
    ('\u{fdf0}', '\u{fffd}'),
    ('\u{10000}', '\u{effff}'),
];

/// What XML's `NameChar` adds.
pub(super) const NAME_REST: &[(char, char)] = &[
    ('0', '9'),
    ('-', '.'),
    ('\u{b7}', '\u{b7}'),
    ('\u{300}', '\u{36f}'),
    ('\u{203f}', '\u{2040}'),
];

fn is_name_start(character: char) -> bool {
    NAME_START
        .iter()
        .any(|&(low, high)| (low..=high).contains(&character))
}

fn is_name_character(character: char) -> bool {
    is_name_start(character)
        || NAME_REST
            .iter()
            .any(|&(low, high)| (low..=high).contains(&character))
}

fn check_language(text: &str) -> Result<(), String> {
    let is_subtag = |(index, subtag): (usize, &str)| {
        (1..=8).contains(&subtag.len())
            && subtag
                .bytes()
                .all(|b| b.is_ascii_alphabetic() || index > 0 && b.is_ascii_digit())
    };
    if text.split('-').enumerate().all(is_subtag) {
        Ok(())
    } else {
        Err("write a tag such as `en` or `pt-BR`".into())
    }
}

fn refuse(text: &str, is_refused: impl Fn(char) -> bool) -> Result<(), String> {
    match text.chars().find(|&character| is_refused(character)) {
        Some(character) => Err(format!("it cannot hold {}", shown(character))),
        None => Ok(()),
    }
}
