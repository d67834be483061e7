//! Forgets all that may rest on what was removed. What still holds is then inferred again.

use rdf_lsp_model::Term;
use rustc_hash::FxHashSet;

use crate::concept::{Concept, Role, Shape};
use crate::individuals::Origin;
use crate::state::State;
use crate::table::reach;
use crate::work;

/// With more changed data ranges than this, all literals are looked at again.
const FEW_RANGES: usize = 8;

/// Where a change takes hold.
#[derive(Default)]
pub struct Impact {
    /// The classes of which more is said than before.
    pub gained: Vec<Concept>,
    pub lost: Vec<Concept>,
    /// The individuals of which less is said.
    pub individuals: Vec<Term>,
    pub roles: Vec<Role>,
    pub data_ranges: Vec<Concept>,
    pub has_changed_datatypes: bool,
}

impl Impact {
    pub fn touch(&mut self, concept: Concept, is_gain: bool) {
        if is_gain {
            &mut self.gained
        } else {
            &mut self.lost
        }
        .push(concept);
    }
}

impl State {
    pub(super) fn absorb(&mut self, mut impact: Impact) {
        self.spread_roles(&mut impact);
        self.spread_data_ranges(&mut impact);
        let (mut classes, mut terms) = (impact.lost, impact.individuals);
        let (mut wiped_classes, mut wiped_terms) = (FxHashSet::default(), FxHashSet::default());
        loop {
            if let Some(concept) = classes.pop() {
                if wiped_classes.insert(concept) {
                    if concept.is_top() {
                        classes.extend(self.concepts());
                    }
                    classes.extend(
                        self.classes
                            .children
                            .of(concept)
                            .chain(self.classes.users.of(concept)),
                    );
                    terms.extend(self.individuals.members.of(concept));
                    self.work.add(4 * work::LOOKUP);
                    self.wipe_class(concept);
                }
            } else if let Some(term) = terms.pop() {
                if !wiped_terms.contains(&term) {
                    classes.extend(self.nominals(term));
                    wiped_terms.extend(self.wipe_names(term, &mut terms));
                }
            } else {
                break;
            }
        }
        self.descendants(impact.gained)
            .into_iter()
            .for_each(|concept| self.refresh(concept));
    }

    /// Returns the names that were wiped, and adds the neighbours that must be to `next`.
    fn wipe_names(&mut self, term: Term, next: &mut Vec<Term>) -> Vec<Term> {
        for group in self
            .edges_at(term)
            .chunk_by(|left, right| left.role == right.role)
        {
            let is_live = self.is_live(group[0].role);
            for edge in group {
                if edge.origin != Origin::Told {
                    // A joined edge shares an end with each of its two steps, so this finds all that rest on it.
                    self.edges.remove(edge.triple());
                    next.push(edge.other);
                } else if is_live {
                    self.queue_join(edge.triple(), Origin::Told);
                    next.extend(
                        (self.leans(edge.other) || !self.nominals(edge.other).is_empty())
                            .then_some(edge.other),
                    );
                }
            }
        }
        let names = self.dissolve(term);
        names.iter().for_each(|&name| self.wipe_individual(name));
        names
    }

    fn spread_roles(&self, impact: &mut Impact) {
        if impact.roles.is_empty() {
            return;
        }
        let below = reach(impact.roles.drain(..), |role| {
            self.roles.downs(role).iter().copied()
        });
        let above = reach(below.iter().copied(), |role| {
            self.roles.ups(role).iter().map(|&(wide, _)| wide)
        });
        let [below, above] = [below, above].map(|roles| {
            roles
                .iter()
                .map(|role| role.property)
                .collect::<FxHashSet<_>>()
        });
        let is_affected = |concept: &Concept| match self.shape(*concept) {
            Some(Shape::All(role, _)) => above.contains(&role.property),
            shape => shape
                .and_then(Shape::role)
                .is_some_and(|role| below.contains(&role.property)),
        };
        self.work.add(self.classes.shape_count as usize);
        impact.lost.extend(self.concepts().filter(is_affected));
        for (graph, _) in self.graphs() {
            let triples = below
                .iter()
                .flat_map(|&property| graph.with_predicate(property));
            impact
                .individuals
                .extend(triples.flat_map(|triple| [triple.subject, triple.object]));
        }
    }

    fn spread_data_ranges(&self, impact: &mut Impact) {
        if impact.has_changed_datatypes {
            let is_affected = |concept: &Concept| {
                matches!(self.shape(*concept), Some(Shape::Or(_) | Shape::Not(_)))
            };
            impact.lost.extend(self.concepts().filter(is_affected));
        }
        let ranges = &impact.data_ranges;
        if ranges.is_empty() {
            return;
        }
        let is_affected =
            |&literal: &Term| match self.value(literal).filter(|_| ranges.len() <= FEW_RANGES) {
                Some(value) => ranges
                    .iter()
                    .any(|&range| self.admits(range, literal, &value) != Some(false)),
                None => true,
            };
        impact.individuals.extend(
            self.representatives()
                .filter(|term| term.is_literal())
                .filter(is_affected),
        );
    }
}
