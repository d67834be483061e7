//! The form in which statements reach lowering, from a tree or from recovery: their leaves in order, each with the
//! part that it plays. Brackets always match.

use rdf_lsp_model::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lexeme {
    pub kind: Kind,
    pub role: Role,
    pub token_error: TokenError,
    /// The line breaks before it: none, one, or two for a blank line.
    pub breaks: u8,
    /// Whether an error on its line already covers its being out of place.
    pub is_excused: bool,
    /// That of its line, in columns.
    pub indent: u16,
    /// Empty for what recovery put in.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// `IRIREF`
    Iri,
    /// `PrefixedName ::= PNAME_LN | PNAME_NS`
    Name,
    /// `BLANK_NODE_LABEL`
    BlankLabel,
    /// N3: `QUICK_VAR_NAME`
    Variable,
    /// A name without a colon, which only N3's `@keywords` makes valid.
    Word,
    String,
    /// `NumericLiteral ::= INTEGER | DECIMAL | DOUBLE`
    Number,
    Boolean,
    /// Stands in for a term that is not there or cannot be read.
    Missing,
    /// `LANG_DIR`
    LanguageTag,
    Carets,
    Caret,
    Bang,
    Tilde,
    A,
    /// `=`, `=>` or `<=`.
    Operator,
    Has,
    Is,
    Of,
    Inverse,
    Id,
    Dot,
    Semicolon,
    Comma,
    Open(Bracket),
    Close(Bracket),
    /// `@prefix` and its like end in a dot; `PREFIX` and its like do not.
    Directive(Directive, Ending),
    Graph,
    Junk,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Square,
    Round,
    Curly,
    Reified,
    TripleTerm,
    Annotation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Directive {
    Prefix,
    Base,
    Version,
    ForAll,
    ForSome,
    Keywords,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Dot,
    Bare,
}

/// The first lexeme of a term carries the term's role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    None,
    Subject,
    Verb,
    Object,
    /// A graph's name, and the braces of a TriG graph.
    Graph,
    /// A term that belongs to the sign or keyword before it: a datatype, a reifier, a step, a directive's argument.
    Argument,
}

/// What is wrong with the extent of a lexeme. Lowering finds what is wrong inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenError {
    None,
    Unclosed,
    Unopened,
    CurlyQuotes,
    /// A string in single quotes that goes on over lines.
    LineBreak,
    /// A string that holds its own quote.
    InnerQuote,
    TooDeep,
}

impl Lexeme {
    pub fn new(kind: Kind, span: Span) -> Self {
        Self {
            kind,
            role: Role::None,
            token_error: TokenError::None,
            breaks: 0,
            is_excused: false,
            indent: 0,
            span,
        }
    }

    pub fn text(self, text: &str) -> &str {
        &text[self.span.range()]
    }

    pub fn starts_line(self) -> bool {
        self.breaks > 0
    }
}

impl Kind {
    /// Whether it names an IRI, or is taken to.
    pub fn is_name(self) -> bool {
        matches!(self, Self::Iri | Self::Name | Self::Word | Self::Missing)
    }

    pub fn is_literal(self) -> bool {
        matches!(self, Self::String | Self::Number | Self::Boolean)
    }

    /// Whether it is a term by itself.
    pub fn is_atom(self) -> bool {
        self.is_name() || self.is_literal() || matches!(self, Self::BlankLabel | Self::Variable)
    }

    pub fn is_separator(self) -> bool {
        matches!(self, Self::Dot | Self::Semicolon | Self::Comma)
    }

    /// The text of punctuation.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Dot => ".",
            Self::Semicolon => ";",
            Self::Comma => ",",
            Self::Carets => "^^",
            Self::Of => "of",
            Self::Open(bracket) => bracket.signs().0,
            Self::Close(bracket) => bracket.signs().1,
            Self::Directive(Directive::Prefix, Ending::Dot) => "@prefix",
            Self::Directive(Directive::Prefix, Ending::Bare) => "PREFIX",
            Self::Directive(Directive::Base, Ending::Dot) => "@base",
            Self::Directive(Directive::Base, Ending::Bare) => "BASE",
            _ => "",
        }
    }

    /// The kind of a word without a colon, or of one that starts with `@`.
    pub fn of_word(word: &str) -> Option<Self> {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        Some(match word {
            "a" | "@a" => Self::A,
            "true" | "false" | "@true" | "@false" => Self::Boolean,
            "has" | "@has" => Self::Has,
            "is" | "@is" => Self::Is,
            "of" | "@of" => Self::Of,
            "id" => Self::Id,
            "@prefix" => Self::Directive(Directive::Prefix, Ending::Dot),
            "@base" => Self::Directive(Directive::Base, Ending::Dot),
            "@version" => Self::Directive(Directive::Version, Ending::Dot),
            "@forAll" => Self::Directive(Directive::ForAll, Ending::Dot),
            "@forSome" => Self::Directive(Directive::ForSome, Ending::Dot),
            "@keywords" => Self::Directive(Directive::Keywords, Ending::Dot),
            _ if is("prefix") => Self::Directive(Directive::Prefix, Ending::Bare),
            _ if is("base") => Self::Directive(Directive::Base, Ending::Bare),
            _ if is("version") => Self::Directive(Directive::Version, Ending::Bare),
            _ if is("graph") => Self::Graph,
            _ => return None,
        })
    }
}

impl Bracket {
    pub fn signs(self) -> (&'static str, &'static str) {
        match self {
            Self::Square => ("[", "]"),
            Self::Round => ("(", ")"),
            Self::Curly => ("{", "}"),
            Self::Reified => ("<<", ">>"),
            Self::TripleTerm => ("<<(", ")>>"),
            Self::Annotation => ("{|", "|}"),
        }
    }
}
