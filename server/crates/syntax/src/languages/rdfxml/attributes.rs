//! What the names in a start tag mean, and what its attributes put in scope.

use std::borrow::Cow;

use oxiri::Iri;
use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Code, Direction, Finding, Fix, Span, Term};
use smallvec::SmallVec;

use super::ITS_NAMESPACE;
use super::node::Lowering;
use crate::Environment;
use crate::xml::{Attribute, Base, Element, Meaning, XML_NAMESPACE, error, local_name, rewrite};

/// A name in RDF's namespace that belongs to the syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word {
    Root,
    Description,
    Member,
    About,
    Id,
    NodeId,
    Resource,
    Datatype,
    ParseType,
    Annotation,
    AnnotationNodeId,
    Version,
    /// Dropped from RDF in 2004.
    Withdrawn,
}

const WORDS: [(&str, Word); 15] = [
    ("RDF", Word::Root),
    ("Description", Word::Description),
    ("li", Word::Member),
    ("about", Word::About),
    ("ID", Word::Id),
    ("nodeID", Word::NodeId),
    ("resource", Word::Resource),
    ("datatype", Word::Datatype),
    ("parseType", Word::ParseType),
    ("annotation", Word::Annotation),
    ("annotationNodeID", Word::AnnotationNodeId),
    ("version", Word::Version),
    ("aboutEach", Word::Withdrawn),
    ("aboutEachPrefix", Word::Withdrawn),
    ("bagID", Word::Withdrawn),
];

impl Word {
    pub fn named(local: &str) -> Option<Word> {
        WORDS.iter().find(|row| row.0 == local).map(|row| row.1)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Name {
    Word(Word),
    Term(Term),
    Direction,
    /// An attribute that says nothing to RDF.
    Ignored,
    /// It has been reported.
    Broken,
}

/// What an element inherits.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub base: Base<'a>,
    pub language: Option<&'a str>,
    pub direction: Option<Direction>,
    pub is_rdf_12: bool,
}

/// The attributes of one start tag.
#[derive(Default)]
pub(super) struct Attributes<'a> {
    pub words: SmallVec<[(Word, Attribute); 2]>,
    pub properties: Vec<(Term, Attribute)>,
    /// How many namespaces the tag declares.
    pub bindings: usize,
    base: Option<Iri<String>>,
    language: Option<Option<Cow<'a, str>>>,
    direction: Option<Option<Direction>>,
    is_rdf_12: Option<bool>,
}

impl<'a> Scope<'a> {
    pub fn of(environment: &'a Environment) -> Self {
        let state = environment.xml();
        let base = environment.base.as_ref().map(Iri::as_ref);
        Self {
            base,
            language: state.language.as_deref(),
            direction: state.direction,
            is_rdf_12: state.is_rdf_12,
        }
    }

    pub fn with(self, own: &'a Attributes<'_>) -> Self {
        Self {
            base: own.base.as_ref().map(Iri::as_ref).or(self.base),
            language: own
                .language
                .as_ref()
                .map_or(self.language, Option::as_deref),
            direction: own.direction.unwrap_or(self.direction),
            is_rdf_12: own.is_rdf_12.unwrap_or(self.is_rdf_12),
        }
    }
}

impl Attributes<'_> {
    pub fn get(&self, word: Word) -> Option<Attribute> {
        self.words.iter().find(|it| it.0 == word).map(|it| it.1)
    }
}

impl<'a> Lowering<'_, 'a, '_> {
    /// Reads a start tag's attributes. Its namespaces hold until they are unbound.
    pub(super) fn attributes(
        &mut self,
        element: Element<'_>,
        outer: Scope<'_>,
        is_root: bool,
    ) -> Attributes<'a> {
        let mut own = Attributes::default();
        let written = element.tag().attributes;
        self.reader.check_repeats(written);
        let is_reserved = |name: &str| {
            name.get(..3)
                .is_some_and(|start| start.eq_ignore_ascii_case("xml"))
        };
        let text = self.reader.text;
        let mut may_declare = false;
        for &attribute in written
            .iter()
            .filter(|attribute| text[attribute.name.range()].starts_with("xml"))
        {
            match &text[attribute.name.range()] {
                "xml:lang" => own.language = Some(self.reader.language(attribute)),
                "xml:base" => {
                    own.base = self.reader.base_of(
                        attribute,
                        (!is_root).then(|| element.item().span),
                        outer.base,
                    )
                }
                _ => may_declare = true,
            }
        }
        if may_declare {
            let base = outer.with(&own).base;
            own.bindings = self
                .reader
                .bind(element, (!is_root).then(|| element.item().span), base);
        }
        self.reader.check_expanded_names(written);
        for &attribute in written {
            let name = &text[attribute.name.range()];
            if matches!(name, "xml:lang" | "xml:base" | "xmlns") || name.starts_with("xmlns:") {
                continue;
            } else if is_reserved(name) && (name.starts_with("xml:") || !name.contains(':')) {
                // It says nothing to RDF, but must be well-formed.
                _ = self.reader.expand_name(attribute.name, true);
                self.reader.value(attribute);
                continue;
            }
            match self.name(attribute.name, true) {
                Name::Word(Word::Version) => {
                    own.is_rdf_12 = self
                        .reader
                        .value(attribute)
                        .map(|it| it != "1.1" && it != "1.0")
                }
                Name::Word(word) if own.get(word).is_some() => {
                    let problem = error(
                        attribute.name,
                        format!("this tag has `{}` twice", local_name(name)),
                    );
                    self.reader
                        .reject(problem.with_fix(self.reader.removal(attribute)));
                }
                Name::Word(word) => own.words.push((word, attribute)),
                Name::Term(term) => own.properties.push((term, attribute)),
                Name::Direction => own.direction = Some(self.direction(attribute)),
                Name::Ignored => _ = self.reader.value(attribute),
                Name::Broken => {}
            }
        }
        own
    }

    /// What an element's or attribute's name stands for.
    pub(super) fn name(&mut self, span: Span, is_attribute: bool) -> Name {
        let written = self.reader.slice(span);
        // An attribute without a prefix is not in the default namespace.
        if is_attribute && !written.bytes().any(|byte| byte == b':') {
            return self.unqualified_attribute(span);
        } else if let Some(known) = self.reader.known_name(written) {
            return match known {
                Meaning::Term(term) => Name::Term(term),
                Meaning::Word(index) => Name::Word(WORDS[index].1),
            };
        }
        let (namespace, local, is_sound) = match self.reader.expand_name(span, is_attribute) {
            Ok((namespace, local)) => (namespace, local, true),
            Err(Some(namespace)) => (namespace, local_name(written), false),
            Err(None) => return Name::Broken,
        };
        let name = match (&*namespace, local) {
            ("", _) => return self.element_without_namespace(span),
            (ITS_NAMESPACE, "dir") if is_attribute => return Name::Direction,
            (ITS_NAMESPACE, "version") | (XML_NAMESPACE, _) if is_attribute => {
                return Name::Ignored;
            }
            (rdf::NAMESPACE, _) if Word::named(local).is_some() => {
                Word::named(local).map_or(Name::Broken, Name::Word)
            }
            _ => Name::Term(self.reader.out.terms.iri(&[&namespace, local].concat())),
        };
        if is_sound && ![ITS_NAMESPACE, XML_NAMESPACE].contains(&&*namespace) {
            let meaning = match name {
                Name::Term(term) => Some(Meaning::Term(term)),
                Name::Word(word) => WORDS
                    .iter()
                    .position(|row| row.1 == word)
                    .map(Meaning::Word),
                _ => None,
            };
            if let Some(meaning) = meaning {
                self.reader.remember_name(written, meaning);
            }
        }
        name
    }

    fn element_without_namespace(&mut self, span: Span) -> Name {
        let name = self.reader.slice(span);
        if self.reader.out.environment.prefix("").is_none() {
            let message = format!(
                "`<{name}>` is in no namespace; give it a prefix, or declare a default one with `xmlns`"
            );
            let key =
                if self.reader.is_rejected || self.reader.out.environment.xml().may_lack_prefixes {
                    None
                } else {
                    Some("xmlns")
                };
            key.into_iter()
                .for_each(|key| self.reader.report_once(key, error(span, message.clone())));
        } else if !self.reader.out.environment.xml().may_lack_prefixes {
            self.reader.report(error(
                span,
                format!("`<{name}>` is in no namespace; give it a prefix"),
            ));
        }
        self.reader.is_rejected = true;
        Name::Broken
    }

    fn unqualified_attribute(&mut self, span: Span) -> Name {
        let name = self.reader.slice(span);
        let is_declared = self
            .reader
            .namespace("rdf")
            .is_some_and(|namespace| &*namespace == rdf::NAMESPACE);
        let meaning = if name == "type" {
            Some(Name::Term(rdf::TYPE))
        } else {
            Word::named(name).map(Name::Word)
        };
        let fix: Option<Fix> =
            (is_declared && meaning.is_some()).then(|| rewrite(span, &format!("rdf:{name}")));
        if matches!(name, "about" | "ID" | "resource" | "parseType" | "type") {
            let message =
                format!("`{name}` without a prefix is the RDF of 1999; write `rdf:{name}`");
            self.reader.report(Finding {
                fixes: fix.into_iter().collect(),
                ..Finding::new(Code::LegacySyntax, span, message)
            });
        } else {
            let problem = error(span, format!("the attribute `{name}` needs a prefix"));
            let language =
                (name == "lang" || name == "base").then(|| rewrite(span, &format!("xml:{name}")));
            self.reader.reject(Finding {
                fixes: fix.or(language).into_iter().collect(),
                ..problem
            });
        }
        meaning.unwrap_or(Name::Broken)
    }

    fn direction(&mut self, attribute: Attribute) -> Option<Direction> {
        let value = self
            .reader
            .value(attribute)
            .filter(|value| !value.is_empty())?;
        let direction = Direction::from_name(&value);
        if direction.is_none() {
            self.reader.report(error(
                attribute.value,
                "a text's direction is `ltr` or `rtl`",
            ));
        }
        direction
    }
}
