use rdf_lsp_model::vocab::{log, xsd};
use rdf_lsp_model::{Term, Triple};
use rustc_hash::FxHashMap;

use crate::builtins::{How, is_refused};
use crate::pattern::{Goal, Pattern};
use crate::values::Values;

pub(crate) struct Rule {
    /// The triple that states it.
    pub source: Triple,
    pub is_backward: bool,
    pub body: Vec<Goal>,
    pub head: Vec<Goal>,
    /// Whether it concludes `false`.
    pub is_refutation: bool,
    pub variables: usize,
    /// The variables and blank nodes of the head, with repeats.
    pub in_head: Vec<(usize, Term)>,
    /// The blank nodes of the head that stand for new nodes.
    pub existentials: Vec<(usize, Term)>,
}

impl Rule {
    /// `None` if the triple does not join two formulae.
    pub fn of(values: &Values<'_>, source: Triple) -> Option<Self> {
        let is_backward = source.predicate == log::IS_IMPLIED_BY;
        let (body, head) = if is_backward { (source.object, source.subject) } else { (source.subject, source.object) };
        let is_refutation = head == values.terms.typed("false", xsd::BOOLEAN);
        let mut slots = FxHashMap::default();
        let mut goals = |formula| {
            values.triples(formula)?;
            let pattern = Pattern::of(values, values.fold(formula), &mut slots, 0)?;
            Some(if let Pattern::Formula(goals) = pattern { goals } else { Vec::new() })
        };
        let (body, head) = (goals(body)?, if is_refutation { Vec::new() } else { goals(head)? });
        let (in_head, mut existentials) = (variables(&head, true), variables(&head, false));
        existentials.retain(|(_, written)| written.is_blank());
        Some(Self { source, is_backward, body, head, is_refutation, variables: slots.len(), in_head, existentials })
    }

    /// The triples that are matched against the facts: the premises, and what those of them that are queries ask.
    pub fn goals(&self, values: &Values<'_>) -> Vec<&Goal> {
        let mut goals: Vec<&Goal> = self.body.iter().collect();
        for goal in self.body.iter().filter(|goal| matches!(values.how(goal), Some(How::Query(_)))) {
            goal.iter().for_each(|part| part.quoted_goals(&mut goals));
        }
        goals
    }

    /// The built-ins that keep the rule from being run.
    pub fn refused(&self, values: &Values<'_>) -> Vec<Term> {
        let predicates = self.goals(values).into_iter().filter_map(|goal| goal[1].constant());
        predicates.filter(|&predicate| values.terms.as_iri(predicate).is_some_and(is_refused)).collect()
    }
}

pub(crate) fn variables<'a>(goals: impl IntoIterator<Item = &'a Goal>, is_deep: bool) -> Vec<(usize, Term)> {
    let mut found = Vec::new();
    goals.into_iter().flatten().for_each(|part| part.variables(is_deep, &mut found));
    found
}
