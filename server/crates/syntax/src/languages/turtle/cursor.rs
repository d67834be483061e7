//! What can be typed at a place: the reader's position after the text before it.

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Span, Term};

use super::lexeme::{Bracket, Directive, Ending, Kind, Lexeme, Role, TokenError};
use super::lexer::{Lexer, comments_in};
use super::reader::{Expect, Reader, TermState};
use super::{proposals, with_scratch};
use crate::{Cursor, Document, Slot, Spelling, Syntax, TermSort};

/// Recovery may have cut an unfinished statement into this many units.
const MOST_PIECES: usize = 3;

pub(super) fn cursor(document: &Document, syntax: Syntax, offset: u32) -> Option<Cursor> {
    let statement = statement_at(document, offset);
    let text = document.slice(statement);
    let word = word_at(&text, offset - statement.start)?;
    let before = &text[..word.span.start as usize];
    let reader = Reader::unfinished(
        before,
        syntax,
        document.source(document.environment_at(statement.start)),
    );
    let position = reader.position;
    let lexemes = &reader.lexemes;
    let previous = lexemes
        .last()
        .copied()
        .unwrap_or(Lexeme::new(Kind::End, Span::default()));
    let is_on_new_line = before[previous.span.end as usize..].contains(['\n', '\r']);
    let is_outdented = before.ends_with(['\n', '\r']);

    let mut span = word.span;
    let slot = match (position.term_state, position.expect) {
        (TermState::AfterString, _) if word.kind == Kind::LanguageTag && !is_on_new_line => {
            span.start += 1;
            Slot::LanguageTag
        }
        (TermState::Datatype, _) => Slot::Sorted(TermSort::Datatype),
        (TermState::PathStep, _) => Slot::Predicate,
        (_, Expect::PrefixName(ending)) => prefix_name(&text[span.end as usize..], ending),
        (_, Expect::Value(_)) => match lexemes[..] {
            [
                ..,
                Lexeme {
                    kind: Kind::Directive(Directive::Prefix, _),
                    ..
                },
                name,
            ] if word.kind == Kind::Iri => {
                span = super::lower::inside_iri(word, &text);
                Slot::Namespace {
                    prefix: name.text(&text).trim_end_matches(':').into(),
                }
            }
            _ => Slot::Syntax,
        },
        _ if word.text(&text).starts_with('@') => Slot::Syntax,
        (_, Expect::Statement | Expect::QuotedSubject | Expect::Identifier | Expect::GraphName) => {
            Slot::Subject
        }
        (_, Expect::Object | Expect::QuotedObject | Expect::Item | Expect::ListedName) => {
            Slot::Object
        }
        // The sign that should come first has not been typed yet.
        (_, Expect::Separator | Expect::Dot) if is_outdented => Slot::Subject,
        (_, Expect::Separator) if is_on_new_line => Slot::Predicate,
        (TermState::Reifier, _) => Slot::Subject,
        (_, Expect::Separator) if syntax == Syntax::NQuads => Slot::Subject,
        (_, Expect::Separator | Expect::Dot | Expect::Of | Expect::QuotedEnd) => Slot::Syntax,
        (_, Expect::ListedComma | Expect::GraphBrace) => Slot::Syntax,
        _ => Slot::Predicate,
    };
    let is_bracketed = word.kind == Kind::Iri || !syntax.has_prefixes();
    let spelling = if is_bracketed {
        Spelling::Iri
    } else {
        Spelling::Prefixed
    };
    let mut cursor = Cursor::new(slot, span.shifted(statement.start), spelling);
    if matches!(
        cursor.slot,
        Slot::Predicate | Slot::Object | Slot::Sorted(_)
    ) {
        add_context(
            &mut cursor,
            document,
            syntax,
            (&text, statement.start),
            lexemes,
        );
    }
    if !is_bracketed {
        cursor.proposals = proposals::at(
            syntax,
            &cursor.slot,
            position,
            document.environment_at(offset),
        );
    }
    Some(cursor)
}

/// The unit that `offset` ends or lies in, with the unfinished ones before it.
fn statement_at(document: &Document, offset: u32) -> Span {
    let mut span = document
        .unit_at(offset.saturating_sub(1))
        .cover(document.unit_at(offset))
        .cover(Span::empty(offset));
    for _ in 1..MOST_PIECES {
        let Some(last) = span
            .start
            .checked_sub(1)
            .filter(|&last| document.is_damaged(last))
        else {
            break;
        };
        if document
            .slice(Span::new(last, span.start))
            .ends_with(['.', '{', '}'])
        {
            break;
        }
        span = span.cover(document.unit_at(last));
    }
    span
}

/// The lexeme that is being typed, or an empty one between lexemes. `None` where no term can be typed.
fn word_at(text: &str, offset: u32) -> Option<Lexeme> {
    let mut lexer = Lexer::new(text);
    let mut end = 0;
    loop {
        let lexeme = lexer.next();
        let span = lexeme.span;
        let is_word = match lexeme.kind {
            Kind::Iri => offset < span.end || lexeme.token_error != TokenError::None,
            Kind::String | Kind::Number | Kind::Junk => false,
            _ => lexeme
                .text(text)
                .starts_with(|first: char| first.is_alphabetic() || ":@_?".contains(first)),
        };
        if offset <= span.start {
            let is_in_comment =
                comments_in(text, Span::new(end, offset)).any(|comment| comment.end == offset);
            let word = if is_word && offset == span.start {
                lexeme
            } else {
                Lexeme::new(Kind::End, Span::empty(offset))
            };
            return (!is_in_comment).then_some(word);
        }
        if offset <= span.end && is_word {
            return Some(lexeme);
        }
        let is_open_string =
            lexeme.kind == Kind::String && lexeme.token_error == TokenError::Unclosed;
        let is_on_its_line = || !text[span.end as usize..offset as usize].contains(['\n', '\r']);
        if offset < span.end
            || offset == span.end && lexeme.kind.is_atom()
            || is_open_string && is_on_its_line()
        {
            return None;
        }
        end = span.end;
    }
}

/// `rest` follows the name. If the namespace is there already, only the name is completed.
fn prefix_name(rest: &str, ending: Ending) -> Slot {
    let rest = rest.trim_start_matches([' ', '\t']);
    match ending {
        _ if rest.starts_with('<') => Slot::Syntax,
        Ending::Dot if !rest.starts_with('.') => Slot::PrefixName {
            before: "",
            between: ": <",
            after: "> .",
        },
        _ => Slot::PrefixName {
            before: "",
            between: ": <",
            after: ">",
        },
    }
}

/// What the statement or bracket around the cursor has said so far.
#[derive(Clone, Default)]
struct Context {
    subject: Option<Lexeme>,
    verb: Option<Lexeme>,
    /// Objects with their verbs.
    pairs: Vec<(Lexeme, Lexeme)>,
}

/// `text` comes with its offset.
fn add_context(
    cursor: &mut Cursor,
    document: &Document,
    syntax: Syntax,
    text: (&str, u32),
    lexemes: &[Lexeme],
) {
    let mut context = Context::default();
    let mut outer = Vec::new();
    for &lexeme in lexemes {
        match lexeme.role {
            Role::Subject => {
                context = Context {
                    subject: Some(lexeme),
                    ..Context::default()
                }
            }
            Role::Verb => context.verb = Some(lexeme),
            Role::Object => context
                .pairs
                .extend(context.verb.map(|verb| (verb, lexeme))),
            _ => {}
        }
        let inner = match lexeme.kind {
            // The items of a list are ranked as the objects of its predicate.
            Kind::Open(Bracket::Round) => Context {
                subject: context.subject,
                verb: context.verb,
                pairs: Vec::new(),
            },
            Kind::Open(Bracket::Square) => Context {
                subject: Some(lexeme),
                ..Context::default()
            },
            Kind::Open(_) => Context::default(),
            Kind::Close(_) => {
                context = outer.pop().unwrap_or_default();
                continue;
            }
            _ => continue,
        };
        outer.push(std::mem::replace(&mut context, inner));
    }
    let source = document.source(document.environment_at(cursor.span.start));
    with_scratch(text.0, syntax, source, |lowering| {
        let mut resolve = |lexeme: Lexeme| -> Option<Term> {
            match lexeme.kind {
                Kind::Open(_) => document
                    .mention_at(text.1 + lexeme.span.start)
                    .map(|it| it.term)
                    .filter(|it| it.is_blank()),
                kind => (!kind.is_literal())
                    .then(|| lowering.resolve(lexeme))
                    .flatten(),
            }
        };
        cursor.subject = context.subject.and_then(&mut resolve);
        cursor.predicate = context
            .verb
            .filter(|_| cursor.slot != Slot::Predicate)
            .and_then(&mut resolve);
        for (verb, object) in context.pairs {
            if object.kind.is_name() && resolve(verb) == Some(rdf::TYPE) {
                cursor.subject_types.extend(resolve(object));
            }
        }
    });
}
