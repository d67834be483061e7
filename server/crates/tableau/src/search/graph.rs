//! The completion graph. Every change goes on a trail, so that a choice can be taken back.

use rdf_lsp_model::Term;
use rustc_hash::FxHashMap;

use super::dependencies::Choices;
use crate::program::{Atom, Meaning, Program};
use crate::theory::Role;

pub(crate) type NodeId = usize;

#[derive(Default)]
pub(super) struct Node {
    pub label: FxHashMap<Atom, Choices>,
    /// The sum of the hashes of its atoms, by which blocking compares labels.
    pub label_hash: u64,
    /// The atoms of the label that restrict its neighbours.
    pub restrictions: Vec<Atom>,
    /// In both directions. The other end may be gone.
    pub edges: Vec<Edge>,
    pub memberships: Vec<Membership>,
    /// `None` for a root, which is never blocked.
    pub parent: Option<NodeId>,
    pub is_data: bool,
    pub fate: Fate,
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

enum Change {
    Node,
    Atom(NodeId, Atom),
    Edge(NodeId),
    Membership(NodeId),
    Fate(NodeId),
    Parent(NodeId, NodeId),
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// The node that each individual began as.
    pub individuals: FxHashMap<Term, NodeId>,
    trail: Vec<Change>,
}

impl std::ops::Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node]
    }
}

impl Graph {
    pub fn moment(&self) -> usize {
        self.trail.len()
    }

    pub fn is_alive(&self, node: NodeId) -> bool {
        self[node].fate == Fate::Alive
    }

    /// The edges of `node` whose other end is still there.
    pub fn edges(&self, node: NodeId) -> impl Iterator<Item = Edge> {
        self[node]
            .edges
            .iter()
            .copied()
            .filter(|edge| self.is_alive(edge.to))
    }

    pub fn add_node(&mut self, parent: Option<NodeId>, is_data: bool) -> NodeId {
        self.nodes.push(Node {
            parent,
            is_data,
            ..Node::default()
        });
        self.trail.push(Change::Node);
        self.nodes.len() - 1
    }

    /// False if the node has it already.
    pub fn add_atom(
        &mut self,
        program: &Program,
        id: NodeId,
        atom: Atom,
        choices: Choices,
    ) -> bool {
        let node = &mut self.nodes[id];
        let std::collections::hash_map::Entry::Vacant(place) = node.label.entry(atom) else {
            return false;
        };
        place.insert(choices);
        node.label_hash = node.label_hash.wrapping_add(hash(atom.index()));
        if matches!(
            program.meaning(atom),
            Meaning::All(..) | Meaning::Min(..) | Meaning::Max(..)
        ) {
            node.restrictions.push(atom);
        }
        self.trail.push(Change::Atom(id, atom));
        true
    }

    pub fn add_edge(&mut self, from: NodeId, edge: Edge) {
        self.nodes[from].edges.push(edge);
        self.trail.push(Change::Edge(from));
    }

    pub fn add_membership(&mut self, node: NodeId, membership: Membership) {
        self.nodes[node].memberships.push(membership);
        self.trail.push(Change::Membership(node));
    }

    pub fn end(&mut self, node: NodeId, fate: Fate) {
        self.nodes[node].fate = fate;
        self.trail.push(Change::Fate(node));
    }

    pub fn make_root(&mut self, node: NodeId) {
        if let Some(parent) = self.nodes[node].parent.take() {
            self.trail.push(Change::Parent(node, parent));
        }
    }

    pub fn go_back_to(&mut self, moment: usize) {
        for change in self.trail.drain(moment..).rev() {
            match change {
                Change::Node => _ = self.nodes.pop(),
                Change::Atom(id, atom) => {
                    let node = &mut self.nodes[id];
                    node.label.remove(&atom);
                    node.label_hash = node.label_hash.wrapping_sub(hash(atom.index()));
                    node.restrictions.pop_if(|last| *last == atom);
                }
                Change::Edge(node) => _ = self.nodes[node].edges.pop(),
                Change::Membership(node) => _ = self.nodes[node].memberships.pop(),
                Change::Fate(node) => self.nodes[node].fate = Fate::Alive,
                Change::Parent(node, parent) => self.nodes[node].parent = Some(parent),
            }
        }
    }
}

/// The finaliser of SplitMix64, so that sums of small numbers do not collide.
pub(super) fn hash(number: usize) -> u64 {
    let mut bits = (number as u64).wrapping_add(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}
