//! Messages on the wire. Whatever bytes arrive, reading goes on with the next message.

use std::io::{BufRead, Read, Write};

use lsp_types::notification::Notification;
use serde::Serialize;
use serde_json::Value;

const LENGTH_HEADER: &[u8] = b"content-length:";

/// The next message, or why it is no JSON. `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<serde_json::Result<Value>> {
    let length = read_header(input)?;
    let mut body = Vec::new();
    // A wrong length must not abort the process; reading will grow the buffer if need be.
    let _ = body.try_reserve_exact(length as usize);
    input
        .take(length)
        .read_to_end(&mut body)
        .ok()
        .filter(|&read| read as u64 == length)?;
    Some(serde_json::from_slice(&body).or_else(|_| serde_json::from_str(&repaired(&body))))
}

/// Writes one message whole, from any thread. A client that no longer listens is gone, so the server ends.
pub fn write(message: &impl Serialize) {
    let body = serde_json::to_vec(message).expect("protocol types are plain data");
    // Standard output is line-buffered: with a final line end, header and body leave in one write.
    let frame = [
        format!("Content-Length: {}\r\n\r\n", body.len() + 1).as_bytes(),
        &body,
        b"\n",
    ]
    .concat();
    let mut output = std::io::stdout().lock();
    if output
        .write_all(&frame)
        .and_then(|()| output.flush())
        .is_err()
    {
        std::process::exit(1);
    }
}

/// Sends a notification at once, from any thread.
pub fn notify<N: Notification>(params: N::Params) {
    #[derive(Serialize)]
    struct Message<P> {
        jsonrpc: &'static str,
        method: &'static str,
        params: P,
    }
    write(&Message {
        jsonrpc: "2.0",
        method: N::METHOD,
        params,
    });
}

fn read_header(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    let mut line = Vec::new();
    loop {
        line.clear();
        input
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&read| read > 0)?;
        line.make_ascii_lowercase();
        // What is left of a message with too short a length stands before the next header, on its line.
        if let Some(at) = line
            .windows(LENGTH_HEADER.len())
            .rposition(|window| window == LENGTH_HEADER)
        {
            length = String::from_utf8_lossy(&line[at + LENGTH_HEADER.len()..])
                .trim()
                .parse()
                .ok();
        } else if length.is_some() && line.trim_ascii().is_empty() {
            return length;
        }
    }
}

/// `body` with U+FFFD for stray bytes and lone surrogates. Editors send both, and losing the edit would put the two
/// texts out of step for good.
fn repaired(body: &[u8]) -> String {
    let text = String::from_utf8_lossy(body);
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut rest = &*text;
    let mut result = String::with_capacity(text.len());
    while let Some(at) = rest.find('\\') {
        result.push_str(&rest[..at]);
        rest = &rest[at..];
        let (len, replacement) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (12, None),
            (Some(0xD800..=0xDFFF), _) => (6, Some("\u{fffd}")),
            _ => (rest.ceil_char_boundary(2), None),
        };
        result.push_str(replacement.unwrap_or(&rest[..len]));
        rest = &rest[len..];
    }
    result + rest
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn stray_bytes_and_lone_surrogates_become_replacement_characters() {
        let body = b"[\"\\ud83e\\udd89 \\ud83e \\\\ud83e \xff\"]";
        let frame = [
            format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(),
            body,
        ]
        .concat();
        assert_eq!(
            read(&mut &frame[..]).unwrap().unwrap(),
            json!(["🦉 \u{fffd} \\ud83e \u{fffd}"])
        );
    }

    #[test]
    fn reading_goes_on_after_a_wrong_length() {
        let mut input = &b"noise\r\n\r\nContent-Length: 2\r\n\r\n[1, 2]content-length: 3\r\nOther: x\r\n\r\n[3]"[..];
        assert!(read(&mut input).unwrap().is_err());
        assert_eq!(read(&mut input).unwrap().unwrap(), json!([3]));
        assert!(read(&mut input).is_none());
    }
}
