//! What the workspace asks of its background threads, and how far they have come.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use parking_lot::{Condvar, Mutex, RwLock};
use rdf_lsp_model::{Cancel, FileId};

use super::{Event, Surveyor};
use crate::store::Store;

pub(crate) struct Shared {
    pub store: Arc<Store>,
    pub listener: Box<dyn Fn(Event) + Send + Sync>,
    pub surveyor: OnceLock<Box<dyn Surveyor>>,
    /// Held by work on other threads that cannot follow a change to a new table of terms.
    pub terms_in_use: RwLock<()>,
    pub work: Mutex<Work>,
    pub worker_wakes: Condvar,
    pub indexer_wakes: Condvar,
    /// Told when either thread has finished a pass.
    pub progressed: Condvar,
}

#[derive(Default)]
pub(crate) struct Work {
    /// Counts requests.
    pub asked: u64,
    pub done: u64,
    /// Counts the times that the disk was to be checked.
    pub checks_asked: u64,
    pub checks_done: u64,
    /// The next check searches the folders anew, whatever their stamps say.
    pub must_list: bool,
    /// The watcher has seen something that calls for a check.
    pub is_disturbed: bool,
    /// The one edited last is first.
    pub open: Vec<FileId>,
    /// Those that have been closed since the last pass.
    pub closed: Vec<FileId>,
    /// The files that are not open are to be analysed once there is nothing else to do.
    pub is_survey_due: bool,
    /// What the editor has said to be changed since the last check.
    pub reported_paths: BTreeSet<PathBuf>,
    /// The files of the last listing that the indexer did not read.
    pub left_unread: Vec<PathBuf>,
    /// The catalogs of the last listing.
    pub catalogs: Vec<PathBuf>,
    /// Imports are to be resolved anew.
    pub has_disk_changed: bool,
    pub is_stopped: bool,
    /// That of the running pass.
    pub cancel: Cancel,
}

impl Work {
    pub fn touch(&mut self, file: FileId) {
        self.open.retain(|&open| open != file);
        self.open.insert(0, file);
    }

    pub fn awaits_check(&self) -> bool {
        self.checks_asked > self.checks_done || self.is_stopped
    }
}

impl Shared {
    pub fn new(store: Arc<Store>, listener: Box<dyn Fn(Event) + Send + Sync>) -> Self {
        Self {
            store,
            listener,
            surveyor: OnceLock::new(),
            terms_in_use: RwLock::default(),
            work: Mutex::default(),
            worker_wakes: Condvar::new(),
            indexer_wakes: Condvar::new(),
            progressed: Condvar::new(),
        }
    }

    /// Changes the work, and has the worker start over.
    pub fn request(&self, change: impl FnOnce(&mut Work)) {
        let mut work = self.work.lock();
        change(&mut work);
        work.asked += 1;
        work.cancel.cancel();
        self.worker_wakes.notify_one();
    }

    pub fn request_survey(&self) {
        self.work.lock().is_survey_due = true;
        self.worker_wakes.notify_one();
    }

    /// Changes the work, and has the indexer compare what was read with the disk.
    pub fn request_check(&self, change: impl FnOnce(&mut Work)) {
        let mut work = self.work.lock();
        change(&mut work);
        work.checks_asked += 1;
        self.indexer_wakes.notify_one();
    }

    /// Blocks until a check that began after this call has ended.
    pub fn wait_for_check(&self) {
        self.request_check(|_| {});
        let mut work = self.work.lock();
        let asked = work.checks_asked;
        self.progressed
            .wait_while(&mut work, |work| work.checks_done < asked);
    }

    pub fn wait_until_caught_up(&self) {
        /// A check may call for a pass, and that for a check. Typing would go on calling for more.
        const MOST_ROUNDS: usize = 4;
        self.request_check(|_| {});
        let mut work = self.work.lock();
        for _ in 0..MOST_ROUNDS {
            let passes = work.asked;
            let checks = work.checks_asked;
            self.progressed.wait_while(&mut work, |work| {
                work.done < passes || work.checks_done < checks
            });
            if work.asked == passes && work.checks_asked == checks {
                return;
            }
        }
    }
}
