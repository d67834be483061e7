//! What tells that a file or folder has changed, without reading it.

use std::fs::Metadata;
use std::hash::BuildHasher;
use std::path::Path;
use std::time::{Duration, SystemTime};

use rustc_hash::FxBuildHasher;

/// The coarsest clock of a file system, FAT's. Two writes within one tick leave the same time.
const TICK: Duration = Duration::from_secs(2);
/// A larger file takes longer to write than a tick of any usual file system.
const LARGEST_DIGESTED_BYTES: u64 = 8 << 20;

#[derive(Clone, Debug)]
pub(crate) struct Stamp {
    /// `None` if nothing is there.
    status: Option<Status>,
    /// Of the content, if it was written so recently that another write might leave `status` as it is.
    digest: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Status {
    is_folder: bool,
    bytes: u64,
    modified: Option<SystemTime>,
    /// No program can set this time back, as `cp -p` and `rsync` do the other.
    status_changed: Option<SystemTime>,
    inode: Option<Inode>,
}

/// A device and a number on it. Hard links share them.
pub(crate) type Inode = (u64, u64);

impl Stamp {
    pub fn of(path: &Path) -> Self {
        let status = Status::of(path);
        let is_recent = status.as_ref().is_some_and(Status::is_recent);
        let digest = if is_recent { digest(path) } else { None };
        Self { status, digest }
    }

    pub fn exists(&self) -> bool {
        self.status.is_some()
    }

    pub fn is_folder(&self) -> bool {
        self.status.as_ref().is_some_and(|status| status.is_folder)
    }

    /// Whether the two may have been taken of the same content.
    pub fn agrees_with(&self, other: &Stamp) -> bool {
        let digests = self.digest.zip(other.digest);
        self.status == other.status && digests.is_none_or(|(this, that)| this == that)
    }

    /// Whether `path` is as it was. A digest that has served its purpose is dropped.
    pub fn still_holds(&mut self, path: &Path) -> bool {
        let status = Status::of(path);
        if status != self.status {
            return false;
        }
        if self.digest.is_none() {
            return true;
        }
        let is_recent = status.is_some_and(|status| status.is_recent());
        if digest(path) != self.digest {
            return false;
        }
        if !is_recent {
            self.digest = None;
        }
        true
    }
}

impl Status {
    fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        Some(Self {
            is_folder: metadata.is_dir(),
            bytes: metadata.len(),
            modified: metadata.modified().ok(),
            status_changed: status_changed(&metadata),
            inode: inode(&metadata),
        })
    }

    fn is_recent(&self) -> bool {
        let Some(time) = self.status_changed.or(self.modified) else {
            return true;
        };
        // A file server's clock may be ahead of ours.
        time.elapsed().unwrap_or_else(|ahead| ahead.duration()) <= TICK
    }
}

fn digest(path: &Path) -> Option<u64> {
    let metadata = path.metadata().ok()?;
    if metadata.is_dir() {
        let entries = path.read_dir().ok()?.flatten();
        let hashes = entries.map(|entry| FxBuildHasher.hash_one(entry.file_name()));
        return Some(hashes.fold(0, u64::wrapping_add));
    }
    if !metadata.is_file() || metadata.len() > LARGEST_DIGESTED_BYTES {
        return None;
    }
    Some(FxBuildHasher.hash_one(std::fs::read(path).ok()?))
}

#[cfg(unix)]
pub(crate) fn inode(metadata: &Metadata) -> Option<Inode> {
    use std::os::unix::fs::MetadataExt;
    // Some network file systems number every file 0.
    (metadata.ino() != 0).then(|| (metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
pub(crate) fn inode(_: &Metadata) -> Option<Inode> {
    None
}

#[cfg(unix)]
fn status_changed(metadata: &Metadata) -> Option<SystemTime> {
    use std::os::unix::fs::MetadataExt;
    let seconds = u64::try_from(metadata.ctime()).ok()?;
    let nanoseconds = u32::try_from(metadata.ctime_nsec()).ok()?;
    SystemTime::UNIX_EPOCH.checked_add(Duration::new(seconds, nanoseconds))
}

#[cfg(not(unix))]
fn status_changed(_: &Metadata) -> Option<SystemTime> {
    None
}

#[cfg(test)]
mod tests {
    use rdf_lsp_test_support::Folder;

    use super::*;

    #[test]
    fn a_write_of_the_same_length_within_one_tick_is_seen() {
        let folder = Folder::with(&[("a.ttl", "one")]);
        let path = folder.path("a.ttl");
        let mut stamp = Stamp::of(&path);
        assert!(stamp.still_holds(&path));
        folder.write("a.ttl", "two");
        // As if the clock had not moved.
        stamp.status = Status::of(&path);
        assert!(!stamp.still_holds(&path));
    }
}
