//! Whether a term is the workspace's own to rename.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{Term, split_iri};
use rdf_lsp_syntax::{Document, Role};
use rdf_lsp_vocabulary as vocabulary;

use super::RenameError;
use crate::Names;
use crate::navigation::everywhere;

pub(super) fn check(snapshot: &Snapshot, term: Term) -> Result<(), RenameError> {
    match outside_owner(snapshot, term) {
        Some(owner) => Err(RenameError(format!(
            "{} is defined outside the workspace, {owner}",
            Names::new(snapshot).code(term)
        ))),
        None => Ok(()),
    }
}

fn outside_owner(snapshot: &Snapshot, term: Term) -> Option<String> {
    let terms = snapshot.terms();
    let names = Names::new(snapshot);
    let iri = terms.as_iri(term)?;
    let describes = |document: &Document, term| {
        document
            .mentions_of(term)
            .any(|mention| mention.is(Role::Subject))
    };
    let own = || everywhere(snapshot).filter(|document| snapshot.is_editable(document.file()));

    // Several OBO ontologies define terms under BFO's and IAO's numbers.
    if let Some((vocabulary, local)) = vocabulary::for_iri(iri)
        && vocabulary.has(local)
        && !(vocabulary.namespace.ends_with('_') && own().any(|it| describes(it, term)))
    {
        // Many files declare a few terms that they borrow. The vocabulary's own source has nearly all of them.
        let sample = vocabulary
            .entries()
            .iter()
            .step_by(vocabulary.entries().len() / 20 + 1);
        let is_source = |document: &Document| {
            let described = sample.clone().filter(|it| {
                terms
                    .find_iri(&it.iri())
                    .is_some_and(|it| describes(document, it))
            });
            describes(document, term) && described.count() * 10 >= sample.len() * 9
        };
        return (vocabulary.is_core() || !own().any(is_source))
            .then(|| format!("by {}", vocabulary.title));
    }
    if let Some(document) = snapshot
        .scope()
        .find(|it| !snapshot.is_editable(it.file()) && describes(it, term))
    {
        return Some(format!("in {}", names.file(document.file())));
    }
    // What nothing here describes is another's if its namespace is; a slip in a built-in one may be mended.
    let namespace = split_iri(iri).0;
    let missing = snapshot
        .analysis()
        .map(|analysis| analysis.scope().missing())
        .unwrap_or_default();
    let is_missing = |import: &str| {
        namespace.trim_end_matches(['#', '/']) == import.trim_end_matches(['#', '/'])
    };
    let is_known = vocabulary::prefix_of(namespace).is_some_and(|it| it != "ex")
        && vocabulary::for_iri(iri).is_none();
    let is_foreign = is_known
        || missing
            .iter()
            .filter_map(|import| terms.as_iri(import.iri))
            .any(is_missing);
    (is_foreign && !own().any(|document| describes(document, term)))
        .then(|| format!("at <{namespace}>"))
}
