//! The hierarchy of the named classes or properties that a file and its imports speak of: each stated link, and each
//! nearest inferred one.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Graph, Term, Triple};
use rdf_lsp_reason::{Closure, Depth};
use rustc_hash::FxHashSet;

use crate::Names;

pub(super) struct Hierarchy<'a> {
    names: &'a Names<'a>,
    closure: &'a Closure,
    /// `rdfs:subClassOf` or `rdfs:subPropertyOf`.
    predicate: Term,
    /// The file and its imports.
    pub graphs: Vec<&'a Graph>,
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub term: Term,
    pub inferred: bool,
}

impl<'a> Hierarchy<'a> {
    pub fn new(names: &'a Names<'a>, predicate: Term) -> Self {
        let snapshot = names.snapshot();
        let files = snapshot.analysis().into_iter().flat_map(|analysis| analysis.scope().imports_closure());
        Self { names, closure: snapshot.closure(), predicate, graphs: files.map(|file| file.graph()).collect() }
    }

    /// The rest of a vocabulary, of which the file uses a few terms, would bury them.
    pub fn shows(&self, term: Term) -> bool {
        let mentions = |graph: &&Graph| {
            graph.with_subject(term).chain(graph.with_object(term)).chain(graph.with_predicate(term)).next().is_some()
        };
        term.is_iri() && !self.names.is_reserved(term) && self.graphs.iter().any(mentions)
    }

    pub fn parents(&self, term: Term) -> Vec<Link> {
        let mut stated = self.stated_parents(term);
        // An unsatisfiable class is below every class, which tells nothing.
        if self.is_unsatisfiable(term) {
            stated.retain(|&parent| self.shows(parent) && !self.states_path(parent, term));
            return links(stated, Vec::new());
        }
        // Equivalent terms stand side by side, or a cycle would have no top.
        stated.retain(|&parent| self.shows(parent) && !self.is_below(parent, term));
        links(stated, self.nearest_shown(self.above(term), Some(term)))
    }

    pub fn children(&self, term: Term) -> impl Iterator<Item = Link> {
        let below = self.with_hidden_below(term);
        let inferred = below.iter().flat_map(|&it| self.below(it));
        let candidates: FxHashSet<Term> = inferred.chain(self.stated_children(term)).collect();
        candidates.into_iter().filter(|&child| self.shows(child)).filter_map(move |child| {
            let link = self.parents(child).into_iter().find(|link| link.term == term)?;
            Some(Link { term: child, ..link })
        })
    }

    pub fn types(&self, individual: Term) -> Vec<Link> {
        let stated = self.graph().objects(individual, rdf::TYPE).filter(|&class| self.shows(class)).collect();
        links(stated, self.nearest_shown(self.closure.types(individual, Depth::Direct), None))
    }

    pub fn members(&self, class: Term) -> impl Iterator<Item = Link> {
        let classes = self.with_hidden_below(class);
        let inferred = classes.iter().flat_map(|&it| self.closure.instances(it, Depth::Direct));
        let candidates: FxHashSet<Term> = inferred.chain(self.graph().subjects(rdf::TYPE, class)).collect();
        candidates.into_iter().filter(|&member| self.shows(member)).filter_map(move |member| {
            let link = self.types(member).into_iter().find(|link| link.term == class)?;
            Some(Link { term: member, ..link })
        })
    }

    pub fn equivalents(&self, term: Term) -> Vec<Link> {
        let predicate = if self.is_of_classes() { owl::EQUIVALENT_CLASS } else { owl::EQUIVALENT_PROPERTY };
        let mut inferred = if self.is_unsatisfiable(term) { Vec::new() } else { self.closure.equivalents(term) };
        inferred.retain(|&other| self.shows(other));
        links(either_way(self.graph(), term, predicate), inferred)
    }

    /// The superclasses that the author gave, also as parts of an intersection.
    pub fn stated_parents(&self, term: Term) -> Vec<Term> {
        let graph = self.graph();
        let mut parents: Vec<Term> = graph.objects(term, self.predicate).collect();
        let definitions = graph.objects(term, owl::EQUIVALENT_CLASS).chain(parents.iter().copied());
        let wholes = definitions.filter(|it| it.is_blank()).chain([term]);
        let lists = wholes.flat_map(|whole| graph.objects(whole, owl::INTERSECTION_OF));
        let parts: Vec<Term> = lists.filter_map(|list| graph.list(list)).flatten().collect();
        parents.retain(|&parent| !parent.is_blank() || graph.object(parent, owl::INTERSECTION_OF).is_none());
        parents.extend(parts);
        parents.retain(|&parent| parent != term);
        parents
    }

    /// More than [`Self::stated_parents`] gives the other way round; the caller checks each.
    fn stated_children(&self, term: Term) -> Vec<Term> {
        let graph = self.graph();
        let mut seen = FxHashSet::default();
        let mut cells: Vec<Term> = graph.subjects(rdf::FIRST, term).collect();
        let mut children: Vec<Term> = graph.subjects(self.predicate, term).collect();
        while let Some(cell) = cells.pop() {
            cells.extend(graph.subjects(rdf::REST, cell).filter(|&earlier| seen.insert(earlier)));
            for whole in graph.subjects(owl::INTERSECTION_OF, cell) {
                children.extend(graph.with_object(whole).map(|triple| triple.subject).chain([whole]));
            }
        }
        children
    }

    /// `terms`, with each that is not shown replaced by the nearest above it that are.
    fn nearest_shown(&self, mut terms: Vec<Term>, start: Option<Term>) -> Vec<Term> {
        let mut seen: FxHashSet<Term> = terms.iter().copied().chain(start).collect();
        let (mut nearest, mut hidden): (Vec<Term>, Vec<Term>) = terms.drain(..).partition(|&it| self.shows(it));
        while let Some(term) = hidden.pop() {
            for parent in self.above(term).into_iter().filter(|&parent| seen.insert(parent)) {
                if self.shows(parent) { &mut terms } else { &mut hidden }.push(parent);
            }
        }
        let is_nearer = |other: Term, term: Term| self.is_below(other, term) && !self.is_below(term, other);
        let is_nearest = |term: &Term| !nearest.iter().chain(&terms).any(|&other| is_nearer(other, *term));
        let farther: Vec<Term> = terms.iter().copied().filter(is_nearest).collect();
        nearest.extend(farther);
        nearest.retain(|&term| start.is_none_or(|start| term != start && !self.is_below(term, start)));
        nearest
    }

    /// `term` and the terms below it that are reached without passing a shown one.
    fn with_hidden_below(&self, term: Term) -> Vec<Term> {
        let (mut found, mut seen, mut next) = (vec![term], FxHashSet::default(), 0);
        while let Some(&term) = found.get(next) {
            found.extend(self.below(term).into_iter().filter(|&it| !self.shows(it) && seen.insert(it)));
            next += 1;
        }
        found
    }

    /// Whether stated links lead from `from` up to `to` through unsatisfiable classes.
    fn states_path(&self, from: Term, to: Term) -> bool {
        const MOST_STEPS: usize = 100;
        let mut seen = FxHashSet::from_iter([from]);
        let mut pending = vec![from];
        while let Some(term) = pending.pop().filter(|_| seen.len() < MOST_STEPS) {
            if term.is_iri() && self.is_unsatisfiable(term) {
                pending.extend(self.stated_parents(term).into_iter().filter(|&parent| seen.insert(parent)));
            }
        }
        seen.contains(&to)
    }

    fn above(&self, term: Term) -> Vec<Term> {
        let above = if self.is_of_classes() { Closure::superclasses } else { Closure::superproperties };
        above(self.closure, term, Depth::Direct)
    }

    fn below(&self, term: Term) -> Vec<Term> {
        let below = if self.is_of_classes() { Closure::subclasses } else { Closure::subproperties };
        below(self.closure, term, Depth::Direct)
    }

    fn is_below(&self, lower: Term, upper: Term) -> bool {
        self.closure.holds(Triple::new(lower, self.predicate, upper))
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
    let stated = stated.into_iter().map(|term| Link { term, inferred: false });
    let all = stated.chain(inferred.into_iter().map(|term| Link { term, inferred: true }));
    all.filter(|link| seen.insert(link.term)).collect()
}

/// The terms that a symmetric predicate joins to `term`.
pub(super) fn either_way(graph: &Graph, term: Term, predicate: Term) -> Vec<Term> {
    graph.objects(term, predicate).chain(graph.subjects(predicate, term)).collect()
}
