//! The class and property expressions of OWL 2's structural specification.

use rdf_lsp_model::Term;

use crate::Operands;

/// What the triples of one node spell. An operand is the node that stands for it: a name, or a blank node that a
/// [`Reader`](crate::Reader) reads in turn.
///
/// RDF spells a restriction on an object property and on a data property in one way, and only declarations tell them
/// apart. So `SomeValuesFrom` is both `ObjectSomeValuesFrom` and `DataSomeValuesFrom`, and likewise for the others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ClassExpression {
    ObjectIntersectionOf(Operands),
    ObjectUnionOf(Operands),
    ObjectComplementOf(Term),
    ObjectOneOf(Operands),
    SomeValuesFrom {
        property: Term,
        filler: Term,
    },
    AllValuesFrom {
        property: Term,
        filler: Term,
    },
    HasValue {
        property: Term,
        value: Term,
    },
    ObjectHasSelf {
        property: Term,
    },
    MinCardinality(Cardinality),
    MaxCardinality(Cardinality),
    ExactCardinality(Cardinality),
    /// `DataSomeValuesFrom` with `owl:onProperties`.
    NarySomeValuesFrom {
        properties: Operands,
        range: Term,
    },
    /// `DataAllValuesFrom` with `owl:onProperties`.
    NaryAllValuesFrom {
        properties: Operands,
        range: Term,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cardinality {
    /// The literal as written, since the number has no bound. See [`cardinality_digits`](crate::cardinality_digits).
    pub count: Term,
    pub property: Term,
    pub qualifier: Option<Qualifier>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Qualifier {
    Class(Term),
    DataRange(Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PropertyExpression {
    /// An IRI, or in OWL Full a blank node.
    Property(Term),
    ObjectInverseOf(Term),
}

impl ClassExpression {
    /// The operands that are classes or data ranges.
    pub fn subexpressions(&self) -> &[Term] {
        match self {
            Self::ObjectIntersectionOf(operands) | Self::ObjectUnionOf(operands) => operands,
            Self::ObjectComplementOf(operand)
            | Self::SomeValuesFrom {
                filler: operand, ..
            }
            | Self::AllValuesFrom {
                filler: operand, ..
            }
            | Self::NarySomeValuesFrom { range: operand, .. }
            | Self::NaryAllValuesFrom { range: operand, .. } => std::slice::from_ref(operand),
            Self::MinCardinality(cardinality)
            | Self::MaxCardinality(cardinality)
            | Self::ExactCardinality(cardinality) => match &cardinality.qualifier {
                Some(Qualifier::Class(filler) | Qualifier::DataRange(filler)) => {
                    std::slice::from_ref(filler)
                }
                None => &[],
            },
            Self::ObjectOneOf(_) | Self::HasValue { .. } | Self::ObjectHasSelf { .. } => &[],
        }
    }
}

impl Qualifier {
    pub fn filler(self) -> Term {
        match self {
            Self::Class(filler) | Self::DataRange(filler) => filler,
        }
    }
}
