//! Tells OWL/XML by its content.

use crate::Syntax;
use crate::syntax::has;
use crate::xml::{Head, local_name};

pub(crate) fn signature(text: &str) -> bool {
    let Some(head) = Head::of(text) else {
        return false;
    };
    let root = local_name(head.root);
    let has_attribute = |wanted: &str| {
        head.attributes
            .iter()
            .any(|name| local_name(name) == wanted)
    };
    // `owl:Ontology` may also be the one node of RDF/XML that has no `rdf:RDF`.
    let holds_property = local_name(head.first_child).starts_with(char::is_lowercase);
    let is_node = has_attribute("about") || has_attribute("ID") || holds_property;
    (root == "Ontology" && !is_node)
        || has_attribute("ontologyIRI")
        || (root != "RDF" && matches!(head.first_child, "Prefix" | "Declaration"))
}

pub(crate) fn guess(text: &str) -> Option<Syntax> {
    let is_xml = has(text, "xmlns:") || has(text, "xmlns=");
    (is_xml && has(text, "ontologyIRI=")).then_some(Syntax::OwlXml)
}
