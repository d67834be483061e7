//! The `rdf-lsp` binary: a language server, and the same engine on the command line.

mod cli;
mod lsp;

use std::process::ExitCode;

use rdf_lsp_model::STACK_BYTES;
use tracing::Level;

/// Each thread reserves a large stack, and a cap on address space counts that.
const MOST_THREADS: usize = 8;

fn main() -> ExitCode {
    let level = std::env::var("RDF_LSP_LOG")
        .ok()
        .and_then(|level| level.parse().ok())
        .unwrap_or(Level::WARN);
    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_max_level(level)
        .init();

    let threads = std::thread::available_parallelism()
        .map_or(1, usize::from)
        .min(MOST_THREADS);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES)
        .build_global();
    let run = pool.map_err(std::io::Error::other).and_then(|()| {
        std::thread::Builder::new()
            .name("rdf-lsp".into())
            .stack_size(STACK_BYTES)
            .spawn(cli::run)
    });
    match run {
        // The panic hook has printed the cause.
        Ok(thread) => thread.join().unwrap_or(cli::Status::CouldNotRun).into(),
        Err(error) => cli::fail(&anyhow::Error::new(error).context("cannot start a thread")).into(),
    }
}
