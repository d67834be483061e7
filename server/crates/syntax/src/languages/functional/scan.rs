//! Cuts text into units. Axioms never nest, so the name of one starts a unit however many brackets are open.

use rdf_lsp_model::Span;

use super::frame::{self, Role};
use super::lexer::{Kind, Lexeme, Lexer, is_top_level, lexemes};
use super::{Phase, State};
use crate::Environment;
use crate::language::{Source, Unit};

pub(super) fn scan(text: &str, source: Source<'_>) -> Unit {
    let mut lexer = Lexer::new(text);
    let Some(first) = lexer.next_code() else {
        return Unit {
            len: text.len(),
            looked_at: text.len() + 1,
            is_well_formed: false,
            environment: None,
        };
    };
    let phase = source.environment.functional().phase;
    let role = frame::role(first, text, phase);
    let (len, is_whole) = if role == Role::Closing {
        (first.span.end, false)
    } else {
        end_of_unit(text, first, role, &mut lexer)
    };
    let environment = environment_after(text, len, role, source);
    Unit {
        len: len as usize,
        looked_at: lexer.looked_at,
        is_well_formed: is_whole && role == Role::Child && phase == Phase::Inside,
        environment,
    }
}

/// Where the unit ends, and whether its brackets match and its tokens are whole.
fn end_of_unit(text: &str, first: Lexeme, role: Role, lexer: &mut Lexer<'_>) -> (u32, bool) {
    let mut last = first;
    let mut depth = i64::from(first.kind == Kind::Open);
    let mut has_broken_token = first.kind != Kind::Word;
    // Words without brackets are usually a string that lacks a quote, whose brackets and lines mean nothing.
    let mut has_prose = false;
    let mut has_own_argument = false;
    let mut upcoming = lexer.next_code();
    while let Some(next) = upcoming {
        upcoming = lexer.next_code();
        let is_call = next.kind == Kind::Word && upcoming.is_some_and(|it| it.kind == Kind::Open);
        let is_annotation = is_call && next.text(text) == "Annotation";
        let is_outdented = next
            .indent
            .is_some_and(|indent| indent <= first.indent.unwrap_or(0));
        let is_closed = depth <= 0 && !has_prose;
        let starts_unit = match next.kind {
            _ if is_call && is_top_level(next.text(text)) => true,
            Kind::Close if upcoming.is_none() => {
                role == Role::Opening || depth <= 0 || is_outdented
            }
            Kind::Close => is_closed && next.indent == Some(0),
            Kind::Open => false,
            Kind::Conflict => is_closed || role == Role::Opening,
            _ if role == Role::Opening => {
                next.indent.is_some() && frame::looks_like_call(next, text) || is_annotation
            }
            _ if is_annotation => depth <= 0 || has_own_argument && is_outdented,
            _ => {
                is_closed && is_outdented
                    || role == Role::Prefix && next.indent.is_some() && is_call
            }
        };
        if starts_unit {
            break;
        }
        match next.kind {
            Kind::Open => depth += 1,
            Kind::Close => depth -= 1,
            Kind::Word => has_prose |= !is_call && role == Role::Child,
            _ => has_own_argument |= depth == 1,
        }
        has_broken_token |= matches!(
            next.kind,
            Kind::UnclosedIri | Kind::UnclosedString | Kind::Conflict
        );
        last = next;
    }
    let is_whole = depth == 0 && last.kind == Kind::Close && !has_prose && !has_broken_token;
    (last.span.end, is_whole)
}

fn environment_after(text: &str, len: u32, role: Role, source: Source<'_>) -> Option<Environment> {
    let old = source.environment;
    let unit = || lexemes(text, Span::new(0, len));
    let state = match (role, old.functional().phase) {
        (Role::Prefix, _) => {
            let prefix = frame::prefix(text, &unit(), old)?;
            let mut environment = old.clone();
            environment.set_prefix(&prefix.name, &prefix.value);
            return Some(environment);
        }
        (Role::Opening, _) => State {
            phase: Phase::Inside,
            ontology: frame::ontology_iri(text, &unit(), source),
        },
        (Role::Closing, Phase::Inside) => State {
            phase: Phase::After,
            ..*old.functional()
        },
        (Role::Child, Phase::Before | Phase::After) => State {
            phase: Phase::Astray,
            ..*old.functional()
        },
        _ => return None,
    };
    let mut environment = old.clone();
    *environment.functional_mut() = state;
    Some(environment)
}
