//! OWL/XML. Its elements are the constructors of functional syntax, so the two share their mapping to triples.

mod completion;
mod elements;
mod lower;
mod ontology;
pub(super) mod recognise;
#[cfg(test)]
mod tests;
mod writer;

use rdf_lsp_model::{Quad, Span, TextEdit};
use rdf_lsp_owl::Constructor;

use self::elements::Name;
use crate::standard_prefixes;
use crate::xml::cursor::Place;
use crate::xml::edits::{layout_of, spell_value};
use crate::xml::printer::{Printer, escaped};
use crate::xml::{ContentModel, Dialect, Element, Reader, Tag, local_name};
use crate::{
    Cursor, Dataset, DeclarationKind, Document, Environment, Spelling, WriteError, mapping,
};

pub(super) struct OwlXml;

impl Dialect for OwlXml {
    const ROOT: &'static str = "Ontology";
    const NEEDS_ROOT: bool = true;

    /// The innermost name is an element too, and may be a facet's literal.
    fn most_levels(nesting: u32) -> usize {
        nesting as usize + 2
    }

    fn holds(_: ContentModel, tag: Tag<'_>) -> ContentModel {
        match Name::of(tag.local_name()) {
            Some(name) => name.holds(),
            None if tag.attribute("IRI").is_some() || tag.attribute("abbreviatedIRI").is_some() => {
                ContentModel::Nothing
            }
            None => ContentModel::Properties,
        }
    }

    fn is_statement(tag: Tag<'_>) -> bool {
        Name::of(tag.local_name()).is_some_and(Name::is_child_of_ontology)
    }

    fn is_misplaced(parent: ContentModel, _: u32, tag: Tag<'_>) -> bool {
        parent != ContentModel::Properties
            || (Self::is_statement(tag) && tag.local_name() != Constructor::Annotation.name())
    }

    /// A misspelt `Prefix` still declares, so that its uses are no further errors.
    fn declares(tag: Tag<'_>) -> bool {
        tag.local_name() == "Prefix"
            || (tag.attribute("name").is_some() && !Self::is_statement(tag))
    }

    fn is_keyword(name: &str, is_attribute: bool) -> bool {
        !is_attribute && (Name::of(local_name(name)).is_some() || local_name(name) == Self::ROOT)
    }

    fn prefix_in(holder: &str, value: &str) -> Option<usize> {
        match local_name(holder) {
            "abbreviatedIRI" | "AbbreviatedIRI" => value.find(':'),
            "name" => Some(value.trim_end_matches(':').len()),
            _ => None,
        }
    }

    fn read_root(reader: &mut Reader<'_, '_>, root: Element<'_>, after: &mut Environment) {
        after.xml_mut().root_namespaces = reader.check_namespaces_of_root(root).into();
        ontology::header(reader, root, after);
    }

    fn read_statement(reader: &mut Reader<'_, '_>, element: Element<'_>) -> Option<Environment> {
        reader.check_namespaces(element);
        if Self::declares(element.tag()) {
            return ontology::prefix(reader, element);
        }
        lower::child_of_ontology(reader, element);
        None
    }

    fn cursor(place: &Place<'_>) -> Option<Cursor> {
        completion::cursor(place)
    }

    fn spell(iri: &str, spelling: Spelling, environment: &Environment) -> Option<String> {
        match spelling {
            Spelling::XmlIri => Some(spell_value(iri, environment)),
            Spelling::Prefixed => standard_prefixes::abbreviate_in(iri, environment),
            _ => None,
        }
    }

    fn declare_prefix(document: &Document, name: &str, namespace: &str) -> Option<TextEdit> {
        let opening = document
            .declarations()
            .find(|it| it.kind == DeclarationKind::Opening)?;
        let last = document
            .declarations()
            .filter(|it| it.kind == DeclarationKind::Prefix)
            .last();
        let at = last.map_or(opening.span.end, |last| last.span.end);
        if document.slice(Span::new(opening.span.end - 2, opening.span.end)) == "/>" {
            return None;
        }
        let layout = layout_of(document);
        let mut printer = Printer::new(&layout, document.line_end(), 1);
        let element = [xml_prefix(&opening.name), "Prefix"].concat();
        printer.empty(
            &element,
            &[("name", name.into()), ("IRI", escaped(namespace, true))],
        );
        Some(TextEdit::insert(at, printer.text))
    }

    fn print_statement(
        quad: Quad,
        document: &Document,
        at: &Environment,
        printer: &mut Printer<'_>,
    ) -> Option<()> {
        writer::print_axiom(
            &mapping::axiom_of(document, quad.triple)?,
            document.terms(),
            at,
            printer,
        )
    }

    fn write(dataset: &Dataset<'_>) -> Result<String, WriteError> {
        writer::write(dataset)
    }
}

/// What stands before the local part of an element's name: nothing, or `owl:`.
fn xml_prefix(name: &str) -> &str {
    &name[..name.len() - local_name(name).len()]
}
