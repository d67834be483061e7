//! Writes a graph as OWL/XML.

use std::borrow::Cow;

use rdf_lsp_model::vocab::{owl, xsd};
use rdf_lsp_model::{Term, TermData, Terms};
use rdf_lsp_owl::{Constructor, Expression, Sort};

use super::elements::Name;
use super::xml_prefix;
use crate::mapping::Outline;
use crate::names::is_prefix;
use crate::standard_prefixes;
use crate::xml::printer::{Printer, escaped, refuse_forbidden_characters};
use crate::{Dataset, Environment, WriteError};

pub(super) fn write(dataset: &Dataset<'_>) -> Result<String, WriteError> {
    refuse_forbidden_characters(dataset, |triple| triple.object)?;
    let outline = Outline::of(dataset)?;
    let terms = dataset.terms;
    let prefixes = outline
        .prefixes
        .iter()
        .map(|(name, namespace)| (&**name, &**namespace));
    let prefixes: Vec<_> = prefixes
        .filter(|it| is_prefix(it.0) && oxiri::Iri::parse(it.1).is_ok())
        .collect();
    let mut printer = Printer::new(dataset.layout, "\n", 1);
    for &(name, namespace) in &prefixes {
        printer.empty(
            "Prefix",
            &[("name", name.into()), ("IRI", escaped(namespace, true))],
        );
    }
    let mut writer = Writer {
        terms,
        printer: &mut printer,
        prefixes,
        outline: Some(&outline),
        xml_prefix: "",
    };
    let groups = outline.sections.iter();
    for axioms in [&outline.header]
        .into_iter()
        .chain(groups)
        .filter(|axioms| !axioms.is_empty())
    {
        writer.printer.blank_line();
        axioms.iter().for_each(|axiom| writer.expression(axiom));
    }
    let named = |name, iri: Option<Term>| Some((name, escaped(terms.as_iri(iri?)?, true)));
    let attributes = [
        Some(("xmlns", owl::NAMESPACE.into())),
        named("xml:base", outline.iri),
        named("ontologyIRI", outline.iri),
        named("versionIRI", outline.version),
    ];
    Ok(printer.into_file(
        "Ontology",
        &attributes.into_iter().flatten().collect::<Vec<_>>(),
    ))
}

/// Prints an axiom for a file that exists. `None` if it has an anonymous individual, whose label is not known here.
pub(super) fn print_axiom(
    axiom: &Expression,
    terms: &Terms,
    at: &Environment,
    printer: &mut Printer<'_>,
) -> Option<()> {
    if !axiom
        .descendants()
        .all(|part| part.term().is_none_or(|term| !term.is_blank()))
    {
        return None;
    }
    let prefixes = at.prefixes().collect();
    let xml_prefix = xml_prefix(&at.xml().root);
    Writer {
        terms,
        printer,
        prefixes,
        outline: None,
        xml_prefix,
    }
    .expression(axiom);
    Some(())
}

struct Writer<'a, 'p> {
    terms: &'a Terms,
    printer: &'a mut Printer<'p>,
    prefixes: Vec<(&'a str, &'a str)>,
    outline: Option<&'a Outline>,
    xml_prefix: &'a str,
}

impl<'a> Writer<'a, '_> {
    fn expression(&mut self, expression: &Expression) {
        use Constructor as C;
        let (constructor, parts) = match expression {
            Expression::Term(sort, term) => return self.term(*sort, *term),
            Expression::Call(constructor, parts) => (*constructor, &parts[..]),
        };
        let name = self.element(Name::Constructor(constructor));
        let (attribute, parts) = match (constructor, parts) {
            (C::ObjectKeys | C::DataKeys, _) => {
                return parts.iter().for_each(|key| self.expression(key));
            }
            (C::Import, [Expression::Term(_, iri)]) => {
                return self.printer.leaf(&name, &[], self.iri(*iri));
            }
            (_, [Expression::Term(Sort::Cardinality, count), rest @ ..]) => (
                self.terms
                    .as_literal(*count)
                    .map(|count| ("cardinality", count.lexical.into())),
                rest,
            ),
            (C::Variable | C::BuiltInAtom, [Expression::Term(_, iri), rest @ ..]) => {
                (Some(("IRI", escaped(self.iri(*iri), true))), rest)
            }
            (_, [entity]) if constructor.sort() == Sort::Entity => return self.expression(entity),
            _ => (None, parts),
        };
        if parts.is_empty() {
            return self.printer.empty(&name, attribute.as_slice());
        }
        self.printer.start(&name, attribute.as_slice());
        let mut parts = parts.iter();
        while let Some(part) = parts.next() {
            match part {
                Expression::Term(Sort::Facet, facet) => {
                    let name = self.element(Name::FacetRestriction);
                    self.printer
                        .start(&name, &[("facet", escaped(self.iri(*facet), true))]);
                    parts.next().inspect(|value| self.expression(value));
                    self.printer.end(&name);
                }
                _ => self.expression(part),
            }
        }
        self.printer.end(&name);
    }

    fn term(&mut self, sort: Sort, term: Term) {
        match self.terms.get(term) {
            TermData::Iri(iri) => {
                let short = standard_prefixes::abbreviate(iri, self.prefixes.iter().copied());
                match (Name::of_named(sort).unwrap_or(Name::Iri), short) {
                    (Name::Iri, Some(short)) => {
                        self.printer
                            .leaf(&self.element(Name::AbbreviatedIri), &[], &short)
                    }
                    (Name::Iri, None) => self.printer.leaf(&self.element(Name::Iri), &[], iri),
                    (kind, Some(short)) => self
                        .printer
                        .empty(&self.element(kind), &[("abbreviatedIRI", short.into())]),
                    (kind, None) => self
                        .printer
                        .empty(&self.element(kind), &[("IRI", escaped(iri, true))]),
                }
            }
            TermData::Literal(literal) => {
                let attribute = match (literal.language, literal.datatype) {
                    (Some(language), _) => Some(("xml:lang", language.into())),
                    (None, xsd::STRING) => None,
                    (None, datatype) => Some(("datatypeIRI", escaped(self.iri(datatype), true))),
                };
                self.printer.leaf(
                    &self.element(Name::Literal),
                    attribute.as_slice(),
                    literal.lexical,
                );
            }
            _ => {
                let label = self
                    .outline
                    .map(|outline| ("nodeID", outline.label(term).into()));
                self.printer
                    .empty(&self.element(Name::AnonymousIndividual), label.as_slice());
            }
        }
    }

    fn iri(&self, term: Term) -> &'a str {
        self.terms.as_iri(term).unwrap_or_default()
    }

    fn element(&self, name: Name) -> Cow<'static, str> {
        if self.xml_prefix.is_empty() {
            name.text().into()
        } else {
            [self.xml_prefix, name.text()].concat().into()
        }
    }
}
