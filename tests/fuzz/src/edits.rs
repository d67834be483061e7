//! Edits of the kinds that authors make, with a liking for those that reach far.

use fastrand::Rng;
use rdf_lsp_model::{Span, TextEdit};

const KEYS: &[&str] = &[
    " ",
    "\n",
    "\r\n",
    ".",
    ";",
    ",",
    ":",
    "#",
    "\\",
    "\"",
    "'",
    "\"\"\"",
    "<",
    ">",
    "/",
    "</",
    "[",
    "]",
    "(",
    ")",
    "{",
    "}",
    "&",
    "=",
    "@",
    "x",
    "é",
    "🦉",
    "<!--",
    "-->",
    "<![CDATA[",
    "<<",
    ">>",
    "_:b",
    "@prefix : <http://other.test/> .\n",
];

pub fn random_edit(rng: &mut Rng, text: &str) -> TextEdit {
    let piece = |rng: &mut Rng, most: usize| {
        let start = text.floor_char_boundary(rng.usize(..=text.len()));
        start..text.floor_char_boundary(start + rng.usize(..=most))
    };
    let lines = |rng: &mut Rng| {
        let line_start = |at: usize| text[..at].rfind('\n').map_or(0, |end| end + 1);
        let piece = piece(rng, 200);
        line_start(piece.start)..line_start(piece.end)
    };
    match rng.u8(..8) {
        0..3 => TextEdit::replace(piece(rng, 0).into(), KEYS[rng.usize(..KEYS.len())]),
        3 => TextEdit::delete(piece(rng, 4).into()),
        4 => TextEdit::delete(lines(rng).into()),
        5 | 6 => TextEdit::replace(Span::empty(lines(rng).start as u32), &text[lines(rng)]),
        _ => TextEdit::replace(piece(rng, 300).into(), &text[piece(rng, 300)]),
    }
}
