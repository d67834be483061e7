//! A query's text, with errors that show their place.

use anyhow::{Result, anyhow, bail};
use spargebra::{Query, SparqlParser};
use unicode_width::UnicodeWidthStr;

/// `source` names the query in messages.
pub fn parse(
    text: &str,
    source: &str,
    prefixes: &[(String, String)],
    base: Option<&str>,
) -> Result<Query> {
    let mut parser = SparqlParser::new();
    if let Some(base) = base {
        parser = parser.with_base_iri(base)?;
    }
    for (prefix, namespace) in prefixes {
        // An XML namespace need not be an IRI.
        if oxiri::Iri::parse(namespace.as_str()).is_ok() {
            parser = parser.with_prefix(prefix, namespace)?;
        }
    }
    if parser.clone().parse_query(text).is_err()
        && parser
            .clone()
            .parse_update(text)
            .is_ok_and(|it| !it.operations.is_empty())
    {
        bail!(
            "{source} is an update; `query` runs SELECT, ASK, CONSTRUCT and DESCRIBE, and changes no file"
        );
    }
    let query = parser.parse_query(text).map_err(|error| {
        let message = error.to_string();
        located(text, source, &message, prefixes).unwrap_or_else(|| anyhow!("{source}: {message}"))
    })?;
    if words(&query.to_string()).any(|(_, word)| word == "SERVICE") {
        bail!(
            "SERVICE is refused: a query runs on the given files alone, and never uses the network"
        );
    }
    Ok(query)
}

pub fn is_ordered(query: &Query) -> bool {
    words(&query.to_string()).any(|(_, word)| word == "ORDER")
}

/// spargebra gives the place only in its message, as `error at LINE:COLUMN: expected ...`.
fn located(
    text: &str,
    source: &str,
    message: &str,
    prefixes: &[(String, String)],
) -> Option<anyhow::Error> {
    let (place, expected) = message.strip_prefix("error at ")?.split_once(": ")?;
    let (line, column) = place.split_once(':')?;
    let line_start: usize = text
        .split_inclusive('\n')
        .take(line.parse::<usize>().ok()? - 1)
        .map(str::len)
        .sum();
    let before: usize = text[line_start..]
        .chars()
        .take(column.parse::<usize>().ok()? - 1)
        .map(char::len_utf8)
        .sum();
    let (offset, message) = undeclared_prefix(text, prefixes)
        .unwrap_or_else(|| (line_start + before, in_words(expected)));

    let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let (line, column) = (
        text[..start].lines().count() + 1,
        text[start..offset].chars().count() + 1,
    );
    let shown = text[start..]
        .lines()
        .next()
        .unwrap_or_default()
        .replace('\t', " ");
    let mark = " ".repeat(text[start..offset].replace('\t', " ").width());
    Some(anyhow!(
        "{source}:{line}:{column}: {message}\n  {shown}\n  {mark}^"
    ))
}

/// A long list of the grammar's character classes helps nobody.
fn in_words(expected: &str) -> String {
    if expected.len() > 80 || expected.contains('[') {
        "this is not valid SPARQL at or just before here".into()
    } else {
        expected.replace('"', "`")
    }
}

fn undeclared_prefix(text: &str, prefixes: &[(String, String)]) -> Option<(usize, String)> {
    let mut declared: Vec<&str> = prefixes
        .iter()
        .map(|(prefix, _)| &**prefix)
        .chain(["_"])
        .collect();
    let mut follows_keyword = false;
    for (offset, word) in words(text) {
        match word.split_once(':') {
            Some((prefix, _)) if follows_keyword => declared.push(prefix),
            Some((prefix, _)) if !declared.contains(&prefix) => {
                return Some((
                    offset,
                    format!("prefix `{prefix}:` is declared neither in the query nor in the files"),
                ));
            }
            _ => {}
        }
        follows_keyword = word.eq_ignore_ascii_case("prefix");
    }
    None
}

/// The keywords, names and variables outside strings, IRIs and comments.
fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    const TOKEN: &str = concat!(
        r#"(?s)"""(?:\\.|.)*?"""|'''(?:\\.|.)*?'''|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'"#,
        r#"|<[^<>\s"]*>|#[^\n]*|([?$]?[\w:][\w:.-]*)"#,
    );
    let token = regex::Regex::new(TOKEN).expect("a constant pattern");
    let words = token
        .captures_iter(text)
        .filter_map(|it| it.get(1))
        .map(|word| (word.start(), word.as_str()));
    words.collect::<Vec<_>>().into_iter()
}
