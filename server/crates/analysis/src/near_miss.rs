//! Whether one name is a slip of the finger for another, and whether that one could stand in its place.

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::{self, owl, rdf, rdfs, sh};
use rdf_lsp_vocabulary::{self as vocabulary, Entry};

use crate::FileGraph;

const TAKE_PROPERTIES: [Term; 6] = [
    rdfs::SUB_PROPERTY_OF,
    owl::EQUIVALENT_PROPERTY,
    owl::PROPERTY_DISJOINT_WITH,
    owl::INVERSE_OF,
    owl::ON_PROPERTY,
    sh::PATH,
];

/// What a name is, or what its place takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// A datatype too.
    Class,
    Property,
    /// An individual, or nothing tells.
    Other,
}

impl Sort {
    /// What the places of `term` in the file take.
    pub fn of_use(file: &FileGraph, term: Term) -> Self {
        let graph = file.graph();
        let is_value = |predicate| graph.subjects(predicate, term).next().is_some();
        if graph.with_predicate(term).next().is_some() || TAKE_PROPERTIES.into_iter().any(is_value)
        {
            Self::Property
        } else if file.uses_as_vocabulary(term) {
            Self::Class
        } else {
            Self::Other
        }
    }

    pub fn of_entry(entry: &Entry) -> Self {
        let declared = entry.links("a").find_map(|class| Self::declared_by(&class));
        declared.unwrap_or(Self::Other)
    }

    /// What the file says that `term` is, or else uses it as.
    pub fn of_definition(file: &FileGraph, term: Term) -> Self {
        let terms = file.document().terms();
        let said = file
            .graph()
            .with_subject(term)
            .find_map(|triple| match triple.predicate {
                rdf::TYPE => Self::declared_by(terms.as_iri(triple.object)?),
                rdfs::SUB_CLASS_OF => Some(Self::Class),
                rdfs::SUB_PROPERTY_OF | rdfs::DOMAIN | rdfs::RANGE => Some(Self::Property),
                _ => None,
            });
        said.unwrap_or_else(|| Self::of_use(file, term))
    }

    /// Whether the name `known`, which is of the sort `its`, can stand where `written` does.
    pub fn admits(self, written: &str, known: &str, its: Sort) -> bool {
        let is_capital = |name: &str| name.starts_with(char::is_uppercase);
        match (self, its) {
            (Self::Other, _) | (_, Self::Other) => is_capital(written) == is_capital(known),
            _ => self == its,
        }
    }

    fn declared_by(class: &str) -> Option<Self> {
        if !vocab::is_reserved(class) {
            None
        } else if class.ends_with("Property") {
            Some(Self::Property)
        } else if class.ends_with("Class") || class.ends_with("Datatype") {
            Some(Self::Class)
        } else {
            None
        }
    }
}

/// The number of slips between two names, if it is at most `most`. A difference in case alone counts as none.
pub fn slips(written: &str, known: &str, most: usize) -> Option<usize> {
    if written.len().abs_diff(known.len()) > most {
        return None;
    }
    let same = |(a, b): &(u8, u8)| a.eq_ignore_ascii_case(b);
    let start = written.bytes().zip(known.bytes()).take_while(same).count();
    let a = &written.as_bytes()[start..];
    let b = &known.as_bytes()[start..];
    let end = a
        .iter()
        .rev()
        .copied()
        .zip(b.iter().rev().copied())
        .take_while(same)
        .count();
    let [a, b] = [a, b].map(|rest| &rest[..rest.len() - end]);
    // One slip spoils at most two letters in a row, and very long names are not worth comparing.
    if a.len().max(b.len()) > if most == 1 { 2 } else { 64 } {
        return None;
    }
    let [a, b] = [a, b].map(|rest| String::from_utf8_lossy(rest).to_ascii_lowercase());
    let distance = strsim::osa_distance(&a, &b);
    (distance <= most).then_some(distance)
}

/// `:Room1` beside `:Room2` is another room.
pub(crate) fn have_same_digits(written: &str, known: &str) -> bool {
    let digits = |name: &str| -> Vec<u8> { name.bytes().filter(u8::is_ascii_digit).collect() };
    digits(written) == digits(known)
}

/// Whether `written` reads as a name of its own: `hasHeight` beside `hasWeight`, `Room_A` beside `Room_B`.
pub(crate) fn is_another_name(written: &str, known: &str) -> bool {
    let written_words = vocabulary::words_of(written);
    let known_words = vocabulary::words_of(known);
    if written_words.len() != known_words.len() {
        return false;
    }
    let mut differing = written_words
        .iter()
        .zip(&known_words)
        .filter(|(a, b)| a != b);
    differing.next().is_some_and(|(word, other)| {
        match word.len().max(other.len()) {
            1 => true,
            // Many pairs of letters are abbreviations, so here both must be words, as `in` and `on` are.
            _ if word.len() <= 2 => {
                other.len() == 2 && vocabulary::is_word(word) && vocabulary::is_word(other)
            }
            _ => vocabulary::is_word(word),
        }
    })
}
