//! `rdf-lsp check --fix`

use anyhow::{Result, bail};
use rayon::prelude::*;
use rdf_lsp_ide::diagnostics;
use rdf_lsp_model::TextEdit;
use rdf_lsp_project::Snapshot;

use super::inputs::Inputs;
use super::{Status, fail, save};

/// One fix can uncover another mistake, and overlapping fixes wait their turn. What is left after this many rounds is
/// reported like any other finding.
const ROUNDS: usize = 10;

pub struct Fixed {
    pub files: usize,
    /// `CouldNotRun` if some file could not be written. It then keeps its old text in the batch too.
    pub status: Status,
}

/// Applies the safe fixes of each file, and saves it.
pub fn run(inputs: &Inputs) -> Result<Fixed> {
    let batch = inputs.batch;
    let originals: Vec<Snapshot> = inputs
        .files
        .iter()
        .map(|&file| batch.snapshot(file))
        .collect();
    if originals.iter().any(|snapshot| snapshot.path().is_none()) {
        bail!("--fix changes files in place, so it cannot take standard input");
    }
    // The prefixes that imports declare tell what an undefined one means.
    batch.files_in_scope(&inputs.files);
    let mut unfinished = inputs.files.clone();
    for _ in 0..ROUNDS {
        // All are fixed before any is changed, so that no fix depends on which thread is first.
        let texts: Vec<_> = unfinished
            .par_iter()
            .filter_map(|&file| Some((file, fixed_text(&batch.snapshot(file))?)))
            .collect();
        unfinished.clear();
        for (file, text) in texts {
            batch.set_text(file, &text);
            unfinished.push(file);
        }
    }
    let mut fixed = Fixed {
        files: 0,
        status: Status::Clean,
    };
    for original in &originals {
        let latest = batch.snapshot(original.file());
        if latest.document().rope() == original.document().rope() {
            continue;
        }
        match save::text(original, &latest.document().rope().to_string()) {
            Ok(()) => fixed.files += 1,
            Err(error) => {
                fixed.status = fail(&error);
                batch.set_text(original.file(), &original.document().rope().to_string());
            }
        }
    }
    Ok(fixed)
}

/// `None` if there is nothing to fix.
fn fixed_text(snapshot: &Snapshot) -> Option<String> {
    let edits = diagnostics::fix_all(snapshot);
    if edits.is_empty() {
        return None;
    }
    Some(TextEdit::apply_all(
        &snapshot.document().rope().to_string(),
        &edits,
    ))
}
