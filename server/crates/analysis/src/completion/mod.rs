//! Completes saturation's closure with the tableau, where that can add something.

mod axioms;
mod completeness;
mod effort;
mod extension;
mod facts;
mod logic;
mod need;
mod reasons;
mod touched;

use std::sync::Arc;

use rdf_lsp_model::vocab::{self, owl, rdf, rdfs};
use rdf_lsp_model::{Cancel, Cancelled, Term, Triple};
use rdf_lsp_reason::{Closure, ContradictionKind};
use rdf_lsp_tableau::{Classification, Depth, Entailment, Request, classify};

use self::axioms::Axioms;
pub use self::completeness::{Completeness, Verdict};
pub use self::effort::Effort;
pub(crate) use self::effort::{Completing, prove};
use self::reasons::Justifications;
use crate::Scope;

/// The tableau's conclusions from one graph.
struct Completion {
    axioms: Arc<Axioms>,
    classification: Classification,
    verdict: Arc<Verdict>,
    /// The conclusions that saturation lacks: the triple that says each, and its index in the classification.
    news: Vec<(Triple, usize)>,
    steps: u64,
    justifications: Justifications,
}

impl Completion {
    /// To be called under [`Cancel::interrupting`].
    fn of(
        scope: &Scope,
        saturated: &Closure,
        earlier: Option<&Self>,
        depth: Depth,
        steps: u64,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let terms = saturated.terms();
        let graph = saturated.asserted();
        // Their facts tell whether a contradiction is one under the Direct Semantics too.
        let causes = saturated
            .contradictions()
            .iter()
            .flat_map(|it| it.proof.causes());
        let suspects: Vec<Term> = causes.map(|cause| cause.subject).collect();
        let axioms = Arc::new(Axioms::read(
            scope,
            terms,
            graph,
            earlier.map(|it| &*it.axioms),
            &suspects,
        ));
        let earlier_axioms = earlier.map(|it| it.axioms.expressions());
        let request = Request {
            terms,
            axioms: &axioms.expressions(),
            depth,
            steps,
            earlier: earlier_axioms
                .as_deref()
                .zip(earlier.map(|it| &it.classification)),
        };
        let mut classification = classify(request, cancel)?;
        let news = news_to(saturated, &classification);
        tracing::debug!(
            "tableau: {} axioms, {} steps, {} new conclusions, {} undecided",
            axioms.all.len(),
            classification.steps,
            news.len(),
            classification.undecided,
        );
        let partly_used = classification
            .partly_used
            .iter()
            .map(|&it| axioms.main_triple(it));
        let verdict = Verdict {
            undecided: classification.undecided,
            partly_used: partly_used.chain(axioms.unmapped.clone()).collect(),
            has_guessed: classification.has_guessed,
            is_classified: depth == Depth::Everything,
            axioms: axioms.clone(),
            has_model: classification.has_model,
            satisfiable: std::mem::take(&mut classification.satisfiable),
        };
        let justifications = earlier.map(|it| it.justifications_in(&axioms));
        let mut completion = Self {
            axioms,
            classification,
            verdict: Arc::new(verdict),
            news,
            steps,
            justifications: justifications.unwrap_or_default(),
        };
        if completion.inconsistency().is_some()
            && let Some(individual) = completion.individual_to_blame()
        {
            completion.news[0].0 = Triple::new(individual, rdf::TYPE, owl::NOTHING);
        }
        Ok(completion)
    }

    /// It is then the only conclusion.
    fn inconsistency(&self) -> Option<Triple> {
        let &(triple, index) = self.news.first()?;
        let entailment = self.classification.conclusions[index].entailment;
        (entailment == Entailment::Inconsistent).then_some(triple)
    }
}

fn news_to(saturated: &Closure, classification: &Classification) -> Vec<(Triple, usize)> {
    let is_reserved = |class| {
        saturated
            .terms()
            .as_iri(class)
            .is_some_and(vocab::is_reserved)
    };
    let is_known = |entailment| match entailment {
        Entailment::Inconsistent => {
            let mut contradictions = saturated.contradictions().iter();
            contradictions.any(|it| it.kind == ContradictionKind::Inconsistency)
        }
        // For saturation, classes and properties are in `owl:Thing` or `rdfs:Resource` too, and would become members.
        Entailment::Subclass(narrow, _) if is_reserved(narrow) => true,
        Entailment::Subclass(class, owl::NOTHING) => saturated.is_unsatisfiable(class),
        Entailment::Subclass(narrow, wide) => saturated.is_subclass(narrow, wide),
        Entailment::Subproperty(narrow, wide) => saturated.is_subproperty(narrow.name, wide.name),
        Entailment::Member(individual, class) => saturated.is_instance(individual, class),
        Entailment::Same(..) => saturated.holds(triple_of(entailment)),
    };
    let entailments = classification.conclusions.iter().map(|it| it.entailment);
    let news = entailments.enumerate().filter(|&(_, it)| !is_known(it));
    let mut news: Vec<_> = news.map(|(index, it)| (triple_of(it), index)).collect();
    // So that the order does not depend on the edits that led here.
    let name = |term| saturated.terms().as_iri(term);
    news.sort_by_cached_key(|(it, _)| (name(it.subject), name(it.object)));
    news.dedup_by_key(|it| it.0);
    news
}

fn triple_of(entailment: Entailment) -> Triple {
    match entailment {
        Entailment::Inconsistent => Triple::new(owl::THING, rdfs::SUB_CLASS_OF, owl::NOTHING),
        Entailment::Subclass(narrow, wide) => Triple::new(narrow, rdfs::SUB_CLASS_OF, wide),
        Entailment::Subproperty(narrow, wide) => {
            Triple::new(narrow.name, rdfs::SUB_PROPERTY_OF, wide.name)
        }
        Entailment::Member(individual, class) => Triple::new(individual, rdf::TYPE, class),
        Entailment::Same(left, right) => Triple::new(left, owl::SAME_AS, right),
    }
}
