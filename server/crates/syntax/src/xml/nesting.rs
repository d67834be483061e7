//! What an end tag means when it does not match the open element.

use super::lexer::{Kind, Lexer};
use super::tag::local_name;

/// How many tags a guess at the structure may look ahead.
pub(super) const LOOKAHEAD_TAGS: usize = 200;
/// How far out a wrong end tag is matched to an element, so that deep nesting does not cost its square. It is an
/// error either way.
const MOST_LEVELS: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Closing {
    /// It closes this many elements; all but the outermost lack their own end tag.
    Levels(usize),
    /// It closes the innermost element, under a wrong name.
    Misspelt,
    /// It closes nothing.
    Stray,
}

/// `open` gives the names of the open elements from the innermost outwards; there is at least one.
pub(super) fn closing<'a>(
    name: &str,
    open: impl Iterator<Item = &'a str>,
    lexer: &mut Lexer<'_>,
) -> Closing {
    let open: Vec<&str> = open.take(MOST_LEVELS).collect();
    let level = open.iter().position(|&known| known == name);
    if level.is_none() && is_similar(name, open[0]) && open.len() == 1 {
        return Closing::Misspelt;
    }
    // The next end tag that is left over tells the readings apart.
    let next = lexer.ahead(|ahead| next_unmatched_end(ahead, |_| false));
    match level {
        Some(level) if next.is_none() || next == open.get(level + 1).copied() => {
            Closing::Levels(level + 1)
        }
        _ if next.is_some() && next == open.get(1).copied() => Closing::Misspelt,
        _ if next == Some(open[0]) => Closing::Stray,
        Some(level) => Closing::Levels(level + 1),
        None => Closing::Misspelt,
    }
}

/// Reads through the next end tag whose start tag does not lie ahead, and gives its name. It gives up at a sibling that
/// `stops` accepts.
pub(super) fn next_unmatched_end<'a>(
    lexer: &mut Lexer<'a>,
    stops: impl Fn(super::Tag<'_>) -> bool,
) -> Option<&'a str> {
    let mut depth = 0;
    for _ in 0..2 * LOOKAHEAD_TAGS {
        let piece = lexer.next_significant()?;
        match piece.kind {
            Kind::Start | Kind::Empty if depth == 0 && stops(lexer.tag(piece)) => break,
            Kind::Start => depth += 1,
            Kind::End if depth == 0 => return Some(&lexer.text[piece.name.range()]),
            Kind::End => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Whether one name is likely a slip for the other.
pub(super) fn is_similar(one: &str, other: &str) -> bool {
    const LONGEST: usize = 100;
    local_name(one).eq_ignore_ascii_case(local_name(other))
        || (one.len().max(other.len()) < LONGEST
            && strsim::osa_distance(one, other) <= one.len().min(8) / 4)
}
