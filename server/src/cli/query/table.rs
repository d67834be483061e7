//! Solutions as a table for a terminal.

use std::io::{self, Write};

use oxrdf::vocab::xsd;
use oxrdf::{Term, Variable};
use unicode_width::UnicodeWidthStr;

use super::solutions::Row;
use crate::cli::output::counted;
use crate::cli::report::on_one_line;

/// A longer value pushes the rest of its row aside, rather than widening the column for all.
const WIDEST_COLUMN: usize = 60;

/// The columns are as wide as the `first` rows need.
pub fn print(
    variables: &[Variable],
    first: Vec<Row>,
    rest: impl Iterator<Item = Row>,
    prefixes: &[(String, String)],
    out: &mut impl Write,
) -> io::Result<()> {
    let head: Vec<String> = variables.iter().map(Variable::to_string).collect();
    let cell = |value: &Option<Term>| {
        value
            .as_ref()
            .map_or_else(String::new, |it| on_one_line(&show(it, prefixes)))
    };
    let cells = |row: Row| -> Vec<String> { row.iter().map(cell).collect() };
    let body: Vec<Vec<String>> = first.into_iter().map(cells).collect();
    let widest = |column: usize| {
        body.iter()
            .chain([&head])
            .map(|row| row[column].width())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..head.len())
        .map(|column| widest(column).min(WIDEST_COLUMN))
        .collect();
    let rule: Vec<String> = widths.iter().map(|&width| "-".repeat(width)).collect();
    let mut print_row = |row: &[String]| {
        let padded = |(cell, width): (&String, &usize)| {
            format!(
                "{cell}{}",
                " ".repeat(width.saturating_sub(cell.width()) + 2)
            )
        };
        writeln!(
            out,
            "{}",
            row.iter()
                .zip(&widths)
                .map(padded)
                .collect::<String>()
                .trim_end()
        )
    };
    print_row(&head)?;
    print_row(&rule)?;
    let mut count = 0;
    for row in body.into_iter().chain(rest.map(cells)) {
        print_row(&row)?;
        count += 1;
    }
    writeln!(out, "\n{}", counted(count, "row"))
}

fn show(term: &Term, prefixes: &[(String, String)]) -> String {
    match term {
        Term::NamedNode(node) => shorten(node.as_str(), prefixes),
        Term::Literal(literal)
            if [xsd::INTEGER, xsd::DECIMAL, xsd::BOOLEAN].contains(&literal.datatype()) =>
        {
            literal.value().into()
        }
        Term::Literal(literal)
            if literal.language().is_none() && literal.datatype() != xsd::STRING =>
        {
            format!(
                "{}^^{}",
                oxrdf::Literal::from(literal.value()),
                shorten(literal.datatype().as_str(), prefixes)
            )
        }
        _ => term.to_string(),
    }
}

fn shorten(iri: &str, prefixes: &[(String, String)]) -> String {
    let names = prefixes
        .iter()
        .filter_map(|(prefix, namespace)| Some((prefix, iri.strip_prefix(namespace)?)));
    match names
        .filter(|(_, local)| !local.contains(['/', '#']))
        .min_by_key(|(_, local)| local.len())
    {
        Some((prefix, local)) => format!("{prefix}:{local}"),
        None => format!("<{iri}>"),
    }
}
