use crate::language::Language;
use crate::languages::{functional, owlxml, rdfxml, turtle};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Syntax {
    Turtle,
    TriG,
    N3,
    NTriples,
    NQuads,
    RdfXml,
    Functional,
    OwlXml,
}

impl Syntax {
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

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.names().0
    }

    /// The name in prose.
    pub fn title(self) -> &'static str {
        self.names().1
    }

    /// The usual file extension.
    pub fn extension(self) -> &'static str {
        self.names().2
    }

    pub fn from_name(name: &str) -> Option<Syntax> {
        Self::ALL.into_iter().find(|syntax| syntax.name() == name)
    }

    pub fn is_xml(self) -> bool {
        matches!(self, Self::RdfXml | Self::OwlXml)
    }

    pub fn has_prefixes(self) -> bool {
        !matches!(self, Self::NTriples | Self::NQuads)
    }

    fn names(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Turtle => ("turtle", "Turtle", "ttl"),
            Self::TriG => ("trig", "TriG", "trig"),
            Self::N3 => ("n3", "N3", "n3"),
            Self::NTriples => ("ntriples", "N-Triples", "nt"),
            Self::NQuads => ("nquads", "N-Quads", "nq"),
            Self::RdfXml => ("rdfxml", "RDF/XML", "rdf"),
            Self::Functional => ("ofn", "OWL functional syntax", "ofn"),
            Self::OwlXml => ("owx", "OWL/XML", "owx"),
        }
    }

    pub(crate) fn language(self) -> &'static dyn Language {
        match self {
            Self::RdfXml => rdfxml::language(),
            Self::Functional => functional::language(),
            Self::OwlXml => owlxml::language(),
            _ => turtle::language(self),
        }
    }
}

impl std::fmt::Display for Syntax {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.title())
    }
}
