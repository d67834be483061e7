//! W3C test manifests.

use std::path::{Path, PathBuf};

use oxrdf::{Graph, NamedNodeRef, NamedOrBlankNodeRef, TermRef};

use crate::oracle;

const MANIFEST: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const APPROVAL: &str = "http://www.w3.org/ns/rdftest#approval";
/// Manifests are read under this base, so that their files come out relative to it.
const BASE: &str = "http://manifest.test/";

#[derive(Debug)]
pub struct Case {
    pub name: String,
    /// The local name of its type, such as `TestTurtleEval`.
    pub kind: String,
    pub action: PathBuf,
    pub result: Option<PathBuf>,
    /// The IRI at which the action is assumed to stand.
    pub base: String,
}

/// The entries of one manifest, rejected ones aside. `default_base` serves if it assumes no base itself.
pub fn cases(path: &Path, default_base: &str) -> Vec<Case> {
    let quads = oracle::parse_file(path, &format!("{BASE}manifest")).unwrap();
    let graph: Graph = quads
        .iter()
        .map(|quad| oxrdf::TripleRef::from(quad.as_ref()))
        .collect();
    let any = |name: &str| {
        let predicate = format!("{MANIFEST}{name}");
        graph
            .iter()
            .find(|triple| triple.predicate.as_str() == predicate)
            .map(|triple| triple.object)
    };
    let base = any("assumedTestBase").and_then(iri).unwrap_or(default_base);
    let list = std::iter::successors(any("entries"), |&cell| {
        value(&graph, cell, &format!("{RDF}rest"))
    });
    let entries = list.filter_map(|cell| value(&graph, cell, &format!("{RDF}first")));
    entries
        .filter(|&entry| {
            value(&graph, entry, APPROVAL)
                .and_then(iri)
                .is_none_or(|it| !it.ends_with("Rejected"))
        })
        .filter_map(|entry| {
            let file =
                |name| iri(value(&graph, entry, &format!("{MANIFEST}{name}"))?)?.strip_prefix(BASE);
            let local = |term| Some(iri(term)?.rsplit(['#', '/']).next()?.to_owned());
            Some(Case {
                name: local(entry)?,
                kind: local(value(&graph, entry, &format!("{RDF}type"))?)?,
                action: path.with_file_name(file("action")?),
                result: file("result").map(|file| path.with_file_name(file)),
                base: format!("{base}{}", file("action")?),
            })
        })
        .collect()
}

fn value<'a>(graph: &'a Graph, subject: TermRef<'a>, predicate: &str) -> Option<TermRef<'a>> {
    let subject: NamedOrBlankNodeRef<'_> = match subject {
        TermRef::NamedNode(node) => node.into(),
        TermRef::BlankNode(node) => node.into(),
        _ => return None,
    };
    graph.object_for_subject_predicate(subject, NamedNodeRef::new_unchecked(predicate))
}

fn iri(term: TermRef<'_>) -> Option<&str> {
    if let TermRef::NamedNode(node) = term {
        Some(node.as_str())
    } else {
        None
    }
}
