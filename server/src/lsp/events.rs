//! The thread that turns what the workspace announces into messages for the client.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use lsp_types::notification::Notification;
use lsp_types::{MessageType, Url};
use rdf_lsp_analysis::Snapshot;
use rdf_lsp_ide::{VerdictKind, verdict};
use rdf_lsp_project::{Event, Status};
use rdf_lsp_reason::Level;
use serde::{Deserialize, Serialize};

use super::progress::Progress;
use super::session::{Session, show_message};
use super::{diagnostics, framing, tasks};

/// Work that ends sooner is not shown as going on, and hints are refreshed no more often.
const PAUSE: Duration = Duration::from_millis(200);

pub enum Message {
    Event(Event),
    /// Answered when all before it is done.
    Reply(Sender<()>),
}

struct Listener<'a> {
    session: &'a Arc<Session>,
    indexing: Option<Progress>,
    is_refresh_due: bool,
    has_failed: bool,
    next_look: Option<Instant>,
}

pub fn listen(session: &Arc<Session>, messages: &Receiver<Message>) {
    let mut listener = Listener {
        session,
        indexing: None,
        is_refresh_due: false,
        has_failed: false,
        next_look: None,
    };
    loop {
        let message = match listener.next_look {
            Some(time) => messages.recv_timeout(time.saturating_duration_since(Instant::now())),
            None => messages.recv().map_err(RecvTimeoutError::from),
        };
        match message {
            Ok(Message::Event(event)) => tasks::surviving(|| listener.handle(event)),
            Ok(Message::Reply(done)) => _ = done.send(()),
            Err(RecvTimeoutError::Timeout) => tasks::surviving(|| listener.look()),
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}

impl Listener<'_> {
    fn handle(&mut self, event: Event) {
        let session = self.session;
        match event {
            Event::Settled(id) => {
                _ = session
                    .open_file(id)
                    .inspect(|it| it.published.lock().publish(session, it))
            }
            Event::Analysed(id) => {
                session.announce_analysis();
                if let Some(file) = session
                    .open_file(id)
                    .filter(|file| diagnostics::publish_semantic(session, file))
                {
                    session
                        .workspace
                        .snapshot(id)
                        .inspect(|snapshot| send_status(&file.uri, snapshot));
                    self.is_refresh_due = true;
                }
                self.look_soon();
            }
            Event::SetupProblems { file, path } => {
                if let (None, Ok(uri)) = (session.open_file(file), Url::from_file_path(path)) {
                    diagnostics::publish_setup_problems(session, file, uri);
                }
            }
            Event::Indexing { done, total } if done < total => {
                let progress = self
                    .indexing
                    .get_or_insert_with(|| Progress::begin(session, "Indexing RDF files"));
                progress.report(format!("{done}/{total}"), done as u64, Some(total as u64));
            }
            Event::Indexing { .. } => self.indexing = None,
            Event::Status(Status::Busy) => self.look_soon(),
            Event::Status(Status::Idle) => {}
            Event::Status(Status::Failed(cause)) => {
                // The same text would fail at every key.
                if !std::mem::replace(&mut self.has_failed, true) {
                    show_message(
                        MessageType::ERROR,
                        format!("rdf-lsp: inference failed and starts anew: {cause}"),
                    );
                }
            }
        }
    }

    fn look_soon(&mut self) {
        self.next_look.get_or_insert_with(|| Instant::now() + PAUSE);
    }

    fn look(&mut self) {
        self.next_look = None;
        for file in self.session.open_files() {
            let behind = self
                .session
                .workspace
                .snapshot(file.id)
                .filter(|it| it.holds_rdf() && !it.is_current());
            behind.inspect(|snapshot| send_status(&file.uri, snapshot));
        }
        if std::mem::take(&mut self.is_refresh_due) {
            let client = self.session.client.clone();
            let abilities = self.session.abilities();
            self.session.runtime.spawn(async move {
                if abilities.refreshes_hints {
                    let _ = client.inlay_hint_refresh().await;
                }
                if abilities.refreshes_tokens {
                    let _ = client.semantic_tokens_refresh().await;
                }
            });
        }
    }
}

#[derive(Serialize, Deserialize)]
struct FileStatus {
    uri: Url,
    state: String,
    reasoning: String,
    triples: usize,
    files: usize,
    verdict: String,
    summary: String,
}

impl Notification for FileStatus {
    type Params = Self;
    const METHOD: &str = "rdf-lsp/status";
}

fn send_status(uri: &Url, snapshot: &Snapshot) {
    let verdict = verdict(snapshot);
    let state = match verdict.kind {
        VerdictKind::Working => "reasoning",
        _ if snapshot.closure().is_truncated() => "truncated",
        _ => "ready",
    };
    let kind = match verdict.kind {
        VerdictKind::Inconsistent => "inconsistent",
        VerdictKind::Undecided => "undecided",
        VerdictKind::Incomplete => "incomplete",
        VerdictKind::Working => "working",
        VerdictKind::Consistent | VerdictKind::Classified => "consistent",
    };
    let reasoning = match snapshot.config().reasoning {
        Level::None => "none",
        Level::Rdfs => "rdfs",
        Level::Owl => "owl",
    };
    framing::notify::<FileStatus>(FileStatus {
        uri: uri.clone(),
        state: state.into(),
        reasoning: reasoning.into(),
        triples: snapshot.closure().asserted().len(),
        files: snapshot.scope().count(),
        verdict: kind.into(),
        summary: verdict.text,
    });
}
