//! Class expressions and data ranges.

use rdf_lsp_model::vocab::{owl, rdfs};
use rdf_lsp_model::xsd::{self, Value};
use rdf_lsp_model::{Term, Triple};
use smallvec::SmallVec;

use super::{Reader, is_facet, role_of};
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
        let parts = self.parts_of(term);
        if depth > GREATEST_HEIGHT && !parts.is_empty() {
            return None;
        }
        let mut height = 0;
        for part in parts {
            height = height.max(self.spell(part, depth + 1)? + 1);
        }
        if height > GREATEST_HEIGHT {
            return None;
        }
        let concept = match self.expressions_at(term)[..] {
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
        let triples: SmallVec<[Triple; 8]> = self
            .input
            .told()
            .with_subject(term)
            .filter(|triple| super::is_structural(triple.predicate))
            .collect();
        triples
            .iter()
            .filter_map(|&triple| Some((self.expression(triple, &triples)?, triple)))
            .collect()
    }

    pub fn has_value(&mut self, role: Role, value: Term) -> Concept {
        let one = self.classes.one(value);
        self.classes.intern(Constructor::SomeValuesFrom(role, one))
    }

    /// The blank nodes that stand as classes in the expressions at `term`.
    fn parts_of(&self, term: Term) -> SmallVec<[Term; 4]> {
        let mut parts = SmallVec::new();
        for Triple {
            predicate, object, ..
        } in self.input.told().with_subject(term)
        {
            match predicate {
                owl::INTERSECTION_OF | owl::UNION_OF => {
                    parts.extend(self.input.told().list(object).unwrap_or_default())
                }
                owl::COMPLEMENT_OF | owl::DATATYPE_COMPLEMENT_OF | owl::ON_DATATYPE => {
                    parts.push(object)
                }
                owl::SOME_VALUES_FROM
                | owl::ALL_VALUES_FROM
                | owl::ON_CLASS
                | owl::ON_DATA_RANGE => parts.push(object),
                _ => {}
            }
        }
        parts.retain(|part: &mut Term| part.is_blank());
        parts
    }

    fn expression(
        &mut self,
        Triple {
            predicate, object, ..
        }: Triple,
        siblings: &[Triple],
    ) -> Option<Concept> {
        let only = |predicates: &[Term]| only_value(siblings, predicates);
        match predicate {
            owl::INTERSECTION_OF => {
                return self
                    .class_list(object)
                    .map(|operands| self.classes.and(operands));
            }
            owl::UNION_OF => {
                return self
                    .class_list(object)
                    .map(|operands| self.classes.or(operands));
            }
            owl::ONE_OF => {
                let ones = self
                    .input
                    .told()
                    .list(object)?
                    .into_iter()
                    .map(|item| self.classes.one(item))
                    .collect();
                return Some(self.classes.or(ones));
            }
            owl::COMPLEMENT_OF | owl::DATATYPE_COMPLEMENT_OF => {
                return self.class(object).map(|inner| self.not(inner));
            }
            owl::WITH_RESTRICTIONS => return self.facets(only(&[owl::ON_DATATYPE])?, object),
            _ => {}
        }
        let role = role_of(self.input.told(), only(&[owl::ON_PROPERTY])?)?;
        let qualifier = || only(&[owl::ON_CLASS, owl::ON_DATA_RANGE]);
        let is_qualified = siblings
            .iter()
            .any(|triple| matches!(triple.predicate, owl::ON_CLASS | owl::ON_DATA_RANGE));
        let filler = match predicate {
            owl::SOME_VALUES_FROM => {
                return self.class(object).map(|filler| self.some(role, filler));
            }
            owl::ALL_VALUES_FROM => return self.class(object).map(|filler| self.all(role, filler)),
            owl::HAS_VALUE => return Some(self.has_value(role, object)),
            owl::HAS_SELF => {
                let is_true = matches!(
                    self.input.terms().as_literal(object)?.lexical.trim(),
                    "true" | "1"
                );
                return is_true.then(|| self.classes.intern(Constructor::HasSelf(role)));
            }
            // With a qualifier, the author meant the qualified form, which says less.
            owl::CARDINALITY | owl::MIN_CARDINALITY | owl::MAX_CARDINALITY if !is_qualified => {
                Concept::RESOURCE
            }
            owl::QUALIFIED_CARDINALITY
            | owl::MIN_QUALIFIED_CARDINALITY
            | owl::MAX_QUALIFIED_CARDINALITY => self.class(qualifier()?)?,
            _ => return None,
        };
        let count = self.count(object)?;
        Some(match predicate {
            owl::MIN_CARDINALITY | owl::MIN_QUALIFIED_CARDINALITY => self.min(count, role, filler),
            owl::MAX_CARDINALITY | owl::MAX_QUALIFIED_CARDINALITY => self.max(count, role, filler),
            _ => {
                let bounds = vec![self.min(count, role, filler), self.max(count, role, filler)];
                self.classes.and(bounds)
            }
        })
    }

    fn class(&self, term: Term) -> Option<Concept> {
        term.is_resource().then(|| self.classes.concept_of(term))
    }

    pub(super) fn class_list(&self, head: Term) -> Option<Vec<Concept>> {
        self.input
            .told()
            .list(head)?
            .into_iter()
            .map(|item| self.class(item))
            .collect()
    }

    fn count(&self, literal: Term) -> Option<u32> {
        let lexical = self.input.terms().as_literal(literal)?.lexical.trim();
        let value: Value = xsd::parse(lexical, rdf_lsp_model::vocab::xsd::DECIMAL).ok()?;
        value.to_count()?.try_into().ok()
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

    fn facets(&mut self, datatype: Term, head: Term) -> Option<Concept> {
        let mut facets = Vec::new();
        for item in self.input.told().list(head)? {
            let before = facets.len();
            let stated = self
                .input
                .told()
                .with_subject(item)
                .filter(|triple| is_facet(triple.predicate));
            facets.extend(stated.map(|triple| (triple.predicate, triple.object)));
            if facets.len() == before {
                return None;
            }
        }
        Some(self.classes.intern(Constructor::DatatypeRestriction(
            self.class(datatype)?,
            sorted(facets).into(),
        )))
    }
}

/// The object of the one triple with any of these predicates.
pub fn only_value(triples: &[Triple], predicates: &[Term]) -> Option<Term> {
    let mut values = triples
        .iter()
        .filter(|triple| predicates.contains(&triple.predicate));
    values
        .next()
        .filter(|_| values.next().is_none())
        .map(|triple| triple.object)
}
