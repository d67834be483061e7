//! The facets that restrict a datatype.

use std::cell::RefCell;
use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::datatype::integer_bounds;
use super::{Pattern, Value, are_disjoint, language_matches};
use crate::Term;
use crate::vocab::{rdf, xsd};

/// Whether `value` meets `facet` (such as `xsd:minInclusive`) with this `limit`; `None` if that cannot be told.
pub fn satisfies(value: &Value, facet: Term, limit: &Value) -> Option<bool> {
    match (facet, value, limit) {
        (xsd::MIN_INCLUSIVE, ..) => value.compare(limit).map(Ordering::is_ge),
        (xsd::MIN_EXCLUSIVE, ..) => value.compare(limit).map(Ordering::is_gt),
        (xsd::MAX_INCLUSIVE, ..) => value.compare(limit).map(Ordering::is_le),
        (xsd::MAX_EXCLUSIVE, ..) => value.compare(limit).map(Ordering::is_lt),
        (xsd::LENGTH, ..) => Some(length(value)? == limit.to_count()?),
        (xsd::MIN_LENGTH, ..) => Some(length(value)? >= limit.to_count()?),
        (xsd::MAX_LENGTH, ..) => Some(length(value)? <= limit.to_count()?),
        (xsd::TOTAL_DIGITS, Value::Number(n), _) => {
            Some(n.is_decimal() && n.total_digits() <= limit.to_count()?)
        }
        (xsd::FRACTION_DIGITS, Value::Number(n), _) => {
            Some(n.is_decimal() && n.fraction_digits() <= limit.to_count()?)
        }
        (xsd::PATTERN, _, Value::String(pattern)) => matches(text(value)?, pattern),
        (rdf::LANG_RANGE, Value::String(_), Value::String(_)) => Some(false),
        (rdf::LANG_RANGE, Value::Tagged { language, .. }, Value::String(range)) => {
            Some(language_matches(language, range))
        }
        _ => None,
    }
}

/// Whether certainly no value is in all of `datatypes` and meets all of `facets`.
pub fn is_empty(datatypes: &[Term], facets: &[(Term, Value)]) -> bool {
    let limits = |kinds: [Term; 2]| {
        facets
            .iter()
            .filter(move |(facet, _)| kinds.contains(facet))
    };
    let crosses =
        |(lower, least): &(Term, Value), (upper, most): &(Term, Value)| match least.compare(most) {
            Some(Ordering::Equal) => *lower == xsd::MIN_EXCLUSIVE || *upper == xsd::MAX_EXCLUSIVE,
            order => order == Some(Ordering::Greater),
        };
    let any_cross =
        |lower, upper| limits(lower).any(|least| limits(upper).any(|most| crosses(least, most)));
    datatypes
        .iter()
        .any(|&left| datatypes.iter().any(|&right| are_disjoint(left, right)))
        || any_cross(
            [xsd::MIN_INCLUSIVE, xsd::MIN_EXCLUSIVE],
            [xsd::MAX_INCLUSIVE, xsd::MAX_EXCLUSIVE],
        )
        || any_cross(
            [xsd::MIN_LENGTH, xsd::LENGTH],
            [xsd::MAX_LENGTH, xsd::LENGTH],
        )
        || datatypes
            .iter()
            .filter_map(|&datatype| integer_bounds(datatype))
            .any(|own| has_no_integer(own, facets))
}

fn has_no_integer(
    (mut least, most): (Option<i128>, Option<i128>),
    facets: &[(Term, Value)],
) -> bool {
    let mut most = most.unwrap_or(i128::MAX);
    for (facet, limit) in facets {
        let Value::Number(number) = limit else {
            continue;
        };
        match (*facet, number.to_i128()) {
            (xsd::MIN_INCLUSIVE, Some(limit)) => least = least.max(Some(limit)),
            (xsd::MIN_EXCLUSIVE, Some(limit)) => least = least.max(Some(limit + 1)),
            (xsd::MAX_INCLUSIVE, Some(limit)) => most = most.min(limit),
            (xsd::MAX_EXCLUSIVE, Some(limit)) => most = most.min(limit - 1),
            _ => {}
        }
    }
    least > Some(most)
}

fn text(value: &Value) -> Option<&str> {
    match value {
        Value::String(text) | Value::Uri(text) | Value::Tagged { text, .. } => Some(text),
        _ => None,
    }
}

fn length(value: &Value) -> Option<u64> {
    match value {
        Value::HexBinary(bytes) | Value::Base64Binary(bytes) => Some(bytes.len() as u64),
        _ => Some(text(value)?.chars().count() as u64),
    }
}

/// One pattern is tried on many values, and compiling it is the greater cost.
fn matches(text: &str, pattern: &str) -> Option<bool> {
    const MOST_KEPT: usize = 256;
    thread_local!(static COMPILED: RefCell<FxHashMap<Box<str>, Option<Pattern>>> = RefCell::default());
    COMPILED.with_borrow_mut(|compiled| {
        if compiled.len() > MOST_KEPT {
            compiled.clear();
        }
        let pattern = compiled
            .entry(pattern.into())
            .or_insert_with(|| Pattern::facet(pattern).ok());
        Some(pattern.as_ref()?.regex().is_match(text))
    })
}
