//! The grammar of OWL 1 Lite, from W3C's "OWL Semantics and Abstract Syntax", section 2.3.1.

use super::grammars::is_zero_or_one;
use super::wording::not_allowed;
use super::{Profiles, Verdict};
use crate::{Constructor as C, Expression, Sort};

pub(super) fn check(profiles: &Profiles<'_>, axiom: &Expression) -> Verdict {
    let Some(constructor) = axiom.constructor() else {
        return Ok(());
    };
    if !axiom.annotations().is_empty() {
        return Err("an axiom cannot be annotated".into());
    }
    let restrictions = |classes: &[Expression]| {
        classes
            .iter()
            .try_for_each(|class| restriction(profiles, class))
    };
    match (constructor, axiom.arguments()) {
        (C::SubClassOf | C::EquivalentClasses, [Expression::Term(..), class])
        | (C::EquivalentClasses, [class, Expression::Term(..)])
        | (C::ClassAssertion, [class, _]) => match class {
            Expression::Call(C::ObjectIntersectionOf, members)
                if constructor == C::EquivalentClasses =>
            {
                restrictions(members)
            }
            _ => restriction(profiles, class),
        },
        (C::SubClassOf | C::EquivalentClasses, _) => {
            Err("only a named class can have a superclass or a definition".into())
        }
        (C::Import | C::Declaration | C::Annotation | C::AnnotationAssertion, _) => Ok(()),
        (
            C::SubObjectPropertyOf
            | C::EquivalentObjectProperties
            | C::InverseObjectProperties
            | C::FunctionalObjectProperty
            | C::InverseFunctionalObjectProperty
            | C::SymmetricObjectProperty
            | C::TransitiveObjectProperty
            | C::ObjectPropertyDomain
            | C::ObjectPropertyRange
            | C::SubDataPropertyOf
            | C::EquivalentDataProperties
            | C::FunctionalDataProperty
            | C::DataPropertyDomain
            | C::DataPropertyRange
            | C::SameIndividual
            | C::DifferentIndividuals
            | C::ObjectPropertyAssertion
            | C::DataPropertyAssertion,
            arguments,
        ) => named(arguments),
        _ => not_allowed(constructor),
    }
}

/// A named class, or a restriction to one.
fn restriction(profiles: &Profiles<'_>, class: &Expression) -> Verdict {
    match (class.constructor(), class.arguments()) {
        (None, _) => Ok(()),
        (
            Some(
                C::ObjectSomeValuesFrom
                | C::ObjectAllValuesFrom
                | C::DataSomeValuesFrom
                | C::DataAllValuesFrom,
            ),
            parts,
        ) => named(parts),
        (_, parts @ [count @ Expression::Term(Sort::Cardinality, _), _])
            if is_zero_or_one(profiles, count) =>
        {
            named(parts)
        }
        (_, [Expression::Term(Sort::Cardinality, _), ..]) => {
            Err("a cardinality must be 0 or 1, and not qualified".into())
        }
        (Some(C::ObjectIntersectionOf), _) => {
            Err("an intersection can only define a named class".into())
        }
        (Some(constructor), _) => not_allowed(constructor),
    }
}

fn named(parts: &[Expression]) -> Verdict {
    match parts.iter().find_map(Expression::constructor) {
        None => Ok(()),
        Some(C::ObjectInverseOf) => Err("an inverse property needs a name".into()),
        Some(inner) if inner.sort() == Sort::ClassExpression => {
            Err("only a named class can stand here".into())
        }
        Some(inner) => not_allowed(inner),
    }
}
