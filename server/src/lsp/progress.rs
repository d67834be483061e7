//! A progress bar in the editor. It ends when it is dropped.

use std::sync::atomic::{AtomicI32, Ordering};

use lsp_types::request::WorkDoneProgressCreate;
use lsp_types::{
    NumberOrString, ProgressParams, ProgressParamsValue, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport, notification,
};
use tokio::sync::watch;

use super::framing;
use super::session::Session;

/// Only the latest report is sent, so that a fast job cannot flood a client.
pub struct Progress(watch::Sender<WorkDoneProgressReport>);

impl Progress {
    pub fn begin(session: &Session, title: &str) -> Self {
        static LAST_TOKEN: AtomicI32 = AtomicI32::new(0);
        let (reports, mut latest) = watch::channel(WorkDoneProgressReport::default());
        let client = session.client.clone();
        let title = title.into();
        let token = NumberOrString::Number(LAST_TOKEN.fetch_add(1, Ordering::Relaxed));
        let show = async move {
            let create = WorkDoneProgressCreateParams {
                token: token.clone(),
            };
            client
                .send_request::<WorkDoneProgressCreate>(create)
                .await
                .ok()?;
            let send = |step| {
                let value = ProgressParamsValue::WorkDone(step);
                framing::notify::<notification::Progress>(ProgressParams {
                    token: token.clone(),
                    value,
                });
            };
            send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
                title,
                percentage: Some(0),
                ..Default::default()
            }));
            while latest.changed().await.is_ok() {
                send(WorkDoneProgress::Report(latest.borrow_and_update().clone()));
            }
            send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
            Some(())
        };
        if session.abilities().progress {
            session.runtime.spawn(show);
        }
        Self(reports)
    }

    pub fn report(&self, message: String, done: u64, total: Option<u64>) {
        let percentage = total
            .and_then(|total| (100 * done.min(total)).checked_div(total))
            .map(|it| it as u32);
        self.0.send_replace(WorkDoneProgressReport {
            message: Some(message),
            percentage,
            cancellable: None,
        });
    }
}
