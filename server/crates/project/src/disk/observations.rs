//! The paths that an answer may depend on, each as it was when it was looked at.

use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::stamp::Stamp;

/// The default records nothing, which suits a command: it reads each file once.
#[derive(Default)]
pub(crate) struct Observations {
    is_recording: bool,
    seen: Mutex<FxHashMap<PathBuf, Observation>>,
    has_news: AtomicBool,
}

#[derive(Clone)]
struct Observation {
    stamp: Stamp,
    /// Two readers have seen the path in different states.
    is_contradicted: bool,
}

pub(crate) struct Change {
    pub path: PathBuf,
    pub was_folder: bool,
    pub has_come_or_gone: bool,
}

impl Observations {
    pub fn recording() -> Self {
        Self {
            is_recording: true,
            ..Self::default()
        }
    }

    pub fn is_recording(&self) -> bool {
        self.is_recording
    }

    /// To be called before `path` is listed or tested for.
    pub fn note(&self, path: &Path) {
        if self.is_recording && !self.seen.lock().contains_key(path) {
            self.record(path, Stamp::of(path));
        }
    }

    /// Runs `read`, which reads `path` and stores what it finds. The stamp is taken before and recorded after, so a
    /// change at any moment in between is found by the next check.
    pub fn while_reading<T>(&self, path: &Path, read: impl FnOnce() -> T) -> T {
        if !self.is_recording {
            return read();
        }
        let stamp = Stamp::of(path);
        let result = read();
        self.record(path, stamp);
        result
    }

    /// What differs from the disk. It is forgotten here, and recorded anew by whoever reads it again.
    pub fn take_changes(&self) -> Vec<Change> {
        // The disk may be slow, and is not asked under the lock.
        let seen = self.seen.lock().clone();
        let mut changes = Vec::new();
        for (path, mut observation) in seen {
            let holds = !observation.is_contradicted && observation.stamp.still_holds(&path);
            if holds {
                if let Some(kept) = self.seen.lock().get_mut(&path) {
                    kept.stamp = observation.stamp;
                }
                continue;
            }
            self.seen.lock().remove(&path);
            self.has_news.store(true, Ordering::Relaxed);
            changes.push(Change {
                was_folder: observation.stamp.is_folder(),
                has_come_or_gone: observation.stamp.exists() != path.exists(),
                path,
            });
        }
        changes
    }

    /// Whether paths have been added or taken since the last call of [`Self::take_paths`].
    pub fn has_news(&self) -> bool {
        self.has_news.load(Ordering::Relaxed)
    }

    /// Every path, and whether it is a folder.
    pub fn take_paths(&self) -> Vec<(PathBuf, bool)> {
        self.has_news.store(false, Ordering::Relaxed);
        let seen = self.seen.lock();
        seen.iter()
            .map(|(path, observation)| (path.clone(), observation.stamp.is_folder()))
            .collect()
    }

    fn record(&self, path: &Path, stamp: Stamp) {
        match self.seen.lock().entry(path.into()) {
            Entry::Occupied(known) if known.get().stamp.agrees_with(&stamp) => return,
            Entry::Occupied(mut known) => known.get_mut().is_contradicted = true,
            Entry::Vacant(place) => {
                _ = place.insert(Observation {
                    stamp,
                    is_contradicted: false,
                })
            }
        }
        self.has_news.store(true, Ordering::Relaxed);
    }
}
