use std::borrow::Cow;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering};

use parking_lot::Mutex;

use crate::interner::Interner;
use crate::lexicon::Lexicon;
use crate::vocab::{self, rdf, xsd};
use crate::{Blank, Direction, FileId, Literal, Term, TermData, TermKind, Triple};

/// The text of every term of a workspace. It only grows; a long-lived owner watches [`Terms::bytes`] and starts anew.
pub struct Terms {
    iris: Interner<Box<str>>,
    blanks: Interner<StoredBlank>,
    labels: Interner<Box<str>>,
    literals: Interner<StoredLiteral>,
    languages: Interner<(Box<str>, Option<Direction>)>,
    triples: Interner<Triple>,
    variables: Interner<Box<str>>,
    formulas: Interner<Box<[Triple]>>,
    fresh_blanks: AtomicU32,
    bytes: AtomicUsize,
    pub(crate) lexicon: Mutex<Lexicon>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StoredBlank {
    file: FileId,
    block: u32,
    ordinal: u32,
    /// An index of `labels`, since most nodes have none.
    label: u32,
}

struct StoredLiteral {
    lexical: Box<str>,
    datatype: Term,
    language: u32,
}

const NO_LABEL: u32 = u32::MAX;
const NO_LANGUAGE: u32 = u32::MAX;
/// About what a term costs beside its text.
const OVERHEAD_BYTES: usize = 48;

impl Default for Terms {
    fn default() -> Self {
        Self::new()
    }
}

impl Terms {
    /// A table that holds the constants of [`vocab`].
    pub fn new() -> Self {
        let terms = Self {
            iris: Interner::default(),
            blanks: Interner::default(),
            labels: Interner::default(),
            literals: Interner::default(),
            languages: Interner::default(),
            triples: Interner::default(),
            variables: Interner::default(),
            formulas: Interner::default(),
            fresh_blanks: AtomicU32::new(0),
            bytes: AtomicUsize::new(0),
            lexicon: Mutex::default(),
        };
        for iri in vocab::IRIS {
            terms.iri(iri);
        }
        terms
    }

    pub fn iri(&self, iri: &str) -> Term {
        Term::new(
            TermKind::Iri,
            self.iris
                .intern(iri, |known| **known == *iri, || self.keep(iri)),
        )
    }

    /// The term for `iri`, if it was ever interned.
    pub fn find_iri(&self, iri: &str) -> Option<Term> {
        self.iris
            .find(iri, |known| **known == *iri)
            .map(|index| Term::new(TermKind::Iri, index))
    }

    pub fn blank(&self, blank: Blank<'_>) -> Term {
        let Blank {
            file,
            block,
            ordinal,
            label,
        } = blank;
        let label = match label {
            "" => NO_LABEL,
            _ => self
                .labels
                .intern(label, |known| **known == *label, || self.keep(label)),
        };
        let blank = StoredBlank {
            file,
            block,
            ordinal,
            label,
        };
        let make = || {
            self.count(0);
            blank
        };
        Term::new(
            TermKind::Blank,
            self.blanks.intern(blank, |known| *known == blank, make),
        )
    }

    /// A blank node that is in no file and equals no other.
    pub fn fresh_blank(&self) -> Term {
        let ordinal = self.fresh_blanks.fetch_add(1, Ordering::Relaxed);
        self.blank(Blank {
            file: FileId::NONE,
            block: 0,
            ordinal,
            label: "",
        })
    }

    pub fn string(&self, text: &str) -> Term {
        self.typed(text, xsd::STRING)
    }

    pub fn typed(&self, lexical: &str, datatype: Term) -> Term {
        self.literal(lexical, datatype, NO_LANGUAGE)
    }

    /// A language-tagged string. Tags that differ in case are one tag.
    pub fn tagged(&self, text: &str, language: &str, direction: Option<Direction>) -> Term {
        let has_capitals = language.bytes().any(|byte| byte.is_ascii_uppercase());
        let language: Cow<'_, str> = if has_capitals {
            language.to_ascii_lowercase().into()
        } else {
            language.into()
        };
        let key = (&*language, direction);
        let tag = self.languages.intern(
            key,
            |known| (&*known.0, known.1) == key,
            || (self.keep(key.0), direction),
        );
        self.literal(
            text,
            if direction.is_some() {
                rdf::DIR_LANG_STRING
            } else {
                rdf::LANG_STRING
            },
            tag,
        )
    }

    pub fn triple(&self, triple: Triple) -> Term {
        let make = || {
            self.count(0);
            triple
        };
        Term::new(
            TermKind::Triple,
            self.triples.intern(triple, |known| *known == triple, make),
        )
    }

    pub fn variable(&self, name: &str) -> Term {
        Term::new(
            TermKind::Variable,
            self.variables
                .intern(name, |known| **known == *name, || self.keep(name)),
        )
    }

    /// The formula of these triples, in this order. Another order is another term.
    pub fn formula(&self, triples: &[Triple]) -> Term {
        let make = || {
            self.count(size_of_val(triples));
            triples.into()
        };
        Term::new(
            TermKind::Formula,
            self.formulas
                .intern(triples, |known| **known == *triples, make),
        )
    }

    pub fn get(&self, term: Term) -> TermData<'_> {
        let index = term.index();
        match term.kind() {
            TermKind::Iri => TermData::Iri(self.iris.get(index)),
            TermKind::Blank => {
                let StoredBlank {
                    file,
                    block,
                    ordinal,
                    label,
                } = *self.blanks.get(index);
                let label = if label == NO_LABEL {
                    ""
                } else {
                    self.labels.get(label)
                };
                TermData::Blank(Blank {
                    file,
                    block,
                    ordinal,
                    label,
                })
            }
            TermKind::Literal => {
                let StoredLiteral {
                    lexical,
                    datatype,
                    language,
                } = self.literals.get(index);
                let tag = (*language != NO_LANGUAGE).then(|| self.languages.get(*language));
                let language = tag.map(|tag| &*tag.0);
                let direction = tag.and_then(|tag| tag.1);
                TermData::Literal(Literal {
                    lexical,
                    datatype: *datatype,
                    language,
                    direction,
                })
            }
            TermKind::Triple => TermData::Triple(*self.triples.get(index)),
            TermKind::Variable => TermData::Variable(self.variables.get(index)),
            TermKind::Formula => TermData::Formula(self.formulas.get(index)),
        }
    }

    pub fn as_iri(&self, term: Term) -> Option<&str> {
        term.is_iri().then(|| &**self.iris.get(term.index()))
    }

    pub fn as_literal(&self, term: Term) -> Option<Literal<'_>> {
        match term.is_literal().then(|| self.get(term)) {
            Some(TermData::Literal(literal)) => Some(literal),
            _ => None,
        }
    }

    /// Roughly the memory that the table holds.
    pub fn bytes(&self) -> usize {
        self.bytes.load(Ordering::Relaxed)
    }

    /// The IRI or literal that was interned as number `index`, if there are that many.
    pub(crate) fn nth(&self, kind: TermKind, index: u32) -> Option<Term> {
        let is_there = if kind == TermKind::Iri {
            self.iris.has(index)
        } else {
            self.literals.has(index)
        };
        is_there.then(|| Term::new(kind, index))
    }

    fn literal(&self, lexical: &str, datatype: Term, language: u32) -> Term {
        let key = (datatype, language, lexical);
        let is_it =
            |known: &StoredLiteral| (known.datatype, known.language, &*known.lexical) == key;
        let make = || StoredLiteral {
            lexical: self.keep(lexical),
            datatype,
            language,
        };
        Term::new(TermKind::Literal, self.literals.intern(key, is_it, make))
    }

    fn keep(&self, text: &str) -> Box<str> {
        self.count(text.len());
        text.into()
    }

    fn count(&self, bytes: usize) {
        self.bytes
            .fetch_add(bytes + OVERHEAD_BYTES, Ordering::Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constants_stand_for_their_iris() {
        let terms = Terms::new();
        assert_eq!(
            terms.iri("http://www.w3.org/2002/07/owl#Thing"),
            vocab::owl::THING
        );
        assert_eq!(
            terms.iri("http://e.test/").index() as usize,
            vocab::IRIS.len(),
            "an IRI is listed twice"
        );
    }

    #[test]
    fn language_tags_ignore_case_but_not_direction() {
        let terms = Terms::new();
        assert_eq!(
            terms.tagged("a", "en-GB", None),
            terms.tagged("a", "en-gb", None)
        );
        assert_ne!(
            terms.tagged("a", "en", None),
            terms.tagged("a", "en", Some(Direction::Ltr))
        );
    }
}
