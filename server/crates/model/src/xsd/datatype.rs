//! How the value spaces of datatypes lie within and beside each other.

use super::{Value, text};
use crate::Term;
use crate::vocab::{owl, rdf, rdfs, xsd};

/// Whether the lexical and value space of `datatype` are built in.
pub fn is_known(datatype: Term) -> bool {
    family(datatype).is_some()
}

pub fn known_datatypes() -> impl Iterator<Item = Term> {
    (0..crate::vocab::IRIS.len() as u32)
        .map(|index| Term::new(crate::TermKind::Iri, index))
        .filter(|&t| is_known(t))
}

/// Whether `value` is in the value space of `datatype` (or of `rdfs:Literal`); `None` if that cannot be told.
pub fn contains(datatype: Term, value: &Value) -> Option<bool> {
    if datatype == rdfs::LITERAL {
        return Some(true);
    }
    if family(datatype)? != value.family()? {
        return Some(false);
    }
    Some(match value {
        Value::Number(number) => match integer_bounds(datatype) {
            Some((least, most)) => {
                number.is_integer()
                    && least.is_none_or(|least| *number >= least.into())
                    && most.is_none_or(|most| *number <= most.into())
            }
            None => datatype != xsd::DECIMAL || number.is_decimal(),
        },
        Value::String(string) => !is_tagged(datatype) && text::check(string, datatype).is_ok(),
        Value::Tagged {
            direction: None, ..
        } => matches!(datatype, rdf::LANG_STRING | rdf::PLAIN_LITERAL),
        Value::Tagged { .. } => datatype == rdf::DIR_LANG_STRING,
        Value::Moment(moment) => datatype != xsd::DATE_TIME_STAMP || moment.has_zone(),
        Value::Duration(duration) => match datatype {
            xsd::YEAR_MONTH_DURATION => !duration.has_seconds(),
            xsd::DAY_TIME_DURATION => !duration.has_months(),
            _ => true,
        },
        Value::Opaque { datatype: own, .. } => return is_subtype(*own, datatype).then_some(true),
        _ => true,
    })
}

/// Whether every value of `narrow` is certainly one of `wide`.
pub fn is_subtype(narrow: Term, wide: Term) -> bool {
    if let (Some((least, most)), Some((wide_least, wide_most))) =
        (integer_bounds(narrow), integer_bounds(wide))
    {
        return least >= wide_least && most.unwrap_or(i128::MAX) <= wide_most.unwrap_or(i128::MAX);
    }
    let wide = if is_name_alias(wide) && narrow != wide {
        xsd::NC_NAME
    } else {
        wide
    };
    (wide == rdfs::LITERAL && is_known(narrow))
        || std::iter::successors(Some(narrow), |&datatype| parent(datatype))
            .any(|datatype| datatype == wide)
}

/// Whether every integer that is in all of `datatypes` is in `wide`. False unless `wide` and one of them hold only integers.
pub fn covers(wide: Term, datatypes: &[Term]) -> bool {
    let bounds = || {
        datatypes
            .iter()
            .filter_map(|&datatype| integer_bounds(datatype))
    };
    let Some((least, most)) = bounds().next().and(integer_bounds(wide)) else {
        return false;
    };
    least.is_none_or(|least| bounds().any(|(own, _)| own.is_some_and(|own| own >= least)))
        && most.is_none_or(|most| bounds().any(|(_, own)| own.is_some_and(|own| own <= most)))
}

/// Whether the two certainly share no value.
pub fn are_disjoint(left: Term, right: Term) -> bool {
    if let (Some((left_least, left_most)), Some((least, most))) =
        (integer_bounds(left), integer_bounds(right))
    {
        return [left_most, most]
            .into_iter()
            .flatten()
            .any(|most| left_least.max(least) > Some(most));
    }
    match (family(left), family(right)) {
        (Some(Family::Text), Some(Family::Text)) if is_tagged(left) || is_tagged(right) => {
            !is_subtype(left, right) && !is_subtype(right, left)
        }
        (Some(Family::Opaque(_)), Some(Family::Opaque(_))) => false,
        // JSON's values include strings, numbers and truth values.
        (Some(Family::Opaque(rdf::JSON)), _) | (_, Some(Family::Opaque(rdf::JSON))) => false,
        (Some(left), Some(right)) => left != right,
        _ => false,
    }
}

/// Datatypes of different families share no value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Number,
    Float,
    Double,
    Boolean,
    Text,
    Uri,
    HexBinary,
    Base64Binary,
    Moment(Term),
    Duration,
    Xml,
    Opaque(Term),
}

pub(super) fn family(datatype: Term) -> Option<Family> {
    Some(match datatype {
        owl::REAL => Family::Number,
        xsd::FLOAT => Family::Float,
        xsd::DOUBLE => Family::Double,
        xsd::BOOLEAN => Family::Boolean,
        rdf::PLAIN_LITERAL | rdf::DIR_LANG_STRING => Family::Text,
        xsd::ANY_URI => Family::Uri,
        xsd::HEX_BINARY => Family::HexBinary,
        xsd::BASE64_BINARY => Family::Base64Binary,
        xsd::DATE_TIME | xsd::DATE | xsd::TIME => Family::Moment(datatype),
        xsd::G_YEAR | xsd::G_YEAR_MONTH | xsd::G_MONTH | xsd::G_MONTH_DAY | xsd::G_DAY => {
            Family::Moment(datatype)
        }
        xsd::DURATION => Family::Duration,
        rdf::XML_LITERAL => Family::Xml,
        rdf::HTML | rdf::JSON | xsd::QNAME | xsd::NOTATION => Family::Opaque(datatype),
        xsd::NMTOKENS | xsd::IDREFS | xsd::ENTITIES => Family::Opaque(datatype),
        _ => return family(parent(datatype)?),
    })
}

/// The least and greatest value of an integer datatype.
pub fn integer_bounds(datatype: Term) -> Option<(Option<i128>, Option<i128>)> {
    let signed = |bits: u32| (Some(-(1 << (bits - 1))), Some((1 << (bits - 1)) - 1));
    let unsigned = |bits: u32| (Some(0), Some((1 << bits) - 1));
    Some(match datatype {
        xsd::INTEGER => (None, None),
        xsd::POSITIVE_INTEGER => (Some(1), None),
        xsd::NON_NEGATIVE_INTEGER => (Some(0), None),
        xsd::NON_POSITIVE_INTEGER => (None, Some(0)),
        xsd::NEGATIVE_INTEGER => (None, Some(-1)),
        xsd::BYTE => signed(8),
        xsd::SHORT => signed(16),
        xsd::INT => signed(32),
        xsd::LONG => signed(64),
        xsd::UNSIGNED_BYTE => unsigned(8),
        xsd::UNSIGNED_SHORT => unsigned(16),
        xsd::UNSIGNED_INT => unsigned(32),
        xsd::UNSIGNED_LONG => unsigned(64),
        _ => return None,
    })
}

/// The next wider value space. Integer datatypes are ordered among themselves by their bounds.
fn parent(datatype: Term) -> Option<Term> {
    Some(match datatype {
        owl::RATIONAL => owl::REAL,
        xsd::DECIMAL => owl::RATIONAL,
        xsd::STRING | rdf::LANG_STRING => rdf::PLAIN_LITERAL,
        xsd::NORMALIZED_STRING => xsd::STRING,
        xsd::TOKEN => xsd::NORMALIZED_STRING,
        xsd::NMTOKEN => xsd::TOKEN,
        xsd::NAME => xsd::NMTOKEN,
        xsd::NC_NAME => xsd::NAME,
        xsd::LANGUAGE | xsd::ID | xsd::IDREF | xsd::ENTITY => xsd::NC_NAME,
        xsd::DATE_TIME_STAMP => xsd::DATE_TIME,
        xsd::YEAR_MONTH_DURATION | xsd::DAY_TIME_DURATION => xsd::DURATION,
        _ => integer_bounds(datatype).map(|_| xsd::DECIMAL)?,
    })
}

fn is_tagged(datatype: Term) -> bool {
    matches!(datatype, rdf::LANG_STRING | rdf::DIR_LANG_STRING)
}

fn is_name_alias(datatype: Term) -> bool {
    matches!(datatype, xsd::ID | xsd::IDREF | xsd::ENTITY)
}
