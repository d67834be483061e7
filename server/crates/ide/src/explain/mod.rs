//! Why a triple holds, step by step.

mod rules;
#[cfg(test)]
mod tests;
mod words;

use std::fmt::Write;

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::Triple;
use rdf_lsp_reason::{Claim, Proof, Step};

pub(crate) use self::words::{Membership, statement};
use crate::Names;

/// The proof as plain text, one step a line; `None` if the triple does not follow.
pub fn explain(snapshot: &Snapshot, triple: Triple) -> Option<String> {
    explain_with(&Names::new(snapshot), triple)
}

pub(crate) fn explain_with(names: &Names<'_>, triple: Triple) -> Option<String> {
    let snapshot = names.snapshot();
    let proof = match snapshot.analysis() {
        Some(analysis) => analysis.prove(triple),
        None => snapshot.closure().explain(triple),
    }?;
    Some(page(
        names,
        &format!("Why `{}`", names.triple(triple)),
        &proof,
    ))
}

pub(crate) fn page(names: &Names<'_>, title: &str, proof: &Proof) -> String {
    let mut text = format!("{title}:\n\n");
    let width = proof.steps.len().to_string().len();
    for (index, step) in proof.steps.iter().enumerate() {
        // Writing to a string cannot fail.
        let _ = writeln!(text, "{:width$}. {}", index + 1, line(names, step));
    }
    text
}

fn line(names: &Names<'_>, step: &Step) -> String {
    let claim = words::claim(names, &step.claim, step.rule.is_none());
    let Some(rule) = step.rule else {
        let places = if let Claim::Triple(triple) = step.claim {
            names.snapshot().places_of(triple)
        } else {
            Vec::new()
        };
        return match places.first() {
            Some(&place) => format!("{claim}, stated at {}", names.place(place)),
            None => format!("{claim}, as given"),
        };
    };
    let numbers: Vec<String> = step
        .premises
        .iter()
        .map(|premise| (premise + 1).to_string())
        .collect();
    let from = match numbers.split_last() {
        None => String::new(),
        Some((only, [])) => format!(", from {only}"),
        Some((last, others)) => format!(", from {} and {last}", others.join(", ")),
    };
    format!("{claim}{from}: {}", rules::in_words(rule))
}
