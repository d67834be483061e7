//! Well-known prefixes, and the standard vocabularies as tables of facts. Nothing is read until it is asked for.
//!
//! `sources/generate.py` writes the tables, each of which credits its source.

mod prefixes;
mod table;

use std::borrow::Cow;
use std::sync::OnceLock;

use rdf_lsp_model::vocab::{self, rdf};
use rdf_lsp_model::{Terms, Triple};

pub use self::prefixes::{
    is_everyday_word, namespace_of, namespaces_of, prefix_of, well_known_prefixes,
};
pub use self::table::Entry;
use self::table::Table;

/// A built-in vocabulary.
pub struct Vocabulary {
    /// Unique, and fit for a file name.
    pub name: &'static str,
    pub title: &'static str,
    pub namespace: &'static str,
    /// Whether a name that the table lacks is surely not in the vocabulary.
    pub is_complete: bool,
    source: &'static str,
    table: OnceLock<Table>,
}

pub fn all() -> &'static [Vocabulary] {
    &VOCABULARIES
}

pub fn for_namespace(namespace: &str) -> Option<&'static Vocabulary> {
    all()
        .iter()
        .find(|vocabulary| vocabulary.namespace == namespace)
}

/// The vocabulary in whose namespace `iri` lies, with the rest of the IRI, which need not be one of its terms.
pub fn for_iri(iri: &str) -> Option<(&'static Vocabulary, &str)> {
    // All namespaces start alike, so the last byte rules one out sooner.
    let ends_alike = |it: &&Vocabulary| {
        iri.as_bytes().get(it.namespace.len() - 1) == it.namespace.as_bytes().last()
    };
    all()
        .iter()
        .filter(ends_alike)
        .find_map(|vocabulary| Some((vocabulary, iri.strip_prefix(vocabulary.namespace)?)))
}

/// The facts about a built-in term.
pub fn entry(iri: &str) -> Option<&'static Entry> {
    for_iri(iri).and_then(|(vocabulary, local)| vocabulary.entry(local))
}

impl Vocabulary {
    /// RDF, RDFS, OWL and XSD, whose meaning a reasoner knows without their triples.
    pub fn is_core(&self) -> bool {
        vocab::is_reserved(self.namespace)
    }

    /// The terms, in the order of their local names.
    pub fn entries(&self) -> &[Entry] {
        &self.table().entries
    }

    pub fn entry(&self, local: &str) -> Option<&Entry> {
        self.table()
            .indexes
            .get(local)
            .map(|&index| &self.entries()[index])
    }

    /// Whether the vocabulary has this term, counting `rdf:_1` and its like.
    pub fn has(&self, local: &str) -> bool {
        let is_number =
            |it: &str| it.starts_with(|c| c != '0') && it.bytes().all(|byte| byte.is_ascii_digit());
        self.entry(local).is_some()
            || self.namespace == rdf::NAMESPACE && local.strip_prefix('_').is_some_and(is_number)
    }

    /// Exactly the triples of [`Self::text`].
    pub fn triples(&self, terms: &Terms) -> Vec<Triple> {
        self.entries()
            .iter()
            .flat_map(|entry| entry.triples(terms))
            .collect()
    }

    /// The table as Turtle.
    pub fn text(&self) -> Cow<'static, str> {
        match self.namespace {
            SCHEMA_HTTP => self
                .source
                .replacen(vocab::schema::NAMESPACE, SCHEMA_HTTP, 1)
                .into(),
            _ => self.source.into(),
        }
    }

    fn table(&self) -> &Table {
        self.table
            .get_or_init(|| Table::read(self.source, self.namespace))
    }
}

/// Schema.org is in wide use under both schemes.
const SCHEMA_HTTP: &str = "http://schema.org/";
const SCHEMA: &str = include_str!("../tables/schema.ttl");
const COMPLETE: bool = true;
/// The vocabulary still grows, or its published file is known to lack terms.
const OPEN: bool = false;

macro_rules! vocabulary {
    ($name:literal, $title:literal, $namespace:expr, $is_complete:expr) => {
        vocabulary!(
            $name,
            $title,
            $namespace,
            $is_complete,
            include_str!(concat!("../tables/", $name, ".ttl"))
        )
    };
    ($name:literal, $title:literal, $namespace:expr, $is_complete:expr, $source:expr) => {
        Vocabulary {
            name: $name,
            title: $title,
            namespace: $namespace,
            is_complete: $is_complete,
            source: $source,
            table: OnceLock::new(),
        }
    };
}

static VOCABULARIES: [Vocabulary; 17] = [
    vocabulary!("rdf", "RDF", rdf::NAMESPACE, COMPLETE),
    vocabulary!("rdfs", "RDFS", vocab::rdfs::NAMESPACE, COMPLETE),
    vocabulary!("owl", "OWL", vocab::owl::NAMESPACE, COMPLETE),
    vocabulary!("xsd", "XSD", vocab::xsd::NAMESPACE, COMPLETE),
    vocabulary!("skos", "SKOS", vocab::skos::NAMESPACE, COMPLETE),
    vocabulary!(
        "dc",
        "Dublin Core Elements",
        "http://purl.org/dc/elements/1.1/",
        COMPLETE
    ),
    vocabulary!(
        "dcterms",
        "Dublin Core Terms",
        vocab::dcterms::NAMESPACE,
        COMPLETE
    ),
    vocabulary!("foaf", "FOAF", "http://xmlns.com/foaf/0.1/", COMPLETE),
    vocabulary!("sh", "SHACL", vocab::sh::NAMESPACE, OPEN),
    vocabulary!("prov", "PROV", "http://www.w3.org/ns/prov#", COMPLETE),
    vocabulary!("dcat", "DCAT", "http://www.w3.org/ns/dcat#", OPEN),
    vocabulary!(
        "schema",
        "schema.org",
        vocab::schema::NAMESPACE,
        OPEN,
        SCHEMA
    ),
    vocabulary!("schema-http", "schema.org", SCHEMA_HTTP, OPEN, SCHEMA),
    vocabulary!(
        "wgs",
        "WGS84 Geo",
        "http://www.w3.org/2003/01/geo/wgs84_pos#",
        OPEN
    ),
    vocabulary!(
        "cc",
        "Creative Commons",
        "http://creativecommons.org/ns#",
        OPEN
    ),
    vocabulary!("rss", "RSS 1.0", "http://purl.org/rss/1.0/", COMPLETE),
    vocabulary!("swrl", "SWRL", vocab::swrl::NAMESPACE, OPEN),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_are_sorted_and_in_their_own_namespace() {
        for vocabulary in all() {
            assert!(
                vocabulary.entries().is_sorted_by_key(|entry| entry.local),
                "{}",
                vocabulary.name
            );
            assert!(
                vocabulary
                    .text()
                    .contains(&format!("<{}>", vocabulary.namespace)),
                "{}",
                vocabulary.name
            );
            assert!(
                prefix_of(vocabulary.namespace).is_some(),
                "{}",
                vocabulary.name
            );
        }
    }

    #[test]
    fn every_core_term_is_described_and_no_other() {
        for vocabulary in all() {
            for entry in vocabulary.entries() {
                assert_eq!(
                    entry.description().is_some(),
                    vocabulary.is_core(),
                    "{}",
                    entry.iri()
                );
            }
        }
    }

    #[test]
    fn facts_follow_the_scheme_of_schema_org() {
        for namespace in ["http://schema.org/", "https://schema.org/"] {
            let actors = entry(&format!("{namespace}actors")).unwrap();
            assert!(actors.is_deprecated());
            assert_eq!(actors.replacement(), Some(format!("{namespace}actor")));
        }
    }

    #[test]
    fn container_membership_properties_are_rdf_terms() {
        let rdf = for_namespace(rdf::NAMESPACE).unwrap();
        assert_eq!(
            ["_12", "_0", "_", "_1a", "type"].map(|local| rdf.has(local)),
            [true, false, false, false, true]
        );
    }

    #[test]
    fn prefixes_go_both_ways() {
        assert_eq!(
            namespace_of("daml"),
            Some("http://www.daml.org/2001/03/daml+oil#")
        );
        assert_eq!(namespace_of("dct").and_then(prefix_of), Some("dcterms"));
        assert!(well_known_prefixes().len() > 300);
    }
}
