//! Actions that add a statement: the declaration of an unknown term, or a fact that is inferred.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Quad, Span, Term, Triple};
use rdf_lsp_syntax::{Mention, Statement};
use rdf_lsp_vocabulary as vocabulary;

use super::Action;
use crate::cuts::AtMost;
use crate::markdown::shorten;
use crate::{Kind, Names};

/// A longer menu would bury the other actions.
const MOST_FACTS: usize = 5;

pub(super) fn declarations(names: &Names<'_>, mention: &Mention) -> Vec<Action> {
    let term = mention.term;
    let is_foreign = names
        .terms()
        .as_iri(term)
        .is_none_or(|iri| vocabulary::for_iri(iri).is_some());
    if is_foreign || !names.meaning.values(term, rdf::TYPE).is_empty() {
        return Vec::new();
    }
    let graph = names.meaning.graph();
    let is_rdfs = graph
        .subjects(rdf::TYPE, owl::CLASS)
        .chain(graph.subjects(rdf::TYPE, owl::ONTOLOGY))
        .next()
        .is_none()
        && names
            .snapshot()
            .document()
            .last_environment()
            .prefixes()
            .all(|pair| pair.1 != owl::NAMESPACE);
    let class = (if is_rdfs { rdfs::CLASS } else { owl::CLASS }, "a class");
    let object = (owl::OBJECT_PROPERTY, "an object property");
    let data = (owl::DATATYPE_PROPERTY, "a data property");
    let annotation = (owl::ANNOTATION_PROPERTY, "an annotation property");
    let properties = match graph.with_predicate(term).next() {
        _ if is_rdfs => vec![(rdf::PROPERTY, "a property")],
        Some(triple) => vec![
            if triple.object.is_literal() {
                data
            } else {
                object
            },
            annotation,
        ],
        None => vec![object, data],
    };
    let is_in_axiom = || {
        graph.with_object(term).take(100).any(|triple| {
            names.meaning.is_reserved(triple.predicate) && triple.predicate != owl::IMPORTS
        })
    };
    let choices = match names.meaning.kind(term) {
        Some(Kind::Class) => vec![class],
        Some(kind) if kind.is_property() => properties,
        None if is_in_axiom()
            || graph
                .with_subject(term)
                .take(100)
                .all(|it| names.meaning.is_reserved(it.predicate))
                && graph.with_object(term).next().is_none() =>
        {
            [vec![class], properties].concat()
        }
        _ => Vec::new(),
    };
    let action = |(class, words): (Term, &str)| {
        stating(
            names,
            mention,
            Triple::new(term, rdf::TYPE, class),
            format!("Declare `{}` as {words}", names.name(term)),
        )
    };
    choices.into_iter().filter_map(action).collect()
}

pub(super) fn inferences(names: &Names<'_>, mention: &Mention, facts: &[Triple]) -> Vec<Action> {
    let is_writable = |fact: &&Triple| {
        fact.terms().iter().all(|it| it.is_iri() || it.is_literal()) && fact.object != owl::NOTHING
    };
    let action = |&fact: &Triple| {
        stating(
            names,
            mention,
            fact,
            format!("State the inferred `{}`", shorten(&names.triple(fact), 100)),
        )
    };
    facts
        .iter()
        .filter(is_writable)
        .at_most(MOST_FACTS, "inferred facts that can be stated")
        .filter_map(action)
        .collect()
}

/// The triple goes after the statement of `mention`, in the same graph.
fn stating(names: &Names<'_>, mention: &Mention, triple: Triple, title: String) -> Option<Action> {
    let document = names.snapshot().document();
    let offset = mention.span.start;
    let has_it = |it: &Statement| {
        [it.subject, it.predicate, it.object]
            .iter()
            .any(|it| it.span == mention.span)
    };
    let graph = document
        .statements_near(Span::empty(offset))
        .find(has_it)
        .and_then(|statement| statement.graph);
    let edit = document
        .add_statement(Quad { triple, graph }, offset)
        .filter(|_| !document.is_damaged(offset))?;
    Some(Action::refactor(title, vec![edit]))
}
