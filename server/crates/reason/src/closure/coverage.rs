//! Which axioms say more than the rules use.

use rdf_lsp_model::Triple;
use rdf_lsp_model::vocab::{owl, rdf, rdfs, swrl};

use crate::classes::Trigger;
use crate::concept::{Concept, Role, Shape};
use crate::read::{Axiom, is_class_axiom, is_structural};
use crate::state::State;
use crate::table::sorted;

impl State {
    pub(super) fn partly_used_axioms(&mut self) -> Vec<Triple> {
        let graph = self.asserted.clone();
        let is_stating =
            |it: &Triple| is_class_axiom(*it) || it.subject.is_iri() && is_structural(it.predicate);
        let mut found: Vec<Triple> = graph
            .matching(None, Some(rdf::TYPE), Some(swrl::IMP))
            .collect();
        for subject in sorted(graph.iter().filter(is_stating).map(|triple| triple.subject)) {
            for (axiom, source) in self.axioms_of(subject) {
                let is_partial = match axiom {
                    Axiom::Subclass(narrow, wide) => {
                        self.is_partial(narrow, true) || self.is_partial(wide, false)
                    }
                    Axiom::Trigger(class, Trigger::DisjointWith(other, _)) => {
                        self.is_partial(class, true) || self.is_partial(other, true)
                    }
                    Axiom::Trigger(class, _) => self.is_partial(class, true),
                    _ => false,
                };
                found.extend(is_partial.then_some(source));
            }
        }
        let typing =
            [rdf::TYPE, rdfs::DOMAIN, rdfs::RANGE].map(|predicate| graph.with_predicate(predicate));
        found.extend(
            typing
                .into_iter()
                .flatten()
                .filter(|it| self.is_partial(self.concept_of(it.object), false)),
        );
        sorted(found)
    }

    /// Whether the concept is in neither EL nor RL, as a condition or as a consequence.
    fn is_partial(&self, concept: Concept, is_condition: bool) -> bool {
        let Some(shape) = self.shape(concept) else {
            return false;
        };
        let is_partial = |&part: &Concept| self.is_partial(part, is_condition);
        let is_universal = |role: Role| {
            matches!(
                role.property,
                owl::TOP_OBJECT_PROPERTY | owl::TOP_DATA_PROPERTY
            )
        };
        shape.role().is_some_and(is_universal)
            || match shape {
                Shape::And(parts) => parts.iter().any(is_partial),
                Shape::Or(cases) => !is_condition || cases.iter().any(is_partial),
                Shape::Some(_, filler) => is_partial(filler),
                Shape::All(_, filler) => is_condition || is_partial(filler),
                Shape::Not(inner) | Shape::Max(1, _, inner) => {
                    is_condition || self.is_partial(*inner, true)
                }
                Shape::Min(..) | Shape::Max(..) | Shape::Facets(..) => true,
                _ => false,
            }
    }
}
