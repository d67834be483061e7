//! RDF/XML 1.1 and 1.2. Productions are named as in the W3C Recommendation.

mod attributes;
mod completion;
mod edits;
mod literal;
mod node;
mod plan;
mod property;
pub(super) mod recognise;
#[cfg(test)]
mod tests;
mod writer;

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Finding, Fix, Quad, Span, Term, TextEdit};

use self::attributes::Scope;
use self::node::Lowering;
use crate::xml::cursor::Place;
use crate::xml::edits::{root_tag, spell_name, spell_prefixed, spell_value};
use crate::xml::names::{is_local_name, split_iri};
use crate::xml::printer::{Printer, escaped};
use crate::xml::{ContentModel, Dialect, Element, Reader, Tag, local_name};
use crate::{Cursor, Dataset, Document, Environment, Mention, Spelling, Statement, WriteError};

const ITS_NAMESPACE: &str = "http://www.w3.org/2005/11/its";

pub(super) struct RdfXml;

impl Dialect for RdfXml {
    const ROOT: &'static str = "RDF";
    const NEEDS_ROOT: bool = false;

    /// A level is a node and a property.
    fn most_levels(nesting: u32) -> usize {
        2 * nesting as usize + 2
    }

    fn holds(parent: ContentModel, tag: Tag<'_>) -> ContentModel {
        match parent {
            ContentModel::Anything => return ContentModel::Anything,
            ContentModel::Nodes | ContentModel::Value => return ContentModel::Properties,
            ContentModel::Properties | ContentModel::Nothing => {}
        }
        let mut holds = ContentModel::Value;
        for (name, value) in tag.pairs() {
            match value {
                _ if name == "rdf:resource" || name == "rdf:nodeID" => {
                    holds = ContentModel::Nothing
                }
                _ if !name.ends_with("parseType") || local_name(name) != "parseType" => {}
                "Resource" => return ContentModel::Properties,
                "Collection" | "Triple" => return ContentModel::Nodes,
                _ => return ContentModel::Anything,
            }
        }
        holds
    }

    fn is_statement(tag: Tag<'_>) -> bool {
        // The properties of OBO are named like `IAO_0000115`.
        let is_class = tag.local_name().starts_with(char::is_uppercase) && !tag.name.contains('_');
        is_class || tag.attribute("rdf:about").is_some()
    }

    fn is_misplaced(parent: ContentModel, siblings: u32, tag: Tag<'_>) -> bool {
        match parent {
            ContentModel::Properties => {
                tag.name == "rdf:Description" || tag.attribute("rdf:about").is_some()
            }
            ContentModel::Value => siblings > 0,
            ContentModel::Nothing => true,
            ContentModel::Nodes | ContentModel::Anything => false,
        }
    }

    fn declares(_: Tag<'_>) -> bool {
        false
    }

    fn is_keyword(name: &str, _: bool) -> bool {
        name.strip_prefix("rdf:")
            .is_some_and(|local| attributes::Word::named(local).is_some())
    }

    fn prefix_in(_: &str, _: &str) -> Option<usize> {
        None
    }

    fn read_root(reader: &mut Reader<'_, '_>, root: Element<'_>, after: &mut Environment) {
        Lowering::new(reader).root(root, after);
    }

    fn read_statement(reader: &mut Reader<'_, '_>, element: Element<'_>) -> Option<Environment> {
        let scope = Scope::of(reader.out.environment);
        Lowering::new(reader).node_element(element, scope, true);
        None
    }

    fn cursor(place: &Place<'_>) -> Option<Cursor> {
        completion::cursor(place)
    }

    fn spell(iri: &str, spelling: Spelling, environment: &Environment) -> Option<String> {
        match spelling {
            Spelling::XmlName | Spelling::XmlEndTag => spell_name(iri, environment),
            Spelling::XmlIri => Some(spell_value(iri, environment)),
            Spelling::Prefixed => spell_prefixed(iri, environment),
            Spelling::XmlId => {
                let fragment = iri
                    .strip_prefix(environment.base.as_ref()?.split('#').next()?)?
                    .strip_prefix('#')?;
                is_local_name(fragment).then(|| fragment.into())
            }
            _ => None,
        }
    }

    fn declare_prefix(document: &Document, name: &str, namespace: &str) -> Option<TextEdit> {
        let (root_name, attributes) = root_tag(document)?;
        let declarations: Vec<_> = attributes
            .iter()
            .filter(|it| document.slice(it.1.name).starts_with("xmlns"))
            .collect();
        let new_name = if name.is_empty() {
            "xmlns".into()
        } else {
            format!("xmlns:{name}")
        };
        let names: Vec<_> = declarations
            .iter()
            .map(|it| document.slice(it.1.name))
            .collect();
        let before = if names.is_sorted() {
            names.partition_point(|known| **known < *new_name)
        } else {
            names.len()
        };
        let at = declarations
            .get(before.saturating_sub(1))
            .map_or(root_name.end, |it| it.1.span.end);
        let space = declarations
            .last()
            .map_or(" ".into(), |it| document.slice(it.0));
        Some(TextEdit::insert(
            at,
            format!("{space}{new_name}=\"{}\"", escaped(namespace, true)),
        ))
    }

    fn change_attribute(document: &Document, mention: Mention, iri: &str) -> Option<TextEdit> {
        edits::id_as_about(document, mention, iri)
    }

    fn remove_statement(document: &Document, statement: Statement) -> Option<TextEdit> {
        edits::remove_statement(document, statement)
    }

    /// A repeated `rdf:ID` becomes `rdf:about` on a node, and is dropped from a property.
    fn distant_fix(document: &Document, finding: &Finding) -> Option<Fix> {
        let value = finding.span;
        let is_id = |mention: Mention| mention.span == value && mention.spelling == Spelling::XmlId;
        if finding.related.is_empty() || !document.mentions_in(value).any(is_id) {
            return None;
        }
        let before = document.slice(Span::new(value.start.saturating_sub(100), value.start));
        let offset = |index: usize| value.start - (before.len() - index) as u32;
        let word = before.rfind("ID")?;
        if document
            .statements_near(value)
            .any(|it| is_id(it.subject) && it.predicate.term == rdf::PREDICATE)
        {
            let attribute = Span::new(
                offset(before[..word].rfind(char::is_whitespace)?),
                value.end + 1,
            );
            return Some(Fix::suggested(
                "Remove `rdf:ID`",
                [TextEdit::delete(attribute)],
            ));
        }
        let name = Span::new(offset(word), offset(word + "ID".len()));
        Some(Fix::suggested(
            "Use `rdf:about`",
            [
                TextEdit::replace(name, "about"),
                TextEdit::insert(value.start, "#"),
            ],
        ))
    }

    fn print_statement(
        quad: Quad,
        document: &Document,
        environment: &Environment,
        printer: &mut Printer<'_>,
    ) -> Option<()> {
        let terms = document.terms();
        let triple = quad.triple;
        let name = |term: Term| spell_name(terms.as_iri(term)?, environment);
        let value = |term: Term| Some(spell_value(terms.as_iri(term)?, environment).into());
        let (prefix, _) = environment
            .prefixes()
            .filter(|it| it.1 == rdf::NAMESPACE && !it.0.is_empty())
            .min()?;
        let [description, about, resource, datatype] =
            ["Description", "about", "resource", "datatype"]
                .map(|local| format!("{prefix}:{local}"));
        let subject = [(&*about, value(triple.subject)?)];
        if let Some(class) = name(triple.object).filter(|_| triple.predicate == rdf::TYPE) {
            printer.empty(&class, &subject);
            return Some(());
        }
        let mut attributes = Vec::new();
        let property = name(triple.predicate).or_else(|| {
            let (namespace, local) = split_iri(terms.as_iri(triple.predicate)?)?;
            attributes.push(("xmlns", escaped(namespace, true)));
            Some(local.into())
        })?;
        printer.start(&description, &subject);
        if let Some(literal) = terms.as_literal(triple.object) {
            if literal.direction.is_some() {
                return None;
            }
            attributes.push(match literal.language {
                Some(language) => ("xml:lang", language.into()),
                None => (&*datatype, value(literal.datatype)?),
            });
            let is_plain = literal.datatype == rdf_lsp_model::vocab::xsd::STRING
                && environment.xml().language.is_none();
            attributes.truncate(attributes.len() - usize::from(is_plain));
            printer.leaf(&property, &attributes, literal.lexical);
        } else {
            attributes.push((&*resource, value(triple.object)?));
            printer.empty(&property, &attributes);
        }
        printer.end(&description);
        Some(())
    }

    fn write(dataset: &Dataset<'_>) -> Result<String, WriteError> {
        writer::write(dataset)
    }
}
