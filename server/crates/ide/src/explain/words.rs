//! Statements and claims as a reader would say them.

use rdf_lsp_model::Triple;
use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_reason::{Claim, Expression};

use crate::Names;
use crate::markdown::shorten;

const LONGEST_EXPRESSION: usize = 240;

/// A claim that an individual, or every member of a class, is in a class.
pub(crate) struct Membership {
    pub holder: String,
    pub is_individual: bool,
    pub class: String,
    pub is_impossible: bool,
}

impl Membership {
    pub fn of(names: &Names<'_>, claim: &Claim) -> Option<Self> {
        let (holder, is_individual, class) = match claim {
            &Claim::Triple(Triple {
                subject,
                predicate: predicate @ (rdf::TYPE | rdfs::SUB_CLASS_OF),
                object,
            }) => (
                names.term(subject),
                predicate == rdf::TYPE,
                &Expression::Term(object),
            ),
            Claim::Member(individual, class) => (names.term(*individual), true, class),
            Claim::Subclass(narrow, wide) => (expression(names, narrow), false, wide),
            Claim::Triple(_) => return None,
        };
        let is_impossible = *class == Expression::Term(owl::NOTHING);
        Some(Self {
            holder,
            is_individual,
            class: expression(names, class),
            is_impossible,
        })
    }
}

/// An asserted triple, with the expressions that it stands for. Names are in backticks.
pub(crate) fn statement(names: &Names<'_>, triple: Triple) -> String {
    let Triple {
        subject,
        predicate,
        object,
    } = triple;
    let definition = || {
        rdf_lsp_owl::definition_words(names.meaning.graph(), names.terms(), subject, &|term| {
            names.term(term)
        })
    };
    match predicate {
        rdfs::DOMAIN => format!(
            "the domain of `{}` is `{}`",
            names.term(subject),
            names.term(object)
        ),
        rdfs::RANGE => format!(
            "the range of `{}` is `{}`",
            names.term(subject),
            names.term(object)
        ),
        owl::MEMBERS | owl::DISTINCT_MEMBERS | owl::SOURCE_INDIVIDUAL if subject.is_blank() => {
            format!(
                "`{}`",
                rdf_lsp_owl::words(names.meaning.graph(), names.terms(), subject, &|term| names
                    .term(term))
            )
        }
        owl::INTERSECTION_OF
        | owl::UNION_OF
        | owl::ONE_OF
        | owl::SOME_VALUES_FROM
        | owl::ALL_VALUES_FROM
            if subject.is_iri() =>
        {
            format!(
                "`{}` is defined as `{}`",
                names.term(subject),
                definition().unwrap_or_default()
            )
        }
        _ => format!("`{}`", names.triple(triple)),
    }
}

pub(super) fn claim(names: &Names<'_>, claim: &Claim, is_stated: bool) -> String {
    match (claim, Membership::of(names, claim).filter(|_| !is_stated)) {
        (
            _,
            Some(Membership {
                holder,
                is_individual,
                is_impossible: true,
                ..
            }),
        ) => {
            format!(
                "`{holder}` {}",
                if is_individual {
                    "cannot exist"
                } else {
                    "can have no members"
                }
            )
        }
        (
            _,
            Some(Membership {
                holder,
                is_individual: true,
                class,
                ..
            }),
        ) => format!("`{holder}` is a `{class}`"),
        (_, Some(Membership { holder, class, .. })) => format!("every `{holder}` is a `{class}`"),
        (Claim::Triple(triple), None) => statement(names, *triple),
        (_, None) => String::new(),
    }
}

fn expression(names: &Names<'_>, expression: &Expression) -> String {
    shorten(&phrase(names, expression), LONGEST_EXPRESSION)
}

fn phrase(names: &Names<'_>, expression: &Expression) -> String {
    // The reasoner's order differs between runs. Names come first, as authors write them.
    let joined = |parts: &[Expression], word: &str| {
        let mut parts: Vec<String> = parts.iter().map(|part| operand(names, part)).collect();
        parts.sort_by(|a, b| (a.starts_with('('), a).cmp(&(b.starts_with('('), b)));
        parts.dedup();
        parts.join(word)
    };
    match expression {
        Expression::Term(term) => names.term(*term),
        Expression::Value(term) => format!("{{{}}}", names.term(*term)),
        Expression::And(parts) if parts.len() == 1 => phrase(names, &parts[0]),
        Expression::And(parts) => joined(parts, " and "),
        Expression::Or(parts) => joined(parts, " or "),
        Expression::Not(inner) => format!("not {}", operand(names, inner)),
        Expression::Restriction {
            property,
            is_inverse,
            keyword,
            filler,
        } => {
            // The steps of a long chain so far have no name.
            let name = if property.is_blank() {
                "…".into()
            } else {
                names.term(*property)
            };
            let property = if *is_inverse {
                format!("inverse({name})")
            } else {
                name
            };
            match filler.as_deref() {
                Some(Expression::Value(value)) if keyword == "some" => {
                    format!("{property} value {}", names.term(*value))
                }
                Some(filler) => format!("{property} {keyword} {}", operand(names, filler)),
                None => format!("{property} {keyword}"),
            }
        }
    }
}

fn operand(names: &Names<'_>, expression: &Expression) -> String {
    let text = phrase(names, expression);
    if matches!(expression, Expression::Term(_) | Expression::Value(_)) {
        text
    } else {
        format!("({text})")
    }
}
