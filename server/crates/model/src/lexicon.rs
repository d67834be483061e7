//! Finds names and labels by a part of their text.
//!
//! Terms are only ever added, so the index is never out of date: each search first takes in the terms made since the
//! last. It costs nothing until the first search.

use memchr::memmem;

use crate::vocab::{rdf, xsd};
use crate::{Term, TermKind, Terms};

/// Longer texts are prose, not labels.
const LONGEST_TEXT: usize = 120;

#[derive(Default)]
pub(crate) struct Lexicon {
    /// The letters of each term, each after a line feed.
    letters: String,
    /// Where in `letters` each term starts.
    starts: Vec<(u32, Term)>,
    iris_seen: u32,
    literals_seen: u32,
}

/// The letters and digits of a name or label, in lower case: what `hasPart` and "has part" share.
pub fn letters(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    push_letters(text, &mut out);
    out
}

/// The namespace and the local name: the parts around the last `#`, or else the last `/` or `:`.
pub fn split_iri(iri: &str) -> (&str, &str) {
    iri.split_at(
        iri.rfind('#')
            .or_else(|| iri.rfind(['/', ':']))
            .map_or(0, |at| at + 1),
    )
}

impl Terms {
    /// The IRIs whose local name, and the short strings whose text, hold the [`letters`] of `text`: at most `most`,
    /// and first those that start with them. A term need not be in use any more.
    pub fn search(&self, text: &str, most: usize) -> Vec<Term> {
        let mut lexicon = self.lexicon.lock();
        lexicon.catch_up(self);
        let needle = format!("\n{}", letters(text));
        let haystack = lexicon.letters.as_bytes();
        let at_starts = memmem::find_iter(haystack, &needle);
        let inside = memmem::find_iter(haystack, &needle[1..]).take_while(|_| needle.len() > 1);
        let places = at_starts.chain(inside.filter(|&at| haystack[at - 1] != b'\n'));
        let term_at = |at| {
            lexicon.starts[lexicon
                .starts
                .partition_point(|start| start.0 as usize <= at)
                - 1]
            .1
        };
        let mut seen = rustc_hash::FxHashSet::default();
        places
            .map(term_at)
            .filter(|&term| seen.insert(term))
            .take(most)
            .collect()
    }
}

impl Lexicon {
    fn catch_up(&mut self, terms: &Terms) {
        while let Some(term) = terms.nth(TermKind::Iri, self.iris_seen) {
            self.add(term, split_iri(terms.as_iri(term).unwrap_or_default()).1);
            self.iris_seen += 1;
        }
        while let Some(term) = terms.nth(TermKind::Literal, self.literals_seen) {
            let string = terms
                .as_literal(term)
                .filter(|it| matches!(it.datatype, xsd::STRING | rdf::LANG_STRING));
            self.add(term, string.map_or("", |literal| literal.lexical));
            self.literals_seen += 1;
        }
    }

    fn add(&mut self, term: Term, text: &str) {
        let Ok(start) = u32::try_from(self.letters.len()) else {
            return;
        };
        if (1..=LONGEST_TEXT).contains(&text.len()) {
            self.starts.push((start, term));
            self.letters.push('\n');
            push_letters(text, &mut self.letters);
        }
    }
}

fn push_letters(text: &str, out: &mut String) {
    for character in text.chars() {
        if character.is_ascii_alphanumeric() {
            out.push(character.to_ascii_lowercase());
        } else if !character.is_ascii() && character.is_alphanumeric() {
            out.extend(character.to_lowercase());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_starts_before_insides_and_sees_later_terms() {
        let terms = Terms::new();
        let inside = terms.iri("http://e.test/zebra#hasZebraZebra");
        terms.iri("http://e.test/zebra#horse");
        assert_eq!(terms.search("zebra", 9), [inside]);
        let label = terms.tagged("Ze-bra crossing", "en", None);
        assert_eq!(terms.search("zebra", 9), [label, inside]);
        assert_eq!(terms.search("zebra", 1), [label]);
    }
}
