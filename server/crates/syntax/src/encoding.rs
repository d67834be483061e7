//! The one place where bytes become text, and text bytes again.

use encoding_rs::{DecoderResult, UTF_8, WINDOWS_1252};
use rdf_lsp_model::{Code, Finding, Fix, Span, TextEdit};

pub struct Decoded {
    /// Without a byte-order mark. Undecodable bytes stand as their likeliest reading, or as U+FFFD.
    pub text: String,
    pub encoding: Encoding,
    /// The one `encoding` error, if the text is not certain to be what the file says.
    pub error: Option<Finding>,
}

/// How a file was saved, so that it can be saved the same way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    has_mark: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    /// UTF-16 or UTF-32, with the bytes of one code unit.
    Wide { width: usize, is_big_endian: bool },
    /// One that an XML declaration names.
    Declared(&'static encoding_rs::Encoding),
}

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct EncodeError(String);

const MARK: char = '\u{feff}';

/// How files that are no text begin, and what to say of them.
const BINARY_FORMATS: [(&[u8], &str); 6] = [
    (b"\x1f\x8b", "compressed with gzip; unpack it first"),
    (b"BZh91AY", "compressed with bzip2; unpack it first"),
    (b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (b"PK\x03\x04", "a zip archive; unpack it first"),
    (
        b"$HDT",
        "in HDT, a binary format; convert it to N-Triples first",
    ),
];

pub fn decode(mut bytes: Vec<u8>) -> Decoded {
    if let Some((_, what)) = BINARY_FORMATS
        .iter()
        .find(|(start, _)| bytes.starts_with(start))
    {
        let error = Some(error(Span::empty(0), format!("this file is {what}")));
        return Decoded {
            text: String::new(),
            encoding: Encoding::default(),
            error,
        };
    }
    let wide = |width, is_big_endian| Charset::Wide {
        width,
        is_big_endian,
    };
    // Without a mark, the zeros beside the first characters show a wide encoding: every syntax starts in ASCII.
    let (charset, mark_len) = match bytes[..] {
        [0xEF, 0xBB, 0xBF, ..] => (Charset::Utf8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (wide(4, false), 4),
        [0, 0, 0xFE, 0xFF, ..] => (wide(4, true), 4),
        [0xFF, 0xFE, ..] => (wide(2, false), 2),
        [0xFE, 0xFF, ..] => (wide(2, true), 2),
        [1..=127, 0, 0, 0, ..] => (wide(4, false), 0),
        [0, 0, 0, 1..=127, ..] => (wide(4, true), 0),
        [1..=127, 0, 1..=255, _, ..] => (wide(2, false), 0),
        [0, 1..=127, _, 1..=255, ..] => (wide(2, true), 0),
        _ => return decode_unmarked(bytes),
    };
    bytes.drain(..mark_len);
    let (text, error) = match charset {
        Charset::Wide {
            width,
            is_big_endian,
        } => decode_wide(&bytes, width, is_big_endian),
        _ => decode_utf8(bytes),
    };
    Decoded {
        text,
        encoding: Encoding {
            charset,
            has_mark: mark_len > 0,
        },
        error,
    }
}

impl Encoding {
    pub fn encode(self, text: &str) -> Result<Vec<u8>, EncodeError> {
        let marked = self
            .has_mark
            .then_some(MARK)
            .into_iter()
            .chain(text.chars());
        match self.charset {
            Charset::Utf8 if !self.has_mark => Ok(text.into()),
            Charset::Utf8 => Ok(marked.collect::<String>().into()),
            Charset::Wide {
                width,
                is_big_endian,
            } => {
                let mut bytes = Vec::with_capacity((text.len() + 1) * width);
                let mut push = |unit: u32| match is_big_endian {
                    true => bytes.extend(&unit.to_be_bytes()[4 - width..]),
                    false => bytes.extend(&unit.to_le_bytes()[..width]),
                };
                match width {
                    2 => marked.for_each(|it| {
                        it.encode_utf16(&mut [0; 2])
                            .iter()
                            .for_each(|&unit| push(unit.into()))
                    }),
                    _ => marked.for_each(|letter| push(letter.into())),
                }
                Ok(bytes)
            }
            Charset::Declared(charset) => {
                let (bytes, _, is_lossy) = charset.encode(text);
                let is_foreign = |letter: &char| charset.encode(letter.encode_utf8(&mut [0; 4])).2;
                match is_lossy.then(|| text.chars().find(is_foreign)).flatten() {
                    Some(letter) => {
                        Err(EncodeError(format!("{} has no `{letter}`", charset.name())))
                    }
                    None => Ok(bytes.into()),
                }
            }
        }
    }
}

fn decode_unmarked(bytes: Vec<u8>) -> Decoded {
    let as_utf8 = |bytes, fault: Option<Finding>| {
        let (text, error) = decode_utf8(bytes);
        Decoded {
            text,
            encoding: Encoding::default(),
            error: fault.or(error),
        }
    };
    let Some(span) = declared_label(&bytes) else {
        return as_utf8(bytes, None);
    };
    let label = String::from_utf8_lossy(&bytes[span.range()]).into_owned();
    // A file that says UTF-16 or ASCII and could be read this far is in UTF-8, as tools often leave it.
    let is_ascii_label = label.to_ascii_lowercase().ends_with("ascii");
    let charset = match encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()) {
        Some(charset) if charset.output_encoding() != UTF_8 && !is_ascii_label => charset,
        None if !bytes.is_ascii() => {
            let message = format!(
                "the encoding `{label}` is not known; save the file as UTF-8 and declare that"
            );
            return as_utf8(bytes, Some(error(span, message)));
        }
        _ => return as_utf8(bytes, None),
    };
    // Text in a code page is hardly ever valid UTF-8 by chance.
    if charset.is_single_byte() && !bytes.is_ascii() && std::str::from_utf8(&bytes).is_ok() {
        let message = format!(
            "the file declares `{label}` but is saved as UTF-8, so other tools garble its accents"
        );
        let fix = Fix::safe("Write `UTF-8`", [TextEdit::replace(span, "UTF-8")]);
        return as_utf8(bytes, Some(error(span, message).with_fix(fix)));
    }
    let text = charset.decode_without_bom_handling(&bytes).0.into_owned();
    let error = first_malformed(charset, &bytes, text.len()).map(|at| {
        let message =
            format!("these bytes are not in `{label}`, the encoding that the file declares");
        error(character_at(&text, at), message)
    });
    Decoded {
        text,
        encoding: Encoding {
            charset: Charset::Declared(charset),
            has_mark: false,
        },
        error,
    }
}

/// The value of `encoding` in an XML declaration.
fn declared_label(bytes: &[u8]) -> Option<Span> {
    if !bytes.trim_ascii_start().starts_with(b"<?xml") {
        return None;
    }
    let declaration = bytes[..bytes.len().min(256)]
        .split(|&byte| byte == b'>')
        .next()?;
    let rest = &declaration[memchr::memmem::find(declaration, b"encoding")? + "encoding".len()..];
    let (quote, value) = rest
        .trim_ascii_start()
        .strip_prefix(b"=")?
        .trim_ascii_start()
        .split_first()?;
    let start = declaration.len() - value.len();
    let len = value.iter().position(|byte| byte == quote)?;
    (matches!(quote, b'"' | b'\'') && declaration[..start + len].is_ascii())
        .then(|| (start..start + len).into())
}

/// Where the first undecodable bytes stand in the text, which has `text_len` bytes.
fn first_malformed(
    charset: &'static encoding_rs::Encoding,
    bytes: &[u8],
    text_len: usize,
) -> Option<usize> {
    let mut decoder = charset.new_decoder_without_bom_handling();
    let (result, _, written) =
        decoder.decode_to_utf8_without_replacement(bytes, &mut vec![0; text_len + 8], true);
    matches!(result, DecoderResult::Malformed(..)).then_some(written)
}

/// Stray bytes are read as Windows-1252: that is their usual origin, and it keeps the names they stand in valid.
fn decode_utf8(bytes: Vec<u8>) -> (String, Option<Finding>) {
    let (fault, bytes) = match String::from_utf8(bytes) {
        Ok(text) => return (text, None),
        Err(failure) => (failure.utf8_error(), failure.into_bytes()),
    };
    let mut text = String::with_capacity(bytes.len() + 16);
    let mut has_utf8 = false;
    for chunk in bytes.utf8_chunks() {
        has_utf8 |= !chunk.valid().is_ascii();
        text.extend([
            chunk.valid(),
            &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0,
        ]);
    }
    let span = character_at(&text, fault.valid_up_to());
    let byte = bytes[fault.valid_up_to()];
    let letter = text[span.range()].escape_debug();
    let cause = match (fault.error_len(), has_utf8) {
        (None, true) => "the file ends within a character, so it was probably cut short".into(),
        (_, true) => format!(
            "some text was probably pasted in as Windows-1252 or Latin-1, where it is `{letter}`"
        ),
        _ => {
            format!(
                "the file was probably saved as Windows-1252 or Latin-1, where it is `{letter}`; save it as UTF-8"
            )
        }
    };
    let error = error(span, format!("byte 0x{byte:02X} is not UTF-8: {cause}"));
    (text, Some(error))
}

fn decode_wide(bytes: &[u8], width: usize, is_big_endian: bool) -> (String, Option<Finding>) {
    let value = |unit: &[u8]| {
        let append = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
        if is_big_endian {
            unit.iter().fold(0, append)
        } else {
            unit.iter().rev().fold(0, append)
        }
    };
    let mut text = String::with_capacity(bytes.len() / width);
    let mut first_fault = None;
    let mut push = |letter: Option<char>| {
        first_fault = first_fault.or(letter.is_none().then_some(text.len()));
        text.push(letter.unwrap_or(char::REPLACEMENT_CHARACTER));
    };
    let units = bytes.chunks_exact(width).map(value);
    match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).for_each(|letter| push(letter.ok())),
        _ => units.for_each(|unit| push(char::from_u32(unit))),
    }
    if !bytes.len().is_multiple_of(width) {
        push(None);
    }
    let error = first_fault.map(|at| {
        let message = format!(
            "the file starts as UTF-{}, but these bytes are not; it may be cut short",
            8 * width
        );
        error(character_at(&text, at), message)
    });
    (text, error)
}

fn character_at(text: &str, at: usize) -> Span {
    (text.floor_char_boundary(at)..text.ceil_char_boundary(at + 1)).into()
}

fn error(span: Span, message: String) -> Finding {
    Finding::new(Code::Encoding, span, message)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault(bytes: &[u8]) -> (String, String) {
        let decoded = decode(bytes.into());
        let error = decoded.error.unwrap();
        (decoded.text[error.span.range()].into(), error.message)
    }

    #[test]
    fn unicode_is_read_with_or_without_a_mark_and_saved_as_it_was() {
        let text = "<?xml version='1.0' encoding='UTF-16'?><a>Čapek 🦉</a>";
        for saved in [text.to_owned(), format!("{MARK}{text}")] {
            let forms: [Vec<u8>; 5] = [
                saved.clone().into(),
                saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                saved.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                saved
                    .chars()
                    .map(u32::from)
                    .flat_map(u32::to_le_bytes)
                    .collect(),
                saved
                    .chars()
                    .map(u32::from)
                    .flat_map(u32::to_be_bytes)
                    .collect(),
            ];
            for bytes in forms {
                let decoded = decode(bytes.clone());
                assert_eq!((&*decoded.text, decoded.error), (text, None));
                assert_eq!(decoded.encoding.encode(text).unwrap(), bytes);
            }
        }
    }

    #[test]
    fn a_declared_encoding_is_read_and_saved_as_it_was() {
        let cases: [(&str, &[u8], &str); 5] = [
            ("ISO-8859-1", b"th\xe9", "thé"),
            ("windows-1252", b"\x93\x80\x94", "“€”"),
            ("iso-8859-2", b"\xc8apek", "Čapek"),
            ("Shift_JIS", b"\x95\x5c", "表"),
            ("US-ASCII", "thé".as_bytes(), "thé"),
        ];
        for (label, saved, meant) in cases {
            let head = format!("<?xml version=\"1.0\" encoding = \"{label}\"?>");
            let bytes = [head.as_bytes(), saved].concat();
            let decoded = decode(bytes.clone());
            assert_eq!((&decoded.text, decoded.error), (&(head + meant), None));
            assert_eq!(decoded.encoding.encode(&decoded.text).unwrap(), bytes);
        }
    }

    #[test]
    fn a_character_that_the_encoding_lacks_is_not_saved_as_another() {
        let encoding = decode(b"<?xml version='1.0' encoding='latin1'?>".into()).encoding;
        assert_eq!(
            encoding.encode("é Č").unwrap_err().to_string(),
            "windows-1252 has no `Č`"
        );
    }

    #[test]
    fn undecodable_bytes_give_their_place_and_cause() {
        let cases: [(&[u8], &str, &str); 8] = [
            (b"th\xe9 caf\xe9 ", "é", "saved as Windows-1252"),
            (b"\xc3\xa9 \x96 ", "–", "pasted in"),
            (b"\xc3\xa9 \xc3", "Ã", "cut short"),
            (b"\xff\xfea\0\0\xd8b\0", "\u{fffd}", "starts as UTF-16"),
            (
                b"<?xml version='1.0' encoding='EUC-JP'?>a\xa4 ",
                "\u{fffd}",
                "not in `EUC-JP`",
            ),
            (
                b"<?xml version='1.0' encoding='cp437'?>\x82",
                "cp437",
                "is not known",
            ),
            (
                b"<?xml version='1.0' encoding='latin1'?>\xc3\xa9",
                "latin1",
                "is saved as UTF-8",
            ),
            (b"\x1f\x8b\x08\0", "", "gzip"),
        ];
        for (bytes, place, cause) in cases {
            let (found, message) = fault(bytes);
            assert!(
                found == place && message.contains(cause),
                "`{found}`: {message}"
            );
        }
    }
}
