//! OASIS XML catalogs, which say where the file of an imported IRI is.

use std::path::{Path, PathBuf};

use oxiri::Iri;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use rdf_lsp_model::{Code, Finding, Span};
use roxmltree::{Node, ParsingOptions};
use rustc_hash::FxHashMap;

use crate::file_graph::bare;
use crate::paths;

pub(crate) const CATALOG_FILE: &str = "catalog-v001.xml";

const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
/// People write these in `uri` as they stand in the file's name.
const UNESCAPED: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'[').add(b']').add(b'^').add(b'{').add(b'|').add(b'}');

/// Targets are absolute IRIs.
#[derive(Default)]
pub(crate) struct Catalog {
    exact: FxHashMap<String, String>,
    rewrites: Vec<(String, String)>,
    suffixes: Vec<(String, String)>,
    /// The catalogs to ask next, each for the IRIs with a certain start.
    delegates: Vec<(String, PathBuf)>,
}

impl Catalog {
    pub fn read(text: &str, path: &Path) -> Result<Catalog, Finding> {
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document = roxmltree::Document::parse_with_options(text, options).map_err(|error| {
            let line_start: usize = text.split_inclusive('\n').take(error.pos().row as usize - 1).map(str::len).sum();
            let message = format!("this catalog is not used, since it is not well-formed XML: {error}");
            Finding::new(Code::InvalidConfig, Span::empty(line_start as u32), message)
        })?;
        let mut catalog = Catalog::default();
        let mut pending = vec![(document.root_element(), paths::to_iri(path))];
        while let Some((element, base)) = pending.pop() {
            let base = element.attribute((XML_NAMESPACE, "base")).and_then(|it| resolve(&base, it)).unwrap_or(base);
            catalog.add(element, &base);
            pending.extend(element.children().rev().filter(Node::is_element).map(|child| (child, base.clone())));
        }
        Ok(catalog)
    }

    /// The IRI that this catalog's own entries put for `iri`.
    pub fn target(&self, iri: &str) -> Option<String> {
        let rewritten = || {
            let fitting = self.rewrites.iter().rev().filter(|(start, _)| iri.starts_with(start));
            let (start, prefix) = fitting.max_by_key(|(start, _)| start.len())?;
            Some(format!("{prefix}{}", &iri[start.len()..]))
        };
        let by_suffix = || {
            let fitting = self.suffixes.iter().rev().filter(|(suffix, _)| iri.ends_with(suffix));
            fitting.max_by_key(|(suffix, _)| suffix.len()).map(|(_, target)| target.clone())
        };
        self.exact.get(bare(iri)).cloned().or_else(rewritten).or_else(by_suffix)
    }

    pub fn next_catalogs(&self, iri: &str) -> impl DoubleEndedIterator<Item = &PathBuf> {
        self.delegates.iter().filter(move |(start, _)| iri.starts_with(start)).map(|(_, path)| path)
    }

    fn add(&mut self, element: Node<'_, '_>, base: &str) -> Option<()> {
        let text = |name| element.attribute(name).map(String::from);
        let target = |name| resolve(base, element.attribute(name)?);
        let catalog = || paths::from_iri(&target("catalog")?);
        match element.tag_name().name() {
            "uri" => _ = self.exact.entry(bare(&text("name")?).into()).or_insert(target("uri")?),
            "system" => _ = self.exact.entry(bare(&text("systemId")?).into()).or_insert(target("uri")?),
            "rewriteURI" => self.rewrites.push((text("uriStartString")?, target("rewritePrefix")?)),
            "rewriteSystem" => self.rewrites.push((text("systemIdStartString")?, target("rewritePrefix")?)),
            "uriSuffix" => self.suffixes.push((text("uriSuffix")?, target("uri")?)),
            "delegateURI" => self.delegates.push((text("uriStartString")?, catalog()?)),
            "nextCatalog" => self.delegates.push((String::new(), catalog()?)),
            _ => {}
        }
        Some(())
    }
}

fn resolve(base: &str, reference: &str) -> Option<String> {
    let reference = utf8_percent_encode(&reference.replace('\\', "/"), UNESCAPED).to_string();
    Some(Iri::parse(base).ok()?.resolve(&reference).ok()?.into_inner())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn entries_follow_groups_bases_and_the_longest_rewrite() {
        let text = r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
            <group xml:base="my lib/"><uri name="http://e.test/a" uri="a.ttl"/></group>
            <uri name="http://e.test/a" uri="second.ttl"/>
            <rewriteURI uriStartString="http://e.test/deep/" rewritePrefix="../deep/"/>
            <rewriteURI uriStartString="http://e.test/" rewritePrefix="./"/>
            <nextCatalog catalog="more/next.xml"/>
        </catalog>"#;
        let catalog = Catalog::read(text, Path::new("/p/catalog-v001.xml")).unwrap();
        assert_eq!(catalog.target("http://e.test/a").unwrap(), "file:///p/my%20lib/a.ttl");
        assert_eq!(catalog.target("http://e.test/deep/b.owl").unwrap(), "file:///deep/b.owl");
        assert_eq!(catalog.target("http://e.test/c.owl").unwrap(), "file:///p/c.owl");
        assert_eq!(catalog.target("http://other.test/"), None);
        assert_eq!(catalog.next_catalogs("urn:x").collect::<Vec<_>>(), [Path::new("/p/more/next.xml")]);
    }
}
