//! `rdf-lsp query`

mod memory;
mod solutions;
mod table;

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use rdf_lsp_model::Quad;
use rdf_lsp_sparql::{Queried, QueryError};
use rdf_lsp_syntax::{Dataset, Syntax, encoding};
use rustc_hash::FxHashSet;
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
use spareval::{QueryEvaluator, QueryResults};
use unicode_width::UnicodeWidthStr;

use super::arguments::{Common, Query, ResultFormat as Format};
use super::inputs::Inputs;
use super::{Status, output};

/// Declared in every query, unless a file gives the name another meaning.
const STANDARD_PREFIXES: [&str; 4] = ["rdf", "rdfs", "owl", "xsd"];

/// About what a triple takes with its text. A graph that could not be written is refused before it fills the memory.
const BYTES_OF_A_WRITTEN_TRIPLE: usize = 128;

type Prefixes = [(String, String)];

pub fn run(common: &Common, arguments: &Query) -> Result<Status> {
    let (text, source) = text_of(arguments)?;
    let inputs = Inputs::open(common, serde_json::json!({}), &arguments.paths)?;
    let documents: Vec<_> = inputs
        .files
        .iter()
        .map(|&file| inputs.batch.snapshot(file).document().clone())
        .collect();
    let Some(first) = documents.first() else {
        bail!("there is no RDF file to query")
    };

    let standard = STANDARD_PREFIXES.into_iter().filter_map(|prefix| {
        Some((
            prefix.into(),
            rdf_lsp_vocabulary::namespace_of(prefix)?.into(),
        ))
    });
    let mut prefixes: Vec<(String, String)> = documents
        .iter()
        .flat_map(|it| it.prefixes())
        .chain(standard)
        .collect();
    let mut seen = FxHashSet::default();
    prefixes.retain(|(prefix, _)| seen.insert(prefix.clone()));
    let base = first
        .last_environment()
        .base
        .as_ref()
        .map(|base| base.as_str());
    let query = rdf_lsp_sparql::parse(&text, &prefixes, base)
        .map_err(|error| shown(error, &text, &source))?;

    let snapshot = std::mem::ManuallyDrop::new(inputs.batch.analysed_together(&inputs.files));
    let status = inputs.report_gaps(&snapshot);
    let inferred = snapshot.inferred();
    let dataset = Queried::new(snapshot.terms(), &inferred, &documents);
    let is_terminal = io::stdout().is_terminal();
    let format = arguments.format.unwrap_or(if is_terminal {
        Format::Table
    } else {
        Format::Tsv
    });
    let _limit = memory::limit(arguments.max_memory)?;
    match QueryEvaluator::new().prepare(&query).execute(&dataset)? {
        QueryResults::Boolean(answer) if format == Format::Json => output::print(|out| {
            QueryResultsSerializer::from_format(QueryResultsFormat::Json)
                .serialize_boolean_to_writer(out, answer)?
                .write_all(b"\n")
        })?,
        QueryResults::Boolean(answer) => output::print(|out| writeln!(out, "{answer}"))?,
        QueryResults::Solutions(solutions) => {
            // The rest is for the evaluation.
            let room = memory::bytes(arguments.max_memory) / 3;
            solutions::print(
                solutions,
                rdf_lsp_sparql::is_ordered(&query),
                format,
                &prefixes,
                room,
            )?;
        }
        QueryResults::Graph(triples) => {
            let mut distinct = FxHashSet::default();
            for triple in triples {
                distinct.insert(dataset.intern_triple(&triple?));
                if distinct.len() > memory::bytes(arguments.max_memory) / BYTES_OF_A_WRITTEN_TRIPLE
                {
                    return Err(memory::exceeded(arguments.max_memory));
                }
            }
            let mut triples = Vec::from_iter(distinct);
            triples.sort_by(|&a, &b| snapshot.terms().compare_triples(a, b));
            let quads: Vec<Quad> = triples
                .into_iter()
                .map(|triple| Quad {
                    triple,
                    graph: None,
                })
                .collect();
            let graph = Dataset {
                terms: snapshot.terms(),
                quads: &quads,
                prefixes: &prefixes,
                declarations: &[],
                layout: &snapshot.config().format,
            };
            let text = graph.write(arguments.to.unwrap_or(if is_terminal {
                Syntax::Turtle
            } else {
                Syntax::NTriples
            }))?;
            output::print(|out| out.write_all(text.as_bytes()))?;
        }
    }
    Ok(status)
}

/// `source` names the query.
fn shown(error: QueryError, text: &str, source: &str) -> anyhow::Error {
    let offset = match error {
        QueryError::Invalid {
            offset: Some(offset),
            ..
        } => offset,
        QueryError::Invalid { offset: None, .. } => return anyhow!("{source}: {error}"),
        QueryError::Update => return anyhow!("{source} {error}"),
        QueryError::Service => return error.into(),
    };
    let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let line = text[..start].lines().count() + 1;
    let column = text[start..offset].chars().count() + 1;
    let excerpt = text[start..]
        .lines()
        .next()
        .unwrap_or_default()
        .replace('\t', " ");
    let indent = " ".repeat(text[start..offset].replace('\t', " ").width());
    anyhow!("{source}:{line}:{column}: {error}\n  {excerpt}\n  {indent}^")
}

/// The query, and its name in messages.
fn text_of(arguments: &Query) -> Result<(String, String)> {
    let text = arguments.query.as_deref().unwrap_or_default();
    let Some(path) = arguments
        .query_file
        .as_deref()
        .or(Some(Path::new(text)).filter(|path| path.is_file()))
    else {
        return Ok((text.into(), "query".into()));
    };
    let decoded = encoding::decode(
        std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?,
    );
    match decoded.error {
        Some(error) => bail!("{}: {}", path.display(), error.message),
        None => Ok((decoded.text, path.display().to_string())),
    }
}
