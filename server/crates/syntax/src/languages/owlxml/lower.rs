//! From the elements of an axiom to the calls that the mapping takes.

use std::borrow::Cow;

use oxiri::Iri;
use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Fix, Span, TextEdit};
use rdf_lsp_owl::{Constructor, Sort};

use super::elements::Name;
use crate::Spelling;
use crate::builder::Node;
use crate::mapping::{self, Argument, Call};
use crate::standard_prefixes::standard;
use crate::xml::{Attribute, Base, ContentModel, Element, Part, Reader, error, rewrite};

pub(super) fn child_of_ontology(reader: &mut Reader<'_, '_>, element: Element<'_>) {
    let environment = reader.out.environment;
    let item = element.item();
    let mut arguments = Vec::new();
    lower(
        reader,
        element,
        environment.base.as_ref().map(Iri::as_ref),
        &mut arguments,
    );
    let call = match arguments.pop() {
        Some(Argument::Call(call)) => call,
        Some(Argument::Entity { kind, name, node }) => Call {
            constructor: kind,
            name,
            span: item.span,
            arguments: vec![Argument::Term(node)],
        },
        Some(Argument::Broken(_)) | None => return,
        Some(_) => {
            let message = format!(
                "`{}` is not an axiom; it can only stand inside one",
                element.tag().name
            );
            return reader.report(error(item.name, message));
        }
    };
    // After one mistake, arguments that do not fit are no second one.
    if !(reader.is_damaged || reader.is_rejected) || mapping::check(&call, reader.out).is_ok() {
        mapping::lower(&call, environment.xml().ontology, reader.out);
    }
}

/// Adds what the element stands for to the arguments of its parent.
fn lower(
    reader: &mut Reader<'_, '_>,
    element: Element<'_>,
    outer: Base<'_>,
    arguments: &mut Vec<Argument>,
) {
    let tag = element.tag();
    let item = element.item();
    let Some(name) = Name::of(tag.local_name()) else {
        report_unknown(reader, element);
        return arguments.push(Argument::Broken(item.span));
    };
    check_attributes(reader, element, name.attributes());
    if name.holds() != ContentModel::Properties {
        forbid_content(reader, element);
    }
    let own_base = tag
        .attribute("xml:base")
        .and_then(|attribute| reader.base_of(attribute, Some(item.span), outer));
    let base = own_base.as_ref().map(Iri::as_ref).or(outer);
    let argument = match name {
        Name::Constructor(kind) if kind.sort() == Sort::Entity => {
            named(reader, element, base).map(|node| Argument::Entity {
                kind,
                name: item.name,
                node,
            })
        }
        Name::Constructor(constructor) => {
            Some(Argument::Call(call(reader, element, constructor, base)))
        }
        Name::Iri | Name::AbbreviatedIri => {
            iri_in_text(reader, element, name, base).map(Argument::Term)
        }
        Name::Literal => literal(reader, element, base).map(Argument::Term),
        Name::AnonymousIndividual => anonymous_individual(reader, element).map(Argument::Term),
        Name::FacetRestriction => {
            let facet = require(reader, element, "facet")
                .and_then(|attribute| iri(reader, attribute, base));
            arguments.push(facet.map_or(Argument::Broken(item.name), Argument::Term));
            return children(reader, element, base, arguments);
        }
        Name::Prefix => {
            reader.reject(error(
                item.name,
                "a prefix is declared directly in `<Ontology>`",
            ));
            None
        }
    };
    arguments.push(argument.unwrap_or(Argument::Broken(item.span)));
}

fn call(
    reader: &mut Reader<'_, '_>,
    element: Element<'_>,
    constructor: Constructor,
    base: Base<'_>,
) -> Call {
    let item = element.item();
    let mut arguments = Vec::new();
    let first = match constructor {
        Constructor::Import => {
            Some(iri_in_text(reader, element, Name::Iri, base).map(Argument::Term))
        }
        Constructor::Variable | Constructor::BuiltInAtom => {
            Some(named(reader, element, base).map(Argument::Term))
        }
        _ if constructor.sort_at(0, 1) == Some(Sort::Cardinality) => {
            Some(cardinality(reader, element))
        }
        _ => None,
    };
    arguments.extend(first.map(|first| first.unwrap_or(Argument::Broken(item.name))));
    if Name::Constructor(constructor).holds() == ContentModel::Properties {
        children(reader, element, base, &mut arguments);
        forbid_bare_iris(reader, element, constructor);
    }
    if constructor == Constructor::HasKey {
        group_keys(&mut arguments, item.name);
    }
    Call {
        constructor,
        name: item.name,
        span: item.span,
        arguments,
    }
}

fn children(
    reader: &mut Reader<'_, '_>,
    element: Element<'_>,
    base: Base<'_>,
    arguments: &mut Vec<Argument>,
) {
    for part in element.parts() {
        match part {
            Part::Element(child) => lower(reader, child, base, arguments),
            _ if reader.visible_text(part).is_some() => {
                reader.forbid_text(
                    part,
                    &format!("in `<{}>`, which holds only elements", element.tag().name),
                );
                reader.is_rejected = true;
            }
            _ => reader.check_invisible_text(part),
        }
    }
}

/// Functional syntax writes any name bare. Here only that of an annotation's subject, value, domain or range may be.
fn forbid_bare_iris(reader: &mut Reader<'_, '_>, element: Element<'_>, constructor: Constructor) {
    let arguments = element
        .children()
        .filter(|child| child.tag().local_name() != Constructor::Annotation.name());
    for (index, child) in arguments.enumerate() {
        let takes_iris = constructor
            .sort_at(index, index + 1)
            .is_some_and(|sort| sort.of_iri() == Some(Sort::Iri));
        if !takes_iris && matches!(child.tag().local_name(), "IRI" | "AbbreviatedIRI") {
            let message = "here a name is written with its kind, as in `<Class IRI=\"…\"/>`";
            reader.reject(error(child.item().name, message));
        }
    }
}

/// The keys follow the class one by one, where functional syntax has two lists.
fn group_keys(arguments: &mut Vec<Argument>, name: Span) {
    let is_annotation = |it: &Argument| matches!(it, Argument::Call(it) if it.constructor == Constructor::Annotation);
    let Some(class) = arguments
        .iter()
        .position(|argument| !is_annotation(argument))
    else {
        return;
    };
    let is_data = |it: &Argument| {
        matches!(
            it,
            Argument::Entity {
                kind: Constructor::DataProperty,
                ..
            }
        )
    };
    let (data, objects) = arguments.drain(class + 1..).partition(is_data);
    let lists = [
        (Constructor::ObjectKeys, objects),
        (Constructor::DataKeys, data),
    ];
    arguments.extend(lists.map(|(constructor, arguments)| {
        Argument::Call(Call {
            constructor,
            name,
            span: name,
            arguments,
        })
    }));
}

fn cardinality(reader: &mut Reader<'_, '_>, element: Element<'_>) -> Option<Argument> {
    let attribute = require(reader, element, "cardinality")?;
    let value = reader.value(attribute)?;
    let number = Argument::number(
        value.trim().trim_start_matches('+'),
        attribute.value,
        reader.out,
    );
    if number.is_none() {
        reader.reject(error(
            attribute.value,
            "a cardinality is a whole number, 0 or more",
        ));
    }
    number
}

/// The name in the element's `IRI` or `abbreviatedIRI`.
fn named(reader: &mut Reader<'_, '_>, element: Element<'_>, base: Base<'_>) -> Option<Node> {
    let Some(attribute) = element.tag().attribute("abbreviatedIRI") else {
        return require(reader, element, "IRI").and_then(|attribute| iri(reader, attribute, base));
    };
    if let Some(full) = element.tag().attribute("IRI") {
        let problem = error(
            attribute.name,
            "a name has `IRI` or `abbreviatedIRI`, not both",
        );
        reader.reject(
            problem
                .with_fix(reader.removal(attribute))
                .with_fix(reader.removal(full)),
        );
    }
    let value = reader.value(attribute)?;
    abbreviated(reader, &value, attribute.value)
}

fn iri(reader: &mut Reader<'_, '_>, attribute: Attribute, base: Base<'_>) -> Option<Node> {
    let term = reader.iri_of(attribute, base)?;
    Some(reader.out.mention(term, attribute.value, Spelling::XmlIri))
}

fn iri_in_text(
    reader: &mut Reader<'_, '_>,
    element: Element<'_>,
    name: Name,
    base: Base<'_>,
) -> Option<Node> {
    let text = reader.text_of(element)?;
    let content = element.item().content;
    let written = reader.slice(content);
    let start = content.end - written.trim_start().len() as u32;
    let span = Span::new(start, start + written.trim().len() as u32);
    if name == Name::AbbreviatedIri {
        return abbreviated(reader, text.trim(), span);
    }
    let term = reader
        .resolve(text.trim(), span, base)
        .map(|iri| reader.out.terms.iri(&iri))?;
    Some(reader.out.mention(term, span, Spelling::XmlIri))
}

/// A name without a colon has the empty prefix, as the OWL API reads and once wrote it.
fn abbreviated(reader: &mut Reader<'_, '_>, name: &str, span: Span) -> Option<Node> {
    let (prefix, local) = name.split_once(':').unwrap_or(("", name));
    let Some(namespace) = reader.out.prefix(prefix).or_else(|| standard(prefix)) else {
        if local.starts_with("//") || name.starts_with('#') {
            reader.reject(error(
                span,
                "this is an IRI, not a name with a prefix; use `IRI` for it",
            ));
        } else if !reader.is_damaged && !reader.out.environment.xml().may_lack_prefixes {
            let len = if reader.slice(span).starts_with(prefix) {
                prefix.len() as u32
            } else {
                span.len()
            };
            reader
                .out
                .report_undefined_prefix(prefix, Span::new(span.start, span.start + len));
        }
        return None;
    };
    let term = reader
        .resolve(&[namespace, local].concat(), span, None)
        .map(|iri| reader.out.terms.iri(&iri))?;
    Some(reader.out.mention(term, span, Spelling::Prefixed))
}

fn literal(reader: &mut Reader<'_, '_>, element: Element<'_>, base: Base<'_>) -> Option<Node> {
    let tag = element.tag();
    let terms = reader.out.terms;
    let language: Option<Cow<'_, str>> = tag
        .attribute("xml:lang")
        .and_then(|attribute| reader.language(attribute));
    let datatype = match tag.attribute("datatypeIRI") {
        Some(attribute) => iri(reader, attribute, base).map(|node| reader.out.get(node).term)?,
        None => rdf::PLAIN_LITERAL,
    };
    let text = reader.text_of(element)?;
    let term = match (language, datatype) {
        (Some(language), rdf::PLAIN_LITERAL | rdf::LANG_STRING) => {
            terms.tagged(&text, &language, None)
        }
        (None, rdf::PLAIN_LITERAL) => terms.string(&text),
        _ => terms.typed(&text, datatype),
    };
    Some(
        reader
            .out
            .mention(term, element.item().content, Spelling::Literal),
    )
}

fn anonymous_individual(reader: &mut Reader<'_, '_>, element: Element<'_>) -> Option<Node> {
    let attribute = require(reader, element, "nodeID")?;
    let value = reader.value(attribute)?;
    let label = value.strip_prefix("_:").unwrap_or(&value);
    if label.is_empty() {
        reader.reject(error(
            attribute.span,
            "an anonymous individual needs a label",
        ));
        return None;
    }
    let term = reader.out.labelled(label);
    Some(
        reader
            .out
            .mention(term, attribute.value, Spelling::XmlNodeId),
    )
}

pub(super) fn require(
    reader: &mut Reader<'_, '_>,
    element: Element<'_>,
    name: &str,
) -> Option<Attribute> {
    let attribute = element.tag().attribute(name);
    if attribute.is_none() {
        reader.reject(error(
            element.item().name,
            format!("`<{}>` lacks `{name}=\"…\"`", element.tag().name),
        ));
    }
    attribute
}

/// Attributes of other namespaces pass.
pub(super) fn check_attributes(
    reader: &mut Reader<'_, '_>,
    element: Element<'_>,
    known: &[(&str, &str)],
) {
    let tag = element.tag();
    for &attribute in tag.attributes {
        let name = reader.slice(attribute.name);
        let is_read_elsewhere = name == "xmlns"
            || name.starts_with("xmlns:")
            || name == "xml:base"
            || (name == "xml:lang" && tag.local_name() == "Literal");
        if is_read_elsewhere {
            continue;
        }
        if name.contains(':') {
            // The value says nothing, but its references must be right.
            reader.value(attribute);
        } else if !known.iter().any(|known| known.0 == name) {
            let lacking = known
                .iter()
                .map(|known| known.0)
                .filter(|known| tag.attribute(known).is_none());
            let distance =
                |known: &str| strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase());
            let meant = lacking
                .filter(|known| name.len() < 40 && distance(known) <= 4)
                .min_by_key(|it| distance(it));
            let hint = meant
                .map(|meant| format!("; did you mean `{meant}`?"))
                .unwrap_or_default();
            let fix = meant.map_or_else(
                || reader.removal(attribute),
                |meant| rewrite(attribute.name, meant),
            );
            let problem = error(
                attribute.name,
                format!("`<{}>` has no attribute `{name}`{hint}", tag.name),
            );
            reader.reject(problem.with_fix(Fix { safe: false, ..fix }));
        }
    }
}

/// Reports elements in one that holds none, and text in one that holds nothing.
pub(super) fn forbid_content(reader: &mut Reader<'_, '_>, element: Element<'_>) {
    let tag = element.tag();
    let holds_text =
        Name::of(tag.local_name()).is_some_and(|name| name.holds() == ContentModel::Value);
    for part in element.parts() {
        match part {
            Part::Element(child) => {
                let what = if holds_text {
                    "holds only text, in which `<` is written `&lt;`"
                } else {
                    "holds nothing"
                };
                reader.reject(error(child.item().name, format!("`<{}>` {what}", tag.name)));
            }
            _ if !holds_text => reader.forbid_text(part, &format!("in `<{}>`", tag.name)),
            _ => {}
        }
    }
}

pub(super) fn report_unknown(reader: &mut Reader<'_, '_>, element: Element<'_>) {
    let local = element.tag().local_name();
    let item = element.item();
    let mut problem = error(item.name, format!("OWL/XML has no element `{local}`"));
    if let Some(meant) = Name::nearest(local).map(Name::text) {
        let places = [Some(item.name), item.end_name].into_iter().flatten();
        let edits = places.map(|name| {
            TextEdit::replace(Span::new(name.end - local.len() as u32, name.end), meant)
        });
        problem.message += &format!("; did you mean `{meant}`?");
        problem
            .fixes
            .push(Fix::suggested(format!("Change to `{meant}`"), edits));
    }
    reader.reject(problem);
}
