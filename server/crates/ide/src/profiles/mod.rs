//! The OWL profiles that an ontology is in, and the axioms outside the one that is asked for.

use rdf_lsp_analysis::{Scope, Snapshot, Target};
use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{Cancel, Code, FileSpan, Finding, Span, Term, Triple};
use rdf_lsp_owl::{Profile, Profiles, Violation};
use rdf_lsp_syntax::Document;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Names;
use crate::cuts::AtMost;
use crate::markdown::message;
use crate::verdict::verdict;

/// A hover does not wait for the profiles of more triples than this.
const MOST_TRIPLES_IN_HOVER: usize = 200_000;
/// How many of an import's axioms its one finding points to.
const MOST_RELATED: usize = 10;

pub(crate) fn findings(snapshot: &Snapshot, _: &Cancel) -> Vec<Finding> {
    let profile = snapshot.config().profile.and_then(Profile::from_name);
    let Some((profile, analysis)) = profile.zip(snapshot.analysis()) else {
        return Vec::new();
    };
    let scope = analysis.scope();
    let title = profile.title();
    let mut violations: Vec<Violation> = judge(snapshot, scope, |profiles| {
        profiles.violations(profile).collect()
    });
    violations.sort_by_key(|violation| violation.document);
    let mut findings = Vec::new();
    for group in violations.chunk_by(|a, b| a.document == b.document) {
        let document = scope.imports_closure()[group[0].document].document();
        let places = places(document, group);
        if group[0].document == 0 {
            let finding = |(span, reason)| {
                Finding::new(
                    Code::OutsideProfile,
                    span,
                    format!("outside {title}: {reason}"),
                )
            };
            findings.extend(places.map(finding));
            continue;
        }
        let file = Names::new(snapshot).file(document.file());
        let count = axioms(group.len());
        let text = format!("outside {title}: the import `{file}` has {count} outside it");
        let finding = Finding::new(Code::OutsideProfile, import_of(scope, document), text);
        findings.push(
            places
                .at_most(
                    MOST_RELATED,
                    "axioms of an import that are outside the profile",
                )
                .fold(finding, |finding, (span, reason)| {
                    finding.with_related(
                        FileSpan {
                            file: document.file(),
                            span,
                        },
                        reason,
                    )
                }),
        );
    }
    findings
}

/// The lines of Markdown for the hover on `ontology`, if it is the file's own.
pub(crate) fn summary(snapshot: &Snapshot, ontology: Term) -> Vec<String> {
    let scope = snapshot.analysis().map(|analysis| analysis.scope());
    let Some(scope) =
        scope.filter(|scope| scope.own().graph().has(ontology, rdf::TYPE, owl::ONTOLOGY))
    else {
        return Vec::new();
    };
    let size: usize = scope
        .imports_closure()
        .iter()
        .map(|file| file.graph().len())
        .sum();
    let profiles = match size {
        ..=MOST_TRIPLES_IN_HOVER => judge(snapshot, scope, describe),
        _ => "not worked out for an ontology of this size; run `rdf-lsp check --profile`".into(),
    };
    let caveat = if scope.missing().is_empty() {
        ""
    } else {
        " (without the missing imports)"
    };
    let reasoning = message(&verdict(snapshot).text);
    vec![
        format!("Profile{caveat}: {profiles}"),
        format!("Reasoning: {reasoning}"),
    ]
}

/// Whether the file is an ontology that, with its imports, is in OWL 2 DL once its names are declared.
pub(crate) fn is_in_dl(snapshot: &Snapshot, scope: &Scope) -> bool {
    let has_no_violation =
        |profiles: &Profiles<'_>| profiles.violations(Profile::Dl).next().is_none();
    scope.own().is_ontology()
        && scope.is_complete()
        && judge_as(snapshot, scope, false, has_no_violation)
}

fn describe(profiles: &Profiles<'_>) -> String {
    let holding = Profile::ALL
        .into_iter()
        .filter(|&profile| profiles.violations(profile).next().is_none());
    let titles: Vec<_> = holding.map(Profile::title).collect();
    match profiles
        .violations(Profile::Dl)
        .next()
        .filter(|_| titles.is_empty())
    {
        Some(violation) => format!("OWL 2 Full; not DL, since {}", message(&violation.reason)),
        None => titles.join(", "),
    }
}

fn judge<T>(snapshot: &Snapshot, scope: &Scope, ask: impl FnOnce(&Profiles<'_>) -> T) -> T {
    // A built-in vocabulary only stands in for the real import, and a broken statement may have been a declaration.
    let is_whole = scope.is_complete() && !scope.own().document().has_errors();
    let is_complete = is_whole
        && !scope
            .imports()
            .iter()
            .any(|import| matches!(import.target, Target::BuiltIn(_)));
    judge_as(snapshot, scope, is_complete, ask)
}

fn judge_as<T>(
    snapshot: &Snapshot,
    scope: &Scope,
    needs_declarations: bool,
    ask: impl FnOnce(&Profiles<'_>) -> T,
) -> T {
    let files = scope.imports_closure();
    let mut graph = scope.own().graph().clone();
    files[1..]
        .iter()
        .flat_map(|file| file.graph().iter())
        .for_each(|triple| _ = graph.insert(triple));
    let distinct = |document: &Document| {
        let mut seen = FxHashSet::default();
        document
            .triples()
            .filter(|&triple| seen.insert(triple))
            .collect()
    };
    let documents: Vec<Vec<Triple>> = files.iter().map(|file| distinct(file.document())).collect();
    let names = Names::new(snapshot);
    ask(&Profiles::new(
        snapshot.terms(),
        &graph,
        &documents,
        needs_declarations,
        &|term| names.term(term),
    ))
}

/// Where each violation stands: at the object of its axiom's main triple.
fn places<'a>(
    document: &Document,
    violations: &'a [Violation],
) -> impl Iterator<Item = (Span, &'a str)> + use<'a> {
    let mut spans: FxHashMap<Triple, Option<Span>> = violations
        .iter()
        .filter_map(|it| Some((it.triple?, None)))
        .collect();
    for statement in document
        .statements()
        .filter(|statement| !statement.is_quoted)
    {
        spans
            .entry(statement.triple())
            .and_modify(|span| _ = span.get_or_insert(statement.object.span));
    }
    violations.iter().map(move |it| {
        (
            it.triple
                .and_then(|triple| spans[&triple])
                .unwrap_or_default(),
            &*it.reason,
        )
    })
}

/// The file's own import of `imported` or, if that comes by way of another, its first import.
fn import_of(scope: &Scope, imported: &Document) -> Span {
    let is_direct =
        |target: &Target| matches!(target, Target::File(file) if *file == imported.file());
    let iri = scope
        .imports()
        .iter()
        .find(|import| is_direct(&import.target))
        .map(|import| import.iri);
    let mut imports = scope
        .own()
        .document()
        .statements_with(owl::IMPORTS)
        .map(|statement| statement.object);
    imports
        .find(|object| iri.is_none_or(|iri| object.term == iri))
        .map(|object| object.span)
        .unwrap_or_default()
}

fn axioms(count: usize) -> String {
    format!("{count} axiom{}", if count == 1 { "" } else { "s" })
}
