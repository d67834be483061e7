//! Publishes syntax errors at each key, and semantic findings when inference has them.

use std::sync::{Arc, Weak};

use lsp_types::notification::PublishDiagnostics;
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
    PublishDiagnosticsParams, Url,
};
use rdf_lsp_analysis::Analysis;
use rdf_lsp_ide::diagnostics;
use rdf_lsp_model::{Cancel, FileId, Finding, Related, Severity, TextEdit};

use super::session::{OpenFile, Session};
use super::view::View;
use super::{framing, moved_findings};

/// What the client has been told of one open file.
#[derive(Default)]
pub struct Published {
    /// Of the last analysis, moved with the edits since.
    semantic: Vec<Finding>,
    analysis: Weak<Analysis>,
    /// Whether `semantic` is of an earlier text.
    pub has_moved: bool,
    /// Stops the search for the semantic findings of the present text.
    cancel: Cancel,
    /// `None` if nothing was sent for the present text.
    sent: Option<(Arc<[Finding]>, Vec<Diagnostic>)>,
    is_closed: bool,
}

impl Published {
    pub fn follow(&mut self, file: FileId, edit: &TextEdit) {
        std::mem::take(&mut self.cancel).cancel();
        moved_findings::follow(&mut self.semantic, file, edit);
        self.has_moved = true;
        self.sent = None;
    }

    pub fn publish(&mut self, session: &Arc<Session>, file: &OpenFile) {
        let Some(snapshot) = session
            .workspace
            .snapshot(file.id)
            .filter(|_| !self.is_closed)
        else {
            return;
        };
        let mut findings = diagnostics::first_places(diagnostics::syntax(&snapshot));
        findings.extend_from_slice(&self.semantic);
        let findings = diagnostics::within_limit(&snapshot, findings);
        let view = session.view_of(snapshot);
        let converted: Vec<Diagnostic> = findings
            .iter()
            .map(|finding| convert(&view, finding))
            .collect();
        if self
            .sent
            .as_ref()
            .is_none_or(|(_, sent)| *sent != converted)
        {
            send(file.uri.clone(), view.snapshot.version(), converted.clone());
        }
        self.sent = Some((findings.into(), converted));
    }

    pub fn clear(&mut self, file: &OpenFile) {
        self.cancel.cancel();
        self.is_closed = true;
        send(file.uri.clone(), None, Vec::new());
    }

    /// Those last published.
    pub fn findings(&self) -> Arc<[Finding]> {
        self.sent
            .as_ref()
            .map(|(findings, _)| findings.clone())
            .unwrap_or_default()
    }
}

/// Searches the file's latest analysis, and publishes what it finds. False if that is not new, or the text has moved on.
pub fn publish_semantic(session: &Arc<Session>, file: &OpenFile) -> bool {
    let published = file.published.lock();
    let Some(snapshot) = session.workspace.snapshot(file.id) else {
        return false;
    };
    let Some(analysis) = snapshot
        .analysis()
        .map(Arc::downgrade)
        .filter(|it| !it.ptr_eq(&published.analysis))
    else {
        return false;
    };
    let cancel = published.cancel.clone();
    drop(published);
    let Ok(findings) = diagnostics::semantic(&snapshot, &mut file.lint_memory.lock(), &cancel)
    else {
        return false;
    };
    let findings = diagnostics::first_places(findings);
    let mut published = file.published.lock();
    if cancel.check().is_err() {
        return false;
    }
    (published.semantic, published.analysis) = (findings, analysis);
    published.has_moved = false;
    published.publish(session, file);
    true
}

/// For a configuration or catalog, which the client need not have open.
pub fn publish_setup_problems(session: &Arc<Session>, file: FileId, uri: Url) {
    let view = session
        .workspace
        .snapshot(file)
        .map(|snapshot| session.view_of(snapshot));
    let found = view.map(|view| {
        diagnostics::syntax(&view.snapshot)
            .iter()
            .map(|it| convert(&view, it))
            .collect()
    });
    send(uri, None, found.unwrap_or_default());
}

pub fn convert(view: &View, finding: &Finding) -> Diagnostic {
    let related = |related: &Related| {
        Some(DiagnosticRelatedInformation {
            location: view.location(related.place)?,
            message: related.message.clone(),
        })
    };
    let tag = diagnostics::tag(finding.code).map(|tag| match tag {
        diagnostics::Tag::Deprecated => DiagnosticTag::DEPRECATED,
        diagnostics::Tag::Unnecessary => DiagnosticTag::UNNECESSARY,
    });
    Diagnostic {
        range: view.range(finding.span),
        severity: Some(match finding.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Info => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(finding.code.name().into())),
        source: Some("rdf-lsp".into()),
        message: finding.message.clone(),
        related_information: (!finding.related.is_empty())
            .then(|| finding.related.iter().filter_map(related).collect()),
        tags: tag.map(|tag| vec![tag]),
        ..Diagnostic::default()
    }
}

pub fn send(uri: Url, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
    framing::notify::<PublishDiagnostics>(PublishDiagnosticsParams {
        uri,
        diagnostics,
        version,
    });
}
