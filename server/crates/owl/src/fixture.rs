//! Small graphs for tests.

use rdf_lsp_model::{Graph, Term, Terms, Triple};
use rdf_lsp_test_support::oracle;

pub struct Fixture {
    pub terms: Terms,
    pub triples: Vec<Triple>,
    pub graph: Graph,
}

impl Fixture {
    pub fn new(turtle: &str) -> Self {
        let terms = Terms::new();
        let triples = oracle::turtle(&terms, turtle);
        Self {
            graph: triples.iter().copied().collect(),
            triples,
            terms,
        }
    }

    pub fn term(&self, local: &str) -> Term {
        self.terms.iri(&format!("http://e.test/{local}"))
    }

    /// A local name or a lexical form.
    pub fn name(&self, term: Term) -> String {
        let local = self
            .terms
            .as_iri(term)
            .and_then(|iri| iri.rsplit(['/', '#']).next());
        local
            .or(self.terms.as_literal(term).map(|literal| literal.lexical))
            .unwrap_or("[]")
            .into()
    }
}
