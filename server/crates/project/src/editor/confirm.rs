//! The last look at the disk before an editor is asked to change files.

use std::path::Path;
use std::sync::Arc;

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::FileId;
use rdf_lsp_syntax::encoding;
use rustc_hash::FxHashMap;

use crate::disk::stamp::{self, Inode};
use crate::store::{File, State};

#[derive(Debug, PartialEq, Eq)]
pub struct Uneditable {
    pub file: FileId,
    pub reason: WhyUneditable,
}

/// Each continues a sentence that has named the file.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum WhyUneditable {
    #[error("has just changed; try again")]
    Changed,
    #[error("cannot be read: {0}")]
    Unreadable(String),
    #[error("has an encoding error, and saving it would lose text: {0}")]
    EncodingError(String),
    #[error("is in an encoding that an editor may misread; open it first, or save it as UTF-8")]
    UnmarkedEncoding,
    #[error("is open under two names with different texts; close one of them")]
    OpenTwice,
}

/// Those of `files` that are to be edited, as `snapshot` has them: of hard links to one file, only one.
pub(crate) fn confirm(
    state: &State,
    snapshot: &Snapshot,
    files: &[FileId],
) -> Result<Vec<FileId>, Uneditable> {
    let mut entries: Vec<&File> = Vec::new();
    for &id in files {
        let is_as_edited = |file: &&Arc<File>| {
            snapshot
                .document_of(id)
                .is_some_and(|it| it.rope() == file.document.rope())
        };
        let file = state.file(id).filter(is_as_edited).ok_or(Uneditable {
            file: id,
            reason: WhyUneditable::Changed,
        })?;
        entries.push(file);
    }
    entries.sort_by_key(|file| (file.id() != snapshot.file(), file.version.is_none()));
    let mut edited: FxHashMap<Inode, &File> = FxHashMap::default();
    let mut confirmed = Vec::new();
    for file in entries {
        let refuse = |reason| Uneditable {
            file: file.id(),
            reason,
        };
        let Some(path) = file.path.as_deref() else {
            confirmed.push(file.id());
            continue;
        };
        let differs =
            |other: &File| other.version.is_some() && other.document.rope() != file.document.rope();
        if state
            .files()
            .any(|other| other.real_path == file.real_path && differs(other))
        {
            return Err(refuse(WhyUneditable::OpenTwice));
        }
        compare_with_disk(file, path).map_err(refuse)?;
        let inode = path
            .metadata()
            .ok()
            .and_then(|metadata| stamp::inode(&metadata));
        let first = inode.map_or(file, |inode| *edited.entry(inode).or_insert(file));
        if first.id() == file.id() {
            confirmed.push(file.id());
        } else if file.version.is_some() && differs(first) {
            return Err(refuse(WhyUneditable::OpenTwice));
        }
    }
    Ok(confirmed)
}

fn compare_with_disk(file: &File, path: &Path) -> Result<(), WhyUneditable> {
    let text = file.document.rope();
    if file.version.is_some() {
        // An editor shows bytes that it could not decode as U+FFFD, and would save that.
        if text
            .chunks()
            .any(|chunk| chunk.contains(char::REPLACEMENT_CHARACTER))
            && let Some(error) = std::fs::read(path)
                .ok()
                .and_then(|bytes| encoding::decode(bytes).error)
        {
            return Err(WhyUneditable::EncodingError(error.message));
        }
        return Ok(());
    }
    let bytes =
        std::fs::read(path).map_err(|error| WhyUneditable::Unreadable(error.to_string()))?;
    let is_marked = bytes.starts_with(&[0xFF, 0xFE]) || bytes.starts_with(&[0xFE, 0xFF]);
    let is_utf8 = std::str::from_utf8(&bytes).is_ok_and(|text| !text.contains('\0'));
    let decoded = encoding::decode(bytes);
    if let Some(error) = decoded.error {
        return Err(WhyUneditable::EncodingError(error.message));
    }
    if !is_marked && !is_utf8 && decoded.encoding != encoding::Encoding::default() {
        return Err(WhyUneditable::UnmarkedEncoding);
    }
    if *text != decoded.text {
        return Err(WhyUneditable::Changed);
    }
    Ok(())
}
