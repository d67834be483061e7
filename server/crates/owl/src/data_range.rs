//! The data ranges of OWL 2's structural specification, and the test of whether one holds a value.

use std::sync::Arc;

use rdf_lsp_model::xsd::{self, Value};
use rdf_lsp_model::{Term, Terms};

use crate::Operands;

/// As read from a graph, an operand is the node that stands for it. Whoever keeps data ranges in a table of their own
/// has its keys as operands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DataRange<Operand = Term> {
    Datatype(Term),
    DataIntersectionOf(Arc<[Operand]>),
    DataUnionOf(Arc<[Operand]>),
    DataComplementOf(Operand),
    DataOneOf(Operands),
    /// Each facet comes with its limit.
    DatatypeRestriction {
        datatype: Operand,
        facets: Arc<[(Term, Term)]>,
    },
}

impl<Operand: Copy> DataRange<Operand> {
    /// The operands that are data ranges.
    pub fn subranges(&self) -> &[Operand] {
        match self {
            Self::DataIntersectionOf(operands) | Self::DataUnionOf(operands) => operands,
            Self::DataComplementOf(operand)
            | Self::DatatypeRestriction {
                datatype: operand, ..
            } => std::slice::from_ref(operand),
            Self::Datatype(_) | Self::DataOneOf(_) => &[],
        }
    }

    /// Whether it holds `literal`, which has this `value`; `None` if that cannot be told. `resolve` gives the data
    /// range of an operand, if it is known, and must not lead in a circle.
    pub fn contains(
        &self,
        terms: &Terms,
        literal: Term,
        value: &Value,
        resolve: &impl Fn(Operand) -> Option<Self>,
    ) -> Option<bool> {
        let is_in = |&operand: &Operand| resolve(operand)?.contains(terms, literal, value, resolve);
        match self {
            Self::Datatype(datatype) => xsd::contains(*datatype, value),
            Self::DataIntersectionOf(operands) => all(operands.iter().map(is_in)),
            Self::DataUnionOf(operands) => any(operands.iter().map(is_in)),
            Self::DataComplementOf(operand) => Some(!is_in(operand)?),
            Self::DataOneOf(members) if members.contains(&literal) => Some(true),
            Self::DataOneOf(members) => any(members.iter().map(|&member| {
                let other = xsd::value(terms, member).ok()?;
                if other == *value {
                    Some(true)
                } else {
                    other.differs_from(value).then_some(false)
                }
            })),
            Self::DatatypeRestriction { datatype, facets } => {
                let meets =
                    |&(facet, limit)| xsd::satisfies(value, facet, &xsd::value(terms, limit).ok()?);
                all([is_in(datatype)]
                    .into_iter()
                    .chain(facets.iter().map(meets)))
            }
        }
    }
}

/// Conjunction, where `None` is unknown.
fn all(answers: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(true);
    for answer in answers {
        match answer {
            Some(false) => return Some(false),
            None => result = None,
            Some(true) => {}
        }
    }
    result
}

fn any(answers: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let is_none = all(answers.map(|answer| Some(!answer?)))?;
    Some(!is_none)
}
