mod built_in;
mod in_project;

use rdf_lsp_model::{Code, Finding, Severity, Term};
use rdf_lsp_syntax::Mention;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::built_in::is_not_built_in;
use super::{Context, Entry, Lint, Memory, Reads};
use crate::diagnostics::edits;

const CODE: Code = Code::new("unknown-term", Severity::Warning);

pub(super) const LINT: Lint = Lint {
    entries: &[Entry {
        text: "A name is not in its vocabulary, so no tool gives it the meaning that was intended. Built-in \
               vocabularies are checked if their table is complete. In a namespace of the project, a class or property \
               that nothing in scope describes is reported if it is one slip away from a defined name, or if the \
               ontology that owns the namespace declares its terms; a missing import silences this. The fix puts in \
               the nearest name.",
        example: Some((
            ":teaches owl:domain :Lecturer .",
            ":teaches rdfs:domain :Lecturer .",
        )),
        ..Entry::new(CODE)
    }],
    reads: Reads::Scope,
    run,
};

struct Unknown {
    /// Without the suggestion.
    message: String,
    meant: Option<String>,
}

#[derive(Default)]
struct Suspects {
    /// The names that a built-in vocabulary lacks.
    not_built_in: FxHashSet<Term>,
}

fn run(context: &Context<'_>, memory: &mut Memory) -> Vec<Finding> {
    let memory = memory.of_lint::<Suspects>();
    let mut unknown: FxHashMap<Term, Unknown> = built_in::unknown(context, memory);
    let in_project = in_project::unknown(context);
    let terms: FxHashSet<Term> = unknown.keys().chain(in_project.keys()).copied().collect();
    let mentions = context.mentions_of(&terms);
    let mentioned: FxHashSet<Term> = mentions.iter().map(|mention| mention.term).collect();
    memory
        .not_built_in
        .retain(|term| mentioned.contains(term) || !unknown.contains_key(term));
    // A damaged statement may be the term's definition.
    let damaged: FxHashSet<Term> = mentions
        .iter()
        .filter(|it| context.document.is_damaged(it.span.start))
        .map(|it| it.term)
        .collect();
    unknown.extend(
        in_project
            .into_iter()
            .filter(|(term, _)| !damaged.contains(term)),
    );

    let report = |mention: Mention| {
        let Unknown { message, meant } = unknown.get(&mention.term)?;
        let Some(meant) = meant else {
            return Some(Finding::new(CODE, mention.span, message));
        };
        let message = format!("{message}; did you mean `{}`?", context.names.iri(meant));
        let mut finding = Finding::new(CODE, mention.span, message);
        finding
            .fixes
            .extend(edits::replace_term(context, mention, meant));
        Some(finding)
    };
    mentions
        .into_iter()
        .filter(|mention| !mention.spelling.is_repetition())
        .filter_map(report)
        .collect()
}

/// The number of slips between two names, if it is at most `most`. A difference in case alone counts as none.
fn slips(written: &str, known: &str, most: usize) -> Option<usize> {
    if written.len().abs_diff(known.len()) > most {
        return None;
    }
    let same = |(a, b): &(u8, u8)| a.eq_ignore_ascii_case(b);
    let start = written.bytes().zip(known.bytes()).take_while(same).count();
    let a = &written.as_bytes()[start..];
    let b = &known.as_bytes()[start..];
    let end = a
        .iter()
        .rev()
        .copied()
        .zip(b.iter().rev().copied())
        .take_while(same)
        .count();
    let [a, b] = [a, b].map(|rest| &rest[..rest.len() - end]);
    // One slip spoils at most two letters in a row, and very long names are not worth comparing.
    if a.len().max(b.len()) > if most == 1 { 2 } else { 64 } {
        return None;
    }
    let [a, b] = [a, b].map(|rest| String::from_utf8_lossy(rest).to_ascii_lowercase());
    let distance = strsim::osa_distance(&a, &b);
    (distance <= most).then_some(distance)
}
