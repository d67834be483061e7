//! The languages, one folder each, and the table that describes them. No folder imports another.

mod functional;
mod owlxml;
mod rdfxml;
mod turtle;

use std::cmp::Reverse;

use self::functional::Functional;
use self::owlxml::OwlXml;
use self::rdfxml::RdfXml;
use self::turtle::Family;
use crate::syntax::{Description, Syntax};
use crate::xml::Xml;

#[expect(
    non_upper_case_globals,
    reason = "they stand for the variants of an open enum"
)]
impl Syntax {
    pub const Turtle: Syntax = Syntax(&TURTLE);
    pub const TriG: Syntax = Syntax(&TRIG);
    pub const N3: Syntax = Syntax(&N3);
    pub const NTriples: Syntax = Syntax(&N_TRIPLES);
    pub const NQuads: Syntax = Syntax(&N_QUADS);
    pub const RdfXml: Syntax = Syntax(&RDF_XML);
    pub const Functional: Syntax = Syntax(&FUNCTIONAL);
    pub const OwlXml: Syntax = Syntax(&OWL_XML);

    pub const ALL: [Syntax; 8] = [
        Self::Turtle,
        Self::TriG,
        Self::N3,
        Self::NTriples,
        Self::NQuads,
        Self::RdfXml,
        Self::Functional,
        Self::OwlXml,
    ];
}

static TURTLE: Description = Description {
    name: "turtle",
    title: "Turtle",
    extensions: &["ttl"],
    shares_extensions: false,
    media_types: &["text/turtle", "application/x-turtle"],
    preference: 10,
    signature: None,
    guess: Some(turtle::recognise::guess),
    is_xml: false,
    has_prefixes: true,
    has_graphs: false,
    has_rules: false,
    has_axioms: false,
    reading: &Family(Syntax(&TURTLE)),
    editing: &Family(Syntax(&TURTLE)),
    writing: Some(&Family(Syntax(&TURTLE))),
};

static TRIG: Description = Description {
    name: "trig",
    title: "TriG",
    extensions: &["trig"],
    shares_extensions: false,
    media_types: &["application/trig"],
    preference: 5,
    signature: None,
    guess: None,
    is_xml: false,
    has_prefixes: true,
    has_graphs: true,
    has_rules: false,
    has_axioms: false,
    reading: &Family(Syntax(&TRIG)),
    editing: &Family(Syntax(&TRIG)),
    writing: Some(&Family(Syntax(&TRIG))),
};

static N3: Description = Description {
    name: "n3",
    title: "N3",
    extensions: &["n3"],
    shares_extensions: false,
    media_types: &["text/n3", "text/rdf+n3"],
    preference: 6,
    signature: None,
    guess: None,
    is_xml: false,
    has_prefixes: true,
    has_graphs: false,
    has_rules: true,
    has_axioms: false,
    reading: &Family(Syntax(&N3)),
    editing: &Family(Syntax(&N3)),
    writing: Some(&Family(Syntax(&N3))),
};

static N_TRIPLES: Description = Description {
    name: "ntriples",
    title: "N-Triples",
    extensions: &["nt"],
    shares_extensions: false,
    media_types: &["application/n-triples"],
    preference: 8,
    signature: None,
    guess: None,
    is_xml: false,
    has_prefixes: false,
    has_graphs: false,
    has_rules: false,
    has_axioms: false,
    reading: &Family(Syntax(&N_TRIPLES)),
    editing: &Family(Syntax(&N_TRIPLES)),
    writing: Some(&Family(Syntax(&N_TRIPLES))),
};

static N_QUADS: Description = Description {
    name: "nquads",
    title: "N-Quads",
    extensions: &["nq"],
    shares_extensions: false,
    media_types: &["application/n-quads"],
    preference: 5,
    signature: None,
    guess: None,
    is_xml: false,
    has_prefixes: false,
    has_graphs: true,
    has_rules: false,
    has_axioms: false,
    reading: &Family(Syntax(&N_QUADS)),
    editing: &Family(Syntax(&N_QUADS)),
    writing: Some(&Family(Syntax(&N_QUADS))),
};

static RDF_XML: Description = Description {
    name: "rdfxml",
    title: "RDF/XML",
    extensions: &["rdf", "rdfs", "owl"],
    shares_extensions: true,
    media_types: &["application/rdf+xml"],
    preference: 9,
    signature: Some(rdfxml::recognise::signature),
    guess: None,
    is_xml: true,
    has_prefixes: true,
    has_graphs: false,
    has_rules: false,
    has_axioms: false,
    reading: &Xml::<RdfXml>::LANGUAGE,
    editing: &Xml::<RdfXml>::LANGUAGE,
    writing: Some(&Xml::<RdfXml>::LANGUAGE),
};

static FUNCTIONAL: Description = Description {
    name: "ofn",
    title: "OWL functional syntax",
    extensions: &["ofn"],
    shares_extensions: false,
    media_types: &["text/owl-functional"],
    preference: 7,
    signature: Some(functional::recognise::signature),
    guess: Some(functional::recognise::guess),
    is_xml: false,
    has_prefixes: true,
    has_graphs: false,
    has_rules: false,
    has_axioms: true,
    reading: &Functional,
    editing: &Functional,
    writing: Some(&Functional),
};

static OWL_XML: Description = Description {
    name: "owx",
    title: "OWL/XML",
    extensions: &["owx"],
    shares_extensions: false,
    media_types: &["application/owl+xml"],
    preference: 7,
    signature: Some(owlxml::recognise::signature),
    guess: Some(owlxml::recognise::guess),
    is_xml: true,
    has_prefixes: true,
    has_graphs: false,
    has_rules: false,
    has_axioms: true,
    reading: &Xml::<OwlXml>::LANGUAGE,
    editing: &Xml::<OwlXml>::LANGUAGE,
    writing: Some(&Xml::<OwlXml>::LANGUAGE),
};

impl Syntax {
    pub fn from_name(name: &str) -> Option<Syntax> {
        Self::ALL.into_iter().find(|syntax| syntax.name() == name)
    }

    /// The syntax that a file with this extension, in lower case, usually has.
    pub fn from_extension(extension: &str) -> Option<Syntax> {
        Self::ALL
            .into_iter()
            .find(|syntax| syntax.extensions().contains(&extension))
    }

    pub fn from_media_type(media_type: &str) -> Option<Syntax> {
        Self::ALL
            .into_iter()
            .find(|syntax| syntax.0.media_types.contains(&media_type))
    }

    /// The value of HTTP's `Accept` that asks for any of the syntaxes.
    pub fn accept_header() -> String {
        let mut rows = Self::ALL.map(|syntax| syntax.0);
        rows.sort_by_key(|row| (Reverse(row.preference), row.media_types));
        let mut header = String::new();
        for row in rows {
            match (row.media_types.first(), row.preference) {
                (None, _) | (_, 0) => {}
                (Some(media_type), 10..) => header += &format!("{media_type}, "),
                (Some(media_type), tenths) => header += &format!("{media_type};q=0.{tenths}, "),
            }
        }
        header + "*/*;q=0.1"
    }
}
