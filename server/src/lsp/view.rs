//! A snapshot, with the means to put its offsets and files in the protocol's terms.

use std::sync::Arc;

use lsp_types::{
    DocumentChanges, Location, OneOf, OptionalVersionedTextDocumentIdentifier, Position, Range,
    TextDocumentEdit, Url, WorkspaceEdit,
};
use rdf_lsp_analysis::Snapshot;
use rdf_lsp_ide::FileEdits;
use rdf_lsp_model::{FileId, FileSpan, Span, TextEdit};
use rdf_lsp_syntax::Document;

use super::capabilities::Abilities;
use super::session::Session;

pub struct View {
    pub session: Arc<Session>,
    pub abilities: Abilities,
    pub snapshot: Snapshot,
}

impl View {
    pub fn document(&self) -> &Document {
        self.snapshot.document()
    }

    pub fn offset(&self, position: Position) -> u32 {
        self.abilities.encoding.offset(self.document(), position)
    }

    pub fn span(&self, range: Range) -> Span {
        self.abilities.encoding.span(self.document(), range)
    }

    pub fn position(&self, offset: u32) -> Position {
        self.abilities.encoding.position(self.document(), offset)
    }

    pub fn range(&self, span: Span) -> Range {
        rdf_lsp_model::checkpoint();
        self.abilities.encoding.range(self.document(), span)
    }

    pub fn uri(&self, file: FileId) -> Option<Url> {
        let as_opened = self.session.open_file(file).map(|file| file.uri.clone());
        as_opened.or_else(|| Url::from_file_path(self.snapshot.path_of(file)?).ok())
    }

    pub fn location(&self, place: FileSpan) -> Option<Location> {
        let range = self
            .abilities
            .encoding
            .range(self.snapshot.document_of(place.file)?, place.span);
        Some(Location {
            uri: self.uri(place.file)?,
            range,
        })
    }

    pub fn edits(&self, edits: Vec<TextEdit>) -> Vec<lsp_types::TextEdit> {
        self.edits_of(self.document(), edits)
    }

    /// `None` if a file cannot be named: half a rename would be worse than none.
    pub fn workspace_edit(&self, files: Vec<FileEdits>) -> Option<WorkspaceEdit> {
        let converted = files.into_iter().map(|FileEdits { file, edits }| {
            Some((
                file,
                self.uri(file)?,
                self.edits_of(self.snapshot.document_of(file)?, edits),
            ))
        });
        let converted = converted.collect::<Option<Vec<_>>>()?.into_iter();
        if !self.abilities.versioned_edits {
            return Some(WorkspaceEdit::new(
                converted.map(|(_, uri, edits)| (uri, edits)).collect(),
            ));
        }
        let changes = converted.map(|(file, uri, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier {
                uri,
                version: self.snapshot.version_of(file),
            },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        Some(WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(changes.collect())),
            ..Default::default()
        })
    }

    fn edits_of(&self, document: &Document, edits: Vec<TextEdit>) -> Vec<lsp_types::TextEdit> {
        let range = |span| self.abilities.encoding.range(document, span);
        edits
            .into_iter()
            .map(|edit| lsp_types::TextEdit::new(range(edit.span), edit.text))
            .collect()
    }
}
