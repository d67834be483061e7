//! Finds the files that may name a term and that a rename of it would not reach.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use aho_corasick::AhoCorasick;
use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{Span, split_iri};
use rdf_lsp_syntax::{Document, Options, Spelling, encoding};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::disk::listing::{self, MOST_ENTRIES_OF_A_GUESS, QUERY_EXTENSIONS, Search};
use crate::disk::observations::Observations;
use crate::paths;
use crate::store::{File, Origin, Store};

#[derive(Debug, PartialEq, Eq)]
pub struct LeftOut {
    pub path: PathBuf,
    pub reason: WhyLeftOut,
}

/// Each continues a sentence that has named the file.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum WhyLeftOut {
    #[error(
        "is ignored by git; open it to have it changed too, or add it to `exclude` to leave it"
    )]
    Ignored,
    #[error("is outside the project; open it to have it changed too")]
    Outside,
    #[error("is not read ({0}); add it to `exclude` to leave it")]
    NotRead(String),
    #[error("has an error on line {0} that hides the name; mend that first")]
    Damaged(u32),
    #[error(
        "has over {MOST_ENTRIES_OF_A_GUESS} entries, and is not searched whole; open the project's own folder"
    )]
    TooManyEntries,
    #[error("is excluded")]
    Excluded,
    #[error("is a SPARQL file")]
    Query,
}

impl WhyLeftOut {
    /// Whether the file is no part of the project's data, so that a rename may go on without it.
    pub fn is_harmless(&self) -> bool {
        matches!(self, Self::Excluded | Self::Query)
    }
}

pub(crate) fn files_left_out(store: &Store, snapshot: &Snapshot, iri: &str) -> Vec<LeftOut> {
    let name = Name::of(iri);
    let state = store.state();
    let mut left_out = Vec::new();
    let in_scope = snapshot
        .scope()
        .filter_map(|document| state.file(document.file()));
    let users_files = in_scope.filter(|file| file.origin != Origin::Cache);
    let mut candidates: Vec<PathBuf> = users_files
        .filter_map(|file| Some(file.path.as_deref()?.into()))
        .collect();
    let imported: FxHashSet<PathBuf> = candidates.iter().map(|path| paths::real(path)).collect();
    for (folder, search) in state.projects.folders_around(snapshot.path()) {
        let search = Search {
            includes_ignored: true,
            wants: may_hold_terms,
            ..search
        };
        let listing = search.run(folder, &Observations::default());
        if listing.is_cut {
            left_out.push(LeftOut {
                path: folder.into(),
                reason: WhyLeftOut::TooManyEntries,
            });
        }
        candidates.extend(listing.files);
    }
    let editable = state.files().filter(|file| snapshot.is_editable(file.id()));
    let editable_files: FxHashMap<&Path, &Arc<File>> = editable
        .filter_map(|file| Some((file.real_path.as_deref()?, file)))
        .collect();
    for path in listing::without_repeats(candidates) {
        let real = paths::real(&path);
        let editable = editable_files.get(real.as_path());
        let reason = match editable {
            Some(file) if file.holds_rdf && file.document.syntax().is_some() => {
                name.hidden_in(file)
            }
            _ => name.out_of_reach_in(store, snapshot, &path),
        };
        let Some(mut reason) = reason else {
            continue;
        };
        if editable.is_none() && store.config_for(Some(&path)).excludes(&path) {
            reason = if imported.contains(&real) {
                WhyLeftOut::Outside
            } else {
                WhyLeftOut::Excluded
            };
        } else if listing::has_extension(&path, QUERY_EXTENSIONS) {
            reason = WhyLeftOut::Query;
        }
        left_out.push(LeftOut { path, reason });
    }
    left_out
}

fn may_hold_terms(path: &Path) -> bool {
    listing::has_rdf_extension(path) || listing::has_unread_extension(path)
}

/// A term, as it may be recognised in a text that is not understood.
struct Name<'a> {
    iri: &'a str,
    /// The local name, and the same as an OBO id.
    spellings: [String; 2],
}

impl<'a> Name<'a> {
    fn of(iri: &'a str) -> Self {
        let local = match split_iri(iri).1 {
            "" => iri,
            local => local,
        };
        Self {
            iri,
            spellings: [local.into(), local.replacen('_', ":", 1)],
        }
    }

    /// Why a file that is edited may still keep the old name.
    fn hidden_in(&self, file: &File) -> Option<WhyLeftOut> {
        let document = &file.document;
        if let Some(problem) = file.problems.first() {
            // Only what is not ASCII can have been misread, unless nothing was read at all.
            if document.is_empty() || !self.spellings[0].is_ascii() {
                return Some(WhyLeftOut::NotRead(problem.message.clone()));
            }
        }
        let offset = self.unread_place(document)?;
        Some(WhyLeftOut::Damaged(document.line_of(offset) + 1))
    }

    /// Where the name stands in a broken statement, and was not read as any term.
    fn unread_place(&self, document: &Document) -> Option<u32> {
        if !document.has_errors() {
            return None;
        }
        let text = document.rope().to_string();
        self.words_in(&text).find(|&offset| {
            // A string that goes on over lines may have lost its closing quote.
            let is_on_one_line =
                |span: Span| document.line_of(span.start) == document.line_of(span.end);
            let mention = document
                .mention_at(offset)
                .filter(|mention| mention.spelling != Spelling::Implicit);
            let is_read = mention
                .is_some_and(|mention| mention.span.end > offset && is_on_one_line(mention.span));
            !is_read && document.is_damaged(offset)
        })
    }

    /// Why a file that is not edited matters, if it may hold the term.
    fn out_of_reach_in(
        &self,
        store: &Store,
        snapshot: &Snapshot,
        path: &Path,
    ) -> Option<WhyLeftOut> {
        let limits = store.config_for(Some(path)).limits;
        let read = || {
            if !self.is_among_bytes_of(path)? {
                return Ok(None);
            }
            if let Some(too_large) = limits.check_size(path.metadata()?.len()) {
                return Err(io::Error::other(too_large.message));
            }
            Ok(Some(encoding::decode(std::fs::read(path)?).text))
        };
        let text = match read() {
            Ok(text) => text?,
            Err(error) if error.kind() == io::ErrorKind::NotFound => return None,
            Err(error) => return Some(WhyLeftOut::NotRead(error.to_string())),
        };
        let extension = path
            .extension()
            .map(|extension| extension.to_string_lossy().into());
        let options = Options {
            extension,
            base: Some(paths::to_iri(path)),
            limits,
            ..Options::default()
        };
        let document = Document::new(Arc::default(), options, &text);
        if document.syntax().is_none() || listing::has_extension(path, QUERY_EXTENSIONS) {
            self.words_in(&text).next()?;
            let cause = document
                .findings()
                .into_iter()
                .next()
                .map(|finding| finding.message);
            return Some(WhyLeftOut::NotRead(
                cause.unwrap_or_else(|| "its syntax is not known".into()),
            ));
        }
        let term = document.terms().iri(self.iri);
        if document.mentions_of(term).next().is_none() && self.unread_place(&document).is_none() {
            return None;
        }
        let is_inside = store.state().projects.shares_project(snapshot.path(), path);
        Some(if is_inside {
            WhyLeftOut::Ignored
        } else {
            WhyLeftOut::Outside
        })
    }

    /// Searches a file of any size, in UTF-8, Latin-1, UTF-16 and UTF-32.
    fn is_among_bytes_of(&self, path: &Path) -> io::Result<bool> {
        let mut patterns: Vec<Vec<u8>> = Vec::new();
        for spelling in &self.spellings {
            patterns.push(spelling.clone().into_bytes());
            patterns.push(spelling.chars().map(|letter| letter as u8).collect());
            patterns.push(spelling.encode_utf16().flat_map(u16::to_le_bytes).collect());
            patterns.push(spelling.encode_utf16().flat_map(u16::to_be_bytes).collect());
            patterns.push(
                spelling
                    .chars()
                    .flat_map(|letter| u32::from(letter).to_le_bytes())
                    .collect(),
            );
        }
        let searcher = AhoCorasick::new(patterns).map_err(io::Error::other)?;
        let found = searcher.stream_find_iter(std::fs::File::open(path)?).next();
        Ok(found.transpose()?.is_some())
    }

    /// The offsets at which the name stands as a whole word.
    fn words_in(&self, text: &str) -> impl Iterator<Item = u32> {
        let continues = |letter: char| letter.is_alphanumeric() || letter == '_' || letter == '-';
        let places = self
            .spellings
            .iter()
            .flat_map(|spelling| text.match_indices(spelling.as_str()));
        places
            .filter(move |&(start, word)| {
                !text[..start].ends_with(continues)
                    && !text[start + word.len()..].starts_with(continues)
            })
            .map(|(start, _)| start as u32)
    }
}
