//! The built-ins of `log:` that look at a whole formula, or at all that is known.

use std::slice::from_ref;

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Graph, Term, Triple};
use rustc_hash::FxHashMap;

use crate::builtins::Query;
use crate::engine::Engine;
use crate::goals::Source;
use crate::pattern::{Bindings, Goal, Pattern};
use crate::values::triple;

/// Of runs within runs, and of queries that formulae make of themselves. Each is on the stack. A deeper one spends all
/// the steps, so that its rule is reported as one that does not end.
const MOST_LEVELS: usize = 32;

impl Engine<'_> {
    pub fn query(
        &mut self,
        query: Query,
        goal: &Goal,
        bindings: &Bindings,
        stratum: usize,
    ) -> Option<Vec<Bindings>> {
        let values = self.values;
        let [subject, _, object] = goal;
        let scope = if matches!(query, Query::CollectAllIn | Query::ForAllIn) {
            object
        } else {
            subject
        };
        let scope = values
            .fill(scope, bindings)
            .filter(|&scope| values.triples(scope).is_some() || !scope.is_iri());
        let source = match scope {
            Some(formula) if query == Query::Supports => {
                Source::Formula(values.triples(self.conclusion(formula)?)?)
            }
            Some(formula) if let Some(triples) = values.triples(formula) => {
                Source::Formula(triples)
            }
            // A name stands for a document, which is not read.
            None if subject.constant().is_some()
                && matches!(query, Query::Includes | Query::NotIncludes) =>
            {
                return None;
            }
            _ if stratum > self.open_stratum => {
                self.waiting_stratum = Some(
                    self.waiting_stratum
                        .map_or(stratum, |lowest| lowest.min(stratum)),
                );
                return None;
            }
            _ => Source::Facts { stratum },
        };
        let parts = if let Pattern::List(parts) = subject {
            &parts[..]
        } else {
            &[]
        };
        match (query, parts) {
            (Query::Includes | Query::Supports, _) => self.matches(object, bindings, source),
            (Query::NotIncludes, _) => self
                .matches(object, bindings, source)?
                .is_empty()
                .then(|| vec![bindings.clone()]),
            (Query::CollectAllIn, [template, clause, all]) => {
                let ways = self.matches(clause, bindings, source)?;
                let items: Vec<Term> = ways
                    .iter()
                    .filter_map(|way| values.fill(template, way))
                    .collect();
                Some(values.unify(from_ref(all), &[values.list(&items)], bindings))
            }
            (Query::ForAllIn, [condition, consequence]) => {
                for way in self.matches(condition, bindings, source)? {
                    self.matches(consequence, &way, source)?.first()?;
                }
                Some(vec![bindings.clone()])
            }
            _ => None,
        }
    }

    /// The formula with all that its own rules conclude.
    pub fn conclusion(&mut self, formula: Term) -> Option<Term> {
        let values = self.values;
        let triples = self.values.triples(formula)?;
        values.spend(if self.level < MOST_LEVELS {
            10 * triples.len()
        } else {
            usize::MAX
        })?;
        let stated: Graph = triples.iter().copied().collect();
        let conclusions = Engine::new(values, &mut stated.clone(), self.level + 1)
            .run(&stated)
            .ok()?;
        values.spend(0)?;
        let mut concluded: Vec<_> = conclusions.derivations.into_iter().collect();
        concluded.sort_by_key(|(_, derivation)| derivation.order);
        let is_link = |it: &Triple| {
            matches!(it.predicate, rdf::FIRST | rdf::REST) && values.is_list(it.subject)
        };
        let folded = concluded
            .into_iter()
            .map(|(fact, _)| triple(fact.terms().map(|term| values.fold(term))));
        Some(
            values.formula(
                triples
                    .iter()
                    .copied()
                    .chain(folded.filter(|fact| !is_link(fact))),
            ),
        )
    }

    /// All ways in which a formula holds, in an order that the text decides. `None` if that is not known yet.
    fn matches(
        &mut self,
        formula: &Pattern,
        bindings: &Bindings,
        source: Source<'_>,
    ) -> Option<Vec<Bindings>> {
        let values = self.values;
        if let Pattern::Formula(goals) = formula {
            return self.solve_all(goals, bindings, source);
        }
        let given = formula.plain(bindings)?;
        let mut slots = FxHashMap::default();
        values.triples(given)?;
        let Pattern::Formula(goals) = Pattern::of(values, given, &mut slots, 0)? else {
            return Some(vec![bindings.clone()]);
        };
        let holds = !self
            .solve_all(&goals, &vec![None; slots.len()], source)?
            .is_empty();
        Some(Vec::from_iter(holds.then(|| bindings.clone())))
    }

    fn solve_all(
        &mut self,
        goals: &[Goal],
        bindings: &Bindings,
        source: Source<'_>,
    ) -> Option<Vec<Bindings>> {
        let values = self.values;
        let queried = self.queried.len();
        values.spend(if self.level < MOST_LEVELS {
            1
        } else {
            usize::MAX
        })?;
        self.level += 1;
        let mut found = Vec::new();
        let mut pending = vec![(Vec::from_iter(0..goals.len()), bindings.clone())];
        while let Some((mut open, bindings)) = pending.pop().filter(|_| values.spend(1).is_some()) {
            if open.is_empty() {
                found.push(bindings);
                continue;
            }
            let is_quoted = matches!(source, Source::Formula(_));
            let Some(place) = values
                .choose(goals, &open, &bindings)
                .or(is_quoted.then_some(0))
            else {
                continue;
            };
            let goal = &goals[open.remove(place)];
            if let Some(request) = self.request(goal, &bindings).filter(|_| !is_quoted) {
                self.queried.insert(request);
            }
            let mut ways = self.solve(goal, &bindings, source);
            if !is_quoted && values.how(goal).is_none() {
                ways.sort_by(|a, b| {
                    a.1.zip(b.1)
                        .map_or(a.1.cmp(&b.1), |(a, b)| values.terms.compare_triples(a, b))
                });
            }
            pending.extend(ways.into_iter().rev().map(|(way, _)| (open.clone(), way)));
        }
        self.level -= 1;
        values.spend(0)?;
        // A new request to the backward rules is answered only in the next round.
        (queried == self.queried.len()).then_some(found)
    }
}
