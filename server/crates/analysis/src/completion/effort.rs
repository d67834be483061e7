//! Decides whether the tableau runs, and how far.

use std::sync::Arc;

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Cancel, Cancelled, Graph};
use rdf_lsp_reason::{Claim, Closure, Contradiction, Level, Reasoner};
use rdf_lsp_rules::rules_of;
use rdf_lsp_tableau::Depth;

use super::{Completeness, Completion};
use crate::{Config, Scope};

/// Reading a triple as part of an axiom takes about as long as this many steps of the search.
const STEPS_OF_A_TRIPLE: u64 = 60;

/// How much the tableau is to do.
#[derive(Clone, Copy)]
pub enum Effort {
    /// Nothing. What it last concluded is kept as long as its premises stand, so that findings do not flicker.
    Saturation,
    /// Enough to find every fault.
    Contradictions,
    /// As [`Self::Contradictions`], unless saturation finds one.
    FirstContradiction,
    Everything,
}

/// Adds the tableau's conclusions to the closure of saturation.
pub(crate) fn complete(
    kept: &mut Option<Arc<Completion>>,
    reasoner: &Reasoner,
    saturated: Closure,
    scope: &Scope,
    config: &Config,
    effort: Effort,
    cancel: &Cancel,
) -> Result<(Closure, Completeness), Cancelled> {
    let reason_to_skip = cancel.interrupting(|| reason_to_skip(&saturated, scope, config))?;
    if let Some(completeness) = reason_to_skip {
        *kept = None;
        return Ok((saturated, completeness));
    }
    let depth = match effort {
        Effort::Saturation => None,
        Effort::FirstContradiction if !saturated.contradictions().is_empty() => None,
        Effort::Everything => Some(Depth::Everything),
        // Shapes then see every inferred type.
        _ if config.validate_inferred => Some(Depth::Everything),
        Effort::Contradictions | Effort::FirstContradiction => Some(Depth::Contradictions),
    };
    if let Some(depth) = depth {
        let work = || Completion::of(scope, &saturated, depth, config.tableau_steps_limit);
        *kept = Some(Arc::new(cancel.interrupting(work)?));
    }
    let Some(completion) = kept else {
        return Ok((saturated, Completeness::Working(None)));
    };
    let verdict = completion.verdict.clone();
    let completeness = match depth {
        Some(_) => Completeness::Done(verdict),
        None => Completeness::Working(Some(verdict)),
    };
    Ok((
        completion.extend(reasoner, saturated, cancel)?,
        completeness,
    ))
}

fn reason_to_skip(saturated: &Closure, scope: &Scope, config: &Config) -> Option<Completeness> {
    let graph = saturated.asserted();
    if config.reasoning != Level::Owl
        || !config.uses_tableau
        || saturated.is_truncated()
        || rules_of(graph).next().is_some()
    {
        return Some(Completeness::NotTried);
    }
    // Saturation follows the RDF-based rules, and an ontology's errors are to be those of the Direct Semantics.
    let has_error_to_confirm = || {
        scope.own().is_ontology()
            && saturated
                .contradictions()
                .iter()
                .any(|it| may_be_rdf_based(graph, it))
    };
    if !may_need_refutation(graph) && !has_error_to_confirm() {
        return Some(Completeness::NotNeeded);
    }
    let cost = graph.len() as u64 * STEPS_OF_A_TRIPLE;
    (cost > config.tableau_steps_limit).then_some(Completeness::TooLarge)
}

/// Whether the proof makes names equal, which may be puns, or uses an annotation property.
fn may_be_rdf_based(graph: &Graph, contradiction: &Contradiction) -> bool {
    let is_annotating = |term| graph.has(term, rdf::TYPE, owl::ANNOTATION_PROPERTY);
    contradiction
        .proof
        .steps
        .iter()
        .any(|step| match step.claim {
            Claim::Triple(triple) => {
                triple.predicate == owl::SAME_AS
                    || is_annotating(triple.subject)
                    || is_annotating(triple.predicate)
            }
            _ => false,
        })
}

/// Saturation is enough for plain data with its schema, and for `some` and `and` without inverses or counting.
fn may_need_refutation(graph: &Graph) -> bool {
    let uses = |predicate| graph.with_predicate(predicate).next().is_some();
    let has_member = |class| graph.subjects(rdf::TYPE, class).next().is_some();
    let beyond_el = [
        owl::UNION_OF,
        owl::DISJOINT_UNION_OF,
        owl::COMPLEMENT_OF,
        owl::ALL_VALUES_FROM,
        owl::CARDINALITY,
        owl::MIN_CARDINALITY,
        owl::MAX_CARDINALITY,
        owl::QUALIFIED_CARDINALITY,
        owl::MIN_QUALIFIED_CARDINALITY,
        owl::MAX_QUALIFIED_CARDINALITY,
        owl::WITH_RESTRICTIONS,
        owl::DATATYPE_COMPLEMENT_OF,
    ];
    let characteristics = [
        owl::FUNCTIONAL_PROPERTY,
        owl::INVERSE_FUNCTIONAL_PROPERTY,
        owl::SYMMETRIC_PROPERTY,
        owl::ASYMMETRIC_PROPERTY,
        owl::IRREFLEXIVE_PROPERTY,
        owl::ALL_DISJOINT_PROPERTIES,
    ];
    let constrains_values = || {
        uses(owl::INVERSE_OF)
            || uses(owl::PROPERTY_CHAIN_AXIOM) && uses(rdfs::RANGE)
            || uses(owl::PROPERTY_DISJOINT_WITH)
            || characteristics.into_iter().any(has_member)
    };
    // Without a restriction, nothing follows from an enumeration of literals but a `range-mismatch`.
    let splits_enumeration =
        || uses(owl::ONE_OF) && (uses(owl::ON_PROPERTY) || has_enumeration_of_individuals(graph));
    beyond_el.into_iter().any(uses)
        || splits_enumeration()
        || uses(owl::ON_PROPERTY) && constrains_values()
}

fn has_enumeration_of_individuals(graph: &Graph) -> bool {
    let mut first_members = graph
        .with_predicate(owl::ONE_OF)
        .filter_map(|it| graph.object(it.object, rdf::FIRST));
    first_members.any(|member| !member.is_literal())
}
