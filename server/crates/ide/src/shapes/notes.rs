//! The parts of shapes that are ill-formed or are not run.

use std::collections::BTreeMap;

use rdf_lsp_analysis::ConfiguredShapes;
use rdf_lsp_model::vocab::{owl, rdf, sh};
use rdf_lsp_model::{Code, FileSpan, Finding, Severity, Span, Triple};
use rdf_lsp_shapes::{Note, NoteKind};
use rustc_hash::FxHashMap;

use super::places::Places;
use super::words::Words;
use crate::markdown::one_line;

/// Each note of this file where it stands, and one finding for those of each other file.
pub(super) fn findings(words: &Words<'_>, places: &mut Places<'_>) -> Vec<Finding> {
    let names = &words.names;
    let snapshot = words.names.snapshot();
    let Some(scope) = snapshot.analysis().map(|analysis| analysis.scope()) else {
        return Vec::new();
    };
    let files: Vec<_> = scope.files().iter().chain(scope.shape_files()).collect();
    let mut own = FxHashMap::<Triple, &Note>::default();
    let mut others = BTreeMap::<_, Vec<&Note>>::new();
    for note in words.validation.notes() {
        match files
            .iter()
            .position(|file| file.graph().contains(note.triple))
        {
            Some(0) => _ = own.insert(note.triple, note),
            Some(index) => others.entry((index, code(note))).or_default().push(note),
            None => {}
        }
    }
    let message = |note: &Note| match note.triple.predicate {
        rdf::TYPE => note.reason.clone(),
        predicate => format!("{} {}", names.code(predicate), note.reason),
    };
    let mut findings = Vec::new();
    let mut has_met_rule = false;
    for statement in (!own.is_empty())
        .then(|| snapshot.document().statements())
        .into_iter()
        .flatten()
    {
        let Some(note) = own.remove(&statement.triple()) else {
            continue;
        };
        // A rule is no constraint, and an ontology can have thousands.
        if note.triple.predicate != sh::RULE || !std::mem::replace(&mut has_met_rule, true) {
            let place = if note.kind == NoteKind::Malformed {
                statement.object
            } else {
                statement.predicate
            };
            findings.push(Finding::new(code(note), place.span, message(note)));
        }
    }
    for ((index, code), notes) in others {
        let by_text = |a: &&Note, b: &&Note| {
            let key = |note: &Note| {
                (
                    note.triple.predicate == sh::RULE,
                    note.triple.predicate == sh::TARGET,
                )
            };
            key(a)
                .cmp(&key(b))
                .then_with(|| names.terms().compare_triples(a.triple, b.triple))
        };
        let Some(first) = notes.iter().copied().min_by(by_text) else {
            continue;
        };
        let more = match notes.len() - 1 {
            0 => String::new(),
            1 => "; 1 more part is left out".into(),
            count => format!("; {count} more parts are left out"),
        };
        let text = format!(
            "in the shapes of {}, {}{more}",
            names.file(files[index].id()),
            message(first)
        );
        let import = snapshot
            .document()
            .statements_with(owl::IMPORTS)
            .next()
            .filter(|_| index < scope.files().len());
        let mut finding = Finding::new(
            code,
            import.map_or(Span::empty(0), |import| import.object.span),
            text,
        );
        // The author of the data answers for the shapes that are configured, not for those of an import.
        if index < scope.files().len() {
            finding.severity = Severity::Info;
        }
        findings.push(match places.of_definition(first.triple) {
            Some(place) => finding.with_related(place, message(first)),
            None => finding,
        });
    }
    findings
}

/// A configured file of shapes that cannot be read, or has none, would let any data pass.
pub(super) fn of_shape_files(words: &Words<'_>) -> Vec<Finding> {
    let snapshot = words.names.snapshot();
    let Some(scope) = snapshot.analysis().map(|analysis| analysis.scope()) else {
        return Vec::new();
    };
    let finding = |severity, message| Finding {
        severity,
        ..Finding::new(Code::MalformedShape, Span::empty(0), message)
    };
    let check = |configured: &ConfiguredShapes| {
        let name = configured
            .path
            .file_name()
            .unwrap_or(configured.path.as_os_str());
        let name = one_line(&name.to_string_lossy());
        let mut files = scope.files().iter().chain(scope.shape_files());
        let Some(file) = files.find(|file| Some(file.id()) == configured.file) else {
            // The configuration itself reports a file that is not there.
            return configured.exists.then(|| {
                finding(
                    Severity::Error,
                    format!("{name} cannot be read as a file of shapes"),
                )
            });
        };
        match file
            .document()
            .first_findings(1)
            .0
            .pop()
            .filter(Finding::is_error)
        {
            _ if file.id() == snapshot.file() => None,
            Some(error) => {
                let message = format!("the shapes of {name} may be incomplete: {}", error.message);
                let place = FileSpan {
                    file: file.id(),
                    span: error.span,
                };
                Some(finding(Severity::Error, message).with_related(place, error.message))
            }
            None if words.validation.has_shapes() => None,
            None => Some(finding(
                Severity::Warning,
                format!("{name} has no shapes, so nothing is validated"),
            )),
        }
    };
    scope.configured_shapes().iter().filter_map(check).collect()
}

fn code(note: &Note) -> Code {
    if note.kind == NoteKind::Malformed {
        Code::MalformedShape
    } else {
        Code::SkippedConstraint
    }
}
