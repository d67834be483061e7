//! Puts a file's changes back in order. Helix 25.01 can send those of a burst of keys in any order.

use std::collections::VecDeque;

use lsp_types::TextDocumentContentChangeEvent;
use ropey::Rope;

const KEPT: usize = 64;

pub type Changes = Vec<TextDocumentContentChangeEvent>;

pub struct RecentChanges {
    /// The last version that can no longer be undone.
    floor: i32,
    /// Each version with the text before it, oldest first.
    applied: VecDeque<(i32, Rope, Changes)>,
}

impl RecentChanges {
    pub fn since(floor: i32) -> Self {
        Self {
            floor,
            applied: VecDeque::new(),
        }
    }

    /// If `version` was overtaken: the text to go back to, and the versions to apply again after it.
    pub fn undo_after(&mut self, version: i32) -> Option<(Rope, Vec<(i32, Changes)>)> {
        // A number that was used before is no late one: the client counts in some other way.
        if version <= self.floor || self.applied.iter().any(|it| it.0 == version) {
            *self = Self::since(version);
            return None;
        }
        let later = self
            .applied
            .split_off(self.applied.partition_point(|it| it.0 < version));
        Some((
            later.front()?.1.clone(),
            later
                .into_iter()
                .map(|(version, _, changes)| (version, changes))
                .collect(),
        ))
    }

    pub fn note(&mut self, version: i32, before: &Rope, changes: &Changes) {
        // Whole texts are too large to keep.
        if changes.iter().any(|change| change.range.is_none()) {
            *self = Self::since(version);
            return;
        }
        self.applied
            .push_back((version, before.clone(), changes.clone()));
        if self.applied.len() > KEPT {
            self.floor = self
                .applied
                .pop_front()
                .map_or(self.floor, |oldest| oldest.0);
        }
    }
}
