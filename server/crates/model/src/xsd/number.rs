//! Exact numbers of any size, and the spelling of floating-point ones.

use std::cmp::Ordering;
use std::str::FromStr;

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, One, Signed, ToPrimitive, Zero};

use super::shown;

/// A rational number in lowest terms. Decimals stay digits, so that reading and comparing them takes linear time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Number {
    is_negative: bool,
    /// Without leading or trailing zeros; empty for zero.
    digits: Box<str>,
    /// The number is `0.digits` times ten to this power.
    magnitude: i64,
    /// What it is then divided by: above one, and coprime with ten.
    divisor: Option<Box<BigInt>>,
}

/// Reducing a fraction takes quadratic time.
const MOST_RATIONAL_CHARACTERS: usize = 2_000;

impl Number {
    pub fn is_integer(&self) -> bool {
        self.is_decimal() && self.fraction_digits() == 0
    }

    pub fn to_i128(&self) -> Option<i128> {
        let width = usize::try_from(self.magnitude)
            .ok()
            .filter(|&width| width < 39 && self.is_integer())?;
        let size: i128 = format!("0{:0<width$}", self.digits).parse().ok()?;
        Some(if self.is_negative { -size } else { size })
    }

    pub fn to_f64(&self) -> f64 {
        match &self.divisor {
            Some(divisor) => (self.dividend() / BigDecimal::from((**divisor).clone())).to_f64(),
            None => self.scientific().parse().ok(),
        }
        .unwrap_or(f64::NAN)
    }

    pub(super) fn is_decimal(&self) -> bool {
        self.divisor.is_none()
    }

    pub(super) fn fraction_digits(&self) -> u64 {
        (self.digits.len() as i64 - self.magnitude).max(0) as u64
    }

    pub(super) fn total_digits(&self) -> u64 {
        self.magnitude.max(0) as u64 + self.fraction_digits()
    }

    pub(super) fn integer(lexical: &str) -> Result<Self, String> {
        let number = Self::decimal(lexical)?;
        if lexical.contains('.') {
            Err("a whole number has no decimal point".into())
        } else {
            Ok(number)
        }
    }

    pub(super) fn decimal(lexical: &str) -> Result<Self, String> {
        let (whole, fraction) = split_decimal(lexical)?;
        Ok(Self::from_digits(lexical.starts_with('-'), whole, fraction))
    }

    pub(super) fn rational(lexical: &str) -> Result<Option<Self>, String> {
        let (above, below) = lexical
            .split_once('/')
            .ok_or("write it as a fraction, such as `1/3`")?;
        Self::integer(above)?;
        if Self::integer(below)?.digits.is_empty() || below.starts_with(['+', '-']) {
            return Err("the denominator must be above zero, and has no sign".into());
        }
        let parse = |digits: &str| digits.parse::<BigInt>().ok();
        let parts = (lexical.len() <= MOST_RATIONAL_CHARACTERS)
            .then(|| parse(above).zip(parse(below)))
            .flatten();
        Ok(parts.map(|(above, below)| Self::fraction(above, below)))
    }

    pub(super) fn from_digits(is_negative: bool, whole: &str, fraction: &str) -> Self {
        let all = [whole, fraction].concat();
        let significant = all.trim_start_matches('0');
        let digits = significant.trim_end_matches('0');
        let magnitude = if digits.is_empty() {
            0
        } else {
            significant.len() as i64 - fraction.len() as i64
        };
        Self {
            is_negative: is_negative && !digits.is_empty(),
            digits: digits.into(),
            magnitude,
            divisor: None,
        }
    }

    fn fraction(mut above: BigInt, mut below: BigInt) -> Self {
        let mut common = above.abs();
        let mut rest = below.clone();
        while !rest.is_zero() {
            (common, rest) = (rest.clone(), common % rest);
        }
        above /= &common;
        below /= &common;
        let mut places = 0;
        for factor in [2, 5] {
            while (&below % BigInt::from(factor)).is_zero() {
                below /= factor;
                above *= 10 / factor;
                places += 1;
            }
        }
        let number = Self::from_digits(above.is_negative(), &above.abs().to_string(), "");
        Self {
            magnitude: number.magnitude - places,
            divisor: (!below.is_one()).then(|| below.into()),
            ..number
        }
    }

    fn scientific(&self) -> String {
        format!(
            "{}0.{}0e{}",
            if self.is_negative { "-" } else { "" },
            self.digits,
            self.magnitude
        )
    }

    fn dividend(&self) -> BigDecimal {
        self.scientific().parse().unwrap_or_default()
    }
}

impl From<i128> for Number {
    fn from(integer: i128) -> Self {
        Self::from_digits(integer < 0, &integer.unsigned_abs().to_string(), "")
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        if !self.is_decimal() || !other.is_decimal() {
            let times = |number: &Self, by: &Self| {
                number.dividend() * by.divisor.as_deref().unwrap_or(&BigInt::one())
            };
            return times(self, other).cmp(&times(other, self));
        }
        let sign = |number: &Self| (!number.is_negative, !number.digits.is_empty());
        let size = (self.magnitude, &self.digits).cmp(&(other.magnitude, &other.digits));
        sign(self).cmp(&sign(other)).then(if self.is_negative {
            size.reverse()
        } else {
            size
        })
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A float or double. One too large is infinite, as XSD 1.1 has it.
pub(super) fn floating<F: FromStr>(lexical: &str) -> Result<F, String> {
    if !matches!(lexical, "INF" | "+INF" | "-INF" | "NaN") {
        if matches!(
            &*lexical.trim_start_matches(['+', '-']).to_ascii_lowercase(),
            "inf" | "infinity" | "nan"
        ) {
            return Err("write `INF`, `-INF` or `NaN`".into());
        }
        let (mantissa, exponent) = lexical.split_once(['e', 'E']).unwrap_or((lexical, "0"));
        let is_sound = split_decimal(mantissa).is_ok()
            && split_decimal(exponent).is_ok()
            && !exponent.contains('.');
        if !is_sound {
            return Err("write a number, such as `1.5` or `-2.5E3`".into());
        }
    }
    lexical.parse().map_err(|_| "it is not a number".into())
}

/// The digits before and after the point.
fn split_decimal(lexical: &str) -> Result<(&str, &str), String> {
    let unsigned = lexical.strip_prefix(['+', '-']).unwrap_or(lexical);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    match whole
        .chars()
        .chain(fraction.chars())
        .find(|character| !character.is_ascii_digit())
    {
        Some('e' | 'E') if lexical.parse::<f64>().is_ok() => {
            Err("only `xsd:double` and `xsd:float` take an exponent".into())
        }
        _ if !lexical.contains(|character: char| character.is_ascii_digit()) => {
            Err("it has no digits".into())
        }
        Some(character) => Err(format!("{} is not a digit", shown(character))),
        None => Ok((whole, fraction)),
    }
}
