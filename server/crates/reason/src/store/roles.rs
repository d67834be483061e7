//! The hierarchy of properties, and what is said of each. The axioms are few, and are read anew when one changes.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Term, Triple};
use rustc_hash::FxHashMap;

use crate::concept::{Concept, Role};
use crate::fact::Fact;
use crate::rule::Rule;
use crate::table::{reach, sorted};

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
    constraints: Vec<(RoleConstraint, Triple)>,
    starts: Vec<Chain>,
    results: Vec<Chain>,
    /// Worked out only for the roles in use: a long hierarchy would make them quadratic.
    inherited: OnceLock<Box<Inherited>>,
    subroles: OnceLock<Vec<Role>>,
    stored_chains: OnceLock<Vec<Chain>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RoleConstraint {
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
    pub constraints: Vec<(RoleConstraint, Role, Triple)>,
    /// The chains that it starts, transitivity among them.
    pub chains: Vec<Chain>,
    /// Whether it is a step of a chain other than transitivity.
    pub is_chained: bool,
    /// Whether it or its inverse has a constraint.
    pub is_constrained: bool,
}

static NOTHING_INHERITED: Inherited = Inherited {
    supers: Vec::new(),
    domains: Vec::new(),
    constraints: Vec::new(),
    chains: Vec::new(),
    is_chained: false,
    is_constrained: false,
};

impl Chain {
    pub fn is_transitivity(&self) -> bool {
        self.first == self.result && self.second == self.result
    }

    pub fn rule(&self) -> Rule {
        if self.source.predicate == rdf::TYPE {
            Rule::PrpTrp
        } else {
            Rule::PrpSpo2
        }
    }
}

impl Roles {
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

    pub fn is_joined(&self, property: Term) -> bool {
        let sides = [Role::of(property), Role::of(property).inverse()];
        sides
            .iter()
            .any(|&side| !self.stored_chains(side).is_empty())
    }

    pub fn functional_supers(&self, role: Role) -> impl Iterator<Item = (Role, Fact)> + use<'_> {
        let functional = self
            .inherited(role)
            .constraints
            .iter()
            .filter(|(kind, ..)| *kind == RoleConstraint::Functional);
        functional.map(|&(_, wide, source)| (wide, Fact::Stated(source)))
    }

    /// Why the values of `role` are in its ranges.
    pub fn range_premises(&self, role: Role) -> impl Iterator<Item = Fact> + use<'_> {
        let ranges = self
            .inherited(role.inverse())
            .domains
            .iter()
            .filter(|(range, ..)| !range.is_top());
        ranges.flat_map(move |&(_, wide, source)| {
            [Fact::SubRole(role.inverse(), wide), Fact::Stated(source)]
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
                (&a.ups, &a.domains, &a.constraints, &a.starts)
                    == (&b.ups, &b.domains, &b.constraints, &b.starts)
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

    /// A range is a domain of the inverse.
    pub fn add_domain(&mut self, role: Role, domain: Concept, source: Triple) {
        self.entry(role).domains.push((domain, source));
    }

    pub fn add_constraint(&mut self, role: Role, constraint: RoleConstraint, source: Triple) {
        self.entry(role).constraints.push((constraint, source));
    }

    pub fn equate(&mut self, left: Role, right: Role, source: Triple) {
        self.include(left, right, source);
        self.include(right, left, source);
    }

    pub fn include(&mut self, narrow: Role, wide: Role, source: Triple) {
        for (narrow, wide) in [(narrow, wide), (narrow.inverse(), wide.inverse())] {
            self.entry(narrow).ups.push((wide, source));
            self.entry(wide).downs.push(narrow);
        }
    }

    pub fn separate(&mut self, roles: impl IntoIterator<Item = Role>, source: Triple) {
        for (index, role) in roles.into_iter().enumerate() {
            self.entry(role)
                .constraints
                .push((RoleConstraint::Disjoint(index as u32), source));
        }
    }

    pub fn chain(&mut self, chain: Chain) {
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
            inherited.constraints.extend(
                entry
                    .constraints
                    .iter()
                    .map(|&(kind, source)| (kind, wide, source)),
            );
            inherited.chains.extend(&entry.starts);
            for side in [entry, &self.entries[&wide.inverse()]] {
                inherited.is_chained |= side.starts.iter().any(|chain| !chain.is_transitivity());
                inherited.is_constrained |= !side.constraints.is_empty();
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
}
