//! `rdf-lsp fetch`

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use rdf_lsp_project::FetchProgress;

use super::Status;
use super::arguments::Common;
use super::inputs::Inputs;
use super::output::{self, counted};
use super::report::on_one_line;

pub fn run(common: &Common, paths: &[PathBuf], refresh: bool) -> Result<Status> {
    let inputs = Inputs::open(common, serde_json::json!({}), paths)?;
    let fetched = output::with_progress("Downloading", 0, |bar| {
        let mut progress = |step: FetchProgress<'_>| {
            bar.set_message(on_one_line(step.iri));
            bar.set_length(step.total_bytes.unwrap_or(step.bytes));
            bar.set_position(step.bytes);
        };
        if refresh {
            inputs.batch.refresh_downloads(&inputs.files, &mut progress)
        } else {
            inputs.batch.fetch(&inputs.files, &mut progress)
        }
    });
    let saved: Vec<_> = fetched
        .iter()
        .filter_map(|it| Some((&it.iri, it.outcome.as_ref().ok()?)))
        .collect();
    output::print(|out| {
        saved
            .iter()
            .try_for_each(|(iri, path)| writeln!(out, "{iri} -> {}", path.display()))
    })?;
    let mut status = Status::Clean;
    for (download, error) in fetched
        .iter()
        .filter_map(|it| Some((it, it.outcome.as_ref().err()?)))
    {
        // A namespace need not have a document.
        let level = if download.is_import { "error" } else { "note" };
        let kept = if download.had_copy {
            "; the old copy is kept"
        } else {
            ""
        };
        output::note(on_one_line(&format!(
            "{level}: cannot download {}: {error}{kept}",
            download.iri
        )));
        status = status.max(Status::errors_if(download.is_import));
    }
    match fetched.len() {
        0 => output::note("Nothing is missing."),
        wanted => output::note(format_args!(
            "Downloaded {} of {}.",
            saved.len(),
            counted(wanted, "document")
        )),
    }
    Ok(status)
}
