//! The inference worker. It sleeps until asked, and then brings every open file's analysis up to date.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;

use rdf_lsp_analysis::{Analyser, Scope};
use rdf_lsp_model::{Cancel, Cancelled, FileId, Finding, STACK_BYTES};
use rustc_hash::FxHashSet;

use super::shared::Shared;
use super::{Event, Status, compaction};
use crate::library::Library;

struct Worker<'a> {
    shared: &'a Shared,
    library: Library,
    analyser: Analyser,
    /// What the listener has been told.
    setup_problems: BTreeMap<FileId, (PathBuf, Vec<Finding>)>,
    settling: FxHashSet<FileId>,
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
        shared
            .worker_wakes
            .wait_while(&mut work, |work| work.done == work.asked);
        if work.is_stopped {
            return;
        }
        work.cancel = Cancel::default();
        let asked = work.asked;
        let open = work.open.clone();
        let cancel = work.cancel.clone();
        let has_disk_changed = std::mem::take(&mut work.has_disk_changed);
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
                worker = Worker::new(shared);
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
            passes: 0,
        }
    }

    fn pass(&mut self, open: &[FileId], cancel: &Cancel) -> Result<Status, Cancelled> {
        self.passes += 1;
        if compaction::compact_if_due(self.shared, self.passes) {
            *self = Worker {
                setup_problems: std::mem::take(&mut self.setup_problems),
                ..Worker::new(self.shared)
            };
        }
        self.analyser.keep_only(open);
        for &file in open {
            self.settle(file, cancel)?;
        }
        self.library.refresh(open.iter().copied());
        let mut status = Status::Idle;
        for &file in open {
            cancel.check()?;
            // One file's failure leaves the others served.
            match guarded(|| self.analyse(file, cancel)) {
                Ok(outcome) => outcome?,
                Err(message) => {
                    self.analyser.forget_imports();
                    status = Status::Failed(message);
                }
            }
        }
        self.report_setup_problems();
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
        let store = &self.shared.store;
        let Some((scope, entry)) = Scope::of(file, &self.library).zip(store.file(file)) else {
            return Ok(());
        };
        if store.observations.has_news() {
            // What the scope was made from is to be watched.
            self.shared.request_check(|_| {});
        }
        let config = &entry.config.analysis;
        let last = store.state().analyses.get(&file).cloned();
        if last.is_some_and(|last| last.is_of(&scope, config)) {
            return Ok(());
        }
        let analysis = Arc::new(self.analyser.follow(scope, config, cancel)?);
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
