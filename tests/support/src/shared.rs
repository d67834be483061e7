//! What tests take from outside the repository, and how they say that it is missing.

use std::io::Write;
use std::path::{Path, PathBuf};

/// A path in the folder that `RDF_LSP_SHARED` names, or among what `tests/get-suites` has got. If it is in neither,
/// the suite is reported as skipped.
pub fn shared(relative: &str) -> Option<PathBuf> {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let named = match std::env::var_os("RDF_LSP_SHARED") {
        Some(folder) => PathBuf::from(folder),
        None => tests.join("../../shared"),
    };
    let found = [named, tests.join("downloads")]
        .iter()
        .find_map(|root| root.join(relative).canonicalize().ok());
    if found.is_none() {
        skip(&format!(
            "{relative} is not there; see Test data in docs/contributing.md"
        ));
    }
    found
}

/// A program on `PATH`. If it is not there, the suite is reported as skipped.
pub fn tool(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path)
        .map(|folder| folder.join(name))
        .find(|file| file.is_file());
    if found.is_none() {
        skip(&format!("{name} is not installed"));
    }
    found
}

/// Says that the running test is skipped. CI fails on such a line.
pub fn skip(reason: &str) {
    let thread = std::thread::current();
    // The test harness hides what `eprintln!` prints.
    let _ = writeln!(
        std::io::stderr(),
        "\nSKIPPED {}: {reason}",
        thread.name().unwrap_or("a test")
    );
}

/// The files below `folder` with one of these extensions, sorted.
pub fn files_under(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut folders = vec![folder.to_owned()];
    while let Some(folder) = folders.pop() {
        for path in folder
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            if path.is_dir() {
                folders.push(path);
            } else if extensions
                .iter()
                .any(|wanted| path.extension().is_some_and(|found| found == *wanted))
            {
                files.push(path);
            }
        }
    }
    files.sort();
    files
}
