//! Decides through the binary whether one graph follows from another.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::{Output, oracle, run_in};

/// Three terms as N-Triples writes them.
pub type Row = [String; 3];

pub fn rows(quads: Vec<oxrdf::Quad>) -> Vec<Row> {
    quads
        .into_iter()
        .map(|it| {
            [
                it.subject.to_string(),
                it.predicate.to_string(),
                it.object.to_string(),
            ]
        })
        .collect()
}

/// A file with the flags that it is read under.
pub struct Premise<'a> {
    pub path: &'a Path,
    pub flags: &'a [&'a str],
}

impl Premise<'_> {
    pub fn run(&self, command: &str, arguments: &[&str]) -> Output {
        let output = run_in(
            Path::new("."),
            &[
                &[command, self.path.to_str().unwrap()],
                arguments,
                self.flags,
            ]
            .concat(),
        );
        assert!(
            matches!(output.code, 0 | 1),
            "{command} {}: {output:?}",
            self.path.display()
        );
        output
    }

    /// Whether `check` reports one of these codes.
    pub fn has_finding(&self, codes: &[&str]) -> bool {
        self.run("check", &["--format", "json"])
            .problems()
            .iter()
            .any(|(_, code)| codes.contains(&&**code))
    }

    /// Whether, for some values of its blank nodes, each triple is printed by `infer` or proved by `explain`.
    pub fn entails(&self, conclusion: &[Row]) -> bool {
        let inferred =
            rows(oracle::parse(self.run("infer", &[]).stdout.as_bytes(), "nt", "").unwrap());
        let renamed = |term: &String| {
            term.strip_prefix("_:")
                .map_or(term.clone(), |label| format!("?{label}"))
        };
        let pattern: Vec<Row> = conclusion
            .iter()
            .map(|row| row.each_ref().map(renamed))
            .collect();
        self.matches(&pattern, &inferred.into_iter().collect())
    }

    fn matches(&self, pattern: &[Row], inferred: &BTreeSet<Row>) -> bool {
        let is_open = |term: &String| term.starts_with('?');
        let options = |row: &Row| -> Vec<&Row> {
            inferred
                .iter()
                .filter(|it| (0..3).all(|index| is_open(&row[index]) || row[index] == it[index]))
                .collect()
        };
        let (open, ground): (Vec<&Row>, Vec<&Row>) =
            pattern.iter().partition(|row| row.iter().any(is_open));
        let is_proved = |row: &Row| {
            !row.iter().any(|term| term.starts_with("_:"))
                && self.run("explain", &[&row[0], &row[1], &row[2]]).code == 0
        };
        if !ground
            .into_iter()
            .all(|row| inferred.contains(row) || is_proved(row))
        {
            return false;
        }
        // Only an object can be bound to a literal, so a pattern that starts from a known subject goes first.
        let Some(next) = open
            .iter()
            .min_by_key(|row| (is_open(&row[0]), options(row).len()))
        else {
            return true;
        };
        options(next).into_iter().any(|found| {
            let values: BTreeMap<&String, &String> = next
                .iter()
                .zip(found)
                .filter(|(term, _)| is_open(term))
                .collect();
            let bound = |row: &&Row| {
                row.each_ref()
                    .map(|term| values.get(term).copied().unwrap_or(term).clone())
            };
            self.matches(&open.iter().map(bound).collect::<Vec<_>>(), inferred)
        })
    }
}

/// Fails on each case that does not pass and has no exclusion, and on each that passes and has one.
pub fn assert_outcomes(outcomes: &[(String, bool)], exclusions: &[(&str, &str)]) {
    assert!(!outcomes.is_empty());
    let is_excluded = |name: &str| exclusions.iter().any(|(excluded, _)| *excluded == name);
    let wrong = outcomes
        .iter()
        .filter(|(name, has_passed)| *has_passed == is_excluded(name));
    let say = |(name, has_passed): &(String, bool)| {
        format!(
            "{name} {}",
            if *has_passed {
                "passes, yet is excluded"
            } else {
                "fails"
            }
        )
    };
    let wrong: Vec<String> = wrong.map(say).collect();
    assert!(
        wrong.is_empty(),
        "of {} cases:\n{}",
        outcomes.len(),
        wrong.join("\n")
    );
}
