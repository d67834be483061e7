//! The characters of XML's names and text.

static NAME_BYTES: [bool; 256] = {
    let mut table = [true; 256];
    let mut byte = 0u8;
    while byte < 0x80 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':' | b'-' | b'.');
        byte += 1;
    }
    table
};

/// [3] S
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

pub(crate) fn is_blank(text: &str) -> bool {
    text.bytes().all(is_space)
}

/// Lenient, as in the grammar: all of Unicode passes.
pub(crate) fn is_name_byte(byte: u8) -> bool {
    NAME_BYTES[usize::from(byte)]
}

pub(crate) fn starts_name(byte: u8) -> bool {
    is_name_byte(byte) && !matches!(byte, b'0'..=b'9' | b'-' | b'.')
}

/// A name without a colon: `NCName` in Namespaces in XML.
pub(crate) fn is_local_name(name: &str) -> bool {
    name.starts_with(starts_local_name) && name.chars().all(continues_local_name)
}

/// A name with at most one colon: `QName` in Namespaces in XML.
pub(crate) fn is_qualified_name(name: &str) -> bool {
    name.splitn(2, ':').all(is_local_name)
}

/// The longest end of `iri` that is a local name, and the namespace before it.
pub(crate) fn split_iri(iri: &str) -> Option<(&str, &str)> {
    let tail = iri.trim_end_matches(continues_local_name).len();
    let start = tail + iri[tail..].find(starts_local_name)?;
    (start > 0).then(|| iri.split_at(start))
}

/// [2] Char
pub(crate) fn is_character(letter: char) -> bool {
    !matches!(letter, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}')
}

/// [4] NameStartChar
fn starts_local_name(letter: char) -> bool {
    matches!(letter, 'A'..='Z' | 'a'..='z' | '_' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}' | '\u{f8}'..='\u{2ff}'
        | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}' | '\u{200c}'..='\u{200d}' | '\u{2070}'..='\u{218f}'
        | '\u{2c00}'..='\u{2fef}' | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}'
        | '\u{10000}'..='\u{effff}')
}

/// [4a] NameChar
pub(crate) fn continues_local_name(letter: char) -> bool {
    starts_local_name(letter)
        || matches!(letter, '-' | '.' | '0'..='9' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}'..='\u{2040}')
}
