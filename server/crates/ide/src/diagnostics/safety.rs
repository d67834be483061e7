//! What a safe fix may do, and the check that it does no more: apply it, read the result, and compare.
//!
//! No fix may lose a comment. What it may do to the graph follows from its finding, as [`Claim`] says.

use rdf_lsp_model::{Code, Finding, Fix, Span, Term, TextEdit};
use rdf_lsp_syntax::{DeclarationKind, Document, Statement};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::trial::Trial;

/// Each check may cost a reading of the file, so a file with a harmful fix on every line would cost its square. The
/// checks of one request stop at this many bytes and readings. The findings of unchecked fixes stay reported.
const BUDGET_BYTES: u64 = 4 << 20;
const BUDGET_READINGS: u64 = 64;

#[derive(Clone, Copy)]
pub(crate) struct Candidate<'a> {
    pub finding: &'a Finding,
    pub fix: &'a Fix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Safe,
    Harmful,
    /// The budget is spent.
    Unchecked,
}

/// What a safe fix says of the graph.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Claim {
    KeepsGraph,
    /// The finding's literal loses the white space around its text, and all else stays.
    TrimsLiteral,
    /// The finding goes, and every statement that was read without doubt stays.
    Repairs,
}

pub(crate) struct Checker {
    document: Document,
    bytes_left: u64,
}

impl Checker {
    pub fn new(document: &Document) -> Self {
        Self {
            document: document.clone(),
            bytes_left: BUDGET_BYTES + BUDGET_READINGS * u64::from(document.len()),
        }
    }

    /// Whether the fixes, applied together, do only what they say.
    pub fn check(&mut self, candidates: &[Candidate<'_>]) -> Verdict {
        let Some(bytes_left) = self.bytes_left.checked_sub(u64::from(self.document.len())) else {
            return Verdict::Unchecked;
        };
        self.bytes_left = bytes_left;
        self.document.settle();
        // A repair's claim is the weaker one, so the other fixes must not hide behind it.
        let (repairs, exact): (Vec<Candidate<'_>>, Vec<Candidate<'_>>) = candidates
            .iter()
            .partition(|candidate| candidate.claim() == Claim::Repairs);
        let exact_hold = exact.is_empty() || self.changes_only_literals(&exact);
        if exact_hold && (repairs.is_empty() || self.repairs(candidates)) {
            Verdict::Safe
        } else {
            Verdict::Harmful
        }
    }

    fn changes_only_literals(&self, candidates: &[Candidate<'_>]) -> bool {
        let Some(trial) = self.trial(candidates) else {
            return false;
        };
        let terms = self.document.terms();
        let trimmed = spans_of(candidates, Claim::TrimsLiteral);
        let has_graph = trial.has_graph_with(|object| match terms.as_literal(object.term) {
            Some(literal) if trimmed.contains(&object.span) => {
                terms.typed(literal.lexical.trim(), literal.datatype)
            }
            _ => object.term,
        });
        has_graph && trial.adds_no_error() && trial.keeps_comments()
    }

    fn repairs(&self, candidates: &[Candidate<'_>]) -> bool {
        let Some(trial) = self.trial(candidates) else {
            return false;
        };
        let document = &self.document;
        let trimmed = spans_of(candidates, Claim::TrimsLiteral);
        let repaired = spans_of(candidates, Claim::Repairs);
        let repaired_units: FxHashSet<Span> = repaired
            .iter()
            .map(|span| document.unit_at(span.start))
            .collect();
        let mended_namespaces = mended_namespaces(document, candidates);
        let is_of_mended_namespace = |term: Term| {
            let name = document
                .terms()
                .as_literal(term)
                .map_or(term, |literal| literal.datatype);
            let iri = document.terms().as_iri(name).unwrap_or_default();
            mended_namespaces
                .iter()
                .any(|namespace| iri.starts_with(namespace))
        };
        let is_in_doubt = |statement: Statement| {
            let object = statement.object.span;
            trimmed.contains(&object)
                || repaired_units.contains(&document.unit_at(object.start))
                || document.is_damaged(object.start)
                || statement
                    .triple()
                    .terms()
                    .into_iter()
                    .chain(statement.graph)
                    .any(is_of_mended_namespace)
        };
        trial.keeps_statements_except(is_in_doubt)
            && trial.keeps_comments()
            && clears_findings(&trial, candidates)
    }

    fn trial(&self, candidates: &[Candidate<'_>]) -> Option<Trial<'_>> {
        let edits: Vec<TextEdit> = candidates
            .iter()
            .flat_map(|candidate| candidate.fix.edits.clone())
            .collect();
        Trial::new(&self.document, &edits)
    }
}

impl Candidate<'_> {
    /// Whether the fix is of use only if it does exactly what it says. A repair may still be worth a look.
    pub fn claims_exact_result(&self) -> bool {
        self.claim() != Claim::Repairs
    }

    fn claim(&self) -> Claim {
        match self.finding.code {
            Code::SyntaxError | Code::UndefinedPrefix | Code::SuspiciousSyntax => Claim::Repairs,
            crate::diagnostics::lints::invalid_literal::CODE => Claim::TrimsLiteral,
            _ => Claim::KeepsGraph,
        }
    }
}

fn spans_of(candidates: &[Candidate<'_>], claim: Claim) -> FxHashSet<Span> {
    candidates
        .iter()
        .filter(|candidate| candidate.claim() == claim)
        .map(|candidate| candidate.finding.span)
        .collect()
}

/// What the prefixes stood for whose namespace has an error that a candidate repairs, as `@prefix : "…"` has.
fn mended_namespaces(document: &Document, candidates: &[Candidate<'_>]) -> Vec<String> {
    let errors = candidates
        .iter()
        .map(|candidate| candidate.finding)
        .filter(|it| it.code == Code::SyntaxError);
    let mut spans: Vec<Span> = errors.map(|finding| finding.span).collect();
    spans.sort_unstable();
    let is_mended = |value: Span| {
        let starting_before = &spans[..spans.partition_point(|span| span.start <= value.start)];
        starting_before
            .last()
            .is_some_and(|span| span.contains(value))
    };
    let prefixes = document
        .declarations()
        .filter(|declaration| declaration.kind == DeclarationKind::Prefix);
    prefixes
        .filter(|declaration| is_mended(declaration.value_span))
        .map(|declaration| declaration.value)
        .collect()
}

/// Whether no repaired finding is still there, which would have the fix applied again in each round.
fn clears_findings(trial: &Trial<'_>, candidates: &[Candidate<'_>]) -> bool {
    let left = trial.result().findings();
    let messages: FxHashMap<Span, &str> = left
        .iter()
        .map(|finding| (finding.span, &*finding.message))
        .collect();
    candidates.iter().all(|Candidate { finding, .. }| {
        messages.get(&trial.moved(finding.span)) != Some(&&*finding.message)
    })
}
