//! What can be typed at a place in RDF/XML.

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::rdf;

use crate::xml::cursor::{At, Open, Place};
use crate::xml::{ContentModel, local_name};
use crate::{Cursor, Proposal, Slot, Spelling, TermSort};

/// A label, what it is, its text, and the prefixes that the text uses.
type Snippet = (
    &'static str,
    &'static str,
    &'static str,
    &'static [&'static str],
);

const FILE: &str = "<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\"\n\
    \t\txmlns:rdfs=\"http://www.w3.org/2000/01/rdf-schema#\"\n\t\txmlns:owl=\"http://www.w3.org/2002/07/owl#\"\n\
    \t\txml:base=\"${1:http://example.org/ontology}\">\n\t<owl:Ontology rdf:about=\"\"/>\n\t$0\n</rdf:RDF>";

const NODES: &[Snippet] = &[
    (
        "rdf:Description",
        "a node of no given type",
        "<rdf:Description rdf:about=\"$1\">\n\t$0\n</rdf:Description>",
        &["rdf"],
    ),
    (
        "class",
        "a class with its label and superclass",
        "<owl:Class rdf:about=\"${1:#Name}\">\n\t<rdfs:label xml:lang=\"en\">$2</rdfs:label>\n\
         \t<rdfs:subClassOf rdf:resource=\"$3\"/>\n</owl:Class>",
        &["owl", "rdf", "rdfs"],
    ),
    (
        "object property",
        "a property with its domain and range",
        "<owl:ObjectProperty rdf:about=\"${1:#name}\">\n\t<rdfs:domain rdf:resource=\"$2\"/>\n\
         \t<rdfs:range rdf:resource=\"$3\"/>\n</owl:ObjectProperty>",
        &["owl", "rdf", "rdfs"],
    ),
    (
        "datatype property",
        "a property with its domain and datatype",
        "<owl:DatatypeProperty rdf:about=\"${1:#name}\">\n\t<rdfs:domain rdf:resource=\"$2\"/>\n\
         \t<rdfs:range rdf:resource=\"http://www.w3.org/2001/XMLSchema#${3:string}\"/>\n</owl:DatatypeProperty>",
        &["owl", "rdf", "rdfs"],
    ),
];

const VALUES: &[Snippet] = &[
    (
        "rdf:Description",
        "a blank node",
        "<rdf:Description>\n\t$0\n</rdf:Description>",
        &["rdf"],
    ),
    (
        "restriction",
        "the things with some value of a class",
        "<owl:Restriction>\n\t<owl:onProperty rdf:resource=\"$1\"/>\n\
         \t<owl:${2:someValuesFrom} rdf:resource=\"$3\"/>\n</owl:Restriction>",
        &["owl", "rdf"],
    ),
    (
        "union",
        "the things in any of some classes",
        "<owl:Class>\n\t<owl:unionOf rdf:parseType=\"Collection\">\n\t\t<rdf:Description rdf:about=\"$1\"/>\n\
         \t\t<rdf:Description rdf:about=\"$2\"/>\n\t</owl:unionOf>\n</owl:Class>",
        &["owl", "rdf"],
    ),
];

const ROOT_ATTRIBUTES: &[(&str, &str)] = &[
    ("xmlns:", "declares a prefix"),
    ("xml:base", "what relative IRIs start from"),
    ("xml:lang", "the language of the text inside"),
];

const NODE_ATTRIBUTES: &[(&str, &str)] = &[
    ("rdf:about", "the node's IRI"),
    ("rdf:ID", "the node's name after the base and `#`"),
    ("rdf:nodeID", "a blank node's label"),
    ("xml:lang", "the language of the text inside"),
    ("xmlns:", "declares a prefix"),
];

const PROPERTY_ATTRIBUTES: &[(&str, &str)] = &[
    ("rdf:resource", "the value's IRI"),
    ("rdf:datatype", "the datatype of the text"),
    ("xml:lang", "the language of the text"),
    ("rdf:parseType", "how the content is read"),
    ("rdf:nodeID", "the label of the value, a blank node"),
    ("xmlns:", "declares a prefix"),
];

const PARSE_TYPES: [(&str, &str); 4] = [
    ("Resource", "the properties of a blank node"),
    ("Collection", "a list of nodes"),
    ("Literal", "markup, kept as text"),
    ("Triple", "a triple term of RDF 1.2"),
];

pub(super) fn cursor(place: &Place<'_>) -> Option<Cursor> {
    let holds = place.holds();
    let open = &place.open[..];
    let is_property = holds == ContentModel::Properties;
    match &place.at {
        _ if holds == ContentModel::Anything => None,
        At::Content | At::ElementName { .. } if place.is_in_prolog() => {
            Some(place.offer(place.element_snippet("rdf:RDF", "a new ontology", FILE)))
        }
        At::Content if is_property || (holds == ContentModel::Value && is_in_text(place)) => None,
        At::Content => Some(place.offer(node_snippets(place))),
        At::ElementName { .. } if is_property => Some(about(
            place,
            open.last(),
            place.cursor(Slot::Predicate, Spelling::XmlName),
        )),
        At::ElementName { .. } => {
            let cursor = place.cursor(Slot::Object, Spelling::XmlName);
            Some(Cursor {
                predicate: Some(rdf::TYPE),
                proposals: node_snippets(place),
                ..cursor
            })
        }
        At::AttributeName { element, .. } => {
            Some(place.offer(place.attribute_proposals(match is_property {
                _ if place.tag(element).local_name() == "RDF" => ROOT_ATTRIBUTES,
                true => PROPERTY_ATTRIBUTES,
                false => NODE_ATTRIBUTES,
            })))
        }
        At::Value { element, name } => match local_name(&place.text[name.range()]) {
            "datatype" => Some(place.cursor(Slot::Sorted(TermSort::Datatype), Spelling::XmlIri)),
            "parseType" => {
                Some(place.offer(PARSE_TYPES.map(|(word, detail)| Proposal::word(word, detail))))
            }
            "resource" => Some(object(place, open.last(), element)),
            "type" => Some(Cursor {
                predicate: Some(rdf::TYPE),
                ..place.cursor(Slot::Object, Spelling::XmlIri)
            }),
            "about" => Some(match open {
                [.., node, property] if property.holds == ContentModel::Value => {
                    object(place, Some(node), property)
                }
                [.., _, _] => place.cursor(Slot::Object, Spelling::XmlIri),
                _ => place.cursor(Slot::Subject, Spelling::XmlIri),
            }),
            _ => None,
        },
    }
}

/// Whether the cursor is in a literal, and not on a line of its own where a node may start.
fn is_in_text(place: &Place<'_>) -> bool {
    let before = &place.text[..place.word.start as usize];
    !before.trim_end().ends_with('>')
        || !before.trim_end_matches([' ', '\t']).ends_with(['\n', '\r'])
}

fn node_snippets(place: &Place<'_>) -> Vec<Proposal> {
    let snippets = if place.open.is_empty() { NODES } else { VALUES };
    let proposal = |&(label, detail, text, prefixes): &Snippet| {
        place
            .element_snippet(label, detail, text)
            .map(|proposal| Proposal {
                prefixes,
                ..proposal
            })
    };
    snippets.iter().filter_map(proposal).collect()
}

fn object(place: &Place<'_>, node: Option<&Open>, property: &Open) -> Cursor {
    let cursor = Cursor {
        predicate: named_term(place, property),
        ..place.cursor(Slot::Object, Spelling::XmlIri)
    };
    about(place, node, cursor)
}

/// Adds the subject that `node` stands for, and its types.
fn about(place: &Place<'_>, node: Option<&Open>, mut cursor: Cursor) -> Cursor {
    let Some(node) = node else { return cursor };
    let value_of = |element: &Open, names: &[&str]| {
        let attribute = names
            .iter()
            .find_map(|name| place.tag(element).attribute(name))?;
        place.term_at(attribute.value, |_, spelling| {
            spelling != Spelling::Implicit
        })
    };
    cursor.subject = value_of(node, &["rdf:about", "rdf:ID", "rdf:nodeID"])
        .or_else(|| place.term_at(node.name, |term, _| term.is_blank()));
    let is_typed = place.tag(node).attribute("rdf:parseType").is_none();
    let stated = node
        .children
        .iter()
        .filter(|child| place.tag(child).name == "rdf:type");
    cursor
        .subject_types
        .extend(named_term(place, node).filter(|_| is_typed));
    cursor
        .subject_types
        .extend(stated.filter_map(|child| value_of(child, &["rdf:resource"])));
    cursor
}

fn named_term(place: &Place<'_>, element: &Open) -> Option<Term> {
    place.term_at(element.name, |_, spelling| spelling == Spelling::XmlName)
}
