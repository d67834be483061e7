//! Users' text as Markdown that shows just that text.

/// `text` on one line, with nothing in it taken for markup, HTML or a link.
pub fn escape(text: &str) -> String {
    let line = one_line(text);
    let mut out = String::with_capacity(line.len());
    let digits = line.bytes().take_while(u8::is_ascii_digit).count();
    let is_word = |side: Option<char>| side.is_some_and(char::is_alphanumeric);
    for (at, character) in line.char_indices() {
        let rest = &line[at + character.len_utf8()..];
        // Terminal editors show backslashes, so only what would act is escaped.
        let acts = match character {
            '\\' | '`' | '*' | '[' | ']' | '<' | '~' | '|' => true,
            '_' => !(is_word(line[..at].chars().next_back()) && is_word(rest.chars().next())),
            '&' => rest.starts_with(|next: char| next == '#' || next.is_ascii_alphabetic()),
            '$' => rest.starts_with('('),
            '#' | '>' | '-' | '+' | '=' => at == 0,
            '.' | ')' => at == digits && at > 0 && (rest.is_empty() || rest.starts_with(' ')),
            _ => false,
        };
        if acts {
            out.push('\\');
        }
        out.push(character);
    }
    out
}

/// `text` as a code span, whatever backticks it holds.
pub fn code(text: &str) -> String {
    let line = text.replace(char::is_control, " ");
    let longest = line
        .split(|character| character != '`')
        .map(str::len)
        .max()
        .unwrap_or(0);
    let fence = "`".repeat(longest + 1);
    let pad = if longest > 0 || line.is_empty() {
        " "
    } else {
        ""
    };
    format!("{fence}{pad}{line}{pad}{fence}")
}

/// A message whose names stand in backticks: those become code spans, and the rest is escaped.
pub fn message(text: &str) -> String {
    let pieces: Vec<&str> = text.split('`').collect();
    if pieces.len().is_multiple_of(2) {
        return escape(text);
    }
    let mut out = String::new();
    for (index, piece) in pieces.into_iter().enumerate() {
        let space = |is_there: bool| if is_there { " " } else { "" };
        if index % 2 == 1 {
            out += &code(piece);
        } else if piece.trim().is_empty() {
            // Two spans that touch would read as one with another fence.
            out += space(index > 0);
        } else {
            out.extend([
                space(piece.starts_with(' ')),
                &escape(piece),
                space(piece.ends_with(' ')),
            ]);
        }
    }
    out.trim_end().into()
}

/// `text` with each run of white space and control characters as one space.
pub(crate) fn one_line(text: &str) -> String {
    let words = text
        .split(|it: char| it.is_whitespace() || it.is_control())
        .filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

/// At most `most` characters of `text`, and `…` if there are more.
pub(crate) fn shorten(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()),
        None => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_stays_text() {
        assert_eq!(
            escape("![x](y) <b> *a* _b_ &lt;"),
            r"!\[x\](y) \<b> \*a\* \_b\_ \&lt;"
        );
        assert_eq!(escape("# one\n\n    two"), r"\# one two");
        assert_eq!(escape("1. first"), r"1\. first");
    }

    #[test]
    fn ordinary_prose_is_left_alone() {
        let prose = "1.5 kg of part_of (or more) - see #3, R & D.";
        assert_eq!(escape(prose), prose);
    }

    #[test]
    fn code_cannot_be_closed_from_inside() {
        assert_eq!(code("a `` b\n"), "``` a `` b  ```");
        assert_eq!(message("`:a_` is *not* `:b`"), r"`:a_` is \*not\* `:b`");
        assert_eq!(message("one ` [x](y)"), r"one \` \[x\](y)");
    }
}
