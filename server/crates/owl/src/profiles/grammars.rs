//! The grammars of EL, QL and RL, from W3C's "OWL 2 Profiles".

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::{owl, rdf, rdfs, xsd};

use super::wording::{not_allowed, plural};
use super::{Profile, Profiles, Verdict};
use crate::{Constructor as C, Expression, Sort};

/// The datatypes of EL and QL: any intersection of their values is empty or infinite.
const UNBOUNDED_DATATYPES: &[Term] = &[
    rdf::PLAIN_LITERAL,
    rdf::LANG_STRING,
    rdf::XML_LITERAL,
    rdfs::LITERAL,
    owl::REAL,
    owl::RATIONAL,
    xsd::DECIMAL,
    xsd::INTEGER,
    xsd::NON_NEGATIVE_INTEGER,
    xsd::STRING,
    xsd::NORMALIZED_STRING,
    xsd::TOKEN,
    xsd::NAME,
    xsd::NC_NAME,
    xsd::NMTOKEN,
    xsd::HEX_BINARY,
    xsd::BASE64_BINARY,
    xsd::ANY_URI,
    xsd::DATE_TIME,
    xsd::DATE_TIME_STAMP,
];

/// What QL and RL allow of a class depends on its side of an inclusion.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Sub,
    Super,
    Both,
}

pub(super) struct Grammar<'a> {
    pub profiles: &'a Profiles<'a>,
    pub profile: Profile,
}

impl Grammar<'_> {
    pub fn axiom(&self, axiom: &Expression) -> Verdict {
        let Some(constructor) = axiom.constructor() else {
            return Ok(());
        };
        let arguments = axiom.arguments();
        // Annotations carry no meaning, so their values are free.
        if matches!(constructor, C::Annotation | C::AnnotationAssertion) {
            return Ok(());
        }
        let parts = || arguments.iter().flat_map(Expression::descendants);
        let mut constructors = [constructor]
            .into_iter()
            .chain(parts().filter_map(Expression::constructor));
        constructors
            .find(|&it| self.lacks(it))
            .map_or(Ok(()), not_allowed)?;
        parts().try_for_each(|part| self.part(part))?;
        let all = |side| {
            arguments
                .iter()
                .try_for_each(|class| self.class(class, side))
        };
        match (self.profile, constructor, arguments) {
            (Profile::El, C::SubObjectPropertyOf, [Expression::Call(_, chain), property]) => {
                self.chain_range(chain, property)
            }
            (Profile::El, ..) => Ok(()),
            (_, C::SubClassOf, [sub, class]) => self
                .class(sub, Side::Sub)
                .and_then(|()| self.class(class, Side::Super)),
            (_, C::EquivalentClasses, _) => all(Side::Both),
            (_, C::DisjointClasses, _) => all(Side::Sub),
            (_, C::HasKey, [class, ..]) => self.class(class, Side::Sub),
            (Profile::Ql, C::ClassAssertion, [Expression::Call(..), _]) => {
                Err("an individual's type must be a named class".into())
            }
            (_, C::ClassAssertion, [class, _])
            | (
                _,
                C::ObjectPropertyDomain | C::ObjectPropertyRange | C::DataPropertyDomain,
                [_, class],
            ) => self.class(class, Side::Super),
            _ => Ok(()),
        }
    }

    /// Whether the profile has this construct nowhere.
    fn lacks(&self, constructor: C) -> bool {
        use Profile::{El, Ql, Rl};
        let lacking: &[Profile] = match constructor {
            C::DisjointUnion | C::DataUnionOf | C::DataComplementOf | C::DatatypeRestriction => {
                &[El, Ql, Rl]
            }
            C::ObjectMinCardinality | C::ObjectExactCardinality => &[El, Ql, Rl],
            C::DataMinCardinality | C::DataExactCardinality => &[El, Ql, Rl],
            C::ObjectUnionOf | C::ObjectAllValuesFrom | C::DataAllValuesFrom => &[El, Ql],
            C::ObjectMaxCardinality | C::DataMaxCardinality => &[El, Ql],
            C::FunctionalObjectProperty | C::InverseFunctionalObjectProperty => &[El, Ql],
            C::ObjectHasSelf | C::DataOneOf => &[Ql, Rl],
            C::ObjectInverseOf | C::InverseObjectProperties | C::ObjectComplementOf => &[El],
            C::DisjointObjectProperties | C::DisjointDataProperties => &[El],
            C::IrreflexiveObjectProperty
            | C::SymmetricObjectProperty
            | C::AsymmetricObjectProperty => &[El],
            C::ObjectOneOf
            | C::ObjectHasValue
            | C::DataHasValue
            | C::ObjectPropertyChain
            | C::HasKey => &[Ql],
            C::TransitiveObjectProperty | C::FunctionalDataProperty | C::SameIndividual => &[Ql],
            C::NegativeObjectPropertyAssertion | C::NegativeDataPropertyAssertion => &[Ql],
            C::ReflexiveObjectProperty => &[Rl],
            _ => &[],
        };
        lacking.contains(&self.profile)
    }

    fn part(&self, part: &Expression) -> Verdict {
        let is_rl = self.profile == Profile::Rl;
        match *part {
            Expression::Term(Sort::AnonymousIndividual, _) if !is_rl => {
                Err("anonymous individuals are not allowed".into())
            }
            Expression::Term(Sort::Datatype, datatype) => self.datatype(datatype),
            Expression::Term(Sort::Literal, literal) => self
                .profiles
                .terms
                .as_literal(literal)
                .map_or(Ok(()), |literal| self.datatype(literal.datatype)),
            Expression::Term(
                _,
                name @ (owl::TOP_OBJECT_PROPERTY
                | owl::BOTTOM_OBJECT_PROPERTY
                | owl::TOP_DATA_PROPERTY
                | owl::BOTTOM_DATA_PROPERTY),
            ) if is_rl => Err(format!("{} is not allowed", self.profiles.quoted(name))),
            Expression::Call(C::ObjectOneOf | C::DataOneOf, ref members)
                if !is_rl && members.len() > 1 =>
            {
                Err("an enumeration (`owl:oneOf`) may have only one member".into())
            }
            _ => Ok(()),
        }
    }

    fn datatype(&self, datatype: Term) -> Verdict {
        let is_allowed = match self.profile {
            Profile::Rl => !matches!(datatype, owl::REAL | owl::RATIONAL),
            _ => UNBOUNDED_DATATYPES.contains(&datatype) || !self.profiles.is_reserved(datatype),
        };
        if is_allowed {
            Ok(())
        } else {
            Err(format!(
                "the datatype {} is not allowed",
                self.profiles.quoted(datatype)
            ))
        }
    }

    fn class(&self, class: &Expression, side: Side) -> Verdict {
        let is_rl = self.profile == Profile::Rl;
        let is_thing = |class: &Expression| class.term() == Some(owl::THING);
        let Some(constructor) = class.constructor() else {
            return if is_rl && is_thing(class) {
                Err(format!("`owl:Thing` is not allowed {}", side.place()))
            } else {
                Ok(())
            };
        };
        let each = |classes: &[Expression], side| {
            classes.iter().try_for_each(|class| self.class(class, side))
        };
        match (constructor, class.arguments(), side, is_rl) {
            (C::ObjectIntersectionOf, members, ..) if is_rl || side == Side::Super => {
                each(members, side)
            }
            (C::ObjectUnionOf, members, Side::Sub, true) => each(members, side),
            (C::ObjectComplementOf, members, Side::Super, _) => each(members, Side::Sub),
            (C::ObjectHasValue | C::DataHasValue, ..)
            | (C::DataSomeValuesFrom, _, _, false)
            | (C::DataSomeValuesFrom | C::ObjectOneOf, _, Side::Sub, true)
            | (C::DataAllValuesFrom, _, Side::Super, true) => Ok(()),
            (C::ObjectSomeValuesFrom, [_, filler], ..)
                if is_thing(filler) && (!is_rl || side == Side::Sub) =>
            {
                Ok(())
            }
            (C::ObjectSomeValuesFrom, [_, filler], Side::Sub, true)
            | (C::ObjectAllValuesFrom, [_, filler], Side::Super, true) => self.class(filler, side),
            (C::ObjectSomeValuesFrom, [_, filler], Side::Super, false)
                if filler.term().is_some() =>
            {
                Ok(())
            }
            (C::ObjectSomeValuesFrom, _, _, false) => {
                let filler = if side == Side::Super {
                    "a named class"
                } else {
                    "`owl:Thing`"
                };
                Err(format!(
                    "{}, `some` must be followed by {filler}",
                    side.place()
                ))
            }
            (
                C::ObjectMaxCardinality | C::DataMaxCardinality,
                [count, _, filler @ ..],
                Side::Super,
                true,
            ) => {
                if !is_zero_or_one(self.profiles, count) {
                    return Err("a maximum cardinality must be 0 or 1".into());
                }
                let is_free = constructor == C::DataMaxCardinality || filler.iter().all(is_thing);
                if is_free {
                    Ok(())
                } else {
                    each(filler, Side::Sub)
                }
            }
            _ => Err(format!(
                "{} are not allowed {}",
                plural(constructor),
                side.place()
            )),
        }
    }

    /// EL asks that a chain add no range to its last property.
    fn chain_range(&self, chain: &[Expression], property: &Expression) -> Verdict {
        let Some((last, property)) = chain.last().and_then(Expression::term).zip(property.term())
        else {
            return Ok(());
        };
        let ranges = |property| self.profiles.hierarchy.ranges(property);
        if ranges(property).is_subset(&ranges(last)) {
            return Ok(());
        }
        let [property, last] = [property, last].map(|name| self.profiles.quoted(name));
        Err(format!(
            "{last} ends the chain, so it must have every range of {property}"
        ))
    }
}

pub(super) fn is_zero_or_one(profiles: &Profiles<'_>, count: &Expression) -> bool {
    count
        .term()
        .and_then(|count| profiles.terms.as_literal(count))
        .is_some_and(|it| matches!(it.lexical, "0" | "1"))
}

impl Side {
    fn place(self) -> &'static str {
        match self {
            Self::Sub => "in a subclass or a disjoint class",
            Self::Super => "in a superclass, a domain, a range or a type",
            Self::Both => "in an equivalence",
        }
    }
}
