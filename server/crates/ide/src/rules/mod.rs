//! What is reported of N3 rules: their faults, their matches if they conclude `false`, and a run that does not end.

#[cfg(test)]
mod tests;

use rdf_lsp_analysis::{Analysis, Snapshot};
use rdf_lsp_model::vocab::log;
use rdf_lsp_model::{Cancel, Code, Finding, Span, Term, Triple};
use rdf_lsp_rules::{Derivation, Fault, MOST_REFUTATIONS, builtin, faults, rules_of};
use rdf_lsp_syntax::Statement;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Names;

/// Each costs a search of a file. The last one counts the rest.
const MOST_CAUSES: usize = 12;
/// So that the message fits a line. It counts the rest.
const MOST_NAMED_PREMISES: usize = 3;

/// The rules of one file.
struct Rules<'a> {
    names: Names<'a>,
    analysis: &'a Analysis,
    statements: FxHashMap<Triple, Statement>,
}

pub(crate) fn findings(snapshot: &Snapshot, _: &Cancel) -> Vec<Finding> {
    let Some(analysis) = snapshot
        .analysis()
        .filter(|it| rules_of(it.closure().asserted()).next().is_some())
    else {
        return Vec::new();
    };
    let stated = [log::IMPLIES, log::IS_IMPLIED_BY]
        .into_iter()
        .flat_map(|it| snapshot.document().statements_with(it));
    let statements = stated
        .filter(|it| !it.is_quoted)
        .map(|statement| (statement.triple(), statement))
        .collect();
    let rules = Rules {
        names: Names::new(snapshot),
        analysis,
        statements,
    };
    let conclusions = analysis.conclusions();
    let faults = faults(snapshot.terms(), analysis.scope().own().graph());
    let mut findings: Vec<Finding> = faults
        .into_iter()
        .filter_map(|(rule, fault)| rules.fault(rule, fault))
        .collect();
    findings.extend(conclusions.runaway.map(|rule| rules.runaway(rule)));

    let mut refutations: Vec<(Triple, Finding)> = conclusions
        .refutations
        .iter()
        .filter_map(|it| rules.refutation(it))
        .collect();
    refutations.sort_by(|a, b| (a.1.span, &a.1.message).cmp(&(b.1.span, &b.1.message)));
    let mut seen = FxHashSet::default();
    findings.extend(
        refutations
            .into_iter()
            .filter(|(rule, it)| seen.insert((*rule, it.span)))
            .map(|it| it.1),
    );
    findings
}

impl Rules<'_> {
    fn fault(&self, rule: Triple, fault: Fault) -> Option<Finding> {
        let statement = self.statements.get(&rule)?;
        let (body, head) = match rule.predicate {
            log::IMPLIES => (statement.subject.span, statement.object.span),
            _ => (statement.object.span, statement.subject.span),
        };
        Some(match fault {
            Fault::Unbound(variable) => {
                let name = self.names.code(variable);
                let message = format!(
                    "no premise gives {name} a value, so nothing is concluded of it; for a new node write `[]`"
                );
                Finding::new(
                    Code::UnboundVariable,
                    self.first_mention(variable, head),
                    message,
                )
            }
            Fault::Refused(predicate) => {
                let reason = match self.names.terms().as_iri(predicate).and_then(builtin) {
                    Some(_) => "reads files, the network or the environment",
                    None => "is no built-in that rdf-lsp has",
                };
                let message = format!(
                    "this rule is never run: {} {reason}",
                    self.names.code(predicate)
                );
                Finding::new(
                    Code::SkippedBuiltin,
                    self.first_mention(predicate, body),
                    message,
                )
            }
        })
    }

    fn runaway(&self, rule: Triple) -> Finding {
        let limit = self.names.snapshot().config().rule_steps_limit;
        let rest = format!(
            "was stopped after {limit} steps, and may never end; the setting is `limits.rule-steps`"
        );
        match (
            self.statements.get(&rule),
            self.names.snapshot().places_of(rule).first(),
        ) {
            (None, Some(&place)) => {
                let message = format!("the rule at {} {rest}", self.names.place(place));
                Finding::new(Code::LimitExceeded, Span::empty(0), message)
                    .with_related(place, "the rule")
            }
            (own, _) => {
                let span = own.map_or(Span::empty(0), |statement| statement.predicate.span);
                Finding::new(Code::LimitExceeded, span, format!("this rule {rest}"))
            }
        }
    }

    /// On the last statement of this file that the match rests on, as the rule itself is right; else on the rule.
    fn refutation(&self, refutation: &Derivation) -> Option<(Triple, Finding)> {
        let names = &self.names;
        let snapshot = self.names.snapshot();
        let rule = self.analysis.conclusions().origin(refutation.rule);
        // A rule with a syntax error may lack premises.
        if self
            .statements
            .get(&rule)
            .is_some_and(|it| snapshot.document().is_damaged(it.predicate.span.start))
        {
            return None;
        }
        let proofs: Vec<_> = refutation
            .premises
            .iter()
            .filter_map(|&it| self.analysis.closure().explain(it))
            .collect();
        let mut seen = FxHashSet::from_iter([rule]);
        let mut causes = proofs
            .iter()
            .flat_map(|proof| proof.causes())
            .filter(|&cause| seen.insert(cause));
        let placed: Vec<_> = causes
            .by_ref()
            .take(MOST_CAUSES)
            .filter_map(|cause| Some((*snapshot.places_of(cause).first()?, cause)))
            .collect();
        let unplaced = causes.count();
        let is_fact = |cause: Triple| {
            !names.meaning.is_reserved(cause.predicate) && !self.statements.contains_key(&cause)
        };
        let own = placed
            .iter()
            .filter(|(place, _)| place.file == snapshot.file());
        let blamed = own
            .filter(|it| refutation.premises.contains(&it.1) || is_fact(it.1))
            .map(|it| it.0.span)
            .max();
        let span = blamed
            .or_else(|| Some(self.statements.get(&rule)?.object.span))
            .or_else(|| {
                placed
                    .iter()
                    .filter(|it| it.0.file == snapshot.file())
                    .map(|it| it.0.span)
                    .max()
            })?;

        let message = self.refutation_message(refutation);
        let mut finding = Finding::new(Code::Inconsistency, span, message);
        if let Some(&place) = snapshot.places_of(rule).first() {
            finding = finding.with_related(place, "the rule");
        }
        for (place, cause) in placed {
            finding = finding.with_related(place, format!("`{}`", names.triple(cause)));
        }
        if unplaced > 0
            && let Some(last) = finding.related.last_mut()
        {
            last.message += &format!(", and {unplaced} more");
        }
        Some((rule, finding))
    }

    fn refutation_message(&self, refutation: &Derivation) -> String {
        let mut premises: Vec<String> = refutation
            .premises
            .iter()
            .take(MOST_NAMED_PREMISES)
            .map(|&it| format!("`{}`", self.names.triple(it)))
            .collect();
        let unnamed = refutation.premises.len() - premises.len();
        if unnamed > 0 {
            premises.push(format!("{unnamed} more"));
        }
        let mut message = if premises.is_empty() {
            "the premises of a rule that concludes `false` hold".to_owned()
        } else {
            format!("a rule concludes `false` from {}", premises.join(" and "))
        };
        let conclusions = self.analysis.conclusions();
        if conclusions.with_more_refutations.contains(&refutation.rule) {
            message += &format!("; only the first {MOST_REFUTATIONS} of its matches are reported");
        }
        message
    }

    /// Where `term` first stands in the formula that opens at `formula`.
    fn first_mention(&self, term: Term, formula: Span) -> Span {
        let document = self.names.snapshot().document();
        let mentions = document.mentions_in(Span::new(
            formula.start,
            document.unit_at(formula.start).end,
        ));
        mentions
            .filter(|it| it.term == term && it.span.start >= formula.start)
            .map(|it| it.span)
            .min()
            .unwrap_or(formula)
    }
}
