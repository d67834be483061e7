//! The ways in which a fact follows in one step. The rules are run again, this time naming their premises.

use std::rc::Rc;

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::merges::Merges;
use crate::concept::{Concept, Constructor, Role};
use crate::fact::{Conclusions, Context, Fact, Inference};
use crate::query::Queries;
use crate::read::{Axiom, Reader, is_class_axiom, is_spelling};
use crate::rule::Rule;
use crate::rules::{ClassRules, IndividualRules, Scratch};
use crate::store::{Assertion, Origin, State};
use crate::table::{reach, sorted};
use crate::update::is_axiomatic;

/// How many edges between the names of two individuals are tried for one fact. The most direct come first,
/// and the others would only give longer proofs.
const MOST_EDGES: usize = 16;

/// Sorted by class.
type Links = Rc<Vec<(Concept, Inference)>>;

pub struct Reasons {
    /// A copy, as the rules build expressions.
    pub state: State,
    /// How many inferences were looked at.
    pub traced: usize,
    links: FxHashMap<Context, Links>,
    merges: Merges,
    scratch: Scratch,
}

impl Reasons {
    pub fn new(state: State) -> Self {
        Self {
            state,
            traced: 0,
            links: FxHashMap::default(),
            merges: Merges::default(),
            scratch: Scratch::default(),
        }
    }

    pub fn of(&mut self, fact: Fact) -> Vec<Inference> {
        let state = &self.state;
        match fact {
            Fact::Stated(triple) if is_axiomatic(state.input(), triple) => {
                vec![Inference::new(Rule::Axiomatic, [])]
            }
            Fact::Stated(triple) if state.input().asserted().contains(triple) => {
                vec![Inference::new(Rule::Asserted, [])]
            }
            Fact::Stated(triple) => Vec::from_iter(state.input().reason_for_axiom(triple).cloned()),
            Fact::Holds(triple) => {
                let mut reasons = Queries::new(state).schema_reasons(triple);
                reasons.extend(
                    state
                        .edges()
                        .contains(triple)
                        .then(|| Inference::new(Rule::Restatement, [Fact::Edge(triple)])),
                );
                reasons
            }
            Fact::Edge(triple) if state.input().asserted().contains(triple) => {
                vec![Inference::new(Rule::Restatement, [Fact::Stated(triple)])]
            }
            Fact::Edge(triple) => self.of_edge(triple),
            Fact::Has(context, class) => self.of_membership(context, class),
            Fact::Link(context, class) => {
                let links = self.links(context);
                let first = links.partition_point(|link| link.0 < class);
                links[first..]
                    .iter()
                    .take_while(|link| link.0 == class)
                    .map(|link| link.1.clone())
                    .collect()
            }
            Fact::SubRole(narrow, wide) if narrow == wide => {
                vec![Inference::new(Rule::Tautology, [])]
            }
            Fact::SubRole(narrow, wide) => {
                let step = |&(up, source)| {
                    Inference::new(Rule::Rdfs5, [Fact::Stated(source), Fact::SubRole(up, wide)])
                };
                state.roles().ups(narrow).iter().map(step).collect()
            }
            Fact::Same(left, right) => self.of_equality(left, right),
        }
    }

    fn of_equality(&mut self, left: Term, right: Term) -> Vec<Inference> {
        let equality = self.state.individuals().equality();
        if left == right || left.is_literal() {
            return Vec::from_iter(
                self.state
                    .individuals()
                    .is_same(left, right)
                    .then(|| Inference::new(Rule::Tautology, [])),
            );
        }
        if let Some(reason) = equality.reason(left, right) {
            return vec![reason.clone()];
        }
        let Some(path) = self.merges.path(&self.state, left, right) else {
            return Vec::new();
        };
        vec![Inference::new(
            Rule::EqTrans,
            path.windows(2).map(|pair| Fact::Same(pair[0], pair[1])),
        )]
    }

    fn of_edge(&self, triple: Triple) -> Vec<Inference> {
        let state = &self.state;
        let role = Role::of(triple.predicate);
        let Triple {
            subject, object, ..
        } = triple;
        let mut reasons = Vec::new();
        // A literal may be spelt otherwise at its other end, so the search starts from the resource.
        let (from, role, to) = if subject.is_literal() {
            (object, role.inverse(), subject)
        } else {
            (subject, role, object)
        };
        let edges = state.edges().under(from, role);
        let mut fitting: Vec<_> = edges
            .iter()
            .filter(|edge| state.individuals().is_same(edge.other, to))
            .collect();
        fitting.sort_by_key(|edge| {
            (
                edge.own != from,
                edge.other != to,
                edge.origin != Origin::Told,
            )
        });
        for edge in fitting.into_iter().take(MOST_EDGES) {
            if edge.triple() != triple {
                let rule = match (edge.role == role, edge.role.is_inverse == role.is_inverse) {
                    (true, _) => Rule::EqRep,
                    (_, true) => Rule::PrpSpo1,
                    _ if edge.role == role.inverse() => Rule::PrpSymp,
                    _ => Rule::PrpInv,
                };
                let same = [Fact::Same(from, edge.own), Fact::Same(to, edge.other)];
                reasons.push(Inference::new(
                    rule,
                    [
                        Fact::Edge(edge.triple()),
                        Fact::SubRole(edge.role, role),
                        same[0],
                        same[1],
                    ],
                ));
            } else if edge.origin == Origin::Told {
                reasons.push(Inference::new(Rule::Restatement, [Fact::Stated(triple)]));
            } else {
                self.of_derived_edge(subject, Role::of(triple.predicate), object, &mut reasons);
                self.of_derived_edge(
                    object,
                    Role::of(triple.predicate).inverse(),
                    subject,
                    &mut reasons,
                );
            }
        }
        for chain in state
            .edges()
            .unstored_transitives(&edges)
            .into_iter()
            .filter(|it| state.roles().is_under(it.result, role))
        {
            let next = |term| {
                state
                    .edges()
                    .under(term, chain.result)
                    .into_iter()
                    .map(|edge| edge.other)
            };
            if let Some(path) = path(from, |term| state.individuals().is_same(term, to), next)
                .filter(|path| path.len() > 2)
            {
                let steps = path
                    .windows(2)
                    .map(|pair| Fact::edge(pair[0], chain.result, pair[1]));
                let end = Fact::Same(path[path.len() - 1], to);
                let axioms = [
                    Fact::Stated(chain.source),
                    Fact::SubRole(chain.result, role),
                    end,
                ];
                reasons.push(Inference::new(Rule::PrpTrp, steps.chain(axioms)));
            }
        }
        reasons
    }

    fn of_derived_edge(&self, from: Term, role: Role, to: Term, reasons: &mut Vec<Inference>) {
        let state = &self.state;
        for &label in state.labels_of(from).iter() {
            let (rule, value) = match state.classes().constructor(label) {
                Some(&Constructor::HasSelf(own)) if own == role => (Rule::SelfElimination, from),
                Some(&Constructor::SomeValuesFrom(own, filler)) if own == role => {
                    match state.classes().constructor(filler) {
                        Some(&Constructor::Nominal(value)) => (Rule::ClsHv1, value),
                        _ => continue,
                    }
                }
                _ => continue,
            };
            reasons
                .extend((value == to).then(|| Inference::new(rule, [Fact::member(from, label)])));
        }
        for chain in state
            .roles()
            .chains_to(role)
            .iter()
            .filter(|_| !role.is_inverse)
        {
            // As in inference, a path that the chain can follow edge by edge is not taken in one.
            let grows_at_end = state.roles().is_under(chain.result, chain.first);
            let grows_at_start =
                !grows_at_end && state.roles().is_under(chain.result, chain.second);
            let last_steps = state
                .edges()
                .among(to, chain.second.inverse(), !grows_at_end);
            let ends = sorted(
                last_steps
                    .iter()
                    .map(|edge| state.individuals().representative(edge.other)),
            );
            for middle in sorted(
                state
                    .edges()
                    .among(from, chain.first, !grows_at_start)
                    .iter()
                    .map(|edge| edge.other),
            ) {
                if ends
                    .binary_search(&state.individuals().representative(middle))
                    .is_ok()
                {
                    let steps = [
                        Fact::edge(from, chain.first, middle),
                        Fact::edge(middle, chain.second, to),
                    ];
                    reasons.push(Inference::new(
                        chain.rule(),
                        steps.into_iter().chain([Fact::Stated(chain.source)]),
                    ));
                }
            }
        }
    }

    fn of_membership(&mut self, context: Context, class: Concept) -> Vec<Inference> {
        if class == Concept::RESOURCE || context == Context::Concept(class) {
            return vec![Inference::new(Rule::Tautology, [])];
        }
        let rule = match context {
            Context::Successor(role, filler) => {
                let parts = self.state.parts();
                let successor = parts.classes.successor(parts.roles, role, filler);
                let by_ranges = self
                    .state
                    .roles()
                    .range_premises(role)
                    .chain([Fact::Has(Context::Concept(successor), class)]);
                let by_filler = [Fact::Has(Context::Concept(filler), class)];
                return vec![
                    Inference::new(Rule::Restatement, by_filler),
                    Inference::new(Rule::PrpRng, by_ranges),
                ];
            }
            Context::Individual(term) => {
                if let Some(Constructor::TypeSet(parts)) = self.state.classes().constructor(class) {
                    return vec![Inference::new(
                        Rule::Restatement,
                        parts.iter().map(|&part| Fact::member(term, part)),
                    )];
                }
                Rule::CaxSco
            }
            Context::Concept(_) => Rule::ScmSco,
        };
        let mut parents: Vec<Concept> = self.links(context).iter().map(|link| link.0).collect();
        parents.dedup();
        let state = &self.state;
        // Only an active class is among the labels. Towards any other, all the ways up are tried.
        let may_lead = |&parent: &Concept| {
            parent == class
                || state.classes().labels(parent).has(class)
                || !state.classes().is_active(class)
                || !state.classes().is_classified(parent)
        };
        let step = |parent| {
            Inference::new(
                rule,
                [
                    Fact::Link(context, parent),
                    Fact::Has(Context::Concept(parent), class),
                ],
            )
        };
        parents.into_iter().filter(may_lead).map(step).collect()
    }

    fn links(&mut self, context: Context) -> Links {
        if let Some(known) = self.links.get(&context) {
            return known.clone();
        }
        let mut links = Vec::new();
        let mut found = Conclusions::traced();
        let concept = match context {
            Context::Individual(term) => {
                found =
                    IndividualRules::new(&mut self.state, &mut self.scratch).trace_individual(term);
                links = self.uses_in_axioms(term);
                self.state.individuals().type_set(term)
            }
            Context::Concept(concept) => {
                links = self.stated_links(concept);
                links.extend(
                    self.state
                        .classes()
                        .top_of(concept)
                        .map(|top| (top, Inference::new(Rule::Tautology, []))),
                );
                ClassRules::new(&mut self.state, &mut self.scratch)
                    .infer_from_parts(concept, &mut found);
                Some(concept)
            }
            Context::Successor(..) => None,
        };
        if let Some(concept) = concept {
            let labels = self.state.classes().labels(concept).clone();
            ClassRules::new(&mut self.state, &mut self.scratch).combine(
                context,
                &labels,
                &[],
                &mut found,
            );
            links.extend(self.recorded_links(context, concept));
        }
        links.extend(found.with_inferences());
        links.sort_by_key(|link| link.0);
        self.traced += links.len();
        if let Context::Individual(term) = context {
            self.merges.keep_nearest(&self.state, term, &mut links);
        }
        self.links.entry(context).or_insert(Rc::new(links)).clone()
    }

    /// The classes that the individual is in because an axiom uses it as a class, or as a member of one.
    fn uses_in_axioms(&mut self, term: Term) -> Vec<(Concept, Inference)> {
        let graph = self.state.input().asserted().clone();
        let users = |part| {
            graph
                .with_object(part)
                .filter(|&it| is_spelling(it) || is_class_axiom(it))
                .map(|it| it.subject)
        };
        let names = self
            .state
            .individuals()
            .names(term)
            .filter(|name| name.is_resource());
        let assertions: Vec<(Term, Assertion)> = names
            .flat_map(|name| {
                self.state
                    .individuals()
                    .assertions(name)
                    .map(move |assertion| (name, assertion))
            })
            .collect();
        let mut links = Vec::new();
        for (name, assertion) in assertions {
            let (class, rule) = match assertion {
                Assertion::Class => (Concept::CLASS, Rule::UsedAsClass),
                Assertion::Nominal(one) => (one, Rule::ClsOo),
                _ => continue,
            };
            let is_source = |it: &(Axiom, Triple)| {
                it.0 == Axiom::Assertion(name, assertion) && graph.contains(it.1)
            };
            let mut axioms = reach([name], users)
                .into_iter()
                .flat_map(|user| Reader::new(&mut self.state).axioms_of(user));
            if let Some((_, source)) = axioms.find(is_source) {
                links.push((
                    class,
                    Inference::new(
                        rule,
                        [
                            Fact::Stated(self.axiom_around(source)),
                            Fact::Same(term, name),
                        ],
                    ),
                ));
            }
        }
        links
    }

    /// The main triple of an axiom that this triple is part of.
    fn axiom_around(&self, triple: Triple) -> Triple {
        let graph = self.state.input().asserted();
        let is_part = |it: &Triple| {
            it.subject.is_blank() && is_spelling(*it) && it.predicate != owl::SOURCE_INDIVIDUAL
        };
        let around = |it: Triple| {
            graph
                .with_object(it.subject)
                .chain(graph.with_subject(it.subject))
                .filter(move |_| is_part(&it))
        };
        let is_main =
            |it: &Triple| !is_part(it) && (it.predicate != rdf::TYPE || it.object.is_blank());
        reach([triple], around)
            .into_iter()
            .find(is_main)
            .unwrap_or(triple)
    }

    /// The recorded links of a class, or those of an individual's type sets, said of the individual.
    fn recorded_links(&self, context: Context, concept: Concept) -> Vec<(Concept, Inference)> {
        let state = &self.state;
        let is_type_set = |concept: &Concept| {
            matches!(
                state.classes().constructor(*concept),
                Some(Constructor::TypeSet(_))
            )
        };
        let earlier = |it| {
            state
                .classes()
                .stated_parents(it)
                .iter()
                .copied()
                .filter(is_type_set)
        };
        let owners = if context == Context::Concept(concept) {
            vec![concept]
        } else {
            reach([concept], earlier)
        };
        let mut links = Vec::new();
        for owner in owners {
            for (parent, reason) in state.classes().recorded_reasons(owner) {
                let premises = reason.premises.iter().map(|&premise| match premise {
                    Fact::Has(Context::Concept(it), class) if it == owner => {
                        Fact::Has(context, class)
                    }
                    other => other,
                });
                links.push((*parent, Inference::new(reason.rule, premises)));
            }
        }
        links
    }

    fn stated_links(&mut self, concept: Concept) -> Vec<(Concept, Inference)> {
        let state = &self.state;
        let parents = sorted(state.classes().stated_parents(concept).iter().copied());
        let mut links: Vec<_> = (parents.iter().copied())
            .filter(|&parent| self.is_evident(concept, parent))
            .map(|parent| (parent, Inference::new(Rule::Tautology, [])))
            .collect();
        let states_axioms =
            |&term: &Term| state.input().told().with_subject(term).any(is_class_axiom);
        let mut subjects = Vec::new();
        for &end in parents.iter().chain([&concept]) {
            subjects.extend(
                end.term()
                    .into_iter()
                    .chain(state.classes().blank_nodes(end).filter(states_axioms)),
            );
        }
        if concept == Concept::THING {
            subjects.extend(
                state
                    .input()
                    .told()
                    .subjects(rdf::TYPE, owl::REFLEXIVE_PROPERTY),
            );
        }
        for subject in sorted(subjects) {
            for (axiom, source) in Reader::new(&mut self.state).axioms_of(subject) {
                if let Axiom::Subclass(narrow, wide) = axiom
                    && narrow == concept
                {
                    let rule = match source.predicate {
                        rdfs::SUB_CLASS_OF => Rule::Restatement,
                        rdf::TYPE if concept == Concept::THING => Rule::Reflexivity,
                        rdf::TYPE => Rule::Rdfs13,
                        _ => Rule::ScmEqc1,
                    };
                    links.push((wide, Inference::new(rule, [Fact::Stated(source)])));
                }
            }
        }
        links
    }

    /// Whether the link follows from the form of the two classes.
    fn is_evident(&self, narrow: Concept, wide: Concept) -> bool {
        let is_case = matches!(self.state.classes().constructor(wide), Some(Constructor::UnionOf(cases)) if cases.binary_search(&narrow).is_ok());
        is_case
            || match self.state.classes().constructor(narrow) {
                Some(Constructor::IntersectionOf(parts) | Constructor::TypeSet(parts)) => {
                    parts.binary_search(&wide).is_ok()
                }
                Some(&Constructor::Case(whole, case)) => wide == whole || wide == case,
                Some(&Constructor::MinCardinality(_, role, filler)) => {
                    self.state.classes().constructor(wide)
                        == Some(&Constructor::SomeValuesFrom(role, filler))
                }
                Some(&Constructor::DatatypeRestriction(datatype, _)) => wide == datatype,
                _ => false,
            }
    }
}

/// A shortest path of at least one step, with both its ends.
fn path<I: Iterator<Item = Term>>(
    start: Term,
    is_end: impl Fn(Term) -> bool,
    next: impl Fn(Term) -> I,
) -> Option<Vec<Term>> {
    let mut found = vec![(start, 0)];
    let mut seen = FxHashSet::default();
    let mut index = 0;
    while index == 0 || !is_end(found.get(index)?.0) {
        found.extend(
            next(found[index].0)
                .filter(|&term| seen.insert(term))
                .map(|term| (term, index)),
        );
        index += 1;
    }
    let indexes = std::iter::successors(Some(index), |&index| (index > 0).then(|| found[index].1));
    let mut path: Vec<Term> = indexes.map(|index| found[index].0).collect();
    path.reverse();
    Some(path)
}
