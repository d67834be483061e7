//! A statement's tree as lowering takes it: its leaves, each with the role that the tree's fields give it.

use std::sync::LazyLock;

use tree_sitter::{Language, Node};

use super::lexeme::{Kind, Lexeme, Role};
use super::lexer::Lexer;
use crate::parse::Walk;

struct Grammar {
    language: Language,
    /// By symbol.
    nodes: Vec<NodeKind>,
    /// By field id.
    roles: Vec<Role>,
}

#[derive(Clone, Copy)]
enum NodeKind {
    Leaf(Kind),
    Branch,
    Comment,
    /// Its braces belong to different units.
    Graph,
}

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
    let language = Language::from(rdf_lsp_grammars::TURTLE);
    let node = |id| {
        node_kind(
            language.node_kind_for_id(id).unwrap_or_default(),
            language.node_kind_is_named(id),
        )
    };
    let role = |id| match language.field_name_for_id(id) {
        None => Role::None,
        Some("subject") => Role::Subject,
        Some("predicate") => Role::Verb,
        Some("object") => Role::Object,
        Some("graph") => Role::Graph,
        Some(_) => Role::Argument,
    };
    let nodes = (0..language.node_kind_count() as u16).map(node).collect();
    let roles = (0..=language.field_count() as u16).map(role).collect();
    Grammar {
        language,
        nodes,
        roles,
    }
});

pub(super) fn grammar() -> &'static Language {
    &GRAMMAR.language
}

/// `None` if the grammar has taken the text for something that it cannot be.
pub(super) fn lexemes(text: &str, nodes: &[Node<'_>]) -> Option<Vec<Lexeme>> {
    let grammar = &*GRAMMAR;
    let mut walk = Walk::new(nodes)?;
    let mut lexemes = Vec::with_capacity(32);
    // A branch hands its role to its first leaf.
    let mut role = Role::None;
    loop {
        let node = walk.node();
        let kind = grammar.nodes[usize::from(node.kind_id())];
        if role == Role::None && !matches!(kind, NodeKind::Comment) {
            role = grammar.roles[usize::from(walk.field_id())];
        }
        let goes_on = match kind {
            NodeKind::Leaf(_) if !node.is_named() && splits_word(text, node) => {
                return None;
            }
            NodeKind::Leaf(kind) => {
                let role = std::mem::replace(&mut role, Role::None);
                lexemes.push(Lexeme {
                    role,
                    ..Lexeme::new(kind, node.byte_range().into())
                });
                walk.step_over()
            }
            NodeKind::Branch => walk.step_into(),
            NodeKind::Comment => walk.step_over(),
            NodeKind::Graph => return None,
        };
        if !goes_on {
            return Some(lexemes);
        }
    }
}

/// Tree-sitter tries only the tokens that fit, and so finds `@prefix` in `@prefixex`, where Turtle takes the longest.
fn splits_word(text: &str, keyword: Node<'_>) -> bool {
    let place = keyword.byte_range();
    text.as_bytes()[place.end - 1].is_ascii_alphabetic()
        && Lexer::new(&text[place.start..]).next().span.range().len() != place.len()
}

fn node_kind(name: &str, is_named: bool) -> NodeKind {
    NodeKind::Leaf(match name {
        _ if !is_named => Lexer::new(name).next().kind,
        "iri" => Kind::Iri,
        "prefixed_name" => Kind::Name,
        "blank_node_label" => Kind::BlankLabel,
        "variable" => Kind::Variable,
        "word" => Kind::Word,
        "string" => Kind::String,
        "number" => Kind::Number,
        "language_tag" => Kind::LanguageTag,
        "comment" => return NodeKind::Comment,
        "graph" => return NodeKind::Graph,
        _ => return NodeKind::Branch,
    })
}

#[cfg(test)]
mod tests {
    use crate::{Document, Syntax};

    #[test]
    fn a_keyword_ends_only_where_its_word_does() {
        let has_errors =
            |text| Document::parse(&Default::default(), Syntax::Turtle, "x:/", text).has_errors();
        assert!(has_errors("@prefixex: <x:> ."));
        assert!(!has_errors("@prefix:<x:>.@base<x:>."));
        let n3 = "@prefix : <x:> . :a is :p of:b .";
        assert!(Document::parse(&Default::default(), Syntax::N3, "x:/", n3).has_errors());
    }
}
