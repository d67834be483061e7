use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;

const SHARDS: usize = 32;

/// Numbers values in the order they are first seen. Reading takes no lock, so blocks can intern in parallel.
pub(crate) struct Interner<T> {
    values: boxcar::Vec<T>,
    shards: [Mutex<HashTable<Slot>>; SHARDS],
}

/// Keeps its hash so that a growing table need not read the values again.
#[derive(Clone, Copy)]
struct Slot {
    index: u32,
    hash: u32,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self {
            values: boxcar::Vec::new(),
            shards: std::array::from_fn(|_| Mutex::default()),
        }
    }
}

impl<T> Interner<T> {
    pub fn intern(
        &self,
        key: impl Hash,
        is_it: impl Fn(&T) -> bool,
        make: impl FnOnce() -> T,
    ) -> u32 {
        let (shard, hash) = self.shard(key);
        let mut table = shard.lock();
        self.search(&table, hash, is_it).unwrap_or_else(|| {
            let index = self.values.push(make()) as u32;
            table.insert_unique(widen(hash), Slot { index, hash }, |slot| widen(slot.hash));
            index
        })
    }

    pub fn find(&self, key: impl Hash, is_it: impl Fn(&T) -> bool) -> Option<u32> {
        let (shard, hash) = self.shard(key);
        self.search(&shard.lock(), hash, is_it)
    }

    pub fn get(&self, index: u32) -> &T {
        &self.values[index as usize]
    }

    pub fn has(&self, index: u32) -> bool {
        self.values.get(index as usize).is_some()
    }

    fn shard(&self, key: impl Hash) -> (&Mutex<HashTable<Slot>>, u32) {
        let hash = FxBuildHasher.hash_one(key);
        (&self.shards[(hash >> 40) as usize % SHARDS], hash as u32)
    }

    fn search(
        &self,
        table: &HashTable<Slot>,
        hash: u32,
        is_it: impl Fn(&T) -> bool,
    ) -> Option<u32> {
        table
            .find(widen(hash), |slot| {
                slot.hash == hash && is_it(self.get(slot.index))
            })
            .map(|slot| slot.index)
    }
}

/// The table takes its tags from the top bits and its buckets from the bottom ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
