//! The commands.

mod arguments;
mod check;
mod convert;
mod explain;
mod fetch;
mod fix;
mod fmt;
mod identity;
mod infer;
mod init;
mod inputs;
mod output;
mod query;
mod report;
mod save;
mod summary;
mod validation_report;

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};
use serde_json::json;

use self::arguments::{Arguments, Command};

/// The exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Clean = 0,
    Errors = 1,
    CouldNotRun = 2,
}

impl Status {
    fn errors_if(has_errors: bool) -> Self {
        if has_errors {
            Self::Errors
        } else {
            Self::Clean
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

pub fn run() -> Status {
    dispatch(Arguments::parse()).unwrap_or_else(|error| fail(&error))
}

pub fn fail(error: &anyhow::Error) -> Status {
    output::note(format_args!("error: {error:#}"));
    Status::CouldNotRun
}

fn dispatch(
    Arguments {
        command, common, ..
    }: Arguments,
) -> Result<Status> {
    let Some(command) = command else {
        return Ok(Status::errors_if(!crate::lsp::run(inputs::settings(
            &common,
            json!({}),
        )?)?));
    };
    match command {
        Command::Check(arguments) => check::run(&common, &arguments),
        Command::Convert { file, to } => convert::run(&common, &file, to),
        Command::Infer { file } => infer::run(&common, &file),
        Command::Explain(arguments) => explain::run(&common, &arguments),
        Command::Fmt(arguments) => fmt::run(&common, &arguments),
        Command::Query(arguments) => query::run(&common, &arguments),
        Command::Fetch { paths, refresh } => fetch::run(&common, &paths, refresh),
        Command::Init { folder, write } => init::run(&common, &folder, write),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "rdf-lsp", &mut script);
            output::print(|out| out.write_all(&script)).map(|()| Status::Clean)
        }
        Command::Man => output::print(write_manual).map(|()| Status::Clean),
    }
}

/// One page, with a section for each command.
fn write_manual(out: &mut output::Out) -> std::io::Result<()> {
    let mut program = Arguments::command().disable_help_subcommand(true);
    let commands: Vec<_> = program.get_subcommands().cloned().collect();
    program.build();
    clap_mangen::Man::new(program).render(out)?;
    for command in commands {
        let name = command.get_name().to_uppercase();
        let mut page = Vec::new();
        let manual = clap_mangen::Man::new(command);
        manual.render_synopsis_section(&mut page)?;
        manual.render_options_section(&mut page)?;
        let page = String::from_utf8_lossy(&page).replace(".SH SYNOPSIS", &format!(".SH {name}"));
        out.write_all(page.replace(".SH OPTIONS\n", "").as_bytes())?;
    }
    Ok(())
}
