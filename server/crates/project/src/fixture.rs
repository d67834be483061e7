//! Tiny projects for tests, written as one text.
//!
//! A line `//- NAME` starts a file, and `$0` marks the cursor. Text before the first such line is `main.ttl`. The
//! snapshot is of the file with the cursor, or else of the first. An `rdf-lsp.toml` or a catalog among the files applies.

use std::path::PathBuf;

use rdf_lsp_model::FileId;
use tempfile::TempDir;

use crate::{Batch, Settings, Snapshot, paths};

/// The usual prefixes, on one line.
pub const PREFIXES: &str = "@prefix : <http://e.test/uni#> . \
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . \
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . \
    @prefix owl: <http://www.w3.org/2002/07/owl#> . \
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . \
    @prefix sh: <http://www.w3.org/ns/shacl#> .\n";

pub struct Fixture {
    /// Analysed.
    pub snapshot: Snapshot,
    /// Where `$0` stood, or 0.
    pub offset: u32,
    pub batch: Batch,
    folder: TempDir,
}

impl Fixture {
    pub fn new(text: &str) -> Self {
        let folder = tempfile::tempdir().expect("a temporary folder can be made");
        let (mut files, mut cursor) = (Vec::new(), None);
        for (name, text) in split(text) {
            let path = folder.path().join(name);
            cursor = cursor.or(text.find("$0").map(|offset| (path.clone(), offset as u32)));
            let write = |()| std::fs::write(&path, text.replacen("$0", "", 1));
            std::fs::create_dir_all(path.parent().unwrap_or(&path))
                .and_then(write)
                .expect("a fixture can be written");
            files.push(path);
        }
        files.retain(|path| {
            path.extension().is_none_or(|it| it != "toml") && !path.ends_with("catalog-v001.xml")
        });
        let batch = Batch::new(Settings {
            cache: Some(folder.path().join(".cache")),
            ..Settings::default()
        });
        batch
            .store
            .change_setup(|setup| setup.roots.push(paths::normalise(folder.path())));
        let ids: Vec<FileId> = files
            .iter()
            .map(|path| batch.open(path).expect("it has just been written"))
            .collect();
        let (main, offset) = cursor.unwrap_or_else(|| (files[0].clone(), 0));
        let snapshot =
            batch.analysed(ids[files.iter().position(|path| *path == main).unwrap_or(0)]);
        Self {
            snapshot,
            offset,
            batch,
            folder,
        }
    }

    /// As [`Self::new`], with [`PREFIXES`] as the first line of each Turtle, TriG and N3 file.
    pub fn with_prefixes(text: &str) -> Self {
        let with_prefixes = |(name, text): (&str, String)| {
            let takes_them = [".ttl", ".trig", ".n3"]
                .iter()
                .any(|extension| name.ends_with(extension));
            format!(
                "//- {name}\n{}{text}\n",
                if takes_them { PREFIXES } else { "" }
            )
        };
        let files = split(text)
            .into_iter()
            .map(|(name, text)| (name, text.trim_end_matches('\n').to_owned()));
        Self::new(&files.map(with_prefixes).collect::<String>())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn file(&self, name: &str) -> FileId {
        self.batch.store.id(&paths::normalise(&self.path(name)))
    }

    /// The analysed snapshot of another of the files.
    pub fn snapshot_of(&self, name: &str) -> Snapshot {
        self.batch.analysed(self.file(name))
    }
}

fn split(text: &str) -> Vec<(&str, String)> {
    let mut files = vec![("main.ttl", String::new())];
    for line in text.split_inclusive('\n') {
        match (line.trim().strip_prefix("//- "), files.last_mut()) {
            (None, Some((_, text))) => text.push_str(line),
            (name, _) => files.push((name.unwrap_or_default(), String::new())),
        }
    }
    if files.len() > 1 && files[0].1.trim().is_empty() {
        files.remove(0);
    }
    files
}
