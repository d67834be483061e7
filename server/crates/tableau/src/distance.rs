//! How far each axiom is from a claim, by the names that they share.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rdf_lsp_model::Term;
use rdf_lsp_owl::Expression;
use rustc_hash::FxHashMap;

/// The `premises`, each once. A way through an axiom is as long as that has names, so a large one is no short cut.
pub(crate) fn furthest_first(
    axioms: &[&Expression],
    premises: &[usize],
    claim: &Expression,
) -> Vec<usize> {
    let names = |axiom| Expression::descendants(axiom).filter_map(Expression::term);
    let mut premises = premises.to_vec();
    premises.sort_unstable();
    premises.dedup();
    let mut users = FxHashMap::<Term, Vec<(usize, usize)>>::default();
    for &index in &premises {
        let length = names(axioms[index]).count();
        for name in names(axioms[index]) {
            users.entry(name).or_default().push((index, length));
        }
    }
    let mut distances = FxHashMap::default();
    let mut pending: BinaryHeap<_> = names(claim).map(|name| Reverse((0, name))).collect();
    while let Some(Reverse((start, name))) = pending.pop() {
        for (index, length) in users.remove(&name).unwrap_or_default() {
            distances.entry(index).or_insert_with(|| {
                pending.extend(names(axioms[index]).map(|it| Reverse((start + length, it))));
                start + length
            });
        }
    }
    premises.sort_by_key(|index| Reverse(distances.get(index).copied().unwrap_or(usize::MAX)));
    premises
}
