//! Builds expressions, each once.

use std::hash::BuildHasher;

use rdf_lsp_model::Term;
use rustc_hash::FxBuildHasher;

use crate::concept::{Concept, Shape};
use crate::state::State;
use crate::table::sorted;
use crate::work;

/// The widest union whose cases are looked into.
pub const MOST_CASES: usize = 64;

impl State {
    #[inline]
    pub fn shape(&self, concept: Concept) -> Option<&Shape> {
        if concept.term().is_some() {
            None
        } else {
            self.classes.shapes.get(concept)?.as_ref()
        }
    }

    pub fn find(&self, shape: &Shape) -> Option<Concept> {
        self.work.add(work::LOOKUP);
        self.classes
            .by_hash
            .of(hash(shape))
            .find(|&concept| self.shape(concept) == Some(shape))
    }

    pub fn intern(&mut self, shape: Shape) -> Concept {
        if let Some(concept) = self.find(&shape) {
            return concept;
        }
        let concept = Concept::shaped(self.classes.shape_count);
        self.classes.shape_count += 1;
        self.classes.by_hash.set(hash(&shape), concept, true);
        *self.classes.shapes.entry(concept) = Some(shape.clone());
        self.mention(concept);
        self.connect(concept, &shape);
        concept
    }

    pub fn and(&mut self, operands: Vec<Concept>) -> Concept {
        let mut flat = Vec::with_capacity(operands.len());
        for operand in operands {
            match self.shape(operand) {
                Some(Shape::And(parts)) => flat.extend_from_slice(parts),
                _ => flat.push(operand),
            }
        }
        match sorted(flat.into_iter().filter(|operand| !operand.is_top()))[..] {
            [] => Concept::THING,
            [only] => only,
            ref several => self.intern(Shape::And(several.into())),
        }
    }

    pub fn or(&mut self, operands: Vec<Concept>) -> Concept {
        match sorted(operands)[..] {
            [] => Concept::NOTHING,
            [only] => only,
            ref several => self.intern(Shape::Or(several.into())),
        }
    }

    pub fn one(&mut self, term: Term) -> Concept {
        self.intern(Shape::One(term))
    }

    /// Gives a new expression the links that its form implies.
    fn connect(&mut self, concept: Concept, shape: &Shape) {
        if let Some(role) = shape.role() {
            self.classes.role_uses.entry(role.property).is_restricted = true;
        }
        match *shape {
            Shape::And(ref parts) | Shape::Profile(ref parts) => {
                return parts
                    .iter()
                    .for_each(|&part| self.add_stated_parent(concept, part));
            }
            Shape::Case(whole, case) => {
                return [whole, case]
                    .into_iter()
                    .for_each(|part| self.add_stated_parent(concept, part));
            }
            Shape::Or(ref cases) if cases.len() <= MOST_CASES => {
                for &case in cases.iter() {
                    self.depend_on(concept, case);
                    if !matches!(self.shape(case), Some(Shape::Case(..))) {
                        self.activate(case);
                    }
                }
            }
            // Whether it is active depends on the role, which may not have been read yet.
            Shape::Some(_, filler) => return self.mention(filler),
            Shape::All(_, filler) => self.depend_on(concept, filler),
            Shape::Min(_, role, filler) => {
                let some = self.intern(Shape::Some(role, filler));
                self.add_stated_parent(concept, some);
            }
            Shape::Facets(datatype, _) => self.add_stated_parent(concept, datatype),
            Shape::Or(_) | Shape::One(_) | Shape::Not(_) | Shape::Max(..) | Shape::Loop(_) => {}
        }
        self.activate(concept);
    }

    pub(super) fn depend_on(&mut self, user: Concept, used: Concept) {
        self.mention(used);
        self.classes.users.set(used, user, true);
    }
}

fn hash(shape: &Shape) -> u32 {
    FxBuildHasher.hash_one(shape) as u32
}
