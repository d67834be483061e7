//! Finds the triples whose axioms an edit may have changed, so that only those are read again.

use rdf_lsp_model::vocab::{self, owl, rdf, rdfs, swrl};
use rdf_lsp_model::{Change, Graph, Term, Terms, Triple};
use rustc_hash::FxHashSet;

use super::logic::Logic;

/// With a name as its subject, each of these is the main triple of an axiom whose other triples are on blank nodes.
const AXIOM_PREDICATES: [Term; 14] = [
    rdfs::SUB_CLASS_OF,
    owl::EQUIVALENT_CLASS,
    owl::DISJOINT_WITH,
    owl::DISJOINT_UNION_OF,
    owl::HAS_KEY,
    rdfs::SUB_PROPERTY_OF,
    owl::EQUIVALENT_PROPERTY,
    owl::PROPERTY_DISJOINT_WITH,
    owl::PROPERTY_CHAIN_AXIOM,
    owl::INVERSE_OF,
    rdfs::DOMAIN,
    rdfs::RANGE,
    owl::SAME_AS,
    owl::DIFFERENT_FROM,
];
/// A name of one of these types is read together with its other triples.
const NODE_TYPES: [Term; 4] = [owl::ONTOLOGY, owl::RESTRICTION, rdf::LIST, swrl::IMP];

/// The triples of `old` and `new` that are to be read again, among them all that changed. `None` if all are.
///
/// `rekinded` has the undeclared properties whose use now shows another kind.
pub(super) fn touched_triples(
    terms: &Terms,
    [old, new]: [&Graph; 2],
    change: &Change,
    rekinded: impl Iterator<Item = Term>,
) -> Option<FxHashSet<Triple>> {
    let mut logics = [old, new].map(|graph| Logic::new(terms, graph));
    let is_reserved = |term| terms.as_iri(term).is_some_and(vocab::is_reserved);
    let mut pending: Vec<Triple> = [&change.added[..], &change.removed].concat();
    let mut names: FxHashSet<Term> = rekinded.collect();
    for triple in &pending {
        if triple.predicate == rdf::TYPE && is_reserved(triple.object) {
            names.insert(triple.subject);
        }
        for name in [triple.subject, triple.object] {
            if logics[0].has_meaning(name) != logics[1].has_meaning(name) {
                names.insert(name);
            }
        }
    }
    let mut add_uses = |term: Term, pending: &mut Vec<Triple>| {
        for (graph, logic) in [old, new].into_iter().zip(&mut logics) {
            let uses = graph.with_subject(term).chain(graph.with_predicate(term));
            pending.extend(
                uses.chain(graph.with_object(term))
                    .filter(|&it| logic.includes(it)),
            );
        }
    };
    for &name in &names {
        add_uses(name, &mut pending);
    }

    let mut touched = FxHashSet::default();
    while let Some(triple) = pending.pop() {
        if !touched.insert(triple) {
            continue;
        }
        let is_node = |graph: &Graph| {
            NODE_TYPES
                .iter()
                .any(|&it| graph.has(triple.subject, rdf::TYPE, it))
        };
        let is_structure = is_reserved(triple.predicate)
            && triple.predicate != rdf::TYPE
            && !AXIOM_PREDICATES.contains(&triple.predicate);
        if triple.subject.is_iri() && (is_structure || is_node(old) || is_node(new)) {
            return None;
        }
        for node in [triple.subject, triple.object] {
            if node.is_blank() && names.insert(node) {
                add_uses(node, &mut pending);
            }
        }
    }
    Some(touched)
}
