//! The lexical and value spaces of the XSD, RDF and OWL datatypes.

mod binary;
mod datatype;
mod duration;
mod facet;
mod moment;
mod number;
mod pattern;
#[cfg(test)]
mod tests;
mod text;
mod value;
mod xml;

pub use datatype::{
    are_disjoint, contains, covers, integer_bounds, is_known, is_subtype, known_datatypes,
};
pub use duration::Duration;
pub use facet::{is_empty, satisfies};
pub use moment::Moment;
pub use number::Number;
pub use pattern::{Examples, Pattern, PatternError};
pub use text::language_matches;
pub use value::Value;

use crate::vocab::{self, owl, rdf, xsd};
use crate::{Literal, Term, Terms};
use datatype::{Family, family};

/// Why a term has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Invalid {
    /// The text is outside the datatype's lexical space. The reason reads after "… is not a valid `xsd:date`: ".
    Lexical(String),
    /// Not a literal of a datatype that [`is_known`]: nothing is wrong, and nothing can be said.
    Unknown,
}

/// The value of a literal.
pub fn value(terms: &Terms, literal: Term) -> Result<Value, Invalid> {
    value_of(terms.as_literal(literal).ok_or(Invalid::Unknown)?)
}

/// Why a literal is ill-typed, if it is. Cheaper than [`value`] for strings.
pub fn fault(terms: &Terms, literal: Term) -> Option<String> {
    let literal = terms.as_literal(literal)?;
    if literal.language.is_some() {
        return None;
    }
    if literal.datatype == xsd::STRING {
        return text::check(literal.lexical, xsd::STRING).err();
    }
    match value_of(literal) {
        Err(Invalid::Lexical(reason)) => Some(reason),
        _ => None,
    }
}

/// The value of `lexical` in `datatype`.
pub fn parse(lexical: &str, datatype: Term) -> Result<Value, Invalid> {
    let family = family(datatype).ok_or(Invalid::Unknown)?;
    let parsed = read(lexical, datatype, family).map_err(|reason| {
        let trimmed = lexical.trim();
        let is_only_padded =
            trimmed.len() < lexical.len() && read(trimmed, datatype, family).is_ok();
        Invalid::Lexical(if is_only_padded {
            "it has white space around it".into()
        } else {
            reason
        })
    })?;
    Ok(parsed.unwrap_or_else(|| Value::Opaque {
        datatype,
        lexical: lexical.into(),
    }))
}

fn value_of(literal: Literal<'_>) -> Result<Value, Invalid> {
    match literal.language {
        Some(tag) => Ok(Value::Tagged {
            text: literal.lexical.into(),
            language: tag.into(),
            direction: literal.direction,
        }),
        None => parse(literal.lexical, literal.datatype),
    }
}

/// `None` is a valid literal whose value is not worked out.
fn read(lexical: &str, datatype: Term, family: Family) -> Result<Option<Value>, String> {
    Ok(Some(match family {
        Family::Number => return Ok(read_number(lexical, datatype)?.map(Value::Number)),
        Family::Float => Value::Float(number::floating::<f32>(lexical)?.to_bits()),
        Family::Double => Value::Double(number::floating::<f64>(lexical)?.to_bits()),
        Family::Boolean => match lexical {
            "true" | "1" => Value::Boolean(true),
            "false" | "0" => Value::Boolean(false),
            _ => return Err("write `true`, `false`, `1` or `0`".into()),
        },
        Family::Text => match datatype {
            rdf::PLAIN_LITERAL => text::plain_literal(lexical)?,
            rdf::LANG_STRING => {
                return Err("it needs a language tag in place of the datatype".into());
            }
            rdf::DIR_LANG_STRING => {
                return Err(
                    "it needs a language tag and direction in place of the datatype".into(),
                );
            }
            _ => text::check(lexical, datatype).map(|()| Value::String(lexical.into()))?,
        },
        Family::Uri => text::check(lexical, xsd::STRING).map(|()| Value::Uri(lexical.into()))?,
        Family::HexBinary => Value::HexBinary(binary::hex(lexical)?),
        Family::Base64Binary => Value::Base64Binary(binary::base64(lexical)?),
        Family::Moment(_) => return Ok(Moment::parse(lexical, datatype)?.map(Value::Moment)),
        Family::Duration => return Ok(Duration::parse(lexical, datatype)?.map(Value::Duration)),
        Family::Xml => return Ok(xml::canonical(lexical)?.map(Value::Xml)),
        Family::Opaque(_) => return text::check_opaque(lexical, datatype).map(|()| None),
    }))
}

fn read_number(lexical: &str, datatype: Term) -> Result<Option<Number>, String> {
    match datatype {
        owl::REAL => {
            Err("it has no literals of its own; use `xsd:decimal` or `owl:rational`".into())
        }
        owl::RATIONAL => Number::rational(lexical),
        xsd::DECIMAL => Number::decimal(lexical).map(Some),
        _ => {
            let number = Number::integer(lexical)?;
            match datatype::integer_bounds(datatype) {
                Some((Some(least), _)) if number < least.into() => {
                    Err(format!("the least value is {least}"))
                }
                Some((_, Some(most))) if number > most.into() => {
                    Err(format!("the greatest value is {most}"))
                }
                _ => Ok(Some(number)),
            }
        }
    }
}

/// A character as a message shows it.
fn shown(character: char) -> String {
    match character {
        ' ' => "a space".into(),
        '\t' => "a tab".into(),
        '\n' | '\r' => "a line break".into(),
        '`' => "a backquote".into(),
        _ if character.is_control() || character.is_whitespace() || character >= '\u{fffe}' => {
            format!("the character U+{:04X}", u32::from(character))
        }
        _ => format!("`{character}`"),
    }
}

fn local_name(datatype: Term) -> &'static str {
    vocab::iri_of(datatype)
        .and_then(|iri| iri.rsplit('#').next())
        .unwrap_or_default()
}
