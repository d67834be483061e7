//! What snapshots are told of the files.

use std::path::Path;
use std::sync::Arc;

use rdf_lsp_analysis::{Analysis, FileGraph, Files, Source};
use rdf_lsp_model::{FileId, Span, Term, Terms, TextEdit};
use rdf_lsp_reason::Closure;
use rdf_lsp_syntax::Document;
use rdf_lsp_vocabulary::Vocabulary;

use super::built_in;
use super::state::{File, Origin, State};
use crate::{catalog, config, paths};

impl Files for State {
    fn terms(&self) -> &Arc<Terms> {
        &self.terms
    }

    fn empty_closure(&self) -> &Closure {
        &self.empty_closure
    }

    fn source_of(&self, file: FileId) -> Option<Source> {
        let file = self.file(file)?;
        Some(Source {
            document: file.document.clone(),
            encoding: file.encoding,
            problems: file.problems.clone(),
            holds_rdf: file.holds_rdf,
            is_read_only: file.origin == Origin::ReadOnly,
            keeps_layout: file
                .path
                .as_deref()
                .is_some_and(|it| file.config.keeps_layout_of(it)),
            config: file.config.analysis.clone(),
        })
    }

    fn analysis_of(&self, file: FileId) -> Option<Arc<Analysis>> {
        self.analyses.get(&file).cloned()
    }

    fn document_of(&self, file: FileId) -> Option<&Document> {
        match self.file(file) {
            Some(file) => Some(&file.document),
            None => self.built_in.document(file),
        }
    }

    fn path_of(&self, file: FileId) -> Option<&Path> {
        match self.file(file) {
            Some(file) => file.path.as_deref(),
            None => self.built_in.path(file),
        }
    }

    fn address_of(&self, file: FileId) -> Option<String> {
        self.path_of(file).map(paths::to_iri)
    }

    fn version_of(&self, file: FileId) -> Option<i32> {
        self.file(file)?.version
    }

    fn built_in_file(&self, vocabulary: &Vocabulary) -> FileId {
        built_in::id_of(vocabulary)
    }

    fn is_download(&self, file: FileId) -> bool {
        self.file(file)
            .is_some_and(|file| file.origin == Origin::Cache)
    }

    fn documents(&self, from: FileId) -> Vec<&Document> {
        self.files()
            .filter(|file| file.holds_rdf && self.counts(from, file))
            .map(|file| &file.document)
            .collect()
    }

    fn definitions_of(&self, file: FileId) -> &[Term] {
        match self.file(file) {
            Some(file) => file
                .definitions
                .get_or_init(|| FileGraph::definitions_in(&file.document)),
            None => &[],
        }
    }

    fn is_editable(&self, from: FileId, file: FileId) -> bool {
        let Some(file) = self.file(file).filter(|file| self.counts(from, file)) else {
            return false;
        };
        let is_of_another_project = |path: &Path| {
            !self.projects.is_empty() && !self.projects.shares_project(self.path_of(from), path)
        };
        match file.origin {
            Origin::Project => {
                file.version.is_some() || !file.path.as_deref().is_some_and(is_of_another_project)
            }
            Origin::Elsewhere | Origin::Duplicate => file.version.is_some(),
            Origin::Cache | Origin::Setup | Origin::ReadOnly => false,
        }
    }

    fn edits_of_mappings(
        &self,
        from: FileId,
        old: &str,
        new: &str,
    ) -> Vec<(FileId, Vec<TextEdit>)> {
        let own_path = self.path_of(from);
        let in_xml = new.replace('&', "&amp;").replace('\'', "&apos;");
        let mut all = Vec::new();
        for file in self.files().filter(|file| file.is_setup()) {
            let Some(path) = file.path.as_deref() else {
                continue;
            };
            let is_above = own_path
                .zip(path.parent())
                .is_some_and(|(own, folder)| own.starts_with(folder));
            if !is_above && !self.projects.shares_project(own_path, path) {
                continue;
            }
            let text = file.document.rope().to_string();
            let mut edits = Vec::new();
            for range in catalog::entries_naming(&text, old) {
                edits.push(TextEdit::replace(Span::from(range), &in_xml));
            }
            for span in config::imports_naming(&text, old) {
                edits.push(TextEdit::replace(span, format!("\"{new}\"")));
            }
            if !edits.is_empty() {
                all.push((file.id(), edits));
            }
        }
        all
    }
}

impl State {
    /// Of several texts of one file, the one that is asked from counts, and else the first that was opened.
    fn counts(&self, from: FileId, file: &File) -> bool {
        let own_path = self.file(from).and_then(|own| own.real_path.as_ref());
        let is_own_file = own_path.is_some() && file.real_path.as_ref() == own_path;
        file.id() == from || !file.origin.is_view() && !is_own_file
    }
}
