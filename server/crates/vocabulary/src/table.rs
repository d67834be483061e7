//! Reads the generated tables. They are Turtle of one fixed layout, so a term is found without parsing the others.

use rdf_lsp_model::vocab::xsd;
use rdf_lsp_model::{Terms, Triple};
use rustc_hash::FxHashMap;

use super::namespace_of;

/// One term of a built-in vocabulary.
pub struct Entry {
    pub local: &'static str,
    prefix: &'static str,
    namespace: &'static str,
    /// One predicate a line.
    body: &'static str,
}

pub(super) struct Table {
    pub entries: Vec<Entry>,
    /// The index of each local name.
    pub indexes: FxHashMap<&'static str, usize>,
}

impl Entry {
    pub fn iri(&self) -> String {
        [self.namespace, self.local].concat()
    }

    /// Only RDF, RDFS, OWL and XSD have descriptions.
    pub fn description(&self) -> Option<&'static str> {
        self.value("rdfs:comment")
            .map(|text| text.trim_matches('"'))
    }

    /// Only numbered terms have labels.
    pub fn label(&self) -> Option<&'static str> {
        self.value("rdfs:label").map(|text| text.trim_matches('"'))
    }

    pub fn is_deprecated(&self) -> bool {
        self.value("owl:deprecated").is_some()
    }

    /// The IRI of the term to use instead.
    pub fn replacement(&self) -> Option<String> {
        self.links("dcterms:isReplacedBy").next()
    }

    /// The IRIs that are values of `predicate`, which is written as in the tables: `a`, `rdfs:domain`.
    pub fn links(&self, predicate: &str) -> impl Iterator<Item = String> {
        self.value(predicate)
            .into_iter()
            .flat_map(|values| values.split(", "))
            .map(|name| self.expand(name))
    }

    pub fn triples(&self, terms: &Terms) -> Vec<Triple> {
        let subject = terms.iri(&self.iri());
        let mut triples = Vec::new();
        for (predicate, values) in self.lines() {
            let predicate = terms.iri(&self.expand(if predicate == "a" {
                "rdf:type"
            } else {
                predicate
            }));
            let mut add = |object| {
                triples.push(Triple {
                    subject,
                    predicate,
                    object,
                })
            };
            match values {
                "true" => add(terms.typed(values, xsd::BOOLEAN)),
                _ if values.starts_with('"') => add(terms.string(values.trim_matches('"'))),
                _ => values
                    .split(", ")
                    .for_each(|name| add(terms.iri(&self.expand(name)))),
            }
        }
        triples
    }

    fn lines(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.body
            .lines()
            .filter_map(|line| line.trim_start().rsplit_once(' ')?.0.split_once(' '))
    }

    fn value(&self, predicate: &str) -> Option<&'static str> {
        let line = self.body.lines().find_map(|line| {
            line.trim_ascii_start()
                .strip_prefix(predicate)?
                .strip_prefix(' ')
        });
        Some(line?.rsplit_once(' ')?.0)
    }

    fn expand(&self, name: &str) -> String {
        let (prefix, local) = name.split_once(':').unwrap_or_default();
        let namespace = if prefix == self.prefix {
            Some(self.namespace)
        } else {
            namespace_of(prefix)
        };
        [namespace.unwrap_or_default(), local].concat()
    }
}

impl Table {
    pub fn read(source: &'static str, namespace: &'static str) -> Self {
        let statements = source
            .split("\n\n")
            .filter(|paragraph| !paragraph.starts_with(['#', '@']));
        let entries = statements.filter_map(|statement| {
            let (subject, body) = statement.split_once('\n')?;
            let (prefix, local) = subject.split_once(':')?;
            Some(Entry {
                local,
                prefix,
                namespace,
                body,
            })
        });
        let entries: Vec<Entry> = entries.collect();
        Self {
            indexes: entries.iter().map(|entry| entry.local).zip(0..).collect(),
            entries,
        }
    }
}
