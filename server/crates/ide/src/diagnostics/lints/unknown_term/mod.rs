mod built_in;

use rdf_lsp_analysis::{Lacking, UnknownName};
use rdf_lsp_model::{Code, Finding, Severity, Term};
use rdf_lsp_syntax::Mention;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::built_in::is_not_built_in;
use super::{Context, Entry, Lint, Memory, Reads};
use crate::causes;
use crate::diagnostics::edits;

const CODE: Code = Code::new("unknown-term", Severity::Warning);

pub(super) const LINT: Lint = Lint {
    entries: &[Entry {
        text: "A name is not in its vocabulary, so no tool gives it the meaning that was intended. A name that any \
               file of the project describes is known. One that is a slip away from a known name of the right kind is \
               reported even where knowledge is partial: in a vocabulary that grows, in a file's own namespace, and \
               beside a missing import. One that is near nothing is reported only if its built-in table is complete, or \
               if the ontology that owns its namespace is at hand with all imports. The fix puts in the nearest name.",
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
    let in_project: FxHashMap<Term, Unknown> = (context.scope.unknown_names().iter())
        .map(|name| (name.term, describe(context, name)))
        .collect();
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
        let mut finding = Finding::new(CODE, mention.span, message)
            .with_cause(causes::of_term(context.terms, mention.term));
        if let Some(meant) = meant {
            finding.message += &format!("; did you mean `{}`?", context.names.iri(meant));
            finding
                .fixes
                .extend(edits::replace_term(context, mention, meant));
        }
        Some(finding)
    };
    mentions
        .into_iter()
        .filter(|mention| !mention.spelling.is_repetition())
        .filter_map(report)
        .collect()
}

fn describe(context: &Context<'_>, unknown: &UnknownName) -> Unknown {
    let name = context.names.code(unknown.term);
    let message = match unknown.lacking {
        Lacking::File(file) => format!("{name} is not defined in {}", context.names.file(file)),
        Lacking::BuiltIn(title) => format!("{title} has no {name}"),
        Lacking::MissingImport => format!("{name} is of a missing import, and is used only once"),
        Lacking::Any => format!("{name} is not defined"),
    };
    Unknown {
        message,
        meant: unknown.meant.clone(),
    }
}
