//! `rdf-lsp/tree` and `rdf-lsp/diagram`.

use lsp_types::{Position, TextDocumentIdentifier};
use rdf_lsp_ide::views::{self, Focus, TreeQuery};
use serde::Deserialize;
use serde_json::Value;

use crate::lsp::view::View;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TreeParams {
    pub text_document: TextDocumentIdentifier,
    #[serde(flatten)]
    query: TreeQuery,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DiagramParams {
    pub text_document: TextDocumentIdentifier,
    position: Option<Position>,
    iri: Option<String>,
}

pub fn tree(view: &View, params: &TreeParams) -> Option<Value> {
    serde_json::to_value(views::tree(&view.snapshot, &params.query, &|place| {
        view.location(place)
    }))
    .ok()
}

pub fn diagram(view: &View, params: &DiagramParams) -> Option<Value> {
    let focus = params
        .iri
        .as_deref()
        .map(Focus::Iri)
        .or(params.position.map(|it| Focus::Offset(view.offset(it))))?;
    serde_json::to_value(views::diagram(&view.snapshot, focus, &|place| {
        view.location(place)
    })?)
    .ok()
}
