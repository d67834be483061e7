//! Classes and properties as the reasoner holds them.

use std::sync::Arc;

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Term, Triple};

use crate::table::Id;

/// A class: a term, or an interned [`Shape`]. Equal expressions are one concept, however often they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Concept(u32);

/// The kind that no term has.
const SHAPED: u32 = 7 << 29;

impl Concept {
    pub const RESOURCE: Concept = Concept::named(rdfs::RESOURCE);
    pub const THING: Concept = Concept::named(owl::THING);
    pub const NOTHING: Concept = Concept::named(owl::NOTHING);
    pub const CLASS: Concept = Concept::named(rdfs::CLASS);
    pub const PROPERTY: Concept = Concept::named(rdf::PROPERTY);
    pub const TOPS: [Concept; 2] = [Self::THING, Self::RESOURCE];

    pub const fn named(term: Term) -> Self {
        Self(term.id())
    }

    pub fn shaped(index: u32) -> Self {
        Self(SHAPED | index)
    }

    pub fn term(self) -> Option<Term> {
        (self.0 < SHAPED).then(|| Term::from_id(self.0))
    }

    pub fn is_top(self) -> bool {
        Self::TOPS.contains(&self)
    }
}

impl Id for Concept {
    fn to_id(self) -> u32 {
        self.0
    }

    fn of_id(id: u32) -> Self {
        Self(id)
    }
}

/// Lists of concepts are sorted and distinct.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    And(Arc<[Concept]>),
    /// The conjunction of all that is said of an individual. Individuals that are alike share its classification.
    Profile(Arc<[Concept]>),
    /// What is in the first class and in the second, which is one case of a union above the first.
    Case(Concept, Concept),
    Or(Arc<[Concept]>),
    Not(Concept),
    Some(Role, Concept),
    All(Role, Concept),
    /// At least two.
    Min(u32, Role, Concept),
    /// At least one.
    Max(u32, Role, Concept),
    /// `owl:hasSelf`.
    Loop(Role),
    One(Term),
    /// A datatype, with each facet and its limit.
    Facets(Concept, Arc<[(Term, Term)]>),
}

impl Shape {
    pub fn role(&self) -> Option<Role> {
        match *self {
            Self::Some(role, _)
            | Self::All(role, _)
            | Self::Min(_, role, _)
            | Self::Max(_, role, _) => Some(role),
            Self::Loop(role) => Some(role),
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
