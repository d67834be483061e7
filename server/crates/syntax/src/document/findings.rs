//! The errors of a whole file, gathered from its blocks.

use rdf_lsp_model::{Code, FileSpan, Finding, Span, Term};
use rustc_hash::FxHashSet;

use super::Document;
use super::blocks::Placed;
use crate::block::Block;
use crate::syntax::Detected;

impl Document {
    /// What reading found, in the order of the text.
    pub fn findings(&self) -> Vec<Finding> {
        self.first_findings(usize::MAX).0
    }

    /// At most `most` findings, errors before others, and the number left out.
    pub fn first_findings(&self, most: usize) -> (Vec<Finding>, usize) {
        let of_file = self.findings_of_file();
        let mut keys = FxHashSet::default();
        let of_blocks = self.blocks_with_findings().flat_map(|placed| {
            placed
                .block()
                .findings
                .iter()
                .map(move |stored| (stored, placed.start))
        });
        let mut all: Vec<(&Finding, u32)> = of_blocks
            .filter(|(stored, _)| stored.key.as_deref().is_none_or(|key| keys.insert(key)))
            .map(|(stored, start)| (&stored.finding, start))
            .chain(of_file.iter().map(|finding| (finding, 0)))
            .collect();
        let left_out = all.len().saturating_sub(most);
        if left_out > 0 {
            all.sort_by_key(|(finding, _)| finding.severity);
            all.truncate(most);
        }
        let mut findings: Vec<Finding> = all
            .into_iter()
            .map(|(finding, start)| shifted(finding, start))
            .collect();
        findings.sort_by_key(|finding| finding.span);
        if let Some(language) = self.language() {
            findings
                .iter_mut()
                .for_each(|finding| language.add_distant_fixes(self, finding));
        }
        (findings, left_out)
    }

    /// Whether some of the text could not be read, so that triples may be missing.
    pub fn has_errors(&self) -> bool {
        self.blocks_with_findings().any(|placed| {
            placed
                .block()
                .findings
                .iter()
                .any(|it| it.finding.is_error())
        }) || self.findings_of_file().iter().any(Finding::is_error)
    }

    /// Whether the statement at `offset` has an error, so that its triples are partial or a guess.
    pub fn is_damaged(&self, offset: u32) -> bool {
        let unit = self.unit_at(offset);
        let placed = self.blocks.ending_from(unit.end).next();
        placed.is_some_and(|placed| {
            let findings = &placed.block().findings;
            let first = findings
                .partition_point(|stored| stored.finding.span.start + placed.start < unit.start);
            (findings[first..].iter().map(|stored| &stored.finding))
                .take_while(|finding| finding.span.start + placed.start <= unit.end)
                .any(|finding| {
                    finding.is_error()
                        && (finding.span.end + placed.start > unit.start || unit.start == 0)
                })
        })
    }

    fn blocks_with_findings(&self) -> impl Iterator<Item = Placed<'_>> {
        self.blocks.in_chunks(|chunk, _| chunk.has_findings)
    }

    fn findings_of_file(&self) -> Vec<Finding> {
        match &*self.reading {
            Detected::Syntax(syntax) => {
                let mut findings = if self.is_settled() {
                    syntax.reading().finish(self)
                } else {
                    Vec::new()
                };
                findings.extend(self.repeated_claims());
                findings
            }
            Detected::Unsupported(finding) => vec![finding.clone()],
            Detected::Unknown => {
                let message =
                    "neither the file's extension nor its content shows which RDF syntax it is in";
                vec![Finding::new(
                    Code::UnsupportedSyntax,
                    Span::empty(0),
                    message,
                )]
            }
        }
    }

    fn repeated_claims(&self) -> Vec<Finding> {
        if self.claims.repeats == 0 {
            return Vec::new();
        }
        let mut firsts = rustc_hash::FxHashMap::default();
        let claims = self.blocks.iter().flat_map(|placed| {
            placed
                .block()
                .claims
                .iter()
                .map(move |&(term, span)| (term, span.shifted(placed.start)))
        });
        let mut repeated: Vec<_> = claims
            .filter(|(term, _)| self.claims.count(*term) > 1)
            .collect();
        repeated.sort_by_key(|claim| claim.1);
        (repeated.into_iter())
            .filter_map(|(term, span)| {
                let first = *firsts.entry(term).or_insert(span);
                let message = format!(
                    "`rdf:ID=\"{}\"` is given twice; refer to it with `rdf:about`",
                    self.slice(span)
                );
                let place = FileSpan {
                    file: self.file(),
                    span: first,
                };
                (first != span).then(|| {
                    Finding::new(Code::SyntaxError, span, message).with_related(place, "first here")
                })
            })
            .collect()
    }
}

fn shifted(finding: &Finding, by: u32) -> Finding {
    let mut finding = finding.clone();
    let related = finding
        .related
        .iter_mut()
        .map(|related| &mut related.place.span);
    let edits = finding
        .fixes
        .iter_mut()
        .flat_map(|fix| &mut fix.edits)
        .map(|edit| &mut edit.span);
    for span in related.chain(edits).chain([&mut finding.span]) {
        *span = span.shifted(by);
    }
    finding
}

/// How often each `rdf:ID` is given, kept up with edits so that a file without repeats is never searched for them.
#[derive(Clone, Default)]
pub(super) struct Claims {
    counts: rpds::HashTrieMapSync<Term, u32>,
    repeats: usize,
}

impl Claims {
    pub fn take(&mut self, block: &Block) {
        for &(term, _) in &block.claims {
            let count = self.count(term);
            self.repeats += usize::from(count > 0);
            self.counts.insert_mut(term, count + 1);
        }
    }

    pub fn release(&mut self, block: &Block) {
        for &(term, _) in &block.claims {
            match self.count(term) {
                0 | 1 => _ = self.counts.remove_mut(&term),
                count => {
                    self.repeats -= 1;
                    self.counts.insert_mut(term, count - 1);
                }
            }
        }
    }

    fn count(&self, term: Term) -> u32 {
        self.counts.get(&term).copied().unwrap_or(0)
    }
}
