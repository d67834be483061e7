//! What lies between lexemes: white space, comments, and things that were pasted or merged in.

use memchr::memchr2;
use rdf_lsp_model::Span;

use super::Lexer;
use crate::names;

/// How far the end of a merge conflict is looked for.
const CONFLICT_BYTES: usize = 256 << 10;
const MARKER_BYTES: usize = 7;
const TAB_COLUMNS: u16 = 4;

/// An error in what lies between tokens. It is read as white space.
#[derive(Clone, Copy)]
pub(in crate::languages::turtle) enum TriviaError {
    OddSpace(Span),
    /// A line of a merge conflict whose other markers are gone.
    Marker(Span),
    /// The first side is read, and the rest passed over.
    Conflict {
        marker: Span,
        ours: Span,
        theirs: Span,
        end: u32,
    },
}

impl TriviaError {
    pub fn span(self) -> Span {
        match self {
            Self::OddSpace(span) | Self::Marker(span) => span,
            Self::Conflict { marker, end, .. } => Span::new(marker.start, end),
        }
    }
}

/// The comments in a gap between lexemes.
pub(in crate::languages::turtle) fn comments_in(
    text: &str,
    gap: Span,
) -> impl Iterator<Item = Span> {
    let text = &text[..gap.end as usize];
    let mut at = gap.start as usize;
    std::iter::from_fn(move || {
        let start = at + text[at..].find('#')?;
        at = line_end(text, start);
        Some((start..at).into())
    })
}

pub(super) fn line_end(text: &str, from: usize) -> usize {
    memchr2(b'\n', b'\r', &text.as_bytes()[from..]).map_or(text.len(), |len| from + len)
}

/// The start of the line after that of `from`.
pub(super) fn next_line(text: &str, from: usize) -> usize {
    let end = line_end(text, from);
    (end + if text[end..].starts_with("\r\n") {
        2
    } else {
        1
    })
    .min(text.len())
}

impl Lexer<'_> {
    /// Returns the line breaks passed, two at most.
    pub(super) fn skip_space(&mut self) -> u8 {
        let mut breaks = 0u8;
        let mut columns = 0u16;
        loop {
            match self.byte(self.at) {
                b' ' => columns = columns.saturating_add(1),
                b'\t' => columns = columns.saturating_add(TAB_COLUMNS),
                b'\r' if self.byte(self.at + 1) == b'\n' => {}
                b'\n' | b'\r' => (breaks, columns) = ((breaks + 1).min(2), 0),
                b'#' => {
                    self.at = line_end(self.text, self.at);
                    continue;
                }
                b'<' | b'=' | b'>' | b'|'
                    if columns == 0 && (breaks > 0 || self.at == 0) && self.skip_marker() =>
                {
                    breaks = 1;
                    continue;
                }
                0xb | 0xc | 0x80.. if self.skip_odd_space() => {
                    columns = columns.saturating_add(1);
                    continue;
                }
                _ => break,
            }
            self.at += 1;
        }
        if breaks > 0 || self.previous == super::Kind::End {
            self.indent = columns;
        }
        breaks
    }

    /// What is left to pass over of a conflict that `offset` lies in.
    pub(in crate::languages::turtle) fn open_conflict(
        &self,
        offset: usize,
    ) -> Option<(usize, usize)> {
        self.trivia_errors
            .iter()
            .rev()
            .find_map(|trivia| match *trivia {
                TriviaError::Conflict { ours, end, .. }
                    if (ours.start..end).contains(&(offset as u32)) =>
                {
                    Some((ours.end as usize, end as usize))
                }
                _ => None,
            })
    }

    fn skip_odd_space(&mut self) -> bool {
        let rest = &self.text[self.at..];
        // U+FEFF is a letter to the grammar, but starts a line only where files were joined.
        let after = rest.trim_start_matches(|next| next == '\u{feff}' || names::is_odd_space(next));
        let end = self.at + rest.len() - after.len();
        let is_odd = end > self.at;
        if is_odd {
            self.trivia_errors
                .push(TriviaError::OddSpace((self.at..end).into()));
            self.at = end;
        }
        is_odd
    }

    fn skip_marker(&mut self) -> bool {
        let start = self.at;
        let Some(sign) = self.marker_at(start) else {
            return false;
        };
        if let Some((_, end)) = self.other_side.take_if(|side| side.0 <= start) {
            self.at = end.max(line_end(self.text, start));
            return true;
        }
        self.at = line_end(self.text, start);
        let marker = (start..self.at).into();
        let conflict = if sign == b'<' {
            self.conflict(marker)
        } else {
            None
        };
        self.trivia_errors
            .push(conflict.unwrap_or(TriviaError::Marker(marker)));
        true
    }

    fn marker_at(&self, at: usize) -> Option<u8> {
        let sign = self.byte(at);
        let is_marker = (1..MARKER_BYTES).all(|index| self.byte(at + index) == sign)
            && matches!(sign, b'<' | b'=' | b'>' | b'|')
            && self.byte(at + MARKER_BYTES) <= b' ';
        is_marker.then_some(sign)
    }

    fn conflict(&mut self, marker: Span) -> Option<TriviaError> {
        let first = next_line(self.text, marker.start as usize);
        let mut line = first;
        let mut ours_end = None;
        let mut theirs_start = None;
        while line < self.text.len().min(first + CONFLICT_BYTES) {
            let next = next_line(self.text, line);
            self.note_search(next);
            match self.marker_at(line) {
                Some(b'|') => ours_end = ours_end.or(Some(line)),
                Some(b'=') => (ours_end, theirs_start) = (ours_end.or(Some(line)), Some(next)),
                Some(b'>') => {
                    let ours = (first..ours_end?).into();
                    let theirs = (theirs_start?..line).into();
                    let end = line_end(self.text, line);
                    self.other_side = Some((ours_end?, end));
                    return Some(TriviaError::Conflict {
                        marker,
                        ours,
                        theirs,
                        end: end as u32,
                    });
                }
                Some(_) => return None,
                None => {}
            }
            line = next;
        }
        None
    }
}
