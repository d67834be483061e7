//! The editor's settings.
//!
//! They come in three ways: with `initialize`, sent in a notification, or as the answer when we ask. Each replaces the
//! one before. Clients also send nothing, or other servers' settings, in a way that they do not use for ours, so an
//! absence takes settings back only in the way by which they came.

use std::sync::Arc;

use lsp_types::{ConfigurationItem, MessageType};
use rdf_lsp_project::Settings;
use serde_json::{Map, Value};

use super::session::{Session, show_message};

pub const SECTION: &str = "rdf-lsp";

/// How this client has given its settings so far.
#[derive(Default)]
pub struct Delivery {
    has_sent: bool,
    has_answered: bool,
    /// Counts the notifications, so that an answer that one has overtaken is dropped.
    notifications: u64,
}

/// Why the client is asked.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    Start,
    /// It has said that something changed, and not what.
    Change,
    /// It has sent its settings, and may later take them back only in its answer.
    Probe,
}

pub fn take_initial(session: &Session, options: &Value) {
    if let Some(settings) = options.get(SECTION).unwrap_or(options).as_object() {
        apply(session, settings);
    }
}

pub fn ask_at_start(session: &Arc<Session>) {
    ask(session, Reason::Start);
}

pub fn take_change(session: &Arc<Session>, sent: &Value) {
    let mut delivery = session.delivery.lock();
    delivery.notifications += 1;
    let is_empty = sent.as_object().is_some_and(Map::is_empty);
    let reason = if let Some(settings) = ours_among(sent) {
        apply(session, &settings);
        delivery.has_sent = true;
        Reason::Probe
    } else {
        if is_empty && delivery.has_sent && !delivery.has_answered {
            apply(session, &Map::new());
        }
        Reason::Change
    };
    drop(delivery);
    ask(session, reason);
}

/// Our section, or else our keys where they stand bare. Eglot sends the sections of all servers.
fn ours_among(sent: &Value) -> Option<Map<String, Value>> {
    if let Some(section) = sent.get(SECTION) {
        return Some(section.as_object().cloned().unwrap_or_default());
    }
    let mut settings = sent.as_object()?.clone();
    if !settings.keys().any(|key| Settings::is_key(key)) {
        return None;
    }
    settings.retain(|key, value| Settings::is_key(key) || !value.is_object());
    Some(settings)
}

fn ask(session: &Arc<Session>, reason: Reason) {
    if !session.abilities().configuration {
        return;
    }
    let session = session.clone();
    let notifications = session.delivery.lock().notifications;
    tokio::spawn(async move {
        let item = ConfigurationItem {
            scope_uri: None,
            section: Some(SECTION.into()),
        };
        match session.client.configuration(vec![item]).await {
            Ok(answers) => take_answer(
                &session,
                answers.first().unwrap_or(&Value::Null),
                reason,
                notifications,
            ),
            Err(error) => tracing::warn!("the editor does not give its settings: {error}"),
        }
    });
}

fn take_answer(session: &Session, answer: &Value, reason: Reason, notifications: u64) {
    let settings = answer.get(SECTION).unwrap_or(answer).as_object();
    let has_keys = settings.is_some_and(|settings| !settings.is_empty());
    let mut delivery = session.delivery.lock();
    let had_answered = delivery.has_answered;
    delivery.has_answered |= has_keys;
    if delivery.notifications != notifications {
        return;
    }
    let applies = match reason {
        Reason::Start => has_keys,
        Reason::Change => has_keys || had_answered || settings.is_some() && !delivery.has_sent,
        Reason::Probe => false,
    };
    if applies {
        apply(session, settings.unwrap_or(&Map::new()));
    }
}

/// The flags of the command line win.
fn apply(session: &Session, settings: &Map<String, Value>) {
    let mut merged = settings.clone();
    if let Some(flags) = session.flags.overrides.as_object() {
        merged.extend(flags.clone());
    }
    for problem in session.workspace.set_settings(merged.into()) {
        show_message(MessageType::WARNING, format!("rdf-lsp settings: {problem}"));
    }
}
