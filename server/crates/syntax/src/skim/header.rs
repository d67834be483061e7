//! The ontology and version IRIs of a text, where they are written in full and in a usual form.

use std::sync::LazyLock;

use memchr::memmem::Finder;

static ONTOLOGY: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new("Ontology"));
static VERSION_IRI: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new("versionIRI"));

/// `None` if one is written in another way.
pub(super) fn names_in(text: &str) -> Option<Vec<Box<str>>> {
    let mut names: Vec<&str> = Vec::new();
    for start in ONTOLOGY.find_iter(text.as_bytes()) {
        let before = &text[..start];
        let after = &text[start + ONTOLOGY.needle().len()..];
        if after.starts_with(char::is_alphanumeric) || before.ends_with(char::is_alphanumeric) {
            continue;
        }
        let after = after.trim_start();
        if before.ends_with([':', '#', '<', ';']) {
            names.extend(name_beside_type(before, after)?);
        } else if let Some(inside) = after.strip_prefix('(') {
            names.extend(names_of_call(inside)?);
        }
    }
    for start in VERSION_IRI.find_iter(text.as_bytes()) {
        let after = text[start + VERSION_IRI.needle().len()..]
            .trim_start_matches('>')
            .trim_start();
        let value = after.strip_prefix("rdf:resource=").unwrap_or(after);
        names.push(leading_iri(value)?.0);
    }
    Some(names.into_iter().map(Box::from).collect())
}

/// The subject of `owl:Ontology` in RDF/XML or the Turtle family. `Some(None)` for an end tag.
fn name_beside_type<'a>(before: &'a str, after: &'a str) -> Option<Option<&'a str>> {
    if before.ends_with("</owl:") {
        return Some(None);
    }
    if let Some(value) = after.strip_prefix("rdf:about=") {
        return Some(Some(leading_iri(value)?.0));
    }
    let without = |text: &'a str, endings: &[&str]| {
        let rest = endings
            .iter()
            .find_map(|ending| text.strip_suffix(ending))?;
        Some(rest.trim_end())
    };
    let rest = without(before, &["owl:", "<http://www.w3.org/2002/07/owl#"])?;
    let predicates = [
        "a",
        "rdf:type",
        "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>",
    ];
    let subject = without(rest, &predicates).filter(|it| it.ends_with('>'))?;
    Some(Some(leading_iri(&subject[subject.rfind('<')?..])?.0))
}

/// The ontology and version IRIs of the functional syntax.
fn names_of_call(inside: &str) -> Option<Vec<&str>> {
    let (ontology, rest) = leading_iri(inside.trim_start())?;
    let rest = rest.trim_start();
    if let Some((version, _)) = leading_iri(rest) {
        return Some(vec![ontology, version]);
    }
    let is_call = rest
        .trim_start_matches(char::is_alphabetic)
        .starts_with(['(', ')']);
    is_call.then(|| vec![ontology])
}

/// The absolute IRI that `text` starts with, in brackets or quotes and without escapes, and the text after it.
pub(super) fn leading_iri(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(['<', '"', '\''])?;
    let (iri, rest) = inside.split_once(['>', '"', '\''])?;
    let is_plain = iri.contains("://") && !iri.contains(['&', '\\', '<']);
    is_plain.then_some((iri, rest))
}
