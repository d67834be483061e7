//! The words that the built-in names are made of. They tell `height` beside `weight` from `wieght`.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

/// Whether some built-in name has this word, which is in lower case.
pub fn is_word(word: &str) -> bool {
    static WORDS: LazyLock<FxHashSet<String>> = LazyLock::new(|| {
        let entries = super::all().iter().flat_map(|it| it.entries());
        entries.flat_map(|entry| words_of(entry.local)).collect()
    });
    WORDS.contains(word)
}

/// The words of a name in lower case: `has`, `url` and `path` for `hasURLPath` and for `has_url_path`.
pub fn words_of(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    for part in name.split(|letter: char| !letter.is_alphabetic()) {
        let letters: Vec<char> = part.chars().collect();
        for (index, letter) in letters.iter().enumerate() {
            let is_lower = |index: usize| letters.get(index).is_some_and(|it| it.is_lowercase());
            if index == 0 || letter.is_uppercase() && (is_lower(index - 1) || is_lower(index + 1)) {
                words.push(String::new());
            }
            if let Some(word) = words.last_mut() {
                word.extend(letter.to_lowercase());
            }
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_cut_into_words() {
        for name in ["hasURLPath", "has_url_path", "Has-Url2Path"] {
            assert_eq!(words_of(name), ["has", "url", "path"]);
        }
        assert_eq!(["height", "wieght"].map(is_word), [true, false]);
    }
}
