//! What a file says of itself as an ontology.

use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{Graph, Term, Terms};

const PREFERRED_NAMESPACE: &str = "http://purl.org/vocab/vann/preferredNamespaceUri";

#[derive(Default, PartialEq, Eq)]
pub struct Header {
    /// The IRI by which it is imported, as written.
    pub iri: Option<String>,
    /// The ontology and version IRIs, without a final `#` or `/`.
    pub names: Vec<String>,
    /// Those of `names` that are only version IRIs.
    pub versions: Vec<String>,
    /// The stems of the namespaces that the ontologies are named after or ask for.
    stems: Vec<String>,
    /// In the order of their text.
    pub imports: Vec<Term>,
    pub is_ontology: bool,
}

impl Header {
    pub(crate) fn read(graph: &Graph, terms: &Terms) -> Self {
        let text = |term| {
            terms
                .as_iri(term)
                .or_else(|| Some(terms.as_literal(term)?.lexical))
        };
        let mut header = Header::default();
        for ontology in own_ontologies(graph, terms) {
            header.is_ontology = true;
            let iri = terms.as_iri(ontology);
            header.iri = header.iri.or(iri.map(String::from));
            header.names.extend(iri.map(|it| bare(it).to_owned()));
            for version in graph.objects(ontology, owl::VERSION_IRI) {
                let name = terms.as_iri(version).map(bare);
                if name != iri.map(bare) {
                    header.versions.extend(name.map(String::from));
                }
            }
            let preferred = terms
                .find_iri(PREFERRED_NAMESPACE)
                .into_iter()
                .flat_map(|it| graph.objects(ontology, it));
            let namespaces = preferred.chain([ontology]).filter_map(text);
            header
                .stems
                .extend(namespaces.map(|it| stem(it).to_owned()));
        }
        header.names.extend(header.versions.iter().cloned());
        header.imports = graph
            .with_predicate(owl::IMPORTS)
            .map(|it| it.object)
            .filter(|it| it.is_iri())
            .collect();
        header.imports.sort_by_key(|&import| terms.as_iri(import));
        header.imports.dedup();
        header
    }

    /// Whether `iri` is an ontology or version IRI of the file.
    pub fn is_named(&self, iri: &str) -> bool {
        self.names.iter().any(|name| name == bare(iri))
    }

    pub fn shares_a_name_with(&self, other: &Header) -> bool {
        self.names.iter().any(|name| other.names.contains(name))
    }

    /// Whether an ontology is named after the namespace or asks for it.
    pub fn owns(&self, namespace: &str) -> bool {
        let stem = stem(namespace);
        self.stems.iter().any(|own| own.eq_ignore_ascii_case(stem))
    }
}

/// An ontology's IRI is written with and without these endings.
pub fn bare(iri: &str) -> &str {
    iri.trim_end_matches(['#', '/'])
}

/// Whether an ontology of this IRI is named after the namespace.
pub fn is_named_after(iri: &str, namespace: &str) -> bool {
    stem(iri).eq_ignore_ascii_case(stem(namespace))
}

/// What an ontology's IRI and its namespace usually share.
fn stem(iri: &str) -> &str {
    let iri = bare(iri).trim_end_matches('_');
    [".owl", ".ttl", ".rdf"]
        .iter()
        .find_map(|extension| iri.strip_suffix(extension))
        .unwrap_or(iri)
}

/// OWL 1 has a file type what it imports or succeeds as an ontology too. The file is none of those.
fn own_ontologies(graph: &Graph, terms: &Terms) -> Vec<Term> {
    let links = [
        owl::IMPORTS,
        owl::PRIOR_VERSION,
        owl::BACKWARD_COMPATIBLE_WITH,
        owl::INCOMPATIBLE_WITH,
    ];
    let is_linked = |ontology: Term| {
        let mut referrers = links
            .iter()
            .flat_map(|&link| graph.subjects(link, ontology));
        referrers.any(|it| it != ontology)
    };
    let mut all: Vec<Term> = graph.subjects(rdf::TYPE, owl::ONTOLOGY).collect();
    all.sort_by_key(|&it| (is_linked(it), !it.is_iri(), terms.as_iri(it)));
    // A merged file has the whole header of each part.
    let is_own = |&it: &Term| !is_linked(it) || graph.with_subject(it).nth(1).is_some();
    let own: Vec<Term> = all.iter().copied().filter(is_own).collect();
    if own.is_empty() { all } else { own }
}
