//! A query's text, with errors that have their place.

use spargebra::{Query, SparqlParser};

use crate::algebra::has_service;

/// A local name may hold colons, and the parser stops somewhat after the name that it cannot resolve.
const COLONS_TO_TRY: usize = 8;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum QueryError {
    /// `offset` is in bytes.
    #[error("{message}")]
    Invalid {
        offset: Option<usize>,
        message: String,
    },
    /// It continues a sentence that has named the query.
    #[error("is an update; `query` runs SELECT, ASK, CONSTRUCT and DESCRIBE, and changes no file")]
    Update,
    #[error(
        "SERVICE is refused: a query runs on the given files alone, and never uses the network"
    )]
    Service,
}

/// `prefixes` and `base` hold where the query does not declare its own.
pub fn parse(
    text: &str,
    prefixes: &[(String, String)],
    base: Option<&str>,
) -> Result<Query, QueryError> {
    let invalid = |error: oxiri::IriParseError| QueryError::Invalid {
        offset: None,
        message: error.to_string(),
    };
    let mut parser = SparqlParser::new();
    if let Some(base) = base {
        parser = parser.with_base_iri(base).map_err(invalid)?;
    }
    for (prefix, namespace) in prefixes {
        // An XML namespace need not be an IRI.
        if oxiri::Iri::parse(namespace.as_str()).is_ok() {
            parser = parser.with_prefix(prefix, namespace).map_err(invalid)?;
        }
    }
    match parser.clone().parse_query(text) {
        Ok(query) if has_service(&query) => Err(QueryError::Service),
        Ok(query) => Ok(query),
        Err(_)
            if parser
                .clone()
                .parse_update(text)
                .is_ok_and(|update| !update.operations.is_empty()) =>
        {
            Err(QueryError::Update)
        }
        Err(error) => Err(explain(&parser, text, error.to_string())),
    }
}

fn explain(parser: &SparqlParser, text: &str, message: String) -> QueryError {
    let Some((offset, expected)) = place_in(text, &message) else {
        return QueryError::Invalid {
            offset: None,
            message,
        };
    };
    if let Some((start, prefix)) = undeclared_prefix(parser, text, offset) {
        let message =
            format!("prefix `{prefix}:` is declared neither in the query nor in the files");
        return QueryError::Invalid {
            offset: Some(start),
            message,
        };
    }
    // A long list of the grammar's character classes helps nobody.
    let message = if expected.len() > 80 || expected.contains('[') {
        "this is not valid SPARQL at or just before here".into()
    } else {
        expected.replace('"', "`")
    };
    QueryError::Invalid {
        offset: Some(offset),
        message,
    }
}

/// spargebra gives the place only in its message, as `error at LINE:COLUMN: expected ...`.
fn place_in<'a>(text: &str, message: &'a str) -> Option<(usize, &'a str)> {
    let (place, expected) = message.strip_prefix("error at ")?.split_once(": ")?;
    let (line, column) = place.split_once(':')?;
    let lines_before = line.parse::<usize>().ok()?.checked_sub(1)?;
    let characters_before = column.parse::<usize>().ok()?.checked_sub(1)?;
    let line_start: usize = text
        .split_inclusive('\n')
        .take(lines_before)
        .map(str::len)
        .sum();
    let in_line: usize = text[line_start..]
        .chars()
        .take(characters_before)
        .map(char::len_utf8)
        .sum();
    Some((line_start + in_line, expected))
}

/// The prefix before `failure` whose declaration would take the parser further, and its offset.
fn undeclared_prefix<'a>(
    parser: &SparqlParser,
    text: &'a str,
    failure: usize,
) -> Option<(usize, &'a str)> {
    let is_in_prefix =
        |character: char| character.is_alphanumeric() || matches!(character, '_' | '-' | '.');
    let outcome = |parser: SparqlParser| {
        parser
            .parse_query(text)
            .err()
            .map(|error| error.to_string())
    };
    let undeclared = outcome(parser.clone());
    for (colon, _) in text[..failure].rmatch_indices(':').take(COLONS_TO_TRY) {
        let word_start = text[..colon].trim_end_matches(is_in_prefix).len();
        let prefix = text[word_start..colon]
            .trim_start_matches(|character: char| !character.is_alphabetic());
        if outcome(parser.clone().with_prefix(prefix, "urn:x:").ok()?) != undeclared {
            return Some((colon - prefix.len(), prefix));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::is_ordered;

    #[test]
    fn an_undeclared_prefix_is_named_where_it_stands() {
        for (text, place) in [
            ("SELECT * { ?s ex:p ?o }", "ex:p"),
            ("SELECT * { ?s <urn:p> 'no:te' .\n ?s a :a:b. }", ":a:b"),
            ("PREFIX a: <urn:a> SELECT * { ?s a:p/é-x:q ?o }", "é-x:q"),
        ] {
            let Err(QueryError::Invalid { offset, message }) = parse(text, &[], None) else {
                panic!("{text}")
            };
            assert_eq!(offset, text.find(place), "{text}");
            let prefix = place.split(':').next().unwrap();
            assert!(
                message.starts_with(&format!("prefix `{prefix}:`")),
                "{message}"
            );
        }
    }

    #[test]
    fn a_service_is_found_at_any_depth_and_not_in_a_string() {
        let nested = "SELECT (SUM(IF(EXISTS { OPTIONAL { SERVICE <urn:x> {} } }, 1, 0)) AS ?n) {}";
        assert_eq!(parse(nested, &[], None), Err(QueryError::Service));
        let query = parse("SELECT * { ?SERVICE ?p 'SERVICE ORDER' }", &[], None).unwrap();
        assert!(!is_ordered(&query));
        assert!(is_ordered(
            &parse("ASK { { SELECT * { ?s ?p ?o } ORDER BY ?s } }", &[], None).unwrap()
        ));
    }
}
