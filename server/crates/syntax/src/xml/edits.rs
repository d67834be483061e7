//! Text for the editor to insert: IRIs as the file would spell them, and new statements.

use rdf_lsp_model::{Fix, Quad, Span, TextEdit};

use super::lexer::{Attribute, Lexer, indentation};
use super::names::is_local_name;
use super::printer::{Printer, escaped};
use super::{Dialect, Phase};
use crate::standard_prefixes::standard;
use crate::{DeclarationKind, Document, Environment, FormatOptions, Mention, Spelling};

/// How much of the end of an element is searched for its end tag, so that the cost does not grow with the element.
const LONGEST_END_TAG: u32 = 256;

/// `iri` as the value of an attribute: through an entity or as a fragment of the base, where the file allows it.
pub(crate) fn spell_value(iri: &str, environment: &Environment) -> String {
    let value = |text| escaped(text, true).replace('\'', "&apos;");
    let entities = environment
        .entities()
        .filter(|(_, text)| text.contains(':') && !text.contains('&'));
    if let Some((name, rest)) = shortest(entities, iri, |_| true) {
        return format!("&{name};{}", value(rest));
    }
    let fragment = environment
        .base
        .as_ref()
        .and_then(|base| iri.strip_prefix(base.split('#').next()?));
    value(fragment.filter(|rest| rest.starts_with('#')).unwrap_or(iri))
}

/// `iri` as the name of an element.
pub(crate) fn spell_name(iri: &str, environment: &Environment) -> Option<String> {
    let prefixed = shortest(
        environment
            .prefixes_for(iri)
            .into_iter()
            .filter(|(name, _)| !name.is_empty()),
        iri,
        is_local_name,
    );
    let plain = || {
        iri.strip_prefix(environment.prefix("")?)
            .filter(|local| is_local_name(local))
            .map(String::from)
    };
    prefixed
        .map(|(name, local)| format!("{name}:{local}"))
        .or_else(plain)
}

/// `iri` as `prefix:name`, which may be no XML name.
pub(crate) fn spell_prefixed(iri: &str, environment: &Environment) -> Option<String> {
    let is_word = |local: &str| {
        !local.ends_with('.')
            && !local.starts_with(['-', '.'])
            && is_local_name(&format!("_{local}"))
    };
    shortest(environment.prefixes_for(iri).into_iter(), iri, is_word)
        .map(|(name, local)| format!("{name}:{local}"))
}

/// The root's start tag: where its name ends, and its attributes with the space before each.
pub(crate) fn root_tag(document: &Document) -> Option<(Span, Vec<(Span, Attribute)>)> {
    let opening = document
        .declarations()
        .find(|declaration| declaration.kind == DeclarationKind::Opening)?;
    let text = document.slice(opening.span);
    let mut lexer = Lexer::new(&text, 0);
    let mut done = lexer.next()?.name.end;
    let attributes = lexer.attributes.iter().map(|attribute| {
        let space = Span::new(
            std::mem::replace(&mut done, attribute.span.end),
            attribute.span.start,
        );
        let [space, span, name, value] = [space, attribute.span, attribute.name, attribute.value]
            .map(|span| span.shifted(opening.span.start));
        (space, Attribute { span, name, value })
    });
    Some((opening.name_span, attributes.collect()))
}

/// The fix that declares the entity used at `reference` as the namespace of the prefix with its name.
pub(super) fn declare_entity(document: &Document, reference: Span) -> Option<Fix> {
    let written = document.slice(reference);
    let environment = document.last_environment();
    let name = written
        .strip_prefix('&')?
        .strip_suffix(';')
        .filter(|name| environment.entity(name).is_none())?;
    let namespace = environment.prefix(name).or_else(|| standard(name))?;
    let line_end = document.line_end();
    let indent = layout_of(document).indent;
    let text = escaped(namespace, true).replace('%', "&#37;");
    let declaration = format!("{line_end}{indent}<!ENTITY {name} \"{text}\">");
    let before_root = document
        .declarations()
        .take_while(|it| it.kind == DeclarationKind::Entity);
    let edit = match before_root.last() {
        Some(last) => TextEdit::insert(last.span.end, declaration),
        None => {
            let root = document
                .declarations()
                .find(|it| it.kind == DeclarationKind::Opening)?;
            if document
                .slice(Span::new(0, root.span.start))
                .contains("<!DOCTYPE")
            {
                return None;
            }
            TextEdit::insert(
                root.span.start,
                format!(
                    "<!DOCTYPE {} [{declaration}{line_end}]>{line_end}",
                    root.name
                ),
            )
        }
    };
    Some(Fix::suggested(
        format!("Declare `&{name};` as {namespace}"),
        [edit],
    ))
}

/// One level of indentation, as the children of the root have it.
pub(crate) fn layout_of(document: &Document) -> FormatOptions {
    let mut children = document
        .units_in(document.whole())
        .filter(|(_, it)| it.xml().phase == Phase::Inside)
        .take(1);
    let indent = children.next().and_then(|(unit, _)| {
        let head = document.slice(Span::new(unit.start, unit.end.min(unit.start + 200)));
        indentation(head.split('<').next()?)
            .filter(|space| !space.is_empty())
            .map(String::from)
    });
    let default = FormatOptions::default();
    FormatOptions {
        indent: indent.unwrap_or(default.indent),
        ..default
    }
}

pub(super) fn add_statement<D: Dialect>(
    document: &Document,
    quad: Quad,
    offset: u32,
) -> Option<TextEdit> {
    let is_inside = |at: u32| document.environment_at(at).xml().phase == Phase::Inside;
    let mut unit = document.unit_at(offset);
    let mut steps = 0;
    let at = loop {
        let is_prefix = document
            .slice(document.unit_at(unit.end))
            .trim_start()
            .starts_with("<Prefix");
        match document.environment_at(unit.start).xml().phase {
            _ if is_inside(unit.end) && (!is_prefix || unit.end == document.len()) => {
                break unit.end;
            }
            Phase::Inside if !is_inside(unit.end) => break unit.start,
            Phase::After if steps < 100 => unit = document.unit_at(unit.start.checked_sub(1)?),
            _ if unit.end < document.len() && steps < 10_000 => unit = document.unit_at(unit.end),
            _ => return None,
        }
        steps += 1;
    };
    let layout = layout_of(document);
    let mut printer = Printer::new(&layout, document.line_end(), 1);
    printer.blank_line();
    if quad.graph.is_some() {
        return None;
    }
    D::print_statement(quad, document, document.environment_at(at), &mut printer)?;
    Some(TextEdit::insert(at, printer.text))
}

/// The end tag of the element that `start` names, if it has one.
pub(super) fn end_tag(document: &Document, start: Mention) -> Option<Mention> {
    let is_element = |mention: &Mention| {
        document.slice(Span::new(
            mention.span.start.saturating_sub(1),
            mention.span.start,
        )) == "<"
    };
    if start.spelling != Spelling::XmlName || !is_element(&start) {
        return None;
    }
    let opening = start.span.start - 1;
    let element = document
        .regions(start.span)
        .into_iter()
        .filter(|region| region.start == opening)
        .max()?;
    let tail = document.mentions_in(Span::new(
        element.end.saturating_sub(LONGEST_END_TAG).max(opening),
        element.end,
    ));
    let is_last = |mention: &Mention| {
        document
            .slice(Span::new(mention.span.end, element.end))
            .trim_start()
            == ">"
    };
    tail.filter(|it| it.term == start.term && it.spelling == Spelling::XmlEndTag)
        .find(is_last)
}

/// The datatype in the start tag before a literal.
pub(super) fn datatype_of(document: &Document, literal: Mention) -> Option<Mention> {
    let datatype = document.terms().as_literal(literal.term)?.datatype;
    let before = document.text_before(literal.span.start);
    let tag_len = (before.len() - before.rfind('<')?) as u32;
    let tag = Span::new(literal.span.start - tag_len, literal.span.start);
    document
        .mentions_in(tag)
        .find(|it| it.term == datatype && tag.contains(it.span) && !it.span.is_empty())
}

/// The name whose text leaves the shortest acceptable rest of `iri`, and that rest.
fn shortest<'a, 'i>(
    names: impl Iterator<Item = (&'a str, &'a str)>,
    iri: &'i str,
    accepts: impl Fn(&str) -> bool,
) -> Option<(&'a str, &'i str)> {
    let matches = names
        .filter(|(_, text)| !text.is_empty())
        .filter_map(|(name, text)| Some((name, iri.strip_prefix(text)?)));
    matches
        .filter(|(_, rest)| accepts(rest))
        .min_by_key(|(name, rest)| (rest.len(), name.is_empty(), name.len(), *name))
}
