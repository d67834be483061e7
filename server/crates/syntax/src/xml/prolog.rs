//! The XML declaration, and the entities that the document type declares.

use rdf_lsp_model::{Finding, Fix, Span, TextEdit};
use rustc_hash::{FxHashMap, FxHashSet};

use super::block::report_markup;
use super::doctype::{self, Entity, Entry};
use super::lexer::{Attribute, Lexer, Piece};
use super::names::is_blank;
use super::references::replace_characters;
use super::tree::Item;
use super::{Phase, Reader, error, rewrite};
use crate::{Declaration, DeclarationKind, Environment};

/// How deep parameter entities may hold references to others.
const MOST_PARAMETER_LEVELS: usize = 32;

/// [23] XMLDecl
pub(super) struct XmlDeclaration {
    pub is_xml_11: bool,
    pub is_standalone: bool,
}

/// Checks an instruction outside any element. Returns what it says, if it is the XML declaration.
pub(super) fn read_instruction(reader: &mut Reader<'_, '_>, item: &Item) -> Option<XmlDeclaration> {
    let text = reader.text;
    let name = &reader.text[item.name.range()];
    if !name.eq_ignore_ascii_case("xml") {
        return None;
    }
    let before = Span::new(0, item.span.start);
    let is_first = reader.out.environment.xml().phase == Phase::Start;
    let is_first_markup = is_first && is_blank(&text[before.range()]);
    if !is_first || !before.is_empty() {
        let mut problem = error(
            item.name,
            "the XML declaration must be the very first thing in the file",
        );
        problem.fixes.push(match is_first_markup {
            true => Fix::safe("Remove the space before it", [TextEdit::delete(before)]),
            false => Fix::suggested("Remove the declaration", [TextEdit::delete(item.span)]),
        });
        reader.report(problem);
        return None;
    } else if name != "xml" {
        reader.report(
            error(item.name, "`<?xml` is written in lower case")
                .with_fix(rewrite(item.name, "xml")),
        );
    }
    // Its fields are written as attributes are.
    let as_tag = format!("{}/>", &text[..item.span.end as usize - 2]);
    let mut lexer = Lexer::new(&as_tag, 0);
    lexer.start_tag(item.name.start as usize);
    let fields = std::mem::take(&mut lexer.attributes);
    let mut expected = ["version", "encoding", "standalone"].into_iter();
    let misplaced = fields
        .iter()
        .find(|field| !expected.any(|name| name == &text[field.name.range()]));
    let version = fields
        .first()
        .filter(|field| &text[field.name.range()] == "version");
    let problem = lexer.problems.pop().or_else(|| match (misplaced, version) {
        (Some(field), _) => Some(error(
            field.name,
            "the XML declaration has `version`, then `encoding`, then `standalone`",
        )),
        (None, None) => {
            let fix = Fix::safe(
                "Add the version",
                [TextEdit::insert(item.name.end, " version=\"1.0\"")],
            );
            Some(error(item.name, "the XML declaration lacks `version=\"1.0\"`").with_fix(fix))
        }
        (None, Some(version)) => text[version.value.range()]
            .strip_prefix("1.")
            .is_none_or(|minor| {
                minor.is_empty() || !minor.bytes().all(|byte| byte.is_ascii_digit())
            })
            .then(|| {
                error(version.value, "the version of XML is `1.0`")
                    .with_fix(rewrite(version.value, "1.0"))
            }),
    });
    let pairs: Vec<_> = fields
        .iter()
        .map(|field| (&text[field.name.range()], &text[field.value.range()]))
        .collect();
    if let Some(problem) =
        problem.or_else(|| fields.iter().find_map(|field| wrong_field(text, field)))
    {
        reader.report(problem);
    } else if lexer.at < as_tag.len() {
        reader.report(error(
            item.name,
            "the XML declaration ends with `?>`, and holds no other `>`",
        ));
    }
    Some(XmlDeclaration {
        is_xml_11: pairs.contains(&("version", "1.1")),
        is_standalone: pairs.contains(&("standalone", "yes")),
    })
}

/// [81] EncName and [32] SDDecl
fn wrong_field(text: &str, field: &Attribute) -> Option<Finding> {
    let value = &text[field.value.range()];
    let is_encoding = value.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && value
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_' | b'-'));
    match &text[field.name.range()] {
        "encoding" if !is_encoding => Some(error(
            field.span,
            "this is no name of an encoding, such as `UTF-8`",
        )),
        "standalone" if !matches!(value, "yes" | "no") => {
            Some(error(field.span, "`standalone` is `yes` or `no`"))
        }
        _ => None,
    }
}

pub(super) fn read_doctype(
    reader: &mut Reader<'_, '_>,
    lexer: &mut Lexer<'_>,
    keyword: Piece,
    after: &mut Environment,
) {
    let doctype = doctype::read(lexer, keyword);
    after.xml_mut().phase = Phase::Prolog;
    after.xml_mut().has_external_dtd = doctype.has_external_part;
    after.xml_mut().may_lack_entities = report_markup(reader, std::mem::take(&mut lexer.problems));
    let text = reader.text;
    let mut subset = Subset {
        reader,
        after,
        parameters: FxHashMap::default(),
        external_parameters: FxHashSet::default(),
        external: FxHashSet::default(),
    };
    subset.read(text, doctype.entries, None, 0);
    let mut external: Vec<_> = subset.external.into_iter().collect();
    external.sort();
    after.xml_mut().external_entities = external.into();
}

struct Subset<'r, 'a, 'o> {
    reader: &'r mut Reader<'a, 'o>,
    after: &'r mut Environment,
    parameters: FxHashMap<String, String>,
    external_parameters: FxHashSet<String>,
    external: FxHashSet<Box<str>>,
}

impl Subset<'_, '_, '_> {
    /// `reference` is where `text` is brought into the file, if it is that of a parameter entity.
    fn read(&mut self, text: &str, entries: Vec<Entry>, reference: Option<Span>, level: usize) {
        for entry in entries {
            match entry {
                Entry::Entity(entity) => self.declare(text, &entity, reference),
                Entry::Reference(name) => {
                    let place = reference.unwrap_or(name);
                    let Some(inner) = self.parameters.get(&text[name.range()]).cloned() else {
                        self.pass_over_parameter(&text[name.range()], place);
                        continue;
                    };
                    if level == MOST_PARAMETER_LEVELS
                        || !self
                            .reader
                            .out
                            .spend_expansion(inner.len() + name.range().len())
                    {
                        self.reader.report_expansion_limit(place);
                        self.after.xml_mut().may_lack_entities = true;
                        self.parameters.clear();
                        return;
                    }
                    let padded = format!(" {inner}");
                    let entries = self.declarations_in(&padded, place);
                    self.read(&padded, entries, Some(place), level + 1);
                }
                Entry::Other(..) => {}
            }
        }
    }

    /// An undeclared one may be in an external DTD, unless the file says that it stands alone.
    fn pass_over_parameter(&mut self, name: &str, place: Span) {
        if self.after.xml().is_standalone
            && !self.after.xml().may_lack_entities
            && !self.external_parameters.contains(name)
        {
            self.reader.report(error(
                place,
                format!("this file is `standalone`, but does not declare `%{name};`"),
            ));
        }
        self.after.xml_mut().has_external_dtd = true;
    }

    /// The text of a parameter entity must be whole declarations. `place` is where it is used.
    fn declarations_in(&mut self, text: &str, place: Span) -> Vec<Entry> {
        let mut lexer = Lexer::new(text, 0);
        let entries = doctype::subset(&mut lexer);
        let mistake = lexer
            .problems
            .into_iter()
            .find(Finding::is_error)
            .map(|problem| problem.message);
        let mistake = mistake
            .or_else(|| (!is_blank(&text[lexer.at..])).then(|| "it is no declaration".into()));
        if let Some(mistake) = mistake
            && !self.after.xml().may_lack_entities
        {
            self.reader.report(error(
                place,
                format!("the text of this parameter entity has a mistake: {mistake}"),
            ));
            self.after.xml_mut().may_lack_entities = true;
        }
        entries
    }

    /// The first declaration of a name is the one that holds.
    fn declare(&mut self, text: &str, entity: &Entity, reference: Option<Span>) {
        let name = &text[entity.name.range()];
        let value = entity
            .value
            .map(|value| replace_characters(&text[value.range()]));
        if entity.is_parameter {
            match value {
                Some(value) => _ = self.parameters.entry(name.into()).or_insert(value),
                None => _ = self.external_parameters.insert(name.into()),
            }
            return;
        } else if self.after.entity(name).is_some()
            || self.external.contains(name)
            || name.is_empty()
        {
            return;
        }
        let Some((value, value_span)) = value.zip(entity.value) else {
            self.external.insert(name.into());
            return;
        };
        self.after.set_entity(name, &value);
        self.reader.out.declare(Declaration {
            kind: DeclarationKind::Entity,
            name: name.into(),
            value,
            span: reference.map_or(entity.span, |name| Span::new(name.start - 1, name.end + 1)),
            name_span: reference.unwrap_or(entity.name),
            value_span: reference.unwrap_or(value_span),
            scope: None,
        });
    }
}
