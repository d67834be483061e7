//! Everything that is reported about a file, with its severity as configured and its fixes.

mod fix_all;
mod silencing;
mod undefined_prefix;

use rdf_lsp_model::{Cancel, Cancelled, Code, FileId, Finding, Span};
use rdf_lsp_workspace::{Batch, Snapshot};

pub use self::fix_all::fix_all;
use self::silencing::Silencing;

type Check = fn(&Snapshot, &Cancel) -> Vec<Finding>;

/// The features that report findings of their own.
const CHECKS: &[Check] = &[
    // contradictions::findings, profiles::findings, shapes::findings, rules::findings
];

/// What reading the text finds. It costs what the last edit cost, so it can run at every key.
pub fn syntax(snapshot: &Snapshot) -> Vec<Finding> {
    let mut findings = snapshot.problems().to_vec();
    if snapshot.holds_rdf() {
        findings.extend(snapshot.document().findings());
    }
    let mut findings = configured(snapshot, findings);
    undefined_prefix::add_fixes(snapshot, &mut findings);
    findings
}

/// What the analysis finds. It is `Cancelled` too if the snapshot's analysis is not of its text.
pub fn semantic(snapshot: &Snapshot, cancel: &Cancel) -> Result<Vec<Finding>, Cancelled> {
    if !snapshot.holds_rdf() {
        return Ok(Vec::new());
    }
    snapshot.analysis().filter(|it| it.document().is_same(snapshot.document())).ok_or(Cancelled)?;
    let mut findings = Vec::new();
    for check in CHECKS {
        findings.extend(check(snapshot, cancel));
        cancel.check()?;
    }
    Ok(configured(snapshot, findings))
}

/// Both kinds, in the order of the text. Without a current analysis, those of the syntax alone.
pub fn all(snapshot: &Snapshot) -> Vec<Finding> {
    let mut findings = syntax(snapshot);
    findings.extend(semantic(snapshot, &Cancel::default()).unwrap_or_default());
    sort(&mut findings);
    findings
}

/// [`all`] for each of `files`, in their order and in parallel.
pub fn check(batch: &Batch, files: &[FileId]) -> Vec<(Snapshot, Vec<Finding>)> {
    use rayon::prelude::*;
    let checked = |snapshot: Snapshot| {
        let findings = all(&snapshot);
        (snapshot, findings)
    };
    files.par_iter().map(|&file| checked(batch.analysed(file))).collect()
}

/// What an editor is sent: at most `limits.findings` of them, errors first, and a count of the rest.
pub fn within_limit(snapshot: &Snapshot, mut findings: Vec<Finding>) -> Vec<Finding> {
    let limit = snapshot.config().findings_limit;
    if findings.len() > limit {
        findings.sort_by_key(|finding| (finding.severity, finding.span));
        let (left_out, worst) = (findings.len() - limit, findings[limit].severity);
        findings.truncate(limit);
        let message = format!("{left_out} more findings are not shown; the setting is `limits.findings`");
        findings.push(Finding { severity: worst, ..Finding::new(Code::LimitExceeded, Span::empty(0), message) });
    }
    sort(&mut findings);
    findings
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
    findings.sort_by(|a, b| (a.span, a.code, &a.message).cmp(&(b.span, b.code, &b.message)));
}
