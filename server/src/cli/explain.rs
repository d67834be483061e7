//! `rdf-lsp explain`

use std::io::Write;

use anyhow::{Context, Result, bail};
use rdf_lsp_ide::Names;
use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Term, Triple};
use rdf_lsp_syntax::{Document, Options, Syntax};
use rdf_lsp_vocabulary as vocabulary;

use super::arguments::{Common, Explain};
use super::inputs::Inputs;
use super::report::on_one_line;
use super::{Status, output};

/// Schemes whose IRIs have no `//`, and so look like prefixed names.
const SCHEMES: [&str; 3] = ["urn", "mailto", "tag"];

pub fn run(common: &Common, arguments: &Explain) -> Result<Status> {
    let (inputs, file) = Inputs::open_one(common, &arguments.file)?;
    let snapshot = inputs.batch.analysed_together(&[file]);
    let status = inputs.report_gaps(&snapshot);
    let term = |text: &str| {
        read_term(snapshot.document(), text.trim()).with_context(|| format!("cannot read `{text}`"))
    };
    let triple = Triple::new(
        term(&arguments.subject)?,
        term(&arguments.predicate)?,
        term(&arguments.object)?,
    );
    let Some(explanation) = rdf_lsp_ide::explain::explain(&snapshot, triple) else {
        let triple = on_one_line(&Names::new(&snapshot).triple(triple));
        output::print(|out| {
            writeln!(
                out,
                "`{triple}` does not follow by the rules that rdf-lsp applies."
            )
        })?;
        return Ok(Status::Errors);
    };
    output::print(|out| {
        explanation
            .lines()
            .try_for_each(|line| writeln!(out, "{}", on_one_line(line)))
    })?;
    Ok(status)
}

/// Reads a term as Turtle would in this file. A well-known prefix needs no declaration.
fn read_term(document: &Document, text: &str) -> Result<Term> {
    if text == "a" {
        return Ok(rdf::TYPE);
    }
    let environment = document.last_environment();
    let name = text.rsplit("^^").next().unwrap_or(text);
    let (prefix, rest) = name.split_once(':').unwrap_or_default();
    let namespace = environment
        .prefix(prefix)
        .or_else(|| vocabulary::namespace_of(prefix));
    let is_bare_iri =
        rest.starts_with("//") || SCHEMES.contains(&prefix) && environment.prefix(prefix).is_none();
    let source = match namespace {
        _ if is_bare_iri && !text.starts_with(['<', '"', '\'']) => format!("<s:> <p:> <{text}> ."),
        Some(namespace) => format!("@prefix {prefix}: <{namespace}> . <s:> <p:> {text} ."),
        None => format!("<s:> <p:> {text} ."),
    };
    let base = environment.base.as_ref().map(|base| base.as_str().into());
    let options = Options {
        file: document.file(),
        syntax: Some(Syntax::Turtle),
        base,
        ..Options::default()
    };
    let read = Document::new(document.terms().clone(), options, &source);
    match (
        read.findings().iter().find(|finding| finding.is_error()),
        &read.quads()[..],
    ) {
        (None, [only]) => Ok(only.triple.object),
        (Some(error), _) => bail!("{}", error.message),
        _ => bail!("it is not one name or literal"),
    }
}
