//! `rdf-lsp check --fix`

use anyhow::{Result, bail};
use rayon::prelude::*;
use rdf_lsp_analysis::Snapshot;
use rdf_lsp_ide::diagnostics;

use super::inputs::Inputs;
use super::{Status, fail, save};

pub struct Fixed {
    pub files: usize,
    /// `CouldNotRun` if some file could not be written. It then keeps its old text in the batch too.
    pub status: Status,
}

/// Applies the safe fixes of each file, and saves it.
pub fn run(inputs: &Inputs) -> Result<Fixed> {
    let batch = inputs.batch;
    // The prefixes that imports declare tell what an undefined one means.
    batch.files_in_scope(&inputs.files);
    let originals: Vec<Snapshot> = inputs
        .files
        .iter()
        .map(|&file| batch.snapshot(file))
        .collect();
    if originals.iter().any(|snapshot| snapshot.path().is_none()) {
        bail!("--fix changes files in place, so it cannot take standard input");
    }
    let texts: Vec<Option<String>> = originals.par_iter().map(diagnostics::fixed_text).collect();
    let mut fixed = Fixed {
        files: 0,
        status: Status::Clean,
    };
    for (original, text) in originals.iter().zip(texts) {
        let Some(text) = text else {
            continue;
        };
        match save::text(original, &text) {
            Ok(()) => {
                batch.set_text(original.file(), &text);
                fixed.files += 1;
            }
            Err(error) => fixed.status = fail(&error),
        }
    }
    Ok(fixed)
}
