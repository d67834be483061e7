//! Puts axioms into effect, and takes them out.

use std::sync::Arc;

use super::Impact;
use crate::classes::Trigger;
use crate::concept::{Concept, Role, Shape};
use crate::individuals::Note;
use crate::read::Axiom;
use crate::state::State;

impl State {
    /// Each axiom comes with whether it is added.
    pub(super) fn change_axioms(&mut self, mut axioms: Vec<(Axiom, bool)>, impact: &mut Impact) {
        // Which classes are datatypes decides how the other axioms are taken.
        axioms.sort_by_key(|(axiom, _)| !matches!(axiom, Axiom::Datatype(_)));
        for (axiom, is_added) in axioms {
            match axiom {
                Axiom::Subclass(narrow, wide) => self.change_link(narrow, wide, is_added, impact),
                Axiom::Trigger(concept, trigger) => {
                    self.change_trigger(concept, trigger, is_added, impact)
                }
                Axiom::Recognise(concept) => {
                    if self.count_recognition(concept, is_added) {
                        self.change_recognition(concept, is_added, impact);
                    }
                }
                Axiom::Note(name, note) => {
                    if self.count_note(name, note, is_added) {
                        match note {
                            Note::Nominal(one) if name.is_literal() => impact.data_ranges.push(one),
                            _ if is_added => self.refresh_individual(name),
                            _ => {}
                        }
                        if let Note::Nominal(one) = note {
                            impact.lost.push(one);
                        }
                        impact.individuals.extend((!is_added).then_some(name));
                    }
                }
                Axiom::Bound(property) => {
                    let count = &mut self.classes.role_uses.entry(property).bounds;
                    *count = if is_added { *count + 1 } else { *count - 1 };
                    impact.roles.extend(
                        [Role::of(property), Role::of(property).inverse()]
                            .into_iter()
                            .filter(|_| *count == u32::from(is_added)),
                    );
                }
                Axiom::Written(concept, term) => self.classes.written.set(concept, term, is_added),
                Axiom::Datatype(concept) => {
                    self.set_datatype(concept, is_added);
                    impact.lost.push(concept);
                    impact.has_changed_datatypes = true;
                }
            }
        }
    }

    fn change_link(&mut self, narrow: Concept, wide: Concept, is_added: bool, impact: &mut Impact) {
        if is_added {
            self.add_stated_parent(narrow, wide)
        } else {
            self.remove_stated_parent(narrow, wide)
        }
        impact.touch(narrow, is_added);
    }

    fn change_trigger(
        &mut self,
        concept: Concept,
        trigger: Trigger,
        is_added: bool,
        impact: &mut Impact,
    ) {
        self.set_trigger(concept, trigger, is_added);
        match trigger {
            Trigger::Some(role, _) if concept.is_top() => impact.roles.push(role),
            _ => impact.touch(concept, is_added),
        }
    }

    fn change_recognition(&mut self, concept: Concept, is_added: bool, impact: &mut Impact) {
        let shape = self.shape(concept).cloned();
        let is_tested = match shape {
            Some(Shape::Facets(..) | Shape::Not(_)) => true,
            Some(_) => false,
            None => concept.term().is_some_and(rdf_lsp_model::xsd::is_known),
        };
        if is_tested && (self.is_data(concept) || !is_added) {
            let ranges = Arc::make_mut(&mut self.classes.data_ranges);
            let count = ranges.len();
            if is_added {
                ranges.push(concept)
            } else {
                ranges.retain(|&range| range != concept)
            }
            impact
                .data_ranges
                .extend((ranges.len() != count).then_some(concept));
        }
        match shape {
            Some(Shape::And(parts)) => {
                // Expressions sort last, and fewer classes are under them than under a name.
                if let Some(&part) = parts.last() {
                    self.change_trigger(part, Trigger::And(concept), is_added, impact);
                }
            }
            Some(Shape::Or(cases)) => cases
                .iter()
                .for_each(|&case| self.change_link(case, concept, is_added, impact)),
            Some(Shape::Some(role, filler)) => {
                self.change_trigger(filler, Trigger::Some(role, concept), is_added, impact)
            }
            Some(Shape::All(role, filler)) => {
                self.change_trigger(filler, Trigger::All(role, concept), is_added, impact)
            }
            Some(Shape::Loop(role)) => impact.roles.push(role),
            _ => {}
        }
    }
}
