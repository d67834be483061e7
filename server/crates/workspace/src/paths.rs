//! Paths, their IRIs, and the folders that are searched for RDF files.

use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use ignore::WalkBuilder;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use rdf_lsp_syntax::detect::EXTENSIONS;

use crate::CONFIG_FILE;
use crate::catalog::CATALOG_FILE;

const NOT_IN_IRI_PATH: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'%')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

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

/// The `file:` IRI of an absolute path.
pub fn to_iri(path: &Path) -> String {
    let text = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let slash = if text.starts_with('/') { "" } else { "/" };
    format!("file://{slash}{}", utf8_percent_encode(&text, NOT_IN_IRI_PATH))
}

/// The path that a `file:` IRI names on this machine.
pub fn from_iri(iri: &str) -> Option<PathBuf> {
    let rest = iri.strip_prefix("file:")?.split('#').next()?;
    let rest = rest.strip_prefix("//localhost").or_else(|| rest.strip_prefix("//")).unwrap_or(rest);
    let text = percent_decode_str(rest).decode_utf8().ok()?;
    // Two slashes would name a share on another machine.
    let relative = text.strip_prefix('/').filter(|relative| !relative.starts_with(['/', '\\']))?;
    Some(normalise(Path::new(if cfg!(windows) { relative } else { &text })))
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
        write().inspect_err(|error| tracing::warn!("cannot write {}: {error}", path.display())).ok()?;
    }
    Some(path)
}

fn has_rdf_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

/// The RDF files below `folder` that are neither hidden nor ignored by git, sorted.
pub(crate) fn rdf_files_under(folder: &Path) -> Vec<PathBuf> {
    rdf_files(walker(folder).build())
}

/// The RDF files that may belong with a file for which no editor or command names a folder.
pub(crate) fn rdf_files_of_project(project: &Path) -> Vec<PathBuf> {
    /// The folder was guessed, and may turn out to be a whole disk.
    const MOST_ENTRIES: usize = 100_000;
    let depth = is_catch_all(project).then_some(1);
    rdf_files(walker(project).max_depth(depth).sort_by_file_name(Ord::cmp).build().take(MOST_ENTRIES))
}

/// The folder of the project that `file` belongs to.
pub(crate) fn project_of(file: &Path) -> PathBuf {
    let folders = || file.ancestors().skip(1).take_while(|folder| !is_catch_all(folder));
    let marked = |marks: &[&str]| folders().find(|folder| marks.iter().any(|mark| folder.join(mark).exists()));
    let current = std::env::current_dir().ok();
    (marked(&[CONFIG_FILE, ".git"]).or_else(|| marked(&[CATALOG_FILE])))
        .or_else(|| folders().find(|&folder| Some(folder) == current.as_deref()))
        .or(file.parent())
        .unwrap_or(file)
        .into()
}

/// Whether the folder holds all sorts of things, rather than one project.
fn is_catch_all(folder: &Path) -> bool {
    folder.parent().is_none() || folder == std::env::temp_dir() || std::env::home_dir().is_some_and(|it| it == folder)
}

fn walker(folder: &Path) -> WalkBuilder {
    let mut builder = WalkBuilder::new(folder);
    builder.require_git(false).filter_entry(|entry| entry.file_name() != "node_modules");
    builder
}

fn rdf_files(entries: impl Iterator<Item = Result<ignore::DirEntry, ignore::Error>>) -> Vec<PathBuf> {
    let paths = entries.flatten().map(ignore::DirEntry::into_path);
    let mut files: Vec<_> = paths.filter(|path| has_rdf_extension(path) && path.is_file()).collect();
    files.sort();
    files
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_survives_its_iri() {
        let path = Path::new("/my lib/é#1 100%.ttl");
        assert_eq!(to_iri(path), "file:///my%20lib/%C3%A9%231%20100%25.ttl");
        assert_eq!(from_iri(&to_iri(path)).as_deref(), Some(path));
        assert_eq!(from_iri("file:/a/./b/../c.owl").as_deref(), Some(Path::new("/a/c.owl")));
        assert_eq!(from_iri("file://elsewhere/a.owl"), None);
    }
}
