//! Definitions, references, highlights and links.

use lsp_types::{
    DocumentHighlight, DocumentHighlightKind, DocumentLink, GotoDefinitionResponse, Location,
};
use rdf_lsp_analysis::Snapshot;
use rdf_lsp_ide as ide;
use rdf_lsp_model::FileSpan;

use crate::lsp::view::View;

pub fn by(
    find: fn(&Snapshot, u32) -> Vec<FileSpan>,
) -> impl Fn(&View, u32) -> Option<GotoDefinitionResponse> {
    move |view, offset| {
        let found: Vec<Location> = find(&view.snapshot, offset)
            .into_iter()
            .filter_map(|it| view.location(it))
            .collect();
        (!found.is_empty()).then(|| found.into())
    }
}

pub fn references(view: &View, offset: u32, with_declaration: bool) -> Option<Vec<Location>> {
    let places = ide::references(&view.snapshot, offset, with_declaration);
    Some(
        places
            .into_iter()
            .filter_map(|place| view.location(place))
            .collect(),
    )
}

pub fn highlights(view: &View, offset: u32) -> Option<Vec<DocumentHighlight>> {
    let highlights = ide::highlights(&view.snapshot, offset)
        .into_iter()
        .map(|highlight| DocumentHighlight {
            range: view.range(highlight.span),
            kind: Some(if highlight.is_definition {
                DocumentHighlightKind::WRITE
            } else {
                DocumentHighlightKind::READ
            }),
        });
    Some(highlights.collect())
}

pub fn links(view: &View) -> Option<Vec<DocumentLink>> {
    let links = ide::links(&view.snapshot).into_iter().filter_map(|link| {
        Some(DocumentLink {
            range: view.range(link.span),
            target: Some(view.uri(link.file)?),
            tooltip: None,
            data: None,
        })
    });
    Some(links.collect())
}
