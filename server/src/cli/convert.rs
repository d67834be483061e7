//! `rdf-lsp convert`

use std::io::Write;
use std::path::Path;

use anyhow::Result;
use rdf_lsp_model::vocab::{rdf, swrl};
use rdf_lsp_model::{Code, FileSpan, Finding, Span};
use rdf_lsp_syntax::{Dataset, Document, Syntax, WriteError};

use super::arguments::Common;
use super::inputs::Inputs;
use super::{Status, output, report};

const PLACES_SHOWN: usize = 20;

pub fn run(common: &Common, path: &Path, target: Syntax) -> Result<Status> {
    let (inputs, file) = Inputs::open_one(common, path)?;
    let status = inputs.report_reading();
    let snapshot = inputs.batch.snapshot(file);
    let document = snapshot.document();
    let quads = document.quads();
    let prefixes = document.prefixes();
    let mut declarations = Vec::new();
    if target.has_axioms() {
        declarations.extend(
            document
                .implied_declarations()
                .chain(inputs.batch.imported_types(file)),
        );
    }
    let dataset = Dataset {
        terms: snapshot.terms(),
        quads: &quads,
        prefixes: &prefixes,
        declarations: &declarations,
        layout: &snapshot.config().format,
    };
    match dataset.write(target) {
        Ok(text) => {
            if target.has_axioms() {
                note_names_of_rules(&dataset);
            }
            output::print(|out| out.write_all(text.as_bytes())).map(|()| status)
        }
        Err(error) => Ok(report::to_standard_error(
            &inputs.rows(&snapshot, vec![placed(error, document)]),
        )),
    }
}

fn note_names_of_rules(dataset: &Dataset<'_>) {
    for triple in dataset.quads.iter().map(|quad| quad.triple) {
        if (triple.predicate, triple.object) == (rdf::TYPE, swrl::IMP)
            && let Some(iri) = dataset.terms.as_iri(triple.subject)
        {
            let note = format!(
                "note: the SWRL rule <{iri}> is written without its name, as this syntax has none"
            );
            output::note(report::on_one_line(&note));
        }
    }
}

fn placed(error: WriteError, document: &Document) -> Finding {
    let at_fault: rustc_hash::FxHashSet<_> = error.quads.into_iter().collect();
    let statements = document
        .statements()
        .filter(|it| !it.is_quoted && at_fault.contains(&it.quad()));
    let mut spans = statements
        .map(|statement| statement.object.span)
        .take(PLACES_SHOWN);
    let first = Finding::new(
        Code::UnsupportedSyntax,
        spans.next().unwrap_or(Span::empty(0)),
        error.message,
    );
    spans.fold(first, |finding, span| {
        finding.with_related(
            FileSpan {
                file: document.file(),
                span,
            },
            "and here",
        )
    })
}
