//! The elements of OWL/XML, with the attributes and content of each.

use rdf_lsp_owl::{Constructor, Sort};

use crate::mapping::nearest_constructor;
use crate::xml::ContentModel;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Name {
    Constructor(Constructor),
    Prefix,
    Iri,
    AbbreviatedIri,
    Literal,
    AnonymousIndividual,
    FacetRestriction,
}

/// The elements that functional syntax writes without a constructor.
const OTHERS: [(Name, &str); 6] = [
    (Name::Prefix, "Prefix"),
    (Name::Iri, "IRI"),
    (Name::AbbreviatedIri, "AbbreviatedIRI"),
    (Name::Literal, "Literal"),
    (Name::AnonymousIndividual, "AnonymousIndividual"),
    (Name::FacetRestriction, "FacetRestriction"),
];

impl Name {
    pub fn of(local: &str) -> Option<Name> {
        let other = || OTHERS.iter().find(|row| row.1 == local).map(|row| row.0);
        Constructor::from_name(local)
            .map(Self::Constructor)
            .or_else(other)
    }

    /// The element that a misspelt name most likely means.
    pub fn nearest(local: &str) -> Option<Name> {
        let is_near = |known: &str| {
            local.len() < 40
                && strsim::osa_distance(&known.to_lowercase(), &local.to_lowercase()) < 2
        };
        let other = OTHERS.iter().find(|row| is_near(row.1)).map(|row| row.0);
        other.or_else(|| nearest_constructor(local, |_| true).map(Self::Constructor))
    }

    /// The element that names an entity or an IRI at a place of this sort.
    pub fn of_named(sort: Sort) -> Option<Name> {
        let entity = |sort| {
            Constructor::ENTITIES
                .into_iter()
                .find(|row| row.0.sort_at(0, 1) == Some(sort))
        };
        match sort.of_iri()? {
            Sort::Iri => Some(Self::Iri),
            Sort::Facet => Some(Self::FacetRestriction),
            sort => entity(sort).map(|row| Self::Constructor(row.0)),
        }
    }

    pub fn text(self) -> &'static str {
        match self {
            Self::Constructor(constructor) => constructor.name(),
            _ => OTHERS
                .iter()
                .find(|row| row.0 == self)
                .map_or("", |row| row.1),
        }
    }

    pub fn is_child_of_ontology(self) -> bool {
        self == Self::Prefix
            || matches!(self, Self::Constructor(it) if matches!(it.sort(), Sort::Axiom | Sort::Annotation))
    }

    pub fn holds(self) -> ContentModel {
        match self {
            Self::Prefix | Self::AnonymousIndividual => ContentModel::Nothing,
            Self::Iri
            | Self::AbbreviatedIri
            | Self::Literal
            | Self::Constructor(Constructor::Import) => ContentModel::Value,
            Self::Constructor(it) if matches!(it.sort(), Sort::Entity | Sort::Variable) => {
                ContentModel::Nothing
            }
            _ => ContentModel::Properties,
        }
    }

    /// Each with what it gives. The first is required, unless the element is a literal or has the second.
    pub fn attributes(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Prefix => &[
                ("name", "the prefix, without its colon"),
                ("IRI", "its namespace"),
            ],
            Self::Literal => &[
                ("datatypeIRI", "the literal's datatype"),
                ("xml:lang", "the language of the text"),
            ],
            Self::AnonymousIndividual => &[("nodeID", "a label for this file alone")],
            Self::FacetRestriction => &[("facet", "what the literal limits")],
            Self::Constructor(it)
                if self.holds() == ContentModel::Nothing || it == Constructor::BuiltInAtom =>
            {
                &[
                    ("IRI", "the name in full, or relative to the base"),
                    ("abbreviatedIRI", "the name with a prefix"),
                ]
            }
            Self::Constructor(it) if it.sort_at(0, 1) == Some(Sort::Cardinality) => {
                &[("cardinality", "how many values")]
            }
            _ => &[],
        }
    }
}
