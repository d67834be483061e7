//! Builds expressions, each once.

use std::hash::BuildHasher;

use rdf_lsp_model::Term;
use rustc_hash::FxBuildHasher;

use super::{Classes, Spelling};
use crate::concept::{Concept, Constructor, Role};
use crate::store::Roles;
use crate::table::sorted;
use crate::work;

/// The widest union whose cases are looked into. Each case is classified for each class under the union. A wider
/// one is left to the tableau.
pub const MOST_CASES: usize = 64;

impl Classes {
    pub fn expression_count(&self) -> usize {
        self.expression_count as usize
    }

    pub fn concept_of(&self, term: Term) -> Concept {
        self.spellings
            .value(term)
            .map_or(Concept::named(term), |spelling| spelling.concept)
    }

    pub fn spelling(&self, blank_node: Term) -> Option<Spelling> {
        self.spellings.value(blank_node)
    }

    pub fn set_spelling(&mut self, blank_node: Term, spelling: Option<Spelling>) {
        if spelling.is_some() || self.spelling(blank_node).is_some() {
            *self.spellings.entry(blank_node) = spelling;
        }
    }

    /// The blank nodes of the graph that stand for the concept.
    pub fn blank_nodes(&self, concept: Concept) -> impl Iterator<Item = Term> + use<'_> {
        self.blank_nodes.of(concept)
    }

    pub fn set_blank_node(&mut self, concept: Concept, blank_node: Term, is_present: bool) {
        self.blank_nodes.set(concept, blank_node, is_present);
    }

    #[inline]
    pub fn constructor(&self, concept: Concept) -> Option<&Constructor> {
        if concept.term().is_some() {
            None
        } else {
            self.constructors.get(concept)?.as_ref()
        }
    }

    pub fn find(&self, constructor: &Constructor) -> Option<Concept> {
        self.work.add(work::LOOKUP);
        self.by_hash
            .of(hash(constructor))
            .find(|&concept| self.constructor(concept) == Some(constructor))
    }

    pub fn intern(&mut self, constructor: Constructor) -> Concept {
        if let Some(concept) = self.find(&constructor) {
            return concept;
        }
        let concept = Concept::expression(self.expression_count);
        self.expression_count += 1;
        self.by_hash.set(hash(&constructor), concept, true);
        *self.constructors.entry(concept) = Some(constructor.clone());
        self.mention(concept);
        self.connect(concept, &constructor);
        concept
    }

    pub fn and(&mut self, operands: Vec<Concept>) -> Concept {
        let mut flat = Vec::with_capacity(operands.len());
        for operand in operands {
            match self.constructor(operand) {
                Some(Constructor::IntersectionOf(parts)) => flat.extend_from_slice(parts),
                _ => flat.push(operand),
            }
        }
        match sorted(flat.into_iter().filter(|operand| !operand.is_top()))[..] {
            [] => Concept::THING,
            [only] => only,
            ref several => self.intern(Constructor::IntersectionOf(several.into())),
        }
    }

    pub fn or(&mut self, operands: Vec<Concept>) -> Concept {
        match sorted(operands)[..] {
            [] => Concept::NOTHING,
            [only] => only,
            ref several => self.intern(Constructor::UnionOf(several.into())),
        }
    }

    pub fn one(&mut self, term: Term) -> Concept {
        self.intern(Constructor::Nominal(term))
    }

    /// The class of a value of `role` that is in `filler`.
    pub fn successor(&mut self, roles: &Roles, role: Role, filler: Concept) -> Concept {
        let ranges = roles
            .inherited(role.inverse())
            .domains
            .iter()
            .map(|&(range, ..)| range);
        let parts: Vec<Concept> = ranges
            .filter(|range| !range.is_top())
            .chain([filler])
            .collect();
        if parts.len() == 1 {
            filler
        } else {
            self.and(parts)
        }
    }

    pub fn depend_on(&mut self, user: Concept, used: Concept) {
        self.mention(used);
        self.users.set(used, user, true);
    }

    /// Gives a new expression the links that its form implies.
    fn connect(&mut self, concept: Concept, constructor: &Constructor) {
        if let Some(role) = constructor.role() {
            self.role_uses.entry(role.property).is_restricted = true;
        }
        match *constructor {
            Constructor::IntersectionOf(ref parts) | Constructor::TypeSet(ref parts) => {
                return parts
                    .iter()
                    .for_each(|&part| self.add_stated_parent(concept, part));
            }
            Constructor::Case(whole, case) => {
                return [whole, case]
                    .into_iter()
                    .for_each(|part| self.add_stated_parent(concept, part));
            }
            Constructor::UnionOf(ref cases) if cases.len() <= MOST_CASES => {
                for &case in cases.iter() {
                    self.depend_on(concept, case);
                    if !matches!(self.constructor(case), Some(Constructor::Case(..))) {
                        self.activate(case);
                    }
                }
            }
            // Whether it is active depends on the role, which may not have been read yet.
            Constructor::SomeValuesFrom(_, filler) => return self.mention(filler),
            Constructor::AllValuesFrom(_, filler) => self.depend_on(concept, filler),
            Constructor::MinCardinality(_, role, filler) => {
                let some = self.intern(Constructor::SomeValuesFrom(role, filler));
                self.add_stated_parent(concept, some);
            }
            Constructor::DatatypeRestriction(datatype, _) => {
                self.add_stated_parent(concept, datatype)
            }
            Constructor::UnionOf(_)
            | Constructor::Nominal(_)
            | Constructor::ComplementOf(_)
            | Constructor::MaxCardinality(..)
            | Constructor::HasSelf(_) => {}
        }
        self.activate(concept);
    }
}

fn hash(constructor: &Constructor) -> u32 {
    FxBuildHasher.hash_one(constructor) as u32
}
