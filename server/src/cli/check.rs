//! `rdf-lsp check`

use anyhow::Result;
use rdf_lsp_ide::{diagnostics, verdict};
use rdf_lsp_model::Severity;
use serde_json::json;

use super::arguments::{Check, Common};
use super::inputs::{self, Inputs};
use super::report::{self, Format, Row};
use super::summary::Summary;
use super::validation_report::Target;
use super::{Status, fail, fix, output};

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
            let verdict = snapshot.holds_rdf().then(|| verdict(&snapshot));
            bar.inc(1);
            // The analysis is freed here, so that no more are held than there are threads.
            (inputs.batch.snapshot(snapshot.file()), findings, verdict)
        })
    });
    if let Some(Err(error)) = target.map(|target| target.write(&inputs)) {
        status = fail(&error);
    }
    let of_files = checked
        .iter_mut()
        .flat_map(|(snapshot, findings, _)| inputs.rows(snapshot, std::mem::take(findings)));
    let mut rows: Vec<Row> = of_files.chain(inputs.setup_rows()).collect();
    let verdicts: Vec<_> = checked.iter_mut().filter_map(|it| it.2.take()).collect();
    std::mem::forget(checked);
    Row::sort(&mut rows);

    let has_colour = report::has_colour(&std::io::stdout());
    let is_by_cause = arguments.format == Format::Full && !arguments.all;
    output::print(|out| {
        if is_by_cause {
            report::print_causes(&rows, has_colour, out)
        } else {
            report::print(&rows, arguments.format, has_colour, out)
        }
    })?;
    if !matches!(arguments.format, Format::Json | Format::Sarif) {
        let summary = Summary {
            rows: &rows,
            inputs: &inputs,
            arguments: &arguments.paths,
            fixed_files: fixed.map(|fixed| fixed.files),
            is_by_cause,
            verdicts: &verdicts,
        };
        output::note(summary.text());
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
