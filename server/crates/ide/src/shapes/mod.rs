//! SHACL results as findings and as a report, and what shapes offer to hover and completion.

mod assist;
mod fix;
mod notes;
mod places;
#[cfg(test)]
mod tests;
mod words;

use rdf_lsp_analysis::{Scope, Snapshot};
use rdf_lsp_model::vocab::{sh, xsd};
use rdf_lsp_model::{Cancel, Code, Finding, Quad, Severity, Span};
use rdf_lsp_shapes::{Check, Validation, Violation};
use rdf_lsp_syntax::{Dataset, Syntax, WriteError};

pub(crate) use self::assist::{hover_lines, offers};
use self::places::Places;
use self::words::Words;
use crate::causes;

/// The validation report of analysed files.
pub fn report(snapshots: &[&Snapshot], syntax: Syntax) -> Result<String, WriteError> {
    let mut prefixes = vec![
        ("sh".to_owned(), sh::NAMESPACE.to_owned()),
        ("xsd".to_owned(), xsd::NAMESPACE.to_owned()),
    ];
    let mut results = Vec::new();
    for (snapshot, words) in snapshots
        .iter()
        .filter_map(|snapshot| Some((snapshot, Words::of(snapshot)?)))
    {
        let places = Places::new(snapshot, words.validation);
        let place = |it| (places.of_violation(it), words.violation(it), it);
        let mut placed: Vec<(Span, String, &Violation)> =
            words.validation.violations().map(place).collect();
        placed.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
        results.extend(
            placed
                .into_iter()
                .map(|(_, message, violation)| (violation, message)),
        );
        for prefix in snapshot.document().prefixes() {
            if prefixes.iter().all(|known| known.0 != prefix.0) {
                prefixes.push(prefix);
            }
        }
    }
    let terms = snapshots
        .first()
        .map(|snapshot| snapshot.terms().clone())
        .unwrap_or_default();
    let triples = rdf_lsp_shapes::report(&terms, results);
    let quads: Vec<Quad> = triples
        .into_iter()
        .map(|triple| Quad {
            triple,
            graph: None,
        })
        .collect();
    Dataset {
        terms: &terms,
        quads: &quads,
        prefixes: &prefixes,
        declarations: &[],
        layout: &Default::default(),
    }
    .write(syntax)
}

pub(crate) fn findings(snapshot: &Snapshot, cancel: &Cancel) -> Vec<Finding> {
    let Some(words) = Words::of(snapshot) else {
        return Vec::new();
    };
    let mut places = Places::new(snapshot, words.validation);
    let mut findings = notes::findings(&words, &mut places);
    findings.extend(notes::of_shape_files(&words));
    for violation in words
        .validation
        .violations()
        .take_while(|_| cancel.check().is_ok())
    {
        if snapshot
            .analysis()
            .is_some_and(|analysis| may_be_for_want_of_an_import(analysis.scope(), violation))
        {
            continue;
        }
        let focus = places.of_node(violation.focus);
        // What a statement with a syntax error lacks may just be unreadable.
        if snapshot.document().has_errors()
            && focus.is_some_and(|it| snapshot.document().is_damaged(it.span.start))
        {
            continue;
        }
        let mut finding = Finding::new(
            Code::ShaclViolation,
            places.of_violation(violation),
            words.violation(violation),
        )
        .with_cause(cause(snapshot, violation));
        finding.severity = match violation.shape.severity {
            sh::WARNING => Severity::Warning,
            sh::INFO => Severity::Info,
            _ => Severity::Error,
        };
        finding
            .fixes
            .extend(focus.and_then(|focus| fix::add_missing(&words, violation, focus)));
        let source = violation.constraint().source;
        findings.push(match places.of_definition(source) {
            Some(place) => finding.with_related(
                place,
                format!("the constraint {}", words.names.code(source.predicate)),
            ),
            None => finding,
        });
    }
    findings
}

/// The constraint, after the named shape that it is part of and its path.
fn cause(snapshot: &Snapshot, violation: &Violation) -> String {
    let source = violation.constraint().source;
    let scope = snapshot.analysis().map(|analysis| analysis.scope());
    let mut files = scope
        .into_iter()
        .flat_map(|it| it.files().iter().chain(it.shape_files()));
    let shape = match files.find(|file| file.graph().contains(source)) {
        Some(file) => causes::described_by(file.graph(), source.subject),
        None => source.subject,
    };
    let parts = [
        Some(shape),
        violation.shape.predicate(),
        Some(source.predicate),
        Some(source.object),
    ];
    let texts = parts
        .into_iter()
        .flatten()
        .map(|term| causes::of_term(snapshot.terms(), term));
    texts.collect::<Vec<_>>().join(" ")
}

/// Whether all that is wrong is the type of a term that no file describes, while some file could not be read.
fn may_be_for_want_of_an_import(scope: &Scope, violation: &Violation) -> bool {
    let is_so = |causes: &Vec<Violation>| {
        causes
            .iter()
            .all(|cause| may_be_for_want_of_an_import(scope, cause))
    };
    (!scope.missing().is_empty() || !scope.rivals().is_empty())
        && match violation.constraint().check {
            Check::Class => violation
                .value
                .is_some_and(|value| value.is_iri() && !scope.describes(value)),
            Check::Or(_) => violation
                .causes
                .iter()
                .any(|causes| !causes.is_empty() && is_so(causes)),
            Check::Node | Check::And(_) => {
                violation.causes.iter().any(|causes| !causes.is_empty())
                    && violation.causes.iter().all(is_so)
            }
            _ => false,
        }
}

fn validation(snapshot: &Snapshot) -> Option<&Validation> {
    snapshot.analysis().map(|analysis| analysis.validation())
}
