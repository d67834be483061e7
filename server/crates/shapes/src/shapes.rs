//! All shapes of a scope, indexed by what they target.

use std::sync::Arc;

use rdf_lsp_model::vocab::{rdf, rdfs, sh};
use rdf_lsp_model::{Term, Terms, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graphs::reachable;
use crate::{Graphs, Note, Shape};

#[derive(Default)]
pub(crate) struct Shapes {
    /// Holds every shape that one of them names.
    pub by_node: FxHashMap<Term, Arc<Shape>>,
    pub notes: Vec<Note>,
    /// The shapes with constraints, by the predicate and object of each target.
    pub by_target: FxHashMap<(Term, Term), Vec<Term>>,
    /// The predicates that are followed from object to subject, or whose objects are targets.
    pub backward_predicates: FxHashSet<Term>,
    pub has_subject_targets: bool,
    pub has_object_targets: bool,
    /// The shapes that are cheaper to check again than to remember.
    pub simple: FxHashSet<Term>,
    /// The nodes whose triples were read.
    pub sources: FxHashSet<Term>,
    /// The classes of shapes and of constraint components.
    pub kinds: FxHashSet<Term>,
}

impl Shapes {
    pub fn new(read: FxHashMap<Term, Shape>) -> Self {
        let mut shapes = Self::default();
        let is_leaf =
            |shape: &Shape| shape.is_about_the_node_alone() && shape.references().next().is_none();
        for shape in read.values().filter(|shape| !shape.constraints.is_empty()) {
            shapes.backward_predicates.extend(
                shape
                    .route
                    .iter()
                    .flat_map(|route| route.inverse_predicates()),
            );
            for &(kind, target) in &shape.targets {
                shapes
                    .by_target
                    .entry((kind, target))
                    .or_default()
                    .push(shape.node);
                if kind == sh::TARGET_OBJECTS_OF {
                    shapes.backward_predicates.insert(target);
                    shapes.has_object_targets = true;
                }
                shapes.has_subject_targets |= kind == sh::TARGET_SUBJECTS_OF;
            }
        }
        let is_simple = |it: &&Shape| {
            it.is_about_the_node_alone() && it.references().all(|to| is_leaf(&read[&to]))
        };
        shapes.simple = read
            .values()
            .filter(is_simple)
            .map(|shape| shape.node)
            .collect();
        shapes.by_node = read
            .into_iter()
            .map(|(node, shape)| (node, Arc::new(shape)))
            .collect();
        shapes
    }

    /// Whether adding or removing `triple` can change a shape.
    pub fn depend_on(&self, terms: &Terms, triple: Triple) -> bool {
        self.sources.contains(&triple.subject)
            || is_shacl(terms, triple.predicate)
            || triple.predicate == rdfs::SUB_CLASS_OF
            || triple.predicate == rdf::TYPE && self.kinds.contains(&triple.object)
    }

    pub fn targeting(&self, kind: Term, target: Term) -> impl Iterator<Item = Term> {
        self.by_target
            .get(&(kind, target))
            .into_iter()
            .flatten()
            .copied()
    }

    /// The shapes that target the instances of `class`.
    pub fn of_class(&self, graphs: &Graphs, class: Term) -> Vec<Term> {
        graphs
            .superclasses([class])
            .into_iter()
            .flat_map(|class| self.targeting(sh::TARGET_CLASS, class))
            .collect()
    }

    /// The shapes that target `node` other than by its class, perhaps repeated.
    pub fn of_node(&self, graphs: &Graphs, node: Term) -> Vec<Term> {
        let mut shapes: Vec<Term> = self.targeting(sh::TARGET_NODE, node).collect();
        // A node that only another file describes is validated with that file.
        if !shapes.is_empty() && graphs.data.with_subject(node).next().is_none() {
            shapes.retain(|_| graphs.scope.with_subject(node).next().is_none());
        }
        if self.has_subject_targets {
            for triple in graphs.data.with_subject(node) {
                shapes.extend(self.targeting(sh::TARGET_SUBJECTS_OF, triple.predicate));
            }
        }
        if self.has_object_targets {
            for triple in graphs.data.with_object(node) {
                shapes.extend(self.targeting(sh::TARGET_OBJECTS_OF, triple.predicate));
            }
        }
        shapes
    }

    /// The shapes that differ from those of `old`, with all that name them.
    pub fn changed_since(&self, old: &Shapes) -> FxHashSet<Term> {
        let mut referrers: FxHashMap<Term, Vec<Term>> = FxHashMap::default();
        for shape in self.by_node.values() {
            for named in shape.references() {
                referrers.entry(named).or_default().push(shape.node);
            }
        }
        let nodes = self.by_node.keys().chain(old.by_node.keys()).copied();
        let changed = nodes.filter(|node| self.by_node.get(node) != old.by_node.get(node));
        reachable(changed, |node| {
            referrers.get(&node).into_iter().flatten().copied()
        })
    }

    /// Adds the nodes that the targets of `shapes` select.
    pub fn select(&self, graphs: &Graphs, shapes: &FxHashSet<Term>, nodes: &mut Vec<Term>) {
        let mut classes = Vec::new();
        for (&(kind, target), _) in self
            .by_target
            .iter()
            .filter(|(_, all)| all.iter().any(|it| shapes.contains(it)))
        {
            match kind {
                sh::TARGET_CLASS => classes.push(target),
                sh::TARGET_NODE => nodes.push(target),
                sh::TARGET_SUBJECTS_OF => {
                    nodes.extend(graphs.data.with_predicate(target).map(|it| it.subject))
                }
                _ => nodes.extend(
                    graphs
                        .data
                        .with_predicate(target)
                        .map(|triple| triple.object),
                ),
            }
        }
        nodes.extend(
            graphs
                .subclasses(classes)
                .into_iter()
                .flat_map(|class| graphs.data.subjects(rdf::TYPE, class)),
        );
    }
}

pub(crate) fn is_shacl(terms: &Terms, term: Term) -> bool {
    terms
        .as_iri(term)
        .is_some_and(|iri| iri.starts_with(sh::NAMESPACE))
}
