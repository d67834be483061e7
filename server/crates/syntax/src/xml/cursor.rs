//! Where in the markup a cursor stands. What XML itself offers there is answered here, and the rest by the dialect.

use rdf_lsp_model::{Span, Term};

use super::doctype::{self, Entry};
use super::lexer::{Attribute, Kind, Lexer, Piece};
use super::names::{is_blank, is_name_byte};
use super::namespaces::declared_prefix;
use super::{ContentModel, Dialect, Phase, Tag};
use crate::{Cursor, Document, Environment, Proposal, Slot, Spelling};

/// Spans are relative to `text`.
pub(crate) struct Place<'a> {
    pub document: &'a Document,
    pub environment: &'a Environment,
    pub text: &'a str,
    /// The elements around the cursor or its tag, outermost first, without the root.
    pub open: Vec<Open>,
    pub at: At,
    /// The word or value that a completion replaces.
    pub word: Span,
    start: u32,
}

pub(crate) enum At {
    /// Between tags. The word is what has been typed of the text.
    Content,
    /// After `<`. If nothing follows the name, a whole element can be offered.
    ElementName {
        is_bare: bool,
    },
    AttributeName {
        element: Open,
        has_value: bool,
    },
    Value {
        element: Open,
        name: Span,
    },
}

/// A start tag, with the children that stand before the cursor.
#[derive(Clone)]
pub(crate) struct Open {
    pub name: Span,
    pub holds: ContentModel,
    pub children: Vec<Open>,
    attributes: Vec<Attribute>,
}

impl<'a> Place<'a> {
    pub fn tag<'t>(&'t self, element: &'t Open) -> Tag<'t> {
        Tag {
            text: self.text,
            name: &self.text[element.name.range()],
            attributes: &element.attributes,
        }
    }

    /// What the innermost open element holds.
    pub fn holds(&self) -> ContentModel {
        self.open
            .last()
            .map_or(ContentModel::Nodes, |parent| parent.holds)
    }

    pub fn is_in_prolog(&self) -> bool {
        self.open.is_empty() && matches!(self.environment.xml().phase, Phase::Start | Phase::Prolog)
    }

    /// The term that reading found at exactly this span.
    pub fn term_at(&self, span: Span, accepts: impl Fn(Term, Spelling) -> bool) -> Option<Term> {
        let span = span.shifted(self.start);
        self.document
            .mentions_in(span)
            .find(|it| it.span == span && accepts(it.term, it.spelling))
            .map(|it| it.term)
    }

    pub fn cursor(&self, slot: Slot, spelling: Spelling) -> Cursor {
        Cursor::new(slot, self.word.shifted(self.start), spelling)
    }

    pub fn offer(&self, proposals: impl IntoIterator<Item = Proposal>) -> Cursor {
        Cursor {
            proposals: proposals.into_iter().collect(),
            ..self.cursor(Slot::Syntax, Spelling::XmlName)
        }
    }

    /// An element of our own text, which starts with `<`, as it completes what has been typed.
    pub fn element_snippet(&self, label: &str, detail: &str, text: &str) -> Option<Proposal> {
        match self.at {
            At::Content => Some(Proposal::snippet(label, detail, text)),
            At::ElementName { is_bare: true } => Some(Proposal::snippet(label, detail, &text[1..])),
            _ => None,
        }
    }

    /// The attributes among `names` that the tag lacks.
    pub fn attribute_proposals(&self, names: &[(&str, &str)]) -> Vec<Proposal> {
        let At::AttributeName { element, has_value } = &self.at else {
            return Vec::new();
        };
        let is_free = |name: &str| {
            self.tag(element)
                .attribute(name)
                .is_none_or(|known| known.name == self.word)
        };
        let proposal = |&(name, detail): &(&str, &str)| match *has_value || name.ends_with(':') {
            true => Proposal::word(name, detail),
            false => Proposal::snippet(name, detail, format!("{name}=\"$1\"")),
        };
        names
            .iter()
            .filter(|(name, _)| is_free(name))
            .map(proposal)
            .collect()
    }
}

pub(super) fn cursor<D: Dialect>(document: &Document, offset: u32) -> Option<Cursor> {
    let mut unit = document.unit_at(offset.saturating_sub(1));
    // An element that is left open ends with its last text, but the space after it is still its own.
    if unit.start > 0 && document.is_damaged(unit.start - 1) {
        unit = unit.cover(document.unit_at(unit.start - 1));
    }
    let text = &*document.slice(unit);
    let environment = document.environment_at(unit.start);
    let offset = offset.checked_sub(unit.start)?.min(text.len() as u32);
    let word = word_at(text, offset);
    let mut place = Place {
        document,
        environment,
        text,
        open: Vec::new(),
        at: At::Content,
        word,
        start: unit.start,
    };
    let mut lexer = Lexer::new(text, 0);
    while let Some(piece) = lexer.next().filter(|piece| piece.span.start < offset) {
        let is_finished = text[piece.span.range()].ends_with('>');
        let is_inside = offset < piece.span.end || (offset == piece.span.end && !is_finished);
        match piece.kind {
            Kind::Start | Kind::Empty => {
                let holds = D::holds(place.holds(), lexer.tag(piece));
                let element = Open {
                    name: piece.name,
                    holds,
                    children: Vec::new(),
                    attributes: lexer.attributes.clone(),
                };
                if is_inside || (!is_finished && is_rest_of_tag(text, piece.span.end, word.start)) {
                    return in_tag::<D>(place, element, offset);
                }
                let is_root = place.is_in_prolog() && super::scan::is_root::<D>(&mut lexer, piece);
                if is_root {
                    place.environment = document.environment_at(unit.start + piece.span.end);
                } else {
                    place.open.push(element);
                    if piece.kind == Kind::Empty || holds == ContentModel::Nothing {
                        close(&mut place.open);
                    }
                }
            }
            Kind::End if is_inside => return Some(in_end_tag(&place, piece)),
            Kind::End => {
                let is_it = |open: &Open| text[open.name.range()] == text[piece.name.range()];
                let levels = place
                    .open
                    .iter()
                    .rev()
                    .take(256)
                    .position(is_it)
                    .map_or(0, |level| level + 1);
                (0..levels).for_each(|_| close(&mut place.open));
            }
            Kind::Doctype => {
                let entries = doctype::read(&mut lexer, piece).entries;
                if (offset as usize) < lexer.at
                    || !text[..lexer.at]
                        .trim_end_matches('>')
                        .trim_end()
                        .ends_with(']')
                {
                    return in_doctype(place, &entries, offset);
                }
            }
            Kind::Comment | Kind::CData | Kind::Instruction | Kind::Junk if is_inside => {
                return None;
            }
            _ => {}
        }
    }
    in_content::<D>(place, offset)
}

fn close(open: &mut Vec<Open>) {
    if let (Some(child), Some(parent)) = (open.pop(), open.last_mut()) {
        parent.children.push(Open {
            children: Vec::new(),
            ..child
        });
    }
}

fn word_at(text: &str, offset: u32) -> Span {
    let (before, after) = text.as_bytes().split_at(offset as usize);
    let len = |bytes: &mut dyn Iterator<Item = &u8>| {
        bytes.take_while(|&&byte| is_name_byte(byte)).count() as u32
    };
    Span::new(
        offset - len(&mut before.iter().rev()),
        offset + len(&mut after.iter()),
    )
}

/// Whether a word at `word` goes on with an unfinished tag that was taken to end at `end`.
fn is_rest_of_tag(text: &str, end: u32, word: u32) -> bool {
    text.get(end as usize..word as usize).is_some_and(is_blank)
}

fn in_tag<D: Dialect>(mut place: Place<'_>, element: Open, offset: u32) -> Option<Cursor> {
    let text = place.text;
    if element.name.touches(offset) {
        let rest = text[element.name.end as usize..].trim_start();
        return in_element_name::<D>(place, rest.is_empty() || rest.starts_with('<'));
    }
    if let Some(attribute) = element
        .attributes
        .iter()
        .find(|attribute| attribute.value.touches(offset))
        .copied()
    {
        if let Some(entity) = in_entity(&mut place) {
            return Some(entity);
        }
        place.word = attribute.value;
        let name = &text[attribute.name.range()];
        if let Some(prefix) = declared_prefix(name) {
            return Some(place.cursor(
                Slot::Namespace {
                    prefix: prefix.into(),
                },
                Spelling::XmlIri,
            ));
        } else if name == "xml:lang" {
            return Some(place.cursor(Slot::LanguageTag, Spelling::XmlIri));
        }
        place.at = At::Value {
            element,
            name: attribute.name,
        };
        return D::cursor(&place);
    }
    if !text[..place.word.start as usize].ends_with(char::is_whitespace) {
        return None;
    }
    let has_value = text[place.word.end as usize..]
        .trim_start()
        .starts_with('=');
    if text[place.word.range()].starts_with("xmlns:") {
        place.word.start += "xmlns:".len() as u32;
        let slot = Slot::PrefixName {
            before: "",
            between: "=\"",
            after: "\"",
        };
        return (!has_value && offset >= place.word.start)
            .then(|| place.cursor(slot, Spelling::XmlName));
    }
    place.at = At::AttributeName { element, has_value };
    D::cursor(&place)
}

fn in_element_name<D: Dialect>(mut place: Place<'_>, is_bare: bool) -> Option<Cursor> {
    place.at = At::ElementName { is_bare };
    let mut cursor = D::cursor(&place).unwrap_or_else(|| place.offer([]));
    if place.word.is_empty() && is_bare {
        cursor
            .proposals
            .extend(innermost(&place).map(|name| Proposal::word(format!("/{name}>"), "end tag")));
    }
    Some(cursor)
}

fn innermost<'a>(place: &Place<'a>) -> Option<&'a str> {
    let state = place.environment.xml();
    let is_root_open = state.phase == Phase::Inside
        && place.document.last_environment().xml().phase == Phase::Inside;
    place
        .open
        .last()
        .map(|open| &place.text[open.name.range()])
        .or(is_root_open.then_some(&state.root))
}

fn in_end_tag(place: &Place<'_>, piece: Piece) -> Cursor {
    let state = place.environment.xml();
    let name = innermost(place).or((state.phase == Phase::Inside).then_some(&state.root));
    let bracket = if place.text[piece.span.range()].ends_with('>') {
        ""
    } else {
        ">"
    };
    place.offer(name.map(|name| Proposal {
        label: name.into(),
        ..Proposal::word([name, bracket].concat(), "end tag")
    }))
}

fn in_entity(place: &mut Place<'_>) -> Option<Cursor> {
    if !place.text[..place.word.start as usize].ends_with('&') {
        return None;
    }
    let has_semicolon = place.text[place.word.end as usize..].starts_with(';');
    place.word = Span::new(
        place.word.start - 1,
        place.word.end + u32::from(has_semicolon),
    );
    Some(place.cursor(Slot::Entity, Spelling::XmlIri))
}

fn in_content<D: Dialect>(mut place: Place<'_>, offset: u32) -> Option<Cursor> {
    let text = place.text;
    if let Some(entity) = in_entity(&mut place) {
        return Some(entity);
    } else if text[..place.word.start as usize].ends_with('<') {
        let rest = text[place.word.end as usize..].trim_start();
        return in_element_name::<D>(place, rest.is_empty() || rest.starts_with('<'));
    }
    let start = text[..offset as usize]
        .rfind(|it: char| it.is_whitespace() || it == '>')
        .map_or(0, |it| text.ceil_char_boundary(it + 1));
    let len = text[offset as usize..]
        .find(|it: char| it.is_whitespace() || it == '<')
        .unwrap_or(text.len() - offset as usize);
    place.word = (start..offset as usize + len).into();
    D::cursor(&place)
}

fn in_doctype(mut place: Place<'_>, entries: &[Entry], offset: u32) -> Option<Cursor> {
    for entry in entries {
        match entry {
            Entry::Entity(entity)
                if entity
                    .value
                    .is_some_and(|value| !entity.name.touches(offset) && value.touches(offset)) =>
            {
                let prefix = place.text[entity.name.range()].into();
                return in_entity(&mut place).or_else(|| {
                    place.word = entity.value?;
                    Some(place.cursor(Slot::Namespace { prefix }, Spelling::XmlIri))
                });
            }
            Entry::Entity(entity)
                if entity.name.touches(offset)
                    && entity.span.end <= offset.max(entity.name.end) =>
            {
                return Some(place.cursor(
                    Slot::PrefixName {
                        before: "",
                        between: " \"",
                        after: "\">",
                    },
                    Spelling::XmlName,
                ));
            }
            _ => {}
        }
    }
    None
}
