//! What `check` says last: how much it found, what it did not read, and the counts by code.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use rdf_lsp_ide::{Verdict, VerdictKind};
use rdf_lsp_model::Severity;
use rustc_hash::FxHashSet;

use super::inputs::Inputs;
use super::output::counted;
use super::report::{Row, on_one_line};

/// So that each kind takes one line. It counts the rest.
const MOST_NAMED: usize = 3;

pub struct Summary<'a> {
    pub rows: &'a [Row],
    pub inputs: &'a Inputs,
    pub arguments: &'a [PathBuf],
    /// `None` without `--fix`.
    pub fixed_files: Option<usize>,
    /// Whether each cause was printed once, and most hints not at all.
    pub is_by_cause: bool,
    /// One for each file that was read.
    pub verdicts: &'a [Verdict],
}

impl Summary<'_> {
    pub fn text(&self) -> String {
        let mut lines = vec![self.totals()];
        lines.extend(self.not_read());
        lines.extend(self.reasoning());
        lines.extend(self.not_printed());
        lines.extend(self.counts_by_code());
        lines.join("\n")
    }

    fn totals(&self) -> String {
        let count = |severity| {
            self.rows
                .iter()
                .filter(|it| it.severity == severity)
                .count()
        };
        let counts: Vec<String> = (Severity::ALL.into_iter())
            .filter(|&it| count(it) > 0)
            .map(|it| counted(count(it), noun(it)))
            .collect();
        let found = if counts.is_empty() {
            "no findings".into()
        } else {
            counts.join(", ")
        };
        let mut line = format!(
            "Checked {}: {found}.",
            counted(self.inputs.files.len(), "file")
        );
        if let Some(fixed_files @ 1..) = self.fixed_files {
            line += &format!(" Fixed {}.", counted(fixed_files, "file"));
        }
        let fixable = self.rows.iter().filter(|row| row.has_safe_fix).count();
        match (fixable, self.fixed_files) {
            (0, _) => {}
            (1, Some(_)) => line += " Did not apply 1 fix.",
            (_, Some(_)) => line += &format!(" Did not apply {fixable} fixes."),
            (_, None) => line += &format!(" --fix repairs {fixable}."),
        }
        line
    }

    /// A line for each extension.
    fn not_read(&self) -> Vec<String> {
        let batch = self.inputs.batch;
        let folders = self.arguments.iter().filter(|path| path.is_dir());
        let mut paths: Vec<PathBuf> = folders.flat_map(|it| batch.unread_files_of(it)).collect();
        for &file in &self.inputs.files {
            let snapshot = batch.snapshot(file);
            if !snapshot.holds_rdf() || snapshot.document().syntax().is_none() {
                paths.push(self.inputs.name(&snapshot, file).into());
            }
        }
        let mut by_extension = BTreeMap::<_, BTreeSet<String>>::new();
        for path in &paths {
            let name = path.strip_prefix(".").unwrap_or(path).to_string_lossy();
            by_extension
                .entry(path.extension())
                .or_default()
                .insert(on_one_line(&name));
        }
        let line = |names: BTreeSet<String>| {
            let first: Vec<&str> = names.iter().take(MOST_NAMED).map(String::as_str).collect();
            match names.len() - first.len() {
                0 => format!("Not read: {}.", first.join(", ")),
                more => format!("Not read: {} and {more} more like them.", first.join(", ")),
            }
        };
        by_extension.into_values().map(line).collect()
    }

    /// The verdict that all files share, or else how many have each kind.
    fn reasoning(&self) -> Option<String> {
        let first = self.verdicts.first()?;
        if self.verdicts.iter().all(|it| it == first) {
            return Some(format!("Reasoning: {}.", on_one_line(&first.text)));
        }
        let mut counts = BTreeMap::<VerdictKind, usize>::new();
        for verdict in self.verdicts {
            *counts.entry(verdict.kind).or_default() += 1;
        }
        let part = |(&kind, &count): (&VerdictKind, &usize)| {
            let words = match kind {
                VerdictKind::Inconsistent => "inconsistent",
                VerdictKind::Undecided => "undecided within `limits.tableau-steps`",
                VerdictKind::Incomplete | VerdictKind::Working => "incomplete",
                VerdictKind::Consistent => "consistent",
                VerdictKind::Classified => "consistent and fully classified",
            };
            format!("{} {words}", counted(count, "file"))
        };
        let parts: Vec<String> = counts.iter().map(part).collect();
        let mut line = format!("Reasoning: {}.", parts.join(", "));
        if counts.contains_key(&VerdictKind::Incomplete) {
            line += " Check one file to see what it lacks.";
        }
        Some(line)
    }

    fn not_printed(&self) -> Option<String> {
        let printed = self.rows.iter().filter(|row| row.is_worth_printing());
        let causes: FxHashSet<_> = printed.map(Row::group).collect();
        let hidden = self.rows.len() - causes.len();
        (self.is_by_cause && hidden > 0)
            .then(|| format!("--all prints {hidden} more: every place of a cause, and hints."))
    }

    /// The gravest first, and of those the most frequent.
    fn counts_by_code(&self) -> Vec<String> {
        let mut by_code = BTreeMap::<(Severity, &str), Vec<&Row>>::new();
        for row in self.rows {
            by_code
                .entry((row.severity, row.code))
                .or_default()
                .push(row);
        }
        let mut by_code = Vec::from_iter(by_code);
        by_code.sort_by_key(|((severity, _), rows)| (*severity, Reverse(rows.len())));
        let width = by_code
            .iter()
            .map(|((_, code), _)| code.len())
            .max()
            .unwrap_or(0);
        let line = |((severity, code), rows): ((Severity, &str), Vec<&Row>)| {
            let causes: FxHashSet<_> = rows.iter().map(|row| row.group()).collect();
            let places = counted(rows.len(), noun(severity));
            if causes.len() == rows.len() {
                format!("  {code:width$}  {places}")
            } else {
                format!(
                    "  {code:width$}  {places} of {}",
                    counted(causes.len(), "cause")
                )
            }
        };
        by_code.into_iter().map(line).collect()
    }
}

fn noun(severity: Severity) -> &'static str {
    match severity {
        Severity::Info => "note",
        _ => severity.name(),
    }
}
