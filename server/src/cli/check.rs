//! `rdf-lsp check`

use std::path::Path;

use anyhow::{Context, Result, bail};
use rdf_lsp_ide::diagnostics;
use rdf_lsp_model::vocab::sh;
use rdf_lsp_model::{FileId, Finding, Severity, TextEdit};
use rdf_lsp_workspace::{Batch, Snapshot};
use rustc_hash::FxHashSet;
use serde_json::json;

use super::arguments::{Check, Common};
use super::inputs::{self, Inputs};
use super::output::{self, counted};
use super::report::{self, Format, Row};
use super::{Status, save};

/// One fix can uncover another mistake, and overlapping fixes wait their turn.
const FIX_ROUNDS: usize = 10;

type Checked = Vec<(Snapshot, Vec<Finding>)>;

pub fn run(common: &Common, arguments: &Check) -> Result<Status> {
    if arguments.report.as_deref() == Some(Path::new("-")) {
        bail!("--report needs the name of a file, since standard output has the findings");
    }
    let shapes = arguments.shapes.iter().map(|path| inputs::existing(path)).collect::<Result<Vec<_>>>()?;
    let profile = arguments.profile.as_deref().map(str::to_ascii_lowercase);
    let overrides = json!({ "profile": profile, "shapes": (!shapes.is_empty()).then_some(shapes) });
    let inputs = Inputs::open(common, overrides, &arguments.paths)?;

    let mut checked = check(&inputs);
    let fixed_files = if arguments.fix { fix(&inputs, &mut checked)? } else { 0 };
    if let Some(path) = &arguments.report {
        write_report(path, inputs.batch, &checked)?;
    }
    let of_files = checked.iter_mut().flat_map(|(snapshot, findings)| inputs.rows(snapshot, std::mem::take(findings)));
    let mut rows: Vec<Row> = of_files.chain(inputs.setup_rows()).collect();
    std::mem::forget(checked);
    Row::sort(&mut rows);

    output::print(|out| report::print(&rows, arguments.format, report::has_colour(&std::io::stdout()), out))?;
    if !matches!(arguments.format, Format::Json | Format::Sarif) {
        output::note(summary(&rows, inputs.files.len(), fixed_files));
    }
    let failing = if arguments.deny_warnings { Severity::Warning } else { Severity::Error };
    Ok(Status::errors_if(rows.iter().any(|row| row.severity <= failing)))
}

fn check(inputs: &Inputs) -> Checked {
    let files = &inputs.files;
    output::with_progress("Checking", files.len(), |bar| diagnostics::check(inputs.batch, files, &|| bar.inc(1)))
}

/// Returns how many files were changed.
fn fix(inputs: &Inputs, checked: &mut Checked) -> Result<usize> {
    if checked.iter().any(|(snapshot, _)| snapshot.path().is_none()) {
        bail!("--fix changes files in place, so it cannot take standard input");
    }
    let mut changed: FxHashSet<FileId> = FxHashSet::default();
    for _ in 0..FIX_ROUNDS {
        let mut is_done = true;
        // Bytes that could not be decoded would be lost.
        for (snapshot, _) in checked.iter().filter(|(snapshot, _)| snapshot.problems().is_empty()) {
            let edits = diagnostics::fix_all(snapshot);
            if !edits.is_empty() {
                let text = TextEdit::apply_all(&snapshot.document().rope().to_string(), &edits);
                inputs.batch.set_text(snapshot.file(), &text);
                changed.insert(snapshot.file());
                is_done = false;
            }
        }
        if is_done {
            break;
        }
        *checked = check(inputs);
    }
    for (snapshot, _) in checked.iter().filter(|(snapshot, _)| changed.contains(&snapshot.file())) {
        save::text(snapshot, &snapshot.document().rope().to_string())?;
    }
    Ok(changed.len())
}

fn write_report(path: &Path, batch: &Batch, checked: &Checked) -> Result<()> {
    let target = rdf_lsp_workspace::paths::normalise(path);
    let is_old_report = |it: &Snapshot| it.document().mentions_of(sh::VALIDATION_REPORT).next().is_some();
    if checked.iter().any(|(snapshot, _)| snapshot.path() == Some(&target) && !is_old_report(snapshot)) {
        bail!("the report would overwrite {}, which is being checked", path.display());
    }
    let files: Vec<_> = checked.iter().map(|(snapshot, _)| snapshot.file()).collect();
    let snapshots = batch.map_analysed(&files, |snapshot| snapshot);
    let report = rdf_lsp_ide::shapes::report(&snapshots.iter().collect::<Vec<_>>())?;
    std::fs::write(path, report).with_context(|| format!("cannot write {}", path.display()))
}

fn summary(rows: &[Row], files: usize, fixed_files: usize) -> String {
    let count = |severity| rows.iter().filter(|row| row.severity == severity).count();
    let nouns = Severity::ALL.into_iter().zip(["error", "warning", "note", "hint"]);
    let counts: Vec<String> =
        nouns.filter(|(it, _)| count(*it) > 0).map(|(it, noun)| counted(count(it), noun)).collect();
    let found = if counts.is_empty() { "no findings".into() } else { counts.join(", ") };
    let mut line = format!("Checked {}: {found}.", counted(files, "file"));
    match rows.iter().filter(|row| row.has_safe_fix).count() {
        _ if fixed_files > 0 => line += &format!(" Fixed {}.", counted(fixed_files, "file")),
        0 => {}
        fixable => line += &format!(" --fix repairs {fixable}."),
    }
    line
}
