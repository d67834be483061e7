//! The root's start tag and the prefixes.

use std::sync::Arc;

use oxiri::Iri;
use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Code, Finding, Fix, Span, TextEdit};

use super::elements::Name;
use super::lower::{check_attributes, forbid_content, report_unknown, require};
use super::xml_prefix;
use crate::names::is_prefix;
use crate::xml::{Element, Reader, error, rewrite};
use crate::{Declaration, DeclarationKind, Environment, Spelling, mapping};

pub(super) const ATTRIBUTES: &[(&str, &str)] = &[
    ("ontologyIRI", "the ontology's name"),
    ("versionIRI", "the name of this version"),
    ("xml:base", "what relative IRIs start from"),
];

pub(super) fn header(reader: &mut Reader<'_, '_>, root: Element<'_>, after: &mut Environment) {
    let tag = root.tag();
    let name = root.item().name;
    if tag.local_name() != "Ontology" {
        let local = Span::new(name.end - tag.local_name().len() as u32, name.end);
        let problem = error(
            name,
            format!("the axioms stand in `<Ontology>`, not in `<{}>`", tag.name),
        );
        reader.reject(problem.with_fix(Fix {
            safe: false,
            ..rewrite(local, "Ontology")
        }));
    }
    check_attributes(reader, root, ATTRIBUTES);
    check_namespace(reader, root);
    let outer = reader.out.environment.base.as_ref().map(Iri::as_ref);
    if let Some(base) = tag
        .attribute("xml:base")
        .and_then(|attribute| reader.base_of(attribute, None, outer))
    {
        after.base = Some(Iri::parse_unchecked(Arc::from(base.as_str())));
    }
    let [iri, version] = ["ontologyIRI", "versionIRI"].map(|name| {
        let attribute = tag.attribute(name)?;
        let term = reader.iri_of(attribute, after.base.as_ref().map(Iri::as_ref))?;
        Some(reader.out.mention(term, attribute.value, Spelling::XmlIri))
    });
    if let (None, Some(attribute)) = (tag.attribute("ontologyIRI"), tag.attribute("versionIRI")) {
        reader.report(error(
            attribute.name,
            "an ontology with a `versionIRI` needs an `ontologyIRI`",
        ));
    }
    after.xml_mut().ontology = iri.map(|iri| reader.out.get(iri).term);
    mapping::lower_header(name, iri, version.filter(|_| iri.is_some()), reader.out);
}

/// Elements are known by their local names, as in the OWL API, so a wrong namespace is only a warning.
fn check_namespace(reader: &mut Reader<'_, '_>, root: Element<'_>) {
    let tag = root.tag();
    let name = root.item().name;
    let declaration = format!("xmlns:{}", xml_prefix(tag.name));
    let declaration = declaration.trim_end_matches(':');
    let (span, fix) = match tag.attribute(declaration) {
        // A prefix that is not declared has its error.
        None if tag.name.contains(':') => return,
        Some(attribute)
            if reader
                .value(attribute)
                .is_none_or(|value| value == owl::NAMESPACE) =>
        {
            return;
        }
        Some(attribute) => (attribute.value, rewrite(attribute.value, owl::NAMESPACE)),
        None => {
            let edit = TextEdit::insert(name.end, format!(" {declaration}=\"{}\"", owl::NAMESPACE));
            (name, Fix::safe("Declare the namespace", [edit]))
        }
    };
    let message = format!(
        "the elements of OWL/XML are in the namespace `{}`",
        owl::NAMESPACE
    );
    reader.report(Finding::new(Code::SuspiciousSyntax, span, message).with_fix(fix));
}

/// Returns the environment with the prefix.
pub(super) fn prefix(reader: &mut Reader<'_, '_>, element: Element<'_>) -> Option<Environment> {
    let mut after = reader.out.environment.clone();
    if element.tag().local_name() != Name::Prefix.text() {
        report_unknown(reader, element);
    }
    check_attributes(reader, element, Name::Prefix.attributes());
    forbid_content(reader, element);
    let [name, iri] = ["name", "IRI"].map(|name| require(reader, element, name));
    let namespace = iri.and_then(|iri| {
        let value = reader.value(iri)?;
        Some((
            reader
                .resolve(&value, iri.value, after.base.as_ref().map(Iri::as_ref))?
                .into_owned(),
            iri.value,
        ))
    });
    let Some((name, (namespace, value_span))) = name.zip(namespace) else {
        after.xml_mut().may_lack_prefixes = true;
        return Some(after);
    };
    // Old versions of the OWL API wrote the colon.
    let written = reader.slice(name.value).trim_end_matches(':');
    if !is_prefix(written) {
        reader.report(error(
            name.value,
            format!("`{written}` cannot be a prefix; start it with a letter"),
        ));
    }
    after.xml_mut().may_lack_prefixes |= reader.is_damaged;
    after.set_prefix(written, &namespace);
    reader.out.declare(Declaration {
        kind: DeclarationKind::Prefix,
        name: written.into(),
        value: namespace,
        span: element.item().span,
        name_span: Span::new(name.value.start, name.value.start + written.len() as u32),
        value_span,
        scope: None,
    });
    Some(after)
}
