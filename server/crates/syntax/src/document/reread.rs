//! Cuts text into blocks from a stale one on, until the cuts line up with the old ones again, and reads those blocks.

use std::borrow::Cow;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use rdf_lsp_model::{Code, Finding, Span};

use super::Document;
use super::blocks::{Entry, Placed};
use super::edit::unread;
use super::trees::{self, KeptTrees};
use crate::Environment;
use crate::block::Block;
use crate::builder::BlockBuilder;
use crate::language::{Reading, Unit};

const BLOCK_BYTES: u32 = 4 << 10;
const FIRST_WINDOW_BYTES: usize = 16 << 10;
/// How far past a block's old end an edit looks for the end of what it has opened.
const LOOKAHEAD_BYTES: u32 = 64 << 10;
/// Fewer blocks are read faster than other threads wake.
const PARALLEL_BLOCKS: usize = 8;
/// Reading more than this at once is reading in bulk, where trees would take most of the time.
const BULK_BYTES: usize = 64 << 10;
/// Entities in a tiny file may expand as if it had this size.
const LEAST_FILE_BYTES: u64 = 16 << 10;
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Why text is read.
#[derive(Clone, Copy)]
pub(super) enum Trigger<'a> {
    /// The whole text is at hand, which saves a copy.
    Opening(&'a str),
    /// A block whose cut depends on distant text is read as if the file ended sooner, and stays stale.
    Edit {
        /// Where the new text ends. The block there is under edit.
        end: u32,
    },
    Settling,
}

enum Piece {
    Kept(Entry),
    /// `frame` has the block's extent and nothing else yet.
    Cut {
        start: u32,
        frame: Box<Block>,
        environment: Arc<Environment>,
        is_stale: bool,
    },
}

impl Document {
    /// Reads from the stale block at `start` to the first block that needs no change, or to the first cut past `limit`.
    /// Returns where it stopped.
    pub(super) fn reread(&mut self, start: u32, limit: u32, trigger: Trigger<'_>) -> u32 {
        let Some(language) = self.language() else {
            return start;
        };
        let window = Cow::Borrowed(if let Trigger::Opening(text) = trigger {
            text
        } else {
            ""
        });
        let (lookahead, edit_end) = match trigger {
            Trigger::Edit { end } => (LOOKAHEAD_BYTES, Some(end)),
            Trigger::Opening(_) | Trigger::Settling => (u32::MAX, None),
        };
        let mut cutter = Cutter {
            document: self,
            language,
            window,
            start,
            lookahead,
            edit_end,
            next_serial: self.next_serial,
            trees: Mutex::new(self.trees.clone()),
        };
        let (replaced, pieces, end) = cutter.cut(limit);

        let size = (self.text.len_bytes() as u64).max(LEAST_FILE_BYTES);
        let expansion_left = AtomicU64::new(size * u64::from(self.options.limits.entity_expansion));
        let read = |piece| cutter.read(piece, &expansion_left);
        let entries = if pieces.len() < PARALLEL_BLOCKS {
            pieces.into_iter().map(read).collect()
        } else {
            pieces.into_par_iter().map(read).collect()
        };
        let Cutter {
            next_serial, trees, ..
        } = cutter;
        self.next_serial = next_serial;
        self.trees = trees.into_inner().unwrap_or_default();
        self.replace_blocks(replaced, start, entries);
        end
    }

    /// `start` is that of the first block replaced.
    pub(super) fn replace_blocks(&mut self, range: Range<usize>, start: u32, entries: Vec<Entry>) {
        let old = self
            .blocks
            .ending_from(start)
            .skip_while(|placed| placed.index < range.start)
            .take(range.len());
        old.for_each(|placed| self.claims.release(placed.block()));
        entries
            .iter()
            .for_each(|entry| self.claims.take(&entry.block));
        self.blocks.splice(range, entries);
    }
}

struct Cutter<'a> {
    document: &'a Document,
    language: &'static dyn Reading,
    /// The text from `start`, as far as has been needed.
    window: Cow<'a, str>,
    start: u32,
    lookahead: u32,
    edit_end: Option<u32>,
    next_serial: u32,
    /// The trees to keep. Blocks are read in parallel.
    trees: Mutex<KeptTrees>,
}

impl Cutter<'_> {
    /// The indexes of the old blocks to replace, what replaces them, and where the reading ends.
    fn cut(&mut self, limit: u32) -> (Range<usize>, Vec<Piece>, u32) {
        let document = self.document;
        let start = self.start;
        let mut old = document.blocks.ending_from(start).peekable();
        let before = old.next_if(|placed| placed.start < start);
        let mut environment = before
            .map_or(&document.first_environment, |it| {
                it.entry.environment_after()
            })
            .clone();
        let first = old.peek().map_or(0, |placed| placed.index);
        let mut replaced = first..first;
        let mut pieces = Vec::new();
        let mut at = start;
        loop {
            while old.next_if(|placed| placed.end() <= at).is_some() {
                replaced.end += 1;
            }
            let Some(&here) = old.peek() else { break };
            let is_aligned = here.start == at;
            let is_intact = is_aligned && !here.entry.is_stale && at > start;
            if is_intact
                && (Arc::ptr_eq(&here.entry.environment, &environment)
                    || here.entry.environment == environment)
            {
                break;
            }
            if at > limit {
                let rest = if is_aligned {
                    here.entry.clone()
                } else {
                    unread(here.end() - at, 0, &environment)
                };
                pieces.push(Piece::Kept(Entry {
                    is_stale: true,
                    ..rest
                }));
                replaced.end += 1;
                break;
            }
            if is_intact && reads_the_same(here.entry, &environment) {
                pieces.push(Piece::Kept(Entry {
                    environment: environment.clone(),
                    ..here.entry.clone()
                }));
                at = here.end();
                continue;
            }
            let frame = self.cut_block(at, &environment, here);
            let end = at + frame.len;
            let after = frame.environment_after.clone();
            let is_stale =
                at + frame.reach > self.window_end() && self.window_end() < document.len();
            pieces.push(Piece::Cut {
                start: at,
                frame: Box::new(frame),
                environment: environment.clone(),
                is_stale,
            });
            at = end;
            environment = after.unwrap_or(environment);
        }
        (replaced, pieces, at)
    }

    /// Gathers units from `at`, which lies in the old block `here`.
    fn cut_block(&mut self, at: u32, environment: &Arc<Environment>, here: Placed<'_>) -> Block {
        // Ending where the old block ended keeps the blocks after it, so a block may grow before it is split.
        let old_len = here.end() - at;
        let enough = if old_len <= 2 * BLOCK_BYTES {
            old_len
        } else {
            BLOCK_BYTES
        };
        let horizon = here.end().saturating_add(self.lookahead);
        let mut frame = Block::default();
        let mut unit_ends = Vec::new();
        let mut ill_formed_ends = Vec::new();
        while frame.len < enough
            && frame.environment_after.is_none()
            && (frame.len == 0 || at + frame.reach <= horizon)
        {
            let is_mark = at == 0
                && self
                    .text_from(0, BYTE_ORDER_MARK.len())
                    .starts_with(BYTE_ORDER_MARK);
            if is_mark {
                frame.len = BYTE_ORDER_MARK.len() as u32;
                frame.reach = frame.len;
                break;
            }
            let unit = self.scan(at + frame.len, environment, horizon);
            frame.reach = frame
                .reach
                .max(frame.len + unit.looked_at.max(unit.len + 1) as u32);
            frame.len += unit.len as u32;
            frame.environment_after = unit.environment.map(Arc::new);
            unit_ends.push(frame.len);
            if !unit.is_well_formed {
                ill_formed_ends.push(frame.len);
            }
        }
        frame.serial = if here.start == at {
            here.block().serial
        } else {
            0
        };
        if frame.serial == 0 {
            frame.serial = self.next_serial;
            self.next_serial += 1;
        }
        Block {
            unit_ends: unit_ends.into(),
            ill_formed_ends: ill_formed_ends.into(),
            ..frame
        }
    }

    /// The window stops growing once it has passed `horizon`.
    fn scan(&mut self, at: u32, environment: &Environment, horizon: u32) -> Unit {
        let document = self.document;
        let language = self.language;
        let mut wanted = 1;
        loop {
            let text = self.text_from(at, wanted);
            let unit = surviving(|| {
                let unit = language.scan(text, document.source(environment));
                assert!(
                    unit.len > 0 && text.is_char_boundary(unit.len),
                    "a scanner must move on to a character"
                );
                unit
            });
            let unit = unit.unwrap_or(Unit {
                len: text.len(),
                looked_at: text.len() + 1,
                is_well_formed: false,
                environment: None,
            });
            if unit.looked_at.max(unit.len + 1) <= text.len()
                || at + text.len() as u32 >= horizon.min(document.len())
            {
                return unit;
            }
            wanted = text.len() + 1;
        }
    }

    fn window_end(&self) -> u32 {
        self.start + self.window.len() as u32
    }

    /// The window from `at`, grown to at least `wanted` bytes if the file has them.
    fn text_from(&mut self, at: u32, wanted: usize) -> &str {
        let skip = (at - self.start) as usize;
        let have = self.window_end();
        if self.window.len() < skip + wanted && have < self.document.len() {
            let len = (2 * (skip + wanted))
                .max(FIRST_WINDOW_BYTES)
                .min(u32::MAX as usize) as u32;
            let more = self
                .document
                .slice(Span::new(have, self.start.saturating_add(len)));
            self.window.to_mut().push_str(&more);
        }
        &self.window[skip..]
    }

    fn read(&self, piece: Piece, expansion_left: &AtomicU64) -> Entry {
        match piece {
            Piece::Kept(entry) => entry,
            Piece::Cut {
                start,
                frame,
                environment,
                is_stale,
            } => {
                let text = &self.window[(start - self.start) as usize..][..frame.len as usize];
                let mut builder = BlockBuilder::new(
                    self.document.source(&environment),
                    frame.serial,
                    expansion_left,
                );
                let lower = || self.lower(start, text, &frame, &mut builder);
                if !frame.unit_ends.is_empty() && surviving(lower).is_none() {
                    let message = "rdf-lsp failed while reading from here; the fault is its own, and its log has the cause";
                    builder.report(Finding::new(Code::SyntaxError, Span::empty(0), message));
                }
                Entry {
                    block: Arc::new(builder.finish(*frame)),
                    environment,
                    is_stale,
                }
            }
        }
    }

    /// Lowers the block at `start` from its tree, unless it is read in bulk. A block under edit never is.
    fn lower(&self, start: u32, text: &str, block: &Block, out: &mut BlockBuilder<'_>) {
        let span = Span::new(start, start + block.len);
        let is_under_edit = self.edit_end.is_some_and(|end| span.touches(end))
            || self.document.trees.of(block).is_some();
        let tree = if is_under_edit || self.window.len() <= BULK_BYTES {
            self.document.parse_block(self.language, text, block)
        } else {
            None
        };
        let Some(tree) = tree else {
            return self.language.lower_in_bulk(text, &block.unit_ends, out);
        };
        trees::lower(self.language, text, block, &tree, out);
        if is_under_edit && let Ok(mut trees) = self.trees.lock() {
            trees.keep(block, tree);
        }
    }
}

/// A reader's panic must not lose the edit, or the editor's text and ours would part for good. Tests see it, though.
fn surviving<T>(work: impl FnOnce() -> T) -> Option<T> {
    if cfg!(debug_assertions) {
        Some(work())
    } else {
        catch_unwind(AssertUnwindSafe(work)).ok()
    }
}

/// Whether the block uses nothing in which `environment` differs from the one it was read in.
fn reads_the_same(entry: &Entry, environment: &Environment) -> bool {
    let block = &entry.block;
    block.environment_after.is_none()
        && block.findings.is_empty()
        && block.declarations.is_empty()
        && entry
            .environment
            .agrees_with(environment, &block.used_names)
}
