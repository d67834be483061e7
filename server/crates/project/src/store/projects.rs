//! The folders whose files an editor's user works on.

use std::path::{Path, PathBuf};

use crate::disk::listing::Search;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Projects {
    /// The editor's workspace folders, which together are one project.
    pub roots: Vec<PathBuf>,
    /// For each open file outside those, the folder that is taken for its project.
    pub guessed: Vec<PathBuf>,
}

impl Projects {
    pub fn folders(&self) -> impl Iterator<Item = (&Path, Search)> {
        let roots = self
            .roots
            .iter()
            .map(|root| (root.as_path(), Search::WORKSPACE_FOLDER));
        let guessed = self
            .guessed
            .iter()
            .map(|folder| (folder.as_path(), Search::GUESSED_PROJECT));
        roots.chain(guessed)
    }

    /// The folders that a change made from the file `from` reaches.
    pub fn folders_around(&self, from: Option<&Path>) -> impl Iterator<Item = (&Path, Search)> {
        let outside = from.filter(|from| !self.roots.iter().any(|root| from.starts_with(root)));
        let holding = self
            .guessed
            .iter()
            .filter(|folder| outside.is_some_and(|from| from.starts_with(folder)));
        let nearest = holding.max_by_key(|folder| folder.as_os_str().len());
        self.folders().filter(move |(folder, search)| {
            !search.is_guess || nearest.is_some_and(|it| it == folder)
        })
    }

    /// As it is for a command, all of whose files belong together.
    pub fn is_empty(&self) -> bool {
        self.roots.is_empty() && self.guessed.is_empty()
    }

    pub fn contains(&self, path: &Path) -> bool {
        self.folders().any(|(folder, _)| path.starts_with(folder))
    }

    pub fn shares_project(&self, from: Option<&Path>, path: &Path) -> bool {
        self.folders_around(from)
            .any(|(folder, _)| path.starts_with(folder))
    }
}
