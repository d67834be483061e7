use std::cmp::Ordering;

use super::datatype::{Family, family};
use super::{Duration, Moment, Number};
use crate::{Direction, Term};

/// What a literal stands for.
///
/// `==` is XSD's identity, which OWL uses: `1` is `1.0` but not `1.0e0`, the two zeros of a double are two, and so are
/// the spellings of one instant in two time zones. Use [`Value::differs_from`] to prove two values different.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Number(Number),
    /// The bits of an `f32`.
    Float(u32),
    /// The bits of an `f64`.
    Double(u64),
    Boolean(bool),
    String(Box<str>),
    Tagged {
        text: Box<str>,
        language: Box<str>,
        direction: Option<Direction>,
    },
    Uri(Box<str>),
    HexBinary(Box<[u8]>),
    Base64Binary(Box<[u8]>),
    Moment(Moment),
    Duration(Duration),
    /// A form that equal XML fragments share.
    Xml(Box<str>),
    /// A valid literal whose value is not worked out: HTML, JSON, a QName, a year of thirty digits.
    Opaque {
        datatype: Term,
        lexical: Box<str>,
    },
}

impl Value {
    /// Whether the two are certainly not one value.
    pub fn differs_from(&self, other: &Value) -> bool {
        let is_opaque = |value: &Value| matches!(value, Value::Opaque { .. });
        self != other && !is_opaque(self) && !is_opaque(other)
    }

    /// The order within one value space, as facets use it.
    pub fn compare(&self, other: &Value) -> Option<Ordering> {
        match (self, other) {
            (Self::Number(left), Self::Number(right)) => Some(left.cmp(right)),
            (Self::Float(_), Self::Float(_)) | (Self::Double(_), Self::Double(_)) => {
                self.to_f64()?.partial_cmp(&other.to_f64()?)
            }
            (Self::Moment(left), Self::Moment(right)) => left.compare(right),
            (Self::Duration(left), Self::Duration(right)) => left.compare(right),
            _ => None,
        }
    }

    /// The order of SPARQL's `<`: also between kinds of numbers, and of strings and truth values.
    pub fn compare_promoted(&self, other: &Value) -> Option<Ordering> {
        match (self, other) {
            (Self::String(left), Self::String(right)) => Some(left.cmp(right)),
            (Self::Boolean(left), Self::Boolean(right)) => Some(left.cmp(right)),
            (Self::Double(_), _) | (_, Self::Double(_)) => {
                self.to_f64()?.partial_cmp(&other.to_f64()?)
            }
            (Self::Float(_), _) | (_, Self::Float(_)) => {
                (self.to_f64()? as f32).partial_cmp(&(other.to_f64()? as f32))
            }
            _ => self.compare(other),
        }
    }

    /// The nearest double to a number of any kind.
    pub fn to_f64(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(number.to_f64()),
            Self::Float(bits) => Some(f32::from_bits(*bits).into()),
            Self::Double(bits) => Some(f64::from_bits(*bits)),
            _ => None,
        }
    }

    /// A whole number that is not negative. One too large to count is `u64::MAX`.
    pub fn to_count(&self) -> Option<u64> {
        match self {
            Self::Number(number) if number.is_integer() && *number >= 0.into() => Some(
                number
                    .to_i128()
                    .and_then(|count| count.try_into().ok())
                    .unwrap_or(u64::MAX),
            ),
            _ => None,
        }
    }

    pub(super) fn family(&self) -> Option<Family> {
        Some(match self {
            Self::Number(_) => Family::Number,
            Self::Float(_) => Family::Float,
            Self::Double(_) => Family::Double,
            Self::Boolean(_) => Family::Boolean,
            Self::String(_) | Self::Tagged { .. } => Family::Text,
            Self::Uri(_) => Family::Uri,
            Self::HexBinary(_) => Family::HexBinary,
            Self::Base64Binary(_) => Family::Base64Binary,
            Self::Moment(moment) => Family::Moment(moment.datatype()),
            Self::Duration(_) => Family::Duration,
            Self::Xml(_) => Family::Xml,
            Self::Opaque { datatype, .. } => return family(*datatype),
        })
    }
}
