//! Tells from a graph's vocabulary whether saturation is complete for it.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Graph, Term};
use rdf_lsp_reason::{Claim, Contradiction};

const BEYOND_EL: [Term; 12] = [
    owl::UNION_OF,
    owl::DISJOINT_UNION_OF,
    owl::COMPLEMENT_OF,
    owl::ALL_VALUES_FROM,
    owl::CARDINALITY,
    owl::MIN_CARDINALITY,
    owl::MAX_CARDINALITY,
    owl::QUALIFIED_CARDINALITY,
    owl::MIN_QUALIFIED_CARDINALITY,
    owl::MAX_QUALIFIED_CARDINALITY,
    owl::WITH_RESTRICTIONS,
    owl::DATATYPE_COMPLEMENT_OF,
];
const CHARACTERISTICS_BEYOND_EL: [Term; 6] = [
    owl::FUNCTIONAL_PROPERTY,
    owl::INVERSE_FUNCTIONAL_PROPERTY,
    owl::SYMMETRIC_PROPERTY,
    owl::ASYMMETRIC_PROPERTY,
    owl::IRREFLEXIVE_PROPERTY,
    owl::ALL_DISJOINT_PROPERTIES,
];
/// With these, a value that must exist may be a known individual or literal.
const KNOWN_VALUES: [Term; 4] = [
    owl::HAS_VALUE,
    owl::HAS_SELF,
    owl::HAS_KEY,
    owl::SOURCE_INDIVIDUAL,
];

/// Whether the proof makes names equal, which may be puns, or uses an annotation property.
pub(super) fn may_be_rdf_based(graph: &Graph, contradiction: &Contradiction) -> bool {
    let is_annotating = |term| graph.has(term, rdf::TYPE, owl::ANNOTATION_PROPERTY);
    contradiction
        .proof
        .steps
        .iter()
        .any(|step| match step.claim {
            Claim::Triple(triple) => {
                triple.predicate == owl::SAME_AS
                    || is_annotating(triple.subject)
                    || is_annotating(triple.predicate)
            }
            _ => false,
        })
}

/// Saturation is enough for plain data with its schema, and for `some` and `and` without inverses or counting.
pub(super) fn may_need_refutation(graph: &Graph) -> bool {
    let uses = Uses(graph);
    uses.any(&BEYOND_EL)
        || uses.any(&[owl::ON_PROPERTY]) && uses.constraints_on_values()
        || uses.any(&[owl::SOME_VALUES_FROM]) && uses.any(&KNOWN_VALUES)
        || uses.enumeration_to_split()
        || uses.top_or_bottom_property()
        || uses.loops_that_place_a_property()
}

/// Saturation does not find that a property can have no values. That alone is not worth a search of a large graph.
pub(super) fn may_have_empty_property(graph: &Graph) -> bool {
    const MOST_TRIPLES: usize = 10_000;
    let uses = Uses(graph);
    let has_negation = || {
        uses.any(&[owl::DISJOINT_WITH, owl::PROPERTY_DISJOINT_WITH])
            || uses.any_type(&[
                owl::ALL_DISJOINT_CLASSES,
                owl::ALL_DISJOINT_PROPERTIES,
                owl::ASYMMETRIC_PROPERTY,
            ])
    };
    graph.len() <= MOST_TRIPLES && has_negation()
}

struct Uses<'a>(&'a Graph);

impl Uses<'_> {
    fn any(&self, predicates: &[Term]) -> bool {
        predicates
            .iter()
            .any(|&it| self.0.with_predicate(it).next().is_some())
    }

    fn any_type(&self, classes: &[Term]) -> bool {
        classes
            .iter()
            .any(|&it| self.0.subjects(rdf::TYPE, it).next().is_some())
    }

    fn constraints_on_values(&self) -> bool {
        self.any(&[owl::INVERSE_OF, owl::PROPERTY_DISJOINT_WITH])
            || self.any(&[owl::PROPERTY_CHAIN_AXIOM]) && self.any(&[rdfs::RANGE])
            || self.any_type(&CHARACTERISTICS_BEYOND_EL)
    }

    /// Without a restriction, nothing follows from an enumeration of literals but a `range-mismatch`.
    fn enumeration_to_split(&self) -> bool {
        let lists = self.0.with_predicate(owl::ONE_OF);
        let mut first_members = lists.filter_map(|it| self.0.object(it.object, rdf::FIRST));
        let has_restrictions = self.any(&[owl::ON_PROPERTY]);
        first_members.any(|member| has_restrictions || !member.is_literal())
    }

    fn top_or_bottom_property(&self) -> bool {
        let properties = [
            owl::TOP_OBJECT_PROPERTY,
            owl::BOTTOM_OBJECT_PROPERTY,
            owl::BOTTOM_DATA_PROPERTY,
        ];
        let is_restricted = |&it: &Term| self.0.subjects(owl::ON_PROPERTY, it).next().is_some();
        self.any(&properties) || properties.iter().any(is_restricted)
    }

    /// A step of a chain may stay in place, and a property with no other values is under every reflexive one.
    fn loops_that_place_a_property(&self) -> bool {
        let has_loops = self.any_type(&[owl::REFLEXIVE_PROPERTY]) || self.any(&[owl::HAS_SELF]);
        let has_functional =
            || self.any_type(&[owl::FUNCTIONAL_PROPERTY, owl::INVERSE_FUNCTIONAL_PROPERTY]);
        has_loops && (self.any(&[owl::PROPERTY_CHAIN_AXIOM]) || has_functional())
    }
}
