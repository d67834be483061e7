//! The first names in a file, which tell what kind of XML it is.

use super::doctype;
use super::lexer::{Kind, Lexer};
use super::names::{is_name_byte, starts_name};
use crate::syntax::has;

/// A name that the text lacks is empty.
#[derive(Default)]
pub(crate) struct Head<'a> {
    pub root: &'a str,
    pub attributes: Vec<&'a str>,
    pub first_child: &'a str,
}

impl<'a> Head<'a> {
    /// `None` if the text does not start as XML.
    pub fn of(text: &'a str) -> Option<Self> {
        if !is_xml(text) {
            return None;
        }
        let mut lexer = Lexer::new(text, 0);
        let mut head = Self::default();
        let mut has_root = false;
        while let Some(piece) = lexer.next_significant() {
            match piece.kind {
                Kind::Doctype => {
                    let mut words = text[lexer.at..]
                        .trim_start()
                        .split(|it: char| it.is_whitespace() || it == '>' || it == '[');
                    head.root = words.next().unwrap_or_default();
                    doctype::read(&mut lexer, piece);
                    // A web page may leave its root out.
                    if head.root.eq_ignore_ascii_case("html") {
                        break;
                    }
                }
                Kind::Start | Kind::Empty if has_root => {
                    head.first_child = &text[piece.name.range()];
                    break;
                }
                Kind::Start | Kind::Empty => {
                    head.root = &text[piece.name.range()];
                    has_root = true;
                    head.attributes = lexer
                        .attributes
                        .iter()
                        .map(|it| &text[it.name.range()])
                        .collect();
                }
                _ => {}
            }
        }
        Some(head)
    }
}

/// Tells a tag from Turtle's `<iri>`.
fn is_xml(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('<') else {
        return false;
    };
    let after_name =
        rest.trim_start_matches(|letter: char| letter.is_ascii() && is_name_byte(letter as u8));
    match after_name.bytes().next() {
        _ if !rest.bytes().next().is_some_and(starts_name) => {
            ["?xml", "!"].iter().any(|it| rest.starts_with(it))
        }
        Some(b'>') => has(
            text,
            &format!("</{}>", &rest[..rest.len() - after_name.len()]),
        ),
        next => next.is_none_or(|byte| byte.is_ascii_whitespace()),
    }
}
