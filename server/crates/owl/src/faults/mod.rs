//! Mistakes in how a graph spells OWL. Each check looks at one triple's neighbourhood, and reports only what no
//! reading of the graph makes right.

mod lists;
mod punning;
mod shapes;
#[cfg(test)]
mod tests;

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Code, Graph, Term, Terms, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

/// One `malformed-owl` or `illegal-punning`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub code: Code,
    /// Where to report it: one of the stated triples.
    pub triple: Triple,
    pub message: String,
    /// For punning, the other declaration. It may be any triple of the graph.
    pub conflict: Option<Triple>,
}

/// The faults of the `stated` triples, which are one file's in its order. `graph` holds them and what the file
/// imports. `name` words a term that is no blank node, without backticks.
pub fn faults(
    graph: &Graph,
    terms: &Terms,
    stated: impl Iterator<Item = Triple>,
    name: &dyn Fn(Term) -> String,
) -> Vec<Fault> {
    let mut checker = Checker {
        graph,
        terms,
        name,
        seen: FxHashSet::default(),
        lists: FxHashMap::default(),
        faults: Vec::new(),
    };
    let mut declarations = Vec::new();
    for triple in stated {
        if triple.predicate == rdf::TYPE
            && triple.subject.is_iri()
            && punning::is_declaration(triple.object)
        {
            declarations.push(triple);
        }
        // A graph that lags behind the text would show half of a new expression as missing.
        if shapes::is_relevant(triple) && graph.contains(triple) {
            checker.check(triple);
        }
    }
    checker.check_punning(&declarations);
    checker.faults
}

struct Checker<'a> {
    graph: &'a Graph,
    terms: &'a Terms,
    name: &'a dyn Fn(Term) -> String,
    /// The nodes whose shape has been checked.
    seen: FxHashSet<Term>,
    /// What is wrong with the list from each cell that has been walked, since lists may share their tails.
    lists: FxHashMap<Term, Option<&'static str>>,
    faults: Vec<Fault>,
}

impl Checker<'_> {
    fn report(&mut self, triple: Triple, message: String) {
        self.faults.push(Fault {
            code: Code::MalformedOwl,
            triple,
            message,
            conflict: None,
        });
    }

    fn quoted(&self, term: Term) -> String {
        format!(
            "`{}`",
            crate::words(self.graph, self.terms, term, self.name)
        )
    }

    fn has(&self, node: Term, predicate: Term) -> bool {
        self.graph.object(node, predicate).is_some()
    }
}
