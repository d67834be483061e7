//! The grammar as a pushdown automaton whose configurations are plain values, so that recovery can go back to any of
//! them and try another way on.
//!
//! It lets through the forms of other syntaxes of the family where they cannot be mistaken for a typing error.
//! Lowering then says which syntax has them.
//!
//! Each state has the production that it is in, with `•` where it stands. They are those of RDF 1.2 Turtle, unless
//! TriG, N-Quads or N3 is named.

use crate::Syntax;
use crate::languages::turtle::lexeme::{Bracket, Directive, Ending, Kind, Role};

/// What comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::languages::turtle) enum Expect {
    /// `statement ::= • directive | • triples '.'`
    Statement,
    /// TriG: `triplesOrGraph ::= labelOrSubject • (wrappedGraph | predicateObjectList '.')`
    VerbOrGraph,
    /// `triples ::= (blankNodePropertyList | reifiedTriple) • predicateObjectList?`, and in N3 after any subject
    VerbOrDot,
    /// `predicateObjectList ::= • verb objectList (';' (verb objectList)?)*`
    Verb,
    /// `predicateObjectList ::= verb objectList (';' • (verb objectList)?)*`
    NextVerb,
    /// `blankNodePropertyList ::= '[' • predicateObjectList ']'`, or `ANON ::= '[' • ']'`
    VerbOrClose,
    /// N3: `iriPropertyList ::= '[' 'id' • iri predicateObjectList ']'`
    Identifier,
    /// N3: `verb ::= 'has' • expression`, and `predicate ::= '<-' • expression`
    Predicate,
    /// N3: `verb ::= 'is' • expression 'of'`
    PredicateOf,
    /// N3: `verb ::= 'is' expression • 'of'`
    Of,
    /// `objectList ::= • object annotation (',' • object annotation)*`
    Object,
    /// `objectList ::= object • annotation (',' object • annotation)*`, with
    /// `annotation ::= (reifier | annotationBlock)*`. N-Quads has its `graphLabel` here.
    Separator,
    /// `collection ::= '(' • object* ')'`
    Item,
    /// `reifiedTriple ::= '<<' • rtSubject verb rtObject reifier? '>>'`. This state and the next three also read
    /// `tripleTerm ::= '<<(' ttSubject verb ttObject ')>>'`.
    QuotedSubject,
    /// `reifiedTriple ::= '<<' rtSubject • verb rtObject reifier? '>>'`
    QuotedVerb,
    /// `reifiedTriple ::= '<<' rtSubject verb • rtObject reifier? '>>'`
    QuotedObject,
    /// `reifiedTriple ::= '<<' rtSubject verb rtObject • reifier? '>>'`
    QuotedEnd,
    /// `prefixID ::= '@prefix' • PNAME_NS IRIREF '.'`, and `sparqlPrefix ::= "PREFIX" • PNAME_NS IRIREF`
    PrefixName(Ending),
    /// `prefixID ::= '@prefix' PNAME_NS • IRIREF '.'`, `base ::= '@base' • IRIREF '.'`,
    /// `version ::= '@version' • VersionSpecifier '.'`, and their forms without `@`
    Value(Ending),
    /// Older N3: `('@forAll' | '@forSome' | '@keywords') • name (',' • name)* '.'`
    ListedName,
    /// Older N3: `('@forAll' | '@forSome' | '@keywords') name • (',' name •)* '.'`
    ListedComma,
    /// TriG: `block ::= "GRAPH" • labelOrSubject wrappedGraph`
    GraphName,
    /// TriG: `block ::= "GRAPH" labelOrSubject • wrappedGraph`
    GraphBrace,
    /// The `'.'` of a directive, and of N-Quads' `statement ::= subject predicate object graphLabel • '.'`
    Dot,
}

/// Where the reader stands within a term that can go on. [`Expect`] is what comes after that term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::languages::turtle) enum TermState {
    /// In no term.
    None,
    /// N3: `path ::= pathItem • ('!' path | '^' path)?`
    AfterPathItem,
    /// `RDFLiteral ::= String • (LANG_DIR | '^^' iri)?`
    AfterString,
    /// `RDFLiteral ::= String '^^' • iri`
    Datatype,
    /// N3: `path ::= pathItem ('!' | '^') • path`
    PathStep,
    /// `reifier ::= '~' • (iri | BlankNode)?`
    Reifier,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::languages::turtle) struct Position {
    pub expect: Expect,
    pub term_state: TermState,
    pub is_in_graph: bool,
    /// One more than the index of the innermost open bracket.
    frame: u32,
}

#[derive(Clone, Copy)]
pub(in crate::languages::turtle) struct Frame {
    pub bracket: Bracket,
    /// The index of the opening lexeme.
    pub opened_at: u32,
    outside: Position,
}

pub(super) struct Automaton {
    syntax: Syntax,
    /// Never popped, so that old positions stay valid.
    pub frames: Vec<Frame>,
}

impl Position {
    pub fn start(is_in_graph: bool) -> Self {
        Self {
            expect: Expect::Statement,
            term_state: TermState::None,
            is_in_graph,
            frame: 0,
        }
    }

    pub fn is_between_statements(self) -> bool {
        self.expect == Expect::Statement && self.frame == 0
    }

    pub fn is_beside(self, other: Self) -> bool {
        self.frame == other.frame
    }

    fn to(self, expect: Expect) -> Self {
        Self {
            expect,
            term_state: TermState::None,
            ..self
        }
    }
}

impl Automaton {
    pub fn new(syntax: Syntax) -> Self {
        Self {
            syntax,
            frames: Vec::new(),
        }
    }

    pub fn frame(&self, position: Position) -> Option<Frame> {
        position
            .frame
            .checked_sub(1)
            .map(|index| self.frames[index as usize])
    }

    /// The position after the lexeme with this kind and index, and its role, if it can stand here.
    pub fn step(&mut self, at: Position, kind: Kind, index: usize) -> Option<(Position, Role)> {
        let within_term = |term_state| Some((Position { term_state, ..at }, Role::None));
        match (at.term_state, kind) {
            (TermState::Datatype, _) => {
                return kind.is_name().then_some((
                    Position {
                        term_state: TermState::AfterPathItem,
                        ..at
                    },
                    Role::Argument,
                ));
            }
            (TermState::PathStep, _) => {
                return self.term(at, kind, index, at.expect, Role::Argument);
            }
            (TermState::AfterString, Kind::LanguageTag) => {
                return within_term(TermState::AfterPathItem);
            }
            (TermState::AfterString, Kind::Carets) => return within_term(TermState::Datatype),
            (TermState::AfterString | TermState::AfterPathItem, Kind::Caret | Kind::Bang) => {
                return within_term(TermState::PathStep);
            }
            (
                TermState::Reifier,
                Kind::Iri | Kind::Name | Kind::BlankLabel | Kind::Open(Bracket::Square),
            ) => {
                return self.term(at, kind, index, at.expect, Role::Argument);
            }
            _ => {}
        }
        let sign = |expect| Some((at.to(expect), Role::None));
        let argument = |expect| Some((at.to(expect), Role::Argument));
        match (at.expect, kind) {
            (Expect::Separator | Expect::NextVerb, Kind::Semicolon) => sign(Expect::NextVerb),
            (Expect::Separator, Kind::Comma) => sign(Expect::Object),
            (_, Kind::Dot) => self.dot(at),
            (_, Kind::Close(bracket)) => self.close(at, bracket),
            (Expect::Object, _) => self.term(at, kind, index, Expect::Separator, Role::Object),
            (Expect::Statement, _) => self.statement(at, kind, index),
            (Expect::Item, _) => self.term(at, kind, index, Expect::Item, Role::Object),

            (Expect::VerbOrGraph | Expect::GraphBrace, Kind::Open(Bracket::Curly)) => {
                open_graph(at)
            }
            (Expect::VerbOrClose, Kind::Id) => sign(Expect::Identifier),
            (Expect::Identifier, _) if kind.is_name() => argument(Expect::Verb),
            (
                Expect::VerbOrGraph
                | Expect::VerbOrDot
                | Expect::Verb
                | Expect::NextVerb
                | Expect::VerbOrClose,
                _,
            ) => match kind {
                Kind::A | Kind::Operator => Some((at.to(Expect::Object), Role::Verb)),
                Kind::Has | Kind::Inverse => sign(Expect::Predicate),
                Kind::Is => sign(Expect::PredicateOf),
                _ => self.predicate(at, kind, index, Expect::Object),
            },
            (Expect::Predicate, _) => self.predicate(at, kind, index, Expect::Object),
            (Expect::PredicateOf, _) => self.predicate(at, kind, index, Expect::Of),
            (Expect::Of, Kind::Of) => sign(Expect::Object),

            (Expect::Separator | Expect::QuotedEnd, Kind::Tilde) => within_term(TermState::Reifier),
            (Expect::Separator, Kind::Open(Bracket::Annotation)) => {
                Some((self.open(at, Bracket::Annotation, index), Role::None))
            }
            (Expect::Separator, Kind::Iri | Kind::BlankLabel | Kind::Name)
                if self.syntax == Syntax::NQuads && at.frame == 0 =>
            {
                Some((at.to(Expect::Dot), Role::Graph))
            }

            (Expect::QuotedSubject, _) => {
                self.term(at, kind, index, Expect::QuotedVerb, Role::Subject)
            }
            (Expect::QuotedVerb, Kind::A) => Some((at.to(Expect::QuotedObject), Role::Verb)),
            (Expect::QuotedVerb, _) => self.predicate(at, kind, index, Expect::QuotedObject),
            (Expect::QuotedObject, _) => {
                self.term(at, kind, index, Expect::QuotedEnd, Role::Object)
            }

            (Expect::PrefixName(ending), _)
                if kind != Kind::Iri && (kind.is_name() || is_keyword(kind)) =>
            {
                argument(Expect::Value(ending))
            }
            (Expect::Value(ending), Kind::Iri | Kind::String | Kind::Missing) => {
                argument(if ending == Ending::Dot {
                    Expect::Dot
                } else {
                    Expect::Statement
                })
            }
            (Expect::ListedName, _) if kind.is_atom() || is_keyword(kind) => {
                argument(Expect::ListedComma)
            }
            (Expect::ListedComma, Kind::Comma) => sign(Expect::ListedName),
            (Expect::GraphName, _) if kind != Kind::Open(Bracket::Curly) => {
                self.term(at, kind, index, Expect::GraphBrace, Role::Graph)
            }
            _ => None,
        }
    }

    /// What to put in at `at` to come nearer to the end of the statement.
    pub fn toward_end(&self, at: Position) -> Kind {
        match at.expect {
            _ if matches!(at.term_state, TermState::Datatype | TermState::PathStep) => {
                Kind::Missing
            }
            Expect::Of => Kind::Of,
            Expect::GraphBrace => Kind::Open(Bracket::Curly),
            Expect::Dot | Expect::ListedComma => Kind::Dot,
            Expect::Statement
            | Expect::VerbOrDot
            | Expect::NextVerb
            | Expect::VerbOrClose
            | Expect::Separator
            | Expect::Item
            | Expect::QuotedEnd => self
                .frame(at)
                .map_or(Kind::Dot, |frame| Kind::Close(frame.bracket)),
            _ => Kind::Missing,
        }
    }

    fn statement(&mut self, at: Position, kind: Kind, index: usize) -> Option<(Position, Role)> {
        let sign = |expect| Some((at.to(expect), Role::None));
        let may_open_graph = at.frame == 0 && self.syntax != Syntax::N3;
        match kind {
            Kind::End if at.frame == 0 => sign(Expect::Statement),
            Kind::Directive(Directive::Prefix, ending) => sign(Expect::PrefixName(ending)),
            Kind::Directive(Directive::Base | Directive::Version, ending) => {
                sign(Expect::Value(ending))
            }
            Kind::Directive(..) => sign(Expect::ListedName),
            Kind::Graph if may_open_graph => sign(Expect::GraphName),
            Kind::Open(Bracket::Curly) if may_open_graph && self.syntax == Syntax::TriG => {
                open_graph(at)
            }
            _ => {
                let next = match kind {
                    _ if self.syntax == Syntax::N3 => Expect::VerbOrDot,
                    Kind::Open(Bracket::Square | Bracket::Reified | Bracket::Curly) => {
                        Expect::VerbOrDot
                    }
                    _ if may_open_graph && (kind.is_name() || kind == Kind::BlankLabel) => {
                        Expect::VerbOrGraph
                    }
                    _ => Expect::Verb,
                };
                self.term(at, kind, index, next, Role::Subject)
            }
        }
    }

    fn predicate(
        &mut self,
        at: Position,
        kind: Kind,
        index: usize,
        next: Expect,
    ) -> Option<(Position, Role)> {
        let fits = kind.is_name() || kind == Kind::Variable || self.syntax == Syntax::N3;
        if fits {
            self.term(at, kind, index, next, Role::Verb)
        } else {
            None
        }
    }

    fn term(
        &mut self,
        at: Position,
        kind: Kind,
        index: usize,
        next: Expect,
        role: Role,
    ) -> Option<(Position, Role)> {
        let after = Position {
            expect: next,
            term_state: if kind == Kind::String {
                TermState::AfterString
            } else {
                TermState::AfterPathItem
            },
            ..at
        };
        match kind {
            Kind::Open(Bracket::Annotation) => None,
            Kind::Open(bracket) => Some((self.open(after, bracket, index), role)),
            _ => kind.is_atom().then_some((after, role)),
        }
    }

    fn open(&mut self, outside: Position, bracket: Bracket, index: usize) -> Position {
        self.frames.push(Frame {
            bracket,
            opened_at: index as u32,
            outside,
        });
        let expect = match bracket {
            Bracket::Square => Expect::VerbOrClose,
            Bracket::Round => Expect::Item,
            Bracket::Curly => Expect::Statement,
            Bracket::Reified | Bracket::TripleTerm => Expect::QuotedSubject,
            Bracket::Annotation => Expect::Verb,
        };
        Position {
            frame: self.frames.len() as u32,
            ..outside.to(expect)
        }
    }

    fn dot(&self, at: Position) -> Option<(Position, Role)> {
        use Expect::{Dot, ListedComma, NextVerb, Separator, VerbOrDot};
        let holds_statements = self
            .frame(at)
            .is_none_or(|frame| frame.bracket == Bracket::Curly);
        let is_empty_list = at.expect == Expect::ListedName && self.syntax == Syntax::N3;
        let may_end = is_empty_list
            || matches!(
                at.expect,
                Separator | NextVerb | VerbOrDot | Dot | ListedComma
            );
        (holds_statements && may_end).then_some((at.to(Expect::Statement), Role::None))
    }

    fn close(&self, at: Position, bracket: Bracket) -> Option<(Position, Role)> {
        let may_end = matches!(self.toward_end(at), Kind::Close(_) | Kind::Dot);
        let Some(frame) = self.frame(at) else {
            let ends_graph = may_end && bracket == Bracket::Curly && at.is_in_graph;
            return ends_graph.then_some((Position::start(false), Role::Graph));
        };
        let mut outside = frame.outside;
        // `[]` cannot stand alone, but can name a graph.
        if at.expect == Expect::VerbOrClose
            && outside.expect == Expect::VerbOrDot
            && self.syntax != Syntax::N3
        {
            outside.expect = if outside.frame == 0 {
                Expect::VerbOrGraph
            } else {
                Expect::Verb
            };
        }
        outside.term_state = if bracket == Bracket::Annotation {
            TermState::None
        } else {
            TermState::AfterPathItem
        };
        (may_end && frame.bracket == bracket).then_some((outside, Role::None))
    }
}

/// A graph that opens in another ends that one. The error is reported where the other opened.
fn open_graph(at: Position) -> Option<(Position, Role)> {
    (at.frame == 0).then_some((Position::start(true), Role::Graph))
}

fn is_keyword(kind: Kind) -> bool {
    matches!(
        kind,
        Kind::A | Kind::Has | Kind::Is | Kind::Of | Kind::Id | Kind::Graph
    ) || matches!(kind, Kind::Directive(_, Ending::Bare))
}
