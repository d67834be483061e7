//! One file's own triples, and what they tell of its place among other files. Both follow edits.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

use rdf_lsp_model::vocab::{self, owl, rdf, rdfs, sh};
use rdf_lsp_model::{Change, FileId, Graph, Term, Triple};
use rdf_lsp_syntax::Document;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::header::Header;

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
/// In a larger file only classes and properties count as names, since the others are gathered anew after each edit.
const MOST_TRIPLES_FOR_ALL_NAMES: usize = 200_000;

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
    /// By namespace.
    names: OnceLock<FxHashMap<Box<str>, Vec<Term>>>,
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

    /// The terms that a text [defines](Self::defines), each once, without the cost of its graph.
    pub fn definitions_in(document: &Document) -> Vec<Term> {
        let defining = document
            .triples()
            .filter(|&it| it.subject.is_iri() && is_definition(it));
        let mut terms: Vec<Term> = defining.map(|triple| triple.subject).collect();
        terms.sort_unstable();
        terms.dedup();
        terms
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
        self.header.owns(namespace)
    }

    /// Whether the file is the vocabulary of the namespace: it owns it, or defines more terms there than in any other.
    pub fn is_vocabulary_of(&self, namespace: &str) -> bool {
        let count = self.defined_in(namespace);
        self.owns(namespace) || count > 0 && self.defined.values().all(|&other| other <= count)
    }

    /// Whether the file has a statement about `term`.
    pub fn describes(&self, term: Term) -> bool {
        self.graph.with_subject(term).next().is_some()
    }

    /// The terms of the namespace that the file describes.
    pub fn names_in(&self, namespace: &str) -> &[Term] {
        let names = self.names.get_or_init(|| self.names_by_namespace());
        names.get(namespace).map_or(&[], Vec::as_slice)
    }

    /// The IRIs that are values and of which the file says nothing, those of RDF, RDFS, OWL and XSD aside.
    pub(crate) fn undescribed_values(&self) -> impl Iterator<Item = Term> {
        let is_small = self.graph.len() <= MOST_TRIPLES_FOR_ALL_NAMES;
        self.graph
            .all_objects()
            .take_while(move |term| is_small && term.is_iri())
            .filter(|&term| !self.describes(term) && self.is_user_iri(term))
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
        let mut file = Self {
            header: Arc::new(Header::read(&graph, document.terms())),
            document,
            graph,
            repeats,
            borrowed: Arc::default(),
            defined: Arc::default(),
            names: OnceLock::new(),
        };
        used.retain(|term| !defined.contains(term) && file.is_user_iri(*term));
        file.borrowed = Arc::new(used.into_iter().collect());
        defined
            .into_iter()
            .for_each(|term| file.count_definition(term, true));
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
            graph: self.graph.clone(),
            repeats: self.repeats.clone(),
            header: self.header.clone(),
            borrowed: self.borrowed.clone(),
            defined: self.defined.clone(),
            names: OnceLock::new(),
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
        file.header = Arc::new(Header::read(&file.graph, file.document.terms()));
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

    /// Whether this file states all that `other` states of named terms, their headers aside.
    pub(crate) fn contains(&self, other: &FileGraph) -> bool {
        let is_compared = |triple: &Triple| {
            !triple.subject.is_blank()
                && !triple.object.is_blank()
                && !other.graph.has(triple.subject, rdf::TYPE, owl::ONTOLOGY)
        };
        let mut compared = other.graph.iter().filter(is_compared);
        compared.all(|triple| self.graph.contains(triple))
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

    fn names_by_namespace(&self) -> FxHashMap<Box<str>, Vec<Term>> {
        let named: FxHashSet<Term> = if self.graph.len() <= MOST_TRIPLES_FOR_ALL_NAMES {
            self.graph
                .all_subjects()
                .take_while(|it| it.is_iri())
                .collect()
        } else {
            self.definitions().collect()
        };
        let mut names = FxHashMap::<Box<str>, Vec<Term>>::default();
        for term in named {
            let namespace = namespace_of(self.document.terms().as_iri(term).unwrap_or_default());
            match names.get_mut(namespace) {
                Some(known) => known.push(term),
                None => _ = names.insert(namespace.into(), vec![term]),
            }
        }
        names
    }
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
