//! What the document's own ontology is reasoned with, and why.

use rdf_lsp_analysis::{Reason, Scope};
use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{FileId, Term};

use super::page::Page;
use crate::Names;
use crate::markdown::{code, escape};

/// So that the hover fits a screen. The log has them all.
const MOST_ITEMS: usize = 8;

pub(super) fn describe(page: &mut Page<'_>, ontology: Term) {
    let names = page.names;
    let scope = names.snapshot().analysis().map(|it| it.scope());
    let Some(scope) = scope.filter(|it| it.own().graph().has(ontology, rdf::TYPE, owl::ONTOLOGY))
    else {
        return;
    };
    let with_reason =
        |file: FileId| escape(&names.relative_path(file)) + &reason(names, scope, file);
    let built_in = |title: &str| format!("{title} (built in)");
    let (imported, borrowed) = scope
        .vocabularies()
        .split_at(scope.vocabularies().len() - scope.borrowed_vocabularies().len());

    let files = scope.imports_closure()[1..]
        .iter()
        .map(|it| with_reason(it.id()));
    list(
        page,
        "In scope, imported",
        files
            .chain(imported.iter().map(|it| built_in(it.title)))
            .collect(),
    );
    let files = scope.borrowed_files().iter().map(|it| with_reason(it.id()));
    list(
        page,
        "In scope, borrowed",
        files
            .chain(borrowed.iter().map(|it| built_in(it.title)))
            .collect(),
    );
    let files = scope.shape_files().iter().map(|it| with_reason(it.id()));
    list(page, "Configured shapes", files.collect());
    let missing = scope.missing().iter().map(|it| code(&names.name(it.iri)));
    list(page, "Missing", missing.collect());
    for rivals in scope.rivals().iter().take(MOST_ITEMS) {
        let files = escape(&names.relative_paths(&rivals.files, "or"));
        page.fact(format!(
            "Not borrowed: {}, which could be {files}",
            code(&rivals.namespace)
        ));
    }
}

fn reason(names: &Names<'_>, scope: &Scope, file: FileId) -> String {
    match scope.reason_for(file) {
        Some(Reason::ImportedBy(importer)) if *importer != scope.own().id() => {
            format!(" (through {})", escape(&names.file(*importer)))
        }
        Some(Reason::BorrowedFor(namespace)) => format!(" (for {})", code(namespace)),
        _ => String::new(),
    }
}

fn list(page: &mut Page<'_>, title: &str, mut items: Vec<String>) {
    if items.len() > MOST_ITEMS {
        let more = items.drain(MOST_ITEMS..).count();
        items.push(format!("and {more} more"));
    }
    if !items.is_empty() {
        page.fact(format!("{title}: {}", items.join(", ")));
    }
}
