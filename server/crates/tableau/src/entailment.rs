use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::owl;
use rdf_lsp_owl::{Constructor, Expression, Sort};

use crate::theory::Property;

/// What classification concludes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entailment {
    Inconsistent,
    /// An unsatisfiable class is only under `owl:Nothing`.
    Subclass(Term, Term),
    /// A property that can have no values is only under the bottom property of its kind.
    Subproperty(Property, Property),
    Member(Term, Term),
    Same(Term, Term),
}

impl Entailment {
    pub fn to_axiom(self) -> Expression {
        let class = |name| Expression::Term(Sort::Class, name);
        let individual = |name| Expression::Term(Sort::NamedIndividual, name);
        let (constructor, arguments) = match self {
            Self::Inconsistent => return Self::Subclass(owl::THING, owl::NOTHING).to_axiom(),
            Self::Subclass(narrow, wide) => (Constructor::SubClassOf, [narrow, wide].map(class)),
            Self::Subproperty(narrow, wide) => {
                let (constructor, sort) = if narrow.is_data {
                    (Constructor::SubDataPropertyOf, Sort::DataProperty)
                } else {
                    (Constructor::SubObjectPropertyOf, Sort::ObjectProperty)
                };
                let properties = [narrow, wide].map(|it| Expression::Term(sort, it.name));
                (constructor, properties)
            }
            Self::Member(member, wide) => (
                Constructor::ClassAssertion,
                [class(wide), individual(member)],
            ),
            Self::Same(left, right) => (Constructor::SameIndividual, [left, right].map(individual)),
        };
        Expression::Call(constructor, arguments.into())
    }
}
