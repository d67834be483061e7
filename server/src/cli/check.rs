//! `rdf-lsp check`

use anyhow::Result;
use rdf_lsp_ide::diagnostics;
use rdf_lsp_model::Severity;
use serde_json::json;

use super::arguments::{Check, Common};
use super::inputs::{self, Inputs};
use super::output::{self, counted};
use super::report::{self, Format, Row};
use super::validation_report::Target;
use super::{Status, fail, fix};

pub fn run(common: &Common, arguments: &Check) -> Result<Status> {
    let named = arguments
        .paths
        .iter()
        .chain(&arguments.shapes)
        .chain(&common.config);
    let target = arguments
        .report
        .as_deref()
        .map(|path| Target::new(path, named))
        .transpose()?;
    let shapes = arguments
        .shapes
        .iter()
        .map(|path| inputs::existing(path))
        .collect::<Result<Vec<_>>>()?;
    let profile = arguments.profile.as_deref().map(str::to_ascii_lowercase);
    let overrides = json!({ "profile": profile, "shapes": (!shapes.is_empty()).then_some(shapes) });
    let mut inputs =
        Inputs::open_with(common, overrides, &arguments.paths, arguments.force_exclude)?;
    if let Some(target) = &target {
        target.leave_out_old_report(&mut inputs);
        target.check_is_not_read(&inputs)?;
    }

    let fixed = if arguments.fix {
        Some(fix::run(&inputs)?)
    } else {
        None
    };
    let mut status = fixed.as_ref().map_or(Status::Clean, |fixed| fixed.status);
    let files = &inputs.files;
    let mut checked = output::with_progress("Checking", files.len(), |bar| {
        inputs.batch.map_analysed(files, |snapshot| {
            let findings = diagnostics::all(&snapshot);
            bar.inc(1);
            // The analysis is freed here, so that no more are held than there are threads.
            (inputs.batch.snapshot(snapshot.file()), findings)
        })
    });
    if let Some(Err(error)) = target.map(|target| target.write(&inputs)) {
        status = fail(&error);
    }
    let of_files = checked
        .iter_mut()
        .flat_map(|(snapshot, findings)| inputs.rows(snapshot, std::mem::take(findings)));
    let mut rows: Vec<Row> = of_files.chain(inputs.setup_rows()).collect();
    std::mem::forget(checked);
    Row::sort(&mut rows);

    output::print(|out| {
        report::print(
            &rows,
            arguments.format,
            report::has_colour(&std::io::stdout()),
            out,
        )
    })?;
    if !matches!(arguments.format, Format::Json | Format::Sarif) {
        output::note(summary(&rows, files.len(), fixed.map(|fixed| fixed.files)));
    }
    let failing = if arguments.deny_warnings {
        Severity::Warning
    } else {
        Severity::Error
    };
    Ok(status.max(Status::errors_if(
        rows.iter().any(|row| row.severity <= failing),
    )))
}

/// `fixed_files` is `None` without `--fix`.
fn summary(rows: &[Row], files: usize, fixed_files: Option<usize>) -> String {
    let count = |severity| rows.iter().filter(|row| row.severity == severity).count();
    let nouns = Severity::ALL
        .into_iter()
        .zip(["error", "warning", "note", "hint"]);
    let counts: Vec<String> = nouns
        .filter(|(it, _)| count(*it) > 0)
        .map(|(it, noun)| counted(count(it), noun))
        .collect();
    let found = if counts.is_empty() {
        "no findings".into()
    } else {
        counts.join(", ")
    };
    let mut line = format!("Checked {}: {found}.", counted(files, "file"));
    let fixable = rows.iter().filter(|row| row.has_safe_fix).count();
    if let Some(fixed_files @ 1..) = fixed_files {
        line += &format!(" Fixed {}.", counted(fixed_files, "file"));
    }
    if fixable > 0 && fixed_files.is_some() {
        line += &format!(
            " Did not apply {}.",
            if fixable == 1 {
                "1 fix".into()
            } else {
                format!("{fixable} fixes")
            }
        );
    } else if fixable > 0 {
        line += &format!(" --fix repairs {fixable}.");
    }
    line
}
