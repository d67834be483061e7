//! The quick fix that adds a missing property, with a value to start from.

use rdf_lsp_model::vocab::{rdf, xsd};
use rdf_lsp_model::{Fix, Quad, Term, Terms, Triple};
use rdf_lsp_shapes::{Check, Shape, Violation};
use rdf_lsp_syntax::{Mention, NewValue, Statement};

use super::words::Words;

/// A statement longer than this is not searched for its end: each of its many findings would read all of it.
const LONGEST_UNIT: u32 = 16 << 10;

pub(super) fn add_missing(words: &Words<'_>, violation: &Violation, focus: Mention) -> Option<Fix> {
    let document = words.names.snapshot().document();
    let constraint = violation.constraint();
    let predicate = violation.shape.predicate()?;
    let value = match constraint.check {
        Check::HasValue => NewValue::Term(constraint.source.object),
        Check::MinCount(_) => placeholder(document.terms(), &violation.shape, &violation.counted),
        _ => return None,
    };
    if document.unit_at(focus.span.start).len() > LONGEST_UNIT {
        return None;
    }
    let mut statements: Vec<Statement> = document.statements_near(focus.span).collect();
    statements.retain(|statement| !statement.is_quoted && statement.subject.span == focus.span);
    let edit = document
        .add_value(&statements, predicate, value)
        .or_else(|| {
            let NewValue::Term(object) = value else {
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

fn placeholder(terms: &Terms, shape: &Shape, present: &[Term]) -> NewValue {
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
    let mut value = NewValue::Term(terms.string(""));
    for constraint in &shape.constraints {
        let argument = constraint.source.object;
        value = match &constraint.check {
            Check::In(members, _)
                if let Some(&member) = members.iter().find(|it| !present.contains(it)) =>
            {
                return NewValue::Term(member);
            }
            Check::Class => return NewValue::Node(Some(argument)),
            Check::Node => NewValue::Node(None),
            Check::NodeKind if argument != rdf_lsp_model::vocab::sh::LITERAL => {
                NewValue::Node(None)
            }
            Check::Datatype if argument == rdf::LANG_STRING => {
                return NewValue::Term(terms.tagged("", "en", None));
            }
            Check::Datatype if argument == xsd::BOOLEAN => {
                return NewValue::Term(terms.typed("false", argument));
            }
            Check::Datatype => {
                let sample = SAMPLES
                    .into_iter()
                    .find(|text| rdf_lsp_model::xsd::parse(text, argument).is_ok());
                return NewValue::Term(terms.typed(sample.unwrap_or_default(), argument));
            }
            _ => value,
        };
    }
    value
}
