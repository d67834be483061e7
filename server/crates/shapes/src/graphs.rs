use rdf_lsp_model::vocab::{rdf, rdfs};
use rdf_lsp_model::{Graph, Term, Triple};
use rustc_hash::FxHashSet;

/// What one document is validated from.
#[derive(Clone, Default)]
pub struct Graphs {
    /// The triples to validate.
    pub data: Graph,
    /// The document with its imports. It gives shapes, the class hierarchy, and the types of values defined elsewhere.
    pub scope: Graph,
    /// The configured files of shapes, which give the same.
    pub shape_files: Graph,
}

impl Graphs {
    /// The matching triples of the graphs that hold shapes, each once.
    pub(crate) fn defining(
        &self,
        s: Option<Term>,
        p: Option<Term>,
        o: Option<Term>,
    ) -> impl Iterator<Item = Triple> {
        let others = self
            .shape_files
            .matching(s, p, o)
            .filter(|&triple| !self.scope.contains(triple));
        self.scope.matching(s, p, o).chain(others)
    }

    /// The matching triples of all three graphs, perhaps repeated.
    pub(crate) fn anywhere(
        &self,
        s: Option<Term>,
        p: Term,
        o: Option<Term>,
    ) -> impl Iterator<Item = Triple> {
        [&self.data, &self.scope, &self.shape_files]
            .into_iter()
            .flat_map(move |graph| graph.matching(s, Some(p), o))
    }

    /// `classes` and all above them.
    pub(crate) fn superclasses(&self, classes: impl IntoIterator<Item = Term>) -> FxHashSet<Term> {
        reachable(classes, |class| {
            self.anywhere(Some(class), rdfs::SUB_CLASS_OF, None)
                .map(|triple| triple.object)
        })
    }

    /// `classes` and all below them.
    pub(crate) fn subclasses(&self, classes: impl IntoIterator<Item = Term>) -> FxHashSet<Term> {
        reachable(classes, |class| {
            self.anywhere(None, rdfs::SUB_CLASS_OF, Some(class))
                .map(|triple| triple.subject)
        })
    }

    /// The instances of `classes` in the graphs that hold shapes.
    pub(crate) fn defined_instances(
        &self,
        classes: impl IntoIterator<Item = Term>,
    ) -> FxHashSet<Term> {
        let typings = |class| self.defining(None, Some(rdf::TYPE), Some(class));
        self.subclasses(classes)
            .into_iter()
            .flat_map(typings)
            .map(|triple| triple.subject)
            .collect()
    }
}

/// `start` and all that `next` leads to from there.
pub(crate) fn reachable<I: IntoIterator<Item = Term>>(
    start: impl IntoIterator<Item = Term>,
    next: impl Fn(Term) -> I,
) -> FxHashSet<Term> {
    let mut seen = FxHashSet::default();
    let mut pending = Vec::from_iter(start);
    while let Some(term) = pending.pop() {
        if seen.insert(term) {
            pending.extend(next(term));
        }
    }
    seen
}
