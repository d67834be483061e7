//! The nodes that may have a choice to make or a value to get, the latest first.
//!
//! So all that a choice leads to is worked out before the next one that has nothing to do with it. A clash is then found
//! close to its cause, and going back loses little.

use super::NodeId;

/// A stack whose entries stay when they are popped, so that going back costs nothing.
#[derive(Default)]
pub(super) struct Agenda {
    /// Each with the place of the one below it.
    entries: Vec<(NodeId, Option<usize>)>,
    top: Option<usize>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct AgendaState {
    len: usize,
    top: Option<usize>,
}

impl Agenda {
    pub fn push(&mut self, node: NodeId) {
        self.entries.push((node, self.top));
        self.top = Some(self.entries.len() - 1);
    }

    /// The top entry, if it was pushed after `since`.
    pub fn peek(&self, since: AgendaState) -> Option<NodeId> {
        let top = self.top.filter(|&top| top >= since.len)?;
        Some(self.entries[top].0)
    }

    pub fn pop(&mut self) {
        self.top = self.top.and_then(|top| self.entries[top].1);
    }

    pub fn state(&self) -> AgendaState {
        AgendaState {
            len: self.entries.len(),
            top: self.top,
        }
    }

    pub fn go_back_to(&mut self, state: AgendaState) {
        self.entries.truncate(state.len);
        self.top = state.top;
    }
}
