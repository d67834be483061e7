//! One premise: when it is its turn, and the ways in which it holds.

use std::slice::from_ref;

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Term, TermKind, Triple};

use crate::builtins::{How, Query, builtin};
use crate::engine::Engine;
use crate::pattern::{Bindings, Goal, Pattern};
use crate::values::Values;

/// What a goal is matched against.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    /// All that is known, for a rule of this stratum.
    Facts { stratum: usize },
    /// In a formula, a built-in is a triple like any other.
    Formula(&'a [Triple]),
}

/// How soon a goal is taken. Among equals the first written is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    Computed,
    Narrow,
    Wide,
    /// `rdf:first` or `rdf:rest` of a list that is not known yet.
    Link,
    /// A built-in on a formula, some of whose variables nothing binds.
    OpenFormula,
    Query,
    Absence,
}

/// The term, if facts can be looked up by it. Equal formulae need not be one term.
pub(crate) fn key(term: Option<Term>) -> Option<Term> {
    term.filter(|term| term.kind() != TermKind::Formula)
}

impl Values<'_> {
    /// How the goal is computed, if its predicate is a built-in.
    pub fn how(&self, goal: &Goal) -> Option<&'static How> {
        builtin(self.terms.as_iri(goal[1].constant()?)?).map(|builtin| &builtin.how)
    }

    /// The place in `open` of the goal to take next; `None` if all are built-ins that lack their input.
    pub fn choose(&self, goals: &[Goal], open: &[usize], bindings: &Bindings) -> Option<usize> {
        self.spend(open.len())?;
        let turns = open
            .iter()
            .enumerate()
            .filter_map(|(place, &it)| Some((self.turn(&goals[it], bindings)?, place)));
        turns.min().map(|(_, place)| place)
    }

    fn turn(&self, goal: &Goal, bindings: &Bindings) -> Option<Turn> {
        let [subject, predicate, object] = goal;
        let Some(how) = self.how(goal) else {
            let is_link = matches!(predicate.constant(), Some(rdf::FIRST | rdf::REST));
            let is_narrow =
                |part: &Pattern| part.constant().is_none() && part.is_bound(bindings, true);
            return Some(match subject.is_bound(bindings, false) {
                true => Turn::Narrow,
                false if is_link => Turn::Link,
                false if is_narrow(object) => Turn::Narrow,
                false => Turn::Wide,
            });
        };
        let has_input = |is_deep| {
            let [subject, object] = [subject, object].map(|part| part.is_bound(bindings, is_deep));
            match how {
                How::Test(_) => subject && object,
                How::Invertible(..) => subject || object,
                How::Relation(forward, backward) => {
                    subject && forward.is_some() || object && backward.is_some()
                }
                How::MemberAt if let Pattern::List(parts) = &goal[0] => {
                    parts[0].is_bound(bindings, is_deep)
                }
                _ => subject,
            }
        };
        match how {
            How::Query(Query::Includes) if has_input(true) => Some(Turn::Narrow),
            How::Query(Query::NotIncludes | Query::ForAllIn) => Some(Turn::Absence),
            How::Query(_) => Some(Turn::Query),
            _ if has_input(true) => Some(Turn::Computed),
            _ => has_input(false).then_some(Turn::OpenFormula),
        }
    }

    /// The ways in which `pattern` is one of `results`. With `by_value`, as for arithmetic, `2` is `2.0`.
    fn accept(
        &self,
        pattern: &Pattern,
        results: &[Term],
        bindings: &Bindings,
        by_value: bool,
    ) -> Vec<Bindings> {
        let given = pattern
            .plain(bindings)
            .filter(|_| by_value)
            .and_then(|term| self.number(term));
        let each = |&result: &Term| match given
            .as_ref()
            .zip(given.as_ref().and_then(|_| self.number(result)))
        {
            Some((given, result)) => {
                Vec::from_iter(given.equals(&result).then(|| bindings.clone()))
            }
            None => self.unify(from_ref(pattern), &[result], bindings),
        };
        results.iter().flat_map(each).collect()
    }
}

impl Engine<'_> {
    /// Each way with the fact that it rests on, if any.
    pub fn solve(
        &mut self,
        goal: &Goal,
        bindings: &Bindings,
        source: Source<'_>,
    ) -> Vec<(Bindings, Option<Triple>)> {
        let values = self.values;
        let computed = |ways: Vec<Bindings>| ways.into_iter().map(|way| (way, None)).collect();
        if let (Some(how), Source::Facts { stratum }) = (values.how(goal), source) {
            return computed(
                self.compute(how, goal, bindings, stratum)
                    .unwrap_or_default(),
            );
        }
        let pattern = goal.each_ref().map(|part| key(values.fill(part, bindings)));
        if let [Some(list), Some(link @ (rdf::FIRST | rdf::REST)), _] = pattern
            && let Some((first, rest)) = values.split(list)
        {
            return computed(values.unify(
                goal,
                &[list, link, if link == rdf::FIRST { first } else { rest }],
                bindings,
            ));
        }
        let mut facts = Vec::new();
        if let Source::Formula(triples) = source {
            facts.extend(triples);
        } else {
            let spellings = |term: Option<Term>| -> Vec<_> {
                term.map_or(vec![None], |term| {
                    values.spellings(term).map(Some).collect()
                })
            };
            let [subject, predicate, object] = pattern;
            let objects = spellings(pattern[2]);
            // With both ends spelt in many ways, one end is enough to search by.
            let objects = if subject.is_some() && object.is_some() && objects.len() > 1 {
                vec![None]
            } else {
                objects
            };
            for subject in spellings(subject) {
                for &object in &objects {
                    let found = self.facts.matching([subject, predicate, object]);
                    let found = found.chain(self.recent.matching(subject, predicate, object));
                    let spend = || values.spend(1 + self.facts.take_steps());
                    facts.extend(found.take_while(|_| spend().is_some()));
                    spend();
                }
            }
        }
        let ways = |fact: Triple| {
            let ways = values.unify(goal, &fact.terms().map(|term| values.fold(term)), bindings);
            ways.into_iter().map(move |way| (way, Some(fact)))
        };
        facts.into_iter().flat_map(ways).collect()
    }

    fn compute(
        &mut self,
        how: &How,
        goal: &Goal,
        bindings: &Bindings,
        stratum: usize,
    ) -> Option<Vec<Bindings>> {
        let values = self.values;
        let [left, predicate, right] = goal;
        if let How::Query(query) = how {
            return self.query(*query, goal, bindings, stratum);
        }
        // A formula with variables is an input only if the other side is none.
        let is_pattern = !left.is_bound(bindings, true) && right.is_bound(bindings, true);
        let subject = values.fill(left, bindings);
        let object = values.fill(right, bindings);
        let builtin = builtin(values.terms.as_iri(predicate.constant()?)?)?;
        let (output, results) = match *how {
            How::Test(holds) => {
                return holds(values, subject?, object?)?.then(|| vec![bindings.clone()]);
            }
            How::Invertible(_, backward) if subject.is_none() || is_pattern => {
                (left, vec![backward(values, object?)?])
            }
            How::Function(forward) | How::Invertible(forward, _) => {
                (right, vec![forward(values, subject?)?])
            }
            How::Relation(Some(forward), _) if subject.is_some() => {
                (right, forward(values, subject?)?)
            }
            How::Relation(_, backward) => (left, backward?(values, object?)?),
            How::Conclusion => (right, vec![self.conclusion(subject?)?]),
            How::MemberAt => return self.member_at(goal, bindings),
            How::Query(_) | How::Refused => return None,
        };
        let given = output.plain(bindings).filter(|_| builtin.makes_list());
        if let Some(list) = given.and_then(|given| values.as_list(given)) {
            return results.contains(&list).then(|| vec![bindings.clone()]);
        }
        Some(values.accept(output, &results, bindings, builtin.is_numeric()))
    }

    fn member_at(&self, [subject, _, object]: &Goal, bindings: &Bindings) -> Option<Vec<Bindings>> {
        let values = self.values;
        let list = match subject {
            Pattern::List(parts) => values.fill(&parts[0], bindings)?,
            _ => *values.items(subject.plain(bindings)?)?.first()?,
        };
        let mut ways = Vec::new();
        for (index, item) in values.items(list)?.into_iter().enumerate() {
            let pair = values.list(&[list, values.integer(index as i64)]);
            let placed = values.unify(from_ref(subject), &[pair], bindings);
            ways.extend(
                placed
                    .iter()
                    .flat_map(|way| values.unify(from_ref(object), &[item], way)),
            );
        }
        Some(ways)
    }
}
