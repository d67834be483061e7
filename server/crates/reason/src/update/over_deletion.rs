//! The first half of Delete and Rederive (DRed): forgets all that may rest on what was removed.
//!
//! No proof is stored, so this follows the links along which conclusions travel: down the hierarchy, from a filler to its
//! restrictions, from a type set to its members, and along edges. Saturation then infers again what still holds.

use rdf_lsp_model::{Cancel, Cancelled, Term};
use rustc_hash::FxHashSet;

use crate::concept::{Concept, Constructor, Role};
use crate::store::{Classes, Edges, Individuals, InferredEdges, Input, Origin, Roles, State};
use crate::table::reach;
use crate::work::{self, Work};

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

/// What is still to be over-deleted, and what has been.
#[derive(Clone, Default)]
pub struct Agenda {
    classes: Vec<Concept>,
    individuals: Vec<Term>,
    deleted_classes: FxHashSet<Concept>,
    deleted_individuals: FxHashSet<Term>,
    /// The classes of which more is said. They are only evaluated again, with all below them.
    gained: Vec<Concept>,
}

impl Impact {
    pub fn touch(&mut self, concept: Concept, is_gain: bool) {
        if is_gain {
            self.gained.push(concept);
        } else {
            self.lost.push(concept);
        }
    }
}

/// Forgets what a change may have made false, and queues all of that for the rules.
pub struct OverDeletion<'a> {
    input: &'a Input,
    roles: &'a Roles,
    classes: &'a mut Classes,
    individuals: &'a mut Individuals,
    inferred: &'a mut InferredEdges,
    work: &'a Work,
}

impl<'a> OverDeletion<'a> {
    #[inline]
    pub fn new(state: &'a mut State) -> Self {
        let parts = state.parts();
        Self {
            input: parts.input,
            roles: parts.roles,
            classes: parts.classes,
            individuals: parts.individuals,
            inferred: parts.inferred,
            work: parts.work,
        }
    }

    #[inline]
    fn edges(&self) -> Edges<'_> {
        Edges::new(
            self.input,
            self.inferred,
            self.roles,
            self.individuals,
            self.work,
        )
    }

    pub fn plan(&self, mut impact: Impact) -> Agenda {
        self.spread_roles(&mut impact);
        self.spread_data_ranges(&mut impact);
        Agenda {
            classes: impact.lost,
            individuals: impact.individuals,
            gained: impact.gained,
            ..Agenda::default()
        }
    }

    /// Works the agenda off. If cancelled, it leaves the rest there.
    pub fn run(&mut self, agenda: &mut Agenda, cancel: &Cancel) -> Result<(), Cancelled> {
        loop {
            if let Some(concept) = agenda.classes.pop() {
                self.delete_class(concept, agenda);
            } else if let Some(term) = agenda.individuals.pop() {
                self.delete_individual(term, agenda);
            } else {
                break;
            }
            cancel.check()?;
        }
        for concept in self.classes.descendants(agenda.gained.drain(..)) {
            self.classes.invalidate(concept);
        }
        Ok(())
    }

    fn delete_class(&mut self, concept: Concept, agenda: &mut Agenda) {
        if !agenda.deleted_classes.insert(concept) {
            return;
        }
        if concept.is_top() {
            agenda.classes.extend(self.classes.concepts());
        }
        agenda.classes.extend(self.classes.children(concept));
        agenda.classes.extend(self.classes.users(concept));
        agenda.individuals.extend(self.individuals.members(concept));
        self.work.add(4 * work::LOOKUP);
        self.classes.over_delete(concept);
    }

    fn delete_individual(&mut self, term: Term, agenda: &mut Agenda) {
        if agenda.deleted_individuals.contains(&term) {
            return;
        }
        agenda.classes.extend(self.individuals.nominals(term));
        let names = self.delete_names(term, &mut agenda.individuals);
        agenda.deleted_individuals.extend(names);
    }

    /// Returns the names that were over-deleted, and adds the neighbours that must be to `next`.
    fn delete_names(&mut self, term: Term, next: &mut Vec<Term>) -> Vec<Term> {
        for group in self
            .edges()
            .at(term)
            .chunk_by(|left, right| left.role == right.role)
        {
            let is_relevant = self.classes.is_relevant(self.roles, group[0].role);
            for edge in group {
                if edge.origin != Origin::Told {
                    // A joined edge shares an end with each of its two steps, so this finds all that rest on it.
                    self.inferred.remove(edge.triple());
                    next.push(edge.other);
                } else if is_relevant {
                    self.inferred
                        .queue_join(self.roles, edge.triple(), Origin::Told);
                    if self.individuals.depends_on_neighbours(edge.other)
                        || !self.individuals.nominals(edge.other).is_empty()
                    {
                        next.push(edge.other);
                    }
                }
            }
        }
        let names = self
            .individuals
            .equality_mut()
            .dissolve(term, self.input.told());
        names
            .iter()
            .for_each(|&name| self.individuals.over_delete(name));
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
        let is_affected = |concept: &Concept| match self.classes.constructor(*concept) {
            Some(Constructor::AllValuesFrom(role, _)) => above.contains(&role.property),
            constructor => constructor
                .and_then(Constructor::role)
                .is_some_and(|role| below.contains(&role.property)),
        };
        self.work.add(self.classes.expression_count());
        impact
            .lost
            .extend(self.classes.concepts().filter(is_affected));
        for (graph, _) in self.edges().graphs() {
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
                matches!(
                    self.classes.constructor(*concept),
                    Some(Constructor::UnionOf(_) | Constructor::ComplementOf(_))
                )
            };
            impact
                .lost
                .extend(self.classes.concepts().filter(is_affected));
        }
        let ranges = &impact.data_ranges;
        if ranges.is_empty() {
            return;
        }
        let is_affected = |&literal: &Term| match self
            .individuals
            .value(literal)
            .filter(|_| ranges.len() <= FEW_RANGES)
        {
            Some(value) => ranges
                .iter()
                .any(|&range| self.classes.admits(range, literal, &value) != Some(false)),
            None => true,
        };
        impact.individuals.extend(
            self.individuals
                .representatives()
                .filter(|term| term.is_literal())
                .filter(is_affected),
        );
    }
}
