//! When two names are one individual, and when they cannot be: limits on the number of values, and keys.

use std::hash::BuildHasher;

use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Term, Triple};
use rustc_hash::FxBuildHasher;

use super::IndividualRules;
use crate::concept::{Concept, Constructor, Role};
use crate::fact::{Conclusions, Fact, Inference};
use crate::rule::Rule;
use crate::store::{Assertion, Edge, Trigger};
use crate::table::sorted;
use crate::work;

/// How many values are tried against each other for an upper bound, which takes cubic time. A bound above one is among
/// the partly used axioms for that reason too.
const MOST_COMPARED: usize = 64;
/// How many combinations of values are indexed for one individual and key: they are exponential in its properties. A
/// key that has more is reported as partly used.
const MOST_KEY_VALUES: usize = 4096;

/// At most `count` values of `role` are in `filler`.
struct UpperBound {
    count: u32,
    role: Role,
    filler: Concept,
    reason: Fact,
}

impl UpperBound {
    fn premises(&self, term: Term, values: &[Term]) -> Vec<Fact> {
        let edges = values
            .iter()
            .map(|&value| Fact::edge(term, self.role, value));
        edges
            .chain(values.iter().map(|&value| Fact::member(value, self.filler)))
            .chain([self.reason])
            .collect()
    }
}

impl IndividualRules<'_> {
    /// Two names of one individual in one `owl:AllDifferent`.
    pub(super) fn check_differences(&self, term: Term, out: &mut Conclusions) {
        for pair in self
            .listings(term)
            .windows(2)
            .filter(|pair| pair[0].0 == pair[1].0)
        {
            let source = pair[0].0;
            let first = pair[0].2;
            let second = pair[1].2;
            let premises = || {
                vec![
                    Fact::Same(first, second),
                    Fact::Same(term, first),
                    Fact::Stated(source),
                ]
            };
            out.add(Concept::NOTHING, Rule::EqDiff2, premises);
        }
    }

    /// More different values than a limit allows. Two individuals under a limit of one are merged instead.
    pub(super) fn check_limits(&self, term: Term, edges: &[Edge], out: &mut Conclusions) {
        for limit in self.limits(term, edges) {
            let mut values = self.limited_values(&limit, edges);
            values.retain(|value| limit.count > 1 || value.is_literal());
            values.truncate(MOST_COMPARED);
            for start in 0..values.len().saturating_sub(limit.count as usize) {
                let mut chosen = Vec::new();
                let mut reasons = Vec::new();
                for &value in &values[start..] {
                    let apart: Option<Vec<_>> = chosen
                        .iter()
                        .map(|&other| self.difference(value, other))
                        .collect();
                    if let Some(apart) = apart.filter(|_| chosen.len() <= limit.count as usize) {
                        chosen.push(value);
                        reasons.extend(apart.into_iter().flatten());
                    }
                }
                if chosen.len() > limit.count as usize {
                    let rule = if limit.count == 1 {
                        Rule::DtDiff
                    } else {
                        Rule::AtMostClash
                    };
                    out.add(Concept::NOTHING, rule, || {
                        [limit.premises(term, &chosen), reasons].concat()
                    });
                    break;
                }
            }
        }
    }

    pub(super) fn identify(&mut self, term: Term, edges: &mut Vec<Edge>) {
        let limits = self.limits(term, edges);
        if term.is_literal() && !limits.is_empty() {
            let hash = self.individuals.hash_of_value(term);
            self.individuals.index(hash, term);
            edges.extend(
                self.individuals
                    .equal_literals(term)
                    .filter(|&literal| literal != term)
                    .flat_map(|literal| self.edges().at(literal)),
            );
        }
        for limit in limits.iter().filter(|limit| limit.count == 1) {
            let mut values = self.limited_values(limit, edges);
            values.retain(|value| value.is_resource());
            let rule = match limit.reason {
                Fact::Stated(source) if source.object == owl::FUNCTIONAL_PROPERTY => Rule::PrpFp,
                Fact::Stated(_) => Rule::PrpIfp,
                _ => Rule::ClsMaxc2,
            };
            for &other in values.iter().skip(1) {
                self.merge(
                    values[0],
                    other,
                    Inference::new(rule, limit.premises(term, &[values[0], other])),
                );
            }
        }
        for &label in self.labels_of(term).clone().iter() {
            for index in 0..self.classes.triggers(label).len() {
                if let Trigger::Key(key, source) = self.classes.triggers(label)[index] {
                    self.apply_key(term, label, key, source);
                }
            }
        }
    }

    /// Why the two are known to differ, without a look at their classes.
    fn difference(&self, left: Term, right: Term) -> Option<Vec<Fact>> {
        self.work.add(work::LOOKUP);
        if left.is_literal() || right.is_literal() {
            return self
                .individuals
                .value(left)?
                .differs_from(&self.individuals.value(right)?)
                .then(Vec::new);
        }
        let role = Role::of(owl::DIFFERENT_FROM);
        if self
            .edges()
            .under(left, role)
            .iter()
            .any(|edge| self.individuals.is_same(edge.other, right))
        {
            return Some(vec![Fact::edge(left, role, right)]);
        }
        let others = self.listings(right);
        self.listings(left)
            .into_iter()
            .find_map(|(source, index, name)| {
                let &(.., other) = others
                    .iter()
                    .find(|other| other.0 == source && other.1 != index)?;
                Some(vec![
                    Fact::Stated(source),
                    Fact::Same(left, name),
                    Fact::Same(right, other),
                ])
            })
    }

    /// Where `owl:AllDifferent` lists the individual, and by which name.
    fn listings(&self, term: Term) -> Vec<(Triple, u32, Term)> {
        let of = |name| {
            self.individuals
                .assertions(name)
                .filter_map(move |assertion| match assertion {
                    Assertion::Different(source, index) => Some((source, index, name)),
                    _ => None,
                })
        };
        sorted(self.individuals.names(term).flat_map(of))
    }

    fn limits(&self, term: Term, edges: &[Edge]) -> Vec<UpperBound> {
        let mut limits: Vec<UpperBound> = Vec::new();
        if edges.is_empty() {
            return limits;
        }
        let roles = edges
            .chunk_by(|left, right| left.role == right.role)
            .map(|group| group[0].role);
        for (role, reason) in roles.flat_map(|role| self.roles.functional_supers(role)) {
            if !limits.iter().any(|limit| limit.role == role) {
                limits.push(UpperBound {
                    count: 1,
                    role,
                    filler: Concept::RESOURCE,
                    reason,
                });
            }
        }
        for &label in self.labels_of(term).iter() {
            if let Some(&Constructor::MaxCardinality(count, role, filler)) =
                self.classes.constructor(label)
            {
                limits.push(UpperBound {
                    count,
                    role,
                    filler,
                    reason: Fact::member(term, label),
                });
            }
        }
        limits
    }

    /// One name of each value that counts towards the limit.
    fn limited_values(&self, limit: &UpperBound, edges: &[Edge]) -> Vec<Term> {
        self.work.add(edges.len());
        let under = edges
            .iter()
            .filter(|edge| self.roles.is_under(edge.role, limit.role))
            .map(|edge| edge.other);
        let mut values: Vec<Term> = under
            .filter(|&value| limit.filler.is_top() || self.labels_of(value).has(limit.filler))
            .collect();
        values.sort_unstable_by_key(|&value| (self.individuals.representative(value), value));
        values.dedup_by_key(|value| self.individuals.representative(*value));
        values
    }

    fn apply_key(&mut self, term: Term, class: Concept, key: Concept, source: Triple) {
        let Some(Constructor::IntersectionOf(parts)) = self.classes.constructor(key) else {
            return;
        };
        let roles: Vec<Role> = parts
            .iter()
            .filter_map(|&part| self.classes.constructor(part)?.role())
            .collect();
        // OWL applies keys to named individuals only.
        let is_keyed = |rules: &Self, it| {
            rules.individuals.names(it).any(Term::is_iri) && rules.labels_of(it).has(class)
        };
        if !is_keyed(self, term) {
            return;
        }
        let values: Vec<Vec<Term>> = roles
            .iter()
            .map(|&role| self.edges().values(term, role))
            .collect();
        let mut hashes = vec![FxBuildHasher.hash_one((class, key)) as u32];
        for values in &values {
            if hashes.len() * values.len() > MOST_KEY_VALUES {
                self.individuals.set_cut_key(term, source);
            }
            let next = values
                .iter()
                .map(|&value| self.individuals.hash_of_value(value));
            let combined = next.flat_map(|next| {
                hashes
                    .iter()
                    .map(move |&hash| FxBuildHasher.hash_one((hash, next)) as u32)
            });
            hashes = combined.take(MOST_KEY_VALUES).collect();
        }
        for hash in hashes {
            self.work.add(work::LOOKUP);
            let mut is_indexed = false;
            for other in self.individuals.indexed(hash).collect::<Vec<_>>() {
                if self.individuals.is_same(term, other) {
                    is_indexed = true;
                    continue;
                }
                let shared = |(&role, own): (&Role, &Vec<Term>)| {
                    let theirs = self.edges().values(other, role);
                    let value = *own.iter().find(|&&value| {
                        theirs.iter().any(|&it| self.individuals.is_same(value, it))
                    })?;
                    Some([
                        Fact::edge(term, role, value),
                        Fact::edge(other, role, value),
                    ])
                };
                let edges: Option<Vec<_>> = roles.iter().zip(&values).map(shared).collect();
                if let Some(edges) = edges.filter(|_| is_keyed(self, other)) {
                    let facts = [
                        Fact::member(term, class),
                        Fact::member(other, class),
                        Fact::Stated(source),
                    ];
                    self.merge(
                        term,
                        other,
                        Inference::new(Rule::PrpKey, edges.into_iter().flatten().chain(facts)),
                    );
                    is_indexed = true;
                }
            }
            if !is_indexed {
                self.individuals.index(hash, term);
            }
        }
    }
}
