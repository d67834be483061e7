//! Classes and properties that their own namespace does not define. RDF needs no declarations, so there must be a sign
//! that one was meant.

use std::collections::BTreeMap;

use rdf_lsp_analysis::{FileGraph, namespace_of};
use rdf_lsp_model::vocab::{self, owl, rdf, rdfs, sh};
use rdf_lsp_model::{FileId, Term};
use rdf_lsp_vocabulary as vocabulary;
use rustc_hash::FxHashMap;

use super::{Context, Unknown, slips};

/// An ontology that defines this many terms for each one that it leaves undefined means to define them all.
const DEFINED_FOR_EACH_UNDEFINED: usize = 10;
/// Shorter names are often one letter apart on purpose.
const SHORTEST_NAME: usize = 5;
/// Each undefined name of a namespace is compared with each defined one, after every edit.
const MOST_COMPARISONS: usize = 5_000_000;
const TAKE_PROPERTIES: [Term; 6] = [
    rdfs::SUB_PROPERTY_OF,
    owl::EQUIVALENT_PROPERTY,
    owl::PROPERTY_DISJOINT_WITH,
    owl::INVERSE_OF,
    owl::ON_PROPERTY,
    sh::PATH,
];

pub(super) fn unknown(context: &Context<'_>) -> FxHashMap<Term, Unknown> {
    let own = context.scope.own();
    let scope = context.scope;
    let mut undefined = BTreeMap::<&str, Vec<(&str, Term)>>::new();
    let listed = context
        .graph
        .with_predicate(rdf::FIRST)
        .map(|triple| triple.object)
        .filter(|term| term.is_iri());
    for term in own.borrowed().chain(listed) {
        let iri = context.terms.as_iri(term).unwrap_or_default();
        if context.graph.with_subject(term).next().is_none() && !vocab::is_reserved(iri) {
            let namespace = namespace_of(iri);
            undefined
                .entry(namespace)
                .or_default()
                .push((&iri[namespace.len()..], term));
        }
    }
    let mut unknown = FxHashMap::default();
    let mut definitions = Definitions::default();
    for (namespace, mut names) in undefined
        .into_iter()
        .filter(|(it, _)| vocabulary::for_namespace(it).is_none())
    {
        let definers: Vec<&FileGraph> = scope
            .files()
            .iter()
            .map(|it| &**it)
            .filter(|it| it.defined_in(namespace) > 0)
            .collect();
        let is_described_by =
            |file: &&FileGraph, term| file.graph().with_subject(term).next().is_some();
        names.retain(|&(local, term)| {
            !local.is_empty() && !definers.iter().any(|file| is_described_by(file, term))
        });
        if definers.is_empty() || names.is_empty() || !scope.is_complete() {
            continue;
        }
        names.retain(|&(_, term)| !scope.describes(term));
        names.sort_unstable();
        names.dedup();
        let known: Vec<&str> = definers
            .iter()
            .flat_map(|file| definitions.locals(context, file, namespace))
            .collect();
        unknown.extend(unknown_in(context, namespace, &definers, &names, &known));
    }
    unknown
}

/// The sorted IRIs that each file defines, so that a file is read once for all its namespaces.
#[derive(Default)]
struct Definitions<'a>(FxHashMap<FileId, Vec<&'a str>>);

impl<'a> Definitions<'a> {
    fn locals(&mut self, context: &Context<'a>, file: &FileGraph, namespace: &str) -> Vec<&'a str> {
        let iris = self.0.entry(file.id()).or_insert_with(|| {
            let mut iris: Vec<&str> = file
                .definitions()
                .filter_map(|term| context.terms.as_iri(term))
                .collect();
            iris.sort_unstable();
            iris
        });
        let first = iris.partition_point(|iri| *iri < namespace);
        iris[first..]
            .iter()
            .map_while(|iri| iri.strip_prefix(namespace))
            .collect()
    }
}

fn unknown_in(
    context: &Context<'_>,
    namespace: &str,
    definers: &[&FileGraph],
    names: &[(&str, Term)],
    known: &[&str],
) -> Vec<(Term, Unknown)> {
    let own = context.scope.own();
    let defined: usize = definers.iter().map(|file| file.defined_in(namespace)).sum();
    let undefined = names
        .iter()
        .filter(|&&(_, term)| own.uses_as_vocabulary(term))
        .count();
    let owner = definers.iter().find(|file| file.owns(namespace));
    let is_user = own.defined_in(namespace) == 0 && !own.owns(namespace);
    let is_closed =
        owner.is_some() && (is_user || defined >= DEFINED_FOR_EACH_UNDEFINED * undefined);

    if names.len().saturating_sub(1) * known.len() >= MOST_COMPARISONS {
        let compared = MOST_COMPARISONS.div_ceil(known.len());
        tracing::info!(
            namespace,
            "only the first {compared} undefined names are checked for a slip"
        );
    }
    let describe = |(index, &(local, term)): (usize, &(&str, Term))| {
        let is_surely_undefined = is_closed && own.uses_as_vocabulary(term);
        let most = if is_surely_undefined && local.len() > SHORTEST_NAME {
            2
        } else {
            1
        };
        let is_value = |predicate| context.graph.subjects(predicate, term).next().is_some();
        let is_property = context.graph.with_predicate(term).next().is_some()
            || TAKE_PROPERTIES.into_iter().any(is_value);
        let is_class = !is_property && own.uses_as_vocabulary(term);
        let compared = if index * known.len() < MOST_COMPARISONS {
            known
        } else {
            &[]
        };
        let near = compared.iter().filter_map(|&other| {
            let distance = slips(local, other, most).filter(|&it| {
                it == 0 || is_surely_undefined && local.len() > 2 || local.len() >= SHORTEST_NAME
            })?;
            // `:person` beside `:Person` is a property beside its class, and `:Room1` beside `:Room2` another room.
            let is_other_kind = if other.starts_with(char::is_uppercase) {
                is_property
            } else {
                is_class
            };
            let has_other_initial =
                local.starts_with(char::is_uppercase) != other.starts_with(char::is_uppercase);
            let is_slip = !(is_other_kind && has_other_initial) && digits(local).eq(digits(other));
            let is_comparable = is_property || is_class || !has_other_initial;
            (is_slip && is_comparable).then_some((distance, other))
        });
        let meant = near.min().map(|(_, other)| format!("{namespace}{other}"));
        let place = match owner.filter(|owner| owner.id() != own.id()) {
            Some(owner) => format!(" in {}", context.names.file(owner.id())),
            None => String::new(),
        };
        let message = format!("{} is not defined{place}", context.names.code(term));
        (meant.is_some() || is_surely_undefined).then_some((term, Unknown { message, meant }))
    };
    names.iter().enumerate().filter_map(describe).collect()
}

fn digits(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().filter(u8::is_ascii_digit)
}
