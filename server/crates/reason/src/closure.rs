//! The questions that a snapshot answers.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Graph, Term, Terms, Triple};

use crate::concept::{Concept, Role};
use crate::level::Level;
use crate::proof::{Contradiction, Proof};
use crate::query::{self, Direction, Queries, Taxonomy, is_name};
use crate::store::State;
use crate::table::{reach, sorted};
use crate::work::Limit;

/// Asserted and inferred triples at one moment. A clone is cheap.
///
/// Lists of terms are in no order, and leave out the term that was asked about.
#[derive(Clone)]
pub struct Closure(Arc<Shared>);

struct Shared {
    state: State,
    extension: Option<Arc<dyn Extension>>,
    /// Where the contradictions are looked for, if not in `state`.
    contradicting: Option<State>,
    contradictions: OnceLock<Vec<Contradiction>>,
    taxonomy: Mutex<Taxonomy>,
}

/// Another logic, whose conclusions the reasoner was given as if they were asserted.
pub trait Extension: Send + Sync {
    fn stated(&self) -> &Graph;

    /// The proof with a proof of each of those conclusions in its place.
    fn expand(&self, proof: Proof) -> Proof;

    /// One that the reasoner was not told of, since everything would follow from it. Its proof is still to be expanded.
    fn inconsistency(&self) -> Option<Contradiction> {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// Only the nearest names: none that lies beyond another.
    Direct,
    All,
}

impl Closure {
    pub(crate) fn new(state: State, extension: Option<Arc<dyn Extension>>) -> Self {
        Self(Arc::new(Shared {
            state,
            extension,
            contradicting: None,
            contradictions: OnceLock::new(),
            taxonomy: Mutex::default(),
        }))
    }

    pub fn extended(self, by: Arc<dyn Extension>) -> Self {
        Self::new(self.state().clone(), Some(by))
    }

    /// With the contradictions of `other`, which has the same ones and explains them better.
    pub fn with_contradictions_of(self, other: &Closure) -> Self {
        Self(Arc::new(Shared {
            state: self.state().clone(),
            extension: self.0.extension.clone(),
            contradicting: Some(other.state().clone()),
            contradictions: OnceLock::new(),
            taxonomy: Mutex::default(),
        }))
    }

    pub fn empty(terms: Arc<Terms>) -> Self {
        Self::new(State::new(terms, Level::None, 0, Graph::default()), None)
    }

    pub fn terms(&self) -> &Arc<Terms> {
        self.state().input().terms()
    }

    pub fn level(&self) -> Level {
        self.state().input().level()
    }

    pub fn asserted(&self) -> &Graph {
        self.0
            .extension
            .as_ref()
            .map_or(self.state().input().asserted(), |extension| {
                extension.stated()
            })
    }

    /// Whether inference stopped at the budget. What was inferred until then holds.
    pub fn is_truncated(&self) -> bool {
        self.state().is_truncated()
    }

    pub fn exceeded_limit(&self) -> Option<Limit> {
        self.state().exceeded_limit()
    }

    /// Literals are compared by value.
    pub fn holds(&self, triple: Triple) -> bool {
        self.queries().holds(triple)
    }

    /// The asserted and inferred triples that have the given terms, each once; `None` matches any.
    ///
    /// Not every copy of an often repeated class expression is listed as an object, though [`holds`](Self::holds) knows
    /// each. A triple is listed for all the patterns that it fits, or for none.
    pub fn matching(
        &self,
        subject: Option<Term>,
        predicate: Option<Term>,
        object: Option<Term>,
    ) -> Box<dyn Iterator<Item = Triple> + '_> {
        let queries = self.queries();
        let triples = queries.matching(subject, predicate, object);
        if object.is_some_and(Term::is_blank) {
            return Box::new(triples.filter(move |&triple| queries.is_listed(triple)));
        }
        triples
    }

    /// `All` may hold blank nodes, which are class expressions. Likewise for the other lists of classes.
    pub fn types(&self, individual: Term, depth: Depth) -> Vec<Term> {
        let mut types = match self.state().individuals().type_set(individual) {
            Some(type_set) if depth == Depth::Direct => {
                self.taxonomy().direct_types(self.state(), type_set)
            }
            _ => self
                .matching(Some(individual), Some(rdf::TYPE), None)
                .map(|triple| triple.object)
                .collect(),
        };
        types.retain(|&class| class != owl::NOTHING);
        types
    }

    /// `Direct` gives those that have the class among their direct [`types`](Self::types).
    pub fn instances(&self, class: Term, depth: Depth) -> Vec<Term> {
        let state = self.state();
        if depth == Depth::All || self.level() == Level::None {
            return self
                .queries()
                .matching(None, Some(rdf::TYPE), Some(class))
                .map(|triple| triple.subject)
                .collect();
        }
        let start = state.classes().concept_of(class);
        let unnamed = |concept| {
            state
                .classes()
                .children(concept)
                .filter(|&child| !is_name(child))
        };
        let below = if start.is_top() {
            state.classes().descendants([start])
        } else {
            reach([start], unnamed)
        };
        let is_direct = |&type_set: &Concept| {
            state.individuals().members(type_set).next().is_some()
                && self
                    .taxonomy()
                    .direct_types(state, type_set)
                    .contains(&class)
        };
        let type_sets = below.into_iter().filter(is_direct);
        let members = type_sets.flat_map(|type_set| state.individuals().members(type_set));
        members
            .flat_map(|member| state.individuals().names(member))
            .filter(|member| member.is_resource())
            .collect()
    }

    /// `All` holds the equivalent classes and `Direct` does not. Likewise for the next three.
    pub fn superclasses(&self, class: Term, depth: Depth) -> Vec<Term> {
        let state = self.state();
        let concept = self.state().classes().concept_of(class);
        match depth {
            Depth::Direct if Queries::new(state).is_class(class) => self
                .taxonomy()
                .nearest_classes(state, concept, Direction::Up),
            _ => self.related(class, Role::of(rdfs::SUB_CLASS_OF), depth),
        }
    }

    pub fn subclasses(&self, class: Term, depth: Depth) -> Vec<Term> {
        let state = self.state();
        match depth {
            Depth::Direct if Queries::new(state).is_class(class) => self
                .taxonomy()
                .nearest_classes(state, state.classes().concept_of(class), Direction::Down),
            _ => self.related(class, Role::of(rdfs::SUB_CLASS_OF).inverse(), depth),
        }
    }

    pub fn superproperties(&self, property: Term, depth: Depth) -> Vec<Term> {
        self.properties_beyond(property, Role::of(rdfs::SUB_PROPERTY_OF), depth)
    }

    pub fn subproperties(&self, property: Term, depth: Depth) -> Vec<Term> {
        self.properties_beyond(property, Role::of(rdfs::SUB_PROPERTY_OF).inverse(), depth)
    }

    /// The properties and all below them, in one walk.
    pub fn properties_under(&self, properties: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let state = self.state();
        if self.level() == Level::None {
            return reach(properties, |property| {
                state
                    .input()
                    .asserted()
                    .subjects(rdfs::SUB_PROPERTY_OF, property)
            });
        }
        let roles = reach(properties.into_iter().map(Role::of), |role| {
            state.roles().downs(role).iter().copied()
        });
        query::properties(roles.into_iter())
    }

    /// The classes or properties that are equivalent to this one.
    pub fn equivalents(&self, term: Term) -> Vec<Term> {
        let predicates = [owl::EQUIVALENT_CLASS, owl::EQUIVALENT_PROPERTY];
        sorted(
            predicates
                .into_iter()
                .flat_map(|predicate| self.linked(term, predicate)),
        )
    }

    pub fn inverses(&self, property: Term) -> Vec<Term> {
        let state = self.state();
        let mut inverses: Vec<Term> = self.asserted().objects(property, owl::INVERSE_OF).collect();
        inverses.extend(self.asserted().subjects(owl::INVERSE_OF, property));
        if state.input().is_owl() {
            let roles = self
                .taxonomy()
                .equivalent_roles(state, Role::of(property).inverse())
                .to_vec();
            inverses.extend(query::properties(roles.into_iter()));
        }
        sorted(
            inverses
                .into_iter()
                .filter(|&inverse| inverse.is_iri() && inverse != property),
        )
    }

    /// Whether `holds` for `rdfs:subClassOf` between two classes, at a cost that does not grow with their depth.
    pub fn is_subclass(&self, narrow: Term, wide: Term) -> bool {
        let state = self.state();
        if self.level() == Level::None {
            return state
                .input()
                .asserted()
                .has(narrow, rdfs::SUB_CLASS_OF, wide);
        }
        state.input().is_owl() && (narrow == owl::NOTHING || self.is_unsatisfiable(narrow))
            || self.taxonomy().is_subclass(
                state,
                state.classes().concept_of(narrow),
                state.classes().concept_of(wide),
            )
    }

    /// Likewise for `rdfs:subPropertyOf`.
    pub fn is_subproperty(&self, narrow: Term, wide: Term) -> bool {
        self.state()
            .input()
            .asserted()
            .has(narrow, rdfs::SUB_PROPERTY_OF, wide)
            || self
                .taxonomy()
                .is_subrole(self.state(), Role::of(narrow), Role::of(wide))
    }

    /// Likewise for `rdf:type`, however many names the individual has.
    pub fn is_instance(&self, individual: Term, class: Term) -> bool {
        let state = self.state();
        let is_member = |type_set| {
            self.taxonomy()
                .is_member(state, type_set, state.classes().concept_of(class))
        };
        state.input().asserted().has(individual, rdf::TYPE, class)
            || state
                .individuals()
                .type_set(individual)
                .is_some_and(is_member)
    }

    /// One name for all the classes that are each other's subclasses, the same for each of them.
    pub fn representative_class(&self, class: Term) -> Term {
        let state = self.state();
        let mut taxonomy = self.taxonomy();
        let equivalents = taxonomy.equivalent_classes(state, state.classes().concept_of(class));
        equivalents
            .iter()
            .find_map(|concept| concept.term().filter(|term| term.is_iri()))
            .unwrap_or(class)
    }

    pub fn representative_property(&self, property: Term) -> Term {
        let mut taxonomy = self.taxonomy();
        let equivalents = taxonomy.equivalent_roles(self.state(), Role::of(property));
        equivalents
            .iter()
            .find(|role| !role.is_inverse && role.property.is_iri())
            .map_or(property, |it| it.property)
    }

    pub fn representative_individual(&self, individual: Term) -> Term {
        self.state().individuals().representative(individual)
    }

    /// Those of the [`domains`](Self::domains) that are above no other.
    pub fn nearest_domains(&self, property: Term) -> Vec<Term> {
        self.taxonomy()
            .nearest_domains(self.state(), Role::of(property))
    }

    pub fn nearest_ranges(&self, property: Term) -> Vec<Term> {
        self.taxonomy()
            .nearest_domains(self.state(), Role::of(property).inverse())
    }

    /// The stated domains of the property and of those that it inherits from, without their superclasses.
    pub fn domains(&self, property: Term) -> Vec<Term> {
        self.stated_bounds(Role::of(property), rdfs::DOMAIN)
    }

    pub fn ranges(&self, property: Term) -> Vec<Term> {
        self.stated_bounds(Role::of(property).inverse(), rdfs::RANGE)
    }

    pub fn same_as(&self, individual: Term) -> Vec<Term> {
        self.linked(individual, owl::SAME_AS)
    }

    pub fn is_unsatisfiable(&self, class: Term) -> bool {
        class != owl::NOTHING
            && self
                .state()
                .classes()
                .is_empty_class(self.state().classes().concept_of(class))
    }

    /// A proof from asserted triples of which none can be dropped; `None` if the triple does not follow.
    ///
    /// It goes beyond [`holds`](Self::holds) for differences and disjointness, which it proves by contradiction.
    pub fn explain(&self, triple: Triple) -> Option<Proof> {
        crate::explain::explain(self.state(), triple).map(|proof| self.expanded(proof))
    }

    /// The asserted triples that spell out the lists and expressions in one of a proof's causes.
    pub fn spelling_of(&self, cause: Triple) -> Vec<Triple> {
        crate::read::spelling_of(self.asserted(), cause)
    }

    /// The steps of work so far, which each question adds to.
    pub fn steps(&self) -> u64 {
        self.state().steps()
    }

    /// The root causes, worked out at the first call.
    pub fn contradictions(&self) -> &[Contradiction] {
        self.0.contradictions.get_or_init(|| {
            let expand = |found: Contradiction| Contradiction {
                proof: self.expanded(found.proof),
                ..found
            };
            let of_extension = self.0.extension.as_ref().and_then(|it| it.inconsistency());
            crate::explain::contradictions(self.0.contradicting.as_ref().unwrap_or(self.state()))
                .into_iter()
                .chain(of_extension)
                .map(expand)
                .collect()
        })
    }

    /// The main triple of each key that has more combinations of values than the reasoner compares.
    pub fn partly_used_keys(&self) -> Vec<Triple> {
        sorted(self.state().individuals().cut_keys())
    }

    fn expanded(&self, proof: Proof) -> Proof {
        self.0
            .extension
            .iter()
            .fold(proof, |proof, extension| extension.expand(proof))
    }

    fn queries(&self) -> Queries<'_> {
        Queries::new(self.state())
    }

    fn state(&self) -> &State {
        &self.0.state
    }

    /// An interrupted question leaves it sound.
    fn taxonomy(&self) -> MutexGuard<'_, Taxonomy> {
        self.0
            .taxonomy
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// The other ends of the triples at `term`. Without inference, `All` follows the asserted ones.
    fn related(&self, term: Term, role: Role, depth: Depth) -> Vec<Term> {
        let step = |from: Term| -> Vec<Term> {
            match role.is_inverse {
                true => self
                    .queries()
                    .matching(None, Some(role.property), Some(from))
                    .map(|triple| triple.subject)
                    .collect(),
                false => self
                    .matching(Some(from), Some(role.property), None)
                    .map(|triple| triple.object)
                    .collect(),
            }
        };
        let mut found = if depth == Depth::All && self.level() == Level::None {
            reach([term], step)
        } else {
            step(term)
        };
        found.retain(|&other| other != term);
        found
    }

    fn linked(&self, term: Term, predicate: Term) -> Vec<Term> {
        let roles = [Role::of(predicate), Role::of(predicate).inverse()];
        sorted(
            roles
                .into_iter()
                .flat_map(|role| self.related(term, role, Depth::Direct)),
        )
    }

    fn properties_beyond(&self, property: Term, direction: Role, depth: Depth) -> Vec<Term> {
        if depth == Depth::All || self.level() == Level::None {
            return self.related(property, direction, depth);
        }
        let direction = if direction.is_inverse {
            Direction::Down
        } else {
            Direction::Up
        };
        self.taxonomy()
            .nearest_properties(self.state(), Role::of(property), direction)
    }

    fn stated_bounds(&self, role: Role, predicate: Term) -> Vec<Term> {
        let sources = self
            .state()
            .roles()
            .inherited(role)
            .domains
            .iter()
            .map(|&(.., source)| source);
        let inherited = sources
            .filter(|source| source.predicate != rdf::TYPE)
            .map(|source| source.object);
        sorted(inherited.chain(self.asserted().objects(role.property, predicate)))
    }
}
