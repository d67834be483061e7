//! The constructor and arguments of each class expression and data range, unfolded to the names.

use rdf_lsp_model::vocab::{owl, rdf, rdfs, swrl, xsd};
use rdf_lsp_model::{Term, Triple};

use super::{Builder, MOST_LEVELS};
use crate::{
    Cardinality, ClassExpression, Constructor as C, DataRange, Expression, PropertyExpression,
    Qualifier, Sort, Sourced, cardinality_digits,
};

impl Builder<'_> {
    /// `term` as what stands at a place of this sort.
    pub(super) fn argument(&mut self, sort: Sort, term: Term) -> Option<Expression> {
        self.parts_left = self.parts_left.checked_sub(1)?;
        if sort.includes(Sort::Variable) && self.graph.has(term, rdf::TYPE, swrl::VARIABLE) {
            self.used.push(Triple::new(term, rdf::TYPE, swrl::VARIABLE));
            return self.call(C::Variable, &[term]);
        }
        if sort == Sort::Cardinality {
            let digits = cardinality_digits(self.terms, term)?;
            return Some(Expression::Term(
                sort,
                self.terms.typed(digits, xsd::NON_NEGATIVE_INTEGER),
            ));
        }
        if term.is_iri() {
            let sort = sort
                .of_iri()
                .filter(|&sort| self.kinds.may_be(term, sort))?;
            return Some(Expression::Term(sort, term));
        }
        if !term.is_blank() {
            return (term.is_literal() && sort.includes(Sort::Literal))
                .then_some(Expression::Term(Sort::Literal, term));
        }
        match sort {
            Sort::ClassExpression if self.kinds.is_data_range(self.graph, term) => None,
            Sort::ClassExpression => self.nested(term, |builder, node| {
                let expression =
                    builder.first_unambiguous(builder.reader.class_expressions(node))?;
                let expression = builder.take(&expression)?;
                builder.class_expression(expression)
            }),
            Sort::DataRange => self.nested(term, |builder, node| {
                let range = builder.first_unambiguous(builder.reader.data_ranges(node))?;
                let range = builder.take(&range)?;
                builder.data_range(range)
            }),
            Sort::ObjectPropertyExpression | Sort::SubObjectPropertyExpression => {
                match *self.take(&self.reader.property_expression(term))? {
                    PropertyExpression::ObjectInverseOf(property) => {
                        self.call(C::ObjectInverseOf, &[property])
                    }
                    PropertyExpression::Property(_) => None,
                }
            }
            _ => (sort.includes(Sort::AnonymousIndividual) && !self.is_structure(term))
                .then_some(Expression::Term(Sort::AnonymousIndividual, term)),
        }
    }

    /// Of the expressions of a node, the first whose main predicate has one value. The others stay unmapped.
    fn first_unambiguous<T>(
        &mut self,
        expressions: impl Iterator<Item = Sourced<T>>,
    ) -> Option<Sourced<T>> {
        for expression in expressions {
            let main = expression.triples()[0];
            if self
                .graph
                .objects(main.subject, main.predicate)
                .nth(1)
                .is_none()
            {
                return Some(expression);
            }
            self.spend(expression.triples().len())?;
        }
        None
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

    pub(super) fn class_expression(&mut self, expression: &ClassExpression) -> Option<Expression> {
        use ClassExpression as E;
        const SOME: [C; 2] = [C::ObjectSomeValuesFrom, C::DataSomeValuesFrom];
        const ALL: [C; 2] = [C::ObjectAllValuesFrom, C::DataAllValuesFrom];
        match *expression {
            E::ObjectIntersectionOf(ref classes) => {
                self.junction(C::ObjectIntersectionOf, classes, owl::THING)
            }
            E::ObjectUnionOf(ref classes) => self.junction(C::ObjectUnionOf, classes, owl::NOTHING),
            E::ObjectComplementOf(class) => self.call(C::ObjectComplementOf, &[class]),
            E::ObjectOneOf(ref members) if members.is_empty() => {
                Some(Expression::Term(Sort::Class, owl::NOTHING))
            }
            E::ObjectOneOf(ref members) => self.call(C::ObjectOneOf, members),
            E::SomeValuesFrom { property, filler } => self.any_call(&SOME, &[property, filler]),
            E::AllValuesFrom { property, filler } => self.any_call(&ALL, &[property, filler]),
            E::NarySomeValuesFrom {
                ref properties,
                range,
            } => self.any_call(&SOME, &[&properties[..], &[range]].concat()),
            E::NaryAllValuesFrom {
                ref properties,
                range,
            } => self.any_call(&ALL, &[&properties[..], &[range]].concat()),
            E::HasValue { property, value } => {
                self.any_call(&[C::ObjectHasValue, C::DataHasValue], &[property, value])
            }
            E::ObjectHasSelf { property } => self.call(C::ObjectHasSelf, &[property]),
            E::MinCardinality(it) => {
                self.cardinality(C::ObjectMinCardinality, C::DataMinCardinality, it)
            }
            E::MaxCardinality(it) => {
                self.cardinality(C::ObjectMaxCardinality, C::DataMaxCardinality, it)
            }
            E::ExactCardinality(it) => {
                self.cardinality(C::ObjectExactCardinality, C::DataExactCardinality, it)
            }
        }
    }

    /// An intersection or a union. OWL 1 let it have fewer than two operands.
    fn junction(
        &mut self,
        constructor: C,
        classes: &[Term],
        when_empty: Term,
    ) -> Option<Expression> {
        match *classes {
            [] => Some(Expression::Term(Sort::Class, when_empty)),
            [only] => self.argument(Sort::ClassExpression, only),
            _ => self.call(constructor, classes),
        }
    }

    fn cardinality(&mut self, object: C, data: C, cardinality: Cardinality) -> Option<Expression> {
        let Cardinality {
            count,
            property,
            qualifier,
        } = cardinality;
        match qualifier {
            None => self.any_call(&[object, data], &[count, property]),
            Some(Qualifier::Class(class)) => self.call(object, &[count, property, class]),
            Some(Qualifier::DataRange(range)) => self.call(data, &[count, property, range]),
        }
    }

    fn data_range(&mut self, range: &DataRange) -> Option<Expression> {
        match range {
            DataRange::Datatype(datatype) => self.argument(Sort::Datatype, *datatype),
            DataRange::DataIntersectionOf(ranges) | DataRange::DataUnionOf(ranges)
                if ranges.len() == 1 =>
            {
                self.deviation =
                    Some("a union or intersection of data ranges must have two members");
                self.argument(Sort::DataRange, ranges[0])
            }
            DataRange::DataIntersectionOf(ranges) => self.call(C::DataIntersectionOf, ranges),
            DataRange::DataUnionOf(ranges) => self.call(C::DataUnionOf, ranges),
            DataRange::DataComplementOf(range) => self.call(C::DataComplementOf, &[*range]),
            DataRange::DataOneOf(members) if members.is_empty() => {
                self.call(C::DataComplementOf, &[rdfs::LITERAL])
            }
            DataRange::DataOneOf(members) => self.call(C::DataOneOf, members),
            DataRange::DatatypeRestriction { datatype, facets } => {
                let mut terms = vec![*datatype];
                terms.extend(facets.iter().flat_map(|&(facet, limit)| [facet, limit]));
                self.call(C::DatatypeRestriction, &terms)
            }
        }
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
