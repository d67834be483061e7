//! What the workspace asks of its background threads, and how far they have come.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use parking_lot::{Condvar, Mutex, RwLock};
use rdf_lsp_model::{Cancel, FileId};

use crate::Event;
use crate::store::Store;

pub(crate) struct Shared {
    pub store: Arc<Store>,
    pub listener: Box<dyn Fn(Event) + Send + Sync>,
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
    /// Counts the times that the folders were to be searched.
    pub scans_asked: u64,
    pub scans_done: u64,
    /// The one edited last is first.
    pub open: Vec<FileId>,
    pub changed_paths: BTreeSet<PathBuf>,
    /// The files of the folders that were too large to index.
    pub left_unread: Vec<PathBuf>,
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

    pub fn rescan(&mut self) {
        self.scans_asked += 1;
        self.has_disk_changed = true;
    }
}

impl Shared {
    pub fn new(store: Arc<Store>, listener: Box<dyn Fn(Event) + Send + Sync>) -> Self {
        let (terms_in_use, work, worker_wakes, indexer_wakes, progressed) = Default::default();
        Self { store, listener, terms_in_use, work, worker_wakes, indexer_wakes, progressed }
    }

    /// Changes the work, and has the worker start over.
    pub fn request(&self, change: impl FnOnce(&mut Work)) {
        let mut work = self.work.lock();
        change(&mut work);
        work.asked += 1;
        work.cancel.cancel();
        self.worker_wakes.notify_one();
        if work.scans_asked > work.scans_done || work.is_stopped {
            self.indexer_wakes.notify_one();
        }
    }

    pub fn wait_until_caught_up(&self) {
        let mut work = self.work.lock();
        // The worker may ask for a scan, and the indexer for a pass.
        for _ in 0..2 {
            let (asked, scans) = (work.asked, work.scans_asked);
            self.progressed.wait_while(&mut work, |work| work.done < asked || work.scans_done < scans);
            if work.scans_asked == 0 {
                return;
            }
        }
        let asked = work.asked;
        self.progressed.wait_while(&mut work, |work| work.done < asked);
    }
}
