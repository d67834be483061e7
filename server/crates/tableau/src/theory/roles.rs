//! Properties and their inverses, with the axioms between them.

use rdf_lsp_model::Term;
use rustc_hash::FxHashMap;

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
}

#[derive(Default)]
pub(crate) struct Roles {
    /// A name may be an object property and a data property.
    ids: FxHashMap<(Term, bool), Role>,
    is_data: Vec<bool>,
    parents: Vec<Vec<Role>>,
    /// Each role and all above it, sorted. [`Self::close`] fills it.
    ancestors: Vec<Vec<Role>>,
    /// Each with the role that it implies, in both directions. Transitivity is a chain too.
    pub chains: Vec<(Vec<Role>, Role)>,
    /// In both orders and both directions.
    pub disjoint: Vec<(Role, Role)>,
}

impl Roles {
    pub fn named(&mut self, property: Term, is_data: bool) -> Role {
        let next = Role(self.parents.len() as u32);
        let role = *self.ids.entry((property, is_data)).or_insert(next);
        if role == next {
            self.parents.extend([Vec::new(), Vec::new()]);
            self.is_data.extend([is_data; 2]);
        }
        role
    }

    pub fn find(&self, property: Term, is_data: bool) -> Option<Role> {
        self.ids.get(&(property, is_data)).copied()
    }

    pub fn all(&self) -> impl Iterator<Item = Role> + use<> {
        (0..self.parents.len() as u32).map(Role)
    }

    pub fn is_data(&self, role: Role) -> bool {
        self.is_data[role.index()]
    }

    pub fn include(&mut self, narrow: Role, wide: Role) {
        self.parents[narrow.index()].push(wide);
        self.parents[narrow.inverse().index()].push(wide.inverse());
    }

    pub fn add_chain(&mut self, chain: Vec<Role>, implied: Role) {
        let backwards = chain.iter().rev().map(|step| step.inverse()).collect();
        self.chains.push((chain, implied));
        self.chains.push((backwards, implied.inverse()));
    }

    pub fn separate(&mut self, left: Role, right: Role) {
        for (a, b) in [(left, right), (right, left)] {
            self.disjoint.extend([(a, b), (a.inverse(), b.inverse())]);
        }
    }

    pub fn close(&mut self) {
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
            self.ancestors.push(reached);
        }
    }

    pub fn ancestors(&self, role: Role) -> &[Role] {
        &self.ancestors[role.index()]
    }

    pub fn implies(&self, narrow: Role, wide: Role) -> bool {
        narrow == wide || self.ancestors(narrow).binary_search(&wide).is_ok()
    }

    pub fn are_disjoint(&self, left: Role, right: Role) -> bool {
        self.disjoint
            .iter()
            .any(|&(a, b)| self.implies(left, a) && self.implies(right, b))
    }

    /// Whether no chain implies it.
    pub fn is_simple(&self, role: Role) -> bool {
        !self
            .chains
            .iter()
            .any(|&(_, implied)| self.implies(implied, role))
    }
}
