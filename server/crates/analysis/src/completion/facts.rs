//! Picks the facts about the individuals that need the tableau, so that plain data does not pay for it.

use rdf_lsp_model::vocab::{self, owl, rdf};
use rdf_lsp_model::{Graph, Term, Terms, Triple, checkpoint};
use rdf_lsp_owl::Expression;
use rdf_lsp_tableau::reach;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Facts<'a> {
    terms: &'a Terms,
    graph: &'a Graph,
    ontologies: FxHashSet<Term>,
    is_reserved: FxHashMap<Term, bool>,
}

impl<'a> Facts<'a> {
    pub fn new(terms: &'a Terms, graph: &'a Graph) -> Self {
        Self {
            terms,
            graph,
            ontologies: graph.subjects(rdf::TYPE, owl::ONTOLOGY).collect(),
            is_reserved: FxHashMap::default(),
        }
    }

    /// Whether it says by itself that an individual is in a named class, or has a value.
    pub fn is_fact(&mut self, triple: Triple) -> bool {
        let name = match (triple.predicate, triple.object) {
            _ if self.ontologies.contains(&triple.subject) => return false,
            (owl::SAME_AS | owl::DIFFERENT_FROM, _) => return true,
            (rdf::TYPE, owl::NAMED_INDIVIDUAL | owl::THING) => return true,
            (rdf::TYPE, class) => class,
            (predicate, _) => predicate,
        };
        let is_reserved = self.is_reserved.entry(name).or_insert_with(|| {
            let iri = self.terms.as_iri(name);
            iri.is_none_or(|it| vocab::is_reserved(it) || it.starts_with(vocab::swrl::NAMESPACE))
        });
        !*is_reserved
    }

    /// Those of `facts` that are about one of `wanted`, or about an individual that the schema's harder axioms reach.
    pub fn needed(
        &self,
        mut facts: Vec<Triple>,
        schema: &[&Expression],
        wanted: &[Term],
    ) -> Vec<Triple> {
        let name_in = |fact: &Triple| {
            if fact.predicate == rdf::TYPE {
                fact.object
            } else {
                fact.predicate
            }
        };
        let mut counts = FxHashMap::<Term, usize>::default();
        for fact in &facts {
            *counts.entry(name_in(fact)).or_default() += 1;
        }
        let count = |name| counts.get(&name).copied().unwrap_or(0);
        let Some(reach) = reach(self.terms, schema, &count) else {
            return facts;
        };
        let ends = |fact: &Triple| {
            let value =
                (fact.predicate != rdf::TYPE && fact.object.is_resource()).then_some(fact.object);
            [fact.subject].into_iter().chain(value)
        };
        let mut pending = [wanted, &reach.individuals].concat();
        let triggering = facts
            .iter()
            .filter(|it| reach.triggers.contains(&name_in(it)));
        pending.extend(triggering.flat_map(ends));
        let mut reached = FxHashSet::default();
        while let Some(individual) = pending.pop() {
            checkpoint();
            if reached.insert(individual) {
                let around = self
                    .graph
                    .with_subject(individual)
                    .chain(self.graph.with_object(individual));
                let carrying = around.filter(|it| reach.carriers.contains(&it.predicate));
                pending.extend(
                    carrying
                        .flat_map(|it| ends(&it))
                        .filter(|it| !reached.contains(it)),
                );
            }
        }
        facts.retain(|fact| ends(fact).any(|it| reached.contains(&it)));
        facts
    }
}
