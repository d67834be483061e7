//! The completion graph. A node only grows, so a choice is taken back by cutting its lists to their earlier lengths.

use rdf_lsp_model::Term;
use rustc_hash::FxHashMap;

use super::choices::Disjunction;
use super::dependencies::Choices;
use crate::program::Atom;
use crate::theory::Role;

pub(crate) type NodeId = usize;

#[derive(Default)]
pub(super) struct Node {
    pub label: FxHashMap<Atom, Choices>,
    /// The label in the order in which it grew.
    pub atoms: Vec<Atom>,
    /// The places in `atoms` of those that came from outside its tree.
    pub given: Vec<usize>,
    /// How many atoms it had when its tree first made a choice or was joined to another.
    pub entangled_at: Option<usize>,
    /// The sum of the hashes of its atoms, by which blocking compares labels.
    pub label_hash: u64,
    /// The atoms of the label that restrict its neighbours, by kind.
    pub universals: Vec<(Role, Atom)>,
    pub upper_bounds: Vec<Atom>,
    pub lower_bounds: Queue<Atom>,
    pub disjunctions: Queue<Disjunction>,
    /// The atoms that it is to have if it can.
    pub wishes: Queue<Atom>,
    /// In both directions. The other end may be gone.
    pub edges: Vec<Edge>,
    pub memberships: Vec<Membership>,
    /// `None` for a root, which is never blocked.
    pub parent: Option<NodeId>,
    pub is_data: bool,
    pub fate: Fate,
    /// The period in which it was last put on the trail.
    saved_in: u64,
}

/// Work that is done in the order in which it came up.
pub(super) struct Queue<T> {
    pub items: Vec<T>,
    taken: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub role: Role,
    pub to: NodeId,
    pub choices: Choices,
}

/// Nodes at different places of one group are different.
#[derive(Clone, Copy)]
pub(super) struct Membership {
    pub group: usize,
    pub place: usize,
    pub choices: Choices,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Fate {
    #[default]
    Alive,
    Merged(NodeId, Choices),
    /// It was below a node that has been merged.
    Pruned,
}

/// How far a node had grown.
#[derive(Default)]
struct Extent {
    atoms: usize,
    given: usize,
    entangled_at: Option<usize>,
    label_hash: u64,
    universals: usize,
    upper_bounds: usize,
    lower_bounds: (usize, usize),
    disjunctions: (usize, usize),
    wishes: (usize, usize),
    edges: usize,
    memberships: usize,
    parent: Option<NodeId>,
    fate: Fate,
}

/// A state that the graph can go back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    pub nodes: usize,
    trail: usize,
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// The node that each individual began as.
    pub individuals: FxHashMap<Term, NodeId>,
    trail: Vec<(NodeId, Extent)>,
    /// Counts the moments. A node is saved once between two of them.
    period: u64,
    /// Nodes that were taken back, kept for their memory.
    spare: Vec<Node>,
}

impl std::ops::Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node]
    }
}

impl Graph {
    pub fn moment(&mut self) -> Moment {
        self.period += 1;
        Moment {
            nodes: self.nodes.len(),
            trail: self.trail.len(),
        }
    }

    pub fn go_back_to(&mut self, moment: Moment) {
        self.period += 1;
        for (id, extent) in self.trail.drain(moment.trail..).rev() {
            if id < moment.nodes {
                self.nodes[id].shrink_to(extent);
            }
        }
        for mut node in self.nodes.drain(moment.nodes..).rev() {
            node.label.clear();
            node.atoms.clear();
            node.shrink_to(Extent::default());
            self.spare.push(node);
        }
    }

    /// The nodes of `moment` that may have changed since. One may come twice.
    pub fn changed_since(&self, moment: Moment) -> impl Iterator<Item = NodeId> {
        let saved = self.trail[moment.trail..].iter().map(|&(id, _)| id);
        saved.filter(move |&id| id < moment.nodes)
    }

    pub fn is_alive(&self, node: NodeId) -> bool {
        self[node].fate == Fate::Alive
    }

    /// The edges of `node` whose other end is still there.
    pub fn edges(&self, node: NodeId) -> impl Iterator<Item = Edge> {
        let edges = self[node].edges.iter().copied();
        edges.filter(|edge| self.is_alive(edge.to))
    }

    pub fn add_node(&mut self, parent: Option<NodeId>, is_data: bool) -> NodeId {
        let node = Node {
            parent,
            is_data,
            saved_in: self.period,
            ..self.spare.pop().unwrap_or_default()
        };
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// False if the node has it already.
    pub fn add_atom(&mut self, id: NodeId, atom: Atom, choices: Choices) -> bool {
        if self[id].has(atom) {
            return false;
        }
        let node = self.change(id);
        node.label.insert(atom, choices);
        node.atoms.push(atom);
        node.label_hash = node.label_hash.wrapping_add(hash(atom.index()));
        true
    }

    /// The caller may add to the node's lists, take from its queues, and set its parent and its fate.
    pub fn change(&mut self, id: NodeId) -> &mut Node {
        let node = &mut self.nodes[id];
        if node.saved_in != self.period {
            node.saved_in = self.period;
            self.trail.push((id, node.extent()));
        }
        node
    }
}

impl Node {
    pub fn has(&self, atom: Atom) -> bool {
        self.label.contains_key(&atom)
    }

    pub fn has_work(&self) -> bool {
        let is_done =
            self.lower_bounds.is_done() && self.disjunctions.is_done() && self.wishes.is_done();
        self.fate == Fate::Alive && !is_done
    }

    fn extent(&self) -> Extent {
        Extent {
            atoms: self.atoms.len(),
            given: self.given.len(),
            entangled_at: self.entangled_at,
            label_hash: self.label_hash,
            universals: self.universals.len(),
            upper_bounds: self.upper_bounds.len(),
            lower_bounds: self.lower_bounds.extent(),
            disjunctions: self.disjunctions.extent(),
            wishes: self.wishes.extent(),
            edges: self.edges.len(),
            memberships: self.memberships.len(),
            parent: self.parent,
            fate: self.fate,
        }
    }

    fn shrink_to(&mut self, extent: Extent) {
        for atom in self.atoms.drain(extent.atoms..) {
            self.label.remove(&atom);
        }
        self.given.truncate(extent.given);
        self.entangled_at = extent.entangled_at;
        self.label_hash = extent.label_hash;
        self.universals.truncate(extent.universals);
        self.upper_bounds.truncate(extent.upper_bounds);
        self.lower_bounds.shrink_to(extent.lower_bounds);
        self.disjunctions.shrink_to(extent.disjunctions);
        self.wishes.shrink_to(extent.wishes);
        self.edges.truncate(extent.edges);
        self.memberships.truncate(extent.memberships);
        self.parent = extent.parent;
        self.fate = extent.fate;
    }
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            taken: 0,
        }
    }
}

impl<T: Copy> Queue<T> {
    pub fn is_done(&self) -> bool {
        self.taken == self.items.len()
    }

    pub fn take(&mut self) -> Option<T> {
        let item = *self.items.get(self.taken)?;
        self.taken += 1;
        Some(item)
    }

    /// All items are to be taken again.
    pub fn rewind(&mut self) {
        self.taken = 0;
    }

    fn extent(&self) -> (usize, usize) {
        (self.items.len(), self.taken)
    }

    fn shrink_to(&mut self, (len, taken): (usize, usize)) {
        self.items.truncate(len);
        self.taken = taken;
    }
}

/// The finaliser of SplitMix64, so that sums of small numbers do not collide.
pub(super) fn hash(number: usize) -> u64 {
    let mut bits = (number as u64).wrapping_add(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}
