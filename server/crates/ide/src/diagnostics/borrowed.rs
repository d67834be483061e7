//! Findings that need a file which the document does not import. Each names that file, and none fails an ontology.

use rdf_lsp_analysis::{Scope, Snapshot};
use rdf_lsp_model::{Code, FileId, Finding, Fix, Severity};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Names;

/// So that the message fits a few lines.
const LONGEST_LIST: usize = 120;

/// A borrowed file or built-in vocabulary.
struct Lender {
    file: FileId,
    name: String,
    /// What to import it as.
    iri: Option<String>,
    is_built_in: bool,
}

/// The findings of an ontology, given those with all its scope and those of its imports closure alone.
pub(super) fn merged(
    snapshot: &Snapshot,
    scope: &Scope,
    mut of_scope: Vec<Finding>,
    of_closure: Vec<Finding>,
) -> Vec<Finding> {
    let lenders = lenders(snapshot, scope);
    let is_contradiction =
        |it: &Finding| matches!(it.code, Code::Inconsistency | Code::UnsatisfiableClass);
    // More statements never lift a contradiction, but they may satisfy a shape.
    let (mut certain, others): (Vec<Finding>, Vec<Finding>) =
        of_closure.into_iter().partition(is_contradiction);
    let contradicted: FxHashSet<_> = certain.iter().map(|it| (it.code, it.span)).collect();
    let confirmed: FxHashSet<_> = others
        .iter()
        .map(|it| (it.code, it.span, it.cause()))
        .collect();
    of_scope.retain(|it| {
        !is_contradiction(it)
            || !contradicted.contains(&(it.code, it.span)) && lender_of(&lenders, it).is_some()
    });
    for finding in &mut of_scope {
        if finding.is_error() && !confirmed.contains(&(finding.code, finding.span, finding.cause()))
        {
            finding.severity = Severity::Warning;
            if lender_of(&lenders, finding).is_none() {
                let names: Vec<&str> = lenders.iter().map(|it| it.name.as_str()).collect();
                let names = crate::markdown::shorten(&names.join(", "), LONGEST_LIST);
                add_to_message(
                    finding,
                    &format!("this needs what is borrowed and not imported: {names}"),
                );
            }
        }
    }
    certain.extend(of_scope);
    certain
}

/// Says in each finding with a cause in a borrowed file which that is, and offers an ontology the import.
pub(super) fn name_lenders(snapshot: &Snapshot, scope: &Scope, findings: &mut [Finding]) {
    if findings.iter().all(|finding| finding.related.is_empty()) {
        return;
    }
    let lenders = lenders(snapshot, scope);
    let is_ontology = scope.own().is_ontology();
    let mut fixes = FxHashMap::<FileId, Option<Fix>>::default();
    for finding in findings {
        let is_about_other_file =
            matches!(finding.code, Code::MalformedShape | Code::SkippedConstraint);
        let Some(lender) = lender_of(&lenders, finding).filter(|_| !is_about_other_file) else {
            continue;
        };
        if is_ontology {
            add_to_message(
                finding,
                &format!("this needs {}, which is not imported", lender.name),
            );
            let fix = fixes
                .entry(lender.file)
                .or_insert_with(|| import(snapshot, lender));
            finding.fixes.extend(fix.clone());
        } else if !lender.is_built_in {
            add_to_message(finding, &format!("this follows from {}", lender.name));
        }
    }
}

fn add_to_message(finding: &mut Finding, clause: &str) {
    finding.named_cause = finding.cause().map(|cause| String::from(cause).into());
    finding.message += &format!("; {clause}");
}

fn lender_of<'a>(lenders: &'a [Lender], finding: &Finding) -> Option<&'a Lender> {
    lenders.iter().find(|lender| {
        finding
            .related
            .iter()
            .any(|it| it.place.file == lender.file)
    })
}

fn lenders(snapshot: &Snapshot, scope: &Scope) -> Vec<Lender> {
    let names = Names::new(snapshot);
    let is_configured = |file: FileId| scope.shape_files().iter().any(|it| it.id() == file);
    let files = scope
        .borrowed_files()
        .iter()
        .filter(|it| !is_configured(it.id()));
    let of_files = files.map(|file| Lender {
        file: file.id(),
        name: names.file(file.id()),
        iri: file.header().iri.clone(),
        is_built_in: false,
    });
    let built_in = scope
        .borrowed_vocabularies()
        .iter()
        .map(|vocabulary| Lender {
            file: snapshot.built_in_file(vocabulary),
            name: vocabulary.title.into(),
            iri: Some(vocabulary.ontology_iri().into()),
            is_built_in: true,
        });
    of_files.chain(built_in).collect()
}

fn import(snapshot: &Snapshot, lender: &Lender) -> Option<Fix> {
    let iri = lender.iri.as_ref()?;
    let edit = snapshot.document().add_import(snapshot.terms().iri(iri))?;
    Some(Fix::suggested(format!("Import <{iri}>"), [edit]))
}
