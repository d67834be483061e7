//! Lowering and regions from the tree of an axiom.

use std::sync::LazyLock;

use rdf_lsp_model::Span;
use tree_sitter::{Language, Node};

use super::assemble::Assembler;
use super::names::Suffix;
use crate::builder::BlockBuilder;
use crate::parse::Walk;

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(Grammar::new);

struct Grammar {
    language: Language,
    /// By the id of a kind of node.
    parts: Vec<Part>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Call,
    List,
    Keyword,
    Close,
    Name,
    Number,
    String,
    Literal,
    LanguageTag,
    Comment,
    Other,
}

impl Grammar {
    fn new() -> Self {
        let language = Language::new(rdf_lsp_grammars::FUNCTIONAL);
        let part = |id| match language.node_kind_for_id(id as u16).unwrap_or_default() {
            "call" => Part::Call,
            "list" => Part::List,
            "keyword" => Part::Keyword,
            ")" => Part::Close,
            "prefixed_name" | "full_iri" | "blank_node" => Part::Name,
            "number" => Part::Number,
            "string" => Part::String,
            "literal" => Part::Literal,
            "language_tag" => Part::LanguageTag,
            "comment" => Part::Comment,
            _ => Part::Other,
        };
        Self {
            parts: (0..language.node_kind_count()).map(part).collect(),
            language,
        }
    }

    fn part(&self, node: Node<'_>) -> Part {
        self.parts
            .get(usize::from(node.kind_id()))
            .copied()
            .unwrap_or(Part::Other)
    }
}

pub(super) fn grammar() -> &'static Language {
    &GRAMMAR.language
}

/// False unless the nodes are comments and one call, within the nesting limit.
pub(super) fn lower(text: &str, nodes: &[Node<'_>], out: &mut BlockBuilder<'_>) -> bool {
    let grammar = &*GRAMMAR;
    let Some(mut walk) = walk_of_call(nodes) else {
        return false;
    };
    let mut assembler = Assembler::new(text, out);
    loop {
        let node = walk.node();
        let part = grammar.part(node);
        let span = Span::from(node.byte_range());
        match part {
            Part::Keyword => assembler.open(span),
            Part::List => assembler.open(Span::new(span.start, span.start + 1)),
            Part::Name => assembler.name(span),
            Part::Number => assembler.number(span),
            Part::String => assembler.literal(span, Suffix::None),
            Part::Literal => literal(node, &mut assembler),
            Part::Close => assembler.close(span.end),
            _ => {}
        }
        let goes_on = match part {
            Part::Call | Part::List => walk.step_into(),
            _ => walk.step_over(),
        };
        if !goes_on {
            break;
        }
    }
    if assembler.is_cut_off {
        return false;
    }
    assembler.finish();
    true
}

/// Each call and list.
pub(super) fn regions(nodes: &[Node<'_>]) -> Option<Vec<Span>> {
    let mut walk = walk_of_call(nodes)?;
    let mut regions = Vec::new();
    loop {
        if matches!(GRAMMAR.part(walk.node()), Part::Call | Part::List) {
            regions.push(walk.node().byte_range().into());
        }
        if !walk.step_into() {
            return Some(regions);
        }
    }
}

/// A unit with a second call has a mistake: that call is no axiom, or it would have started a unit.
fn walk_of_call<'n, 't>(nodes: &'n [Node<'t>]) -> Option<Walk<'n, 't>> {
    let first = nodes
        .iter()
        .position(|&it| GRAMMAR.part(it) != Part::Comment)?;
    match &nodes[first..] {
        call @ [node] if GRAMMAR.part(*node) == Part::Call => Walk::new(call),
        _ => None,
    }
}

/// `typedLiteral := lexicalForm '^^' Datatype`, and `stringLiteralWithLanguage := quotedString languageTag`
fn literal(node: Node<'_>, assembler: &mut Assembler<'_, '_>) {
    let (Some(string), Some(last)) = (node.child(0), node.child(node.child_count() - 1)) else {
        return;
    };
    let suffix = match GRAMMAR.part(last) {
        Part::LanguageTag => Suffix::LanguageTag(last.byte_range().into()),
        _ => Suffix::Datatype(last.byte_range().into()),
    };
    assembler.literal(string.byte_range().into(), suffix);
}
