//! OASIS XML catalogs, which say where the file of an imported IRI is.
//!
//! An IRI is resolved as a URI reference (XML Catalogs 1.1, section 7.2.2). Tools also write the entries for system
//! identifiers for ontologies, so each of those counts too, after its counterpart for URIs.

use std::cmp::Reverse;
use std::ops::Range;
use std::path::{Path, PathBuf};

use oxiri::Iri;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use rdf_lsp_model::{Code, Finding, Span};
use roxmltree::{Document, Node, ParsingOptions};
use rustc_hash::FxHashMap;

use crate::paths;

const CATALOG_NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";
const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
/// What section 6.3 escapes, besides all that is not ASCII.
const NOT_IN_URI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
/// People write these in `uri` as they stand in the file's name.
const NOT_IN_TARGET: &AsciiSet = &NOT_IN_URI.add(b'[').add(b']');

/// Names are normalised, and targets are absolute IRIs.
#[derive(Default)]
pub(crate) struct Catalog {
    uris: Entries,
    systems: Entries,
    next: Vec<PathBuf>,
}

#[derive(Default)]
struct Entries {
    exact: FxHashMap<String, String>,
    rewrites: Vec<(String, String)>,
    suffixes: Vec<(String, String)>,
    delegates: Vec<(String, PathBuf)>,
}

/// What one catalog says of an IRI.
#[derive(Debug, PartialEq)]
pub(crate) enum Answer {
    Target(String),
    /// Ask these catalogs in this order, and no others.
    Delegates(Vec<PathBuf>),
    /// Ask these catalogs, and then those that were waiting.
    Next(Vec<PathBuf>),
}

/// Where the catalog has the attribute values that name exactly `iri`, without their quotes.
pub(crate) fn entries_naming(text: &str, iri: &str) -> Vec<Range<usize>> {
    let Ok(document) = parse(text) else {
        return Vec::new();
    };
    let wanted = normalise(iri);
    let mut ranges = Vec::new();
    for element in document
        .descendants()
        .filter(|node| node.is_element() && !is_foreign(*node))
    {
        let attribute = match element.tag_name().name() {
            "uri" => element.attribute_node("name"),
            "system" => element.attribute_node("systemId"),
            _ => None,
        };
        if let Some(attribute) = attribute
            && normalise(attribute.value()) == wanted
        {
            ranges.push(attribute.range_value());
        }
    }
    ranges
}

impl Catalog {
    pub fn read(text: &str, path: &Path) -> Result<Catalog, Finding> {
        let document = parse(text).map_err(|error| {
            let line_start: usize = text
                .split_inclusive('\n')
                .take(error.pos().row as usize - 1)
                .map(str::len)
                .sum();
            let message =
                format!("this catalog is not used, since it is not well-formed XML: {error}");
            Finding::new(Code::InvalidConfig, Span::empty(line_start as u32), message)
        })?;
        let mut catalog = Catalog::default();
        let mut pending = vec![(document.root_element(), paths::to_iri(path))];
        while let Some((element, base)) = pending.pop() {
            if is_foreign(element) {
                continue;
            }
            let base = element
                .attribute((XML_NAMESPACE, "base"))
                .and_then(|it| resolve(&base, it))
                .unwrap_or(base);
            catalog.add(element, &base);
            pending.extend(
                element
                    .children()
                    .rev()
                    .filter(Node::is_element)
                    .map(|child| (child, base.clone())),
            );
        }
        // The sort is stable, so the first of equally long entries wins.
        for entries in [&mut catalog.uris, &mut catalog.systems] {
            entries
                .rewrites
                .sort_by_key(|(start, _)| Reverse(start.len()));
            entries
                .suffixes
                .sort_by_key(|(suffix, _)| Reverse(suffix.len()));
            entries
                .delegates
                .sort_by_key(|(start, _)| Reverse(start.len()));
        }
        Ok(catalog)
    }

    pub fn answer(&self, iri: &str) -> Answer {
        let name = normalise(iri);
        for step in [
            Entries::exact,
            Entries::rewritten,
            Entries::by_suffix,
            Entries::delegated,
        ] {
            if let Some(answer) = step(&self.uris, &name).or_else(|| step(&self.systems, &name)) {
                return answer;
            }
        }
        Answer::Next(self.next.clone())
    }

    /// An entry that lacks an attribute is passed over.
    fn add(&mut self, element: Node<'_, '_>, base: &str) -> Option<()> {
        let name = |attribute| element.attribute(attribute).map(normalise);
        let target = |attribute| resolve(base, element.attribute(attribute)?);
        let catalog = || paths::from_iri(&target("catalog")?);
        match element.tag_name().name() {
            "uri" => {
                _ = self
                    .uris
                    .exact
                    .entry(name("name")?)
                    .or_insert(target("uri")?)
            }
            "system" => {
                _ = self
                    .systems
                    .exact
                    .entry(name("systemId")?)
                    .or_insert(target("uri")?)
            }
            "rewriteURI" => self
                .uris
                .rewrites
                .push((name("uriStartString")?, target("rewritePrefix")?)),
            "rewriteSystem" => self
                .systems
                .rewrites
                .push((name("systemIdStartString")?, target("rewritePrefix")?)),
            "uriSuffix" => self
                .uris
                .suffixes
                .push((name("uriSuffix")?, target("uri")?)),
            "systemSuffix" => self
                .systems
                .suffixes
                .push((name("systemIdSuffix")?, target("uri")?)),
            "delegateURI" => self
                .uris
                .delegates
                .push((name("uriStartString")?, catalog()?)),
            "delegateSystem" => self
                .systems
                .delegates
                .push((name("systemIdStartString")?, catalog()?)),
            "nextCatalog" => self.next.push(catalog()?),
            _ => {}
        }
        Some(())
    }
}

impl Entries {
    /// `x` and `x#` are one document, so either stands in for the other. `x/` is another.
    fn exact(&self, name: &str) -> Option<Answer> {
        let twin = name
            .strip_suffix('#')
            .map_or_else(|| format!("{name}#"), String::from);
        let target = self.exact.get(name).or_else(|| self.exact.get(&twin))?;
        Some(Answer::Target(target.clone()))
    }

    fn rewritten(&self, name: &str) -> Option<Answer> {
        let (start, prefix) = self
            .rewrites
            .iter()
            .find(|(start, _)| name.starts_with(start))?;
        Some(Answer::Target(format!("{prefix}{}", &name[start.len()..])))
    }

    fn by_suffix(&self, name: &str) -> Option<Answer> {
        let (_, target) = self
            .suffixes
            .iter()
            .find(|(suffix, _)| name.ends_with(suffix))?;
        Some(Answer::Target(target.clone()))
    }

    fn delegated(&self, name: &str) -> Option<Answer> {
        let fitting = self
            .delegates
            .iter()
            .filter(|(start, _)| name.starts_with(start));
        let catalogs: Vec<PathBuf> = fitting.map(|(_, catalog)| catalog.clone()).collect();
        (!catalogs.is_empty()).then_some(Answer::Delegates(catalogs))
    }
}

fn parse(text: &str) -> Result<Document<'_>, roxmltree::Error> {
    Document::parse_with_options(
        text,
        ParsingOptions {
            allow_dtd: true,
            ..ParsingOptions::default()
        },
    )
}

/// An element of another vocabulary is ignored, with all that it holds. The root's namespace, right or not, and none at
/// all count as the catalog's.
fn is_foreign(element: Node<'_, '_>) -> bool {
    let of_root = element.document().root_element().tag_name().namespace();
    element.ancestors().any(|node| {
        let namespace = node.tag_name().namespace();
        namespace != of_root && !matches!(namespace, None | Some("" | CATALOG_NAMESPACE))
    })
}

/// The form in which names are compared (section 6.3), with the digits of every escape in upper case.
fn normalise(name: &str) -> String {
    let mut normal = utf8_percent_encode(name, NOT_IN_URI).to_string();
    let escapes: Vec<usize> = normal.match_indices('%').map(|(index, _)| index).collect();
    for index in escapes {
        if let Some(digits) = normal.get_mut(index + 1..index + 3)
            && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
        {
            digits.make_ascii_uppercase();
        }
    }
    normal
}

fn resolve(base: &str, reference: &str) -> Option<String> {
    let reference = utf8_percent_encode(&reference.replace('\\', "/"), NOT_IN_TARGET).to_string();
    Some(
        Iri::parse(base)
            .ok()?
            .resolve(&reference)
            .ok()?
            .into_inner(),
    )
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn catalog_text(entries: &str) -> String {
        format!("<catalog xmlns='{CATALOG_NAMESPACE}'>{entries}</catalog>")
    }

    fn target(entries: &str, iri: &str) -> Option<String> {
        match Catalog::read(&catalog_text(entries), Path::new("/p/catalog-v001.xml"))
            .unwrap()
            .answer(iri)
        {
            Answer::Target(target) => Some(target),
            _ => None,
        }
    }

    #[test]
    fn entries_follow_groups_bases_and_the_longest_rewrite() {
        let entries = r#"
            <other xmlns="urn:other"><uri name="http://e.test/a" uri="foreign.ttl"/></other>
            <system systemId="http://e.test/a" uri="system.ttl"/>
            <group xml:base="my lib/"><uri name="http://e.test/a" uri="a.ttl"/></group>
            <uri name="http://e.test/a" uri="second.ttl"/>
            <rewriteURI uriStartString="http://e.test/" rewritePrefix="./"/>
            <rewriteURI uriStartString="http://e.test/deep/" rewritePrefix="../deep/"/>
            <systemSuffix systemIdSuffix="/z.owl" uri="z.ttl"/>"#;
        assert_eq!(
            target(entries, "http://e.test/a").unwrap(),
            "file:///p/my%20lib/a.ttl"
        );
        assert_eq!(
            target(entries, "http://e.test/deep/b.owl").unwrap(),
            "file:///deep/b.owl"
        );
        assert_eq!(
            target(entries, "http://e.test/c.owl").unwrap(),
            "file:///p/c.owl"
        );
        assert_eq!(
            target(entries, "http://other.test/z.owl").unwrap(),
            "file:///p/z.ttl"
        );
        assert_eq!(target(entries, "http://other.test/"), None);
    }

    #[test]
    fn names_are_compared_after_normalisation() {
        let entries = r#"
            <uri name="http://e.test/café au lait" uri="a.ttl"/>
            <uri name="http://e.test/th%c3%a9" uri="b.ttl"/>
            <rewriteURI uriStartString="http://e.test/%C3%BC/" rewritePrefix="u/"/>
            <uriSuffix uriSuffix="/ö" uri="o.ttl"/>"#;
        assert_eq!(
            target(entries, "http://e.test/caf%C3%A9%20au%20lait").unwrap(),
            "file:///p/a.ttl"
        );
        assert_eq!(
            target(entries, "http://e.test/thé").unwrap(),
            "file:///p/b.ttl"
        );
        assert_eq!(
            target(entries, "http://e.test/ü/é").unwrap(),
            "file:///p/u/%C3%A9"
        );
        assert_eq!(
            target(entries, "http://e.test/%C3%B6").unwrap(),
            "file:///p/o.ttl"
        );
    }

    #[test]
    fn a_final_slash_makes_another_name() {
        let entries = "<uri name='urn:x/' uri='slash'/><uri name='urn:x' uri='plain'/><uri name='urn:y/' uri='y'/>";
        assert_eq!(target(entries, "urn:x").unwrap(), "file:///p/plain");
        assert_eq!(target(entries, "urn:x#").unwrap(), "file:///p/plain");
        assert_eq!(target(entries, "urn:x/").unwrap(), "file:///p/slash");
        assert_eq!(target(entries, "urn:y"), None);
    }

    #[test]
    fn the_entries_that_name_an_iri_are_found_as_they_are_written() {
        let entries = r#"<!-- é <uri name="urn:é&amp;" uri="a"/> -->
            <uri id="urn:é&amp;" name = 'urn:é&amp;' uri="urn:é&amp;"/>
            <uri name="urn:é&amp;/" uri="a"/>
            <group><system systemId="urn:%C3%A9&#38;" uri="a"/></group>"#;
        let text = format!("\u{feff}{}", catalog_text(entries));
        let ranges = entries_naming(&text, "urn:é&");
        assert_eq!(ranges[0].start, text.find("'urn:é").unwrap() + 1);
        let values: Vec<_> = ranges.into_iter().map(|range| &text[range]).collect();
        assert_eq!(values, ["urn:é&amp;", "urn:%C3%A9&#38;"]);
    }
}
