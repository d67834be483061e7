//! Borrows a vocabulary for each namespace that a file uses and in which its imports closure defines nothing.
//!
//! It comes from the file that a mapping names, else from the one file of the project that is that vocabulary, else
//! from the cache, else from a built-in table.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use rdf_lsp_model::Term;
use rdf_lsp_vocabulary as vocabulary;

use super::builder::Builder;
use super::library::{TERMS_OF_A_VOCABULARY, is_of_obo, others};
use super::{Choice, Library, Reason, Rivals, Sought, Target};
use crate::{FileGraph, namespace_of};

pub(super) fn borrow(builder: &mut Builder<'_, impl Library>) {
    let own = builder.own.clone();
    // What is missing may define anything, and otherwise than a file that happens to be near.
    if builder
        .scope
        .missing
        .iter()
        .any(|it| it.importer == own.id())
    {
        return;
    }
    let mut choices: Vec<(&str, Option<Choice>)> = undefined_by_namespace(builder, &own)
        .into_iter()
        .map(|(namespace, needed)| (namespace, choose(builder, namespace, &needed)))
        .collect();
    // A vocabulary's own imports decide which edition of another goes with it.
    choices.sort_by_key(|(_, choice)| {
        let evident = choice.as_ref().filter(|it| it.rivals.is_empty());
        Reverse(evident.map(|it| it.file.header().imports.len()))
    });
    for (namespace, choice) in choices {
        let table = vocabulary::for_namespace(namespace);
        let is_supplied = builder.scope.files.iter().any(|file| match table {
            Some(_) => Sought::Original(namespace).is(file),
            None => file.is_vocabulary_of(namespace),
        });
        match (choice, table) {
            _ if is_supplied => {}
            (Some(choice), _) if choice.rivals.is_empty() => {
                builder.add_with_imports(choice.file, Reason::BorrowedFor(namespace.into()));
            }
            // The table has what all editions agree on.
            (_, Some(table)) => builder.scope.add_vocabulary(table),
            (Some(choice), None) => builder.scope.rivals.push(Rivals {
                namespace: namespace.into(),
                files: [vec![choice.file.id()], choice.rivals].concat(),
            }),
            (None, None) => builder.scope.undefined_namespaces.push(namespace.into()),
        }
    }
}

/// The classes and properties that `own` uses, of the namespaces in which its imports closure defines nothing.
fn undefined_by_namespace<'a>(
    builder: &Builder<'_, impl Library>,
    own: &'a FileGraph,
) -> BTreeMap<&'a str, Vec<Term>> {
    let mut used = BTreeMap::<&str, Vec<Term>>::new();
    for term in own.borrowed() {
        let iri = own.document().terms().as_iri(term).unwrap_or_default();
        used.entry(namespace_of(iri)).or_default().push(term);
    }
    let scope = &builder.scope;
    used.retain(|&namespace, _| {
        let is_defined = |file: &Arc<FileGraph>| file.defined_in(namespace) > 0;
        !scope.files.iter().any(is_defined)
            && !scope
                .vocabularies
                .iter()
                .any(|it| it.namespace == namespace)
    });
    used
}

fn choose(builder: &Builder<'_, impl Library>, namespace: &str, needed: &[Term]) -> Option<Choice> {
    let library = builder.library;
    let own = &builder.own;
    let evident = |file| {
        Some(Choice {
            file: library.graph(file)?,
            rivals: Vec::new(),
        })
    };
    if let Some(Target::File(file)) = library.mapped(own.id(), namespace) {
        return evident(file);
    }
    let candidates = |sought| {
        let is_version_of_known = |candidate: &FileGraph| {
            let mut known = builder.scope.files.iter();
            known.any(|file| file.header().shares_a_name_with(candidate.header()))
                || candidate.repeats_most_of(own)
        };
        let mut files = others(library, own.id(), sought);
        files.retain(|it| {
            (matches!(sought, Sought::Original(_)) || it.is_vocabulary_of(namespace))
                && !is_version_of_known(it)
        });
        files
    };
    let supplies = |file: &Arc<FileGraph>| needed.iter().any(|&term| file.defines(term));
    let mut files;
    if vocabulary::for_namespace(namespace).is_some() {
        files = candidates(Sought::Original(namespace));
        files.retain(supplies);
    } else {
        // An owner that supplies nothing may still be the one in which to look for a misspelt name.
        let is_sole = || others(library, own.id(), Sought::Definer(namespace)).len() == 1;
        files = candidates(Sought::Owner(namespace));
        files.retain(|it| {
            supplies(it) || it.defined_in(namespace) >= TERMS_OF_A_VOCABULARY || is_sole()
        });
        if files.is_empty() && !is_of_obo(namespace) {
            files = candidates(Sought::Definer(namespace));
            files.retain(supplies);
        }
    }
    Choice::of_vocabulary(library, own.id(), needed, files)
        .or_else(|| evident(library.cached(namespace)?))
}
