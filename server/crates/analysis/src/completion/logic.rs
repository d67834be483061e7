//! Picks the triples that can bear on a conclusion, so that annotations, shapes and loose facts cost the tableau nothing.

use rdf_lsp_model::vocab::{self, owl, rdf, rdfs, swrl};
use rdf_lsp_model::{Graph, Term, Terms, Triple, checkpoint};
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

/// In the order of the files, so that a budget lasts equally far in every run. `graph` is that of `scope`.
pub(super) fn logical_triples(scope: &Scope, terms: &Terms, graph: &Graph) -> Vec<Triple> {
    let mut matters = FxHashMap::default();
    let mut is_logical = |triple: &Triple| {
        checkpoint();
        let name = match triple.predicate {
            rdf::TYPE => triple.object,
            predicate => predicate,
        };
        *matters
            .entry(name)
            .or_insert_with(|| has_meaning(terms, graph, name))
    };
    let mut left: FxHashSet<Triple> = graph.iter().filter(&mut is_logical).collect();
    let stated = scope
        .files()
        .iter()
        .flat_map(|file| file.document().triples());
    let built_in = scope.vocabularies().iter().flat_map(|it| it.triples(terms));
    stated
        .chain(built_in)
        .filter(|triple| left.remove(triple))
        .collect()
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
    if is_a(owl::ANNOTATION_PROPERTY)
        && !is_a(owl::OBJECT_PROPERTY)
        && !is_a(owl::DATATYPE_PROPERTY)
        && !is_a(owl::CLASS)
    {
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
