//! Replaces a file's contents so that a failure at any moment leaves the old ones whole.

use std::fs::{self, Metadata};
use std::io::{self, Write};
use std::path::Path;

use anyhow::Context;
use rdf_lsp_analysis::Snapshot;

/// Saves `text` over the file that `original` was read from, in the encoding that it had.
pub fn text(original: &Snapshot, text: &str) -> anyhow::Result<()> {
    let path = original
        .path()
        .context("standard input cannot be written to")?;
    let write = || {
        anyhow::ensure!(path.is_file(), "it is not a regular file");
        let encoding = original.encoding();
        let is_as_read =
            fs::read(path)? == encoding.encode(&original.document().rope().to_string())?;
        anyhow::ensure!(
            is_as_read,
            "it has changed since it was read, or its encoding would not give its bytes back"
        );
        Ok(replace_contents(path, &encoding.encode(text)?)?)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Keeps links, permissions and the owner.
fn replace_contents(path: &Path, contents: &[u8]) -> io::Result<()> {
    let target = path.canonicalize()?;
    let old = target.metadata()?;
    if old.permissions().readonly() {
        return Err(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "it is read-only",
        ));
    }
    // A rename asks only for the right to write to the folder, and so would replace another user's file.
    fs::OpenOptions::new().write(true).open(&target)?;
    let folder = target.parent().unwrap_or(Path::new("."));
    let (mut new, is_beside) = match tempfile::Builder::new()
        .prefix(".rdf-lsp-")
        .tempfile_in(folder)
    {
        Ok(new) => (new, true),
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
            (tempfile::NamedTempFile::new()?, false)
        }
        Err(error) => return Err(error),
    };
    new.write_all(contents)?;
    let can_replace = is_beside && !has_other_names(&old) && keep_owner(new.as_file(), &old);
    if can_replace {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    if !can_replace {
        return overwrite(&target, contents, new);
    }
    new.persist(&target)
        .map(drop)
        .map_err(|failure| failure.error)
}

/// Where a rename would part a file from its hard links or its owner, it is written in place, once a whole copy is on
/// disk.
fn overwrite(target: &Path, contents: &[u8], copy: tempfile::NamedTempFile) -> io::Result<()> {
    let old = fs::read(target)?;
    let mut file = fs::OpenOptions::new().write(true).open(target)?;
    let written = file
        .write_all(contents)
        .and_then(|()| file.set_len(contents.len() as u64))
        .and_then(|()| file.sync_all());
    if written.is_err() && fs::write(target, old).is_err() {
        let kept = copy.keep()?.1;
        return Err(io::Error::other(format!(
            "it could not be restored; its new contents are in {}",
            kept.display()
        )));
    }
    written
}

/// False if the user may not give a file to that owner and group.
#[cfg(unix)]
fn keep_owner(file: &fs::File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(file, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(unix)]
fn has_other_names(metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(metadata) > 1
}

#[cfg(not(unix))]
fn keep_owner(_: &fs::File, _: &Metadata) -> bool {
    true
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}
