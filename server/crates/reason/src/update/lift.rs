//! Axioms that are themselves inferred, as when a property is put under `rdfs:subClassOf`. The rules must read them too.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Term, Triple};
use rustc_hash::FxHashMap;

use crate::concept::{Concept, Role};
use crate::fact::{Fact, Inference, RESTATED};
use crate::read::{CHARACTERISTICS, is_built_in};
use crate::state::State;

/// They are few, so all are dropped when any triple is removed.
pub type Lifted = rpds::HashTrieMapSync<Triple, Inference>;

/// The predicates that the rules read, those of RDFS first.
const PREDICATES: [Term; 11] = [
    rdf::TYPE,
    rdfs::SUB_CLASS_OF,
    rdfs::SUB_PROPERTY_OF,
    rdfs::DOMAIN,
    rdfs::RANGE,
    owl::SAME_AS,
    owl::EQUIVALENT_CLASS,
    owl::EQUIVALENT_PROPERTY,
    owl::DISJOINT_WITH,
    owl::PROPERTY_DISJOINT_WITH,
    owl::INVERSE_OF,
];

type Found = FxHashMap<Triple, Inference>;

impl State {
    /// Records the inferred axioms that the rules have not read yet, and returns them.
    pub(super) fn lift(&mut self) -> Vec<Triple> {
        let mut found = Found::default();
        for &predicate in &PREDICATES[..if self.is_owl() { PREDICATES.len() } else { 5 }] {
            self.lift_edges(predicate, &mut found);
        }
        PREDICATES[..3].iter().for_each(|&predicate| self.lift_hierarchy(predicate, &mut found));
        self.lift_kinds(&mut found);
        self.lift_equal_names(&mut found);
        found.retain(|&triple, _| !self.told.contains(triple));
        let triples = found.keys().copied().collect();
        found.into_iter().for_each(|(triple, reason)| self.lifted.insert_mut(triple, reason));
        triples
    }

    fn lift_edges(&self, predicate: Term, found: &mut Found) {
        for sub in self.roles.subs(Role::of(predicate)) {
            let graphs = self.graphs().skip(usize::from(sub.property == predicate));
            for stored in graphs.flat_map(|(graph, _)| graph.with_predicate(sub.property)) {
                let triple = Role { property: predicate, ..sub }.triple(stored.subject, stored.object);
                found.insert(triple, Inference::new(RESTATED, [Fact::Edge(triple)]));
            }
        }
    }

    /// Types and hierarchies are links. They become triples if the graph says more of their predicate than RDFS does.
    fn lift_hierarchy(&self, predicate: Term, found: &mut Found) {
        let is_extended = |role: Role| {
            let inherited = self.roles.inherited(role);
            self.roles.supers(role).any(|wide| wide != role)
                || inherited.domains.iter().any(|(class, ..)| !class.term().is_some_and(is_built_in))
        };
        if is_extended(Role::of(predicate)) || is_extended(Role::of(predicate).inverse()) {
            let triples = self.matching(None, Some(predicate), None).take(self.budget);
            found.extend(triples.map(|triple| (triple, Inference::new(RESTATED, [Fact::Holds(triple)]))));
        }
    }

    fn lift_kinds(&self, found: &mut Found) {
        let of_owl = CHARACTERISTICS.into_iter().filter(|_| self.is_owl());
        for kind in [rdfs::DATATYPE, rdfs::CONTAINER_MEMBERSHIP_PROPERTY].into_iter().chain(of_owl) {
            let class = Concept::named(kind);
            for member in self.members_of(class).into_iter().filter(|&it| it.is_iri()) {
                if !self.told.has(member, rdf::TYPE, kind) {
                    let reason = Inference::new(RESTATED, [Fact::member(member, class)]);
                    found.insert(Triple::new(member, rdf::TYPE, kind), reason);
                }
            }
        }
    }

    /// Two names of one class or property are equivalent.
    fn lift_equal_names(&self, found: &mut Found) {
        for (first, other) in self.equality.merged() {
            let kinds = [(Concept::CLASS, owl::EQUIVALENT_CLASS), (Concept::PROPERTY, owl::EQUIVALENT_PROPERTY)];
            for (kind, predicate) in kinds.into_iter().filter(|&(kind, _)| self.labels_of(first).has(kind)) {
                let reason = Inference::new("eq-rep-o", [Fact::Same(first, other), Fact::member(first, kind)]);
                found.insert(Triple::new(first, predicate, other), reason);
            }
        }
    }
}
