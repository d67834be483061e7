//! Picks the triples that can bear on a conclusion, so that annotations, shapes and loose facts cost the tableau nothing.

use rdf_lsp_model::vocab::{self, owl, rdf, rdfs, swrl};
use rdf_lsp_model::{Change, Graph, Term, Terms, Triple, checkpoint};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Scope;

const ANNOTATING: [Term; 9] = [
    rdfs::LABEL,
    rdfs::COMMENT,
    rdfs::SEE_ALSO,
    rdfs::IS_DEFINED_BY,
    owl::DEPRECATED,
    owl::VERSION_INFO,
    owl::ANNOTATED_SOURCE,
    owl::ANNOTATED_PROPERTY,
    owl::ANNOTATED_TARGET,
];
const DECLARING: [Term; 7] = [
    owl::CLASS,
    rdfs::CLASS,
    rdf::PROPERTY,
    owl::OBJECT_PROPERTY,
    owl::DATATYPE_PROPERTY,
    owl::ANNOTATION_PROPERTY,
    owl::NAMED_INDIVIDUAL,
];

pub(super) struct Logic<'a> {
    terms: &'a Terms,
    graph: &'a Graph,
    has_meaning: FxHashMap<Term, bool>,
}

impl<'a> Logic<'a> {
    pub fn new(terms: &'a Terms, graph: &'a Graph) -> Self {
        Self {
            terms,
            graph,
            has_meaning: FxHashMap::default(),
        }
    }

    pub fn includes(&mut self, triple: Triple) -> bool {
        checkpoint();
        let name = match triple.predicate {
            rdf::TYPE => triple.object,
            predicate => predicate,
        };
        self.has_meaning(name)
    }

    pub fn has_meaning(&mut self, name: Term) -> bool {
        let known = self.has_meaning.entry(name);
        *known.or_insert_with(|| has_meaning(self.terms, self.graph, name))
    }

    /// What is of logic in the change from `old`.
    pub fn change_since(&mut self, old: &Graph) -> Change {
        let mut change = self.graph.changes_since(old);
        change.added.retain(|&it| self.includes(it));
        let mut earlier = Logic::new(self.terms, old);
        change.removed.retain(|&it| earlier.includes(it));
        change
    }

    /// In the order of the files. The graph is that of `scope`.
    pub fn triples_of(mut self, scope: &Scope) -> Vec<Triple> {
        let all = self.graph.iter();
        let mut left: FxHashSet<Triple> = all.filter(|&it| self.includes(it)).collect();
        let mut triples = Vec::new();
        for file in scope.files() {
            triples.extend(file.document().triples().filter(|it| left.remove(it)));
        }
        for vocabulary in scope.vocabularies() {
            let built_in = vocabulary.triples(self.terms).into_iter();
            triples.extend(built_in.filter(|it| left.remove(it)));
        }
        triples
    }
}

/// Whether OWL or an axiom gives a meaning to the use of this class or property.
fn has_meaning(terms: &Terms, graph: &Graph, name: Term) -> bool {
    if ANNOTATING.contains(&name) || matches!(name, owl::AXIOM | owl::ANNOTATION) {
        return false;
    }
    let is_reserved = |term| terms.as_iri(term).is_some_and(vocab::is_reserved);
    if !name.is_iri() || is_reserved(name) || name == swrl::IMP {
        return true;
    }
    let is_a = |class| graph.has(name, rdf::TYPE, class);
    // Another property may be under it by its facts alone.
    if is_a(owl::OBJECT_PROPERTY) {
        return true;
    }
    if is_a(owl::ANNOTATION_PROPERTY) && !is_a(owl::DATATYPE_PROPERTY) && !is_a(owl::CLASS) {
        return false;
    }
    let is_axiom = |triple: Triple| match triple.predicate {
        rdf::TYPE => {
            triple.subject == name
                && is_reserved(triple.object)
                && !DECLARING.contains(&triple.object)
        }
        predicate => is_reserved(predicate) && !ANNOTATING.contains(&predicate),
    };
    graph.matching(Some(name), None, None).any(is_axiom) || graph.with_object(name).any(is_axiom)
}
