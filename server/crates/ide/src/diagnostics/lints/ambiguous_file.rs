use rdf_lsp_analysis::{Import, Rivals, Target, namespace_of};
use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Code, FileId, Finding, Severity};
use rustc_hash::FxHashSet;

use super::{Context, Entry, Lint, Memory, Reads};

pub(crate) const IMPORT: Code = Code::new("ambiguous-import", Severity::Hint);
pub(crate) const VOCABULARY: Code = Code::new("ambiguous-vocabulary", Severity::Hint);

pub(super) const LINT: Lint = Lint {
    entries: &[
        Entry {
            text: "Several files of the project have the IRI of an import, they differ, and no version IRI tells which \
                   is current. The message says which was taken. The code action records a choice under `imports` in \
                   the [configuration](configuration.md#scope).",
            ..Entry::new(IMPORT)
        },
        Entry {
            text: "Several files of the project could be the vocabulary of a namespace that is used without an import. \
                   None is borrowed, so nothing is inferred from them. The code action records a choice under `imports` \
                   in the [configuration](configuration.md#scope).",
            ..Entry::new(VOCABULARY)
        },
    ],
    reads: Reads::Scope,
    run,
};

fn run(context: &Context<'_>, _: &mut Memory) -> Vec<Finding> {
    let of_imports = context
        .scope
        .imports()
        .iter()
        .filter_map(|it| of_import(context, it));
    let of_vocabularies = context
        .scope
        .rivals()
        .iter()
        .filter_map(|it| of_vocabulary(context, it));
    of_imports.chain(of_vocabularies).collect()
}

/// The IRI that a finding of this lint is about, and the files that it may mean.
pub(crate) fn choices<'a>(
    scope: &rdf_lsp_analysis::Scope,
    finding: &'a Finding,
) -> Option<(&'a str, Vec<FileId>)> {
    let iri = finding.cause()?.strip_prefix('<')?.strip_suffix('>')?;
    if finding.code == VOCABULARY {
        let rivals = scope.rivals().iter().find(|it| it.namespace == iri)?;
        return Some((iri, rivals.files.clone()));
    }
    let term = scope.own().document().terms().find_iri(iri)?;
    let import = scope.imports().iter().find(|it| it.iri == term)?;
    Some((iri, [&[taken(import)?], &import.rivals[..]].concat()))
}

fn taken(import: &Import) -> Option<FileId> {
    match import.target {
        Target::File(file) if !import.rivals.is_empty() => Some(file),
        _ => None,
    }
}

fn of_import(context: &Context<'_>, import: &Import) -> Option<Finding> {
    let taken = context.names.relative_path(taken(import)?);
    let iri = context.terms.as_iri(import.iri)?;
    let mut statements = context.document.statements_with(import.iri);
    let statement = statements.find(|it| it.predicate.term == owl::IMPORTS)?;
    let message = format!(
        "`{iri}` is taken from {taken}, and could also be {}",
        context.names.relative_paths(&import.rivals, "or")
    );
    Some(Finding::new(IMPORT, statement.object.span, message).with_cause(format!("<{iri}>")))
}

fn of_vocabulary(context: &Context<'_>, rivals: &Rivals) -> Option<Finding> {
    let namespace = &rivals.namespace;
    let is_in_namespace = |&term: &_| {
        context
            .terms
            .as_iri(term)
            .is_some_and(|iri| namespace_of(iri) == namespace)
    };
    let used: FxHashSet<_> = context
        .scope
        .own()
        .borrowed()
        .filter(is_in_namespace)
        .collect();
    let first = *context.mentions_of(&used).first()?;
    let files = context.names.relative_paths(&rivals.files, "or");
    let message = format!(
        "the vocabulary of `{namespace}` could be {files}, so none is used; import one, or choose it under `imports` in rdf-lsp.toml"
    );
    Some(Finding::new(VOCABULARY, first.span, message).with_cause(format!("<{namespace}>")))
}
