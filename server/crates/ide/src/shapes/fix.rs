//! The quick fix that adds a missing property, with a value to start from.

use rdf_lsp_model::vocab::{rdf, xsd};
use rdf_lsp_model::{Fix, Quad, Span, Term, Terms, TextEdit, Triple, write_quoted};
use rdf_lsp_shapes::{Check, Shape, Violation};
use rdf_lsp_syntax::{Document, Mention, Spelling, Statement, Syntax};

use super::words::Words;

/// A statement longer than this is not searched for its end: each of its many findings would read all of it.
const LONGEST_UNIT: u32 = 16 << 10;

enum Value {
    Term(Term),
    /// A new node, of this class.
    Node(Option<Term>),
}

pub(super) fn add_missing(words: &Words<'_>, violation: &Violation, focus: Mention) -> Option<Fix> {
    let (document, constraint) = (words.names.snapshot().document(), violation.constraint());
    let predicate = violation.shape.predicate()?;
    let value = match constraint.check {
        Check::HasValue => Value::Term(constraint.source.object),
        Check::MinCount(_) => placeholder(document.terms(), &violation.shape, &violation.counted),
        _ => return None,
    };
    (document.unit_at(focus.span.start).len() <= LONGEST_UNIT).then_some(())?;
    let mut statements: Vec<Statement> = document.statements_near(focus.span).collect();
    statements.retain(|statement| !statement.is_quoted && statement.subject.span == focus.span);
    let edit = continuation(document, &statements, predicate, &value).or_else(|| {
        let Value::Term(object) = value else {
            return None;
        };
        let graph = statements.first().and_then(|statement| statement.graph);
        document.add_statement(
            Quad {
                triple: Triple::new(focus.term, predicate, object),
                graph,
            },
            focus.span.start,
        )
    })?;
    Some(Fix::suggested(
        format!("Add {}", words.names.code(predicate)),
        [edit],
    ))
}

fn placeholder(terms: &Terms, shape: &Shape, present: &[Term]) -> Value {
    const SAMPLES: [&str; 9] = [
        "",
        "0",
        "1",
        "-1",
        "1970-01-01",
        "1970-01-01T00:00:00Z",
        "00:00:00",
        "1970",
        "PT0S",
    ];
    let mut value = Value::Term(terms.string(""));
    for constraint in &shape.constraints {
        let argument = constraint.source.object;
        value = match &constraint.check {
            Check::In(members, _)
                if let Some(&member) = members.iter().find(|it| !present.contains(it)) =>
            {
                return Value::Term(member);
            }
            Check::Class => return Value::Node(Some(argument)),
            Check::Node => Value::Node(None),
            Check::NodeKind if argument != rdf_lsp_model::vocab::sh::LITERAL => Value::Node(None),
            Check::Datatype if argument == rdf::LANG_STRING => {
                return Value::Term(terms.tagged("", "en", None));
            }
            Check::Datatype if argument == xsd::BOOLEAN => {
                return Value::Term(terms.typed("false", argument));
            }
            Check::Datatype => {
                let sample = SAMPLES
                    .into_iter()
                    .find(|text| rdf_lsp_model::xsd::parse(text, argument).is_ok());
                return Value::Term(terms.typed(sample.unwrap_or_default(), argument));
            }
            _ => value,
        };
    }
    value
}

/// In Turtle, one more predicate after the last plain value of the node's own statement.
fn continuation(
    document: &Document,
    statements: &[Statement],
    predicate: Term,
    value: &Value,
) -> Option<TextEdit> {
    let syntax = document
        .syntax()
        .filter(|syntax| [Syntax::Turtle, Syntax::TriG, Syntax::N3].contains(syntax))?;
    let is_at_an_end = |it: &&Statement| {
        let after = document.slice(Span::new(
            it.object.span.end,
            it.object.span.end.saturating_add(64),
        ));
        it.object.spelling != Spelling::Implicit
            && it.predicate.span.end <= it.object.span.start
            && after.trim_start().starts_with([';', '.', ']', '}'])
    };
    let last = statements
        .iter()
        .filter(is_at_an_end)
        .max_by_key(|statement| statement.object.span)?;
    let (terms, at) = (document.terms(), last.object.span.end);
    let name = |term| {
        let (iri, environment) = (terms.as_iri(term)?, document.environment_at(at));
        syntax
            .spell(iri, Spelling::Prefixed, environment)
            .or_else(|| syntax.spell(iri, Spelling::Iri, environment))
    };
    let object = match *value {
        Value::Node(None) => "[]".into(),
        Value::Node(Some(class)) => format!("[ a {} ]", name(class)?),
        Value::Term(term) => name(term).or_else(|| {
            let (literal, mut text) = (terms.as_literal(term)?, String::new());
            write_quoted(literal.lexical, &mut text);
            Some(
                match (literal.language, literal.datatype, literal.lexical) {
                    (Some(_), _, _) => terms.show(term),
                    (_, xsd::STRING, _) => text,
                    (_, xsd::BOOLEAN, "true" | "false") => literal.lexical.into(),
                    (_, xsd::INTEGER, digits) if digits.parse::<i64>().is_ok() => digits.into(),
                    _ => format!("{text}^^{}", name(literal.datatype)?),
                },
            )
        })?,
    };
    let line = document.line_span(document.line_of(last.predicate.span.start));
    let before = document.slice(Span::new(line.start, last.predicate.span.start));
    let indent = &before[..before.len() - before.trim_start().len()];
    let gap = match before.trim_start() {
        "" => format!("{}{indent}", document.line_end()),
        text if text.contains('[') => " ".into(),
        _ if indent.is_empty() => format!("{}    ", document.line_end()),
        _ => format!("{}{indent}", document.line_end()),
    };
    Some(TextEdit::replace(
        Span::empty(at),
        format!(" ;{gap}{} {object}", name(predicate)?),
    ))
}
