//! The inference worker. It sleeps until asked, and then brings every open file's analysis up to date.
//! After a pause it goes on to the files that are not open.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use rdf_lsp_analysis::{Analyser, Completeness, Config, Effort, Scope};
use rdf_lsp_model::{Cancel, Cancelled, FileId, Finding, STACK_BYTES};
use rustc_hash::FxHashSet;

use super::shared::{Shared, Work};
use super::survey::Survey;
use super::{Event, Status, compaction};
use crate::library::Library;

/// Longer than the pause between two keys.
const PAUSE_BEFORE_SURVEY: Duration = Duration::from_millis(400);
/// The tableau takes every core, which would hold up saturation's findings on their way to the editor.
const PAUSE_BEFORE_TABLEAU: Duration = Duration::from_millis(2);

struct Worker<'a> {
    shared: &'a Shared,
    library: Library,
    analyser: Analyser,
    /// What the listener has been told.
    setup_problems: BTreeMap<FileId, (PathBuf, Vec<Finding>)>,
    settling: FxHashSet<FileId>,
    survey: Survey,
    passes: u64,
}

pub(crate) fn spawn(name: &str, shared: &Arc<Shared>, run: fn(&Arc<Shared>)) {
    let thread = std::thread::Builder::new()
        .name(name.into())
        .stack_size(STACK_BYTES);
    let shared = shared.clone();
    thread
        .spawn(move || run(&shared))
        .expect("a thread can be started");
}

/// The message of a panic in `work`.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let message = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        let message = message.unwrap_or("unknown cause").to_owned();
        tracing::error!("background work failed: {message}");
        message
    })
}

pub(crate) fn run(shared: &Arc<Shared>) {
    let mut worker = Worker::new(shared);
    let mut status = Status::Idle;
    let mut set_status = |new: Status| {
        if std::mem::replace(&mut status, new.clone()) != new {
            _ = guarded(|| (shared.listener)(Event::Status(new)));
        }
    };
    loop {
        let mut work = shared.work.lock();
        let is_done = |work: &mut Work| work.done == work.asked;
        shared
            .worker_wakes
            .wait_while(&mut work, |work| is_done(work) && !work.is_survey_due);
        shared
            .worker_wakes
            .wait_while_for(&mut work, is_done, PAUSE_BEFORE_SURVEY);
        if work.is_stopped {
            return;
        }
        work.cancel = Cancel::default();
        let asked = work.asked;
        let open = work.open.clone();
        let cancel = work.cancel.clone();
        work.is_survey_due = !is_done(&mut work);
        if is_done(&mut work) {
            drop(work);
            // It is tried again after the next pass.
            _ = guarded(|| worker.survey(&open, &cancel));
            continue;
        }
        let has_disk_changed = std::mem::take(&mut work.has_disk_changed);
        worker.survey.forget(&std::mem::take(&mut work.closed));
        drop(work);

        set_status(Status::Busy);
        let outcome = guarded(|| {
            if has_disk_changed {
                worker.library.forget_disk();
            }
            worker.pass(&open, &cancel)
        });
        match outcome {
            Ok(Err(Cancelled)) => continue,
            Ok(Ok(status)) => set_status(status),
            Err(message) => {
                worker.start_anew();
                set_status(Status::Failed(message));
            }
        }
        shared.work.lock().done = asked;
        shared.progressed.notify_all();
    }
}

impl<'a> Worker<'a> {
    fn new(shared: &'a Shared) -> Self {
        Self {
            shared,
            library: Library::new(shared.store.clone()),
            analyser: Analyser::default(),
            setup_problems: BTreeMap::new(),
            settling: FxHashSet::default(),
            survey: Survey::default(),
            passes: 0,
        }
    }

    /// Keeps only what the listener has been told.
    fn start_anew(&mut self) {
        *self = Worker {
            setup_problems: std::mem::take(&mut self.setup_problems),
            survey: std::mem::take(&mut self.survey).without_scopes(),
            ..Worker::new(self.shared)
        };
    }

    fn survey(&mut self, open: &[FileId], cancel: &Cancel) -> Result<(), Cancelled> {
        let Some(surveyor) = self.shared.surveyor.get() else {
            return Ok(());
        };
        let outcome = self.survey.run(&self.library, open, &**surveyor, cancel);
        self.watch_what_was_read();
        outcome
    }

    fn watch_what_was_read(&self) {
        if self.shared.store.observations.has_news() {
            self.shared.request_check(|_| {});
        }
    }

    fn pass(&mut self, open: &[FileId], cancel: &Cancel) -> Result<Status, Cancelled> {
        self.passes += 1;
        if compaction::compact_if_due(self.shared, self.passes) {
            self.start_anew();
        }
        self.analyser.keep_only(open);
        for &file in open {
            self.settle(file, cancel)?;
        }
        self.library.refresh(open.iter().copied());
        let mut status = Status::Idle;
        // Every file has saturation's answer before the tableau starts on any.
        for stage in [Self::analyse, Self::complete] {
            for &file in open {
                cancel.check()?;
                // One file's failure leaves the others served.
                match guarded(|| stage(self, file, cancel)) {
                    Ok(outcome) => outcome?,
                    Err(message) => {
                        self.analyser.forget_imports();
                        status = Status::Failed(message);
                    }
                }
            }
            self.report_setup_problems();
        }
        Ok(status)
    }

    /// Finishes what edits have left, in steps that the next edit keeps.
    fn settle(&mut self, file: FileId, cancel: &Cancel) -> Result<(), Cancelled> {
        while self.shared.store.settle_step(file) {
            self.settling.insert(file);
            cancel.check()?;
        }
        if self.settling.remove(&file) {
            (self.shared.listener)(Event::Settled(file));
        }
        Ok(())
    }

    fn analyse(&mut self, file: FileId, cancel: &Cancel) -> Result<(), Cancelled> {
        // An ontology's errors come from its imports alone, and need not wait until a large project has been searched.
        let is_first = !self.shared.store.state().analyses.contains_key(&file);
        if is_first
            && self.library.graph(file).is_some_and(|it| it.is_ontology())
            && self.library.is_search_slow(file)
        {
            self.publish(Scope::of_imports(file, &self.library), cancel)?;
        }
        self.publish(self.library.scope(file), cancel)
    }

    fn publish(&mut self, scope: Option<Scope>, cancel: &Cancel) -> Result<(), Cancelled> {
        let store = &self.shared.store;
        let Some(scope) = scope else {
            return Ok(());
        };
        let file = scope.own().id();
        let Some(entry) = store.file(file) else {
            return Ok(());
        };
        self.watch_what_was_read();
        let config = &entry.config.analysis;
        let last = store.state().analyses.get(&file).cloned();
        if last.as_ref().is_some_and(|last| last.is_of(&scope, config)) {
            return Ok(());
        }
        if last.is_none_or(|last| !last.scope().has_same_members(&scope)) {
            self.library.log(&scope);
        }
        self.follow(scope, config, Effort::Saturation, cancel)
    }

    fn complete(&mut self, file: FileId, cancel: &Cancel) -> Result<(), Cancelled> {
        let last = self.shared.store.state().analyses.get(&file).cloned();
        let Some(last) = last.filter(|it| matches!(it.completeness(), Completeness::Working(_)))
        else {
            return Ok(());
        };
        std::thread::sleep(PAUSE_BEFORE_TABLEAU);
        cancel.check()?;
        self.follow(
            last.scope().clone(),
            last.config(),
            Effort::Everything,
            cancel,
        )
    }

    fn follow(
        &self,
        scope: Scope,
        config: &Arc<Config>,
        effort: Effort,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let store = &self.shared.store;
        let file = scope.own().id();
        let analysis = Arc::new(self.analyser.follow(scope, config, effort, cancel)?);
        // The old analysis is freed outside the lock.
        let replaced = store.update(|state| {
            let is_open = state.file(file).is_some_and(|file| file.version.is_some());
            is_open.then(|| Arc::make_mut(&mut state.analyses).insert(file, analysis))
        });
        if replaced.is_some() {
            (self.shared.listener)(Event::Analysed(file));
        }
        Ok(())
    }

    fn report_setup_problems(&mut self) {
        let state = self.shared.store.state();
        let faulty = state
            .files()
            .filter(|file| file.is_setup() && !file.problems.is_empty());
        let now = faulty
            .filter_map(|it| Some((it.id(), (it.path.as_deref()?.into(), it.problems.clone()))))
            .collect();
        let before = std::mem::replace(&mut self.setup_problems, now);
        let now = &self.setup_problems;
        let mended = before.iter().filter(|(file, _)| !now.contains_key(file));
        for (&file, (path, _)) in now
            .iter()
            .filter(|(file, it)| before.get(file) != Some(it))
            .chain(mended)
        {
            (self.shared.listener)(Event::SetupProblems {
                file,
                path: path.clone(),
            });
        }
    }
}
