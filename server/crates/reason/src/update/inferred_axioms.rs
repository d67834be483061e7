//! Axioms that are themselves inferred, as when a property is put under `rdfs:subClassOf`. The rules must read them too.

use rdf_lsp_model::vocab::{is_built_in, owl, rdf, rdfs};
use rdf_lsp_model::{Cancel, Cancelled, Term, Triple};
use rustc_hash::FxHashMap;

use crate::concept::{Concept, Role};
use crate::fact::{Fact, Inference};
use crate::query::Queries;
use crate::read::CHARACTERISTICS;
use crate::rule::Rule;
use crate::store::State;
use crate::work;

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

/// Looks for inferred axioms in a saturated state.
pub struct AxiomSearch<'a> {
    state: &'a State,
}

impl<'a> AxiomSearch<'a> {
    pub fn new(state: &'a State) -> Self {
        Self { state }
    }

    /// The inferred axioms that the rules have not read yet; `None` if the work that the budget allows is spent.
    pub fn run(&self, cancel: &Cancel) -> Result<Option<Found>, Cancelled> {
        let mut found = Found::default();
        let predicates = &PREDICATES[..if self.state.input().is_owl() {
            PREDICATES.len()
        } else {
            5
        }];
        let edges = predicates
            .iter()
            .flat_map(|&predicate| self.among_edges(predicate));
        let edges = edges.map(|triple| (triple, Fact::Edge(triple)));
        let links = PREDICATES[..3]
            .iter()
            .flat_map(|&predicate| self.in_hierarchy(predicate));
        let links = links.map(|triple| (triple, Fact::Holds(triple)));
        for (triple, premise) in edges.chain(links) {
            cancel.check()?;
            self.state.work().add(2 * work::LOOKUP);
            if !self.state.input().told().contains(triple) {
                self.state.work().add(work::AXIOM);
                found.insert(triple, Inference::new(Rule::Restatement, [premise]));
            }
            if found.len() > self.state.budget() || !self.state.has_work_left() {
                break;
            }
        }
        if !self.state.has_work_left() {
            return Ok(None);
        }
        self.add_kinds(&mut found);
        self.add_equal_names(&mut found);
        found.retain(|&triple, _| !self.state.input().told().contains(triple));
        Ok(Some(found))
    }

    fn among_edges(&self, predicate: Term) -> impl Iterator<Item = Triple> + use<'_> {
        self.state
            .roles()
            .subs(Role::of(predicate))
            .flat_map(move |sub| {
                let graphs = self
                    .state
                    .edges()
                    .graphs()
                    .skip(usize::from(sub.property == predicate));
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
    fn in_hierarchy(&self, predicate: Term) -> Box<dyn Iterator<Item = Triple> + '_> {
        let is_extended = |role: Role| {
            let inherited = self.state.roles().inherited(role);
            self.state.roles().supers(role).any(|wide| wide != role)
                || inherited
                    .domains
                    .iter()
                    .any(|(class, ..)| !class.term().is_some_and(is_built_in))
        };
        if is_extended(Role::of(predicate)) || is_extended(Role::of(predicate).inverse()) {
            return Queries::new(self.state).matching(None, Some(predicate), None);
        }
        Box::new(std::iter::empty())
    }

    fn add_kinds(&self, found: &mut Found) {
        let of_owl = CHARACTERISTICS
            .into_iter()
            .filter(|_| self.state.input().is_owl());
        for kind in [rdfs::DATATYPE, rdfs::CONTAINER_MEMBERSHIP_PROPERTY]
            .into_iter()
            .chain(of_owl)
        {
            let class = Concept::named(kind);
            for member in Queries::new(self.state)
                .members_of(class)
                .into_iter()
                .filter(|&it| it.is_iri())
            {
                if !self.state.input().told().has(member, rdf::TYPE, kind) {
                    let reason = Inference::new(Rule::Restatement, [Fact::member(member, class)]);
                    found.insert(Triple::new(member, rdf::TYPE, kind), reason);
                }
            }
        }
    }

    /// Two names of one class or property are equivalent.
    fn add_equal_names(&self, found: &mut Found) {
        for (first, other) in self.state.individuals().equality().merged() {
            self.state.work().add(work::EDGE);
            let kinds = [
                (Concept::CLASS, owl::EQUIVALENT_CLASS),
                (Concept::PROPERTY, owl::EQUIVALENT_PROPERTY),
            ];
            for (kind, predicate) in kinds
                .into_iter()
                .filter(|&(kind, _)| self.state.labels_of(first).has(kind))
            {
                let reason = Inference::new(
                    Rule::EqRepO,
                    [Fact::Same(first, other), Fact::member(first, kind)],
                );
                found.insert(Triple::new(first, predicate, other), reason);
            }
        }
    }
}
