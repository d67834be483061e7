//! The axioms about properties. They are few, and are read anew when one changes.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Graph, Term, Triple};
use rustc_hash::FxHashMap;

use crate::concept::{Concept, Role};
use crate::state::State;
use crate::table::{reach, sorted};

pub const CHARACTERISTICS: [Term; 7] = [
    owl::FUNCTIONAL_PROPERTY,
    owl::INVERSE_FUNCTIONAL_PROPERTY,
    owl::TRANSITIVE_PROPERTY,
    owl::SYMMETRIC_PROPERTY,
    owl::ASYMMETRIC_PROPERTY,
    owl::REFLEXIVE_PROPERTY,
    owl::IRREFLEXIVE_PROPERTY,
];

/// The predicates of the axioms, those of RDFS first.
const PREDICATES: [Term; 7] = [
    rdfs::SUB_PROPERTY_OF,
    rdfs::DOMAIN,
    rdfs::RANGE,
    owl::EQUIVALENT_PROPERTY,
    owl::INVERSE_OF,
    owl::PROPERTY_DISJOINT_WITH,
    owl::PROPERTY_CHAIN_AXIOM,
];

/// The types that matter beside the characteristics, that of RDFS first.
const KINDS: [Term; 4] = [
    rdfs::CONTAINER_MEMBERSHIP_PROPERTY,
    owl::OBJECT_PROPERTY,
    owl::DATATYPE_PROPERTY,
    owl::ALL_DISJOINT_PROPERTIES,
];

#[derive(Default)]
pub struct Roles {
    entries: FxHashMap<Role, Entry>,
    cached: AtomicUsize,
}

#[derive(Default)]
struct Entry {
    ups: Vec<(Role, Triple)>,
    downs: Vec<Role>,
    domains: Vec<(Concept, Triple)>,
    traits: Vec<(Trait, Triple)>,
    starts: Vec<Chain>,
    results: Vec<Chain>,
    /// Worked out only for the roles in use: a long hierarchy would make them quadratic.
    inherited: OnceLock<Box<Inherited>>,
    subroles: OnceLock<Vec<Role>>,
    stored_chains: OnceLock<Vec<Chain>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trait {
    Functional,
    Irreflexive,
    /// The position among the roles that one triple makes disjoint. An asymmetric role is disjoint with its inverse.
    Disjoint(u32),
}

/// `first` followed by `second` is `result`. A longer chain nests, with its list cells as the roles between.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chain {
    pub first: Role,
    pub second: Role,
    pub result: Role,
    pub source: Triple,
}

/// What holds of a role and of all above it. Each item names the role that it was stated of.
#[derive(Default)]
pub struct Inherited {
    /// Sorted, without the role itself.
    supers: Vec<Role>,
    pub domains: Vec<(Concept, Role, Triple)>,
    pub traits: Vec<(Trait, Role, Triple)>,
    /// The chains that it starts, transitivity among them.
    pub chains: Vec<Chain>,
    /// Whether it is a step of a chain other than transitivity.
    pub is_chained: bool,
    /// Whether it or its inverse has a trait.
    pub is_constrained: bool,
}

static NOTHING_INHERITED: Inherited = Inherited {
    supers: Vec::new(),
    domains: Vec::new(),
    traits: Vec::new(),
    chains: Vec::new(),
    is_chained: false,
    is_constrained: false,
};

impl Chain {
    pub fn is_transitivity(&self) -> bool {
        self.first == self.result && self.second == self.result
    }

    pub fn rule(&self) -> &'static str {
        if self.source.predicate == rdf::TYPE {
            "prp-trp"
        } else {
            "prp-spo2"
        }
    }
}

pub fn is_role_axiom(graph: &Graph, triple: Triple) -> bool {
    match triple.predicate {
        rdf::TYPE => KINDS.contains(&triple.object) || CHARACTERISTICS.contains(&triple.object),
        owl::MEMBERS => graph.has(triple.subject, rdf::TYPE, owl::ALL_DISJOINT_PROPERTIES),
        owl::INVERSE_OF => !triple.subject.is_blank(),
        predicate => PREDICATES.contains(&predicate),
    }
}

/// The role that a property or an inverse expression stands for.
pub fn role_of(graph: &Graph, term: Term) -> Option<Role> {
    if !term.is_blank() {
        return term.is_iri().then_some(Role::of(term));
    }
    let mut inverses = graph.objects(term, owl::INVERSE_OF);
    match (inverses.next(), inverses.next()) {
        (Some(property), None) if property.is_iri() => Some(Role::of(property).inverse()),
        (None, _) => Some(Role::of(term)),
        _ => None,
    }
}

impl Roles {
    pub fn read(state: &State) -> Self {
        let graph = &state.told;
        let mut roles = Self::default();
        let (predicates, kinds, characteristics) = match state.is_owl() {
            true => (&PREDICATES[..], &KINDS[..], &CHARACTERISTICS[..]),
            false => (&PREDICATES[..3], &KINDS[..1], &[][..]),
        };
        for triple in predicates
            .iter()
            .flat_map(|&predicate| graph.with_predicate(predicate))
        {
            roles.read_relation(state, triple);
        }
        for &kind in kinds.iter().chain(characteristics) {
            for triple in graph.matching(None, Some(rdf::TYPE), Some(kind)) {
                roles.read_kind(state, triple);
            }
        }
        roles
    }

    pub fn inherited(&self, role: Role) -> &Inherited {
        let Some(entry) = self.entries.get(&role) else {
            return &NOTHING_INHERITED;
        };
        entry.inherited.get_or_init(|| Box::new(self.inherit(role)))
    }

    pub fn is_under(&self, narrow: Role, wide: Role) -> bool {
        narrow == wide || self.inherited(narrow).supers.binary_search(&wide).is_ok()
    }

    /// The role and all above it.
    pub fn supers(&self, role: Role) -> impl Iterator<Item = Role> + use<'_> {
        [role]
            .into_iter()
            .chain(self.inherited(role).supers.iter().copied())
    }

    /// The role and all below it.
    pub fn subs(&self, role: Role) -> impl Iterator<Item = Role> + use<'_> {
        let below = self.entries.get(&role).map(|entry| {
            entry
                .subroles
                .get_or_init(|| reach([role], |role| self.downs(role).iter().copied()).split_off(1))
        });
        [role]
            .into_iter()
            .chain(below.into_iter().flatten().copied())
    }

    pub fn ups(&self, role: Role) -> &[(Role, Triple)] {
        self.entries.get(&role).map_or(&[], |entry| &entry.ups)
    }

    pub fn downs(&self, role: Role) -> &[Role] {
        self.entries.get(&role).map_or(&[], |entry| &entry.downs)
    }

    pub fn chains_to(&self, result: Role) -> &[Chain] {
        self.entries
            .get(&result)
            .map_or(&[], |entry| &entry.results)
    }

    /// Whether the edges that the chain gives are stored. Those of transitivity are not, unless a rule needs them.
    pub fn is_stored(&self, chain: &Chain) -> bool {
        let inherited = self.inherited(chain.result);
        !chain.is_transitivity() || inherited.is_chained || inherited.is_constrained
    }

    /// The chains that an edge of this role starts, and whose results are stored.
    pub fn stored_chains(&self, role: Role) -> &[Chain] {
        let Some(entry) = self.entries.get(&role) else {
            return &[];
        };
        entry.stored_chains.get_or_init(|| {
            let chains = self.inherited(role).chains.iter();
            chains
                .copied()
                .filter(|chain| self.is_stored(chain))
                .collect()
        })
    }

    /// How many roles the axioms speak of.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The roles of which the two say different things.
    pub fn differences(&self, other: &Roles) -> Vec<Role> {
        let is_same = |role: &Role| match (self.entries.get(role), other.entries.get(role)) {
            (Some(a), Some(b)) => {
                (&a.ups, &a.domains, &a.traits, &a.starts)
                    == (&b.ups, &b.domains, &b.traits, &b.starts)
            }
            _ => false,
        };
        sorted(
            self.entries
                .keys()
                .chain(other.entries.keys())
                .copied()
                .filter(|role| !is_same(role)),
        )
    }

    pub fn cached_count(&self) -> usize {
        self.cached.load(Ordering::Relaxed)
    }

    fn inherit(&self, role: Role) -> Inherited {
        let supers = reach([role], |role| self.ups(role).iter().map(|&(up, _)| up));
        self.cached.fetch_add(2 * supers.len(), Ordering::Relaxed);
        let mut inherited = Inherited::default();
        for &wide in &supers {
            let entry = &self.entries[&wide];
            inherited.domains.extend(
                entry
                    .domains
                    .iter()
                    .map(|&(concept, source)| (concept, wide, source)),
            );
            inherited.traits.extend(
                entry
                    .traits
                    .iter()
                    .map(|&(kind, source)| (kind, wide, source)),
            );
            inherited.chains.extend(&entry.starts);
            for side in [entry, &self.entries[&wide.inverse()]] {
                inherited.is_chained |= side.starts.iter().any(|chain| !chain.is_transitivity());
                inherited.is_constrained |= !side.traits.is_empty();
            }
        }
        Inherited {
            supers: sorted(supers.into_iter().skip(1)),
            ..inherited
        }
    }

    fn entry(&mut self, role: Role) -> &mut Entry {
        self.entries.entry(role.inverse()).or_default();
        self.entries.entry(role).or_default()
    }

    fn read_relation(&mut self, state: &State, triple: Triple) -> Option<()> {
        let role_of = |term: Term| {
            if state.is_owl() {
                role_of(&state.told, term)
            } else {
                Some(Role::of(term))
            }
        };
        let role = role_of(triple.subject)?;
        match triple.predicate {
            rdfs::DOMAIN => self
                .entry(role)
                .domains
                .push((state.concept_of(triple.object), triple)),
            rdfs::RANGE => self
                .entry(role.inverse())
                .domains
                .push((state.concept_of(triple.object), triple)),
            rdfs::SUB_PROPERTY_OF => self.include(role, role_of(triple.object)?, triple),
            owl::EQUIVALENT_PROPERTY => self.equate(role, role_of(triple.object)?, triple),
            owl::INVERSE_OF if triple.subject.is_blank() => {}
            owl::INVERSE_OF => self.equate(role, role_of(triple.object)?.inverse(), triple),
            owl::PROPERTY_DISJOINT_WITH => self.separate([role, role_of(triple.object)?], triple),
            _ => {
                let cells = state.told.list_cells(triple.object)?;
                let steps: Vec<Role> = cells
                    .iter()
                    .map(|cell| role_of(cell.object))
                    .collect::<Option<_>>()?;
                if let [only] = steps[..] {
                    self.include(only, role, triple);
                }
                for index in 1..steps.len() {
                    let second = if index + 1 == steps.len() {
                        steps[index]
                    } else {
                        Role::of(cells[index].subject)
                    };
                    let result = if index == 1 {
                        role
                    } else {
                        Role::of(cells[index - 1].subject)
                    };
                    self.chain(Chain {
                        first: steps[index - 1],
                        second,
                        result,
                        source: triple,
                    });
                }
            }
        }
        Some(())
    }

    fn read_kind(&mut self, state: &State, source: Triple) -> Option<()> {
        let graph = &state.told;
        let role = role_of(graph, source.subject)?;
        match source.object {
            rdfs::CONTAINER_MEMBERSHIP_PROPERTY => {
                self.include(role, Role::of(rdfs::MEMBER), source)
            }
            owl::DATATYPE_PROPERTY => self.entry(role).domains.push((Concept::THING, source)),
            owl::OBJECT_PROPERTY => {
                self.entry(role).domains.push((Concept::THING, source));
                self.entry(role.inverse())
                    .domains
                    .push((Concept::THING, source));
            }
            owl::FUNCTIONAL_PROPERTY => self.entry(role).traits.push((Trait::Functional, source)),
            owl::INVERSE_FUNCTIONAL_PROPERTY => self
                .entry(role.inverse())
                .traits
                .push((Trait::Functional, source)),
            owl::IRREFLEXIVE_PROPERTY => self.entry(role).traits.push((Trait::Irreflexive, source)),
            owl::ASYMMETRIC_PROPERTY => self.separate([role, role.inverse()], source),
            owl::SYMMETRIC_PROPERTY => self.include(role, role.inverse(), source),
            owl::TRANSITIVE_PROPERTY => self.chain(Chain {
                first: role,
                second: role,
                result: role,
                source,
            }),
            owl::ALL_DISJOINT_PROPERTIES => {
                for members in graph.matching(Some(source.subject), Some(owl::MEMBERS), None) {
                    let items = graph.list(members.object).unwrap_or_default();
                    self.separate(
                        items.into_iter().filter_map(|item| role_of(graph, item)),
                        members,
                    );
                }
            }
            _ => {}
        }
        Some(())
    }

    fn equate(&mut self, left: Role, right: Role, source: Triple) {
        self.include(left, right, source);
        self.include(right, left, source);
    }

    fn include(&mut self, narrow: Role, wide: Role, source: Triple) {
        for (narrow, wide) in [(narrow, wide), (narrow.inverse(), wide.inverse())] {
            self.entry(narrow).ups.push((wide, source));
            self.entry(wide).downs.push(narrow);
        }
    }

    fn separate(&mut self, roles: impl IntoIterator<Item = Role>, source: Triple) {
        for (index, role) in roles.into_iter().enumerate() {
            self.entry(role)
                .traits
                .push((Trait::Disjoint(index as u32), source));
        }
    }

    fn chain(&mut self, chain: Chain) {
        let Chain {
            first,
            second,
            result,
            source,
        } = chain;
        let mirrored = Chain {
            first: second.inverse(),
            second: first.inverse(),
            result: result.inverse(),
            source,
        };
        for chain in [chain, mirrored] {
            self.entry(chain.first).starts.push(chain);
            self.entry(chain.result).results.push(chain);
        }
    }
}
