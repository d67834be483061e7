//! Puts axioms into effect, and takes them out.

use super::Impact;
use crate::concept::{Concept, Constructor, Role};
use crate::read::Axiom;
use crate::store::{Assertion, Classes, Individuals, State, Trigger};

/// Files axioms where the rules look for them, and notes what that affects.
pub struct Indexer<'a> {
    classes: &'a mut Classes,
    individuals: &'a mut Individuals,
}

impl<'a> Indexer<'a> {
    pub fn new(state: &'a mut State) -> Self {
        let parts = state.parts();
        Self {
            classes: parts.classes,
            individuals: parts.individuals,
        }
    }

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
                    if self.classes.count_recognition(concept, is_added) {
                        self.change_recognition(concept, is_added, impact);
                    }
                }
                Axiom::Assertion(name, assertion) => {
                    if self.individuals.count_assertion(name, assertion, is_added) {
                        match assertion {
                            Assertion::Nominal(one) if name.is_literal() => {
                                impact.data_ranges.push(one)
                            }
                            _ if is_added => self.individuals.invalidate(name),
                            _ => {}
                        }
                        if let Assertion::Nominal(one) = assertion {
                            impact.lost.push(one);
                        }
                        if !is_added {
                            impact.individuals.push(name);
                        }
                    }
                }
                Axiom::Bound(property) => {
                    if self.classes.count_bound(property, is_added) {
                        impact
                            .roles
                            .extend([Role::of(property), Role::of(property).inverse()]);
                    }
                }
                Axiom::Written(concept, term) => {
                    self.classes.set_blank_node(concept, term, is_added)
                }
                Axiom::Datatype(concept) => {
                    self.classes.set_datatype(concept, is_added);
                    impact.lost.push(concept);
                    impact.has_changed_datatypes = true;
                }
            }
        }
    }

    fn change_link(&mut self, narrow: Concept, wide: Concept, is_added: bool, impact: &mut Impact) {
        if is_added {
            self.classes.add_stated_parent(narrow, wide)
        } else {
            self.classes.remove_stated_parent(narrow, wide)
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
        self.classes.set_trigger(concept, trigger, is_added);
        match trigger {
            Trigger::SomeValuesFrom(role, _) if concept.is_top() => impact.roles.push(role),
            _ => impact.touch(concept, is_added),
        }
    }

    fn change_recognition(&mut self, concept: Concept, is_added: bool, impact: &mut Impact) {
        let constructor = self.classes.constructor(concept).cloned();
        let is_tested = match constructor {
            Some(Constructor::DatatypeRestriction(..) | Constructor::ComplementOf(_)) => true,
            Some(_) => false,
            None => concept.term().is_some_and(rdf_lsp_model::xsd::is_known),
        };
        if is_tested
            && (self.classes.is_data(concept) || !is_added)
            && self.classes.set_tested_range(concept, is_added)
        {
            impact.data_ranges.push(concept);
        }
        match constructor {
            Some(Constructor::IntersectionOf(parts)) => {
                // Expressions sort last, and fewer classes are under them than under a name.
                if let Some(&part) = parts.last() {
                    self.change_trigger(part, Trigger::IntersectionOf(concept), is_added, impact);
                }
            }
            Some(Constructor::UnionOf(cases)) => cases
                .iter()
                .for_each(|&case| self.change_link(case, concept, is_added, impact)),
            Some(Constructor::SomeValuesFrom(role, filler)) => self.change_trigger(
                filler,
                Trigger::SomeValuesFrom(role, concept),
                is_added,
                impact,
            ),
            Some(Constructor::AllValuesFrom(role, filler)) => self.change_trigger(
                filler,
                Trigger::AllValuesFrom(role, concept),
                is_added,
                impact,
            ),
            Some(Constructor::HasSelf(role)) => impact.roles.push(role),
            _ => {}
        }
    }
}
