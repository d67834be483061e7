//! The graph that `infer` prints and `query` asks.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Graph, Term, Triple};
use rdf_lsp_reason::{Closure, Level};

use crate::Snapshot;

/// The files and their imports, with what follows. The vocabularies in scope are reasoned with, but what they say of
/// terms that the files never use is left out.
pub struct Inferred<'a> {
    closure: &'a Closure,
    /// Empty if there are no vocabularies, so that nothing is left out.
    stated: Vec<&'a Graph>,
}

impl<'a> Inferred<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Self {
        let scope = snapshot.analysis().map(|analysis| analysis.scope());
        let mixed = scope.filter(|it| {
            !it.vocabularies().is_empty() || it.files().len() > it.imports_closure().len()
        });
        let stated = mixed
            .iter()
            .flat_map(|scope| scope.imports_closure())
            .map(|file| file.graph());
        Self {
            closure: snapshot.closure(),
            stated: stated.collect(),
        }
    }

    pub fn matching(
        &'a self,
        [subject, predicate, object]: [Option<Term>; 3],
    ) -> impl Iterator<Item = Triple> + 'a {
        let mut last: Option<(Term, bool)> = None;
        self.closure
            .matching(subject, predicate, object)
            .filter(move |&triple| {
                if object.is_some_and(Term::is_blank) && !self.is_listed(triple) {
                    return false;
                }
                if self.stated.is_empty() {
                    return true;
                }
                if self.closure.level() == Level::None {
                    let is_concluded = !self.closure.asserted().contains(triple);
                    return is_concluded || self.stated.iter().any(|graph| graph.contains(triple));
                }
                let known = last.filter(|(subject, _)| *subject == triple.subject);
                last.insert(
                    known.unwrap_or_else(|| (triple.subject, self.is_of_interest(triple.subject))),
                )
                .1
            })
    }

    /// Not every copy of an often repeated class expression is listed, though the closure knows each when asked for it.
    fn is_listed(&self, triple: Triple) -> bool {
        ![
            rdf::TYPE,
            rdfs::SUB_CLASS_OF,
            owl::EQUIVALENT_CLASS,
            rdfs::DOMAIN,
            rdfs::RANGE,
        ]
        .contains(&triple.predicate)
            || self
                .closure
                .matching(Some(triple.subject), Some(triple.predicate), None)
                .any(|listed| listed == triple)
    }

    fn is_of_interest(&self, term: Term) -> bool {
        let uses = |graph: &Graph| {
            graph
                .with_subject(term)
                .chain(graph.with_object(term))
                .chain(graph.with_predicate(term))
                .next()
                .is_some()
        };
        self.stated.iter().any(|graph| uses(graph))
            || self.closure.asserted().with_subject(term).next().is_none()
    }
}
