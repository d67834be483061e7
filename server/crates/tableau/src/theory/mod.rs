//! OWL's axioms as SROIQ(D) has them: concepts that hold everywhere, axioms between roles, and assertions.

mod axioms;
mod concept;
mod denial;
mod expressions;
mod mismatches;
mod roles;

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rdf_lsp_model::{Term, Terms};
use rdf_lsp_owl::{Constructor, Expression};
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(crate) use self::concept::{Concept, Concepts, DataLeaf, Form, Leaf, Operands};
pub use self::roles::Property;
pub(crate) use self::roles::{Role, Roles};

/// The index of an axiom among those given.
pub(crate) type Source = usize;

/// Of what OWL itself says, and of what only defines an auxiliary atom.
pub(crate) const NO_SOURCE: Source = Source::MAX;

/// Two individuals that no graph can name. Everything has the first as a value of the top property.
const HUB: Term = Term::from_id(u32::MAX - 1);
const WITNESS: Term = Term::from_id(u32::MAX);

/// A part of what an axiom says.
pub(crate) enum Statement {
    /// Everything is in this concept.
    Universal(Concept),
    /// A class name, and the expression that it is equivalent to.
    Definition(Concept, Concept),
    Assertion(Assertion),
    Key(Key),
    /// A chain of one or more roles, and the role that it implies.
    RoleInclusion(Vec<Role>, Role),
    DisjointRoles(Role, Role),
    /// It is unfolded wherever the datatype is used.
    DatatypeDefinition,
}

pub(crate) enum Assertion {
    Member(Term, Concept),
    Related(Role, Term, Term),
    Different(Vec<Term>),
}

pub(crate) struct Key {
    pub class: Concept,
    pub roles: Vec<Role>,
}

#[derive(Clone, Copy)]
pub(crate) struct Definition {
    pub name: Concept,
    pub meaning: Concept,
    pub source: Source,
}

/// An axiom that a search uses without noting it: one between roles, or the definition of a datatype.
pub(crate) struct Background {
    pub source: Source,
    /// It has no effect unless each of these has an edge.
    pub conditions: Vec<Role>,
    pub is_disjointness: bool,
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
    pub definitions: Vec<Definition>,
    pub assertions: Vec<(Assertion, Source)>,
    pub keys: Vec<(Key, Source)>,
    pub background: Vec<Background>,
    /// The ways in which a claim could fail: an individual, or else anything, is in a concept.
    pub denials: Vec<(Option<Term>, Concept)>,
    /// The axioms that are left out, whole or in part.
    pub unused: BTreeSet<Source>,
    /// Whether some of those are values outside their property's range.
    pub has_mismatches: bool,
}

impl<'a> Theory<'a> {
    pub fn new(
        terms: &'a Terms,
        axioms: impl Iterator<Item = (Source, &'a Expression)> + Clone,
    ) -> Self {
        let mut theory = Self {
            terms,
            datatypes: FxHashMap::default(),
            sources: 0,
            concepts: Concepts::with_capacity(2 * axioms.size_hint().0),
            roles: Roles::default(),
            classes: IndexSet::default(),
            individuals: IndexSet::default(),
            universal: Vec::new(),
            definitions: Vec::new(),
            assertions: Vec::new(),
            keys: Vec::new(),
            background: Vec::new(),
            denials: Vec::new(),
            unused: BTreeSet::new(),
            has_mismatches: false,
        };
        for (source, axiom) in axioms.clone() {
            theory.sources = theory.sources.max(source + 1);
            if axiom.constructor() == Some(Constructor::DatatypeDefinition)
                && let [Expression::Term(_, name), range] = axiom.arguments()
            {
                theory.datatypes.insert(*name, range);
            }
        }
        for (source, axiom) in axioms {
            rdf_lsp_model::checkpoint();
            let Some(statements) = theory.statements(axiom) else {
                theory.unused.insert(source);
                continue;
            };
            for statement in statements {
                theory.add(statement, source);
            }
        }
        theory
    }

    /// To be called when no more is to be read.
    pub fn close(&mut self) {
        self.add_built_in_roles();
        self.roles.close();
        self.drop_mismatched_values();
    }

    fn add(&mut self, statement: Statement, source: Source) {
        let is_disjointness = matches!(statement, Statement::DisjointRoles(..));
        let conditions = match statement {
            Statement::Universal(concept) => return self.universal.push((concept, source)),
            Statement::Definition(name, meaning) => {
                return self.definitions.push(Definition {
                    name,
                    meaning,
                    source,
                });
            }
            Statement::Assertion(assertion) => return self.assertions.push((assertion, source)),
            Statement::Key(key) => return self.keys.push((key, source)),
            Statement::RoleInclusion(chain, implied) => {
                self.roles.include(&chain, implied);
                chain
            }
            Statement::DisjointRoles(left, right) => {
                self.roles.separate(left, right);
                vec![left, right]
            }
            Statement::DatatypeDefinition => Vec::new(),
        };
        self.background.push(Background {
            source,
            conditions,
            is_disjointness,
        });
    }

    /// What OWL itself says of its top and bottom properties.
    fn add_built_in_roles(&mut self) {
        for property in [Property::bottom(false), Property::bottom(true)] {
            if let Some(role) = self.roles.find(property) {
                let has_none = self.concepts.all(role, Concept::BOTTOM);
                self.universal.push((has_none, NO_SOURCE));
            }
        }
        // Symmetric and transitive, it links any two things by way of the hub.
        if let Some(top) = self.roles.top() {
            self.roles.include(&[top], top.inverse());
            self.roles.include(&[top, top], top);
            let reaches_hub = self.has_value(top, HUB);
            self.universal.push((reaches_hub, NO_SOURCE));
        }
    }

    fn nominal(&mut self, individual: Term) -> Concept {
        self.individuals.insert(individual);
        self.concepts.leaf(Leaf::Nominal(individual))
    }

    fn has_value(&mut self, role: Role, individual: Term) -> Concept {
        let value = self.nominal(individual);
        self.concepts.min(1, role, value)
    }
}
