//! Completes saturation's closure with the tableau, where that can add something.

mod effort;
mod logic;
mod reasons;

use std::sync::Arc;

use parking_lot::Mutex;
use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Cancel, Cancelled, Graph, Term, Terms, Triple};
use rdf_lsp_owl::{DocumentAxiom, Expression, Kinds, Ontology};
use rdf_lsp_reason::{Closure, Contradiction, ContradictionKind, Reasoner};
use rdf_lsp_tableau::{Conclusion, Depth, Entailment, classify};
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::effort::Effort;
pub(crate) use self::effort::complete;
use self::logic::logical_triples;
use self::reasons::Reasons;
use crate::Scope;

/// What is known about the conclusions that a closure may lack.
#[derive(Clone, Debug)]
pub enum Completeness {
    /// The settings, N3 rules or a limit of saturation keep the tableau out.
    NotTried,
    /// No axiom needs a proof by cases or by refutation.
    NotNeeded,
    /// Only to read the axioms would use up the budget.
    TooLarge,
    /// With the verdict on an earlier text, if there is one.
    Working(Option<Arc<Verdict>>),
    Done(Arc<Verdict>),
}

#[derive(Debug)]
pub struct Verdict {
    /// The questions that the budget did not last for.
    pub undecided: usize,
    /// How many axioms and other statements the tableau could not use.
    pub left_out: usize,
    /// Whether a model is sure to be one of all the axioms. It is not beyond the global restrictions of OWL 2 DL, or if
    /// a data range was only taken to have values.
    pub is_exact: bool,
    has_model: bool,
    satisfiable: FxHashSet<Term>,
}

impl Completeness {
    /// Whether the tableau's budget was too small for some question.
    pub fn is_undecided(&self) -> bool {
        match self {
            Self::TooLarge => true,
            Self::Done(verdict) => verdict.undecided > 0,
            Self::NotTried | Self::NotNeeded | Self::Working(_) => false,
        }
    }

    /// Whether the Direct Semantics is proved to have no such contradiction.
    pub fn denies(&self, contradiction: &Contradiction) -> bool {
        let (Self::Done(verdict) | Self::Working(Some(verdict))) = self else {
            return false;
        };
        let has_model = match contradiction.kind {
            ContradictionKind::Inconsistency => verdict.has_model,
            ContradictionKind::UnsatisfiableClass => {
                verdict.has_model && verdict.satisfiable.contains(&contradiction.subject)
            }
        };
        has_model && verdict.is_exact && verdict.left_out == 0
    }
}

/// The tableau's conclusions from one graph.
pub(crate) struct Completion {
    terms: Arc<Terms>,
    pub verdict: Arc<Verdict>,
    axioms: Vec<DocumentAxiom>,
    /// Each with the triple that says it.
    conclusions: Vec<(Triple, Conclusion)>,
    steps: u64,
    /// The minimal premises of each conclusion that has been explained, by its index.
    justifications: Mutex<FxHashMap<usize, Vec<usize>>>,
}

impl Completion {
    /// To be called under [`Cancel::interrupting`].
    pub fn of(scope: &Scope, saturated: &Closure, depth: Depth, steps: u64) -> Self {
        let terms = saturated.terms();
        let graph = saturated.asserted();
        let triples = logical_triples(scope, terms, graph);
        let ontology = Ontology::read(terms, &triples, graph, &Kinds::of(terms, graph));
        let mut contradictions = saturated.contradictions().iter();
        let is_inconsistent = contradictions.any(|it| it.kind == ContradictionKind::Inconsistency);
        let is_known = |entailment| match entailment {
            Entailment::Inconsistent => is_inconsistent,
            // For saturation, classes and properties are things too, and would become members.
            Entailment::Subclass(owl::THING, _) => true,
            Entailment::Subclass(class, owl::NOTHING) => saturated.is_unsatisfiable(class),
            Entailment::Subclass(narrow, wide) => saturated.is_subclass(narrow, wide),
            Entailment::Member(individual, class) => saturated.is_instance(individual, class),
            Entailment::Same(left, right) => {
                saturated.holds(Triple::new(left, owl::SAME_AS, right))
            }
        };
        let found = classify(
            terms,
            &expressions(&ontology.axioms),
            depth,
            steps,
            &is_known,
        );
        tracing::debug!(
            "tableau: {} axioms, {} new conclusions, {} undecided, model found: {}",
            ontology.axioms.len(),
            found.conclusions.len(),
            found.undecided,
            found.has_model
        );
        // A list that is part of no axiom is the value of an annotation or a fact.
        let is_no_list = |it: &&Triple| !matches!(it.predicate, rdf::FIRST | rdf::REST);
        let verdict = Verdict {
            undecided: found.undecided,
            left_out: found.unused.len() + ontology.unmapped.iter().filter(is_no_list).count(),
            is_exact: !found.is_irregular && !found.has_guessed,
            has_model: found.has_model,
            satisfiable: found.satisfiable,
        };
        let mut completion = Self {
            terms: terms.clone(),
            verdict: Arc::new(verdict),
            axioms: ontology.axioms,
            conclusions: found
                .conclusions
                .into_iter()
                .map(|it| (triple_of(it.entailment), it))
                .collect(),
            steps,
            justifications: Mutex::default(),
        };
        if completion.conclusions.is_empty() {
            completion.axioms = Vec::new();
        } else if found.is_inconsistent
            && let Some(individual) = completion.individual_to_blame()
        {
            completion.conclusions[0].0 = Triple::new(individual, rdf::TYPE, owl::NOTHING);
        }
        completion
    }

    /// `saturated` with the conclusions whose premises it still states, and all that follows from them.
    pub fn extend(
        self: &Arc<Self>,
        reasoner: &Reasoner,
        saturated: Closure,
        cancel: &Cancel,
    ) -> Result<Closure, Cancelled> {
        let stated = saturated.asserted();
        let standing = self.standing_in(stated);
        if standing.is_empty() {
            return Ok(saturated);
        }
        let closure = match self.inconsistency() {
            Some(_) => saturated.clone(),
            None => self.assume(reasoner, &standing, cancel)?.closure(),
        };
        let reasons = Reasons {
            stated: stated.clone(),
            completion: self.clone(),
            standing,
        };
        Ok(closure.extended(Arc::new(reasons)))
    }

    /// It is then the only conclusion.
    fn inconsistency(&self) -> Option<Triple> {
        let (triple, conclusion) = self.conclusions.first()?;
        (conclusion.entailment == Entailment::Inconsistent).then_some(*triple)
    }

    fn assume(
        &self,
        reasoner: &Reasoner,
        standing: &FxHashMap<Triple, usize>,
        cancel: &Cancel,
    ) -> Result<Reasoner, Cancelled> {
        let is_emptiness =
            |it: &Triple| (it.predicate, it.object) == (rdfs::SUB_CLASS_OF, owl::NOTHING);
        let triples = self.conclusions.iter().map(|it| it.0);
        let (empty, others): (Vec<Triple>, Vec<Triple>) = triples
            .filter(|it| standing.contains_key(it))
            .partition(is_emptiness);
        // Each that is assumed is a finding, so one that follows from an earlier or a later one is left to saturation.
        let (_, mut roots) = assume_unknown(reasoner, empty, cancel)?;
        roots.reverse();
        let (mut reasoner, _) = assume_unknown(reasoner, roots, cancel)?;
        reasoner.assume(others, cancel)?;
        Ok(reasoner)
    }

    /// The index of each conclusion that `stated` has the premises of, and does not state itself.
    fn standing_in(&self, stated: &Graph) -> FxHashMap<Triple, usize> {
        let mut is_stated = FxHashMap::default();
        let mut stands = |&axiom: &usize| {
            let triples = &self.axioms[axiom].triples;
            *is_stated
                .entry(axiom)
                .or_insert_with(|| triples.iter().all(|&it| stated.contains(it)))
        };
        let justifications = self.justifications.lock();
        let mut standing = FxHashMap::default();
        for (index, (triple, conclusion)) in self.conclusions.iter().enumerate() {
            let premises = justifications
                .get(&index)
                .map_or(&*conclusion.premises, Vec::as_slice);
            if !stated.contains(*triple) && premises.iter().all(&mut stands) {
                standing.insert(*triple, index);
            }
        }
        standing
    }
}

/// Assumes that each class is empty, unless that already follows. Gives those that did not.
fn assume_unknown(
    reasoner: &Reasoner,
    empty: Vec<Triple>,
    cancel: &Cancel,
) -> Result<(Reasoner, Vec<Triple>), Cancelled> {
    let mut reasoner = reasoner.clone();
    let mut assumed = Vec::new();
    for triple in empty {
        if !reasoner.closure().is_unsatisfiable(triple.subject) {
            reasoner.assume(vec![triple], cancel)?;
            assumed.push(triple);
        }
    }
    Ok((reasoner, assumed))
}

fn expressions(axioms: &[DocumentAxiom]) -> Vec<&Expression> {
    axioms.iter().map(|axiom| &axiom.expression).collect()
}

fn triple_of(entailment: Entailment) -> Triple {
    match entailment {
        Entailment::Inconsistent => Triple::new(owl::THING, rdfs::SUB_CLASS_OF, owl::NOTHING),
        Entailment::Subclass(narrow, wide) => Triple::new(narrow, rdfs::SUB_CLASS_OF, wide),
        Entailment::Member(individual, class) => Triple::new(individual, rdf::TYPE, class),
        Entailment::Same(left, right) => Triple::new(left, owl::SAME_AS, right),
    }
}
