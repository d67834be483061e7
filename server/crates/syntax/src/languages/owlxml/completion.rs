//! What can be typed at a place in OWL/XML: the elements that fit the argument there, and names of their kind.

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::{rdf, xsd};
use rdf_lsp_owl::{Constructor, Count, Sort};

use super::elements::Name;
use super::{ontology, xml_prefix};
use crate::mapping::{self, FACETS};
use crate::xml::ContentModel;
use crate::xml::cursor::{At, Open, Place};
use crate::{Cursor, Proposal, Slot, Spelling, TermSort};

const FILE: &str = "<Ontology xmlns=\"http://www.w3.org/2002/07/owl#\"\n\
    \t\txml:base=\"${1:http://example.org/ontology}\"\n\t\tontologyIRI=\"$1\">\n\t$0\n</Ontology>";

pub(super) fn cursor(place: &Place<'_>) -> Option<Cursor> {
    match &place.at {
        At::Content | At::ElementName { .. } if place.is_in_prolog() => {
            Some(place.offer(place.element_snippet("Ontology", "a new ontology", FILE)))
        }
        At::Content if place.holds() == ContentModel::Value => in_text(place),
        At::Content | At::ElementName { .. } => Some(
            place.offer(
                fitting_elements(place)
                    .into_iter()
                    .map(|name| proposal(place, name)),
            ),
        ),
        At::AttributeName { element, .. } => {
            let known = if place.is_in_prolog() {
                ontology::ATTRIBUTES
            } else {
                name_of(place, element)?.attributes()
            };
            Some(place.offer(place.attribute_proposals(known)))
        }
        At::Value { element, name } => in_value(place, element, &place.text[name.range()]),
    }
}

fn name_of(place: &Place<'_>, element: &Open) -> Option<Name> {
    Name::of(place.tag(element).local_name())
}

fn arguments<'a>(place: &Place<'_>, parent: &'a Open) -> Vec<&'a Open> {
    let is_argument =
        |child: &&Open| name_of(place, child) != Some(Name::Constructor(Constructor::Annotation));
    parent.children.iter().filter(is_argument).collect()
}

/// The sorts that the next child of `parent` may have.
fn expected(place: &Place<'_>, parent: &Open) -> Vec<Sort> {
    let count = arguments(place, parent).len();
    match name_of(place, parent) {
        Some(Name::FacetRestriction) if count == 0 => vec![Sort::Literal],
        Some(Name::Constructor(Constructor::HasKey)) if count > 0 => {
            vec![Sort::ObjectPropertyExpression, Sort::DataProperty]
        }
        Some(Name::Constructor(Constructor::DatatypeRestriction)) if count > 0 => vec![Sort::Facet],
        Some(name @ Name::Constructor(constructor)) => {
            // An attribute holds the first argument.
            let index = count + usize::from(!name.attributes().is_empty());
            let annotation =
                (count == 0 && constructor.takes_annotations()).then_some(Sort::Annotation);
            constructor
                .sort_at(index, index + 1)
                .into_iter()
                .chain(annotation)
                .collect()
        }
        _ => Vec::new(),
    }
}

fn fitting_elements(place: &Place<'_>) -> Vec<Name> {
    let Some(parent) = place.open.last() else {
        return [Sort::Axiom, Sort::Annotation]
            .into_iter()
            .flat_map(elements_of)
            .chain([Name::Prefix])
            .collect();
    };
    expected(place, parent)
        .into_iter()
        .flat_map(elements_of)
        .collect()
}

/// The elements that can stand at a place of this sort, the most usual first.
fn elements_of(sort: Sort) -> impl Iterator<Item = Name> {
    let named = Name::of_named(sort);
    let others = [
        sort.includes(Sort::Literal).then_some(Name::Literal),
        named,
        (named == Some(Name::Iri)).then_some(Name::AbbreviatedIri),
        sort.includes(Sort::AnonymousIndividual)
            .then_some(Name::AnonymousIndividual),
    ];
    others
        .into_iter()
        .flatten()
        .chain(sort.constructors().map(Name::Constructor))
}

fn proposal(place: &Place<'_>, name: Name) -> Proposal {
    let prefix = xml_prefix(&place.environment.xml().root);
    let label = [prefix, name.text()].concat();
    let detail = match name {
        Name::Constructor(constructor) if name.holds() == ContentModel::Properties => {
            constructor.form()
        }
        _ => String::new(),
    };
    let text = snippet(name, prefix, &mut 0, true);
    place
        .element_snippet(&label, &detail, &text)
        .unwrap_or_else(|| Proposal::word(label, detail))
}

/// The element with a tab stop for each value, and if `is_filled` with the most usual element for each argument.
fn snippet(name: Name, prefix: &str, stops: &mut usize, is_filled: bool) -> String {
    let mut stop = || {
        *stops += 1;
        format!("${stops}")
    };
    let required = match name {
        Name::Prefix => 2,
        Name::Literal => 0,
        _ => 1,
    };
    let attributes: String = name
        .attributes()
        .iter()
        .take(required)
        .map(|it| format!(" {}=\"{}\"", it.0, stop()))
        .collect();
    let sorts = if is_filled {
        required_children(name)
    } else {
        Vec::new()
    };
    let content = match name.holds() {
        ContentModel::Nothing => return format!("<{prefix}{}{attributes}/>", name.text()),
        _ if sorts.is_empty() => stop(),
        _ => {
            let children = sorts
                .into_iter()
                .filter_map(|sort| elements_of(sort).next());
            children
                .map(|child| format!("\n\t{}", snippet(child, prefix, stops, false)))
                .collect::<String>()
                + "\n"
        }
    };
    format!(
        "<{prefix}{0}{attributes}>{content}</{prefix}{0}>",
        name.text()
    )
}

fn required_children(name: Name) -> Vec<Sort> {
    match name {
        Name::FacetRestriction => vec![Sort::Literal],
        Name::Constructor(Constructor::HasKey) => vec![Sort::ClassExpression, Sort::DataProperty],
        Name::Constructor(Constructor::DatatypeRestriction) => vec![Sort::Datatype, Sort::Facet],
        Name::Constructor(constructor) if name.holds() == ContentModel::Properties => {
            let parameters = constructor
                .parameters()
                .iter()
                .skip(usize::from(!name.attributes().is_empty()));
            let count = |count| match count {
                Count::One => 1,
                Count::Optional => 0,
                Count::AtLeast(least) => least,
            };
            parameters
                .flat_map(|parameter| std::iter::repeat_n(parameter.sort, count(parameter.count)))
                .collect()
        }
        _ => Vec::new(),
    }
}

fn in_text(place: &Place<'_>) -> Option<Cursor> {
    let (element, around) = place.open.split_last()?;
    let spelling = match name_of(place, element)? {
        Name::Iri => Spelling::XmlIri,
        Name::AbbreviatedIri => Spelling::Prefixed,
        _ => return None,
    };
    let is_subject = around
        .last()
        .is_some_and(|parent| expected(place, parent).contains(&Sort::AnnotationSubject));
    Some(in_assertion(
        place,
        around.last(),
        place.cursor(
            if is_subject {
                Slot::Subject
            } else {
                Slot::Object
            },
            spelling,
        ),
    ))
}

fn in_value(place: &Place<'_>, element: &Open, attribute: &str) -> Option<Cursor> {
    let tag = place.tag(element);
    match (name_of(place, element)?, attribute) {
        (Name::Prefix, "name") => {
            let slot = Slot::PrefixName {
                before: "",
                between: "\" IRI=\"",
                after: "",
            };
            tag.attribute("IRI")
                .is_none()
                .then(|| place.cursor(slot, Spelling::XmlName))
        }
        (Name::Prefix, "IRI") => {
            let prefix = place.text[tag.attribute("name")?.value.range()].into();
            Some(place.cursor(Slot::Namespace { prefix }, Spelling::XmlIri))
        }
        (_, "datatypeIRI") => {
            Some(place.cursor(Slot::Sorted(TermSort::Datatype), Spelling::XmlIri))
        }
        (_, "facet") => Some(place.offer(FACETS.map(|facet| {
            let iri = facet
                .replace("xsd:", xsd::NAMESPACE)
                .replace("rdf:", rdf::NAMESPACE);
            Proposal {
                label: facet.into(),
                ..Proposal::word(iri, "facet")
            }
        }))),
        (Name::Constructor(kind), "IRI" | "abbreviatedIRI") => {
            let spelling = if attribute == "IRI" {
                Spelling::XmlIri
            } else {
                Spelling::Prefixed
            };
            let slot = Slot::Sorted(mapping::term_sort(kind.sort_at(0, 1)?)?);
            Some(in_assertion(
                place,
                place.open.last(),
                place.cursor(slot, spelling),
            ))
        }
        _ => None,
    }
}

/// Adds the property and the subject, if the cursor is at the value of an assertion.
fn in_assertion(place: &Place<'_>, parent: Option<&Open>, mut cursor: Cursor) -> Cursor {
    let term = |element: &Open| -> Option<Term> {
        let attribute = place.tag(element).attributes.first()?;
        place.term_at(attribute.value, |_, spelling| {
            spelling != Spelling::Implicit
        })
    };
    if let Some(parent) = parent.filter(|parent| place.tag(parent).name.ends_with("Assertion"))
        && let [property, subject] = arguments(place, parent)[..]
    {
        (cursor.predicate, cursor.subject) = (term(property), term(subject));
    }
    cursor
}
