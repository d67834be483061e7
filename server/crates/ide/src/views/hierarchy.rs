//! The hierarchy of the named classes or properties that a file and its imports speak of: each stated link, and each
//! nearest inferred one.

use std::cell::RefCell;
use std::rc::Rc;

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Graph, Term};
use rdf_lsp_owl::Reader;
use rdf_lsp_reason::{Closure, Depth};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Names;

pub(super) struct Hierarchy<'a> {
    names: &'a Names<'a>,
    closure: &'a Closure,
    /// `rdfs:subClassOf` or `rdfs:subPropertyOf`.
    predicate: Term,
    /// The file and its imports.
    pub graphs: Vec<&'a Graph>,
    shown_above: Shared,
    hidden_below: Shared,
    nearest_below: Shared,
}

/// Lists that equivalent terms have in common, by their representative. Each costs as much as all those terms.
#[derive(Default)]
pub(super) struct Shared(RefCell<FxHashMap<Term, Rc<[Term]>>>);

impl Shared {
    pub fn get(&self, representative: Term, make: impl FnOnce() -> Vec<Term>) -> Rc<[Term]> {
        self.0
            .borrow_mut()
            .entry(representative)
            .or_insert_with(|| make().into())
            .clone()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub term: Term,
    pub inferred: bool,
}

impl<'a> Hierarchy<'a> {
    pub fn new(names: &'a Names<'a>, predicate: Term) -> Self {
        let snapshot = names.snapshot();
        let files = snapshot
            .analysis()
            .into_iter()
            .flat_map(|analysis| analysis.scope().imports_closure());
        Self {
            names,
            closure: snapshot.closure(),
            predicate,
            graphs: files.map(|file| file.graph()).collect(),
            shown_above: Shared::default(),
            hidden_below: Shared::default(),
            nearest_below: Shared::default(),
        }
    }

    /// The rest of a vocabulary, of which the file uses a few terms, would bury them.
    pub fn shows(&self, term: Term) -> bool {
        let mentions = |graph: &&Graph| {
            graph
                .with_subject(term)
                .chain(graph.with_object(term))
                .chain(graph.with_predicate(term))
                .next()
                .is_some()
        };
        term.is_iri() && !self.names.meaning.is_reserved(term) && self.graphs.iter().any(mentions)
    }

    pub fn parents(&self, term: Term) -> Vec<Link> {
        links(
            self.shown_stated_parents(term),
            self.inferred_parents(term).to_vec(),
        )
    }

    pub fn has_parent(&self, term: Term) -> bool {
        !self.shown_stated_parents(term).is_empty() || !self.inferred_parents(term).is_empty()
    }

    /// The stated ones come first, so that asking for any one is cheap.
    pub fn children(&self, term: Term) -> impl Iterator<Item = Link> {
        let inferred = std::iter::once(term).flat_map(|term| {
            let below = self.nearest_below.get(self.representative(term), || {
                let hidden = self.hidden_below(term);
                hidden
                    .iter()
                    .chain([&term])
                    .flat_map(|&it| self.below(it))
                    .collect()
            });
            (0..below.len()).map(move |index| below[index])
        });
        let mut seen = FxHashSet::default();
        let candidates = self.stated_children(term).into_iter().chain(inferred);
        candidates
            .filter(move |&child| seen.insert(child) && self.shows(child))
            .filter_map(move |child| {
                if self.stated_parents(child).contains(&term) && self.stands_under(child, term) {
                    return Some(Link {
                        term: child,
                        inferred: false,
                    });
                }
                self.inferred_parents(child)
                    .contains(&term)
                    .then_some(Link {
                        term: child,
                        inferred: true,
                    })
            })
    }

    pub fn types(&self, individual: Term) -> Vec<Link> {
        let stated = self
            .graph()
            .objects(individual, rdf::TYPE)
            .filter(|&class| self.shows(class))
            .collect();
        links(
            stated,
            self.nearest_shown(self.closure.types(individual, Depth::Direct), None),
        )
    }

    /// The stated ones come first, so that asking for any one is cheap.
    pub fn members(&self, class: Term) -> impl Iterator<Item = Link> {
        let stated = self
            .graph()
            .subjects(rdf::TYPE, class)
            .filter(move |_| self.shows(class));
        let candidates = std::iter::once(class).flat_map(|class| {
            let hidden = self.hidden_below(class);
            let classes = hidden.iter().chain([&class]);
            classes
                .flat_map(|&it| self.closure.instances(it, Depth::Direct))
                .collect::<FxHashSet<Term>>()
        });
        let inferred = candidates.filter(move |&member| {
            !self.graph().has(member, rdf::TYPE, class)
                && self
                    .nearest_shown(self.closure.types(member, Depth::Direct), None)
                    .contains(&class)
        });
        let stated = stated.map(|term| Link {
            term,
            inferred: false,
        });
        stated
            .chain(inferred.map(|term| Link {
                term,
                inferred: true,
            }))
            .filter(|link| self.shows(link.term))
    }

    pub fn equivalents(&self, term: Term) -> Vec<Link> {
        links(
            self.stated_equivalents(term),
            self.inferred_equivalents(term),
        )
    }

    pub fn stated_equivalents(&self, term: Term) -> Vec<Term> {
        let predicate = if self.is_of_classes() {
            owl::EQUIVALENT_CLASS
        } else {
            owl::EQUIVALENT_PROPERTY
        };
        either_way(self.graph(), term, predicate)
    }

    pub fn inferred_equivalents(&self, term: Term) -> Vec<Term> {
        let mut inferred = if self.is_unsatisfiable(term) {
            Vec::new()
        } else {
            self.closure.equivalents(term)
        };
        inferred.retain(|&other| self.shows(other));
        inferred
    }

    pub fn representative(&self, term: Term) -> Term {
        if self.is_of_classes() {
            self.closure.representative_class(term)
        } else {
            self.closure.representative_property(term)
        }
    }

    /// The superclasses that the author gave, also as parts of an intersection.
    pub fn stated_parents(&self, term: Term) -> Vec<Term> {
        let graph = self.graph();
        let mut parents: Vec<Term> = graph.objects(term, self.predicate).collect();
        let definitions = graph
            .objects(term, owl::EQUIVALENT_CLASS)
            .chain(parents.iter().copied());
        let wholes = definitions.filter(|it| it.is_blank()).chain([term]);
        let reader = Reader::new(graph, self.names.terms());
        let parts: Vec<Term> = wholes
            .flat_map(|whole| reader.intersection_operands(whole))
            .collect();
        parents.retain(|&parent| {
            !parent.is_blank() || graph.object(parent, owl::INTERSECTION_OF).is_none()
        });
        parents.extend(parts);
        parents.retain(|&parent| parent != term);
        parents
    }

    fn shown_stated_parents(&self, term: Term) -> Vec<Term> {
        let mut stated = self.stated_parents(term);
        stated.retain(|&parent| self.stands_under(term, parent));
        stated
    }

    /// Whether a stated link is shown. Equivalent terms stand side by side, or a cycle would have no top.
    fn stands_under(&self, term: Term, parent: Term) -> bool {
        let leads_back = || {
            if self.is_unsatisfiable(term) {
                self.states_path(parent, term)
            } else {
                self.is_below(parent, term)
            }
        };
        self.shows(parent) && !leads_back()
    }

    fn inferred_parents(&self, term: Term) -> Rc<[Term]> {
        // An unsatisfiable class is below every class, which tells nothing.
        if self.is_unsatisfiable(term) {
            return Rc::default();
        }
        self.shown_above.get(self.representative(term), || {
            self.nearest_shown(self.above(term), Some(term))
        })
    }

    /// More than [`Self::stated_parents`] gives the other way round; the caller checks each.
    fn stated_children(&self, term: Term) -> Vec<Term> {
        let graph = self.graph();
        let mut seen = FxHashSet::default();
        let mut cells: Vec<Term> = graph.subjects(rdf::FIRST, term).collect();
        let mut children: Vec<Term> = graph.subjects(self.predicate, term).collect();
        while let Some(cell) = cells.pop() {
            cells.extend(
                graph
                    .subjects(rdf::REST, cell)
                    .filter(|&earlier| seen.insert(earlier)),
            );
            for whole in graph.subjects(owl::INTERSECTION_OF, cell) {
                children.extend(
                    graph
                        .with_object(whole)
                        .map(|triple| triple.subject)
                        .chain([whole]),
                );
            }
        }
        children
    }

    /// `terms`, with each that is not shown replaced by the nearest above it that are.
    fn nearest_shown(&self, mut terms: Vec<Term>, start: Option<Term>) -> Vec<Term> {
        let mut seen: FxHashSet<Term> = terms.iter().copied().chain(start).collect();
        let (mut nearest, mut hidden): (Vec<Term>, Vec<Term>) =
            terms.drain(..).partition(|&it| self.shows(it));
        while let Some(term) = hidden.pop() {
            for parent in self
                .above(term)
                .into_iter()
                .filter(|&parent| seen.insert(parent))
            {
                if self.shows(parent) {
                    &mut terms
                } else {
                    &mut hidden
                }
                .push(parent);
            }
        }
        let is_nearer =
            |other: Term, term: Term| self.is_below(other, term) && !self.is_below(term, other);
        let is_nearest = |term: &Term| {
            !nearest
                .iter()
                .chain(&terms)
                .any(|&other| is_nearer(other, *term))
        };
        let farther: Vec<Term> = terms.iter().copied().filter(is_nearest).collect();
        nearest.extend(farther);
        nearest
            .retain(|&term| start.is_none_or(|start| term != start && !self.is_below(term, start)));
        nearest
    }

    /// The terms below `start` that are not shown, and are reached without passing one that is.
    fn hidden_below(&self, start: Term) -> Rc<[Term]> {
        self.hidden_below.get(self.representative(start), || {
            let mut hidden = FxHashSet::default();
            let mut pending = vec![start];
            while let Some(term) = pending.pop() {
                pending.extend(
                    self.below(term)
                        .into_iter()
                        .filter(|&it| !self.shows(it) && hidden.insert(it)),
                );
            }
            hidden.into_iter().collect()
        })
    }

    /// Whether stated links lead from `from` up to `to` through unsatisfiable classes.
    fn states_path(&self, from: Term, to: Term) -> bool {
        const MOST_STEPS: usize = 100;
        let mut seen = FxHashSet::from_iter([from]);
        let mut pending = vec![from];
        while let Some(term) = pending.pop().filter(|_| seen.len() < MOST_STEPS) {
            if term.is_iri() && self.is_unsatisfiable(term) {
                pending.extend(
                    self.stated_parents(term)
                        .into_iter()
                        .filter(|&parent| seen.insert(parent)),
                );
            }
        }
        seen.contains(&to)
    }

    fn above(&self, term: Term) -> Vec<Term> {
        let above = if self.is_of_classes() {
            Closure::superclasses
        } else {
            Closure::superproperties
        };
        above(self.closure, term, Depth::Direct)
    }

    fn below(&self, term: Term) -> Vec<Term> {
        let below = if self.is_of_classes() {
            Closure::subclasses
        } else {
            Closure::subproperties
        };
        below(self.closure, term, Depth::Direct)
    }

    fn is_below(&self, lower: Term, upper: Term) -> bool {
        if self.is_of_classes() {
            self.closure.is_subclass(lower, upper)
        } else {
            self.closure.is_subproperty(lower, upper)
        }
    }

    fn is_unsatisfiable(&self, term: Term) -> bool {
        self.is_of_classes() && self.closure.is_unsatisfiable(term)
    }

    fn is_of_classes(&self) -> bool {
        self.predicate == rdfs::SUB_CLASS_OF
    }

    fn graph(&self) -> &'a Graph {
        self.closure.asserted()
    }
}

/// Each term once: it is inferred unless it is stated.
pub(super) fn links(stated: Vec<Term>, inferred: Vec<Term>) -> Vec<Link> {
    let mut seen = FxHashSet::default();
    let stated = stated.into_iter().map(|term| Link {
        term,
        inferred: false,
    });
    let all = stated.chain(inferred.into_iter().map(|term| Link {
        term,
        inferred: true,
    }));
    all.filter(|link| seen.insert(link.term)).collect()
}

/// The terms that a symmetric predicate joins to `term`.
pub(super) fn either_way(graph: &Graph, term: Term, predicate: Term) -> Vec<Term> {
    graph
        .objects(term, predicate)
        .chain(graph.subjects(predicate, term))
        .collect()
}
