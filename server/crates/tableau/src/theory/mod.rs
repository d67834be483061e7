//! OWL's axioms as SROIQ(D) has them: concepts that hold everywhere, axioms between roles, and assertions.

mod axioms;
mod concept;
mod expressions;
mod roles;

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rdf_lsp_model::{Term, Terms};
use rdf_lsp_owl::{Constructor, Expression};
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(crate) use self::concept::{Concept, Concepts, DataLeaf, Form, Leaf};
pub(crate) use self::roles::{Role, Roles};

/// The index of an axiom among those given.
pub(crate) type Source = usize;

pub(crate) enum Assertion {
    Member(Term, Concept),
    Related(Role, Term, Term),
    Different(Vec<Term>),
}

pub(crate) struct Key {
    pub class: Concept,
    pub roles: Vec<Role>,
}

pub(crate) struct Theory<'a> {
    terms: &'a Terms,
    /// What each `DatatypeDefinition` defines. One that is being unfolded is taken out, which ends a cycle.
    datatypes: FxHashMap<Term, &'a Expression>,
    /// One more than the last source.
    pub sources: usize,
    pub concepts: Concepts,
    pub roles: Roles,
    /// In the order of the axioms. That of the terms differs from run to run, and so would the steps of a search.
    pub classes: IndexSet<Term, FxBuildHasher>,
    pub individuals: IndexSet<Term, FxBuildHasher>,
    pub universal: Vec<(Concept, Source)>,
    pub assertions: Vec<(Assertion, Source)>,
    pub keys: Vec<(Key, Source)>,
    /// The axioms that a search uses without noting it: those between roles, and the definitions of datatypes.
    pub background: Vec<Source>,
    /// The axioms that are left out, whole or in part.
    pub unused: BTreeSet<Source>,
}

impl<'a> Theory<'a> {
    pub fn new(
        terms: &'a Terms,
        axioms: impl Iterator<Item = (Source, &'a Expression)> + Clone,
    ) -> Self {
        let mut theory = Self {
            terms,
            datatypes: FxHashMap::default(),
            sources: axioms
                .clone()
                .map(|(source, _)| source + 1)
                .max()
                .unwrap_or(0),
            concepts: Concepts::new(),
            roles: Roles::default(),
            classes: IndexSet::default(),
            individuals: IndexSet::default(),
            universal: Vec::new(),
            assertions: Vec::new(),
            keys: Vec::new(),
            background: Vec::new(),
            unused: BTreeSet::new(),
        };
        for (source, axiom) in axioms.clone() {
            if axiom.constructor() == Some(Constructor::DatatypeDefinition)
                && let [Expression::Term(_, name), range] = axiom.arguments()
            {
                theory.background.push(source);
                theory.datatypes.insert(*name, range);
            }
        }
        for (source, axiom) in axioms {
            rdf_lsp_model::checkpoint();
            if theory.add_axiom(source, axiom).is_none() {
                theory.unused.insert(source);
            }
        }
        theory.add_empty_roles();
        theory.roles.close();
        theory.drop_mismatched_values();
        theory
    }
}
