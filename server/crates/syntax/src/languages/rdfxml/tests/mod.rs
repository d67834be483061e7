mod editing;
mod entities;
mod layout;
mod mistakes;

use crate::xml::fixture;
use crate::{Document, Syntax};

const ROOT: &str = "<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\" xmlns:e=\"http://e.test/\">";

fn read(text: &str) -> Document {
    fixture::read(Syntax::RdfXml, text)
}

/// `statement` between two others.
fn file(statement: &str) -> String {
    let node = |name| {
        format!(
            "  <e:Book rdf:about=\"#{name}\" xml:lang=\"en\">\n    <e:title>{name}</e:title>\n  </e:Book>"
        )
    };
    format!(
        "{ROOT}\n{}\n  {statement}\n{}\n</rdf:RDF>\n",
        node("before"),
        node("after")
    )
}

/// `property` between two others.
fn node(property: &str) -> String {
    file(&format!(
        "<e:A rdf:about=\"#a\">\n    <e:first>1</e:first>\n    {property}\n    <e:last rdf:resource=\"#z\"/>\n  </e:A>"
    ))
}
