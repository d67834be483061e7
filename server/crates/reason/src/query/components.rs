//! The strongly connected components of a hierarchy: its sets of equivalent classes, or of equivalent properties.
//!
//! They are found on demand, by Tarjan's algorithm from the node that is asked about. So a question costs at most what
//! lies above its node, and all questions together pay for that once. A component is numbered after all above it.

use std::hash::Hash;

use rdf_lsp_model::checkpoint;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::table::{reach, sorted};

pub struct Components<Node> {
    numbers: FxHashMap<Node, usize>,
    components: Vec<Component<Node>>,
}

struct Component<Node> {
    members: Vec<Node>,
    parents: Vec<usize>,
    /// The length of the longest path up.
    depth: usize,
    /// The next component on that path, or this one at the top.
    deepest_parent: usize,
    /// A farther one on it, spaced as in Myers's random-access stack, so that any is reached in logarithmic time.
    jump: usize,
    /// The lowest number of a component directly below.
    first_child: Option<usize>,
}

/// A node on the path of the depth-first search.
struct Visit<Node> {
    parents_left: Vec<Node>,
    /// Its place on Tarjan's stack, and the lowest place that it is known to reach.
    place: usize,
    lowest: usize,
}

impl<Node> Default for Components<Node> {
    fn default() -> Self {
        Self {
            numbers: FxHashMap::default(),
            components: Vec::new(),
        }
    }
}

impl<Node: Copy + Eq + Hash> Components<Node> {
    /// The number of the node's component. Only whole components are recorded, so it may be interrupted.
    pub fn number(&mut self, start: Node, parents_of: impl Fn(Node) -> Vec<Node>) -> usize {
        if let Some(&number) = self.numbers.get(&start) {
            return number;
        }
        let mut stack = vec![start];
        let mut places = FxHashMap::from_iter([(start, 0)]);
        let mut path = vec![Visit {
            parents_left: parents_of(start),
            place: 0,
            lowest: 0,
        }];
        while let Some(visit) = path.last_mut() {
            checkpoint();
            let Some(parent) = visit.parents_left.pop() else {
                let lowest = visit.lowest;
                if lowest == visit.place {
                    self.add(stack.split_off(lowest), &parents_of);
                }
                path.pop();
                if let Some(child) = path.last_mut() {
                    child.lowest = child.lowest.min(lowest);
                }
                continue;
            };
            if self.numbers.contains_key(&parent) {
                continue;
            }
            if let Some(&place) = places.get(&parent) {
                visit.lowest = visit.lowest.min(place);
                continue;
            }
            let place = stack.len();
            places.insert(parent, place);
            stack.push(parent);
            path.push(Visit {
                parents_left: parents_of(parent),
                place,
                lowest: place,
            });
        }
        self.numbers[&start]
    }

    pub fn members(&self, number: usize) -> &[Node] {
        &self.components[number].members
    }

    pub fn parents(&self, number: usize) -> &[usize] {
        &self.components[number].parents
    }

    /// Whether `wide` is `narrow` or lies above it.
    pub fn is_under(&self, narrow: usize, wide: usize) -> bool {
        let Component {
            depth, first_child, ..
        } = self.components[wide];
        if self.ancestor_at(narrow, depth) == wide {
            return true;
        }
        let Some(first_child) = first_child else {
            return false;
        };
        let may_lead =
            |&number: &usize| number >= first_child && self.components[number].depth > depth;
        let between = reach(Some(narrow).filter(may_lead), |it| {
            self.parents(it).iter().copied().filter(may_lead)
        });
        between
            .into_iter()
            .any(|number| self.parents(number).binary_search(&wide).is_ok())
    }

    /// Those of the components that lie above no other of them.
    pub fn lowest(&self, numbers: &[usize]) -> FxHashSet<usize> {
        if numbers.len() <= Self::FEW {
            let is_lowest = |&wide: &usize| {
                !numbers
                    .iter()
                    .any(|&it| it != wide && self.is_under(it, wide))
            };
            return numbers.iter().copied().filter(is_lowest).collect();
        }
        let mut lowest: FxHashSet<usize> = numbers.iter().copied().collect();
        for number in self.with_ancestors(numbers) {
            for parent in self.parents(number) {
                lowest.remove(parent);
            }
        }
        lowest
    }

    /// Those of the components that lie below no other of them.
    pub fn highest(&self, numbers: &[usize]) -> FxHashSet<usize> {
        if numbers.len() <= Self::FEW {
            let is_highest = |&narrow: &usize| {
                !numbers
                    .iter()
                    .any(|&it| it != narrow && self.is_under(narrow, it))
            };
            return numbers.iter().copied().filter(is_highest).collect();
        }
        let mut highest: FxHashSet<usize> = numbers.iter().copied().collect();
        let mut covered = highest.clone();
        for number in sorted(self.with_ancestors(numbers)) {
            if self
                .parents(number)
                .iter()
                .any(|parent| covered.contains(parent))
            {
                covered.insert(number);
                highest.remove(&number);
            }
        }
        highest
    }

    /// Up to this many components are compared in pairs, and more in one walk.
    const FEW: usize = 8;

    /// The components and those above them, as far up as the highest of them.
    fn with_ancestors(&self, numbers: &[usize]) -> Vec<usize> {
        let least_depth = numbers
            .iter()
            .map(|&number| self.components[number].depth)
            .min()
            .unwrap_or(0);
        let is_deep_enough = |&number: &usize| self.components[number].depth >= least_depth;
        reach(numbers.iter().copied(), |number| {
            self.parents(number).iter().copied().filter(is_deep_enough)
        })
    }

    /// The first component on the longest path up that is no deeper than `depth`.
    fn ancestor_at(&self, mut number: usize, depth: usize) -> usize {
        while self.components[number].depth > depth {
            let Component {
                deepest_parent,
                jump,
                ..
            } = self.components[number];
            number = if self.components[jump].depth >= depth {
                jump
            } else {
                deepest_parent
            };
        }
        number
    }

    fn add(&mut self, members: Vec<Node>, parents_of: impl Fn(Node) -> Vec<Node>) {
        let number = self.components.len();
        let above = members.iter().flat_map(|&member| parents_of(member));
        let parents = sorted(above.filter_map(|parent| self.numbers.get(&parent).copied()));
        let mut component = Component {
            members,
            parents,
            depth: 0,
            deepest_parent: number,
            jump: number,
            first_child: None,
        };
        if let Some(&deepest) = component
            .parents
            .iter()
            .max_by_key(|&&parent| self.components[parent].depth)
        {
            let parent = &self.components[deepest];
            let middle = &self.components[parent.jump];
            let are_even =
                parent.depth - middle.depth == middle.depth - self.components[middle.jump].depth;
            component.depth = parent.depth + 1;
            component.deepest_parent = deepest;
            component.jump = if are_even { middle.jump } else { deepest };
        }
        for &parent in &component.parents {
            self.components[parent].first_child.get_or_insert(number);
        }
        self.numbers
            .extend(component.members.iter().map(|&member| (member, number)));
        self.components.push(component);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_plain_search_on_random_graphs() {
        const NODES: usize = 40;
        for seed in 0..200 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut parents = vec![Vec::new(); NODES];
            for _ in 0..random.usize(20..90) {
                let child = random.usize(1..NODES);
                let end = if random.u8(..12) == 0 { NODES } else { child };
                parents[child].push(random.usize(child.saturating_sub(6)..end));
            }
            let above: Vec<Vec<usize>> = (0..NODES)
                .map(|node| reach([node], |it| parents[it].clone()))
                .collect();
            let is_under = |narrow: usize, wide: usize| above[narrow].contains(&wide);
            let is_strictly_under =
                |narrow, wide| is_under(narrow, wide) && !is_under(wide, narrow);
            let mut components = Components::default();
            for _ in 0..10 {
                let nodes: Vec<usize> = (0..random.usize(1..16))
                    .map(|_| random.usize(..NODES))
                    .collect();
                let numbers: Vec<usize> = nodes
                    .iter()
                    .map(|&node| components.number(node, |it| parents[it].clone()))
                    .collect();
                let lowest = components.lowest(&numbers);
                let highest = components.highest(&numbers);
                for (&node, &number) in nodes.iter().zip(&numbers) {
                    assert_eq!(
                        lowest.contains(&number),
                        !nodes.iter().any(|&it| is_strictly_under(it, node))
                    );
                    assert_eq!(
                        highest.contains(&number),
                        !nodes.iter().any(|&it| is_strictly_under(node, it))
                    );
                    for (&other, &other_number) in nodes.iter().zip(&numbers) {
                        assert_eq!(
                            components.is_under(number, other_number),
                            is_under(node, other),
                            "seed {seed}"
                        );
                    }
                }
            }
        }
    }
}
