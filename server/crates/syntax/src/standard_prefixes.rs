//! The prefixes that OWL's own syntaxes know without a declaration, and the names that they abbreviate.

use rdf_lsp_model::vocab::{owl, rdf, rdfs, xsd};

use crate::Environment;
use crate::names::{is_label, is_prefix};

const STANDARD: [(&str, &str); 4] = [
    ("rdf", rdf::NAMESPACE),
    ("rdfs", rdfs::NAMESPACE),
    ("xsd", xsd::NAMESPACE),
    ("owl", owl::NAMESPACE),
];

/// The declared prefixes, and the standard ones that are not.
pub(crate) fn prefixes(environment: &Environment) -> impl Iterator<Item = (&str, &str)> {
    environment.prefixes().chain(
        STANDARD
            .into_iter()
            .filter(|(name, _)| environment.prefix(name).is_none()),
    )
}

/// [`abbreviate`] with the [`prefixes`] of an environment.
pub(crate) fn abbreviate_in(iri: &str, environment: &Environment) -> Option<String> {
    let standard = STANDARD
        .into_iter()
        .filter(|(name, _)| environment.prefix(name).is_none());
    abbreviate(
        iri,
        environment.prefixes_for(iri).into_iter().chain(standard),
    )
}

/// The shortest prefixed name of `iri` that needs no escapes, which OWL's other readers do not know.
pub(crate) fn abbreviate<'a>(
    iri: &str,
    prefixes: impl Iterator<Item = (&'a str, &'a str)>,
) -> Option<String> {
    let splits =
        prefixes.filter_map(|(name, namespace)| Some((iri.strip_prefix(namespace)?, name)));
    let (local, name) = (splits.filter(|(local, name)| is_label(local) && is_prefix(name)))
        .min_by_key(|&(local, name)| (local.len(), name.len(), name))?;
    Some([name, ":", local].concat())
}

pub(crate) fn standard(prefix: &str) -> Option<&'static str> {
    STANDARD.iter().find(|row| row.0 == prefix).map(|row| row.1)
}
