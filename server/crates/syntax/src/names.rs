//! The characters of names, as the W3C productions that Turtle, SPARQL and OWL share give them.

/// `PN_LOCAL_ESC`: what a local name may hold after a backslash.
pub(crate) const ESCAPABLE: &str = "_~.-!$&'()*+,;=/?#@%";

/// `PN_CHARS_BASE`
pub(crate) fn is_letter(character: char) -> bool {
    matches!(character,
        'A'..='Z' | 'a'..='z' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}' | '\u{f8}'..='\u{2ff}'
        | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}' | '\u{200c}'..='\u{200d}' | '\u{2070}'..='\u{218f}'
        | '\u{2c00}'..='\u{2fef}' | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}'
        | '\u{10000}'..='\u{effff}')
}

/// `PN_CHARS_U | [0-9]`
pub(crate) fn starts_label(character: char) -> bool {
    is_letter(character) || character == '_' || character.is_ascii_digit()
}

/// `PN_CHARS`
pub(crate) fn continues_name(character: char) -> bool {
    starts_label(character)
        || matches!(character, '-' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}'..='\u{2040}')
}

/// `PN_PREFIX`, or nothing.
pub(crate) fn is_prefix(name: &str) -> bool {
    name.is_empty() || name.starts_with(is_letter) && is_label(name)
}

/// What follows `_:` in a `BLANK_NODE_LABEL`.
pub(crate) fn is_label(label: &str) -> bool {
    label.starts_with(starts_label)
        && !label.ends_with('.')
        && label
            .chars()
            .all(|character| character == '.' || continues_name(character))
}

/// Whether `IRIREF` excludes it.
pub(crate) fn is_barred_from_iri(character: char) -> bool {
    matches!(
        character,
        '\0'..=' ' | '<' | '>' | '"' | '{' | '}' | '|' | '^' | '`' | '\\'
    )
}

/// Whether the character at `offset` of a local name can stand there as it is.
pub(crate) fn is_plain_in_local(local: &str, offset: usize, character: char) -> bool {
    match character {
        ':' => true,
        '%' => local
            .as_bytes()
            .get(offset + 1..offset + 3)
            .is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit)),
        '.' => offset > 0 && offset + 1 < local.len(),
        _ if offset == 0 => starts_label(character),
        _ => continues_name(character),
    }
}

/// The `PN_LOCAL` that stands for `local`, if there is one.
pub(crate) fn escape_local(local: &str) -> Option<String> {
    let mut escaped = String::with_capacity(local.len());
    for (offset, character) in local.char_indices() {
        if !is_plain_in_local(local, offset, character) {
            ESCAPABLE.contains(character).then(|| escaped.push('\\'))?;
        }
        escaped.push(character);
    }
    Some(escaped)
}

/// A prefixed name if there is one without escapes, or else the full IRI.
pub(crate) fn name_among<'a>(
    iri: &str,
    prefixes: impl Iterator<Item = (&'a str, &'a str)>,
) -> String {
    let name = prefixed(iri, prefixes).filter(|name| !name.contains('\\'));
    name.unwrap_or_else(|| format!("<{iri}>"))
}

/// The name with the longest namespace, and of those the one with the shortest prefix.
pub(crate) fn prefixed<'a>(
    iri: &str,
    prefixes: impl Iterator<Item = (&'a str, &'a str)>,
) -> Option<String> {
    let names = prefixes.filter_map(|(prefix, namespace)| {
        let local = escape_local(iri.strip_prefix(namespace)?)?;
        is_prefix(prefix).then_some((local.len(), prefix.len(), prefix, local))
    });
    names
        .min()
        .map(|(_, _, prefix, local)| format!("{prefix}:{local}"))
}

/// Whether it looks like a space, or like nothing, without being white space to the grammar.
pub(crate) fn is_odd_space(character: char) -> bool {
    matches!(
        character,
        '\u{b}' | '\u{c}' | '\u{85}' | '\u{a0}' | '\u{2000}'
            ..='\u{200b}'
                | '\u{2028}'
                | '\u{2029}'
                | '\u{202f}'
                | '\u{205f}'
                | '\u{2060}'
                | '\u{3000}'
    )
}

/// Whether word processors put it for `-`.
pub(crate) fn is_dash(character: char) -> bool {
    matches!(character, '\u{2010}'..='\u{2015}' | '\u{2212}')
}

pub(crate) fn is_curly_quote(character: char) -> bool {
    matches!(character, '“' | '”' | '„' | '‘' | '’' | '«' | '»')
}

/// The character as a message names it.
pub(crate) fn describe(character: char) -> String {
    match character {
        ' ' => "a space".into(),
        '\t' => "a tab".into(),
        '`' => "a backtick".into(),
        '\u{a0}' | '\u{202f}' => "a no-break space".into(),
        '\u{200b}' | '\u{2060}' => "a zero-width space".into(),
        '\u{feff}' => "a byte-order mark".into(),
        '–' => "an en dash (`–`)".into(),
        '—' => "an em dash (`—`)".into(),
        _ if character.is_control() || is_odd_space(character) => {
            format!("the character U+{:04X}", character as u32)
        }
        _ => format!("`{character}`"),
    }
}

/// The author's text as a message quotes it: one line, and short.
pub(crate) fn quote(text: &str) -> String {
    let line = text.split(['\n', '\r']).next().unwrap_or_default();
    let shown: String = line.chars().take(48).collect();
    format!(
        "`{shown}{}`",
        if shown.len() < text.len() { "…" } else { "" }
    )
}
