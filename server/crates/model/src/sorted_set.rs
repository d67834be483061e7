use std::sync::Arc;

const LEAF_KEYS: usize = 256;
const BRANCH_LEAVES: usize = 128;

/// A sorted set in three levels. A clone shares everything, and a change copies only the path to its leaf.
#[derive(Clone)]
pub struct SortedSet<Key> {
    root: Arc<Vec<Child<Key, Branch<Key>>>>,
}

impl<Key> Default for SortedSet<Key> {
    fn default() -> Self {
        Self {
            root: Arc::default(),
        }
    }
}

type Branch<Key> = Vec<Child<Key, Vec<Key>>>;

/// A node that is never empty, with a key no greater than its first and greater than all before it.
#[derive(Clone)]
struct Child<Key, T> {
    floor: Key,
    node: Arc<T>,
}

fn place<Key: Ord, T>(children: &[Child<Key, T>], key: &Key) -> usize {
    children
        .partition_point(|child| child.floor <= *key)
        .saturating_sub(1)
}

fn is_among<Key: Ord, T>(child: &Child<Key, T>, others: &[Child<Key, T>]) -> bool {
    others
        .get(place(others, &child.floor))
        .is_some_and(|other| Arc::ptr_eq(&other.node, &child.node))
}

impl<Key: Copy + Ord> SortedSet<Key> {
    /// `keys` must be sorted and distinct.
    pub fn from_sorted(keys: &[Key]) -> Self {
        let leaf = |keys: &[Key]| Child {
            floor: keys[0],
            node: Arc::new(keys.to_vec()),
        };
        let branch = |keys: &[Key]| Child {
            floor: keys[0],
            node: Arc::new(keys.chunks(LEAF_KEYS).map(leaf).collect()),
        };
        Self {
            root: Arc::new(keys.chunks(LEAF_KEYS * BRANCH_LEAVES).map(branch).collect()),
        }
    }

    pub fn contains(&self, key: &Key) -> bool {
        let Some(branch) = self.root.get(place(&self.root, key)) else {
            return false;
        };
        branch.node[place(&branch.node, key)]
            .node
            .binary_search(key)
            .is_ok()
    }

    /// `key` must be absent.
    pub fn insert(&mut self, key: Key) {
        if self.root.is_empty() {
            *self = Self::from_sorted(&[key]);
            return;
        }
        let root = Arc::make_mut(&mut self.root);
        let (branch_index, branch) = descend(root, &key);
        let (leaf_index, leaf) = descend(branch, &key);
        let index = leaf.partition_point(|other| *other < key);
        if leaf.len() == leaf.capacity() {
            // Doubling would leave most leaves half empty.
            leaf.reserve_exact(32);
        }
        leaf.insert(index, key);
        if leaf.len() > LEAF_KEYS {
            let upper = leaf.split_off(LEAF_KEYS / 2);
            leaf.shrink_to_fit();
            branch.insert(
                leaf_index + 1,
                Child {
                    floor: upper[0],
                    node: Arc::new(upper),
                },
            );
        }
        if branch.len() > BRANCH_LEAVES {
            let upper = branch.split_off(BRANCH_LEAVES / 2);
            root.insert(
                branch_index + 1,
                Child {
                    floor: upper[0].floor,
                    node: Arc::new(upper),
                },
            );
        }
    }

    /// `key` must be present.
    pub fn remove(&mut self, key: &Key) {
        let root = Arc::make_mut(&mut self.root);
        let (branch_index, branch) = descend(root, key);
        let (leaf_index, leaf) = descend(branch, key);
        leaf.remove(leaf.partition_point(|other| other < key));
        if leaf.is_empty() {
            branch.remove(leaf_index);
        }
        if branch.is_empty() {
            root.remove(branch_index);
        }
    }

    /// The keys that `other` lacks. What the two share since a clone is not visited.
    pub fn without(&self, other: &Self) -> Vec<Key> {
        let mut keys = Vec::new();
        for branch in self
            .root
            .iter()
            .filter(|branch| !is_among(branch, &other.root))
        {
            for leaf in branch.node.iter() {
                let first = leaf.node[0];
                let last = leaf.node[leaf.node.len() - 1];
                if !other
                    .root
                    .get(place(&other.root, &first))
                    .is_some_and(|theirs| is_among(leaf, &theirs.node))
                {
                    let mut theirs = other.range(first, last).peekable();
                    keys.extend(leaf.node.iter().filter(|&key| {
                        while theirs.next_if(|their| their < key).is_some() {}
                        theirs.peek() != Some(key)
                    }));
                }
            }
        }
        keys
    }

    /// The keys from `low` to `high`, both included.
    pub fn range(&self, low: Key, high: Key) -> impl Iterator<Item = Key> + Clone + use<'_, Key> {
        let mut branches = self.root[place(&self.root, &low)..].iter();
        let mut leaves = branches
            .next()
            .map_or(&[][..], |branch| &branch.node[place(&branch.node, &low)..])
            .iter();
        let keys = leaves.next().map_or(&[][..], |leaf| {
            &leaf.node[leaf.node.partition_point(|key| *key < low)..]
        });
        Range {
            branches,
            leaves,
            keys: keys.iter(),
            high,
        }
    }
}

fn descend<'a, Key: Copy + Ord, T: Clone>(
    children: &'a mut [Child<Key, T>],
    key: &Key,
) -> (usize, &'a mut T) {
    let index = place(children, key);
    let child = &mut children[index];
    child.floor = child.floor.min(*key);
    (index, Arc::make_mut(&mut child.node))
}

#[derive(Clone)]
struct Range<'a, Key> {
    branches: std::slice::Iter<'a, Child<Key, Branch<Key>>>,
    leaves: std::slice::Iter<'a, Child<Key, Vec<Key>>>,
    keys: std::slice::Iter<'a, Key>,
    high: Key,
}

impl<Key: Copy + Ord> Iterator for Range<'_, Key> {
    type Item = Key;

    #[inline]
    fn next(&mut self) -> Option<Key> {
        loop {
            if let Some(key) = self.keys.next() {
                return (*key <= self.high).then_some(*key);
            }
            match self.leaves.next() {
                Some(leaf) => self.keys = leaf.node.iter(),
                None => self.leaves = self.branches.next()?.node.iter(),
            }
        }
    }
}
