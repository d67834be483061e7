//! Unfolds a defined class lazily where its definition cannot be absorbed.
//!
//! "Whatever is in the expression is in the class" would then be a choice at every node. So the class is taken to stand
//! for its expression: its atom gives the expression, its complement gives the negation, and only a node that is asked
//! about must have one of the two. That needs definitions with no cycle.

use rustc_hash::FxHashMap;

use super::absorb::Trigger;
use super::{Atom, Compiler, Meaning};
use crate::theory::{Concept, Concepts, Definition};

impl Compiler {
    /// To be called before any other axiom is compiled, since it changes the triggers of the names.
    pub(super) fn add_definitions(&mut self, definitions: &[Definition]) {
        let mut is_lazy = vec![false; definitions.len()];
        for index in acyclic_order(&self.concepts, definitions) {
            let Definition { name, meaning, .. } = definitions[index];
            self.source = definitions[index].source;
            let trigger = self.trigger(meaning);
            if !trigger.is_exact {
                is_lazy[index] = true;
                self.make_lazy(name, trigger);
            }
        }
        for (definition, is_lazy) in definitions.iter().zip(is_lazy) {
            rdf_lsp_model::checkpoint();
            let Definition {
                name,
                meaning,
                source,
            } = *definition;
            self.source = source;
            if is_lazy {
                let complement = self.concepts.not(name);
                let negation = self.concepts.not(meaning);
                for (side, concept) in [(name, meaning), (complement, negation)] {
                    let guard = self.atom(side);
                    self.require(guard, concept, source);
                }
                continue;
            }
            for (narrow, wide) in [(name, meaning), (meaning, name)] {
                for concept in self.concepts.inclusions(narrow, wide) {
                    self.require(Atom::THING, concept, source);
                }
            }
        }
    }

    fn make_lazy(&mut self, name: Concept, trigger: Trigger) {
        let complement = self.concepts.not(name);
        let outside = self.atom(complement);
        let inside = self.atom(name);
        let body = [&[Atom::ASKED], &trigger.atoms[..]].concat();
        self.define(&body, &[outside, inside]);
        if let Meaning::Class(class) = *self.program.meaning(inside) {
            self.program
                .lazy_classes
                .push((class, trigger.atoms.clone()));
        }
        self.lazy_complements.insert(complement);
        self.triggers.insert(name, trigger);
    }
}

/// The first definition of each name, after those of the names that it uses. One that leads to a cycle is left out.
fn acyclic_order(concepts: &Concepts, definitions: &[Definition]) -> Vec<usize> {
    let mut first = FxHashMap::default();
    for (index, definition) in definitions.iter().enumerate() {
        first.entry(definition.name).or_insert(index);
    }
    let mut users = vec![Vec::new(); definitions.len()];
    let mut waits_for = vec![0; definitions.len()];
    let mut order = Vec::new();
    for (index, definition) in definitions.iter().enumerate() {
        if first[&definition.name] != index {
            continue;
        }
        for name in concepts.names_in(definition.meaning) {
            if let Some(&used) = first.get(&name) {
                users[used].push(index);
                waits_for[index] += 1;
            }
        }
        if waits_for[index] == 0 {
            order.push(index);
        }
    }
    let mut next = 0;
    while let Some(&done) = order.get(next) {
        next += 1;
        for &user in &users[done] {
            waits_for[user] -= 1;
            if waits_for[user] == 0 {
                order.push(user);
            }
        }
    }
    order
}
