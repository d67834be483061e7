//! How well a few typed letters match a name or a label.

use rdf_lsp_model::letters;

/// The best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Quality {
    Whole,
    Start,
    StartInOtherCase,
    /// `topp` in `hasTopping`.
    LaterWord,
    /// `sco` for `subClassOf`.
    Initials,
    Inside,
}

pub(crate) struct Needle<'a> {
    text: &'a str,
    letters: Vec<char>,
}

impl<'a> Needle<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            letters: letters(text).chars().collect(),
        }
    }

    pub fn text(&self) -> &'a str {
        self.text
    }

    pub fn quality(&self, text: &str) -> Option<Quality> {
        if text.starts_with(self.text) {
            let is_whole = text.len() == self.text.len() && !text.is_empty();
            return Some(if is_whole {
                Quality::Whole
            } else {
                Quality::Start
            });
        }
        let first = *self.letters.first()?;
        if text.is_ascii()
            && !text
                .bytes()
                .any(|byte| char::from(byte.to_ascii_lowercase()) == first)
        {
            return None;
        }
        let mut best = None;
        let mut initials = 0;
        let mut previous = ' ';
        let mut is_first = true;
        for (at, character) in text.char_indices() {
            let starts_word = !previous.is_alphanumeric()
                || character.is_uppercase() && !previous.is_uppercase()
                || character.is_numeric() != previous.is_numeric();
            previous = character;
            if !character.is_alphanumeric() {
                continue;
            }
            let lower = lower(character);
            initials += usize::from(starts_word && self.letters.get(initials) == Some(&lower));
            if lower == first && self.starts(&text[at..]) {
                match (is_first, starts_word) {
                    (true, _) => return Some(Quality::StartInOtherCase),
                    (_, true) => return Some(Quality::LaterWord),
                    _ => best = Some(Quality::Inside).filter(|_| self.letters.len() > 2),
                }
            }
            is_first = false;
        }
        if initials == self.letters.len() {
            Some(Quality::Initials)
        } else {
            best
        }
    }

    fn starts(&self, text: &str) -> bool {
        let mut rest = text.chars().filter(|it| it.is_alphanumeric()).map(lower);
        self.letters
            .iter()
            .all(|&letter| rest.next() == Some(letter))
    }
}

/// How the longer words of a text start, so that `isAllocatedBy` and "allocation" share one.
pub(super) fn stems(text: &str) -> impl Iterator<Item = String> {
    const STEM: usize = 5;
    let mut characters = text.chars().peekable();
    let next_word = move || {
        let mut word = String::from(lower(characters.find(|it| it.is_alphabetic())?));
        word.extend(std::iter::from_fn(|| {
            characters.next_if(|it| it.is_lowercase())
        }));
        Some(word)
    };
    std::iter::from_fn(next_word)
        .filter(|word| word.len() >= STEM - 1)
        .map(|word| word.chars().take(STEM).collect())
}

fn lower(character: char) -> char {
    if character.is_ascii() {
        character.to_ascii_lowercase()
    } else {
        character.to_lowercase().next().unwrap_or(character)
    }
}

#[cfg(test)]
mod tests {
    use super::Quality::*;
    use super::*;

    #[test]
    fn grades_each_way_of_matching() {
        let typed = [
            "subClassOf",
            "sub",
            "subclass",
            "class",
            "sco",
            "lass",
            "la",
            "x",
        ];
        let found = typed.map(|typed| Needle::new(typed).quality("subClassOf"));
        let matches = [Whole, Start, StartInOtherCase, LaterWord, Initials, Inside].map(Some);
        assert_eq!(found[..], [&matches[..], &[None, None]].concat());
        assert_eq!(
            Needle::new("part_of").quality("has part of"),
            Some(LaterWord)
        );
    }
}
