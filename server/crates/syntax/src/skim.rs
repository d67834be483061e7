//! What a text may hold, told without parsing it, so that a search of thousands of files reads only a few.
//!
//! A skim errs on one side: where the text is not in one of the usual forms, it says "maybe".

use std::hash::BuildHasher;

use memchr::memmem;
use rdf_lsp_model::split_iri;
use rustc_hash::FxBuildHasher;

/// Every declaration, parent, domain and range has one of these, in any syntax.
const SIGNS_OF_DEFINITIONS: [&str; 5] = ["Class", "Property", "Datatype", "domain", "range"];
/// No IRI is looked at further.
const LONGEST_IRI: usize = 500;

pub struct Skim {
    /// The ontology and version IRIs. `None` if one is not written in full.
    names: Option<Vec<Box<str>>>,
    may_define: bool,
    /// The sorted hashes of each written IRI, of its namespace and of its host.
    hashes: Vec<u32>,
}

impl Skim {
    pub fn of(text: &str) -> Self {
        let has = |part: &str| memmem::find(text.as_bytes(), part.as_bytes()).is_some();
        // An ontology may ask for any namespace, whatever its name.
        let names = names_in(text).filter(|_| !has("preferredNamespaceUri"));
        Self {
            names,
            may_define: SIGNS_OF_DEFINITIONS.into_iter().any(has),
            hashes: hashes_in(text),
        }
    }

    /// The ontology and version IRIs, and maybe more. `None` if only parsing can tell.
    pub fn ontology_names(&self) -> Option<&[Box<str>]> {
        self.names.as_deref()
    }

    /// Whether the text may define a class or a property.
    pub fn may_define(&self) -> bool {
        self.may_define
    }

    pub fn may_use(&self, namespace: &str) -> bool {
        // Only IRIs with a host are found.
        !namespace.contains("://") || self.has(split_iri(namespace).0)
    }

    /// A base or an entity may split an IRI anywhere after its host.
    pub fn may_use_host_of(&self, iri: &str) -> bool {
        match iri.split('/').nth(2) {
            Some(host) if !host.is_empty() => self.has(host),
            _ => true,
        }
    }

    fn has(&self, part: &str) -> bool {
        self.hashes.binary_search(&hash(part)).is_ok()
    }
}

fn hash(part: &str) -> u32 {
    FxBuildHasher.hash_one(part.trim_end_matches(['#', '/'])) as u32
}

fn hashes_in(text: &str) -> Vec<u32> {
    let bytes = text.as_bytes();
    let is_end =
        |byte: &u8| matches!(byte, b'>' | b'"' | b'\'' | b'<') || byte.is_ascii_whitespace();
    let mut hashes = Vec::new();
    let mut last_namespace = "";
    for colon in memmem::find_iter(bytes, "://") {
        let scheme = bytes[..colon]
            .iter()
            .rev()
            .take_while(|byte| byte.is_ascii_alphanumeric())
            .count();
        let Some(length) = bytes[colon..].iter().take(LONGEST_IRI).position(is_end) else {
            continue;
        };
        let iri = &text[colon - scheme..colon + length];
        let (namespace, local) = split_iri(iri);
        // It may be the base of `#name`.
        if !local.is_empty() && !namespace.ends_with('#') {
            hashes.push(hash(iri));
        }
        if namespace != last_namespace {
            hashes.push(hash(namespace));
            hashes.extend(iri.split('/').nth(2).map(hash));
            last_namespace = namespace;
        }
    }
    hashes.sort_unstable();
    hashes.dedup();
    hashes.shrink_to_fit();
    hashes
}

fn names_in(text: &str) -> Option<Vec<Box<str>>> {
    let mut names: Vec<&str> = Vec::new();
    for (start, word) in text.match_indices("Ontology") {
        let before = &text[..start];
        let after = &text[start + word.len()..];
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
    for (start, word) in text.match_indices("versionIRI") {
        let after = text[start + word.len()..]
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
fn leading_iri(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(['<', '"', '\''])?;
    let (iri, rest) = inside.split_once(['>', '"', '\''])?;
    let is_plain = iri.contains("://") && !iri.contains(['&', '\\', '<']);
    is_plain.then_some((iri, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_header_in_a_usual_form_gives_its_names() {
        for text in [
            "<http://e.test/o> a owl:Ontology ; owl:versionIRI <http://e.test/o/1> ; :label 'An Ontology' .",
            "<owl:Ontology rdf:about='http://e.test/o'><owl:versionIRI rdf:resource='http://e.test/o/1'/></owl:Ontology>",
            "Ontology(<http://e.test/o>\n<http://e.test/o/1> Import(<http://e.test/p>))",
        ] {
            let expected = ["http://e.test/o", "http://e.test/o/1"].map(Box::from);
            assert_eq!(
                Skim::of(text).ontology_names(),
                Some(&expected[..]),
                "{text}"
            );
        }
    }

    #[test]
    fn any_other_header_is_left_to_the_parser() {
        for text in [
            ": a owl:Ontology .",
            "<> a owl:Ontology .",
            "<http://e.test/o> :p <http://e.test/q> ; a owl:Ontology .",
            "<http://e.test/o> a :Thing, owl:Ontology .",
            "<http://e.test/o> a owl:Ontology ; owl:versionIRI :one .",
            "<owl:Ontology rdf:about='&o;'/>",
            "<rdf:type rdf:resource='&owl;Ontology'/>",
            "<Ontology ontologyIRI='http://e.test/o'/>",
            "Ontology(<http://e.test/o> :one)",
        ] {
            assert_eq!(Skim::of(text).ontology_names(), None, "{text}");
        }
    }

    #[test]
    fn namespaces_are_found_in_prefixes_bases_and_full_iris() {
        let skim = Skim::of(
            "@prefix a: <http://e.test/a#> . @base <http://e.test/b> . <http://e.test/c/x> a <#Y> .",
        );
        let namespaces = ["a#", "b#", "c/", "c/X_", "d#"];
        assert_eq!(
            namespaces.map(|it| skim.may_use(&format!("http://e.test/{it}"))),
            [true, true, true, true, false]
        );
    }
}
