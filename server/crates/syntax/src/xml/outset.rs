//! The first names in a file, which tell what kind of XML it is.

use super::doctype;
use super::lexer::{Kind, Lexer};

/// A name that the text lacks is empty.
#[derive(Default)]
pub(crate) struct Outset<'a> {
    pub root: &'a str,
    pub attributes: Vec<&'a str>,
    pub first_child: &'a str,
}

impl<'a> Outset<'a> {
    pub fn of(text: &'a str) -> Self {
        let (mut lexer, mut outset) = (Lexer::new(text, 0), Self::default());
        let mut has_root = false;
        while let Some(piece) = lexer.next_significant() {
            match piece.kind {
                Kind::Doctype => {
                    let mut words = text[lexer.at..]
                        .trim_start()
                        .split(|it: char| it.is_whitespace() || it == '>' || it == '[');
                    outset.root = words.next().unwrap_or_default();
                    doctype::read(&mut lexer, piece);
                    // A web page may leave its root out.
                    if outset.root.eq_ignore_ascii_case("html") {
                        break;
                    }
                }
                Kind::Start | Kind::Empty if has_root => {
                    return Self {
                        first_child: &text[piece.name.range()],
                        ..outset
                    };
                }
                Kind::Start | Kind::Empty => {
                    (outset.root, has_root) = (&text[piece.name.range()], true);
                    outset.attributes = lexer
                        .attributes
                        .iter()
                        .map(|it| &text[it.name.range()])
                        .collect();
                }
                _ => {}
            }
        }
        outset
    }
}
