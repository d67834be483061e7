//! Whether each constructor has the number and kinds of arguments that it takes.

use rdf_lsp_model::{Code, Finding, Span, TermKind};
use rdf_lsp_owl::{Constructor, Sort};

use super::{Argument, Call};
use crate::builder::BlockBuilder;

/// The first mistake in a child of the ontology, or else whether it is free of [`Argument::Broken`].
pub(crate) fn check(call: &Call, out: &BlockBuilder<'_>) -> Result<bool, Box<Finding>> {
    if !matches!(call.constructor.sort(), Sort::Axiom | Sort::Annotation) {
        let hint = match call.constructor.sort() {
            Sort::Entity => "; to declare the name, put it in `Declaration`",
            _ => "; it can only stand inside one",
        };
        return Err(error(
            call.name,
            format!("{} is not an axiom{hint}", quoted(call.constructor)),
        ));
    }
    check_arguments(call, out)
}

/// The constructor that a misspelt `name` most likely means, among those that pass `fits`.
pub(crate) fn nearest_constructor(
    name: &str,
    fits: impl Fn(Constructor) -> bool,
) -> Option<Constructor> {
    const LONGEST_NAME: usize = 40;
    if name.len() > LONGEST_NAME {
        return None;
    }
    let name = name.to_ascii_lowercase();
    let candidates = Constructor::ALL
        .iter()
        .copied()
        .filter(|it| !it.name().is_empty() && fits(*it));
    let scored = candidates.map(|it| {
        (
            strsim::osa_distance(&name, &it.name().to_ascii_lowercase()),
            it,
        )
    });
    scored
        .min()
        .filter(|(distance, _)| *distance <= 1 + name.len() / 5)
        .map(|(_, constructor)| constructor)
}

fn check_arguments(call: &Call, out: &BlockBuilder<'_>) -> Result<bool, Box<Finding>> {
    let constructor = call.constructor;
    let (annotations, arguments) = call.parts();
    let is_broken = |argument: &Argument| matches!(argument, Argument::Broken(_));
    // What is broken may have been an annotation, or two arguments, so the places of the others are unknown.
    let mut is_whole = !arguments.iter().any(is_broken);
    if is_whole {
        check_places(call, arguments, out).map_err(|(span, fault)| {
            let form = if constructor.name().is_empty() {
                Constructor::HasKey
            } else {
                constructor
            }
            .form();
            error(span, format!("{fault}; the form is `{form}`"))
        })?;
    }
    for argument in annotations.iter().chain(arguments) {
        if let Argument::Call(inner) = argument {
            is_whole &= check_arguments(inner, out)?;
        }
    }
    Ok(is_whole)
}

fn check_places(
    call: &Call,
    arguments: &[Argument],
    out: &BlockBuilder<'_>,
) -> Result<(), (Span, String)> {
    let constructor = call.constructor;
    let total = match constructor {
        Constructor::DatatypeRestriction => arguments.len().max(3) | 1,
        _ => arguments.len().max(constructor.least_arguments()),
    };
    for index in 0..total {
        let sort = constructor.sort_at(index, total);
        let fault = match (arguments.get(index), sort) {
            (Some(argument), Some(sort)) if fits(argument, sort, out) => continue,
            (Some(Argument::Call(inner)), _)
                if inner.constructor == Constructor::Annotation
                    && constructor.takes_annotations() =>
            {
                (
                    inner.name,
                    "annotations come before the other arguments".into(),
                )
            }
            (Some(argument), Some(sort)) => {
                let expected = sort.description();
                let found = described(argument, out);
                (
                    head(argument, out),
                    format!("expected {expected}, found {found}"),
                )
            }
            (Some(argument), None) => (
                head(argument, out),
                format!("too many arguments for {}", quoted(constructor)),
            ),
            (None, sort) => {
                let missing = sort.map_or("an argument", Sort::description);
                (
                    call.name,
                    format!("{} lacks {missing}", quoted(constructor)),
                )
            }
        };
        return Err(fault);
    }
    Ok(())
}

fn fits(argument: &Argument, sort: Sort, out: &BlockBuilder<'_>) -> bool {
    match argument {
        Argument::Call(call) => sort.includes(call.constructor.sort()),
        Argument::Term(node) => match out.get(*node).term.kind() {
            TermKind::Iri => sort.of_iri().is_some(),
            TermKind::Blank => sort.includes(Sort::AnonymousIndividual),
            _ => sort.includes(Sort::Literal),
        },
        Argument::Entity { kind, .. } => {
            sort == Sort::Entity || sort.of_iri() == kind.sort_at(0, 1)
        }
        Argument::Number(_) => sort == Sort::Cardinality,
        Argument::Broken(_) => true,
    }
}

fn described(argument: &Argument, out: &BlockBuilder<'_>) -> String {
    match argument {
        Argument::Call(Call { constructor, .. })
        | Argument::Entity {
            kind: constructor, ..
        } => quoted(*constructor),
        Argument::Term(node) if out.get(*node).term.is_iri() => "a name".into(),
        Argument::Term(node) if out.get(*node).term.is_blank() => {
            Sort::AnonymousIndividual.description().into()
        }
        Argument::Term(_) => Sort::Literal.description().into(),
        Argument::Number(_) | Argument::Broken(_) => "a number".into(),
    }
}

/// What to underline of an argument, which may fill many lines.
fn head(argument: &Argument, out: &BlockBuilder<'_>) -> Span {
    match argument {
        Argument::Call(Call { name, .. }) | Argument::Entity { name, .. } => *name,
        _ => argument.span(out),
    }
}

fn quoted(constructor: Constructor) -> String {
    match constructor.name() {
        "" => "a list in brackets".into(),
        name => format!("`{name}`"),
    }
}

fn error(span: Span, message: String) -> Box<Finding> {
    Box::new(Finding::new(Code::SyntaxError, span, message))
}
