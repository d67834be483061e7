use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Code, Finding, Fix, Severity, Triple};
use rdf_lsp_syntax::{Spelling, Statement, Syntax};
use rustc_hash::FxHashMap;

use super::{Context, Entry, Lint, Memory, Reads, Tag};

const CODE: Code = Code::new("duplicate-triple", Severity::Hint);

pub(super) const LINT: Lint = Lint {
    entries: &[Entry {
        text: "A graph has the same statement twice. The second says nothing, and is often a copy that was meant to be \
               changed. The fix removes it.",
        example: Some((":ann :teaches :logic, :logic .", ":ann :teaches :logic .")),
        tag: Some(Tag::Unnecessary),
        ..Entry::new(CODE)
    }],
    reads: Reads::Text,
    run,
};

fn run(context: &Context<'_>, _: &mut Memory) -> Vec<Finding> {
    let document = context.document;
    // In OWL's own syntaxes, different axioms may share a triple.
    if document.syntax().is_some_and(Syntax::has_axioms) {
        return Vec::new();
    }
    let has_annotations = context.graph.with_predicate(rdf::REIFIES).next().is_some();
    let is_annotated = |triple: Triple| {
        context
            .graph
            .subjects(rdf::REIFIES, context.terms.triple(triple))
            .next()
            .is_some()
    };
    let repeated = context
        .scope
        .own()
        .repeated()
        .filter(|&triple| !(has_annotations && is_annotated(triple)));
    let mut firsts = FxHashMap::default();
    let report = |statement: Statement| {
        let first = *firsts
            .entry(statement.quad())
            .or_insert(statement.object.span);
        // RDF/XML refers to a node by a typed element as often as it likes.
        let is_idiom = statement.predicate.spelling == Spelling::Implicit;
        if first == statement.object.span || is_idiom || document.is_damaged(first.start) {
            return None;
        }
        let message = format!(
            "`{}` is already stated",
            context.names.triple(statement.triple())
        );
        let finding = Finding::new(CODE, statement.object.span, message);
        let removal = context
            .may_search(statement.object.span.start)
            .then(|| document.remove_statement(statement))
            .flatten();
        let fix = removal.map(|edit| Fix::safe("Remove the repeated statement", [edit]));
        Some(fix.into_iter().fold(
            finding.with_related(context.here(first), "first here"),
            Finding::with_fix,
        ))
    };
    context
        .statements_of(&repeated.collect())
        .into_iter()
        .filter_map(report)
        .collect()
}
