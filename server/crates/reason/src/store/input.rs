//! The graph that the reasoner was given, and the graph that its rules read.

use std::sync::Arc;

use rdf_lsp_model::{Change, Graph, Terms, Triple};

use crate::fact::Inference;
use crate::level::Level;

#[derive(Clone)]
pub struct Input {
    terms: Arc<Terms>,
    level: Level,
    asserted: Graph,
    told: Graph,
    /// The told triples that were themselves inferred, each with its reason.
    inferred_axioms: rpds::HashTrieMapSync<Triple, Inference>,
}

impl Input {
    pub(super) fn new(terms: Arc<Terms>, level: Level, asserted: Graph) -> Self {
        let told = if level == Level::None {
            Graph::default()
        } else {
            asserted.clone()
        };
        Self {
            terms,
            level,
            asserted,
            told,
            inferred_axioms: Default::default(),
        }
    }

    pub fn terms(&self) -> &Arc<Terms> {
        &self.terms
    }

    pub fn level(&self) -> Level {
        self.level
    }

    pub fn is_owl(&self) -> bool {
        self.level == Level::Owl
    }

    pub fn asserted(&self) -> &Graph {
        &self.asserted
    }

    /// What the rules read: the asserted triples, the axiomatic ones and the inferred axioms.
    pub fn told(&self) -> &Graph {
        &self.told
    }

    pub fn change_asserted(&mut self, change: &Change) {
        self.asserted.apply(change);
    }

    /// The state is of no use after this.
    pub fn take_asserted(&mut self) -> Graph {
        std::mem::take(&mut self.asserted)
    }

    pub fn change_told(&mut self, change: &Change) {
        self.told.apply(change);
    }

    pub fn extend_told(&mut self, triples: impl IntoIterator<Item = Triple>) {
        self.told.extend(triples);
    }

    pub fn reason_for_axiom(&self, triple: Triple) -> Option<&Inference> {
        self.inferred_axioms.get(&triple)
    }

    pub fn inferred_axiom_count(&self) -> usize {
        self.inferred_axioms.size()
    }

    pub fn add_inferred_axiom(&mut self, triple: Triple, reason: Inference) {
        self.inferred_axioms.insert_mut(triple, reason);
    }

    pub fn take_inferred_axioms(&mut self) -> Vec<Triple> {
        std::mem::take(&mut self.inferred_axioms)
            .keys()
            .copied()
            .collect()
    }
}
