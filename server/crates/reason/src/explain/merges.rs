//! The merges that made the names of an individual equal. They form a tree, which is walked once for a proof.

use rdf_lsp_model::Term;
use rdf_lsp_model::checkpoint;
use rustc_hash::FxHashMap;

use crate::concept::Concept;
use crate::fact::{Fact, Inference};
use crate::store::State;

/// How many names are tried as the one that is stated to be in a class. More would only give longer proofs.
const MOST_NAMES: usize = 16;

#[derive(Default)]
pub struct Merges(FxHashMap<Term, Place>);

#[derive(Clone, Copy)]
struct Place {
    parent: Term,
    depth: usize,
}

impl Merges {
    /// The names from one to the other, each merged with the next; `None` if the two are not equal.
    pub fn path(&mut self, state: &State, left: Term, right: Term) -> Option<Vec<Term>> {
        if state.individuals().representative(left) != state.individuals().representative(right) {
            return None;
        }
        self.walk_from(state, left);
        let mut from_left = vec![left];
        let mut from_right = vec![right];
        while from_left.last() != from_right.last() {
            let near = self.0.get(from_left.last()?)?;
            let far = self.0.get(from_right.last()?)?;
            if near.depth >= far.depth {
                from_left.push(near.parent);
            } else {
                from_right.push(far.parent);
            }
        }
        from_left.extend(from_right.into_iter().rev().skip(1));
        Some(from_left)
    }

    /// Of the links that restate another name's type, keeps those of the nearest names. `links` is sorted by class.
    pub fn keep_nearest(
        &mut self,
        state: &State,
        term: Term,
        links: &mut Vec<(Concept, Inference)>,
    ) {
        if links.len() <= MOST_NAMES {
            return;
        }
        self.walk_from(state, term);
        let depth = |inference: &Inference| match inference.premises[..] {
            [Fact::Stated(_), Fact::Same(_, name)] if name != term => {
                self.0.get(&name).map(|place| place.depth)
            }
            _ => None,
        };
        links.sort_by_cached_key(|(class, inference)| (*class, depth(inference)));
        let mut counts: FxHashMap<Concept, usize> = FxHashMap::default();
        links.retain(|(class, inference)| {
            if depth(inference).is_none() {
                return true;
            }
            let count = counts.entry(*class).or_default();
            *count += 1;
            *count <= MOST_NAMES
        });
    }

    fn walk_from(&mut self, state: &State, root: Term) {
        if self.0.contains_key(&root) {
            return;
        }
        let mut pending = vec![(
            root,
            Place {
                parent: root,
                depth: 0,
            },
        )];
        while let Some((name, place)) = pending.pop() {
            checkpoint();
            self.0.insert(name, place);
            let others = state
                .individuals()
                .equality()
                .links(name)
                .filter(|other| !self.0.contains_key(other));
            pending.extend(others.map(|other| {
                (
                    other,
                    Place {
                        parent: name,
                        depth: place.depth + 1,
                    },
                )
            }));
        }
    }
}
