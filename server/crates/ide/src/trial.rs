//! Tries edits on a copy of a document, and compares what the two texts say.

use rdf_lsp_model::{Span, Term, TermData, Terms, TextEdit, Triple};
use rdf_lsp_syntax::{Document, Mention, Statement, TokenKind};
use rustc_hash::{FxHashMap, FxHashSet};

/// For more edits than this, reading all the text between them once is faster than a reading after each.
const FEW_EDITS: usize = 16;

pub(crate) struct Trial<'a> {
    original: &'a Document,
    result: Document,
    /// The span of each edit in the original, and that of its text in the result, in order.
    replaced: Vec<(Span, Span)>,
}

impl<'a> Trial<'a> {
    /// `original` must be settled. `None` if the edits overlap or do not fit its text.
    pub fn new(original: &'a Document, edits: &[TextEdit]) -> Option<Self> {
        let mut edits = edits.to_vec();
        edits.sort_by_key(|edit| edit.span);
        let mut replaced: Vec<(Span, Span)> = Vec::new();
        for edit in &edits {
            let (last_old, last_new) = replaced.last().copied().unwrap_or_default();
            if edit.span.start < last_old.end || original.clamp(edit.span) != edit.span {
                return None;
            }
            let start = last_new.end + (edit.span.start - last_old.end);
            replaced.push((edit.span, Span::new(start, start + edit.text.len() as u32)));
        }
        if edits.len() > FEW_EDITS {
            edits = vec![joined(original, &edits)];
        }
        let mut result = original.clone();
        for edit in edits.iter().rev() {
            result.edit(edit.span, &edit.text);
        }
        result.settle();
        Some(Self {
            original,
            result,
            replaced,
        })
    }

    pub fn result(&self) -> &Document {
        &self.result
    }

    /// Where a span of the original is in the result. It takes in the edits that meet it.
    pub fn moved(&self, span: Span) -> Span {
        let past = |count: usize, offset: u32| {
            let (old, new) = self.replaced[..count].last().copied().unwrap_or_default();
            new.end + offset.saturating_sub(old.end)
        };
        let before = self
            .replaced
            .partition_point(|(old, _)| old.end < span.start);
        let start = self
            .replaced
            .get(before)
            .map_or(span.start, |(old, _)| old.start.min(span.start));
        let through = self
            .replaced
            .partition_point(|(old, _)| old.start <= span.end);
        Span::new(past(before, start), past(through, span.end))
    }

    pub fn adds_no_error(&self) -> bool {
        let errors = |document: &Document| {
            document
                .findings()
                .iter()
                .filter(|finding| finding.is_error())
                .count()
        };
        !self.result.has_errors() || errors(&self.result) <= errors(self.original)
    }

    /// Whether each comment near an edit is still a comment, with the same text apart from white space.
    pub fn keeps_comments(&self) -> bool {
        let mut missing = FxHashMap::<String, i64>::default();
        for range in self.edited_units() {
            for comment in comments(self.original, range) {
                *missing.entry(comment).or_default() += 1;
            }
            for comment in comments(&self.result, self.moved(range)) {
                *missing.entry(comment).or_default() -= 1;
            }
        }
        missing.values().all(|&count| count <= 0)
    }

    pub fn keeps_graph(&self) -> bool {
        self.has_graph_with(|object| object.term)
    }

    /// Whether the result has the original's graph, with `expected` in place of each object.
    pub fn has_graph_with(&self, expected: impl Fn(Mention) -> Term) -> bool {
        let statements = self.original.statements().map(|mut statement| {
            statement.object.term = expected(statement.object);
            statement
        });
        let terms = self.original.terms();
        numbered(terms, statements).eq(numbered(terms, self.result.statements()))
    }

    /// Whether the edited statements say what they said, and no comment is lost and no error made. It costs what those
    /// statements cost, so it is for edits that leave the meaning of declared names alone.
    pub fn only_respells(&self) -> bool {
        let terms = self.original.terms();
        let says_the_same = |&range: &Span| {
            let before = statements_within(self.original, range);
            let after = statements_within(&self.result, self.moved(range));
            numbered(terms, before).eq(numbered(terms, after))
        };
        self.edited_units().iter().all(says_the_same)
            && self.adds_no_error()
            && self.keeps_comments()
    }

    /// Whether the result has each statement of the original that is not `excepted`. A repair may add
    /// blank nodes anywhere among the others, so they are not told apart here.
    pub fn keeps_statements_except(&self, excepted: impl Fn(Statement) -> bool) -> bool {
        let mut names = Numbering::new(self.original.terms(), Blanks::Alike);
        let kept: FxHashSet<Key> = self
            .result
            .statements()
            .map(|statement| names.statement(statement))
            .collect();
        let mut statements = self.original.statements();
        statements
            .all(|statement| kept.contains(&names.statement(statement)) || excepted(statement))
    }

    /// The runs of top-level statements of the original that an edit touches.
    fn edited_units(&self) -> Vec<Span> {
        let mut runs: Vec<Span> = Vec::new();
        for (old, _) in &self.replaced {
            let units = self
                .original
                .unit_at(old.start.saturating_sub(1))
                .cover(self.original.unit_at(old.end));
            match runs.last_mut() {
                Some(run) if run.meets(units) => *run = run.cover(units),
                _ => runs.push(units),
            }
        }
        runs
    }
}

/// Sorted edits as one.
fn joined(document: &Document, edits: &[TextEdit]) -> TextEdit {
    let start = edits.first().map_or(0, |edit| edit.span.start);
    let mut copied = start;
    let mut text = String::new();
    for edit in edits {
        text += &document.slice(Span::new(copied, edit.span.start));
        text += &edit.text;
        copied = edit.span.end;
    }
    TextEdit::replace(Span::new(start, copied), text)
}

fn statements_within(document: &Document, range: Span) -> impl Iterator<Item = Statement> {
    document
        .statements_near(range)
        .filter(move |statement| range.contains(statement.object.span))
}

/// Without their white space.
fn comments(document: &Document, range: Span) -> impl Iterator<Item = String> {
    let comments = document
        .tokens(range)
        .into_iter()
        .filter(|token| token.kind == TokenKind::Comment);
    comments.map(|token| document.slice(token.span).split_whitespace().collect())
}

/// The distinct statements in the order of reading, with blank nodes numbered as they come. Texts for which these are
/// equal have isomorphic graphs.
fn numbered(
    terms: &Terms,
    statements: impl Iterator<Item = Statement>,
) -> impl Iterator<Item = Key> {
    let mut names = Numbering::new(terms, Blanks::Distinct);
    let mut seen = FxHashSet::default();
    statements
        .map(move |statement| names.statement(statement))
        .filter(move |&key| seen.insert(key))
}

/// A statement in a form that does not depend on which reading made its blank nodes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    triple: [Node; 3],
    graph: Option<Node>,
    is_quoted: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Ground(Term),
    Blank(u32),
    /// A triple term or a formula, by the hash of its triples.
    Compound(u64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Blanks {
    Distinct,
    Alike,
}

struct Numbering<'a> {
    terms: &'a Terms,
    blanks: Blanks,
    known: FxHashMap<Term, Node>,
}

impl<'a> Numbering<'a> {
    fn new(terms: &'a Terms, blanks: Blanks) -> Self {
        Self {
            terms,
            blanks,
            known: FxHashMap::default(),
        }
    }

    fn statement(&mut self, statement: Statement) -> Key {
        let triple = self.triple(statement.triple());
        Key {
            triple,
            graph: statement.graph.map(|graph| self.node(graph)),
            is_quoted: statement.is_quoted,
        }
    }

    fn triple(&mut self, triple: Triple) -> [Node; 3] {
        triple.terms().map(|term| self.node(term))
    }

    fn node(&mut self, term: Term) -> Node {
        if term.is_iri() || term.is_literal() {
            return Node::Ground(term);
        }
        if let Some(&node) = self.known.get(&term) {
            return node;
        }
        let node = match self.terms.get(term) {
            TermData::Blank(_) if self.blanks == Blanks::Alike => Node::Blank(0),
            TermData::Blank(_) => Node::Blank(self.known.len() as u32),
            TermData::Triple(triple) => self.compound(&[triple]),
            TermData::Formula(triples) => self.compound(triples),
            _ => Node::Ground(term),
        };
        self.known.insert(term, node);
        node
    }

    fn compound(&mut self, triples: &[Triple]) -> Node {
        use std::hash::{DefaultHasher, Hash, Hasher};
        let mut hasher = DefaultHasher::new();
        for &triple in triples {
            self.triple(triple).hash(&mut hasher);
        }
        Node::Compound(hasher.finish())
    }
}

#[cfg(test)]
mod tests {
    use rdf_lsp_syntax::Syntax;

    use super::*;

    /// Whether the graph and the comments are kept when the last `old` becomes `new`.
    fn kept(text: &str, old: &str, new: &str) -> (bool, bool) {
        let document = Document::parse(&Default::default(), Syntax::TriG, "x:/", text);
        let start = text.rfind(old).unwrap();
        let trial = Trial::new(
            &document,
            &[TextEdit::replace((start..start + old.len()).into(), new)],
        )
        .unwrap();
        (trial.keeps_graph(), trial.keeps_comments())
    }

    #[test]
    fn graphs_and_comments_are_compared() {
        assert_eq!(kept("[] <p> 1, 1 . # a", ", 1", ""), (true, true));
        assert_eq!(kept("[] <p> 1, 2 . # a", ", 2", ""), (false, true));
        assert_eq!(kept("<s> <p> 1, # a\n 1 .", ", # a\n 1", ""), (true, false));
        assert_eq!(
            kept("_:a <p> _:b . _:b <p> _:a .", "_:a", "_:b"),
            (false, true)
        );
        assert_eq!(
            kept("<s> <p> 1 . <g> { <s> <p> 1 }", "<s> <p> 1", ""),
            (false, true)
        );
        assert_eq!(kept("<s> <p> <<( <s> <p> 1 )>> .", "1", "2"), (false, true));
        assert_eq!(
            kept("<s> <p> 1 . # a\n<s> <p> 2 .", "\n", " "),
            (false, false)
        );
    }
}
