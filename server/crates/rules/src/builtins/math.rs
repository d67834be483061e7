use std::cmp::Ordering;

use bigdecimal::{BigDecimal, RoundingMode, Zero};
use rdf_lsp_model::Term;

use super::How::{Function, Invertible, Test};
use super::number::{Number, steps_of};
use crate::values::Values;

/// Of a quotient that does not come out even.
const DIGITS: u64 = 20;

macro_rules! inverses {
    ($forward:ident, $backward:ident) => {
        Invertible(
            |v, it| real(v, it, f64::$forward),
            |v, it| real(v, it, f64::$backward),
        )
    };
}

super::table! {
    "math#sum", "The object is the sum of a list of numbers.",
        Function(|v, it| total(v, it, 0, |a, b| a.combine(b, |a, b| Some(a + b), |a, b| a + b)));
    "math#product", "The object is the product of a list of numbers.",
        Function(|v, it| total(v, it, 1, |a, b| a.combine(b, |a, b| Some(a * b), |a, b| a * b)));
    "math#difference", "For (a b), the object is a minus b.",
        Function(|v, it| binary(v, it, |a, b| a.combine(b, |a, b| Some(a - b), |a, b| a - b)));
    "math#quotient", "For (a b), the object is a divided by b.", Function(|v, it| binary(v, it, quotient));
    "math#integerQuotient", "For (a b), the object is a divided by b, rounded down.",
        Function(|v, it| binary(v, it, |a, b| whole(&quotient(a, b)?, RoundingMode::Floor)));
    "math#remainder", "For integers (a b), the object is a modulo b, with the sign of b.",
        Function(|v, it| binary(v, it, remainder));
    "math#exponentiation", "For (a b), the object is a to the power of b.",
        Function(|v, it| binary(v, it, |a, b| power(v, a, b)));
    "math#logarithm", "For (a b), the object is the logarithm of a to the base b.",
        Function(|v, it| binary(v, it, |a, b| Some(Number::Double(a.to_f64().log(b.to_f64())))));
    "math#max", "The object is the greatest of a list of numbers.", Function(|v, it| extreme(v, it, Ordering::Greater));
    "math#min", "The object is the least of a list of numbers.", Function(|v, it| extreme(v, it, Ordering::Less));
    "math#memberCount", "The object is the length of a list.", Function(super::list::length);
    "math#negation", "Each side is the other with its sign changed.", Invertible(negation, negation);
    "math#absoluteValue", "The object is the subject without its sign.",
        Function(|v, it| unary(v, it, BigDecimal::abs, f64::abs));
    "math#rounded", "The object is the nearest whole number; of two, the greater.", Function(rounded);
    "math#floor", "The object is the subject rounded down to an integer.",
        Function(|v, it| v.numeral(&whole(&v.number(it)?, RoundingMode::Floor)?));
    "math#ceiling", "The object is the subject rounded up to an integer.",
        Function(|v, it| v.numeral(&whole(&v.number(it)?, RoundingMode::Ceiling)?));
    "math#equalTo", "The two numbers are equal.", Test(|v, a, b| order(v, a, b, Ordering::Equal));
    "math#notEqualTo", "The two numbers are not equal.", Test(|v, a, b| order(v, a, b, Ordering::Equal).map(|it| !it));
    "math#greaterThan", "The subject is the greater number.", Test(|v, a, b| order(v, a, b, Ordering::Greater));
    "math#notGreaterThan", "The subject is the lesser number, or they are equal.",
        Test(|v, a, b| order(v, a, b, Ordering::Greater).map(|it| !it));
    "math#lessThan", "The subject is the lesser number.", Test(|v, a, b| order(v, a, b, Ordering::Less));
    "math#notLessThan", "The subject is the greater number, or they are equal.",
        Test(|v, a, b| order(v, a, b, Ordering::Less).map(|it| !it));
    "math#degrees", "The object is in degrees what the subject is in radians.", inverses!(to_degrees, to_radians);
    "math#sin", "The object is the sine of an angle in radians.", inverses!(sin, asin);
    "math#cos", "The object is the cosine of an angle in radians.", inverses!(cos, acos);
    "math#tan", "The object is the tangent of an angle in radians.", inverses!(tan, atan);
    "math#asin", "The object is the angle, in radians, with this sine.", inverses!(asin, sin);
    "math#acos", "The object is the angle, in radians, with this cosine.", inverses!(acos, cos);
    "math#atan", "The object is the angle, in radians, with this tangent.", inverses!(atan, tan);
    "math#sinh", "The object is the hyperbolic sine of the subject.", inverses!(sinh, asinh);
    "math#cosh", "The object is the hyperbolic cosine of the subject.", inverses!(cosh, acosh);
    "math#tanh", "The object is the hyperbolic tangent of the subject.", inverses!(tanh, atanh);
    "math#asinh", "The subject is the hyperbolic sine of the object.", inverses!(asinh, sinh);
    "math#acosh", "The subject is the hyperbolic cosine of the object.", inverses!(acosh, cosh);
    "math#atanh", "The subject is the hyperbolic tangent of the object.", inverses!(atanh, tanh);
}

fn total(
    values: &Values<'_>,
    list: Term,
    unit: i32,
    join: fn(&Number, &Number) -> Option<Number>,
) -> Option<Term> {
    let step = |total: Number, item| {
        values.spend(
            total
                .exact()
                .map_or(0, |exact| steps_of(exact.digits() as usize)),
        )?;
        join(&total, &values.number(item)?)
    };
    values.numeral(
        &values
            .items(list)?
            .into_iter()
            .try_fold(Number::Integer(unit.into()), step)?,
    )
}

fn binary(
    values: &Values<'_>,
    pair: Term,
    join: impl FnOnce(&Number, &Number) -> Option<Number>,
) -> Option<Term> {
    let [a, b] = values.tuple(pair)?;
    values.numeral(&join(&values.number(a)?, &values.number(b)?)?)
}

fn unary(
    values: &Values<'_>,
    term: Term,
    exact: fn(&BigDecimal) -> BigDecimal,
    double: fn(f64) -> f64,
) -> Option<Term> {
    let number = values.number(term)?;
    values.numeral(&number.combine(&number, |it, _| Some(exact(it)), |it, _| double(it))?)
}

/// An argument outside the function's domain has no result.
fn real(values: &Values<'_>, term: Term, function: fn(f64) -> f64) -> Option<Term> {
    let result = Some(function(values.number(term)?.to_f64())).filter(|result| !result.is_nan())?;
    values.numeral(&Number::Double(result))
}

fn negation(values: &Values<'_>, term: Term) -> Option<Term> {
    unary(values, term, |it| -it, |it| -it)
}

fn rounded(values: &Values<'_>, term: Term) -> Option<Term> {
    let exact = |it: &BigDecimal| {
        (it + BigDecimal::new(5.into(), 1)).with_scale_round(0, RoundingMode::Floor)
    };
    unary(values, term, exact, |it| {
        if it - it.floor() < 0.5 {
            it.floor()
        } else {
            it.ceil()
        }
    })
}

fn whole(number: &Number, mode: RoundingMode) -> Option<Number> {
    let exact = number
        .exact()
        .cloned()
        .or_else(|| BigDecimal::try_from(number.to_f64()).ok())?;
    Some(Number::Integer(exact.with_scale_round(0, mode)))
}

fn quotient(a: &Number, b: &Number) -> Option<Number> {
    let exact = |a: &BigDecimal, b: &BigDecimal| {
        let quotient = (!b.is_zero()).then(|| a / b)?;
        let before_point = quotient
            .digits()
            .saturating_add_signed(-quotient.fractional_digit_count());
        Some(if &quotient * b == *a {
            quotient
        } else {
            quotient.with_prec(DIGITS + before_point)
        })
    };
    a.combine(b, exact, |a, b| a / b)
}

fn remainder(a: &Number, b: &Number) -> Option<Number> {
    let (Number::Integer(a), Number::Integer(b)) = (a, b) else {
        return None;
    };
    (!b.is_zero()).then(|| Number::Integer((a % b + b) % b))
}

fn power(values: &Values<'_>, base: &Number, exponent: &Number) -> Option<Number> {
    let Some((exact, times)) = base
        .exact()
        .zip(exponent.to_i64().and_then(|it| u32::try_from(it).ok()))
    else {
        return Some(Number::Double(base.to_f64().powf(exponent.to_f64())));
    };
    // The powers of 0, 1 and -1 go round.
    let is_small = exact.is_integer() && base.to_f64().abs() <= 1.0;
    let times = if is_small && times > 2 {
        2 - times % 2
    } else {
        times
    };
    let (digits, scale) = exact.as_bigint_and_exponent();
    values.spend(steps_of(
        base.text()
            .len()
            .max(exact.digits() as usize)
            .saturating_mul(times as usize),
    ))?;
    base.combine(
        exponent,
        |_, _| Some(BigDecimal::new(digits.pow(times), scale * i64::from(times))),
        f64::powf,
    )
}

fn extreme(values: &Values<'_>, list: Term, wanted: Ordering) -> Option<Term> {
    let numbers: Vec<Number> = values
        .items(list)?
        .into_iter()
        .map(|it| values.number(it))
        .collect::<Option<_>>()?;
    values.numeral(numbers.iter().reduce(|best, next| {
        if next.compare(best) == Some(wanted) {
            next
        } else {
            best
        }
    })?)
}

/// Dates and durations compare too, as they do in other reasoners.
fn order(values: &Values<'_>, a: Term, b: Term, wanted: Ordering) -> Option<bool> {
    if let Some((a, b)) = values.number(a).zip(values.number(b)) {
        return Some(a.compare(&b) == Some(wanted));
    }
    use rdf_lsp_model::xsd::{Value, value};
    let timely = |term| {
        value(values.terms, term)
            .ok()
            .filter(|it| matches!(it, Value::Moment(_) | Value::Duration(_)))
    };
    Some(timely(a)?.compare_promoted(&timely(b)?)? == wanted)
}
