//! The elements of a unit, from its tree-sitter tree. Production numbers are those of XML 1.0.

use std::sync::LazyLock;

use rdf_lsp_model::Span;
use tree_sitter::{Language, Node};

use super::lexer::{Attribute, Kind};
use super::names::{is_name_byte, is_space};
use super::tree::Tree;
use crate::parse::Walk;

struct Grammar {
    language: Language,
    /// By symbol.
    nodes: Vec<NodeKind>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum NodeKind {
    Element,
    TagName,
    AttributeName,
    AttributeValue,
    TagEnd(Kind),
    EndTag,
    Text,
    Other(Kind),
    Unexpected,
}

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
    let language = Language::from(rdf_lsp_grammars::XML);
    let kind = |id| match language.node_kind_for_id(id).unwrap_or_default() {
        "element" => NodeKind::Element,
        "tag_name" => NodeKind::TagName,
        "attribute_name" => NodeKind::AttributeName,
        "attribute_value" => NodeKind::AttributeValue,
        ">" => NodeKind::TagEnd(Kind::Start),
        "/>" => NodeKind::TagEnd(Kind::Empty),
        "end_tag" => NodeKind::EndTag,
        "text" => NodeKind::Text,
        "comment" => NodeKind::Other(Kind::Comment),
        "cdata" => NodeKind::Other(Kind::CData),
        "instruction" => NodeKind::Other(Kind::Instruction),
        _ => NodeKind::Unexpected,
    };
    let nodes = (0..language.node_kind_count() as u16).map(kind).collect();
    Grammar { language, nodes }
});

pub(super) fn grammar() -> &'static Language {
    &GRAMMAR.language
}

/// `None` if the nodes break a rule that the grammar does not check.
pub(super) fn elements<'a>(text: &'a str, nodes: &[Node<'_>]) -> Option<Tree<'a>> {
    let grammar = &*GRAMMAR;
    let mut tree = Tree::with_room(text, nodes.last()?.byte_range().len());
    let mut walk = Walk::new(nodes)?;
    let mut open = Vec::new();
    let mut attribute_name = Span::default();
    loop {
        let node = walk.node();
        let kind = *grammar.nodes.get(usize::from(node.kind_id()))?;
        let span = Span::from(node.byte_range());
        match kind {
            NodeKind::Element | NodeKind::Text => {}
            // [40] STag ::= '<' Name (S Attribute)* S? '>'
            NodeKind::TagName => {
                let name = Span::new(span.start + 1, span.end);
                open.push(tree.push(Kind::Start, span, name, &[]));
            }
            // [41] Attribute ::= Name Eq AttValue
            NodeKind::AttributeName if is_space(text.as_bytes()[span.start as usize - 1]) => {
                attribute_name = name_at(text, span.start);
            }
            NodeKind::AttributeValue => {
                tree.attributes.push(Attribute {
                    span: attribute_name.cover(span),
                    name: attribute_name,
                    value: Span::new(span.start + 1, span.end - 1),
                });
                tree.items.last_mut()?.attributes.end += 1;
            }
            // [44] EmptyElemTag ::= '<' Name (S Attribute)* S? '/>'
            NodeKind::TagEnd(kind) => {
                let item = tree.items.last_mut()?;
                item.kind = kind;
                item.span.end = span.end;
                item.content = Span::empty(span.end);
                if kind == Kind::Empty {
                    open.pop();
                }
            }
            // [42] ETag ::= '</' Name S? '>', with the constraint Element Type Match
            NodeKind::EndTag => {
                let index = open.pop()?;
                let name = name_at(text, span.start + 2);
                if text[name.range()] != text[tree.items[index].name.range()] {
                    return None;
                }
                tree.close(index, span, Some(name));
            }
            // [16] PI ::= '<?' PITarget (S …)? '?>'. An XML declaration is for the prolog to read.
            NodeKind::Other(Kind::Instruction) => {
                let name = name_at(text, span.start + 2);
                if &text[name.range()] == "xml" {
                    return None;
                }
                tree.push(Kind::Instruction, span, name, &[]);
            }
            NodeKind::Other(kind) => _ = tree.push(kind, span, Span::default(), &[]),
            NodeKind::AttributeName | NodeKind::Unexpected => return None,
        }
        let goes_on = match kind {
            NodeKind::Element => walk.step_into(),
            _ => walk.step_over(),
        };
        if !goes_on {
            return Some(tree);
        }
    }
}

/// `[5] Name`
fn name_at(text: &str, start: u32) -> Span {
    let rest = text.as_bytes()[start as usize..].iter();
    let len = rest.take_while(|&&byte| is_name_byte(byte)).count();
    Span::new(start, start + len as u32)
}
