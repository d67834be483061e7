//! The parts that restrictions and OWL's other nodes must have, and the values that those parts take.

use rdf_lsp_model::vocab::{owl, rdf, xsd};
use rdf_lsp_model::{Term, Triple};

use super::{Checker, lists};
use crate::{Constructor, cardinality_digits};

const PROPERTIES: &[Term] = &[owl::ON_PROPERTY, owl::ON_PROPERTIES];
const QUALIFIERS: &[Term] = &[owl::ON_CLASS, owl::ON_DATA_RANGE];
const QUALIFIED: &[Term] = &[
    owl::QUALIFIED_CARDINALITY,
    owl::MIN_QUALIFIED_CARDINALITY,
    owl::MAX_QUALIFIED_CARDINALITY,
];
const UNQUALIFIED: &[Term] = &[owl::CARDINALITY, owl::MIN_CARDINALITY, owl::MAX_CARDINALITY];
const FILLERS: &[Term] = &[
    owl::SOME_VALUES_FROM,
    owl::ALL_VALUES_FROM,
    owl::HAS_VALUE,
    owl::HAS_SELF,
];

/// Each type of node with its name and its parts. Any one predicate of a part will do.
const NODES: [(Term, &str, &[&[Term]]); 6] = [
    (
        owl::ALL_DISJOINT_CLASSES,
        "disjointness",
        &[&[owl::MEMBERS]],
    ),
    (
        owl::ALL_DISJOINT_PROPERTIES,
        "disjointness",
        &[&[owl::MEMBERS]],
    ),
    (
        owl::ALL_DIFFERENT,
        "group of different individuals",
        &[&[owl::MEMBERS, owl::DISTINCT_MEMBERS]],
    ),
    (
        owl::NEGATIVE_PROPERTY_ASSERTION,
        "negative assertion",
        &[
            &[owl::SOURCE_INDIVIDUAL],
            &[owl::ASSERTION_PROPERTY],
            &[owl::TARGET_INDIVIDUAL, owl::TARGET_VALUE],
        ],
    ),
    (owl::AXIOM, "annotated axiom", ANNOTATED),
    (owl::ANNOTATION, "annotated annotation", ANNOTATED),
];
const ANNOTATED: &[&[Term]] = &[
    &[owl::ANNOTATED_SOURCE],
    &[owl::ANNOTATED_PROPERTY],
    &[owl::ANNOTATED_TARGET],
];

pub(super) fn is_relevant(triple: Triple) -> bool {
    match triple.predicate {
        rdf::TYPE => {
            triple.object == owl::RESTRICTION || NODES.iter().any(|node| node.0 == triple.object)
        }
        owl::ON_DATATYPE | owl::COMPLEMENT_OF | owl::DATATYPE_COMPLEMENT_OF => true,
        predicate => is_of_restriction(predicate) || lists::takes_list(predicate),
    }
}

fn is_of_restriction(predicate: Term) -> bool {
    [PROPERTIES, QUALIFIERS, QUALIFIED, UNQUALIFIED, FILLERS]
        .iter()
        .any(|group| group.contains(&predicate))
}

impl Checker<'_> {
    pub(super) fn check(&mut self, triple: Triple) {
        if lists::takes_list(triple.predicate) {
            self.check_list(triple);
        } else if let Some(message) = self.value_fault(triple) {
            self.report(triple, message);
        }
        let node = triple.subject;
        let fault = match (triple.predicate, triple.object) {
            (rdf::TYPE, class) if class != owl::RESTRICTION => self.missing_part(node, class),
            (owl::ON_DATATYPE, _) if !self.has(node, owl::WITH_RESTRICTIONS) => {
                Some(self.lacks("datatype restriction", &[owl::WITH_RESTRICTIONS]))
            }
            (owl::WITH_RESTRICTIONS, _) if !self.has(node, owl::ON_DATATYPE) => {
                Some(self.lacks("datatype restriction", &[owl::ON_DATATYPE]))
            }
            (predicate, _)
                if (predicate == rdf::TYPE || is_of_restriction(predicate))
                    && self.seen.insert(node) =>
            {
                self.restriction_fault(node)
            }
            _ => None,
        };
        if let Some(message) = fault {
            self.report(triple, message);
        }
    }

    fn value_fault(
        &self,
        Triple {
            predicate, object, ..
        }: Triple,
    ) -> Option<String> {
        let wanted = match predicate {
            _ if QUALIFIED.contains(&predicate) || UNQUALIFIED.contains(&predicate) => {
                cardinality_digits(self.terms, object)
                    .is_none()
                    .then_some("a whole number, 0 or more")?
            }
            owl::HAS_SELF => {
                let literal = self
                    .terms
                    .as_literal(object)
                    .filter(|literal| literal.datatype == xsd::BOOLEAN);
                literal
                    .is_none_or(|literal| !matches!(literal.lexical, "true" | "1"))
                    .then_some("`true`")?
            }
            owl::HAS_VALUE => return None,
            _ if !object.is_literal() => return None,
            owl::ON_PROPERTY => "a property",
            owl::COMPLEMENT_OF | owl::ON_CLASS => "a class",
            owl::SOME_VALUES_FROM | owl::ALL_VALUES_FROM => "a class or a datatype",
            _ => "a datatype",
        };
        Some(format!(
            "{} takes {wanted}, not {}",
            self.quoted(predicate),
            self.quoted(object)
        ))
    }

    fn restriction_fault(&self, node: Term) -> Option<String> {
        let present = |group: &[Term]| {
            group
                .iter()
                .copied()
                .find(|&predicate| self.has(node, predicate))
        };
        if present(PROPERTIES).is_none() {
            return Some(self.lacks("restriction", &[owl::ON_PROPERTY]));
        }
        match (
            present(QUALIFIED),
            present(UNQUALIFIED),
            present(QUALIFIERS),
        ) {
            (Some(_), _, None) => return Some(self.lacks("qualified cardinality", QUALIFIERS)),
            (None, Some(plain), Some(qualifier)) => {
                let [_, qualified] = Constructor::CARDINALITIES
                    .iter()
                    .find(|row| row.1[0] == plain)?
                    .1;
                let [plain, qualifier, qualified] =
                    [plain, qualifier, qualified].map(|term| self.quoted(term));
                return Some(format!(
                    "{qualifier} does not go with {plain}; use {qualified}"
                ));
            }
            (None, None, _) if present(FILLERS).is_none() => {
                let [some, all, value] =
                    [FILLERS[0], FILLERS[1], FILLERS[2]].map(|term| self.quoted(term));
                return Some(format!(
                    "this restriction says nothing: it needs {some}, {all}, {value} or a cardinality"
                ));
            }
            _ => {}
        }
        let parts = [PROPERTIES, FILLERS, QUALIFIERS].concat();
        let repeated = parts
            .into_iter()
            .find(|&predicate| self.graph.objects(node, predicate).nth(1).is_some())?;
        Some(format!(
            "this restriction has more than one {}; write a restriction for each",
            self.quoted(repeated)
        ))
    }

    fn missing_part(&self, node: Term, class: Term) -> Option<String> {
        let (_, name, parts) = NODES.iter().find(|row| row.0 == class)?;
        let missing = parts
            .iter()
            .find(|part| !part.iter().any(|&predicate| self.has(node, predicate)))?;
        Some(self.lacks(name, missing))
    }

    fn lacks(&self, what: &str, predicates: &[Term]) -> String {
        let names: Vec<String> = predicates
            .iter()
            .map(|&predicate| self.quoted(predicate))
            .collect();
        format!("this {what} has no {}", names.join(" or "))
    }
}
