//! Says how a claim could fail. It follows from a theory that has no model with any of its denials.

use rdf_lsp_owl::Expression;

use super::{Assertion, Concept, Statement, Theory, WITNESS};

impl Theory<'_> {
    /// `None` if the claim says nothing, or the calculus cannot deny it.
    pub fn deny(&mut self, claim: &Expression) -> Option<()> {
        for statement in self.statements(claim)? {
            self.deny_statement(statement)?;
        }
        if self.denials.is_empty() {
            return None;
        }
        Some(())
    }

    fn deny_statement(&mut self, statement: Statement) -> Option<()> {
        let counterexample = match statement {
            Statement::Universal(concept) => self.concepts.not(concept),
            Statement::Definition(name, meaning) => {
                let not_name = self.concepts.not(name);
                let not_meaning = self.concepts.not(meaning);
                let only_name = self.concepts.and([name, not_meaning]);
                self.denials.push((None, only_name));
                self.concepts.and([meaning, not_name])
            }
            Statement::RoleInclusion(chain, implied) => {
                let end = self.concepts.fresh();
                let mut reaches_end = end;
                for &step in chain.iter().rev() {
                    reaches_end = self.concepts.min(1, step, reaches_end);
                }
                let misses_end = self.concepts.max(0, implied, end);
                self.concepts.and([reaches_end, misses_end])
            }
            Statement::DisjointRoles(left, right) if !self.roles.is_data(left) => {
                let shared_value = [left, right].map(|role| self.has_value(role, WITNESS));
                self.concepts.and(shared_value)
            }
            Statement::Assertion(assertion) => {
                self.deny_assertion(assertion);
                return Some(());
            }
            Statement::DisjointRoles(..) | Statement::Key(_) | Statement::DatatypeDefinition => {
                return None;
            }
        };
        self.denials.push((None, counterexample));
        Some(())
    }

    fn deny_assertion(&mut self, assertion: Assertion) {
        let memberships: Vec<(_, Concept)> = match assertion {
            Assertion::Member(individual, concept) => vec![(individual, concept)],
            Assertion::Related(role, from, to) => vec![(from, self.has_value(role, to))],
            Assertion::Different(individuals) => {
                let mut memberships = Vec::new();
                for (index, &left) in individuals.iter().enumerate() {
                    let same = self.nominal(left);
                    let other = self.concepts.not(same);
                    memberships.extend(individuals[..index].iter().map(|&right| (right, other)));
                }
                memberships
            }
        };
        for (individual, concept) in memberships {
            let outside = self.concepts.not(concept);
            self.denials.push((Some(individual), outside));
        }
    }
}
