use rustc_hash::FxHashSet;

use crate::vocab::rdf;
use crate::{SortedSet, Term, Triple};

/// Three terms, in the order of one index.
type Key = [Term; 3];

/// A set of triples, indexed for every pattern. A clone costs nothing and is a snapshot.
///
/// Iteration follows the order of [`Term`], which differs between runs.
#[derive(Clone, Default)]
pub struct Graph {
    /// Index `i` holds each triple rotated left by `i`: SPO, POS, OSP.
    indexes: [SortedSet<Key>; 3],
    len: usize,
}

/// The net difference between two graphs: no triple stands twice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Change {
    pub added: Vec<Triple>,
    pub removed: Vec<Triple>,
}

impl Change {
    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty()
    }
}

impl Graph {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn contains(&self, triple: Triple) -> bool {
        self.indexes[0].contains(&triple.terms())
    }

    pub fn has(&self, subject: Term, predicate: Term, object: Term) -> bool {
        self.contains(Triple::new(subject, predicate, object))
    }

    /// Whether the triple is new.
    pub fn insert(&mut self, triple: Triple) -> bool {
        if self.contains(triple) {
            return false;
        }
        for (turns, index) in self.indexes.iter_mut().enumerate() {
            index.insert(rotated(triple.terms(), turns));
        }
        self.len += 1;
        true
    }

    /// Whether the triple was there.
    pub fn remove(&mut self, triple: Triple) -> bool {
        if !self.contains(triple) {
            return false;
        }
        for (turns, index) in self.indexes.iter_mut().enumerate() {
            index.remove(&rotated(triple.terms(), turns));
        }
        self.len -= 1;
        true
    }

    pub fn apply(&mut self, change: &Change) {
        for &triple in &change.removed {
            self.remove(triple);
        }
        self.extend(change.added.iter().copied());
    }

    /// If one grew out of a clone of the other, this costs what their edits cost.
    pub fn changes_since(&self, old: &Graph) -> Change {
        let only_in = |this: &Graph, other: &Graph| {
            this.indexes[0]
                .without(&other.indexes[0])
                .into_iter()
                .map(|[s, p, o]| Triple::new(s, p, o))
                .collect()
        };
        Change {
            added: only_in(self, old),
            removed: only_in(old, self),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Triple> + Clone + use<'_> {
        self.matching(None, None, None)
    }

    /// The triples that have the given terms; `None` matches any.
    #[inline]
    pub fn matching(
        &self,
        subject: Option<Term>,
        predicate: Option<Term>,
        object: Option<Term>,
    ) -> impl Iterator<Item = Triple> + Clone + use<'_> {
        crate::checkpoint();
        let turns = match (subject, predicate, object) {
            (None, Some(_), _) => 1,
            (_, None, Some(_)) => 2,
            _ => 0,
        };
        let pattern = rotated([subject, predicate, object], turns);
        let low = pattern.map(|term| term.unwrap_or(Term::MIN));
        let high = pattern.map(|term| term.unwrap_or(Term::MAX));
        self.indexes[turns].range(low, high).map(move |key| {
            let [subject, predicate, object] = rotated(key, (3 - turns) % 3);
            Triple {
                subject,
                predicate,
                object,
            }
        })
    }

    pub fn objects(
        &self,
        subject: Term,
        predicate: Term,
    ) -> impl Iterator<Item = Term> + Clone + use<'_> {
        self.matching(Some(subject), Some(predicate), None)
            .map(|triple| triple.object)
    }

    /// Any one value.
    pub fn object(&self, subject: Term, predicate: Term) -> Option<Term> {
        self.objects(subject, predicate).next()
    }

    pub fn subjects(
        &self,
        predicate: Term,
        object: Term,
    ) -> impl Iterator<Item = Term> + Clone + use<'_> {
        self.matching(None, Some(predicate), Some(object))
            .map(|triple| triple.subject)
    }

    pub fn with_subject(&self, subject: Term) -> impl Iterator<Item = Triple> + Clone + use<'_> {
        self.matching(Some(subject), None, None)
    }

    pub fn with_predicate(
        &self,
        predicate: Term,
    ) -> impl Iterator<Item = Triple> + Clone + use<'_> {
        self.matching(None, Some(predicate), None)
    }

    pub fn with_object(&self, object: Term) -> impl Iterator<Item = Triple> + Clone + use<'_> {
        self.matching(None, None, Some(object))
    }

    /// Each distinct subject, without visiting its triples. Likewise for predicates and objects.
    pub fn all_subjects(&self) -> impl Iterator<Item = Term> + use<'_> {
        self.leading_terms(0)
    }

    pub fn all_predicates(&self) -> impl Iterator<Item = Term> + use<'_> {
        self.leading_terms(1)
    }

    pub fn all_objects(&self) -> impl Iterator<Item = Term> + use<'_> {
        self.leading_terms(2)
    }

    /// The `rdf:first` triple of each cell of the list at `head`; `None` if the list forks, breaks off or loops.
    pub fn list_cells(&self, head: Term) -> Option<Vec<Triple>> {
        let only = |cell, predicate| {
            let mut values = self.objects(cell, predicate);
            values.next().filter(|_| values.next().is_none())
        };
        let mut cells = Vec::new();
        let mut seen = FxHashSet::default();
        let mut cell = head;
        while cell != rdf::NIL {
            if !seen.insert(cell) {
                return None;
            }
            cells.push(Triple::new(cell, rdf::FIRST, only(cell, rdf::FIRST)?));
            cell = only(cell, rdf::REST)?;
        }
        Some(cells)
    }

    /// The items of the well-formed list at `head`.
    pub fn list(&self, head: Term) -> Option<Vec<Term>> {
        Some(
            self.list_cells(head)?
                .into_iter()
                .map(|cell| cell.object)
                .collect(),
        )
    }

    fn leading_terms(&self, turns: usize) -> impl Iterator<Item = Term> + use<'_> {
        let first_from = move |low: Key| {
            self.indexes[turns]
                .range(low, [Term::MAX; 3])
                .next()
                .map(|key| key[0])
        };
        std::iter::successors(first_from([Term::MIN; 3]), move |&term| {
            first_from([term, Term::MAX, Term::MAX])
        })
    }
}

#[inline]
fn rotated<T: Copy>([a, b, c]: [T; 3], turns: usize) -> [T; 3] {
    match turns {
        0 => [a, b, c],
        1 => [b, c, a],
        _ => [c, a, b],
    }
}

impl Extend<Triple> for Graph {
    fn extend<I: IntoIterator<Item = Triple>>(&mut self, triples: I) {
        let mut keys: Vec<Key> = triples.into_iter().map(Triple::terms).collect();
        // Sorting anew is faster for a large batch, but ends all sharing with clones.
        if keys.len() <= self.len / 2 {
            for [subject, predicate, object] in keys {
                self.insert(Triple {
                    subject,
                    predicate,
                    object,
                });
            }
            return;
        }
        keys.extend(self.iter().map(Triple::terms));
        for index in &mut self.indexes {
            keys.sort_unstable_by_key(|[a, b, c]| {
                (u64::from(a.id()) << 32 | u64::from(b.id()), c.id())
            });
            keys.dedup();
            *index = SortedSet::from_sorted(&keys);
            keys.iter_mut().for_each(|key| *key = rotated(*key, 1));
        }
        self.len = keys.len();
    }
}

impl FromIterator<Triple> for Graph {
    fn from_iter<I: IntoIterator<Item = Triple>>(triples: I) -> Self {
        let mut graph = Graph::default();
        graph.extend(triples);
        graph
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::TermKind;

    #[test]
    fn behaves_as_a_set_and_leaves_its_clones_alone() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut triple = || {
            let [subject, predicate, object] =
                [60, 30, 60].map(|n| Term::new(TermKind::Iri, random.u32(..n)));
            Triple {
                subject,
                predicate,
                object,
            }
        };
        let mut expected: BTreeSet<Triple> = (0..500).map(|_| triple()).collect();
        let mut graph: Graph = expected.iter().copied().collect();
        let snapshot = graph.clone();
        let at_first = expected.clone();
        for _ in 0..50_000 {
            let added = triple();
            let removed = triple();
            assert_eq!(graph.insert(added), expected.insert(added));
            assert_eq!(graph.remove(removed), expected.remove(&removed));
        }
        assert_eq!(snapshot.iter().collect::<BTreeSet<_>>(), at_first);
        assert_eq!(graph.len(), expected.len());
        let Change { added, removed } = graph.changes_since(&snapshot);
        assert!(
            added.iter().eq(expected.difference(&at_first))
                && removed.iter().eq(at_first.difference(&expected))
        );
        assert_eq!(graph.all_predicates().count(), 30);
        let probe = *expected.last().unwrap();
        for mask in 0..8 {
            let given: [_; 3] =
                std::array::from_fn(|i| (mask >> i & 1 == 1).then_some(probe.terms()[i]));
            let fits = |triple: &&Triple| {
                (0..3).all(|i| given[i].is_none_or(|term| term == triple.terms()[i]))
            };
            let found: BTreeSet<_> = graph.matching(given[0], given[1], given[2]).collect();
            assert_eq!(found, expected.iter().filter(fits).copied().collect());
        }
        assert!(expected.iter().all(|&triple| graph.remove(triple)));
        assert_eq!(graph.iter().next(), None);
    }
}
