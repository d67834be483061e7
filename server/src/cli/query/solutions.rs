//! The result of a `SELECT`. Its first rows are held, to be sorted and measured; any others stream.

use std::io::Write;

use anyhow::Result;
use oxrdf::{Term, Variable};
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
use spareval::{QueryEvaluationError, QuerySolutionIter};

use super::{Format, Prefixes, table};
use crate::cli::output;

pub type Row = Vec<Option<Term>>;

/// What a row or a value takes beside its text, in the row and in its key.
const OVERHEAD_BYTES: usize = 128;

/// `room` is the memory for the rows that are held.
pub fn print(
    solutions: QuerySolutionIter<'_>,
    is_ordered: bool,
    format: Format,
    prefixes: &Prefixes,
    room: usize,
) -> Result<()> {
    let variables = solutions.variables().to_vec();
    let mut rows = solutions.map(|solution| {
        solution.map(|solution| {
            variables
                .iter()
                .map(|name| solution.get(name).cloned())
                .collect::<Row>()
        })
    });
    let (held, is_whole) = first_rows(&mut rows, is_ordered, room)?;
    let mut failure = None;
    let rest = rows.take(if is_whole { 0 } else { usize::MAX });
    let rest = rest.map_while(|row| row.map_err(|error| failure = Some(error)).ok());
    match format {
        Format::Table => output::print(|out| table::print(&variables, held, rest, prefixes, out))?,
        Format::Csv => serialize(
            QueryResultsFormat::Csv,
            &variables,
            held.into_iter().chain(rest),
        )?,
        Format::Tsv => serialize(
            QueryResultsFormat::Tsv,
            &variables,
            held.into_iter().chain(rest),
        )?,
        Format::Json => serialize(
            QueryResultsFormat::Json,
            &variables,
            held.into_iter().chain(rest),
        )?,
    }
    failure.map_or(Ok(()), |error| Err(error.into()))
}

/// The rows that fit in `room`, and whether they are all. If so they are sorted, as the store's order differs between runs.
fn first_rows(
    rows: impl Iterator<Item = Result<Row, QueryEvaluationError>>,
    is_ordered: bool,
    room: usize,
) -> Result<(Vec<Row>, bool)> {
    let mut keyed = Vec::new();
    let mut size = 0;
    for row in rows {
        let row = row?;
        let key: Vec<Option<String>> = row
            .iter()
            .map(|value| value.as_ref().map(Term::to_string))
            .collect();
        size += OVERHEAD_BYTES * (1 + key.len())
            + key
                .iter()
                .flatten()
                .map(|text| 2 * text.len())
                .sum::<usize>();
        keyed.push((if is_ordered { Vec::new() } else { key }, row));
        if size > room {
            break;
        }
    }
    let is_whole = size <= room;
    if is_whole {
        keyed.sort_by(|left, right| left.0.cmp(&right.0));
    }
    Ok((keyed.into_iter().map(|(_, row)| row).collect(), is_whole))
}

fn serialize(
    format: QueryResultsFormat,
    variables: &[Variable],
    rows: impl Iterator<Item = Row>,
) -> Result<()> {
    output::print(|out| {
        let serializer = QueryResultsSerializer::from_format(format);
        let mut writer = serializer.serialize_solutions_to_writer(out, variables.to_vec())?;
        for row in rows {
            writer.serialize(
                variables
                    .iter()
                    .zip(&row)
                    .filter_map(|(name, value)| Some((name, value.as_ref()?))),
            )?;
        }
        writer
            .finish()?
            .write_all(if format == QueryResultsFormat::Json {
                b"\n"
            } else {
                b""
            })
    })
}
