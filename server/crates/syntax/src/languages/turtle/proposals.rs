//! The keywords and snippets that the syntax itself offers.

use super::reader::{Expect, Position};
use crate::{Environment, Proposal, Slot, Syntax};

/// A label, a description, the prefixes used, and the text, in which `%` is the author's own prefix.
type Snippet = (
    &'static str,
    &'static str,
    &'static [&'static str],
    &'static str,
);

const STATEMENTS: [Snippet; 3] = [
    (
        "class",
        "a class with its label and superclass",
        &["owl", "rdfs"],
        "${1:%Name} a owl:Class ;\n\trdfs:label \"${2:label}\" ;\n\trdfs:subClassOf ${3:owl:Thing} .",
    ),
    (
        "object property",
        "a property that relates two individuals",
        &["owl", "rdfs"],
        "${1:%name} a owl:ObjectProperty ;\n\trdfs:label \"${2:label}\" ;\n\trdfs:domain ${3:owl:Thing} ;\n\t\
         rdfs:range ${4:owl:Thing} .",
    ),
    (
        "datatype property",
        "a property whose values are literals",
        &["owl", "rdfs", "xsd"],
        "${1:%name} a owl:DatatypeProperty ;\n\trdfs:label \"${2:label}\" ;\n\trdfs:domain ${3:owl:Thing} ;\n\t\
         rdfs:range ${4:xsd:string} .",
    ),
];

const RESTRICTION: Snippet = (
    "restriction",
    "the class of things with some, or only, such values",
    &["owl"],
    "[\n\ta owl:Restriction ;\n\towl:onProperty ${1:%property} ;\n\t\
     owl:${2|someValuesFrom,allValuesFrom,hasValue|} ${3:owl:Thing}\n]",
);

pub(super) fn at(
    syntax: Syntax,
    slot: &Slot,
    position: Position,
    environment: &Environment,
) -> Vec<Proposal> {
    let own = if environment.prefix("").is_none() && environment.prefix("ex").is_some() {
        "ex:"
    } else {
        ":"
    };
    let snippet = |&(label, detail, prefixes, text): &Snippet| Proposal {
        prefixes,
        ..Proposal::snippet(label, detail, text.replace('%', own))
    };
    let mut proposals = Vec::new();
    match (slot, position.expect) {
        (Slot::Subject | Slot::Syntax, Expect::Statement) => {
            if !position.is_in_graph {
                proposals.push(Proposal::word("@prefix", "declares a prefix"));
                proposals.push(Proposal::word("@base", "sets the base of relative IRIs"));
            }
            if *slot == Slot::Subject {
                proposals.extend(STATEMENTS.iter().map(snippet));
                if !position.is_in_graph {
                    proposals.push(Proposal::word("PREFIX", "declares a prefix, as in SPARQL"));
                }
                if syntax == Syntax::TriG && !position.is_in_graph {
                    proposals.push(snippet(&(
                        "GRAPH",
                        "a named graph",
                        &[],
                        "GRAPH ${1:%name} {\n\t$0\n}",
                    )));
                } else if syntax == Syntax::N3 {
                    proposals.push(Proposal::snippet(
                        "rule",
                        "what follows from what",
                        "{ $1 } => { $2 } .",
                    ));
                }
            }
        }
        (Slot::Predicate, Expect::Predicate | Expect::PredicateOf) => {}
        (Slot::Predicate, _) => {
            proposals.push(Proposal::word("a", "rdf:type"));
            if syntax == Syntax::N3 {
                let operators = [
                    ("=>", "log:implies"),
                    ("<=", "log:isImpliedBy"),
                    ("=", "owl:sameAs"),
                ];
                proposals.extend(operators.map(|(sign, meaning)| Proposal::word(sign, meaning)));
            }
        }
        (Slot::Object, Expect::Object | Expect::Item) => {
            proposals.push(snippet(&RESTRICTION));
            proposals.extend(["true", "false"].map(|word| Proposal::word(word, "xsd:boolean")));
        }
        (Slot::Syntax, Expect::Of) => proposals.push(Proposal::word("of", "ends `is … of`")),
        _ => {}
    }
    proposals
}
