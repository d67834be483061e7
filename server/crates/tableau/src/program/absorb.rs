//! Turns concepts into atoms and clauses.
//!
//! Each disjunct of a clause is moved to the body as far as it can be: "not C, or D" becomes "the trigger of C implies
//! D". The trigger of `some r C` is set by its C-neighbours, through a universal on the inverse of `r`.

use smallvec::smallvec;

use super::{Atom, Atoms, Compiler, Meaning};
use crate::theory::{Concept, Form, Leaf, NO_SOURCE, Operands, Role, Source};

/// Atoms that every member of a concept has.
#[derive(Clone, Default)]
pub(super) struct Trigger {
    pub atoms: Atoms,
    /// Whether only members have them all.
    pub is_exact: bool,
}

impl Compiler {
    /// Makes each node with `guard` a member of `concept`.
    pub(super) fn require(&mut self, guard: Atom, concept: Concept, source: Source) {
        let cases = match self.concepts.form(concept).clone() {
            Form::And(parts) => {
                return parts
                    .into_iter()
                    .for_each(|part| self.require(guard, part, source));
            }
            Form::Or(cases) => cases,
            // Elsewhere than at a node with such an edge, these hold anyway.
            Form::All(..) | Form::Max(..) if guard == Atom::THING => smallvec![concept],
            Form::IsNot(leaf) if !matches!(leaf, Leaf::Data(_)) => smallvec![concept],
            _ => {
                let atom = self.atom(concept);
                return self.add_clause(&[guard], &[atom], source);
            }
        };
        // Where a lazy class is known to hold, what follows from it is not to wait for a choice.
        if let Some(&lazy) = cases.iter().find(|it| self.lazy_complements.contains(it)) {
            let class = self.concepts.not(lazy);
            let body = smallvec![guard, self.atom(class)];
            let others = cases.iter().copied().filter(|&it| it != lazy).collect();
            self.absorb(body, others, source);
        }
        self.absorb(smallvec![guard], cases, source);
    }

    fn absorb(&mut self, mut body: Atoms, cases: Operands, source: Source) {
        let mut head = Operands::new();
        for case in cases {
            let negation = self.concepts.not(case);
            let trigger = self.trigger(negation);
            body.extend(trigger.atoms);
            if !trigger.is_exact {
                head.push(case);
            }
        }
        head.sort_by_key(|&case| self.harm(case));
        let head: Atoms = head.into_iter().map(|case| self.atom(case)).collect();
        self.add_clause(&body, &head, source);
    }

    /// An atom that makes its node a member of `concept`.
    pub(super) fn atom(&mut self, concept: Concept) -> Atom {
        if concept == Concept::TOP {
            return Atom::ANY;
        }
        if let Some(&known) = self.atoms.get(&concept) {
            return known;
        }
        let atom = match self.concepts.form(concept).clone() {
            Form::Is(leaf) => self.leaf(leaf),
            Form::IsNot(leaf) => {
                let meaning = match leaf {
                    Leaf::Data(leaf) => Meaning::Data {
                        leaf,
                        is_member: false,
                    },
                    Leaf::HasSelf(role) => {
                        self.check_is_simple(role);
                        Meaning::Auxiliary
                    }
                    _ => Meaning::Auxiliary,
                };
                let atom = self.new_atom(meaning);
                let positive = self.concepts.not(concept);
                let positive = self.atom(positive);
                self.define(&[atom, positive], &[]);
                atom
            }
            Form::And(_) | Form::Or(_) => {
                let atom = self.new_atom(Meaning::Auxiliary);
                self.require(atom, concept, NO_SOURCE);
                atom
            }
            Form::Min(count, role, filler) => {
                let filler = self.atom(filler);
                self.new_atom(Meaning::Min(count, role, filler))
            }
            Form::Max(count, role, filler) => self.at_most(count, role, filler),
            Form::All(role, filler) => {
                let filler = self.atom(filler);
                self.universal(role, filler)
            }
        };
        self.atoms.insert(concept, atom);
        atom
    }

    /// An atom that every member of `concept` has, and the atom that a node needs for that to hold, if any.
    pub(super) fn counted(&mut self, concept: Concept) -> (Atom, Option<Atom>) {
        let trigger = self.trigger(concept);
        if trigger.is_exact {
            return (self.conjunction(&trigger.atoms), None);
        }
        let member = self.new_atom(Meaning::Auxiliary);
        self.require(member, concept, NO_SOURCE);
        let outside = self.concepts.not(concept);
        let outside = self.atom(outside);
        let decision = self.new_atom(Meaning::Auxiliary);
        self.define(
            &[&[decision], &trigger.atoms[..]].concat(),
            &[outside, member],
        );
        (member, Some(decision))
    }

    fn leaf(&mut self, leaf: Leaf) -> Atom {
        match leaf {
            Leaf::Class(class) => self.new_atom(Meaning::Class(class)),
            Leaf::Fresh(_) => self.new_atom(Meaning::Auxiliary),
            Leaf::Nominal(individual) => self.new_atom(Meaning::Nominal(individual)),
            Leaf::Data(leaf) => self.new_atom(Meaning::Data {
                leaf,
                is_member: true,
            }),
            Leaf::HasSelf(role) => {
                let atom = self.new_atom(Meaning::HasSelf(role));
                self.loops.insert(role, atom);
                atom
            }
        }
    }

    fn at_most(&mut self, count: u32, role: Role, filler: Concept) -> Atom {
        self.check_is_simple(role);
        let (member, decision) = self.counted(filler);
        let atom = self.new_atom(Meaning::Max(count, role, member));
        if let Some(decision) = decision {
            let all_decide = self.universal(role, decision);
            self.define(&[atom], &[all_decide]);
        }
        atom
    }

    fn check_is_simple(&mut self, role: Role) {
        if !self.program.roles.is_simple(role) {
            self.program.irregular.insert(self.source);
        }
    }

    pub(super) fn trigger(&mut self, concept: Concept) -> Trigger {
        if let Some(known) = self.triggers.get(&concept) {
            return known.clone();
        }
        let trigger = match self.concepts.form(concept).clone() {
            Form::Is(Leaf::Data(_)) | Form::IsNot(_) | Form::Max(..) | Form::All(..) => {
                Trigger::default()
            }
            Form::Is(leaf) => {
                if let Leaf::HasSelf(role) = leaf {
                    self.check_is_simple(role);
                }
                Trigger {
                    atoms: Atoms::from_slice(&[self.atom(concept)]),
                    is_exact: true,
                }
            }
            Form::And(parts) => {
                let parts: Vec<Trigger> = parts.into_iter().map(|it| self.trigger(it)).collect();
                let mut atoms: Atoms = parts.iter().flat_map(|it| &it.atoms).copied().collect();
                atoms.sort_unstable();
                atoms.dedup();
                Trigger {
                    atoms,
                    is_exact: parts.iter().all(|it| it.is_exact),
                }
            }
            Form::Or(cases) => self.trigger_of_any(cases),
            Form::Min(count, role, filler) => self.trigger_of_some(count, role, filler),
        };
        self.triggers.insert(concept, trigger.clone());
        trigger
    }

    fn trigger_of_any(&mut self, cases: Operands) -> Trigger {
        let cases: Vec<Trigger> = cases.into_iter().map(|it| self.trigger(it)).collect();
        if cases.iter().any(|it| it.atoms.is_empty()) {
            return Trigger::default();
        }
        let atom = self.new_atom(Meaning::Auxiliary);
        for case in &cases {
            self.define(&case.atoms, &[atom]);
        }
        Trigger {
            atoms: Atoms::from_slice(&[atom]),
            is_exact: cases.iter().all(|it| it.is_exact),
        }
    }

    fn trigger_of_some(&mut self, count: u32, role: Role, filler: Concept) -> Trigger {
        let of_filler = self.trigger(filler);
        let atom = if of_filler.atoms.is_empty() || self.program.roles.is_data(role) {
            self.domain(role)
        } else {
            let atom = self.new_atom(Meaning::Auxiliary);
            let tells_sources = self.universal(role.inverse(), atom);
            self.define(&of_filler.atoms, &[tells_sources]);
            atom
        };
        Trigger {
            atoms: Atoms::from_slice(&[atom]),
            is_exact: count == 1 && of_filler.is_exact,
        }
    }

    /// The atom of the nodes that have a value for `role`.
    fn domain(&mut self, role: Role) -> Atom {
        if let Some(&known) = self.domains.get(&role) {
            return known;
        }
        let atom = self.new_atom(Meaning::Auxiliary);
        self.domains.insert(role, atom);
        // A chain that starts with a role below this one adds no node to its domain.
        let roles = &self.program.roles;
        let starts_elsewhere = |(chain, implied): &(Vec<Role>, Role)| {
            roles.implies(*implied, role) && !roles.implies(chain[0], role)
        };
        for (chain, _) in roles
            .chains
            .iter()
            .filter(|it| starts_elsewhere(it))
            .cloned()
            .collect::<Vec<_>>()
        {
            let (last, earlier) = chain.split_last().expect("a chain has steps");
            let backwards: Vec<Role> = earlier.iter().rev().map(|step| step.inverse()).collect();
            let tells_start = self.along(&backwards, atom);
            let has_last_step = self.domain(*last);
            self.define(&[has_last_step], &[tells_start]);
        }
        atom
    }

    fn conjunction(&mut self, atoms: &[Atom]) -> Atom {
        match *atoms {
            [] => Atom::ANY,
            [only] => only,
            _ => {
                let atom = self.new_atom(Meaning::Auxiliary);
                self.define(atoms, &[atom]);
                atom
            }
        }
    }

    /// A restriction makes no node and no subsumption; a name may do both.
    fn harm(&self, case: Concept) -> u8 {
        match self.concepts.form(case) {
            Form::IsNot(_) | Form::All(..) => 0,
            Form::Max(..) => 1,
            Form::And(_) | Form::Or(_) | Form::Min(..) => 2,
            Form::Is(_) => 3,
        }
    }
}
