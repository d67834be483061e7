//! Maps and relations over ids. A clone shares everything, and a change copies only what it touches.

use std::marker::PhantomData;
use std::sync::Arc;

use rdf_lsp_model::{SortedSet, Term, TermKey};

const PAGE: usize = 32;
const BOOK: usize = 128;

/// What the maps and relations are keyed by.
pub trait Id: Copy {
    fn key(self) -> TermKey;
    fn from_key(key: TermKey) -> Self;
}

impl Id for Term {
    fn key(self) -> TermKey {
        TermKey::of(self)
    }

    fn from_key(key: TermKey) -> Self {
        key.term().expect("the key was made from a term")
    }
}

/// A hash. Hashes are not dense, so they suit [`Pairs`] only.
impl Id for u32 {
    fn key(self) -> TermKey {
        TermKey::from_bits(self)
    }

    fn from_key(key: TermKey) -> Self {
        key.to_bits()
    }
}

/// An array with holes. A value that was never written is absent, or the default.
#[derive(Clone)]
pub struct Table<K, V> {
    kinds: [Vec<Option<Arc<Book<V>>>>; TermKey::GROUPS],
    key: PhantomData<K>,
}

type Book<V> = [Option<Arc<[V; PAGE]>>; BOOK];

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Self {
            kinds: Default::default(),
            key: PhantomData,
        }
    }
}

impl<K: Id, V: Clone + Default> Table<K, V> {
    #[inline]
    pub fn get(&self, key: K) -> Option<&V> {
        let (kind, index) = split(key);
        let book = self.kinds[kind].get(index / (PAGE * BOOK))?.as_ref()?;
        Some(&book[index / PAGE % BOOK].as_ref()?[index % PAGE])
    }

    #[inline]
    pub fn value(&self, key: K) -> V
    where
        V: Copy,
    {
        self.get(key).copied().unwrap_or_default()
    }

    pub fn entry(&mut self, key: K) -> &mut V {
        let (kind, index) = split(key);
        let books = &mut self.kinds[kind];
        if books.len() <= index / (PAGE * BOOK) {
            books.resize(index / (PAGE * BOOK) + 1, None);
        }
        let book =
            books[index / (PAGE * BOOK)].get_or_insert_with(|| Arc::new([const { None }; BOOK]));
        let page = Arc::make_mut(book)[index / PAGE % BOOK].get_or_insert_with(Arc::default);
        &mut Arc::make_mut(page)[index % PAGE]
    }

    /// Every value that was written, among some defaults.
    pub fn iter(&self) -> impl Iterator<Item = (K, &V)> {
        fn present<T>(slots: &[Option<Arc<T>>]) -> impl Iterator<Item = (usize, &T)> {
            slots
                .iter()
                .enumerate()
                .filter_map(|(index, slot)| Some((index, &**slot.as_ref()?)))
        }
        self.kinds.iter().enumerate().flat_map(|(kind, books)| {
            present(books).flat_map(move |(book, pages)| {
                present(pages).flat_map(move |(page, values)| {
                    let first = (book * BOOK + page) * PAGE;
                    values.iter().enumerate().map(move |(index, value)| {
                        (K::from_key(TermKey::at(kind, first + index)), value)
                    })
                })
            })
        })
    }
}

#[inline]
fn split(key: impl Id) -> (usize, usize) {
    let key = key.key();
    (key.group(), key.index())
}

/// A set of pairs, looked up by the first.
#[derive(Clone)]
pub struct Pairs<A, B> {
    set: SortedSet<u64>,
    ends: PhantomData<(A, B)>,
}

impl<A, B> Default for Pairs<A, B> {
    fn default() -> Self {
        Self {
            set: SortedSet::default(),
            ends: PhantomData,
        }
    }
}

impl<A: Id, B: Id> Pairs<A, B> {
    pub fn set(&mut self, first: A, second: B, is_present: bool) {
        let key = u64::from(first.key().to_bits()) << 32 | u64::from(second.key().to_bits());
        match (self.set.contains(&key), is_present) {
            (false, true) => self.set.insert(key),
            (true, false) => self.set.remove(&key),
            _ => {}
        }
    }

    pub fn of(&self, first: A) -> impl Iterator<Item = B> + use<'_, A, B> {
        let low = u64::from(first.key().to_bits()) << 32;
        self.set
            .range(low, low | u64::from(u32::MAX))
            .map(|key| B::from_key(TermKey::from_bits(key as u32)))
    }

    pub fn iter(&self) -> impl Iterator<Item = (A, B)> {
        self.set.range(0, u64::MAX).map(|key| {
            (
                A::from_key(TermKey::from_bits((key >> 32) as u32)),
                B::from_key(TermKey::from_bits(key as u32)),
            )
        })
    }
}

/// A set that is filled and emptied often. Both cost what it holds, and a test for an id costs one bit.
#[derive(Clone, Default)]
pub struct IdSet {
    kinds: [Vec<u64>; TermKey::GROUPS],
}

impl IdSet {
    /// Whether the id is new.
    #[inline]
    pub fn insert(&mut self, id: impl Id) -> bool {
        let (kind, index) = split(id);
        let words = &mut self.kinds[kind];
        if words.len() <= index / 64 {
            words.resize(index / 64 + 1, 0);
        }
        let bit = 1 << (index % 64);
        let is_new = words[index / 64] & bit == 0;
        if is_new {
            words[index / 64] |= bit;
        }
        is_new
    }

    /// `ids` must be all that it holds.
    pub fn clear<T: Id>(&mut self, ids: &[T]) {
        for &id in ids {
            let (kind, index) = split(id);
            self.kinds[kind][index / 64] = 0;
        }
    }

    /// Keeps the first of equal items. The set must be empty, and is left so.
    pub fn drop_repeats<T: Id>(&mut self, items: &mut Vec<T>) {
        items.retain(|&item| self.insert(item));
        self.clear(items);
    }
}

/// An empty list that will most likely hold one item.
pub fn short_list<T>() -> Arc<Vec<T>> {
    Arc::new(Vec::with_capacity(1))
}

/// What `next` reaches from `starts`, these included, nearest first.
pub fn reach<T, I>(starts: impl IntoIterator<Item = T>, mut next: impl FnMut(T) -> I) -> Vec<T>
where
    T: Copy + Eq + std::hash::Hash,
    I: IntoIterator<Item = T>,
{
    let mut seen = rustc_hash::FxHashSet::default();
    let mut found: Vec<T> = starts
        .into_iter()
        .filter(|&item| seen.insert(item))
        .collect();
    let mut index = 0;
    while let Some(&item) = found.get(index) {
        rdf_lsp_model::checkpoint();
        found.extend(next(item).into_iter().filter(|&item| seen.insert(item)));
        index += 1;
    }
    found
}

/// The items that `other` lacks. Both are sorted.
pub fn difference<T: Copy + Ord>(items: &[T], other: &[T]) -> Vec<T> {
    let mut found = Vec::new();
    let mut place = 0;
    for &item in items {
        while place < other.len() && other[place] < item {
            place += 1;
        }
        if other.get(place) != Some(&item) {
            found.push(item);
        }
    }
    found
}

pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}
