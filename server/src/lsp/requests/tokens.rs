//! Semantic tokens.

use lsp_types::{
    Position, SemanticToken, SemanticTokenModifier as Modifier, SemanticTokenType as Type,
    SemanticTokens, SemanticTokensLegend,
};
use rdf_lsp_ide::{self as ide, Kind, SemanticKind};
use rdf_lsp_model::Span;

use crate::lsp::view::View;

/// An editor asks for all tokens after every key. For a larger file it is left to ask for the range in view.
const MOST_BYTES_WHOLE: u32 = 4 << 20;

const TYPES: [Type; 13] = [
    Type::NAMESPACE,
    Type::CLASS,
    Type::TYPE,
    Type::INTERFACE,
    Type::PROPERTY,
    Type::VARIABLE,
    Type::PARAMETER,
    Type::MACRO,
    Type::KEYWORD,
    Type::COMMENT,
    Type::STRING,
    Type::NUMBER,
    Type::DECORATOR,
];

pub fn legend() -> SemanticTokensLegend {
    let token_modifiers = vec![
        Modifier::DEFINITION,
        Modifier::DEPRECATED,
        Modifier::DEFAULT_LIBRARY,
    ];
    SemanticTokensLegend {
        token_types: TYPES.into(),
        token_modifiers,
    }
}

pub fn whole(view: &View) -> Option<SemanticTokens> {
    (view.document().len() <= MOST_BYTES_WHOLE).then(|| within(view, view.document().whole()))
}

pub fn within(view: &View, span: Span) -> SemanticTokens {
    let mut last = Position::default();
    let data = ide::semantic_tokens(&view.snapshot, span)
        .into_iter()
        .map(|token| {
            let range = view.range(token.span);
            let kind = token_type(token.kind);
            let before = std::mem::replace(&mut last, range.start);
            let modifiers = [token.is_definition, token.is_deprecated, token.is_built_in];
            SemanticToken {
                delta_line: range.start.line - before.line,
                delta_start: range.start.character
                    - if range.start.line == before.line {
                        before.character
                    } else {
                        0
                    },
                length: range.end.character.saturating_sub(range.start.character),
                token_type: TYPES.iter().position(|it| *it == kind).unwrap_or(0) as u32,
                token_modifiers_bitset: (0..)
                    .zip(modifiers)
                    .map(|(bit, is_set)| u32::from(is_set) << bit)
                    .sum(),
            }
        });
    SemanticTokens {
        result_id: None,
        data: data.collect(),
    }
}

fn token_type(kind: SemanticKind) -> Type {
    match kind {
        SemanticKind::Term(Kind::Ontology) | SemanticKind::Prefix => Type::NAMESPACE,
        SemanticKind::Term(Kind::Class) => Type::CLASS,
        SemanticKind::Term(Kind::Datatype) => Type::TYPE,
        SemanticKind::Term(Kind::Shape) => Type::INTERFACE,
        SemanticKind::Term(Kind::Individual) => Type::VARIABLE,
        SemanticKind::Term(_) => Type::PROPERTY,
        SemanticKind::Variable => Type::PARAMETER,
        SemanticKind::Entity => Type::MACRO,
        SemanticKind::Keyword => Type::KEYWORD,
        SemanticKind::Comment => Type::COMMENT,
        SemanticKind::String => Type::STRING,
        SemanticKind::Number => Type::NUMBER,
        SemanticKind::LanguageTag => Type::DECORATOR,
    }
}
