//! `rdf:XMLLiteral`.

use std::fmt::Write;

use roxmltree::{Document, NodeType};

/// The parser recurses on nesting and compares attributes in pairs, so larger fragments are taken on trust.
const MOST_MARKUP: usize = 2_000;

/// A text that equal fragments share.
pub(super) fn canonical(lexical: &str) -> Result<Option<Box<str>>, String> {
    if lexical
        .bytes()
        .filter(|byte| matches!(byte, b'<' | b'='))
        .count()
        > MOST_MARKUP
    {
        return Ok(None);
    }
    let wrapped = format!("<literal>{lexical}</literal>");
    let document = Document::parse(&wrapped).map_err(|error| reason(&error))?;
    let mut form = String::new();
    for node in document.root_element().descendants().skip(1) {
        let _ = match node.node_type() {
            NodeType::Element => {
                let mut attributes: Vec<_> = node
                    .attributes()
                    .map(|a| (a.namespace(), a.name(), a.value()))
                    .collect();
                attributes.sort_unstable();
                write!(
                    form,
                    "<{:?}{attributes:?}{}>",
                    node.tag_name(),
                    node.children().count()
                )
            }
            kind => write!(form, "{kind:?}{:?}{:?}", node.text(), node.pi()),
        };
    }
    Ok(Some(form.into()))
}

fn reason(error: &roxmltree::Error) -> String {
    use roxmltree::Error;
    match error {
        Error::UnexpectedCloseTag(open, ..) if open != "literal" => {
            format!("the element `{open}` is not closed")
        }
        Error::UnexpectedCloseTag(_, closed, _) => {
            format!("the element `{closed}` is closed but was not opened")
        }
        Error::UnknownNamespace(prefix, _) => {
            format!("the prefix `{prefix}` is not declared inside it")
        }
        Error::UnknownEntityReference(name, _) => format!("XML has no entity `&{name};`"),
        Error::MalformedEntityReference(_) => "write `&amp;` for `&`".into(),
        Error::DuplicatedAttribute(name, _) => format!("the attribute `{name}` stands twice"),
        _ => "it is not well-formed XML".into(),
    }
}
