//! Entities, class expressions and data ranges: tables 11 to 15 of the mapping.

use rdf_lsp_model::vocab::{owl, rdf, rdfs, swrl, xsd};
use rdf_lsp_model::{Term, Triple};

use super::{MOST_LEVELS, Reader};
use crate::faults::cardinality_digits;
use crate::{Constructor as C, Expression, Sort};

impl Reader<'_> {
    /// `term` as what stands at a place of this sort.
    pub(super) fn read(&mut self, sort: Sort, term: Term) -> Option<Expression> {
        self.parts_left = self.parts_left.checked_sub(1)?;
        if sort.includes(Sort::Variable) && self.take_type(term, swrl::VARIABLE) {
            return self.call(C::Variable, &[term]);
        }
        if sort == Sort::Cardinality {
            let digits = cardinality_digits(self.terms, term)?;
            if self
                .terms
                .as_literal(term)
                .is_some_and(|it| it.datatype == xsd::STRING || it.language.is_some())
            {
                self.laxity = Some("a cardinality must be a number, not a string");
            }
            return Some(Expression::Term(
                sort,
                self.terms.typed(digits, xsd::NON_NEGATIVE_INTEGER),
            ));
        }
        if term.is_iri() {
            return sort
                .of_iri()
                .filter(|&sort| self.kinds.may_be(term, sort))
                .map(|sort| Expression::Term(sort, term));
        }
        if !term.is_blank() {
            return (term.is_literal() && sort.includes(Sort::Literal))
                .then_some(Expression::Term(Sort::Literal, term));
        }
        match sort {
            Sort::ClassExpression => self.nested(term, Self::class_expression),
            Sort::DataRange => self.nested(term, Self::data_range),
            Sort::ObjectPropertyExpression | Sort::SubObjectPropertyExpression => {
                let property = self.inverted_property(term)?;
                self.used.push(Triple::new(term, owl::INVERSE_OF, property));
                self.call(C::ObjectInverseOf, &[property])
            }
            _ => (sort.includes(Sort::AnonymousIndividual) && !self.is_structure(term))
                .then_some(Expression::Term(Sort::AnonymousIndividual, term)),
        }
    }

    /// The property whose inverse a blank node is. Any other `owl:inverseOf` of the node is an axiom.
    pub(super) fn inverted_property(&self, node: Term) -> Option<Term> {
        self.graph
            .objects(node, owl::INVERSE_OF)
            .filter(|it| it.is_iri())
            .min_by(|&a, &b| self.terms.compare(a, b))
    }

    /// Reads what a blank node holds, unless it holds itself.
    pub(super) fn nested<T>(
        &mut self,
        node: Term,
        read: impl FnOnce(&mut Self, Term) -> Option<T>,
    ) -> Option<T> {
        if self.open.len() == MOST_LEVELS || !self.open.insert(node) {
            return None;
        }
        let result = read(self, node);
        self.open.remove(&node);
        result
    }

    /// The intersection, union, complement or enumeration of `value`.
    pub(super) fn class_operation(&mut self, predicate: Term, value: Term) -> Option<Expression> {
        let (constructor, when_empty) = match predicate {
            owl::COMPLEMENT_OF => return self.call(C::ObjectComplementOf, &[value]),
            owl::INTERSECTION_OF => (C::ObjectIntersectionOf, owl::THING),
            owl::UNION_OF => (C::ObjectUnionOf, owl::NOTHING),
            _ => (C::ObjectOneOf, owl::NOTHING),
        };
        match self.list(value)?[..] {
            [] => Some(Expression::Term(Sort::Class, when_empty)),
            [only] if constructor != C::ObjectOneOf => self.read(Sort::ClassExpression, only),
            ref items => self.call(constructor, items),
        }
    }

    fn class_expression(&mut self, node: Term) -> Option<Expression> {
        if self.kinds.is_data_range(self.graph, node) {
            return None;
        }
        for predicate in [
            owl::INTERSECTION_OF,
            owl::UNION_OF,
            owl::COMPLEMENT_OF,
            owl::ONE_OF,
        ] {
            if let Some(value) = self.take(node, predicate) {
                if !self.take_type(node, owl::CLASS) {
                    self.take_type(node, rdfs::CLASS);
                    self.laxity = Some("a class expression must have the type `owl:Class`");
                }
                return self.class_operation(predicate, value);
            }
        }
        if !self.take_type(node, owl::RESTRICTION) {
            self.take_type(node, owl::CLASS);
            self.laxity = Some("a restriction must have the type `owl:Restriction`");
        }
        self.restriction(node)
    }

    fn restriction(&mut self, node: Term) -> Option<Expression> {
        let mut terms = match self.take(node, owl::ON_PROPERTY) {
            Some(property) => vec![property],
            None => self.take_list(node, owl::ON_PROPERTIES)?,
        };
        for (predicate, constructors) in [
            (
                owl::SOME_VALUES_FROM,
                [C::ObjectSomeValuesFrom, C::DataSomeValuesFrom],
            ),
            (
                owl::ALL_VALUES_FROM,
                [C::ObjectAllValuesFrom, C::DataAllValuesFrom],
            ),
            (owl::HAS_VALUE, [C::ObjectHasValue, C::DataHasValue]),
        ] {
            if let Some(filler) = self.take(node, predicate) {
                terms.push(filler);
                return self.any_call(&constructors, &terms);
            }
        }
        if let Some(value) = self.take(node, owl::HAS_SELF) {
            self.terms
                .as_literal(value)
                .filter(|literal| matches!(literal.lexical, "true" | "1"))?;
            return self.call(C::ObjectHasSelf, &terms);
        }
        let [property] = terms[..] else { return None };
        for (constructors, [plain, qualified]) in C::CARDINALITIES {
            if let Some(count) = self.take(node, plain) {
                return self.any_call(&constructors, &[count, property]);
            }
            if let Some(count) = self.take(node, qualified) {
                let mut forms = constructors
                    .into_iter()
                    .zip([owl::ON_CLASS, owl::ON_DATA_RANGE]);
                let (constructor, filler) = forms
                    .find_map(|(form, qualifier)| Some((form, self.take(node, qualifier)?)))?;
                return self.call(constructor, &[count, property, filler]);
            }
        }
        None
    }

    fn data_range(&mut self, node: Term) -> Option<Expression> {
        if !(self.take_type(node, rdfs::DATATYPE) | self.take_type(node, owl::DATA_RANGE)) {
            self.laxity = Some("a data range must have the type `rdfs:Datatype`");
        }
        if let Some(inner) = self.take(node, owl::DATATYPE_COMPLEMENT_OF) {
            return self.call(C::DataComplementOf, &[inner]);
        }
        for (predicate, constructor) in [
            (owl::INTERSECTION_OF, C::DataIntersectionOf),
            (owl::UNION_OF, C::DataUnionOf),
            (owl::ONE_OF, C::DataOneOf),
        ] {
            let Some(list) = self.take(node, predicate) else {
                continue;
            };
            return match (constructor, &self.list(list)?[..]) {
                (C::DataOneOf, []) => self.call(C::DataComplementOf, &[rdfs::LITERAL]),
                (C::DataIntersectionOf | C::DataUnionOf, &[only]) => {
                    self.laxity =
                        Some("a union or intersection of data ranges must have two members");
                    self.read(Sort::DataRange, only)
                }
                (_, items) => self.call(constructor, items),
            };
        }
        let mut terms = vec![self.take(node, owl::ON_DATATYPE)?];
        for holder in self.take_list(node, owl::WITH_RESTRICTIONS)? {
            let mut facets = self.graph.with_subject(holder);
            let facet = facets.next().filter(|_| facets.next().is_none())?;
            self.used.push(facet);
            terms.extend([facet.predicate, facet.object]);
        }
        self.call(C::DatatypeRestriction, &terms)
    }

    /// Whether a blank node is part of an expression, a list or an axiom, and so no individual.
    fn is_structure(&self, node: Term) -> bool {
        const MARKS: [Term; 9] = [
            rdf::FIRST,
            owl::ON_PROPERTY,
            owl::INTERSECTION_OF,
            owl::UNION_OF,
            owl::COMPLEMENT_OF,
            owl::ONE_OF,
            owl::INVERSE_OF,
            owl::ON_DATATYPE,
            owl::ANNOTATED_SOURCE,
        ];
        let is_structural =
            |class| class != owl::NAMED_INDIVIDUAL && self.is_reserved(class, Sort::Class);
        MARKS
            .iter()
            .any(|&mark| self.graph.object(node, mark).is_some())
            || self.graph.objects(node, rdf::TYPE).any(is_structural)
    }
}
