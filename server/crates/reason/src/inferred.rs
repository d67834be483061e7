//! The graph that `infer` prints and `query` asks.

use rdf_lsp_model::{Graph, Term, Triple};

use crate::{Closure, Level};

/// The user's files and their imports, with what follows. Borrowed vocabularies are reasoned with, but what they say of
/// terms that the files never use is left out.
pub struct Inferred<'a> {
    closure: &'a Closure,
    own: Option<Vec<&'a Graph>>,
}

impl<'a> Inferred<'a> {
    /// `own` has the graphs that are not borrowed. With `None`, none is, and nothing is left out.
    pub fn new(closure: &'a Closure, own: Option<Vec<&'a Graph>>) -> Self {
        Self { closure, own }
    }

    pub fn matching(
        &'a self,
        [subject, predicate, object]: [Option<Term>; 3],
    ) -> impl Iterator<Item = Triple> + 'a {
        // The triples of one subject come together.
        let mut last_subject = None;
        let mut is_of_interest = false;
        self.closure
            .matching(subject, predicate, object)
            .filter(move |&triple| {
                let Some(own) = &self.own else {
                    return true;
                };
                let asserted = self.closure.asserted();
                if self.closure.level() == Level::None {
                    return !asserted.contains(triple)
                        || own.iter().any(|graph| graph.contains(triple));
                }
                if last_subject.replace(triple.subject) != Some(triple.subject) {
                    is_of_interest = own.iter().any(|graph| uses(graph, triple.subject))
                        || asserted.with_subject(triple.subject).next().is_none();
                }
                is_of_interest
            })
    }
}

fn uses(graph: &Graph, term: Term) -> bool {
    graph.with_subject(term).next().is_some()
        || graph.with_object(term).next().is_some()
        || graph.with_predicate(term).next().is_some()
}
