//! Explanations, as read-only files for the editor to open.

use std::hash::BuildHasher;
use std::time::Duration;

use lsp_types::Url;
use rdf_lsp_project::{Settings, paths};

const EXPLANATIONS_LAST: Duration = Duration::from_secs(24 * 60 * 60);

pub fn explanation(settings: &Settings, text: &str) -> Option<Url> {
    let folder = settings.cache_folder()?.join("explanations");
    let age = |entry: &std::fs::DirEntry| entry.metadata().ok()?.modified().ok()?.elapsed().ok();
    for entry in folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .filter(|it| age(it) > Some(EXPLANATIONS_LAST))
    {
        let _ = std::fs::remove_file(entry.path());
    }
    // Another text has another name, so an editor never shows an older one.
    let path = folder.join(format!(
        "why-{:08x}.md",
        rustc_hash::FxBuildHasher.hash_one(text) as u32
    ));
    Url::from_file_path(paths::read_only_file(path, text)?).ok()
}
