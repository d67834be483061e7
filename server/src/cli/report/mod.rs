//! Findings as `check` prints them.

mod full;
mod github;
mod sarif;

use std::io::{self, IsTerminal, Write};

use rdf_lsp_model::{FileId, Finding, Severity};
use rdf_lsp_syntax::Document;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Status;
use super::output::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Each cause once, with its source line, reasons and fixes
    Full,
    /// One line a finding
    Concise,
    /// One JSON array
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0, for code scanning
    Sarif,
}

/// A finding with all that is printed of it. Its JSON form is a contract.
#[derive(Debug, Serialize)]
pub struct Row {
    #[serde(flatten)]
    place: Place,
    end_line: u32,
    end_column: u32,
    #[serde(serialize_with = "severity_name")]
    pub severity: Severity,
    pub code: &'static str,
    message: String,
    related: Vec<RelatedRow>,
    /// The same for the findings of one code that go back to one mistake.
    cause: String,
    #[serde(skip)]
    excerpt: full::Excerpt,
    #[serde(skip)]
    fixes: Vec<String>,
    #[serde(skip)]
    pub has_safe_fix: bool,
    #[serde(skip)]
    pub is_in_named_file: bool,
}

#[derive(Debug, Serialize)]
struct RelatedRow {
    #[serde(flatten)]
    place: Place,
    message: String,
}

/// From 1, with columns in characters.
#[derive(Debug, Serialize)]
struct Place {
    path: String,
    line: u32,
    column: u32,
}

impl Row {
    /// `other_file` gives the printed path and the text of a file that a cause lies in.
    pub fn new(
        finding: Finding,
        path: &str,
        document: &Document,
        other_file: impl Fn(FileId) -> Option<(String, Document)>,
    ) -> Row {
        let place = Place::new(path, document, finding.span.start);
        let cause = finding
            .cause()
            .map_or_else(|| format!("{place}: {}", finding.message), String::from);
        let related = finding.related.into_iter().filter_map(|related| {
            let file = related.place.file;
            let offset = related.place.span.start;
            let (path, document) = if file == document.file() {
                (path.into(), document.clone())
            } else {
                other_file(file)?
            };
            Some(RelatedRow {
                place: Place::new(&path, &document, offset),
                message: related.message,
            })
        });
        let end = Place::new("", document, finding.span.end);
        Row {
            place,
            cause,
            is_in_named_file: false,
            end_line: end.line,
            end_column: end.column,
            severity: finding.severity,
            code: finding.code.name(),
            message: finding.message,
            related: related.collect(),
            excerpt: full::Excerpt::new(document, finding.span),
            has_safe_fix: finding.fixes.iter().any(|fix| fix.safe),
            fixes: finding.fixes.into_iter().map(|fix| fix.title).collect(),
        }
    }

    pub fn sort(rows: &mut [Row]) {
        rows.sort_by(|a, b| a.order().cmp(&b.order()));
    }

    /// Whether the full format prints it without `--all`.
    pub fn is_worth_printing(&self) -> bool {
        self.severity != Severity::Hint || self.is_in_named_file
    }

    /// What the rows that are printed as one have in common.
    pub fn group(&self) -> (Severity, &'static str, &str) {
        (self.severity, self.code, &self.cause)
    }

    fn order(&self) -> impl Ord {
        (
            &self.place.path,
            self.place.line,
            self.place.column,
            self.code,
            &self.message,
        )
    }
}

impl Place {
    fn new(path: &str, document: &Document, offset: u32) -> Place {
        let text = document.rope();
        let line = document.line_of(offset);
        let column = text.byte_to_char(offset.min(document.len()) as usize)
            - text.line_to_char(line as usize);
        Place {
            path: path.into(),
            line: line + 1,
            column: column as u32 + 1,
        }
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{}:{}:{}",
            on_one_line(&self.path),
            self.line,
            self.column
        )
    }
}

/// Only a terminal has, and not if `NO_COLOR` is set.
pub fn has_colour(stream: &impl IsTerminal) -> bool {
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    stream.is_terminal()
        && !is_dumb
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// For commands whose standard output is their result.
pub fn to_standard_error(rows: &[Row]) -> Status {
    let mut out = io::BufWriter::new(io::stderr().lock());
    let _ = print(rows, Format::Full, has_colour(&io::stderr()), &mut out);
    Status::errors_if(rows.iter().any(|row| row.severity == Severity::Error))
}

pub fn print(
    rows: &[Row],
    format: Format,
    has_colour: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    match format {
        Format::Full => rows
            .iter()
            .try_for_each(|row| writeln!(out, "{}\n", full::render(row, None, has_colour))),
        Format::Concise => rows.iter().try_for_each(|row| {
            writeln!(
                out,
                "{}: {}[{}]: {}",
                row.place,
                row.severity.name(),
                row.code,
                on_one_line(&row.message)
            )
        }),
        Format::Json => print_json(&rows, out),
        Format::Github => rows
            .iter()
            .try_for_each(|row| writeln!(out, "{}", github::render(row))),
        Format::Sarif => print_json(&sarif::log(rows), out),
    }
}

/// In the full format: each cause at its first place, with the count of the others. `rows` are sorted.
pub fn print_causes(rows: &[Row], has_colour: bool, out: &mut impl Write) -> io::Result<()> {
    let printed = || rows.iter().filter(|row| row.is_worth_printing());
    let mut paths_of_groups = FxHashMap::<_, Vec<&str>>::default();
    for row in printed() {
        paths_of_groups
            .entry(row.group())
            .or_default()
            .push(&row.place.path);
    }
    for row in printed() {
        let Some(mut paths) = paths_of_groups.remove(&row.group()) else {
            continue;
        };
        let places = paths.len();
        paths.dedup();
        let count = (places > 1).then(|| {
            let files = counted(paths.len(), "file");
            format!("{places} places in {files} have this cause")
        });
        writeln!(out, "{}\n", full::render(row, count, has_colour))?;
    }
    Ok(())
}

/// `text` with escapes for line ends and for what could steer a terminal.
pub fn on_one_line(text: &str) -> String {
    let escape = |character: char| match character {
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => character.escape_unicode().collect(),
        _ if character.is_control() => character.escape_default().collect(),
        _ => String::from(character),
    };
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        text.into()
    } else {
        text.chars().map(escape).collect()
    }
}

fn print_json(value: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}", serde_json::to_string_pretty(value)?)
}

fn severity_name<S: serde::Serializer>(
    severity: &Severity,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(severity.name())
}
