//! Features on tiny projects. `$0` marks the cursor; see [`Fixture`].

mod actions;
mod cancellation;
mod completion;
mod fixes;
mod hover;
mod lints;
mod navigation;
mod ranking;
mod rename;
mod scope;
mod typos;

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_fixture::{Fixture, PREFIXES};
use rdf_lsp_model::{FileSpan, TextEdit};
use rdf_lsp_syntax::Syntax;

use crate::Names;

/// An RDF/XML file with the prefixes of [`PREFIXES`] on its first line.
fn rdf_xml(body: &str) -> String {
    format!(
        "//- main.rdf\n<!DOCTYPE rdf:RDF [<!ENTITY uni 'http://e.test/uni#'>]><rdf:RDF xml:base='http://e.test/uni' \
         xmlns='http://e.test/uni#' xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' \
         xmlns:rdfs='http://www.w3.org/2000/01/rdf-schema#' xmlns:owl='http://www.w3.org/2002/07/owl#'>\n{body}\n</rdf:RDF>"
    )
}

fn functional(body: &str) -> String {
    format!("//- main.ofn\nPrefix(:=<http://e.test/uni#>) Ontology(<http://e.test/uni>\n{body}\n)")
}

fn owl_xml(body: &str) -> String {
    format!(
        "//- main.owx\n<Ontology xmlns='http://www.w3.org/2002/07/owl#' xml:base='http://e.test/uni' \
         ontologyIRI='http://e.test/uni'><Prefix name='' IRI='http://e.test/uni#'/>\n{body}\n</Ontology>"
    )
}

/// The graph of a Turtle text, as a file in `syntax`.
fn written_in(syntax: Syntax, turtle: &str) -> Fixture {
    let source = Fixture::with_prefixes(turtle).snapshot;
    Fixture::new(&format!(
        "//- main.{}\n{}",
        syntax.extension(),
        source.document().write(syntax).unwrap()
    ))
}

/// The offset of the last letter of each place that names `:local`.
fn offsets_of(snapshot: &Snapshot, local: &str) -> Vec<u32> {
    let term = snapshot.terms().iri(&format!("http://e.test/uni#{local}"));
    crate::focus::occurrences(snapshot.document(), term, 0)
        .iter()
        .map(|mention| mention.span.end - 1)
        .collect()
}

fn text_of(snapshot: &Snapshot) -> String {
    snapshot.document().rope().to_string()
}

/// The text after `edits`, without the line of usual prefixes.
fn edited(snapshot: &Snapshot, edits: &[TextEdit]) -> String {
    TextEdit::apply_all(&text_of(snapshot), edits)
        .replace(PREFIXES.trim_end(), "")
        .trim()
        .into()
}

/// Each place as `main.ttl:2 TEXT`.
fn shown(snapshot: &Snapshot, places: impl IntoIterator<Item = FileSpan>) -> Vec<String> {
    let text = |place: FileSpan| snapshot.document_of(place.file).unwrap().slice(place.span);
    places
        .into_iter()
        .map(|place| format!("{} {}", Names::new(snapshot).place(place), text(place)))
        .collect()
}
