//! Well-known prefixes, and the standard vocabularies as tables of facts. Nothing is read until it is asked for.
//!
//! `sources/generate.py` writes the tables, each of which credits its source.

mod list;
mod prefixes;
mod table;
mod words;

use std::borrow::Cow;
use std::sync::OnceLock;

use rdf_lsp_model::vocab::{self, rdf};
use rdf_lsp_model::{Terms, Triple};

use self::list::{SCHEMA_HTTP, VOCABULARIES};
pub use self::prefixes::{
    is_everyday_word, namespace_of, namespaces_of, prefix_of, well_known_prefixes,
};
pub use self::table::Entry;
use self::table::Table;
pub use self::words::{is_word, words_of};

/// A built-in vocabulary.
pub struct Vocabulary {
    /// Unique, and fit for a file name.
    pub name: &'static str,
    pub title: &'static str,
    pub namespace: &'static str,
    /// Whether a name that the table lacks is surely not in the vocabulary.
    pub is_complete: bool,
    /// Whether the published file has restrictions or shapes, which no table does.
    pub lacks_axioms: bool,
    /// Its ontology IRI, if that is not the namespace, and then its version IRIs and other usual addresses.
    addresses: &'static [&'static str],
    /// The names of the built-in vocabularies that it imports.
    imports: &'static [&'static str],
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

/// The vocabulary that an import of `iri` means.
pub fn for_address(iri: &str) -> Option<&'static Vocabulary> {
    let scheme = iri.split(':').next();
    all()
        .iter()
        .filter(|vocabulary| vocabulary.is_at(iri))
        .min_by_key(|vocabulary| vocabulary.namespace.split(':').next() != scheme)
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

/// An address without what people write in several ways: its scheme, its ending and its file extension.
fn essence(iri: &str) -> &str {
    let rest = iri.split_once("://").map_or(iri, |(_, rest)| rest);
    let rest = rest.trim_end_matches(['#', '/']);
    [".ttl", ".rdf", ".owl", ".nt", ".n3", ".jsonld"]
        .iter()
        .find_map(|extension| rest.strip_suffix(extension))
        .unwrap_or(rest)
}

impl Vocabulary {
    /// RDF, RDFS, OWL and XSD, whose meaning a reasoner knows without their triples.
    pub fn is_core(&self) -> bool {
        vocab::is_reserved(self.namespace)
    }

    /// The IRI by which it is imported.
    pub fn ontology_iri(&self) -> &'static str {
        self.addresses.first().unwrap_or(&self.namespace)
    }

    /// Whether `iri` is its namespace, its ontology IRI, one of its version IRIs or another usual address.
    pub fn is_at(&self, iri: &str) -> bool {
        let wanted = essence(iri);
        essence(self.namespace) == wanted || self.addresses.iter().any(|it| essence(it) == wanted)
    }

    pub fn imports(&self) -> impl Iterator<Item = &'static Vocabulary> {
        all().iter().filter(|it| self.imports.contains(&it.name))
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

#[cfg(test)]
mod tests {
    use rdf_lsp_model::split_iri;

    use super::*;

    #[test]
    fn a_vocabulary_is_found_by_each_of_its_addresses() {
        for (iri, name) in [
            ("http://www.w3.org/ns/prov-o#", Some("prov")),
            ("https://www.w3.org/ns/prov-o.ttl", Some("prov")),
            ("http://www.w3.org/2006/time#2016", Some("time")),
            ("http://schema.org", Some("schema-http")),
            ("https://schema.org/", Some("schema")),
            (
                "http://purl.obolibrary.org/obo/bfo/2020/bfo.owl",
                Some("bfo"),
            ),
            // The table has its annotation properties and none of its classes.
            ("http://purl.obolibrary.org/obo/iao.owl", None),
        ] {
            assert_eq!(for_address(iri).map(|it| it.name), name, "{iri}");
        }
        for vocabulary in all() {
            let found = for_address(vocabulary.ontology_iri()).unwrap();
            assert_eq!(found.name, vocabulary.name);
            assert_eq!(vocabulary.imports().count(), vocabulary.imports.len());
        }
    }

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
                prefix_of(split_iri(vocabulary.namespace).0).is_some(),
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
