//! Tells whether two paths reach one file.

use std::path::Path;

/// The same for every spelling of a regular file's path, and for every link to it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Identity {
    #[cfg(unix)]
    device_and_inode: (u64, u64),
    #[cfg(not(unix))]
    real_path: std::path::PathBuf,
}

impl Identity {
    /// `None` if there is no regular file at `path`.
    #[cfg(unix)]
    pub fn of(path: &Path) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
        Some(Self {
            device_and_inode: (metadata.dev(), metadata.ino()),
        })
    }

    /// `None` if there is no regular file at `path`.
    #[cfg(not(unix))]
    pub fn of(path: &Path) -> Option<Self> {
        let real_path = path.canonicalize().ok().filter(|path| path.is_file())?;
        Some(Self { real_path })
    }

    /// That of the file which a shell has opened as standard input.
    pub fn of_standard_input() -> Option<Self> {
        Self::of(Path::new("/dev/stdin"))
    }
}
