//! The ways in which a fact follows in one step. The rules are run again, this time naming their premises.

use std::rc::Rc;

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::merges::Merges;
use crate::concept::{Concept, Role, Shape};
use crate::fact::{Conclusions, EVIDENT, Fact, Holder, Inference, RESTATED};
use crate::individuals::{Note, Origin};
use crate::read::{Axiom, is_class_axiom, is_spelling};
use crate::state::State;
use crate::table::{reach, sorted};

pub const ASSERTED: &str = "asserted";
pub const AXIOMATIC: &str = "axiomatic";

/// How many edges between the names of two individuals are tried for one fact.
const MOST_EDGES: usize = 16;

/// Sorted by class.
type Links = Rc<Vec<(Concept, Inference)>>;

pub struct Reasons {
    /// A copy, as the rules build expressions.
    pub state: State,
    /// How many inferences were looked at.
    pub traced: usize,
    links: FxHashMap<Holder, Links>,
    merges: Merges,
}

impl Reasons {
    pub fn new(state: State) -> Self {
        Self {
            state,
            traced: 0,
            links: FxHashMap::default(),
            merges: Merges::default(),
        }
    }

    pub fn of(&mut self, fact: Fact) -> Vec<Inference> {
        let state = &self.state;
        match fact {
            Fact::Stated(triple) if state.is_axiomatic(triple) => {
                vec![Inference::new(AXIOMATIC, [])]
            }
            Fact::Stated(triple) if state.asserted.contains(triple) => {
                vec![Inference::new(ASSERTED, [])]
            }
            Fact::Stated(triple) => Vec::from_iter(state.lifted.get(&triple).cloned()),
            Fact::Holds(triple) => {
                let mut reasons = state.schema_reasons(triple);
                reasons.extend(
                    state
                        .has_edge(triple)
                        .then(|| Inference::new(RESTATED, [Fact::Edge(triple)])),
                );
                reasons
            }
            Fact::Edge(triple) if state.asserted.contains(triple) => {
                vec![Inference::new(RESTATED, [Fact::Stated(triple)])]
            }
            Fact::Edge(triple) => self.of_edge(triple),
            Fact::Has(holder, class) => self.of_membership(holder, class),
            Fact::Link(holder, class) => {
                let links = self.links(holder);
                let first = links.partition_point(|link| link.0 < class);
                links[first..]
                    .iter()
                    .take_while(|link| link.0 == class)
                    .map(|link| link.1.clone())
                    .collect()
            }
            Fact::SubRole(narrow, wide) if narrow == wide => vec![Inference::new(EVIDENT, [])],
            Fact::SubRole(narrow, wide) => {
                let step = |&(up, source)| {
                    Inference::new("rdfs5", [Fact::Stated(source), Fact::SubRole(up, wide)])
                };
                state.roles.ups(narrow).iter().map(step).collect()
            }
            Fact::Same(left, right) => self.of_equality(left, right),
        }
    }

    fn of_equality(&mut self, left: Term, right: Term) -> Vec<Inference> {
        let equality = &self.state.equality;
        if left == right || left.is_literal() {
            return Vec::from_iter(
                self.state
                    .is_same(left, right)
                    .then(|| Inference::new(EVIDENT, [])),
            );
        }
        if let Some(reason) = equality.reason(left, right) {
            return vec![reason.clone()];
        }
        let Some(path) = self.merges.path(&self.state, left, right) else {
            return Vec::new();
        };
        vec![Inference::new(
            "eq-trans",
            path.windows(2).map(|pair| Fact::Same(pair[0], pair[1])),
        )]
    }

    fn of_edge(&self, triple: Triple) -> Vec<Inference> {
        let (state, role) = (&self.state, Role::of(triple.predicate));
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
        let edges = state.edges_under(from, role);
        let mut fitting: Vec<_> = edges
            .iter()
            .filter(|edge| state.is_same(edge.other, to))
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
                    (true, _) => "eq-rep",
                    (_, true) => "prp-spo1",
                    _ if edge.role == role.inverse() => "prp-symp",
                    _ => "prp-inv",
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
                reasons.push(Inference::new(RESTATED, [Fact::Stated(triple)]));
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
            .unstored_transitives(&edges)
            .into_iter()
            .filter(|it| state.roles.is_under(it.result, role))
        {
            let next = |term| {
                state
                    .edges_under(term, chain.result)
                    .into_iter()
                    .map(|edge| edge.other)
            };
            if let Some(path) =
                path(from, |term| state.is_same(term, to), next).filter(|path| path.len() > 2)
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
                reasons.push(Inference::new("prp-trp", steps.chain(axioms)));
            }
        }
        reasons
    }

    fn of_derived_edge(&self, from: Term, role: Role, to: Term, reasons: &mut Vec<Inference>) {
        let state = &self.state;
        for &label in state.labels_of(from).iter() {
            let (rule, value) = match state.shape(label) {
                Some(&Shape::Loop(own)) if own == role => ("has-self", from),
                Some(&Shape::Some(own, filler)) if own == role => match state.shape(filler) {
                    Some(&Shape::One(value)) => ("cls-hv1", value),
                    _ => continue,
                },
                _ => continue,
            };
            reasons
                .extend((value == to).then(|| Inference::new(rule, [Fact::member(from, label)])));
        }
        for chain in state
            .roles
            .chains_to(role)
            .iter()
            .filter(|_| !role.is_inverse)
        {
            // As in inference, a path that the chain can follow edge by edge is not taken in one.
            let grows_at_end = state.roles.is_under(chain.result, chain.first);
            let grows_at_start = !grows_at_end && state.roles.is_under(chain.result, chain.second);
            let last_steps = state.edges_among(to, chain.second.inverse(), !grows_at_end);
            let ends = sorted(
                last_steps
                    .iter()
                    .map(|edge| state.representative(edge.other)),
            );
            for middle in sorted(
                state
                    .edges_among(from, chain.first, !grows_at_start)
                    .iter()
                    .map(|edge| edge.other),
            ) {
                if ends.binary_search(&state.representative(middle)).is_ok() {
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

    fn of_membership(&mut self, holder: Holder, class: Concept) -> Vec<Inference> {
        if class == Concept::RESOURCE || holder == Holder::Concept(class) {
            return vec![Inference::new(EVIDENT, [])];
        }
        let rule = match holder {
            Holder::Successor(role, filler) => {
                let successor = self.state.successor(role, filler);
                let by_ranges = self
                    .state
                    .range_premises(role)
                    .chain([Fact::Has(Holder::Concept(successor), class)]);
                let by_filler = [Fact::Has(Holder::Concept(filler), class)];
                return vec![
                    Inference::new(RESTATED, by_filler),
                    Inference::new("prp-rng", by_ranges),
                ];
            }
            Holder::Individual(term) => {
                if let Some(Shape::Profile(parts)) = self.state.shape(class) {
                    return vec![Inference::new(
                        RESTATED,
                        parts.iter().map(|&part| Fact::member(term, part)),
                    )];
                }
                "cax-sco"
            }
            Holder::Concept(_) => "scm-sco",
        };
        let mut parents: Vec<Concept> = self.links(holder).iter().map(|link| link.0).collect();
        parents.dedup();
        let state = &self.state;
        // Only an active class is among the labels. Towards any other, all the ways up are tried.
        let may_lead = |&parent: &Concept| {
            parent == class
                || state.labels(parent).has(class)
                || !state.is_active(class)
                || !state.is_classified(parent)
        };
        let step = |parent| {
            Inference::new(
                rule,
                [
                    Fact::Link(holder, parent),
                    Fact::Has(Holder::Concept(parent), class),
                ],
            )
        };
        parents.into_iter().filter(may_lead).map(step).collect()
    }

    fn links(&mut self, holder: Holder) -> Links {
        if let Some(known) = self.links.get(&holder) {
            return known.clone();
        }
        let (mut links, mut found) = (Vec::new(), Conclusions::traced());
        let concept = match holder {
            Holder::Individual(term) => {
                found = self.state.trace_individual(term);
                links = self.uses_in_axioms(term);
                self.state.profile(term)
            }
            Holder::Concept(concept) => {
                links = self.stated_links(concept);
                links.extend(
                    self.state
                        .top_of(concept)
                        .map(|top| (top, Inference::new(EVIDENT, []))),
                );
                self.state.infer_from_parts(concept, &mut found);
                Some(concept)
            }
            Holder::Successor(..) => None,
        };
        if let Some(concept) = concept {
            let labels = self.state.labels(concept).clone();
            self.state.combine(holder, &labels, &[], &mut found);
            links.extend(self.kept_links(holder, concept));
        }
        links.extend(found.with_inferences());
        links.sort_by_key(|link| link.0);
        self.traced += links.len();
        if let Holder::Individual(term) = holder {
            self.merges.keep_nearest(&self.state, term, &mut links);
        }
        self.links.entry(holder).or_insert(Rc::new(links)).clone()
    }

    /// The classes that the individual is in because an axiom uses it as a class, or as a member of one.
    fn uses_in_axioms(&mut self, term: Term) -> Vec<(Concept, Inference)> {
        let graph = self.state.asserted.clone();
        let users = |part| {
            graph
                .with_object(part)
                .filter(|&it| is_spelling(it) || is_class_axiom(it))
                .map(|it| it.subject)
        };
        let names = self.state.names(term).filter(|name| name.is_resource());
        let notes: Vec<(Term, Note)> = names
            .flat_map(|name| self.state.notes(name).map(move |note| (name, note)))
            .collect();
        let mut links = Vec::new();
        for (name, note) in notes {
            let (class, rule) = match note {
                Note::Class => (Concept::CLASS, "class-use"),
                Note::Nominal(one) => (one, "cls-oo"),
                _ => continue,
            };
            let is_source =
                |it: &(Axiom, Triple)| it.0 == Axiom::Note(name, note) && graph.contains(it.1);
            let mut axioms = reach([name], users)
                .into_iter()
                .flat_map(|user| self.state.axioms_of(user));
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
        let graph = &self.state.asserted;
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

    /// The recorded links of a class, or those of an individual's profiles, said of the individual.
    fn kept_links(&self, holder: Holder, concept: Concept) -> Vec<(Concept, Inference)> {
        let state = &self.state;
        let is_profile =
            |concept: &Concept| matches!(state.shape(*concept), Some(Shape::Profile(_)));
        let earlier = |it| state.stated_parents(it).iter().copied().filter(is_profile);
        let owners = if holder == Holder::Concept(concept) {
            vec![concept]
        } else {
            reach([concept], earlier)
        };
        let mut links = Vec::new();
        for owner in owners {
            for (parent, reason) in state
                .classes
                .reasons
                .get(owner)
                .into_iter()
                .flatten()
                .flat_map(|all| all.iter())
            {
                let premises = reason.premises.iter().map(|&premise| match premise {
                    Fact::Has(Holder::Concept(it), class) if it == owner => {
                        Fact::Has(holder, class)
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
        let parents = sorted(state.stated_parents(concept).iter().copied());
        let mut links: Vec<_> = (parents.iter().copied())
            .filter(|&parent| self.is_evident(concept, parent))
            .map(|parent| (parent, Inference::new(EVIDENT, [])))
            .collect();
        let states_axioms = |&term: &Term| state.told.with_subject(term).any(is_class_axiom);
        let mut subjects = Vec::new();
        for &end in parents.iter().chain([&concept]) {
            subjects.extend(
                end.term()
                    .into_iter()
                    .chain(state.classes.written.of(end).filter(states_axioms)),
            );
        }
        if concept == Concept::THING {
            subjects.extend(state.told.subjects(rdf::TYPE, owl::REFLEXIVE_PROPERTY));
        }
        for subject in sorted(subjects) {
            for (axiom, source) in self.state.axioms_of(subject) {
                if let Axiom::Subclass(narrow, wide) = axiom
                    && narrow == concept
                {
                    let rule = match source.predicate {
                        rdfs::SUB_CLASS_OF => RESTATED,
                        rdf::TYPE if concept == Concept::THING => "reflexive",
                        rdf::TYPE => "rdfs13",
                        _ => "scm-eqc1",
                    };
                    links.push((wide, Inference::new(rule, [Fact::Stated(source)])));
                }
            }
        }
        links
    }

    /// Whether the link follows from the form of the two classes.
    fn is_evident(&self, narrow: Concept, wide: Concept) -> bool {
        let is_case = matches!(self.state.shape(wide), Some(Shape::Or(cases)) if cases.binary_search(&narrow).is_ok());
        is_case
            || match self.state.shape(narrow) {
                Some(Shape::And(parts) | Shape::Profile(parts)) => {
                    parts.binary_search(&wide).is_ok()
                }
                Some(&Shape::Case(whole, case)) => wide == whole || wide == case,
                Some(&Shape::Min(_, role, filler)) => {
                    self.state.shape(wide) == Some(&Shape::Some(role, filler))
                }
                Some(&Shape::Facets(datatype, _)) => wide == datatype,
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
    let (mut found, mut seen) = (vec![(start, 0)], FxHashSet::default());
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
