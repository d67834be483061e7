//! What some searches have met, and so which edits can change their answers.
//!
//! A name that they never met is empty in their models. An axiom that holds whenever those names are empty is ⊥-local
//! (Cuenca Grau and others, *Modular Reuse of Ontologies*): the models are models of it too. What is met is a part of the
//! ⊥-module, and known without extracting that.

use rdf_lsp_model::Term;
use rustc_hash::FxHashSet;

use crate::program::{Atom, Meaning, Program};
use crate::search::{Search, SparseSet};
use crate::theory::{Background, Concept, Form, Leaf, Property, Role, Roles, Source, Theory};

pub(crate) struct Footprint {
    classes: FxHashSet<Term>,
    properties: FxHashSet<Property>,
    /// Without them, the models are set beside one of the individuals, and no nominal holds in them.
    pub has_individuals: bool,
}

impl Footprint {
    pub fn of<'s, 'a: 's>(
        program: &Program,
        searches: impl Iterator<Item = &'s Search<'a>>,
        has_individuals: bool,
    ) -> Self {
        let mut classes = FxHashSet::default();
        let mut properties = FxHashSet::default();
        for search in searches {
            for &index in search.seen_atoms.members() {
                if let Meaning::Class(class) = program.meaning(Atom::at(index)) {
                    classes.insert(*class);
                }
            }
            // These may have members that do not have their atoms.
            for (class, trigger) in &program.lazy_classes {
                if trigger
                    .iter()
                    .all(|it| search.seen_atoms.contains(it.index()))
                {
                    classes.insert(*class);
                }
            }
            add_implied(&program.roles, &search.seen_roles, &mut properties);
        }
        Self {
            classes,
            properties,
            has_individuals,
        }
    }

    /// Whether the answers may differ with and without these axioms.
    pub fn is_touched_by(&self, changed: &Theory<'_>) -> bool {
        let is_of_individuals = !changed.individuals.is_empty() || !changed.keys.is_empty();
        let mut universal = changed.universal.iter();
        let mut definitions = changed.definitions.iter();
        let mut background = changed.background.iter();
        // The top property reaches from one model into the one beside it.
        changed.roles.top().is_some()
            || self.has_individuals && is_of_individuals
            || universal.any(|&(concept, _)| self.extension(changed, concept) != Some(true))
            || definitions.any(|it| {
                [it.name, it.meaning].map(|side| self.extension(changed, side)) != [Some(false); 2]
            })
            || background.any(|it| self.has_effect(&changed.roles, it))
    }

    pub fn background_in(&self, program: &Program) -> impl Iterator<Item = Source> {
        let all = program.background.iter();
        all.filter(|it| self.has_effect(&program.roles, it))
            .map(|it| it.source)
    }

    fn has_effect(&self, roles: &Roles, axiom: &Background) -> bool {
        axiom.conditions.iter().all(|&it| self.has_role(roles, it))
    }

    fn has_role(&self, roles: &Roles, role: Role) -> bool {
        self.properties.contains(&roles.property(role))
    }

    /// `Some(true)` if the concept is sure to hold of everything in the models, and `Some(false)` if of nothing.
    fn extension(&self, theory: &Theory<'_>, concept: Concept) -> Option<bool> {
        let has_no_value = |role| !self.has_role(&theory.roles, role);
        let junction = |operands: &[Concept], absorbing: bool| {
            let mut result = Some(!absorbing);
            for &operand in operands {
                match self.extension(theory, operand) {
                    Some(value) if value == absorbing => return Some(absorbing),
                    Some(_) => {}
                    None => result = None,
                }
            }
            result
        };
        let (is_sure, value) = match *theory.concepts.form(concept) {
            Form::And(ref operands) => return junction(operands, false),
            Form::Or(ref operands) => return junction(operands, true),
            Form::Is(ref leaf) => (self.is_empty(theory, leaf), false),
            Form::IsNot(ref leaf) => (self.is_empty(theory, leaf), true),
            Form::Min(_, role, filler) => (
                has_no_value(role) || self.extension(theory, filler) == Some(false),
                false,
            ),
            Form::Max(_, role, filler) => (
                has_no_value(role) || self.extension(theory, filler) == Some(false),
                true,
            ),
            Form::All(role, filler) => (
                has_no_value(role) || self.extension(theory, filler) == Some(true),
                true,
            ),
        };
        is_sure.then_some(value)
    }

    fn is_empty(&self, theory: &Theory<'_>, leaf: &Leaf) -> bool {
        match *leaf {
            Leaf::Class(class) => !self.classes.contains(&class),
            Leaf::Nominal(_) => !self.has_individuals,
            Leaf::HasSelf(role) => !self.has_role(&theory.roles, role),
            Leaf::Fresh(_) => true,
            Leaf::Data(_) => false,
        }
    }
}

/// Adds the properties of these roles, and of all that they imply, alone or in chains.
fn add_implied(roles: &Roles, seen: &SparseSet, properties: &mut FxHashSet<Property>) {
    let mut new: Vec<Role> = roles.all().filter(|it| seen.contains(it.index())).collect();
    while !new.is_empty() {
        rdf_lsp_model::checkpoint();
        let above = new.iter().flat_map(|&role| roles.ancestors(role));
        properties.extend(above.map(|&role| roles.property(role)));
        let has = |role: &Role| properties.contains(&roles.property(*role));
        let chains = roles.chains.iter();
        new = chains
            .filter(|(steps, implied)| !has(implied) && steps.iter().all(has))
            .map(|&(_, implied)| implied)
            .collect();
    }
}
