//! Byte offsets and the protocol's positions, in the encoding agreed with the client.

use lsp_types::{Position, PositionEncodingKind, Range};
use rdf_lsp_model::Span;
use rdf_lsp_syntax::Document;
use ropey::Rope;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    /// The client's first choice.
    pub fn negotiate(offered: &[PositionEncodingKind]) -> Self {
        let known = |kind: &PositionEncodingKind| {
            [Self::Utf8, Self::Utf16, Self::Utf32]
                .into_iter()
                .find(|it| it.kind() == *kind)
        };
        offered.iter().find_map(known).unwrap_or_default()
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    /// A position past the end of its line is the end of that line, and one inside a character is its start.
    pub fn offset(self, document: &Document, position: Position) -> u32 {
        let text = document.rope();
        let line = document.line_span(position.line);
        let wanted = self.units_before(text, line.start) + position.character as usize;
        let units = wanted.min(self.units_before(text, line.end));
        let character = match self {
            Self::Utf8 => text.byte_to_char(units),
            Self::Utf16 => text.utf16_cu_to_char(units),
            Self::Utf32 => units,
        };
        text.char_to_byte(character) as u32
    }

    pub fn span(self, document: &Document, range: Range) -> Span {
        let start = self.offset(document, range.start);
        let end = self.offset(document, range.end);
        Span::new(start.min(end), start.max(end))
    }

    pub fn position(self, document: &Document, offset: u32) -> Position {
        let text = document.rope();
        let line = document.line_of(offset);
        let start = text.line_to_byte(line as usize) as u32;
        let character =
            self.units_before(text, offset.min(document.len())) - self.units_before(text, start);
        Position {
            line,
            character: character as u32,
        }
    }

    pub fn range(self, document: &Document, span: Span) -> Range {
        Range {
            start: self.position(document, span.start),
            end: self.position(document, span.end),
        }
    }

    fn units_before(self, text: &Rope, offset: u32) -> usize {
        match self {
            Self::Utf8 => offset as usize,
            Self::Utf16 => text.char_to_utf16_cu(text.byte_to_char(offset as usize)),
            Self::Utf32 => text.byte_to_char(offset as usize),
        }
    }
}

#[cfg(test)]
mod tests {
    use rdf_lsp_syntax::Syntax;

    use super::*;

    #[test]
    fn counts_in_each_encoding_and_clamps() {
        let document = Document::parse(
            &Default::default(),
            Syntax::Turtle,
            "",
            "#\u{2028}\u{c}\r\n#é🦉x\r#",
        );
        let x = 14;
        for (encoding, character) in [
            (Encoding::Utf8, 7),
            (Encoding::Utf16, 4),
            (Encoding::Utf32, 3),
        ] {
            assert_eq!(encoding.position(&document, x), Position::new(1, character));
            assert_eq!(encoding.offset(&document, Position::new(1, character)), x);
            assert_eq!(
                encoding.offset(&document, Position::new(1, character - 1)),
                x - 4
            );
            assert_eq!(encoding.offset(&document, Position::new(0, u32::MAX)), 5);
            assert_eq!(
                encoding.offset(&document, Position::new(u32::MAX, 9)),
                document.len()
            );
        }
    }
}
