//! Going from a name to other places: its definition, its uses, its relatives.

mod definition;
mod hierarchy;
mod references;
mod symbols;

pub use self::definition::{Link, definition, links, type_definition};
pub use self::hierarchy::{implementations, prepare_hierarchy, subtypes, supertypes};
pub use self::references::{Highlight, highlights, references};
pub use self::symbols::{Symbol, document_symbols, workspace_symbols};

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_syntax::Document;
use rustc_hash::FxHashSet;

/// The documents of the scope, then the other ones of the workspace.
pub(crate) fn everywhere(snapshot: &Snapshot) -> impl Iterator<Item = &Document> {
    let mut seen = FxHashSet::default();
    // Sorting the workspace's files is put off until the scope's are not enough.
    let others = std::iter::once(()).flat_map(|()| snapshot.documents());
    snapshot
        .scope()
        .chain(others)
        .filter(move |document| seen.insert(document.file()))
}
