//! Prefixes, namespaces and entities.

use rdf_lsp_syntax::{DeclarationKind, Slot};
use rdf_lsp_vocabulary as vocabulary;
use rustc_hash::FxHashSet;

use super::{Completion, CompletionKind, Place};
use crate::prefixes::usual_prefixes;

const MOST_DECLARED: usize = 200;
const MOST_UNDECLARED: usize = 30;

/// In a term's place: the prefixes that are declared or typed in full, and others, which bring their declaration.
pub(super) fn prefixes(place: &Place<'_>) -> (Vec<Completion>, Vec<Completion>) {
    if place.cursor.spelling.is_iri() {
        return (Vec::new(), starts_of_iris(place));
    }
    let snapshot = place.names.snapshot();
    let typed = place.typed.as_str();
    let item = |prefix: &str, namespace: &str| {
        Completion::new(CompletionKind::Prefix, format!("{prefix}:"), namespace)
    };
    let hides_empty = place.cursor.spelling.takes_default_namespace();
    let mut declared = declared(place, DeclarationKind::Prefix);
    declared.retain(|(prefix, _)| prefix.starts_with(typed) && !(hides_empty && prefix.is_empty()));
    let mut near: Vec<Completion> = declared
        .iter()
        .take(MOST_DECLARED)
        .map(|pair| item(&pair.0, &pair.1))
        .collect();

    let mut seen = FxHashSet::default();
    let is_begun = |&(prefix, namespace): &(&str, &str)| match typed {
        "" => {
            vocabulary::for_namespace(namespace).is_some()
                && vocabulary::prefix_of(namespace) == Some(prefix)
        }
        _ => prefix.starts_with(typed),
    };
    let mut undeclared: Vec<_> = usual_prefixes(snapshot)
        .filter(is_begun)
        .filter(|pair| seen.insert(pair.0))
        .collect();
    undeclared.sort_by_key(|&(prefix, namespace)| {
        (
            prefix != typed,
            vocabulary::for_namespace(namespace).is_none(),
        )
    });
    let mut far = Vec::new();
    for (prefix, namespace) in undeclared
        .into_iter()
        .filter(|it| place.declared(it.0).is_none())
        .take(MOST_UNDECLARED)
    {
        let Some(edit) = place.declare(prefix, namespace) else {
            continue;
        };
        let is_likely = prefix == typed && typed.len() > 2
            || typed.len() > 1 && vocabulary::for_namespace(namespace).is_some();
        if is_likely { &mut near } else { &mut far }.push(Completion {
            extra_edits: vec![edit],
            ..item(prefix, namespace)
        });
    }
    (near, far)
}

/// Whole declarations, where the name of a prefix is being typed.
pub(super) fn declarations(place: &Place<'_>) -> Vec<Completion> {
    let Slot::PrefixName { before, .. } = place.cursor.slot else {
        return Vec::new();
    };
    let typed = place
        .typed
        .strip_prefix(before)
        .unwrap_or(&place.typed)
        .trim_end_matches(':');
    let document = place.names.snapshot().document();
    let elsewhere = document
        .declarations()
        .take(10 * MOST_DECLARED)
        .filter(|it| !it.span.touches(place.offset));
    let taken: FxHashSet<String> = elsewhere
        .filter(|it| it.kind == DeclarationKind::Prefix)
        .map(|it| it.name)
        .collect();
    let mut seen = FxHashSet::default();
    (usual_prefixes(place.names.snapshot()))
        .filter(|pair| pair.0.starts_with(typed) && !taken.contains(pair.0) && seen.insert(*pair))
        .filter_map(|(prefix, namespace)| {
            let text = place
                .cursor
                .declaration(prefix, &escaped(place, namespace))?;
            Some(Completion {
                label: prefix.into(),
                ..Completion::new(CompletionKind::Prefix, text, namespace)
            })
        })
        .collect()
}

/// The namespaces that `prefix` usually has, then any that start with what is typed.
pub(super) fn namespaces(place: &Place<'_>, prefix: &str) -> Vec<Completion> {
    let mut pairs: Vec<_> = usual_prefixes(place.names.snapshot())
        .filter(|it| it.1.contains(&place.typed))
        .collect();
    pairs.sort_by_key(|pair| pair.0 != prefix);
    let mut seen = FxHashSet::default();
    let item = |(prefix, namespace): (&str, &str)| {
        Completion::new(
            CompletionKind::Prefix,
            escaped(place, namespace),
            format!("{prefix}:"),
        )
    };
    pairs
        .into_iter()
        .filter(|pair| seen.insert(pair.1))
        .map(item)
        .collect()
}

pub(super) fn entities(place: &Place<'_>) -> Vec<Completion> {
    let own = declared(place, DeclarationKind::Entity).into_iter();
    let syntax = place.names.snapshot().document().syntax();
    let predefined = syntax.map_or(&[][..], |it| it.notation().predefined_entities);
    (own.chain(
        predefined
            .iter()
            .map(|&(name, text)| (name.into(), text.into())),
    ))
    .map(|(name, text)| {
        Completion::new(
            CompletionKind::Prefix,
            DeclarationKind::Entity.reference(&name),
            crate::markdown::shorten(&text, 200),
        )
    })
    .filter(|item| item.text.starts_with(&place.typed))
    .take(MOST_DECLARED)
    .collect()
}

/// In a full IRI: the namespaces that it may go on with.
fn starts_of_iris(place: &Place<'_>) -> Vec<Completion> {
    let (opening, closing) = place.cursor.spelling.delimiters();
    let typed = place.typed.strip_prefix(opening).unwrap_or(&place.typed);
    // A bracket that the editor has closed is part of the word, and must come back.
    let word = place.names.snapshot().document().slice(place.cursor.span);
    let closing = if word.ends_with(closing) { closing } else { "" };
    let own = declared(place, DeclarationKind::Prefix);
    let own = own.iter().map(|pair| (pair.0.as_str(), pair.1.as_str()));
    let mut seen = FxHashSet::default();
    (own.chain(usual_prefixes(place.names.snapshot())))
        .filter(|(prefix, namespace)| {
            namespace.starts_with(typed) && *namespace != typed || prefix.starts_with(typed)
        })
        .filter(|pair| seen.insert(pair.1))
        .take(MOST_UNDECLARED)
        .map(|(prefix, namespace)| {
            let text = format!("{opening}{}{closing}", escaped(place, namespace));
            Completion::new(CompletionKind::Prefix, text, format!("{prefix}:"))
        })
        .collect()
}

/// The names of one kind that hold at the cursor, with their values, in order.
fn declared(place: &Place<'_>, kind: DeclarationKind) -> Vec<(String, String)> {
    let environment = place
        .names
        .snapshot()
        .document()
        .environment_at(place.offset);
    let owned = |(name, value): (&str, &str)| (name.to_owned(), value.to_owned());
    let mut pairs: Vec<_> = match kind {
        DeclarationKind::Entity => environment.entities().map(owned).collect(),
        _ => environment.prefixes().map(owned).collect(),
    };
    pairs.sort();
    pairs
}

fn escaped(place: &Place<'_>, namespace: &str) -> String {
    let syntax = place.names.snapshot().document().syntax();
    syntax.map_or_else(|| namespace.into(), |it| it.escape_iri(namespace))
}
