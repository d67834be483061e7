//! Publishes the findings of files that are not open.

use std::path::{Path, PathBuf};
use std::sync::Weak;

use lsp_types::{Diagnostic, Url};
use parking_lot::Mutex;
use rdf_lsp_analysis::Snapshot;
use rdf_lsp_ide::diagnostics;
use rdf_lsp_model::{Cancel, Cancelled, Severity};
use rdf_lsp_project::Surveyor;
use rustc_hash::FxHashMap;

use super::diagnostics::{convert, send};
use super::session::Session;

/// What the client has been told of closed files, where that is something. It is locked while a message is sent, so
/// that none follows the first one of a file that is opened meanwhile.
pub type Sent = Mutex<FxHashMap<PathBuf, Vec<Diagnostic>>>;

pub struct ClosedFiles(pub Weak<Session>);

impl Surveyor for ClosedFiles {
    fn report(&self, snapshot: &Snapshot, cancel: &Cancel) -> Result<(), Cancelled> {
        let Some((session, path)) = self.0.upgrade().zip(snapshot.path()) else {
            return Ok(());
        };
        let mut findings = diagnostics::syntax(snapshot);
        findings.extend(diagnostics::semantic(
            snapshot,
            &mut Default::default(),
            cancel,
        )?);
        // A hint is drawn in the text, and has no place in a list of problems.
        findings.retain(|finding| finding.severity != Severity::Hint);
        let findings = diagnostics::within_limit(snapshot, diagnostics::first_places(findings));
        let view = session.view_of(snapshot.clone());
        publish(
            &session,
            path,
            findings.iter().map(|it| convert(&view, it)).collect(),
        );
        Ok(())
    }

    fn withdraw(&self, path: &Path) {
        if let Some(session) = self.0.upgrade() {
            publish(&session, path, Vec::new());
        }
    }
}

fn publish(session: &Session, path: &Path, diagnostics: Vec<Diagnostic>) {
    let Ok(uri) = Url::from_file_path(path) else {
        return;
    };
    let mut sent = session.sent_for_closed.lock();
    let before = sent.remove(path).unwrap_or_default();
    if session.is_open(&uri) {
        return;
    }
    if before != diagnostics {
        send(uri, None, diagnostics.clone());
    }
    if !diagnostics.is_empty() {
        sent.insert(path.into(), diagnostics);
    }
}
