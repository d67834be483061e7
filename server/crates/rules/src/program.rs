//! A set of rules, with what each can give to the others.

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins::How;
use crate::pattern::{Goal, Pattern};
use crate::rule::{Rule, variables};
use crate::values::Values;

#[derive(Default)]
pub(crate) struct Program {
    pub rules: Vec<Rule>,
    /// The rule and the place of each triple of a head, by its predicate; under `None` if that is a variable.
    heads: FxHashMap<Option<Term>, Vec<(usize, usize)>>,
    /// The predicates that are matched; only `None` if one of them is a variable.
    pub read: FxHashSet<Option<Term>>,
    /// The backward rules that could go on making new terms, and so run only when they are asked.
    pub lazy: FxHashSet<usize>,
    /// For each rule with a query, how many others with one feed it. Queries see what is absent, so those run first.
    pub strata: FxHashMap<usize, usize>,
}

impl Program {
    pub fn new(values: &Values<'_>, sources: &[Triple]) -> Self {
        let rules = sources
            .iter()
            .filter_map(|&source| Rule::of(values, source));
        let mut program = Self {
            rules: rules.filter(|it| it.refused(values).is_empty()).collect(),
            ..Self::default()
        };
        for (index, rule) in program.rules.iter().enumerate() {
            for (place, goal) in rule.head.iter().enumerate() {
                program
                    .heads
                    .entry(goal[1].constant())
                    .or_default()
                    .push((index, place));
            }
        }
        let goals = program.rules.iter().flat_map(|rule| rule.goals(values));
        program.read = goals
            .filter(|goal| values.how(goal).is_none())
            .map(|goal| goal[1].constant())
            .collect();
        if program.read.contains(&None) {
            program.read.retain(Option::is_none);
        }
        program.lazy = program.find_lazy(values);
        program.strata = program.find_strata(values);
        program
    }

    /// The heads that can give a triple with this predicate, or with any.
    pub fn heads(&self, predicate: Option<Term>) -> Box<dyn Iterator<Item = (usize, usize)> + '_> {
        match predicate {
            Some(_) => Box::new(
                [predicate, None]
                    .into_iter()
                    .filter_map(|it| self.heads.get(&it))
                    .flatten()
                    .copied(),
            ),
            None => Box::new(self.heads.values().flatten().copied()),
        }
    }

    /// The rules whose conclusions the rule at `index` may match.
    fn feeders(&self, values: &Values<'_>, index: usize) -> Vec<usize> {
        let class = |goal: &Goal| {
            goal[2]
                .constant()
                .filter(|_| goal[1].constant() == Some(rdf::TYPE))
        };
        let mut feeders = Vec::new();
        for goal in self.rules[index]
            .goals(values)
            .into_iter()
            .filter(|goal| values.how(goal).is_none())
        {
            for (rule, place) in self
                .heads(goal[1].constant())
                .take_while(|_| values.spend(1).is_some())
            {
                let classes = class(goal).zip(class(&self.rules[rule].head[place]));
                feeders.extend(
                    classes
                        .is_none_or(|(wanted, given)| wanted == given)
                        .then_some(rule),
                );
            }
        }
        feeders
    }

    fn find_lazy(&self, values: &Values<'_>) -> FxHashSet<usize> {
        let mut pending = Vec::new();
        let mut fed = FxHashMap::<usize, Vec<usize>>::default();
        for (index, rule) in self
            .rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| rule.is_backward)
        {
            let matched = rule.body.iter().filter(|goal| values.how(goal).is_none());
            let found: FxHashSet<_> = variables(matched, true).into_iter().collect();
            let is_plain =
                |part: &Pattern| matches!(part, Pattern::Constant(_) | Pattern::Variable(..));
            let makes_terms = !rule.head.iter().flatten().all(is_plain)
                || rule.in_head.iter().any(|it| !found.contains(it));
            for feeder in self
                .feeders(values, index)
                .into_iter()
                .filter(|&feeder| self.rules[feeder].is_backward)
            {
                fed.entry(feeder).or_default().push(index);
                if makes_terms {
                    pending.push(index);
                }
            }
        }
        reachable(pending, |rule| fed.get(&rule).cloned().unwrap_or_default())
    }

    fn find_strata(&self, values: &Values<'_>) -> FxHashMap<usize, usize> {
        let has_query = |&index: &usize| {
            self.rules[index]
                .body
                .iter()
                .any(|it| matches!(values.how(it), Some(How::Query(_))))
        };
        let stratum = |index| {
            reachable(vec![index], |rule| self.feeders(values, rule))
                .into_iter()
                .filter(has_query)
                .count()
        };
        (0..self.rules.len())
            .filter(has_query)
            .map(|index| (index, stratum(index)))
            .collect()
    }
}

fn reachable(mut pending: Vec<usize>, next: impl Fn(usize) -> Vec<usize>) -> FxHashSet<usize> {
    let mut seen = FxHashSet::default();
    while let Some(rule) = pending.pop() {
        if seen.insert(rule) {
            pending.extend(next(rule));
        }
    }
    seen
}
