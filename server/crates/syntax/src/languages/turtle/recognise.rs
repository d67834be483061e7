//! Tells Turtle and its relatives by their content.

use crate::Syntax;
use crate::syntax::has;

pub(crate) fn guess(text: &str) -> Option<Syntax> {
    let word = text.split(char::is_whitespace).next()?;
    let is_directive = ["PREFIX", "BASE", "VERSION", "GRAPH"]
        .iter()
        .any(|it| it.eq_ignore_ascii_case(word));
    let is_iri = word.starts_with('<')
        && (word.contains('>') || word.starts_with("<<"))
        && !word.starts_with("<<<");
    if is_directive || is_iri || word.starts_with(['@', ':', '[', '(']) || word.starts_with("_:") {
        return Some(dialect(text));
    }
    if has(text, "xmlns:") || has(text, "xmlns=") {
        return None;
    }
    // A slip in the first word does not change what the file is.
    if has(text, "@prefix ") || has(text, "\nPREFIX ") {
        return Some(dialect(text));
    }
    let is_statement =
        word.contains(':') && !word.starts_with('<') && text.trim_end().ends_with('.');
    is_statement.then_some(Syntax::Turtle)
}

/// The forms that only one of Turtle's relatives has, outside strings, IRIs and comments.
fn dialect(text: &str) -> Syntax {
    let mut rest = text;
    let mut syntax = Syntax::Turtle;
    let mut terms = 0;
    while let Some(index) = rest.bytes().position(|byte| byte > b' ') {
        rest = &rest[index..];
        let until = |skip: usize, mark: &str| {
            rest[skip..]
                .find(mark)
                .map_or(rest.len(), |at| skip + at + mark.len())
        };
        let is_term = rest.starts_with(['<', '"']) || rest.starts_with("_:");
        // A statement of N-Quads has four terms, with no word or sign between them.
        terms = if is_term && !rest.starts_with("<<") {
            terms + 1
        } else {
            i32::MIN
        };
        let len = match rest.as_bytes() {
            [b'=', b'>', ..] | [b'<', b'=', b' ', ..] => return Syntax::N3,
            [b'.', ..] if syntax == Syntax::NQuads => return syntax,
            [b'#', ..] => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            [b'<', ..] => until(1, ">"),
            [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..] => until(3, &rest[..3]),
            [quote @ (b'"' | b'\''), ..] => string_len(rest, *quote),
            [b'{', next, ..] if *next != b'|' => {
                syntax = Syntax::TriG;
                1
            }
            _ => {
                rest.bytes()
                    .skip(1)
                    .take_while(|byte| *byte > b' ' && !b"<\"'{#".contains(byte))
                    .count()
                    + 1
            }
        };
        if syntax == Syntax::NQuads {
            syntax = Syntax::Turtle;
        } else if syntax == Syntax::Turtle && terms == 4 {
            syntax = Syntax::NQuads;
        }
        terms = if rest.starts_with(['.', '#']) {
            0
        } else {
            terms
        };
        rest = &rest[rest.ceil_char_boundary(len)..];
    }
    if syntax == Syntax::NQuads {
        Syntax::Turtle
    } else {
        syntax
    }
}

/// The length of the string that starts `text`, with its tag or datatype. An unclosed one ends with its line.
fn string_len(text: &str, quote: u8) -> usize {
    let bytes = text.as_bytes();
    let mut at = 1;
    while bytes
        .get(at)
        .is_some_and(|&byte| byte != quote && byte != b'\n' && byte != b'\r')
    {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    let suffix = bytes
        .get(at + 1..)
        .filter(|rest| rest.starts_with(b"@") || rest.starts_with(b"^^"));
    at + 1
        + suffix.map_or(0, |rest| {
            rest.iter().take_while(|&&byte| byte > b' ').count()
        })
}
