//! What surrounds the axioms: prefix declarations, and the opening and closing of the ontology.

use rdf_lsp_model::{Finding, Fix, Span, Term, TextEdit};
use rdf_lsp_owl::{Constructor, Sort};

use super::lexer::{Kind, Lexeme, Lexer, lexemes};
use super::{Phase, error, names, recover};
use crate::builder::BlockBuilder;
use crate::language::Source;
use crate::mapping;
use crate::names::{is_prefix, quote};
use crate::{Declaration, DeclarationKind, Document, Environment};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// `prefixDeclaration := 'Prefix' '(' prefixName '=' fullIRI ')'`
    Prefix,
    /// The start of `Ontology := 'Ontology' '(' [ ontologyIRI [ versionIRI ] ] … ')'`
    Opening,
    /// One of its `directlyImportsDocuments`, `ontologyAnnotations` or `axioms`; inside it, anything else too.
    Child,
    /// Its `')'`.
    Closing,
    /// Something unknown outside the ontology.
    Stray,
}

const PREFIX_FORM: &str = "the form is `Prefix(name:=<IRI>)`";

/// What a unit is meant to be, by its first token, which may be misspelt.
pub(super) fn role(first: Lexeme, text: &str, phase: Phase) -> Role {
    let word = first.text(text);
    let resembles = |keyword: &str| {
        let letters = &word[..word.floor_char_boundary(keyword.len() + 1)];
        strsim::osa_distance(&letters.to_ascii_lowercase(), keyword) <= 2
    };
    match (first.kind, word, phase) {
        (Kind::Close, ..) => Role::Closing,
        (_, "Prefix", _) => Role::Prefix,
        (_, "Ontology", _) => Role::Opening,
        (_, _, Phase::Inside | Phase::Astray) => Role::Child,
        (_, _, Phase::Before) if resembles("prefix") => Role::Prefix,
        (_, _, Phase::Before) if resembles("ontology") => Role::Opening,
        _ if Constructor::from_name(word)
            .is_some_and(|it| matches!(it.sort(), Sort::Axiom | Sort::Annotation)) =>
        {
            Role::Child
        }
        _ => Role::Stray,
    }
}

/// Whether the token is a constructor's name, or one that has lost its bracket and run into its first argument.
pub(super) fn looks_like_call(lexeme: Lexeme, text: &str) -> bool {
    lexeme.kind == Kind::Word
        || lexeme.kind == Kind::Name && recover::leading_constructor(lexeme.text(text)).is_some()
}

/// What a prefix declaration declares, however it is damaged: one mistake must not undeclare a prefix everywhere.
pub(super) fn prefix(
    text: &str,
    unit: &[Lexeme],
    environment: &Environment,
) -> Option<Declaration> {
    let span = unit.first()?.span.cover(unit.last()?.span);
    let iri = unit
        .iter()
        .position(|it| matches!(it.kind, Kind::Iri | Kind::UnclosedIri));
    let sign = unit.iter().position(|it| it.kind == Kind::Equals).or(iri)?;
    let mut name_span = unit[..sign]
        .iter()
        .rfind(|it| matches!(it.kind, Kind::Name | Kind::Word))?
        .span;
    if name_span == unit[0].span {
        name_span.start = name_span.end.min(name_span.start + "Prefix".len() as u32);
    }
    let written = text.get(name_span.range())?;
    let name = written.split(':').next().unwrap_or_default();
    let value_span = match iri.map(|index| unit[index]) {
        Some(iri) => Span::new(
            iri.span.start + 1,
            iri.span.end - u32::from(iri.kind == Kind::Iri),
        ),
        None => unit.get(sign + 1).filter(|it| it.kind == Kind::Name)?.span,
    };
    let value = &text[value_span.range()];
    Some(Declaration {
        kind: DeclarationKind::Prefix,
        name: name.into(),
        value: names::resolve(value, environment)
            .map_or_else(|_| value.trim_end_matches('>').into(), Into::into),
        span,
        name_span: Span::new(name_span.start, name_span.start + name.len() as u32),
        value_span,
        scope: None,
    })
}

pub(super) fn ontology_iri(text: &str, unit: &[Lexeme], source: Source<'_>) -> Option<Term> {
    let name = unit[1..]
        .iter()
        .find(|it| matches!(it.kind, Kind::Iri | Kind::Name))?;
    names::peek(name.text(text), source)
}

/// Lowers a unit from its tokens.
pub(super) fn lower_unit(text: &str, unit: Span, out: &mut BlockBuilder<'_>) {
    let unit = lexemes(text, unit);
    let phase = out.environment.functional().phase;
    let Some(&first) = unit.first() else { return };
    match role(first, text, phase) {
        Role::Prefix => lower_prefix(text, &unit, out),
        Role::Opening => lower_opening(text, &unit, out),
        role => {
            match misplaced(first, text, role, phase) {
                Some(finding) if role == Role::Stray => out.report_once("stray", finding),
                Some(finding) => out.report(finding),
                None => {}
            }
            if role == Role::Child {
                recover::lower_child(text, &unit, out);
            }
        }
    }
}

fn lower_prefix(text: &str, unit: &[Lexeme], out: &mut BlockBuilder<'_>) {
    if let Some(declaration) = prefix(text, unit, out.environment) {
        out.declare(declaration);
    }
    let mistake = prefix_mistake(text, unit, out.environment).or_else(|| {
        let is_late = out.environment.functional().phase != Phase::Before;
        is_late.then(|| error(unit[0].span, "prefixes are declared before `Ontology(`"))
    });
    mistake.into_iter().for_each(|finding| out.report(finding));
}

fn lower_opening(text: &str, unit: &[Lexeme], out: &mut BlockBuilder<'_>) {
    let keyword = unit[0].span;
    let is_name = |lexeme: &&Lexeme| matches!(lexeme.kind, Kind::Iri | Kind::Name);
    let mut mistake = opening_mistake(text, unit, out.environment.functional().phase);
    let mut iris = Vec::new();
    for name in unit[1..].iter().filter(is_name).take(2) {
        let read = names::name(text, name.span, mistake.is_none(), out);
        iris.push(read.unwrap_or_else(|finding| {
            mistake.get_or_insert(*finding);
            None
        }));
    }
    mapping::lower_header(
        keyword,
        iris.first().copied().flatten(),
        iris.get(1).copied().flatten(),
        out,
    );
    out.declare(Declaration {
        kind: DeclarationKind::Opening,
        name: "Ontology".into(),
        value: String::new(),
        span: keyword.cover(unit[unit.len() - 1].span),
        name_span: keyword,
        value_span: Span::empty(keyword.end),
        scope: None,
    });
    mistake.into_iter().for_each(|finding| out.report(finding));
}

/// The error of a unit that stands where only prefixes or nothing may.
fn misplaced(first: Lexeme, text: &str, role: Role, phase: Phase) -> Option<Finding> {
    let message = match (role, phase) {
        (_, Phase::Inside | Phase::Astray) => return None,
        (Role::Closing, _) => "this `)` closes nothing".into(),
        (_, Phase::After) => "this stands after the `)` that closes the ontology".into(),
        (Role::Child, _) => "missing `Ontology(` before the first axiom".into(),
        _ => format!(
            "expected `Prefix(` or `Ontology(`, found {}",
            quote(first.text(text))
        ),
    };
    Some(error(first.span, message))
}

/// The error of a file that ends before its ontology does.
pub(super) fn finish(document: &Document) -> Option<Finding> {
    let environment = document.last_environment();
    let (missing, message) = match environment.functional().phase {
        Phase::Inside => (")", "missing `)` at the end of the ontology"),
        Phase::Before if environment.prefixes().next().is_some() => {
            ("Ontology()", "missing `Ontology(…)` after the prefixes")
        }
        _ => return None,
    };
    let last_token = |unit: Span| {
        let last = Lexer::new(&document.slice(unit))
            .filter(|it| it.kind != Kind::Comment)
            .last()?;
        Some(last.span.shifted(unit.start))
    };
    let unit = document.unit_at(document.len());
    let last =
        last_token(unit).or_else(|| last_token(document.unit_at(unit.start.checked_sub(1)?)))?;
    // A statement that is cut off has an error of its own.
    if document.is_damaged(last.start) {
        return None;
    }
    let line_end = document.line_end();
    let is_on_new_line = document
        .line_span(document.line_of(document.len()))
        .is_empty();
    let text = [
        if is_on_new_line { "" } else { line_end },
        missing,
        line_end,
    ]
    .concat();
    let fix = Fix::safe(
        format!("Add `{missing}`"),
        [TextEdit::insert(document.len(), text)],
    );
    Some(error(last, message).with_fix(fix))
}

fn keyword_mistake(text: &str, unit: &[Lexeme], keyword: &str) -> Option<Finding> {
    let first = unit[0].span;
    let word = unit[0].text(text);
    let has_bracket = unit.get(1).is_some_and(|it| it.kind == Kind::Open);
    match word.strip_prefix(keyword) {
        Some("") if has_bracket => None,
        Some(_) if !has_bracket => Some(recover::missing_open(first.start, keyword)),
        _ => Some(recover::misspelt(first, word, Some(keyword))),
    }
}

fn prefix_mistake(text: &str, unit: &[Lexeme], environment: &Environment) -> Option<Finding> {
    const PARTS: [(Kind, &str); 4] = [
        (Kind::Name, "a prefix with its colon"),
        (Kind::Equals, "`=`"),
        (Kind::Iri, "an IRI in `<` and `>`"),
        (Kind::Close, "`)`"),
    ];
    if let Some(finding) = keyword_mistake(text, unit, "Prefix") {
        return Some(finding);
    }
    for (index, (kind, what)) in PARTS.into_iter().enumerate() {
        let before = unit[index + 1].span;
        let found = unit.get(index + 2);
        let fits = |it: &Lexeme| {
            it.kind == kind && (index > 0 || it.text(text).strip_suffix(':').is_some_and(is_prefix))
        };
        let sign = match (kind, found) {
            (_, Some(found)) if fits(found) => continue,
            (_, Some(found)) if found.kind == Kind::UnclosedIri => {
                return Some(recover::unclosed_iri(*found));
            }
            (
                Kind::Equals,
                Some(Lexeme {
                    kind: Kind::Iri, ..
                }),
            ) => "=",
            (Kind::Close, None) => ")",
            _ => {
                return Some(error(
                    found.map_or(before, |it| it.span),
                    format!("expected {what}; {PREFIX_FORM}"),
                ));
            }
        };
        let fix = Fix::safe(
            format!("Add `{sign}`"),
            [TextEdit::insert(before.end, sign)],
        );
        return Some(
            error(before, format!("missing {what} after this; {PREFIX_FORM}")).with_fix(fix),
        );
    }
    let iri = unit[4].span;
    (names::full_iri(text, iri, environment)
        .err()
        .map(|finding| *finding))
    .or_else(|| unit.get(6).map(|extra| recover::unexpected(*extra, text)))
}

fn opening_mistake(text: &str, unit: &[Lexeme], phase: Phase) -> Option<Finding> {
    keyword_mistake(text, unit, "Ontology").or_else(|| {
        if matches!(phase, Phase::Inside | Phase::After) {
            return Some(error(
                unit[0].span,
                "a file holds one ontology, and this is a second",
            ));
        }
        let is_iri = |it: &Lexeme| {
            it.kind == Kind::Iri || it.kind == Kind::Name && !it.text(text).starts_with("_:")
        };
        let (_, extra) = unit
            .iter()
            .enumerate()
            .skip(2)
            .find(|(index, lexeme)| *index > 3 || !is_iri(lexeme))?;
        Some(match extra.kind {
            Kind::UnclosedIri => recover::unclosed_iri(*extra),
            _ => {
                let found = quote(extra.text(text));
                error(
                    extra.span,
                    format!(
                        "unexpected {found}; the form is `Ontology([IRI [version-IRI]] axiom…)`"
                    ),
                )
            }
        })
    })
}
