//! Analyses the files that are not open, while the worker has nothing else to do. Any request ends a survey, and the
//! next one skips the files whose scope is as it was.

use std::path::Path;
use std::sync::Arc;

use rdf_lsp_analysis::{Analyser, Config, Job, Outcome, ProjectFindings, Scope, Snapshot};
use rdf_lsp_model::{Cancel, Cancelled, FileId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::library::Library;
use crate::store::{File, Origin};

/// Takes the results, on the worker's thread.
pub trait Surveyor: Send + Sync {
    /// The analysis may be shared, which is enough to find faults.
    fn report(&self, snapshot: &Snapshot, cancel: &Cancel) -> Result<(), Cancelled>;

    /// The file is gone, or no longer among those that are surveyed.
    fn withdraw(&self, path: &Path);
}

#[derive(Default)]
pub(super) struct Survey {
    reported: FxHashMap<FileId, Report>,
}

struct Report {
    path: Arc<Path>,
    /// What it was made from. `None` if it is to be made again.
    basis: Option<(Scope, Arc<Config>)>,
}

impl Survey {
    /// The editor has cleared what was reported of these files.
    pub fn forget(&mut self, files: &[FileId]) {
        for file in files {
            self.reported.remove(file);
        }
    }

    /// For a worker that starts anew.
    pub fn without_scopes(mut self) -> Self {
        for report in self.reported.values_mut() {
            report.basis = None;
        }
        self
    }

    pub fn run(
        &mut self,
        library: &Library,
        open: &[FileId],
        surveyor: &dyn Surveyor,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let files: Vec<Arc<File>> = library.store.state().files().cloned().collect();
        let mut wanted = FxHashSet::default();
        let mut outdated = Vec::new();
        for file in files {
            cancel.check()?;
            let Some(scope) = scope_if_wanted(library, &file, open) else {
                continue;
            };
            wanted.insert(file.id());
            let config = &file.config.analysis;
            let basis = self
                .reported
                .get(&file.id())
                .and_then(|it| it.basis.as_ref());
            if !basis.is_some_and(|(old, old_config)| {
                old.is_same(&scope) && Arc::ptr_eq(old_config, config)
            }) {
                outdated.push((scope, config.clone()));
            }
        }
        for (_, report) in self.reported.extract_if(|file, _| !wanted.contains(file)) {
            surveyor.withdraw(&report.path);
        }

        let analyser = Analyser::default();
        let mut jobs = Job::plan(outdated);
        while let Some(job) = jobs.pop() {
            let analyses = match analyser.run(job, cancel)? {
                Outcome::Analysed(analyses) => analyses,
                Outcome::Divided(smaller) => {
                    jobs.extend(smaller);
                    continue;
                }
            };
            for analysis in analyses {
                let file = analysis.document().file();
                let Some((snapshot, path)) =
                    library.store.snapshot(file).zip(library.path_of(file))
                else {
                    continue;
                };
                let basis = Some((analysis.scope().clone(), analysis.config().clone()));
                surveyor.report(&snapshot.with_analysis(analysis), cancel)?;
                self.reported.insert(file, Report { path, basis });
            }
        }
        Ok(())
    }
}

fn scope_if_wanted(library: &Library, file: &File, open: &[FileId]) -> Option<Scope> {
    if file.origin != Origin::Project || file.version.is_some() {
        return None;
    }
    match file.config.project_findings {
        ProjectFindings::All => library.scope(file.id()),
        ProjectFindings::Dependents if !open.is_empty() => {
            let scope = Scope::of(file.id(), library)?;
            let mut used = scope.files().iter().chain(scope.shape_files());
            let depends = used.any(|it| open.contains(&it.id()));
            depends.then(|| scope.with_unknown_names(library))
        }
        _ => None,
    }
}
