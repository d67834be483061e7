//! The texts by which findings with one cause are told from others. They are the same in every file and every run.

use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Graph, Term, Terms, Triple};

/// As in N-Triples, with `[]` for any blank node.
pub(crate) fn of_term(terms: &Terms, term: Term) -> String {
    if term.is_blank() {
        "[]".into()
    } else {
        terms.show(term)
    }
}

pub(crate) fn of_triple(terms: &Terms, triple: Triple) -> String {
    triple.terms().map(|term| of_term(terms, term)).join(" ")
}

/// The named term whose description a node is part of.
pub(crate) fn described_by(graph: &Graph, node: Term) -> Term {
    // Blank nodes can form a cycle, and each item of a long list would walk to its head.
    const MOST_STEPS: usize = 256;
    let mut node = node;
    for _ in 0..MOST_STEPS {
        if !node.is_blank() {
            return node;
        }
        let holder = graph.with_object(node).next().map(|it| it.subject);
        match holder.or_else(|| graph.object(node, owl::ANNOTATED_SOURCE)) {
            Some(outer) => node = outer,
            None => return node,
        }
    }
    tracing::info!("a blank node is over {MOST_STEPS} others from the term that it describes");
    node
}
