//! Symbols and the type hierarchy.

// The protocol's types have a deprecated field that must be filled in.
#![expect(deprecated)]

use std::sync::Arc;

use lsp_types::{
    DocumentSymbol, DocumentSymbolResponse, SymbolInformation, SymbolKind, TypeHierarchyItem, Url,
};
use rdf_lsp_ide::{self as ide, Kind, Symbol};

use crate::lsp::session::Session;
use crate::lsp::view::View;

pub fn of_document(view: &View) -> Option<DocumentSymbolResponse> {
    let symbols = ide::document_symbols(&view.snapshot).into_iter();
    if !view.abilities.nested_symbols {
        return Some(DocumentSymbolResponse::Flat(
            symbols
                .filter_map(|symbol| information(view, symbol))
                .collect(),
        ));
    }
    let nested = symbols.filter_map(|symbol| {
        Some(DocumentSymbol {
            selection_range: view.location(symbol.place)?.range,
            range: view.range(symbol.extent),
            name: symbol.name,
            detail: Some(symbol.detail).filter(|detail| !detail.is_empty()),
            kind: symbol_kind(symbol.kind),
            tags: None,
            deprecated: None,
            children: None,
        })
    });
    Some(DocumentSymbolResponse::Nested(nested.collect()))
}

pub fn of_workspace(session: &Arc<Session>, query: &str) -> Option<Vec<SymbolInformation>> {
    let view = session.view_of(session.workspace.any_snapshot()?);
    let symbols = ide::workspace_symbols(&view.snapshot, query).into_iter();
    Some(
        symbols
            .filter_map(|symbol| information(&view, symbol))
            .collect(),
    )
}

pub fn prepare_hierarchy(view: &View, offset: u32) -> Option<Vec<TypeHierarchyItem>> {
    Some(vec![hierarchy_item(
        view,
        ide::prepare_hierarchy(&view.snapshot, offset)?,
    )?])
}

/// The document in whose scope a hierarchy was asked for, and the item's IRI.
pub fn origin_of(item: TypeHierarchyItem) -> Option<(Url, String)> {
    serde_json::from_value(item.data?).ok()
}

pub fn related_types(view: &View, iri: &str, up: bool) -> Option<Vec<TypeHierarchyItem>> {
    let symbols = if up {
        ide::supertypes(&view.snapshot, iri)
    } else {
        ide::subtypes(&view.snapshot, iri)
    };
    Some(
        symbols
            .into_iter()
            .filter_map(|symbol| hierarchy_item(view, symbol))
            .collect(),
    )
}

fn hierarchy_item(view: &View, symbol: Symbol) -> Option<TypeHierarchyItem> {
    let location = view.location(symbol.place)?;
    Some(TypeHierarchyItem {
        name: symbol.name,
        kind: symbol_kind(symbol.kind),
        tags: None,
        detail: Some(symbol.detail),
        uri: location.uri,
        range: location.range,
        selection_range: location.range,
        data: Some(serde_json::json!([
            view.uri(view.snapshot.file())?,
            symbol.iri
        ])),
    })
}

fn information(view: &View, symbol: Symbol) -> Option<SymbolInformation> {
    Some(SymbolInformation {
        location: view.location(symbol.place)?,
        name: symbol.name,
        kind: symbol_kind(symbol.kind),
        container_name: Some(symbol.detail).filter(|detail| !detail.is_empty()),
        tags: None,
        deprecated: None,
    })
}

fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Ontology => SymbolKind::MODULE,
        Kind::Class => SymbolKind::CLASS,
        Kind::Datatype => SymbolKind::STRUCT,
        Kind::Shape => SymbolKind::INTERFACE,
        Kind::Individual => SymbolKind::OBJECT,
        Kind::ObjectProperty | Kind::DataProperty | Kind::AnnotationProperty | Kind::Property => {
            SymbolKind::PROPERTY
        }
    }
}
