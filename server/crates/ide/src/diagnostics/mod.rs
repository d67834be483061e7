//! Everything that is reported about a file, with its severity as configured and its fixes.

mod borrowed;
mod context;
mod edits;
mod fix_all;
mod lint;
pub(crate) mod lints;
mod reference;
pub(crate) mod safety;
mod silencing;
mod undefined_prefix;

use rdf_lsp_analysis::{Analysis, Snapshot};
use rdf_lsp_model::{Cancel, Cancelled, Code, Finding, Span, TextEdit};
use rdf_lsp_reason::Limit;
use rdf_lsp_syntax::Document;
use rustc_hash::{FxHashMap, FxHashSet};

use self::context::Context;
pub use self::context::Memory;
pub use self::fix_all::{fix_all, fixed_text};
pub use self::lint::Tag;
use self::lint::{Lint, Reads};
use self::lints::LINTS;
pub use self::lints::unresolved_import::CODE as UNRESOLVED_IMPORT;
pub use self::reference::{codes, description, example, reference, tag};
use self::silencing::Silencing;

/// Enough to see the pattern. More would hide other causes in an editor's list.
const PLACES_OF_A_CAUSE: usize = 20;

type Check = fn(&Snapshot, &Cancel) -> Vec<Finding>;

/// The features that report findings of their own.
const CHECKS: &[Check] = &[
    crate::contradictions::findings,
    crate::shapes::findings,
    crate::rules::findings,
    crate::profiles::findings,
];

/// What reading the text finds. It costs what the last edit cost, so it can run at every key.
pub fn syntax(snapshot: &Snapshot) -> Vec<Finding> {
    let mut findings = snapshot.problems().to_vec();
    if snapshot.holds_rdf() {
        findings.extend(snapshot.document().findings());
    }
    let mut findings = configured(snapshot, findings);
    undefined_prefix::add_fixes(snapshot, &mut findings);
    fit_fixes(snapshot, &mut findings);
    findings
}

/// What the analysis finds. It is `Cancelled` too if the snapshot's analysis is not of its text.
/// `memory` belongs to this file: with what it keeps, the next call looks only at what has changed.
pub fn semantic(
    snapshot: &Snapshot,
    memory: &mut Memory,
    cancel: &Cancel,
) -> Result<Vec<Finding>, Cancelled> {
    if !snapshot.holds_rdf() {
        return Ok(Vec::new());
    }
    let document = snapshot.document();
    let analysis = snapshot
        .analysis()
        .filter(|analysis| analysis.document().is_same(document))
        .ok_or(Cancelled)?;
    cancel.check()?;
    let mut findings = run_lints(snapshot, analysis, memory, LINTS.iter());
    let mut checked = run_checks(snapshot, cancel)?;
    if let Some(alone) = analysis.without_borrowed() {
        let of_closure = run_checks(&snapshot.clone().with_analysis(alone.clone()), cancel)?;
        checked = borrowed::merged(snapshot, analysis.scope(), checked, of_closure);
    }
    findings.extend(checked);
    if document.has_errors() {
        findings.retain(|it| it.code == Code::LimitExceeded || !document.is_damaged(it.span.start));
    }
    drop_echoes(&mut findings);
    borrowed::name_lenders(snapshot, analysis.scope(), &mut findings);
    fit_fixes(snapshot, &mut findings);
    Ok(configured(snapshot, findings))
}

fn run_checks(snapshot: &Snapshot, cancel: &Cancel) -> Result<Vec<Finding>, Cancelled> {
    let mut findings = Vec::new();
    for check in CHECKS {
        cancel.check()?;
        findings.extend(check(snapshot, cancel));
    }
    cancel.check()?;
    if let Some(exceeded) = snapshot.closure().exceeded_limit()
        && !findings.iter().any(|it| it.code == Code::LimitExceeded)
    {
        let limit = snapshot.config().inferred_triples_limit;
        let stopped = match exceeded {
            Limit::Facts => format!("inference stopped at {limit} triples"),
            Limit::Work => format!("inference stopped after the work that {limit} triples allow"),
        };
        let message = format!(
            "{stopped}, so some findings may be missing; the setting is `limits.inferred-triples`"
        );
        findings.push(Finding::new(Code::LimitExceeded, Span::empty(0), message));
    }
    Ok(findings)
}

/// The findings that may have safe fixes, for a snapshot that [`Snapshot::alone`] has made.
fn of_text(snapshot: &Snapshot) -> Vec<Finding> {
    let Some(analysis) = snapshot.analysis() else {
        return Vec::new();
    };
    let lints = LINTS.iter().filter(|lint| lint.reads == Reads::Text);
    let mut linted = run_lints(snapshot, analysis, &mut Memory::default(), lints);
    linted.retain(|finding| !snapshot.document().is_damaged(finding.span.start));
    fit_fixes(snapshot, &mut linted);
    let mut findings = syntax(snapshot);
    findings.extend(configured(snapshot, linted));
    sort(&mut findings);
    findings
}

fn run_lints(
    snapshot: &Snapshot,
    analysis: &Analysis,
    memory: &mut Memory,
    lints: impl Iterator<Item = &'static Lint>,
) -> Vec<Finding> {
    let is_wanted = |lint: &&Lint| {
        lint.entries
            .iter()
            .any(|entry| snapshot.config().is_enabled(entry.code))
    };
    Context::run(snapshot, analysis, memory, |context, memory| {
        lints
            .filter(is_wanted)
            .flat_map(|lint| (lint.run)(context, memory))
            .collect()
    })
}

/// Fits the fixes to how the file is saved.
fn fit_fixes(snapshot: &Snapshot, findings: &mut [Finding]) {
    for fix in findings.iter_mut().flat_map(|finding| &mut finding.fixes) {
        // Bytes that could not be decoded would be lost.
        fix.safe &= snapshot.problems().is_empty();
        for edit in &mut fix.edits {
            use_own_line_ends(snapshot.document(), edit);
        }
    }
}

fn use_own_line_ends(document: &Document, edit: &mut TextEdit) {
    if edit.text.contains('\n')
        && !edit.text.contains('\r')
        && !document.slice(edit.span).contains('\n')
    {
        edit.text = edit.text.replace('\n', document.line_end());
    }
}

/// Both kinds, in the order of the text. Without a current analysis, those of the syntax alone.
pub fn all(snapshot: &Snapshot) -> Vec<Finding> {
    all_with(snapshot, &mut Memory::default())
}

/// As [`all`], with the memory that [`semantic`] takes.
pub fn all_with(snapshot: &Snapshot, memory: &mut Memory) -> Vec<Finding> {
    let mut findings = syntax(snapshot);
    findings.extend(semantic(snapshot, memory, &Cancel::default()).unwrap_or_default());
    sort(&mut findings);
    findings
}

/// The first places of each cause, the last of which counts the rest. `findings` are in the order of the text.
pub fn first_places(findings: Vec<Finding>) -> Vec<Finding> {
    if findings.len() <= PLACES_OF_A_CAUSE {
        return findings;
    }
    let mut places = FxHashMap::<_, Vec<usize>>::default();
    for (index, finding) in findings.iter().enumerate() {
        if let Some(cause) = finding.cause() {
            places.entry((finding.code, cause)).or_default().push(index);
        }
    }
    let crowded: Vec<Vec<usize>> = places
        .into_values()
        .filter(|it| it.len() > PLACES_OF_A_CAUSE)
        .collect();
    let mut findings: Vec<Option<Finding>> = findings.into_iter().map(Some).collect();
    for indexes in crowded {
        let (shown, hidden) = indexes.split_at(PLACES_OF_A_CAUSE);
        if let Some(last) = &mut findings[shown[PLACES_OF_A_CAUSE - 1]] {
            last.message += &match hidden.len() {
                1 => " (1 more place in this file has this cause)".into(),
                count => format!(" ({count} more places in this file have this cause)"),
            };
        }
        for &index in hidden {
            findings[index] = None;
        }
    }
    findings.into_iter().flatten().collect()
}

/// What an editor is sent: at most `limits.findings` of them, errors first, and a count of the rest.
pub fn within_limit(snapshot: &Snapshot, mut findings: Vec<Finding>) -> Vec<Finding> {
    let limit = snapshot.config().findings_limit;
    if findings.len() > limit {
        findings.sort_by_key(|finding| (finding.severity, finding.span));
        let left_out = findings.len() - limit;
        let worst = findings[limit].severity;
        findings.truncate(limit);
        let message =
            format!("{left_out} more findings are not shown; the setting is `limits.findings`");
        findings.push(Finding {
            severity: worst,
            ..Finding::new(Code::LimitExceeded, Span::empty(0), message)
        });
    }
    sort(&mut findings);
    findings
}

/// One mistake gives one finding: of two at one place, the one that says more.
fn drop_echoes(findings: &mut Vec<Finding>) {
    let mut echoes = FxHashSet::default();
    for finding in findings.iter() {
        for &code in reference::superseded_by(finding.code) {
            echoes.insert((code, finding.span));
        }
    }
    findings.retain(|finding| !echoes.contains(&(finding.code, finding.span)));
}

fn configured(snapshot: &Snapshot, mut findings: Vec<Finding>) -> Vec<Finding> {
    let mut silencing = Silencing::new(snapshot.document());
    findings.retain_mut(|finding| {
        let severity = snapshot.config().severity(finding.code, finding.severity);
        finding.severity = severity.unwrap_or(finding.severity);
        severity.is_some() && !silencing.silences(finding)
    });
    sort(&mut findings);
    findings
}

fn sort(findings: &mut [Finding]) {
    findings.sort_by(|a, b| {
        a.span
            .cmp(&b.span)
            .then_with(|| reference::position(a.code).cmp(&reference::position(b.code)))
            .then_with(|| a.message.cmp(&b.message))
    });
}
