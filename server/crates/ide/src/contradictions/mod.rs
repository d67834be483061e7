//! Contradictions, placed on the statement most to blame.

mod message;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use rdf_lsp_analysis::{Snapshot, Target};
use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{Cancel, Code, FileSpan, Finding, Graph, Severity, Span, Term, Triple};
use rdf_lsp_reason::{Contradiction, ContradictionKind};
use rustc_hash::FxHashMap;

use crate::cuts::AtMost;
use crate::{Names, causes, explain, profiles};

/// More individuals than this that break the same axioms point to one mistake, and get one finding.
const MOST_ALIKE: usize = 10;
/// Each costs a search of the files. The explanation has them all.
const MOST_RELATED: usize = 50;

/// A contradiction as one file shows it.
struct Placed<'a> {
    contradiction: &'a Contradiction,
    span: Span,
    /// Whether this file has none of the causes, and only imports them.
    is_imported: bool,
    /// How many more it stands for.
    others: usize,
}

pub(crate) fn findings(snapshot: &Snapshot, cancel: &Cancel) -> Vec<Finding> {
    let names = Names::new(snapshot);
    let is_in_dl = OnceCell::new();
    let is_only_rdf_based = |contradiction| {
        snapshot.analysis().is_some_and(|analysis| {
            analysis.completeness().denies(contradiction)
                && *is_in_dl.get_or_init(|| profiles::is_in_dl(snapshot, analysis.scope()))
        })
    };
    let mut findings = Vec::new();
    for placed in placed(&names).iter().take_while(|_| cancel.check().is_ok()) {
        let mut finding = finding(&names, placed);
        if is_only_rdf_based(placed.contradiction) {
            finding.severity = Severity::Warning;
            finding.message +=
                ". This follows only by the RDF-based rules, not under OWL 2 DL's Direct Semantics";
        }
        findings.push(finding);
    }
    findings
}

/// The proofs of the contradictions that are reported at `offset`.
pub(crate) fn explanations_at(names: &Names<'_>, offset: u32) -> Vec<String> {
    let here = placed(names)
        .into_iter()
        .filter(|placed| (placed.span.start..=placed.span.end).contains(&offset));
    here.map(|placed| {
        explain::page(
            names,
            &message::of(names, &placed),
            &placed.contradiction.proof,
        )
    })
    .collect()
}

fn finding(names: &Names<'_>, placed: &Placed<'_>) -> Finding {
    let code = match placed.contradiction.kind {
        ContradictionKind::Inconsistency => Code::Inconsistency,
        ContradictionKind::UnsatisfiableClass => Code::UnsatisfiableClass,
    };
    let mut finding = Finding::new(code, placed.span, message::of(names, placed))
        .with_cause(cause(names, placed.contradiction));
    for cause in placed
        .contradiction
        .proof
        .causes()
        .at_most(MOST_RELATED, "causes of a contradiction")
    {
        if let Some(&place) = names.snapshot().places_of(cause).first() {
            finding = finding.with_related(place, explain::statement(names, cause));
        }
    }
    finding.related.sort_by_key(|related| {
        (
            related.place.file != names.snapshot().file(),
            related.place.span,
        )
    });
    finding
}

/// The empty class, or else the axioms that are broken. Where only facts clash, those.
fn cause(names: &Names<'_>, contradiction: &Contradiction) -> String {
    if contradiction.kind == ContradictionKind::UnsatisfiableClass {
        return causes::of_term(names.terms(), contradiction.subject);
    }
    let (facts, axioms): (Vec<Triple>, Vec<Triple>) = contradiction
        .proof
        .causes()
        .partition(|&it| is_assertion(names, it));
    let blamed = if axioms.is_empty() { facts } else { axioms };
    let mut texts: Vec<String> = blamed
        .into_iter()
        .map(|it| causes::of_triple(names.terms(), it))
        .collect();
    texts.sort_unstable();
    texts.dedup();
    texts.join(" . ")
}

fn placed<'a>(names: &Names<'a>) -> Vec<Placed<'a>> {
    let snapshot = names.snapshot();
    let sound = snapshot
        .closure()
        .contradictions()
        .iter()
        .filter(|it| !rests_on_damage(snapshot, it));
    let mut groups: FxHashMap<_, Vec<Placed<'a>>> = FxHashMap::default();
    for contradiction in sound {
        let own = blamed(names, contradiction);
        let Some(span) = own.or_else(|| importing(snapshot, contradiction)) else {
            continue;
        };
        let axioms = contradiction
            .proof
            .causes()
            .filter(|&cause| own.is_some() && !is_assertion(names, cause));
        let mut axioms: Vec<Triple> = axioms.collect();
        axioms.sort_unstable();
        let placed = Placed {
            contradiction,
            span,
            is_imported: own.is_none(),
            others: 0,
        };
        groups
            .entry((contradiction.kind, own.is_none().then_some(span), axioms))
            .or_default()
            .push(placed);
    }
    let mut all = Vec::new();
    for ((_, _, axioms), mut group) in groups {
        if group[0].is_imported || group.len() > MOST_ALIKE && !axioms.is_empty() {
            group.sort_by_key(|placed| placed.span);
            group[0].others = group
                .drain(1..)
                .map(|other| 1 + other.contradiction.dependents.len())
                .sum();
        }
        all.extend(group);
    }
    all.sort_by_key(|placed| placed.span);
    all
}

/// A statement with a syntax error is read in part, and a part of a union or a list can say more than the whole.
fn rests_on_damage(snapshot: &Snapshot, contradiction: &Contradiction) -> bool {
    let is_damaged = |place: &FileSpan| {
        snapshot
            .document_of(place.file)
            .is_some_and(|it| it.is_damaged(place.span.start))
    };
    let is_guess = |triple: Triple| {
        let places = snapshot.places_of(triple);
        !places.is_empty() && places.iter().all(is_damaged)
    };
    let has_guess = |cause| {
        is_guess(cause)
            || snapshot
                .closure()
                .spelling_of(cause)
                .into_iter()
                .at_most(MOST_RELATED, "causes of a contradiction")
                .any(is_guess)
    };
    snapshot.scope().any(|document| document.has_errors())
        && contradiction.proof.causes().any(has_guess)
}

/// An empty class is shown where its own description starts. An inconsistency is shown on the last fact that it needs,
/// as data changes more often than the axioms it is checked against.
fn blamed(names: &Names<'_>, contradiction: &Contradiction) -> Option<Span> {
    let document = names.snapshot().document();
    let in_file = |cause: Triple| Some((cause, document.statements_of(cause).next()?.object.span));
    let causes: Vec<(Triple, Span)> = contradiction
        .proof
        .causes()
        .at_most(MOST_RELATED, "causes of a contradiction")
        .filter_map(in_file)
        .collect();
    let first_with = |part: fn(&Triple) -> Term| {
        let own = causes
            .iter()
            .filter(|(cause, _)| part(cause) == contradiction.subject);
        own.map(|&(_, span)| span)
            .min()
            .filter(|_| contradiction.kind == ContradictionKind::UnsatisfiableClass)
    };
    let last = || {
        causes
            .iter()
            .max_by_key(|&&(cause, span)| (is_assertion(names, cause), span))
            .map(|&(_, span)| span)
    };
    first_with(|cause| cause.subject).or_else(last)
}

/// The import that brings in the causes, if they all lie in imported files.
fn importing(snapshot: &Snapshot, contradiction: &Contradiction) -> Option<Span> {
    let scope = snapshot.analysis()?.scope();
    let holds_cause = |graph: &Graph| {
        contradiction
            .proof
            .causes()
            .any(|cause| graph.contains(cause))
    };
    let files: Vec<_> = scope
        .imports_closure()
        .iter()
        .filter(|file| holds_cause(file.graph()))
        .map(|it| it.id())
        .collect();
    let is_direct = |iri: Term| {
        scope.imports().iter().any(|it| {
            it.iri == iri && matches!(it.target, Target::File(file) if files.contains(&file))
        })
    };
    let imports = scope
        .own()
        .graph()
        .with_predicate(owl::IMPORTS)
        .filter(|_| !files.is_empty());
    let statements = imports.flat_map(|import| snapshot.document().statements_of(import));
    statements
        .map(|it| (!is_direct(it.object.term), it.object.span))
        .min()
        .map(|(_, span)| span)
}

/// Whether the triple is a fact about individuals, rather than an axiom about classes or properties.
fn is_assertion(names: &Names<'_>, triple: Triple) -> bool {
    match triple.predicate {
        rdf::TYPE => !names.meaning.is_reserved(triple.object) || triple.object == owl::NOTHING,
        owl::SAME_AS | owl::DIFFERENT_FROM | owl::SOURCE_INDIVIDUAL => true,
        predicate => !names.meaning.is_reserved(predicate),
    }
}
