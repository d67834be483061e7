//! From well-formed lexemes to triples with spans. Trees and recovery share it.

mod atoms;
mod directives;
mod escapes;
mod forms;
mod iris;
mod literals;

use rdf_lsp_model::vocab::{rdf, xsd};
use rdf_lsp_model::{Finding, Span, Term, TermKind, Triple};
use rustc_hash::FxHashMap;

pub(crate) use self::directives::State;
pub(super) use self::directives::{GraphName, unclosed_graphs};
pub(super) use self::iris::inside as inside_iri;
pub(super) use self::literals::number_datatype;
use super::error;
use super::lexeme::{Bracket, Kind, Lexeme, Role};
use crate::builder::{BlockBuilder, Node};
use crate::{Environment, Spelling, Syntax};

pub(super) struct Lowering<'t, 'b, 'a> {
    /// The block's text.
    text: &'t str,
    syntax: Syntax,
    pub out: &'b mut BlockBuilder<'a>,
    /// The environment, once a directive has changed it.
    pub changed: Option<Environment>,
    /// Whether nothing has been reported.
    pub is_clean: bool,
    /// Whether the current unit has a syntax error.
    pub has_error: bool,
    /// The names read in the current environment.
    known: FxHashMap<&'t str, Term>,
    buffer: String,
    formula: Option<Formula>,
    graph: Option<Node>,
    depth: u32,
}

struct Formula {
    span: Span,
    label_scope: u32,
    triples: Vec<Triple>,
}

/// The lexemes yet to be lowered.
struct Input<'l> {
    all: &'l [Lexeme],
    at: usize,
}

impl Input<'_> {
    fn peek(&self) -> Lexeme {
        self.all
            .get(self.at)
            .copied()
            .unwrap_or(Lexeme::new(Kind::End, Span::default()))
    }

    fn next(&mut self) -> Lexeme {
        let lexeme = self.peek();
        self.at += usize::from(lexeme.kind != Kind::End);
        lexeme
    }

    fn next_if(&mut self, kind: Kind) -> Option<Lexeme> {
        (self.peek().kind == kind).then(|| self.next())
    }

    /// The end of the last lexeme taken.
    fn end(&self) -> u32 {
        self.all[self.at - 1].span.end
    }

    /// The index of the bracket that closes the one just taken.
    fn closing(&self) -> usize {
        let mut depth = 1;
        let is_closing = |lexeme: &Lexeme| {
            depth += i32::from(matches!(lexeme.kind, Kind::Open(_)))
                - i32::from(matches!(lexeme.kind, Kind::Close(_)));
            depth == 0
        };
        self.all[self.at..]
            .iter()
            .position(is_closing)
            .map_or(self.all.len() - 1, |distance| self.at + distance)
    }
}

impl<'t, 'b, 'a> Lowering<'t, 'b, 'a> {
    pub fn new(text: &'t str, syntax: Syntax, out: &'b mut BlockBuilder<'a>) -> Self {
        let known =
            FxHashMap::with_capacity_and_hasher(text.len().min(4096) / 40, Default::default());
        let buffer = String::new();
        Self {
            text,
            syntax,
            out,
            changed: None,
            is_clean: true,
            has_error: false,
            known,
            buffer,
            formula: None,
            graph: None,
            depth: 0,
        }
    }

    pub fn lower(&mut self, lexemes: &[Lexeme]) {
        self.check_forms(lexemes);
        self.graph = None;
        let mut input = Input {
            all: lexemes,
            at: 0,
        };
        while input.peek().kind != Kind::End {
            self.statement(&mut input);
        }
    }

    /// The term that a name or blank node label stands for.
    pub fn resolve(&mut self, lexeme: Lexeme) -> Option<Term> {
        let node = self.atom(
            lexeme,
            &mut Input {
                all: &[lexeme],
                at: 1,
            },
        )?;
        Some(self.out.get(node).term)
    }

    fn environment(&self) -> &Environment {
        self.changed.as_ref().unwrap_or(self.out.environment)
    }

    pub fn report(&mut self, finding: Finding) {
        self.has_error |= finding.is_error();
        self.is_clean = false;
        self.out.report(finding);
    }

    /// Reports a term that is out of place, unless a repair beside it is the likely cause.
    fn misplaced(&mut self, lexeme: Lexeme, message: impl Into<String>) {
        if !lexeme.is_excused {
            self.report(error(lexeme.span, message));
        }
    }

    /// `statement ::= directive | triples '.'`, or a brace of TriG's `wrappedGraph`
    fn statement(&mut self, input: &mut Input<'_>) {
        let first = input.peek();
        match (first.kind, first.role) {
            (Kind::Directive(directive, _), _) => self.directive(directive, input),
            (Kind::Open(Bracket::Curly), Role::Graph) => self.open_graph(None, input),
            (Kind::Close(Bracket::Curly), Role::Graph) => self.close_graph(input),
            (_, Role::Subject | Role::Graph) => self.triples(input),
            _ => _ = input.next(),
        }
    }

    /// `triples ::= subject predicateObjectList | (blankNodePropertyList | reifiedTriple) predicateObjectList?`
    fn triples(&mut self, input: &mut Input<'_>) {
        let first = input.peek();
        let start = input.at;
        let subject = self.term(input);
        let next = input.peek();
        let is_plain = input.at == start + 1
            || input.at == start + 2 && first.kind == Kind::Open(Bracket::Square);
        if (next.kind, next.role) == (Kind::Open(Bracket::Curly), Role::Graph) {
            if !is_plain || first.kind.is_literal() {
                self.misplaced(first, "a graph is named by an IRI or a blank node");
            }
            return self.open_graph(Some((first, subject)), input);
        }
        if next.kind == Kind::Dot
            && self.syntax != Syntax::N3
            && (is_plain || first.kind == Kind::Open(Bracket::Round))
        {
            self.misplaced(first, "missing predicate and object");
        }
        let subject = self.as_subject(first, subject);
        self.properties(subject, input);
    }

    fn as_subject(&mut self, first: Lexeme, node: Option<Node>) -> Option<Node> {
        let what = match first.kind {
            _ if self.syntax == Syntax::N3 => return node,
            Kind::String | Kind::Number | Kind::Boolean => "a literal cannot be a subject",
            Kind::Open(Bracket::TripleTerm) => {
                "a triple term cannot be a subject; a reified triple, `<< … >>`, can"
            }
            _ => return node,
        };
        self.misplaced(first, what);
        None
    }

    /// `predicateObjectList ::= verb objectList (';' (verb objectList)?)*`
    fn properties(&mut self, subject: Option<Node>, input: &mut Input<'_>) {
        let mut verb = None;
        let mut is_inverse = false;
        loop {
            let next = input.peek();
            match (next.role, next.kind) {
                (Role::Verb, _) => verb = self.verb(input),
                (Role::Object, _) => {
                    let object = self.term(input);
                    let triple = if is_inverse {
                        [object, verb, subject]
                    } else {
                        [subject, verb, object]
                    };
                    self.graph_label(input);
                    self.state(triple);
                    self.annotations(triple, input);
                }
                (_, Kind::Semicolon | Kind::Is | Kind::Inverse) => {
                    is_inverse = input.next().kind != Kind::Semicolon
                }
                (_, Kind::Comma | Kind::Has | Kind::Of) => _ = input.next(),
                _ => return,
            }
        }
    }

    /// `verb ::= predicate | 'a'`
    fn verb(&mut self, input: &mut Input<'_>) -> Option<Node> {
        let first = input.peek();
        let is_name =
            first.kind.is_name() || matches!(first.kind, Kind::A | Kind::Operator | Kind::Variable);
        if !is_name && self.syntax != Syntax::N3 {
            self.misplaced(first, "a predicate is named by an IRI");
        }
        self.term(input)
    }

    /// The fourth term of a line of N-Quads.
    fn graph_label(&mut self, input: &mut Input<'_>) {
        let label = input.peek();
        let has_label = label.role == Role::Graph && label.kind.is_atom();
        if self.syntax == Syntax::NQuads {
            self.graph = if has_label { self.term(input) } else { None };
        } else if has_label {
            self.misplaced(input.next(), "only N-Quads has a fourth term");
        }
    }

    /// `annotation ::= (reifier | annotationBlock)*`
    fn annotations(&mut self, triple: [Option<Node>; 3], input: &mut Input<'_>) {
        let mut named = None;
        loop {
            let sign = input.peek();
            match sign.kind {
                Kind::Tilde => named = Some(self.reifier(triple, sign.span, input)),
                Kind::Open(Bracket::Annotation) => {
                    let reifier = named
                        .take()
                        .unwrap_or_else(|| self.reifier(triple, sign.span, input));
                    input.next();
                    self.nested(sign, input, |this, input| {
                        this.properties(reifier, input);
                        None
                    });
                }
                _ => return,
            }
        }
    }

    /// States what reifies `triple`: the term after a `~`, or a new blank node at `span`.
    fn reifier(
        &mut self,
        triple: [Option<Node>; 3],
        span: Span,
        input: &mut Input<'_>,
    ) -> Option<Node> {
        let is_named = input.next_if(Kind::Tilde).is_some() && input.peek().role == Role::Argument;
        let reifier = if is_named {
            self.simple_term(input, "a reifier")
        } else {
            Some(self.anonymous(span))
        };
        let reifies = self.implicit(rdf::REIFIES, span);
        let term = self.triple_term(triple, span);
        self.state([reifier, Some(reifies), term]);
        reifier
    }

    /// A term, with the steps of an N3 path.
    fn term(&mut self, input: &mut Input<'_>) -> Option<Node> {
        let mut node = self.path_item(input);
        while let sign @ Lexeme {
            kind: Kind::Bang | Kind::Caret,
            ..
        } = input.peek()
        {
            input.next();
            let step = self.path_item(input);
            let other = Some(self.anonymous(sign.span));
            self.state(if sign.kind == Kind::Bang {
                [node, step, other]
            } else {
                [other, step, node]
            });
            node = other;
        }
        node
    }

    /// A term of `place`, which brings no triples of its own.
    fn simple_term(&mut self, input: &mut Input<'_>, place: &str) -> Option<Node> {
        let first = input.peek();
        let start = input.at;
        let node = self.term(input);
        let what = match first.kind {
            _ if self.syntax == Syntax::N3 => return node,
            Kind::Open(Bracket::Round) => "a list",
            Kind::Open(Bracket::Square) if input.at > start + 2 => "a blank node with properties",
            _ => return node,
        };
        self.misplaced(first, format!("{what} cannot stand in {place}"));
        None
    }

    /// N3: `pathItem`, which is a term without steps
    fn path_item(&mut self, input: &mut Input<'_>) -> Option<Node> {
        let first = input.next();
        let Kind::Open(bracket) = first.kind else {
            return self.atom(first, input);
        };
        self.nested(first, input, |this, input| match bracket {
            Bracket::Round => this.collection(first, input),
            Bracket::Curly => this.formula(first, input),
            Bracket::Reified | Bracket::TripleTerm => this.quoted_triple(first, input),
            Bracket::Square | Bracket::Annotation => {
                let is_named = input.next_if(Kind::Id).is_some();
                let node = if is_named {
                    this.term(input)
                } else {
                    Some(this.anonymous(first.span))
                };
                this.properties(node, input);
                node
            }
        })
    }

    /// Reads what the bracket just taken holds, and its end.
    fn nested(
        &mut self,
        opening: Lexeme,
        input: &mut Input<'_>,
        read: impl FnOnce(&mut Self, &mut Input<'_>) -> Option<Node>,
    ) -> Option<Node> {
        if self.depth >= self.out.options.limits.nesting {
            self.is_clean = false;
            self.out.report_too_deep(opening.span);
            input.at = input.closing() + 1;
            return None;
        }
        self.depth += 1;
        let node = read(self, input);
        self.depth -= 1;
        input.next();
        node
    }

    /// `collection ::= '(' object* ')'`
    fn collection(&mut self, opening: Lexeme, input: &mut Input<'_>) -> Option<Node> {
        let mut head = None;
        let mut last = None;
        loop {
            let item = input.peek();
            let span = if head.is_none() {
                opening.span
            } else {
                item.span
            };
            let has_item = item.role == Role::Object;
            let cell = Some(if has_item {
                self.anonymous(span)
            } else {
                self.implicit(rdf::NIL, span)
            });
            head = head.or(cell);
            if last.is_some() {
                let rest = self.implicit(rdf::REST, span);
                self.state([last, Some(rest), cell]);
            }
            if !has_item {
                return head;
            }
            let first = self.implicit(rdf::FIRST, item.span);
            let value = self.term(input);
            self.state([cell, Some(first), value]);
            last = cell;
        }
    }

    /// N3: `formula ::= '{' formulaContent? '}'`
    fn formula(&mut self, opening: Lexeme, input: &mut Input<'_>) -> Option<Node> {
        let formula = Formula {
            span: opening.span,
            label_scope: self.out.label_scope(),
            triples: Vec::new(),
        };
        let outer = self.formula.replace(formula);
        let environment = self.changed.clone();
        while !matches!(input.peek().kind, Kind::Close(_) | Kind::End) {
            self.statement(input);
        }
        if self.changed != environment {
            self.changed = environment;
            self.known.clear();
        }
        let triples = std::mem::replace(&mut self.formula, outer)?.triples;
        let terms = self.out.terms;
        let term = if triples.is_empty() {
            terms.typed("true", xsd::BOOLEAN)
        } else {
            terms.formula(&triples)
        };
        (self.syntax == Syntax::N3).then(|| self.implicit(term, opening.span))
    }

    /// `reifiedTriple` and `tripleTerm`
    fn quoted_triple(&mut self, opening: Lexeme, input: &mut Input<'_>) -> Option<Node> {
        let is_reified = opening.kind == Kind::Open(Bracket::Reified);
        let part = |this: &mut Self, input: &mut Input<'_>| {
            let first = input.peek();
            if !is_reified && first.kind == Kind::Open(Bracket::Reified) {
                this.misplaced(first, "a reified triple cannot stand in a triple term");
            }
            this.simple_term(
                input,
                if is_reified {
                    "a reified triple"
                } else {
                    "a triple term"
                },
            )
        };
        let first = input.peek();
        let subject = part(self, input);
        let triple = [
            self.as_subject(first, subject),
            self.verb(input),
            part(self, input),
        ];
        let node = if is_reified {
            self.reifier(triple, opening.span, input)
        } else {
            self.triple_term(triple, opening.span)
        };
        if input.peek().kind == Kind::Tilde {
            let message = if is_reified {
                "a reified triple has one reifier"
            } else {
                "a triple term has no reifier"
            };
            self.misplaced(input.peek(), message);
            input.at = input.closing();
        }
        if let [Some(subject), Some(predicate), Some(object)] = triple {
            self.out.quote(subject, predicate, object);
        }
        node
    }

    fn triple_term(
        &mut self,
        [subject, predicate, object]: [Option<Node>; 3],
        span: Span,
    ) -> Option<Node> {
        let triple = self.triple_of([subject?, predicate?, object?]);
        Some(self.implicit(self.out.terms.triple(triple), span))
    }

    /// A triple that lacks a term is left out.
    fn state(&mut self, triple: [Option<Node>; 3]) {
        let [Some(subject), Some(predicate), Some(object)] = triple else {
            return;
        };
        if self.formula.is_some() {
            let triple = self.triple_of([subject, predicate, object]);
            self.formula
                .iter_mut()
                .for_each(|formula| formula.triples.push(triple));
            return self.out.quote(subject, predicate, object);
        }
        if let (None, Some(GraphName::Named(name))) =
            (self.graph, self.environment().turtle().graph)
        {
            self.graph = Some(self.implicit(name, Span::empty(self.out.get(subject).span.start)));
        }
        let is_rdf = self.syntax == Syntax::N3
            || self.out.get(predicate).term.is_iri()
                && self.out.get(subject).term.kind() != TermKind::Literal;
        if is_rdf {
            self.out.assert(subject, predicate, object, self.graph);
        }
    }

    fn triple_of(&self, nodes: [Node; 3]) -> Triple {
        let [subject, predicate, object] = nodes.map(|node| self.out.get(node).term);
        Triple {
            subject,
            predicate,
            object,
        }
    }

    fn implicit(&mut self, term: Term, span: Span) -> Node {
        self.out.mention(term, span, Spelling::Implicit)
    }

    fn anonymous(&mut self, span: Span) -> Node {
        let term = self.out.anonymous();
        self.implicit(term, span)
    }
}
