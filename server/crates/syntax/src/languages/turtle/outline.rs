//! The tokens and regions of a unit.

use rdf_lsp_model::Span;

use super::lexeme::{Kind, Lexeme, Role};
use super::lexer::comments_in;
use crate::{Token, TokenKind};

pub(super) fn tokens(text: &str, lexemes: &[Lexeme]) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut end = 0;
    let comments = |from, to| {
        comments_in(text, Span::new(from, to)).map(|span| Token {
            kind: TokenKind::Comment,
            span,
        })
    };
    for lexeme in lexemes.iter().filter(|lexeme| !lexeme.span.is_empty()) {
        let mut span = lexeme.span;
        tokens.extend(comments(end, span.start));
        end = span.end;
        let kind = match lexeme.kind {
            Kind::Name => {
                span.end = span.start + lexeme.text(text).find(':').unwrap_or(0) as u32;
                TokenKind::Prefix
            }
            Kind::String => TokenKind::String,
            Kind::Number => TokenKind::Number,
            Kind::LanguageTag => TokenKind::LanguageTag,
            Kind::A | Kind::Boolean | Kind::Operator | Kind::Directive(..) | Kind::Graph => {
                TokenKind::Keyword
            }
            Kind::Has | Kind::Is | Kind::Of | Kind::Inverse | Kind::Id => TokenKind::Keyword,
            _ => continue,
        };
        tokens.push(Token { kind, span });
    }
    tokens.extend(comments(end, text.len() as u32));
    tokens
}

/// Statements, brackets, and each predicate with its objects; outer ones first.
pub(super) fn regions(lexemes: &[Lexeme]) -> Vec<Span> {
    /// Where the constructs that are open at one depth start.
    #[derive(Default)]
    struct Level {
        bracket: Option<u32>,
        statement: Option<u32>,
        verb: Option<u32>,
    }
    let mut regions = Vec::new();
    let mut outer = Vec::new();
    let mut level = Level::default();
    let mut end = 0;
    for lexeme in lexemes {
        let mut finish = |start: &mut Option<u32>, end| {
            regions.extend(start.take().map(|start| Span::new(start, end)))
        };
        let start = lexeme.span.start;
        if lexeme.role == Role::Subject || matches!(lexeme.kind, Kind::Directive(..)) {
            finish(&mut level.statement, end);
            level.statement = Some(start);
        } else if lexeme.role == Role::Verb
            || matches!(lexeme.kind, Kind::Is | Kind::Has | Kind::Inverse)
        {
            level.verb = level.verb.or(Some(start));
        }
        match lexeme.kind {
            Kind::Semicolon | Kind::Dot | Kind::Close(_) => finish(&mut level.verb, end),
            _ => {}
        }
        match lexeme.kind {
            Kind::Dot => finish(&mut level.statement, lexeme.span.end),
            Kind::Open(_) if lexeme.role != Role::Graph => {
                outer.push(std::mem::replace(
                    &mut level,
                    Level {
                        bracket: Some(start),
                        ..Level::default()
                    },
                ));
            }
            Kind::Close(_) => {
                finish(&mut level.statement, end);
                finish(&mut level.bracket, lexeme.span.end);
                level = outer.pop().unwrap_or_default();
            }
            _ => {}
        }
        end = lexeme.span.end;
    }
    regions.extend(level.statement.map(|start| Span::new(start, end)));
    regions.sort_by_key(|span| (span.start, std::cmp::Reverse(span.end)));
    regions.dedup();
    regions
}
