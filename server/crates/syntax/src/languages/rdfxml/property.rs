//! Property elements.

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Code, Finding, Fix, Span, Term, TextEdit, Triple};

use super::attributes::{Attributes, Name, Scope, Word};
use super::node::Lowering;
use crate::Spelling;
use crate::builder::Node;
use crate::xml::{Attribute, Element, Part, error, rewrite};

const PARSE_TYPES: [&str; 4] = ["Resource", "Collection", "Literal", "Triple"];

impl Lowering<'_, '_, '_> {
    /// 7.2.14 propertyElt. `members` counts the `rdf:li` of its node.
    pub(super) fn property_element(
        &mut self,
        subject: Node,
        element: Element<'_>,
        outer: Scope<'_>,
        members: &mut u64,
    ) {
        let own = self.attributes(element, outer, false);
        let scope = outer.with(&own);
        let name = element.item().name;
        let predicate = match self.name(name, false) {
            Name::Term(property) => Some(self.element_name(property, element)),
            Name::Word(Word::Member) => {
                *members += 1;
                let property = self
                    .reader
                    .out
                    .terms
                    .iri(&format!("{}_{members}", rdf::NAMESPACE));
                Some(self.reader.out.mention(property, name, Spelling::Keyword))
            }
            Name::Word(word) => {
                self.reject_word(word, name, "a property");
                None
            }
            _ => None,
        };
        self.check_attributes(element, &own);
        let object = match own.get(Word::ParseType) {
            Some(parse_type) => self.parsed_value(element, parse_type, scope),
            None if element.is_leaf() || element.children().next().is_none() => {
                self.plain_value(element, &own, scope)
            }
            None => Some(self.node_value(element, &own, scope)),
        };
        if let Some((predicate, object)) = predicate.zip(object) {
            self.state(subject, predicate, object);
            self.reify([subject, predicate, object], &own, scope);
        }
        self.reader.unbind(own.bindings);
    }

    fn check_attributes(&mut self, element: Element<'_>, own: &Attributes<'_>) {
        let mut value = None;
        let mut reifier = None;
        for &(word, attribute) in &own.words {
            match word {
                Word::Id => {}
                Word::Resource | Word::NodeId | Word::Datatype | Word::ParseType => {
                    if let Some(first) = value.replace(attribute) {
                        self.reject_pair(first, attribute, "a property element has one value");
                    }
                }
                Word::Annotation | Word::AnnotationNodeId => {
                    if let Some(first) = reifier.replace(attribute) {
                        self.reject_pair(first, attribute, "a property element has one reifier");
                    }
                }
                Word::About if is_named_like_class(element) || !element.is_leaf() => {
                    self.reject_node(element)
                }
                Word::About => {
                    let problem = error(
                        attribute.name,
                        "a property points to its value with `rdf:resource`, not `rdf:about`",
                    );
                    self.reader
                        .reject(problem.with_fix(self.renaming(attribute, "resource")));
                }
                _ => self.reject_word(word, attribute.name, "an attribute"),
            }
        }
        if let (Some(first), Some(second)) = (
            own.get(Word::ParseType).or(own.get(Word::Datatype)),
            own.properties.first(),
        ) {
            self.reject_pair(first, second.1, "only a node can have properties");
        }
    }

    fn reject_node(&mut self, element: Element<'_>) {
        let message = format!(
            "`<{}>` is a node, and stands where a property must; put it inside one",
            element.tag().name
        );
        self.reader.reject(error(element.item().name, message));
    }

    /// 7.2.15 resourcePropertyElt
    fn node_value(&mut self, element: Element<'_>, own: &Attributes<'_>, scope: Scope<'_>) -> Node {
        let tag = element.tag();
        let mut children = element.children();
        let text = element
            .parts()
            .find_map(|part| self.reader.visible_text(part));
        let first = children.next();
        let second = children.next();
        let attribute = [Word::Resource, Word::NodeId, Word::Datatype]
            .into_iter()
            .find_map(|word| own.get(word));
        let parse_type = |value: &str| {
            let edit = TextEdit::insert(
                element.item().name.end,
                format!(" rdf:parseType=\"{value}\""),
            );
            Fix::suggested(format!("Add `rdf:parseType=\"{value}\"`"), [edit])
        };
        let holds_properties = first.is_some_and(|child| is_written_as_property(child));
        if let Some(attribute) = attribute.or(own.properties.first().map(|it| it.1)) {
            let message = format!(
                "`<{}>` has both `{}` and an element inside",
                tag.name,
                self.reader.slice(attribute.name)
            );
            self.reader
                .reject(error(attribute.name, message).with_fix(self.reader.removal(attribute)));
        } else if text.is_some_and(|text| self.reader.slice(text).contains(char::is_alphanumeric))
            || text.is_some() && first.is_some_and(|child| !child.tag().name.contains(':'))
        {
            let message = format!(
                "`<{}>` holds both text and elements; as markup, it needs `rdf:parseType=\"Literal\"`",
                tag.name
            );
            self.reader
                .reject(error(text.unwrap_or_default(), message).with_fix(parse_type("Literal")));
        } else if holds_properties && is_named_like_class(element) {
            self.reject_node(element);
        } else if let Some(child) = first.filter(|_| holds_properties) {
            let message = format!(
                "`<{}>` is a property, and stands where a node must; put a node around it",
                child.tag().name
            );
            self.reader
                .reject(error(child.item().name, message).with_fix(parse_type("Resource")));
        } else if let Some(second) = second {
            let message = format!(
                "`<{}>` holds a second node; a property element has one value",
                tag.name
            );
            let repeat = format!(
                "</{}>{}",
                tag.name,
                self.reader.slice(element.item().start_tag())
            );
            let ends = element
                .children()
                .zip(element.children().skip(1))
                .map(|(child, _)| child.item().span.end);
            let mut problem = error(second.item().name, message);
            let edits = ends.map(|end| TextEdit::insert(end, &*repeat));
            problem.fixes.extend(
                own.words
                    .is_empty()
                    .then(|| Fix::suggested("Repeat the property for each node", edits)),
            );
            self.reader
                .reject(problem.with_fix(parse_type("Collection")));
        }
        let nodes = self.nodes(element, scope, "beside a node");
        nodes
            .first()
            .copied()
            .unwrap_or_else(|| self.anonymous(element.item().name))
    }

    /// 7.2.16 literalPropertyElt and 7.2.21 emptyPropertyElt
    fn plain_value(
        &mut self,
        element: Element<'_>,
        own: &Attributes<'_>,
        scope: Scope<'_>,
    ) -> Option<Node> {
        let resource = own.get(Word::Resource);
        let label = own.get(Word::NodeId);
        let Some(attribute) = resource.or(label).or(own.properties.first().map(|it| it.1)) else {
            let datatype = own
                .get(Word::Datatype)
                .map(|attribute| self.iri(attribute, scope));
            let text = self.reader.text_of(element)?;
            let literal = match datatype {
                Some(datatype) => self
                    .reader
                    .out
                    .terms
                    .typed(&text, self.reader.out.get(datatype?).term),
                None => self.plain_literal(&text, scope),
            };
            return Some(self.reader.out.mention(
                literal,
                element.item().content,
                Spelling::Literal,
            ));
        };
        if let Some(text) = element
            .parts()
            .find_map(|part| self.reader.visible_text(part))
        {
            let name = self.reader.slice(attribute.name);
            let mut problem = error(
                text,
                format!("text cannot stand beside `{name}`: a property element has one value"),
            );
            if resource.or(label).is_none() {
                let message =
                    format!("a property element with text cannot have the attribute `{name}`");
                problem = error(attribute.name, message);
                let near = ["datatype", "resource"]
                    .into_iter()
                    .find(|word| crate::xml::local_name(name).eq_ignore_ascii_case(word));
                problem.fixes.extend(
                    near.filter(|word| *word == "datatype")
                        .map(|word| self.renaming(attribute, word)),
                );
            }
            let delete = Fix::suggested(
                "Remove the text",
                [TextEdit::delete(element.item().content)],
            );
            self.reader.reject(
                problem
                    .with_fix(self.reader.removal(attribute))
                    .with_fix(delete),
            );
        }
        let object = match (resource, label) {
            (Some(resource), _) => self.iri(resource, scope)?,
            (None, Some(label)) => self.labelled(label)?,
            (None, None) => self.anonymous(element.item().name),
        };
        self.property_attributes(object, own, scope);
        Some(object)
    }

    fn parsed_value(
        &mut self,
        element: Element<'_>,
        attribute: Attribute,
        scope: Scope<'_>,
    ) -> Option<Node> {
        let value = self.reader.value(attribute)?;
        match &*value {
            // 7.2.18 parseTypeResourcePropertyElt
            "Resource" => {
                let object = self.anonymous(element.item().name);
                self.property_elements(object, element, scope, false);
                return Some(object);
            }
            "Collection" => return Some(self.collection(element, attribute.value, scope)),
            "Triple" => return self.triple_term(element, attribute, scope),
            "Literal" => {}
            _ => {
                let is_meant = |known: &&str| {
                    value.len() < 20
                        && strsim::osa_distance(&known.to_lowercase(), &value.to_lowercase()) < 2
                };
                let meant = PARSE_TYPES
                    .into_iter()
                    .find(is_meant)
                    .or((value == "daml:collection").then_some("Collection"));
                let hint = meant
                    .map(|meant| format!("; did you mean `{meant}`?"))
                    .unwrap_or_default();
                let message = format!(
                    "`{value}` is no known `rdf:parseType`, so the content is read as an XML literal{hint}"
                );
                let mut warning = Finding::new(Code::SuspiciousSyntax, attribute.value, message);
                warning.fixes.extend(meant.map(|meant| Fix {
                    safe: meant.eq_ignore_ascii_case(&value),
                    ..rewrite(attribute.value, meant)
                }));
                self.reader.report(warning);
            }
        }
        // 7.2.17 parseTypeLiteralPropertyElt
        let text = super::literal::canonical(self.reader, element);
        let literal = self.reader.out.terms.typed(&text, rdf::XML_LITERAL);
        Some(
            self.reader
                .out
                .mention(literal, element.item().content, Spelling::Literal),
        )
    }

    fn nodes(
        &mut self,
        element: Element<'_>,
        scope: Scope<'_>,
        place: &str,
    ) -> smallvec::SmallVec<[Node; 4]> {
        let read = |part| match part {
            Part::Element(child) => Some(self.node_element(child, scope, false)),
            _ => {
                self.reader.forbid_text(part, place);
                None
            }
        };
        element.parts().filter_map(read).collect()
    }

    /// 7.2.19 parseTypeCollectionPropertyElt
    fn collection(&mut self, element: Element<'_>, keyword: Span, scope: Scope<'_>) -> Node {
        let items = self.nodes(element, scope, "in a collection, which holds only nodes");
        let mut head = None;
        let mut previous = None;
        for item in items.into_iter().map(Some).chain([None]) {
            let span = item.map_or(keyword, |item| self.reader.out.get(item).span);
            let cell = match item {
                Some(_) => self.anonymous(if previous.is_none() { keyword } else { span }),
                None => self
                    .reader
                    .out
                    .mention(rdf::NIL, keyword, Spelling::Implicit),
            };
            previous
                .replace(cell)
                .inspect(|&previous| self.state_implied(previous, rdf::REST, span, cell));
            item.inspect(|&item| self.state_implied(cell, rdf::FIRST, span, item));
            head = head.or(Some(cell));
        }
        head.expect("a list has at least its end")
    }

    /// parseTypeTriplePropertyElt of RDF 1.2
    fn triple_term(
        &mut self,
        element: Element<'_>,
        attribute: Attribute,
        scope: Scope<'_>,
    ) -> Option<Node> {
        if !scope.is_rdf_12 {
            let edit = TextEdit::insert(attribute.span.end, " rdf:version=\"1.2\"");
            let message = "this property is left out: a triple term needs `rdf:version=\"1.2\"` here or on the root";
            let warning = Finding::new(Code::SuspiciousSyntax, attribute.value, message);
            self.reader
                .report(warning.with_fix(Fix::suggested("Add `rdf:version=\"1.2\"`", [edit])));
            return None;
        }
        let outer = self.quoted.replace(Vec::new());
        self.nodes(element, scope, "in a triple term");
        let triples = std::mem::replace(&mut self.quoted, outer)?;
        let [triple] = triples[..] else {
            let message = format!(
                "a triple term holds exactly one triple, and this has {}",
                triples.len()
            );
            self.reader.reject(error(attribute.value, message));
            return None;
        };
        let term = self.reader.out.terms.triple(triple);
        Some(
            self.reader
                .out
                .mention(term, attribute.value, Spelling::Implicit),
        )
    }

    /// 7.3 Reification Rules, and the reifiers of RDF 1.2
    fn reify(&mut self, parts: [Node; 3], own: &Attributes<'_>, scope: Scope<'_>) {
        for &(word, attribute) in &own.words {
            let node = match word {
                Word::Id => self.id(attribute, scope, false),
                Word::Annotation => self.iri(attribute, scope),
                Word::AnnotationNodeId => self.labelled(attribute),
                _ => None,
            };
            let (Some(node), span, out) = (node, attribute.name, &mut *self.reader.out) else {
                continue;
            };
            if word == Word::Id {
                let class = out.mention(rdf::STATEMENT, span, Spelling::Implicit);
                self.state_implied(node, rdf::TYPE, span, class);
                for (property, part) in [rdf::SUBJECT, rdf::PREDICATE, rdf::OBJECT]
                    .into_iter()
                    .zip(parts)
                {
                    self.state_implied(node, property, span, part);
                }
            } else {
                let [subject, predicate, object] = parts.map(|part| out.get(part).term);
                let triple = out.terms.triple(Triple::new(subject, predicate, object));
                let triple = out.mention(triple, span, Spelling::Implicit);
                self.state_implied(node, rdf::REIFIES, span, triple);
            }
        }
    }

    fn state_implied(&mut self, subject: Node, property: Term, span: Span, object: Node) {
        let predicate = self.reader.out.mention(property, span, Spelling::Implicit);
        self.state(subject, predicate, object);
    }
}

fn is_named_like_class(element: Element<'_>) -> bool {
    element.tag().local_name().starts_with(char::is_uppercase)
}

/// Whether the element is named as properties are, and has a value that no node can have.
fn is_written_as_property(element: Element<'_>) -> bool {
    let tag = element.tag();
    let has_text = || {
        element.is_leaf()
            && tag.text[element.item().content.range()].contains(char::is_alphanumeric)
    };
    !is_named_like_class(element)
        && tag.name.contains(':')
        && (tag.attribute("rdf:resource").is_some()
            || (has_text() && !tag.text[element.item().content.range()].contains('&')))
}
