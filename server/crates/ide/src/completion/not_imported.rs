//! The classes and properties of the project's other files, each with the import that it needs.

use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{FileId, Term, TextEdit};
use rustc_hash::FxHashMap;

use super::Place;
use super::matching::Quality;
use super::query::Query;

/// A key stays fast in a project of any size.
const MOST_READ: usize = 50_000;
/// Each costs a search of the project.
const MOST_LABELS: usize = 8;
/// They come after the terms in scope, and each costs a search of its file.
const MOST_OFFERED: usize = 30;

/// The best matches first, each with the file that defines it.
pub(super) fn candidates(place: &Place<'_>, query: &Query<'_>) -> Vec<(Term, FileId)> {
    let meaning = &place.names.meaning;
    let snapshot = meaning.snapshot();
    let is_begun = query.namespace().is_some() || query.needle.text().len() > 1;
    let Some(scope) = snapshot
        .analysis()
        .map(|it| it.scope())
        .filter(|_| is_begun)
    else {
        return Vec::new();
    };
    let mut documents = snapshot.documents_not_imported();
    documents.retain(|it| {
        scope.reason_for(it.file()).is_none() && !snapshot.definitions_of(it.file()).is_empty()
    });
    if documents.is_empty() {
        return Vec::new();
    }

    let mut found = FxHashMap::<Term, (Quality, FileId)>::default();
    let mut add = |term: Term, quality: Quality, file: FileId| {
        // Of several files, the one with most definitions is the vocabulary rather than a user of it.
        let rank = |file| (snapshot.definitions_of(file).len(), snapshot.path_of(file));
        let known = found.entry(term).or_insert((quality, file));
        known.0 = known.0.min(quality);
        if known.1 != file && rank(file) > rank(known.1) {
            known.1 = file;
        }
    };
    let defined = documents.iter().flat_map(|it| {
        let file = it.file();
        snapshot
            .definitions_of(file)
            .iter()
            .map(move |&term| (term, file))
    });
    for (term, file) in defined.take(MOST_READ) {
        if let Some(quality) = snapshot
            .terms()
            .as_iri(term)
            .and_then(|it| query.quality(it))
        {
            add(term, quality, file);
        }
    }
    for (label, quality) in labels(place, query) {
        for document in &documents {
            for statement in document.statements_with(label).take(MOST_LABELS) {
                let term = statement.subject.term;
                if meaning
                    .label_properties()
                    .contains(&statement.predicate.term)
                    && snapshot
                        .definitions_of(document.file())
                        .binary_search(&term)
                        .is_ok()
                    && snapshot
                        .terms()
                        .as_iri(term)
                        .and_then(|it| query.local(it))
                        .is_some()
                {
                    add(term, quality, document.file());
                }
            }
        }
    }

    let mut ranked: Vec<_> = found.into_iter().collect();
    ranked.sort_unstable_by_key(|&(term, (quality, _))| (quality, snapshot.terms().as_iri(term)));
    let is_new = |term: Term| {
        meaning.graph().with_subject(term).next().is_none() && meaning.built_in(term).is_none()
    };
    ranked
        .into_iter()
        .filter(|it| is_new(it.0))
        .take(MOST_OFFERED)
        .map(|(term, (_, file))| (term, file))
        .collect()
}

/// The edit that imports `file`. `None` if either is no ontology, or both are the same one.
pub(super) fn import(place: &Place<'_>, file: FileId) -> Option<TextEdit> {
    let snapshot = place.names.snapshot();
    let ontology = snapshot.document_of(file)?.header()?.subject.term;
    let own = snapshot.document().header()?.subject.term;
    let is_imported = place.names.meaning.graph().has(own, owl::IMPORTS, ontology);
    if ontology == own || !ontology.is_iri() || is_imported {
        return None;
    }
    let edit = snapshot.document().add_import(ontology)?;
    let word = place.cursor.span;
    (edit.span.end < word.start || edit.span.start > word.end).then_some(edit)
}

/// The texts that match what is typed and that the scope does not have.
fn labels(place: &Place<'_>, query: &Query<'_>) -> Vec<(Term, Quality)> {
    if query.needle.text().len() < 3 {
        return Vec::new();
    }
    let terms = place.names.terms();
    let graph = place.names.meaning.graph();
    let mut labels = Vec::new();
    for hit in terms.search(query.needle.text(), 50 * MOST_LABELS) {
        if let Some(quality) = terms
            .as_literal(hit)
            .and_then(|it| query.needle.quality(it.lexical))
            && graph.with_object(hit).next().is_none()
        {
            labels.push((hit, quality.max(Quality::StartInOtherCase)));
        }
    }
    labels.sort_by_key(|&(label, quality)| {
        (quality, terms.as_literal(label).map(|it| it.lexical.len()))
    });
    labels.truncate(MOST_LABELS);
    labels
}
