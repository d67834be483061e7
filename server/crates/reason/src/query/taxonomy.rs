//! The nearest named classes and properties above and below, and what else their components tell.

use std::sync::Arc;

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::{owl, rdfs};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Queries;
use super::components::Components;
use crate::concept::{Concept, Role};
use crate::store::State;
use crate::table::{reach, sorted};

/// What the questions about one state have found out so far.
#[derive(Default)]
pub struct Taxonomy {
    classes: Components<Concept>,
    roles: Components<Role>,
    /// The most specific domains of each component of roles.
    domains: FxHashMap<usize, Arc<[Term]>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

impl Taxonomy {
    /// The class and those on a cycle with it.
    pub fn equivalent_classes(&mut self, state: &State, class: Concept) -> &[Concept] {
        let number = self.class_number(state, class);
        self.classes.members(number)
    }

    pub fn equivalent_roles(&mut self, state: &State, role: Role) -> &[Role] {
        let number = self.role_number(state, role);
        self.roles.members(number)
    }

    pub fn is_subclass(&mut self, state: &State, narrow: Concept, wide: Concept) -> bool {
        let narrow = self.class_number(state, narrow);
        let wide = self.class_number(state, wide);
        self.classes.is_under(narrow, wide)
    }

    pub fn is_subrole(&mut self, state: &State, narrow: Role, wide: Role) -> bool {
        let narrow = self.role_number(state, narrow);
        let wide = self.role_number(state, wide);
        self.roles.is_under(narrow, wide)
    }

    /// Whether the individuals of this type set are in the class.
    pub fn is_member(&mut self, state: &State, type_set: Concept, class: Concept) -> bool {
        let nearest = reach([type_set], |concept| {
            if is_name(concept) {
                Vec::new()
            } else {
                state.classes().above(concept)
            }
        });
        nearest
            .into_iter()
            .any(|it| it == class || is_name(it) && self.is_subclass(state, it, class))
    }

    /// The named classes of a type set that are above no other.
    pub fn direct_types(&mut self, state: &State, type_set: Concept) -> Vec<Term> {
        let found = first_names(type_set, &[Concept::NOTHING], |concept| {
            state.classes().above(concept)
        });
        self.nearest_of(state, found, Direction::Up)
    }

    /// The named classes beyond `start` and its equivalents that lie beyond no other.
    pub fn nearest_classes(
        &mut self,
        state: &State,
        start: Concept,
        direction: Direction,
    ) -> Vec<Term> {
        let found =
            first_names(
                start,
                self.equivalent_classes(state, start),
                |concept| match direction {
                    Direction::Up => state.classes().above(concept),
                    Direction::Down => Queries::new(state).below(concept, start),
                },
            );
        self.nearest_of(state, found, direction)
    }

    /// The named properties beyond `start` and its equivalents that lie beyond no other.
    pub fn nearest_properties(
        &mut self,
        state: &State,
        start: Role,
        direction: Direction,
    ) -> Vec<Term> {
        let equivalents: FxHashSet<Role> = self
            .equivalent_roles(state, start)
            .iter()
            .copied()
            .collect();
        let is_found =
            |role: Role| !role.is_inverse && role.property.is_iri() && !equivalents.contains(&role);
        let mut found = reach([start], |role| match direction {
            _ if is_found(role) => Vec::new(),
            Direction::Up => roles_above(state, role),
            Direction::Down => state.roles().downs(role).to_vec(),
        });
        found.retain(|&role| is_found(role));
        let numbers: Vec<usize> = found
            .iter()
            .map(|&role| self.role_number(state, role))
            .collect();
        let nearest = match direction {
            Direction::Up => self.roles.lowest(&numbers),
            Direction::Down => self.roles.highest(&numbers),
        };
        let kept = found
            .into_iter()
            .zip(numbers)
            .filter(|(_, number)| nearest.contains(number));
        kept.map(|(role, _)| role.property).collect()
    }

    /// The domains that are stated of the role or of one above it, without those that are above another.
    pub fn nearest_domains(&mut self, state: &State, role: Role) -> Vec<Term> {
        let start = self.role_number(state, role);
        let is_new = |number: &usize| !self.domains.contains_key(number);
        let new = reach(Some(start).filter(is_new), |it| {
            self.roles.parents(it).iter().copied().filter(is_new)
        });
        for number in sorted(new) {
            let own: Vec<Term> = self
                .roles
                .members(number)
                .iter()
                .flat_map(|&it| stated_domains(state, it))
                .collect();
            let domains = match self.roles.parents(number) {
                [only] if own.is_empty() => self.domains[only].clone(),
                parents => {
                    let inherited = parents
                        .iter()
                        .flat_map(|parent| self.domains[parent].iter().copied());
                    let mut all = sorted(inherited.chain(own));
                    let numbers: Vec<usize> = all
                        .iter()
                        .map(|&class| self.class_number(state, state.classes().concept_of(class)))
                        .collect();
                    let lowest = self.classes.lowest(&numbers);
                    all.retain(|&class| {
                        lowest
                            .contains(&self.class_number(state, state.classes().concept_of(class)))
                    });
                    all.into()
                }
            };
            self.domains.insert(number, domains);
        }
        self.domains[&start].to_vec()
    }

    fn nearest_of(
        &mut self,
        state: &State,
        classes: Vec<Concept>,
        direction: Direction,
    ) -> Vec<Term> {
        if classes.len() < 2 {
            return classes.into_iter().filter_map(Concept::term).collect();
        }
        let numbers: Vec<usize> = classes
            .iter()
            .map(|&class| self.class_number(state, class))
            .collect();
        let nearest = match direction {
            Direction::Up => self.classes.lowest(&numbers),
            Direction::Down => self.classes.highest(&numbers),
        };
        let kept = classes
            .into_iter()
            .zip(numbers)
            .filter(|(_, number)| nearest.contains(number));
        kept.filter_map(|(class, _)| class.term()).collect()
    }

    fn class_number(&mut self, state: &State, class: Concept) -> usize {
        self.classes
            .number(class, |concept| state.classes().above(concept))
    }

    fn role_number(&mut self, state: &State, role: Role) -> usize {
        self.roles.number(role, |role| roles_above(state, role))
    }
}

pub fn is_name(concept: Concept) -> bool {
    concept.term().is_some_and(Term::is_iri)
}

/// The names that `next` leads to from `start` without passing another.
fn first_names(
    start: Concept,
    skipped: &[Concept],
    next: impl Fn(Concept) -> Vec<Concept>,
) -> Vec<Concept> {
    let skipped: FxHashSet<Concept> = skipped.iter().copied().collect();
    let is_found = |concept: Concept| is_name(concept) && !skipped.contains(&concept);
    let mut found = reach([start], |concept| {
        if is_found(concept) {
            Vec::new()
        } else {
            next(concept)
        }
    });
    found.retain(|&concept| is_found(concept));
    found
}

fn roles_above(state: &State, role: Role) -> Vec<Role> {
    state
        .roles()
        .ups(role)
        .iter()
        .map(|&(wide, _)| wide)
        .collect()
}

/// Also those that are stated as the range of an inverse expression.
fn stated_domains(state: &State, role: Role) -> Vec<Term> {
    let (own, opposite) = if role.is_inverse {
        (rdfs::RANGE, rdfs::DOMAIN)
    } else {
        (rdfs::DOMAIN, rdfs::RANGE)
    };
    let mut domains: Vec<Term> = state
        .input()
        .asserted()
        .objects(role.property, own)
        .collect();
    domains.extend(state.input().told().objects(role.property, own));
    if state.input().is_owl() {
        let expressions = state
            .input()
            .told()
            .subjects(owl::INVERSE_OF, role.property)
            .filter(|term| term.is_blank());
        domains.extend(
            expressions.flat_map(|expression| state.input().told().objects(expression, opposite)),
        );
    }
    domains
}
