//! Classes and properties as the reasoner holds them.

use std::sync::Arc;

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Term, TermKey, Triple};

use crate::table::Id;

/// A class: a term, or an interned [`Constructor`]. Equal expressions are one concept, however often they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Concept(TermKey);

impl Concept {
    pub const RESOURCE: Concept = Concept::named(rdfs::RESOURCE);
    pub const THING: Concept = Concept::named(owl::THING);
    pub const NOTHING: Concept = Concept::named(owl::NOTHING);
    pub const CLASS: Concept = Concept::named(rdfs::CLASS);
    pub const PROPERTY: Concept = Concept::named(rdf::PROPERTY);
    pub const TOPS: [Concept; 2] = [Self::THING, Self::RESOURCE];

    pub const fn named(term: Term) -> Self {
        Self(TermKey::of(term))
    }

    /// The expression with this number. Expressions sort after all terms.
    pub fn expression(index: u32) -> Self {
        Self(TermKey::spare(index))
    }

    pub fn term(self) -> Option<Term> {
        self.0.term()
    }

    pub fn is_top(self) -> bool {
        Self::TOPS.contains(&self)
    }
}

impl Id for Concept {
    fn key(self) -> TermKey {
        self.0
    }

    fn from_key(key: TermKey) -> Self {
        Self(key)
    }
}

/// The outermost constructor of a class expression or data range, with its operands. Lists of concepts are sorted and distinct.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    IntersectionOf(Arc<[Concept]>),
    /// The conjunction of all that is said of an individual. Individuals that are alike share its classification.
    TypeSet(Arc<[Concept]>),
    /// What is in the first class and in the second, which is one case of a union above the first.
    Case(Concept, Concept),
    UnionOf(Arc<[Concept]>),
    ComplementOf(Concept),
    SomeValuesFrom(Role, Concept),
    AllValuesFrom(Role, Concept),
    /// At least two.
    MinCardinality(u32, Role, Concept),
    /// At least one.
    MaxCardinality(u32, Role, Concept),
    HasSelf(Role),
    /// The class of one individual, or the data range of one literal.
    Nominal(Term),
    /// A datatype, with each facet and its limit.
    DatatypeRestriction(Concept, Arc<[(Term, Term)]>),
}

impl Constructor {
    pub fn role(&self) -> Option<Role> {
        match *self {
            Self::SomeValuesFrom(role, _)
            | Self::AllValuesFrom(role, _)
            | Self::MinCardinality(_, role, _)
            | Self::MaxCardinality(_, role, _) => Some(role),
            Self::HasSelf(role) => Some(role),
            _ => None,
        }
    }
}

/// A property or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Role {
    pub property: Term,
    pub is_inverse: bool,
}

impl Role {
    pub const fn of(property: Term) -> Self {
        Self {
            property,
            is_inverse: false,
        }
    }

    pub const fn inverse(self) -> Self {
        Self {
            property: self.property,
            is_inverse: !self.is_inverse,
        }
    }

    pub fn triple(self, from: Term, to: Term) -> Triple {
        if self.is_inverse {
            Triple::new(to, self.property, from)
        } else {
            Triple::new(from, self.property, to)
        }
    }
}

/// The active concepts that a concept is under, sorted. A class that adds none shares those of its parent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Labels(Option<Arc<[Concept]>>);

impl Labels {
    pub const NONE: Labels = Labels(None);

    pub fn new(concepts: &[Concept]) -> Self {
        Self((!concepts.is_empty()).then(|| concepts.into()))
    }

    pub fn has(&self, concept: Concept) -> bool {
        self.binary_search(&concept).is_ok()
    }
}

impl std::ops::Deref for Labels {
    type Target = [Concept];

    fn deref(&self) -> &[Concept] {
        self.0.as_deref().unwrap_or_default()
    }
}
