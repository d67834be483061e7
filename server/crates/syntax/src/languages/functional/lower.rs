//! Reads a block: from its tree if that has no error and is not read in bulk, else unit by unit from tokens.

use std::sync::LazyLock;

use rdf_lsp_model::Span;
use tree_sitter::{Language, Node, Tree, TreeCursor};

use super::assemble::Assembler;
use super::frame::{self, Role};
use super::lexer::{Lexer, lexemes};
use super::names::Suffix;
use super::{Phase, recover};
use crate::builder::BlockBuilder;
use crate::parse::LARGEST_TREE_BYTES;
use crate::parse::parse_valid;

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

pub(super) fn lower(text: &str, unit_ends: &[u32], out: &mut BlockBuilder<'_>) {
    let phase = out.environment.functional().phase;
    let starts = std::iter::once(&0).chain(unit_ends);
    let units: Vec<Span> = starts
        .zip(unit_ends)
        .map(|(&start, &end)| Span::new(start, end))
        .collect();
    let is_child = |unit: &&Span| {
        let unit = &text[unit.range()];
        phase == Phase::Inside
            && Lexer::new(unit)
                .next_code()
                .is_some_and(|it| frame::role(it, unit, phase) == Role::Child)
    };
    // Only the last unit of a block can be anything but a child of the ontology.
    let children = units.len() - usize::from(units.last().filter(is_child).is_none());
    let tree = (phase == Phase::Inside
        && children > 0
        && !out.is_in_bulk
        && text.len() <= LARGEST_TREE_BYTES)
        .then(|| tree_of(text, &unit_ends[..children]))
        .flatten();
    if let Some(tree) = &tree {
        walk(&mut tree.walk(), &mut Assembler::new(text, out));
    }
    for &unit in &units[if tree.is_some() { children } else { 0 }..] {
        lower_from_tokens(text, unit, out);
    }
}

/// The tree of the units, if each is one call.
fn tree_of(text: &str, unit_ends: &[u32]) -> Option<Tree> {
    let tree = parse_valid(&GRAMMAR.language, &text[..*unit_ends.last()? as usize])?;
    let is_aligned = {
        let mut cursor = tree.walk();
        let calls = tree
            .root_node()
            .children(&mut cursor)
            .filter(|&node| GRAMMAR.part(node) != Part::Comment);
        calls
            .map(|call| call.end_byte() as u32)
            .eq(unit_ends.iter().copied())
    };
    is_aligned.then_some(tree)
}

fn walk(cursor: &mut TreeCursor<'_>, assembler: &mut Assembler<'_, '_>) {
    let grammar = &*GRAMMAR;
    cursor.goto_first_child();
    loop {
        let node = cursor.node();
        let (part, span) = (grammar.part(node), || Span::from(node.byte_range()));
        match part {
            Part::Keyword => assembler.open(span()),
            Part::List => assembler.open(Span::new(span().start, span().start + 1)),
            Part::Name => assembler.name(span()),
            Part::Number => assembler.number(span()),
            Part::String => assembler.literal(span(), Suffix::None),
            Part::Literal => literal(cursor, assembler),
            Part::Close => {
                assembler.close(span().end);
                if assembler.depth() == 0 {
                    assembler.finish();
                }
            }
            _ => {}
        }
        if matches!(part, Part::Call | Part::List) && cursor.goto_first_child() {
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return;
            }
        }
    }
}

fn literal(cursor: &mut TreeCursor<'_>, assembler: &mut Assembler<'_, '_>) {
    cursor.goto_first_child();
    let (string, mut suffix) = (cursor.node().byte_range().into(), Suffix::None);
    while cursor.goto_next_sibling() {
        match GRAMMAR.part(cursor.node()) {
            Part::LanguageTag => suffix = Suffix::LanguageTag(cursor.node().byte_range().into()),
            Part::Name => suffix = Suffix::Datatype(cursor.node().byte_range().into()),
            _ => {}
        }
    }
    cursor.goto_parent();
    assembler.literal(string, suffix);
}

fn lower_from_tokens(text: &str, unit: Span, out: &mut BlockBuilder<'_>) {
    let (unit, phase) = (lexemes(text, unit), out.environment.functional().phase);
    let Some(&first) = unit.first() else { return };
    match frame::role(first, text, phase) {
        Role::Prefix => frame::lower_prefix(text, &unit, out),
        Role::Opening => frame::lower_opening(text, &unit, out),
        role => {
            match frame::misplaced(first, text, role, phase) {
                Some(finding) if role == Role::Stray => out.report_once("stray", finding),
                Some(finding) => out.report(finding),
                None => {}
            }
            if role == Role::Child {
                recover::lower_child(text, &unit, out);
            }
        }
    }
}
