//! The XML declaration, and the entities that the document type declares.

use rdf_lsp_model::{Fix, Span, TextEdit};
use rustc_hash::{FxHashMap, FxHashSet};

use super::block::report_markup;
use super::doctype::{self, Entity, Entry};
use super::lexer::{Lexer, Piece};
use super::names::is_blank;
use super::references::replace_characters;
use super::tree::Item;
use super::{Phase, Reader, error, rewrite};
use crate::{Declaration, DeclarationKind, Environment};

/// How deep parameter entities may hold references to others.
const MOST_PARAMETER_LEVELS: usize = 32;

/// Checks an instruction outside any element. Returns whether it declares XML 1.1.
pub(super) fn read_instruction(reader: &mut Reader<'_, '_>, item: &Item) -> bool {
    let (text, name) = (reader.text, &reader.text[item.name.range()]);
    if !name.eq_ignore_ascii_case("xml") {
        return false;
    }
    let before = Span::new(0, item.span.start);
    let is_first = reader.out.environment.xml.phase == Phase::Start;
    let is_first_markup = is_first && is_blank(&text[before.range()]);
    if !is_first || !before.is_empty() {
        let mut problem = error(item.name, "the XML declaration must be the very first thing in the file");
        problem.fixes.push(match is_first_markup {
            true => Fix::safe("Remove the space before it", [TextEdit::delete(before)]),
            false => Fix::suggested("Remove the declaration", [TextEdit::delete(item.span)]),
        });
        reader.report(problem);
        return false;
    } else if name != "xml" {
        reader.report(error(item.name, "`<?xml` is written in lower case").with_fix(rewrite(item.name, "xml")));
    }
    // Its fields are written as attributes are.
    let as_tag = format!("{}/>", &text[..item.span.end as usize - 2]);
    let mut lexer = Lexer::new(&as_tag, 0);
    lexer.start_tag(item.name.start as usize);
    let fields = std::mem::take(&mut lexer.attributes);
    let mut expected = ["version", "encoding", "standalone"].into_iter();
    let misplaced = fields.iter().find(|field| !expected.any(|name| name == &text[field.name.range()]));
    let version = fields.first().filter(|field| &text[field.name.range()] == "version");
    let problem = lexer.problems.pop().or_else(|| match (misplaced, version) {
        (Some(field), _) => {
            Some(error(field.name, "the XML declaration has `version`, then `encoding`, then `standalone`"))
        }
        (None, None) => {
            let fix = Fix::safe("Add the version", [TextEdit::insert(item.name.end, " version=\"1.0\"")]);
            Some(error(item.name, "the XML declaration lacks `version=\"1.0\"`").with_fix(fix))
        }
        (None, Some(version)) => text[version.value.range()]
            .strip_prefix("1.")
            .is_none_or(|minor| minor.parse::<u32>().is_err())
            .then(|| error(version.value, "the version of XML is `1.0`").with_fix(rewrite(version.value, "1.0"))),
    });
    problem.into_iter().for_each(|problem| reader.report(problem));
    version.is_some_and(|version| &text[version.value.range()] == "1.1")
}

pub(super) fn read_doctype(
    reader: &mut Reader<'_, '_>,
    lexer: &mut Lexer<'_>,
    keyword: Piece,
    after: &mut Environment,
) {
    let doctype = doctype::read(lexer, keyword);
    after.xml.phase = Phase::Prolog;
    after.xml.has_external_dtd = doctype.has_external_part;
    after.xml.may_lack_entities = report_markup(reader, std::mem::take(&mut lexer.problems));
    let text = reader.text;
    let mut subset = Subset { reader, after, parameters: FxHashMap::default(), external: FxHashSet::default() };
    subset.read(text, doctype.entries, None, 0);
    let mut external: Vec<_> = subset.external.into_iter().collect();
    external.sort();
    after.xml.external_entities = external.into();
}

struct Subset<'r, 'a, 'o> {
    reader: &'r mut Reader<'a, 'o>,
    after: &'r mut Environment,
    parameters: FxHashMap<String, String>,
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
                        self.after.xml.has_external_dtd = true;
                        continue;
                    };
                    if level == MOST_PARAMETER_LEVELS
                        || !self.reader.out.spend_expansion(inner.len() + name.range().len())
                    {
                        self.reader.report_expansion_limit(place);
                        self.after.xml.may_lack_entities = true;
                        self.parameters.clear();
                        return;
                    }
                    let padded = format!(" {inner}");
                    self.read(&padded, doctype::subset(&mut Lexer::new(&padded, 0)), Some(place), level + 1);
                }
                Entry::Other(..) => {}
            }
        }
    }

    /// The first declaration of a name is the one that holds.
    fn declare(&mut self, text: &str, entity: &Entity, reference: Option<Span>) {
        let name = &text[entity.name.range()];
        let value = entity.value.map(|value| replace_characters(&text[value.range()]));
        if entity.is_parameter {
            return value.into_iter().for_each(|value| _ = self.parameters.entry(name.into()).or_insert(value));
        } else if self.after.entity(name).is_some() || self.external.contains(name) || name.is_empty() {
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
