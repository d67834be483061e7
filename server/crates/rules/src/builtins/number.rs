//! Numbers, with the promotion of XPath: integer to decimal to double.

use std::cmp::Ordering;

use bigdecimal::{BigDecimal, ToPrimitive};
use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::xsd;
use rdf_lsp_model::xsd::{Value, is_subtype, parse};

use crate::values::Values;

#[derive(Clone)]
pub(crate) enum Number {
    Integer(BigDecimal),
    Decimal(BigDecimal),
    Double(f64),
}

impl Number {
    pub fn exact(&self) -> Option<&BigDecimal> {
        if let Self::Integer(value) | Self::Decimal(value) = self {
            Some(value)
        } else {
            None
        }
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Double(value) => *value,
            Self::Integer(value) | Self::Decimal(value) => {
                value.to_string().parse().unwrap_or(f64::NAN)
            }
        }
    }

    pub fn to_i64(&self) -> Option<i64> {
        self.exact().filter(|value| value.is_integer())?.to_i64()
    }

    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        self.exact()
            .zip(other.exact())
            .map(|(a, b)| a.cmp(b))
            .or_else(|| self.to_f64().partial_cmp(&other.to_f64()))
    }

    pub fn equals(&self, other: &Self) -> bool {
        self.compare(other) == Some(Ordering::Equal)
    }

    /// An operation in the wider type of the two. An integer that comes out with a fraction is a decimal.
    pub fn combine(
        &self,
        other: &Self,
        exact: impl FnOnce(&BigDecimal, &BigDecimal) -> Option<BigDecimal>,
        double: impl FnOnce(f64, f64) -> f64,
    ) -> Option<Self> {
        let Some((a, b)) = self.exact().zip(other.exact()) else {
            return Some(Self::Double(double(self.to_f64(), other.to_f64())));
        };
        let result = exact(a, b)?;
        let is_integer =
            matches!((self, other), (Self::Integer(_), Self::Integer(_))) && result.is_integer();
        Some(if is_integer {
            Self::Integer(result)
        } else {
            Self::Decimal(result)
        })
    }

    /// As XPath casts it to a string: with no needless point or zero.
    pub fn text(&self) -> String {
        match self {
            Self::Integer(value) | Self::Decimal(value) => value.normalized().to_plain_string(),
            Self::Double(value) if value.is_infinite() => {
                if *value > 0.0 { "INF" } else { "-INF" }.into()
            }
            Self::Double(value)
                if value.is_nan() || *value == 0.0 || (1e-6..1e21).contains(&value.abs()) =>
            {
                value.to_string()
            }
            Self::Double(value) => format!("{value:E}"),
        }
    }
}

impl Values<'_> {
    /// The number that a literal is, or that a string spells.
    pub fn number(&self, term: Term) -> Option<Number> {
        let literal = self.terms.as_literal(term)?;
        let text = literal.lexical.trim();
        self.spend(steps_of(text.len()))?;
        let spelt = || {
            [xsd::INTEGER, xsd::DECIMAL, xsd::DOUBLE]
                .into_iter()
                .find(|&it| parse(text, it).is_ok())
        };
        let datatype = if literal.datatype == xsd::STRING {
            spelt()?
        } else {
            literal.datatype
        };
        match parse(text, datatype).ok()? {
            Value::Number(_) if is_subtype(datatype, xsd::INTEGER) => {
                text.parse().ok().map(Number::Integer)
            }
            Value::Number(_) => text.parse().ok().map(Number::Decimal),
            Value::Float(_) | Value::Double(_) => text.parse().ok().map(Number::Double),
            _ => None,
        }
    }

    pub fn numeral(&self, number: &Number) -> Option<Term> {
        let with_point = |text: &str| {
            if text.contains('.') {
                text.to_owned()
            } else {
                format!("{text}.0")
            }
        };
        let (text, datatype) = match number {
            Number::Integer(_) => (number.text(), xsd::INTEGER),
            Number::Decimal(_) => (with_point(&number.text()), xsd::DECIMAL),
            Number::Double(value) => match format!("{value:e}").split_once('e') {
                Some((mantissa, exponent)) => {
                    (format!("{}e{exponent}", with_point(mantissa)), xsd::DOUBLE)
                }
                None => (number.text(), xsd::DOUBLE),
            },
        };
        self.spend(steps_of(text.len()))
            .map(|()| self.terms.typed(&text, datatype))
    }

    pub fn integer(&self, value: i64) -> Term {
        self.terms.typed(&value.to_string(), xsd::INTEGER)
    }
}

/// Arithmetic on a number of this many digits takes time that grows with their square.
pub(super) fn steps_of(digits: usize) -> usize {
    2 + digits / 4 + digits.saturating_mul(digits) / 4096
}
