//! Property expressions, data ranges and class expressions: tables 11 to 15 of the mapping.

use rdf_lsp_model::vocab::{owl, rdf, rdfs, xsd};
use rdf_lsp_model::{Term, Terms, Triple};
use smallvec::SmallVec;

use super::{MISSING, Reader, Source, Sourced};
use crate::{Cardinality, ClassExpression, DataRange, PropertyExpression, Qualifier};

/// The predicates of the main triples of expressions, in the order in which those of one node are given.
const MAIN_PREDICATES: [Term; 17] = [
    owl::INTERSECTION_OF,
    owl::UNION_OF,
    owl::COMPLEMENT_OF,
    owl::DATATYPE_COMPLEMENT_OF,
    owl::ONE_OF,
    owl::WITH_RESTRICTIONS,
    owl::ON_DATATYPE,
    owl::SOME_VALUES_FROM,
    owl::ALL_VALUES_FROM,
    owl::HAS_VALUE,
    owl::HAS_SELF,
    owl::CARDINALITY,
    owl::MIN_CARDINALITY,
    owl::MAX_CARDINALITY,
    owl::QUALIFIED_CARDINALITY,
    owl::MIN_QUALIFIED_CARDINALITY,
    owl::MAX_QUALIFIED_CARDINALITY,
];

/// What a node spells, to a caller that takes data ranges for classes as RDFS does. An intersection, a union and an
/// enumeration could be either, and are given as class expressions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Definition {
    Class(ClassExpression),
    Data(DataRange),
}

impl Definition {
    /// The operands that are classes or data ranges.
    pub fn subexpressions(&self) -> &[Term] {
        match self {
            Self::Class(expression) => expression.subexpressions(),
            Self::Data(range) => range.subranges(),
        }
    }
}

impl<'a> Reader<'a> {
    /// What the triples of `node` spell where a class stands. OWL 2 DL asks for just one, on a blank node.
    pub fn class_expressions(
        self,
        node: Term,
    ) -> impl Iterator<Item = Sourced<ClassExpression>> + use<'a> {
        self.read_each(node, move |main, source| {
            self.class_expression(main, source)
        })
    }

    /// What the triples of `node` spell where a data range stands.
    pub fn data_ranges(self, node: Term) -> impl Iterator<Item = Sourced<DataRange>> + use<'a> {
        self.read_each(node, move |main, source| self.data_range(main, source))
    }

    /// What the triples of `node` spell, of either sort.
    pub fn definitions(self, node: Term) -> impl Iterator<Item = Sourced<Definition>> + use<'a> {
        self.read_each(node, move |main, source| {
            match self.class_expression(main, source) {
                Some(expression) => Some(Definition::Class(expression)),
                None => self.data_range(main, source).map(Definition::Data),
            }
        })
    }

    /// The operands of the complete intersections that `node` spells. Nothing else of the node is read.
    pub fn intersection_operands(self, node: Term) -> Vec<Term> {
        self.operands(node, owl::INTERSECTION_OF)
    }

    /// Likewise for unions.
    pub fn union_operands(self, node: Term) -> Vec<Term> {
        self.operands(node, owl::UNION_OF)
    }

    fn operands(self, node: Term, predicate: Term) -> Vec<Term> {
        let mut operands = Vec::new();
        for head in self.graph.objects(node, predicate) {
            let mut source = Source::default();
            let items = self.list(head, &mut source);
            if !source.is_incomplete {
                operands.extend(items);
            }
        }
        operands
    }

    /// What `node` is where a property stands. Of several `owl:inverseOf`, one spells it and the others are axioms.
    pub fn property_expression(self, node: Term) -> Sourced<PropertyExpression> {
        let mut source = Source::default();
        let mut value = PropertyExpression::Property(node);
        let mut property = node;
        if node.is_blank() {
            let inverses = self.graph.objects(node, owl::INVERSE_OF);
            let names_first = |a: &Term, b: &Term| {
                b.is_iri()
                    .cmp(&a.is_iri())
                    .then_with(|| self.terms.compare(*a, *b))
            };
            let Some(inverse) = inverses.min_by(names_first) else {
                return Sourced { value, source };
            };
            source
                .triples
                .push(Triple::new(node, owl::INVERSE_OF, inverse));
            value = PropertyExpression::ObjectInverseOf(inverse);
            property = inverse;
        }
        source.is_incomplete = !property.is_iri();
        Sourced { value, source }
    }

    fn read_each<T, F: Fn(Triple, &mut Source) -> Option<T>>(
        self,
        node: Term,
        read: F,
    ) -> impl Iterator<Item = Sourced<T>> + use<T, F> {
        let rank = |triple: &Triple| {
            MAIN_PREDICATES
                .iter()
                .position(|&it| it == triple.predicate)
        };
        let triples = self.graph.with_subject(node);
        let mut mains: SmallVec<[Triple; 2]> = triples.filter(|it| rank(it).is_some()).collect();
        mains.sort_by(|a, b| {
            rank(a)
                .cmp(&rank(b))
                .then_with(|| self.terms.compare(a.object, b.object))
        });
        mains.into_iter().filter_map(move |main| {
            let mut source = Source::of(main);
            let value = read(main, &mut source)?;
            Some(Sourced { value, source })
        })
    }

    /// Tables 13 and 15.
    pub(super) fn class_expression(
        self,
        main: Triple,
        source: &mut Source,
    ) -> Option<ClassExpression> {
        let expression = match main.predicate {
            owl::INTERSECTION_OF => {
                ClassExpression::ObjectIntersectionOf(self.list(main.object, source))
            }
            owl::UNION_OF => ClassExpression::ObjectUnionOf(self.list(main.object, source)),
            owl::ONE_OF => ClassExpression::ObjectOneOf(self.list(main.object, source)),
            owl::COMPLEMENT_OF => ClassExpression::ObjectComplementOf(main.object),
            owl::DATATYPE_COMPLEMENT_OF | owl::WITH_RESTRICTIONS | owl::ON_DATATYPE => return None,
            _ => return Some(self.restriction(main, source)),
        };
        if main.subject.is_blank() && !self.has_type(main.subject, owl::CLASS, source) {
            self.has_type(main.subject, rdfs::CLASS, source);
            source
                .deviation
                .get_or_insert("a class expression must have the type `owl:Class`");
        }
        Some(expression)
    }

    fn restriction(self, main: Triple, source: &mut Source) -> ClassExpression {
        let node = main.subject;
        let value = main.object;
        if !self.has_type(node, owl::RESTRICTION, source) {
            self.has_type(node, owl::CLASS, source);
            source.deviation = Some("a restriction must have the type `owl:Restriction`");
        }
        let property = match (
            self.optional(node, &[owl::ON_PROPERTY], source),
            main.predicate,
        ) {
            (Some(triple), _) => triple.object,
            (None, owl::SOME_VALUES_FROM) => {
                let properties = self.required_list(node, owl::ON_PROPERTIES, source);
                return ClassExpression::NarySomeValuesFrom {
                    properties,
                    range: value,
                };
            }
            (None, owl::ALL_VALUES_FROM) => {
                let properties = self.required_list(node, owl::ON_PROPERTIES, source);
                return ClassExpression::NaryAllValuesFrom {
                    properties,
                    range: value,
                };
            }
            (None, _) => source.missing(),
        };
        match main.predicate {
            owl::SOME_VALUES_FROM => ClassExpression::SomeValuesFrom {
                property,
                filler: value,
            },
            owl::ALL_VALUES_FROM => ClassExpression::AllValuesFrom {
                property,
                filler: value,
            },
            owl::HAS_VALUE => ClassExpression::HasValue { property, value },
            owl::HAS_SELF => {
                let literal = self.terms.as_literal(value);
                source.is_incomplete |=
                    !literal.is_some_and(|it| matches!(it.lexical.trim(), "true" | "1"));
                ClassExpression::ObjectHasSelf { property }
            }
            owl::MIN_CARDINALITY | owl::MIN_QUALIFIED_CARDINALITY => {
                ClassExpression::MinCardinality(self.cardinality(main, property, source))
            }
            owl::MAX_CARDINALITY | owl::MAX_QUALIFIED_CARDINALITY => {
                ClassExpression::MaxCardinality(self.cardinality(main, property, source))
            }
            _ => ClassExpression::ExactCardinality(self.cardinality(main, property, source)),
        }
    }

    fn cardinality(self, main: Triple, property: Term, source: &mut Source) -> Cardinality {
        let count = main.object;
        source.is_incomplete |= cardinality_digits(self.terms, count).is_none();
        let literal = self.terms.as_literal(count);
        if literal.is_some_and(|it| it.datatype == xsd::STRING || it.language.is_some()) {
            source.deviation = Some("a cardinality must be a number, not a string");
        }
        let qualifier = self.optional(main.subject, &[owl::ON_CLASS, owl::ON_DATA_RANGE], source);
        let is_plain = matches!(
            main.predicate,
            owl::CARDINALITY | owl::MIN_CARDINALITY | owl::MAX_CARDINALITY
        );
        match (is_plain, qualifier) {
            // The mapping has no such pattern. The author meant the qualified form, and the OWL API reads it so.
            (true, Some(_)) => {
                source.deviation = Some(
                    "a cardinality with `owl:onClass` or `owl:onDataRange` must be a qualified one",
                );
            }
            (false, None) => source.is_incomplete = true,
            _ => {}
        }
        let qualifier = qualifier.map(|triple| match triple.predicate {
            owl::ON_CLASS => Qualifier::Class(triple.object),
            _ => Qualifier::DataRange(triple.object),
        });
        Cardinality {
            count,
            property,
            qualifier,
        }
    }

    /// Tables 12 and 14.
    fn data_range(self, main: Triple, source: &mut Source) -> Option<DataRange> {
        let node = main.subject;
        let range = match main.predicate {
            owl::INTERSECTION_OF => {
                DataRange::DataIntersectionOf(self.list(main.object, source)[..].into())
            }
            owl::UNION_OF => DataRange::DataUnionOf(self.list(main.object, source)[..].into()),
            owl::ONE_OF => DataRange::DataOneOf(self.list(main.object, source)),
            owl::DATATYPE_COMPLEMENT_OF => DataRange::DataComplementOf(main.object),
            owl::WITH_RESTRICTIONS => DataRange::DatatypeRestriction {
                datatype: self.required(node, &[owl::ON_DATATYPE], source),
                facets: self.facets(main.object, source).into(),
            },
            owl::ON_DATATYPE if self.graph.object(node, owl::WITH_RESTRICTIONS).is_none() => {
                DataRange::DatatypeRestriction {
                    datatype: main.object,
                    facets: [(source.missing(), MISSING)].into(),
                }
            }
            _ => return None,
        };
        let is_datatype = self.has_type(node, rdfs::DATATYPE, source);
        let is_data_range = self.has_type(node, owl::DATA_RANGE, source);
        if !is_datatype && !is_data_range {
            source
                .deviation
                .get_or_insert("a data range must have the type `rdfs:Datatype`");
        }
        Some(range)
    }

    /// An item of the list that has no facet is given as the limit of a [`MISSING`] one.
    fn facets(self, list: Term, source: &mut Source) -> Vec<(Term, Term)> {
        let mut facets = Vec::new();
        for item in self.list(list, source) {
            let mut triples: SmallVec<[Triple; 2]> = self.graph.with_subject(item).collect();
            // An only triple is meant as a facet, even if XSD has none of that name.
            if triples.len() > 1 {
                source.deviation = Some("a facet must be the only statement about its node");
                triples.retain(|triple| is_facet(triple.predicate));
                triples.sort_by(|&a, &b| self.terms.compare_triples(a, b));
            }
            if triples.is_empty() {
                facets.push((source.missing(), item));
            }
            facets.extend(
                triples
                    .iter()
                    .map(|triple| (triple.predicate, triple.object)),
            );
            source.triples.extend(triples);
        }
        facets
    }
}

/// Whether XSD or RDF has a facet of this name.
pub fn is_facet(predicate: Term) -> bool {
    matches!(
        predicate,
        xsd::LENGTH
            | xsd::MIN_LENGTH
            | xsd::MAX_LENGTH
            | xsd::PATTERN
            | xsd::MIN_INCLUSIVE
            | xsd::MAX_INCLUSIVE
            | xsd::MIN_EXCLUSIVE
            | xsd::MAX_EXCLUSIVE
            | xsd::TOTAL_DIGITS
            | xsd::FRACTION_DIGITS
            | rdf::LANG_RANGE
    )
}

/// The digits of a literal that is a whole number, zero or more.
pub fn cardinality_digits(terms: &Terms, term: Term) -> Option<&str> {
    let lexical = terms.as_literal(term)?.lexical.trim();
    let whole = lexical
        .split_once('.')
        .filter(|(_, rest)| rest.bytes().all(|it| it == b'0'));
    let signed = whole.map_or(lexical, |(whole, _)| whole);
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    if digits.is_empty() || !digits.bytes().all(|it| it.is_ascii_digit()) {
        return None;
    }
    match digits.trim_start_matches('0') {
        "" => Some("0"),
        digits => (!signed.starts_with('-')).then_some(digits),
    }
}
