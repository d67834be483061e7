//! Properties and their inverses, with the axioms between them.

use indexmap::IndexSet;
use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::owl;
use rustc_hash::FxBuildHasher;

/// One name may be an object property and a data property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Property {
    pub name: Term,
    pub is_data: bool,
}

impl Property {
    pub(crate) fn bottom(is_data: bool) -> Self {
        let name = if is_data {
            owl::BOTTOM_DATA_PROPERTY
        } else {
            owl::BOTTOM_OBJECT_PROPERTY
        };
        Self { name, is_data }
    }

    /// The places of the top and the bottom properties are known.
    pub(crate) fn is_classified(self) -> bool {
        !matches!(self.name, owl::TOP_OBJECT_PROPERTY | owl::TOP_DATA_PROPERTY)
            && self != Self::bottom(self.is_data)
    }
}

/// Twice the property's index, and one more for its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Role(u32);

impl Role {
    pub fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    fn bit(self) -> u128 {
        1 << (self.0 % u128::BITS)
    }
}

#[derive(Default)]
pub(crate) struct Roles {
    properties: IndexSet<Property, FxBuildHasher>,
    parents: Vec<Vec<Role>>,
    /// Each role and all above it, sorted. [`Self::close`] fills it.
    ancestors: Vec<Vec<Role>>,
    /// The bits of each role's ancestors, which rule most other roles out at once.
    ancestor_bits: Vec<u128>,
    /// For each role, those that one of its ancestors is disjoint with.
    excluded: Vec<Vec<Role>>,
    /// Each with the role that it implies, in both directions. Transitivity is a chain too.
    pub chains: Vec<(Vec<Role>, Role)>,
    /// In both orders and both directions.
    pub disjoint: Vec<(Role, Role)>,
}

impl Roles {
    pub fn named(&mut self, property: Property) -> Role {
        let (index, is_new) = self.properties.insert_full(property);
        if is_new {
            self.parents.extend([Vec::new(), Vec::new()]);
        }
        Role(2 * index as u32)
    }

    pub fn find(&self, property: Property) -> Option<Role> {
        let index = self.properties.get_index_of(&property)?;
        Some(Role(2 * index as u32))
    }

    /// `None` if no axiom needs it.
    pub fn top(&self) -> Option<Role> {
        self.find(Property {
            name: owl::TOP_OBJECT_PROPERTY,
            is_data: false,
        })
    }

    pub fn property(&self, role: Role) -> Property {
        self.properties[role.index() / 2]
    }

    /// Each with its role.
    pub fn properties(&self) -> impl Iterator<Item = (Property, Role)> {
        self.properties.iter().copied().zip(self.all().step_by(2))
    }

    pub fn all(&self) -> impl Iterator<Item = Role> + use<> {
        (0..self.parents.len() as u32).map(Role)
    }

    pub fn is_data(&self, role: Role) -> bool {
        self.property(role).is_data
    }

    pub fn include(&mut self, chain: &[Role], implied: Role) {
        if let &[narrow] = chain {
            self.parents[narrow.index()].push(implied);
            self.parents[narrow.inverse().index()].push(implied.inverse());
            return;
        }
        let backwards = chain.iter().rev().map(|step| step.inverse()).collect();
        self.chains.push((chain.to_vec(), implied));
        self.chains.push((backwards, implied.inverse()));
    }

    pub fn separate(&mut self, left: Role, right: Role) {
        for (a, b) in [(left, right), (right, left)] {
            self.disjoint.extend([(a, b), (a.inverse(), b.inverse())]);
        }
    }

    pub fn close(&mut self) {
        let mut partners = vec![Vec::new(); self.parents.len()];
        for &(role, partner) in &self.disjoint {
            partners[role.index()].push(partner);
        }
        let mut last_reached_from = vec![None; self.parents.len()];
        for role in self.all() {
            let mut reached = Vec::new();
            let mut pending = vec![role];
            while let Some(next) = pending.pop() {
                rdf_lsp_model::checkpoint();
                if last_reached_from[next.index()].replace(role) != Some(role) {
                    reached.push(next);
                    pending.extend(&self.parents[next.index()]);
                }
            }
            reached.sort_unstable();
            let excluded = reached.iter().flat_map(|it| &partners[it.index()]);
            self.excluded.push(excluded.copied().collect());
            self.ancestor_bits
                .push(reached.iter().fold(0, |bits, it| bits | it.bit()));
            self.ancestors.push(reached);
        }
    }

    pub fn parents(&self, role: Role) -> &[Role] {
        &self.parents[role.index()]
    }

    pub fn ancestors(&self, role: Role) -> &[Role] {
        &self.ancestors[role.index()]
    }

    pub fn implies(&self, narrow: Role, wide: Role) -> bool {
        self.ancestor_bits[narrow.index()] & wide.bit() != 0
            && (narrow == wide || self.ancestors(narrow).binary_search(&wide).is_ok())
    }

    pub fn is_disjoint_with_any(&self, role: Role) -> bool {
        !self.excluded[role.index()].is_empty()
    }

    pub fn are_disjoint(&self, left: Role, right: Role) -> bool {
        let mut excluded = self.excluded[left.index()].iter();
        excluded.any(|&it| self.implies(right, it))
    }

    /// Whether no chain implies it.
    pub fn is_simple(&self, role: Role) -> bool {
        !self
            .chains
            .iter()
            .any(|&(_, implied)| self.implies(implied, role))
    }
}
