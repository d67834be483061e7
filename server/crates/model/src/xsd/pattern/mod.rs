//! The regular expressions of XSD and XPath, translated for an engine that runs in linear time.

mod examples;
#[cfg(test)]
mod tests;
mod translate;

use std::sync::Arc;

use regex::{Regex, RegexBuilder};

pub use self::examples::Examples;
use self::translate::{Dialect, translate};

#[derive(Clone, Debug)]
pub struct Pattern(Arc<Regex>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PatternError {
    /// It is no regular expression, for this reason.
    Malformed(String),
    /// It may be one, but cannot run here: "it has a back-reference".
    Unsupported(String),
}

const MOST_COMPILED_BYTES: usize = 32 << 20;

impl Pattern {
    /// The value of `xsd:pattern`: it must match the whole text, and `^` and `$` are plain characters.
    pub fn facet(pattern: &str) -> Result<Self, PatternError> {
        let translated = translate_facet(pattern)?;
        compile(&mut RegexBuilder::new(&format!("^(?:{translated})$")))
    }

    /// Up to `most` texts that a value of `xsd:pattern` matches. `None` if it cannot be read.
    pub fn examples_of_facet(pattern: &str, most: usize) -> Option<Examples> {
        let parsed = regex_syntax::parse(&translate_facet(pattern).ok()?).ok()?;
        Some(Examples::of(&parsed, most.max(1)))
    }

    /// A pattern of XPath and SPARQL, which may match anywhere. As in other SHACL engines, `\w` takes in `_`.
    pub fn search(pattern: &str, flags: &str) -> Result<Self, PatternError> {
        if let Some(flag) = flags.chars().find(|&flag| !"smixq".contains(flag)) {
            return Err(PatternError::Malformed(format!(
                "there is no flag {}",
                super::shown(flag)
            )));
        }
        let dialect = Dialect {
            is_facet: false,
            dot_is_any: flags.contains('s'),
            ignores_case: flags.contains('i'),
            ignores_space: flags.contains('x'),
        };
        let translated = if flags.contains('q') {
            regex::escape(pattern)
        } else {
            translate(pattern, dialect)?
        };
        compile(
            RegexBuilder::new(&translated)
                .case_insensitive(flags.contains('i'))
                .multi_line(flags.contains('m')),
        )
    }

    pub fn regex(&self) -> &Regex {
        &self.0
    }
}

/// Only clones of one compiled pattern are equal.
impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

fn translate_facet(pattern: &str) -> Result<String, PatternError> {
    translate(
        pattern,
        Dialect {
            is_facet: true,
            ..Dialect::default()
        },
    )
}

fn compile(builder: &mut RegexBuilder) -> Result<Pattern, PatternError> {
    builder
        .size_limit(MOST_COMPILED_BYTES)
        .build()
        .map(|regex| Pattern(regex.into()))
        .map_err(|error| {
            let regex::Error::Syntax(report) = error else {
                return unsupported("it repeats too much");
            };
            // The lines before the last quote the translation, which the author has never seen.
            let reason = report
                .lines()
                .last()
                .unwrap_or_default()
                .trim_start_matches("error: ");
            if reason.contains("look-around") {
                unsupported("it looks ahead or behind")
            } else if reason.contains("not supported")
                || reason.contains("exceed")
                || reason.contains("not found")
            {
                unsupported(reason)
            } else {
                PatternError::Malformed(reason.into())
            }
        })
}

fn unsupported(reason: &str) -> PatternError {
    PatternError::Unsupported(reason.into())
}
