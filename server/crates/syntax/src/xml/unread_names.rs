//! Namespaces in XML, for a dialect that knows its elements by their local names and so binds no prefix.

use std::collections::BTreeMap;
use std::rc::Rc;

use rdf_lsp_model::Span;
use rustc_hash::FxHashMap;

use super::names::is_qualified_name;
use super::namespaces::{XML_NAMESPACE, declared_prefix, describe_bad_name};
use super::tree::Element;
use super::{Reader, error};

/// The namespaces that the open elements below the root declare, the innermost last.
type Bound<'a> = FxHashMap<&'a str, Vec<Rc<str>>>;

impl<'a> Reader<'a, '_> {
    /// Checks the root's start tag, and returns the prefixes that it declares.
    pub fn check_namespaces_of_root(&mut self, root: Element<'_>) -> BTreeMap<String, String> {
        let mut bound = Bound::default();
        self.check_namespaces_of_tag(root, &mut bound);
        bound
            .iter()
            .filter_map(|(prefix, stack)| Some((prefix.to_string(), stack.last()?.to_string())))
            .collect()
    }

    /// Checks an element with all that it holds.
    pub fn check_namespaces(&mut self, element: Element<'_>) {
        self.check_namespaces_below(element, &mut Bound::default());
    }

    fn check_namespaces_below(&mut self, element: Element<'_>, bound: &mut Bound<'a>) {
        let declared = self.check_namespaces_of_tag(element, bound);
        for child in element.children() {
            self.check_namespaces_below(child, bound);
        }
        for prefix in declared {
            bound.get_mut(prefix).and_then(Vec::pop);
        }
    }

    /// Returns the prefixes that it has added to `bound`.
    fn check_namespaces_of_tag(
        &mut self,
        element: Element<'_>,
        bound: &mut Bound<'a>,
    ) -> Vec<&'a str> {
        let attributes = element.tag().attributes;
        self.check_repeats(attributes);
        let mut declared = Vec::new();
        for &attribute in attributes {
            let Some(prefix) = declared_prefix(self.slice(attribute.name)) else {
                continue;
            };
            let value = self.value(attribute);
            if self.check_binding(prefix, attribute, value.as_deref()) {
                bound.entry(prefix).or_default().push(
                    value
                        .as_deref()
                        .unwrap_or(self.slice(attribute.value))
                        .into(),
                );
                declared.push(prefix);
            }
        }
        self.check_prefixed_name(element.item().name, bound);
        for attribute in attributes {
            if declared_prefix(self.slice(attribute.name)).is_none() {
                self.check_prefixed_name(attribute.name, bound);
            }
        }
        self.check_expanded_names_with(attributes, |reader, prefix| {
            reader.bound_namespace(prefix, bound)
        });
        declared
    }

    /// A name without a prefix is the dialect's to judge.
    fn check_prefixed_name(&mut self, span: Span, bound: &Bound<'a>) {
        let name = self.slice(span);
        let Some((prefix, _)) = name.split_once(':') else {
            return;
        };
        if !is_qualified_name(name) {
            self.reject(error(span, describe_bad_name(name)));
        } else if self.bound_namespace(prefix, bound).is_none()
            && !self.is_rejected
            && !self.out.environment.xml().may_lack_prefixes
        {
            let message = format!(
                "the XML prefix `{prefix}:` is not declared; add `xmlns:{prefix}=\"…\"` to the root"
            );
            self.report_once(&format!("xmlns:{prefix}"), error(span, message));
        }
    }

    fn bound_namespace(&self, prefix: &str, bound: &Bound<'a>) -> Option<Rc<str>> {
        if let Some(own) = bound.get(prefix).and_then(|stack| stack.last()) {
            return Some(own.clone());
        }
        let inherited = self
            .out
            .environment
            .xml()
            .root_namespaces
            .get(prefix)
            .map(String::as_str);
        inherited
            .or((prefix == "xml").then_some(XML_NAMESPACE))
            .map(Rc::from)
    }
}
