//! Which concepts are still to be evaluated. The agenda is a stack, so that a concept can put what it depends on first.

use super::Classes;
use crate::concept::Concept;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Status {
    #[default]
    Absent,
    Dirty,
    /// Waiting for what it depends on.
    Open,
    Clean,
}

impl Classes {
    pub fn status(&self, concept: Concept) -> Status {
        self.nodes
            .get(concept)
            .map_or(Status::Absent, |node| node.status)
    }

    pub fn is_classified(&self, concept: Concept) -> bool {
        self.status(concept) == Status::Clean
    }

    /// Has the concept evaluated again, and then those that depend on it.
    pub fn invalidate(&mut self, concept: Concept) {
        self.enqueue(concept);
        self.nodes.entry(concept).is_fresh = true;
    }

    pub fn enqueue(&mut self, concept: Concept) {
        let status = self.status(concept);
        if matches!(status, Status::Absent | Status::Clean) {
            let node = self.nodes.entry(concept);
            node.status = Status::Dirty;
            if status == Status::Absent {
                node.is_fresh = true;
                node.is_active = [Concept::NOTHING, Concept::CLASS, Concept::PROPERTY]
                    .contains(&concept)
                    || concept.term().is_some_and(rdf_lsp_model::xsd::is_known);
            }
            self.agenda.push(concept);
        }
    }

    pub fn mention(&mut self, concept: Concept) {
        if self.status(concept) == Status::Absent {
            self.enqueue(concept);
        }
    }

    /// A concept stays active: that costs a little room, and changes no result.
    pub fn activate(&mut self, concept: Concept) {
        if !self.is_active(concept) {
            self.enqueue(concept);
            self.nodes.entry(concept).is_active = true;
        }
    }

    /// The most labels that the rules have already combined, for the concept or a parent, under the present axioms.
    pub fn settled_labels(&self, concept: Concept) -> &[Concept] {
        let contexts = self
            .parents(concept)
            .iter()
            .copied()
            .chain(self.top_of(concept))
            .chain([concept]);
        let nodes = contexts
            .filter_map(|context| self.nodes.get(context))
            .filter(|node| !node.is_fresh);
        nodes
            .map(|node| &node.labels[..])
            .max_by_key(|labels| labels.len())
            .unwrap_or_default()
    }

    pub fn next_on_agenda(&self) -> Option<Concept> {
        self.agenda.last().copied()
    }

    pub fn pop_agenda(&mut self) {
        self.agenda.pop();
    }

    /// Marks the concept as waiting for what it depends on.
    pub fn open(&mut self, concept: Concept) {
        self.nodes.entry(concept).status = Status::Open;
        if let Some(top) = self.top_of(concept) {
            self.mention(top);
        }
    }

    pub fn agenda_len(&self) -> usize {
        self.agenda.len()
    }

    /// Puts the dirty ones among the concept's parents and the concepts that it `uses` on the agenda.
    pub fn push_dependencies(&mut self, concept: Concept, uses: &[Concept]) {
        let mut agenda = std::mem::take(&mut self.agenda);
        let needed = self
            .parents(concept)
            .iter()
            .chain(uses)
            .copied()
            .chain(self.top_of(concept));
        agenda.extend(needed.filter(|&other| self.status(other) == Status::Dirty));
        self.agenda = agenda;
    }

    /// Marks the concept as evaluated. Whether its dependents must look again even if its labels stayed.
    pub fn close(&mut self, concept: Concept) -> bool {
        let node = self.nodes.entry(concept);
        node.status = Status::Clean;
        std::mem::take(&mut node.is_fresh)
    }
}
