//! Asks git for the files that it tracks although `.gitignore` matches them.

use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

/// A question that git works on while the folder is searched.
pub(super) struct Tracked(Child);

impl Tracked {
    /// `None` outside a repository, and where there is no git.
    pub fn ask(folder: &Path) -> Option<Self> {
        folder.ancestors().find(|it| it.join(".git").exists())?;
        Command::new("git")
            .arg("-C")
            .arg(folder)
            // A repository's configuration can name a program to run for this.
            .args(["-c", "core.fsmonitor=", "ls-files", "-z"])
            .args(["--cached", "--ignored", "--exclude-standard"])
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .inspect_err(|error| tracing::info!("cannot ask git for its files: {error}"))
            .ok()
            .map(Self)
    }

    /// Their paths from the folder.
    pub fn ignored_files(self) -> Vec<PathBuf> {
        let output = match self.0.wait_with_output() {
            Ok(output) => output,
            Err(error) => {
                tracing::info!("cannot ask git for its files: {error}");
                return Vec::new();
            }
        };
        if !output.status.success() {
            let message = String::from_utf8_lossy(&output.stderr);
            tracing::info!("git does not list its files: {}", message.trim());
        }
        let paths = String::from_utf8_lossy(&output.stdout);
        // Collecting the components gives each path the system's own separator.
        let native = |path: &str| Path::new(path).components().collect();
        paths.split_terminator('\0').map(native).collect()
    }
}
