//! Constructs and faults in the words of an author, who may know them by their RDF names alone.

use rdf_lsp_model::Triple;
use rdf_lsp_model::vocab::{owl, rdf, rdfs};

use super::{Profiles, Verdict};
use crate::{Constructor as C, Sort};

/// The plural of a construct.
pub(super) fn plural(constructor: C) -> String {
    let words = match constructor {
        C::ObjectInverseOf | C::InverseObjectProperties => "inverse properties",
        C::ObjectPropertyChain => "property chains",
        C::ObjectIntersectionOf => "intersections (`and`)",
        C::ObjectUnionOf | C::DisjointUnion => "unions (`or`)",
        C::ObjectComplementOf => "complements (`not`)",
        C::ObjectOneOf => "enumerations (`owl:oneOf`)",
        C::ObjectSomeValuesFrom | C::DataSomeValuesFrom => "existential restrictions (`some`)",
        C::ObjectAllValuesFrom | C::DataAllValuesFrom => "universal restrictions (`only`)",
        C::ObjectHasValue | C::DataHasValue => "restrictions to one value (`owl:hasValue`)",
        C::ObjectHasSelf => "self restrictions (`owl:hasSelf`)",
        C::ObjectMinCardinality | C::DataMinCardinality => "minimum cardinalities",
        C::ObjectMaxCardinality | C::DataMaxCardinality => "maximum cardinalities",
        C::ObjectExactCardinality | C::DataExactCardinality => "exact cardinalities",
        C::DataIntersectionOf => "intersections of datatypes",
        C::DataUnionOf => "unions of datatypes",
        C::DataComplementOf => "complements of datatypes",
        C::DataOneOf => "enumerations of literals",
        C::DatatypeRestriction => "facets of datatypes",
        C::DatatypeDefinition => "definitions of datatypes",
        C::DisjointClasses => "disjoint classes",
        C::DisjointObjectProperties | C::DisjointDataProperties => "disjoint properties",
        C::FunctionalObjectProperty => "functional object properties",
        C::FunctionalDataProperty => "functional data properties",
        C::InverseFunctionalObjectProperty => "inverse-functional properties",
        C::ReflexiveObjectProperty => "reflexive properties",
        C::IrreflexiveObjectProperty => "irreflexive properties",
        C::SymmetricObjectProperty => "symmetric properties",
        C::AsymmetricObjectProperty => "asymmetric properties",
        C::TransitiveObjectProperty => "transitive properties",
        C::HasKey => "keys",
        C::SameIndividual => "equalities (`owl:sameAs`)",
        C::DifferentIndividuals => "inequalities (`owl:differentFrom`)",
        C::NegativeObjectPropertyAssertion | C::NegativeDataPropertyAssertion => {
            "negative assertions"
        }
        C::SubAnnotationPropertyOf | C::AnnotationPropertyDomain | C::AnnotationPropertyRange => {
            "axioms about annotation properties"
        }
        C::DLSafeRule => "SWRL rules",
        _ => return format!("`{}` expressions", constructor.name()),
    };
    words.into()
}

pub(super) fn not_allowed(constructor: C) -> Verdict {
    Err(format!("{} are not allowed", plural(constructor)))
}

/// A kind of entity with its article, and the type that declares it.
pub(super) fn kind(sort: Sort) -> Option<(&'static str, &'static str)> {
    Some(match sort {
        Sort::Class => ("a class", "owl:Class"),
        Sort::Datatype => ("a datatype", "rdfs:Datatype"),
        Sort::ObjectProperty => ("an object property", "owl:ObjectProperty"),
        Sort::DataProperty => ("a data property", "owl:DatatypeProperty"),
        Sort::AnnotationProperty => ("an annotation property", "owl:AnnotationProperty"),
        Sort::NamedIndividual => ("an individual", "owl:NamedIndividual"),
        _ => return None,
    })
}

impl Profiles<'_> {
    /// `None` if a declaration in a missing import could make it right.
    pub(super) fn why_unmapped(
        &self,
        Triple {
            subject,
            predicate,
            object,
        }: Triple,
    ) -> Option<String> {
        let is = |sort| self.kinds.is_declared(predicate, sort);
        Some(match (predicate, object) {
            (rdf::TYPE, rdfs::CLASS) => "a class is declared as `owl:Class`; `rdfs:Class` alone is not enough".into(),
            (rdf::TYPE, rdf::PROPERTY) => {
                "a property is declared as an object, data or annotation property; `rdf:Property` is not enough".into()
            }
            (rdf::TYPE, owl::ONTOLOGY) => "a file has one ontology header".into(),
            (rdf::TYPE, owl::INVERSE_FUNCTIONAL_PROPERTY | owl::TRANSITIVE_PROPERTY | owl::SYMMETRIC_PROPERTY) => {
                format!("only an object property can be an {}", self.quoted(object))
            }
            (rdf::TYPE, _) if self.is_reserved(object) => {
                format!("{} is reserved, and is no class of OWL 2", self.quoted(object))
            }
            _ if is(Sort::ObjectProperty) && object.is_literal() => {
                format!("{} is an object property, and cannot have a literal as its value", self.quoted(predicate))
            }
            _ if is(Sort::DataProperty) && !object.is_literal() => {
                format!("{} is a data property, and must have a literal as its value", self.quoted(predicate))
            }
            _ if !self.is_complete => return None,
            _ if (subject.is_blank() || object.is_blank()) && self.is_reserved(predicate) => {
                "this blank node is no well-formed expression or axiom of OWL 2".into()
            }
            _ => format!("no axiom of OWL 2 joins terms of these kinds with {}", self.quoted(predicate)),
        })
    }
}
