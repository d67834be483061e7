//! Brings one individual up to date with its edges and its neighbours.

use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{Term, Triple};
use rustc_hash::FxHashSet;

use super::IndividualRules;
use crate::concept::{Concept, Constructor, Role};
use crate::fact::{Conclusions, Fact, Inference};
use crate::rule::Rule;
use crate::rules::classes::Link;
use crate::rules::scratch::SameLabels;
use crate::store::{Assertion, Edge, Origin, RoleConstraint};
use crate::work;

const HUB_EDGES: usize = 256;
/// With no more labels than this, applying the rules is as fast as looking up what they gave.
const FEW_LABELS: usize = 8;
/// How many edges of each of two disjoint properties a proof may choose from.
const MOST_WITNESSES: usize = 8;

/// An edge by one of the roles that `source` makes disjoint. Those to one value sort together.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Side {
    source: Triple,
    hash: u32,
    /// The position of the role among those of `source`.
    index: u32,
    role: Role,
    value: Term,
    own: Term,
}

impl IndividualRules<'_> {
    /// Whether there was one to evaluate.
    pub fn evaluate_next_individual(&mut self, among_hubs: bool) -> bool {
        let Some(term) = self.individuals.dequeue(among_hubs) else {
            return false;
        };
        if self.individuals.representative(term) == term {
            let mut edges = std::mem::take(&mut self.scratch.edges);
            let mut found = Conclusions::reusing(std::mem::take(&mut self.scratch.concepts));
            self.edges().collect_at(term, &mut edges);
            self.evaluate_individual(term, &mut edges, &mut found);
            found.concepts.clear();
            self.scratch.edges = edges;
            self.scratch.concepts = found.concepts;
        }
        true
    }

    /// The classes that the individual's own triples put it in; `None` if no triple has it.
    pub fn stated_classes(&self, term: Term) -> Option<Vec<Concept>> {
        let edges = self.edges().at(term);
        let mut found = Conclusions::default();
        self.infer_from_statements(term, &edges, &mut found);
        if edges.is_empty() && found.concepts.is_empty() {
            return None;
        }
        Some(found.concepts)
    }

    /// Every class that a rule puts the individual in, with the reason.
    pub fn trace_individual(&mut self, term: Term) -> Conclusions {
        let mut edges = self.edges().at(term);
        let mut found = Conclusions::traced();
        self.infer_from_statements(term, &edges, &mut found);
        self.keep_relevant(&mut edges);
        self.infer_from_neighbours(term, &edges, &mut found);
        self.check_own_classes(term, &edges, &mut found);
        found
    }

    fn evaluate_individual(&mut self, term: Term, edges: &mut Vec<Edge>, found: &mut Conclusions) {
        self.infer_from_statements(term, edges, found);
        if edges.is_empty() && found.concepts.is_empty() {
            return;
        }
        if edges.len() > HUB_EDGES {
            self.individuals.mark_as_hub(term);
        }
        self.keep_relevant(edges);
        let stated_count = found.concepts.len();
        self.infer_from_neighbours(term, edges, found);
        if found.concepts.len() > stated_count {
            self.individuals.set_depends_on_neighbours(term);
        }
        self.extend_type_set(term, &mut found.concepts);
        // A new type set queues its members once it is classified.
        if !self
            .individuals
            .type_set(term)
            .is_some_and(|type_set| self.classes.is_classified(type_set))
        {
            return self.individuals.enqueue(term);
        }
        found.concepts.clear();
        self.check_own_classes(term, edges, found);
        if !found.concepts.is_empty() {
            self.individuals.set_depends_on_neighbours(term);
            if self.extend_type_set(term, &mut found.concepts) {
                return self.individuals.enqueue(term);
            }
        }
        if self.individuals.take_freshness(term) {
            edges
                .iter()
                .for_each(|edge| self.individuals.enqueue(edge.other));
        }
        if self.input.is_owl() {
            self.act_on_classes(term);
            self.identify(term, edges);
        }
    }

    fn keep_relevant(&self, edges: &mut Vec<Edge>) {
        let mut last: Option<(Role, bool)> = None;
        edges.retain(|edge| {
            let known = last.filter(|&(role, _)| role == edge.role);
            last.insert(
                known.unwrap_or_else(|| {
                    (edge.role, self.classes.is_relevant(self.roles, edge.role))
                }),
            )
            .1
        });
    }

    fn infer_from_statements(&self, term: Term, edges: &[Edge], out: &mut Conclusions) {
        for group in edges.chunk_by(|left, right| left.role == right.role) {
            let role = group[0].role;
            let domains = &self.roles.inherited(role).domains;
            self.work.add(domains.len());
            for &(domain, wide, source) in domains {
                let rule = if wide.is_inverse {
                    Rule::PrpRng
                } else {
                    Rule::PrpDom
                };
                for edge in self.witnesses(group, out) {
                    out.add(domain, rule, || {
                        vec![Fact::edge(term, wide, edge.other), Fact::Stated(source)]
                    });
                }
            }
            for edge in group
                .iter()
                .take_while(|_| role == Role::of(rdf::TYPE))
                .filter(|it| it.origin == Origin::Told)
            {
                let rule = if edge.own == term {
                    Rule::Restatement
                } else {
                    Rule::EqRepS
                };
                let premises = || vec![Fact::Stated(edge.triple()), Fact::Same(term, edge.own)];
                out.add(self.classes.concept_of(edge.other), rule, premises);
            }
        }
        if term.is_literal() {
            return self.infer_from_value(term, out);
        }
        for name in self.individuals.names(term) {
            if let Some(triple) = name
                .is_iri()
                .then(|| self.input.told().with_predicate(name).next())
                .flatten()
            {
                out.add(Concept::PROPERTY, Rule::RdfD2, || {
                    vec![Fact::Stated(triple), Fact::Same(term, name)]
                });
            }
            for assertion in self.individuals.assertions(name) {
                match assertion {
                    // A proof finds the axioms behind these two by itself.
                    Assertion::Class if !out.is_traced() => out.concepts.push(Concept::CLASS),
                    Assertion::Nominal(one) if !out.is_traced() => out.concepts.push(one),
                    Assertion::Member(class, source) => {
                        out.add(class, Rule::PrpNpa, || {
                            vec![Fact::Stated(source), Fact::Same(term, name)]
                        });
                    }
                    _ => {}
                }
            }
        }
    }

    /// One edge is enough for a conclusion. A proof gets a choice, as an inferred edge may rest on the conclusion.
    fn witnesses<'a>(&self, group: &'a [Edge], out: &Conclusions) -> &'a [Edge] {
        if !out.is_traced() {
            return &group[..1];
        }
        let told = group
            .iter()
            .position(|edge| edge.origin == Origin::Told && edge.own == group[0].own);
        told.filter(|_| group.len() > HUB_EDGES)
            .map_or(group, |index| &group[index..=index])
    }

    fn infer_from_neighbours(&mut self, term: Term, edges: &[Edge], out: &mut Conclusions) {
        for group in edges.chunk_by(|left, right| left.role == right.role) {
            let mut seen = FxHashSet::default();
            for (index, edge) in group.iter().enumerate() {
                let link = Link::Edge(term, edge.other);
                if self.individuals.representative(edge.other)
                    == self.individuals.representative(term)
                {
                    self.class_rules()
                        .recognise_self(edge.role, out, |wide| vec![Fact::edge(term, wide, term)]);
                }
                if index == 0 || out.is_traced() {
                    self.class_rules()
                        .infer_across(link, edge.role, &Concept::TOPS, out);
                }
                if out.is_traced()
                    || group.len() == 1
                    || seen.insert(self.individuals.type_set(edge.other))
                {
                    self.infer_across_edge(term, edge, out);
                }
            }
        }
        self.check_role_constraints(term, edges, out);
        self.check_differences(term, out);
    }

    /// Many individuals have the same neighbour, or neighbours that are alike.
    fn infer_across_edge(&mut self, term: Term, edge: &Edge, out: &mut Conclusions) {
        let link = Link::Edge(term, edge.other);
        let labels = self.labels_of(edge.other).clone();
        if out.is_traced() || labels.len() <= FEW_LABELS {
            return self
                .class_rules()
                .infer_across(link, edge.role, &labels, out);
        }
        let key = (edge.role, SameLabels(labels));
        if let Some(known) = self.scratch.across_edges.get(&key) {
            return out.concepts.extend_from_slice(known);
        }
        let mut found = Conclusions::default();
        self.class_rules()
            .infer_across(link, edge.role, &key.1.0, &mut found);
        self.scratch.seen.drop_repeats(&mut found.concepts);
        self.scratch.across_edges.insert(key, &found.concepts);
        out.concepts.append(&mut found.concepts);
    }

    /// Irreflexive, asymmetric and disjoint properties.
    fn check_role_constraints(&self, term: Term, edges: &[Edge], out: &mut Conclusions) {
        let mut sides = Vec::new();
        for edge in edges {
            let constraints = &self.roles.inherited(edge.role).constraints;
            self.work.add(constraints.len());
            for &(kind, wide, source) in constraints {
                match kind {
                    RoleConstraint::Irreflexive if self.individuals.is_same(term, edge.other) => {
                        let rule = if wide.property == owl::DIFFERENT_FROM {
                            Rule::EqDiff1
                        } else {
                            Rule::PrpIrp
                        };
                        let premises = [
                            Fact::edge(edge.own, wide, edge.other),
                            Fact::Same(edge.own, edge.other),
                        ];
                        out.add(Concept::NOTHING, rule, || {
                            [
                                &premises[..],
                                &[Fact::Same(term, edge.own), Fact::Stated(source)],
                            ]
                            .concat()
                        });
                    }
                    RoleConstraint::Disjoint(index) => {
                        let hash = self.individuals.hash_of_value(edge.other);
                        sides.push(Side {
                            source,
                            hash,
                            index,
                            role: wide,
                            value: edge.other,
                            own: edge.own,
                        });
                    }
                    _ => {}
                }
            }
        }
        self.work.add(work::EDGE * sides.len());
        sides.sort_unstable();
        // A proof gets a choice, as the equality of two names may rest on the contradiction.
        let choices = if out.is_traced() { MOST_WITNESSES } else { 1 };
        for group in
            sides.chunk_by(|left, right| (left.source, left.hash) == (right.source, right.hash))
        {
            for side in group.iter().take(choices) {
                let is_rival = |it: &&Side| {
                    it.index > side.index && self.individuals.is_same(side.value, it.value)
                };
                for rival in group.iter().filter(is_rival).take(choices) {
                    let rule = if side.source.predicate == rdf::TYPE {
                        Rule::PrpAsyp
                    } else {
                        Rule::PrpPdw
                    };
                    out.add(Concept::NOTHING, rule, || {
                        vec![
                            Fact::edge(side.own, side.role, side.value),
                            Fact::edge(rival.own, rival.role, rival.value),
                            Fact::Same(side.value, rival.value),
                            Fact::Same(term, side.own),
                            Fact::Same(term, rival.own),
                            Fact::Stated(side.source),
                        ]
                    });
                }
            }
        }
    }

    /// What cannot be, given the classes that the individual is in.
    fn check_own_classes(&self, term: Term, edges: &[Edge], out: &mut Conclusions) {
        if term.is_literal() {
            self.check_value(term, out);
        }
        self.check_limits(term, edges, out);
    }

    /// The edges and equalities that the individual's classes demand.
    fn act_on_classes(&mut self, term: Term) {
        self.individuals
            .nominals(term)
            .into_iter()
            .for_each(|one| self.classes.enqueue(one));
        let labels = self.labels_of(term).clone();
        for &label in labels.iter().filter(|_| term.is_resource()) {
            match self.classes.constructor(label) {
                Some(&Constructor::SomeValuesFrom(role, filler)) => {
                    if let Some(&Constructor::Nominal(value)) = self.classes.constructor(filler) {
                        self.derive(role.triple(term, value));
                    }
                }
                Some(&Constructor::HasSelf(role)) => self.derive(role.triple(term, term)),
                Some(&Constructor::Nominal(other)) if !self.individuals.is_same(term, other) => {
                    self.merge(
                        term,
                        other,
                        Inference::new(Rule::ClsOo, [Fact::member(term, label)]),
                    );
                }
                _ => {}
            }
        }
    }
}
