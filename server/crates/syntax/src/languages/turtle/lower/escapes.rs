//! `ECHAR` and `UCHAR`.

use rdf_lsp_model::{Finding, Fix, Span, TextEdit};

use crate::languages::turtle::{error, fix};
use crate::names::quote;

/// Appends `text`, which starts at `start`, with its escapes read. A bad one is kept as it is, and the first reported.
pub(super) fn unescape(
    text: &str,
    start: u32,
    is_string: bool,
    out: &mut String,
) -> Option<Finding> {
    let mut at = 0;
    let mut bad = Vec::new();
    while let Some(len) = text[at..].find('\\') {
        out.push_str(&text[at..at + len]);
        at += len;
        let escape = read(&text[at..], is_string);
        bad.extend(escape.is_none().then_some(at));
        let (character, len) = escape.unwrap_or(('\\', 1));
        out.push(character);
        at += len;
    }
    out.push_str(&text[at..]);
    let finding = word(&text[*bad.first()?..], start + bad[0] as u32, is_string);
    if !finding.fixes.is_empty() {
        return Some(finding);
    }
    let edit = |&at: &usize| {
        TextEdit::replace(
            Span::from(at..at + 1).shifted(start),
            if is_string { "\\\\" } else { "%5C" },
        )
    };
    Some(finding.with_fix(Fix::suggested("Escape the backslash", bad.iter().map(edit))))
}

/// The character of the escape that starts `text`, and its length.
fn read(text: &str, is_string: bool) -> Option<(char, usize)> {
    let character = match text.as_bytes().get(1)? {
        b'u' | b'U' => {
            return code_point(text).and_then(|(code, len)| Some((char::from_u32(code)?, len)));
        }
        _ if !is_string => return None,
        b't' => '\t',
        b'b' => '\u{8}',
        b'n' => '\n',
        b'r' => '\r',
        b'f' => '\u{c}',
        &sign @ (b'"' | b'\'' | b'\\') => sign.into(),
        _ => return None,
    };
    Some((character, 2))
}

fn code_point(text: &str) -> Option<(u32, usize)> {
    let len = [("\\u", 6), ("\\U", 10)]
        .into_iter()
        .find(|escape| text.starts_with(escape.0))?
        .1;
    let digits = text
        .get(2..len)
        .filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    Some((u32::from_str_radix(digits, 16).ok()?, len))
}

fn word(text: &str, start: u32, is_string: bool) -> Finding {
    let span = |len: usize| Span::from(0..len).shifted(start);
    if let Some((high, len)) = code_point(text) {
        let pair = code_point(&text[len..]).and_then(|(low, low_len)| {
            let units = [u16::try_from(high).ok()?, u16::try_from(low).ok()?];
            Some((char::decode_utf16(units).next()?.ok()?, len + low_len))
        });
        return match pair {
            Some((character, len)) => {
                let escape = format!("\\U{:08X}", character as u32);
                error(
                    span(len),
                    format!("a character is not escaped as a surrogate pair; write `{escape}`"),
                )
                .with_fix(fix(format!("Write `{escape}`"), span(len), escape))
            }
            None => error(
                span(len),
                format!("{} is not a Unicode character", quote(&text[..len])),
            ),
        };
    }
    let len = 1 + text[1..]
        .chars()
        .next()
        .filter(|next| !next.is_control())
        .map_or(0, char::len_utf8);
    let message = match &text[..len] {
        "\\u" => "`\\u` needs four hexadecimal digits".into(),
        "\\U" => "`\\U` needs eight hexadecimal digits".into(),
        escape if is_string => format!(
            "{} is not an escape; a backslash itself is written `\\\\`",
            quote(escape)
        ),
        _ => "an IRI cannot hold a backslash, except in `\\u` and `\\U` escapes".into(),
    };
    error(span(len), message)
}
