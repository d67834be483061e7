//! Searches folders, and notices when what has been read changes.
//!
//! Whatever is read or looked for is recorded with a [`stamp::Stamp`], also a file that is not there. A *check*
//! compares all stamps with the disk, and reads again what differs. Watchers, ours or the editor's, only say when to
//! check, so one that fails or misses an event delays an update and cannot make an edit wrong: a check also runs when
//! a file is opened, saved or closed, and before a closed file is edited.

pub(crate) mod listing;
pub(crate) mod observations;
pub(crate) mod stamp;
mod tracked;
pub(crate) mod watcher;
