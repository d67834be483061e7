use crate::FileId;

/// An RDF term, interned in [`Terms`](crate::Terms).
///
/// Its order is the order of interning, which differs between runs. Sort what users see by text or position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TermKind {
    Iri,
    Blank,
    Literal,
    /// An RDF 1.2 triple term.
    Triple,
    /// An N3 universal variable.
    Variable,
    /// An N3 formula.
    Formula,
}

const INDEX_BITS: u32 = 29;

impl Term {
    pub(crate) const MIN: Term = Term(0);
    pub(crate) const MAX: Term = Term(u32::MAX);

    pub(crate) const fn new(kind: TermKind, index: u32) -> Self {
        assert!(
            index < 1 << INDEX_BITS,
            "more terms of one kind than an id can count"
        );
        Term((kind as u32) << INDEX_BITS | index)
    }

    pub(crate) fn index(self) -> u32 {
        self.0 & ((1 << INDEX_BITS) - 1)
    }

    /// A number that no other term has.
    pub const fn id(self) -> u32 {
        self.0
    }

    /// The term that gave this [`id`](Self::id).
    #[inline]
    pub const fn from_id(id: u32) -> Self {
        Term(id)
    }

    pub fn kind(self) -> TermKind {
        match self.0 >> INDEX_BITS {
            0 => TermKind::Iri,
            1 => TermKind::Blank,
            2 => TermKind::Literal,
            3 => TermKind::Triple,
            4 => TermKind::Variable,
            _ => TermKind::Formula,
        }
    }

    pub fn is_iri(self) -> bool {
        self.kind() == TermKind::Iri
    }

    pub fn is_blank(self) -> bool {
        self.kind() == TermKind::Blank
    }

    pub fn is_literal(self) -> bool {
        self.kind() == TermKind::Literal
    }

    /// An IRI or a blank node.
    pub fn is_resource(self) -> bool {
        self.is_iri() || self.is_blank()
    }
}

/// The place of a term in a table of arrays: one of a few groups, and an index that is dense within the group.
///
/// One group is spare, for things that a caller numbers itself and keeps beside terms. Keys sort as their terms do,
/// and the spare ones last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermKey(u32);

impl TermKey {
    pub const GROUPS: usize = 1 << (u32::BITS - INDEX_BITS);
    const SPARE_GROUP: usize = Self::GROUPS - 1;

    #[inline]
    pub const fn of(term: Term) -> Self {
        Self(term.0)
    }

    /// A key that no term has.
    #[inline]
    pub fn spare(index: u32) -> Self {
        Self::at(Self::SPARE_GROUP, index as usize)
    }

    /// The key with this [`group`](Self::group) and [`index`](Self::index).
    #[inline]
    pub fn at(group: usize, index: usize) -> Self {
        assert!(group < Self::GROUPS && index < 1 << INDEX_BITS);
        Self((group << INDEX_BITS | index) as u32)
    }

    /// `None` for a spare key.
    #[inline]
    pub fn term(self) -> Option<Term> {
        (self.group() != Self::SPARE_GROUP).then_some(Term(self.0))
    }

    #[inline]
    pub fn group(self) -> usize {
        (self.0 >> INDEX_BITS) as usize
    }

    #[inline]
    pub fn index(self) -> usize {
        (self.0 & ((1 << INDEX_BITS) - 1)) as usize
    }

    /// A number that sorts as the key does, for packing several keys into one.
    #[inline]
    pub fn to_bits(self) -> u32 {
        self.0
    }

    #[inline]
    pub fn from_bits(bits: u32) -> Self {
        Self(bits)
    }
}

impl std::fmt::Debug for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match crate::vocab::iri_of(*self) {
            Some(iri) => write!(f, "<{iri}>"),
            None => write!(f, "{:?}#{}", self.kind(), self.index()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Triple {
    pub subject: Term,
    pub predicate: Term,
    pub object: Term,
}

impl Triple {
    pub const fn new(subject: Term, predicate: Term, object: Term) -> Self {
        Self {
            subject,
            predicate,
            object,
        }
    }

    pub fn terms(self) -> [Term; 3] {
        [self.subject, self.predicate, self.object]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Quad {
    pub triple: Triple,
    /// `None` is the default graph.
    pub graph: Option<Term>,
}

/// What a [`Term`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermData<'a> {
    Iri(&'a str),
    Blank(Blank<'a>),
    Literal(Literal<'a>),
    Triple(Triple),
    /// The name, without `?`.
    Variable(&'a str),
    /// The triples, in the order first written.
    Formula(&'a [Triple]),
}

/// A blank node. A label that holds for a whole file has `block` and `ordinal` 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Blank<'a> {
    pub file: FileId,
    pub block: u32,
    pub ordinal: u32,
    /// Empty for an anonymous node.
    pub label: &'a str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal<'a> {
    pub lexical: &'a str,
    pub datatype: Term,
    /// In lower case.
    pub language: Option<&'a str>,
    pub direction: Option<Direction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    Ltr,
    Rtl,
}

impl Direction {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ltr => "ltr",
            Self::Rtl => "rtl",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Ltr, Self::Rtl]
            .into_iter()
            .find(|direction| direction.name() == name)
    }
}
