//! What is stated of a term, by the files in scope or by a built-in vocabulary.

use rdf_lsp_model::vocab::{owl, rdf, rdfs, schema, sh};
use rdf_lsp_model::{Term, Triple};
use rdf_lsp_reason::Depth;
use rdf_lsp_vocabulary::{self as vocabulary, Entry};
use rustc_hash::FxHashSet;

use super::Meaning;
use crate::cuts::AtMost;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    // Of a term's several kinds, the first here is shown.
    Ontology,
    Datatype,
    Class,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Property,
    Shape,
    Individual,
}

/// No list that a feature shows or ranks is read further than this.
pub(crate) const MOST_VALUES: usize = 2000;

/// The classes whose instances are of a kind.
pub(crate) const DECLARING: [(Term, Kind); 21] = [
    (owl::ONTOLOGY, Kind::Ontology),
    (rdfs::DATATYPE, Kind::Datatype),
    (owl::CLASS, Kind::Class),
    (rdfs::CLASS, Kind::Class),
    (owl::DEPRECATED_CLASS, Kind::Class),
    (owl::OBJECT_PROPERTY, Kind::ObjectProperty),
    (owl::TRANSITIVE_PROPERTY, Kind::ObjectProperty),
    (owl::SYMMETRIC_PROPERTY, Kind::ObjectProperty),
    (owl::ASYMMETRIC_PROPERTY, Kind::ObjectProperty),
    (owl::REFLEXIVE_PROPERTY, Kind::ObjectProperty),
    (owl::IRREFLEXIVE_PROPERTY, Kind::ObjectProperty),
    (owl::DATATYPE_PROPERTY, Kind::DataProperty),
    (owl::ANNOTATION_PROPERTY, Kind::AnnotationProperty),
    (owl::ONTOLOGY_PROPERTY, Kind::AnnotationProperty),
    (rdf::PROPERTY, Kind::Property),
    (owl::FUNCTIONAL_PROPERTY, Kind::Property),
    (owl::INVERSE_FUNCTIONAL_PROPERTY, Kind::Property),
    (owl::DEPRECATED_PROPERTY, Kind::Property),
    (sh::NODE_SHAPE, Kind::Shape),
    (sh::PROPERTY_SHAPE, Kind::Shape),
    (owl::NAMED_INDIVIDUAL, Kind::Individual),
];

/// The predicates that the built-in tables link terms by, as they write them.
const IN_TABLES: [(Term, &str); 9] = [
    (rdf::TYPE, "a"),
    (rdfs::SUB_CLASS_OF, "rdfs:subClassOf"),
    (rdfs::SUB_PROPERTY_OF, "rdfs:subPropertyOf"),
    (rdfs::DOMAIN, "rdfs:domain"),
    (rdfs::RANGE, "rdfs:range"),
    (schema::DOMAIN_INCLUDES, "schema:domainIncludes"),
    (schema::RANGE_INCLUDES, "schema:rangeIncludes"),
    (owl::INVERSE_OF, "owl:inverseOf"),
    (owl::DISJOINT_WITH, "owl:disjointWith"),
];

/// Other IRIs in use for the same thing.
const SYNONYMS: [(Term, &str); 6] = [
    (schema::DOMAIN_INCLUDES, "http://schema.org/domainIncludes"),
    (
        schema::DOMAIN_INCLUDES,
        "http://purl.org/dc/dcam/domainIncludes",
    ),
    (
        schema::DOMAIN_INCLUDES,
        "https://w3id.org/semanticarts/ns/ontology/gist/domainIncludes",
    ),
    (schema::RANGE_INCLUDES, "http://schema.org/rangeIncludes"),
    (
        schema::RANGE_INCLUDES,
        "http://purl.org/dc/dcam/rangeIncludes",
    ),
    (
        schema::RANGE_INCLUDES,
        "https://w3id.org/semanticarts/ns/ontology/gist/rangeIncludes",
    ),
];

/// How the predicates end that name a replacement: Dublin Core's and schema.org's with their imitators, and OBO's.
const REPLACED_BY: [&str; 4] = [
    "isReplacedBy",
    "supersededBy",
    "isSupersededBy",
    "IAO_0100001",
];

impl Kind {
    pub fn title(self) -> &'static str {
        match self {
            Self::Ontology => "ontology",
            Self::Datatype => "datatype",
            Self::Class => "class",
            Self::ObjectProperty => "object property",
            Self::DataProperty => "data property",
            Self::AnnotationProperty => "annotation property",
            Self::Property => "property",
            Self::Shape => "shape",
            Self::Individual => "individual",
        }
    }

    pub fn is_property(self) -> bool {
        matches!(
            self,
            Self::ObjectProperty | Self::DataProperty | Self::AnnotationProperty | Self::Property
        )
    }

    pub(crate) fn declared_by(class: Term) -> Option<Kind> {
        DECLARING
            .iter()
            .find(|pair| pair.0 == class)
            .map(|pair| pair.1)
    }
}

/// Whether everything, or every individual, is in the class.
pub(crate) fn is_top(class: Term) -> bool {
    class == owl::THING || class == rdfs::RESOURCE
}

impl Meaning<'_> {
    /// What the term is declared to be, or else is used as.
    pub(crate) fn kind(&self, term: Term) -> Option<Kind> {
        let types = self.values(term, rdf::TYPE);
        let declared = types
            .iter()
            .filter_map(|&class| Kind::declared_by(class))
            .min();
        if declared.is_some() {
            return declared;
        }
        let graph = self.graph();
        let has = |predicate| graph.object(term, predicate).is_some();
        let is_value = |predicate| graph.subjects(predicate, term).next().is_some();
        let is_computed = || {
            self.terms()
                .as_iri(term)
                .and_then(rdf_lsp_rules::builtin)
                .is_some()
        };
        let is_predicate = || graph.with_predicate(term).next().is_some() || is_computed();
        if [
            rdfs::SUB_PROPERTY_OF,
            rdfs::DOMAIN,
            rdfs::RANGE,
            owl::INVERSE_OF,
        ]
        .into_iter()
        .any(has)
            || is_predicate()
        {
            Some(Kind::Property)
        } else if [
            rdfs::SUB_CLASS_OF,
            owl::EQUIVALENT_CLASS,
            owl::DISJOINT_WITH,
        ]
        .into_iter()
        .any(has)
            || [rdf::TYPE, rdfs::SUB_CLASS_OF, rdfs::DOMAIN, rdfs::RANGE]
                .into_iter()
                .any(is_value)
        {
            Some(Kind::Class)
        } else if [rdfs::SUB_PROPERTY_OF, owl::ON_PROPERTY, sh::PATH]
            .into_iter()
            .any(is_value)
        {
            Some(Kind::Property)
        } else {
            (!types.is_empty()).then_some(Kind::Individual)
        }
    }

    /// The stated values, in no order. A built-in vocabulary counts even before it is in scope.
    pub(crate) fn values(&self, term: Term, predicate: Term) -> Vec<Term> {
        let stated = self
            .spellings(predicate)
            .flat_map(|predicate| self.graph().objects(term, predicate));
        let mut values: Vec<Term> = stated.at_most(MOST_VALUES, "values of a term").collect();
        if values.is_empty()
            && let Some((_, name)) = IN_TABLES.iter().find(|pair| pair.0 == predicate)
            && let Some(entry) = self.built_in(term)
        {
            values.extend(entry.links(name).map(|iri| self.terms().iri(&iri)));
        }
        values
    }

    /// The terms of the scope that have `value`.
    pub(crate) fn holders(&self, predicate: Term, value: Term) -> impl Iterator<Item = Term> {
        self.spellings(predicate)
            .flat_map(move |predicate| self.graph().subjects(predicate, value))
    }

    pub(crate) fn built_in(&self, term: Term) -> Option<&'static Entry> {
        vocabulary::entry(self.terms().as_iri(term)?)
    }

    /// What is to be used instead of the term.
    pub(crate) fn replacements(&self, term: Term) -> Vec<Term> {
        let stated = self
            .graph()
            .with_subject(term)
            .at_most(MOST_VALUES, "values of a term")
            .filter(|it| self.names_replacement(it.predicate));
        let built_in = self
            .built_in(term)
            .and_then(Entry::replacement)
            .map(|iri| self.terms().iri(&iri));
        stated.map(|triple| triple.object).chain(built_in).collect()
    }

    pub(crate) fn names_replacement(&self, predicate: Term) -> bool {
        self.terms()
            .as_iri(predicate)
            .is_some_and(|iri| REPLACED_BY.iter().any(|end| iri.ends_with(end)))
    }

    /// The properties whose domain is or includes `class`, alone or in a union.
    pub(crate) fn properties_of(&self, class: Term) -> impl Iterator<Item = Term> {
        let unions = self
            .lists_with(class)
            .flat_map(|list| self.graph().subjects(owl::UNION_OF, list));
        let domains = std::iter::once(class).chain(unions.filter(|union| union.is_blank()));
        domains
            .flat_map(|it| self.holders(rdfs::DOMAIN, it))
            .chain(self.holders(schema::DOMAIN_INCLUDES, class))
    }

    /// The first cell of each list that has `item`.
    pub(crate) fn lists_with(&self, item: Term) -> impl Iterator<Item = Term> {
        /// A hover must not walk a list of data, which may have millions.
        const MOST_CELLS: usize = 200;
        let before = |&cell: &Term| self.graph().subjects(rdf::REST, cell).next();
        let cells = self
            .graph()
            .subjects(rdf::FIRST, item)
            .at_most(MOST_CELLS, "cells of lists");
        cells.filter_map(move |cell| {
            std::iter::successors(Some(cell), before)
                .at_most(MOST_CELLS, "cells of lists")
                .last()
        })
    }

    pub(crate) fn is_deprecated(&self, term: Term) -> bool {
        let is_true = |value| {
            self.terms()
                .as_literal(value)
                .is_some_and(|it| matches!(it.lexical, "true" | "1"))
        };
        self.graph()
            .with_subject(term)
            .at_most(MOST_VALUES, "values of a term")
            .any(
                |Triple {
                     predicate, object, ..
                 }| match predicate {
                    owl::DEPRECATED => is_true(object),
                    rdf::TYPE => {
                        object == owl::DEPRECATED_CLASS || object == owl::DEPRECATED_PROPERTY
                    }
                    _ => predicate == schema::SUPERSEDED_BY,
                },
            )
            || self.built_in(term).is_some_and(Entry::is_deprecated)
    }

    /// `starts`, then what lies above them by `rdfs:subClassOf` or `rdfs:subPropertyOf`, each with its distance. What
    /// is only inferred counts as near.
    pub(crate) fn ancestors(&self, starts: &[Term], predicate: Term) -> Vec<(Term, usize)> {
        /// Deeper than any published hierarchy, and few enough to walk at every key.
        const MOST_ANCESTORS: usize = 300;
        let closure = self.snapshot().closure();
        let mut seen = FxHashSet::default();
        let mut found: Vec<_> = starts
            .iter()
            .filter(|&&term| seen.insert(term))
            .map(|&term| (term, 0))
            .collect();
        // Equivalent starts have the same classes or properties above them.
        let mut asked = FxHashSet::default();
        let representative = |term| match predicate {
            rdfs::SUB_CLASS_OF => closure.representative_class(term),
            _ => closure.representative_property(term),
        };
        let mut next = 0;
        while let Some(&(term, distance)) = found.get(next).filter(|_| found.len() < MOST_ANCESTORS)
        {
            let mut above = self.values(term, predicate);
            // The reasoner has seen what lies above the starts; only the stated hierarchy needs walking.
            if distance == 0 && term.is_iri() && asked.insert(representative(term)) {
                above.extend(match predicate {
                    rdfs::SUB_CLASS_OF => closure.superclasses(term, Depth::Direct),
                    _ => closure.superproperties(term, Depth::Direct),
                });
                above.extend(closure.equivalents(term));
            }
            let above = self
                .sorted(above)
                .into_iter()
                .filter(|&it| !is_top(it) && seen.insert(it));
            found.extend(above.map(|it| (it, distance + 1)));
            next += 1;
        }
        let farthest = found.last().map_or(0, |last| last.1 + 1);
        let inferred = starts.iter().take(20).flat_map(|&term| match predicate {
            rdfs::SUB_CLASS_OF => closure.superclasses(term, Depth::All),
            _ => closure.superproperties(term, Depth::All),
        });
        let rest = inferred
            .filter(|&it| it.is_iri() && !is_top(it) && seen.insert(it))
            .at_most(MOST_ANCESTORS, "inferred ancestors")
            .collect();
        found.extend(self.sorted(rest).into_iter().map(|it| (it, farthest)));
        found
    }

    /// Each term once, in an order that is the same on every run.
    pub(crate) fn sorted(&self, mut terms: Vec<Term>) -> Vec<Term> {
        terms.sort_unstable_by(|&a, &b| self.terms().compare(a, b));
        terms.dedup();
        terms
    }

    /// The first `count` of [`Self::sorted`], in linear time.
    pub(crate) fn first_sorted(&self, mut terms: Vec<Term>, count: usize) -> Vec<Term> {
        terms.sort_unstable();
        terms.dedup();
        if terms.len() > count {
            terms.select_nth_unstable_by(count, |&a, &b| self.terms().compare(a, b));
            terms.truncate(count);
        }
        self.sorted(terms)
    }

    fn spellings(&self, predicate: Term) -> impl Iterator<Item = Term> {
        let others = SYNONYMS.iter().filter(move |pair| pair.0 == predicate);
        std::iter::once(predicate).chain(others.filter_map(|pair| self.terms().find_iri(pair.1)))
    }
}
