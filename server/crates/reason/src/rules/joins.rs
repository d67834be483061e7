//! Applies property chains and transitivity to edges (prp-spo2, prp-trp).
//!
//! Evaluation is semi-naive, in rounds: a round joins some new edges with all that were there when it
//! began. Each chain has a mirror image, so an edge need only be tried as a first step.
//!
//! Where a chain's result can be its first step again, as in `r ∘ s ⊑ r`, it follows a path of `s` edge by edge. The
//! edges that transitivity gave for that path add nothing then, and joining them would take cubic time.

use std::sync::Arc;

use rdf_lsp_model::{Term, Triple};

use super::scratch::{JoinRound, Scratch};
use crate::concept::Role;
use crate::store::{Chain, Edges, Individuals, InferredEdges, Input, Origin, Roles, State};
use crate::work::{self, Work};

/// A round takes no more edges than this, which bounds the room of what it has looked up.
const EDGES_PER_ROUND: usize = 1 << 16;

/// Works off the edges that are still to be joined.
pub struct Joins<'a> {
    pub(super) input: &'a Input,
    pub(super) roles: &'a Roles,
    pub(super) individuals: &'a mut Individuals,
    pub(super) inferred: &'a mut InferredEdges,
    pub(super) work: &'a Work,
    pub(super) round: &'a mut JoinRound,
}

impl<'a> Joins<'a> {
    #[inline]
    pub fn new(state: &'a mut State, scratch: &'a mut Scratch) -> Self {
        let parts = state.parts();
        Self {
            input: parts.input,
            roles: parts.roles,
            individuals: parts.individuals,
            inferred: parts.inferred,
            work: parts.work,
            round: &mut scratch.joins,
        }
    }

    #[inline]
    fn edges(&self) -> Edges<'_> {
        Edges::new(
            self.input,
            self.inferred,
            self.roles,
            self.individuals,
            self.work,
        )
    }

    /// Whether there was an edge to join. No names may be merged until there is none.
    pub fn join_next_edge(&mut self) -> bool {
        let round = &mut *self.round;
        if round.edges_left == 0 {
            round.edges_left = self.inferred.pending_count().min(EDGES_PER_ROUND);
            round.values.clear();
        }
        let Some((triple, origin)) = self.inferred.next_pending() else {
            return false;
        };
        round.edges_left -= 1;
        if self
            .edges()
            .graphs()
            .any(|(graph, kind)| kind == origin && graph.contains(triple))
        {
            let forward = Role::of(triple.predicate);
            self.join(triple.subject, forward, triple.object, origin);
            self.join(triple.object, forward.inverse(), triple.subject, origin);
        }
        true
    }

    fn join(&mut self, from: Term, role: Role, to: Term, origin: Origin) {
        let roles = self.roles;
        for chain in roles.stored_chains(role) {
            let Some(with_closed) = self.needs_closed_edges(chain, origin) else {
                continue;
            };
            let result = if chain.is_transitivity() {
                Origin::Closed
            } else {
                Origin::Derived
            };
            let values = self.values_in_round(to, chain.second, with_closed);
            self.work.add(work::LOOKUP * (1 + values.len()));
            for &value in values.iter() {
                self.derive(chain.result.triple(from, value), result);
            }
        }
    }

    /// Whether a first step of this origin is joined with second steps that transitivity gave; `None` if with none.
    fn needs_closed_edges(&self, chain: &Chain, first: Origin) -> Option<bool> {
        let grows_at_end = self.roles.is_under(chain.result, chain.first);
        let grows_at_start = self.roles.is_under(chain.result, chain.second);
        let is_closed = first == Origin::Closed;
        match (grows_at_start, grows_at_end) {
            // Either step may be the long one, but not both.
            (true, true) => Some(!is_closed),
            (true, false) if is_closed => None,
            (false, true) => Some(false),
            _ => Some(true),
        }
    }

    fn values_in_round(&mut self, term: Term, role: Role, with_closed: bool) -> Arc<[Term]> {
        let key = (self.individuals.representative(term), role, with_closed);
        if let Some(values) = self.round.values.get(&key) {
            return values.clone();
        }
        let mut values: Vec<Term> = self
            .edges()
            .among(term, role, with_closed)
            .iter()
            .map(|edge| edge.other)
            .collect();
        values.sort_unstable();
        values.dedup();
        self.round
            .values
            .entry(key)
            .or_insert(values.into())
            .clone()
    }

    pub fn derive(&mut self, triple: Triple, origin: Origin) {
        self.work.add(work::LOOKUP);
        if self
            .edges()
            .graphs()
            .any(|(graph, _)| graph.contains(triple))
        {
            return;
        }
        self.inferred.insert(self.roles, triple, origin);
        for end in [triple.subject, triple.object] {
            self.individuals.set_depends_on_neighbours(end);
            self.individuals.enqueue(end);
        }
    }
}
