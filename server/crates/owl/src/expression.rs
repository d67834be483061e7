use rdf_lsp_model::Term;

use crate::{Constructor, Sort};

/// A view of an axiom or a part of one as a constructor and its arguments, as functional syntax has it: annotations are
/// the first arguments. [`Ontology`](crate::Ontology) derives it from the typed axioms and expressions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    /// The sort is the narrowest: that of an entity, `AnonymousIndividual`, `Literal`, `Facet`, `Iri` or
    /// `Cardinality`, whose term is a literal of digits alone.
    Term(Sort, Term),
    Call(Constructor, Vec<Expression>),
}

impl Expression {
    pub fn constructor(&self) -> Option<Constructor> {
        match self {
            Self::Call(constructor, _) => Some(*constructor),
            Self::Term(..) => None,
        }
    }

    pub fn term(&self) -> Option<Term> {
        match self {
            Self::Term(_, term) => Some(*term),
            Self::Call(..) => None,
        }
    }

    pub fn annotations(&self) -> &[Expression] {
        self.parts().0
    }

    /// Without the annotations.
    pub fn arguments(&self) -> &[Expression] {
        self.parts().1
    }

    /// The expression and all that it holds, annotations too, outer before inner.
    pub fn descendants(&self) -> impl Iterator<Item = &Expression> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            if let Self::Call(_, parts) = next {
                pending.extend(parts.iter().rev());
            }
            Some(next)
        })
    }

    fn parts(&self) -> (&[Expression], &[Expression]) {
        let Self::Call(_, parts) = self else {
            return (&[], &[]);
        };
        parts.split_at(
            parts
                .iter()
                .take_while(|part| part.constructor() == Some(Constructor::Annotation))
                .count(),
        )
    }
}
