//! Axioms that are themselves inferred, as when a property is put under `rdfs:subClassOf`. The rules must read them too.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Cancel, Cancelled, Term, Triple};
use rustc_hash::FxHashMap;

use crate::concept::{Concept, Role};
use crate::fact::{Fact, Inference, RESTATED};
use crate::read::{CHARACTERISTICS, is_built_in};
use crate::state::State;
use crate::{Limit, work};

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
    /// Records the inferred axioms that the rules have not read yet, and returns them. Past the budget there are none.
    pub(super) fn lift(&mut self, cancel: &Cancel) -> Result<Vec<Triple>, Cancelled> {
        let mut found = Found::default();
        let predicates = &PREDICATES[..if self.is_owl() { PREDICATES.len() } else { 5 }];
        let edges = predicates
            .iter()
            .flat_map(|&predicate| self.lift_edges(predicate));
        let edges = edges.map(|triple| (triple, Fact::Edge(triple)));
        let links = PREDICATES[..3]
            .iter()
            .flat_map(|&predicate| self.lift_hierarchy(predicate));
        let links = links.map(|triple| (triple, Fact::Holds(triple)));
        for (triple, premise) in edges.chain(links) {
            cancel.check()?;
            self.work.add(2 * work::LOOKUP);
            if !self.told.contains(triple) {
                self.work.add(work::AXIOM);
                found.insert(triple, Inference::new(RESTATED, [premise]));
            }
            if found.len() > self.budget || !self.has_work_left() {
                break;
            }
        }
        if !self.has_work_left() {
            self.exceeded = Some(Limit::Work);
            return Ok(Vec::new());
        }
        self.lift_kinds(&mut found);
        self.lift_equal_names(&mut found);
        found.retain(|&triple, _| !self.told.contains(triple));
        let triples = found.keys().copied().collect();
        found
            .into_iter()
            .for_each(|(triple, reason)| self.lifted.insert_mut(triple, reason));
        Ok(triples)
    }

    fn lift_edges(&self, predicate: Term) -> impl Iterator<Item = Triple> + use<'_> {
        self.roles.subs(Role::of(predicate)).flat_map(move |sub| {
            let graphs = self.graphs().skip(usize::from(sub.property == predicate));
            let stored = graphs.flat_map(move |(graph, _)| graph.with_predicate(sub.property));
            stored.map(move |stored| {
                Role {
                    property: predicate,
                    ..sub
                }
                .triple(stored.subject, stored.object)
            })
        })
    }

    /// Types and hierarchies are links. They become triples if the graph says more of their predicate than RDFS does.
    fn lift_hierarchy(&self, predicate: Term) -> Box<dyn Iterator<Item = Triple> + '_> {
        let is_extended = |role: Role| {
            let inherited = self.roles.inherited(role);
            self.roles.supers(role).any(|wide| wide != role)
                || inherited
                    .domains
                    .iter()
                    .any(|(class, ..)| !class.term().is_some_and(is_built_in))
        };
        if is_extended(Role::of(predicate)) || is_extended(Role::of(predicate).inverse()) {
            return self.matching(None, Some(predicate), None);
        }
        Box::new(std::iter::empty())
    }

    fn lift_kinds(&self, found: &mut Found) {
        let of_owl = CHARACTERISTICS.into_iter().filter(|_| self.is_owl());
        for kind in [rdfs::DATATYPE, rdfs::CONTAINER_MEMBERSHIP_PROPERTY]
            .into_iter()
            .chain(of_owl)
        {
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
            self.work.add(work::EDGE);
            let kinds = [
                (Concept::CLASS, owl::EQUIVALENT_CLASS),
                (Concept::PROPERTY, owl::EQUIVALENT_PROPERTY),
            ];
            for (kind, predicate) in kinds
                .into_iter()
                .filter(|&(kind, _)| self.labels_of(first).has(kind))
            {
                let reason = Inference::new(
                    "eq-rep-o",
                    [Fact::Same(first, other), Fact::member(first, kind)],
                );
                found.insert(Triple::new(first, predicate, other), reason);
            }
        }
    }
}
