//! `rdf-lsp check --report`, which never writes over a file that the command reads.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::Triple;
use rdf_lsp_model::vocab::{rdf, sh};

use super::identity::Identity;
use super::inputs::Inputs;

/// The files by which a walk through a folder learns what to leave out.
const IGNORE_FILES: [&str; 2] = [".gitignore", ".ignore"];

/// Where the report goes.
pub struct Target<'a> {
    path: &'a Path,
    /// `None` if no file is there yet.
    identity: Option<Identity>,
}

impl<'a> Target<'a> {
    /// `named` are the files that the command's arguments and flags name.
    pub fn new<'p>(path: &'a Path, mut named: impl Iterator<Item = &'p PathBuf>) -> Result<Self> {
        if path == Path::new("-") {
            bail!("--report needs the name of a file, since standard output has the findings");
        }
        let target = Self {
            path,
            identity: Identity::of(path),
        };
        let is_named = named.any(|input| match input.to_str() {
            Some("-") => {
                target.identity.is_some() && target.identity == Identity::of_standard_input()
            }
            _ => target.is(input),
        });
        let is_ignore_file = path
            .canonicalize()
            .is_ok_and(|real| IGNORE_FILES.iter().any(|name| real.ends_with(name)));
        if is_named || is_ignore_file {
            return Err(target.refusal());
        }
        Ok(target)
    }

    /// The report that an earlier run left in a checked folder is no input.
    pub fn leave_out_old_report(&self, inputs: &mut Inputs) {
        let batch = inputs.batch;
        inputs.files.retain(|&file| {
            let snapshot = batch.snapshot(file);
            !(self.is_file_of(&snapshot) && is_report(&snapshot))
        });
    }

    /// Fails if the target is an input, or is read for one: an import, a vocabulary, shapes, a configuration, a catalog.
    pub fn check_is_not_read(&self, inputs: &Inputs) -> Result<()> {
        if self.identity.is_none() {
            return Ok(());
        }
        let in_use = inputs.batch.files_in_scope(&inputs.files);
        // A search for an import reads other files of the project too, and so may read an old report.
        let is_input = |file: &Snapshot| in_use.contains(&file.file()) || !is_report(file);
        if inputs
            .batch
            .files_read()
            .iter()
            .any(|file| self.is_file_of(file) && is_input(file))
        {
            return Err(self.refusal());
        }
        Ok(())
    }

    pub fn write(&self, inputs: &Inputs) -> Result<()> {
        // A fix may have uncovered an import.
        self.check_is_not_read(inputs)?;
        let snapshots = inputs
            .batch
            .map_analysed(&inputs.files, |snapshot| snapshot);
        let snapshots: Vec<_> = snapshots.iter().collect();
        let report = rdf_lsp_ide::shapes::report(&snapshots, rdf_lsp_syntax::Syntax::Turtle)?;
        std::fs::write(self.path, report)
            .with_context(|| format!("cannot write {}", self.path.display()))
    }

    fn is(&self, path: &Path) -> bool {
        self.identity.is_some() && self.identity == Identity::of(path)
    }

    fn is_file_of(&self, snapshot: &Snapshot) -> bool {
        snapshot.path().is_some_and(|path| self.is(path))
    }

    fn refusal(&self) -> anyhow::Error {
        anyhow::anyhow!(
            "the report would overwrite {}, which this command reads",
            self.path.display()
        )
    }
}

/// Whether the file holds a validation report and nothing else, so that no shapes or data are lost with it.
fn is_report(snapshot: &Snapshot) -> bool {
    const OF_RESULTS: &str = "conforms result focusNode resultPath value resultSeverity sourceConstraintComponent \
        sourceShape resultMessage alternativePath inversePath zeroOrMorePath oneOrMorePath zeroOrOnePath";
    let document = snapshot.document();
    let belongs = |triple: Triple| match triple.predicate {
        _ if !triple.subject.is_blank() => false,
        rdf::TYPE => [sh::VALIDATION_REPORT, sh::VALIDATION_RESULT].contains(&triple.object),
        rdf::FIRST | rdf::REST => true,
        predicate => {
            let local = snapshot
                .terms()
                .as_iri(predicate)
                .and_then(|iri| iri.strip_prefix(sh::NAMESPACE));
            OF_RESULTS.split(' ').any(|name| Some(name) == local)
        }
    };
    snapshot.holds_rdf()
        && !document.has_errors()
        && document.mentions_of(sh::VALIDATION_REPORT).next().is_some()
        && document.triples().all(belongs)
}
