//! Decides whether the tableau runs, and how far.

use std::sync::Arc;

use rdf_lsp_model::{Cancel, Cancelled, Graph, Triple};
use rdf_lsp_reason::{Closure, ContradictionKind, Level, Proof, Reasoner};
use rdf_lsp_rules::rules_of;
use rdf_lsp_tableau::Depth;

use super::axioms::Axioms;
use super::extension::Assuming;
use super::need::{may_be_rdf_based, may_have_empty_property, may_need_refutation};
use super::{Completeness, Completion};
use crate::{Config, Scope};

/// Reading a triple as part of an axiom takes about as long as this many steps of the search.
const STEPS_OF_A_TRIPLE: u64 = 200;

/// How much the tableau is to do.
#[derive(Clone, Copy)]
pub enum Effort {
    /// Nothing. What it last concluded is kept as long as its premises stand, so that findings do not flicker.
    Saturation,
    /// Enough to find a contradiction, unless saturation finds one.
    FirstContradiction,
    Everything,
}

/// What the tableau last concluded for one scope.
#[derive(Default)]
pub(crate) struct Completing {
    last: Option<Arc<Completion>>,
    assuming: Option<Assuming>,
}

impl Completing {
    /// Adds the tableau's conclusions to the closure of saturation.
    pub fn complete(
        &mut self,
        reasoner: &Reasoner,
        saturated: Closure,
        scope: &Scope,
        config: &Config,
        effort: Effort,
        cancel: &Cancel,
    ) -> Result<(Closure, Completeness), Cancelled> {
        let reason_to_skip = cancel.interrupting(|| reason_to_skip(&saturated, scope, config))?;
        if let Some(completeness) = reason_to_skip {
            *self = Self::default();
            return Ok((saturated, completeness));
        }
        let steps = config.tableau_steps_limit;
        let is_current = |last: &Completion| {
            last.steps == steps
                && last.axioms.change_to(saturated.asserted()).is_empty()
                && saturated
                    .contradictions()
                    .iter()
                    .all(|it| last.axioms.covers(it.proof.causes()))
        };
        let mut is_done = cancel.interrupting(|| self.last.as_deref().is_some_and(is_current))?;
        let depth = match effort {
            Effort::Saturation => None,
            Effort::FirstContradiction if !saturated.contradictions().is_empty() => None,
            Effort::FirstContradiction => Some(Depth::Contradictions),
            Effort::Everything => Some(Depth::Everything),
        };
        if let Some(depth) = depth.filter(|_| !is_done) {
            let earlier = self.last.as_deref();
            let work = || Completion::of(scope, &saturated, earlier, depth, steps, cancel);
            self.last = Some(Arc::new(cancel.interrupting(work)??));
            is_done = true;
        }
        let Some(completion) = &self.last else {
            return Ok((saturated, Completeness::Working(None)));
        };
        let verdict = completion.verdict.clone();
        let completeness = if is_done {
            Completeness::Done(verdict)
        } else {
            Completeness::Working(Some(verdict))
        };
        let closure = completion.extend(&mut self.assuming, reasoner, saturated, cancel)?;
        Ok((closure, completeness))
    }
}

/// A proof under the Direct Semantics of a triple that the closure need not list, such as a property's domain.
pub(crate) fn prove(
    closure: &Closure,
    scope: &Scope,
    config: &Config,
    triple: Triple,
) -> Option<Proof> {
    let graph = closure.asserted();
    let mut contradictions = closure.contradictions().iter();
    // Everything would follow.
    let is_inconsistent = contradictions.any(|it| it.kind == ContradictionKind::Inconsistency);
    if config.reasoning != Level::Owl
        || !config.uses_tableau
        || is_too_large(graph, config)
        || is_inconsistent
    {
        return None;
    }
    let axioms = Axioms::read(
        scope,
        closure.terms(),
        graph,
        None,
        &[triple.subject, triple.object],
    );
    let all: Vec<usize> = (0..axioms.all.len()).collect();
    axioms.prove(triple, &all, config.tableau_steps_limit)
}

fn reason_to_skip(saturated: &Closure, scope: &Scope, config: &Config) -> Option<Completeness> {
    let graph = saturated.asserted();
    if config.reasoning != Level::Owl || saturated.is_truncated() {
        return Some(Completeness::NotTried);
    }
    // Saturation follows the RDF-based rules, and an ontology's errors are to be those of the Direct Semantics.
    let has_error_to_confirm = || {
        let mut contradictions = saturated.contradictions().iter();
        scope.own().is_ontology() && contradictions.any(|it| may_be_rdf_based(graph, it))
    };
    let is_needed = may_need_refutation(graph)
        || !saturated.partly_used_keys().is_empty()
        || has_error_to_confirm();
    let has_rules = || rules_of(graph).next().is_some();
    if !is_needed {
        let is_worth_it = config.uses_tableau
            && scope.own().is_ontology()
            && may_have_empty_property(graph)
            && !has_rules();
        return if is_worth_it && !is_too_large(graph, config) {
            None
        } else {
            Some(Completeness::NotNeeded)
        };
    }
    if !config.uses_tableau {
        Some(Completeness::TurnedOff)
    } else if has_rules() {
        Some(Completeness::BesideRules)
    } else if is_too_large(graph, config) {
        Some(Completeness::TooLarge)
    } else {
        None
    }
}

fn is_too_large(graph: &Graph, config: &Config) -> bool {
    graph.len() as u64 * STEPS_OF_A_TRIPLE > config.tableau_steps_limit
}
