//! Namespaces in XML: declarations, their scope, and what a name stands for.

use std::rc::Rc;

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Code, Finding, Span};
use rustc_hash::FxHashMap;

use super::iris::Base;
use super::lexer::Attribute;
use super::names::is_local_name;
use super::tree::Element;
use super::{Reader, error};
use crate::{Declaration, DeclarationKind};

pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";

/// What a dialect has found a name to mean.
#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    Term(rdf_lsp_model::Term),
    /// One of the dialect's own words, by its index.
    Word(usize),
}

/// What the elements being read declare. An empty namespace takes a declaration back.
#[derive(Default)]
pub(super) struct Namespaces<'a> {
    bound: FxHashMap<&'a str, Vec<Rc<str>>>,
    order: Vec<&'a str>,
    /// What the names read so far mean, while no declaration comes or goes.
    meanings: FxHashMap<&'a str, Meaning>,
}

/// The prefix that an attribute of this name declares.
pub(super) fn declared_prefix(name: &str) -> Option<&str> {
    name.strip_prefix("xmlns").and_then(|rest| {
        if rest.is_empty() {
            Some("")
        } else {
            rest.strip_prefix(':')
        }
    })
}

impl<'a> Reader<'a, '_> {
    /// Takes in the element's declarations, and returns how many [`Self::unbind`] must drop after it.
    /// `scope` is `None` for the root.
    pub fn bind(&mut self, element: Element<'_>, scope: Option<Span>, base: Base<'_>) -> usize {
        let known = self.namespaces.order.len();
        for &attribute in element.tag().attributes {
            if let Some(prefix) = declared_prefix(self.slice(attribute.name)) {
                self.bind_one(prefix, attribute, scope, base);
            }
        }
        self.namespaces.order.len() - known
    }

    pub fn unbind(&mut self, count: usize) {
        let Namespaces {
            bound,
            order,
            meanings,
        } = &mut self.namespaces;
        for prefix in order.drain(order.len() - count..) {
            bound.get_mut(prefix).and_then(Vec::pop);
            meanings.clear();
        }
    }

    /// The prefixes that the elements being read declare, with their namespaces.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.namespaces
            .bound
            .iter()
            .filter_map(|(prefix, stack)| Some((*prefix, &**stack.last()?)))
    }

    pub fn known_name(&self, name: &str) -> Option<Meaning> {
        self.namespaces.meanings.get(name).copied()
    }

    pub fn remember_name(&mut self, name: &'a str, meaning: Meaning) {
        self.namespaces.meanings.insert(name, meaning);
    }

    pub fn namespace(&mut self, prefix: &str) -> Option<Rc<str>> {
        let inherited = self.out.prefix(prefix);
        let own = self
            .namespaces
            .bound
            .get(prefix)
            .and_then(|stack| stack.last())
            .cloned();
        let namespace = own.or_else(|| {
            inherited
                .or((prefix == "xml").then_some(XML_NAMESPACE))
                .map(Rc::from)
        });
        namespace.filter(|namespace| !namespace.is_empty())
    }

    /// The namespace and local part of an element's or attribute's name. The namespace is empty if it has none.
    /// `Err` holds what to go on with after a mistake, if anything.
    pub fn expand_name(
        &mut self,
        span: Span,
        is_attribute: bool,
    ) -> Result<(Rc<str>, &'a str), Option<Rc<str>>> {
        let name = self.slice(span);
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        if !is_local_name(local) || (name.contains(':') && !is_local_name(prefix)) {
            self.reject(error(span, describe_bad_name(name)));
            return Err(None);
        } else if prefix.is_empty() {
            let namespace = if is_attribute {
                None
            } else {
                self.namespace("")
            };
            return Ok((namespace.unwrap_or_else(|| "".into()), local));
        }
        self.namespace(prefix)
            .map(|namespace| (namespace, local))
            .ok_or_else(|| {
                let is_declared = self.out.environment.prefix(prefix).is_some();
                let is_explained =
                    is_declared || self.out.environment.xml().may_lack_prefixes || self.is_damaged;
                if !is_explained && self.namespaces.bound.get(prefix).is_none_or(Vec::is_empty) {
                    self.out.report_undefined_prefix(
                        prefix,
                        Span::new(span.start, span.start + prefix.len() as u32),
                    );
                }
                self.is_rejected = true;
                (prefix == "rdf").then(|| rdf::NAMESPACE.into())
            })
    }

    /// Reports two attributes with one expanded name, after the tag's declarations are bound.
    pub fn check_expanded_names(&mut self, attributes: &[Attribute]) {
        self.check_expanded_names_with(attributes, Self::namespace);
    }

    pub(super) fn check_expanded_names_with(
        &mut self,
        attributes: &[Attribute],
        mut namespace_of: impl FnMut(&mut Self, &str) -> Option<Rc<str>>,
    ) {
        if attributes.len() < 2 {
            return;
        }
        let mut seen = FxHashMap::default();
        for &attribute in attributes {
            let name = self.slice(attribute.name);
            let Some((prefix, local)) = name
                .split_once(':')
                .filter(|it| !matches!(it.0, "" | "xmlns"))
            else {
                continue;
            };
            let Some(namespace) = namespace_of(self, prefix) else {
                continue;
            };
            if let Some(earlier) = seen.insert((namespace, local), name) {
                let message = format!(
                    "this tag has `{local}` twice: `{earlier}` and `{name}` are the same name"
                );
                self.reject(error(attribute.name, message).with_fix(self.removal(attribute)));
            }
        }
    }

    /// Reports what a declaration may not say. Returns whether it still binds its prefix.
    pub(super) fn check_binding(
        &mut self,
        prefix: &str,
        attribute: Attribute,
        value: Option<&str>,
    ) -> bool {
        let name = self.slice(attribute.name);
        let is_default = name == "xmlns";
        if !is_default && !is_local_name(prefix) {
            self.reject(error(attribute.name, describe_bad_name(name)));
            return false;
        } else if prefix == "xmlns"
            || (prefix == "xml" && value.is_some_and(|it| it != XML_NAMESPACE))
        {
            self.report(error(
                attribute.name,
                format!("XML reserves the prefix `{prefix}:`"),
            ));
            return false;
        }
        if prefix != "xml" && matches!(value, Some(XML_NAMESPACE | XMLNS_NAMESPACE)) {
            self.report(error(
                attribute.value,
                "XML reserves this namespace for its own prefix",
            ));
        } else if value == Some("") && !is_default && !self.out.environment.xml().is_xml_11 {
            self.report(error(
                attribute.span,
                format!("prefix `{prefix}:` needs a namespace"),
            ));
        }
        true
    }

    fn bind_one(
        &mut self,
        prefix: &'a str,
        attribute: Attribute,
        scope: Option<Span>,
        base: Base<'_>,
    ) {
        let value = self.value(attribute);
        if !self.check_binding(prefix, attribute, value.as_deref()) {
            return;
        }
        let namespace = match value.as_deref() {
            Some(value) if !value.is_empty() => {
                if !value.contains(':') && base.is_some() {
                    let message =
                        "a namespace should be a full IRI; this one is read against the base";
                    self.report(Finding::new(
                        Code::SuspiciousSyntax,
                        attribute.value,
                        message,
                    ));
                }
                self.resolve(value, attribute.value, base)
                    .map(String::from)
                    .unwrap_or_default()
            }
            _ => String::new(),
        };
        self.namespaces
            .bound
            .entry(prefix)
            .or_default()
            .push(namespace.as_str().into());
        self.namespaces.order.push(prefix);
        self.namespaces.meanings.clear();
        if prefix != "xml" && !namespace.is_empty() {
            self.out.declare(Declaration {
                kind: DeclarationKind::Prefix,
                name: prefix.into(),
                value: namespace,
                span: attribute.span,
                name_span: Span::new(attribute.name.end - prefix.len() as u32, attribute.name.end),
                value_span: attribute.value,
                scope,
            });
        }
    }
}

pub(super) fn describe_bad_name(name: &str) -> String {
    let (prefix, local) = name.split_once(':').unwrap_or(("x", name));
    match name
        .chars()
        .find(|&letter| letter != ':' && !super::names::continues_local_name(letter))
    {
        Some(letter) if letter.is_whitespace() => {
            "this name holds a no-break or other special space".into()
        }
        Some(letter) => format!("an XML name cannot hold `{letter}`"),
        None if prefix.is_empty() => {
            "XML has no empty prefix; leave the colon out to use the default namespace".into()
        }
        None if local.is_empty() => format!("missing name after `{name}`"),
        None if local.contains(':') => "an XML name has at most one colon".into(),
        None => format!("`{name}` is no XML name: each part must start with a letter or `_`"),
    }
}
