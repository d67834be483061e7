//! The values of properties. What subproperties, inverses, equality and plain transitivity give is not stored.

use rdf_lsp_model::{Graph, Term, Triple};

use crate::concept::Role;
use crate::read::Chain;
use crate::state::State;
use crate::table::{reach, sorted};

/// With more subproperties than this, it is faster to go over all the edges of an individual.
const FEW_ROLES: usize = 8;

#[derive(Clone, Default)]
pub struct Edges {
    derived: Graph,
    closed: Graph,
    /// The edges that are still to be joined with their neighbours.
    pending: Vec<(Triple, Origin)>,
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

impl Edges {
    pub fn count(&self) -> usize {
        self.derived.len() + self.closed.len()
    }

    pub fn remove(&mut self, triple: Triple) {
        self.derived.remove(triple);
        self.closed.remove(triple);
    }
}

impl State {
    pub fn graphs(&self) -> impl Iterator<Item = (&Graph, Origin)> {
        let all =
            [(&self.told, Origin::Told), (&self.edges.derived, Origin::Derived), (&self.edges.closed, Origin::Closed)];
        all.into_iter().filter(|(graph, _)| !graph.is_empty())
    }

    /// The edges at all the names of an individual, sorted by role.
    pub fn edges_at(&self, term: Term) -> Vec<Edge> {
        let mut edges = Vec::new();
        self.collect_edges(term, &mut edges);
        edges
    }

    pub(super) fn collect_edges(&self, term: Term, edges: &mut Vec<Edge>) {
        edges.clear();
        for own in self.names(term) {
            for (graph, origin) in self.graphs() {
                let edge = |role, other| Edge { own, role, other, origin };
                edges.extend(graph.with_subject(own).map(|it| edge(Role::of(it.predicate), it.object)));
                edges.extend(graph.with_object(own).map(|it| edge(Role::of(it.predicate).inverse(), it.subject)));
            }
        }
        edges.sort_unstable_by_key(|edge| edge.role);
    }

    /// The edges of an individual by `role` or one below it.
    pub fn edges_under(&self, term: Term, role: Role) -> Vec<Edge> {
        self.edges_among(term, role, true)
    }

    /// The values of `role`, by their representatives.
    pub fn values(&self, term: Term, role: Role) -> Vec<Term> {
        let edges = self.edges_under(term, role);
        let transitives =
            self.unstored_transitives(&edges).into_iter().filter(|it| self.roles.is_under(it.result, role));
        let far = transitives.flat_map(|chain| self.reached_by(term, chain.result));
        sorted(edges.iter().map(|edge| self.representative(edge.other)).chain(far))
    }

    /// The transitive roles above these edges whose closure is not stored.
    pub fn unstored_transitives(&self, edges: &[Edge]) -> Vec<Chain> {
        let roles = sorted(edges.iter().map(|edge| edge.role));
        let chains = roles.into_iter().flat_map(|role| &self.roles.inherited(role).chains);
        let mut chains: Vec<Chain> = chains.copied().filter(|chain| !self.roles.is_stored(chain)).collect();
        chains.sort_unstable_by_key(|chain| (chain.result, chain.source));
        chains.dedup_by_key(|chain| chain.result);
        chains
    }

    /// The representatives that one or more steps of `role` lead to.
    pub fn reached_by(&self, term: Term, role: Role) -> Vec<Term> {
        let step = |from| self.edges_under(from, role).into_iter().map(|edge| self.representative(edge.other));
        reach(step(term), step)
    }

    /// Whether any rule looks at what is at the other end of such an edge.
    pub fn is_live(&self, role: Role) -> bool {
        let inherited = self.roles.inherited(role);
        inherited.is_chained
            || inherited.is_constrained
            || self.roles.supers(role).any(|wide| self.classes.role_uses.value(wide.property).is_restricted)
    }

    pub fn is_joined(&self, property: Term) -> bool {
        let sides = [Role::of(property), Role::of(property).inverse()];
        sides.iter().flat_map(|&side| &self.roles.inherited(side).chains).any(|chain| self.roles.is_stored(chain))
    }

    pub fn queue_join(&mut self, triple: Triple, origin: Origin) {
        if self.is_joined(triple.predicate) {
            self.edges.pending.push((triple, origin));
        }
    }

    pub(super) fn queue_joins_at(&mut self, term: Term) {
        self.edges_at(term).iter().for_each(|edge| self.queue_join(edge.triple(), edge.origin));
    }

    pub(super) fn derive(&mut self, triple: Triple, origin: Origin) {
        if self.graphs().any(|(graph, _)| graph.contains(triple)) {
            return;
        }
        if origin == Origin::Closed { &mut self.edges.closed } else { &mut self.edges.derived }.insert(triple);
        self.queue_join(triple, origin);
        for end in [triple.subject, triple.object] {
            self.set_leaning(end);
            self.wake_individual(end);
        }
    }

    /// Applies the chains to one new edge. Each has a mirror image, so the edge need only be tried as a first step.
    pub fn join_next_edge(&mut self, joins: &mut usize) -> bool {
        let Some((triple, origin)) = self.edges.pending.pop() else { return false };
        if !self.graphs().any(|(graph, kind)| kind == origin && graph.contains(triple)) {
            return true;
        }
        let (roles, forward) = (self.roles.clone(), Role::of(triple.predicate));
        for (from, role, to) in
            [(triple.subject, forward, triple.object), (triple.object, forward.inverse(), triple.subject)]
        {
            for chain in roles.inherited(role).chains.iter().filter(|chain| roles.is_stored(chain)) {
                // A path grows by single steps, so two long ones need not be joined.
                let is_long = chain.is_transitivity() && origin == Origin::Closed && role == chain.result;
                let result = if chain.is_transitivity() { Origin::Closed } else { Origin::Derived };
                for next in self.edges_among(to, chain.second, !is_long) {
                    *joins += 1;
                    self.derive(chain.result.triple(from, next.other), result);
                }
            }
        }
        true
    }

    /// `with_closed` says whether to take the edges that the transitivity of `role` itself gave.
    fn edges_among(&self, term: Term, role: Role, with_closed: bool) -> Vec<Edge> {
        let is_wanted = |sub, origin| with_closed || origin != Origin::Closed || sub != role;
        if self.roles.subs(role).nth(FEW_ROLES).is_some() {
            let mut edges = self.edges_at(term);
            edges.retain(|edge| self.roles.is_under(edge.role, role) && is_wanted(edge.role, edge.origin));
            return edges;
        }
        let mut edges = Vec::new();
        for own in self.names(term) {
            for sub in self.roles.subs(role) {
                for (graph, origin) in self.graphs().filter(|&(_, origin)| is_wanted(sub, origin)) {
                    let edge = |other| Edge { own, role: sub, other, origin };
                    match sub.is_inverse {
                        true => edges.extend(graph.subjects(sub.property, own).map(edge)),
                        false => edges.extend(graph.objects(own, sub.property).map(edge)),
                    }
                }
            }
        }
        edges
    }
}
