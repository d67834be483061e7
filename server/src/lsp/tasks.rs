//! Work done away from the thread that reads messages.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rdf_lsp_model::{Cancel, STACK_BYTES};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};

/// Runs `work`, which only reads snapshots, on a request thread. Cancelling the request interrupts it.
pub async fn answer<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let request = Pending::default();
    let cancel = request.0.clone();
    let (sender, receiver) = oneshot::channel();
    tokio::task::spawn_blocking(move || _ = sender.send(interruptible(&cancel, work)));
    receiver.await.unwrap_or_else(|_| Err(internal_error()))
}

/// Runs `work`, which may block for long or change the workspace, on a thread of its own. It is not interrupted.
pub async fn answer_slowly<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let (sender, receiver) = oneshot::channel();
    spawn("slow request", move || _ = sender.send(work()));
    receiver.await.unwrap_or_else(|_| Err(internal_error()))
}

/// Runs `prepare` as [`answer_slowly`] does, and then `work` on its result. Only `work` is interrupted.
pub async fn answer_after<Prepared, T: Send + 'static>(
    prepare: impl FnOnce() -> Prepared + Send + 'static,
    work: impl FnOnce(Prepared) -> Result<T> + Send + 'static,
) -> Result<T> {
    let request = Pending::default();
    let cancel = request.0.clone();
    answer_slowly(move || {
        let prepared = prepare();
        interruptible(&cancel, || work(prepared))
    })
    .await
}

/// tower-lsp cancels a request by dropping its future, and this with it.
#[derive(Default)]
struct Pending(Cancel);

impl Drop for Pending {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

fn interruptible<T>(cancel: &Cancel, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let outcome = cancel.check().and_then(|()| cancel.interrupting(work));
    outcome.unwrap_or_else(|_| Err(Error::request_cancelled()))
}

pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) {
    if let Err(error) = std::thread::Builder::new()
        .name(name.into())
        .stack_size(STACK_BYTES)
        .spawn(work)
    {
        tracing::error!("cannot start the {name} thread: {error}");
    }
}

/// A panic ends `work` alone. The panic hook has logged its cause.
pub fn surviving(work: impl FnOnce()) {
    let _ = catch_unwind(AssertUnwindSafe(work));
}

/// The answer to a request whose handler panicked.
pub fn internal_error() -> Error {
    let message = "rdf-lsp failed on this request and goes on; its log has the cause".into();
    Error {
        code: ErrorCode::InternalError,
        message,
        data: None,
    }
}

/// The protocol's `RequestFailed`: the request was well formed, and the message is for the user.
pub fn refusal(message: impl ToString) -> Error {
    Error {
        code: ErrorCode::ServerError(-32803),
        message: message.to_string().into(),
        data: None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_answered_and_the_next_request_runs() {
        tokio::runtime::Builder::new_current_thread()
            .max_blocking_threads(1)
            .build()
            .unwrap()
            .block_on(async {
                assert_eq!(
                    answer::<()>(|| panic!("planted")).await,
                    Err(internal_error())
                );
                assert_eq!(
                    answer_slowly::<()>(|| panic!("planted")).await,
                    Err(internal_error())
                );
                assert_eq!(answer(|| Ok(1)).await, Ok(1));
            });
    }

    #[test]
    fn a_dropped_request_frees_the_only_thread() {
        tokio::runtime::Builder::new_current_thread()
            .max_blocking_threads(1)
            .build()
            .unwrap()
            .block_on(async {
                let (started, has_started) = oneshot::channel();
                let endless = tokio::spawn(answer::<()>(|| {
                    started.send(()).unwrap();
                    loop {
                        rdf_lsp_model::checkpoint();
                    }
                }));
                has_started.await.unwrap();
                endless.abort();
                assert_eq!(answer(|| Ok(1)).await, Ok(1));
            });
    }
}
