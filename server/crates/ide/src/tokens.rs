//! Semantic tokens: each name coloured by what it is, which a grammar cannot know.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{Span, Term, TermKind};
use rdf_lsp_syntax::{Document, Role, Spelling, Token, TokenKind};
use rustc_hash::FxHashMap;

use crate::focus::is_written;
use crate::meaning::Meaning;
use crate::{Kind, Names};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SemanticToken {
    pub span: Span,
    pub kind: SemanticKind,
    /// The subject of a statement.
    pub is_definition: bool,
    pub is_deprecated: bool,
    /// A term of RDF, RDFS, OWL or XSD.
    pub is_built_in: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SemanticKind {
    Term(Kind),
    Prefix,
    Entity,
    Keyword,
    Comment,
    String,
    Number,
    LanguageTag,
    /// A variable or a blank node's label.
    Variable,
}

/// The tokens that meet `span`: in order, disjoint, and each within a line.
pub fn semantic_tokens(snapshot: &Snapshot, span: Span) -> Vec<SemanticToken> {
    let document = snapshot.document();
    let names = Names::of(Meaning::at(snapshot, span.start));
    let plain = document.tokens(span);
    let mut tokens: Vec<SemanticToken> = plain
        .iter()
        .map(|it| SemanticToken::new(it.span, kind_of(it.kind)))
        .collect();
    let mut known: FxHashMap<Term, (Option<Kind>, bool, bool)> = FxHashMap::default();
    for mention in document
        .mentions_in(span)
        .filter(|it| is_written(it) && it.spelling != Spelling::Keyword)
    {
        let term = mention.term;
        match term.kind() {
            TermKind::Iri => {
                let describe = || {
                    (
                        names.meaning.kind(term),
                        names.meaning.is_deprecated(term),
                        names.meaning.is_reserved(term),
                    )
                };
                let (kind, is_deprecated, is_built_in) =
                    *known.entry(term).or_insert_with(describe);
                let by_role = if mention.is(Role::Predicate) {
                    Kind::Property
                } else {
                    Kind::Individual
                };
                let span = local_part(mention.span, &plain);
                let kind = SemanticKind::Term(kind.unwrap_or(by_role));
                let is_definition = mention.is(Role::Subject);
                tokens.push(SemanticToken {
                    span,
                    kind,
                    is_definition,
                    is_deprecated,
                    is_built_in,
                });
            }
            TermKind::Blank | TermKind::Variable => {
                tokens.push(SemanticToken::new(mention.span, SemanticKind::Variable))
            }
            _ => {}
        }
    }
    // Of tokens that overlap, the inner one shows; of equal ones, the term.
    tokens.retain(|token| !token.span.is_empty());
    tokens.sort_by_key(|token| (token.span.start, std::cmp::Reverse(token.span.end)));
    let starts: Vec<u32> = tokens
        .iter()
        .skip(1)
        .map(|token| token.span.start)
        .chain([u32::MAX])
        .collect();
    let mut lines = Vec::with_capacity(tokens.len());
    for (mut token, next) in tokens.into_iter().zip(starts) {
        token.span.end = token.span.end.min(next);
        push_lines(document, token, &mut lines);
    }
    lines
}

impl SemanticToken {
    fn new(span: Span, kind: SemanticKind) -> Self {
        Self {
            span,
            kind,
            is_definition: false,
            is_deprecated: false,
            is_built_in: false,
        }
    }
}

/// What is left of a name after its prefix or entity, and the sign that ends that.
fn local_part(name: Span, tokens: &[Token]) -> Span {
    let inside = tokens[tokens.partition_point(|token| token.span.start < name.start)..].iter();
    let heads = inside.take_while(|token| token.span.end < name.end);
    let head = heads
        .filter(|token| matches!(token.kind, TokenKind::Prefix | TokenKind::Entity))
        .last();
    Span::new(
        head.map_or(name.start, |token| token.span.end + 1),
        name.end,
    )
}

fn push_lines(document: &Document, token: SemanticToken, out: &mut Vec<SemanticToken>) {
    let may_have_lines = matches!(token.kind, SemanticKind::Term(_))
        && document
            .syntax()
            .is_some_and(|it| it.notation().has_multiline_names);
    if !may_have_lines && !matches!(token.kind, SemanticKind::String | SemanticKind::Comment) {
        return out.extend(Some(token).filter(|token| !token.span.is_empty()));
    }
    let mut start = token.span.start;
    for line in document.slice(token.span).split(['\n', '\r']) {
        let end = start + line.len() as u32;
        out.extend((end > start).then_some(SemanticToken {
            span: Span::new(start, end),
            ..token
        }));
        start = end + 1;
    }
}

fn kind_of(kind: TokenKind) -> SemanticKind {
    match kind {
        TokenKind::Comment => SemanticKind::Comment,
        TokenKind::Keyword => SemanticKind::Keyword,
        TokenKind::Prefix => SemanticKind::Prefix,
        TokenKind::Entity => SemanticKind::Entity,
        TokenKind::String => SemanticKind::String,
        TokenKind::Number => SemanticKind::Number,
        TokenKind::LanguageTag => SemanticKind::LanguageTag,
    }
}
