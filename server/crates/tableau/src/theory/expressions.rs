//! Reads class expressions, data ranges and property expressions. `None` stands for what the calculus lacks.

use rdf_lsp_model::vocab::{owl, rdfs};
use rdf_lsp_model::{Term, xsd};
use rdf_lsp_owl::{Constructor as C, Expression, Sort};

use super::{Concept, DataLeaf, Leaf, Property, Role, Theory};

impl Theory<'_> {
    pub(super) fn concepts_of(&mut self, expressions: &[Expression]) -> Option<Vec<Concept>> {
        expressions.iter().map(|it| self.concept(it)).collect()
    }

    /// An individual or a literal stands for the concept of just that one.
    pub(super) fn concept(&mut self, expression: &Expression) -> Option<Concept> {
        let (constructor, arguments) = match expression {
            Expression::Term(sort, term) => return self.named(*sort, *term),
            Expression::Call(constructor, arguments) => (*constructor, &arguments[..]),
        };
        Some(match (constructor, arguments) {
            (C::ObjectIntersectionOf | C::DataIntersectionOf, _) => {
                let operands = self.concepts_of(arguments)?;
                self.concepts.and(operands)
            }
            (C::ObjectUnionOf | C::DataUnionOf | C::ObjectOneOf | C::DataOneOf, _) => {
                let operands = self.concepts_of(arguments)?;
                self.concepts.or(operands)
            }
            (C::ObjectComplementOf | C::DataComplementOf, [operand]) => {
                let operand = self.concept(operand)?;
                self.concepts.not(operand)
            }
            (
                C::ObjectSomeValuesFrom
                | C::DataSomeValuesFrom
                | C::ObjectHasValue
                | C::DataHasValue,
                [property, filler],
            ) => {
                let role = self.role(property)?;
                let filler = self.concept(filler)?;
                self.concepts.min(1, role, filler)
            }
            (C::ObjectAllValuesFrom | C::DataAllValuesFrom, [property, filler]) => {
                let role = self.role(property)?;
                let filler = self.concept(filler)?;
                self.concepts.all(role, filler)
            }
            (C::ObjectHasSelf, [property]) => {
                let role = self.role(property)?;
                self.concepts.leaf(Leaf::HasSelf(role))
            }
            (C::DatatypeRestriction, [datatype, facets @ ..]) => {
                self.restriction(datatype, facets)?
            }
            (
                _,
                [
                    Expression::Term(Sort::Cardinality, count),
                    property,
                    filler @ ..,
                ],
            ) => self.cardinality(constructor, *count, property, filler)?,
            _ => return None,
        })
    }

    pub(super) fn role(&mut self, expression: &Expression) -> Option<Role> {
        match expression {
            // OWL 2 DL allows it only as a superproperty.
            Expression::Term(_, owl::TOP_DATA_PROPERTY) => None,
            Expression::Term(sort, name) => Some(self.roles.named(Property {
                name: *name,
                is_data: *sort == Sort::DataProperty,
            })),
            Expression::Call(C::ObjectInverseOf, operands) => {
                Some(self.role(operands.first()?)?.inverse())
            }
            Expression::Call(..) => None,
        }
    }

    pub(super) fn individual(&mut self, expression: &Expression) -> Option<Term> {
        let term = expression.term()?;
        self.individuals.insert(term);
        Some(term)
    }

    fn named(&mut self, sort: Sort, term: Term) -> Option<Concept> {
        let leaf = match (sort, term) {
            (Sort::Class, owl::THING) | (Sort::Datatype, rdfs::LITERAL) => {
                return Some(Concept::TOP);
            }
            (Sort::Class, owl::NOTHING) => return Some(Concept::BOTTOM),
            (Sort::Class, _) => {
                self.classes.insert(term);
                Leaf::Class(term)
            }
            (Sort::NamedIndividual | Sort::AnonymousIndividual, _) => {
                return Some(self.nominal(term));
            }
            (Sort::Literal, _) => {
                let value = xsd::value(self.terms, term).ok()?;
                return Some(self.data(DataLeaf::Value(value)));
            }
            (Sort::Datatype, _) => return self.datatype(term),
            _ => return None,
        };
        Some(self.concepts.leaf(leaf))
    }

    fn data(&mut self, leaf: DataLeaf) -> Concept {
        self.concepts.leaf(Leaf::Data(Box::new(leaf)))
    }

    fn datatype(&mut self, datatype: Term) -> Option<Concept> {
        if let Some(definition) = self.datatypes.remove(&datatype) {
            let concept = self.concept(definition);
            self.datatypes.insert(datatype, definition);
            return concept;
        }
        Some(self.data(DataLeaf::Range {
            datatype,
            facets: Vec::new(),
        }))
    }

    fn restriction(&mut self, datatype: &Expression, pairs: &[Expression]) -> Option<Concept> {
        let datatype = datatype.term().filter(|&it| xsd::is_known(it))?;
        let facet = |pair: &[Expression]| {
            Some((
                pair[0].term()?,
                xsd::value(self.terms, pair[1].term()?).ok()?,
            ))
        };
        let facets = pairs.chunks_exact(2).map(facet).collect::<Option<_>>()?;
        Some(self.data(DataLeaf::Range { datatype, facets }))
    }

    fn cardinality(
        &mut self,
        constructor: C,
        count: Term,
        property: &Expression,
        filler: &[Expression],
    ) -> Option<Concept> {
        let count = self.terms.as_literal(count)?.lexical.parse().ok();
        // The complement of an upper bound needs one more.
        let count: u32 = count.filter(|&it| it < u32::MAX)?;
        let role = self.role(property)?;
        let filler = self.concepts_of(filler)?.pop().unwrap_or(Concept::TOP);
        let least = self.concepts.min(count, role, filler);
        let most = self.concepts.max(count, role, filler);
        Some(match constructor {
            C::ObjectMinCardinality | C::DataMinCardinality => least,
            C::ObjectMaxCardinality | C::DataMaxCardinality => most,
            _ => self.concepts.and([least, most]),
        })
    }
}
