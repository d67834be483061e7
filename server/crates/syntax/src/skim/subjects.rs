//! The namespaces that a text of the Turtle family may have subjects in.
//!
//! A named subject starts a statement. Every word that might do so is taken, in strings and comments too.

use rdf_lsp_model::split_iri;
use rustc_hash::FxHashSet;

use super::header::leading_iri;

/// `None` if the text has a relative IRI in such a place, or is not laid out as Turtle is.
pub(super) fn namespaces_in(text: &str) -> Option<Vec<&str>> {
    let mut declared: Vec<(&str, &str)> = Vec::new();
    let mut prefixes = FxHashSet::default();
    let mut namespaces = Vec::new();
    for start in statement_starts(text) {
        let mut rest = text[start..].trim_start();
        while let Some(declaration) = without_keyword(rest, "prefix") {
            let (name, after) = declaration.split_once(':')?;
            let (namespace, after) = leading_iri(after.trim_start())?;
            declared.push((name.trim_start(), namespace));
            rest = after.trim_start();
        }
        if without_keyword(rest, "base").is_some() {
            return None;
        }
        if rest.starts_with('<') {
            let namespace = split_iri(leading_iri(rest)?.0).0;
            if namespaces.last() != Some(&namespace) {
                namespaces.push(namespace);
            }
        } else if let Some(end) = rest.find(|it: char| it == ':' || it.is_ascii_whitespace()) {
            prefixes.insert(&rest[..end]);
        }
    }
    declared.retain(|(name, _)| prefixes.contains(name));
    namespaces.extend(
        declared
            .into_iter()
            .map(|(_, namespace)| split_iri(namespace).0),
    );
    Some(namespaces)
}

/// The start of the text, and the places after a final dot, a brace and a line that may end in a comment.
fn statement_starts(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    // A dot that letters follow is inside a name or an IRI, unless a bracket or a quote ends what is before it.
    let is_final = |&at: &usize| {
        let is_glued = bytes.get(at + 1).is_some_and(u8::is_ascii_alphanumeric);
        let follows_end = at > 0 && b" \t\n>])\"'".contains(&bytes[at - 1]);
        bytes[at] != b'.' || !is_glued || follows_end
    };
    let after_signs = memchr::memchr3_iter(b'.', b'{', b'}', bytes).filter(is_final);
    let mut line_start = 0;
    let after_comments = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(move |&end| {
        let line = &bytes[std::mem::replace(&mut line_start, end + 1)..end];
        memchr::memchr_iter(b'#', line).any(|at| at == 0 || !line[at - 1].is_ascii_alphanumeric())
    });
    std::iter::once(0).chain(after_signs.chain(after_comments).map(|at| at + 1))
}

/// What follows `@word` or `WORD`.
fn without_keyword<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.trim_start_matches('@').split_at_checked(word.len())?;
    let is_whole = text.starts_with('@') || rest.starts_with([' ', '\t', '\r', '\n', '<']);
    (start.eq_ignore_ascii_case(word) && is_whole).then_some(rest)
}
