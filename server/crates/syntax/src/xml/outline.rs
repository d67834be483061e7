//! The tokens and regions of a unit, for highlighting, folding and selection.

use rdf_lsp_model::Span;

use super::Dialect;
use super::block::{Frame, frame};
use super::doctype::{self, Entry};
use super::lexer::{Kind, Lexer, Piece};
use super::namespaces::declared_prefix;
use super::recover::recover;
use super::references::{Reference, reference};
use crate::language::Source;
use crate::{Token, TokenKind};

pub(super) fn tokens<D: Dialect>(unit: &str) -> Vec<Token> {
    let mut tokens = Tokens {
        text: unit,
        found: Vec::new(),
    };
    let mut lexer = Lexer::new(unit, 0);
    let mut element = "";
    while let Some(piece) = lexer.next() {
        match piece.kind {
            Kind::Start | Kind::Empty => {
                element = &unit[piece.name.range()];
                tokens.name::<D>(piece.name, false);
                for attribute in &lexer.attributes {
                    tokens.name::<D>(attribute.name, true);
                    match &unit[attribute.name.range()] {
                        "xml:lang" if !attribute.value.is_empty() => {
                            tokens.push(TokenKind::LanguageTag, attribute.value)
                        }
                        name => tokens.value::<D>(name, attribute.value, None),
                    }
                }
            }
            Kind::End => tokens.name::<D>(piece.name, false),
            Kind::Text => tokens.value::<D>(element, piece.span, Some(TokenKind::String)),
            Kind::Doctype => tokens.doctype(&mut lexer, piece),
            kind => tokens.other(kind, piece.span),
        }
    }
    tokens.found
}

/// The regions of a unit that is in no tree.
pub(super) fn regions<D: Dialect>(unit: &str, source: Source<'_>) -> Vec<Span> {
    let mut elements = Span::from(0..unit.len());
    let mut regions = Vec::new();
    if let Some(Frame::Doctype(piece) | Frame::RootStart(piece) | Frame::RootEnd(piece)) =
        frame::<D>(unit, elements, source.environment)
    {
        regions.push(Span::new(piece.span.start, elements.end));
        elements.end = piece.span.start;
    }
    let tree = recover::<D>(unit, elements, source.options);
    tree.element_spans().chain(regions).collect()
}

struct Tokens<'a> {
    text: &'a str,
    found: Vec<Token>,
}

impl Tokens<'_> {
    fn push(&mut self, kind: TokenKind, span: Span) {
        self.found.push(Token { kind, span });
    }

    fn other(&mut self, kind: Kind, span: Span) {
        match kind {
            Kind::Comment => self.push(TokenKind::Comment, span),
            Kind::CData => self.push(TokenKind::String, span),
            _ => {}
        }
    }

    fn name<D: Dialect>(&mut self, span: Span, is_attribute: bool) {
        let name = &self.text[span.range()];
        if let Some(prefix) = declared_prefix(name).filter(|_| is_attribute) {
            self.push(
                TokenKind::Keyword,
                Span::new(span.start, span.start + "xmlns".len() as u32),
            );
            return self.push(
                TokenKind::Prefix,
                Span::new(span.end - prefix.len() as u32, span.end),
            );
        } else if name.starts_with("xml:") {
            return self.push(TokenKind::Keyword, span);
        }
        let colon = name.find(':').map(|colon| span.start + colon as u32);
        if let Some(colon) = colon {
            self.push(TokenKind::Prefix, Span::new(span.start, colon));
        }
        if D::is_keyword(name, is_attribute) {
            self.push(
                TokenKind::Keyword,
                Span::new(colon.map_or(span.start, |colon| colon + 1), span.end),
            );
        }
    }

    /// The value of the attribute, or the text of the element, named `holder`.
    fn value<D: Dialect>(&mut self, holder: &str, span: Span, between: Option<TokenKind>) {
        let value = self.text[span.range()].trim_start();
        let start = span.end - value.len() as u32;
        match D::prefix_in(holder, value) {
            Some(len) => self.push(TokenKind::Prefix, Span::new(start, start + len as u32)),
            None => self.entities(span, between),
        }
    }

    /// The entities in `span`, with tokens of the kind `between` around them.
    fn entities(&mut self, span: Span, between: Option<TokenKind>) {
        let text = &self.text[span.range()];
        let mut done = span.start;
        for (index, _) in text.match_indices('&') {
            if let Some((Reference::Entity(_), len)) = reference(&text[index..]) {
                let whole = Span::from(index..index + len).shifted(span.start);
                self.found
                    .extend(between.filter(|_| done < whole.start).map(|kind| Token {
                        kind,
                        span: Span::new(done, whole.start),
                    }));
                self.push(TokenKind::Entity, Span::new(whole.start + 1, whole.end - 1));
                done = whole.end;
            }
        }
        self.found
            .extend(between.filter(|_| done < span.end).map(|kind| Token {
                kind,
                span: Span::new(done, span.end),
            }));
    }

    fn doctype(&mut self, lexer: &mut Lexer<'_>, keyword: Piece) {
        self.push(TokenKind::Keyword, keyword.span);
        for entry in doctype::read(lexer, keyword).entries {
            match entry {
                Entry::Entity(entity) => {
                    self.push(TokenKind::Keyword, entity.keyword);
                    if !entity.is_parameter {
                        self.push(TokenKind::Entity, entity.name);
                    }
                    entity
                        .value
                        .into_iter()
                        .for_each(|value| self.entities(value, None));
                }
                Entry::Other(kind, span) => self.other(kind, span),
                Entry::Reference(_) => {}
            }
        }
    }
}
