//! Records in `rdf-lsp.toml` which of several files an IRI means.

use std::io;
use std::path::{Path, PathBuf};

use rdf_lsp_model::FileId;

use crate::store::Store;
use crate::{CONFIG_FILE, config, paths};

#[derive(Debug, thiserror::Error)]
pub enum RecordError {
    #[error("this text is not saved, so it has no configuration")]
    Unsaved,
    #[error("cannot write {}: {source}", path.display())]
    Unwritable { path: PathBuf, source: io::Error },
    #[error("{} cannot take the line as it is written; add `{line}` to its `imports`", path.display())]
    Unfit { path: PathBuf, line: String },
}

pub(super) fn record_import(
    store: &Store,
    from: FileId,
    iri: &str,
    chosen: &Path,
) -> Result<PathBuf, RecordError> {
    let own = store.file(from).and_then(|file| file.path.clone());
    let own = own.ok_or(RecordError::Unsaved)?;
    let project = || {
        store
            .root_of(&own)
            .unwrap_or_else(|| paths::project_of(&own))
    };
    let path = store
        .config_file_for(own.parent().unwrap_or(&own))
        .unwrap_or_else(|| project().join(CONFIG_FILE));
    let unwritable = |source| RecordError::Unwritable {
        path: path.clone(),
        source,
    };
    let old = match std::fs::read_to_string(&path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => String::new(),
        read => read.map_err(unwritable)?,
    };
    let relative = path_from(path.parent().unwrap_or(&path), &paths::normalise(chosen));
    let Some(new) = config::with_import(&old, iri, &relative) else {
        let line = config::import_line(iri, &relative);
        return Err(RecordError::Unfit { path, line });
    };
    replace(&path, &new).map_err(unwritable)?;
    Ok(path)
}

/// Keeps a link and the permissions.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let Ok(metadata) = path.metadata() else {
        return std::fs::write(path, text);
    };
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    paths::write_atomically(&paths::real(path), text.as_bytes())?;
    std::fs::set_permissions(path, metadata.permissions())
}

fn path_from(folder: &Path, file: &Path) -> PathBuf {
    let mut up = PathBuf::new();
    for ancestor in folder.ancestors() {
        if let Ok(rest) = file.strip_prefix(ancestor) {
            return up.join(rest);
        }
        up.push("..");
    }
    file.into()
}
