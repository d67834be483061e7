//! The built-in vocabularies as read-only files, made when a feature first points into one.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rdf_lsp_model::{FileId, Terms};
use rdf_lsp_syntax::{Document, Options, Syntax};

use rdf_lsp_vocabulary::{self as vocabulary, Vocabulary};

/// Their ids count down from here, and those of other files up from 0.
const FIRST_ID: u32 = u32::MAX - 1;

pub(crate) struct BuiltInFiles {
    terms: Arc<Terms>,
    cache: Option<PathBuf>,
    files: Vec<(OnceLock<Document>, OnceLock<Option<PathBuf>>)>,
}

pub(crate) fn id_of(vocabulary: &Vocabulary) -> FileId {
    FileId(
        FIRST_ID
            - vocabulary::all()
                .iter()
                .take_while(|other| other.name != vocabulary.name)
                .count() as u32,
    )
}

impl BuiltInFiles {
    pub fn new(terms: Arc<Terms>, cache: Option<PathBuf>) -> Self {
        Self {
            terms,
            cache,
            files: vocabulary::all()
                .iter()
                .map(|_| Default::default())
                .collect(),
        }
    }

    pub fn document(&self, file: FileId) -> Option<&Document> {
        let index = FIRST_ID.checked_sub(file.0)? as usize;
        Some(self.files.get(index)?.0.get_or_init(|| {
            let options = Options {
                file,
                syntax: Some(Syntax::Turtle),
                ..Options::default()
            };
            Document::new(
                self.terms.clone(),
                options,
                &vocabulary::all()[index].text(),
            )
        }))
    }

    /// The file is written by the first call. `None` if the cache cannot be written.
    pub fn path(&self, file: FileId) -> Option<&Path> {
        let index = FIRST_ID.checked_sub(file.0)? as usize;
        self.files
            .get(index)?
            .1
            .get_or_init(|| self.write(&vocabulary::all()[index]))
            .as_deref()
    }

    fn write(&self, vocabulary: &Vocabulary) -> Option<PathBuf> {
        let folder = self
            .cache
            .as_ref()?
            .join("built-in")
            .join(env!("CARGO_PKG_VERSION"));
        crate::paths::read_only_file(
            folder.join(format!("{}.ttl", vocabulary.name)),
            &vocabulary.text(),
        )
    }
}
