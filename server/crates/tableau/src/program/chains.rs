//! Spells a universal over a role that chains imply as the automaton of that role, with an atom for each state.

use super::{Atom, Compiler, Meaning};
use crate::theory::Role;

/// An automaton may be exponentially large. Past this many atoms, chains are left out.
const MOST_ATOMS: usize = 400_000;

impl Compiler {
    /// An atom that gives `filler` to all values of `role`, those by chains too.
    pub(super) fn universal(&mut self, role: Role, filler: Atom) -> Atom {
        if let Some(&known) = self.universals.get(&(role, filler)) {
            return known;
        }
        rdf_lsp_model::checkpoint();
        let roles = &self.program.roles;
        let is_equivalent = |other: Role| roles.implies(other, role) && roles.implies(role, other);
        let mut own = Vec::new();
        let mut below = Vec::new();
        for (chain, implied) in roles.chains.iter().filter(|it| roles.implies(it.1, role)) {
            if is_equivalent(*implied) {
                own.push((
                    chain.clone(),
                    is_equivalent(chain[0]),
                    is_equivalent(chain[chain.len() - 1]),
                ));
            } else if !below.contains(implied) {
                below.push(*implied);
            }
        }
        let has_chains = !own.is_empty() || !below.is_empty();
        if has_chains
            && (self.unfolding.iter().any(|&it| is_equivalent(it))
                || self.program.meanings.len() > MOST_ATOMS)
        {
            self.mark_chains_irregular(role);
            return self.new_atom(Meaning::All(role, filler));
        }

        let mut end = filler;
        if own.iter().any(|&(_, starts_with_role, _)| starts_with_role) {
            end = self.new_atom(Meaning::Auxiliary);
            self.define(&[end], &[filler]);
        }
        let start = self.new_atom(Meaning::All(role, end));
        self.universals.insert((role, filler), start);
        self.unfolding.push(role);
        for (chain, starts_with_role, ends_with_role) in own {
            let (from, steps, to) = match (starts_with_role, ends_with_role) {
                (true, true) if chain.len() == 2 => (end, &chain[..0], start),
                (true, _) => (end, &chain[1..], end),
                (_, true) => (start, &chain[..chain.len() - 1], start),
                _ => (start, &chain[..], end),
            };
            let next = self.along(steps, to);
            self.define(&[from], &[next]);
        }
        for narrow in below {
            let next = self.universal(narrow, end);
            self.define(&[start], &[next]);
        }
        self.unfolding.pop();
        start
    }

    /// Names the chains that imply `role` itself, or else the axiom that needed them.
    fn mark_chains_irregular(&mut self, role: Role) {
        let program = &mut self.program;
        let chains = program
            .roles
            .chains
            .iter()
            .filter(|it| it.1 == role || it.1 == role.inverse());
        let steps: Vec<&Vec<Role>> = chains.map(|(steps, _)| steps).collect();
        let axioms = program
            .background
            .iter()
            .filter(|it| steps.contains(&&it.conditions));
        program.irregular.extend(axioms.map(|it| it.source));
        if steps.is_empty() {
            program.irregular.insert(self.source);
        }
    }

    /// An atom that gives `filler` to the ends of all paths of these steps.
    pub(super) fn along(&mut self, steps: &[Role], filler: Atom) -> Atom {
        let mut atom = filler;
        for &step in steps.iter().rev() {
            atom = self.universal(step, atom);
        }
        atom
    }
}
