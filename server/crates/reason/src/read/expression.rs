//! Class expressions and data ranges.

use rdf_lsp_model::vocab::{owl, rdfs};
use rdf_lsp_model::{Term, Triple};
use rdf_lsp_owl::{
    Cardinality, ClassExpression, DataRange, Definition, Sourced, cardinality_digits, is_facet,
};
use smallvec::SmallVec;

use super::Reader;
use super::roles::role_of;
use crate::concept::{Concept, Constructor, Role};
use crate::store::Spelling;
use crate::table::sorted;

/// A blank node that nests deeper than this, or is part of itself, is read as a named class with a definition.
const GREATEST_HEIGHT: u8 = 12;

/// The expressions that one term's triples describe, each with its main triple.
pub type Expressions = SmallVec<[(Concept, Triple); 1]>;

impl Reader<'_> {
    pub fn unspell(&mut self, term: Term) {
        self.classes.set_spelling(term, None);
    }

    /// Works out what the blank node stands for. `None` if it nests too deep.
    pub fn spell(&mut self, term: Term, depth: u8) -> Option<u8> {
        if !term.is_blank() || !self.input.is_owl() {
            return Some(0);
        }
        if let Some(spelling) = self.classes.spelling(term) {
            return Some(spelling.height);
        }
        let definitions: SmallVec<[Sourced<Definition>; 1]> = self.owl.definitions(term).collect();
        let complete = definitions.iter().filter_map(Sourced::complete);
        let mut height = 0;
        for &part in complete
            .flat_map(Definition::subexpressions)
            .filter(|part| part.is_blank())
        {
            if depth > GREATEST_HEIGHT {
                return None;
            }
            height = height.max(self.spell(part, depth + 1)? + 1);
        }
        if height > GREATEST_HEIGHT {
            return None;
        }
        let concept = match self.expressions(definitions)[..] {
            [(concept, _)] => concept,
            _ => Concept::named(term),
        };
        // List cells and blank individuals are many, and need no entry.
        if height > 0 || concept != Concept::named(term) {
            self.classes
                .set_spelling(term, Some(Spelling { concept, height }));
        }
        Some(height)
    }

    pub fn expressions_at(&mut self, term: Term) -> Expressions {
        self.expressions(self.owl.definitions(term))
    }

    pub fn has_value(&mut self, role: Role, value: Term) -> Concept {
        let one = self.classes.one(value);
        self.classes.intern(Constructor::SomeValuesFrom(role, one))
    }

    fn expressions(
        &mut self,
        definitions: impl IntoIterator<Item = Sourced<Definition>>,
    ) -> Expressions {
        let translate = |definition: Sourced<Definition>| {
            let concept = match definition.complete()? {
                Definition::Class(expression) => self.class_expression(expression)?,
                Definition::Data(range) => self.data_range(range)?,
            };
            Some((concept, definition.triples()[0]))
        };
        definitions.into_iter().filter_map(translate).collect()
    }

    fn class_expression(&mut self, expression: &ClassExpression) -> Option<Concept> {
        use ClassExpression as E;
        Some(match *expression {
            E::ObjectIntersectionOf(ref operands) => self.classes.and(self.class_list(operands)?),
            E::ObjectUnionOf(ref operands) => self.classes.or(self.class_list(operands)?),
            E::ObjectComplementOf(operand) => self.not(self.class(operand)?),
            E::ObjectOneOf(ref members) => {
                let ones = members.iter().map(|&it| self.classes.one(it)).collect();
                self.classes.or(ones)
            }
            E::SomeValuesFrom { property, filler } => {
                self.some(self.role(property)?, self.class(filler)?)
            }
            E::AllValuesFrom { property, filler } => {
                self.all(self.role(property)?, self.class(filler)?)
            }
            E::HasValue { property, value } => self.has_value(self.role(property)?, value),
            E::ObjectHasSelf { property } => self
                .classes
                .intern(Constructor::HasSelf(self.role(property)?)),
            E::MinCardinality(cardinality) => {
                let (count, role, filler) = self.cardinality(cardinality)?;
                self.min(count, role, filler)
            }
            E::MaxCardinality(cardinality) => {
                let (count, role, filler) = self.cardinality(cardinality)?;
                self.max(count, role, filler)
            }
            E::ExactCardinality(cardinality) => {
                let (count, role, filler) = self.cardinality(cardinality)?;
                let bounds = vec![self.min(count, role, filler), self.max(count, role, filler)];
                self.classes.and(bounds)
            }
            // OWL 2 has no data range of tuples.
            E::NarySomeValuesFrom { .. } | E::NaryAllValuesFrom { .. } => return None,
        })
    }

    /// The data ranges that are not spelled as a class expression is.
    fn data_range(&mut self, range: &DataRange) -> Option<Concept> {
        match range {
            DataRange::DataComplementOf(operand) => Some(self.not(self.class(*operand)?)),
            DataRange::DatatypeRestriction { datatype, facets }
                if facets.iter().all(|&(facet, _)| is_facet(facet)) =>
            {
                let facets = sorted(facets.iter().copied()).into();
                let restriction = Constructor::DatatypeRestriction(self.class(*datatype)?, facets);
                Some(self.classes.intern(restriction))
            }
            _ => None,
        }
    }

    fn cardinality(&self, cardinality: Cardinality) -> Option<(u32, Role, Concept)> {
        let digits = cardinality_digits(self.input.terms(), cardinality.count)?;
        let filler = match cardinality.qualifier {
            Some(qualifier) => self.class(qualifier.filler())?,
            None => Concept::RESOURCE,
        };
        Some((
            digits.parse().ok()?,
            self.role(cardinality.property)?,
            filler,
        ))
    }

    pub(super) fn role(&self, term: Term) -> Option<Role> {
        role_of(self.owl, term)
    }

    pub(super) fn class(&self, term: Term) -> Option<Concept> {
        term.is_resource().then(|| self.classes.concept_of(term))
    }

    pub(super) fn class_list(&self, terms: &[Term]) -> Option<Vec<Concept>> {
        terms.iter().map(|&term| self.class(term)).collect()
    }

    fn not(&mut self, inner: Concept) -> Concept {
        match inner {
            Concept::THING | Concept::RESOURCE => Concept::NOTHING,
            Concept::NOTHING => Concept::THING,
            _ => self.classes.intern(Constructor::ComplementOf(inner)),
        }
    }

    fn some(&mut self, role: Role, filler: Concept) -> Concept {
        let is_always_met = filler.is_top()
            && matches!(
                role.property,
                owl::TOP_OBJECT_PROPERTY | owl::TOP_DATA_PROPERTY
            );
        if is_always_met {
            Concept::THING
        } else {
            self.classes
                .intern(Constructor::SomeValuesFrom(role, filler))
        }
    }

    fn all(&mut self, role: Role, filler: Concept) -> Concept {
        if filler.is_top() {
            Concept::THING
        } else {
            self.classes
                .intern(Constructor::AllValuesFrom(role, filler))
        }
    }

    fn min(&mut self, count: u32, role: Role, filler: Concept) -> Concept {
        match count {
            0 => Concept::THING,
            1 => self.some(role, filler),
            _ => self
                .classes
                .intern(Constructor::MinCardinality(count, role, filler)),
        }
    }

    fn max(&mut self, count: u32, role: Role, filler: Concept) -> Concept {
        let filler = if filler.is_top() || filler == Concept::named(rdfs::LITERAL) {
            Concept::RESOURCE
        } else {
            filler
        };
        if count > 0 {
            return self
                .classes
                .intern(Constructor::MaxCardinality(count, role, filler));
        }
        let others = self.not(filler);
        self.all(role, others)
    }
}
