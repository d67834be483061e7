//! A theory as clauses over the atoms of one node.
//!
//! An atom holds at a node just if it is in the node's label, so a model needs no negative facts. An atom may also
//! stand for a restriction, which the search then enforces on the node's neighbours.

mod absorb;
mod chains;
mod definitions;
mod probes;

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rdf_lsp_model::Term;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::theory::{
    Assertion, Background, Concept, Concepts, DataLeaf, Leaf, NO_SOURCE, Property, Role, Roles,
    Source, Theory,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Atom(u32);

impl Atom {
    /// Of every node.
    pub const ANY: Self = Self(0);
    /// Of every node that is no data value.
    pub const THING: Self = Self(1);
    /// Of a node whose classes are wanted, also those that are unfolded lazily.
    pub const ASKED: Self = Self(2);

    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) type Atoms = SmallVec<[Atom; 4]>;

#[derive(Clone, Debug)]
pub(crate) enum Meaning {
    /// Only clauses speak of it.
    Auxiliary,
    Class(Term),
    Nominal(Term),
    /// The node has the marked one as a value of this property.
    Property(Property),
    HasSelf(Role),
    Data {
        leaf: Box<DataLeaf>,
        is_member: bool,
    },
    Min(u32, Role, Atom),
    Max(u32, Role, Atom),
    /// Over single edges. Chains are spelt out with further atoms.
    All(Role, Atom),
}

/// A node with all of `body` has one of `head`.
pub(crate) struct Clause {
    pub body: Atoms,
    /// The one that is likeliest to be harmless first.
    pub head: Atoms,
    pub source: Source,
}

pub(crate) enum Fact {
    Member(Term, Atom),
    Related(Role, Term, Term),
    Different(Vec<Term>),
}

pub(crate) struct Key {
    /// It is in the label of every named member of the class.
    pub class: Atom,
    pub roles: Vec<Role>,
    pub source: Source,
}

/// The atom of a name, and one that clashes with it.
#[derive(Clone, Copy)]
pub(crate) struct Name {
    pub atom: Atom,
    pub complement: Atom,
}

/// What a property is classified by.
#[derive(Clone, Copy)]
pub(crate) struct Probe {
    /// It gives its node a marked value.
    pub start: Atom,
    /// Of the nodes that have a marked value.
    pub name: Name,
}

/// A clause, under one atom of its body.
#[derive(Clone, Copy)]
pub(crate) struct Watcher {
    pub clause: u32,
    /// Another atom of the body, if there is one. It rules most clauses out without a look at them.
    pub other: Option<Atom>,
}

#[derive(Default)]
pub(crate) struct Program {
    pub meanings: Vec<Meaning>,
    pub clauses: Vec<Clause>,
    /// For each atom, the clauses that have it in their body.
    pub watchers: Vec<SmallVec<[Watcher; 2]>>,
    /// For the atom of an expression, other atoms that only its members have all of.
    pub evidence: FxHashMap<Atom, Atoms>,
    /// For each atom, whether it is the filler of an upper bound.
    pub is_counted: Vec<bool>,
    /// One more than the last source.
    pub sources: usize,
    pub roles: Roles,
    /// For each role, the atoms of a node with such an edge, and of one with such an edge to itself.
    pub on_edge: Vec<Vec<Atom>>,
    pub on_loop: Vec<Vec<Atom>>,
    pub classes: IndexMap<Term, Name, FxBuildHasher>,
    pub individuals: IndexMap<Term, Name, FxBuildHasher>,
    /// Empty unless they were asked for.
    pub properties: IndexMap<Property, Probe, FxBuildHasher>,
    /// The classes that are unfolded lazily, each with atoms that all its members have.
    pub lazy_classes: Vec<(Term, Atoms)>,
    pub denials: Vec<(Option<Term>, Atom)>,
    pub facts: Vec<(Fact, Source)>,
    pub keys: Vec<Key>,
    pub background: Vec<Background>,
    pub unused: BTreeSet<Source>,
    pub has_mismatches: bool,
    /// The axioms that break a global restriction of OWL 2 DL: they count over a chain, or are an irregular one.
    pub irregular: BTreeSet<Source>,
}

struct Compiler {
    program: Program,
    concepts: Concepts,
    atoms: FxHashMap<Concept, Atom>,
    triggers: FxHashMap<Concept, absorb::Trigger>,
    /// The complements of the classes that are unfolded lazily.
    lazy_complements: FxHashSet<Concept>,
    universals: FxHashMap<(Role, Atom), Atom>,
    domains: FxHashMap<Role, Atom>,
    loops: FxHashMap<Role, Atom>,
    /// The roles whose chains are being spelt out.
    unfolding: Vec<Role>,
    /// The axiom that is being compiled.
    source: Source,
}

impl Program {
    pub fn of(mut theory: Theory<'_>, has_probes: bool) -> Self {
        theory.close();
        let capacity = theory.concepts.count();
        let mut compiler = Compiler {
            program: Program {
                roles: std::mem::take(&mut theory.roles),
                background: theory.background,
                unused: theory.unused,
                has_mismatches: theory.has_mismatches,
                sources: theory.sources,
                ..Program::default()
            },
            concepts: theory.concepts,
            atoms: FxHashMap::with_capacity_and_hasher(capacity, FxBuildHasher),
            triggers: FxHashMap::with_capacity_and_hasher(capacity / 2, FxBuildHasher),
            lazy_complements: FxHashSet::default(),
            universals: FxHashMap::default(),
            domains: FxHashMap::default(),
            loops: FxHashMap::default(),
            unfolding: Vec::new(),
            source: NO_SOURCE,
        };
        for _ in [Atom::ANY, Atom::THING, Atom::ASKED] {
            compiler.new_atom(Meaning::Auxiliary);
        }
        for class in theory.classes {
            let name = compiler.name(Leaf::Class(class));
            compiler.program.classes.insert(class, name);
        }
        for individual in theory.individuals {
            let name = compiler.name(Leaf::Nominal(individual));
            compiler.program.individuals.insert(individual, name);
        }
        compiler.add_definitions(&theory.definitions);
        for (concept, source) in theory.universal {
            rdf_lsp_model::checkpoint();
            compiler.source = source;
            compiler.require(Atom::THING, concept, source);
        }
        for (assertion, source) in theory.assertions {
            compiler.source = source;
            let fact = match assertion {
                Assertion::Member(individual, concept) => {
                    Fact::Member(individual, compiler.atom(concept))
                }
                Assertion::Related(role, from, to) => Fact::Related(role, from, to),
                Assertion::Different(individuals) => Fact::Different(individuals),
            };
            compiler.program.facts.push((fact, source));
        }
        for (key, source) in theory.keys {
            compiler.source = source;
            compiler.add_key(key.class, key.roles, source);
        }
        for (individual, concept) in theory.denials {
            let atom = compiler.atom(concept);
            compiler.program.denials.push((individual, atom));
        }
        if has_probes {
            compiler.add_probes();
        }
        compiler.finish()
    }

    pub fn meaning(&self, atom: Atom) -> &Meaning {
        &self.meanings[atom.index()]
    }
}

impl Compiler {
    fn new_atom(&mut self, meaning: Meaning) -> Atom {
        self.program.meanings.push(meaning);
        self.program.watchers.push(SmallVec::new());
        Atom::at(self.program.meanings.len() - 1)
    }

    fn add_clause(&mut self, body: &[Atom], head: &[Atom], source: Source) {
        let mut body = Atoms::from_slice(body);
        body.sort_unstable();
        body.dedup();
        // Any other atom of the body is of a thing already.
        if body.len() > 1 {
            body.retain(|atom| *atom > Atom::THING);
        }
        if body.is_empty() {
            body.push(Atom::THING);
        }
        for atom in &body {
            self.program.watchers[atom.index()].push(Watcher {
                clause: self.program.clauses.len() as u32,
                // A later atom is likelier to be rare.
                other: body.iter().rfind(|it| *it != atom).copied(),
            });
        }
        let head = Atoms::from_slice(head);
        self.program.clauses.push(Clause { body, head, source });
    }

    fn define(&mut self, body: &[Atom], head: &[Atom]) {
        self.add_clause(body, head, NO_SOURCE);
    }

    fn name(&mut self, leaf: Leaf) -> Name {
        let concept = self.concepts.leaf(leaf);
        let complement = self.concepts.not(concept);
        Name {
            atom: self.atom(concept),
            complement: self.atom(complement),
        }
    }

    fn add_key(&mut self, class: Concept, roles: Vec<Role>, source: Source) {
        let (class, decision) = self.counted(class);
        if let Some(decision) = decision {
            let named = self.program.individuals.keys().filter(|it| it.is_iri());
            let facts = named.map(|&individual| (Fact::Member(individual, decision), source));
            self.program.facts.extend(facts);
        }
        if !roles.iter().all(|&role| self.program.roles.is_simple(role)) {
            self.program.unused.insert(source);
        }
        self.program.keys.push(Key {
            class,
            roles,
            source,
        });
    }

    fn finish(self) -> Program {
        let mut program = self.program;
        for (concept, trigger) in self.triggers {
            if let Some(&atom) = self.atoms.get(&concept)
                && trigger.is_exact
                && trigger.atoms[..] != [atom]
            {
                program.evidence.insert(atom, trigger.atoms);
            }
        }
        for role in program.roles.all() {
            let above = program.roles.ancestors(role);
            let atoms_in = |atoms: &FxHashMap<Role, Atom>| {
                above
                    .iter()
                    .filter_map(|it| atoms.get(it))
                    .copied()
                    .collect()
            };
            program.on_edge.push(atoms_in(&self.domains));
            program.on_loop.push(atoms_in(&self.loops));
        }
        program.is_counted = vec![false; program.meanings.len()];
        for meaning in &program.meanings {
            if let Meaning::Max(_, _, filler) = meaning {
                program.is_counted[filler.index()] = *filler != Atom::ANY;
            }
        }
        for axiom in program.background.iter().filter(|it| it.is_disjointness) {
            if !axiom
                .conditions
                .iter()
                .all(|&it| program.roles.is_simple(it))
            {
                program.irregular.insert(axiom.source);
            }
        }
        program.irregular.remove(&NO_SOURCE);
        program
    }
}
