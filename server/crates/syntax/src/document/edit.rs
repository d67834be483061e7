//! An edit marks the blocks that it can affect as stale, and reads those near it at once.

use std::sync::Arc;

use rdf_lsp_model::{Span, TextEdit};

use super::Document;
use super::blocks::{Blocks, Entry};
use super::findings::Claims;
use super::reread::Trigger;
use super::trees::KeptTrees;
use crate::block::Block;
use crate::syntax::HEAD_BYTES;

/// How far past an edit its effects are followed before the edit returns.
const EDIT_BUDGET: u32 = 16 << 10;
/// How much one step of settling reads.
const STEP_BUDGET: u32 = 256 << 10;

impl Document {
    /// Replaces `span`, after moving its ends into the text and onto characters.
    ///
    /// The work is bounded: what a changed prefix or an opened string does to distant text is left to
    /// [`Self::settle`].
    pub fn edit(&mut self, span: Span, text: &str) {
        let span = self.clamp(span);
        let start = self.text.byte_to_char(span.start as usize);
        self.text
            .remove(start..self.text.byte_to_char(span.end as usize));
        self.text.insert(start, text);

        let is_too_large = self
            .options
            .limits
            .check_size(self.text.len_bytes() as u64)
            .is_some();
        let may_change_syntax =
            (span.start as usize) < HEAD_BYTES || is_too_large || self.syntax().is_none();
        if may_change_syntax && self.detect() != *self.reading {
            return self.read_all(&self.text.to_string());
        }
        if self.syntax().is_none() {
            return;
        }
        let edit_end = span.start + text.len() as u32;
        let mut next = self.mark_stale(span, text.len() as u32);
        while let Some(start) = self
            .first_stale_from(next)
            .filter(|&start| start <= edit_end)
        {
            let limit = if span.start.saturating_sub(start) > STEP_BUDGET {
                start
            } else {
                edit_end
            };
            let end = self.reread(start, limit + EDIT_BUDGET, Trigger::Edit { end: edit_end });
            // A distant block that looked this far may change all between. That is for `settle`; the edit comes first.
            next = if limit == start {
                end.max(self.block_start(span.start))
            } else {
                end
            };
        }
    }

    /// Replaces the whole text, as one edit of the part that differs.
    pub fn set_text(&mut self, text: &str) {
        let edit = self.edit_towards(text);
        if !(edit.span.is_empty() && edit.text.is_empty()) {
            self.edit(edit.span, &edit.text);
        }
    }

    /// The one smallest edit that gives `text`.
    pub fn edit_towards(&self, text: &str) -> TextEdit {
        let old = self.text.to_string();
        let same = |pair: &(u8, u8)| pair.0 == pair.1;
        let head = text.floor_char_boundary(old.bytes().zip(text.bytes()).take_while(same).count());
        let tail = old[head..]
            .bytes()
            .rev()
            .zip(text[head..].bytes().rev())
            .take_while(same)
            .count();
        let tail = text.len() - text.ceil_char_boundary(text.len() - tail);
        TextEdit::replace(
            (head..old.len() - tail).into(),
            &text[head..text.len() - tail],
        )
    }

    /// Whether every block reflects the text. Until then, distant triples and errors may be those of before an edit.
    pub fn is_settled(&self) -> bool {
        self.first_stale_from(0).is_none()
    }

    /// Does a few milliseconds of what edits have left.
    pub fn settle_step(&mut self) {
        if let Some(start) = self.first_stale_from(0) {
            self.reread(start, start + STEP_BUDGET, Trigger::Settling);
        }
    }

    pub fn settle(&mut self) {
        while !self.is_settled() {
            self.settle_step();
        }
    }

    pub(super) fn read_all(&mut self, text: &str) {
        self.reading = Arc::new(self.detect());
        self.blocks = Blocks::default();
        self.claims = Claims::default();
        self.trees = KeptTrees::default();
        if self.syntax().is_some() {
            self.blocks.splice(
                0..0,
                vec![unread(text.len() as u32, 0, &self.first_environment)],
            );
            self.reread(0, u32::MAX, Trigger::Opening(text));
        }
    }

    /// Joins the edited blocks into one unread block of their new length. Returns the start of the first stale block.
    fn mark_stale(&mut self, span: Span, new_len: u32) -> u32 {
        let touched = self
            .blocks
            .ending_from(span.start)
            .take_while(|placed| placed.start <= span.end);
        let mut touched: Vec<_> = touched.collect();
        if touched.len() > 1 && touched[0].end() == span.start {
            touched.remove(0);
        }
        let (range, start, entry) = match (touched.first(), touched.last()) {
            (Some(first), Some(last)) => {
                let len = last.end() - first.start - span.len() + new_len;
                (
                    first.index..last.index + 1,
                    first.start,
                    unread(len, first.block().serial, &first.entry.environment),
                )
            }
            _ => (0..0, 0, unread(new_len, 0, &self.first_environment)),
        };
        let onlookers: Vec<_> = (self
            .blocks
            .in_chunks(|chunk, start| start + chunk.reach > span.start))
        .take_while(|placed| placed.index < range.start)
        .filter(|placed| placed.start + placed.block().reach > span.start)
        .map(|placed| {
            (
                placed.index,
                placed.start,
                Entry {
                    is_stale: true,
                    ..placed.entry.clone()
                },
            )
        })
        .collect();
        let first_stale = onlookers.first().map_or(start, |onlooker| onlooker.1);
        self.replace_blocks(range, start, vec![entry]);
        for (index, _, entry) in onlookers {
            self.blocks.splice(index..index + 1, vec![entry]);
        }
        first_stale
    }

    fn first_stale_from(&self, offset: u32) -> Option<u32> {
        let mut candidates = self.blocks.in_chunks(|chunk, _| chunk.has_stale);
        candidates
            .find(|placed| placed.entry.is_stale && placed.start >= offset)
            .map(|placed| placed.start)
    }

    fn block_start(&self, offset: u32) -> u32 {
        self.blocks
            .ending_from(offset)
            .next()
            .map_or(offset, |placed| placed.start)
    }
}

/// A stand-in for text that is yet to be read. Serial 0 asks for a new one.
pub(super) fn unread(len: u32, serial: u32, environment: &Arc<crate::Environment>) -> Entry {
    let block = Arc::new(Block {
        serial,
        len,
        ..Block::default()
    });
    Entry {
        block,
        environment: environment.clone(),
        is_stale: true,
    }
}
