//! The axioms of a scope, as the tableau is given them.

use std::sync::{Arc, OnceLock};

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Change, Graph, Term, Terms, Triple};
use rdf_lsp_owl::{DocumentAxiom, Expression, Kinds, Ontology};
use rdf_lsp_tableau::Entailment;
use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::Facts;
use super::logic::Logic;
use super::touched::touched_triples;
use crate::Scope;

pub(super) struct Axioms {
    pub terms: Arc<Terms>,
    pub graph: Graph,
    /// In the order of the files, so that a budget lasts equally far in every run. Those of an edit come last.
    pub all: Vec<Arc<DocumentAxiom>>,
    /// The triples that OWL gives a meaning to, and that are part of no axiom.
    pub unmapped: Vec<Triple>,
    /// If most triples are facts, only the needed ones are read. They come after this many axioms of the schema.
    schema_end: Option<usize>,
    guessed_kinds: FxHashSet<(Term, u8)>,
    by_triple: OnceLock<FxHashMap<Triple, usize>>,
}

impl Axioms {
    /// `graph` is that of `scope`. Of an `earlier` graph's axioms, those that are untouched are kept. The facts about the
    /// `wanted` individuals are read in any case.
    pub fn read(
        scope: &Scope,
        terms: &Arc<Terms>,
        graph: &Graph,
        earlier: Option<&Self>,
        wanted: &[Term],
    ) -> Self {
        let kinds = Kinds::of(terms, graph);
        let mut axioms = Self {
            terms: terms.clone(),
            graph: graph.clone(),
            all: Vec::new(),
            unmapped: Vec::new(),
            schema_end: None,
            guessed_kinds: kinds.guesses().collect(),
            by_triple: OnceLock::new(),
        };
        let touched = earlier.and_then(|it| axioms.keep_untouched(it));
        let had_all_facts = earlier.is_some_and(|it| it.schema_end.is_none());
        if had_all_facts && let Some(touched) = &touched {
            axioms.add(touched, &kinds);
            return axioms;
        }
        let mut picking = Facts::new(terms, graph);
        let triples = Logic::new(terms, graph).triples_of(scope);
        let (facts, schema): (Vec<Triple>, Vec<Triple>) =
            triples.iter().partition(|&&it| picking.is_fact(it));
        match touched {
            Some(mut touched) => {
                touched.retain(|&it| !picking.is_fact(it));
                axioms.add(&touched, &kinds);
            }
            None if facts.len() > schema.len() => axioms.add(&schema, &kinds),
            None => {
                axioms.add(&triples, &kinds);
                return axioms;
            }
        }
        axioms.schema_end = Some(axioms.all.len());
        let needed = picking.needed(facts, &axioms.expressions(), wanted);
        let of_facts = Ontology::read(terms, &needed, graph, &kinds).axioms;
        axioms.all.extend(of_facts.into_iter().map(Arc::new));
        axioms
    }

    fn add(&mut self, triples: &[Triple], kinds: &Kinds<'_>) {
        let ontology = Ontology::read(&self.terms, triples, &self.graph, kinds);
        self.all.extend(ontology.axioms.into_iter().map(Arc::new));
        let unmapped = ontology.unmapped.into_iter();
        self.unmapped
            .extend(unmapped.filter(|&it| !is_harmless(it)));
    }

    /// Whether the tableau has seen all that the Direct Semantics makes of these statements.
    pub fn covers(&self, mut statements: impl Iterator<Item = Triple>) -> bool {
        let mut logic = Logic::new(&self.terms, &self.graph);
        statements.all(|it| !logic.includes(it) || self.index_of(it).is_some())
    }

    /// Without the annotations, and whatever else the axioms do not depend on.
    pub fn change_to(&self, graph: &Graph) -> Change {
        Logic::new(&self.terms, graph).change_since(&self.graph)
    }

    /// Gives the triples that are left to read. `None` if nothing can be kept.
    fn keep_untouched(&mut self, earlier: &Self) -> Option<Vec<Triple>> {
        let change = earlier.change_to(&self.graph);
        if change.added.len() + change.removed.len() > earlier.all.len() {
            return None;
        }
        let rekinded = self
            .guessed_kinds
            .symmetric_difference(&earlier.guessed_kinds);
        let graphs = [&earlier.graph, &self.graph];
        let touched = touched_triples(&self.terms, graphs, &change, rekinded.map(|it| it.0))?;
        let old = &earlier.all[..earlier.schema_end.unwrap_or(earlier.all.len())];
        let untouched = old.iter().filter(|it| !touched.contains(&it.triples[0]));
        self.all.extend(untouched.cloned());
        self.unmapped
            .extend(earlier.unmapped.iter().filter(|it| !touched.contains(it)));
        let mut logic = Logic::new(&self.terms, &self.graph);
        let is_stated = |&triple: &Triple| self.graph.contains(triple) && logic.includes(triple);
        let mut triples: Vec<Triple> = touched.into_iter().filter(is_stated).collect();
        triples.sort_unstable();
        Some(triples)
    }

    pub fn expressions(&self) -> Vec<&Expression> {
        self.all.iter().map(|axiom| &axiom.expression).collect()
    }

    /// The axiom that `triple` would be if the graph stated it.
    pub fn axiom_of(&self, triple: Triple) -> Option<Expression> {
        // These need no look at the kinds of all names.
        match (triple.predicate, triple.object) {
            (rdf::TYPE, owl::NOTHING) => return Some(Entailment::Inconsistent.to_axiom()),
            (rdfs::SUB_CLASS_OF, owl::NOTHING) if triple.subject.is_iri() => {
                return Some(Entailment::Subclass(triple.subject, owl::NOTHING).to_axiom());
            }
            _ => {}
        }
        let mut graph = self.graph.clone();
        graph.insert(triple);
        let kinds = Kinds::of(&self.terms, &graph);
        let ontology = Ontology::read(&self.terms, &[triple], &graph, &kinds);
        Some(ontology.axioms.into_iter().next()?.expression)
    }

    /// The one that stands for the axiom in a proof. Of an axiom that is a node, its type says least.
    pub fn main_triple(&self, index: usize) -> Triple {
        let triples = &self.all[index].triples;
        let is_telling = |it: &&Triple| {
            it.subject == triples[0].subject
                && matches!(
                    it.predicate,
                    owl::MEMBERS | owl::DISTINCT_MEMBERS | owl::SOURCE_INDIVIDUAL
                )
        };
        *triples.iter().find(is_telling).unwrap_or(&triples[0])
    }

    /// The axiom that `triple` is the main one of, or else a part of.
    pub fn index_of(&self, triple: Triple) -> Option<usize> {
        let by_triple = self.by_triple.get_or_init(|| {
            let mut by_triple = FxHashMap::default();
            for (index, axiom) in self.all.iter().enumerate() {
                by_triple.extend(axiom.triples.iter().map(|&it| (it, index)));
            }
            by_triple.extend((0..self.all.len()).map(|it| (self.main_triple(it), it)));
            by_triple
        });
        by_triple.get(&triple).copied()
    }
}

/// Whether the Direct Semantics loses nothing without it: RDFS's way to declare a name, what is said of another
/// ontology, or a list that is the value of an annotation or a fact.
fn is_harmless(triple: Triple) -> bool {
    match triple.predicate {
        rdf::TYPE => matches!(
            triple.object,
            rdfs::CLASS | rdf::PROPERTY | rdf::LIST | rdfs::RESOURCE | owl::ONTOLOGY
        ),
        rdf::FIRST | rdf::REST | owl::IMPORTS | owl::VERSION_IRI => true,
        _ => false,
    }
}
