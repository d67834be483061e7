//! Chooses and makes the repair for a lexeme that cannot stand where it does.

use std::cmp::Reverse;

use rdf_lsp_model::{Finding, Span};
use smallvec::SmallVec;

use super::{Expect, Position, Reader};
use crate::languages::turtle::lexeme::{Bracket, Kind, Lexeme, TokenError};

/// A trial that has passed the error by this many lexemes succeeds at the next end of a statement.
const CONFIRMING_LEXEMES: usize = 3;
/// After this many lexemes it stops, so that an error costs the same in a statement of any size.
const LONGEST_TRIAL: usize = 2000;
/// The reach of a trial that succeeds.
pub(super) const SUCCESS: usize = usize::MAX;
/// How far back an earlier mistake on the line is looked for.
const LINE_LEXEMES: usize = 64;

/// Drops `dropped` lexemes from index `at`, and puts `inserted` in their place.
pub(super) struct Repair {
    pub at: usize,
    pub dropped: usize,
    pub inserted: SmallVec<[Kind; 4]>,
    /// How unlikely the mistake is, given the layout.
    pub cost: u8,
}

impl Reader<'_> {
    /// Gets past the next lexeme.
    pub(super) fn repair(&mut self) {
        let error = self.lexemes.len();
        let (repair, finding) = self
            .slip(error)
            .unwrap_or_else(|| self.likeliest_repair(error));
        if self.follows_other_mistake(repair.at, error) {
            self.excused.get_or_insert(finding);
        } else {
            self.findings.push(finding);
        }
        if self.position_before(repair.at).expect == Expect::VerbOrGraph
            && repair.inserted[..] == [Kind::Open(Bracket::Curly)]
        {
            self.least_end = self.unopened_graph_end(repair.at).unwrap_or(0);
        }
        self.apply(&repair);
    }

    fn likeliest_repair(&mut self, error: usize) -> (Repair, Finding) {
        let mut candidates = self.candidates(error);
        candidates.sort_by_key(|repair| (repair.cost, Reverse(repair.at)));
        let mut best = 0;
        let mut best_reach = 0;
        let mut rivals = 0;
        for (index, repair) in candidates.iter().enumerate() {
            if best_reach == SUCCESS && repair.cost > candidates[best].cost + 2 {
                break;
            }
            let position = self.position_before(repair.at);
            let reach = self.run(
                position,
                &repair.inserted,
                repair.at + repair.dropped,
                SUCCESS,
            );
            // Dropping much is no proof of reading on.
            let is_idle = repair.dropped > 1 && reach <= repair.at + repair.dropped;
            if reach > best_reach && !is_idle {
                best = index;
                best_reach = reach;
                rivals = 0;
            } else if reach == best_reach && repair.cost <= candidates[best].cost + 2 {
                rivals += usize::from(repair.inserted != candidates[best].inserted);
            }
        }
        let repair = candidates.swap_remove(best);
        let is_certain = best_reach == SUCCESS && rivals == 0;
        if !is_certain
            && best_reach == SUCCESS
            && repair
                .inserted
                .first()
                .is_none_or(|kind| kind.is_separator())
        {
            // A unit that ended at the repair would leave no doubt when it is read again by itself.
            self.least_end = self.least_end.max(self.lexeme(error).span.end);
        }
        let finding = self.word(&repair, is_certain);
        (repair, finding)
    }

    /// The index of the first lexeme that does not fit after `inserted` and those from `from`, or `until` if all fit.
    pub(super) fn run(
        &mut self,
        mut position: Position,
        inserted: &[Kind],
        from: usize,
        until: usize,
    ) -> usize {
        let frames = self.automaton.frames.len();
        let enough = self.lexemes.len() + CONFIRMING_LEXEMES;
        let fits = inserted.iter().all(|&kind| {
            self.automaton
                .step(position, kind, from)
                .map(|it| position = it.0)
                .is_some()
        });
        let mut index = if fits { from } else { 0 };
        while fits && index < until.min(enough + LONGEST_TRIAL) {
            let kind = self.lexeme(index).kind;
            let Some((next, _)) = self.automaton.step(position, kind, index) else {
                break;
            };
            position = next;
            let is_confirmed = index >= enough.max(from + 1) && position.is_between_statements();
            index = if kind == Kind::End || is_confirmed {
                until
            } else {
                index + 1
            };
        }
        self.automaton.frames.truncate(frames);
        index
    }

    /// Whether a mistake that is already reported is the likely cause.
    fn follows_other_mistake(&mut self, at: usize, error: usize) -> bool {
        let mut first = at.saturating_sub(1);
        while first > 0
            && at - first < LINE_LEXEMES
            && !self.lexemes[first].starts_line()
            && !self.lexeme(at).starts_line()
        {
            first -= 1;
        }
        let has_token_error =
            (first..=error).any(|index| self.lexeme(index).token_error != TokenError::None);
        let line_start = self.lexeme(first).span.start.min(self.end);
        let is_in_conflict = self.lexer.open_conflict(line_start as usize).is_some();
        let is_near_repair = self.repaired_at.is_some()
            && (self.is_line_excused && first < self.floor || error <= self.floor);
        has_token_error || is_in_conflict || is_near_repair
    }

    fn apply(&mut self, repair: &Repair) {
        self.rewind(repair.at);
        let next = self.peek(0);
        self.peek(repair.dropped);
        if repair.dropped > 0 || !next.starts_line() || repair.inserted.contains(&Kind::Missing) {
            for lexeme in self
                .lexemes
                .iter_mut()
                .rev()
                .take_while(|lexeme| !lexeme.is_excused)
            {
                lexeme.is_excused = true;
                if lexeme.starts_line() {
                    break;
                }
            }
        }
        let mut span = Span::empty(self.end);
        let last = self.ahead.drain(..repair.dropped).next_back();
        if let Some(last) = last {
            span = next.span.cover(last.span);
            self.end = span.end;
            if repair.inserted.is_empty() {
                let after = &mut self.ahead[0];
                after.breaks = after.breaks.max(next.breaks);
            }
        }
        self.is_line_excused = true;
        for &kind in &repair.inserted {
            if let Some((position, role)) =
                self.automaton.step(self.position, kind, self.lexemes.len())
            {
                self.push(
                    Lexeme {
                        indent: next.indent,
                        ..Lexeme::new(kind, span)
                    },
                    position,
                    role,
                );
                span = Span::empty(span.end);
            }
        }
        self.floor = self.lexemes.len();
        self.repaired_at = Some(self.end);
    }
}
