//! Replaces a file's contents so that a failure at any moment leaves the old ones whole.

use std::fs::{self, Metadata};
use std::io::{self, Write};
use std::path::Path;

use anyhow::Context;
use rdf_lsp_workspace::Snapshot;

/// Saves `text` over the file, in the encoding that it had.
pub fn text(snapshot: &Snapshot, text: &str) -> anyhow::Result<()> {
    let path = snapshot.path().context("standard input cannot be written to")?;
    let write = || anyhow::Ok(replace_contents(path, &snapshot.encoding().encode(text)?)?);
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Keeps symbolic links, permissions and, where allowed, the owner.
fn replace_contents(path: &Path, contents: &[u8]) -> io::Result<()> {
    let target = path.canonicalize()?;
    let old = target.metadata()?;
    if old.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let folder = target.parent().unwrap_or(Path::new("."));
    let mut new = tempfile::Builder::new().prefix(".rdf-lsp-").tempfile_in(folder)?;
    new.write_all(contents)?;
    keep_owner(new.as_file(), &old);
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_all()?;
    if has_other_names(&old) {
        return overwrite(&target, contents, new);
    }
    new.persist(&target).map(drop).map_err(|failure| failure.error)
}

/// A rename would part a file from its hard links, so it is written in place, once a whole copy is on disk.
fn overwrite(target: &Path, contents: &[u8], copy: tempfile::NamedTempFile) -> io::Result<()> {
    let old = fs::read(target)?;
    let mut file = fs::OpenOptions::new().write(true).open(target)?;
    let written =
        file.write_all(contents).and_then(|()| file.set_len(contents.len() as u64)).and_then(|()| file.sync_all());
    if written.is_err() && fs::write(target, old).is_err() {
        let kept = copy.keep()?.1;
        return Err(io::Error::other(format!("it could not be restored; its new contents are in {}", kept.display())));
    }
    written
}

#[cfg(unix)]
fn keep_owner(file: &fs::File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    // Only root may give a file away, but a member may keep its group.
    let _ = fchown(file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(unix)]
fn has_other_names(metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(metadata) > 1
}

#[cfg(not(unix))]
fn keep_owner(_: &fs::File, _: &Metadata) {}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}
