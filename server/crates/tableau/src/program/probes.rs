//! One property is under another if a marked value of the first is sure to be a value of the second.
//!
//! Each role has an atom for the nodes that have the marked one as a value. A chain is followed back from its last step,
//! and only once that step has been found, since the automata of all roles together can be very large.

use super::{Compiler, Fact, Meaning, Name, Probe};
use crate::theory::{Property, Role};

impl Compiler {
    /// To be called last.
    pub(super) fn add_probes(&mut self) {
        let irregular = self.program.irregular.clone();
        let roles_of_edges = self.roles_of_edges();
        let properties: Vec<(Property, Role)> = self.program.roles.properties().collect();
        let mut reaches_mark = Vec::new();
        for &(property, _) in &properties {
            let meaning = if property.is_classified() {
                Meaning::Property(property)
            } else {
                Meaning::Auxiliary
            };
            reaches_mark.extend([meaning, Meaning::Auxiliary].map(|it| self.new_atom(it)));
        }

        let mut tells_sources = Vec::new();
        for role in self.program.roles.all() {
            let atom = reaches_mark[role.index()];
            tells_sources.push(self.new_atom(Meaning::All(role.inverse(), atom)));
            for wide in self.program.roles.parents(role).to_vec() {
                self.define(&[atom], &[reaches_mark[wide.index()]]);
            }
        }
        for (mut chain, implied) in self.program.roles.chains.clone() {
            let last = chain.pop().expect("a chain has steps");
            let backwards: Vec<Role> = chain.iter().rev().map(|step| step.inverse()).collect();
            let tells_start = self.along(&backwards, reaches_mark[implied.index()]);
            self.define(&[reaches_mark[last.index()]], &[tells_start]);
        }

        let mark = self.new_atom(Meaning::Auxiliary);
        for role in roles_of_edges {
            self.define(&[mark], &[tells_sources[role.index()]]);
        }
        for (property, role) in properties {
            let own_mark = self.new_atom(Meaning::Auxiliary);
            let own_edge = [role, role.inverse()].map(|it| tells_sources[it.index()]);
            for atom in own_edge.into_iter().chain([mark]) {
                self.define(&[own_mark], &[atom]);
            }
            let name = Name {
                atom: reaches_mark[role.index()],
                complement: self.new_atom(Meaning::Auxiliary),
            };
            self.define(&[name.atom, name.complement], &[]);
            let start = self.new_atom(Meaning::Min(1, role, own_mark));
            self.program
                .properties
                .insert(property, Probe { start, name });
        }
        // The answer must not depend on whether there are probes.
        self.program.irregular = irregular;
    }

    /// The roles, in both directions, that the axioms can put on an edge.
    fn roles_of_edges(&self) -> Vec<Role> {
        let mut roles = Vec::new();
        for meaning in &self.program.meanings {
            if let Meaning::Min(_, role, _) | Meaning::HasSelf(role) = *meaning {
                roles.extend([role, role.inverse()]);
            }
        }
        for (fact, _) in &self.program.facts {
            if let Fact::Related(role, ..) = *fact {
                roles.extend([role, role.inverse()]);
            }
        }
        roles.sort_unstable();
        roles.dedup();
        roles
    }
}
