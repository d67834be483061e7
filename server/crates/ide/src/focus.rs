//! What the cursor is on.

use rdf_lsp_model::{Span, Term, TermData};
use rdf_lsp_syntax::{DeclarationKind, Document, Mention, Spelling, TokenKind};

pub(crate) enum Focus {
    Term(Mention),
    Name(DeclaredName),
}

/// A prefix or an XML entity, where it is used or declared.
pub(crate) struct DeclaredName {
    pub kind: DeclarationKind,
    pub name: String,
    pub span: Span,
}

impl Focus {
    /// In `ex:name`, the prefix up to its colon and the term from there on.
    pub fn at(document: &Document, offset: u32) -> Option<Focus> {
        let mention = written_at(document, offset);
        let name = DeclaredName::at(document, offset)
            .filter(|name| mention.is_none() || offset < name.span.end);
        name.map(Focus::Name).or(mention.map(Focus::Term))
    }
}

impl DeclaredName {
    pub fn at(document: &Document, offset: u32) -> Option<Self> {
        document
            .tokens(Span::empty(offset))
            .into_iter()
            .find_map(|token| {
                let kind = declaration_kind(token.kind)?;
                Some(Self {
                    kind,
                    name: document.slice(token.span).into(),
                    span: token.span,
                })
            })
    }

    /// Every place in the file where the name is used or declared.
    pub fn occurrences(&self, document: &Document, within: Span) -> Vec<Span> {
        let tokens = document
            .tokens(within)
            .into_iter()
            .filter(|it| declaration_kind(it.kind) == Some(self.kind));
        tokens
            .map(|token| token.span)
            .filter(|&span| document.slice(span) == self.name)
            .collect()
    }
}

/// The mention at `offset`, if text there names its term.
pub(crate) fn written_at(document: &Document, offset: u32) -> Option<Mention> {
    document.mention_at(offset).filter(is_written)
}

pub(crate) fn is_written(mention: &Mention) -> bool {
    mention.spelling != Spelling::Implicit && !mention.span.is_empty()
}

/// The places that name `term`, each once and in order. A variable's are those in the statement at `offset`.
pub(crate) fn occurrences(document: &Document, term: Term, offset: u32) -> Vec<Mention> {
    let mut mentions: Vec<Mention> = match document.terms().get(term) {
        TermData::Variable(_) => document
            .mentions_in(document.unit_at(offset))
            .filter(|it| it.term == term)
            .collect(),
        _ => document.mentions_of(term).collect(),
    };
    mentions.retain(is_written);
    mentions.sort_by_key(|mention| (mention.span, !mention.is(rdf_lsp_syntax::Role::Subject)));
    mentions.dedup_by_key(|mention| mention.span);
    mentions
}

fn declaration_kind(token: TokenKind) -> Option<DeclarationKind> {
    match token {
        TokenKind::Prefix => Some(DeclarationKind::Prefix),
        TokenKind::Entity => Some(DeclarationKind::Entity),
        _ => None,
    }
}
