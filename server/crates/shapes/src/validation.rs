use std::sync::Arc;

use rdf_lsp_model::vocab::{rdf, sh};
use rdf_lsp_model::{Graph, Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::Failure;
use crate::graphs::reachable;
use crate::shapes::Shapes;
use crate::{Check, Constraint, Graphs, Note, Shape};

/// The shapes of a document and its results. A clone costs nothing.
#[derive(Clone, Default)]
pub struct Validation {
    pub(crate) graphs: Graphs,
    pub(crate) shapes: Arc<Shapes>,
    /// By the target node whose validation found them.
    pub(crate) violations: Arc<FxHashMap<Term, Arc<[Violation]>>>,
    pub(crate) revalidated: usize,
}

/// A validation result, of any severity.
#[derive(Debug)]
pub struct Violation {
    pub focus: Term,
    pub shape: Arc<Shape>,
    pub value: Option<Term>,
    /// The predicate that `sh:closed` refuses, or the value that this one should be less than.
    pub other: Option<Term>,
    /// The values that were counted, where the fault is their number. For `sh:closed`, the node that is closed.
    pub counted: Vec<Term>,
    /// For each of the first shapes that the constraint names, why the value does not conform to it.
    pub causes: Vec<Vec<Violation>>,
    constraint: usize,
}

impl Violation {
    pub fn constraint(&self) -> &Constraint {
        &self.shape.constraints[self.constraint]
    }

    pub(crate) fn new(
        focus: Term,
        shape: Arc<Shape>,
        constraint: usize,
        it: Failure,
        causes: Vec<Vec<Self>>,
    ) -> Self {
        Self {
            focus,
            shape,
            value: it.value,
            other: it.other,
            counted: it.counted,
            causes,
            constraint,
        }
    }
}

impl Validation {
    /// Its shapes and notes alone.
    pub fn without_violations(mut self) -> Self {
        self.violations = Arc::default();
        self
    }

    /// In no particular order.
    pub fn violations(&self) -> impl Iterator<Item = &Violation> {
        self.violations
            .values()
            .flat_map(|violations| violations.iter())
    }

    /// In no particular order.
    pub fn notes(&self) -> &[Note] {
        &self.shapes.notes
    }

    pub fn data(&self) -> &Graph {
        &self.graphs.data
    }

    pub fn shape(&self, node: Term) -> Option<&Shape> {
        self.shapes.by_node.get(&node).map(|shape| &**shape)
    }

    pub fn has_shapes(&self) -> bool {
        !self.shapes.by_node.is_empty()
    }

    /// The property shapes that a shape is, or holds for its own focus node.
    pub fn parts_of(&self, shape: Term) -> Vec<&Shape> {
        self.within(vec![shape])
    }

    pub fn shapes_with_path(&self, predicate: Term) -> Vec<&Shape> {
        self.graphs
            .defining(None, Some(sh::PATH), Some(predicate))
            .filter_map(|it| self.shape(it.subject))
            .collect()
    }

    /// How many nodes the last update looked at.
    pub fn revalidated(&self) -> usize {
        self.revalidated
    }

    /// The triples that give `value` to the violation's focus node.
    pub fn statements(&self, violation: &Violation, value: Term) -> Vec<Triple> {
        let data = self.data();
        let constraint = violation.constraint();
        let mut triples = match (&constraint.check, violation.other, &violation.shape.route) {
            (Check::Closed(_), Some(predicate), _) => {
                vec![Triple::new(violation.counted[0], predicate, value)]
            }
            (_, _, Some(route)) => route.last_steps(data, violation.focus, value),
            _ => Vec::new(),
        };
        if constraint.check == Check::Equals {
            triples.push(Triple::new(
                violation.focus,
                constraint.source.object,
                value,
            ));
        }
        triples.retain(|&triple| data.contains(triple));
        triples
    }

    /// The property shapes that `node`, or any node of these `types`, has to conform to. In no particular order.
    pub fn property_shapes(&self, node: Option<Term>, types: &[Term]) -> Vec<&Shape> {
        if self.shapes.by_target.is_empty() {
            return Vec::new();
        }
        let mut shapes = self.targeting(node, types);
        if let Some(node) = node {
            shapes.extend(self.shapes_as_value(node));
        }
        self.within(shapes)
    }

    /// The shapes that `node` takes from the properties that lead to it.
    fn shapes_as_value(&self, node: Term) -> Vec<Term> {
        let mut shapes = Vec::new();
        let mut is_path = FxHashMap::default();
        let mut seen = FxHashSet::default();
        for Triple {
            subject, predicate, ..
        } in self.data().with_object(node)
        {
            let has_shape = || !self.shapes_with_path(predicate).is_empty();
            if !*is_path.entry(predicate).or_insert_with(has_shape) {
                continue;
            }
            // Subjects that are targeted alike give the same shapes.
            let types: Vec<Term> = self.data().objects(subject, rdf::TYPE).collect();
            if !seen.insert((predicate, types, self.shapes.of_node(&self.graphs, subject))) {
                continue;
            }
            for property in self.within(self.targeting(Some(subject), &[])) {
                if property.predicate() == Some(predicate) {
                    shapes.extend(implied(property));
                }
            }
        }
        shapes
    }

    fn targeting(&self, node: Option<Term>, types: &[Term]) -> Vec<Term> {
        let own = node
            .into_iter()
            .flat_map(|node| self.data().objects(node, rdf::TYPE));
        let by_class = own
            .chain(types.iter().copied())
            .flat_map(|class| self.shapes.of_class(&self.graphs, class));
        by_class
            .chain(
                node.into_iter()
                    .flat_map(|node| self.shapes.of_node(&self.graphs, node)),
            )
            .collect()
    }

    /// The property shapes among `shapes` and those that they imply for the same node.
    fn within(&self, shapes: Vec<Term>) -> Vec<&Shape> {
        let all = reachable(shapes, |node| {
            self.shape(node)
                .filter(|it| it.route.is_none())
                .into_iter()
                .flat_map(implied)
        });
        all.into_iter()
            .filter_map(|node| self.shape(node))
            .filter(|shape| shape.route.is_some())
            .collect()
    }
}

/// The shapes that each value of `shape` must conform to.
fn implied(shape: &Shape) -> impl Iterator<Item = Term> {
    let binding = shape
        .constraints
        .iter()
        .filter(|it| matches!(it.check, Check::Node | Check::Property | Check::And(_)));
    binding.flat_map(Constraint::shapes)
}
