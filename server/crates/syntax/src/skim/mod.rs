//! What a text may hold, told without parsing it, so that a search of thousands of files reads only a few.
//!
//! A skim errs on one side: where the text is not in one of the usual forms, it says "maybe".

mod header;
mod subjects;

use std::hash::BuildHasher;
use std::sync::LazyLock;

use memchr::memmem::{self, Finder};
use rdf_lsp_model::split_iri;
use rustc_hash::FxBuildHasher;

use crate::Syntax;

/// Every declaration, parent, domain and range has one of these, in any syntax.
static SIGNS_OF_DEFINITIONS: LazyLock<[Finder<'_>; 5]> =
    LazyLock::new(|| ["Class", "Property", "Datatype", "domain", "range"].map(Finder::new));
static PREFERRED_NAMESPACE: LazyLock<Finder<'_>> =
    LazyLock::new(|| Finder::new("preferredNamespaceUri"));
static OF_FUNCTIONAL_SYNTAX: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new("Ontology("));
/// No IRI is looked at further.
const LONGEST_IRI: usize = 500;

pub struct Skim {
    /// The ontology and version IRIs. `None` if one is not written in full.
    names: Option<Vec<Box<str>>>,
    may_define: bool,
    /// The sorted hashes of each written IRI, of its namespace and of its host.
    hashes: Vec<u32>,
    /// The sorted hashes of the namespaces of its subjects. `None` if only parsing can tell.
    subjects: Option<Vec<u32>>,
}

/// A namespace, ready to be looked up in many skims.
#[derive(Clone, Copy)]
pub struct SkimKey(Option<u32>);

impl SkimKey {
    pub fn of(namespace: &str) -> Self {
        // Only IRIs with a host are found.
        Self(
            namespace
                .contains("://")
                .then(|| hash(split_iri(namespace).0)),
        )
    }
}

impl Skim {
    /// `extension` is that of the text's file.
    pub fn of(text: &str, extension: &str) -> Self {
        let has = |finder: &Finder<'_>| finder.find(text.as_bytes()).is_some();
        let may_define = SIGNS_OF_DEFINITIONS.iter().any(has);
        let syntax = Syntax::from_extension(extension);
        let plain = [
            Syntax::Turtle,
            Syntax::TriG,
            Syntax::NTriples,
            Syntax::NQuads,
        ];
        let starts_with_subjects = syntax.is_some_and(|it| plain.contains(&it));
        // A file's extension may belie its syntax.
        let is_searched = may_define && starts_with_subjects && !has(&OF_FUNCTIONAL_SYNTAX);
        let subjects = is_searched.then(|| subjects::namespaces_in(text)).flatten();
        Self {
            // An ontology may ask for any namespace, whatever its name.
            names: header::names_in(text).filter(|_| !has(&PREFERRED_NAMESPACE)),
            may_define,
            hashes: hashes_in(text),
            subjects: subjects.map(|namespaces| sorted(namespaces.into_iter().map(hash).collect())),
        }
    }

    /// The ontology and version IRIs, and maybe more. `None` if only parsing can tell.
    pub fn ontology_names(&self) -> Option<&[Box<str>]> {
        self.names.as_deref()
    }

    /// Whether the text may define a class or a property of the namespace.
    pub fn may_define_in(&self, namespace: SkimKey) -> bool {
        self.may_define && self.may_describe_in(namespace)
    }

    /// Whether the text may have a subject of the namespace.
    pub fn may_describe_in(&self, namespace: SkimKey) -> bool {
        let hashes = self.subjects.as_ref().unwrap_or(&self.hashes);
        namespace
            .0
            .is_none_or(|hash| hashes.binary_search(&hash).is_ok())
    }

    /// A base or an entity may split an IRI anywhere after its host.
    pub fn may_use_host_of(&self, iri: &str) -> bool {
        match iri.split('/').nth(2) {
            Some(host) if !host.is_empty() => self.hashes.binary_search(&hash(host)).is_ok(),
            _ => true,
        }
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
    sorted(hashes)
}

fn sorted(mut hashes: Vec<u32>) -> Vec<u32> {
    hashes.sort_unstable();
    hashes.dedup();
    hashes.shrink_to_fit();
    hashes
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
                Skim::of(text, "owl").ontology_names(),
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
            assert_eq!(Skim::of(text, "owl").ontology_names(), None, "{text}");
        }
    }

    fn described(text: &str, extension: &str) -> Vec<&'static str> {
        let skim = Skim::of(text, extension);
        let mut namespaces = vec!["a#", "b#", "c/", "c/X_", "d#"];
        namespaces.retain(|it| skim.may_describe_in(SkimKey::of(&format!("http://e.test/{it}"))));
        namespaces
    }

    #[test]
    fn namespaces_are_found_in_prefixes_bases_and_full_iris() {
        let text = "@prefix a: <http://e.test/a#> . @base <http://e.test/b> . <http://e.test/c/x> a <#Class> .";
        assert_eq!(described(text, "ttl"), ["a#", "b#", "c/", "c/X_"]);
    }

    #[test]
    fn a_namespace_of_objects_alone_is_not_described() {
        for text in [
            "@prefix a: <http://e.test/a#> . @prefix b: <http://e.test/b#> . a:X a b:Class .",
            "PREFIX b: <http://e.test/b#> PREFIX a: <http://e.test/a#> a:X a b:Class .",
            "PREFIX a: <http://e.test/a#>\n[] a <http://e.test/b#Class>.a:X a [] .",
            "PREFIX a: <http://e.test/a#>\n[] a <http://e.test/b#Class> . # a comment\r  a:X a [] .",
            "[] { <http://e.test/a#X> a <http://e.test/b#Class> }",
        ] {
            assert_eq!(described(text, "trig"), ["a#"], "{text}");
            assert_eq!(described(text, "n3"), ["a#", "b#"], "{text}");
        }
    }
}
