//! The values of properties. What subproperties, inverses, equality and plain transitivity give is not stored.

use std::collections::VecDeque;

use rdf_lsp_model::{Graph, Term, Triple};

use super::{Chain, Individuals, Input, Roles};
use crate::concept::Role;
use crate::table::{reach, sorted};
use crate::work::{self, Work};

/// With more subproperties than this, it is faster to go over all the edges of an individual.
const FEW_ROLES: usize = 8;

/// The edges that chains, value restrictions and self restrictions gave.
#[derive(Clone, Default)]
pub struct InferredEdges {
    derived: Graph,
    closed: Graph,
    /// The edges that are still to be joined with their neighbours.
    pending: VecDeque<(Triple, Origin)>,
}

/// The told and the inferred edges, seen through the hierarchy of properties and through equality.
#[derive(Clone, Copy)]
pub struct Edges<'a> {
    input: &'a Input,
    inferred: &'a InferredEdges,
    roles: &'a Roles,
    individuals: &'a Individuals,
    work: &'a Work,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Told,
    Derived,
    /// By transitivity.
    Closed,
}

/// A stored triple, seen from one of its ends.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub own: Term,
    pub role: Role,
    pub other: Term,
    pub origin: Origin,
}

impl Edge {
    pub fn triple(&self) -> Triple {
        self.role.triple(self.own, self.other)
    }
}

impl InferredEdges {
    pub fn count(&self) -> usize {
        self.derived.len() + self.closed.len()
    }

    pub fn remove(&mut self, triple: Triple) {
        self.derived.remove(triple);
        self.closed.remove(triple);
    }

    pub fn insert(&mut self, roles: &Roles, triple: Triple, origin: Origin) {
        if origin == Origin::Closed {
            self.closed.insert(triple);
        } else {
            self.derived.insert(triple);
        }
        self.queue_join(roles, triple, origin);
    }

    pub fn queue_join(&mut self, roles: &Roles, triple: Triple, origin: Origin) {
        if roles.is_joined(triple.predicate) {
            self.pending.push_back((triple, origin));
        }
    }

    pub fn pending_count(&self) -> usize {
        self.pending.len()
    }

    pub fn next_pending(&mut self) -> Option<(Triple, Origin)> {
        let next = self.pending.pop_front();
        if next.is_none() {
            self.pending.shrink_to_fit();
        }
        next
    }
}

impl<'a> Edges<'a> {
    #[inline]
    pub fn new(
        input: &'a Input,
        inferred: &'a InferredEdges,
        roles: &'a Roles,
        individuals: &'a Individuals,
        work: &'a Work,
    ) -> Self {
        Self {
            input,
            inferred,
            roles,
            individuals,
            work,
        }
    }

    pub fn graphs(&self) -> impl Iterator<Item = (&'a Graph, Origin)> + use<'a> {
        let all = [
            (self.input.told(), Origin::Told),
            (&self.inferred.derived, Origin::Derived),
            (&self.inferred.closed, Origin::Closed),
        ];
        all.into_iter().filter(|(graph, _)| !graph.is_empty())
    }

    /// The edges at all the names of an individual, sorted by role.
    pub fn at(&self, term: Term) -> Vec<Edge> {
        let mut edges = Vec::new();
        self.collect_at(term, &mut edges);
        edges
    }

    pub fn collect_at(&self, term: Term, edges: &mut Vec<Edge>) {
        edges.clear();
        for (graph, origin) in self.graphs() {
            self.extend_edges(term, graph, origin, edges);
        }
        edges.sort_unstable_by_key(|edge| edge.role);
    }

    /// The edges of an individual by `role` or one below it.
    pub fn under(&self, term: Term, role: Role) -> Vec<Edge> {
        self.among(term, role, true)
    }

    /// The values of `role`, by their representatives.
    pub fn values(&self, term: Term, role: Role) -> Vec<Term> {
        let edges = self.under(term, role);
        let transitives = self
            .unstored_transitives(&edges)
            .into_iter()
            .filter(|it| self.roles.is_under(it.result, role));
        let far = transitives.flat_map(|chain| self.reached_by(term, chain.result));
        sorted(
            edges
                .iter()
                .map(|edge| self.individuals.representative(edge.other))
                .chain(far),
        )
    }

    pub fn contains(
        &self,
        Triple {
            subject,
            predicate,
            object,
        }: Triple,
    ) -> bool {
        self.values(subject, Role::of(predicate))
            .into_iter()
            .any(|value| self.individuals.is_same(value, object))
    }

    /// The transitive roles above these edges whose closure is not stored.
    pub fn unstored_transitives(&self, edges: &[Edge]) -> Vec<Chain> {
        let roles = sorted(edges.iter().map(|edge| edge.role));
        let chains = roles
            .into_iter()
            .flat_map(|role| &self.roles.inherited(role).chains);
        let mut chains: Vec<Chain> = chains
            .copied()
            .filter(|chain| !self.roles.is_stored(chain))
            .collect();
        chains.sort_unstable_by_key(|chain| (chain.result, chain.source));
        chains.dedup_by_key(|chain| chain.result);
        chains
    }

    /// The representatives that one or more steps of `role` lead to.
    pub fn reached_by(&self, term: Term, role: Role) -> Vec<Term> {
        let step = |from| {
            self.under(from, role)
                .into_iter()
                .map(|edge| self.individuals.representative(edge.other))
        };
        reach(step(term), step)
    }

    /// `with_closed` says whether to take the edges that transitivity gave.
    pub fn among(&self, term: Term, role: Role, with_closed: bool) -> Vec<Edge> {
        let graphs = || {
            self.graphs()
                .filter(|&(_, origin)| with_closed || origin != Origin::Closed)
        };
        if self.roles.subs(role).nth(FEW_ROLES).is_some() {
            let mut edges = Vec::new();
            for (graph, origin) in graphs() {
                self.extend_edges(term, graph, origin, &mut edges);
            }
            edges.retain(|edge| self.roles.is_under(edge.role, role));
            edges.sort_unstable_by_key(|edge| edge.role);
            return edges;
        }
        let mut edges = Vec::new();
        for own in self.individuals.names(term) {
            for sub in self.roles.subs(role) {
                for (graph, origin) in graphs() {
                    self.work.add(work::LOOKUP);
                    let edge = |other| Edge {
                        own,
                        role: sub,
                        other,
                        origin,
                    };
                    match sub.is_inverse {
                        true => edges.extend(graph.subjects(sub.property, own).map(edge)),
                        false => edges.extend(graph.objects(own, sub.property).map(edge)),
                    }
                }
            }
        }
        self.work.add(work::EDGE * edges.len());
        edges
    }

    /// Adds the edges that one graph has at the names of an individual.
    fn extend_edges(&self, term: Term, graph: &Graph, origin: Origin, edges: &mut Vec<Edge>) {
        for own in self.individuals.names(term) {
            let count = edges.len();
            let edge = |role, other| Edge {
                own,
                role,
                other,
                origin,
            };
            edges.extend(
                graph
                    .with_subject(own)
                    .map(|it| edge(Role::of(it.predicate), it.object)),
            );
            edges.extend(
                graph
                    .with_object(own)
                    .map(|it| edge(Role::of(it.predicate).inverse(), it.subject)),
            );
            self.work
                .add(2 * work::LOOKUP + work::EDGE * (edges.len() - count));
        }
    }
}
