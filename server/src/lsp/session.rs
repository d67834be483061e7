//! The state of one connection: the workspace, and the files that the client has open.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock, mpsc};
use std::time::{Duration, Instant};

use dashmap::DashMap;
use lsp_types::notification::ShowMessage;
use lsp_types::{
    MessageType, ShowMessageParams, TextDocumentContentChangeEvent, TextDocumentItem, Url,
};
use parking_lot::{Condvar, Mutex};
use rdf_lsp_analysis::Snapshot;
use rdf_lsp_ide::diagnostics;
use rdf_lsp_model::{FileId, TextEdit};
use rdf_lsp_project::{Location, Settings, Workspace, paths};
use rdf_lsp_syntax::{Document, Syntax};
use tower_lsp::Client;

use super::capabilities::Abilities;
use super::closed_files::{ClosedFiles, Sent};
use super::diagnostics::Published;
use super::events::{self, Message};
use super::recent_changes::RecentChanges;
use super::settings::Delivery;
use super::view::View;
use super::{framing, tasks};

/// How long after opening a file a request may wait for its first analysis. A usual file's takes far less.
const FIRST_ANALYSIS: Duration = Duration::from_millis(300);

/// The schemes, beside `file`, of texts that an editor can save. Any other is taken for a view, as `git` and `fugitive` are.
const EDITABLE_SCHEMES: [&str; 9] = [
    "untitled",
    "inmemory",
    "vscode-notebook-cell",
    "vscode-remote",
    "vscode-vfs",
    "memfs",
    "scp",
    "sftp",
    "oil-ssh",
];

pub struct Session {
    pub workspace: Workspace,
    pub client: Client,
    pub runtime: tokio::runtime::Handle,
    /// Those of the command line.
    pub flags: Settings,
    pub roots: Mutex<Vec<PathBuf>>,
    pub delivery: Mutex<Delivery>,
    pub sent_for_closed: Sent,
    abilities: OnceLock<Abilities>,
    open: DashMap<FileId, Arc<OpenFile>>,
    events: mpsc::Sender<Message>,
    has_advanced: (Mutex<()>, Condvar),
}

pub struct OpenFile {
    pub id: FileId,
    /// In the client's spelling.
    pub uri: Url,
    /// Normalised, with its links as they are.
    path: Option<PathBuf>,
    opened_at: Instant,
    recent: Mutex<RecentChanges>,
    /// Held while the file is edited, so that findings and text stay in step.
    pub published: Mutex<Published>,
    pub lint_memory: Mutex<diagnostics::Memory>,
}

impl Session {
    pub fn start(client: Client, flags: Settings) -> Arc<Self> {
        let (events, received) = mpsc::channel();
        let sender = events.clone();
        let session = Arc::new(Self {
            workspace: Workspace::new(flags.clone(), move |event| {
                _ = sender.send(Message::Event(event))
            }),
            client,
            runtime: tokio::runtime::Handle::current(),
            flags,
            roots: Mutex::default(),
            delivery: Mutex::default(),
            sent_for_closed: Sent::default(),
            abilities: OnceLock::new(),
            open: DashMap::new(),
            events,
            has_advanced: Default::default(),
        });
        session
            .workspace
            .set_surveyor(ClosedFiles(Arc::downgrade(&session)));
        let listening = session.clone();
        tasks::spawn("findings", move || events::listen(&listening, &received));
        session
    }

    pub fn set_abilities(&self, abilities: Abilities) {
        self.abilities.get_or_init(|| abilities);
    }

    pub fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    pub fn open(self: &Arc<Self>, item: TextDocumentItem) {
        if let Some(again) = self.open_file_at(&item.uri) {
            self.close(&again.uri);
        }
        let named = item
            .uri
            .path()
            .rsplit_once('.')
            .map(|(_, extension)| extension);
        let extension = named.or(Syntax::from_name(&item.language_id).map(Syntax::extension));
        let path = path_of(&item.uri).map(|path| paths::normalise(&path));
        let location = match &path {
            Some(path) => Location::File(path),
            None if item.uri.scheme() == "file"
                || EDITABLE_SCHEMES.contains(&item.uri.scheme()) =>
            {
                Location::Buffer
            }
            None => Location::ReadOnly,
        };
        let id = self
            .workspace
            .open(location, extension, item.version, &item.text);
        drop(item.text);
        let recent = RecentChanges::since(item.version).into();
        let file = Arc::new(OpenFile {
            id,
            path,
            recent,
            uri: item.uri,
            opened_at: Instant::now(),
            published: Mutex::default(),
            lint_memory: Mutex::default(),
        });
        self.open.insert(id, file.clone());
        if let Some(path) = &file.path {
            self.sent_for_closed.lock().remove(path);
        }
        file.published.lock().publish(self, &file);
        // The analysis may have been announced before the file was listed here.
        let _ = self
            .events
            .send(Message::Event(rdf_lsp_project::Event::Analysed(id)));
    }

    pub fn change(
        self: &Arc<Self>,
        uri: &Url,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some(file) = self.open_file_at(uri) else {
            return;
        };
        let mut published = file.published.lock();
        let encoding = self.abilities().encoding;
        let mut recent = file.recent.lock();
        let (earlier_text, later) = recent.undo_after(version).unzip();
        let versions: Vec<_> = [(version, changes)]
            .into_iter()
            .chain(later.into_iter().flatten())
            .collect();
        self.workspace.edit(
            file.id,
            versions.last().map_or(version, |last| last.0),
            |document| {
                let mut apply = |document: &mut Document, edit: TextEdit| {
                    document.edit(edit.span, &edit.text);
                    published.follow(file.id, &edit);
                };
                if let Some(text) = earlier_text {
                    apply(document, document.edit_towards(&text.to_string()));
                }
                for (version, changes) in versions {
                    recent.note(version, document.rope(), &changes);
                    for change in changes {
                        let edit = match change.range {
                            Some(range) => {
                                TextEdit::replace(encoding.span(document, range), change.text)
                            }
                            None => document.edit_towards(&change.text),
                        };
                        apply(document, edit);
                    }
                }
            },
        );
        published.publish(self, &file);
    }

    pub fn close(&self, uri: &Url) {
        let Some(file) = self.open_file_at(uri) else {
            return;
        };
        self.open.remove(&file.id);
        file.published.lock().clear(&file);
        self.workspace.close(file.id);
    }

    pub fn open_file(&self, id: FileId) -> Option<Arc<OpenFile>> {
        self.open.get(&id).map(|file| file.clone())
    }

    pub fn open_files(&self) -> Vec<Arc<OpenFile>> {
        self.open.iter().map(|file| file.clone()).collect()
    }

    /// `None` for a document that is neither open nor indexed.
    pub fn view(self: &Arc<Self>, uri: &Url) -> Option<View> {
        Some(self.view_of(self.workspace.snapshot(self.file_at(uri)?)?))
    }

    pub fn view_of(self: &Arc<Self>, snapshot: Snapshot) -> View {
        View {
            session: self.clone(),
            abilities: self.abilities(),
            snapshot,
        }
    }

    /// `view` with the file's first analysis, if that is about to come and the text stays as it is.
    pub fn with_first_analysis(&self, view: View) -> View {
        let file = self
            .open_file(view.snapshot.file())
            .filter(|_| view.snapshot.analysis().is_none());
        let Some(file) = file else { return view };
        let analysed = || {
            self.workspace
                .snapshot(file.id)
                .filter(|snapshot| snapshot.analysis().is_some())
        };
        let mut guard = self.has_advanced.0.lock();
        let deadline = file.opened_at + FIRST_ANALYSIS;
        while analysed().is_none()
            && !self
                .has_advanced
                .1
                .wait_until(&mut guard, deadline)
                .timed_out()
        {}
        match analysed().filter(|snapshot| snapshot.version() == view.snapshot.version()) {
            Some(snapshot) => View { snapshot, ..view },
            None => view,
        }
    }

    /// The view's text with an analysis of that text, if one comes within `patience`.
    pub fn analysed_soon(&self, view: &View, patience: Duration) -> Option<Snapshot> {
        let deadline = Instant::now() + patience;
        let mut guard = self.has_advanced.0.lock();
        loop {
            let snapshot = self.workspace.snapshot(view.snapshot.file())?;
            if snapshot.version() != view.snapshot.version() {
                return None;
            }
            if snapshot
                .analysis()
                .is_some_and(|analysis| analysis.document().is_same(snapshot.document()))
            {
                return Some(snapshot);
            }
            if self
                .has_advanced
                .1
                .wait_until(&mut guard, deadline)
                .timed_out()
            {
                return None;
            }
        }
    }

    pub fn announce_analysis(&self) {
        let _guard = self.has_advanced.0.lock();
        self.has_advanced.1.notify_all();
    }

    /// Blocks until inference has caught up with all edits so far, and its findings are published.
    pub fn wait(&self) {
        self.workspace.wait();
        let (done, is_done) = mpsc::channel();
        let _ = self.events.send(Message::Reply(done));
        let _ = is_done.recv();
    }

    pub fn is_open(&self, uri: &Url) -> bool {
        self.open_file_at(uri).is_some()
    }

    fn file_at(&self, uri: &Url) -> Option<FileId> {
        match self.open_file_at(uri) {
            Some(file) => Some(file.id),
            None => self.workspace.file_at(&path_of(uri)?),
        }
    }

    /// The disk has no say here: a link may change while its file is open.
    fn open_file_at(&self, uri: &Url) -> Option<Arc<OpenFile>> {
        let path = path_of(uri).map(|path| paths::normalise(&path));
        let is_it = |file: &OpenFile| file.uri == *uri || path.is_some() && file.path == path;
        self.open
            .iter()
            .find(|file| is_it(file))
            .map(|file| file.clone())
    }
}

pub fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

pub fn show_message(typ: MessageType, message: impl Into<String>) {
    framing::notify::<ShowMessage>(ShowMessageParams {
        typ,
        message: message.into(),
    });
}
