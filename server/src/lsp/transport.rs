//! Drives tower-lsp's service. Its own loop lets notifications overtake each other, ends at a malformed message,
//! catches no panic and ignores `exit` while standard input is open.

use std::panic::AssertUnwindSafe;

use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::Value;
use tokio::sync::mpsc;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use super::tasks::internal_error;
use super::{capabilities, framing};

/// Serves until `exit` or the end of the input. Returns whether the client had asked for `shutdown`.
pub async fn serve(mut service: LspService<impl LanguageServer>, socket: ClientSocket) -> bool {
    let (requests_to_client, mut responses_from_client) = socket.split();
    tokio::spawn(requests_to_client.for_each(|request| async move { framing::write(&request) }));
    let mut messages = read_in_background();
    let mut was_shut_down = false;
    while let Some(message) = messages.recv().await {
        match message {
            Incoming::Response(response) => _ = responses_from_client.send(response).await,
            Incoming::Invalid(id, error) => framing::write(&Response::from_error(id, error)),
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => {
                was_shut_down |= request.method() == "shutdown";
                // Its first poll applies an edit or takes a snapshot, so that happens in the order of arrival.
                let id = request.id().cloned();
                let is_initialize = request.method() == "initialize";
                let mut handling = Box::pin(handle(id, is_initialize, service.call(request)));
                if (&mut handling).now_or_never().is_none() {
                    tokio::spawn(handling);
                }
                // Answers that are ready go out even during a burst of messages.
                tokio::task::yield_now().await;
            }
        }
    }
    was_shut_down
}

enum Incoming {
    /// Notifications too.
    Request(Request),
    Response(Response),
    Invalid(Id, Error),
}

async fn handle<E>(
    id: Option<Id>,
    is_initialize: bool,
    call: impl Future<Output = Result<Option<Response>, E>>,
) {
    let response = match AssertUnwindSafe(call).catch_unwind().await {
        Ok(Ok(Some(response))) if is_initialize => {
            let (id, result) = response.into_parts();
            Some(Response::from_parts(
                id,
                result.map(capabilities::with_type_hierarchy),
            ))
        }
        Ok(Ok(Some(response))) => Some(response),
        Ok(_) => id.map(|id| Response::from_error(id, Error::method_not_found())),
        Err(_) => id.map(|id| Response::from_error(id, internal_error())),
    };
    response.inspect(framing::write);
}

fn read_in_background() -> mpsc::UnboundedReceiver<Incoming> {
    let (sender, receiver) = mpsc::unbounded_channel();
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        while let Some(message) = framing::read(&mut input) {
            let incoming = message.map(classify).unwrap_or_else(|error| {
                tracing::warn!("a message is no JSON: {error}");
                Some(Incoming::Invalid(Id::Null, Error::parse_error()))
            });
            if incoming.is_some_and(|incoming| sender.send(incoming).is_err()) {
                break;
            }
        }
    });
    receiver
}

fn classify(message: Value) -> Option<Incoming> {
    let Value::Object(mut fields) = message else {
        return Some(Incoming::Invalid(Id::Null, Error::invalid_request()));
    };
    let id: Option<Id> = fields
        .remove("id")
        .and_then(|id| serde_json::from_value(id).ok())
        .filter(|id| *id != Id::Null);
    let Some(Value::String(method)) = fields.remove("method") else {
        return match (
            fields.remove("result"),
            fields.remove("error").filter(|error| !error.is_null()),
        ) {
            (None, None) => Some(Incoming::Invalid(
                id.unwrap_or(Id::Null),
                Error::invalid_request(),
            )),
            (result, None) => Some(Incoming::Response(Response::from_ok(id?, result?))),
            (_, Some(error)) => {
                let error =
                    serde_json::from_value(error).unwrap_or_else(|_| Error::internal_error());
                Some(Incoming::Response(Response::from_error(id?, error)))
            }
        };
    };
    // tower-lsp refuses parameters, even null or empty ones, where a method has none.
    let parameters = fields.remove("params").filter(|_| method != "shutdown");
    let parameters = if method == "initialize" {
        parameters.map(capabilities::readable_parameters)
    } else {
        parameters
    };
    let mut request = Request::build(method);
    if let Some(id) = id {
        request = request.id(id);
    }
    if let Some(parameters) = parameters {
        request = request.params(parameters);
    }
    Some(Incoming::Request(request.finish()))
}

/// Ends the server when the editor's process ends, in case something else holds standard input open. A process that
/// cannot be seen from here, as from inside a container, is not watched.
pub fn exit_with_process(id: u32) {
    let entry = std::path::PathBuf::from(format!("/proc/{id}"));
    if entry.exists() {
        std::thread::spawn(move || {
            while entry.exists() {
                std::thread::sleep(std::time::Duration::from_secs(2));
            }
            std::process::exit(1);
        });
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_reply_of_null_is_a_response() {
        assert!(
            matches!(classify(json!({ "id": 1, "result": null })), Some(Incoming::Response(it)) if it.is_ok())
        );
    }
}
