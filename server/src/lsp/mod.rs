//! The language server. Only this module knows the protocol's types.

mod capabilities;
mod closed_files;
mod diagnostics;
mod events;
mod folders;
mod framing;
mod generated;
mod moved_findings;
mod plain_text;
mod positions;
mod progress;
mod recent_changes;
mod requests;
mod server;
mod session;
mod settings;
mod tasks;
mod transport;
mod view;

use rdf_lsp_model::STACK_BYTES;
use rdf_lsp_project::Settings;
use tower_lsp::LspService;

use self::server::Server;
use self::session::Session;

const REQUEST_THREADS: usize = 4;

/// Serves one client on standard input and output. Returns whether it asked for `shutdown` before the end.
pub fn run(settings: Settings) -> std::io::Result<bool> {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    let runtime = builder
        .max_blocking_threads(REQUEST_THREADS)
        .thread_stack_size(STACK_BYTES)
        .build()?;
    let was_shut_down = runtime.block_on(async {
        let (service, socket) =
            LspService::build(|client| Server(Session::start(client, settings)))
                .custom_method("rdf-lsp/wait", Server::wait)
                .custom_method("rdf-lsp/tree", Server::tree)
                .custom_method("rdf-lsp/diagram", Server::diagram)
                .finish();
        transport::serve(service, socket).await
    });
    runtime.shutdown_background();
    Ok(was_shut_down)
}
