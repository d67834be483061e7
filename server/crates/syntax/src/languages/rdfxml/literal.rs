//! XML literals, in Exclusive XML Canonicalization with comments.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::xml::printer::escaped;
use crate::xml::{Element, Kind, Part, Reader};

/// The content of `element` as the text of an `rdf:XMLLiteral`.
pub(super) fn canonical(reader: &mut Reader<'_, '_>, element: Element<'_>) -> String {
    let mut literal = Literal {
        reader,
        text: String::new(),
        declared: FxHashMap::default(),
    };
    literal.content(element);
    literal.text
}

struct Literal<'r, 'a, 'o> {
    reader: &'r mut Reader<'a, 'o>,
    text: String,
    /// The namespaces that the open elements of `text` declare.
    declared: FxHashMap<&'a str, Vec<Rc<str>>>,
}

impl Literal<'_, '_, '_> {
    fn content(&mut self, element: Element<'_>) {
        for part in element.parts() {
            match part {
                Part::Element(child) => self.element(child),
                Part::Other(item) if matches!(item.kind, Kind::Comment | Kind::Instruction) => {
                    self.text.push_str(
                        &self
                            .reader
                            .slice(item.span)
                            .replace("\r\n", "\n")
                            .replace('\r', "\n"),
                    );
                }
                _ => self.text.push_str(&escaped(
                    &self.reader.text_of_part(part).unwrap_or_default(),
                    false,
                )),
            }
        }
    }

    fn element(&mut self, element: Element<'_>) {
        let span = element.item().name;
        let written = element.tag().attributes;
        self.reader.check_repeats(written);
        let bindings = self.reader.bind(element, Some(element.item().span), None);
        self.reader.check_expanded_names(written);
        let name = self.reader.slice(span);
        let mut attributes = Vec::new();
        let prefix_of = |name| str::split_once(name, ':').map_or("", |(prefix, _)| prefix);
        let mut used = Vec::from_iter(
            self.reader
                .expand_name(span, false)
                .ok()
                .map(|it| (prefix_of(name), it.0)),
        );
        for &attribute in written {
            let name = self.reader.slice(attribute.name);
            if name != "xmlns"
                && !name.starts_with("xmlns:")
                && let Ok((namespace, local)) = self.reader.expand_name(attribute.name, true)
            {
                used.extend(
                    (!["", "xml"].contains(&prefix_of(name)))
                        .then(|| (prefix_of(name), namespace.clone())),
                );
                attributes.push((
                    namespace,
                    local,
                    name,
                    self.reader.value(attribute).unwrap_or_default(),
                ));
            }
        }
        used.sort();
        used.dedup();
        used.retain(|(prefix, namespace)| {
            **namespace
                != *self
                    .declared
                    .get(prefix)
                    .and_then(|stack| stack.last())
                    .map_or("", |known| known)
        });
        attributes.sort();

        self.text.extend(["<", name]);
        for (prefix, namespace) in &used {
            let colon = if prefix.is_empty() { "" } else { ":" };
            self.text.extend([
                " xmlns",
                colon,
                prefix,
                "=\"",
                &escaped(namespace, true),
                "\"",
            ]);
            self.declared
                .entry(prefix)
                .or_default()
                .push(namespace.clone());
        }
        for (_, _, name, value) in &attributes {
            self.text
                .extend([" ", name, "=\"", &escaped(value, true), "\""]);
        }
        self.text.push('>');
        self.content(element);
        self.text.extend(["</", name, ">"]);
        used.iter()
            .for_each(|(prefix, _)| _ = self.declared.get_mut(prefix).and_then(Vec::pop));
        self.reader.unbind(bindings);
    }
}
