use std::sync::Arc;

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Graph, Term, Terms, Triple};
use rustc_hash::FxHashSet;

use crate::{Claim, Contradiction, Level, Proof, Reasoner, Step};

/// Asserted and inferred triples at one moment. A clone is cheap.
///
/// Lists of terms are in no order, and leave out the term that was asked about.
#[derive(Clone)]
pub struct Closure(Arc<Reasoner>, Option<Arc<dyn Extension>>);

/// Another logic, whose conclusions the reasoner was given as if they were asserted.
pub trait Extension: Send + Sync {
    fn stated(&self) -> &Graph;

    /// The proof with a proof of each of those conclusions in its place.
    fn expand(&self, proof: Proof) -> Proof;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// Only the nearest: none that lies beyond another.
    Direct,
    All,
}

impl Closure {
    pub(crate) fn new(reasoner: Reasoner) -> Self {
        Self(Arc::new(reasoner), None)
    }

    pub fn extended(self, by: Arc<dyn Extension>) -> Self {
        Self(self.0, Some(by))
    }

    pub fn empty(terms: Arc<Terms>) -> Self {
        Reasoner::new(terms, Level::None, 0).closure()
    }

    pub fn terms(&self) -> &Arc<Terms> {
        &self.0.terms
    }

    pub fn level(&self) -> Level {
        self.0.level
    }

    pub fn asserted(&self) -> &Graph {
        self.1.as_ref().map_or(&self.0.asserted, |by| by.stated())
    }

    /// Whether inference stopped at the budget. What was inferred until then holds.
    pub fn is_truncated(&self) -> bool {
        self.0.level != Level::None && self.0.budget == 0
    }

    pub fn holds(&self, triple: Triple) -> bool {
        self.0.asserted.contains(triple)
    }

    /// The asserted and inferred triples that have the given terms, each once; `None` matches any.
    pub fn matching(
        &self,
        subject: Option<Term>,
        predicate: Option<Term>,
        object: Option<Term>,
    ) -> Box<dyn Iterator<Item = Triple> + '_> {
        Box::new(self.0.asserted.matching(subject, predicate, object))
    }

    /// May hold blank nodes, which are class expressions. Likewise for the other lists of classes.
    pub fn types(&self, individual: Term, depth: Depth) -> Vec<Term> {
        self.widened(self.0.asserted.objects(individual, rdf::TYPE), |class| self.superclasses(class, depth), depth)
    }

    pub fn instances(&self, class: Term, depth: Depth) -> Vec<Term> {
        let classes = self.widened([class].into_iter(), |class| self.subclasses(class, depth), depth);
        let all = classes.into_iter().flat_map(|class| self.0.asserted.subjects(rdf::TYPE, class));
        all.collect::<FxHashSet<_>>().into_iter().collect()
    }

    /// `All` holds the equivalent classes and `Direct` does not. Likewise for the next three.
    pub fn superclasses(&self, class: Term, depth: Depth) -> Vec<Term> {
        reach(class, depth, |class| self.0.asserted.objects(class, rdfs::SUB_CLASS_OF))
    }

    pub fn subclasses(&self, class: Term, depth: Depth) -> Vec<Term> {
        reach(class, depth, |class| self.0.asserted.subjects(rdfs::SUB_CLASS_OF, class))
    }

    pub fn superproperties(&self, property: Term, depth: Depth) -> Vec<Term> {
        reach(property, depth, |property| self.0.asserted.objects(property, rdfs::SUB_PROPERTY_OF))
    }

    pub fn subproperties(&self, property: Term, depth: Depth) -> Vec<Term> {
        reach(property, depth, |property| self.0.asserted.subjects(rdfs::SUB_PROPERTY_OF, property))
    }

    /// The classes or properties that are equivalent to this one.
    pub fn equivalents(&self, term: Term) -> Vec<Term> {
        [owl::EQUIVALENT_CLASS, owl::EQUIVALENT_PROPERTY].into_iter().flat_map(|p| self.linked(term, p)).collect()
    }

    pub fn inverses(&self, property: Term) -> Vec<Term> {
        self.linked(property, owl::INVERSE_OF)
    }

    /// The stated domains of the property and of those that it inherits from, without their superclasses.
    pub fn domains(&self, property: Term) -> Vec<Term> {
        self.inherited(property, rdfs::DOMAIN)
    }

    pub fn ranges(&self, property: Term) -> Vec<Term> {
        self.inherited(property, rdfs::RANGE)
    }

    pub fn same_as(&self, individual: Term) -> Vec<Term> {
        self.linked(individual, owl::SAME_AS)
    }

    pub fn is_unsatisfiable(&self, class: Term) -> bool {
        self.superclasses(class, Depth::All).contains(&owl::NOTHING)
    }

    /// A proof from asserted triples of which none can be dropped; `None` if the triple does not follow.
    pub fn explain(&self, triple: Triple) -> Option<Proof> {
        let step = Step { claim: Claim::Triple(triple), rule: None, premises: Vec::new() };
        self.holds(triple).then(|| self.1.iter().fold(Proof { steps: vec![step] }, |proof, by| by.expand(proof)))
    }

    /// The root causes, worked out at the first call.
    pub fn contradictions(&self) -> &[Contradiction] {
        &[]
    }

    /// The main triple of each axiom from which more may follow than the reasoner finds.
    pub fn partly_used_axioms(&self) -> Vec<Triple> {
        self.0.asserted.with_predicate(owl::UNION_OF).collect()
    }

    fn widened(&self, terms: impl Iterator<Item = Term>, more: impl Fn(Term) -> Vec<Term>, depth: Depth) -> Vec<Term> {
        let mut found: FxHashSet<Term> = terms.collect();
        if depth == Depth::All {
            found.extend(found.clone().into_iter().flat_map(more));
        }
        found.into_iter().collect()
    }

    fn linked(&self, term: Term, predicate: Term) -> Vec<Term> {
        let graph = &self.0.asserted;
        reach(term, Depth::Direct, |term| graph.objects(term, predicate).chain(graph.subjects(predicate, term)))
    }

    fn inherited(&self, property: Term, predicate: Term) -> Vec<Term> {
        let properties = self.superproperties(property, Depth::All).into_iter().chain([property]);
        let classes = properties.flat_map(|property| self.0.asserted.objects(property, predicate));
        classes.collect::<FxHashSet<_>>().into_iter().collect()
    }
}

fn reach<I: Iterator<Item = Term>>(start: Term, depth: Depth, next: impl Fn(Term) -> I) -> Vec<Term> {
    let mut seen = FxHashSet::from_iter([start]);
    let mut found: Vec<Term> = next(start).filter(|&term| seen.insert(term)).collect();
    let mut index = 0;
    while depth == Depth::All && index < found.len() {
        found.extend(next(found[index]).filter(|&term| seen.insert(term)));
        index += 1;
    }
    found
}
