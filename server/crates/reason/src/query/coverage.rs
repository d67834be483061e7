//! Which axioms say more than the rules use.

use rdf_lsp_model::Triple;
use rdf_lsp_model::vocab::{owl, rdf, rdfs, swrl};

use crate::concept::{Concept, Constructor, Role};
use crate::read::{Axiom, Reader, is_class_axiom, is_structural};
use crate::store::{Classes, State, Trigger};
use crate::table::sorted;

pub fn partly_used_axioms(state: &mut State) -> Vec<Triple> {
    let graph = state.input().asserted().clone();
    let is_stating =
        |it: &Triple| is_class_axiom(*it) || it.subject.is_iri() && is_structural(it.predicate);
    let mut found: Vec<Triple> = graph
        .matching(None, Some(rdf::TYPE), Some(swrl::IMP))
        .collect();
    for subject in sorted(graph.iter().filter(is_stating).map(|triple| triple.subject)) {
        for (axiom, source) in Reader::new(state).axioms_of(subject) {
            let classes = state.classes();
            let is_partly_used = match axiom {
                Axiom::Subclass(narrow, wide) => {
                    is_partial(classes, narrow, true) || is_partial(classes, wide, false)
                }
                Axiom::Trigger(class, Trigger::DisjointWith(other, _)) => {
                    is_partial(classes, class, true) || is_partial(classes, other, true)
                }
                Axiom::Trigger(class, _) => is_partial(classes, class, true),
                _ => false,
            };
            if is_partly_used {
                found.push(source);
            }
        }
    }
    let typing =
        [rdf::TYPE, rdfs::DOMAIN, rdfs::RANGE].map(|predicate| graph.with_predicate(predicate));
    found.extend(typing.into_iter().flatten().filter(|it| {
        is_partial(
            state.classes(),
            state.classes().concept_of(it.object),
            false,
        )
    }));
    found.extend(state.individuals().cut_keys());
    sorted(found)
}

/// Whether the concept is in neither EL nor RL, as a condition or as a consequence.
fn is_partial(classes: &Classes, concept: Concept, is_condition: bool) -> bool {
    let Some(constructor) = classes.constructor(concept) else {
        return false;
    };
    let is_part_partial = |&part: &Concept| is_partial(classes, part, is_condition);
    let is_universal = |role: Role| {
        matches!(
            role.property,
            owl::TOP_OBJECT_PROPERTY | owl::TOP_DATA_PROPERTY
        )
    };
    constructor.role().is_some_and(is_universal)
        || match constructor {
            Constructor::IntersectionOf(parts) => parts.iter().any(is_part_partial),
            Constructor::UnionOf(cases) => !is_condition || cases.iter().any(is_part_partial),
            Constructor::SomeValuesFrom(_, filler) => is_part_partial(filler),
            Constructor::AllValuesFrom(_, filler) => is_condition || is_part_partial(filler),
            Constructor::ComplementOf(inner) | Constructor::MaxCardinality(1, _, inner) => {
                is_condition || is_partial(classes, *inner, true)
            }
            Constructor::MinCardinality(..)
            | Constructor::MaxCardinality(..)
            | Constructor::DatatypeRestriction(..) => true,
            _ => false,
        }
}
