use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::block::Block;
use crate::{DeclarationKind, Environment};

const CHUNK_ENTRIES: usize = 64;

/// The blocks of a document, in shared chunks: a snapshot or an edit costs the number of chunks, not of blocks.
#[derive(Clone, Default)]
pub(super) struct Blocks {
    chunks: Arc<Vec<Arc<Chunk>>>,
}

#[derive(Clone)]
pub(super) struct Entry {
    pub block: Arc<Block>,
    /// What the block was read in.
    pub environment: Arc<Environment>,
    /// Whether an edit may have changed how it reads.
    pub is_stale: bool,
}

/// An entry with its position.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub index: usize,
    pub start: u32,
    pub entry: &'a Entry,
}

pub(super) struct Chunk {
    entries: Vec<Entry>,
    len: u32,
    pub reach: u32,
    pub has_stale: bool,
    pub has_findings: bool,
    pub has_declarations: bool,
    used_names: OnceLock<Vec<(DeclarationKind, Box<str>)>>,
}

impl Entry {
    pub fn environment_after(&self) -> &Arc<Environment> {
        self.block
            .environment_after
            .as_ref()
            .unwrap_or(&self.environment)
    }
}

impl<'a> Placed<'a> {
    pub fn block(self) -> &'a Block {
        &self.entry.block
    }

    pub fn end(self) -> u32 {
        self.start + self.entry.block.len
    }
}

impl Chunk {
    fn new(entries: &[Entry]) -> Arc<Self> {
        let mut len = 0;
        let mut reach = 0;
        for entry in entries {
            reach = reach.max(len + entry.block.reach);
            len += entry.block.len;
        }
        Arc::new(Self {
            entries: entries.to_vec(),
            len,
            reach,
            has_stale: entries.iter().any(|entry| entry.is_stale),
            has_findings: entries.iter().any(|entry| !entry.block.findings.is_empty()),
            has_declarations: entries
                .iter()
                .any(|entry| !entry.block.declarations.is_empty()),
            used_names: OnceLock::new(),
        })
    }
}

impl Blocks {
    pub fn iter(&self) -> impl Iterator<Item = Placed<'_>> {
        self.in_chunks(|_, _| true)
    }

    /// The entries of the chunks that `wanted` accepts, given each chunk and its start.
    pub fn in_chunks(
        &self,
        wanted: impl Fn(&Chunk, u32) -> bool,
    ) -> impl Iterator<Item = Placed<'_>> {
        let placed = self.chunks.iter().scan((0, 0), |next, chunk| {
            let (index, start) = *next;
            *next = (index + chunk.entries.len(), start + chunk.len);
            Some((chunk, index, start))
        });
        placed
            .filter(move |(chunk, _, start)| wanted(chunk, *start))
            .flat_map(|(chunk, first, start)| {
                chunk
                    .entries
                    .iter()
                    .zip(first..)
                    .scan(start, |next, (entry, index)| {
                        rdf_lsp_model::checkpoint();
                        let start = *next;
                        *next += entry.block.len;
                        Some(Placed {
                            index,
                            start,
                            entry,
                        })
                    })
            })
    }

    /// The entries that end at or after `offset`.
    pub fn ending_from(&self, offset: u32) -> impl Iterator<Item = Placed<'_>> {
        self.in_chunks(move |chunk, start| start + chunk.len >= offset)
            .filter(move |placed| placed.end() >= offset)
    }

    /// The prefixes and entities that the blocks look up, once for each chunk.
    pub fn used_names(&self) -> impl Iterator<Item = &(DeclarationKind, Box<str>)> {
        self.chunks.iter().flat_map(|chunk| {
            chunk.used_names.get_or_init(|| {
                let names: FxHashSet<_> = chunk
                    .entries
                    .iter()
                    .flat_map(|entry| &entry.block.used_names)
                    .collect();
                names.into_iter().cloned().collect()
            })
        })
    }

    pub fn last(&self) -> Option<&Entry> {
        self.chunks.last()?.entries.last()
    }

    pub fn splice(&mut self, range: Range<usize>, entries: Vec<Entry>) {
        let chunks = Arc::make_mut(&mut self.chunks);
        let mut first = 0;
        let mut skipped = 0;
        while first + 1 < chunks.len() && skipped + chunks[first].entries.len() <= range.start {
            skipped += chunks[first].entries.len();
            first += 1;
        }
        let mut end = first;
        let mut joined = Vec::new();
        while end < chunks.len() && (end == first || skipped + joined.len() < range.end) {
            joined.extend_from_slice(&chunks[end].entries);
            end += 1;
        }
        joined.splice(range.start - skipped..range.end - skipped, entries);
        let size = if joined.len() > 2 * CHUNK_ENTRIES {
            CHUNK_ENTRIES
        } else {
            2 * CHUNK_ENTRIES
        };
        chunks.splice(first..end, joined.chunks(size).map(Chunk::new));
    }

    /// The blocks that `other` does not share.
    pub fn not_in<'a>(&'a self, other: &'a Blocks) -> impl Iterator<Item = &'a Block> {
        let unshared = |these: &'a Blocks, those: &'a Blocks| {
            let shared: FxHashSet<*const Chunk> = those.chunks.iter().map(Arc::as_ptr).collect();
            these
                .chunks
                .iter()
                .filter(move |chunk| !shared.contains(&Arc::as_ptr(chunk)))
                .flat_map(|c| &c.entries)
        };
        let shared: FxHashSet<*const Block> = unshared(other, self)
            .map(|entry| Arc::as_ptr(&entry.block))
            .collect();
        unshared(self, other)
            .filter(move |entry| !shared.contains(&Arc::as_ptr(&entry.block)))
            .map(|e| &*e.block)
    }

    pub fn is_same(&self, other: &Blocks) -> bool {
        Arc::ptr_eq(&self.chunks, &other.chunks)
    }
}
