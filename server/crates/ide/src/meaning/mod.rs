//! What the terms of a file mean. Hover, completion, the lints and the views all ask here, so they cannot disagree.
//!
//! What is [`stated`] is read from the latest text, without waiting for the analysis. What is [`inferred`] comes from
//! the last closure, which may be of an earlier text.

mod elsewhere;
mod graph;
mod inferred;
mod labels;
mod stated;

use std::sync::OnceLock;

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{Graph, Term, Terms};

pub use self::stated::Kind;
pub(crate) use self::stated::{DECLARING, MOST_VALUES, is_top};

/// Making one costs nothing.
pub(crate) struct Meaning<'a> {
    snapshot: &'a Snapshot,
    focus: u32,
    graph: OnceLock<Graph>,
    label_properties: OnceLock<Vec<Term>>,
}

impl<'a> Meaning<'a> {
    /// Before the first analysis, only the part of a large file around `focus` is known.
    pub fn at(snapshot: &'a Snapshot, focus: u32) -> Self {
        Self {
            snapshot,
            focus,
            graph: OnceLock::new(),
            label_properties: OnceLock::new(),
        }
    }

    /// It knows only what `graph` states.
    pub fn of_graph(snapshot: &'a Snapshot, graph: Graph) -> Self {
        Self {
            graph: graph.into(),
            ..Self::at(snapshot, 0)
        }
    }

    pub fn snapshot(&self) -> &'a Snapshot {
        self.snapshot
    }

    pub fn terms(&self) -> &'a Terms {
        self.snapshot.terms()
    }

    /// The asserted triples of the scope, with the edits that the analysis has not seen yet.
    pub fn graph(&self) -> &Graph {
        self.graph
            .get_or_init(|| graph::latest(self.snapshot, self.focus))
    }
}
