//! Validation that follows edits.
//!
//! Each verdict and each focus node records the triples that it read. An edit forgets those that read what it changed,
//! and only their focus nodes are validated again, with those of the shapes that it changed.

use std::sync::Arc;

use rdf_lsp_model::vocab::{rdf, rdfs};
use rdf_lsp_model::{Cancel, Cancelled, Change, Term, Terms, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::Checker;
use crate::read::{Patterns, read};
use crate::verdicts::{Read, Verdicts};
use crate::{Graphs, Validation, has_shapes};

/// Keeps the validation results of one changing document.
pub struct Validator {
    terms: Arc<Terms>,
    current: Validation,
    has_begun: bool,
    patterns: Patterns,
    verdicts: Verdicts,
    /// The nodes to validate again.
    stale: Vec<Term>,
    subclasses: FxHashMap<Term, FxHashSet<Term>>,
    shapes_of_class: FxHashMap<Term, Vec<Term>>,
}

impl Validator {
    pub fn new(terms: Arc<Terms>) -> Self {
        Self {
            terms,
            current: Validation::default(),
            has_begun: false,
            patterns: Patterns::default(),
            verdicts: Verdicts::default(),
            stale: Vec::new(),
            subclasses: FxHashMap::default(),
            shapes_of_class: FxHashMap::default(),
        }
    }

    /// Validates the nodes that the difference from the last graphs can affect. Cancelled work is taken up again.
    pub fn update(&mut self, graphs: &Graphs, cancel: &Cancel) -> Result<Validation, Cancelled> {
        if !has_shapes(&graphs.scope) && !has_shapes(&graphs.shape_files) {
            *self = Self::new(self.terms.clone());
            return Ok(Validation::default());
        }
        let old = std::mem::replace(&mut self.current.graphs, graphs.clone());
        if std::mem::replace(&mut self.has_begun, true) {
            self.follow_changes(&old);
        } else {
            self.read_shapes();
        }
        self.stale.sort_unstable();
        self.stale.dedup();
        self.current.revalidated = self.stale.len();
        self.validate_stale(cancel)?;
        Ok(self.current.clone())
    }

    fn follow_changes(&mut self, old: &Graphs) {
        let graphs = self.current.graphs.clone();
        let touched = |Change { added, removed }| [added, removed].concat();
        let data: Vec<Triple> = touched(graphs.data.changes_since(&old.data));
        let mut others = touched(graphs.scope.changes_since(&old.scope));
        others.extend(touched(graphs.shape_files.changes_since(&old.shape_files)));

        let subclassings = data
            .iter()
            .chain(&others)
            .filter(|triple| triple.predicate == rdfs::SUB_CLASS_OF);
        let moved: Vec<Term> = subclassings.map(|triple| triple.subject).collect();
        if !moved.is_empty()
            || others
                .iter()
                .any(|&triple| self.current.shapes.depend_on(&self.terms, triple))
        {
            self.read_shapes();
        }
        // Whatever was below a moved class is still below one, as the step that it lost is a move too.
        let mut retyped = Vec::new();
        if !moved.is_empty() {
            self.subclasses.clear();
            let classes = graphs.subclasses(moved).into_iter();
            retyped.extend(classes.flat_map(|class| graphs.anywhere(None, rdf::TYPE, Some(class))));
        }
        let mut changed = Vec::new();
        self.stale
            .extend(others.iter().map(|triple| triple.subject));
        others.retain(|triple| triple.predicate == rdf::TYPE);
        for &Triple {
            subject,
            predicate,
            object,
        } in data.iter().chain(&others).chain(&retyped)
        {
            changed.extend([
                Read::Edges(subject, predicate),
                Read::Node(subject),
                Read::Predicate(predicate),
            ]);
            self.stale.push(subject);
            if self.current.shapes.backward_predicates.contains(&predicate) {
                changed.push(Read::Edges(object, predicate));
                self.stale.push(object);
            }
        }
        self.verdicts.forget(changed, &mut self.stale);
    }

    fn read_shapes(&mut self) {
        let graphs = &self.current.graphs;
        let shapes = Arc::new(read(&self.terms, graphs, &mut self.patterns));
        let changed = shapes.changed_since(&self.current.shapes);
        if !changed.is_empty() {
            self.verdicts
                .known
                .retain(|(_, shape), _| !changed.contains(shape));
            // What a changed shape no longer selects matters only if it had violations.
            self.stale.extend(self.current.violations.keys());
            shapes.select(graphs, &changed, &mut self.stale);
        }
        self.shapes_of_class.clear();
        self.current.shapes = shapes;
    }

    fn validate_stale(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        let Validation {
            graphs,
            shapes,
            violations,
            ..
        } = &mut self.current;
        let mut checker = Checker {
            terms: &self.terms,
            graphs,
            shapes,
            verdicts: &mut self.verdicts,
            subclasses: &mut self.subclasses,
            reads: Vec::new(),
            wanted: Vec::new(),
        };
        while let Some(&focus) = self.stale.last() {
            cancel.check()?;
            let mut targeting = shapes.of_node(graphs, focus);
            for class in graphs.data.objects(focus, rdf::TYPE) {
                targeting.extend(
                    &*self
                        .shapes_of_class
                        .entry(class)
                        .or_insert_with(|| shapes.of_class(graphs, class)),
                );
            }
            targeting.sort_unstable();
            targeting.dedup();
            let found = checker.validate(focus, &targeting, cancel)?;
            if !found.is_empty() {
                Arc::make_mut(violations).insert(focus, found.into());
            } else if violations.contains_key(&focus) {
                Arc::make_mut(violations).remove(&focus);
            }
            self.stale.pop();
        }
        self.stale.shrink_to_fit();
        Ok(())
    }
}
