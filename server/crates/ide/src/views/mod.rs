//! The data behind an editor's tree and diagram. `docs/protocol.md` describes it as it is serialised.
//!
//! `Place` is whatever the caller makes of a [`FileSpan`].

mod diagram;
mod hierarchy;
#[cfg(test)]
mod tests;
mod tree;

use rdf_lsp_model::{FileSpan, Term};
use serde::Serialize;

pub use self::diagram::{Diagram, Focus, diagram};
#[cfg(test)]
pub(crate) use self::tree::View;
pub use self::tree::{Tree, TreeQuery, tree};
use crate::{Kind, Names};

type Locate<'a, Place> = &'a dyn Fn(FileSpan) -> Option<Place>;

/// A term as a view shows it.
#[derive(Debug, Serialize)]
struct Shown<Place> {
    kind: ShownKind,
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    iri: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    location: Option<Place>,
    unsatisfiable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
enum ShownKind {
    Class,
    Property,
    Individual,
    Datatype,
    Expression,
}

impl<Place> Shown<Place> {
    fn new(names: &Names<'_>, term: Term, kind: ShownKind, locate: Locate<'_, Place>) -> Self {
        Self {
            kind,
            name: names.term(term),
            iri: names.terms().as_iri(term).map(String::from),
            label: names.meaning.label(term),
            location: source_of(names, term).and_then(locate),
            unsatisfiable: kind == ShownKind::Class
                && names.snapshot().closure().is_unsatisfiable(term),
        }
    }
}

impl From<Kind> for ShownKind {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Class => Self::Class,
            Kind::Datatype => Self::Datatype,
            _ if kind.is_property() => Self::Property,
            _ => Self::Individual,
        }
    }
}

/// Where a file in scope first says something of the term, or else mentions it.
fn source_of(names: &Names<'_>, term: Term) -> Option<FileSpan> {
    let snapshot = names.snapshot();
    let files = snapshot.analysis()?.scope().files();
    let describing = files
        .iter()
        .find(|file| file.graph().with_subject(term).next().is_some());
    let file = describing.map_or(snapshot.file(), |file| file.id());
    let mentions = || {
        snapshot
            .document_of(file)
            .into_iter()
            .flat_map(|document| document.mentions_of(term))
    };
    let mention = mentions()
        .find(|it| it.is(rdf_lsp_syntax::Role::Subject))
        .or_else(|| mentions().next())?;
    Some(FileSpan {
        file,
        span: mention.span,
    })
}

/// The order of a reader: by what is shown, whatever its case.
fn name_order<'a>(names: &Names<'a>, term: Term) -> (String, String, Option<&'a str>) {
    let name = names.term(term);
    (name.to_lowercase(), name, names.terms().as_iri(term))
}

/// The first `count` items by their keys, in order. The others are not sorted.
fn first_by_key<T, Key: Ord>(items: Vec<T>, count: usize, key: impl Fn(&T) -> Key) -> Vec<T> {
    let mut keyed: Vec<((Key, usize), T)> = items
        .into_iter()
        .enumerate()
        .map(|(index, item)| ((key(&item), index), item))
        .collect();
    if keyed.len() > count {
        keyed.select_nth_unstable_by(count, |left, right| left.0.cmp(&right.0));
        keyed.truncate(count);
    }
    keyed.sort_unstable_by(|left, right| left.0.cmp(&right.0));
    keyed.into_iter().map(|(_, item)| item).collect()
}
