//! Constants for the terms that the code itself speaks of. Every [`Terms`](crate::Terms) starts with them.

use crate::{Term, TermKind};

macro_rules! vocabularies {
    ($($module:ident $namespace:literal { $($constant:ident $local:literal)* })*) => {
        pub const IRIS: &[&str] = &[$($(concat!($namespace, $local),)*)*];

        #[allow(non_camel_case_types)]
        enum Vocabulary { $($module),* }

        const SIZES: &[usize] = &[$([$($local),*].len()),*];

        $(pub mod $module {
            use super::{Term, Vocabulary, constant};

            pub const NAMESPACE: &str = $namespace;

            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Position { $($constant),* }

            $(pub const $constant: Term = constant(Vocabulary::$module as usize, Position::$constant as usize);)*
        })*
    };
}

const fn constant(mut vocabulary: usize, mut index: usize) -> Term {
    while vocabulary > 0 {
        vocabulary -= 1;
        index += SIZES[vocabulary];
    }
    Term::new(TermKind::Iri, index as u32)
}

/// The IRI of a constant.
pub fn iri_of(term: Term) -> Option<&'static str> {
    IRIS.get(term.index() as usize)
        .copied()
        .filter(|_| term.is_iri())
}

/// Whether the term is one that RDF, RDFS, XSD or OWL defines.
#[inline]
pub fn is_built_in(term: Term) -> bool {
    term <= owl::WITH_RESTRICTIONS
}

/// Whether `iri` is in the namespace of RDF, RDFS, XSD or OWL.
pub fn is_reserved(iri: &str) -> bool {
    [
        rdf::NAMESPACE,
        rdfs::NAMESPACE,
        xsd::NAMESPACE,
        owl::NAMESPACE,
    ]
    .iter()
    .any(|start| iri.starts_with(start))
}

vocabularies! {
    rdf "http://www.w3.org/1999/02/22-rdf-syntax-ns#" {
        TYPE "type" FIRST "first" REST "rest" NIL "nil" SUBJECT "subject" PREDICATE "predicate" OBJECT "object"
        VALUE "value" REIFIES "reifies" LANGUAGE "language" DIRECTION "direction" LANG_RANGE "langRange" MEMBER_1 "_1"
        PROPERTY "Property" STATEMENT "Statement" LIST "List" BAG "Bag" SEQ "Seq" ALT "Alt" LANG_STRING "langString"
        DIR_LANG_STRING "dirLangString" PLAIN_LITERAL "PlainLiteral" XML_LITERAL "XMLLiteral" HTML "HTML" JSON "JSON"
        COMPOUND_LITERAL "CompoundLiteral"
    }
    rdfs "http://www.w3.org/2000/01/rdf-schema#" {
        SUB_CLASS_OF "subClassOf" SUB_PROPERTY_OF "subPropertyOf" DOMAIN "domain" RANGE "range" LABEL "label"
        COMMENT "comment" MEMBER "member" SEE_ALSO "seeAlso" IS_DEFINED_BY "isDefinedBy" RESOURCE "Resource"
        CLASS "Class" LITERAL "Literal" DATATYPE "Datatype" CONTAINER "Container"
        CONTAINER_MEMBERSHIP_PROPERTY "ContainerMembershipProperty" PROPOSITION "Proposition"
    }
    xsd "http://www.w3.org/2001/XMLSchema#" {
        STRING "string" BOOLEAN "boolean" DECIMAL "decimal" INTEGER "integer" DOUBLE "double" FLOAT "float"
        DATE "date" TIME "time" DATE_TIME "dateTime" DATE_TIME_STAMP "dateTimeStamp" G_YEAR "gYear" G_MONTH "gMonth"
        G_DAY "gDay" G_YEAR_MONTH "gYearMonth" G_MONTH_DAY "gMonthDay" DURATION "duration"
        YEAR_MONTH_DURATION "yearMonthDuration" DAY_TIME_DURATION "dayTimeDuration" BYTE "byte" SHORT "short"
        INT "int" LONG "long" UNSIGNED_BYTE "unsignedByte" UNSIGNED_SHORT "unsignedShort" UNSIGNED_INT "unsignedInt"
        UNSIGNED_LONG "unsignedLong" POSITIVE_INTEGER "positiveInteger" NON_NEGATIVE_INTEGER "nonNegativeInteger"
        NEGATIVE_INTEGER "negativeInteger" NON_POSITIVE_INTEGER "nonPositiveInteger" HEX_BINARY "hexBinary"
        BASE64_BINARY "base64Binary" ANY_URI "anyURI" LANGUAGE "language" NORMALIZED_STRING "normalizedString"
        TOKEN "token" NMTOKEN "NMTOKEN" NAME "Name" NC_NAME "NCName" QNAME "QName" NOTATION "NOTATION" ID "ID"
        IDREF "IDREF" IDREFS "IDREFS" ENTITY "ENTITY" ENTITIES "ENTITIES" NMTOKENS "NMTOKENS" LENGTH "length"
        MIN_LENGTH "minLength" MAX_LENGTH "maxLength" PATTERN "pattern" MIN_INCLUSIVE "minInclusive"
        MAX_INCLUSIVE "maxInclusive" MIN_EXCLUSIVE "minExclusive" MAX_EXCLUSIVE "maxExclusive"
        TOTAL_DIGITS "totalDigits" FRACTION_DIGITS "fractionDigits"
    }
    owl "http://www.w3.org/2002/07/owl#" {
        ALL_DIFFERENT "AllDifferent" ALL_DISJOINT_CLASSES "AllDisjointClasses"
        ALL_DISJOINT_PROPERTIES "AllDisjointProperties" ANNOTATION "Annotation"
        ANNOTATION_PROPERTY "AnnotationProperty" ASYMMETRIC_PROPERTY "AsymmetricProperty" AXIOM "Axiom" CLASS "Class"
        DATA_RANGE "DataRange" DATATYPE_PROPERTY "DatatypeProperty" DEPRECATED_CLASS "DeprecatedClass"
        DEPRECATED_PROPERTY "DeprecatedProperty" FUNCTIONAL_PROPERTY "FunctionalProperty"
        INVERSE_FUNCTIONAL_PROPERTY "InverseFunctionalProperty" IRREFLEXIVE_PROPERTY "IrreflexiveProperty"
        NAMED_INDIVIDUAL "NamedIndividual" NEGATIVE_PROPERTY_ASSERTION "NegativePropertyAssertion" NOTHING "Nothing"
        OBJECT_PROPERTY "ObjectProperty" ONTOLOGY "Ontology" ONTOLOGY_PROPERTY "OntologyProperty"
        REFLEXIVE_PROPERTY "ReflexiveProperty" RESTRICTION "Restriction" SYMMETRIC_PROPERTY "SymmetricProperty"
        THING "Thing" TRANSITIVE_PROPERTY "TransitiveProperty" ALL_VALUES_FROM "allValuesFrom"
        ANNOTATED_PROPERTY "annotatedProperty" ANNOTATED_SOURCE "annotatedSource" ANNOTATED_TARGET "annotatedTarget"
        ASSERTION_PROPERTY "assertionProperty" BACKWARD_COMPATIBLE_WITH "backwardCompatibleWith"
        BOTTOM_DATA_PROPERTY "bottomDataProperty" BOTTOM_OBJECT_PROPERTY "bottomObjectProperty"
        CARDINALITY "cardinality" COMPLEMENT_OF "complementOf" DATATYPE_COMPLEMENT_OF "datatypeComplementOf"
        DEPRECATED "deprecated" DIFFERENT_FROM "differentFrom" DISJOINT_UNION_OF "disjointUnionOf"
        DISJOINT_WITH "disjointWith" DISTINCT_MEMBERS "distinctMembers" EQUIVALENT_CLASS "equivalentClass"
        EQUIVALENT_PROPERTY "equivalentProperty" HAS_KEY "hasKey" HAS_SELF "hasSelf" HAS_VALUE "hasValue"
        IMPORTS "imports" INCOMPATIBLE_WITH "incompatibleWith" INTERSECTION_OF "intersectionOf" INVERSE_OF "inverseOf"
        MAX_CARDINALITY "maxCardinality" MAX_QUALIFIED_CARDINALITY "maxQualifiedCardinality" MEMBERS "members"
        MIN_CARDINALITY "minCardinality" MIN_QUALIFIED_CARDINALITY "minQualifiedCardinality" ON_CLASS "onClass"
        ON_DATA_RANGE "onDataRange" ON_DATATYPE "onDatatype" ONE_OF "oneOf" ON_PROPERTIES "onProperties"
        ON_PROPERTY "onProperty" PRIOR_VERSION "priorVersion" PROPERTY_CHAIN_AXIOM "propertyChainAxiom"
        PROPERTY_DISJOINT_WITH "propertyDisjointWith" QUALIFIED_CARDINALITY "qualifiedCardinality" RATIONAL "rational"
        REAL "real" SAME_AS "sameAs" SOME_VALUES_FROM "someValuesFrom" SOURCE_INDIVIDUAL "sourceIndividual"
        TARGET_INDIVIDUAL "targetIndividual" TARGET_VALUE "targetValue" TOP_DATA_PROPERTY "topDataProperty"
        TOP_OBJECT_PROPERTY "topObjectProperty" UNION_OF "unionOf" VERSION_INFO "versionInfo" VERSION_IRI "versionIRI"
        WITH_RESTRICTIONS "withRestrictions"
    }
    swrl "http://www.w3.org/2003/11/swrl#" {
        IMP "Imp" VARIABLE "Variable" ATOM_LIST "AtomList" CLASS_ATOM "ClassAtom" DATA_RANGE_ATOM "DataRangeAtom"
        INDIVIDUAL_PROPERTY_ATOM "IndividualPropertyAtom" DATAVALUED_PROPERTY_ATOM "DatavaluedPropertyAtom"
        SAME_INDIVIDUAL_ATOM "SameIndividualAtom" DIFFERENT_INDIVIDUALS_ATOM "DifferentIndividualsAtom"
        BUILTIN_ATOM "BuiltinAtom" BODY "body" HEAD "head" ARGUMENT1 "argument1" ARGUMENT2 "argument2"
        ARGUMENTS "arguments" BUILTIN "builtin" CLASS_PREDICATE "classPredicate"
        PROPERTY_PREDICATE "propertyPredicate" DATA_RANGE "dataRange"
    }
    sh "http://www.w3.org/ns/shacl#" {
        NODE_SHAPE "NodeShape" PROPERTY_SHAPE "PropertyShape" VALIDATION_REPORT "ValidationReport"
        VALIDATION_RESULT "ValidationResult" VIOLATION "Violation" WARNING "Warning" INFO "Info" IRI "IRI"
        BLANK_NODE "BlankNode" LITERAL "Literal" BLANK_NODE_OR_IRI "BlankNodeOrIRI"
        BLANK_NODE_OR_LITERAL "BlankNodeOrLiteral" IRI_OR_LITERAL "IRIOrLiteral"
        CONSTRAINT_COMPONENT "ConstraintComponent" TARGET "target" TARGET_CLASS "targetClass" TARGET_NODE "targetNode"
        TARGET_SUBJECTS_OF "targetSubjectsOf" TARGET_OBJECTS_OF "targetObjectsOf" PATH "path"
        INVERSE_PATH "inversePath" ALTERNATIVE_PATH "alternativePath" ZERO_OR_MORE_PATH "zeroOrMorePath"
        ONE_OR_MORE_PATH "oneOrMorePath" ZERO_OR_ONE_PATH "zeroOrOnePath" CLASS "class" DATATYPE "datatype"
        NODE_KIND "nodeKind" MIN_COUNT "minCount" MAX_COUNT "maxCount" MIN_EXCLUSIVE "minExclusive"
        MIN_INCLUSIVE "minInclusive" MAX_EXCLUSIVE "maxExclusive" MAX_INCLUSIVE "maxInclusive" MIN_LENGTH "minLength"
        MAX_LENGTH "maxLength" PATTERN "pattern" FLAGS "flags" LANGUAGE_IN "languageIn" UNIQUE_LANG "uniqueLang"
        EQUALS "equals" DISJOINT "disjoint" LESS_THAN "lessThan" LESS_THAN_OR_EQUALS "lessThanOrEquals" NOT "not"
        AND "and" OR "or" XONE "xone" NODE "node" PROPERTY "property" QUALIFIED_VALUE_SHAPE "qualifiedValueShape"
        QUALIFIED_VALUE_SHAPES_DISJOINT "qualifiedValueShapesDisjoint" QUALIFIED_MIN_COUNT "qualifiedMinCount"
        QUALIFIED_MAX_COUNT "qualifiedMaxCount" CLOSED "closed" IGNORED_PROPERTIES "ignoredProperties"
        HAS_VALUE "hasValue" IN "in" SPARQL "sparql" JS "js" RULE "rule" PARAMETER "parameter" SEVERITY "severity"
        MESSAGE "message" DEACTIVATED "deactivated" NAME "name" DESCRIPTION "description" ORDER "order"
        DEFAULT_VALUE "defaultValue" CONFORMS "conforms" RESULT "result" FOCUS_NODE "focusNode"
        RESULT_PATH "resultPath" RESULT_MESSAGE "resultMessage" RESULT_SEVERITY "resultSeverity" VALUE "value"
        SOURCE_SHAPE "sourceShape" SOURCE_CONSTRAINT_COMPONENT "sourceConstraintComponent"
        EXPRESSION "expression" OPTIONAL "optional"
    }
    log "http://www.w3.org/2000/10/swap/log#" {
        IMPLIES "implies" IS_IMPLIED_BY "isImpliedBy"
    }
    skos "http://www.w3.org/2004/02/skos/core#" {
        PREF_LABEL "prefLabel" ALT_LABEL "altLabel" DEFINITION "definition"
    }
    dcterms "http://purl.org/dc/terms/" {
        TITLE "title" DESCRIPTION "description" IS_REPLACED_BY "isReplacedBy"
    }
    schema "https://schema.org/" {
        DOMAIN_INCLUDES "domainIncludes" RANGE_INCLUDES "rangeIncludes" SUPERSEDED_BY "supersededBy"
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reserved_vocabularies_come_first() {
        for term in (0..1000).map(|index| Term::new(TermKind::Iri, index)) {
            assert_eq!(
                is_built_in(term),
                iri_of(term).is_some_and(is_reserved),
                "{term:?}"
            );
        }
    }
}
