//! One file's own triples, and what they tell of its place among other files. Both follow edits.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rdf_lsp_model::vocab::{self, owl, rdf, rdfs, sh};
use rdf_lsp_model::{Change, FileId, Graph, Term, Triple};
use rdf_lsp_syntax::Document;
use rustc_hash::{FxHashMap, FxHashSet};

/// The types that declare a class, property or datatype.
const DECLARING_TYPES: [Term; 12] = [
    rdfs::CLASS,
    owl::CLASS,
    rdfs::DATATYPE,
    rdf::PROPERTY,
    owl::OBJECT_PROPERTY,
    owl::DATATYPE_PROPERTY,
    owl::ANNOTATION_PROPERTY,
    owl::FUNCTIONAL_PROPERTY,
    owl::INVERSE_FUNCTIONAL_PROPERTY,
    owl::TRANSITIVE_PROPERTY,
    owl::SYMMETRIC_PROPERTY,
    owl::DEPRECATED_CLASS,
];
const DEFINING_PREDICATES: [Term; 4] = [
    rdfs::SUB_CLASS_OF,
    rdfs::SUB_PROPERTY_OF,
    rdfs::DOMAIN,
    rdfs::RANGE,
];
const PREFERRED_NAMESPACE: &str = "http://purl.org/vocab/vann/preferredNamespaceUri";

#[derive(Clone)]
pub struct FileGraph {
    document: Document,
    graph: Graph,
    /// How often a triple is stated after its first time.
    repeats: rpds::HashTrieMapSync<Triple, u32>,
    header: Arc<Header>,
    /// The classes and properties that the file uses and does not define, those of RDF and OWL aside.
    borrowed: Arc<BTreeSet<Term>>,
    /// How many terms the file defines in each namespace.
    defined: Arc<BTreeMap<Box<str>, usize>>,
}

/// What a file says of itself as an ontology.
#[derive(Default, PartialEq, Eq)]
pub struct Header {
    /// The ontology and version IRIs, without a final `#` or `/`.
    pub names: Vec<String>,
    /// The stems of the namespaces that the ontologies are named after or ask for.
    pub stems: Vec<String>,
    /// In the order of their text.
    pub imports: Vec<Term>,
    pub is_ontology: bool,
}

/// The IRI up to its local name. In OBO's shared namespace it takes in the ontology's own part, as in `…/obo/RO_`.
pub fn namespace_of(iri: &str) -> &str {
    const OBO: &str = "http://purl.obolibrary.org/obo/";
    let end = iri
        .rfind('#')
        .or_else(|| iri.rfind('/'))
        .or_else(|| iri.rfind(':'))
        .map_or(0, |at| at + 1);
    let id_space = if iri[..end] == *OBO {
        iri[end..].find('_').map_or(0, |at| at + 1)
    } else {
        0
    };
    &iri[..end + id_space]
}

impl FileGraph {
    /// The predicates whose object is a class or a property.
    pub const VOCABULARY_PREDICATES: [Term; 18] = [
        rdf::TYPE,
        rdfs::SUB_CLASS_OF,
        rdfs::SUB_PROPERTY_OF,
        rdfs::DOMAIN,
        rdfs::RANGE,
        owl::EQUIVALENT_CLASS,
        owl::EQUIVALENT_PROPERTY,
        owl::DISJOINT_WITH,
        owl::PROPERTY_DISJOINT_WITH,
        owl::INVERSE_OF,
        owl::COMPLEMENT_OF,
        owl::ON_PROPERTY,
        owl::ON_CLASS,
        owl::SOME_VALUES_FROM,
        owl::ALL_VALUES_FROM,
        sh::TARGET_CLASS,
        sh::CLASS,
        sh::PATH,
    ];

    pub fn id(&self) -> FileId {
        self.document.file()
    }

    /// The text that the graph is of.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The asserted triples of all the file's graphs.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The triples that are stated more than once, in one graph or in several.
    pub fn repeated(&self) -> impl Iterator<Item = Triple> {
        self.repeats.keys().copied()
    }

    /// The classes and properties that the file uses and does not define, those of RDF, RDFS, OWL and XSD aside.
    pub fn borrowed(&self) -> impl Iterator<Item = Term> {
        self.borrowed.iter().copied()
    }

    /// Whether the file declares `term` as a class or property, or gives it a parent, domain or range.
    pub fn defines(&self, term: Term) -> bool {
        term.is_iri() && self.graph.with_subject(term).any(is_definition)
    }

    /// The terms that the file [defines](Self::defines), some more than once.
    pub fn definitions(&self) -> impl Iterator<Item = Term> {
        defined_terms(&self.graph)
    }

    /// How many classes and properties of the namespace the file defines.
    pub fn defined_in(&self, namespace: &str) -> usize {
        self.defined.get(namespace).copied().unwrap_or(0)
    }

    /// The namespaces in which the file defines a class or property, sorted.
    pub fn defined_namespaces(&self) -> impl Iterator<Item = &str> {
        self.defined.keys().map(|namespace| &**namespace)
    }

    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Whether the file has an `owl:Ontology`.
    pub fn is_ontology(&self) -> bool {
        self.header.is_ontology
    }

    /// Whether the file is an ontology that is named after the namespace or asks for it.
    pub fn owns(&self, namespace: &str) -> bool {
        let stem = stem(namespace);
        self.header
            .stems
            .iter()
            .any(|own| own.eq_ignore_ascii_case(stem))
    }

    /// The net change from `old`, an earlier state of the same file. It costs what the edits between them cost.
    pub fn change_since(&self, old: &FileGraph) -> Change {
        let statements = self.document.changes_since(&old.document);
        let only_in = |mut triples: Vec<Triple>, there: &Graph, not_there: &Graph| {
            triples.sort_unstable();
            triples.dedup();
            triples.retain(|&triple| !not_there.contains(triple) && there.contains(triple));
            triples
        };
        Change {
            added: only_in(statements.added, &self.graph, &old.graph),
            removed: only_in(statements.removed, &old.graph, &self.graph),
        }
    }

    pub fn new(document: Document) -> Self {
        let mut triples: Vec<Triple> = document.triples().collect();
        triples.sort_unstable();
        let mut repeats = rpds::HashTrieMapSync::default();
        for run in triples.chunk_by(Triple::eq).filter(|run| run.len() > 1) {
            repeats.insert_mut(run[0], run.len() as u32 - 1);
        }
        let graph: Graph = triples.into_iter().collect();
        let defined: FxHashSet<Term> = defined_terms(&graph).collect();
        let objects = Self::VOCABULARY_PREDICATES
            .iter()
            .flat_map(|&it| graph.with_predicate(it))
            .map(|it| it.object);
        let mut used: Vec<Term> = Vec::new();
        for term in graph.all_predicates().chain(objects) {
            if used.last() != Some(&term) {
                used.push(term);
            }
        }
        let (header, borrowed) = Default::default();
        let mut file = Self {
            document,
            graph,
            repeats,
            header,
            borrowed,
            defined: Arc::default(),
        };
        used.retain(|term| !defined.contains(term) && file.is_user_iri(*term));
        file.borrowed = Arc::new(used.into_iter().collect());
        defined
            .into_iter()
            .for_each(|term| file.count_definition(term, true));
        file.header = Arc::new(file.read_header());
        file
    }

    /// The graph of `document`, which is a later text of the same file.
    pub fn updated(&self, document: Document) -> Self {
        let statements = document.changes_since(&self.document);
        if statements.added.len() + statements.removed.len() > 1000 + self.graph.len() / 2 {
            return Self::new(document);
        }
        let mut counts = FxHashMap::<Triple, i64>::default();
        statements
            .added
            .into_iter()
            .for_each(|triple| *counts.entry(triple).or_default() += 1);
        statements
            .removed
            .into_iter()
            .for_each(|triple| *counts.entry(triple).or_default() -= 1);

        let mut file = Self {
            document,
            ..self.clone()
        };
        let mut touched = FxHashSet::default();
        for (triple, difference) in counts
            .into_iter()
            .filter(|&(_, difference)| difference != 0)
        {
            let before = i64::from(self.graph.contains(triple))
                + i64::from(*self.repeats.get(&triple).unwrap_or(&0));
            match before + difference {
                count @ 2.. => file.repeats.insert_mut(triple, count as u32 - 1),
                _ => _ = file.repeats.remove_mut(&triple),
            }
            _ = if before + difference > 0 {
                file.graph.insert(triple)
            } else {
                file.graph.remove(triple)
            };
            touched.extend(triple.terms().into_iter().filter(|term| term.is_iri()));
        }
        for term in touched {
            let is_defined = file.defines(term);
            if is_defined != self.defines(term) {
                file.count_definition(term, is_defined);
            }
            let is_borrowed =
                !is_defined && file.is_user_iri(term) && file.uses_as_vocabulary(term);
            if is_borrowed != file.borrowed.contains(&term) {
                let borrowed = Arc::make_mut(&mut file.borrowed);
                _ = if is_borrowed {
                    borrowed.insert(term)
                } else {
                    borrowed.remove(&term)
                };
            }
        }
        file.header = Arc::new(file.read_header());
        file
    }

    /// Whether the file has `term` as a predicate, or where a class or property belongs.
    pub fn uses_as_vocabulary(&self, term: Term) -> bool {
        let is_object_of =
            |&predicate: &Term| self.graph.subjects(predicate, term).next().is_some();
        self.graph.with_predicate(term).next().is_some()
            || Self::VOCABULARY_PREDICATES.iter().any(is_object_of)
    }

    /// Whether this file defines most of what `other` does, as a copy or another version of it would.
    pub(crate) fn repeats_most_of(&self, other: &FileGraph) -> bool {
        const SAMPLE: usize = 1000;
        let sample: FxHashSet<Term> = defined_terms(&other.graph).take(SAMPLE).collect();
        2 * sample.iter().filter(|&&term| self.defines(term)).count() > sample.len()
    }

    fn is_user_iri(&self, term: Term) -> bool {
        self.document
            .terms()
            .as_iri(term)
            .is_some_and(|iri| !vocab::is_reserved(iri))
    }

    fn count_definition(&mut self, term: Term, is_added: bool) {
        let namespace = namespace_of(self.document.terms().as_iri(term).unwrap_or_default());
        let counts = Arc::make_mut(&mut self.defined);
        match counts.get_mut(namespace) {
            Some(count) if is_added => *count += 1,
            Some(count @ 2..) => *count -= 1,
            Some(_) => _ = counts.remove(namespace),
            None => _ = counts.insert(namespace.into(), 1),
        }
    }

    fn read_header(&self) -> Header {
        let graph = &self.graph;
        let terms = self.document.terms();
        let text = |term| {
            terms
                .as_iri(term)
                .or_else(|| Some(terms.as_literal(term)?.lexical))
        };
        let mut header = Header::default();
        for ontology in graph.subjects(rdf::TYPE, owl::ONTOLOGY) {
            header.is_ontology = true;
            let names = graph.objects(ontology, owl::VERSION_IRI).chain([ontology]);
            header.names.extend(
                names
                    .filter_map(|name| terms.as_iri(name))
                    .map(|name| bare(name).to_owned()),
            );
            let preferred = terms
                .find_iri(PREFERRED_NAMESPACE)
                .into_iter()
                .flat_map(|it| graph.objects(ontology, it));
            header.stems.extend(
                preferred
                    .chain([ontology])
                    .filter_map(text)
                    .map(|name| stem(name).to_owned()),
            );
        }
        header.imports = graph
            .with_predicate(owl::IMPORTS)
            .map(|it| it.object)
            .filter(|it| it.is_iri())
            .collect();
        header.imports.sort_by_key(|&import| terms.as_iri(import));
        header.imports.dedup();
        header
    }
}

/// An ontology's IRI is written with and without these endings.
pub fn bare(iri: &str) -> &str {
    iri.trim_end_matches(['#', '/'])
}

/// What an ontology's IRI and its namespace usually share.
fn stem(iri: &str) -> &str {
    let iri = bare(iri).trim_end_matches('_');
    [".owl", ".ttl", ".rdf"]
        .iter()
        .find_map(|extension| iri.strip_suffix(extension))
        .unwrap_or(iri)
}

fn is_definition(triple: Triple) -> bool {
    DEFINING_PREDICATES.contains(&triple.predicate)
        || triple.predicate == rdf::TYPE && DECLARING_TYPES.contains(&triple.object)
}

/// With repeats.
fn defined_terms(graph: &Graph) -> impl Iterator<Item = Term> {
    let declared = DECLARING_TYPES
        .into_iter()
        .flat_map(|kind| graph.subjects(rdf::TYPE, kind));
    let placed = DEFINING_PREDICATES
        .into_iter()
        .flat_map(|predicate| graph.with_predicate(predicate));
    declared
        .chain(placed.map(|triple| triple.subject))
        .filter(|term| term.is_iri())
}
