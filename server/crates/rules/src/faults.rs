//! What is wrong with a rule, as far as it shows without running it.

use rdf_lsp_model::{Cancel, Graph, Term, Terms, Triple};
use rustc_hash::FxHashSet;

use crate::builtins::{How, Query};
use crate::rule::{Rule, variables};
use crate::values::Values;
use crate::{Run, rules_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    /// A variable of the conclusion that no premise gives a value.
    Unbound(Term),
    /// A built-in that is not run, so that the rule is not either.
    Refused(Term),
}

/// The faults of the graph's rules, each with its rule.
pub fn faults(terms: &Terms, graph: &Graph) -> Vec<(Triple, Fault)> {
    let run = Run {
        terms,
        stated: &Graph::default(),
        parse: &|_| None,
        steps: 0,
        cancel: &Cancel::default(),
    };
    let values = Values::new(&run, u64::MAX);
    let mut found = Vec::new();
    for rule in rules_of(graph).filter_map(|source| Rule::of(&values, source)) {
        let binds = |goal: &&_| {
            !matches!(
                values.how(goal),
                Some(How::Test(_) | How::Query(Query::NotIncludes | Query::ForAllIn))
            )
        };
        let bound: FxHashSet<_> = variables(rule.body.iter().filter(binds), true)
            .into_iter()
            .collect();
        // Whoever asks a backward rule gives the values of its conclusion.
        let concluded = rule
            .head_variable
            .map_or_else(|| variables(&rule.head, false), |variable| vec![variable]);
        let unbound = concluded
            .into_iter()
            .filter(|it| !rule.is_backward && !bound.contains(it));
        let unbound = unbound
            .filter(|(_, written)| !written.is_blank())
            .map(|(_, written)| Fault::Unbound(written));
        let mut seen = FxHashSet::default();
        let all = unbound.chain(rule.refused(&values).into_iter().map(Fault::Refused));
        found.extend(
            all.filter(|&fault| seen.insert(fault))
                .map(|fault| (rule.source, fault)),
        );
    }
    found
}
