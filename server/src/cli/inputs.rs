//! The files that a command names.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{Code, FileId, Finding};
use rdf_lsp_project::{Batch, Settings, paths};
use rdf_lsp_syntax::Syntax;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::Status;
use super::arguments::Common;
use super::identity::Identity;
use super::report::{self, Row};

const STANDARD_INPUT: &str = "-";

pub struct Inputs {
    /// Never freed: the process is about to end, and a large graph takes long to take apart.
    pub batch: &'static Batch,
    /// Each once, in the order named.
    pub files: Vec<FileId>,
    /// As the user spelt them.
    paths: FxHashMap<FileId, PathBuf>,
    /// Those that are arguments themselves, and were not found in a folder.
    named: FxHashSet<FileId>,
}

/// `overrides` holds the command's own flags, under the keys of the configuration.
pub fn settings(common: &Common, mut overrides: Value) -> Result<Settings> {
    overrides["reasoning"] = common.reasoning.clone().into();
    overrides
        .as_object_mut()
        .into_iter()
        .for_each(|keys| keys.retain(|_, value| !value.is_null()));
    let settings = Settings {
        overrides,
        config_file: common.config.as_deref().map(existing).transpose()?,
        syntax: common.syntax,
        base: common.base.clone(),
        codes: Some(rdf_lsp_ide::diagnostics::codes()),
        ..Settings::default()
    };
    if let Some(problem) = settings.problems().first() {
        bail!("{problem}");
    }
    Ok(settings)
}

/// The absolute path of a file that a flag names.
pub fn existing(path: &Path) -> Result<PathBuf> {
    path.metadata()
        .with_context(|| format!("cannot read {}", path.display()))?;
    Ok(paths::normalise(path))
}

impl Inputs {
    pub fn open(common: &Common, overrides: Value, arguments: &[PathBuf]) -> Result<Self> {
        Self::open_with(common, overrides, arguments, false)
    }

    /// With `force_exclude`, the configuration's `exclude` holds for named files too, and for links to them.
    pub fn open_with(
        common: &Common,
        overrides: Value,
        arguments: &[PathBuf],
        force_exclude: bool,
    ) -> Result<Self> {
        let batch = Box::leak(Box::new(Batch::new(settings(common, overrides)?)));
        let named = arguments
            .iter()
            .filter(|path| *path != Path::new(STANDARD_INPUT));
        let mut found: Vec<PathBuf> = named
            .flat_map(|argument| batch.files_of(argument))
            .collect();
        if force_exclude {
            found.retain(|path| {
                !batch.excludes(path)
                    && !path.canonicalize().is_ok_and(|real| batch.excludes(&real))
            });
        }
        let mut paths = each_once(found);
        let mut files = batch
            .open_all(&paths)
            .into_iter()
            .collect::<Result<Vec<_>, _>>()
            .map_err(|it| anyhow::anyhow!("{it}"))?;
        if arguments
            .iter()
            .any(|path| path == Path::new(STANDARD_INPUT))
        {
            files.push(
                batch
                    .open_stream(std::io::stdin().lock())
                    .context("cannot read standard input")?,
            );
            paths.push(STANDARD_INPUT.into());
        }
        for (&file, path) in files.iter().zip(&paths) {
            let snapshot = batch.snapshot(file);
            let is_unknown = snapshot.holds_rdf() && snapshot.document().is_of_unknown_syntax();
            if is_unknown && snapshot.problems().is_empty() && arguments.contains(path) {
                let names = Syntax::ALL.map(Syntax::name).join(", ");
                bail!(
                    "cannot tell the syntax of {}; give --syntax with one of {names}",
                    path.display()
                );
            }
        }
        let spelt: FxHashSet<&PathBuf> = arguments.iter().collect();
        let named = files
            .iter()
            .zip(&paths)
            .filter(|(_, path)| spelt.contains(path));
        Ok(Self {
            batch,
            named: named.map(|(&file, _)| file).collect(),
            paths: files.iter().copied().zip(paths).collect(),
            files,
        })
    }

    pub fn open_one(common: &Common, path: &Path) -> Result<(Self, FileId)> {
        if path.is_dir() {
            bail!(
                "{} is a folder, and this command reads one file",
                path.display()
            );
        }
        let inputs = Self::open(common, serde_json::json!({}), &[path.into()])?;
        let file = inputs.files[0];
        Ok((inputs, file))
    }

    /// Whether the file is an argument itself, and was not found in a folder.
    pub fn is_named(&self, file: FileId) -> bool {
        self.named.contains(&file)
    }

    /// A file as it is printed: as the user spelt it, or else from the current folder.
    pub fn name(&self, snapshot: &Snapshot, file: FileId) -> String {
        let current = std::env::current_dir().unwrap_or_default();
        let path = self
            .paths
            .get(&file)
            .map(|path| &**path)
            .or(snapshot.path_of(file))
            .unwrap_or(Path::new(""));
        let base = if self.paths.contains_key(&file) {
            Path::new(".")
        } else {
            &current
        };
        path.strip_prefix(base)
            .unwrap_or(path)
            .display()
            .to_string()
    }

    pub fn rows(&self, snapshot: &Snapshot, findings: Vec<Finding>) -> Vec<Row> {
        let name = self.name(snapshot, snapshot.file());
        let other_file = |file| {
            Some((
                self.name(snapshot, file),
                snapshot.document_of(file)?.clone(),
            ))
        };
        findings
            .into_iter()
            .map(|finding| {
                let mut row = Row::new(finding, &name, snapshot.document(), other_file);
                row.is_in_named_file = self.is_named(snapshot.file());
                row
            })
            .collect()
    }

    /// The problems of the configurations and catalogs that were read.
    pub fn setup_rows(&self) -> Vec<Row> {
        let files = self
            .batch
            .faulty_setup_files()
            .into_iter()
            .filter(|it| !self.paths.contains_key(&it.file()));
        files
            .flat_map(|snapshot| self.rows(&snapshot, snapshot.problems().to_vec()))
            .collect()
    }

    /// Prints on standard error why triples may be missing: text that could not be read, an import, or the budget.
    pub fn report_gaps(&self, snapshot: &Snapshot) -> Status {
        let status = self.report_reading();
        let has_missing = snapshot
            .analysis()
            .is_some_and(|analysis| !analysis.scope().missing().is_empty());
        if !has_missing && !snapshot.closure().is_truncated() {
            return status;
        }
        let mut findings = rdf_lsp_ide::diagnostics::semantic(
            snapshot,
            &mut Default::default(),
            &Default::default(),
        )
        .unwrap_or_default();
        findings.retain(|finding| {
            matches!(
                finding.code,
                rdf_lsp_ide::diagnostics::UNRESOLVED_IMPORT | Code::LimitExceeded
            )
        });
        status.max(report::to_standard_error(&self.rows(snapshot, findings)))
    }

    /// Prints on standard error what could not be read. No configuration silences that, since triples are lost.
    pub fn report_reading(&self) -> Status {
        let snapshots = self.files.iter().map(|&file| self.batch.snapshot(file));
        let of_files =
            snapshots.flat_map(|snapshot| self.rows(&snapshot, reading_findings(&snapshot)));
        report::to_standard_error(&of_files.chain(self.setup_rows()).collect::<Vec<_>>())
    }
}

/// One path for each real file: the first, unless that is a symbolic link and another is not.
fn each_once(found: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut spellings = FxHashSet::default();
    let mut indexes = FxHashMap::<Identity, usize>::default();
    let mut kept: Vec<PathBuf> = Vec::new();
    for path in found {
        let index = Identity::of(&path).map_or(kept.len(), |identity| {
            *indexes.entry(identity).or_insert(kept.len())
        });
        match kept.get_mut(index) {
            Some(earlier) if earlier.is_symlink() && !path.is_symlink() => *earlier = path,
            Some(_) => {}
            None if path.is_file() || spellings.insert(paths::normalise(&path)) => kept.push(path),
            None => {}
        }
    }
    kept
}

pub fn reading_findings(snapshot: &Snapshot) -> Vec<Finding> {
    let of_text = snapshot.holds_rdf().then(|| snapshot.document().findings());
    snapshot
        .problems()
        .iter()
        .cloned()
        .chain(of_text.into_iter().flatten())
        .collect()
}
