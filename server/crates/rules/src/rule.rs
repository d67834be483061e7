//! One rule, read from its `log:implies` or `log:isImpliedBy` triple.

use rdf_lsp_model::vocab::{log, xsd};
use rdf_lsp_model::{Term, TermKind, Triple};
use rustc_hash::FxHashMap;

use crate::builtins::{How, is_refused};
use crate::pattern::{Bindings, Goal, Pattern};
use crate::values::Values;

pub(crate) struct Rule {
    /// The triple that states it.
    pub source: Triple,
    pub is_backward: bool,
    pub body: Vec<Goal>,
    /// For a conclusion that is a variable, one triple of new variables: it may give anything.
    pub head: Vec<Goal>,
    /// The variable that stands for the whole conclusion, as in `=> ?formula`, with its place among the bindings.
    pub head_variable: Option<(usize, Term)>,
    /// Whether it concludes `false`.
    pub is_refutation: bool,
    pub variables: usize,
    /// The variables and blank nodes of the head, with repeats.
    pub in_head: Vec<(usize, Term)>,
    /// The blank nodes of the head that stand for new nodes.
    pub existentials: Vec<(usize, Term)>,
}

impl Rule {
    /// `None` unless the premise is a formula, and the conclusion a formula, a variable or `false`.
    pub fn of(values: &Values<'_>, source: Triple) -> Option<Self> {
        let is_backward = source.predicate == log::IS_IMPLIED_BY;
        let (premise, conclusion) = if is_backward {
            (source.object, source.subject)
        } else {
            (source.subject, source.object)
        };
        let mut slots = FxHashMap::default();
        let body = goals_of(values, premise, &mut slots)?;
        let is_refutation = conclusion == values.terms.typed("false", xsd::BOOLEAN);
        let mut head_variable = None;
        let mut head = Vec::new();
        if conclusion.kind() == TermKind::Variable {
            let next = slots.len();
            head_variable = Some((*slots.entry(conclusion).or_insert(next), conclusion));
        } else if !is_refutation {
            head = goals_of(values, conclusion, &mut slots)?;
        }
        let in_head = variables(&head, true);
        let mut existentials = variables(&head, false);
        existentials.retain(|(_, written)| written.is_blank());
        let mut variables = slots.len();
        if head_variable.is_some() {
            head.push([0, 1, 2].map(|place| Pattern::Variable(variables + place, conclusion)));
            variables += 3;
        }
        // No request can narrow a conclusion that is not known yet, so such a rule runs forward.
        let is_backward = is_backward && head_variable.is_none();
        Some(Self {
            source,
            is_backward,
            body,
            head,
            head_variable,
            is_refutation,
            variables,
            in_head,
            existentials,
        })
    }

    /// The rule without premises that concludes `formula`.
    pub fn stating(values: &Values<'_>, formula: Term) -> Option<Self> {
        let rule = Self::of(
            values,
            Triple::new(
                values.formula([]),
                log::IMPLIES,
                values.unfold_term(formula, 0)?,
            ),
        )?;
        rule.head_variable.is_none().then_some(rule)
    }

    /// The values that a request gives to the conclusion's variables. A blank node there takes none: it says that some
    /// node exists, not which. `None` if the request wants a name or a literal in its place.
    pub fn requested(&self, mut bindings: Bindings) -> Option<Bindings> {
        for &(slot, _) in self
            .in_head
            .iter()
            .filter(|(_, written)| written.is_blank())
        {
            if bindings[slot]
                .take()
                .is_some_and(|wanted| !wanted.is_blank())
            {
                return None;
            }
        }
        Some(bindings)
    }

    /// The triples that are matched against the facts: the premises, and what those of them that are queries ask.
    pub fn goals(&self, values: &Values<'_>) -> Vec<&Goal> {
        let mut goals: Vec<&Goal> = self.body.iter().collect();
        for goal in self
            .body
            .iter()
            .filter(|goal| matches!(values.how(goal), Some(How::Query(_))))
        {
            goal.iter().for_each(|part| part.quoted_goals(&mut goals));
        }
        goals
    }

    /// The built-ins that keep the rule from being run.
    pub fn refused(&self, values: &Values<'_>) -> Vec<Term> {
        let predicates = self
            .goals(values)
            .into_iter()
            .filter_map(|goal| goal[1].constant());
        predicates
            .filter(|&predicate| values.terms.as_iri(predicate).is_some_and(is_refused))
            .collect()
    }
}

fn goals_of(
    values: &Values<'_>,
    formula: Term,
    slots: &mut FxHashMap<Term, usize>,
) -> Option<Vec<Goal>> {
    values.triples(formula)?;
    match Pattern::of(values, values.fold(formula), slots, 0)? {
        Pattern::Formula(goals) => Some(goals),
        _ => Some(Vec::new()),
    }
}

pub(crate) fn variables<'a>(
    goals: impl IntoIterator<Item = &'a Goal>,
    is_deep: bool,
) -> Vec<(usize, Term)> {
    let mut found = Vec::new();
    goals
        .into_iter()
        .flatten()
        .for_each(|part| part.variables(is_deep, &mut found));
    found
}
