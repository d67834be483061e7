//! Which literals are inside some data ranges and outside others.
//!
//! The limits of the facets cut a value space into stretches, in each of which every range has all values or none.

use std::cmp::Ordering;
use std::mem::discriminant;

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::xsd as names;
use rdf_lsp_model::xsd::{self, Value};

use crate::theory::DataLeaf;

const LOWER: [Term; 2] = [names::MIN_INCLUSIVE, names::MIN_EXCLUSIVE];
const UPPER: [Term; 2] = [names::MAX_INCLUSIVE, names::MAX_EXCLUSIVE];
const OF_LENGTH: [Term; 3] = [names::LENGTH, names::MIN_LENGTH, names::MAX_LENGTH];

#[derive(Default)]
pub(super) struct Constraints<'a> {
    pub inside: Vec<&'a DataLeaf>,
    pub outside: Vec<&'a DataLeaf>,
}

pub(super) enum Values {
    /// There is no other.
    Only(Vec<Value>),
    Enough,
    /// It is taken to be enough.
    Unknown,
}

type Facets = [(Term, Value)];

impl<'a> Constraints<'a> {
    /// `Enough` stands for at least `wanted`.
    pub fn values(&self, wanted: usize) -> Values {
        if let Some(DataLeaf::Value(value)) = self
            .inside
            .iter()
            .find(|it| matches!(it, DataLeaf::Value(_)))
        {
            return self.among(vec![value.clone()], usize::MAX);
        }
        let datatypes: Vec<Term> = ranges(&self.inside).map(|(datatype, _)| datatype).collect();
        let facets: Vec<(Term, Value)> = ranges(&self.inside)
            .flat_map(|(_, facets)| facets.to_vec())
            .collect();
        let is_under = |wide| {
            datatypes
                .iter()
                .any(|&narrow| xsd::is_subtype(narrow, wide))
        };
        if xsd::is_empty(&datatypes, &facets) || self.covering().any(<[_]>::is_empty) {
            return Values::Only(Vec::new());
        }
        if is_under(names::BOOLEAN) {
            return self.among(
                vec![Value::Boolean(false), Value::Boolean(true)],
                usize::MAX,
            );
        }
        let has_only = |kinds: &[Term]| self.facets().all(|(facet, _)| kinds.contains(facet));
        let is_by_order = has_only(&[LOWER, UPPER].concat());
        if is_under(names::INTEGER) && is_by_order {
            self.integers(wanted)
        } else if datatypes.is_empty() || self.facets().next().is_none() {
            Values::Enough
        } else if is_by_order && is_under(names::FLOAT) {
            self.floats(wanted, Value::Float(0))
        } else if is_by_order && is_under(names::DOUBLE) {
            self.floats(wanted, Value::Double(0))
        } else if is_by_order {
            self.ordered()
        } else if has_only(&OF_LENGTH) {
            self.by_length(is_under(names::STRING))
        } else if is_under(names::STRING) {
            self.by_pattern(wanted)
        } else {
            Values::Unknown
        }
    }

    /// Tries some of the texts that a pattern matches, which may be all.
    fn by_pattern(&self, wanted: usize) -> Values {
        /// The other ranges may rule some out.
        const SPARE: usize = 16;
        for (facet, limit) in ranges(&self.inside).flat_map(|(_, facets)| facets) {
            if let (names::PATTERN, Value::String(pattern)) = (*facet, limit)
                && let Some(examples) = xsd::Pattern::examples_of_facet(pattern, wanted + SPARE)
            {
                let texts = examples
                    .texts
                    .into_iter()
                    .map(|it| Value::String(it.into()));
                let values = self.among(texts.collect(), wanted);
                if examples.is_all || matches!(values, Values::Enough) {
                    return values;
                }
            }
        }
        Values::Unknown
    }

    fn facets(&self) -> impl Iterator<Item = &'a (Term, Value)> {
        ranges(&self.inside)
            .chain(ranges(&self.outside))
            .flat_map(|(_, facets)| facets)
    }

    /// The facets of the ranges to stay outside of whose datatype has all values in question.
    fn covering(&self) -> impl Iterator<Item = &'a Facets> {
        let covers = |wide| ranges(&self.inside).any(|(narrow, _)| xsd::is_subtype(narrow, wide));
        ranges(&self.outside)
            .filter(move |&(wide, _)| covers(wide))
            .map(|(_, facets)| facets)
    }

    fn excluded(&self) -> impl Iterator<Item = &'a Value> {
        self.outside.iter().filter_map(|leaf| match leaf {
            DataLeaf::Value(value) => Some(value),
            DataLeaf::Range { .. } => None,
        })
    }

    fn may_admit(&self, value: &Value) -> bool {
        self.inside
            .iter()
            .all(|it| it.contains(value) != Some(false))
            && self
                .outside
                .iter()
                .all(|it| it.contains(value) != Some(true))
    }

    fn among(&self, mut candidates: Vec<Value>, wanted: usize) -> Values {
        candidates.retain(|value| self.may_admit(value));
        if candidates.len() >= wanted {
            Values::Enough
        } else {
            Values::Only(candidates)
        }
    }

    /// A stretch with enough integers has enough of them near one of its ends.
    fn integers(&self, wanted: usize) -> Values {
        /// Beyond this, a float does not tell neighbouring integers apart.
        const EXACT: f64 = 1e15;
        let mut ends = vec![0];
        for (datatype, _) in ranges(&self.inside).chain(ranges(&self.outside)) {
            let (least, most) = xsd::integer_bounds(datatype).unwrap_or_default();
            ends.extend(least.into_iter().chain(most));
        }
        for limit in self.facets().map(|(_, limit)| limit).chain(self.excluded()) {
            let Value::Number(number) = limit else {
                continue;
            };
            match number.to_i128().filter(|it| it.unsigned_abs() < 1 << 120) {
                Some(integer) => ends.push(integer),
                None if number.to_f64().abs() < EXACT => ends.push(number.to_f64() as i128),
                None => return Values::Unknown,
            }
        }
        let reach = wanted as i128 + 1;
        let mut near: Vec<i128> = ends
            .into_iter()
            .flat_map(|end| end - reach..=end + reach)
            .collect();
        near.sort_unstable();
        near.dedup();
        self.among(
            near.into_iter()
                .map(|it| Value::Number(it.into()))
                .collect(),
            wanted,
        )
    }

    /// As for integers, since the bits of neighbouring floats are neighbouring integers. `zero` tells their kind.
    fn floats(&self, wanted: usize, zero: Value) -> Values {
        let is_of_kind = |value: &&Value| discriminant(*value) == discriminant(&zero);
        let limits = || self.facets().map(|(_, limit)| limit);
        if !limits().all(|limit| is_of_kind(&limit)) {
            return Values::Unknown;
        }
        let reach = wanted as i32 + 1;
        let mut near = Vec::new();
        for end in limits()
            .chain(self.excluded().filter(is_of_kind))
            .chain([&zero])
        {
            for distance in -reach..=reach {
                match *end {
                    Value::Float(bits) => {
                        let moved = bits.wrapping_add_signed(distance);
                        near.extend([moved, moved ^ (1 << 31)].map(Value::Float));
                    }
                    Value::Double(bits) => {
                        let moved = bits.wrapping_add_signed(distance.into());
                        near.extend([moved, moved ^ (1 << 63)].map(Value::Double));
                    }
                    _ => return Values::Unknown,
                }
            }
        }
        // NaN has many bit patterns, is one value, and meets no facet.
        near.retain(|value| value.compare(value).is_some());
        if ranges(&self.inside).all(|(_, facets)| facets.is_empty()) {
            near.push(match zero {
                Value::Float(_) => Value::Float(f32::NAN.to_bits()),
                _ => Value::Double(f64::NAN.to_bits()),
            });
        }
        let distinct: rustc_hash::FxHashSet<Value> = near.into_iter().collect();
        self.among(distinct.into_iter().collect(), wanted)
    }

    /// Decimals and times.
    fn ordered(&self) -> Values {
        let own_facets = || ranges(&self.inside).flat_map(|(_, facets)| facets);
        let limits: Vec<&Value> = own_facets()
            .chain(self.covering().flatten())
            .map(|(_, limit)| limit)
            .collect();
        let are_comparable = limits
            .iter()
            .all(|a| limits.iter().all(|b| a.compare(b).is_some()));
        let are_numbers = limits.iter().all(|it| matches!(it, Value::Number(_)));
        // A time may lack a zone, and so be in no stretch.
        if !are_comparable || !are_numbers && own_facets().next().is_none() {
            return Values::Unknown;
        }
        // The stretch just above a limit, or the one below all.
        let has_stretch = |above: Option<&Value>, facets: &Facets| {
            facets.iter().all(|(facet, limit)| {
                let is_past_limit =
                    above.is_some_and(|it| it.compare(limit).is_some_and(Ordering::is_ge));
                is_past_limit == LOWER.contains(facet)
            })
        };
        let is_open = |above: Option<&Value>| {
            ranges(&self.inside).all(|(_, facets)| has_stretch(above, facets))
                && !self.covering().any(|facets| has_stretch(above, facets))
        };
        if is_open(None) || limits.iter().any(|&limit| is_open(Some(limit))) {
            return Values::Enough;
        }
        if are_numbers {
            let distinct: rustc_hash::FxHashSet<&Value> = limits.into_iter().collect();
            return self.among(distinct.into_iter().cloned().collect(), usize::MAX);
        }
        // Several times are equal in order, so only the facets can rule a limit out.
        let meets = |value: &Value, facets: &Facets| {
            facets
                .iter()
                .all(|(facet, limit)| xsd::satisfies(value, *facet, limit) == Some(true))
        };
        let is_left = |value: &&Value| {
            ranges(&self.inside).all(|(_, facets)| meets(value, facets))
                && !self.covering().any(|it| meets(value, it))
        };
        if limits.iter().any(is_left) {
            Values::Unknown
        } else {
            Values::Only(Vec::new())
        }
    }

    fn by_length(&self, is_string: bool) -> Values {
        let Some(limits) = self
            .facets()
            .map(|(_, it)| it.to_count())
            .collect::<Option<Vec<u64>>>()
        else {
            return Values::Unknown;
        };
        let has_length = |length: u64, facets: &Facets| {
            facets
                .iter()
                .all(|(facet, limit)| match (*facet, limit.to_count()) {
                    (names::MIN_LENGTH, Some(least)) => length >= least,
                    (names::MAX_LENGTH, Some(most)) => length <= most,
                    (_, exact) => exact == Some(length),
                })
        };
        let near = limits
            .iter()
            .flat_map(|&it| [it.saturating_sub(1), it, it.saturating_add(1)]);
        let mut lengths: Vec<u64> = near.chain([0, 1]).collect();
        lengths.retain(|&length| {
            ranges(&self.inside).all(|(_, facets)| has_length(length, facets))
                && !self.covering().any(|facets| has_length(length, facets))
        });
        match lengths.iter().max() {
            None => Values::Only(Vec::new()),
            Some(0) if is_string => self.among(vec![Value::String("".into())], usize::MAX),
            Some(0) => Values::Unknown,
            Some(_) => Values::Enough,
        }
    }
}

fn ranges<'a>(leaves: &[&'a DataLeaf]) -> impl Iterator<Item = (Term, &'a Facets)> {
    leaves.iter().filter_map(|leaf| match leaf {
        DataLeaf::Range { datatype, facets } => Some((*datatype, &facets[..])),
        DataLeaf::Value(_) => None,
    })
}
