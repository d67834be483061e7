//! The triples that hold in every graph.

use std::sync::LazyLock;

use rdf_lsp_model::vocab::{owl, rdf, rdfs, xsd};
use rdf_lsp_model::{Term, Terms, Triple};

use crate::level::Level;

/// Each property of RDF and RDFS, with its domain and range.
const RDFS_PROPERTIES: [[Term; 3]; 16] = [
    [rdf::TYPE, rdfs::RESOURCE, rdfs::CLASS],
    [rdfs::DOMAIN, rdf::PROPERTY, rdfs::CLASS],
    [rdfs::RANGE, rdf::PROPERTY, rdfs::CLASS],
    [rdfs::SUB_PROPERTY_OF, rdf::PROPERTY, rdf::PROPERTY],
    [rdfs::SUB_CLASS_OF, rdfs::CLASS, rdfs::CLASS],
    [rdf::SUBJECT, rdf::STATEMENT, rdfs::RESOURCE],
    [rdf::PREDICATE, rdf::STATEMENT, rdfs::RESOURCE],
    [rdf::OBJECT, rdf::STATEMENT, rdfs::RESOURCE],
    [rdfs::MEMBER, rdfs::RESOURCE, rdfs::RESOURCE],
    [rdf::FIRST, rdf::LIST, rdfs::RESOURCE],
    [rdf::REST, rdf::LIST, rdf::LIST],
    [rdfs::SEE_ALSO, rdfs::RESOURCE, rdfs::RESOURCE],
    [rdfs::IS_DEFINED_BY, rdfs::RESOURCE, rdfs::RESOURCE],
    [rdfs::COMMENT, rdfs::RESOURCE, rdfs::LITERAL],
    [rdfs::LABEL, rdfs::RESOURCE, rdfs::LITERAL],
    [rdf::VALUE, rdfs::RESOURCE, rdfs::RESOURCE],
];

const OWL_PROPERTIES: [[Term; 3]; 8] = [
    [owl::DIFFERENT_FROM, owl::THING, owl::THING],
    [owl::EQUIVALENT_CLASS, rdfs::CLASS, rdfs::CLASS],
    [owl::DISJOINT_WITH, rdfs::CLASS, rdfs::CLASS],
    [owl::EQUIVALENT_PROPERTY, rdf::PROPERTY, rdf::PROPERTY],
    [owl::PROPERTY_DISJOINT_WITH, rdf::PROPERTY, rdf::PROPERTY],
    [owl::INVERSE_OF, rdf::PROPERTY, rdf::PROPERTY],
    [owl::BOTTOM_OBJECT_PROPERTY, owl::NOTHING, owl::NOTHING],
    [owl::BOTTOM_DATA_PROPERTY, owl::NOTHING, rdfs::LITERAL],
];

/// A predicate and an object, with their subjects.
type Statements = &'static [(Term, Term, &'static [Term])];

const RDFS_STATEMENTS: Statements = &[
    (rdf::TYPE, rdf::LIST, &[rdf::NIL]),
    (
        rdfs::SUB_CLASS_OF,
        rdfs::CONTAINER,
        &[rdf::ALT, rdf::BAG, rdf::SEQ],
    ),
    (
        rdfs::SUB_CLASS_OF,
        rdf::PROPERTY,
        &[rdfs::CONTAINER_MEMBERSHIP_PROPERTY],
    ),
    (rdfs::SUB_CLASS_OF, rdfs::CLASS, &[rdfs::DATATYPE]),
    (
        rdfs::SUB_PROPERTY_OF,
        rdfs::SEE_ALSO,
        &[rdfs::IS_DEFINED_BY],
    ),
];

const OWL_STATEMENTS: Statements = &[
    (rdf::TYPE, owl::CLASS, &[owl::THING, owl::NOTHING]),
    (rdf::TYPE, rdfs::DATATYPE, &[rdfs::LITERAL]),
    (
        rdf::TYPE,
        owl::SYMMETRIC_PROPERTY,
        &[
            owl::DIFFERENT_FROM,
            owl::DISJOINT_WITH,
            owl::PROPERTY_DISJOINT_WITH,
        ],
    ),
    (rdf::TYPE, owl::SYMMETRIC_PROPERTY, &[owl::INVERSE_OF]),
    (rdf::TYPE, owl::IRREFLEXIVE_PROPERTY, &[owl::DIFFERENT_FROM]),
    (
        rdf::TYPE,
        owl::ANNOTATION_PROPERTY,
        &[
            rdfs::LABEL,
            rdfs::COMMENT,
            rdfs::SEE_ALSO,
            rdfs::IS_DEFINED_BY,
        ],
    ),
    (
        rdf::TYPE,
        owl::ANNOTATION_PROPERTY,
        &[owl::DEPRECATED, owl::VERSION_INFO, owl::PRIOR_VERSION],
    ),
    (
        rdf::TYPE,
        owl::ANNOTATION_PROPERTY,
        &[owl::BACKWARD_COMPATIBLE_WITH, owl::INCOMPATIBLE_WITH],
    ),
    (
        rdfs::SUB_CLASS_OF,
        rdfs::CLASS,
        &[owl::CLASS, owl::DEPRECATED_CLASS],
    ),
    (rdfs::SUB_CLASS_OF, owl::CLASS, &[owl::RESTRICTION]),
    (
        rdfs::SUB_CLASS_OF,
        owl::THING,
        &[owl::NAMED_INDIVIDUAL, owl::NOTHING],
    ),
    (
        rdfs::SUB_CLASS_OF,
        rdf::PROPERTY,
        &[
            owl::OBJECT_PROPERTY,
            owl::DATATYPE_PROPERTY,
            owl::ANNOTATION_PROPERTY,
        ],
    ),
    (
        rdfs::SUB_CLASS_OF,
        rdf::PROPERTY,
        &[owl::ONTOLOGY_PROPERTY, owl::DEPRECATED_PROPERTY],
    ),
    (rdfs::SUB_CLASS_OF, rdf::PROPERTY, &super::CHARACTERISTICS),
    (rdfs::SUB_CLASS_OF, owl::REAL, &[owl::RATIONAL]),
    (rdfs::SUB_CLASS_OF, owl::RATIONAL, &[xsd::DECIMAL]),
    (rdfs::SUB_CLASS_OF, xsd::DECIMAL, &[xsd::INTEGER]),
    (
        rdfs::SUB_CLASS_OF,
        xsd::INTEGER,
        &[
            xsd::LONG,
            xsd::NON_NEGATIVE_INTEGER,
            xsd::NON_POSITIVE_INTEGER,
        ],
    ),
    (
        rdfs::SUB_CLASS_OF,
        xsd::NON_NEGATIVE_INTEGER,
        &[xsd::POSITIVE_INTEGER, xsd::UNSIGNED_LONG],
    ),
    (
        rdfs::SUB_CLASS_OF,
        xsd::NON_POSITIVE_INTEGER,
        &[xsd::NEGATIVE_INTEGER],
    ),
    (
        rdfs::SUB_CLASS_OF,
        xsd::LONG,
        &[xsd::INT, xsd::UNSIGNED_INT],
    ),
    (
        rdfs::SUB_CLASS_OF,
        xsd::INT,
        &[xsd::SHORT, xsd::UNSIGNED_SHORT],
    ),
    (
        rdfs::SUB_CLASS_OF,
        xsd::SHORT,
        &[xsd::BYTE, xsd::UNSIGNED_BYTE],
    ),
    (rdfs::SUB_CLASS_OF, xsd::UNSIGNED_LONG, &[xsd::UNSIGNED_INT]),
    (
        rdfs::SUB_CLASS_OF,
        xsd::UNSIGNED_INT,
        &[xsd::UNSIGNED_SHORT],
    ),
    (
        rdfs::SUB_CLASS_OF,
        xsd::UNSIGNED_SHORT,
        &[xsd::UNSIGNED_BYTE],
    ),
    (
        rdfs::SUB_CLASS_OF,
        rdf::PLAIN_LITERAL,
        &[xsd::STRING, rdf::LANG_STRING],
    ),
    (rdfs::SUB_CLASS_OF, xsd::STRING, &[xsd::NORMALIZED_STRING]),
    (rdfs::SUB_CLASS_OF, xsd::NORMALIZED_STRING, &[xsd::TOKEN]),
    (rdfs::SUB_CLASS_OF, xsd::TOKEN, &[xsd::NMTOKEN]),
    (rdfs::SUB_CLASS_OF, xsd::NMTOKEN, &[xsd::NAME]),
    (rdfs::SUB_CLASS_OF, xsd::NAME, &[xsd::NC_NAME]),
    (rdfs::SUB_CLASS_OF, xsd::NC_NAME, &[xsd::LANGUAGE]),
    (rdfs::SUB_CLASS_OF, xsd::DATE_TIME, &[xsd::DATE_TIME_STAMP]),
];

/// Sorted. Those for `rdf:_n` come with the graphs that use it; see [`membership_triple`].
pub fn axiomatic_triples(level: Level) -> &'static [Triple] {
    static TRIPLES: LazyLock<[Vec<Triple>; 2]> = LazyLock::new(|| [false, true].map(list));
    &TRIPLES[usize::from(level == Level::Owl)]
}

fn list(is_owl: bool) -> Vec<Triple> {
    let mut triples = Vec::new();
    for &[property, domain, range] in RDFS_PROPERTIES
        .iter()
        .chain(OWL_PROPERTIES.iter().filter(|_| is_owl))
    {
        triples.extend([
            Triple::new(property, rdfs::DOMAIN, domain),
            Triple::new(property, rdfs::RANGE, range),
        ]);
    }
    for &(predicate, object, subjects) in RDFS_STATEMENTS
        .iter()
        .chain(OWL_STATEMENTS.iter().filter(|_| is_owl))
    {
        triples.extend(
            subjects
                .iter()
                .map(|&subject| Triple::new(subject, predicate, object)),
        );
    }
    let datatypes = rdf_lsp_model::xsd::known_datatypes()
        .filter(|&datatype| is_owl || !matches!(datatype, owl::REAL | owl::RATIONAL));
    triples.extend(datatypes.map(|datatype| Triple::new(datatype, rdf::TYPE, rdfs::DATATYPE)));
    triples.sort_unstable();
    triples
}

/// Whether the term is `rdf:_1`, `rdf:_2` and so on.
pub fn is_membership_property(terms: &Terms, term: Term) -> bool {
    let number = terms
        .as_iri(term)
        .and_then(|iri| iri.strip_prefix(rdf::NAMESPACE)?.strip_prefix('_'));
    number.is_some_and(|n| {
        !n.is_empty() && !n.starts_with('0') && n.bytes().all(|byte| byte.is_ascii_digit())
    })
}

pub fn membership_triple(property: Term) -> Triple {
    Triple::new(property, rdf::TYPE, rdfs::CONTAINER_MEMBERSHIP_PROPERTY)
}
