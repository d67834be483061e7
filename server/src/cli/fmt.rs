//! `rdf-lsp fmt`

use std::io::Write;

use anyhow::{Result, bail};
use rayon::prelude::*;
use rdf_lsp_analysis::Snapshot;
use rdf_lsp_ide::formatting;
use serde_json::{Value, json};

use super::arguments::{Common, Fmt};
use super::inputs::{Inputs, reading_findings};
use super::output::{self, counted};
use super::report::{self, on_one_line};
use super::{Status, fail, save};

/// After this, a diff is finished coarsely rather than minimally.
const DIFF_TIME: std::time::Duration = std::time::Duration::from_secs(2);

pub fn run(common: &Common, arguments: &Fmt) -> Result<Status> {
    let indent = arguments.indent.as_deref().map(|it| {
        it.parse::<u32>()
            .map_or_else(|_| Value::from(it), Value::from)
    });
    let overrides = json!({ "format.indent": indent, "format.line-width": arguments.line_width });
    let inputs = Inputs::open_with(common, overrides, &arguments.paths, arguments.force_exclude)?;
    if report::to_standard_error(&inputs.setup_rows()) != Status::Clean {
        bail!("no file was formatted, since the configuration has an error");
    }

    let mut snapshots: Vec<Snapshot> = inputs
        .files
        .iter()
        .map(|&file| inputs.batch.snapshot(file))
        .collect();
    snapshots
        .retain(|it| !it.keeps_layout() || !arguments.force_exclude && inputs.is_named(it.file()));
    let excluded = inputs.files.len() - snapshots.len();
    let is_readable = |it: &Snapshot| it.problems().is_empty() && !it.document().has_errors();
    let results: Vec<_> = snapshots
        .par_iter()
        .map(|it| is_readable(it).then(|| formatting::whole(it)))
        .collect();
    let mut status = Status::Clean;
    let mut changed = 0;
    for (snapshot, result) in snapshots.iter().zip(results) {
        let name = on_one_line(&inputs.name(snapshot, snapshot.file()));
        let outcome = match result {
            None => {
                report::to_standard_error(&inputs.rows(snapshot, reading_findings(snapshot)));
                output::note(format_args!(
                    "{name} is left as it is, since it has an error."
                ));
                Ok(Status::Errors)
            }
            Some(Err(error)) => Err(anyhow::anyhow!("{name}: {error}")),
            Some(Ok(formatted)) => {
                let outcome = deliver(snapshot, &name, &formatted, arguments);
                changed += usize::from(outcome.is_ok() && !formatted.edits.is_empty());
                outcome
            }
        };
        status = status.max(outcome.unwrap_or_else(|error| fail(&error)));
    }
    if snapshots.iter().all(|snapshot| snapshot.path().is_some()) {
        let verb = if arguments.check || arguments.diff {
            "would change"
        } else {
            "changed"
        };
        output::note(format_args!(
            "{changed} of {} {verb}.",
            counted(snapshots.len(), "file")
        ));
    }
    if excluded > 0 {
        output::note(format_args!(
            "`format.exclude` leaves out {}.",
            counted(excluded, "file")
        ));
    }
    Ok(status)
}

fn deliver(
    snapshot: &Snapshot,
    name: &str,
    formatted: &formatting::Formatted,
    arguments: &Fmt,
) -> Result<Status> {
    let is_changed = !formatted.edits.is_empty();
    if arguments.diff && is_changed {
        let old = snapshot.document().rope().to_string();
        let diff = similar::TextDiff::configure()
            .timeout(DIFF_TIME)
            .diff_lines(&old, &formatted.text);
        output::print(|out| diff.unified_diff().header(name, name).to_writer(out))?;
    } else if arguments.check && is_changed {
        output::print(|out| writeln!(out, "{name}"))?;
    } else if arguments.check || arguments.diff {
        return Ok(Status::Clean);
    } else if snapshot.path().is_none() {
        let bytes = snapshot.encoding().encode(&formatted.text)?;
        output::print(|out| out.write_all(&bytes))?;
    } else if is_changed {
        save::text(snapshot, &formatted.text)?;
    }
    Ok(Status::errors_if(arguments.check || arguments.diff))
}
