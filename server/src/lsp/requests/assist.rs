//! Hover, completion and inlay hints.

use lsp_types::*;
use rdf_lsp_ide::{self as ide, CompletionKind, Kind};

use crate::lsp::plain_text;
use crate::lsp::view::View;

pub fn hover(view: &View, offset: u32) -> Option<Hover> {
    let hover = ide::hover(&view.snapshot, offset)?;
    let contents = markup(hover.markdown, view.abilities.markdown_hovers);
    Some(Hover {
        contents: HoverContents::Markup(contents),
        range: Some(view.range(hover.span)),
    })
}

pub fn completion(view: &View, offset: u32) -> Option<CompletionResponse> {
    let completions = ide::complete(&view.snapshot, offset)?;
    let range = view.range(completions.span);
    let documentation =
        |text| Documentation::MarkupContent(markup(text, view.abilities.markdown_documentation));
    let usable = completions
        .items
        .into_iter()
        .filter(|item| !item.is_snippet || view.abilities.snippets);
    let items = usable.enumerate().map(|(rank, item)| CompletionItem {
        label: item.label,
        kind: Some(item_kind(item.kind)),
        detail: Some(item.detail).filter(|detail| !detail.is_empty()),
        documentation: item.documentation.map(documentation),
        sort_text: Some(format!("{rank:03}")),
        filter_text: Some(item.filter_text),
        insert_text_format: item.is_snippet.then_some(InsertTextFormat::SNIPPET),
        text_edit: Some(TextEdit::new(range, item.text).into()),
        additional_text_edits: Some(view.edits(item.extra_edits)).filter(|edits| !edits.is_empty()),
        tags: item
            .is_deprecated
            .then(|| vec![CompletionItemTag::DEPRECATED]),
        ..CompletionItem::default()
    });
    // The list holds the best matches of what is typed so far, so the next key must ask again.
    Some(
        CompletionList {
            is_incomplete: true,
            items: items.collect(),
        }
        .into(),
    )
}

pub fn inlay_hints(view: &View, range: Range) -> Option<Vec<InlayHint>> {
    let hints = ide::inlay_hints(&view.snapshot, view.span(range))
        .into_iter()
        .map(|hint| InlayHint {
            position: view.position(hint.offset),
            label: hint.text.into(),
            kind: hint.is_type.then_some(InlayHintKind::TYPE),
            padding_left: Some(true),
            padding_right: None,
            text_edits: None,
            tooltip: None,
            data: None,
        });
    Some(hints.collect())
}

fn markup(markdown: String, is_shown_as_markdown: bool) -> MarkupContent {
    if is_shown_as_markdown {
        return MarkupContent {
            kind: MarkupKind::Markdown,
            value: markdown,
        };
    }
    MarkupContent {
        kind: MarkupKind::PlainText,
        value: plain_text::from_markdown(&markdown),
    }
}

fn item_kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Term(Kind::Class) => CompletionItemKind::CLASS,
        CompletionKind::Term(Kind::Datatype) => CompletionItemKind::STRUCT,
        CompletionKind::Term(Kind::Shape) => CompletionItemKind::INTERFACE,
        CompletionKind::Term(Kind::Individual) => CompletionItemKind::CONSTANT,
        CompletionKind::Term(Kind::Ontology) | CompletionKind::Prefix => CompletionItemKind::MODULE,
        CompletionKind::Term(_) => CompletionItemKind::PROPERTY,
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        CompletionKind::Snippet => CompletionItemKind::SNIPPET,
        CompletionKind::Value => CompletionItemKind::VALUE,
    }
}
