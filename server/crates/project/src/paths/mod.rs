//! Paths, their IRIs, and the project that a file belongs to.

mod file_iri;

use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

pub(crate) use self::file_iri::may_refer;
pub use self::file_iri::{from_iri, to_iri};

pub const CONFIG_FILE: &str = "rdf-lsp.toml";
pub(crate) const CATALOG_FILE: &str = "catalog-v001.xml";

/// The one spelling by which a file is known: absolute, without `.` and `..`, with a capital drive letter.
pub fn normalise(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let mut result = PathBuf::new();
    for component in absolute.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                // The parent of a link is that of its target.
                if result.is_symlink() {
                    result = result.canonicalize().unwrap_or(result);
                }
                result.pop();
            }
            Component::Prefix(prefix) if prefix.as_os_str().len() == 2 => {
                result.push(prefix.as_os_str().to_ascii_uppercase());
            }
            other => result.push(other),
        }
    }
    result
}

/// Where `path` leads once every link is followed, as far as it exists. One file has one real path.
pub fn real(path: &Path) -> PathBuf {
    for start in path.ancestors() {
        if let Ok(mut real) = start.canonicalize() {
            real.extend(path.strip_prefix(start).unwrap_or(path));
            return real;
        }
    }
    path.into()
}

/// Makes the folder too.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

/// `path`, once it is a read-only file with this text. A failure is logged.
pub fn read_only_file(path: PathBuf, text: &str) -> Option<PathBuf> {
    let write = || {
        write_atomically(&path, text.as_bytes())?;
        let mut permissions = path.metadata()?.permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(&path, permissions)
    };
    if !std::fs::read(&path).is_ok_and(|known| known == text.as_bytes()) {
        write()
            .inspect_err(|error| tracing::warn!("cannot write {}: {error}", path.display()))
            .ok()?;
    }
    Some(path)
}

/// The folder of the project that `file` belongs to.
pub(crate) fn project_of(file: &Path) -> PathBuf {
    let folders = || {
        file.ancestors()
            .skip(1)
            .take_while(|folder| !is_catch_all(folder))
    };
    let marked = |marks: &[&str]| {
        folders().find(|folder| marks.iter().any(|mark| folder.join(mark).exists()))
    };
    let current = std::env::current_dir().ok();
    (marked(&[CONFIG_FILE, ".git"]).or_else(|| marked(&[CATALOG_FILE])))
        .or_else(|| folders().find(|&folder| Some(folder) == current.as_deref()))
        .or(file.parent())
        .unwrap_or(file)
        .into()
}

/// Whether the folder holds all sorts of things, rather than one project.
pub(crate) fn is_catch_all(folder: &Path) -> bool {
    folder.parent().is_none()
        || folder == std::env::temp_dir()
        || std::env::home_dir().is_some_and(|it| it == folder)
}
