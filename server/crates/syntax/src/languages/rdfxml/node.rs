//! The root and node elements.

use std::sync::Arc;

use oxiri::Iri;
use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Fix, Span, Term, TextEdit, Triple};

use super::attributes::{Attributes, Name, Scope, Word};
use crate::builder::Node;
use crate::xml::names::{continues_local_name, is_local_name};
use crate::xml::{Attribute, Element, Part, Reader, error, local_name, rewrite};
use crate::{Environment, Spelling};

pub(super) struct Lowering<'r, 'a, 'o> {
    pub reader: &'r mut Reader<'a, 'o>,
    /// The triples so far of the triple term being read, if one is.
    pub quoted: Option<Vec<Triple>>,
}

impl<'r, 'a, 'o> Lowering<'r, 'a, 'o> {
    pub fn new(reader: &'r mut Reader<'a, 'o>) -> Self {
        Self {
            reader,
            quoted: None,
        }
    }

    /// 7.2.9 RDF
    pub fn root(&mut self, root: Element<'_>, after: &mut Environment) {
        let outer = Scope::of(self.reader.out.environment);
        let own = self.attributes(root, outer, true);
        let scope = outer.with(&own);
        after.base = scope
            .base
            .map(|base| Iri::parse_unchecked(Arc::from(base.as_str())));
        let state = after.xml_mut();
        state.language = scope.language.map(Arc::from);
        state.direction = scope.direction;
        after.xml_mut().is_rdf_12 = scope.is_rdf_12;
        self.reader
            .bindings()
            .for_each(|(prefix, namespace)| after.set_prefix(prefix, namespace));

        let tag = root.tag();
        let span = root.item().name;
        let prefix = tag.name.split_once(':').map_or("", |(prefix, _)| prefix);
        let declaration = tag.attribute(format!("xmlns:{prefix}").trim_end_matches(':'));
        match (self.name(span, false), declaration) {
            (Name::Term(_), Some(declaration)) if tag.local_name() == "RDF" => {
                let problem = error(
                    declaration.value,
                    format!("RDF's namespace is `{}`", rdf::NAMESPACE),
                );
                self.reader
                    .reject(problem.with_fix(rewrite(declaration.value, rdf::NAMESPACE)));
                after.set_prefix(prefix, rdf::NAMESPACE);
            }
            (Name::Word(Word::Root) | Name::Broken, _) => {}
            _ => self.reader.reject(error(
                span,
                format!(
                    "the statements stand in `<rdf:RDF>`, not in `<{}>`",
                    tag.name
                ),
            )),
        }
        let others = own
            .words
            .iter()
            .map(|it| it.1)
            .chain(own.properties.iter().map(|it| it.1));
        // XML Schema's hints are common on roots, and mean nothing to RDF.
        for attribute in others.filter(|it| !tag.text[it.name.range()].ends_with("chemaLocation")) {
            let problem = error(
                attribute.name,
                format!(
                    "`<{}>` takes no `{}`",
                    tag.name,
                    self.reader.slice(attribute.name)
                ),
            );
            self.reader
                .report(problem.with_fix(self.reader.removal(attribute)));
        }
        self.reader.unbind(own.bindings);
    }

    /// 7.2.11 nodeElement. Returns the mention of its subject.
    pub fn node_element(
        &mut self,
        element: Element<'_>,
        outer: Scope<'_>,
        is_outermost: bool,
    ) -> Node {
        let own = self.attributes(element, outer, false);
        let scope = outer.with(&own);
        let item = element.item();
        let name = self.name(item.name, false);
        match name {
            Name::Word(
                Word::Description | Word::Annotation | Word::AnnotationNodeId | Word::Version,
            ) => {}
            Name::Word(word) => self.reject_word(word, item.name, "a node"),
            _ => {}
        }
        let subject = self.subject(element, &own, scope);
        if let Name::Term(class) = name {
            let predicate = self
                .reader
                .out
                .mention(rdf::TYPE, item.name, Spelling::Implicit);
            let object = self.element_name(class, element);
            self.state(subject, predicate, object);
        }
        self.property_attributes(subject, &own, scope);
        self.property_elements(subject, element, scope, is_outermost);
        self.reader.unbind(own.bindings);
        subject
    }

    /// 7.2.13 propertyEltList
    pub fn property_elements(
        &mut self,
        subject: Node,
        element: Element<'_>,
        scope: Scope<'_>,
        is_outermost: bool,
    ) {
        let was_rejected = self.reader.is_rejected;
        let mut members = 0;
        for part in element.parts() {
            match part {
                Part::Element(property) => {
                    self.property_element(subject, property, scope, &mut members)
                }
                _ => self
                    .reader
                    .forbid_text(part, "directly in a node; put it in a property element"),
            }
            // A mistake in one property says nothing about the next.
            self.reader.is_rejected &= was_rejected || !is_outermost;
        }
    }

    /// 7.2.25 propertyAttr
    pub fn property_attributes(&mut self, subject: Node, own: &Attributes<'_>, scope: Scope<'_>) {
        for &(property, attribute) in &own.properties {
            let predicate = self
                .reader
                .out
                .mention(property, attribute.name, Spelling::XmlName);
            let object = if property == rdf::TYPE {
                self.iri(attribute, scope)
            } else {
                let literal = self
                    .reader
                    .value(attribute)
                    .map(|text| self.plain_literal(&text, scope));
                literal.map(|literal| {
                    self.reader
                        .out
                        .mention(literal, attribute.value, Spelling::Literal)
                })
            };
            object
                .into_iter()
                .for_each(|object| self.state(subject, predicate, object));
        }
    }

    pub fn state(&mut self, subject: Node, predicate: Node, object: Node) {
        let out = &mut *self.reader.out;
        match &mut self.quoted {
            Some(quoted) => {
                quoted.push(Triple::new(
                    out.get(subject).term,
                    out.get(predicate).term,
                    out.get(object).term,
                ));
                out.quote(subject, predicate, object);
            }
            None => out.assert(subject, predicate, object, None),
        }
    }

    /// Mentions `term` in both of the element's tags, and returns the first mention.
    pub fn element_name(&mut self, term: Term, element: Element<'_>) -> Node {
        let node = self
            .reader
            .out
            .mention(term, element.item().name, Spelling::XmlName);
        element
            .item()
            .end_name
            .inspect(|&name| _ = self.reader.out.mention(term, name, Spelling::XmlEndTag));
        node
    }

    pub fn plain_literal(&self, text: &str, scope: Scope<'_>) -> Term {
        let terms = self.reader.out.terms;
        match scope.language {
            Some(language) => {
                terms.tagged(text, language, scope.direction.filter(|_| scope.is_rdf_12))
            }
            None => terms.string(text),
        }
    }

    pub fn anonymous(&mut self, span: Span) -> Node {
        let term = self.reader.out.anonymous();
        self.reader.out.mention(term, span, Spelling::Implicit)
    }

    pub fn iri(&mut self, attribute: Attribute, scope: Scope<'_>) -> Option<Node> {
        let term = self.reader.iri_of(attribute, scope.base)?;
        Some(
            self.reader
                .out
                .mention(term, attribute.value, Spelling::XmlIri),
        )
    }

    /// 7.2.22 idAttr
    pub fn id(&mut self, attribute: Attribute, scope: Scope<'_>, is_node: bool) -> Option<Node> {
        let reference = format!("#{}", self.label(attribute, is_node)?);
        let iri = self
            .reader
            .resolve(&reference, attribute.value, scope.base)?;
        let term = self.reader.out.terms.iri(&iri);
        self.reader.out.claim(term, attribute.value);
        Some(
            self.reader
                .out
                .mention(term, attribute.value, Spelling::XmlId),
        )
    }

    /// 7.2.23 nodeIdAttr
    pub fn labelled(&mut self, attribute: Attribute) -> Option<Node> {
        let label = self.label(attribute, false)?;
        let term = self.reader.out.labelled(&label);
        Some(
            self.reader
                .out
                .mention(term, attribute.value, Spelling::XmlNodeId),
        )
    }

    /// Reports a word of the syntax where it cannot stand.
    pub fn reject_word(&mut self, word: Word, span: Span, place: &str) {
        let name = self.reader.slice(span);
        self.reader.reject(error(
            span,
            match word {
                Word::Withdrawn => format!("`{name}` was dropped from RDF in 2004"),
                Word::Root => format!("`{name}` is only the root element, and cannot name {place}"),
                Word::Description => format!("`{name}` opens a node, and cannot name {place}"),
                Word::Member => {
                    format!("`{name}` is only the element of a container's member, and cannot name {place}")
                }
                _ => format!("`{name}` is an attribute of the syntax, and cannot name {place}"),
            },
        ));
    }

    /// Reports the second of two attributes that exclude each other.
    pub fn reject_pair(&mut self, first: Attribute, second: Attribute, reason: &str) {
        let one = self.reader.slice(first.name);
        let other = self.reader.slice(second.name);
        let problem = error(
            second.name,
            format!("`{other}` cannot stand beside `{one}`: {reason}"),
        );
        self.reader.reject(
            problem
                .with_fix(self.reader.removal(second))
                .with_fix(self.reader.removal(first)),
        );
    }

    /// The fix that gives an attribute another name of RDF's.
    pub fn renaming(&self, attribute: Attribute, local: &str) -> Fix {
        let name = self.reader.slice(attribute.name);
        let new_name = [&name[..name.len() - local_name(name).len()], local].concat();
        Fix {
            safe: false,
            ..rewrite(attribute.name, &new_name)
        }
    }

    fn subject(&mut self, element: Element<'_>, own: &Attributes<'_>, scope: Scope<'_>) -> Node {
        let mut subject = None;
        let mut first = None;
        for &(word, attribute) in &own.words {
            let name = self.reader.slice(attribute.name);
            match (word, first) {
                (Word::About | Word::Id | Word::NodeId, Some(first)) => {
                    self.reject_pair(first, attribute, "a node has one name")
                }
                (Word::About, None) => {
                    (subject, first) = (self.iri(attribute, scope), Some(attribute))
                }
                (Word::Id, None) => {
                    (subject, first) = (self.id(attribute, scope, true), Some(attribute))
                }
                (Word::NodeId, None) => {
                    (subject, first) = (self.labelled(attribute), Some(attribute))
                }
                (Word::Resource, None)
                    if own.words.len() == 1
                        && !element.tag().local_name().starts_with(char::is_lowercase) =>
                {
                    let problem = error(
                        attribute.name,
                        format!("a node is named with `rdf:about`, not `{name}`"),
                    );
                    self.reader
                        .report(problem.with_fix(self.renaming(attribute, "about")));
                    subject = self.iri(attribute, scope);
                }
                (
                    Word::Resource
                    | Word::Datatype
                    | Word::ParseType
                    | Word::Annotation
                    | Word::AnnotationNodeId,
                    _,
                ) => {
                    let message = format!(
                        "`{name}` belongs on a property, and `<{}>` stands where a node must",
                        element.tag().name
                    );
                    self.reader.reject(error(attribute.name, message));
                }
                _ => self.reject_word(word, attribute.name, "an attribute"),
            }
        }
        subject.unwrap_or_else(|| self.anonymous(element.item().name))
    }

    /// The value of an attribute that must be an XML name.
    fn label(&mut self, attribute: Attribute, may_be_about: bool) -> Option<String> {
        let value = self.reader.value(attribute)?;
        if is_local_name(&value) {
            return Some(value.into());
        }
        let name = self.reader.slice(attribute.name);
        let written = self.reader.slice(attribute.value);
        let reason = match value.chars().find(|&letter| !continues_local_name(letter)) {
            Some(' ') => "cannot hold a space".into(),
            Some(letter) => format!("cannot hold `{letter}`"),
            None if value.is_empty() => "cannot be empty".into(),
            None => "starts with a letter or `_`".to_owned(),
        };
        let mut problem = error(
            attribute.value,
            format!("the value of `{name}` must be an XML name, which {reason}"),
        );
        let bare = written
            .trim()
            .trim_start_matches('#')
            .trim_start_matches("_:");
        let reference = if bare.contains(':') {
            bare.into()
        } else {
            format!("#{bare}")
        };
        if is_local_name(bare) {
            problem.fixes.push(rewrite(attribute.value, bare));
        } else if may_be_about && !bare.is_empty() && oxiri::IriRef::parse(&*reference).is_ok() {
            let mut fix = self.renaming(attribute, "about");
            fix.edits
                .push(TextEdit::replace(attribute.value, reference));
            problem.fixes.push(fix);
        } else if !bare.is_empty() {
            let kept: String = bare
                .chars()
                .map(|it| if continues_local_name(it) { it } else { '_' })
                .collect();
            let mended = if is_local_name(&kept) {
                kept
            } else {
                format!("_{kept}")
            };
            problem.fixes.push(Fix {
                safe: false,
                ..rewrite(attribute.value, &mended)
            });
        }
        self.reader.report(problem);
        None
    }
}
