//! The tokens and nested constructs of one unit.

use rdf_lsp_model::Span;

use super::lexer::{Kind, Lexeme, Lexer};
use crate::{Token, TokenKind};

pub(super) fn tokens(unit: &str) -> Vec<Token> {
    let token = |lexeme: Lexeme| {
        let mut span = lexeme.span;
        let word = lexeme.text(unit);
        let kind = match lexeme.kind {
            Kind::Comment => TokenKind::Comment,
            Kind::Word
                if matches!(word, "Prefix" | "Ontology")
                    || rdf_lsp_owl::Constructor::from_name(word).is_some() =>
            {
                TokenKind::Keyword
            }
            Kind::Number => TokenKind::Number,
            Kind::String | Kind::UnclosedString => TokenKind::String,
            Kind::LanguageTag => TokenKind::LanguageTag,
            Kind::Name if !word.starts_with("_:") => {
                span.end = span.start + word.find(':')? as u32;
                TokenKind::Prefix
            }
            _ => return None,
        };
        Some(Token { kind, span })
    };
    Lexer::new(unit).filter_map(token).collect()
}

/// The calls and lists of a unit that is in no tree. One that is left open ends with the unit.
pub(super) fn regions(unit: &str) -> Vec<Span> {
    let mut regions = Vec::new();
    let mut starts = Vec::new();
    let mut previous: Option<Lexeme> = None;
    for lexeme in Lexer::new(unit).filter(|it| it.kind != Kind::Comment) {
        if lexeme.kind == Kind::Open {
            let name = previous.filter(|it| it.kind == Kind::Word);
            starts.push(name.unwrap_or(lexeme).span.start);
        } else if lexeme.kind == Kind::Close {
            regions.extend(starts.pop().map(|start| Span::new(start, lexeme.span.end)));
        }
        previous = Some(lexeme);
    }
    let end = previous.map_or(0, |last| last.span.end);
    regions.extend(starts.into_iter().map(|start| Span::new(start, end)));
    regions.sort_by_key(|region| region.start);
    regions
}
