//! Oxigraph's parsers as a second opinion, and as the reader of fixtures in crates that know no text.

use std::path::Path;

use oxrdf::dataset::CanonicalizationAlgorithm;
use oxrdf::{Dataset, GraphName};
use rdf_lsp_model::{Blank, Direction, FileId, Quad, Term, Terms, Triple};

/// What fixtures may use without declaring it. Prefix `:` is `http://e.test/`.
pub const PREFIXES: &str = "@prefix : <http://e.test/> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . \
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> . \
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix sh: <http://www.w3.org/ns/shacl#> .\n";

/// Parses the syntax that `extension` names. `rdf` and `owl` are RDF/XML.
pub fn parse(text: &[u8], extension: &str, base: &str) -> Result<Vec<oxrdf::Quad>, String> {
    fn all<T, E: ToString>(items: impl Iterator<Item = Result<T, E>>) -> Result<Vec<T>, String> {
        items
            .map(|item| item.map_err(|error| error.to_string()))
            .collect()
    }
    let triples = match extension {
        "nq" => return all(oxttl::NQuadsParser::new().for_slice(text)),
        "trig" => {
            return all(oxttl::TriGParser::new()
                .with_base_iri(base)
                .unwrap()
                .for_slice(text));
        }
        "nt" => all(oxttl::NTriplesParser::new().for_slice(text)),
        "rdf" | "owl" => all(oxrdfxml::RdfXmlParser::new()
            .with_base_iri(base)
            .unwrap()
            .for_slice(text)),
        _ => all(oxttl::TurtleParser::new()
            .with_base_iri(base)
            .unwrap()
            .for_slice(text)),
    };
    Ok(triples?
        .into_iter()
        .map(|triple| triple.in_graph(GraphName::DefaultGraph))
        .collect())
}

pub fn parse_file(path: &Path, base: &str) -> Result<Vec<oxrdf::Quad>, String> {
    parse(
        &std::fs::read(path).unwrap(),
        path.extension().unwrap().to_str().unwrap(),
        base,
    )
}

/// The triples of a Turtle fixture, which may use [`PREFIXES`].
pub fn turtle(terms: &Terms, text: &str) -> Vec<Triple> {
    let quads = parse(
        format!("{PREFIXES}{text}").as_bytes(),
        "ttl",
        "http://e.test/doc",
    )
    .unwrap();
    intern(terms, FileId(0), &quads)
}

/// The triples of `quads`, with blank nodes that belong to `file`.
pub fn intern(terms: &Terms, file: FileId, quads: &[oxrdf::Quad]) -> Vec<Triple> {
    quads
        .iter()
        .map(|quad| intern_triple(terms, file, quad.as_ref().into()))
        .collect()
}

/// Our quads as Oxigraph's, by way of N-Quads.
pub fn export(terms: &Terms, quads: impl IntoIterator<Item = Quad>) -> Vec<oxrdf::Quad> {
    let mut text = String::new();
    let mut label = |blank: Term, out: &mut String| out.push_str(&format!("_:b{}", blank.id()));
    for quad in quads {
        terms.write_triple(quad.triple, &mut text, &mut label);
        text.push(' ');
        quad.graph
            .inspect(|&graph| terms.write(graph, &mut text, &mut label));
        text.push_str(".\n");
    }
    oxttl::NQuadsParser::new()
        .lenient()
        .for_slice(&text)
        .map(Result::unwrap)
        .collect()
}

/// `None` if the datasets are isomorphic, else some quads in which they differ.
pub fn difference(found: &[oxrdf::Quad], expected: &[oxrdf::Quad]) -> Option<String> {
    Canonical::of(found).difference(&Canonical::of(expected))
}

/// A dataset whose blank nodes are named after its shape.
pub struct Canonical(Dataset);

impl Canonical {
    pub fn of(quads: &[oxrdf::Quad]) -> Self {
        let mut dataset: Dataset = quads.iter().collect();
        dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
        Self(dataset)
    }

    pub fn difference(&self, expected: &Self) -> Option<String> {
        let only_in = |these: &Dataset, those: &Dataset, sign: char| -> String {
            these
                .iter()
                .filter(|quad| !those.contains(*quad))
                .take(6)
                .map(|quad| format!("{sign} {quad}\n"))
                .collect()
        };
        (self.0 != expected.0)
            .then(|| only_in(&self.0, &expected.0, '+') + &only_in(&expected.0, &self.0, '-'))
    }
}

fn intern_triple(terms: &Terms, file: FileId, triple: oxrdf::TripleRef<'_>) -> Triple {
    let term = |term| intern_term(terms, file, term);
    Triple::new(
        term(triple.subject.into()),
        term(triple.predicate.into()),
        term(triple.object),
    )
}

fn intern_term(terms: &Terms, file: FileId, term: oxrdf::TermRef<'_>) -> Term {
    match term {
        oxrdf::TermRef::NamedNode(node) => terms.iri(node.as_str()),
        oxrdf::TermRef::BlankNode(node) => terms.blank(Blank {
            file,
            block: 0,
            ordinal: 0,
            label: node.as_str(),
        }),
        oxrdf::TermRef::Triple(triple) => terms.triple(intern_triple(terms, file, triple.as_ref())),
        oxrdf::TermRef::Literal(literal) => match literal.language() {
            Some(language) => {
                let direction = literal
                    .direction()
                    .and_then(|direction| Direction::from_name(&direction.to_string()));
                terms.tagged(literal.value(), language, direction)
            }
            None => terms.typed(literal.value(), terms.iri(literal.datatype().as_str())),
        },
    }
}
