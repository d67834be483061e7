//! Asks the operating system to tell when an observed path may have changed.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use notify::event::ModifyKind;
use notify::{Event, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};
use parking_lot::Mutex;
use rustc_hash::FxHashSet;

use super::listing::{IGNORE_FILES, has_catalog_name, has_rdf_extension};
use crate::{CONFIG_FILE, paths};

/// inotify needs a watch for each folder, so ignored ones are best left out. Elsewhere a whole tree costs one watch,
/// and on Windows a watch inside a folder would keep the user from renaming it.
const WATCHES_WHOLE_TREES: bool = !cfg!(target_os = "linux");

pub(crate) struct Watcher {
    on_change: Arc<dyn Fn() + Send + Sync>,
    /// Started when the first folder is to be watched.
    system: Option<RecommendedWatcher>,
    watched: FxHashSet<PathBuf>,
    interests: Arc<Mutex<Interests>>,
    has_warned: bool,
}

/// All paths here are real ones, as the system reports them.
#[derive(Default)]
struct Interests {
    /// The observed paths, and the folders that lead to them.
    paths: FxHashSet<PathBuf>,
    /// The folders that were searched, where a new file matters.
    listed: FxHashSet<PathBuf>,
    /// Paths that were deleted or moved, which ends the watches at and below them.
    lost: Vec<PathBuf>,
}

impl Watcher {
    pub fn new(on_change: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            on_change: Arc::new(on_change),
            system: None,
            watched: FxHashSet::default(),
            interests: Arc::default(),
            has_warned: false,
        }
    }

    pub fn has_lost_watches(&self) -> bool {
        !self.interests.lock().lost.is_empty()
    }

    /// Watches `observed`, but for what the editor reports in the folders `watched_by_editor`.
    pub fn update(&mut self, observed: &[(PathBuf, bool)], watched_by_editor: &[PathBuf]) {
        let watched_by_editor: Vec<PathBuf> = watched_by_editor
            .iter()
            .map(|root| paths::real(root))
            .collect();
        let mut interests = Interests::default();
        let mut wanted = FxHashSet::default();
        for (path, is_folder) in observed {
            for place in places_of(path) {
                let is_reported = *is_folder || is_reported_by_editors(&place);
                if is_reported && watched_by_editor.iter().any(|root| place.starts_with(root)) {
                    continue;
                }
                let is_listed = *is_folder && place.is_dir() && !place.is_symlink();
                if is_listed {
                    interests.listed.insert(place.clone());
                    wanted.insert(place.clone());
                } else if let Some(folder) =
                    place.ancestors().skip(1).find(|folder| folder.is_dir())
                {
                    wanted.insert(folder.to_path_buf());
                }
                interests
                    .paths
                    .extend(place.ancestors().map(Path::to_path_buf));
            }
        }
        if WATCHES_WHOLE_TREES {
            wanted.retain(|folder| {
                !folder
                    .ancestors()
                    .skip(1)
                    .any(|above| interests.listed.contains(above))
            });
        }
        let listed = interests.listed.clone();
        let lost = std::mem::replace(&mut *self.interests.lock(), interests).lost;
        self.unwatch(|folder| {
            !wanted.contains(folder) || lost.iter().any(|path| folder.starts_with(path))
        });
        for folder in wanted {
            let is_tree =
                WATCHES_WHOLE_TREES && listed.contains(&folder) && !paths::is_catch_all(&folder);
            let mode = if is_tree {
                RecursiveMode::Recursive
            } else {
                RecursiveMode::NonRecursive
            };
            if self.watched.insert(folder.clone())
                && let Err(error) = self.watch(&folder, mode)
            {
                self.report(&folder, &error);
            }
        }
    }

    fn unwatch(&mut self, is_unwanted: impl Fn(&Path) -> bool) {
        for folder in self.watched.extract_if(|folder| is_unwanted(folder)) {
            if let Some(system) = &mut self.system {
                // The watch of a deleted folder has ended by itself.
                let _ = system.unwatch(&folder);
            }
        }
    }

    fn watch(&mut self, folder: &Path, mode: RecursiveMode) -> notify::Result<()> {
        let system = match &mut self.system {
            Some(system) => system,
            None => self.system.insert(self.start()?),
        };
        system.watch(folder, mode)
    }

    fn start(&self) -> notify::Result<RecommendedWatcher> {
        let interests = self.interests.clone();
        let on_change = self.on_change.clone();
        let handle = move |event: notify::Result<Event>| {
            let matters = event.is_ok_and(|event| interests.lock().take_in(&event));
            if matters {
                on_change();
            }
        };
        // Our own reading must not count as an event.
        RecommendedWatcher::new(
            handle,
            notify::Config::default().with_event_kinds(EventKindMask::CORE),
        )
    }

    fn report(&mut self, folder: &Path, error: &notify::Error) {
        let message = format!(
            "cannot watch {}: {error}; changes show when a file is opened or saved",
            folder.display()
        );
        // A full table of watches fails for every folder alike.
        if std::mem::replace(&mut self.has_warned, true) {
            tracing::debug!("{message}");
        } else {
            tracing::warn!("{message}");
        }
    }
}

impl Interests {
    /// Whether the event calls for a check.
    fn take_in(&mut self, event: &Event) -> bool {
        if event.need_rescan() {
            self.lost.extend(self.listed.iter().cloned());
            return true;
        }
        let ends_watches = matches!(
            event.kind,
            EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_))
        );
        let mut matters = false;
        for path in &event.paths {
            if self.paths.contains(path) {
                matters = true;
                if ends_watches {
                    self.lost.push(path.clone());
                }
            } else if path
                .parent()
                .is_some_and(|folder| self.listed.contains(folder))
            {
                matters |= is_reported_by_editors(path) || path.is_dir();
            }
        }
        matters
    }
}

/// Where the entry `path` is, and where it leads if it is a link.
fn places_of(path: &Path) -> Vec<PathBuf> {
    let mut places = vec![paths::real(path)];
    if let Some((folder, name)) = path.parent().zip(path.file_name())
        && path.is_symlink()
    {
        places.push(paths::real(folder).join(name));
    }
    places
}

/// Whether the file is among those that an editor is asked to watch.
fn is_reported_by_editors(path: &Path) -> bool {
    has_rdf_extension(path)
        || has_catalog_name(path)
        || path.ends_with(CONFIG_FILE)
        || IGNORE_FILES.iter().any(|name| path.ends_with(name))
}
