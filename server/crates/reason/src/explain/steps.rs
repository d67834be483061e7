//! Turns a derivation into the steps that a reader needs.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::search::Derived;
use crate::concept::{Concept, Constructor, Role};
use crate::fact::{Context, Fact};
use crate::proof::{Claim, Expression, Proof, Step};
use crate::rule::Rule;
use crate::store::State;
use crate::table::{reach, sorted};

pub fn proof_of(state: &State, derivation: &[Derived]) -> Proof {
    let mut steps: Vec<Step> = Vec::new();
    let mut known: FxHashMap<Claim, usize> = FxHashMap::default();
    let mut shown: Vec<Shown> = Vec::with_capacity(derivation.len());
    for (
        index,
        Derived {
            fact,
            rule,
            premises,
        },
    ) in derivation.iter().enumerate()
    {
        let has_steps = premises
            .iter()
            .any(|&premise| shown[premise] != Shown::Nothing);
        let is_clash = matches!(fact, Fact::Link(_, Concept::NOTHING)) && *rule != Rule::Tautology;
        let is_needed = has_steps
            || is_clash
            || matches!(*rule, Rule::Asserted | Rule::Axiomatic)
            || index + 1 == derivation.len();
        let Some(claim) = is_needed.then(|| claim_of(state, *fact)).flatten() else {
            shown.push(if has_steps {
                Shown::Premises
            } else {
                Shown::Nothing
            });
            continue;
        };
        let premises = steps_for(premises, derivation, &shown);
        let is_restated = *rule == Rule::Restatement && premises.len() == 1;
        let step = *known.entry(claim).or_insert_with_key(|claim| {
            if !is_restated {
                let rule = (*rule != Rule::Asserted).then(|| rule.at_level(state.input().level()));
                steps.push(Step {
                    claim: claim.clone(),
                    rule,
                    premises: premises.clone(),
                });
            }
            if is_restated {
                premises[0]
            } else {
                steps.len() - 1
            }
        });
        shown.push(Shown::Step(step));
    }
    let goal = derivation.len().checked_sub(1);
    let used = sorted(reach(
        steps_for(goal.as_slice(), derivation, &shown),
        |step| steps[step].premises.clone(),
    ));
    let renumber = |&step: &usize| {
        let premises = steps[step]
            .premises
            .iter()
            .filter_map(|premise| used.binary_search(premise).ok())
            .collect();
        Step {
            premises,
            ..steps[step].clone()
        }
    };
    Proof {
        steps: used.iter().map(renumber).collect(),
    }
}

/// What stands for a fact in a proof.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shown {
    /// It is evident.
    Nothing,
    /// It has no claim of its own.
    Premises,
    Step(usize),
}

/// The steps that stand for the facts, each once, in their order.
fn steps_for(facts: &[usize], derivation: &[Derived], shown: &[Shown]) -> Vec<usize> {
    let mut steps = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending: Vec<usize> = facts.iter().rev().copied().collect();
    while let Some(fact) = pending.pop() {
        match shown[fact] {
            Shown::Step(step) => steps.push(step),
            Shown::Premises if seen.insert(fact) => {
                pending.extend(derivation[fact].premises.iter().rev())
            }
            _ => {}
        }
    }
    reach(steps, |_| None)
}

fn claim_of(state: &State, fact: Fact) -> Option<Claim> {
    let triple =
        |subject, predicate, object| Some(Claim::Triple(Triple::new(subject, predicate, object)));
    match fact {
        Fact::Edge(edge) if edge.predicate.is_blank() => None,
        Fact::Stated(triple) | Fact::Holds(triple) | Fact::Edge(triple) => {
            Some(Claim::Triple(triple))
        }
        Fact::Same(left, right) if state.input().told().has(right, owl::SAME_AS, left) => {
            triple(right, owl::SAME_AS, left)
        }
        Fact::Same(left, right) => triple(left, owl::SAME_AS, right),
        Fact::SubRole(..) => None,
        Fact::Has(context, class) | Fact::Link(context, class) => match (context, class.term()) {
            _ if matches!(
                state.classes().constructor(class),
                Some(Constructor::TypeSet(_))
            ) =>
            {
                None
            }
            (Context::Successor(..), _) => None,
            (Context::Individual(term), _)
                if state.classes().constructor(class) == Some(&Constructor::Nominal(term)) =>
            {
                None
            }
            (Context::Individual(term), Some(class)) => triple(term, rdf::TYPE, class),
            (Context::Individual(term), None) => {
                Some(Claim::Member(term, expression(state, class)))
            }
            (Context::Concept(narrow), wide) => match narrow.term().zip(wide) {
                Some((narrow, wide)) => triple(narrow, rdfs::SUB_CLASS_OF, wide),
                None => Some(Claim::Subclass(
                    expression(state, narrow),
                    expression(state, class),
                )),
            },
        },
    }
}

fn expression(state: &State, concept: Concept) -> Expression {
    let of = |part: &Concept| expression(state, *part);
    let restriction =
        |role: Role, keyword: String, filler: Option<Concept>| Expression::Restriction {
            property: role.property,
            is_inverse: role.is_inverse,
            keyword,
            filler: filler.map(|filler| {
                Box::new(of(if filler.is_top() {
                    &Concept::THING
                } else {
                    &filler
                }))
            }),
        };
    let written = || {
        Expression::Term(
            concept
                .term()
                .or(state.classes().blank_nodes(concept).next())
                .unwrap_or(rdfs::LITERAL),
        )
    };
    let Some(constructor) = state.classes().constructor(concept) else {
        return written();
    };
    match *constructor {
        Constructor::IntersectionOf(ref parts) => Expression::And(parts.iter().map(of).collect()),
        Constructor::TypeSet(_) => {
            let is_type_set = |concept: &Concept| {
                matches!(
                    state.classes().constructor(*concept),
                    Some(Constructor::TypeSet(_))
                )
            };
            let parts = reach([concept], |it| {
                state
                    .classes()
                    .stated_parents(it)
                    .iter()
                    .copied()
                    .filter(move |_| is_type_set(&it))
            });
            Expression::And(
                parts
                    .iter()
                    .filter(|part| !is_type_set(part) && !part.is_top())
                    .map(of)
                    .collect(),
            )
        }
        Constructor::Case(whole, case) => Expression::And(vec![of(&whole), of(&case)]),
        Constructor::UnionOf(ref cases) => Expression::Or(cases.iter().map(of).collect()),
        Constructor::ComplementOf(inner) => Expression::Not(Box::new(of(&inner))),
        Constructor::SomeValuesFrom(role, filler) => restriction(role, "some".into(), Some(filler)),
        Constructor::AllValuesFrom(role, filler) => restriction(role, "only".into(), Some(filler)),
        Constructor::MinCardinality(count, role, filler) => {
            restriction(role, format!("min {count}"), qualifier(filler))
        }
        Constructor::MaxCardinality(count, role, filler) => {
            restriction(role, format!("max {count}"), qualifier(filler))
        }
        Constructor::HasSelf(role) => restriction(role, "Self".into(), None),
        Constructor::Nominal(term) => Expression::Value(term),
        Constructor::DatatypeRestriction(..) => written(),
    }
}

fn qualifier(filler: Concept) -> Option<Concept> {
    (!filler.is_top()).then_some(filler)
}

/// The named classes that the proof shows to be empty, the first to be so first.
pub fn emptied_classes(proof: &Proof) -> impl Iterator<Item = Term> + use<'_> {
    proof.steps.iter().filter_map(|step| match step.claim {
        Claim::Triple(Triple {
            subject,
            predicate: rdfs::SUB_CLASS_OF,
            object: owl::NOTHING,
        }) => Some(subject),
        _ => None,
    })
}
